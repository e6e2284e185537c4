// A run says when its answer is in doubt, and the cure that it names works.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#include <catch2/matchers/catch_matchers_string.hpp>

#include "physics/pipes.hpp"
#include "solver/report.hpp"

namespace bnlab::test {
namespace {

using Catch::Matchers::ContainsSubstring;

/// The run's only warning must have this code and name this word. With its cure there must be none. Returns that run.
Solver check_warning_and_cure(const Solver& solver, const std::string& code, const std::string& word) {
  const std::vector<Warning> warnings = solver.warnings();
  REQUIRE(warnings.size() == 1);
  CHECK(warnings[0].issue.code == code);
  CHECK_THAT(warnings[0].issue.message, ContainsSubstring(word));
  CHECK(report(solver)["notices"].items().back()["code"].string() == code);
  Solver mended = finished(cured(solver.problem(), warnings[0].cure.value()));
  CHECK(mended.warnings().empty());
  return mended;
}

Stop stop_of(const Problem& problem) {
  try {
    finished(problem);
  } catch (const Stop& stop) {
    return stop;
  }
  throw std::logic_error("the run did not stop");
}

}  // namespace

TEST_CASE("Steps far shorter than sound needs draw a notice in the first step") {
  Solver solver(water_against_vacuum(1));
  CHECK(solver.warnings().empty());
  solver.step();
  check_warning_and_cure(solver, "short-steps", "sided");
}

TEST_CASE("A free trace that sets the step draws a notice that ties it") {
  Problem problem = on_mesh(preset("water-air-nasg"), 50, 1);
  problem.sources.traces = Traces::free;
  check_warning_and_cure(finished(problem), "short-steps", "follow");
}

TEST_CASE("A stop names the cure that lets the run finish") {
  Problem rusanov = on_mesh(preset("chs-5"), 100, 1);
  rusanov.numerics.scheme = Scheme::rusanov;
  rusanov.numerics.cfl = 0.9;
  for (const Problem& problem :
       {water_against_vacuum(1), water_pulled_apart(1), on_mesh(water_hammer(1), 50, 1), rusanov}) {
    const Stop stop = stop_of(problem);
    CHECK_THAT(stop.what(), ContainsSubstring(R"(numerics.scheme to "sided")") && !ContainsSubstring("allowCrawl"));
    CHECK(finished(cured(problem, stop.cure.value())).warnings().empty());
  }
}

TEST_CASE("A hopeless end time blames the units, and not the scheme") {
  Problem problem = preset("chs-1");
  problem.end_time = 1e9;
  const Stop stop = stop_of(problem);
  CHECK_THAT(stop.what(), ContainsSubstring("units"));
  CHECK_FALSE(stop.cure);
}

TEST_CASE("Supersonic slip where alpha varies draws a notice from the schemes that cannot follow it", "[slow]") {
  Problem problem = GENERATE(nozzle(1, 50), on_mesh(preset("aw-1"), 100, 1), on_mesh(preset("aw-5"), 100, 2));
  problem.numerics.scheme = GENERATE(Scheme::relaxation, Scheme::hllc);
  CAPTURE(problem.title, problem.numerics.scheme);
  check_warning_and_cure(finished(problem), "supersonic-slip", "sided");
}

TEST_CASE("Water in tension draws a notice, and with its cure cavitates") {
  const int format = GENERATE(1, 2);
  const Problem problem = pipe(format, pair_of("air", "water"), water_at(-0.3), water_at(0.3), 2e-4);
  CHECK(check_warning_and_cure(finished(problem), "tension", "cavitate").at(100).p2 > 0);
}

TEST_CASE("A supersonic inflow with a free velocity draws a notice that names a reservoir") {
  const Primitive air{0.5, 1.2, 0, 1e5, 1.2, 0, 1e5};
  Problem problem = pipe(GENERATE(1, 2), pair_of("air", "air"), air, air, 5e-4);
  Boundary& end = GENERATE(true, false) ? left_end(problem) : right_end(problem);
  end = {Boundary::Kind::fixed, {{{}, 12, {}, 1e6, 12, {}, 1e6}}};
  check_warning_and_cure(finished(problem), "underdetermined-inflow", "reservoir");
}

TEST_CASE("A return to a checkpoint forgets what the run met after it") {
  Solver solver(water_against_vacuum(1));
  const Checkpoint start = solver.checkpoint();
  solver.step(5);
  solver.restore(start);
  CHECK(solver.warnings().empty());
}

}  // namespace bnlab::test
