// The source step against an accurate solution of the paper's ordinary differential equations.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>

#include "physics/uniform.hpp"

namespace bnlab::test {
namespace {

struct Case {
  Laws laws;
  Cell<double> cell;
};

Case hot_liquid(std::string_view vapour, std::string_view liquid, double alpha1, double t) {
  const Laws laws = pair_of(vapour, liquid);
  const double rho1 = nasg_density(laws.phase1, 1e5, t - 20);
  return {laws, to_cell({alpha1, rho1, 60, 1e5, nasg_density(laws.phase2, 3e5, t), -10, 3e5}, laws)};
}

Case thermal_case(int index) {
  if (index == 0) return hot_liquid("steam", "liquid-water", 0.3, 400);
  if (index == 1) return hot_liquid("steam-nasg", "liquid-water-nasg", 1e-4, 390);
  if (index == 2) return hot_liquid("dodecane-vapour", "liquid-dodecane", 0.9, 500);
  const Laws laws = scaled_fluids();
  return {laws, to_cell(scaled_mixture, laws)};
}

/// The exchanges in `set`, a bit each, with a relaxation time of 1/speed.
Sources chosen(unsigned set, const Sources& unit, double speed) {
  Sources sources;
  for (std::size_t i = 0; i < exchanges.size(); ++i) {
    if ((set >> i & 1U) != 0) sources.*exchanges[i] = speed * unit.*exchanges[i];
  }
  return sources;
}

Cell<double> in_steps(Cell<double> cell, const Laws& laws, const Sources& sources, int steps) {
  for (int step = 0; step < steps; ++step) cell = after(cell, laws, sources, 1.0 / steps);
  return cell;
}

}  // namespace

TEST_CASE("Every set of exchanges follows the differential equations, in one step of any length") {
  const int index = GENERATE(0, 1, 2, 3);
  const auto [laws, cell] = thermal_case(index);
  for (unsigned set = 1; set < 16; ++set) {
    for (const double speed : {0.01, 1.0, 30.0}) {
      const Sources sources = chosen(set, unit_rates(cell, laws), speed);
      const Cell<double> exact = ode_solution(cell, laws, sources, 1, 200 + static_cast<int>(100 * speed));
      const double change = distance(cell, exact, laws);
      const bool is_split = set % 2 == 1 && set > 1;  // drag beside another exchange
      CAPTURE(index, set, speed, change);
      CHECK(distance(after(cell, laws, sources), exact, laws) < (is_split ? 3e-2 : 3e-4) * change);
    }
  }
}

TEST_CASE("Mild exchanges together are of second order in time") {
  const int index = GENERATE(0, 1, 2, 3);
  const auto [laws, cell] = thermal_case(index);
  const Sources sources = chosen(15, unit_rates(cell, laws), 0.5);
  const Cell<double> exact = ode_solution(cell, laws, sources, 1, 2000);
  const double coarse = distance(in_steps(cell, laws, sources, 200), exact, laws);
  const double fine = distance(in_steps(cell, laws, sources, 400), exact, laws);
  CAPTURE(index, coarse, fine);
  CHECK(std::log2(coarse / fine) > 1.9);
}

TEST_CASE("A finite exchange beside instant ones follows the limit of the differential equations", "[slow]") {
  const auto [laws, unsettled] = thermal_case(GENERATE(0, 3));
  for (const unsigned fast : {2U, 4U, 8U, 6U, 10U, 12U}) {
    const Sources at_once = chosen(fast, {1, 1, 1, 1}, instant);
    const Cell<double> cell = after(unsettled, laws, at_once);
    const Sources unit = unit_rates(cell, laws);
    Sources stiff = chosen(14, unit, 1);
    Sources limit = stiff;
    for (const auto rate : exchanges) {
      if (at_once.*rate == 0) continue;
      stiff.*rate *= 20000;
      limit.*rate = instant;
    }
    const Cell<double> exact = ode_solution(cell, laws, stiff, 1, 40000);
    CAPTURE(fast, distance(cell, exact, laws));
    CHECK(distance(after(cell, laws, limit), exact, laws) < 1e-2 * distance(cell, exact, laws));
  }
}

TEST_CASE("Drag and pressure relaxation follow the differential equations with any pair of laws") {
  const std::array<Law, 4> all{stiffened_gas(2, 1), Jwl{}, Isentropic{2, 1.5}, Table{}};
  for (const Law& first : all) {
    for (const Law& second : all) {
      const Laws laws{first, second};
      const Cell<double> cell = to_cell({0.3, 1.7, 1, 10, 1, 0, 2}, laws);
      const Sources unit = unit_rates(cell, laws);
      CAPTURE(type_of(first), type_of(second));
      for (const unsigned set : {1U, 2U}) {
        const Sources sources = chosen(set, unit, 2);
        CHECK(distance(after(cell, laws, sources), ode_solution(cell, laws, sources, 1, 500), laws) < 3e-5);
        const Cell<double> limit = ode_solution(cell, laws, sources, 60, 6000);
        CHECK(distance(after(cell, laws, chosen(set, unit, instant)), limit, laws) < 1e-8);
      }
    }
  }
}

TEST_CASE("Pressure relaxation that would leave a table gives a state that names the table") {
  const Laws laws{Table({{1, 2}, {1, 4}, {{0.4, 1.6}, {0.8, 3.2}}}), ideal_gas(1.4)};
  const Cell<double> cell = to_cell({0.1, 1.5, 0, 1, 1, 0, 100}, laws);
  CHECK(fault_in(after(cell, laws, {.pressure = instant}), laws).value_or("").find("outside the table") !=
        std::string::npos);
  CHECK(fault_in(after(cell, laws, {.pressure = 1e-3}), laws).value_or("").find("outside the table") !=
        std::string::npos);
  CHECK_FALSE(fault_in(after(cell, laws, {.pressure = 1e-5}), laws));
}

TEST_CASE("Rates at either end of the range of doubles act as none, or as instant") {
  const auto [laws, cell] = thermal_case(0);
  const Cell<double> limit = after(cell, laws, {instant, instant, instant, instant});
  for (const double rate : {1e40, 1e99, 1e101, 1e308}) {
    CAPTURE(rate);
    CHECK(distance(after(cell, laws, {rate, rate, rate, rate}), limit, laws) < 1e-8);
    CHECK(distance(after(cell, laws, {1 / rate, 1 / rate, 1 / rate, 1 / rate}), cell, laws) < 1e-14);
  }
}

TEST_CASE("A phase that is used up stays as a trace") {
  const Laws laws = pair_of("steam", "liquid-water");
  const double rate = GENERATE(1e9, instant);
  const Sources all{instant, instant, instant, rate};
  const auto at = [&](double alpha1, double p, double t) {
    return to_cell({alpha1, nasg_density(laws.phase1, p, t), 0, p, nasg_density(laws.phase2, p, t), 0, p}, laws);
  };
  const Cell<double> dried = after(at(1 - 1e-5, 1e5, 600), laws, all);
  CHECK((dried.phase2.alpha > 5e-10 && dried.phase2.alpha < 2e-9));
  const Cell<double> condensed = after(at(1e-4, 1e7, 300), laws, all);
  CHECK((condensed.phase1.alpha > 5e-10 && condensed.phase1.alpha < 2e-9));
  const Cell<double> later = after(condensed, laws, all);
  CHECK(distance(after(later, laws, all), later, laws) < 1e-9);
}

TEST_CASE("With evaporationOnly a superheated liquid boils as without it, and a cold one takes no vapour") {
  const double rate = GENERATE(1e-4, instant);
  const double others = GENERATE(1e3, instant);
  const Laws laws = pair_of("steam", "liquid-water");
  for (const double t : {350.0, 400.0}) {
    const Cell<double> cell =
        to_cell({0.2, nasg_density(laws.phase1, 1e5, t), 0, 1e5, nasg_density(laws.phase2, 1e5, t), 0, 1e5}, laws);
    const Cell<double> both_ways = after(cell, laws, {instant, instant, others, rate});
    const Cell<double> one_way = after(cell, laws, {instant, instant, others, rate, true});
    CAPTURE(rate, others, t);
    CHECK(distance(cell, both_ways, laws) > 0.01);
    CHECK(distance(one_way, t > 373 ? both_ways : cell, laws) < 1e-6);
  }
}

TEST_CASE("Each liquid boils where its source says, and each typical density is admitted") {
  struct Point {
    std::string_view liquid;
    double kelvin;
  };
  for (const auto [name, kelvin] :
       {Point{"liquid-water", 372.9}, Point{"liquid-water-nasg", 372.2}, Point{"liquid-dodecane", 475.0}}) {
    const Material& liquid = material(name);
    const Material& vapour = material(liquid.partner);
    const Laws laws{vapour.law, liquid.law};
    const Cell<double> cell = to_cell({0.5, vapour.rho, 0, material_pressure, liquid.rho, 0, material_pressure}, laws);
    const auto [one, two] = measure(after(cell, laws, {instant, instant, instant, instant}), laws);
    CAPTURE(name, one.t, two.p);
    CHECK(vapour.partner == name);
    CHECK(abs(one.t - kelvin) < 0.1);
    CHECK(abs(two.p / material_pressure - 1) < 5e-3);
  }
  for (const Material& each : materials()) CHECK_FALSE(state_fault(each.law, each.rho, each.p));
}

}  // namespace bnlab::test
