#include "solver/stepper.hpp"

#include "model/sources/traces.hpp"
#include "numerics/ghosts.hpp"
#include "problem/initial.hpp"

namespace bnlab {
namespace {

Method method_of(const Problem& problem, int order) {
  Laws laws = problem.laws;
  if (!(problem.sources.chemical > 0)) {
    laws = {without_reference_energy(laws.phase1), without_reference_energy(laws.phase2)};
  }
  const Numerics& numerics = problem.numerics;
  const double dx = problem.mesh().dx();
  return {{std::move(laws), numerics.whitham}, numerics.scheme, order, numerics.limiter, problem.sources.velocity * dx,
          problem.sources.pressure * dx};
}

void require_admissible_cell(const Row& row, Index j, const Laws& laws) {
  if (auto fault = cell_fault(row.get(j), laws)) throw StepFailure{j, std::move(*fault)};
}

/// What the model lets the sources add to a cell. Anything else that they changed would show as drift.
Totals source_gain(const Cell<double>& before, const Cell<double>& after, const Sources& sources, double dt) {
  const Totals old = totals(before);
  const double evaporated = sources.chemical > 0 ? after.phase1.mass - old.mass1 : 0;
  const double kick = sources.gravity * dt;
  const double momentum = (old.mass1 + old.mass2) * kick;
  return {evaporated, -evaporated, momentum, (old.momentum + 0.5 * momentum) * kick};
}

}  // namespace

Stepper::Stepper(const Problem& problem, const Kernel& kernel, int threads)
    : kernel_(kernel),
      method_(method_of(problem, problem.numerics.order)),
      first_order_(method_of(problem, 1)),
      boundaries_(problem.boundaries),
      sources_(problem.sources),
      dx_(problem.mesh().dx()),
      cfl_(problem.numerics.cfl),
      cells_(static_cast<Index>(problem.numerics.cells)),
      next_(cells_.cells()),
      half_sourced_(method_.order == 2 && sources_.any() ? cells_.cells() : 0),
      blocks_(cells_.cells(), threads),
      convection_(kernel, blocks_, boundaries_.left.kind == Boundary::Kind::periodic),
      source_blocks_(blocks_.count()) {
  const Mesh mesh = problem.mesh();
  for (Index j = 0; j < cells_.cells(); ++j) {
    const double x = mesh.centre(static_cast<std::size_t>(j));
    cells_.set(j, cell_with_both_phases(initial_state(problem.initial, x, mesh.rounding()), laws()));
    require_admissible_cell(cells_, j, laws());
  }
}

Step Stepper::attempt(double limit, double last_speed) {
  if (method_.order == 1) return first_order_step(limit);
  return second_order_step(limit, last_speed > 0 ? last_speed : speed());
}

Step Stepper::step_for(double speed, double limit) const {
  const double dt = cfl_ * dx_ / speed;
  Step step;
  step.reaches_limit = dt >= limit;
  step.dt = step.reaches_limit ? limit : dt;
  return step;
}

/// The time step needs every face's speed, so in general the fluxes and the update are two sweeps. On a long row that
/// is two trips to memory; there one sweep is tried with a probed speed, and stands if that was exactly the fastest.
RowSummary Stepper::first_order_sweeps(Sweep& sweep, double limit) {
  if (outgrows_cache(cells_.cells()) && --steps_until_probe_ < 0) {
    steps_until_probe_ = 16;
    if (const std::optional<double> speed = convection_.probe_speed(sweep)) {
      sweep.ratio = step_for(*speed, limit).dt / dx_;
      convection_.advance(sweep);
      if (const RowSummary faces = convection_.summary(); faces.speed == *speed) {
        steps_until_probe_ = 0;
        return faces;
      }
    }
  }
  convection_.find_residuals(sweep);
  const RowSummary faces = convection_.summary();
  sweep.ratio = step_for(faces.speed, limit).dt / dx_;
  convection_.update(sweep);
  return faces;
}

Step Stepper::first_order_step(double limit) {
  Sweep sweep = sweep_from(cells_, method_, 0);
  const RowSummary faces = first_order_sweeps(sweep, limit);
  Step step = step_for(faces.speed, limit);
  step.faces = faces;
  require_admissible(sweep);
  step.supplied.add(faces.net_inflow, step.dt);
  if (sources_.any()) step.supplied.add(apply_sources_to(next_, next_, step.dt));
  return step;
}

// The predictor needs the time step before the faces give their speeds, so it is guessed from the step before. The step
// stands if its true CFL number is within the scheme's bound and at most a tenth over the one asked for.
Step Stepper::second_order_step(double limit, double speed) {
  const double tolerated = std::min(1.1 * cfl_, largest_cfl(method_.scheme));
  const double margin = std::max(1.0, 1.01 * cfl_ / tolerated);  // at the bound itself, a guess needs some slack
  for (int redone = 0;; ++redone) {
    Step step = step_for(margin * speed, limit);
    step.redone = redone;
    if (sources_.any()) step.supplied = apply_sources_to(cells_, half_sourced_, step.dt / 2);
    const Sweep sweep = sweep_from(sources_.any() ? half_sourced_ : cells_, method_, step.dt);
    const auto too_fast = [&] {
      step.faces = convection_.summary();
      return step.faces.speed * sweep.ratio > tolerated;
    };
    convection_.advance(sweep);
    if (!too_fast()) convection_.repair(sweep);
    if (too_fast()) {
      // A step much too long predicts wild states, whose speeds would make the next try much too short.
      speed = std::min(step.faces.speed, 2 * cfl_ / sweep.ratio);
      if (redone < 200) continue;
      throw StepFailure{step.faces.fastest.first, "no time step is short enough for the waves near here"};
    }
    require_admissible(sweep);
    step.supplied.add(step.faces.net_inflow, step.dt);
    if (sources_.any()) step.supplied.add(apply_sources_to(next_, next_, step.dt / 2));
    return step;
  }
}

double Stepper::speed() {
  convection_.find_residuals(sweep_from(cells_, first_order_, 0));
  return convection_.summary().speed;
}

Index Stepper::fastest_cell(Range block) {
  const Sweep sweep = sweep_from(cells_, first_order_, 0);
  Index fastest = block.first;
  double highest = 0;
  for (Index j = block.first; j < block.last; ++j) {
    const double speed = kernel_.residuals(sweep, {j, j + 1}).speed;
    if (speed > highest) fastest = j;
    highest = std::max(highest, speed);
  }
  return fastest;
}

/// An end that fixes a trace's density and copies its pressure makes it as hot as the flow inside may, so it is tied
/// too.
void Stepper::fill_ends(Row& row) const {
  fill_ghosts(row, boundaries_, laws());
  for (Index layer = 1; layer <= ghost_cells && sources_.ties_traces(); ++layer) {
    for (const auto& [end, j] : {std::pair(&boundaries_.left, -layer), {&boundaries_.right, row.cells() - 1 + layer}}) {
      if (end->has_own_state()) row.set(j, exchange::tie_trace(row.get(j), laws()));
    }
  }
}

const Row& Stepper::with_ghosts() {
  fill_ends(cells_);
  return cells_;
}

Sweep Stepper::sweep_from(Row& row, const Method& method, double dt) {
  fill_ends(row);
  if (boundaries_.left.has_own_state()) require_admissible_cell(row, -1, laws());
  if (boundaries_.right.has_own_state()) require_admissible_cell(row, row.cells(), laws());
  return {method, row.columns(), next_.columns(), dt / dx_, nullptr};
}

void Stepper::require_admissible(const Sweep& sweep) {
  if (const auto j = convection_.first_inadmissible(sweep)) require_admissible_cell(next_, *j, laws());
}

Totals Stepper::apply_sources_to(const Row& from, Row& to, double dt) {
  blocks_.share([&](std::size_t first, std::size_t last) {
    // The sources cost far more than a comparison, and wherever the waves have not arrived the cells are the same.
    Cell<double> before = from.get(blocks_.range(first).first);
    Cell<double> after = apply_sources(before, laws(), sources_, dt);
    for (std::size_t b = first; b < last; ++b) {
      const Range range = blocks_.range(b);
      Totals gain;
      for (Index j = range.first; j < range.last; ++j) {
        if (const Cell<double> cell = from.get(j); !same_bits(cell, before)) {
          before = cell;
          after = apply_sources(before, laws(), sources_, dt);
        }
        to.set(j, after);
        gain.add(source_gain(before, after, sources_, dt));
      }
      source_blocks_[b] = {gain, kernel_.all_admissible(laws(), to.columns(), range)};
    }
  });
  Totals gain;
  for (std::size_t b = 0; b < source_blocks_.size(); ++b) {
    gain.add(source_blocks_[b].gain, dx_);
    if (source_blocks_[b].admissible) continue;
    for (Index j = blocks_.range(b).first; j < blocks_.range(b).last; ++j) {
      if (auto fault = cell_fault(to.get(j), laws())) throw StepFailure{j, "after the source terms, " + *fault};
    }
  }
  return gain;
}

}  // namespace bnlab
