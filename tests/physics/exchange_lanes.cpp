// The exchanges on the lanes, against the paper's equations and against the cells that go one by one.
#include <catch2/catch_test_macros.hpp>

#include "kernels/kernel.hpp"
#include "model/sources/ordinary.hpp"
#include "physics/sampler.hpp"

namespace bnlab::test {
namespace {

exchange::Exchanged<double> on_one_lane(const Sample& sample) {
  const auto& [laws, cell, sources] = sample;
  const exchange::ThermalLaws gases{*as_nasg(laws.phase1), *as_nasg(laws.phase2)};
  exchange::PackGroup<double> packs;
  const auto& pack = packs.add([&] { return exchange::before_exchanges(cell, gases, sources, 1); });
  if (sources.chemical_time > 0) exchange::time_transfer(packs, gases, 1 / sources.chemical_time);
  exchange::exchange(packs, gases, sources);
  return exchange::after_exchanges(pack, gases, sources);
}

/// A cell as a flow leaves it: put a little out of a random equilibrium. Each rate is off, instant if `fastest` is, or
/// up to `fastest` decades faster than the step.
Sample stirred(Sampler& sampler, double fastest) {
  Sample sample = sampler.state();
  auto& [laws, cell, sources] = sample;
  cell = after(cell, laws, {instant, instant, instant, sampler.between(0, 1) < 0.5 ? instant : 0});
  const auto [one, two] = measure(cell, laws);
  const double gap = sampler.decades(-6, -1.5);
  const auto nudged = [&](const Law& law, const Measured& x) {
    const Nasg& gas = *as_nasg(law);
    const double p = x.p + sampler.between(-gap, gap) * min(x.p + gas.p_inf, 10 * abs(x.p));
    return conserved(phase_state(gas, x.alpha, x.rho, x.u + sampler.between(-gap, gap) * min(one.c, two.c), p));
  };
  cell = {nudged(laws.phase1, one), nudged(laws.phase2, two)};
  const Sources unit = unit_rates(cell, laws);
  for (const auto rate : exchanges) {
    const double kind = sampler.between(0, 1);
    if (kind > 0.3) sources.*rate = abs(unit.*rate) * sampler.decades(-3, min(fastest, 7.0));
    if (kind > 0.55 && fastest == instant) sources.*rate = instant;
  }
  sources.evaporation_only = sampler.between(0, 1) < 0.25;
  return sample;
}

/// Below this, `distance` is rounding: a liquid's pressure is a difference from pInf, and its gas feels that.
double rounding_of(const Sample& sample) {
  const auto [one, two] = measure(sample.cell, sample.laws);
  const double moduli = one.rho * square(one.c) / (two.rho * square(two.c));
  return 1e-11 * (1 + square(one.u / min(one.c, two.c))) + 1e-13 * max(moduli, 1 / moduli);
}

VectorPhase<double, 2> in_plane(const Conserved<double>& phase, double across = 0) {
  return {phase.alpha, phase.mass, {phase.momentum, across}, phase.energy};
}

}  // namespace

TEST_CASE("The exponential and the logarithm of the lanes are good to rounding") {
  Sampler sampler(11);
  for (int trial = 0; trial < 2000; ++trial) {
    const double x = trial % 2 == 0 ? sampler.decades(-300, 300) : 1 + sampler.decades(-15, 0);
    const double z = sampler.decades(-20, 3);
    CAPTURE(x, z);
    CHECK(abs(logarithm(x) - std::log(x)) <= 5e-16 * abs(std::log(x)));
    CHECK(abs(wide_exp_less_one(-z) / std::expm1(-z) - 1) < 2e-15);
    const double y = (trial % 2 == 0 ? 700 : -700) * sampler.decades(-5, 0);
    CHECK(abs(exponential(y) / std::exp(y) - 1) < 5e-16);
    CHECK(abs(power(z, 1.4) / std::pow(z, 1.4) - 1) < 5e-16 * (1 + abs(1.4 * std::log(z))));
  }
  CHECK(std::isnan(logarithm(0.0)));
  CHECK((exponential(0.0) == 1 && exponential(-infinity) == 0 && exponential(1e3) == infinity && power(0.0, 0.4) == 0));
  CHECK((std::isnan(exponential(not_a_number)) && std::isnan(power(-1.0, 0.4))));
}

TEST_CASE("Mild exchanges on the lanes follow the differential equations") {
  Sampler sampler(12);
  int done = 0;
  for (int trial = 0; trial < 500; ++trial) {
    const Sample sample = stirred(sampler, 0);
    const auto& [laws, cell, sources] = sample;
    const auto [end, is_done] = on_one_lane(sample);
    if (!is_done) continue;
    ++done;
    const Cell<double> exact = ode_solution(cell, laws, sources, 1, 60);
    CAPTURE(trial, sources.velocity, sources.pressure, sources.temperature, sources.chemical);
    CHECK(distance(end, exact, laws) <
          (sources.velocity > 0 ? 3e-2 : 3e-4) * distance(cell, exact, laws) + rounding_of(sample));
  }
  CHECK(done > 350);
}

TEST_CASE("At any rates, a lane that is done conserves, and agrees with the cell taken alone") {
  Sampler sampler(13);
  int done = 0;
  for (int trial = 0; trial < 4000; ++trial) {
    Sample sample = trial % 4 == 0 ? sampler.next() : stirred(sampler, instant);
    auto& [laws, cell, sources] = sample;
    sources.traces = trial % 3 == 0 ? Traces::follow : Traces::free;
    const auto [end, is_done] = on_one_lane(sample);
    if (!is_done) continue;
    ++done;
    CAPTURE(trial, sources.velocity, sources.pressure, sources.temperature, sources.chemical, cell.phase1.alpha);
    REQUIRE(fault_in(end, laws).value_or("").empty());
    const Totals was = totals(cell);
    const Totals is = totals(end);
    const auto size = [&](double Conserved<double>::* part) {
      return abs(cell.phase1.*part) + abs(cell.phase2.*part) + abs(end.phase1.*part) + abs(end.phase2.*part);
    };
    CHECK(abs(is.mass1 + is.mass2 - was.mass1 - was.mass2) <= 1e-14 * size(&Conserved<double>::mass));
    CHECK(abs(is.momentum - was.momentum) <= 1e-14 * size(&Conserved<double>::momentum));
    CHECK(abs(is.energy - was.energy) <= 1e-13 * size(&Conserved<double>::energy));
    if (sources.evaporation_only) CHECK(is.mass1 >= was.mass1);

    const Cell<double> alone = after(cell, laws, sources);
    const bool is_split = sources.velocity > 0 && sources.velocity < instant;
    const double tolerance = sources.all_instant() ? 1e-7 : is_split ? 6e-2 : 1e-3;
    CHECK(distance(end, alone, laws) < tolerance * distance(cell, alone, laws) + rounding_of(sample));
  }
  CHECK(done > 1000);
}

TEST_CASE("Mass transfer that is given as a time agrees on the lanes with the cell taken alone") {
  Sampler sampler(15);
  int done = 0;
  for (int trial = 0; trial < 500; ++trial) {
    Sample sample = stirred(sampler, 0);
    auto& [laws, cell, sources] = sample;
    sources = {instant, instant, trial % 2 == 0 ? instant : sources.temperature, 1};
    sources.chemical_time = sampler.decades(-0.5, 3);
    const auto [end, is_done] = on_one_lane(sample);
    if (!is_done || min(cell.phase1.alpha, cell.phase2.alpha) < 2 * trace_fraction) continue;  // or is just used up
    ++done;
    CAPTURE(trial);
    const Cell<double> alone = after(cell, laws, sources);
    CHECK(distance(end, alone, laws) < 1e-3 * distance(cell, alone, laws) + rounding_of(sample));
  }
  CHECK(done > 150);
}

TEST_CASE("Every kernel gives each cell the same bits from the sources, whatever its neighbours are") {
  constexpr Index count = 11;
  Sampler sampler(14);
  for (int trial = 0; trial < 300; ++trial) {
    auto [laws, cell, sources] = stirred(sampler, trial % 2 == 0 ? instant : 0.5);
    if (trial % 5 == 0) sources = {instant, instant};
    if (trial % 7 == 0) sources = {.velocity = 1, .pressure = 1, .pressure_time = 2, .spheres = {1e-2, 1e-5}};
    sources.traces = trial % 3 == 0 ? Traces::follow : Traces::free;
    const std::size_t dimensions = trial % 4 < 2 ? 1 : 2;
    const Index width = columns_for(dimensions);
    const Rows rows(count, 1, columns_for(2));
    for (Index j = 0; j < count; ++j) {
      Cell<double> own = cell;
      const Measured one = measure(cell, laws)[0];
      own.phase1.energy += sampler.decades(-8, 0) * cell.phase1.mass * as_nasg(laws.phase1)->cv * one.t;
      const double across = j % 2 == 0 || dimensions == 1 ? 0 : 0.01 * one.c * own.phase1.mass;
      own.phase1.energy += 0.5 * square(across) / own.phase1.mass;
      store_cell<double, 2>(rows[0], j, {in_plane(own.phase1, across), in_plane(own.phase2, 0)});
    }
    const auto by = [&](const Kernel* kernel) {
      const Rows next(count, 1, width);
      copy_cells(rows[0], next[0], width, count);
      kernel->passes(dimensions).apply_sources({laws, sources, 1}, next[0], count);
      std::vector<double> values;
      for (Index k = 0; k < width; ++k) values.insert(values.end(), next[0][k], next[0][k] + count);
      return values;
    };
    const std::vector<double> expected = by(available_kernels().back());
    CAPTURE(trial);
    for (const Kernel* kernel : available_kernels()) CHECK(by(kernel) == expected);
  }
}

TEST_CASE("The quick checks admit no cell that the full one refuses") {
  Sampler sampler(15);
  for (int trial = 0; trial < 2000; ++trial) {
    auto [laws, cell, none] = sampler.state();
    const Nasg& gas = *as_nasg(laws.phase1);
    const double heat = cell.phase1.mass * gas.cv * measure(cell, laws)[0].t;
    const double kept = (trial % 2 == 0 ? 1 : -1) * sampler.decades(-18, 0);
    cell.phase1.energy -= (1 - kept) * heat;
    CAPTURE(trial, kept);
    if (plainly_admissible(gas, in_plane(cell.phase1))) CHECK(admissible(phase_state(gas, cell.phase1)));
    if (kept > 1e-2) CHECK(plainly_admissible(gas, in_plane(cell.phase1)));
  }
  int admitted = 0;
  for (int trial = 0; trial < 20000; ++trial) {
    const double spread = trial % 2 == 0 ? 1 : 60;  // of all numbers, in decades
    const auto any_size = [&] { return sampler.decades(-spread, spread); };
    const Jwl products{any_size(), (trial % 5 == 0 ? -1 : 1) * any_size(), any_size(), any_size(), any_size(),
                       any_size()};
    const Isentropic gas{any_size(), 1 + sampler.decades(-3, 2)};
    const Conserved<double> phase{0.5, any_size(), 0, (trial % 7 == 0 ? -1 : 1) * any_size()};
    CAPTURE(trial);
    if (plainly_admissible(products, in_plane(phase))) ++admitted;
    if (plainly_admissible(products, in_plane(phase))) CHECK(admissible(phase_state(products, phase)));
    if (plainly_admissible(gas, in_plane(phase))) CHECK(admissible(phase_state(gas, phase)));
  }
  CHECK(admitted > 1000);
  CHECK((Jwl{}.plainly_admits(3.8, 5.0) && Isentropic{}.plainly_admits(1e3, 0.0)));
  // The pressures rise from node to node, but the spline overshoots and falls between them.
  const Table stepped({{1, 2, 3, 4}, {1, 2}, {{1, 1.01}, {9, 9.01}, {9.1, 9.11}, {20, 20.01}}});
  REQUIRE(stepped.bulk_modulus(2.5, 1.5, 0.0) < 0);
  CHECK_FALSE(stepped.plainly_admits(2.5, 1.5));
  CHECK(Table().plainly_admits(1.0, 1.0));
  CHECK_FALSE(Table().plainly_admits(1.0, 101.0));
}

}  // namespace bnlab::test
