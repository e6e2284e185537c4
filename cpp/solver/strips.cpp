#include "solver/strips.hpp"

#include <cstring>

#include "base/error.hpp"

namespace bnlab {
namespace {

Sweeps& sweeps_of(Stepper& stepper) {
  auto* const sweeps = dynamic_cast<Sweeps*>(&stepper);
  if (sweeps == nullptr) throw InputError("domain", "conflict", "must be a plane");
  return *sweeps;
}

}  // namespace

/// A message as it is written or read, so that one function gives its layout for both.
class Strips::Parcel {
 public:
  enum class Way : unsigned char { out, in };
  Parcel(std::vector<double>& mail, Way way) : mail_(mail), way_(way) {}

  template <class Plain>
  void carry(Plain* first, std::size_t count = 1) {
    static_assert(std::is_trivially_copyable_v<Plain>);
    const std::size_t bytes = count * sizeof(Plain);
    const std::size_t start = std::exchange(size_, size_ + (bytes + sizeof(double) - 1) / sizeof(double));
    if (size_ > mail_.size()) mailbox_is_short();
    if (way_ == Way::out) {
      std::memcpy(mail_.data() + start, first, bytes);
    } else {
      std::memcpy(static_cast<void*>(first), mail_.data() + start, bytes);
    }
  }
  [[nodiscard]] std::span<const double> written() const { return std::span(mail_).first(size_); }

 private:
  void mailbox_is_short() {
    if (way_ == Way::in) throw ComputationError("A strip of the plane arrived cut short.");
    mail_.resize(size_);
  }

  std::vector<double>& mail_;
  Way way_;
  std::size_t size_ = 0;
};

Strips::Strips(Solver& solver) : solver_(solver), sweeps_(sweeps_of(*solver.stepper_)) {}

Sweeps::Pass Strips::pass_of(const Heading& heading) const {
  return sweeps_.passes(heading.steps, heading.time, heading.dt).at(static_cast<std::size_t>(heading.pass));
}

/// A strip of columns starts on a cache line.
Range Strips::lines_between(double from, double to) const {
  const Axis axis = pass_of(heading_).axis;
  const Index count = sweeps_.across(axis).cells();
  const Index unit = axis == Axis::y ? cache_line : 1;
  const auto line_at = [&](double share) {
    const Index nearest = unit * std::lround(share * static_cast<double>(count) / static_cast<double>(unit));
    return share < 1 ? std::clamp<Index>(nearest, 0, count) : count;
  };
  return {line_at(from), line_at(to)};
}

/// The first `width` numbers of each cell of these lines.
void Strips::carry_cells(Parcel& parcel, Axis axis, Range lines, std::vector<Row>& rows, Index width) {
  const Range across = axis == Axis::x ? Range{0, rows[0].cells()} : lines;
  const Range up = axis == Axis::x ? lines : Range{0, std::ssize(rows)};
  for (Index j = up.first; j < up.last; ++j) {
    const Columns row = rows[static_cast<std::size_t>(j)].columns().shifted(across.first);
    for (Index k = 0; k < width; ++k) parcel.carry(row[k], static_cast<std::size_t>(across.last - across.first));
  }
}

void Strips::carry_request(Parcel& parcel, Heading& heading) {
  parcel.carry(&heading);
  const Sweeps::Pass pass = pass_of(heading);
  const auto [first, last] = heading.lines;
  carry_cells(parcel, pass.axis, heading.lines, sweeps_.input_of(pass), plane_columns);
  if (pass.is_of_sources || !sweeps_.x_.method().sharpen) return;
  // Which way an interface faces is read from the fractions at the start of the step, in the next lines too.
  const Index count = sweeps_.across(pass.axis).cells();
  const auto line = [&](Index index) { return Range{(index + count) % count, (index + count) % count + 1}; };
  for (const Range lines : {line(first - 1), heading.lines, line(last)})
    carry_cells(parcel, pass.axis, lines, sweeps_.cells_, fraction_column + 1);
}

void Strips::carry_reply(Parcel& parcel, Heading& heading) {
  parcel.carry(&heading);
  carry_cells(parcel, pass_of(heading).axis, heading.lines, sweeps_.next_, plane_columns);
  for (Index line = heading.lines.first; line < heading.lines.last; ++line) {
    auto& [faces, gain, failure] = sweeps_.reports_[static_cast<std::size_t>(line)];
    bool failed = failure.has_value();
    parcel.carry(&faces);
    parcel.carry(&gain);
    parcel.carry(&failed);
    failure = failed ? std::optional(StepFailure{}) : std::nullopt;
  }
}

std::size_t Strips::begin(double time) {
  const Progress& from = solver_.progress();
  sweeps_.ready_.reset();
  if (from.speed == 0 || solver_.done()) return 0;
  step_ = sweeps_.guessed_step(from.speed, solver_.problem().end_time - from.time);
  heading_ = {static_cast<Index>(from.steps), from.time, step_.dt, 0, {}};
  return from.time + step_.dt > time ? 0 : sweeps_.passes(from.steps, from.time, step_.dt).size();
}

int Strips::kind() const {
  const Sweeps::Pass pass = pass_of(heading_);
  return pass.is_of_sources ? 2 : static_cast<int>(pass.axis);
}

std::span<const double> Strips::request(double from, double to) {
  Parcel parcel(mail_, Parcel::Way::out);
  heading_.lines = lines_between(from, to);
  carry_request(parcel, heading_);
  return parcel.written();
}

void Strips::work(double from, double to) { sweeps_.work(pass_of(heading_), lines_between(from, to)); }

void Strips::receive() {
  Parcel parcel(mail_, Parcel::Way::in);
  Heading heading{};
  carry_reply(parcel, heading);
}

bool Strips::finish_pass() {
  try {
    if (!sweeps_.collect(pass_of(heading_), step_)) return false;
  } catch (const StepFailure&) {
    return false;
  }
  if (++heading_.pass == std::ssize(sweeps_.passes(heading_.steps, heading_.time, heading_.dt))) {
    sweeps_.ready_ = {heading_.steps, step_};
  }
  return true;
}

std::span<const double> Strips::serve() {
  Parcel request(mail_, Parcel::Way::in);
  carry_request(request, heading_);
  sweeps_.work(pass_of(heading_), heading_.lines);
  Parcel reply(mail_, Parcel::Way::out);
  carry_reply(reply, heading_);
  return reply.written();
}

std::span<double> Strips::mailbox(std::size_t size) {
  mail_.resize(std::max(mail_.size(), size));
  return std::span(mail_).first(size);
}

}  // namespace bnlab
