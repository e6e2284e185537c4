// A vanishing phase that follows its host, and mass transfer that keeps to the physical root.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>

#include "model/totals.hpp"
#include "physics/sampler.hpp"

namespace bnlab::test {
namespace {

/// So slow a relaxation that only the tie acts.
constexpr Sources tie_alone{.pressure = 1e-200, .traces = Traces::follow};

}  // namespace

TEST_CASE("Tying a trace keeps each mass, the momentum and the energy, and the cell admissible") {
  Sampler sampler(6);
  int tied = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    const auto [laws, start, none] = sampler.state();
    const Cell<double> end = after(start, laws, tie_alone);
    CAPTURE(trial);
    REQUIRE(fault_in(end, laws).value_or("").empty());
    const Totals was = totals(start);
    const Totals is = totals(end);
    CHECK(is.mass1 == was.mass1);
    CHECK(is.mass2 == was.mass2);
    CHECK(abs(is.momentum - was.momentum) <= 1e-14 * (abs(start.phase1.momentum) + abs(start.phase2.momentum)));
    CHECK(abs(is.energy - was.energy) <= 1e-12 * (abs(start.phase1.energy) + abs(start.phase2.energy)));
    tied += distance(start, end, laws) > 0.01 ? 1 : 0;
  }
  CHECK(tied > 1000);
}

TEST_CASE("A hot, fast trace of air takes the velocity of its water and half of its c^2, as either phase") {
  const bool first = GENERATE(true, false);
  const Laws laws = first ? pair_of("air", "water") : pair_of("water", "air");
  const Primitive state =
      first ? Primitive{1e-6, 1, 5000, 1e9, 1000, 3, 1e9} : Primitive{1 - 1e-6, 1000, 3, 1e9, 1, 5000, 1e9};
  const auto [one, two] = to_state(after(to_cell(state, laws), laws, tie_alone), laws);
  CHECK(abs(one.u - two.u) < 1e-9);
  CHECK(abs(square(first ? one.c / two.c : two.c / one.c) - 0.5) < 1e-5);
}

TEST_CASE("The tie leaves alone a phase that holds a thousandth of the volume or of the mass, and fades in") {
  const Laws laws = pair_of("air", "water");
  const auto slip = [&](double alpha1, const Sources& sources) {
    const auto [one, two] = to_state(after(to_cell({alpha1, 1, 100, 1e5, 1000, 0, 1e5}, laws), laws, sources), laws);
    return one.u - two.u;
  };
  for (const double alpha1 : {1e-3, 0.5, 1 - 1e-5}) CHECK(abs(slip(alpha1, tie_alone) - 100) < 1e-12);
  CHECK(slip(0.99e-3, tie_alone) > 99.9);
  CHECK(slip(0.11e-3, tie_alone) < 0.1);
  CHECK(abs(slip(1e-9, {.velocity = 1e-200, .traces = Traces::follow}) - 100) < 1e-12);  // no pressure relaxation
}

TEST_CASE("Compressed dodecane does not boil into a vapour denser than itself, at any rates") {
  const double speed = GENERATE(1e-2, 1.0, 1e6, instant);
  const bool swapped = GENERATE(false, true);
  const Laws in_order = pair_of("dodecane-vapour", "liquid-dodecane");
  const double t = 687;
  Cell<double> start = to_cell(
      {1e-6, nasg_density(in_order.phase1, 1e8, t), 0, 1e8, nasg_density(in_order.phase2, 1e8, t), 0, 1e8}, in_order);
  const auto [vapour, liquid] = measure(start, in_order);
  REQUIRE(vapour.mu < liquid.mu);  // the second root draws it on
  const Laws laws = swapped ? Laws{in_order.phase2, in_order.phase1} : in_order;
  if (swapped) std::swap(start.phase1, start.phase2);
  const Sources unit = unit_rates(start, laws);
  const Cell<double> end =
      after(start, laws, {instant, speed * unit.pressure, speed * unit.temperature, speed * abs(unit.chemical)});
  CAPTURE(speed, swapped);
  CHECK(distance(start, end, laws) < 1e-9);
}

TEST_CASE("Whatever boils with one pressure and temperature leaves a vapour lighter than its liquid") {
  const Laws laws = pair_of("dodecane-vapour", "liquid-dodecane");
  Sampler sampler(7);
  int boiled = 0;
  for (int trial = 0; trial < 1000; ++trial) {
    const double p = sampler.decades(5, 8.5);
    const double t = sampler.between(500, 1500);
    const Cell<double> start = to_cell(
        {sampler.decades(-8, -0.1), nasg_density(laws.phase1, p, t), 0, p, nasg_density(laws.phase2, p, t), 0, p},
        laws);
    const double chemical = trial % 2 == 0 ? instant : abs(unit_rates(start, laws).chemical) * sampler.decades(-2, 6);
    const Cell<double> end = after(start, laws, {instant, instant, instant, chemical});
    CAPTURE(trial, p, t);
    REQUIRE(fault_in(end, laws).value_or("").empty());
    if (end.phase1.mass <= start.phase1.mass) continue;
    ++boiled;
    const auto [vapour, liquid] = measure(end, laws);
    CHECK(vapour.rho <= liquid.rho * (1 + 1e-6));
  }
  CHECK(boiled > 200);
}

}  // namespace bnlab::test
