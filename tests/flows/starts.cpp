// The cells start with the masses that a problem states, on any mesh, and probes read them without a bias.
#include <numbers>

#include "flows/flows.hpp"

namespace bnlab::testing {
namespace {

constexpr double pi = std::numbers::pi;

/// The volume of what has the density 1001, in a gas of density 1.
double heavy_volume(const Problem& problem, double whole) {
  return whole * mean_over(Solver(problem), [](const Primitive& state, Point) { return (state.rho1 - 1) / 1000; });
}

Json still_gas(double rho) { return json(R"({ "u": 0, "p": 1 })").set("rho", rho); }

/// A square of 20 by 20 cells of 1, with a heavy shape, and perhaps a light one over that.
Problem with_shapes(const char* heavy, const char* light = nullptr) {
  Json shapes = Json().push(json(heavy).set("state", still_gas(1001)));
  if (light != nullptr) shapes.push(json(light).set("state", still_gas(1)));
  return stated("small-disc", Json().set("domain.y", pair(-10, 10)).set("initial.shapes", shapes).dump());
}

/// Ten cells from 0 to 10, between walls.
Problem tube_with(const char* initial, const Json& changes = Json::Object{}) {
  Json file = json(R"({ "format": 2, "domain": [0, 10], "endTime": 1, "numerics": { "cells": 10 },
    "phase1": { "eos": { "type": "ideal", "gamma": 1.4 } }, "boundaries": { "left": "wall", "right": "wall" } })");
  return read_problem(file.set("initial", json(initial)).dump(), changes);
}

constexpr const char* heavy_core =
    R"({ "x0": 2.4, "left": { "rho": 1001, "u": 0, "p": 1 }, "right": { "rho": 1, "u": 0, "p": 1 } })";

std::vector<Warning> unresolved_in(const Problem& problem) {
  std::vector<Warning> warnings = Solver(problem).warnings();
  std::erase_if(warnings, [](const Warning& warning) { return warning.issue.code != "unresolved"; });
  return warnings;
}

}  // namespace

TEST_CASE("A cushion of air that is thinner than a cell stops a column of water at 11.84 bar") {
  const Solver solver = at_end(stated("air-cushion"));
  double peak = 0;
  for (const Reading& reading : solver.history()) peak = larger(peak, reading.state.p1);
  CHECK(is_near(peak, 11.84e5, 0.05));  // by the theory of a rigid column
}

TEST_CASE("A thin layer in a tube has its mass, however it is stated") {
  const char* const initial = GENERATE(
      R"({ "regions": [{ "until": 3.1, "rho": 1, "u": 0, "p": 1 }, { "until": 3.3, "rho": 1001, "u": 0, "p": 1 },
                       { "rho": 1, "u": 0, "p": 1 }] })",
      R"({ "x0": 9.8, "left": { "rho": 1, "u": 0, "p": 1 }, "right": { "rho": 1001, "u": 0, "p": 1 } })",
      R"({ "state": { "rho": "abs(x - 3.5) < 0.1 ? 1001 : 1", "u": 0, "p": 1 } })",
      R"({ "profile": { "x": [3.9, 3.9, 4.1, 4.1], "rho": [1, 1001, 1001, 1], "u": [0, 0, 0, 0], "p": [1, 1, 1, 1] } })");
  CAPTURE(initial);
  const Problem problem = tube_with(initial);
  CHECK(is_near(heavy_volume(problem, 10), 0.2, 1e-9));
  CHECK(unresolved_in(problem).size() == 1);
}

TEST_CASE("The core of a sphere or a cylinder has its mass") {
  const auto [geometry, power] = GENERATE(table<const char*, int>({{"cylindrical", 2}, {"spherical", 3}}));
  CHECK(is_near(heavy_volume(tube_with(heavy_core, Json().set("geometry", geometry)), 1), std::pow(0.24, power), 1e-9));
}

TEST_CASE("A jump stays sharp between open ends, and where a face is near enough") {
  CHECK(is_near(
      heavy_volume(tube_with(heavy_core, Json().set("boundaries.left", "open").set("boundaries.right", "open")), 10), 2,
      1e-12));
  CHECK(is_near(heavy_volume(tube_with(heavy_core, Json().set("initial.x0", 2.01)), 10), 2, 1e-12));
  CHECK(is_near(heavy_volume(tube_with(heavy_core), 10), 2.4, 1e-12));
}

TEST_CASE("A sphere on the axis and a disc within a cell have their masses") {
  CHECK(is_near(heavy_volume(stated("charge-on-axis"), pi * 100 * 20), 4 * pi * std::pow(1.5, 3) / 3, 0.005));
  CHECK(is_near(heavy_volume(stated("small-disc"), 200), pi * 0.09, 0.005));
}

TEST_CASE("Small and thin shapes have their areas") {
  const auto [shape, area] = GENERATE(table<const char*, double>({
      {R"({ "disc": { "centre": [0.23, 5.31], "radius": 0.003 } })", pi * 9e-6},
      {R"({ "where": "((x - 0.3) / 0.02)^2 + ((y - 0.7) / 0.01)^2 < 1" })", pi * 2e-4},
      {R"({ "box": { "x": [0.1, 0.3], "y": [-2.2, 3.4] } })", 0.2 * 5.6},
      {R"({ "where": "abs(y - 0.2) < 0.001" })", 0.002 * 20},
      {R"({ "where": "abs(x - 0.2) < 0.01 && abs(y) < 4" })", 0.02 * 8},
  }));
  CAPTURE(shape);
  const Problem problem = with_shapes(shape);
  CHECK(is_near(heavy_volume(problem, 400), area, 0.01));
  CHECK(unresolved_in(problem).at(0).issue.path == "initial.shapes[0]");
}

TEST_CASE("A thin ring has its area, as one shape or between two") {
  const Problem problem = GENERATE(with_shapes(R"({ "where": "abs(sqrt(x^2 + y^2) - 7.1) < 0.1" })"),
                                   with_shapes(R"({ "disc": { "centre": [0, 0], "radius": 7.2 } })",
                                               R"({ "disc": { "centre": [0, 0], "radius": 7 } })"));
  CHECK(is_near(heavy_volume(problem, 400), 2 * pi * 7.1 * 0.2, 0.02));
}

TEST_CASE("What the mesh cannot resolve draws a notice, whose cure ends it") {
  const Problem problem = stated(GENERATE("air-cushion", "small-disc"));
  CHECK(unresolved_in(revised(problem, unresolved_in(problem).at(0).cure.value().set)).empty());
  CHECK(unresolved_in(stated("air-cushion")).at(0).issue.message.find("5 m, and a cell 10.1 m") != std::string::npos);
  CHECK(unresolved_in(stated("charge-on-axis")).empty());
  CHECK(unresolved_in(with_shapes(R"({ "disc": { "centre": [30, 0], "radius": 0.1 } })")).empty());
}

TEST_CASE("Probes on faces read a symmetric flow symmetrically") {
  const Solver solver = at_end(stated("probe-on-face"));
  const std::span<const Reading> readings = solver.history();
  double peak = 0;
  double bias = 0;
  for (std::size_t k = 0; k < readings.size(); k += 5) {
    const auto& [left, right] = std::tie(readings[k].state, readings[k + 1].state);
    peak = larger(peak, right.u1);
    bias = larger(bias, abs(left.p1 - right.p1) + abs(left.u1 + right.u1) + abs(readings[k + 2].state.u1));
  }
  CHECK(peak > 0.5);
  CHECK(bias < 1e-12);
}

TEST_CASE("A probe on a corner reads four cells, also across a periodic side") {
  const Solver solver(stated("small-disc", R"({ "initial.shapes": [], "initial.state.rho": "20 + x + y",
    "boundaries": { "left": "periodic", "right": "periodic" }, "probes": [{ "x": 2, "y": 3 }, { "x": 10, "y": 3 }] })"));
  CHECK(is_near(solver.history()[0].state.rho1, 25, 1e-14));
  CHECK(is_near(solver.history()[1].state.rho1, 23, 1e-14));
}

TEST_CASE("A probe on a surface reads each fluid from the side that has it") {
  const Solver solver(stated("helium-carried", R"({ "initial.left.alpha1": 1, "initial.right.alpha1": 0,
    "initial.right.p": 2e5, "probes": [{ "x": 0.3 }] })"));
  const Primitive read = solver.history()[0].state;
  CHECK(read.alpha1 == 0.5);
  CHECK(is_near(read.p1, 1e5, 1e-12));
  CHECK(is_near(read.p2, 2e5, 1e-12));
}

}  // namespace bnlab::testing
