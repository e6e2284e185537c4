// A tube's problem, laid in a plane along x, along y or along the diagonal.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>

#include "plane/planes.hpp"
#include "study/exact.hpp"
#include "support/real_fluids.hpp"

namespace bnlab::testing {
namespace {

enum class Along : unsigned char { x, y };

/// An end of a tube as the bottom or the top of a plane: each u becomes a v.
Json upright(const Json& end) {
  if (!end.is_object()) return end;
  const auto& [kind, state] = end.members().front();
  Json turned = Json::Object{};
  for (const auto& [key, value] : state.members()) turned.set(key[0] == 'u' ? "v" + key.substr(1) : key, value);
  return Json().set(kind, turned);
}

/// Three lines side by side, on a ring so wide that they do not shorten the step. All slides across them at `drift`.
Problem laid_along(Along axis, const Problem& tube, double drift = 0) {
  auto [x0, left, right] = std::get<RiemannData>(tube.initial);
  left.v1 = left.v2 = right.v1 = right.v2 = drift;
  const Json length = pair(tube.axes[0].low, tube.axes[0].high);
  const Json width = pair(0, 10 * (tube.axes[0].high - tube.axes[0].low));
  const Json beyond = pair(x0, tube.axes[0].high + 1);
  const auto cells = static_cast<double>(tube.numerics.cells);
  const Json ends = to_json(tube)["boundaries"];
  const double gravity = tube.axes[0].gravity;
  Json sides = all_sides("periodic");
  Json file;
  if (axis == Along::x) {
    file = plane_like(tube, length, width, pair(cells, 3), painted(left, "box", Json().set("x", beyond), right));
    sides.set("left", ends["left"]).set("right", ends["right"]);
  } else {
    file = plane_like(tube, width, length, pair(3, cells),
                      painted(rotated(left, 0, 1), "box", Json().set("y", beyond), rotated(right, 0, 1)));
    sides.set("bottom", upright(ends["left"])).set("top", upright(ends["right"]));
  }
  const Json pull = axis == Along::x ? pair(gravity, 0) : pair(0, gravity);
  return read_problem(file.set("boundaries", sides).dump(), Json().set("sources.gravity", pull));
}

double next_time(Solver& solver) {
  const Checkpoint before = solver.checkpoint();
  solver.step();
  const double time = solver.time();
  solver.restore(before);
  return time;
}

/// Takes both through the same 20 steps, each half as long as either would choose.
double distance_from_tube(Along axis, const Problem& given, double drift = 0) {
  const Problem problem = revised(given, json(R"({ "format": 2, "numerics.cells": 24 })"));
  Solver tube(problem);
  Solver plane(laid_along(axis, problem, drift));
  while (tube.steps() < 20 && !tube.done()) {
    const double time = std::midpoint(tube.time(), min(next_time(tube), next_time(plane)));
    if (time > 0.99 * problem.end_time) break;
    tube.advance_to(time);
    plane.advance_to(time);
  }
  REQUIRE(plane.steps() == tube.steps());
  return plane_distance(problem.laws, plane.snapshot(), [&](std::size_t j) {
    Primitive state = tube.at(axis == Along::x ? j % 24 : j / 3);
    state.v1 = state.v2 = drift;
    return axis == Along::x ? state : rotated(state, 0, 1);
  });
}

/// The distance from the exact solution, along the line through the middle of the jump.
double error_along(const std::string& direction, const Problem& given, std::size_t cells) {
  Problem tube = revised(given, Json().set("format", 2).set("numerics", json(R"({ "scheme": "sided", "order": 2 })")));
  tube.numerics.cells = cells;
  const ExactSolution exact = solve_exact(tube);
  if (direction != "diagonal") {
    const bool is_x = direction == "x";
    const Snapshot result = result_of(laid_along(is_x ? Along::x : Along::y, tube));
    return plane_distance(tube.laws, result, [&](std::size_t j) {
      return is_x ? exact.at(result.x[j % cells], result.time) : rotated(exact.at(result.y[j / 3], result.time), 0, 1);
    });
  }
  const auto [x0, left, right] = std::get<RiemannData>(tube.initial);
  const double cos = sqrt(0.5);
  const Json side = pair(-0.5, 0.5);
  const Json initial = painted(rotated(left, cos, cos), "where", "x + y > 0", rotated(right, cos, cos));
  const Snapshot result = result_of(read_problem(plane_like(tube, side, side, cells, initial).dump()));
  Snapshot cut;
  for (std::size_t k = 0; k < result.slots(); ++k) {
    for (std::size_t i = 0; i < cells; ++i) cut.slot(k).push_back(result.slot(k)[i * (cells + 1)]);
  }
  return plane_distance(
      tube.laws, cut, [&](std::size_t i) { return rotated(exact.at(x0 + result.x[i] / cos, result.time), cos, cos); });
}

}  // namespace

TEST_CASE("Along either axis a plane gives the tube's numbers, with every scheme, order, limiter and sharpening") {
  const Along axis = GENERATE(Along::x, Along::y);
  for (int variant = 0; variant < 20; ++variant) {
    Problem problem = preset("chs-1");
    problem.numerics = {.scheme = static_cast<Scheme>(variant % 5),
                        .order = 1 + variant / 5 % 2,
                        .limiter = static_cast<Limiter>(variant % 3),
                        .sharpen = variant >= 10};
    CAPTURE(axis, variant);
    CHECK(distance_from_tube(axis, problem) < 1e-12);
    CHECK(distance_from_tube(axis, problem, 0.7) < 1e-12);
  }
}

TEST_CASE("Along either axis a plane gives the tube's numbers, with every law and kind of drag") {
  const Along axis = GENERATE(Along::x, Along::y);
  const int order = GENERATE(1, 2);
  for (const char* name : {"chs-2", "chss-1", "jwl-shyue", "tabulated", "water-air-nasg", "dodecane", "epoxy-spinel"}) {
    const Problem problem = revised(preset(name), Json().set("numerics.order", order));
    CAPTURE(axis, order, name);
    CHECK(distance_from_tube(axis, problem) < 1e-9);
  }
  const Problem spheres = changed("rp-1", R"({ "boundaries": { "left": "open", "right": { "reservoir":
    { "alpha1": 0.5, "rho1": 2, "p1": 3, "rho2": 3, "p2": 3 } } }, "sources": { "pressure": { "time": 0.01 },
    "velocity": { "diameter": 0.1, "viscosity": 0.01, "dispersed": 2 } } })");
  CHECK(distance_from_tube(axis, revised(spheres, Json().set("numerics.order", order))) < 1e-12);
}

TEST_CASE("Along either axis a plane gives the tube's numbers for real fluids, their exchanges and their ends",
          "[slow]") {
  const Along axis = GENERATE(Along::x, Along::y);
  for (std::uint64_t seed = 0; seed < 35; ++seed) {
    const Problem problem = real_fluid_problem(seed, 24);
    CAPTURE(axis, seed, problem.title);
    CHECK(distance_from_tube(axis, problem) < 1e-4);  // mass transfer amplifies the rounding of a trace
  }
}

TEST_CASE("A Riemann problem along x, along y or along the diagonal converges to its exact solution", "[slow]") {
  const std::string direction = GENERATE("x", "y", "diagonal");
  const char* name = GENERATE("chs-1", "rp-2");
  const double coarse = error_along(direction, preset(name), 40);
  const double fine = error_along(direction, preset(name), 160);
  CAPTURE(direction, name, coarse, fine);
  CHECK(std::log(coarse / fine) / std::log(4) > 0.45);  // a contact's rate is 1/2, and tends to 2/3 at second order
  CHECK(fine < 0.015);
}

TEST_CASE("Drag closes an oblique slip along its own line, and heats by the kinetic energy that is lost") {
  const Problem problem = changed(R"({ "format": 2, "domain": { "x": [0, 1], "y": [0, 1] }, "endTime": 0.5,
    "phase1": { "eos": { "type": "ideal", "gamma": 1.4 } }, "phase2": { "eos": { "type": "ideal", "gamma": 1.4 } },
    "initial": { "state": { "alpha1": 0.5, "rho1": 2, "u1": 4, "v1": -3, "rho2": 6, "u2": 0, "v2": 1, "p": 1 } },
    "sources": { "velocity": 1.5 }, "numerics": { "cells": 2 } })");
  // The masses are 1 and 3, so the slip (4, -4) decays at the rate 1.5 (1/1 + 1/3) about the mean velocity (1, 0).
  const double left = std::exp(-1);
  const Primitive end = result_of(problem).at(0);
  CHECK(abs(end.u1 - (1 + 3 * left)) < 1e-12);
  CHECK(abs(end.v1 + 3 * left) < 1e-12);
  CHECK(abs(end.u2 - (1 - left)) < 1e-12);
  CHECK(abs(end.v2 - left) < 1e-12);
  CHECK(abs(0.5 * (end.p1 + end.p2 - 2) / 0.4 - 12 * (1 - square(left))) < 1e-12);
}

}  // namespace bnlab::testing
