// Problems as people state them: by material and temperature, with one fluid, by formulas.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>

#include "physics/pipes.hpp"
#include "problem/documents.hpp"
#include "problem/formula.hpp"
#include "problem/saturation.hpp"
#include "solver/report.hpp"
#include "study/errors.hpp"

namespace bnlab::test {
namespace {

double value_of(std::string_view text, Point point = {}) {
  return Formula(text, {{"a", 3}}, {.x = true, .t = true}).at(point);
}

bool is_within(double share, double value, double expected) {
  UNSCOPED_INFO(value << " against " << expected);
  return abs(value / expected - 1) < share;
}

/// By bisection on the two potentials.
double boiling_pressure(const SaturatedPair& pair, double t) {
  const auto potential = [t](const Law& law, double p) {
    const double rho = nasg_density(law, p, t);
    const double e = energy(law, rho, p);
    return e + p / rho - t * entropy(law, rho, e);
  };
  double low = 0.1 * pair.p;
  double high = 10 * pair.p;
  for (int i = 0; i < 60; ++i) {
    const double p = sqrt(low * high);
    (potential(pair.vapour, p) < potential(pair.liquid, p) ? low : high) = p;
  }
  return low;
}

/// The saturation line of Wagner and Pruss, J. Phys. Chem. Ref. Data 22 (1993), which the product does not use.
double real_boiling_pressure(double t) {
  const double v = 1 - t / 647.096;
  const double sum = -7.85951783 * v + 1.84408259 * pow(v, 1.5) - 11.7866497 * pow(v, 3.) + 22.6807411 * pow(v, 3.5) -
                     15.9618719 * pow(v, 4.) + 1.80122502 * pow(v, 7.5);
  return 22.064e6 * exp(647.096 / t * sum);
}

std::string gas_with(const std::string& members) {
  return R"({"domain": [0, 1], "endTime": 1, "phase1": {"eos": {"type": "ideal", "gamma": 1.4}}, )" + members + "}";
}

std::string gas_of_density(const std::string& rho) {
  return gas_with(R"("initial": {"state": {"u": 0, "p": 1, "rho": ")" + rho + R"("}})");
}

std::string still_gas_with(const std::string& members) {
  return gas_with(R"("initial": {"state": {"rho": 1, "u": 0, "p": 1}}, )" + members);
}

void expect_refusal(const std::string& text, std::string_view path, std::string_view words) {
  std::vector<Issue> issues;
  try {
    finished(read_problem(text));
  } catch (const InputError& error) {
    issues = error.issues();
  }
  INFO(text.substr(0, 300) << "\n" << InputError(issues).what());
  CHECK((!issues.empty() && issues[0].path == path && issues[0].message.find(words) != std::string::npos));
}

}  // namespace

TEST_CASE("A formula follows the rules of arithmetic") {
  CHECK(value_of("1 + 2 * 3 - 8 / 4 / 2") == 6);
  CHECK(value_of("-2^2") == -4);
  CHECK(value_of("2^3^2") == 512);
  CHECK(value_of("2^-1") == 0.5);
  CHECK(value_of(" .5e1*( a-1 ) ") == 10);
  CHECK(value_of("x < 1 ? 5 : x <= 2 ? 6 : 7", {.x = 2}) == 6);
  CHECK(value_of("x > 0 && t > 0 || a == 4", {.x = 1}) == 0);
  CHECK(value_of("min(a, 2) + max(a, t) + abs(-1)", {.t = 9}) == 12);
  CHECK(abs(value_of("sin(pi / 6) + cos(pi) + tan(pi / 4) + log(exp(2)) + sqrt(9) + tanh(0)") - 5.5) < 1e-14);
  CHECK(value_of("x > 0 ? sqrt(x) : 0", {.x = -1}) == 0);
  CHECK(std::isnan(value_of("max(0, sqrt(x))", {.x = -1})));
}

TEST_CASE("A bad formula is refused with the place and the cause") {
  const auto* const rho = "initial.state.rho";
  expect_refusal(gas_of_density("1 + sine(x)"), rho, R"(at character 5: "sine" is not known)");
  expect_refusal(gas_of_density("1 + t"), rho, "t has no meaning here");
  expect_refusal(gas_of_density("1,5"), rho, "a point, not a comma");
  expect_refusal(gas_of_density("2 x"), rho, "at character 3: an operator");
  expect_refusal(gas_of_density("(1 + x"), rho, "at its end: a ) is missing");
  expect_refusal(gas_of_density(std::string(500, '(') + "1"), rho, "nested more than 32 deep");
  expect_refusal(gas_of_density(std::string(1500, '-') + "1"), rho, "nested more than 32 deep");
  expect_refusal(gas_of_density(std::string(3000, 'x')), rho, "too long");
  expect_refusal(gas_of_density("1 + sqrt(0.7 - x)"), rho, "sqrt at character 5");
  expect_refusal(gas_of_density("0.5 - x"), rho, "at x = 0.5");
  expect_refusal(still_gas_with(R"("parameters": {"pi": 3})"), "parameters.pi", "a parameter's name");
}

TEST_CASE("A duct that cannot be is refused with the place and the cause") {
  expect_refusal(still_gas_with(R"("geometry": {"area": "0.5 - x"})"), "geometry.area", "greater than 0");
  expect_refusal(still_gas_with(R"("geometry": {"area": {"x": [0, 1], "area": [1, 0]}})"), "geometry.area.area[1]",
                 "greater than 0");
  expect_refusal(edited("[0, 1]", "[-1, 1]", still_gas_with(R"("geometry": "spherical")")), "domain[0]", "radius");
  expect_refusal(still_gas_with(R"("geometry": "cylindrical", "boundaries": {"left": "open"})"), "boundaries.left",
                 "the centre");
  expect_refusal(still_gas_with(R"("boundaries": {"left": {"reservoir": {"rho": 1, "p": 1, "u": 2}}})"),
                 "boundaries.left.reservoir.u", "at rest");
  expect_refusal(still_gas_with(R"("geometry": {"area": "1 + x"},
    "boundaries": {"left": "periodic", "right": "periodic"})"),
                 "boundaries.left", "area");
}

TEST_CASE("A problem stated by material and temperature gives the results of its twin") {
  const auto problem = [](const std::string& phases, const std::string& left, const std::string& right) {
    return read_problem(R"({"format": 2, "domain": [0, 1], "endTime": 2e-4, )" + phases +
                        R"(, "initial": {"x0": 0.5, "left": {"alpha1": 0.3, "u": 0, "p": 1e6, )" + left +
                        R"(}, "right": {"alpha1": 0.7, "u": 5, "p": 1e5, )" + right + "}}}");
  };
  const Problem named = problem(R"("phase1": {"material": "air"}, "phase2": {"material": "liquid-water"})",
                                R"("T": 400)", R"("T1": 300, "T2": 420)");
  // rho = (p + pInf) / ((gamma - 1) cv T)
  const Problem twin = problem(R"("phase1": {"eos": {"type": "ideal", "gamma": 1.4}},
    "phase2": {"eos": {"type": "stiffened", "gamma": 2.35, "pInf": 1e9}})",
                               R"("rho1": 8.710801393728223, "rho2": 1020.7619513786915)",
                               R"("rho1": 1.1614401858304297, "rho2": 971.2801746575608)");
  CHECK(largest_difference(final_state(named), final_state(twin)) < 1e-9);
}

TEST_CASE("The fitted water and steam have the densities and sound speeds of IAPWS-95") {
  struct Row {
    double t, rho_liquid, rho_vapour, c_liquid, c_vapour;
  };
  for (const Row& row : {Row{275, 999.89, 0.0055066, 1411.4, 410.33}, Row{375, 957.01, 0.63605, 1541.5, 473.13},
                         Row{505, 824.63, 14.465, 1220.8, 504.21}, Row{575, 708.30, 47.607, 899.25, 479.46},
                         Row{625, 567.09, 118.29, 561.45, 420.87},
                         // Between the rows of the fit: the release's own test values, in its table 8.
                         Row{450, 890.341, 4.81200, 1400.6, 498.04}}) {
    const SaturatedPair pair = saturated_pair(row.t);
    for (const auto& [law, rho, c] :
         {std::tuple{pair.liquid, row.rho_liquid, row.c_liquid}, {pair.vapour, row.rho_vapour, row.c_vapour}}) {
      const double density = nasg_density(law, pair.p, row.t);
      CHECK(is_within(0.01, density, rho));
      CHECK(is_within(0.01, sound_speed(law, density, energy(law, density, pair.p)), c));
    }
  }
}

TEST_CASE("The fitted water boils at the real pressure over 20 K either way") {
  for (int at = 275; at <= 625; at += 5) {
    const SaturatedPair pair = saturated_pair(at);
    for (const int t : {at - 20, at - 10, at, at + 10, at + 20}) {
      CAPTURE(at, t);
      if (t >= 275 && t <= 625) CHECK(is_within(0.01, boiling_pressure(pair, t), real_boiling_pressure(t)));
    }
  }
}

TEST_CASE("Water at 150 bar and 573 K flashes at 8.25 MPa") {
  const Solver solver = finished(read_problem(R"({"format": 2, "domain": [0, 1], "endTime": 8e-4,
    "phase1": {"material": "saturated-steam", "at": 573}, "phase2": {"material": "saturated-water", "at": 573},
    "sources": {"velocity": "instant", "pressure": "instant", "temperature": "instant", "chemical": "instant"},
    "initial": {"state": {"alpha1": 1e-6, "u": 0, "p": 1.5e7, "T": 573}},
    "boundaries": {"left": "wall", "right": {"fixed": {"p": 5e6}}}, "numerics": {"cells": 100}})"));
  CHECK(is_within(0.01, solver.at(0).rho2, 725));
  CHECK(is_within(0.03, solver.at(65).p2, 8.25e6));
}

TEST_CASE("A notice says when a material is outside its range") {
  const auto codes = [](const std::string& left) {
    std::string all;
    for (const Warning& notice : notices(finished(read_problem(
             R"({"domain": [0, 1], "endTime": 3e-4, "phase1": {"material": "air"}, "initial": {"x0": 0.5, "left": {)" +
             left + R"(}, "right": {"u": 0, "p": 1e5, "T": 293}}})")))) {
      all += notice.issue.code;
    }
    return all;
  };
  CHECK(codes(R"("u": 0, "p": 2e5, "T": 293)").empty());
  CHECK(codes(R"("u": 0, "p": 2e5, "T": 3000)").starts_with("material-range"));
  CHECK(codes(R"("u": 3000, "p": 1e5, "T": 293)") == "left-range");
}

TEST_CASE("A smooth wave given by a formula converges at second order") {
  const auto error = [](std::size_t cells) {
    const Problem problem = on_mesh(read_problem(gas_with(R"~("format": 2,
      "initial": {"state": {"rho": "1 + 0.2 * sin(2 * pi * x)", "u": 1, "p": 1}},
      "boundaries": {"left": "periodic", "right": "periodic"})~")),
                                    cells, 2);
    return measure_errors(final_state(problem), Solver(problem).snapshot())[1].l1;
  };
  CHECK(std::log2(error(200) / error(400)) > 1.9);
}

TEST_CASE("Every preset is written as it was stated") {
  for (const std::string_view name : preset_names()) {
    const Json written = to_json(preset(name));
    CHECK(to_json(read_problem(written.dump())).dump() == written.dump());
  }
}

}  // namespace bnlab::test
