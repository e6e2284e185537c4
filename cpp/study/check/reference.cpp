#include "study/check/reference.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "model/derived.hpp"
#include "problem/defaults.hpp"
#include "problem/read.hpp"
#include "solver/solver.hpp"
#include "study/check/fit.hpp"

namespace bnlab::check {
namespace {

/// Moves each pair of equal points that lies on a jump, to within the digits of a file, to the jump's two sides.
std::vector<double> sided_points(std::vector<double> x, const ExactSolution& exact, double time) {
  const double length = x.back() - x.front();
  const double reach = length * std::min(1e-4, 0.05 / static_cast<double>(x.size()));
  for (std::size_t j = 1; j < x.size(); ++j) {
    if (x[j] != x[j - 1]) continue;
    for (const exact::PhaseWaves* phase : {&exact.waves.phase1, &exact.waves.phase2}) {
      for (const exact::Wave& wave : std::span(phase->waves).first(phase->count)) {
        const double place = exact.x0 + wave.left * time;
        if (wave.kind == exact::WaveKind::rarefaction || std::abs(x[j] - place) > reach) continue;
        x[j - 1] = std::min(x[j - 1], place - 1e-12 * length);
        x[j] = std::max(x[j], place + 1e-12 * length);
      }
    }
  }
  return x;
}

}  // namespace

Snapshot as_mixture(Snapshot snapshot) {
  for (std::size_t j = 0; j < snapshot.x.size(); ++j) {
    const Primitive state = snapshot.at(j);
    for (const Kind kind : {Kind::density, Kind::velocity, Kind::pressure}) {
      const double value = of_mixture(kind, state);
      if (!std::isnan(value)) snapshot.fields[field_of(kind, 1)][j] = value;  // A vacuum has no velocity by mass.
    }
  }
  return snapshot;
}

FieldError error_of(const table::Samples& samples, std::span<const double> values, const Snapshot& reference,
                    std::size_t field) {
  if (!samples.mixture || field == alpha_field) return field_error(values, reference, field);
  Snapshot mixture = as_mixture(reference);
  std::ranges::fill(mixture.fields[alpha_field], 1);  // it is present everywhere
  return field_error(values, mixture, field);
}

table::Samples as_samples(Snapshot result, const table::Samples& like) {
  if (like.mixture) result = as_mixture(std::move(result));
  table::Samples samples;
  samples.mixture = like.mixture;
  samples.x = std::move(result.x);
  for (std::size_t field = 0; field < field_count; ++field) {
    if (!like.fields[field].empty()) samples.fields[field] = std::move(result.fields[field]);
  }
  return samples;
}

ByField<FieldError> errors_of(const table::Samples& samples, const ExactSolution& exact, double time) {
  const Snapshot reference = exact.sample(sided_points(samples.x, exact, time), time);
  ByField<FieldError> errors;
  for (std::size_t field = 0; field < field_count; ++field) {
    if (samples.fields[field].empty()) continue;
    const FieldError error = error_of(samples, samples.fields[field], reference, field);
    if (error.defined) errors[field] = error;
  }
  return errors;
}

const ExactSolution& nearest_solution(const table::Samples& samples, std::span<const ExactSolution> solutions,
                                      double time) {
  if (solutions.size() == 1) return solutions.front();
  const table::Samples few = thinned(samples);
  return *std::ranges::min_element(solutions, {},
                                   [&](const ExactSolution& exact) { return misfit(few, exact, time, exact.x0); });
}

Snapshot own_result(const Problem& problem, Scheme scheme, int order, std::size_t cells) {
  constexpr std::size_t most_cell_steps = 40'000'000;
  Json numerics;
  numerics.set("scheme", name_of(scheme)).set("order", order);
  numerics.set("cells", cells).set("cfl", Numerics{}.cfl);
  Solver solver(revised(problem, Json().set("numerics", numerics)));
  solver.step(static_cast<std::int64_t>(most_cell_steps / std::max<std::size_t>(cells, 400)));
  if (!solver.done()) throw ComputationError("it would take too long");
  return solver.snapshot();
}

std::vector<Yardstick> yardsticks(const Problem& problem, std::span<const ExactSolution> solutions,
                                  const table::Samples& like, std::vector<Issue>& notices) {
  const std::size_t cells = like.x.size();
  const Scheme usual = usual_scheme(problem);
  const std::array<std::pair<Scheme, int>, 5> runs{
      {{usual, 1}, {usual, 2}, {Scheme::godunov, 1}, {Scheme::hllc, 1}, {Scheme::rusanov, 1}}};
  std::vector<Yardstick> results;
  if (cells > most_own_cells) {
    notices.push_back(
        {"", "no-scale", "our schemes are run for scale only up to " + std::to_string(most_own_cells) + " cells"});
    return results;
  }
  for (const auto& [scheme, order] : runs) {
    try {
      if (scheme == Scheme::godunov && !are_noble_abel(problem.laws)) {
        throw ComputationError("with these laws it would take too long");
      }
      const table::Samples result = as_samples(own_result(problem, scheme, order, cells), like);
      const ExactSolution& exact = nearest_solution(result, solutions, problem.end_time);
      results.push_back({scheme, order, errors_of(result, exact, problem.end_time)});
    } catch (const std::runtime_error& error) {
      const std::string name = name_of(scheme);
      notices.push_back({"", "no-scale", "our " + name + " scheme is left out: " + error.what()});
    }
  }
  return results;
}

}  // namespace bnlab::check
