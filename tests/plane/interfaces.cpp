// Water and air, in SI units: what is carried stays uniform, sharp and round, and what rests stays at rest.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>

#include "plane/planes.hpp"

namespace bnlab::testing {
namespace {

/// It crosses the box once along the diagonal.
constexpr std::string_view drop = R"({
  "format": 2, "domain": { "x": [-0.5, 0.5], "y": [-0.5, 0.5] }, "endTime": 0.01,
  "phase1": { "material": "air" }, "phase2": { "material": "water" },
  "initial": { "state": { "alpha1": 1, "rho1": 1.2, "u": 100, "v": 100, "p": 1e5 },
    "shapes": [{ "disc": { "centre": [0, 0], "radius": 0.25 },
                 "state": { "alpha1": 0, "rho2": 1000, "u": 100, "v": 100, "p": 1e5 } }] },
  "boundaries": { "left": "periodic", "right": "periodic", "bottom": "periodic", "top": "periodic" },
  "sources": { "velocity": 0, "pressure": 0 }, "numerics": { "cells": 48, "sharpen": true }
})";

double departure_from_uniform(const Snapshot& result) {
  double largest = 0;
  for (const Field& field : plane_fields) {
    if (field.kind == Kind::fraction || field.kind == Kind::density) continue;
    for (const double value : result.slot(slot_of(field)))
      largest = larger(largest, abs(value / (field.kind == Kind::pressure ? 1e5 : 100) - 1));
  }
  return largest;
}

/// How far from the middle alpha1, interpolated bilinearly, first passes `level`; in cells.
double radius_at(const Snapshot& result, double angle, double level) {
  const std::size_t cells = result.x.size();
  const double middle = 0.5 * static_cast<double>(cells - 1);
  for (int hundredths = 0; hundredths < 100 * middle; ++hundredths) {
    const double x = middle + 0.01 * hundredths * std::cos(angle);
    const double y = middle + 0.01 * hundredths * std::sin(angle);
    const double* const corner = &result.fields[0][static_cast<std::size_t>(y) * cells + static_cast<std::size_t>(x)];
    const auto along = [&](const double* row) { return std::lerp(row[0], row[1], x - std::floor(x)); };
    if (std::lerp(along(corner), along(corner + cells), y - std::floor(y)) > level) return 0.01 * hundredths;
  }
  return infinity;
}

}  // namespace

TEST_CASE("A drop of water carried diagonally through air keeps pressure and velocity uniform") {
  const char* const sources = GENERATE("{}", R"({ "velocity": "instant", "pressure": "instant" })");
  for (int variant = 0; variant < 4; ++variant) {
    const Json numerics = Json().set("cells", 16).set("order", 1 + variant % 2).set("sharpen", variant >= 2);
    const Problem problem = read_problem(drop, Json().set("sources", json(sources)).set("numerics", numerics));
    CAPTURE(sources, variant);
    CHECK(departure_from_uniform(after_steps(problem, 100)) < 1e-7);
  }
}

TEST_CASE("A sharpened drop that has crossed the box is round, and its edge is about five cells wide", "[slow]") {
  const Snapshot result = result_of(changed(drop));
  CHECK(departure_from_uniform(result) < 1e-7);
  for (int degrees = 0; degrees < 360; degrees += 5) {
    const double angle = degrees * std::numbers::pi / 180;
    CAPTURE(degrees);
    CHECK(abs(radius_at(result, angle, 0.5) - 12) < 0.35);
    CHECK(radius_at(result, angle, 0.99) - radius_at(result, angle, 0.01) <= 5.6);
  }
}

TEST_CASE("In a tube a sharpened slab of water keeps edges of at most five cells, and a plain one does not") {
  const int order = GENERATE(1, 2);
  const auto mixed_cells = [&](bool sharpen) {
    const Json slab = json(R"({ "regions": [
      { "until": 0.3, "alpha1": 1, "rho1": 1.2, "u": 100, "p": 1e5 },
      { "until": 0.7, "alpha1": 0, "rho2": 1000, "u": 100, "p": 1e5 },
      { "alpha1": 1, "rho1": 1.2, "u": 100, "p": 1e5 }] })");
    Json file = json(drop).set("domain", pair(0, 1)).set("initial", slab);
    file.set("boundaries", json(R"({ "left": "periodic", "right": "periodic" })"));
    const Snapshot result = result_of(
        read_problem(file.set("numerics", Json().set("cells", 50).set("order", order).set("sharpen", sharpen)).dump()));
    for (const double p : result.fields[3]) REQUIRE(abs(p / 1e5 - 1) < 1e-7);
    CHECK((result.at(13).alpha1 > 0.5 && result.at(16).alpha1 < 0.5));
    return std::ranges::count_if(result.fields[0], [](double alpha) { return alpha > 0.01 && alpha < 0.99; });
  };
  CHECK(mixed_cells(true) <= 10);
  CHECK(mixed_cells(false) > 16);
}

TEST_CASE("Sharpening leaves a smooth mixture its second order") {
  const auto error = [](std::size_t cells) {
    Problem problem = sine_problem({0.3, 1, 1, 1, 2, 1, 1}, {0.7, 1, 1, 1, 2, 1, 1}, 1, cells, 2);
    problem.numerics.sharpen = true;
    return distance(Solver(problem).snapshot(), result_of(problem));
  };
  CHECK(std::log2(error(100) / error(200)) > 1.8);
}

TEST_CASE("Water rests below air with a mixed row between, sharpened or not, and about an axis too") {
  // From y = 0.5 to 0.6 the mixture has the density 300.84.
  const Problem level = changed(drop, R"j({ "domain": { "x": [0, 1], "y": [0, 1] }, "endTime": 0.02,
    "initial.state": { "alpha1": 1, "rho1": 1.2, "rho2": 1000, "u": 0, "p": "1e5 + 12 * (1 - y)" },
    "initial.shapes": [
      { "box": { "y": [0.5, 0.6] }, "state": { "alpha1": 0.7, "rho1": 1.2, "rho2": 1000, "u": 0, "p": 100155.22 } },
      { "box": { "y": [0, 0.5] },
        "state": { "alpha1": 0, "rho1": 1.2, "rho2": 1000, "u": 0, "p": "100305.64 + 1e4 * (0.5 - y)" } }],
    "boundaries": { "bottom": "wall", "top": "wall" }, "numerics.cells": [2, 10],
    "sources": { "gravity": [0, -10], "velocity": "instant", "pressure": "instant" } })j");
  for (const char* changes : {"{}", R"({ "numerics.sharpen": false })", R"({ "geometry": "axisymmetric" })"}) {
    const Snapshot result = result_of(revised(level, json(changes)));
    CAPTURE(changes);
    for (const double v : result.transverse[0]) REQUIRE(abs(v) < 1e-6);
  }
}

}  // namespace bnlab::testing
