#include "study/exact_json.hpp"

#include "problem/write.hpp"
#include "study/wave_list.hpp"

namespace bnlab {
namespace {

// In the order of the enumerations.
constexpr std::array regime_names{"decoupled", "subsonic", "supersonic", "resonant"};
constexpr std::array kind_names{"shock", "rarefaction", "contact", "alpha-contact"};
constexpr std::array family_names{"u-c", "u", "u+c"};

Json wave_json(const ListedWave& wave) {
  const int family = wave.family + 1;
  Json json;
  json.set("phase", wave.phase).set("kind", kind_names[static_cast<std::size_t>(wave.kind)]);
  json.set("family", family_names[static_cast<std::size_t>(family)]);
  return json.set("speeds", Json().push(wave.left).push(wave.right)).set("strength", wave.strength);
}

Json standing_shock_json(const exact::StandingShock& shock, double u2) {
  const auto side = [u2](const exact::Fluid& state) {
    return Json().set("rho1", state.rho).set("u1", state.u).set("p1", state.p).set("mach", abs(state.u - u2) / state.c);
  };
  return Json().set("alpha1", shock.ahead.alpha).set("ahead", side(shock.ahead)).set("behind", side(shock.behind));
}

/// Null unless the solution is resonant.
Json resonance_json(const exact::Solution& solution) {
  if (solution.regime != exact::Regime::resonant) return {};
  const auto& [sonic_inlet, sonic_outlet, shock] = solution.choking;
  Json sonic;
  if (sonic_inlet || sonic_outlet) {
    sonic.set("at", sonic_inlet ? "inlet" : "outlet");
    sonic.set("alpha1", (sonic_inlet ? solution.inlet() : solution.outlet()).alpha);
  }
  Json json;
  json.set("flow", solution.flows_right() ? "rightward" : "leftward").set("sonic", sonic);
  return json.set("shock", shock ? standing_shock_json(*shock, solution.u2) : Json());
}

WaveList of_phase1(const WaveList& all) {
  WaveList list{{}, {all.states.front()}};
  for (std::size_t i = 0; i < all.waves.size(); ++i) {
    if (all.waves[i].phase != 1) continue;
    list.waves.push_back(all.waves[i]);
    list.states.push_back(all.states[i + 1]);
  }
  return list;
}

Json pattern_json(const exact::Solution& solution, bool one_fluid) {
  const WaveList list = one_fluid ? of_phase1(list_waves(solution)) : list_waves(solution);
  const auto state_json = [one_fluid](const Primitive& state) {
    return one_fluid ? Json().set("rho", state.rho1).set("u", state.u1).set("p", state.p1) : to_json(state);
  };
  Json json;
  json.set("regime", regime_names[static_cast<std::size_t>(solution.regime)]);
  json.set("pattern", std::string(pattern_name(solution))).set("unstable", solution.is_unstable());
  json.set("resonance", resonance_json(solution));
  json.set("waves", Json::list(list.waves, wave_json));
  return json.set("states", Json::list(list.states, state_json));
}

Json curve_json(const exact::PhaseWaves& phase, const Law& law, int side) {
  Json u = Json::Array{};
  Json p = Json::Array{};
  for (const exact::Fluid& point : trace_wave_curve(phase, law, side)) {
    u.push(point.u);
    p.push(point.p);
  }
  return Json().set("u", u).set("p", p);
}

Json curves_json(const exact::PhaseWaves& phase, const Law& law) {
  return Json().set("left", curve_json(phase, law, -1)).set("right", curve_json(phase, law, 1));
}

Json errors_json(const Errors& errors, std::size_t slots = field_count) {
  Json json;
  for (std::size_t field = 0; field < slots; ++field) {
    const FieldError& error = errors[field];
    Json norms;
    if (error.defined)
      norms.set("l1", error.l1).set("l2", error.l2).set("max", error.max).set("relative", error.relative);
    json.set(field_in(field).name, norms);
  }
  return json;
}

Json run_json(const Numerics& numerics) {
  Json json;
  json.set("scheme", name_of(numerics.scheme));
  return json.set("order", numerics.order).set("cells", cells_json(numerics));
}

/// People count solutions from 1.
Json number_json(std::optional<std::size_t> index) { return index ? Json(*index + 1) : Json(); }

Json row_json(const ConvergenceRow& row) {
  const std::size_t slots = slots_for(row.numerics.layers > 0 ? 3 : (row.numerics.rows > 0 ? 2 : 1));
  Json rates;
  for (std::size_t field = 0; field < slots; ++field) {
    rates.set(field_in(field).name, std::isnan(row.rates[field]) ? Json() : Json(row.rates[field]));
  }
  Json json = run_json(row.numerics);
  return json.set("steps", row.steps)
      .set("seconds", row.seconds)
      .set("errors", errors_json(row.errors, slots))
      .set("rates", rates)
      .set("solution", number_json(row.solution));
}

Json failure_json(const FailedRun& run) { return run_json(run.numerics).set("message", run.message); }

}  // namespace

Json to_json(const ExactSolution& solution, double end_time) {
  Json json = pattern_json(solution.waves, solution.one_fluid);
  json.set("x0", solution.x0).set("exitTime", std::isfinite(solution.exit_time) ? Json(solution.exit_time) : Json());
  return json
      .set("others",
           Json::list(solution.others, [](const exact::Solution& other) { return pattern_json(other, false); }))
      .set("notices", to_json(solution.notices_at(end_time)));
}

Json wave_curves_json(const exact::Solution& solution, const Laws& laws) {
  return Json()
      .set("phase1", curves_json(solution.phase1, laws.phase1))
      .set("phase2", curves_json(solution.phase2, laws.phase2));
}

Json to_json(const ErrorReport& report) {
  Json json;
  json.set("errors", errors_json(report.errors)).set("notices", to_json(report.notices));
  return json.set("solution", number_json(report.solution))
      .set("bySolution", Json::list(report.by_solution, [](const Errors& errors) { return errors_json(errors); }));
}

Json to_json(const StudyPlan& plan) {
  const Json runs = Json::list(plan.runs, [](const Numerics& run) { return to_json(run); });
  return Json().set("runs", runs).set("reference", to_json(plan.reference));
}

Json to_json(const Convergence& study) {
  Json json;
  json.set("reference", study.against_exact ? "exact" : "finer").set("rows", Json::list(study.rows, row_json));
  return json.set("failures", Json::list(study.failures, failure_json)).set("notices", to_json(study.notices));
}

}  // namespace bnlab
