// Problems that give only their physics, and leave the exchanges and the numerics to the defaults.
#include <catch2/catch_approx.hpp>

#include "flows/flows.hpp"

namespace bnlab::testing {

TEST_CASE("Water that bursts into air takes the steps that its sound needs, with no slip and no tension") {
  const Solver solver = at_end(stated("no-format"));
  CHECK(solver.progress().steps <= 180);
  for (const Warning& warning : solver.warnings()) {
    CHECK(warning.issue.code != "supersonic-slip");
    CHECK(warning.issue.code != "tension");
  }
}

TEST_CASE("A bubble of air collapses under 100 bar", "[slow]") {
  const Problem problem = stated("bubble-without-sources");
  Solver solver(problem);
  const auto volume = [&] {
    double sum = 0;
    for (std::size_t j = 0; j < problem.numerics.all_cells(); ++j) sum += solver.at(j).alpha1 * problem.centre(j).y;
    return sum;
  };
  const double first = volume();
  double least = first;
  while (solver.step(10) > 0) least = std::min(least, volume());
  // At the water's pressure the air has 0.037 of its volume, and the water's inertia carries it beyond that.
  CHECK(least < std::pow(0.01, 1 / 1.4) * first);
}

TEST_CASE("Helium that bursts under a surface ends in about 1,200 steps", "[slow]") {
  CHECK(at_end(stated("underwater-without-sources")).progress().steps < 1400);
}

TEST_CASE("A shock in dusty air runs at the speed of a heavy gas") {
  const Problem problem = stated("dusty-shock");
  Solver solver(problem);
  // Where the pressure is halfway up the shock, which leads from 1 to 3.44 bar.
  const auto front_at = [&](double time) {
    solver.advance_to(time);
    constexpr double halfway = 2.22e5;
    std::size_t j = problem.numerics.cells - 2;
    while (j > 0 && solver.at(j).p1 < halfway) --j;
    const double behind = solver.at(j).p1;
    return problem.centre(j).x + problem.mesh().dx() * (behind - halfway) / (behind - solver.at(j + 1).p1);
  };
  const double early = front_at(0.004);
  CHECK((front_at(0.008) - early) / 0.004 == Catch::Approx(427).epsilon(0.03));
}

TEST_CASE("A kilogram of TNT in water gives Cole's pressure at a metre") {
  const Solver solver = at_end(stated("tnt-in-water"));
  double peak = 0;
  for (const Reading& reading : solver.history()) peak = larger(peak, reading.state.p2);
  // His figure is recalled, and is a fit to measurements.
  CHECK(peak == Catch::Approx(52e6).epsilon(0.3));
}

}  // namespace bnlab::testing
