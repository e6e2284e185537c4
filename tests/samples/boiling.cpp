// Seeded accidents of real water and CO2, as an engineer would state them: only the physics, in SI units.
#include <catch2/catch_test_macros.hpp>

#include "flows/flows.hpp"
#include "problem/materials.hpp"
#include "problem/saturation.hpp"
#include "solver/diagnostics.hpp"
#include "support/draw.hpp"

namespace bnlab::testing {
namespace {

Json liquid(double p, double temperature, double u = 0) {
  return Json().set("alpha1", 0).set("p", p).set("T", temperature).set("u", u);
}
Json fixed(const Json& values) { return Json().set("fixed", values); }
Json vessel(double p, double temperature) {
  return Json().set("reservoir", Json().set("alpha1", 0).set("p", p).set("T", temperature));
}

/// Boiling is instant, delayed, or takes from 10 microseconds to 10 milliseconds, as may the heat exchange.
Json draw_sources(Draw& draw) {
  const auto rate = [&](double instant_share) {
    return draw.chance(instant_share) ? Json("instant") : Json().set("time", draw.decades(-5, -2));
  };
  if (draw.chance(0.3)) return Json().set("chemical", "delayed");
  Json sources = Json().set("velocity", "instant").set("pressure", "instant").set("temperature", rate(0.85));
  return sources.set("chemical", rate(0.6));
}

/// A blowdown, a flashing nozzle, a heated channel or a hammer, in turn. A quarter are of CO2.
Json accident(std::uint64_t seed) {
  Draw draw(seed);
  const bool is_co2 = draw.chance(0.25);
  const auto [vapour, dense] = is_co2 ? std::pair("co2-vapour", "co2-liquid") : std::pair("iapws-steam", "iapws-water");
  const double boiling = 1e5 * (is_co2 ? draw.between(12, 60) : draw.decades(0, 2.2));
  const double saturated = boiling_temperature({material(vapour).law, material(dense).law}, boiling);
  const double p = boiling * (draw.chance(0.2) ? 1.001 : draw.between(1, 2.5));
  const double outside = is_co2 ? 6e5 : 1e5;
  Json file = Json().set("domain", json("[0, 2]")).set("numerics", Json().set("cells", 20));
  file.set("phase1", Json().set("material", vapour)).set("phase2", Json().set("material", dense));
  Json sources = draw_sources(draw);
  const auto pose = [&](double end_time, const Json& state, const Json& left, const Json& right) {
    file.set("endTime", end_time).set("initial", Json().set("state", state));
    file.set("boundaries", Json().set("left", left).set("right", right));
  };
  if (seed % 4 == 0) {
    const Json gas = Json().set("reservoir", Json().set("alpha1", 1).set("p", outside).set("T", "saturation"));
    pose(0.3, liquid(p, saturated), "wall", draw.chance(0.5) ? gas : fixed(Json().set("p", outside)));
  } else if (seed % 4 == 1) {
    file.set("geometry", Json().set("area", "1 + " + brief(draw.between(1, 10)) + " * (x - 1)^2"));
    pose(0.15, liquid(p, saturated), vessel(p, saturated),
         fixed(Json().set("p", max(outside, p * draw.between(0, 0.8)))));
  } else if (seed % 4 == 2) {
    const double flux = draw.between(500, 4000);
    const double cold = saturated - draw.between(0, 15);
    sources.set("heat", flux * draw.decades(4.3, 6.2));  // from a trace of steam to dry steam
    pose(0.3, liquid(boiling, cold, flux / 800), fixed(Json().set("alpha1", 0).set("T", cold).set("massFlux", flux)),
         fixed(Json().set("p", boiling)));
  } else {
    const double cold = is_co2 ? saturated : draw.between(285, saturated);
    pose(0.1, liquid(p, cold, draw.decades(0, 1.3)), vessel(p, cold), "wall");
  }
  return file.set("sources", sources);
}

}  // namespace

TEST_CASE("Of 200 blowdowns, nozzles, heated channels and hammers, 99 % finish with their mass and energy", "[slow]") {
  int finished = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const Problem problem = read_problem(accident(seed).dump());
    Solver solver(problem);
    try {
      solver.step(static_cast<std::int64_t>(5 * problem.end_time * 1600 / problem.mesh().dx()));  // five times the need
    } catch (const Stop& stop) {
      WARN(accident(seed).dump() << "\n" << stop.what());
    }
    if (!solver.done()) continue;
    ++finished;
    const Guarantees kept = Diagnostics::guarantees(solver);
    CAPTURE(seed);
    CHECK(max(abs(kept.drift.mass1), abs(kept.drift.mass2)) + abs(kept.drift.energy.value()) < 1e-10);
  }
  CHECK(finished >= 198);
}

}  // namespace bnlab::testing
