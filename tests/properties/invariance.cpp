// What must not change a result: the kernel, the threads, the units, and the ways of saving work.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>

#include "properties/harsh.hpp"
#include "solver/tube.hpp"
#include "support/extremes.hpp"

using namespace bnlab;
using namespace bnlab::testing;

namespace {

Snapshot after_steps(const Problem& problem, std::int64_t steps, const Execution& execution = {}) {
  Solver solver(problem, execution);
  solver.step(steps);
  return solver.snapshot();
}

/// A first-order step with no short cut: every block's residuals, then every block's update.
void plain_step(Row& cells, const Stepper& stepper, const Problem& problem) {
  const Kernel& kernel = *available_kernels().front();
  const Method method{stepper.settings(), Scheme::relaxation, 1, Limiter::mc};
  Row next(cells.cells());
  Sweep sweep{method, cells.columns(), next.columns(), 0, nullptr};
  const Blocks blocks(cells.cells(), 1);
  double speed = 0;
  for (std::size_t b = 0; b < blocks.count(); ++b)
    speed = larger(speed, kernel.residuals(sweep, blocks.range(b)).speed);
  const double dx = problem.mesh().dx();
  sweep.ratio = problem.numerics.cfl * dx / speed / dx;
  for (std::size_t b = 0; b < blocks.count(); ++b) kernel.update(sweep, blocks.range(b));
  cells = std::move(next);
}

}  // namespace

TEST_CASE("every kernel gives the one-lane kernel's bits, from one cell up") {
  const int order = GENERATE(1, 2);
  const Scheme scheme = GENERATE(Scheme::relaxation, Scheme::sided);
  for (std::size_t cells = 1; cells <= 260; cells += cells < 36 || (cells > 115 && cells < 132) ? 1 : 8) {
    Problem problem = harsh_problem(cells, order, scheme);
    problem.numerics.cells = cells;
    problem.boundaries.left.kind = problem.boundaries.right.kind = static_cast<Boundary::Kind>(cells / 3 % 3);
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
      problem.numerics = {.scheme = static_cast<Scheme>(variant % 5), .order = order, .cells = 37};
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
  relaxing.sources = {.velocity = 10, .gravity = 1};
  for (const Problem& problem : {shocks, relaxing, dense_problem(20000, order)}) {
    const Snapshot expected = after_steps(problem, 12);
    for (const int threads : {2, 3, 5}) {
      REQUIRE(Solver(problem, {"", threads}).threads() == threads);
      CHECK(after_steps(problem, 12, {"", threads}).fields == expected.fields);
    }
  }
}

TEST_CASE("skipping still blocks and probing the time step change no bit") {
  Problem jump = preset("chs-2");
  jump.numerics.cells = 20000;
  for (const Problem& problem : {jump, dense_problem(20000, 1)}) {
    REQUIRE(outgrows_cache(static_cast<Index>(problem.numerics.cells)));
    Tube plain(problem, *available_kernels().front(), 1);
    for (int step = 0; step < 40; ++step) {
      plain.with_ghosts();
      plain_step(plain.rows()[0], plain, problem);
    }
    const Snapshot result = after_steps(problem, 40);
    std::size_t differing = 0;
    for (std::size_t j = 0; j < result.x.size(); ++j) {
      if (result.at(j) != to_primitive(to_state(plain.rows()[0].get(static_cast<Index>(j)), problem.laws))) ++differing;
    }
    CHECK(differing == 0);
  }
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
           {&scaled.x_left, &scaled.x_right, &scaled.end_time, &std::get<RiemannData>(scaled.initial).x0}) {
        *value *= scale;
      }
      CAPTURE(order, scale, name, cells);
      CHECK(distance(result_of(problem), result_of(scaled)) < 1e-9);
    }
  }
}
