#include "solver/report.hpp"

#include "problem/read.hpp"
#include "problem/write.hpp"

namespace bnlab {

std::vector<Doubt> notices(const Solver& solver) {
  std::vector<Doubt> all;
  for (Issue& issue : notices(solver.problem())) all.push_back({std::move(issue), {}});
  for (Doubt& doubt : solver.doubts()) all.push_back(std::move(doubt));
  return all;
}

Json report(const Solver& solver) {
  const Progress& progress = solver.progress();
  Json result = to_json(solver.problem().numerics);
  result.set("steps", progress.steps).set("time", progress.time).set("seconds", solver.seconds());
  result.set("kernel", solver.kernel()).set("threads", solver.threads());
  result.set("fallbackFaces", progress.fallback_faces).set("firstOrderFaces", progress.first_order_faces);
  result.set("redoneSteps", progress.redone_steps).set("version", BNLAB_VERSION);
  return result.set("notices", Json::list(notices(solver), [](const Doubt& doubt) { return to_json(doubt); }));
}

}  // namespace bnlab
