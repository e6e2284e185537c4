// What a user should know about a valid problem.
#include "problem/initial.hpp"
#include "problem/read.hpp"
#include "problem/thinnest.hpp"

namespace bnlab {

std::optional<Issue> range_notice(const Problem& problem, int phase) {
  const std::optional<Material>& material = problem.materials[static_cast<std::size_t>(phase - 1)];
  if (!material) return {};
  Excursion worst;
  for (const Primitive& primitive : stated_states(problem)) {
    const State<double> state = to_state(primitive, problem.laws);
    const PhaseState<double>& own = phase == 1 ? state.phase1 : state.phase2;
    const Excursion found = excursion(material->good, material->law, own);
    if (own.alpha >= least_presence && found.excess > worst.excess) worst = found;
  }
  if (worst.excess == 0) return {};
  return Issue{"phase" + std::to_string(phase) + ".material", "material-range", excursion_text(*material, worst)};
}

std::vector<Issue> notices(const Problem& problem) {
  std::vector<Issue> result = problem.lost_in_cutting;
  if (auto notice = unresolved_on_mesh(problem)) result.push_back(*std::move(notice));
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
