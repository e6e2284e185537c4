// A plane's problem, laid in a box in each orientation.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>

#include "space/orientation.hpp"

namespace bnlab::testing {
namespace {

/// Gives w = 0 to each state that has a v.
Json with_w(const Json& part) {  // NOLINT(misc-no-recursion)
  if (part.is_array()) return Json::list(part.items(), with_w);
  if (!part.is_object()) return part;
  Json all = Json::Object{};
  for (const auto& [key, value] : part.members()) {
    all.set(key, with_w(value));
    if (key[0] == 'v' && key.size() <= 2) all.set("w" + key.substr(1), 0);
  }
  return all;
}

/// Three copies of a plane of 14 by 11 cells, so far apart that they hardly shorten the step.
Json extruded(const Json& plane, const char* sides) {
  Json changes = Json().set("domain.z", pair(0, 100)).set("numerics.cells", pair(14, 11).push(3));
  changes.set("boundaries.back", sides).set("boundaries.front", sides);
  if (const Json& gravity = plane["sources"]["gravity"]; !gravity.is_null())
    changes.set("sources.gravity", Json(gravity).push(0));
  return overlaid(with_w(plane), changes);
}

/// Takes the plane and the box through the same 25 steps, and returns the largest distance of any copy.
double distance_from_plane(const Json& file, const Orientation& orientation, const char* sides) {
  const Problem problem = read_problem(overlaid(file, Json().set("numerics.cells", pair(14, 11))).dump());
  Solver scout(problem);
  Solver plane(problem);
  Solver box(read_problem(orientation.of(extruded(file, sides)).dump()));
  scout.step(12);
  for (int step = 1; step <= 25; ++step) {
    plane.advance_to(step * scout.time() / 50);
    box.advance_to(plane.time());
  }
  REQUIRE(box.steps() == plane.steps());
  double largest = 0;
  for (Index k = 0; k < 3; ++k) {
    largest = larger(largest, plane_distance(problem.laws, plane.snapshot(), [&](std::size_t j) {
                       return orientation.back(box, {static_cast<Index>(j % 14), static_cast<Index>(j / 14), k});
                     }));
  }
  return largest;
}

const std::array<Orientation, 6> orientations{
    {{{0, 1, 2}}, {{1, 2, 0}}, {{2, 0, 1}}, {{1, 0, 2}}, {{0, 2, 1}}, {{2, 1, 0}}}};

}  // namespace

TEST_CASE("In each orientation a box gives the plane's numbers, with every scheme, order, limiter and sharpening",
          "[slow]") {
  const Json gases = json(R"j({ "domain": { "x": [0, 1.4], "y": [0, 0.88] }, "endTime": 10,
    "phase1": { "eos": { "type": "ideal", "gamma": 1.4 } }, "phase2": { "eos": { "type": "ideal", "gamma": 1.6 } },
    "initial": { "state": { "alpha1": "0.5 + 0.2 * sin(3 * x + 5 * y)", "rho1": 1, "u1": "0.3 * y", "v1": -0.2, "p1": 1,
                            "rho2": 2, "u2": 0.1, "v2": "0.2 * x", "p2": 1.1 },
      "shapes": [{ "box": { "x": [0.4, 0.9], "y": [0.24, 0.56] }, "state": { "alpha1": 0.2, "rho1": 3, "u1": 0.5, "v1": 0.1,
                   "p1": 8, "rho2": 4, "u2": 0.3, "v2": -0.2, "p2": 7 } }] },
    "boundaries": { "left": "wall" } })j");
  for (std::size_t variant = 0; variant < 60; ++variant) {
    const Json numerics = Json()
                              .set("scheme", scheme_names[variant % 5])
                              .set("order", 1 + variant / 5 % 2)
                              .set("limiter", limiter_names[variant % 3])
                              .set("sharpen", variant / 10 % 2 == 1);
    const char* const sides = std::array{"periodic", "wall", "open"}[variant / 2 % 3];
    CAPTURE(variant);
    CHECK(distance_from_plane(Json(gases).set("numerics", numerics), orientations[variant / 20 + 3 * (variant % 2)],
                              sides) < 1e-11);
  }
}

TEST_CASE("In each orientation a box gives the plane's numbers, with surfaces, gravity, heat and every kind of side") {
  const char* const file = GENERATE(
      R"({ "domain": { "x": [0, 1.4], "y": [0, 1.1] }, "endTime": 1, "phase1": { "material": "air" }, "phase2": { "material": "water" },
    "initial": { "state": { "alpha1": 1, "u": 0, "v": 0, "p": 1e5, "rho1": 1.2 }, "shapes": [
      { "box": { "x": [0, 1.4], "y": [0, 0.6] }, "state": { "alpha1": 0, "u": 0, "v": 0, "p": 1e5, "rho2": 1000 } },
      { "box": { "x": [0.6, 0.9], "y": [0.2, 0.4] }, "state": { "alpha1": 1, "u": 0, "v": 0, "p": 5e8, "rho1": 900 } }] },
    "boundaries": { "bottom": "wall", "top": { "fixed": { "p": 1e5 } },
      "left": [{ "where": "y > 0.8", "fixed": { "alpha1": 0, "rho2": 1000, "u": "200 * y", "v": -30, "p": 1e5 } }, "wall"] },
    "sources": { "gravity": [0, -9.81] } })",
      R"({ "domain": { "x": [0, 0.14], "y": [0, 0.11] }, "endTime": 1, "phase1": { "material": "iapws-steam" }, "phase2": { "material": "iapws-water" },
    "initial": { "state": { "alpha1": 0.1, "u": 1, "v": 0, "p": 5e6, "T": "saturation" } },
    "boundaries": { "left": { "fixed": { "alpha1": 0, "massFlux": 3000, "T": 520 } }, "right": { "fixed": { "p": 4e6 } },
      "bottom": "wall", "top": { "reservoir": { "alpha1": 0.1, "p": 5.2e6, "T": "saturation" } } },
    "sources": { "velocity": "instant", "pressure": "instant", "temperature": "instant", "chemical": "instant", "heat": "1e10 * x * y" } })",
      R"({ "domain": { "x": [0, 0.14], "y": [0, 0.11] }, "endTime": 1, "phase1": { "material": "air" }, "phase2": { "material": "water" },
    "initial": { "state": { "alpha1": 0.99, "u1": "2000 * y", "v1": 50, "u2": 0, "v2": 0, "p": "1e5 + 1e7 * x * y", "rho1": 1.2, "rho2": 1000 } },
    "boundaries": { "bottom": "periodic", "top": "periodic" },
    "sources": { "velocity": { "diameter": 1e-5, "viscosity": 1.8e-5, "dispersed": 2 }, "gravity": [-1e4, 1e4] } })");
  const int order = GENERATE(1, 2);
  for (std::size_t n = 0; n < 3; ++n) {
    CAPTURE(file, order, n);
    const Json plane = overlaid(json(file), Json().set("numerics.order", order));
    CHECK(distance_from_plane(plane, orientations[n], std::array{"open", "periodic", "wall"}[n]) < 1e-9);
  }
}

}  // namespace bnlab::testing
