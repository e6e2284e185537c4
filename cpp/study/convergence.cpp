#include "study/convergence.hpp"

#include <algorithm>
#include <ctime>

#include "problem/defaults.hpp"
#include "problem/limits.hpp"
#include "problem/read.hpp"
#include "problem/read_states.hpp"
#include "riemann/exact/solve.hpp"
#include "solver/solver.hpp"
#include "study/cut_grids.hpp"

namespace bnlab {
namespace {

/// The finer run has this many times the cells of the finest mesh.
constexpr std::size_t refinement = 4;
constexpr std::size_t plane_refinement = 2;  ///< Along each side.

/// Between points `low` and `low + 1`: the straight line, bent by the harmonic mean of the curvatures at the two.
/// That is of third order or better where the values are smooth, and does not ring beside a jump. The line alone would
/// leave an error of second order, which caps the rate of a scheme that is accurate enough.
double value_between(const std::vector<double>& x, const std::vector<double>& values, std::size_t low, double point) {
  const auto slope = [&](std::size_t j) { return (values[j + 1] - values[j]) / (x[j + 1] - x[j]); };
  const auto bend = [&](std::size_t j) { return (slope(j) - slope(j - 1)) / (x[j + 1] - x[j - 1]); };
  const double line = values[low] + (point - x[low]) * slope(low);
  if (low == 0 || low + 2 >= x.size() || x[low - 1] == x[low] || x[low + 1] == x[low + 2]) return line;
  const double a = bend(low);
  const double b = bend(low + 1);
  return a * b > 0 ? line + (point - x[low]) * (point - x[low + 1]) * 2 * a * b / (a + b) : line;
}

std::vector<double> resampled(const std::vector<double>& from, const std::vector<double>& values,
                              const std::vector<double>& to) {
  std::vector<double> result;
  for (const double point : to) {
    const auto after = static_cast<std::size_t>(std::ranges::upper_bound(from, point) - from.begin());
    const bool is_inside = after > 0 && after < values.size();
    result.push_back(is_inside ? value_between(from, values, after - 1, point) : values[after == 0 ? 0 : after - 1]);
  }
  return result;
}

/// Resamples each row of a table, and returns it with its rows as columns. Once for each axis, that resamples a grid.
std::vector<double> resampled_and_turned(const std::vector<double>& from, const std::vector<double>& values,
                                         const std::vector<double>& to) {
  const std::size_t rows = values.size() / from.size();
  std::vector<double> result(rows * to.size());
  for (std::size_t j = 0; j < rows; ++j) {
    const auto own = std::span(values).subspan(j * from.size(), from.size());
    const std::vector<double> row = resampled(from, {own.begin(), own.end()}, to);
    for (std::size_t i = 0; i < row.size(); ++i) result[i * rows + j] = row[i];
  }
  return result;
}

Snapshot interpolated(const Snapshot& finer, const Snapshot& onto) {
  Snapshot result{.time = finer.time, .x = onto.x, .fields = {}, .y = onto.y, .z = onto.z};
  for (std::size_t k = 0; k < finer.slots(); ++k) {
    result.slot(k) = finer.slot(k);
    for (std::size_t a = 0; a < most_dimensions && !onto.centres(a).empty(); ++a)
      result.slot(k) = resampled_and_turned(finer.centres(a), result.slot(k), onto.centres(a));
  }
  return result;
}

std::vector<Errors> errors_against_each(std::span<const ExactSolution> solutions, const Snapshot& result) {
  std::vector<Errors> errors;
  for (const ExactSolution& exact : solutions) {
    errors.push_back(measure_errors(result, exact.sample(result.x, result.time)));
  }
  return errors;
}

/// The place of the least sum of L1 errors; of equal ones, the first.
std::size_t nearest_of(const std::vector<Errors>& candidates) {
  const auto total = [](const Errors& errors) {
    double sum = 0;
    for (const FieldError& error : errors) sum += error.l1;
    return sum;
  };
  return static_cast<std::size_t>(std::ranges::min_element(candidates, {}, total) - candidates.begin());
}

void note_absolute(std::vector<Issue>& notices, const Errors& errors) {
  std::string names;
  for (std::size_t field = 0; field < slot_count; ++field) {
    if (!errors[field].relative) names.append(names.empty() ? "" : ", ").append(field_in(field).name);
  }
  if (names.empty()) return;
  notices.push_back(
      {"", "absolute-error", "Errors are absolute where the reference is zero throughout: " + names + "."});
}

struct Run {
  Snapshot result;
  Progress progress;
  double seconds;
  std::vector<Warning> warnings;
  std::shared_ptr<const PolygonMesh> polygons;
};

Run run(const Problem& problem, const StudyObserver& observe) {
  Solver solver(problem);
  solver.require_reachable(problem.end_time);
  const auto batch = static_cast<std::int64_t>(1 + 2'000'000 / problem.cell_count());
  const std::clock_t start = std::clock();
  while (!solver.done()) {
    solver.step(batch);
    if (observe) observe(problem.numerics, solver.time() / problem.end_time);
  }
  const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  return {solver.snapshot(), solver.progress(), seconds, solver.warnings(), problem.polygons};
}

Run finer_run(const Problem& problem, const Numerics& numerics, const std::string& why, const StudyObserver& observe) {
  if (!problem.is_tube() && numerics.polygons == 0 &&
      (numerics.all_cells() > limits::plane_cells ||
       std::max({numerics.cells, numerics.rows, numerics.layers}) > limits::plane_side)) {
    throw InputError("cells", "out-of-range",
                     "must leave room for a run on " + numerics.mesh_name() + " cells, which is beyond the limit");
  }
  if (numerics.cells > limits::cells) {
    throw InputError("cells", "out-of-range",
                     "must be at most " + std::to_string(limits::cells / refinement) +
                         ", to leave room for a finer run. There is no exact solution: " + why);
  }
  try {
    return run(with_numerics(problem, numerics), observe);
  } catch (const ComputationError& error) {
    throw ComputationError("No exact solution: " + why + ". The finer run to measure against failed: " + error.what());
  }
}

/// Whether phase 1 passes a jump of the initial alpha at its sound speed or faster, with neither phase a trace.
bool has_fast_jump(const Problem& problem) {
  const Laws& laws = problem.laws;
  if (!are_noble_abel(laws)) return false;
  if (std::holds_alternative<Profile>(problem.initial) || std::holds_alternative<Formulas>(problem.initial))
    return false;
  if (problem.sources.velocity == instant || !problem.is_tube()) return false;
  const std::vector<Primitive> states = states_of(problem.initial);
  const auto is_fast = [&](const Primitive& left, const Primitive& right) {
    if (std::min({left.alpha1, right.alpha1, 1 - left.alpha1, 1 - right.alpha1}) < 1e-3) return false;
    const auto solution = exact::first_solution(to_state(left, laws), to_state(right, laws), laws);
    return solution && (solution->regime == exact::Regime::supersonic || solution->regime == exact::Regime::resonant);
  };
  return std::ranges::adjacent_find(states, is_fast) != states.end();
}

/// The sided scheme follows supersonic slip and water beside air, but not a choked jump of alpha that stays sharp.
/// Godunov's and Rusanov's converge there. The first is far sharper, and thirty times as slow.
Scheme reliable_scheme(const Problem& problem, std::size_t cells) {
  constexpr std::size_t most_for_godunov = 3200;
  if (!has_fast_jump(problem)) return Scheme::sided;
  return cells <= most_for_godunov ? Scheme::godunov : Scheme::rusanov;
}

void note_fallbacks(std::vector<Issue>& notices, const Numerics& numerics, const Progress& progress) {
  if (progress.fallback_faces == 0) return;
  notices.push_back({"", "fallback",
                     "With " + name_of(numerics.scheme) + " on " + numerics.mesh_name() +
                         " cells, the relaxation flux stood in at " + std::to_string(progress.fallback_faces) +
                         " faces."});
}

void note_warnings(std::vector<Issue>& notices, const Numerics& numerics, const std::vector<Warning>& warnings) {
  const std::string scheme = name_of(numerics.scheme);
  for (const auto& [issue, cure] : warnings)
    notices.push_back({"", issue.code, "With " + scheme + ", " + issue.message});
}

/// Against the solution that the problem states, or else against the finer run.
Errors errors_of(const Snapshot& result, const Problem& problem, const Run& finer) {
  const std::vector<double> weights = problem.polygons ? areas_of(*problem.polygons) : std::vector<double>{};
  if (problem.is_exact) return measure_errors(result, stated_solution(problem, result.time), weights);
  return measure_errors(
      result,
      problem.polygons ? at_centroids_of(problem, *finer.polygons, finer.result) : interpolated(finer.result, result),
      weights);
}

bool is_same_method(const Numerics& a, const Numerics& b) { return a.scheme == b.scheme && a.order == b.order; }

/// A run, and its errors against each possible reference.
struct Measured {
  ConvergenceRow row;
  std::vector<Errors> candidates;
};

/// Adds the runs of one scheme and order. All are measured against the solution that the finest is nearest to.
void add_series(Convergence& study, std::span<const Measured> series, std::span<const ExactSolution> solutions) {
  const std::size_t nearest = nearest_of(series.back().candidates);
  for (std::size_t i = 0; i < series.size(); ++i) {
    ConvergenceRow row = series[i].row;
    row.errors = series[i].candidates[nearest];
    if (!solutions.empty()) row.solution = solutions[nearest].index;
    row.rates.fill(not_a_number);
    for (std::size_t field = 0; field < slot_count && i > 0; ++field) {
      const ConvergenceRow& coarse = study.rows.back();
      row.rates[field] = convergence_rate(coarse.errors[field].l1, static_cast<double>(coarse.numerics.cells),
                                          row.errors[field].l1, static_cast<double>(row.numerics.cells));
    }
    study.rows.push_back(row);
  }
  if (solutions.size() < 2) return;
  const Numerics& finest = series.back().row.numerics;
  const std::string subject = "With " + name_of(finest.scheme) + " at order " + std::to_string(finest.order) +
                              ", the run on " + std::to_string(finest.cells) + " cells";
  study.notices.push_back(nearest_notice(subject, solutions[nearest]));
}

void add_rows(Convergence& study, std::span<const Measured> runs, std::span<const ExactSolution> solutions) {
  while (!runs.empty()) {
    std::size_t count = 1;
    while (count < runs.size() && is_same_method(runs[count].row.numerics, runs[0].row.numerics)) ++count;
    add_series(study, runs.first(count), solutions);
    runs = runs.subspan(count);
  }
}

}  // namespace

ErrorReport errors_against_exact(std::span<const ExactSolution> solutions, const Snapshot& result) {
  const std::vector<Errors> candidates = errors_against_each(solutions, result);
  const std::size_t nearest = nearest_of(candidates);
  const ExactSolution& exact = solutions[nearest];
  ErrorReport report{candidates[nearest], exact.notices_at(result.time), exact.index};
  if (solutions.size() > 1) {
    Errors undefined;
    undefined.fill({.defined = false});
    report.by_solution.assign(1 + exact.others.size(), undefined);
    for (std::size_t i = 0; i < solutions.size(); ++i) report.by_solution[solutions[i].index] = candidates[i];
    report.notices.push_back(nearest_notice("The result", exact));
  }
  note_absolute(report.notices, report.errors);
  return report;
}

ErrorReport errors_against_finer(const Snapshot& finer, const Snapshot& result) {
  if (finer.x.size() <= result.x.size() || finer.time != result.time) {
    throw InputError("finer", "conflict", "must have more cells than the snapshot, and the same time");
  }
  const std::string cells = std::to_string(finer.x.size());
  ErrorReport report{measure_errors(result, interpolated(finer, result)),
                     {{"", "finer-run", "Errors are measured against a run on " + cells + " cells."}}};
  note_absolute(report.notices, report.errors);
  return report;
}

Snapshot stated_solution(const Problem& problem, double time) {
  if (!problem.is_exact) {
    throw ComputationError(
        "No exact solution: the Riemann solver is for a tube, and this problem states none in initial.exact.");
  }
  problem.require_room_for(problem.cell_count());
  return snapshot_of(problem, time, [&](std::size_t j) {
    Point point = problem.centre(j);
    point.t = time;
    return problem.layers.front().state.at(point, problem.laws);
  });
}

StudyPlan plan_study(const Problem& problem, StudyRequest request) {
  constexpr std::size_t most_meshes = 64;
  auto& [schemes, orders, widths, rows, layers, keeps_cfl] = request;
  rows.resize(widths.size(), problem.numerics.rows);
  layers.resize(widths.size(), problem.numerics.layers);
  std::vector<std::array<std::size_t, most_dimensions>> meshes;
  meshes.reserve(widths.size());
  for (std::size_t i = 0; i < widths.size(); ++i) meshes.push_back({widths[i], rows[i], layers[i]});
  if (problem.polygons && problem.dimensions() == 3)
    throw InputError("mesh", "conflict",
                     "has solids, which are not refined here; run Gmsh's finer meshes, as of -clscale 0.5");
  // A mesh from a file is run as it is, and quartered once and twice.
  const Numerics& own = problem.numerics;
  for (std::size_t split = 1; split <= 4 && own.polygons > 0; split *= 2)
    meshes.push_back({split * own.cells, split * own.rows, split * own.layers});
  const auto polygons_at = [&](std::size_t cells) { return own.polygons * (cells / own.cells) * (cells / own.cells); };
  if (meshes.empty() || meshes.size() > most_meshes) {
    throw InputError("cells", "out-of-range", "must list 1 to 64 meshes, as in 100,200,400");
  }
  std::sort(meshes.begin(), meshes.end());
  if (schemes.empty()) schemes = {problem.numerics.scheme};
  if (orders.empty()) orders = {problem.numerics.order};
  // A CFL number that is the default of its order follows the order.
  const auto cfl_at = [&](int order) {
    const bool is_default = problem.numerics.cfl == default_cfl(problem.numerics.order);
    return is_default && !request.keeps_cfl ? default_cfl(order) : problem.numerics.cfl;
  };
  StudyPlan plan{.runs = {}, .reference = problem.numerics};
  Numerics run = problem.numerics;
  run.square_cells = plan.reference.square_cells = false;
  for (const Scheme scheme : schemes) {
    for (const int order : orders) {
      for (const auto& [cells, up, deep] : meshes) {
        std::tie(run.scheme, run.order, run.cells, run.rows, run.layers) = std::tuple(scheme, order, cells, up, deep);
        run.cfl = cfl_at(order);
        run.polygons = polygons_at(cells);
        if (std::ranges::find(plan.runs, run) == plan.runs.end()) plan.runs.push_back(run);
      }
    }
  }
  plan.reference.order = 2;
  plan.reference.cells = (!problem.is_tube() ? plane_refinement : refinement) * meshes.back()[0];
  plan.reference.rows = plane_refinement * meshes.back()[1];
  plan.reference.layers = plane_refinement * meshes.back()[2];
  plan.reference.polygons = polygons_at(plan.reference.cells);
  plan.reference.scheme = reliable_scheme(problem, plan.reference.cells);
  plan.reference.cfl = std::min(cfl_at(2), default_cfl(2));
  return plan;
}

Convergence converge(const Problem& problem, const StudyRequest& request, const StudyObserver& observe) {
  const StudyPlan plan = plan_study(problem, request);
  const auto [solutions, reason] = find_all_exact(problem);
  Convergence study{.against_exact = !solutions.empty() || problem.is_exact, .rows = {}, .failures = {}, .notices = {}};
  Run finer{};
  if (problem.is_exact) {
    study.notices.push_back(
        {"initial.exact", "stated-solution",
         "Errors are measured against the formulas of the state, which the problem says are exact."});
  } else if (study.against_exact) {
    study.notices = solutions.front().notices_at(problem.end_time);
  } else {
    finer = finer_run(problem, plan.reference, reason, observe);
    study.notices.push_back({"", "finer-run",
                             "No exact solution: " + reason + ". Errors are measured against a finer run: the " +
                                 name_of(plan.reference.scheme) + " scheme at second order on " +
                                 plan.reference.mesh_name() + " cells."});
    for (const auto& [issue, cure] : finer.warnings) {
      study.notices.push_back({"", issue.code, "In the finer run, " + issue.message});
    }
  }

  std::vector<Measured> runs;
  for (const Numerics& numerics : plan.runs) {
    const Problem variant = with_numerics(problem, numerics);
    try {
      const auto [result, progress, seconds, warnings, polygons] = run(variant, observe);
      Measured& measured =
          runs.emplace_back(Measured{{numerics, progress.steps, seconds, {}}, errors_against_each(solutions, result)});
      if (solutions.empty()) measured.candidates = {errors_of(result, variant, finer)};
      note_fallbacks(study.notices, numerics, progress);
      if (numerics.cells == plan.runs.back().cells) note_warnings(study.notices, numerics, warnings);
    } catch (const Interrupted& error) {
      study.failures.push_back({numerics, error.what()});
      break;
    } catch (const ComputationError& error) {
      study.failures.push_back({numerics, error.what()});
    }
  }
  add_rows(study, runs, solutions);
  if (!study.rows.empty()) note_absolute(study.notices, study.rows.back().errors);
  return study;
}

}  // namespace bnlab
