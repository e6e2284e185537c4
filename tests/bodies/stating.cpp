// The keys `bodies`, `mesh` and `polygon`, and the first state of the cells.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#include <catch2/matchers/catch_matchers_string.hpp>
#include <numbers>

#include "bodies/bodies.hpp"
#include "problem/painting.hpp"

namespace bnlab::testing {
namespace {

using Catch::Matchers::ContainsSubstring;

constexpr std::string_view walled_wedge = R"({ "floor": "wall", "far": "open" })";
PolygonMesh coarse_wedge() { return read_gmsh(mesh_bytes("wedge.msh"), 1000); }

}  // namespace

TEST_CASE("Faulty bodies are refused") {
  const auto [changes, message] = GENERATE(table<const char*, const char*>({
      {R"({ "bodies": [{}] })", "bodies[0]: takes one of"},
      {R"({ "bodies": [{ "box": {}, "state": {} }] })", "bodies[0].state"},
      {R"({ "bodies": [{ "box": {} }] })", "bodies: leave no room for fluid"},
      {R"({ "bodies": [{ "polygon": [[0, 0], [1, 1]] }] })", "bodies[0].polygon"},
      {R"({ "bodies": [{ "polygon": [[0, 0], [1, 1], [1, 0], [0, 2]] }] })", "edges from corners 0 and 2"},
      {R"({ "bodies": [{ "polygon": [[0, 0], [1, 1], [0.5, 0.5]] }] })", "has no area"},
      {R"({ "bodies": [{ "polygon": [[0, 0], [1, 1], [1e300, 0]] }] })", "cells away"},
      {R"({ "bodies": [{ "where": "x > 0.5" }], "domain.": [0, 1] })", "bodies: need a plane"},
      {R"({ "bodies": [{ "where": "x > 0.5" }], "boundaries": { "top": "periodic" } })", "boundaries.top: cannot be"},
      {R"({ "bodies": [{ "where": "x > 0.5" }], "probes": [{ "x": 0.6, "y": 0 }] })", "probes[0]: there is no fluid"},
      {R"({ "mesh": { "file": "a.msh" } })", R"(domain: cannot go with a "mesh")"},
      {R"({ "mesh": { "file": "a.msh" }, "domain.": null })", R"(mesh.file: the contents of "a.msh" were not given)"},
  }));
  CHECK_THAT(refusal_of([&] { changed(gas_in_a_square, changes); }), ContainsSubstring(message));
}

TEST_CASE("A body that covers nothing gets a notice") {
  CHECK(notices(among(R"([{ "where": "x > 0.5" }, { "where": "x > 2" }])")).at(0).path == "bodies[1]");
}

TEST_CASE("Formulas need to hold only where there is fluid") {
  CHECK_NOTHROW(
      changed(gas_in_a_square, R"json({ "bodies": [{ "box": { "y": [0, 0.5] } }], "initial.state.rho": "y - 0.5",
    "boundaries": { "left": { "fixed": { "p": "sqrt(y - 0.5)" } } } })json"));
}

TEST_CASE("Each boundary of a mesh needs a condition, and a problem reads back with its mesh") {
  const PolygonMesh mesh = coarse_wedge();
  const auto refusal = [&](std::string_view sides) {
    return refusal_of([&] { on_polygons(gas_in_a_square, mesh, sides); });
  };
  CHECK_THAT(refusal(R"({ "floor": "wall" })"), ContainsSubstring("boundaries.far: is missing"));
  CHECK_THAT(refusal(R"({ "flor": "wall", "far": "open" })"), ContainsSubstring(R"(did you mean "floor")"));
  const Problem problem = on_polygons(gas_in_a_square, mesh, walled_wedge);
  CHECK(to_json(revised(problem, {})).dump() == to_json(problem).dump());
  CHECK(revised(problem, {}).polygons == problem.polygons);
  CHECK_THAT(refusal_of([&] { revised(problem, json(R"({ "numerics.cells": 9 })")); }),
             ContainsSubstring("its own cells"));
}

TEST_CASE("A shape has its mass on a grid, among bodies and on triangles") {
  const auto [outline, area] = GENERATE(table<std::string, double>({
      {R"("disc": { "centre": [0.43, 0.61], "radius": 0.2 })", 0.04 * std::numbers::pi},
      {R"("disc": { "centre": [0.43, 0.61], "radius": 0.002 })", 4e-6 * std::numbers::pi},
      {R"("box": { "x": [0.13, 0.61], "y": [0.41, 0.77] })", 0.48 * 0.36},
      {R"("polygon": [[0.1, 0.4], [0.9, 0.4], [0.5, 0.6], [0.1, 0.9]])", 0.18},
  }));
  CAPTURE(outline);
  Json changes = json(R"({ "initial.shapes": [{ "state": { "rho": 2, "u": 0, "p": 1 }, )" + outline + "}] }");
  const Problem grid = read_problem(gas_in_a_square, changes);
  double on_grid = 0;
  paint_cells(grid, grid.laws,
              [&](std::size_t, std::size_t, const FullCell& cell) { on_grid += (cell[0].mass - 1) / 256; });
  CHECK(is_near(on_grid, area, 3e-3));
  const Problem triangles = on_polygons(gas_in_a_square, coarse_wedge(), walled_wedge, changes);
  const Problem cut = read_problem(gas_in_a_square, changes.set("bodies", json(R"([{ "where": "y < 0.3 * x" }])")));
  for (const Problem& problem : {triangles, cut}) {
    double mass = 0;
    for (std::size_t k = 0; const FullCell& cell : paint_polygons(problem, problem.laws))
      mass += (cell[0].mass - 1) * problem.polygons->cells[k++].area;
    CHECK(is_near(mass, area, 3e-3));
  }
}

TEST_CASE("The cells that no body cuts start as they would without it") {
  Json changes = json(R"({ "boundaries.bottom": "wall", "initial.shapes": [{ "shock": { "x": 0.2, "mach": 2 } },
    { "box": { "x": [0.41, 0.9], "y": [0, 0.27] }, "state": { "rho": 3, "u": 0, "p": 1 } },
    { "disc": { "centre": [0.5, 0.5], "radius": 0.2 }, "state": { "rho": 2, "u": 0, "p": 1 } }] })");
  const Snapshot grid = Solver(read_problem(gas_in_a_square, changes)).snapshot();
  const Problem problem =
      read_problem(gas_in_a_square, changes.set("bodies", json(R"([{ "where": "y > 1.4 - 0.7 * x" }])")));
  const Solver solver(problem);
  for (std::size_t k = 0; k < problem.cell_count(); ++k) {
    const std::int32_t place = problem.polygons->cells[k].grid_cell;
    if (place >= 0) CHECK(is_near(solver.at(k).rho1, grid.at(static_cast<std::size_t>(place)).rho1, 1e-13));
  }
}

TEST_CASE("A shape that is smaller than the cells around it gets a notice") {
  const auto count = [](const char* radius) {
    const std::string disc = R"({ "disc": { "centre": [0.5, 0.6], "radius": )" + std::string(radius) + "}, ";
    const Json changes = json(R"({ "initial.shapes": [)" + disc + R"("state": { "rho": 2, "u": 0, "p": 1 } }] })");
    return std::ranges::count(notices(on_polygons(gas_in_a_square, coarse_wedge(), walled_wedge, changes)),
                              "unresolved", &Issue::code);
  };
  CHECK(count("0.02") == 1);
  CHECK(count("0.2") == 0);
}

TEST_CASE("The gradient of a linear field is exact in every cell") {
  const Problem problem = among(R"([{ "disc": { "centre": [0.4, 0.55], "radius": 0.23 } }])");
  std::vector<double> values;
  for (const auto& cell : problem.polygons->cells) values.push_back(2 * cell.centroid[0] - 3 * cell.centroid[1]);
  CHECK(std::ranges::all_of(gradients(*problem.polygons, values),
                            [](Vertex slope) { return distance(slope, {2, -3}) < 1e-11; }));
}

}  // namespace bnlab::testing
