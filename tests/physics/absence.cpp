// A phase whose fraction is 0 is absent: it costs no time step, appears when it must, and vanishes again.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>

#include "plane/planes.hpp"
#include "solver/diagnostics.hpp"
#include "solver/report.hpp"

using namespace bnlab;
using namespace bnlab::testing;

namespace {

/// A slab of water in air, carried once round a ring.
constexpr const char* slab = R"json({
  "format": 2, "domain": [0, 1], "endTime": 0.01,
  "phase1": { "material": "air" }, "phase2": { "material": "water" },
  "initial": { "regions": [
    { "until": 0.4, "alpha1": 1, "u": 100, "p": 1e5, "T": 293 },
    { "until": 0.6, "alpha1": 0, "u": 100, "p": 1e5, "rho2": 1000 },
    { "alpha1": 1, "u": 100, "p": 1e5, "T": 293 }] },
  "boundaries": { "left": "periodic", "right": "periodic" },
  "sources": { "velocity": "instant", "pressure": "instant" },
  "numerics": { "cells": 200, "sharpen": true }
})json";

/// With these `parts` in place of its own.
Solver ended(const Json& parts, const Json& changes = {}) {
  Json file = json(slab);
  for (const auto& [key, value] : parts.members()) file.set(key, value);
  Solver solver(read_problem(file.dump(), changes));
  solver.advance_to(solver.problem().end_time);
  return solver;
}

Json in_a_tube(const char* initial, double end_time) {
  return Json().set("initial", json(initial)).set("boundaries", Json::Object{}).set("endTime", end_time);
}

double mass_of_phase2(const Solver& solver) {
  double mass = 0;
  for (std::size_t j = 0; j < solver.problem().numerics.cells; ++j)
    mass += (1 - solver.at(j).alpha1) * solver.at(j).rho2;
  return mass * solver.problem().mesh().dx();
}

}  // namespace

TEST_CASE("A phase vanishes behind a passing interface, and next to no mass goes with it") {
  const char* const scheme = GENERATE("sided", "relaxation", "hllc", "godunov");
  CAPTURE(scheme);
  const Solver solver = ended(
      {},
      Json().set("numerics.scheme", scheme).set("numerics.cells", 100).set("endTime", scheme[0] == 'r' ? 1e-3 : 1e-2));
  CHECK(solver.at(10).alpha1 == 1);
  for (std::size_t j = 0; j < 100; ++j) {
    const Primitive state = solver.at(j);
    CHECK(abs(state.p1 / 1e5 - 1) + abs(state.p2 / 1e5 - 1) + abs(state.u1 / 100 - 1) + abs(state.u2 / 100 - 1) < 1e-6);
    CHECK((state.rho1 > 0 && state.rho2 > 0));
  }
  const double lost = 1 - mass_of_phase2(solver) / 200;
  CHECK(abs(lost) < 1e-8);
  const Guarantees found = Diagnostics::guarantees(solver);
  CHECK(abs(found.rounded_off[1] + lost * 200 / (200 + 0.8 * solver.at(10).rho1)) < 1e-11);
  CHECK(abs(found.drift.mass1) + abs(found.drift.mass2) + abs(found.drift.energy.value()) < 1e-10);
}

TEST_CASE("An absent phase needs no values, sets no time step and draws no notice") {
  const Solver solver = ended(in_a_tube(R"({ "state": { "alpha1": 1, "rho1": 1.4, "u1": 0, "p1": 1e5 } })", 0.01));
  CHECK(is_near(static_cast<double>(solver.steps()), 0.01 * sqrt(1e5) * 200 / 0.9, 0.02));
  CHECK(notices(solver).empty());
  CHECK(std::isfinite(solver.at(0).rho2 + solver.at(0).u2 + solver.at(0).p2));
}

TEST_CASE("One fluid is a problem whose second phase is absent") {
  const Json sod = in_a_tube(R"({ "x0": 0.5, "left": { "alpha1": 1, "rho1": 1, "u": 0, "p": 1e5 },
                                  "right": { "alpha1": 1, "rho1": 0.125, "u": 0, "p": 1e4 } })",
                             6e-4);
  const Problem alone =
      read_problem(R"({ "format": 2, "domain": [0, 1], "endTime": 6e-4, "phase1": { "material": "air" },
    "initial": { "x0": 0.5, "left": { "rho": 1, "u": 0, "p": 1e5 }, "right": { "rho": 0.125, "u": 0, "p": 1e4 } },
    "numerics": { "cells": 200 } })");
  Solver solver(alone);
  solver.advance_to(6e-4);
  const Snapshot both = ended(sod).snapshot();
  for (std::size_t field = 0; field < 4; ++field) CHECK(solver.snapshot().fields[field] == both.fields[field]);
}

TEST_CASE("A phase that is absent everywhere flows in through an end") {
  Json changes = in_a_tube(R"({ "state": { "alpha1": 1, "u": 50, "p": 1e5, "T": 293 } })", 0.01);
  changes.set("boundaries", json(R"({ "left": { "fixed": { "alpha1": 0, "rho2": 1000, "u": 50, "p": 1e5 } } })"));
  const Solver solver = ended(changes);
  CHECK(is_near(mass_of_phase2(solver), 1000 * 50 * 0.01, 1e-6));
  CHECK(solver.at(20).alpha1 == 0);
  CHECK(solver.at(150).alpha1 == 1);
}

TEST_CASE("Pure water that is pulled apart opens a cavity, of the volume that its halves leave") {
  const Solver solver = ended(in_a_tube(R"({ "x0": 0.5, "left": { "alpha1": 0, "rho2": 1000, "u": -10, "p": 1e5 },
                                             "right": { "alpha1": 0, "rho2": 1000, "u": 10, "p": 1e5 } })",
                                        2e-4));
  double cavity = 0;
  for (std::size_t j = 0; j < 200; ++j) {
    cavity += solver.at(j).alpha1 / 200;
    CHECK(solver.at(j).p2 > -1);
  }
  CHECK(is_near(cavity, 2 * (10 - 1e5 / (1000 * 1625)) * 2e-4, 0.002));  // less what the fall to 0 bar takes
  CHECK(solver.at(5).alpha1 == 0);
}

TEST_CASE("Pure water flashes as it does with a trace of steam, and steam that condenses vanishes") {
  const auto after_transfer = [](double alpha1, double temperature) {
    const Problem laws = preset("cavitation-water-2");
    Problem problem = read_problem(slab, Json().set("boundaries", json(R"({ "left": "wall", "right": "wall" })")));
    problem.laws = laws.laws;
    problem.materials = {};
    problem.numerics.cells = 4;
    problem.sources = {instant, instant, instant, instant};
    const Primitive state = with_densities({alpha1, temperature, 0, 1e5, temperature, 0, 1e5}, {true, true}, laws.laws);
    problem.initial = Regions{{}, {state}};
    Solver solver(problem);
    solver.step(3);
    return solver.at(1);
  };
  const Primitive flashed = after_transfer(0, 420);
  CHECK(flashed.p2 > 3e5);
  CHECK(is_near(flashed.p2, after_transfer(1e-9, 420).p2, 1e-5));
  CHECK(after_transfer(0, 300).alpha1 == 0);

  const Primitive squeezed = after_transfer(1e-5, 300);
  CHECK(squeezed.alpha1 == 0);
  CHECK(is_near(squeezed.p2, 1e5, 0.3));
}

TEST_CASE("Every kernel and number of threads gives the same bits where phases are absent") {
  const std::string name = GENERATE("shock-bubble", "water-column", "underwater-explosion", "dam-break");
  const int variant = GENERATE(0, 1, 2, 3);
  Json changes = Json().set("numerics.cells", 75).set("numerics.order", variant == 1 ? 1 : 2);
  if (variant == 2 && name != "underwater-explosion")
    changes.set("geometry", "axisymmetric").set("sources.gravity", json("[-9.81, 0]"));
  if (variant == 3) changes.set("sources.velocity", 1e9).set("sources.pressure", 1e3).set("numerics.sharpen", false);
  const auto after = [&](const Execution& execution) {
    Solver solver(resolve_problem(name, changes), execution);
    solver.step(70);
    return std::pair(solver.snapshot().fields, solver.progress().rounded_off.mass1);
  };
  const auto expected = after({"scalar"});
  CAPTURE(name, variant);
  CHECK(std::ranges::count(expected.first[0], 0) + std::ranges::count(expected.first[0], 1) > 500);
  for (const std::string_view kernel : kernel_names()) CHECK(after({std::string(kernel)}) == expected);
  CHECK(after({"", 3}) == expected);
}
