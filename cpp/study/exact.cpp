#include "study/exact.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "riemann/exact/isentrope.hpp"
#include "riemann/exact/solve.hpp"
#include "study/wave_list.hpp"

namespace bnlab {
namespace {

/// A fraction below this is a trace, which changes the other phase's solution by about as little.
constexpr double trace = 1e-5;

// The one jump of the initial data, if they have no more. Uniform data have theirs in the `middle`.

std::optional<RiemannData> one_jump(const RiemannData& data, double /*middle*/) { return data; }

std::optional<RiemannData> one_jump(const Regions& regions, double middle) {
  RiemannData data{middle, regions.states.front(), regions.states.back()};
  int jumps = 0;
  for (std::size_t i = 1; i < regions.states.size(); ++i) {
    if (regions.states[i] == regions.states[i - 1]) continue;
    if (++jumps > 1) return {};
    data.x0 = regions.until[i - 1];
  }
  return data;
}

std::optional<RiemannData> one_jump(const Profile& profile, double middle) {
  const Primitive& first = profile.states.front();
  if (!std::ranges::all_of(profile.states, [&](const Primitive& state) { return state == first; })) return {};
  return RiemannData{middle, first, first};
}

std::optional<RiemannData> one_jump(const Formulas& /*formulas*/, double /*middle*/) { return {}; }

std::optional<RiemannData> riemann_data(const Problem& problem) {
  const double middle = 0.5 * (problem.axes[0].low + problem.axes[0].high);
  return std::visit([&](const auto& form) { return one_jump(form, middle); }, problem.initial);
}

RiemannData without_traces(RiemannData data) {
  for (double* alpha1 : {&data.left.alpha1, &data.right.alpha1}) {
    if (min(*alpha1, 1 - *alpha1) < trace) *alpha1 = std::round(*alpha1);
  }
  return data;
}

/// Drag and pressure relaxation have nothing to act on where each side holds one fluid.
bool sources_are_idle(const Sources& sources, const RiemannData& data) {
  const auto is_pure = [](const Primitive& state) { return state.alpha1 == 0 || state.alpha1 == 1; };
  return sources.friction.factor == 0 && sources.temperature == 0 && sources.chemical == 0 && is_pure(data.left) &&
         is_pure(data.right);
}

/// Whether an end leaves the state beside it alone.
bool is_quiet(const Boundary& end, const Primitive& state, const Primitive& opposite) {
  if (end.kind == Boundary::Kind::periodic) return state == opposite;
  if (end.kind == Boundary::Kind::reservoir) return state == end.reservoir;
  if (end.kind == Boundary::Kind::wall) {
    return (state.u1 == 0 || state.alpha1 == 0) && (state.u2 == 0 || state.alpha1 == 1);
  }
  for (const double u : {state.u1, state.u2}) {
    if (end.mass_flux && *end.mass_flux != of_mixture(Kind::density, state) * u) return false;
  }
  for (std::size_t field = 0; field < field_count && end.kind == Boundary::Kind::fixed; ++field) {
    if (end.fixed[field].value_or(state[field]) != state[field]) return false;
  }
  return true;
}

std::string name_of(const Boundary& end) {
  if (end.kind == Boundary::Kind::wall) return "wall";
  if (end.kind == Boundary::Kind::reservoir) return "reservoir";
  return end.kind == Boundary::Kind::periodic ? "periodic end" : "fixed end";
}

/// Sets the times at which the waves reach the ends. If one that matters is reached too soon, says so.
std::string meet_ends(ExactSolution& solution, const Problem& problem, const RiemannData& given) {
  double to_left = infinity;
  double to_right = infinity;
  for (const ListedWave& wave : list_waves(solution.waves).waves) {
    if (wave.left < 0) to_left = min(to_left, (problem.axes[0].low - solution.x0) / wave.left);
    if (wave.right > 0) to_right = min(to_right, (problem.axes[0].high - solution.x0) / wave.right);
  }
  solution.exit_time = min(to_left, to_right);
  for (const bool left : {true, false}) {
    const Boundary& end = problem.side(left ? 0 : 1).back();
    if (end.kind == Boundary::Kind::transmissive || end.kind == Boundary::Kind::open) continue;
    const std::string name = (left ? "the left " : "the right ") + name_of(end);
    if (!is_quiet(end, left ? given.left : given.right, left ? given.right : given.left)) {
      return name + " sends in waves of its own";
    }
    solution.valid_until = min(solution.valid_until, left ? to_left : to_right);
    if (solution.valid_until < problem.end_time) {
      return "a wave meets " + name + " at t = " + brief(solution.valid_until) + ", before the end time";
    }
  }
  return {};
}

exact::Solutions solve_data(const RiemannData& data, const Laws& laws) {
  return exact::solve(to_state(data.left, laws), to_state(data.right, laws), laws);
}

/// Under pressure relaxation a trace follows the pressure of its host. Where that falls far enough it swells to a
/// cavity, however small it was, and the limit of pure fluids fails. Says so if it would.
std::string swelling_trace(const exact::Solution& limit, const RiemannData& given, const Laws& laws) {
  constexpr double noticeable = 1e-3;
  for (const bool left : {true, false}) {
    const State<double> state = to_state(left ? given.left : given.right, laws);
    const bool in_phase1 = state.phase1.alpha > 0.5;
    const exact::PhaseWaves& host = in_phase1 ? limit.phase1 : limit.phase2;
    const exact::Fluid& rare = in_phase1 ? state.phase2 : state.phase1;
    const double p = host.states[left ? 1 : host.count - 1].p;  // Behind this side's acoustic wave.
    if (p >= min(rare.p, host.states[left ? 0 : host.count].p)) continue;
    const exact::Fluid swollen = exact::isentropic_at_pressure(in_phase1 ? laws.phase2 : laws.phase1, rare, p);
    if (exact::reached(swollen) && rare.alpha * rare.rho < noticeable * swollen.rho) continue;
    return std::string("the problem has source terms, and they act: as the pressure falls to ") + brief(p) +
           ", the trace of phase " + (in_phase1 ? "2" : "1") + " swells to a cavity";
  }
  return {};
}

/// Schemes do not resolve the choked jet of a trace, so the limit without it is then the better reference.
bool is_resonant_or_unsolved(const exact::Solutions& solutions) {
  return solutions.found.empty() || solutions.found.front().regime == exact::Regime::resonant;
}

/// The solutions of a problem's data, before its ends are considered.
struct Findings {
  std::vector<exact::Solution> found{};
  std::string reason{};  ///< If there is none.
  RiemannData given{};
  Laws laws{};
  std::vector<Issue> notices{};  ///< Those that hold for each.
};

Findings search_problem(const Problem& problem) {
  if (!problem.is_tube())
    return {.reason = "the Riemann solver is for a tube, and this problem is " + problem.in_its_space()};
  const std::optional<RiemannData> given = riemann_data(problem);
  if (!given) return {.reason = "the initial data are not a Riemann problem, with two states and one jump"};
  if (!problem.axes[0].geometry.is_plain()) return {.reason = "the cross-section varies"};
  const auto varies = [](const Side& side) { return side.size() > 1 || side.back().variation; };
  if (std::ranges::any_of(problem.axes[0].sides, varies)) return {.reason = "an end varies in time"};
  const RiemannData limit = without_traces(*given);
  const bool has_traces = limit.left != given->left || limit.right != given->right;
  const bool has_sources = problem.sources.any();
  if (problem.has_gravity() || problem.heat || (has_sources && !sources_are_idle(problem.sources, limit)))
    return {.reason = "the problem has source terms"};

  const Laws laws{without_reference_energy(problem.laws.phase1), without_reference_energy(problem.laws.phase2)};
  exact::Solutions solutions = solve_data(has_sources ? limit : *given, laws);
  std::vector<Issue> notices;
  if (has_sources) {
    if (problem.sources.pressure > 0 && !solutions.found.empty()) {
      std::string reason = swelling_trace(solutions.found.front(), *given, laws);
      if (!reason.empty()) return {.reason = std::move(reason)};
    }
    notices.push_back({"sources", "two-fluid-limit",
                       "Each side holds one fluid, so this is the solution for two pure fluids, on which "
                       "drag and pressure relaxation do not act. Errors leave out the absent phase."});
  } else if (has_traces && is_resonant_or_unsolved(solutions)) {
    if (std::vector<exact::Solution> pure = solve_data(limit, laws).found; !pure.empty()) {
      const std::string trouble =
          solutions.found.empty() ? "has no exact solution: " + solutions.reason : "is resonant: phase 1 chokes";
      solutions.found = std::move(pure);
      notices.push_back({"initial", "trace-left-out",
                         "With its trace of a phase the problem " + trouble +
                             ". This is the limit in which the trace is absent, and errors leave it out."});
    }
  } else if (!problem.one_fluid &&
             (given->left.alpha1 * given->right.alpha1 == 0 || max(given->left.alpha1, given->right.alpha1) == 1)) {
    notices.push_back(
        {"initial", "absent-phase", "Where a phase is absent its values mean nothing, and errors leave them out."});
  }
  if (solutions.cut_short) {
    notices.push_back(
        {"initial", "search-cut-short", "The search ran out of time, so there may be further solutions."});
  }
  return {std::move(solutions.found), std::move(solutions.reason), *given, laws, std::move(notices)};
}

void add_regime_notices(ExactSolution& solution) {
  const exact::Solution& waves = solution.waves;
  const auto tell = [&](std::string code, std::string message) {
    solution.notices.push_back({"initial", std::move(code), std::move(message)});
  };
  if (!solution.others.empty()) {
    tell("several-solutions", "These data have " + std::to_string(solution.others.size() + 1) +
                                  " solutions. This is number " + std::to_string(solution.index + 1) + ", which " +
                                  pattern_clause(waves) + "; a scheme may tend to another.");
  }
  if (waves.regime == exact::Regime::supersonic) {
    tell("supersonic-contact",
         "Phase 1 passes the alpha contact faster than sound. The relaxation and HLLC solvers "
         "assume that it does not, and their errors may not fall with the mesh. The sided scheme follows it.");
  }
  if (waves.regime == exact::Regime::resonant) {
    tell("resonant-contact",
         "Phase 1 chokes, or meets a shock, in the alpha contact. Not every scheme converges to such a solution.");
  }
}

ExactOutcome outcome_of(const Findings& findings, const Problem& problem, std::size_t index) {
  ExactSolution solution;
  solution.laws = findings.laws;
  solution.one_fluid = problem.one_fluid;
  solution.x0 = findings.given.x0;
  solution.rounding = problem.mesh().rounding();
  solution.notices = findings.notices;
  solution.index = index;
  solution.waves = findings.found.at(index);
  solution.others = findings.found;
  solution.others.erase(solution.others.begin() + static_cast<std::ptrdiff_t>(index));
  add_regime_notices(solution);
  if (std::string reason = meet_ends(solution, problem, findings.given); !reason.empty())
    return {{}, std::move(reason)};
  return {std::move(solution), {}};
}

}  // namespace

Primitive ExactSolution::at(double x, double time) const {
  const double distance = x - x0 - rounding;
  const double side = distance <= 0 ? -infinity : infinity;
  return to_primitive(waves.sample(laws, time > 0 ? distance / time : side));
}

Snapshot ExactSolution::sample(std::span<const double> x, double time) const {
  Snapshot snapshot{.time = time, .x = {x.begin(), x.end()}, .fields = {}};
  for (std::vector<double>& field : snapshot.fields) field.resize(x.size());
  for (std::size_t j = 0; j < x.size(); ++j) {
    const Primitive state = at(x[j], time);
    for (std::size_t field = 0; field < field_count; ++field) snapshot.fields[field][j] = state[field];
  }
  return snapshot;
}

std::vector<Issue> ExactSolution::notices_at(double time) const {
  std::vector<Issue> all = notices;
  if (time > exit_time) {
    all.push_back({"endTime", "wave-left-domain",
                   "A wave reaches an end of the domain at t = " + brief(exit_time) +
                       ". The exact solution is that of the whole line, so later errors include the boundary's."});
  }
  return all;
}

ExactOutcome find_exact(const Problem& problem, std::size_t index) {
  const Findings findings = search_problem(problem);
  if (findings.found.empty()) return {{}, findings.reason};
  return outcome_of(findings, problem, index);
}

ExactSolution solve_exact(const Problem& problem, std::size_t index) {
  ExactOutcome outcome = find_exact(problem, index);
  if (!outcome.solution) throw ComputationError("No exact solution: " + outcome.reason + ".");
  return *std::move(outcome.solution);
}

ExactSolutions find_all_exact(const Problem& problem) {
  const Findings findings = search_problem(problem);
  ExactSolutions solutions{{}, findings.reason};
  for (std::size_t index = 0; index < findings.found.size(); ++index) {
    ExactOutcome outcome = outcome_of(findings, problem, index);
    if (outcome.solution) {
      solutions.all.push_back(*std::move(outcome.solution));
    } else if (index == 0) {
      return {{}, outcome.reason};
    }
  }
  return solutions;
}

std::vector<ExactSolution> solve_all_exact(const Problem& problem) {
  ExactSolutions solutions = find_all_exact(problem);
  if (solutions.all.empty()) throw ComputationError("No exact solution: " + solutions.reason + ".");
  return std::move(solutions.all);
}

Issue nearest_notice(const std::string& subject, const ExactSolution& solution) {
  return {"", "nearest-solution",
          subject + " is nearest to solution " + std::to_string(solution.index + 1) + " of " +
              std::to_string(solution.others.size() + 1) + ", which " + pattern_clause(solution.waves) +
              ". Errors are measured against that one."};
}

}  // namespace bnlab
