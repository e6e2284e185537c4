#include "solver/strips.hpp"

#include <cstring>

#include "base/error.hpp"

namespace bnlab {
namespace {

Sweeps& sweeps_of(const Problem& problem, Stepper& stepper) {
  problem.require_plane();
  return dynamic_cast<Sweeps&>(stepper);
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
  void carry_cells(Row& row) {
    for (Index k = 0; k < plane_columns; ++k) carry(row.columns()[k], static_cast<std::size_t>(row.cells()));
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

Strips::Strips(Solver& solver) : solver_(solver), sweeps_(sweeps_of(solver.problem(), *solver.stepper_)) {}

Range Strips::rows_between(double from, double to) const {
  const auto row_at = [rows = static_cast<double>(sweeps_.y_.cells())](double share) {
    return static_cast<Index>(std::lround(std::clamp(share, 0.0, 1.0) * rows));
  };
  return {row_at(from), row_at(to)};
}

bool Strips::sweep(Range strip) {
  return strip.size() == 0 ||
         sweeps_.work(sweeps_.passes(heading_.steps, heading_.time, heading_.dt), strip) == Sweeps::Outcome::done;
}

/// What follows the heading.
void Strips::carry_request(Parcel& parcel) {
  const Range read = sweeps_.rows_read(heading_.strip);
  for (Index k = read.first; k < read.last; ++k) {
    const Index j = wrapped(k, sweeps_.y_.cells());
    if (j < heading_.kept.first || j >= heading_.kept.last) parcel.carry_cells(item(sweeps_.cells_, j));
  }
}

/// Returns `is_done` as it is in the message.
bool Strips::carry_reply(Parcel& parcel, Range strip, bool is_done) {
  parcel.carry(&strip);
  parcel.carry(&is_done);
  for (Index j = strip.first; is_done && j < strip.last; ++j) {
    parcel.carry_cells(item(sweeps_.next_, j));
    parcel.carry(&item(sweeps_.reports_, j));
  }
  return is_done;
}

bool Strips::begin(double time) {
  const Progress& from = solver_.progress();
  const bool goes_on = std::exchange(is_finished_, false) && from.steps == heading_.steps + 1 &&
                       from.time == heading_.time + heading_.dt;
  held_ = std::exchange(asked_, {});
  if (!goes_on) held_.clear();
  sweeps_.ready_.reset();
  if (from.speed == 0 || solver_.done()) return false;
  step_ = sweeps_.guessed_step(from.speed, solver_.problem().end_time - from.time);
  heading_ = {static_cast<Index>(from.steps), from.time, step_.dt, {}, {}};
  return is_whole_ = from.time + step_.dt <= time;
}

std::span<const double> Strips::request(std::size_t helper, double from, double to) {
  asked_.resize(std::max(asked_.size(), helper + 1));
  heading_.strip = asked_[helper] = rows_between(from, to);
  heading_.kept = helper < held_.size() ? held_[helper] : Range{};
  Parcel parcel(mail_, Parcel::Way::out);
  parcel.carry(&heading_);
  carry_request(parcel);
  return parcel.written();
}

void Strips::work(double from, double to) { is_whole_ &= sweep(rows_between(from, to)); }

void Strips::receive() {
  Parcel parcel(mail_, Parcel::Way::in);
  is_whole_ &= carry_reply(parcel, {}, false);
}

bool Strips::finish() {
  if (!is_whole_) return false;
  sweeps_.collect(step_);
  sweeps_.ready_ = {heading_.steps, step_};
  return is_finished_ = true;
}

std::span<const double> Strips::serve() {
  Parcel request(mail_, Parcel::Way::in);
  request.carry(&heading_);
  if (heading_.kept.size() > 0) sweeps_.accept();
  carry_request(request);
  const bool is_done = sweep(heading_.strip);
  Parcel reply(mail_, Parcel::Way::out);
  carry_reply(reply, heading_.strip, is_done);
  return reply.written();
}

std::span<double> Strips::mailbox(std::size_t size) {
  mail_.resize(std::max(mail_.size(), size));
  return std::span(mail_).first(size);
}

}  // namespace bnlab
