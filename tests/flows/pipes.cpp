// Sound and steady flows in ducts, and interfaces in tubes.
#include "flows/flows.hpp"

namespace bnlab::testing {

TEST_CASE("The energy of a weak pulse in a closed duct never grows") {
  const Problem problem = stated(GENERATE("duct-taper", "duct-step"));
  Solver solver(problem);
  const double first = sound_energy(solver, 1);
  double most = 0;
  while (solver.step(5) > 0) most = larger(most, sound_energy(solver, 1));
  CHECK(most < 1.01 * first);
  CHECK(sound_energy(solver, 1) > 0.5 * first);
}

TEST_CASE("Water that speeds up from 2 to 8 m/s in a taper loses 30 kPa", "[slow]") {
  const Solver solver = at_end(stated("taper-bernoulli"));
  const std::span<const Reading> readings = solver.history();
  double sum = 0;
  double count = 0;
  for (std::size_t k = 0; k < readings.size(); k += 2) {
    if (readings[k].time < 0.25) continue;
    sum += readings[k].state.p1 - readings[k + 1].state.p1;
    ++count;
  }
  CHECK(is_near(sum / count, 30000, 0.03));
}

TEST_CASE("Water leaves a cone at the speed that Bernoulli gives", "[slow]") {
  CHECK(is_near(at_end(stated("cone-outlet")).at(99).u1 * 1.015, 20, 0.02));  // the last cell's area is 1.015
}

TEST_CASE("Water enters a sloping inlet with the reservoir's total pressure", "[slow]") {
  const Primitive first = at_end(stated("sloping-inlet")).at(0);
  CHECK(first.u1 > 4);
  CHECK(is_near(first.p1 + 0.5 * first.rho1 * square(first.u1), 3e5, 0.01));
}

TEST_CASE("Flashing water chokes at the flux of the homogeneous equilibrium model", "[slow]") {
  const Primitive throat = at_end(stated("critical-flux")).at(50);
  CHECK(is_near(throat.alpha1 * throat.rho1 * throat.u1 + (1 - throat.alpha1) * throat.rho2 * throat.u2, 6441, 0.05));
}

TEST_CASE("An interface with water as phase 1 keeps the pressure uniform, under every scheme", "[slow]") {
  const char* const scheme = GENERATE("sided", "relaxation", "hllc", "godunov", "rusanov");
  // The lighter the gas, and the longer the run, the sooner an instability would show.
  const auto [p, cells, time] =
      GENERATE(std::tuple(1e5, 200, 6e-4), std::tuple(1e5, 60, 0.02), std::tuple(1e4, 60, 0.02));
  Json changes = Json().set("numerics.scheme", scheme).set("numerics.cells", cells).set("endTime", time);
  const Solver solver = at_end(revised(stated("water-as-phase-1"), changes.set("initial.left.p1", p)
                                                                       .set("initial.left.p2", p)
                                                                       .set("initial.right.p1", p)
                                                                       .set("initial.right.p2", p)));
  CAPTURE(scheme, p, cells);
  CHECK(most_over(solver, [p = p](const Primitive& state, Point) {
          return max(abs(state.p1 - p), abs(state.p2 - p));
        }) < 1e-7 * p);
}

}  // namespace bnlab::testing
