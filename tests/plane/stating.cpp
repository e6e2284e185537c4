// What a plane's problem file says, the faults that it may have, and what a run says of its warnings.
#include <bnlab/bnlab.hpp>
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#include <catch2/matchers/catch_matchers_string.hpp>

#include "plane/faults.hpp"
#include "plane/planes.hpp"
#include "problem/columns.hpp"

namespace bnlab::testing {
namespace {

using Catch::Matchers::ContainsSubstring;

constexpr std::string_view gas = R"({
  "format": 2, "domain": { "x": [0, 2], "y": [0, 1] }, "endTime": 0.1,
  "phase1": { "eos": { "type": "ideal", "gamma": 1.4 } },
  "initial": { "state": { "rho": 1, "u": 0, "p": 1 },
    "shapes": [{ "disc": { "centre": [1, 0.5], "radius": 0.3 }, "state": { "rho": 2, "u": 0, "p": 1 } }] },
  "numerics": { "cells": 40 }
})";

void expect_fault(std::string_view changes, const char* path, const char* code, const char* words) {
  CAPTURE(changes);
  CHECK(expect_first_fault(gas, changes, path, code, words) == 1);
}

}  // namespace

TEST_CASE("A plane's faults are named with their place and cause") {
  expect_fault(R"({ "domain.y": [1, 1] })", "domain.y[1]", "out-of-range", "greater than 1");
  expect_fault(R"({ "domain.y": null })", "domain.y", "missing", "the bottom and the top");
  expect_fault(R"({ "domain.y": [-1, 1], "geometry": "axisymmetric" })", "domain.y[0]", "out-of-range", "radius");
  expect_fault(R"({ "geometry": "spherical" })", "geometry", "unknown-name", "axisymmetric");
  expect_fault(R"({ "geometry": "axisymmetric", "boundaries.bottom": "open" })", "boundaries.bottom", "conflict",
               "r = 0");
  expect_fault(R"({ "boundaries.bottom": "periodic" })", "boundaries.top", "conflict", "periodic");
  expect_fault(R"({ "boundaries.top": { "reservoir": { "rho": 1, "p": 1, "u": 1 } } })", "boundaries.top.reservoir.u",
               "conflict", "at rest");
  expect_fault(R"({ "boundaries.top": { "fixed": { "rho": "1.5 - x" } } })", "boundaries.top.fixed.rho", "out-of-range",
               "x = 1.5");
  expect_fault(R"({ "numerics.cells": [4, 0] })", "numerics.cells[1]", "out-of-range", "from 1 to 16384");
  expect_fault(R"({ "numerics.cells": "4x" })", "numerics.cells", "wrong-type", "256x128");
  expect_fault(R"({ "numerics.cells": [5000, 5000] })", "numerics.cells", "too-large", "20000000 in all");
  expect_fault(R"({ "sources.gravity": -9.81 })", "sources.gravity", "wrong-type", "along x and along y");
  expect_fault(R"({ "sources.friction": { "factor": 0.02, "diameter": 1 } })", "sources.friction", "conflict", "plane");
  expect_fault(R"({ "probes": [{ "x": 1 }] })", "probes[0].y", "missing", "from 0 to 1");
  expect_fault(R"({ "initial.state.p": "0.7 - y" })", "initial.state.p", "inadmissible", "y = 0.7");
  expect_fault(R"j({ "initial.state.v": "log(x - 1)" })j", "initial.state.v", "out-of-range", "x = ");
  expect_fault(R"({ "initial.state.u": "t" })", "initial.state.u", "formula", "t");
  expect_fault(R"({ "initial.exact": true })", "initial.exact", "conflict", "shapes");
  expect_fault(R"({ "initial.shapes[0].disc.radius": 0 })", "initial.shapes[0].disc.radius", "out-of-range",
               "greater than 0");
  expect_fault(R"({ "initial.shapes[0].disc.centre": 1 })", "initial.shapes[0].disc.centre", "wrong-type", "x and y");
  expect_fault(R"({ "initial.shapes[0].where": "x > 1" })", "initial.shapes[0]", "conflict", "one of");
  expect_fault(R"({ "initial.shapes[0].disc": null })", "initial.shapes[0]", "missing", "one of");
  expect_fault(R"({ "initial.shapes[0].disc": null, "initial.shapes[0].box": { "y": [1, 0] } })",
               "initial.shapes[0].box.y[1]", "out-of-range", "greater than 1");
  expect_fault(R"({ "view.field": "rho2" })", "view.field", "unknown-name", "rho");
}

TEST_CASE("A tube refuses a plane's words") {
  for (const char* changes :
       {R"({ "initial.left.v1": 1 })", R"({ "boundaries.top": "wall" })", R"({ "initial.left.p1": "y" })",
        R"({ "numerics.cells": [4, 4] })", R"({ "geometry": "axisymmetric" })"}) {
    CAPTURE(changes);
    CHECK_THROWS_AS(changed("chs-1", changes), InputError);
  }
}

TEST_CASE("One number of cells makes them square, and the largest stated mesh is accepted") {
  CHECK(changed(gas).numerics.mesh_name() == "40x20");
  CHECK(revised(changed(gas), json(R"({ "domain.y": [0, 4] })")).numerics.mesh_name() == "40x80");
  CHECK(changed(gas, R"({ "numerics.cells": "4096x4096" })").numerics.mesh_name() == "4096x4096");
}

TEST_CASE("A plane reads back as it was written") {
  for (const std::string_view name : preset_names()) {
    if (preset(name).is_tube()) continue;
    const Problem problem = changed(name, R"({ "numerics.cells": 12 })");
    CAPTURE(name);
    CHECK(have_same_bits(after_steps(read_problem(to_json(problem).dump()), 3), after_steps(problem, 3)));
  }
}

TEST_CASE("A shape has its area, and a later one covers it") {
  const auto extra_mass = [](std::string_view changes) {
    const Snapshot start = Solver(changed(gas, changes)).snapshot();
    double mass = 0;
    for (const double rho : start.fields[1]) mass += (rho - 1) * 0.05 * 0.05;
    return mass;
  };
  const double disc = std::numbers::pi * 0.09;
  CHECK(abs(extra_mass("{}") / disc - 1) < 2e-3);
  CHECK(abs(extra_mass(R"({ "initial.shapes[0].disc": null, "initial.shapes[0].where": "x + y < 1" })") - 0.5) < 1e-12);
  CHECK(abs(extra_mass(R"({ "initial.shapes": [
    { "disc": { "centre": [1, 0.5], "radius": 0.3 }, "state": { "rho": 2, "u": 0, "p": 1 } },
    { "box": { "x": [1, 2] }, "state": { "rho": 1, "u": 0, "p": 1 } }] })") /
                disc -
            0.5) < 1e-3);
}

TEST_CASE("Each side lets in what it states, along it and across it") {
  const auto [side, u, v, x, y] = GENERATE(table<const char*, double, double, double, double>(
      {{"left", 3, 0.5, 0, 0.5}, {"right", -3, 0.5, 2, 0.5}, {"bottom", 0.5, 3, 1.5, 0}, {"top", 0.5, -3, 1.5, 1}}));
  const Json stream = Json().set("rho", "1 + 0.1 * (x + y)").set("u", u).set("v", v).set("p", 1);
  const Json state = Json().set("rho", 1).set("u", u).set("v", v).set("p", 1);
  Json changes = Json().set("initial.shapes", Json::Array{}).set("initial.state", state);
  const Problem problem =
      read_problem(gas, changes.set(std::string("boundaries.") + side, Json().set("fixed", stream)));
  const std::size_t cell = problem.containing(x, y);
  const Primitive beside = result_of(problem).at(cell);
  CAPTURE(side);
  CHECK(abs(beside.rho1 - (1 + 0.1 * (x + y))) < 0.005);
  CHECK(abs(beside.u1 - u) + abs(beside.v1 - v) < 1e-12);
}

TEST_CASE("A supersonic inflow with a free density draws a notice on any side, and its cure ends that") {
  const auto [side, key, speed] = GENERATE(table<std::string, const char*, double>(
      {{"left", "u", 3}, {"right", "u", -3}, {"bottom", "v", 3}, {"top", "v", -3}}));
  const Json end = Json().set("fixed", Json().set(key, speed).set("p", 1));
  Solver solver(read_problem(gas, Json().set("boundaries." + side, end)));
  solver.step();
  const std::vector<Warning> warnings = solver.warnings();
  REQUIRE(warnings.size() == 1);
  CHECK(warnings[0].issue.path == "boundaries." + side);
  Solver cured(revised(solver.problem(), warnings[0].cure.value().set));
  cured.step();
  CHECK(cured.warnings().empty());
}

TEST_CASE("Supersonic slip draws a notice where it crosses a change of alpha, and not where it runs along one") {
  const auto warnings = [](const char* alpha, const char* key) {
    const Json state = json(R"({ "rho1": 1, "rho2": 1, "u": 0, "p": 1 })").set("alpha1", alpha).set(key, 3);
    const Json numerics = json(R"({ "cells": 12, "scheme": "relaxation" })");
    Solver solver(resolve_problem("vortex", Json().set("initial.state", state).set("numerics", numerics)));
    solver.advance_to(2);
    return solver.warnings().size();
  };
  CHECK(warnings("0.5 + 0.2 * sin(pi * x / 10)", "u1") == 1);
  CHECK(warnings("0.5 + 0.2 * sin(pi * y / 10)", "v1") == 1);
  CHECK(warnings("0.5 + 0.2 * sin(pi * y / 10)", "u1") == 0);
}

TEST_CASE("The public header runs a plane, and derives its vorticity and schlieren") {
  Simulation run(gas,
                 {.cells = 8,
                  .set = {{"initial.shapes", "[]"},
                          {"initial.state", R"({ "rho": "1 + 3 * x + 4 * y", "u": "-2 * y", "v": "5 * x", "p": 1 })"}},
                  .rows = 5});
  REQUIRE(run.x().size() == 8);
  REQUIRE(run.y().size() == 5);
  CHECK(abs(run.field("v")[8 + 3] - 5 * run.x()[3]) < 1e-14);
  CHECK(abs(run.field("u")[8 + 3] + 2 * run.y()[1]) < 1e-14);
  for (const double vorticity : run.values("vorticity")) CHECK(abs(vorticity - 7) < 1e-12);
  for (const double schlieren : run.values("schlieren")) CHECK(abs(schlieren - 5) < 1e-12);
  CHECK_THROWS_AS(run.exact("rho"), Error);
  CHECK_THROWS_WITH(waves(gas), ContainsSubstring("plane"));
  CHECK_THROWS_WITH(Simulation(gas, {.rows = 7}), ContainsSubstring("needs cells"));
}

TEST_CASE("The public header gives a plane's stated solution, and measures against it") {
  Simulation run("vortex", {.cells = 21, .end_time = 1e-9});
  CHECK(abs(run.exact("p2")[10 * 21 + 10] - (1 - std::numbers::e / 4)) < 1e-14);
  const Json study = json(convergence("vortex", {32, 64}, {.end_time = 0.2}));
  CHECK(study["rows"].items().at(1)["rates"]["v1"].number() > 1.5);
}

}  // namespace bnlab::testing
