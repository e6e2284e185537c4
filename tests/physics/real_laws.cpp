// The laws of real water and carbon dioxide: against their reference equations, and far beyond their ranges.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#include <fstream>
#include <random>

#include "model/derived.hpp"
#include "problem/materials.hpp"

namespace bnlab::test {
namespace {

const RealFluid& fluid(std::string_view name) { return std::get<RealFluid>(material(name).law); }

Thermodynamics<double> state_at(const RealFluid& law, double p, double kelvin) {
  const double rho = law.density(p, kelvin);
  return law.thermodynamics(rho, law.energy(rho, p));
}

double gibbs(const RealFluid& law, double p, double kelvin) {
  const double rho = law.density(p, kelvin);
  return law.energy(rho, p) + p / rho - kelvin * state_at(law, p, kelvin).s;
}

struct Known {
  std::string name;
  double p, kelvin, rho, e, c, s, boiling;
};

/// Random states of each phase by CoolProp, a third of them metastable.
std::vector<Known> known_states() {
  std::ifstream file(BNLAB_SOURCE_DIR "/tests/physics/real_fluid_states.txt");
  file.ignore(1000, '\n');
  std::vector<Known> all;
  for (Known k; file >> k.name >> k.p >> k.kelvin >> k.rho >> k.e >> k.c >> k.s >> k.boiling;) all.push_back(k);
  return all;
}

/// Densities and thetas between all the knots, and many decades beyond them.
std::vector<std::pair<double, double>> states_all_over(const RealFluidFit& fit, int count) {
  std::mt19937_64 bits(1);
  const auto uniform = [&] { return static_cast<double>(bits() >> 11U) * 0x1p-53; };
  const auto among = [&](std::span<const double> knots, double decades) {
    const std::size_t n = bits() % knots.size();
    if (n == 0) return knots[1] * pow(10, -decades * square(uniform()));
    return n + 1 == knots.size() ? knots[n] * pow(10, 3 * uniform()) : std::lerp(knots[n], knots[n + 1], uniform());
  };
  std::vector<std::pair<double, double>> states;
  for (int n = 0; n < count; ++n) {
    const double rho = among(fit.densities, fit.is_liquid() ? 2 : 12);
    states.emplace_back(rho, fit.q + fit.p_inf / rho + among(fit.thetas, 3));
  }
  return states;
}

}  // namespace

TEST_CASE("Real water has the values of the IAPWS-95 release's own table") {
  const auto [name, kelvin, rho, p, c, s] = GENERATE(table<const char*, double, double, double, double, double>({
      {"iapws-water", 300, 996.556, 99.2418352e3, 1501.51914, 393.062643},
      {"iapws-water", 300, 1005.308, 20002.2515e3, 1534.92501, 387.405401},
      {"iapws-steam", 500, 0.435, 99.9679423e3, 548.314253, 7944.88271},
      {"iapws-steam", 500, 4.532, 999.938125e3, 535.739001, 6825.02725},
  }));
  const Law& law = material(name).law;
  const PhaseState<double> state = state_of(law, 1, density_at(law, p, kelvin), 0, p);
  CHECK(abs(state.rho / rho - 1) < 1e-4);
  CHECK(abs(state.c / c - 1) < 2e-3);
  CHECK(abs(entropy(law, state.rho, state.e) - s) < 0.2);
}

TEST_CASE("Each real phase follows its reference equation, past saturation too, with no notice") {
  const std::vector<Known> all = known_states();
  REQUIRE(all.size() == 120);
  for (const Known& known : all) {
    CAPTURE(known.name, known.p, known.kelvin);
    const Material& own = material(known.name);
    const double rho = density_at(own.law, known.p, known.kelvin);
    CHECK(abs(rho / known.rho - 1) < 1e-3);
    CHECK(abs(temperature(own.law, known.rho, known.e) - known.kelvin) < 0.1);
    CHECK(abs(sound_speed(own.law, known.rho, known.e) / known.c - 1) < 0.01);
    CHECK(abs(entropy(own.law, known.rho, known.e) - known.s) < 0.05);
    CHECK(excursion(own.good, own.law, state_of(own.law, 1, rho, 0, known.p)).excess == 0);
    if (known.boiling == 0) continue;
    const auto gap = [&](double share) {
      return gibbs(fluid(known.name), share * known.boiling, known.kelvin) -
             gibbs(fluid(own.partner), share * known.boiling, known.kelvin);
    };
    CHECK(gap(0.9999) * gap(1.0001) < 0);
    CHECK(abs(fluid(known.name).fit().boiling_pressure(known.kelvin) / known.boiling - 1) < 2e-4);
  }
}

TEST_CASE("A real phase's entropy is concave wherever it is admitted, and its searches find their states") {
  for (const RealFluidFit* fit : real_fluid_fits()) {
    const RealFluid law(*fit);
    int unstable = 0;
    for (const auto& [rho, e] : states_all_over(*fit, 100'000)) {
      const auto [p, kelvin, s, dp_drho, dp_de, dT_de] = law.thermodynamics(rho, e);
      const double isothermal = dp_drho + dp_de * (p - kelvin * dp_de / dT_de) / square(rho);
      const bool is_stable = kelvin > 0 && dT_de > 0 && dp_de > 0 && isothermal > 0 && std::isfinite(s);
      unstable += is_stable && law.bulk_modulus(rho, e, p) > 0 ? 0 : 1;
    }
    CAPTURE(fit->name);
    CHECK(unstable == 0);
    for (const auto& [rho, e] : states_all_over(*fit, 1000)) {
      CAPTURE(rho, e);
      const Thermodynamics<double> state = law.thermodynamics(rho, e);
      const double theta = e - fit->q - fit->p_inf / rho;
      CHECK(abs(law.energy(rho, state.p) - e) < 1e-9 * theta);
      CHECK(abs(law.at_pressure(rho, state.p, e + 3 * theta, 1e-6).e - e) < 1e-9 * theta);
      CHECK(abs(law.density(state.p, state.T) / rho - 1) < 1e-9);
      CHECK(abs(law.entropy(3 * rho, law.energy_on_isentrope(rho, e, 3 * rho)) - state.s) < 1e-6);
    }
  }
}

TEST_CASE("A real phase's pressure, temperature and slopes are those of its one entropy") {
  for (const RealFluidFit* fit : real_fluid_fits()) {
    const RealFluid law(*fit);
    for (const auto& [rho, e] : states_all_over(*fit, 300)) {
      CAPTURE(fit->name, rho, e);
      const Thermodynamics<double> at = law.thermodynamics(rho, e);
      const double de = 1e-6 * (e - fit->q - fit->p_inf / rho);
      const auto [hotter, colder] = std::pair(law.thermodynamics(rho, e + de), law.thermodynamics(rho, e - de));
      CHECK(abs((hotter.s - colder.s) * at.T / (2 * de) - 1) < 1e-4);
      CHECK(abs((hotter.T - colder.T) / (2 * de * at.dT_de) - 1) < 1e-3);
      CHECK(abs((hotter.p - colder.p) / (2 * de * at.dp_de) - 1) < 1e-3);
      const double drho = min(1e-6 * rho, de * square(rho) / fit->p_inf);
      const auto [denser, thinner] = std::pair(law.thermodynamics(rho + drho, e), law.thermodynamics(rho - drho, e));
      const double scale = at.p + 2 * fit->p_inf;
      CHECK(abs((thinner.s - denser.s) * at.T * square(rho) / (2 * drho) - at.p) < 1e-4 * scale);
      CHECK(abs((denser.p - thinner.p) / (2 * drho) - at.dp_drho) < 1e-3 * (abs(at.dp_drho) + scale / rho));
    }
  }
}

TEST_CASE("Far from the boiling curve, the stable phase is still the one with the lower Gibbs energy") {
  for (const Known& known : known_states()) {
    const RealFluid& own = fluid(known.name);
    if (!own.fit().is_liquid()) continue;
    const RealFluid& vapour = fluid(material(known.name).partner);
    for (int i = 0; pow(1.5, i) < own.fit().highest_pressure; ++i) {
      const double p = pow(1.5, i);
      CAPTURE(known.name, known.kelvin, p);
      CHECK((gibbs(own, p, known.kelvin) < gibbs(vapour, p, known.kelvin)) == (p > known.boiling));
      CHECK(own.density(p, known.kelvin) > vapour.density(p, known.kelvin));
    }
  }
}

TEST_CASE("A vapour in its range above the boiling curve does not condense") {
  for (const char* name : {"iapws-steam", "co2-vapour"}) {
    const RealFluidFit& fit = fluid(name).fit();
    for (int above = 5; fit.hottest_boiling + above < fit.temperatures.back(); above += 5) {
      const double kelvin = fit.hottest_boiling + above;
      const double p = fit.edge_at(kelvin);
      CAPTURE(name, kelvin);
      CHECK(gibbs(fluid(name), p, kelvin) < gibbs(fluid(material(name).partner), p, kelvin));
      CHECK(p < fit.boiling_pressure(kelvin));
    }
  }
}

TEST_CASE("A real phase admits no state without thermal energy or mass") {
  for (const RealFluidFit* fit : real_fluid_fits()) {
    const RealFluid law(*fit);
    for (const auto& [rho, e] : {std::pair(1000.0, fit->q - 1), {-1, 3e6}, {not_a_number, 3e6}, {1, not_a_number}}) {
      CHECK(std::isnan(law.thermodynamics(rho, e).T));
      CHECK_FALSE(law.plainly_admits(rho, e));
    }
    CHECK(state_fault(law, 1000, -fit->p_inf - 1).has_value());
  }
}

}  // namespace bnlab::test
