// A jump of density that is carried along inside one phase, whose law is not linear in the density.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>

#include "plane/planes.hpp"
#include "solver/diagnostics.hpp"

using namespace bnlab;
using namespace bnlab::testing;

namespace {

constexpr const char* carried = R"json({
  "format": 2, "domain": [0, 100], "endTime": 12,
  "phase1": { "eos": { "type": "jwl", "A": 8.545, "B": 0.205, "R1": 4.6, "R2": 1.35, "rho0": 1.84, "omega": 0.25 } },
  "initial": { "x0": 30, "left": { "rho": 1.7, "u": 2, "p": 1 }, "right": { "rho": 1, "u": 2, "p": 1 } },
  "numerics": { "cells": 200 }
})json";

Solver ended(const Problem& problem) {
  Solver solver(problem);
  solver.advance_to(problem.end_time);
  return solver;
}

double stray_of_pressure(const Solver& solver) {
  double most = 0;
  for (std::size_t j = 0; j < solver.problem().numerics.all_cells(); ++j) most = larger(most, abs(solver.at(j).p1 - 1));
  return most;
}

/// The same law on 64 by 64 nodes.
Json as_table(const Law& law) {
  Json rho;
  Json e;
  Json p;
  const auto node = [](double low, double high, int n) { return low * std::pow(high / low, n / 63.0); };
  for (int i = 0; i < 64; ++i) {
    rho.push(node(0.8, 2, i));
    e.push(node(1, 6, i));
    Json row;
    for (int j = 0; j < 64; ++j) row.push(pressure(law, node(0.8, 2, i), node(1, 6, j)));
    p.push(row);
  }
  return Json().set("type", "table").set("rho", rho).set("e", e).set("p", p);
}

}  // namespace

TEST_CASE("A jump of density in JWL or a table keeps its pressure, under every scheme") {
  const char* const scheme = GENERATE("sided", "relaxation", "hllc", "rusanov", "godunov");
  const int order = GENERATE(1, 2);
  Json changes = Json().set("numerics.scheme", scheme).set("numerics.order", order).set("numerics.cells", 50);
  CAPTURE(scheme, order);
  CHECK(stray_of_pressure(ended(read_problem(carried, changes))) < 1e-8);
  changes.set("phase1.eos", as_table(read_problem(carried).laws.phase1));
  CHECK(stray_of_pressure(ended(read_problem(carried, changes))) < 1e-6);
}

TEST_CASE("A dense blob of JWL keeps its pressure as it crosses a plane") {
  const Json state = json(R"({ "rho": 1, "u": 2, "v": -1, "p": 1 })");
  const Json blob = Json().set("where", "(x - 30)^2 + (y - 60)^2 < 225").set("state", Json(state).set("rho", 1.7));
  Json file = json(carried);
  file.set("domain", json(R"({ "x": [0, 100], "y": [0, 100] })")).set("numerics", Json().set("cells", 40));
  file.set("initial", Json().set("state", state).set("shapes", Json().push(blob)));
  CHECK(stray_of_pressure(ended(read_problem(file.dump()))) < 1e-8);
}

TEST_CASE("The energy that keeps that pressure is counted, and falls with the mesh") {
  const auto defect = [](int cells) {
    const Guarantees found = Diagnostics::guarantees(ended(read_problem(carried, Json().set("numerics.cells", cells))));
    CHECK(abs(found.drift.energy.value()) < 1e-12);
    return abs(found.rounded_off[2]);
  };
  CHECK(defect(100) > 1e-6);
  CHECK(defect(800) < 0.3 * defect(100));  // the contact's width goes as h^(2/3)
}

TEST_CASE("A shock in JWL keeps all its energy") {
  // Two streams meet, so that there is no contact but what the start leaves at the middle.
  const Json right = json(R"({ "rho": 1.7, "u": -2, "p": 1 })");
  Solver solver(read_problem(carried, Json().set("initial.right", right).set("initial.x0", 50)));
  solver.advance_to(12);
  CHECK(abs(Diagnostics::guarantees(solver).rounded_off[2]) < 1e-5);
}
