#include "solver/report.hpp"

#include "problem/read.hpp"
#include "problem/source_format.hpp"
#include "problem/write.hpp"
#include "solver/partition.hpp"

namespace bnlab {
namespace {

Json fan_json(const PhaseFan& fan) {
  const auto state_json = [](const FanState& state) -> Json {
    return Json().set("alpha", state.alpha).set("rho", state.rho).set("u", state.u).set("pi", state.p);
  };
  Json result;
  result.set("aLeft", fan.a_left).set("aRight", fan.a_right);
  return result.set("speeds", Json::list(fan.speeds)).set("states", Json::list(fan.states, state_json));
}

}  // namespace

std::vector<Warning> notices(const Solver& solver) {
  std::vector<Warning> all;
  for (Issue& issue : notices(solver.problem())) all.push_back({std::move(issue), {}});
  for (Warning& warning : solver.warnings()) all.push_back(std::move(warning));
  return all;
}

Json report(const Solver& solver) {
  const Progress& progress = solver.progress();
  Json result = to_json(solver.problem().numerics);
  result.set("cells", cells_json(solver.problem().numerics)).set("sources", sources_json(solver.problem()));
  result.set("steps", progress.steps).set("time", progress.time).set("seconds", solver.seconds());
  result.set("kernel", solver.kernel()).set("threads", solver.threads());
  if (is_shared(solver.partition())) result.set("ranks", solver.partition()->ranks.size());
  result.set("fallbackFaces", progress.fallback_faces).set("firstOrderFaces", progress.first_order_faces);
  result.set("redoneSteps", progress.redone_steps).set("version", BNLAB_VERSION);
  return result.set("notices", Json::list(notices(solver), [](const Warning& warning) { return to_json(warning); }));
}

Json to_json(const Guarantees& guarantees) {
  const auto& [drift, least, outside, rounded_off] = guarantees;
  Json drifts;
  drifts.set("mass1", drift.mass1).set("mass2", drift.mass2).set("momentum", drift.momentum);
  if (drift.momentum_y) drifts.set("momentumY", *drift.momentum_y);
  if (drift.momentum_z) drifts.set("momentumZ", *drift.momentum_z);
  drifts.set("energy", drift.energy ? Json(*drift.energy) : Json());
  Json minima;
  minima.set("alpha1", least.alpha1).set("alpha2", least.alpha2).set("rho1", least.rho1).set("rho2", least.rho2);
  minima.set("e1", least.e1).set("e2", least.e2);
  return Json()
      .set("drift", drifts)
      .set("roundedOff", Json().set("mass1", rounded_off[0]).set("mass2", rounded_off[1]).set("energy", rounded_off[2]))
      .set("minima", minima)
      .set("outside", Json::list(outside));
}

Json to_json(const FaceInspection& face) {
  Json result;
  result.set("x", face.x).set("left", to_json(face.left)).set("right", to_json(face.right));
  result.set("solver", name_of(face.solver));
  result.set("a1", max(face.phase1.a_left, face.phase1.a_right))
      .set("a2", max(face.phase2.a_left, face.phase2.a_right));
  result.set("u1Star", face.u1_star).set("u2Star", face.u2_star);
  result.set("dissipative", face.dissipative).set("supersonic", face.supersonic);
  return result.set("phase1", fan_json(face.phase1)).set("phase2", fan_json(face.phase2));
}

}  // namespace bnlab
