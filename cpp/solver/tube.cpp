#include "solver/tube.hpp"

namespace bnlab {

Tube::Tube(const Problem& problem, const Kernel& kernel, int threads)
    : Stepper(problem, kernel),
      outside_{cells_[0].get(0), cells_[0].get(x_.cells() - 1)},
      half_sourced_(halves_sources() ? x_.cells() : 0),
      blocks_(x_.cells(), threads),
      convection_(kernel, blocks_, x_.periodic()),
      source_blocks_(blocks_.count()) {
  set_time(0);
}

void Tube::set_time(double time) {
  ends_ = x_.ends_at(time, 0);
  ends_.left.outside = outside_[0];
  ends_.right.outside = outside_[1];
}

RowSums Tube::sums() const {
  RowSums sums;
  for (Index j = 0; j < x_.cells(); ++j) sums.add(cells_[0].whole(j), x_.volume(j), x_.potential(j));
  return sums;
}

/// The time step needs every face's speed, so in general the fluxes and the update are two sweeps. On a long row that
/// is two trips to memory; there one sweep is tried with a probed speed, and stands if that was exactly the fastest.
RowSummary Tube::first_order_sweeps(Sweep& sweep, double limit) {
  if (outgrows_cache(x_.cells()) && --steps_until_probe_ < 0) {
    steps_until_probe_ = 16;
    if (const std::optional<double> speed = convection_.probe_speed(sweep)) {
      sweep.ratio = step_for(*speed, limit).dt / dx();
      convection_.advance(sweep);
      if (const RowSummary faces = convection_.summary(); faces.speed == *speed) {
        steps_until_probe_ = 0;
        return faces;
      }
    }
  }
  convection_.find_residuals(sweep);
  const RowSummary faces = convection_.summary();
  sweep.ratio = step_for(faces.speed, limit).dt / dx();
  convection_.update(sweep);
  return faces;
}

/// At first order the step's length need not be guessed.
Step Tube::attempt(const Progress& from, double limit) {
  if (x_.method().reach() > 1) return Stepper::attempt(from, limit);
  set_time(from.time);
  Sweep sweep = sweep_from(cells_[0], x_.method(), 0);
  const RowSummary faces = first_order_sweeps(sweep, limit);
  Step step = step_for(faces.speed, limit);
  step.faces = faces;
  finish(sweep, step);
  return step;
}

bool Tube::try_step(const Progress& from, Step& step) {
  set_time(from.time + step.dt / 2);
  if (halves_sources()) step.supplied = apply_sources(cells_[0], half_sourced_, step.dt / 2, from.steps > 0);
  const Sweep sweep = sweep_from(halves_sources() ? half_sourced_ : cells_[0], x_.method(), step.dt);
  const auto too_fast = [&] {
    step.faces = convection_.summary();
    return is_too_fast(step.faces.speed, step.dt);
  };
  convection_.advance(sweep);
  if (!too_fast()) convection_.repair(sweep);
  if (too_fast()) return false;
  finish(sweep, step);
  return true;
}

void Tube::finish(const Sweep& sweep, Step& step) {
  if (auto failure = convection_.first_failure(sweep)) throw *std::move(failure);
  step.supplied.add(x_.through_faces(step.faces), step.dt);
  if (sources_.any()) step.supplied.add(apply_sources(next_[0], next_[0], halves_sources() ? step.dt / 2 : step.dt));
}

double Tube::speed(double time) {
  set_time(time);
  convection_.find_residuals(sweep_from(cells_[0], x_.first_order(), 0));
  return convection_.summary().speed;
}

Index Tube::fastest_cell(Range block) {
  const Sweep sweep = sweep_from(cells_[0], x_.first_order(), 0);
  Index fastest = block.first;
  double highest = 0;
  for (Index j = block.first; j < block.last; ++j) {
    const double speed = kernel_.residuals(sweep, {j, j + 1}).speed;
    if (speed > highest) fastest = j;
    highest = std::max(highest, speed);
  }
  return fastest;
}

std::span<const Row> Tube::with_ghosts() {
  x_.fill_ends(cells_[0], ends_);
  return cells_;
}

Sweep Tube::sweep_from(Row& row, const Method& method, double dt) {
  x_.fill_ends(row, ends_);
  if (auto failure = x_.fault_at_ends(row)) throw *std::move(failure);
  return {method, row.columns(), next_[0].columns(), dt / dx(), nullptr};
}

Totals Tube::apply_sources(const Row& from, Row& to, double dt, bool again) {
  blocks_.share([&](std::size_t first, std::size_t last) {
    for (std::size_t b = first; b < last; ++b)
      source_blocks_[b] = apply_sources_to(from, to, blocks_.range(b), dt, again);
  });
  Totals gain;
  for (const Sourced& block : source_blocks_) {
    if (block.failure) throw StepFailure(*block.failure);
    gain.add(block.gain, dx());
  }
  return gain;
}

}  // namespace bnlab
