// What a user should know about a valid problem.
#include <algorithm>

#include "problem/read.hpp"
#include "problem/read_states.hpp"

namespace bnlab {

std::optional<Issue> range_notice(const Problem& problem, int phase) {
  const std::optional<Material>& material = problem.materials[static_cast<std::size_t>(phase - 1)];
  if (!material) return {};
  std::vector<Primitive> states = states_of(problem.initial);
  for (std::size_t side = 0; side < 2 * problem.axes.size(); ++side) {
    for (const End& end : problem.side(side)) {
      if (end.kind == Boundary::Kind::reservoir) states.push_back(end.reservoir);
    }
  }
  Excursion worst;
  for (const Primitive& primitive : states) {
    const State<double> state = to_state(primitive, problem.laws);
    const PhaseState<double>& own = phase == 1 ? state.phase1 : state.phase2;
    const Excursion found = excursion(material->good, material->law, own);
    if (own.alpha >= least_presence && found.excess > worst.excess) worst = found;
  }
  if (worst.excess == 0) return {};
  return Issue{"phase" + std::to_string(phase) + ".material", "material-range", excursion_text(*material, worst)};
}

std::vector<Issue> notices(const Problem& problem) {
  std::vector<Issue> result;
  const auto is_pure = [](double alpha1) { return alpha1 == 0 || alpha1 == 1; };
  const auto note = [&](const std::string& path) {
    result.push_back(
        {path, "absent-phase",
         "where alpha1 is exactly 0 or 1 the schemes move it " + brief(trace_fraction) +
             " inside. The absent phase's values hardly touch the other's, but its waves can shorten the time step"});
  };
  if (std::ranges::any_of(states_of(problem.initial), is_pure, &Primitive::alpha1)) note("initial");
  for (std::size_t side = 0; side < 2; ++side) {
    const End* const end = &problem.side(side).back();
    const std::string path = "boundaries." + std::string(side_names[side]);
    if (is_pure(end->fixed[alpha_field].value_or(0.5))) note(path + ".fixed.alpha1");
    if (end->kind == Boundary::Kind::reservoir && is_pure(end->reservoir.alpha1)) note(path + ".reservoir.alpha1");
  }
  for (const int phase : {1, 2}) {
    if (auto notice = range_notice(problem, phase)) result.push_back(*std::move(notice));
  }
  if (problem.sources.evaporation_only && problem.sources.chemical == 0) {
    result.push_back({"sources.evaporationOnly", "no-effect", R"(has no effect without a "chemical" rate)"});
  }
  if (problem.sources.pressure == instant && problem.sources.velocity != instant) {
    result.push_back({"sources.pressure", "not-hyperbolic",
                      "one pressure with two velocities is not a hyperbolic model: where the phases slip, a fine mesh "
                      "grows oscillations instead of converging; a finite rate, or instant drag, avoids that"});
  }
  return result;
}

}  // namespace bnlab
