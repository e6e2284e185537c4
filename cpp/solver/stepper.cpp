#include "solver/stepper.hpp"

#include "problem/initial.hpp"

namespace bnlab {
namespace {

/// Over dx. It adds in four parts, which do not wait for each other.
double integral(const double* values, const Duct* duct, Range cells) {
  std::array<double, 4> parts{};
  Index j = cells.first;
  for (; duct == nullptr && j + 4 <= cells.last; j += 4) {
    parts = {parts[0] + values[j], parts[1] + values[j + 1], parts[2] + values[j + 2], parts[3] + values[j + 3]};
  }
  for (; j < cells.last; ++j) parts[0] += duct == nullptr ? values[j] : values[j] * duct->volume(j);
  return (parts[0] + parts[1]) + (parts[2] + parts[3]);
}

Totals source_gain(const Totals& old, const Totals& now, const Sources& sources, double dt) {
  const double evaporated = sources.chemical > 0 ? now.mass1 - old.mass1 : 0;
  const double kick = sources.gravity * dt;
  const double momentum = (old.mass1 + old.mass2) * kick;
  const double rubbed = sources.friction.factor > 0 ? now.momentum - old.momentum - momentum : 0;
  return {evaporated, -evaporated, momentum + rubbed, (old.momentum + 0.5 * momentum) * kick};
}

}  // namespace

Stepper::Stepper(const Problem& problem, const Kernel& kernel)
    : kernel_(kernel),
      x_(problem, Axis::x),
      sources_(problem.sources),
      cfl_(problem.numerics.cfl / x_.haste()),
      tolerated_cfl_(std::min(1.1 * cfl_, largest_cfl(problem.numerics.scheme) / x_.haste())) {
  sources_.gravity = problem.is_plane() ? 0 : x_.free_gravity();
  const Index width = x_.cells();
  cells_ = Row::several(std::max<std::size_t>(problem.numerics.rows, 1), width, x_.method().columns);
  next_ = Row::several(cells_.size(), width, x_.method().columns);
  for (std::size_t j = 0; j < cells_.size(); ++j) {
    Row& row = cells_[j];
    fill_initial_row(row, j, problem, laws());
    for (Index i = 0; i < width; ++i) {
      const auto [cell, v1, v2] = row.whole(i);
      auto fault = std::isfinite(square(v1) + square(v2)) ? cell_fault(cell, laws()) : "v is not finite";
      if (fault) throw StepFailure{static_cast<Index>(j) * width + i, *std::move(fault)};
    }
  }
}

Step Stepper::step_for(double speed, double limit) const {
  const double dt = step_at(speed);
  Step step;
  step.reaches_limit = dt >= limit;
  step.dt = step.reaches_limit ? limit : dt;
  return step;
}

/// At the scheme's bound itself, a guess needs some slack.
Step Stepper::guessed_step(double speed, double limit) const {
  return step_for(std::max(1.0, 1.01 * cfl_ / tolerated_cfl_) * speed, limit);
}

// A predictor, or a second sweep, needs the time step before the faces give their speeds, so it is guessed from the
// step before. The step stands if its true CFL number is within the scheme's bound and at most a tenth over the one
// asked for.
Step Stepper::attempt(const Progress& from, double limit) {
  double guess = from.speed > 0 ? from.speed : speed(from.time);
  for (int redone = 0;; ++redone) {
    Step step = guessed_step(guess, limit);
    step.redone = redone;
    if (try_step(from, step)) return step;
    if (redone == 200)
      throw StepFailure{step.faces.fastest.first, "no time step is short enough for the waves near here"};
    // A step much too long predicts wild states, whose speeds would make the next try much too short.
    guess = std::min(step.faces.speed, 2 * cfl_ / (step.dt / dx()));
  }
}

Stepper::Sourced Stepper::apply_sources_to(const Row& from, Row& to, Range cells, double dt, bool again) const {
  const bool pushes = sources_.gravity != 0 || sources_.friction.factor > 0;
  const auto sum = [&](const Row& row) {
    const auto of = [&](Index column) { return integral(row.columns()[column], x_.method().duct, cells); };
    Totals all;
    if (pushes || sources_.chemical > 0) all.mass1 = of(mass_column);
    if (pushes) all.mass2 = of(conserved_columns + mass_column);
    if (pushes) all.momentum = of(momentum_column) + of(conserved_columns + momentum_column);
    return all;
  };
  const Totals before = sum(from);

  const bool is_uniform = kernel_.is_uniform(from.columns(), from.width(), cells);
  const Range computed = is_uniform ? Range{cells.first, cells.first + 1} : cells;
  kernel_.apply_sources({laws(), sources_, dt, from.width(), again && sources_.all_instant()}, from.columns(),
                        to.columns(), computed);
  for (Index k = 0; is_uniform && k < to.width(); ++k) {
    double* const column = to.columns()[k];
    std::fill(column + computed.last, column + cells.last, column[cells.first]);
  }

  Sourced result{source_gain(before, sum(to), sources_, dt), {}};
  if (kernel_.all_admissible(laws(), to.columns(), computed)) return result;
  for (Index j = cells.first; j < cells.last && !result.failure; ++j) {
    if (auto fault = cell_fault(to.get(j), laws())) result.failure = {j, "after the source terms, " + *fault};
  }
  return result;
}

}  // namespace bnlab
