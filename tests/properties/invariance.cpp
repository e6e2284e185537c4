// What must not change a result: the kernel, the threads, the units, and the ways of saving work.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>

#include "problem/parse.hpp"
#include "problem/read.hpp"
#include "properties/harsh.hpp"
#include "solver/stepper.hpp"
#include "support/extremes.hpp"

using namespace bnlab;
using namespace bnlab::testing;

namespace {

Snapshot after_steps(const Problem& problem, std::int64_t steps, const Execution& execution = {}) {
  Solver solver(problem, execution);
  solver.step(steps);
  return solver.snapshot();
}

/// The next step's cells, with every block computed and none skipped.
Checkpoint computed_throughout(Solver& solver, const Sweep& sweep) {
  Stepper& stepper = solver.stepper();
  Domain& domain = stepper.domains().front();
  const Range rows{0, domain.grid.height()};
  Workspace workspace;
  domain.fill_halos(rows);
  BlockWorker worker(domain, stepper.method(), stepper.kernel(), workspace, sweep);
  for (Index b = 0; b < domain.blocks_in_row; ++b) worker.compute(b, {rows}, domain.block(b));
  std::swap(domain.cells, domain.next);
  Checkpoint next = solver.checkpoint();
  std::swap(domain.cells, domain.next);
  return next;
}

}  // namespace

TEST_CASE("every kernel gives the one-lane kernel's bits, from one cell up") {
  const int order = GENERATE(1, 2);
  const Scheme scheme = GENERATE(Scheme::relaxation, Scheme::sided);
  for (std::size_t cells = 1; cells <= 260; cells += cells < 36 || (cells > 115 && cells < 132) ? 1 : 8) {
    Problem problem = harsh_problem(cells, order, scheme);
    problem.numerics.cells = cells;
    set_ends(problem, static_cast<Boundary::Kind>(cells / 3 % 3));
    const Snapshot expected = after_steps(problem, 25, {"scalar"});
    for (const std::string_view kernel : kernel_names()) {
      CAPTURE(order, cells, kernel);
      CHECK(after_steps(problem, 25, {std::string(kernel)}).fields == expected.fields);
    }
  }
}

TEST_CASE("every kernel gives the one-lane kernel's bits for the laws without closed forms") {
  const std::string name = GENERATE("jwl-shyue", "chss-1", "tabulated");
  Problem problem = preset(name);
  problem.numerics = {.order = GENERATE(1, 2), .cells = 131};
  const Snapshot expected = after_steps(problem, 60, {"scalar"});
  for (const std::string_view kernel : kernel_names()) {
    CAPTURE(name, problem.numerics.order, kernel);
    CHECK(after_steps(problem, 60, {std::string(kernel)}).fields == expected.fields);
  }
}

TEST_CASE("every kernel agrees with the one-lane kernel for every scheme, law and Whitham condition") {
  const int order = GENERATE(1, 2);
  for (const std::string_view name : preset_names()) {
    for (const int variant : {0, 1, 2, 3, 4, 5, 9}) {  // the five schemes, then the two relaxation ones with `fan`
      if (variant != 0 && variant != 4 && name != "chs-1" && name != "chs-2") continue;
      Problem problem = preset(name);
      const std::size_t rows = problem.bodies.empty() ? 3 : 11;
      problem = with_numerics(problem, {.scheme = static_cast<Scheme>(variant % 5),
                                        .order = order,
                                        .cells = 37,
                                        .rows = !problem.is_tube() ? rows : 0,
                                        .layers = problem.dimensions() == 3 ? rows : 0});
      if (variant >= 5) problem.numerics.whitham = Whitham::fan;
      const Snapshot expected = after_steps(problem, 20, {"scalar"});
      for (const std::string_view kernel : kernel_names()) {
        CAPTURE(order, name, variant, kernel);
        CHECK(distance(expected, after_steps(problem, 20, {std::string(kernel)})) < 1e-9);
      }
    }
  }
}

TEST_CASE("any number of threads gives the same bits") {
  const int order = GENERATE(1, 2);
  Problem shocks = preset("chs-5");
  shocks.numerics = {.order = order, .cells = 3001};
  Problem relaxing = dense_problem(2500, order);
  relaxing.sources = {.velocity = 10};
  relaxing.axes[0].gravity = 1;
  for (const Problem& problem : {shocks, relaxing, dense_problem(20000, order)}) {
    const Snapshot expected = after_steps(problem, 12);
    for (const int threads : {2, 3, 5}) {
      REQUIRE(Solver(problem, {"", threads}).threads() == threads);
      CHECK(after_steps(problem, 12, {"", threads}).fields == expected.fields);
    }
  }
}

TEST_CASE("a long tube at first order takes the step of its own fastest wave, wherever that was before") {
  Solver solver(resolve_problem("chs-1", Json().set("numerics.cells", 20000)));
  for (int step = 0; step < 12; ++step) {
    const double expected = solver.time() + solver.stepper().step_at(solver.stepper().speed(solver.time()));
    solver.step();
    CHECK(solver.time() == expected);
  }
}

TEST_CASE("giving cells their neighbours' results changes no bit") {
  const auto [name, changes] =
      GENERATE(std::pair("water-air", R"({ "numerics.cells": 2000 })"),
               std::pair("explosion", R"({ "numerics": { "cells": [400, 40], "order": 1 } })"),
               std::pair("cavity-collapse", R"({ "numerics.cells": [400, 40] })"),
               std::pair("cavity-collapse", R"({ "geometry": "axisymmetric", "numerics.cells": [400, 40] })"),
               std::pair("quadrants", R"({ "numerics.cells": [600, 100] })"));
  CAPTURE(name, changes);
  Solver solver(resolve_problem(name, parse_json(changes).value));
  solver.step(10);
  const std::size_t cells = solver.problem().numerics.all_cells();
  const Checkpoint plain = computed_throughout(solver, solver.stepper().first_sweep(solver.progress(), infinity));
  solver.step();
  const Domain& domain = solver.stepper().domain();
  REQUIRE(std::ranges::any_of(
      domain.reports, [&](const BlockReport& report) { return report.computed.size() < domain.block_width - 8; }));
  const auto values = [&](const Checkpoint& state) {
    std::vector<double> all(cells * sizeof(FullCell) / sizeof(double));
    std::memcpy(all.data(), state.cells.data(), cells * sizeof(FullCell));
    return all;
  };
  CHECK((values(solver.checkpoint()) == values(plain)));
}

TEST_CASE("scaling x and t together changes no field") {
  const int order = GENERATE(1, 2);
  const double scale = GENERATE(1e-12, 1e12);
  for (const char* name : {"chs-1", "chs-2", "chs-3", "chs-4", "chs-5"}) {
    for (const std::size_t cells : {100U, 75U}) {  // with 75, a centre lies on the jump
      Problem problem = preset(name);
      problem.numerics = {.order = order, .cells = cells};
      Problem scaled = problem;
      for (double* value :
           {&scaled.axes[0].low, &scaled.axes[0].high, &scaled.end_time, &std::get<RiemannData>(scaled.initial).x0}) {
        *value *= scale;
      }
      CAPTURE(order, scale, name, cells);
      CHECK(distance(result_of(problem), result_of(scaled)) < 1e-9);
    }
  }
}
