// The step on polygons against exact solutions.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#include <map>

#include "meshes/meshes.hpp"
#include "study/errors.hpp"
#include "study/exact.hpp"

namespace bnlab::testing {
namespace {

/// Between two quarter circles, with the speed 2.25 / r. It enters at the bottom, and leaves on the left.
Json supersonic_vortex() {
  const std::string rho = "(1 + 0.2 * 2.25^2 * (1 - 1 / max(x^2 + y^2, 0.8)))^2.5";
  const Json state = Json()
                         .set("rho", rho)
                         .set("u", "-2.25 * y / max(x^2 + y^2, 0.8)")
                         .set("v", "2.25 * x / max(x^2 + y^2, 0.8)")
                         .set("p", "(" + rho + ")^1.4 / 1.4");
  return json(R"({ "domain": { "x": [0, 1.43], "y": [0, 1.43] }, "endTime": 2.5, "numerics": {},
    "phase1": { "eos": { "type": "ideal", "gamma": 1.4 } } })")
      .set("initial", Json().set("state", state))
      .set("boundaries", Json().set("bottom", Json().set("fixed", state)).set("left", "transmissive"));
}

Problem vortex_between_bodies(int across) {
  return read_problem(supersonic_vortex().dump(), json(R"({ "bodies": [{ "disc": { "centre": [0, 0], "radius": 1 } },
    { "where": "x^2 + y^2 > 1.384^2" }] })")
                                                      .set("numerics.cells", 4 * across));
}

Problem vortex_on_ring(int across, double triangles) {
  Json file = supersonic_vortex();
  const Json inflow = file["boundaries"]["bottom"];
  file.set("boundaries", all_sides("wall").set("bottom", inflow).set("top", "transmissive"));
  return on_mesh(file, {across, 5 * across, triangles, 0.15 * triangles}, [](double out, double round) {
    const double angle = std::numbers::pi / 2 * round;
    return Vertex{(1 + 0.384 * out) * std::cos(angle), (1 + 0.384 * out) * std::sin(angle)};
  });
}

/// The mean errors of the density over the area, and along the walls.
std::array<double, 2> vortex_errors(const Problem& problem) {
  const Solver solver = finished(problem);
  const auto error = [](const Primitive& state, Point at) {
    return abs(state.rho1 - std::pow(1 + 0.2 * square(2.25) * (1 - 1 / (square(at.x) + square(at.y))), 2.5));
  };
  const PolygonMesh& mesh = *problem.polygons;
  double sum = 0;
  double length = 0;
  for (const auto& [from, to, owner, neighbour, more] : mesh.faces) {
    if (neighbour >= 0 || item(problem.conditions, -1 - neighbour).back().kind != Boundary::Kind::wall) continue;
    const double own = bnlab::distance(item(mesh.nodes, from), item(mesh.nodes, to));
    sum += own * error(solver.at(static_cast<std::size_t>(owner)), problem.centre(static_cast<std::size_t>(owner)));
    length += own;
  }
  return {mean_error(solver, error), sum / length};
}

double rate_of(const std::vector<double>& errors) {
  return std::log2(errors.front() / errors.back()) / static_cast<double>(errors.size() - 1);
}

}  // namespace

TEST_CASE("The supersonic vortex converges at second order, and on its curved walls too", "[slow]") {
  const std::string_view cells = GENERATE("cut", "quadrangles", "triangles");
  std::vector<double> inside;
  std::vector<double> on_walls;
  for (const int across : {8, 16, 32}) {
    const auto [all, wall] = vortex_errors(cells == "cut" ? vortex_between_bodies(across)
                                                          : vortex_on_ring(across, cells == "triangles" ? 1 : 0));
    inside.push_back(all);
    on_walls.push_back(wall);
  }
  CAPTURE(cells, inside, on_walls);
  CHECK(rate_of(inside) > 1.8);
  CHECK(rate_of(on_walls) > 1.3);
}

TEST_CASE("The vortex of two phases converges at second order on triangles", "[slow]") {
  const Json file = file_of("vortex", R"({ "domain": { "x": [-6, 7], "y": [-6, 7] }, "endTime": 0.5,
    "boundaries": { "left": "open", "right": "open", "bottom": "open", "top": "open" } })");
  std::array<std::vector<double>, slots_for(2)> errors;
  for (const int cells : {48, 96}) {
    const Solver solver = finished(on_mesh(file, {cells, cells, 1, 0.1, 1, 0}));
    const Problem& problem = solver.problem();
    for (const std::size_t k : {0U, 2U, 3U, 5U, 6U, 7U, 8U}) {  // The densities are uniform.
      errors[k].push_back(mean_error(solver, [&](const Primitive& state, Point at) {
        return state[k] - problem.layers[0].state.at({.x = at.x, .t = problem.end_time, .y = at.y}, problem.laws)[k];
      }));
    }
  }
  for (const std::vector<double>& field : errors) {
    CAPTURE(field);
    if (!field.empty()) CHECK(rate_of(field) > 1.8);
  }
}

TEST_CASE("A Riemann problem across triangles converges to its exact solution", "[slow]") {
  const char* const name = GENERATE("chs-1", "sod");
  const int order = GENERATE(1, 2);
  Problem tube = preset(name);
  tube.numerics = {.scheme = Scheme::sided, .order = order};
  const ExactSolution exact = solve_exact(tube);
  const auto [x0, left, right] = std::get<RiemannData>(tube.initial);
  const Axis& axis = tube.axes[0];
  std::array<std::vector<double>, 3> errors;
  for (const int cells : {50, 200}) {
    Json file = plane_like(tube, pair(axis.low, axis.high), pair(0, 4 * (axis.high - axis.low) / cells), cells,
                           painted(right, "box", Json().set("x", pair(axis.low, x0)), left));
    const Solver solver = finished(on_mesh(
        file.set("boundaries", all_sides("wall").set("left", "open").set("right", "open")), {cells, 4, 1, 0.2}));
    for (std::size_t n = 0; const std::size_t k : {1U, 2U, 6U}) {
      errors[n++].push_back(mean_error(
          solver, [&](const Primitive& state, Point at) { return state[k] - exact.at(at.x, tube.end_time)[k]; }));
    }
  }
  for (const std::vector<double>& field : errors) {
    CAPTURE(name, order, field);
    CHECK(rate_of(field) / 2 > (order == 1 ? 0.45 : 0.55));  // A contact allows 1/2 and 2/3.
  }
}

TEST_CASE("At Mach 20 a bow shock is smooth and symmetric, and gives the nose its pressure", "[slow]") {
  const Solver solver =
      finished(changed("cylinder", R"({ "parameters.mach": 20, "domain": { "x": [-1.6, 0], "y": [-2, 2] },
    "numerics.cells": 64 })"));
  constexpr double width = 0.025;
  const auto state_at = [&](double x, double y) {
    return solver.at(cells_at(*solver.problem().polygons, {x, y}).at(0));
  };
  CHECK(is_near(solver.history().back().state.p1, 515.484, 0.01));  // Rayleigh's pitot formula
  double lopsided = 0;
  double last = -infinity;
  for (int row = 0; row < 40; ++row) {
    const double y = width * (row + 0.5);
    double shock = -1.6;  // where a sharp one would stand
    for (int column = 0; column < 64; ++column) {
      const double x = -1.6 + width * (column + 0.5);
      if (std::hypot(x, y) < 1.1) break;
      lopsided = larger(lopsided, abs(state_at(x, y).rho1 / state_at(x, -y).rho1 - 1));
      shock += width * std::clamp((7.5 - state_at(x, y).rho1) / (7.5 - 1.4), 0.0, 1.0);
    }
    CAPTURE(y, shock, last);
    if (row == 0) CHECK(is_near(-1 - shock, 0.3905, 0.1));  // Billig's fit
    CHECK(shock > last - 0.1 * width);                      // It bends back all the way, with no bump or dent.
    last = shock;
  }
  CHECK(lopsided < 1e-6);
}

TEST_CASE("At Mach 20 on triangles a bow shock grows no bump", "[slow]") {
  const Json file = without(file_of("cylinder", R"({ "parameters.mach": 20, "boundaries.right": "wall" })"), "bodies");
  const Solver solver = finished(on_mesh(file, {24, 100, 1, 0.15}, [](double in, double round) {
    const double angle = 2.4 * (round - 0.5);
    const double radius = std::lerp(1.55 + 0.6 * square(angle), 1, in);
    return Vertex{-radius * std::cos(angle), radius * std::sin(angle)};
  }));
  CHECK(is_near(solver.history().back().state.p1, 515.484, 0.03));  // Streaks from the shock cost it a few per cent.
  const auto stand_off = [](const Primitive& state, Point at) { return state.p1 > 200 ? -1 - at.x : 0; };
  CHECK(is_near(most_over(solver, stand_off), 0.3905, 0.07));
}

TEST_CASE("A hypersonic stream leaves an open side without cutting the step") {
  const auto steps_with = [](const char* side) {
    const Json changes = json(R"({ "parameters.mach": 20, "endTime": 0.4, "numerics.cells": 20 })");
    return static_cast<double>(
        finished(resolve_problem("cylinder", Json(changes).set("boundaries.right", side))).steps());
  };
  CHECK(steps_with("open") < 1.1 * steps_with("transmissive"));
}

TEST_CASE("The totals give the flow through each boundary of a mesh by its name") {
  Solver solver(on_mesh(json(R"({ "domain": { "x": [0, 2], "y": [0, 1] }, "endTime": 0.1, "numerics": {},
    "phase1": { "eos": { "type": "ideal", "gamma": 1.4 } }, "initial": { "state": { "rho": 2, "u": 0.3, "p": 1 } },
    "boundaries": { "bottom": "wall", "top": "wall" } })"),
                        {6, 4, 1, 0.2}));
  solver.keep_totals();
  solver.step();
  std::map<std::string, double> last;
  for (const auto& [name, of] : inventory_columns(solver.problem())) last[name] = of(solver.totals().back());
  CHECK(is_near(last["flow:left"], -0.6, 1e-12));
  CHECK(is_near(last["flow:right"], 0.6, 1e-12));
  CHECK(!last.contains("flow:top"));
}

TEST_CASE("The force on a body is a wedge's drag and lift, and under water Archimedes'") {
  const auto force_in = [](const Problem& problem) {
    const FullVector force = finished(problem).progress().rates.force;
    return std::pair(force[0], force[1]);
  };
  const auto [drag, lift] = force_in(changed("wedge", R"({ "numerics.cells": 48, "endTime": 1.5 })"));
  CHECK(is_near(drag, 1.70658 * std::tan(std::numbers::pi / 18), 0.01));
  CHECK(is_near(lift, -1.70658, 0.01));

  constexpr std::string_view pool = R"({ "domain": { "x": [0, 1], "y": [0, 1] }, "endTime": 1e-3,
    "phase1": { "eos": { "type": "stiffened", "gamma": 4.4, "pInf": 6e8 } }, "numerics": { "cells": 20 },
    "boundaries": { "left": "wall", "right": "wall", "bottom": "wall", "top": "wall" },
    "initial": { "state": { "rho": 1000, "u": 0, "p": "1e5 - 9810 * x" } }, "sources": { "gravity": [-9.81, 0] },
    "bodies": [{ "disc": { "centre": [0.5, 0.43], "radius": 0.3 } }] })";
  const auto [up, sideways] = force_in(changed(pool));
  CHECK(is_near(up, 9810 * std::numbers::pi * 0.09, 1e-4));
  CHECK(abs(sideways) < 1e-4 * up);
  const auto [on_ring, outward] = force_in(changed(pool, R"({ "geometry": "axisymmetric" })"));
  CHECK(is_near(on_ring, 2 * std::numbers::pi * 0.43 * up, 1e-3));
  CHECK(outward == 0);
}

}  // namespace bnlab::testing
