// The step on solids: its theorems on seeded meshes, and its results against the box's and against exact ones.
#include "meshes/solids.hpp"
#include "meshes/harsh_run.hpp"

#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>

#include "plane/harsh_planes.hpp"
#include "solver/diagnostics.hpp"
#include "study/exact.hpp"

namespace bnlab::testing {
namespace {

/// Half are mixed. The faces of all but tetrahedra are warped.
SolidLattice random_lattice(std::uint64_t seed, std::array<int, 3> cubes = {4, 3, 3}) {
  constexpr std::array kinds{Solids::mixed, Solids::tetrahedra, Solids::mixed, Solids::hexahedra};
  return {cubes, kinds[seed % 4], 0.15, seed};
}

/// Air and water at one pressure, with these fractions and this velocity.
Json still_box(const char* alpha, Vertex velocity, bool is_mixture) {
  Json file = json(R"({ "domain": { "x": [-0.5, 0.5], "y": [-0.5, 0.5], "z": [-0.5, 0.5] }, "endTime": 1,
    "phase1": { "eos": { "type": "ideal", "gamma": 1.4 } }, "numerics": { "order": 2 },
    "phase2": { "eos": { "type": "stiffened", "gamma": 4.4, "pInf": 6e8 } } })");
  if (is_mixture) file.set("sources", Json().set("velocity", "instant").set("pressure", "instant"));
  Json state = json(R"({ "rho1": 1.2, "rho2": 1000, "p": 1e5 })").set("alpha1", alpha);
  state.set("u", velocity[0]).set("v", velocity[1]).set("w", velocity[2]);
  return file.set("initial", Json().set("state", state));
}

/// From a velocity in m/s, and from 1 bar in the pressure that such a speed makes in water.
double departure_from(Vertex velocity, const Solver& solver) {
  return most_over(solver, [&](const Primitive& state, Point) {
    const auto of = [&](double alpha, Vertex own, double p) {
      return alpha < least_presence ? 0 : bnlab::distance(own, velocity) + abs(p - 1e5) / 1.6e6;
    };
    return larger(of(state.alpha1, {state.u1, state.v1, state.w1}, state.p1),
                  of(1 - state.alpha1, {state.u2, state.v2, state.w2}, state.p2));
  });
}

/// The `harsh_plane` between six walls, with a ball for its disc and a box of less than the whole depth.
Json harsh_space(std::uint64_t seed, int order) {
  Json file = overlaid(harsh_plane(seed, order),
                       json(R"({ "domain.z": [-0.5, 0.5], "initial.shapes[1].box.z": [-0.3, 0.1] })"));
  const Json& round = file["initial"]["shapes"].items()[0];
  const Json ball = Json().set("centre", Json(round["disc"]["centre"]).push(0.2)).set("radius", 0.35);
  const Json state = Json(round["state"]).set("w1", round["state"]["v1"]).set("w2", round["state"]["u2"]);
  file = overlaid(file, Json().set("initial.shapes[0]", Json().set("ball", ball).set("state", state)));
  return file.set("boundaries", six_sides("wall"));
}

constexpr std::string_view exploding_octant = R"({ "domain": { "x": [0, 1], "y": [0, 1], "z": [0, 1] }, "endTime": 0.25,
  "phase1": { "eos": { "type": "ideal", "gamma": 1.4 } }, "numerics": { "order": 2 },
  "initial": { "state": { "rho": 0.125, "u": 0, "p": 0.1 },
    "shapes": [{ "ball": { "centre": [0, 0, 0], "radius": 0.4 }, "state": { "rho": 1, "u": 0, "p": 1 } }] },
  "boundaries": { "left": "wall", "bottom": "wall", "back": "wall" } })";

/// The `plane_distance` of a result from that in a `box`, at its own centres.
double distance_from_box(const Solver& box, const Solver& solver) {
  const Problem& grid = box.problem();
  return plane_distance(grid.laws, solver.snapshot(), [&](std::size_t j) {
    Point centre = solver.problem().centre(j);
    std::size_t cell = 0;
    for (std::size_t a = 3; a-- > 0;) cell = cell * grid.mesh(a).cells + grid.mesh(a).containing(centre.along(a));
    return box.at(cell);
  });
}

}  // namespace

TEST_CASE("On random solids rest stays rest, across a jump of alpha too") {
  for (std::uint64_t seed = 0; seed < 16; ++seed) {
    const char* const alpha =
        seed / 4 % 2 == 0 ? "0.5 + 0.4 * sin(9 * x + 5 * y - 7 * z)" : "x + 2 * y - z > 0.1 ? 1 : 0";
    const Json file = still_box(alpha, {}, seed / 8 == 0).set("boundaries", six_sides(seed % 3 == 0 ? "open" : "wall"));
    Solver solver(on_solids(file, random_lattice(seed)));
    solver.step(40);
    CAPTURE(seed);
    CHECK(departure_from({}, solver) < 1e-8);
  }
}

TEST_CASE("A uniform flow along a slanted duct of solids stays so") {
  for (std::uint64_t seed = 0; seed < 16; ++seed) {
    Draw draw(seed);
    const auto drawn = [&] { return vector_of<3>([&](std::size_t) { return draw.between(-1, 1); }); };
    const Vertex along = drawn();
    const Vertex across = cross(along, drawn());
    const Vertex up = cross(along, across);
    const Vertex velocity = scaled_by(draw.decades(0, 3.5), along);
    Json file = still_box(seed % 5 == 0 ? "1" : "0.3", velocity, seed / 4 % 2 == 0);
    file.set("boundaries",
             six_sides("wall").set("right", "open").set("left", Json().set("fixed", file["initial"]["state"])));
    Solver solver(on_solids(file, random_lattice(seed), [&](Vertex at) {
      return moved(moved(scaled_by(at[0], along), at[1], across), at[2], up);
    }));
    solver.step(40);
    CAPTURE(seed);
    CHECK(departure_from(velocity, solver) < 1e-7);
  }
}

TEST_CASE("On random solids harsh data stay positive and keep their totals", "[slow]") {
  const int order = GENERATE(1, 2);
  int stopped = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    CAPTURE(order, seed);
    stopped += check_harsh_run(Solver(on_solids(harsh_space(seed, order), random_lattice(seed / 2))), order) ? 1 : 0;
  }
  CHECK(stopped <= 1);
}

TEST_CASE("On solids every kernel and any number of threads give the same bits", "[slow]") {
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    const Json surface = overlaid(still_box("x + 2 * y - z > 0.1 ? 1 : 0", {100, 30, -50}, true),
                                  json(R"({ "numerics.sharpen": true, "sources.gravity": [0, -10, 3] })"));
    const Json harsh = overlaid(harsh_space(seed, 2), json(R"({ "sources.velocity": 0, "sources.pressure": 0 })"));
    const Problem problem = on_solids(seed % 2 == 0 ? surface : harsh, random_lattice(seed, {60, 3, 3}));
    const Snapshot expected = after_steps(problem, 6, {"scalar"});
    for (const std::string_view kernel : kernel_names()) {
      CAPTURE(seed, kernel);
      CHECK(have_same_bits(after_steps(problem, 6, {std::string(kernel), 2 + static_cast<int>(seed % 2)}), expected));
    }
  }
}

TEST_CASE("Still water in solids stays still, and its walls bear its weight") {
  const Json file = json(R"json({ "domain": { "x": [0, 1], "y": [0, 2], "z": [0, 1] }, "endTime": 1,
    "phase1": { "eos": { "type": "stiffened", "gamma": 4.4, "pInf": 6e8 } }, "numerics": { "order": 2 },
    "initial": { "state": { "rho": 1000, "u": 0, "p": "1e5 + 1000 * (x - 2 * y - 9 * z)" } },
    "sources": { "gravity": [1, -2, -9] } })json")
                        .set("boundaries", six_sides("wall"));
  Solver solver(on_solids(file, random_lattice(0)));
  solver.step(200);
  CHECK(most_over(solver, [](const Primitive& state, Point) { return length_of({state.u1, state.v1, state.w1}); }) <
        1e-6);
  CHECK(bnlab::distance(solver.progress().rates.force, {2000, -4000, -18000}) < 1);
}

TEST_CASE("On cubes surfaces, gravity, heat, schemes and ends give the box's result to a tenth of its error",
          "[slow]") {
  const char* const changes = GENERATE(
      R"({ "endTime": 0.6 })", R"({ "numerics.order": 1, "numerics.scheme": "hllc" })",
      R"({ "sources": { "gravity": [1, 0.5, -2], "heat": "1 + z" } })",
      R"({ "boundaries.front": { "fixed": { "w": "-0.3 - y / 4", "u": 0.1 } }, "boundaries.top": { "fixed": { "p": 0.2 } } })",
      R"({ "boundaries.back": { "fixed": { "massFlux": 0.05 } }, "boundaries.top": { "reservoir": { "rho": 1, "p": 0.3 } } })",
      R"({ "phase1.eos": { "type": "jwl", "A": 0.1, "B": 0.01, "R1": 4, "R2": 1, "omega": 0.4, "rho0": 1.5 } })",
      R"({ "phase2": { "eos": { "type": "ideal", "gamma": 1.67 } }, "sources": { "velocity": 5, "pressure": 5 },
         "initial.state": { "alpha1": 0.3, "rho1": 0.125, "rho2": 0.5, "u": 0, "p": 0.1 },
         "initial.shapes[0].state": { "alpha1": 0.8, "rho1": 1, "rho2": 1, "u": 0, "p": 1 } })",
      R"({ "phase2": { "eos": { "type": "stiffened", "gamma": 3, "pInf": 1 } }, "numerics.sharpen": true,
         "sources": { "velocity": "instant", "pressure": "instant" },
         "initial.state": { "alpha1": 0, "rho2": 3, "u": 0, "p": 0.1 },
         "initial.shapes[0].state": { "alpha1": 1, "rho1": 1, "u": 0, "p": 1 } })");
  const Json file = overlaid(json(exploding_octant), json(changes));
  const Solver coarse = finished(changed(file.dump(), R"({ "numerics.cells": 8 })"));
  const Solver fine = finished(changed(file.dump(), R"({ "numerics.cells": 24 })"));
  CAPTURE(changes);
  CHECK(distance_from_box(coarse, finished(on_solids(file, {{8, 8, 8}}))) < 0.1 * distance_from_box(fine, coarse));
}

TEST_CASE("A standing wave of sound on irregular solids keeps its shape for four periods", "[slow]") {
  const std::string wave = " + 1e-4 * cos(pi * x) * cos(pi * y) * cos(pi * z)";
  const Json state = Json().set("rho", "1.4" + wave).set("u", 0).set("p", "1" + wave);
  Json file = json(exploding_octant).set("initial", Json().set("state", state)).set("boundaries", six_sides("wall"));
  const Solids solids = GENERATE(Solids::tetrahedra, Solids::mixed);
  const Solver solver = finished(on_solids(file.set("endTime", 8 / sqrt(3.0)), {{8, 8, 8}, solids, 0.2}));
  const Problem& problem = solver.problem();
  const double error = most_over(solver, [&](const Primitive& now, Point at) {
    return abs(now.p1 - problem.layers[0].state.at(at, problem.laws).p1) + 1.4 * length_of({now.u1, now.v1, now.w1});
  });
  CHECK(error < 0.5e-4);
}

TEST_CASE("A Riemann problem across tetrahedra converges to its exact solution", "[slow]") {
  const char* const name = GENERATE("chs-1", "sod");
  Problem tube = preset(name);
  tube.numerics = {.scheme = Scheme::sided, .order = 2};
  const ExactSolution exact = solve_exact(tube);
  const auto [x0, left, right] = std::get<RiemannData>(tube.initial);
  const Axis& axis = tube.axes[0];
  std::array<std::array<double, 3>, 2> errors{};
  for (std::size_t level = 0; const int cubes : {25, 100}) {
    const Json width = pair(0, 2 * (axis.high - axis.low) / cubes);
    Json file = plane_like(tube, pair(axis.low, axis.high), width, cubes,
                           painted(right, "box", Json().set("x", pair(axis.low, x0)), left));
    file.set("boundaries", six_sides("wall").set("left", "open").set("right", "open"));
    const Solver solver =
        finished(on_solids(overlaid(file, Json().set("domain.z", width)), {{cubes, 2, 2}, Solids::tetrahedra, 0.15}));
    for (std::size_t n = 0; const std::size_t k : {1U, 2U, 6U}) {
      errors[level][n++] = mean_error(
          solver, [&](const Primitive& state, Point at) { return state[k] - exact.at(at.x, tube.end_time)[k]; });
    }
    ++level;
  }
  for (std::size_t n = 0; n < 3; ++n) {
    CAPTURE(name, n);
    CHECK(std::log2(errors[0][n] / errors[1][n]) / 2 > 0.55);  // A contact allows 2/3.
  }
}

TEST_CASE("An explosion on tetrahedra stays round to a cell, and converges to the radial run", "[slow]") {
  const Solver radial = finished(changed(R"({ "domain": [0, 1.8], "geometry": "spherical", "endTime": 0.25,
    "phase1": { "eos": { "type": "ideal", "gamma": 1.4 } }, "numerics": { "cells": 1800 },
    "initial": { "x0": 0.4, "left": { "rho": 1, "u": 0, "p": 1 }, "right": { "rho": 0.125, "u": 0, "p": 0.1 } } })"));
  const auto radius = [](Point at) { return length_of({at.x, at.y, at.z}); };
  std::vector<double> errors;
  for (const int cubes : {10, 20}) {
    const Solver solver =
        finished(on_solids(json(exploding_octant), {{cubes, cubes, cubes}, Solids::tetrahedra, 0.15}));
    errors.push_back(mean_error(solver, [&](const Primitive& state, Point at) {
      return state.rho1 - radial.at(radial.problem().mesh().containing(radius(at))).rho1;
    }));
    // The shock is where the pressure is half way up from 0.1 to 0.204. No cell is on the wrong side by half a cube's
    // width.
    const auto is_shocked = [](const Primitive& state) { return state.p1 > 0.152; };
    const auto reach = [&](const Solver& run) {
      return most_over(run, [&](const Primitive& state, Point at) { return is_shocked(state) ? radius(at) : 0; });
    };
    const double shock = reach(radial);
    const double lag = most_over(solver, [&](const Primitive& state, Point at) {
      return !is_shocked(state) && radius(at) > 0.68 ? shock - radius(at) : 0;
    });
    CAPTURE(cubes, shock);
    CHECK(max(lag, abs(reach(solver) - shock)) < 0.5 / cubes);
  }
  CHECK(std::log2(errors[0] / errors[1]) > 0.6);
}

}  // namespace bnlab::testing
