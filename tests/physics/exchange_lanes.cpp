// The exchanges on the lanes, against the paper's equations and against the adaptive solvers.
#include <catch2/catch_test_macros.hpp>

#include "kernels/kernel.hpp"
#include "model/sources/splitting.hpp"
#include "physics/sampler.hpp"

namespace bnlab::test {
namespace {

/// The cell's exchanges of volume, heat and mass by the methods of the lanes, if they suffice, and by the adaptive
/// ones.
std::optional<std::array<Cell<double>, 2>> by_both_methods(const Sample& sample) {
  const auto& [laws, cell, sources] = sample;
  exchange::Flow<double> fast(cell);
  exchange::Flow<double> adaptive(cell);
  const auto relax = [&](const auto& pair) {
    const exchange::Durations<double> durations = exchange::durations_of<double>(sample.sources, 1);
    static_cast<exchange::Mixture<double>&>(adaptive) =
        solve_stiff(adaptive, sample.laws, durations, sample.sources.evaporation_only);
    return relax_on_lanes<double>(fast, pair, sample.sources, durations);
  };
  if (!sources.relaxes() || !exchange::with_pair(laws, relax)) return std::nullopt;
  return std::array{fast.cell(), adaptive.cell()};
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
    if (!by_both_methods(sample)) continue;
    ++done;
    const Cell<double> end = after(cell, laws, sources);
    const Cell<double> exact = ode_solution(cell, laws, sources, 1, 60);
    CAPTURE(trial, sources.velocity, sources.pressure, sources.temperature, sources.chemical);
    CHECK(distance(end, exact, laws) <
          (sources.velocity > 0 ? 3e-2 : 3e-4) * distance(cell, exact, laws) + rounding_of(sample));
  }
  CHECK(done > 350);
}

TEST_CASE("At any rates, a cell conserves, and the methods of the lanes agree with the adaptive ones") {
  Sampler sampler(13);
  int done = 0;
  for (int trial = 0; trial < 4000; ++trial) {
    Sample sample = trial % 4 == 0 ? sampler.next() : stirred(sampler, instant);
    auto& [laws, cell, sources] = sample;
    sources.traces = trial % 3 == 0 ? Traces::follow : Traces::free;
    const auto both = by_both_methods(sample);
    if (!both) continue;
    ++done;
    const Cell<double> end = after(cell, laws, sources);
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

    // The adaptive solvers take no instant mass transfer beside instant pressure relaxation and heat exchange.
    if (sources.chemical == instant || (sources.temperature == instant && sources.chemical == 0)) continue;
    const auto& [fast, adaptive] = *both;
    if (sources.chemical > 0 && min(fast.phase1.alpha, fast.phase2.alpha) < 1e-7) continue;  // used up
    const double tolerance = sources.pressure == instant && sources.temperature + sources.chemical == 0 ? 1e-7 : 1e-3;
    CHECK(distance(fast, adaptive, laws) < tolerance * distance(cell, adaptive, laws) + rounding_of(sample));
  }
  CHECK(done > 1000);
}

TEST_CASE("Mass transfer that is given as a time closes the gap to equilibrium in that time") {
  Sampler sampler(15);
  int judged = 0;
  for (int trial = 0; trial < 500; ++trial) {
    auto [laws, cell, sources] = stirred(sampler, 0);
    cell = after(cell, laws, {instant, instant, instant});
    const double missing = after(cell, laws, {instant, instant, instant, instant}).phase1.mass - cell.phase1.mass;
    if (abs(missing) < 1e-6 * cell.phase1.mass) continue;
    ++judged;
    // Beside heat exchange at a finite rate, only the first pace is known.
    const bool one_temperature = trial % 2 == 0;
    sources = {instant, instant, one_temperature ? instant : 1e3 * unit_rates(cell, laws).temperature, 1};
    sources.chemical_time = one_temperature ? sampler.decades(-1, 3) : 1e6;
    if (!one_temperature && abs(missing) > 0.1 * min(cell.phase1.mass, cell.phase2.mass)) continue;
    const double gained = after(cell, laws, sources).phase1.mass - cell.phase1.mass;
    CAPTURE(trial, missing);
    CHECK(abs(gained / (-missing * std::expm1(-1 / sources.chemical_time)) - 1) < 1e-3);
  }
  CHECK(judged > 150);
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
