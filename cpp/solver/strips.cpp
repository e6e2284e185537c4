#include "solver/strips.hpp"

namespace bnlab {
namespace {

/// A repair that was not expected costs a whole step, and expecting one costs a few rows.
constexpr Index steps_after_repair = 50;

Sweeps& sweeps_of(const Problem& problem, Stepper& stepper) {
  problem.require_plane();
  return dynamic_cast<Sweeps&>(stepper);
}

template <class Plain>
void carry(const Strips::Carrier& carrier, Plain* first, Index count = 1) {
  static_assert(std::is_trivially_copyable_v<Plain>);
  carrier(std::as_writable_bytes(std::span(first, static_cast<std::size_t>(count))));
}

/// In one piece, with the padding between its columns.
void carry_cells(const Strips::Carrier& carrier, Row& row) {
  const Columns columns = row.columns();
  carry(carrier, columns[0], columns[plane_columns - 1] + row.cells() - columns[0]);
}

}  // namespace

Strips::Strips(Solver& solver) : solver_(solver), sweeps_(sweeps_of(solver.problem(), *solver.stepper_)) {}

Range Strips::rows_between(double from, double to) const {
  const auto row_at = [rows = static_cast<double>(sweeps_.y_.cells())](double share) {
    return static_cast<Index>(std::lround(std::clamp(share, 0.0, 1.0) * rows));
  };
  return {row_at(from), row_at(to)};
}

Strips::Verdict Strips::sweep(Range strip) {
  if (strip.size() == 0) return {strip, true, false};
  const Sweeps::Outcome outcome = sweeps_.work(sweeps_.passes(heading_.steps, heading_.time, heading_.dt), strip);
  return {strip, outcome == Sweeps::Outcome::done, sweeps_.has_repaired_};
}

void Strips::count(const Verdict& verdict) {
  is_whole_ &= verdict.is_done;
  if (verdict.needs_repairs) wary_steps_ = steps_after_repair;
}

/// What follows the heading. One function gives a message's layout for both its writer and its reader.
void Strips::carry_request(const Carrier& carrier) {
  const Range read = sweeps_.rows_read(heading_.strip);
  for (Index k = read.first; k < read.last; ++k) {
    const Index j = wrapped(k, sweeps_.y_.cells());
    if (j < heading_.kept.first || j >= heading_.kept.last) carry_cells(carrier, item(sweeps_.cells_, j));
  }
}

void Strips::carry_reply(const Carrier& carrier, Verdict& verdict) {
  carry(carrier, &verdict);
  if (!verdict.is_done) return;
  const Range strip = verdict.strip;
  for (Index j = strip.first; j < strip.last; ++j) carry_cells(carrier, item(sweeps_.next_, j));
  carry(carrier, sweeps_.reports_.data() + strip.first, strip.size());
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
  heading_ = {static_cast<Index>(from.steps), from.time, step_.dt, wary_steps_ > 0, {}, {}};
  wary_steps_ = std::max<Index>(wary_steps_ - 1, 0);
  sweeps_.expects_repairs_ = heading_.expects_repairs;
  return is_whole_ = from.time + step_.dt <= time;
}

void Strips::request(std::size_t helper, double from, double to, const Carrier& write) {
  asked_.resize(std::max(asked_.size(), helper + 1));
  heading_.strip = asked_[helper] = rows_between(from, to);
  heading_.kept = helper < held_.size() ? held_[helper] : Range{};
  carry(write, &heading_);
  carry_request(write);
}

void Strips::work(double from, double to) { count(sweep(rows_between(from, to))); }

void Strips::receive(const Carrier& read) {
  Verdict verdict{};
  carry_reply(read, verdict);
  count(verdict);
}

bool Strips::finish() {
  if (!is_whole_) return false;
  sweeps_.collect(step_);
  sweeps_.ready_ = {heading_.steps, step_};
  return is_finished_ = true;
}

void Strips::serve(const Carrier& read, const Carrier& write) {
  carry(read, &heading_);
  sweeps_.expects_repairs_ = heading_.expects_repairs;
  if (heading_.kept.size() > 0) sweeps_.accept();
  carry_request(read);
  Verdict verdict = sweep(heading_.strip);
  carry_reply(write, verdict);
}

}  // namespace bnlab
