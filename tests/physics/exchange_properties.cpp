// What every combination of exchanges must keep, on seeded random states: rates over 20 decades, fractions to 1e-9.
#include <catch2/catch_test_macros.hpp>

#include "model/totals.hpp"
#include "physics/sampler.hpp"

namespace bnlab::test {
namespace {

/// The sizes of the terms that rounding acts on.
struct Scales {
  double momentum = 0, energy = 0, entropy = 0;

  void add(const Cell<double>& cell, const Laws& laws) {
    const auto phases = measure(cell, laws);
    for (std::size_t k = 0; k < 2; ++k) {
      const Measured& x = phases[k];
      const Nasg& law = *as_nasg(k == 0 ? laws.phase1 : laws.phase2);
      const double m = x.alpha * x.rho;
      const double phase_energy = m * (abs(x.e) + abs(law.q) + x.u * x.u);
      momentum += m * abs(x.u);
      energy += phase_energy;
      entropy += m * (abs(x.s) + abs(law.q_prime) + law.cv / (1 - law.b * x.rho)) + phase_energy / x.t;
    }
  }
};

double mixture_entropy(const Cell<double>& cell, const Laws& laws) {
  const auto [one, two] = measure(cell, laws);
  return cell.phase1.mass * one.s + cell.phase2.mass * two.s;
}

bool has_a_trace(const Cell<double>& cell) {
  const auto& [one, two] = cell;
  return min(one.alpha, two.alpha) < 1e-6 || min(one.mass, two.mass) < 1e-9 * (one.mass + two.mass);
}

/// Whether the vapour, which is the less stiff phase, is about as dense as its liquid, where it may not boil further.
bool is_overboiled(const Cell<double>& cell, const Laws& laws) {
  const auto [one, two] = measure(cell, laws);
  const double stiffer = as_nasg(laws.phase2)->p_inf - as_nasg(laws.phase1)->p_inf;
  const auto stopped = [](const Measured& vapour, const Measured& liquid) {
    return vapour.rho > 0.9 * liquid.rho && vapour.mu < liquid.mu;
  };
  return stiffer > 0 ? stopped(one, two) : stiffer < 0 && stopped(two, one);
}

}  // namespace

TEST_CASE("Any exchanges conserve mass, momentum and energy, raise the entropy, and reach what is instant") {
  Sampler sampler(1);
  int balanced = 0;
  for (int trial = 0; trial < 6000; ++trial) {
    const auto [laws, start, sources] = sampler.next();
    const Cell<double> end = after(start, laws, sources);
    CAPTURE(trial, sources.velocity, sources.pressure, sources.temperature, sources.chemical, sources.evaporation_only,
            start.phase1.alpha, start.phase2.alpha, end.phase1.alpha, end.phase2.alpha);
    REQUIRE(fault_in(end, laws).value_or("").empty());
    CHECK((end.phase1.alpha > 0 && end.phase1.alpha < 1));
    CHECK(abs(end.phase1.alpha + end.phase2.alpha - 1) < 3e-16);

    Scales scale;
    scale.add(start, laws);
    scale.add(end, laws);
    const Totals was = totals(start);
    const Totals is = totals(end);
    CHECK(abs(is.mass1 + is.mass2 - was.mass1 - was.mass2) <= 1e-13 * (was.mass1 + was.mass2));
    CHECK(abs(is.momentum - was.momentum) <= 1e-13 * scale.momentum);
    CHECK(abs(is.energy - was.energy) <= 1e-13 * scale.energy);
    CHECK(mixture_entropy(end, laws) - mixture_entropy(start, laws) >= -1e-14 * scale.entropy);
    if (sources.chemical == 0) CHECK(is.mass1 == was.mass1);
    if (sources.evaporation_only) CHECK(is.mass1 >= was.mass1);

    const auto [one, two] = measure(end, laws);
    const double speeds = 1 + (square(one.u) + square(two.u)) / square(min(one.c, two.c));  // cost e its digits
    if (sources.velocity == instant) CHECK(abs(one.u - two.u) <= 2e-15 * abs(one.u));
    if (sources.temperature == instant) CHECK(abs(one.t - two.t) < (has_a_trace(end) ? 1e-6 : 1e-10) * speeds * one.t);
    if (sources.pressure == instant && min(one.alpha, two.alpha) > 2e-15) {
      CHECK(abs(one.p - two.p) < 1e-11 * speeds * (one.rho * square(one.c) + two.rho * square(two.c)));
    }
    const bool frozen = min(one.t, two.t) < 0.02 * max(one.t, two.t);  // see Thermo::frozen
    if (sources.chemical == instant && !has_a_trace(end) && !frozen && !sources.evaporation_only &&
        !is_overboiled(end, laws)) {
      CHECK(abs(one.mu - two.mu) < 1e-4 * as_nasg(laws.phase1)->cv);
      ++balanced;
    }
  }
  CHECK(balanced > 300);
}

TEST_CASE("Pressure relaxation closes a gap of any size to rounding, with phase 1 on its isentrope") {
  Sampler sampler(4);
  for (int trial = 0; trial < 2000; ++trial) {
    const auto [laws, unsettled, none] = sampler.state();
    Cell<double> start = after(unsettled, laws, {instant, instant});
    if (min(start.phase1.alpha, start.phase2.alpha) < 1e-14) continue;
    const Measured before = measure(start, laws)[0];
    start.phase1.energy += sampler.decades(-12, 0) * start.phase1.mass * as_nasg(laws.phase1)->cv * before.t;
    const Measured heated = measure(start, laws)[0];
    const auto [one, two] = measure(after(start, laws, {.pressure = instant}), laws);
    const double digits =
        1 + (square(one.u) + abs(one.e) + abs(before.e)) / (as_nasg(laws.phase1)->cv * min(one.t, before.t));
    CAPTURE(trial, one.alpha, digits);
    CHECK(abs(one.p - two.p) < 1e-12 * digits * (one.rho * square(one.c) + two.rho * square(two.c)));
    CHECK(abs(one.s - heated.s) < 1e-12 * digits * as_nasg(laws.phase1)->cv);
  }
}

TEST_CASE("Drag and pressure relaxation are sound with any pair of laws, at any rate and fraction") {
  const std::array<Law, 4> all{stiffened_gas(2, 1), Jwl{}, Isentropic{2, 1.5},
                               Table({{0, 1e3}, {0, 1e4}, {{0, 0}, {0, 4e6}}})};
  Sampler sampler(5);
  for (std::size_t trial = 0; trial < 1600; ++trial) {
    const Laws laws{all[trial % 4], all[trial / 4 % 4]};
    const double rare = 0.5 * sampler.decades(-8.7, 0);
    const auto some = [&] { return sampler.decades(-0.4, 0.4); };
    const Cell<double> start =
        to_cell({trial % 32 < 16 ? rare : 1 - rare, some(), some(), 4 * some(), some(), -some(), 4 * some()}, laws);
    const Sources unit = unit_rates(start, laws);
    const double speed = trial % 3 == 0 ? instant : sampler.decades(-8, 12);
    const Cell<double> end = after(start, laws, {unit.velocity * sampler.decades(-8, 12), unit.pressure * speed});
    CAPTURE(trial, rare, speed);
    REQUIRE(fault_in(end, laws).value_or("").empty());
    const Totals was = totals(start);
    CHECK(abs(totals(end).momentum - was.momentum) < 1e-14 * (was.mass1 + was.mass2));
    const bool has_energy = !is_barotropic(laws.phase1) && !is_barotropic(laws.phase2);
    if (has_energy) CHECK(abs(totals(end).energy - was.energy) < 1e-13 * was.energy);
    const auto [one, two] = to_state(end, laws);
    if (speed == instant) CHECK(abs(one.p / two.p - 1) < 1e-10);
  }
}

TEST_CASE("Each exchange tends to its instant result as its rate grows") {
  Sampler sampler(2);
  for (int trial = 0; trial < 400; ++trial) {
    const Sample sample = sampler.state();
    const Sources unit = unit_rates(sample.cell, sample.laws);
    for (std::size_t i = 0; i < exchanges.size(); ++i) {
      Sources fast;
      Sources limit;
      fast.*exchanges[i] = 1e12 * abs(unit.*exchanges[i]);
      limit.*exchanges[i] = instant;
      CAPTURE(trial, i);
      if (limit.chemical > 0 && is_overboiled(after(sample.cell, sample.laws, limit), sample.laws)) continue;
      CHECK(distance(after(sample.cell, sample.laws, fast), after(sample.cell, sample.laws, limit), sample.laws) <
            1e-7);
    }
  }
}

TEST_CASE("Fast pressure and heat exchanges, with or without mass transfer, tend to their joint equilibrium") {
  Sampler sampler(3);
  for (int trial = 0; trial < 400; ++trial) {
    const auto [laws, cell, none] = sampler.state();
    const double chemical = trial % 2;
    const Cell<double> fast = after(cell, laws, {1e30, 1e12, 1e18, 1e14 * chemical});
    const Cell<double> limit = after(cell, laws, {instant, instant, instant, chemical > 0 ? instant : 0});
    CAPTURE(trial, cell.phase1.alpha, cell.phase2.alpha, fast.phase1.alpha, limit.phase1.alpha);
    if (chemical > 0 && (has_a_trace(cell) || has_a_trace(limit))) continue;  // how much is left depends on the path
    if (chemical > 0 && (is_overboiled(fast, laws) || is_overboiled(limit, laws))) continue;  // and so does this
    CHECK(distance(fast, limit, laws) < 1e-7);
  }
}

}  // namespace bnlab::test
