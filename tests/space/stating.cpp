// What the problem file of a box says, how it is painted, and the faults that it may have.
#include <bnlab/bnlab.hpp>
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#include <catch2/matchers/catch_matchers_string.hpp>
#include <numbers>
#include <numeric>

#include "api/run.hpp"
#include "plane/faults.hpp"
#include "plane/planes.hpp"
#include "problem/painting.hpp"
#include "problem/probes.hpp"

namespace bnlab::testing::stating {
namespace {

using Catch::Matchers::ContainsSubstring;

constexpr std::string_view gas = R"({
  "domain": { "x": [0, 1], "y": [0, 1], "z": [0, 1] }, "endTime": 0.1,
  "phase1": { "eos": { "type": "ideal", "gamma": 1.4 } },
  "initial": { "state": { "rho": 1, "u": 0, "p": 1 },
    "shapes": [{ "ball": { "centre": [0.5, 0.4, 0.6], "radius": 0.3 }, "state": { "rho": 2, "u": 0, "p": 1 } }] },
  "numerics": { "cells": 12 }
})";

void expect_fault(std::string_view changes, const char* path, const char* code, const char* words) {
  expect_first_fault(gas, changes, path, code, words);
}

/// `outline` is the key of a shape and its value.
Problem with_shape(const std::string& outline, const std::string& more = "") {
  return changed(gas,
                 R"({ "initial.shapes[0]": { "state": { "rho": 2, "u": 0, "p": 1 }, )" + outline + "}" + more + "}");
}

/// The share of each cell that the shape covers. It is -1 where nothing was painted.
std::vector<double> shares(const Problem& problem, std::optional<Range> layers = {}) {
  std::vector<double> all(problem.cell_count(), -1);
  const auto keep = [&](std::size_t i, std::size_t j, const FullCell& cell) {
    all.at(i + problem.numerics.cells * j) = cell[0].mass - 1;
  };
  paint_cells(problem, problem.laws, keep, layers);
  return all;
}

double volume_of(const std::string& outline) {
  const std::vector<double> all = shares(with_shape(outline));
  return std::accumulate(all.begin(), all.end(), 0.0) / static_cast<double>(all.size());
}

}  // namespace

TEST_CASE("A box's faults are named with their place and cause") {
  expect_fault(R"({ "domain.z": [1, 1] })", "domain.z[1]", "out-of-range", "greater than 1");
  expect_fault(R"({ "domain.z": null })", "initial.shapes[0].ball", "unknown-key", "not a known key");
  expect_fault(R"({ "geometry": "axisymmetric" })", "geometry", "conflict", "three dimensions");
  expect_fault(R"({ "bodies": [{ "box": { "x": [0, 0.5] } }] })", "bodies", "conflict", "mesh");
  expect_fault(R"({ "parameters": { "z": 1 } })", "parameters.z", "conflict", "coordinate");
  expect_fault(R"({ "boundaries.back": "periodic" })", "boundaries.front", "conflict", "periodic");
  expect_fault(R"({ "boundaries.top": { "reservoir": { "rho": 1, "p": 1, "w": 1 } } })", "boundaries.top.reservoir.w",
               "conflict", "at rest");
  expect_fault(R"({ "boundaries.front": { "fixed": { "w": 1, "massFlux": 1 } } })", "boundaries.front.fixed.massFlux",
               "conflict", "keep one");
  expect_fault(R"({ "boundaries.left": { "fixed": { "rho": "y > 0.9 && z < 0.1 ? -1 : 1" } } })",
               "boundaries.left.fixed.rho", "out-of-range", "z = 0.0");
  expect_fault(R"({ "numerics.cells": [4, 4] })", "numerics.cells", "wrong-type", "64x32x32");
  expect_fault(R"({ "numerics.cells": "4x4x0" })", "numerics.cells[2]", "out-of-range", "from 1 to 16384");
  expect_fault(R"({ "numerics.cells": 2049 })", "numerics.cells", "too-large", "8589934592 in all");
  expect_fault(R"({ "sources.gravity": [0, -9.81] })", "sources.gravity", "wrong-type", "three numbers");
  expect_fault(R"j({ "sources.heat": "log(0.8 - z)" })j", "sources.heat", "out-of-range", "z = 0.8");
  expect_fault(R"({ "probes": [{ "x": 1, "y": 1 }] })", "probes[0].z", "missing", "from 0 to 1");
  expect_fault(R"({ "initial.state.p": "0.7 - z" })", "initial.state.p", "inadmissible", "z = 0.7");
  expect_fault(R"j({ "initial.state.w": "log(0.9 - z)" })j", "initial.state.w", "out-of-range", "z = 0.9");
  expect_fault(R"({ "initial.shapes[0].ball.centre": [0, 0] })", "initial.shapes[0].ball.centre", "wrong-type",
               "three");
  expect_fault(R"({ "initial.state.rho": { "x": [0, 1], "y": [0, 1], "z": [0, 1], "values": [[[1], [2]], [[3]]] } })",
               "initial.state.rho.values[1]", "wrong-type", "as long as the first layer");
  expect_fault(R"({ "view.slice": { "x": 0, "z": 0 } })", "view.slice", "conflict", "one coordinate");
  expect_fault(R"({ "initial.state.rho": "1 + z", "initial.shapes": [{ "shock": { "x": 0.2, "mach": 2 } }] })",
               "initial.shapes[0].shock", "conflict", "from the back to the front");
}

TEST_CASE("A plane may still call a parameter z, and has no w") {
  const Problem plane = changed("explosion", R"({ "parameters": { "z": 3 }, "initial.state.p1": "z" })");
  CHECK(plane.layers[0].state.at({}, plane.laws).p1 == 3);
  CHECK_THROWS_WITH(changed("explosion", R"({ "initial.state.w": 1 })"), ContainsSubstring("not a known key"));
}

TEST_CASE("One number makes cubes, and a box may have more cells than a process") {
  CHECK(changed(gas, R"({ "domain.y": [0, 2], "domain.z": [0, 0.5] })").numerics.mesh_name() == "12x24x6");
  CHECK(changed(gas, R"({ "numerics.cells": "5X4×3" })").numerics.mesh_name() == "5x4x3");
  CHECK_THROWS_WITH(Solver(changed(gas, R"({ "numerics.cells": 2048 })")), ContainsSubstring("one process"));
}

TEST_CASE("Each kind of shape has its volume") {
  const auto error = [](const std::string& outline, double exact) { return abs(volume_of(outline) / exact - 1); };
  constexpr double pi = std::numbers::pi;
  CHECK(error(R"("ball": { "centre": [0.5, 0.4, 0.6], "radius": 0.3 })", 4 * pi / 3 * 0.027) < 2e-3);
  CHECK(error(R"("ball": { "centre": [0.51, 0.43, 0.62], "radius": 0.01 })", 4 * pi / 3 * 1e-6) < 2e-3);
  CHECK(error(R"("disc": { "centre": [0.5, 0.4], "radius": 0.3 })", pi * 0.09) < 2e-3);
  CHECK(error(R"("polygon": [[0.1, 0.1], [0.9, 0.2], [0.2, 0.8]])", 0.275) < 2e-3);
  CHECK(error(R"("box": { "x": [0.21, 0.3], "z": [0.52, 0.53] })", 9e-4) < 1e-12);
  CHECK(error(R"("where": "z > 0.52 && z < 0.53")", 0.01) < 1e-12);
  CHECK(error(R"("where": "x + 2 * y + 3 * z < 0.9")", 0.729 / 36) < 5e-3);
}

TEST_CASE("A cell that a plane cuts has the share below the plane") {
  // Of a unit cube, a x + b y + c z < d holds the sum over its corners of ± max(0, d - a x - b y - c z)³ / (6 a b c).
  const std::vector<double> all = shares(with_shape(R"("where": "0.37 * x + 0.61 * y + 0.83 * z < 0.9")"));
  for (std::size_t cell = 0; cell < all.size(); ++cell) {
    double exact = 0;
    for (unsigned corner = 0; corner < 8; ++corner) {
      const auto at = [&](std::size_t index, unsigned bit) {
        return static_cast<double>(index % 12 + (corner >> bit & 1U));
      };
      const double depth = max(0.0, 12 * 0.9 - 0.37 * at(cell, 0) - 0.61 * at(cell / 12, 1) - 0.83 * at(cell / 144, 2));
      exact += (std::popcount(corner) % 2 == 0 ? 1 : -1) * depth * depth * depth / (6 * 0.37 * 0.61 * 0.83);
    }
    REQUIRE(abs(all[cell] - exact) < 0.05);
  }
}

TEST_CASE("Exchanging the axes of a ball exchanges the bits of its cells") {
  const std::vector<double> first = shares(with_shape(R"("ball": { "centre": [0.5, 0.4, 0.63], "radius": 0.3 })"));
  const std::vector<double> xy = shares(with_shape(R"("ball": { "centre": [0.4, 0.5, 0.63], "radius": 0.3 })"));
  const std::vector<double> xz = shares(with_shape(R"("ball": { "centre": [0.63, 0.4, 0.5], "radius": 0.3 })"));
  for (std::size_t cell = 0; cell < first.size(); ++cell) {
    const auto [i, j, k] = std::array{cell % 12, cell / 12 % 12, cell / 144};
    REQUIRE(first[cell] == xy[j + 12 * i + 144 * k]);
    REQUIRE(first[cell] == xz[k + 12 * j + 144 * i]);
  }
}

TEST_CASE("A plane's shape keeps its shares in a box, however it is laid") {
  const std::vector<double> plane = shares(with_shape(R"("where": "x^2 + 3 * y^2 < 0.5")", R"(, "domain.z": null)"));
  for (const auto& [formula, cells] :
       {std::pair("x^2 + 3 * y^2", "12x12x1"), {"x^2 + 3 * z^2", "12x1x12"}, {"y^2 + 3 * z^2", "1x12x12"}}) {
    CHECK(plane == shares(with_shape(R"("where": ")" + std::string(formula) + R"( < 0.5")",
                                     R"(, "numerics.cells": ")" + std::string(cells) + '"')));
  }
}

TEST_CASE("Some layers alone are painted as among all") {
  const Problem problem = GENERATE(changed(gas), changed("explosion", R"({ "numerics.cells": 12 })"),
                                   changed("sod", R"({ "numerics.cells": 12 })"));
  std::vector<double> expected = shares(problem);
  const auto layer = static_cast<Index>(expected.size() / 12);
  std::fill(expected.begin(), expected.begin() + 5 * layer, -1);
  std::fill(expected.begin() + 8 * layer, expected.end(), -1);
  CHECK(shares(problem, Range{5, 8}) == expected);
}

TEST_CASE("A side's velocities are rotated to it, and its parts lie where they say") {
  const Problem problem = changed(gas, R"({ "boundaries": { "left": { "fixed": { "u": 1, "v": 2, "w": 3 } },
    "top": { "fixed": { "u": 1, "v": 2, "w": 3 } },
    "back": [{ "where": "x < y", "fixed": { "u": 1, "v": 2, "w": "3 + x * t" } }, "wall"] } })");
  const auto velocity = [&](std::size_t side, Point point) {
    const Boundary end = part_at(problem.side(side), point).at(point, problem.laws);
    return vector_of<3>([&](std::size_t c) { return end.fixed[velocity_slot(0, c)].value_or(0); });
  };
  CHECK(velocity(0, {}) == FullVector{1, 2, 3});
  CHECK(velocity(3, {}) == FullVector{2, 1, 3});
  CHECK(velocity(4, {.x = 0.5, .t = 2, .y = 0.6}) == FullVector{4, 2, 1});
  CHECK(part_at(problem.side(4), {.x = 0.6, .y = 0.5}).kind == Boundary::Kind::wall);
}

TEST_CASE("A probe reads its cell, or the mean of the eight at a corner") {
  const Problem problem =
      changed(gas, R"({ "probes": [{ "x": 0.3, "y": 0.55, "z": 0.8 }, { "x": 0.25, "y": 0.5, "z": 0.75 }] })");
  const auto linear = [&](std::size_t cell) {
    const Point at = problem.centre(cell);
    return Primitive{1, 1, 0, 1, 1, 0, 1, 0, 0, 24 * (at.x + 10 * at.y + 100 * at.z)};
  };
  CHECK(abs(reading_of(problem.probes[0], problem, linear).w1 - (7 + 130 + 1900)) < 1e-9);
  CHECK(abs(reading_of(problem.probes[1], problem, linear).w1 - (6 + 120 + 1800)) < 1e-9);
}

TEST_CASE("The library gives a box's centres and derived fields") {
  // It turns at the rate (1, 2, 3), and so has twice that for its vorticity.
  Simulation box(gas, {.cells = 4,
                       .set = {{"initial", R"({ "state": { "rho": "1 + 2 * x + 3 * y + 6 * z", "p": 1,
                                  "u": "2 * z - 3 * y", "v": "3 * x - z", "w": "y - 2 * x" } })"}},
                       .rows = 5,
                       .layers = 2});
  CHECK(std::ranges::equal(box.z(), std::array{0.25, 0.75}));
  const std::size_t cell = 1 + 4 * (2 + 5 * 1);  // at (0.375, 0.5, 0.75)
  for (const auto& [name, expected] : {std::pair("w", -0.25),
                                       {"speed", sqrt(0.203125)},
                                       {"mach", sqrt(0.203125 * 7.75 / 1.4)},
                                       {"vorticity", 2 * sqrt(14.0)},
                                       {"schlieren", 7},
                                       {"volume", 1.0 / 40}}) {
    CAPTURE(name);
    CHECK(abs(box.values(name).at(cell) - expected) < 1e-12);
  }
  CHECK(box.field("w")[cell] == box.values("w")[cell]);
}

TEST_CASE("A box reads back as it was written") {
  const Problem problem = changed(gas, R"({ "initial.state.w": "z", "sources": { "gravity": [1, 2, 3], "heat": "z" },
    "boundaries": { "back": { "fixed": { "massFlux": 0.1, "rho": 1 } }, "front": "wall" }, "numerics.cells": [5, 4, 3],
    "probes": [{ "x": 0.1, "y": 0.2, "z": "0.6 / 2" }] })");
  const Problem again = read_problem(to_json(problem).dump());
  CHECK(again.probes.at(0).z == 0.3);
  CHECK(have_same_bits(after_steps(again, 3), after_steps(problem, 3)));
}

TEST_CASE("A checkpoint in memory keeps only the momenta that there are, and a box goes on from one to the same bits") {
  const auto [text, numbers] = GENERATE(std::pair<std::string_view, std::size_t>("sod", 8),
                                        std::pair<std::string_view, std::size_t>("explosion", 10),
                                        std::pair<std::string_view, std::size_t>(gas, 12));
  const auto problem =
      api::ProblemHandle::open(text, json(R"({ "numerics.cells": 7, "endTime": 9, "boundaries.left": "wall" })"));
  api::RunHandle run(problem);
  api::RunHandle resumed(problem);
  run.step(2);
  std::string bytes;
  run.checkpoint([&](std::string_view part) { bytes += part; }, api::Kept::in_memory);
  std::size_t header = 0;
  for (int line = 0; line < 3; ++line) header = bytes.find('\n', header) + 1;
  CHECK(bytes.size() - header == 8 * numbers * Solver(problem.problem()).stored_cells());
  resumed.restore({"checkpoint", api::source_of(bytes)});
  run.step(2);
  resumed.step(2);
  CHECK(have_same_bits(run.snapshot(), resumed.snapshot()));
}

TEST_CASE("A shape that is thin along z gets a warning, whose cure has three counts") {
  const Solver solver(with_shape(R"("box": { "z": [0.5, 0.55] })", R"(, "numerics.cells": [2, 3, 12])"));
  const std::vector<Warning> warnings = solver.warnings();
  REQUIRE(warnings.size() == 1);
  CHECK_THAT(warnings[0].issue.message, ContainsSubstring("z = 0.5 measures 0.05"));
  CHECK(warnings[0].cure.value_or(Cure{}).set["numerics.cells"].dump() == "[8,12,48]");
}

}  // namespace bnlab::testing::stating
