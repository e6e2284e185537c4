#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#include <catch2/matchers/catch_matchers_string.hpp>

#include "solver/diagnostics.hpp"
#include "support/runs.hpp"

using namespace bnlab;
using namespace bnlab::testing;
using Catch::Matchers::ContainsSubstring;

namespace {

Problem test_1(int order) {
  Problem problem = preset("chs-1");
  problem.numerics.order = order;
  return problem;
}

}  // namespace

TEST_CASE("looking ahead and going back never change a run's steps") {
  const Problem problem = test_1(GENERATE(1, 2));
  Solver solver(problem);
  solver.step(10);
  const Checkpoint early = solver.checkpoint();
  for (const double time : {0.03, 0.0301, 0.1}) {
    Solver direct(problem);
    direct.advance_to(time);
    const Snapshot seen = solver.snapshot_at(time);
    CHECK(seen.time == time);
    CHECK(seen.fields == direct.snapshot().fields);
    CHECK(solver.time() < time);
  }
  solver.restore(early);
  CHECK(solver.steps() == 10);
  CHECK(solver.snapshot_at(problem.end_time).fields == result_of(problem).fields);
  CHECK(solver.done());
  CHECK(solver.step() == 0);
}

TEST_CASE("a time in the past or beyond the end is refused") {
  Solver solver(test_1(1));
  solver.advance_to(0.1);
  CHECK(solver.time() == 0.1);
  for (const double time : {0.05, 0.2, not_a_number}) {
    CHECK_THROWS_AS(solver.advance_to(time), InputError);
    CHECK_THROWS_AS(solver.snapshot_at(time), InputError);
  }
}

TEST_CASE("a failed step says where, when and why, and keeps the last good state") {
  Problem problem = preset("chs-5");
  problem.numerics.scheme = Scheme::rusanov;
  Solver solver(problem);
  CHECK_THROWS_WITH(solver.advance_to(problem.end_time),
                    ContainsSubstring("in cell ") && ContainsSubstring("t = ") && ContainsSubstring("is not above"));
  problem.si_units = true;
  CHECK_THROWS_WITH(Solver(problem).advance_to(problem.end_time),
                    ContainsSubstring(" s, in cell ") && ContainsSubstring(" m): "));
  Solver again(problem);
  again.step(solver.steps());
  CHECK(solver.snapshot().fields == again.snapshot().fields);
}

TEST_CASE("a run whose time step has collapsed stops, unless it may crawl") {
  Problem problem = test_1(1);
  const auto collapsed = [&] {
    Solver solver(problem);
    solver.step();
    Checkpoint checkpoint = solver.checkpoint();
    checkpoint.progress.first_speed /= 1e5;  // as if the first step had been that much longer
    solver.restore(checkpoint);
    return solver;
  };
  problem.end_time = 100;
  Solver stopped = collapsed();
  CHECK_THROWS_WITH(stopped.step(2000), ContainsSubstring("thousandth") && ContainsSubstring("allowCrawl"));
  CHECK(stopped.steps() == 1000);
  problem.numerics.allow_crawl = true;
  CHECK(collapsed().step(2000) == 2000);
}

TEST_CASE("an end that is billions of steps away is refused at once") {
  Problem problem = test_1(1);
  problem.end_time = 1e12;
  CHECK_THROWS_WITH(Solver(problem).advance_to(problem.end_time), ContainsSubstring("steps"));
}

TEST_CASE("a smooth flow returns no face to first order") {
  Solver smooth(dense_problem(200, 2));
  smooth.step(20);
  CHECK(smooth.progress().first_order_faces == 0);
}

TEST_CASE("the inspected fan is ordered, and each of its waves conserves mass") {
  for (const char* name : {"chs-1", "chs-4"}) {  // one of each wave ordering
    Solver solver(preset(name));
    const FaceInspection face = Diagnostics::inspect_face(solver, 50);
    CHECK((face.u1_star < face.u2_star) == (name == std::string("chs-1")));
    for (const PhaseFan& fan : {face.phase1, face.phase2}) {
      CHECK(std::is_sorted(fan.speeds.begin(), fan.speeds.end()));
      for (std::size_t i = 0; i < fan.speeds.size(); ++i) {
        const auto crossing = [&](const FanState& s) { return s.alpha * s.rho * (s.u - fan.speeds[i]); };
        CHECK(abs(crossing(fan.states[i]) - crossing(fan.states[i + 1])) < 1e-13);
      }
    }
    CHECK_THROWS_AS(Diagnostics::inspect_face(solver, 101), InputError);
  }
}
