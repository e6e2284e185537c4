// The heat source, the inlet by mass flux, and the totals that count both.
#include <catch2/matchers/catch_matchers_string.hpp>

#include "flows/flows.hpp"
#include "problem/columns.hpp"
#include "solver/diagnostics.hpp"

namespace bnlab::testing {
namespace {

constexpr const char* gas_tube = R"({ "domain": [0, 1], "endTime": 0.3, "numerics": { "cells": 400 },
  "phase1": { "eos": { "type": "ideal", "gamma": 1.4, "cv": 2.5 } }, "initial": { "state": { "rho": 1, "u": 0, "p": 1 } } })";

constexpr const char* water_tube = R"({ "domain": [0, 1], "endTime": 0.02, "numerics": { "cells": 30 },
  "phase1": { "material": "air" }, "phase2": { "material": "water" },
  "initial": { "state": { "alpha1": 1, "u": 0, "p": 1e5, "T": 293 } }, "boundaries": { "right": { "fixed": { "p": 1e5 } } } })";

constexpr const char* mixture =
    R"("phase2": { "eos": { "type": "stiffened", "gamma": 3, "pInf": 2, "cv": 1, "q": 0.5 } },
  "initial.state": { "alpha1": 0.4, "rho1": 1, "rho2": 5, "u": 0.1, "p": 1 })";

constexpr const char* plane = R"("numerics.cells": [48, 40])";

/// It is a plane if the changes start with `plane`.
Problem gas(const std::string& changes) {
  Json file = json(gas_tube);
  if (changes.starts_with(plane)) file.set("domain", json(R"({ "x": [0, 1], "y": [0, 0.5] })"));
  return changed(file.dump(), "{" + changes + "}");
}

Solver with_totals(const Problem& problem, int threads = 1) {
  Solver solver(problem, {.kernel = "", .threads = threads});
  solver.keep_totals();
  solver.advance_to(problem.end_time);
  return solver;
}

/// The integral of a rate over the run.
double integral(const Solver& solver, const auto& rate) {
  const std::span<const Inventory> rows = solver.totals();
  double sum = 0;
  for (std::size_t n = 1; n < rows.size(); ++n) sum += (rows[n].time - rows[n - 1].time) * rate(rows[n].rates);
  return sum;
}

void check_mass_balance(const Solver& solver) {
  const double inflow = integral(solver, [](const StepRates& rates) {
    const auto& [left, right, bottom, top, back, front] = rates.mass_flows;
    return (left - right) + (bottom - top) + (back - front);
  });
  const auto mass = [](const Inventory& row) { return row.mass1 + row.mass2; };
  const double start = mass(solver.totals().front());
  CHECK(abs(inflow) > 1e-3 * start);
  CHECK(is_near(start + inflow, mass(solver.totals().back()), 1e-12));
}

}  // namespace

TEST_CASE("Even heat raises a gas's pressure by (gamma - 1) times its integral, between any ends") {
  const std::string ends = GENERATE("open", "wall", "periodic");
  const Solver solver = at_end(
      gas(R"("sources.heat": "3 + 4 * t", "boundaries": )" + Json().set("left", ends).set("right", ends).dump()));
  CHECK(most_over(solver, [](const Primitive& state, Point) {
          return abs(state.p1 - (1 + 0.4 * (0.9 + 0.18))) + abs(state.u1);
        }) < 1e-13);
}

TEST_CASE("The phases share the heat by their fractions") {
  const Primitive state = at_end(gas(std::string(mixture) + R"(, "sources.heat": 2)")).at(7);
  CHECK(is_near(state.p1, 1 + 0.4 * 0.6, 1e-13));
  CHECK(is_near(state.p2, 1 + 2 * 0.6, 1e-13));
}

TEST_CASE("The heat in a closed vessel is all found in its energy") {
  const auto [changes, heat] = GENERATE(table<std::string, double>({
      {R"("sources.heat": "x < 0.5 ? 4 : 0", "numerics.order": 1)", 0.6},
      {R"("sources.heat": "6 * x * t", "sources.gravity": 1)", 1.5 * 0.09},
      {R"("sources.heat": 1, "geometry": "spherical")", 0.4 * std::numbers::pi},
      {mixture +
           std::string(
               R"(, "sources": { "heat": "2 * x", "velocity": "instant", "pressure": "instant", "temperature": 5 })"),
       0.3},
      {plane + std::string(R"(, "sources.heat": "8 * x * y", "boundaries.bottom": "wall", "boundaries.top": "wall")"),
       0.15},
      {plane + std::string(R"(, "sources.heat": "8 * y", "boundaries.bottom": "wall", "boundaries.top": "wall")"), 0.3},
  }));
  CAPTURE(changes);
  const Solver solver = with_totals(gas(changes + R"(, "boundaries.left": "wall", "boundaries.right": "wall")"));
  CHECK(is_near(solver.totals().back().energy - solver.totals().front().energy, heat, 1e-11));
  CHECK(is_near(integral(solver, [](const StepRates& rates) { return rates.heat; }), heat, 1e-12));
  CHECK(abs(Diagnostics::guarantees(solver).drift.energy.value()) < 1e-13);
}

TEST_CASE("The shortcuts for uniform cells change no bit under heat, and keep the balances") {
  const std::string jump =
      R"("endTime": 0.05, "initial.state": { "rho": 1, "u": 0.3, "p": "x < 0.9 ? 1 : 2" },
    "sources.friction": { "factor": 1, "diameter": 1 }, )";
  const Solver even = at_end(gas(jump + R"("sources.heat": "5 + t")"));
  CHECK(even.snapshot().fields == at_end(gas(jump + R"("sources.heat": "5 + t + 0 * x")")).snapshot().fields);
  const Drift drift = Diagnostics::guarantees(even).drift;
  CHECK(abs(drift.mass1) + abs(drift.momentum) + abs(drift.energy.value()) < 1e-13);
}

TEST_CASE("Heat is of second order: it drives the standing wave of linear acoustics") {
  // With c = 1, p_tt - p_xx = 0.4 q_t. For q = a t cos(2 pi x) that gives p = 0.4 a (1 - cos(2 pi t)) cos(2 pi x) / (2
  // pi)^2.
  const auto error = [](int cells) {
    const Solver solver = at_end(gas(R"x("initial.state.rho": 1.4, "sources.heat": "1e-5 * t * cos(2 * pi * x)",
      "boundaries": { "left": "periodic", "right": "periodic" }, "numerics.cells": )x" +
                                     std::to_string(cells)));
    constexpr double k = 2 * std::numbers::pi;
    return mean_over(solver, [&](const Primitive& state, Point at) {
      return abs(state.p1 - 1 - 4e-6 * (1 - std::cos(0.3 * k)) * std::cos(k * at.x) / (k * k));
    });
  };
  CHECK(error(50) > 3.5 * error(100));
}

TEST_CASE("Heat and mass fluxes that cannot be are refused with their cause") {
  const auto [changes, cause] = GENERATE(table<std::string, std::string>({
      {R"x("sources.heat": "sqrt(0.2 - t)")x", "sqrt"},
      {R"("sources.heat": "y")", "y has no meaning"},
      {R"("sources.heat": 1, "phase1.eos": { "type": "isentropic", "kappa": 1, "gamma": 2 })", "no energy equation"},
      {R"("boundaries.left": { "fixed": { "massFlux": 1, "u": 1 } })", "keep one"},
      {R"x("boundaries.left": { "fixed": { "massFlux": "log(0.2 - t)" } })x", "log"},
      {R"("boundaries.left": { "reservoir": { "massFlux": 1, "rho": 1, "p": 1 } })", "massFlux"},
  }));
  CHECK_THROWS_WITH(gas(changes), Catch::Matchers::ContainsSubstring(cause));
}

TEST_CASE("A saved problem keeps its heat and its mass fluxes") {
  const Problem problem = gas(R"("sources.heat": "x * t", "numerics.cells": 20, "boundaries": {
    "left": { "fixed": { "massFlux": "t", "T": 1 } }, "right": { "fixed": { "massFlux": 0.1 } } })");
  CHECK(result_of(read_problem(to_json(problem).dump())).fields == result_of(problem).fields);
}

TEST_CASE("An end passes its mass flux in every step, in and out, under every scheme") {
  const std::string scheme = GENERATE("sided", "relaxation", "godunov", "hllc", "rusanov");
  const std::string more =
      GENERATE(as<std::string>{}, R"("numerics.order": 1)", R"("geometry": { "area": "1 + x" })", mixture);
  CAPTURE(scheme, more);
  const Solver solver = with_totals(
      gas(more + R"(, "numerics.cells": 30, "boundaries": { "left": { "fixed": { "massFlux": 0.3, "T": 1.5 } },
    "right": { "fixed": { "massFlux": 0.1 } } }, "numerics.scheme": ")" +
          scheme + '"'));
  const double area = solver.problem().axes[0].geometry.area_at(1);
  for (const Inventory& row : solver.totals().subspan(1))
    REQUIRE(abs(row.rates.mass_flows[0] - 0.3) + abs(row.rates.mass_flows[1] - 0.1 * area) < 1e-8);
  check_mass_balance(solver);
}

TEST_CASE("A mass flux drives the shock of a piston, from either end, and a supersonic one keeps its pressure") {
  // A piston at 11/36 drives a shock of Mach 1.2 into a gas with c = 1. What enters keeps the density 2.
  for (const bool is_left : {true, false}) {
    const Json end =
        Json().set("fixed", Json().set("massFlux", (is_left ? 2 : -2) * 11. / 36).set("rho", 2).set("p", 9));
    const Solver solver =
        at_end(gas(R"("initial.state.rho": 1.4, "boundaries": )" + Json().set(is_left ? "left" : "right", end).dump()));
    CHECK(is_near(at(solver, is_left ? 0.01 : 0.99, 0).rho1, 2, 1e-3));
    for (const double x : {0.0, 0.25}) CHECK(is_near(at(solver, is_left ? x : 1 - x, 0).p1, 1 + 7. / 6 * 0.44, 1e-3));
  }
  const Primitive jet = at_end(gas(R"("boundaries.left": { "fixed": { "massFlux": 10, "rho": 2, "p": 3 } })")).at(5);
  CHECK(abs(jet.u1 - 5) + abs(jet.p1 - 3) < 1e-9);
}

TEST_CASE("An end that draws more than the critical flux stops the run, and says so") {
  CHECK_THROWS_WITH(at_end(gas(R"("boundaries.right": { "fixed": { "massFlux": 2 } })")),
                    Catch::Matchers::ContainsSubstring("massFlux may be more"));
}

TEST_CASE("Water that is fed into a pipe of air fills its own volume") {
  const Solver solver = with_totals(
      changed(water_tube, R"({ "boundaries.left": { "fixed": { "massFlux": "5e5 * t", "alpha1": 0, "T": 293 } } })"));
  CHECK(is_near(solver.totals().back().mass2, 100, 1e-6));
  CHECK(is_near(1 - solver.totals().back().volume1, 100 / 998.2, 0.005));
}

TEST_CASE("The flows through a plane's sides close its balance of mass, on any number of threads") {
  const std::string geometry = GENERATE("", R"(, "geometry": "axisymmetric")");
  const Problem problem = gas(plane + geometry + R"(, "endTime": 0.1, "initial.state.u": 0.2, "sources.heat": "x * y",
    "boundaries.top": [{ "where": "x < 0.25", "fixed": { "massFlux": "-2 * x", "T": 1 } }, "wall"])");
  const Solver solver = with_totals(problem);
  CHECK(
      is_near(solver.totals().back().rates.mass_flows[3], -0.0625 * (geometry.empty() ? 1 : std::numbers::pi), 1e-13));
  check_mass_balance(solver);
  const Solver shared = with_totals(problem, 3);
  REQUIRE(shared.threads() == 3);
  for (const auto& [name, of] : inventory_columns(problem))
    CHECK(std::ranges::equal(solver.totals(), shared.totals(), {}, of, of));
}

TEST_CASE("The totals start with what the problem states, and a blowdown's flow closes its balance") {
  const Inventory start =
      with_totals(gas(std::string(mixture) + R"(, "geometry": { "area": 2 }, "endTime": 1e-3)")).totals().front();
  CHECK(abs(start.mass1 - 0.8) + abs(start.mass2 - 6) + abs(start.volume1 - 0.8) + abs(start.highest_pressure - 1) <
        1e-12);
  CHECK(is_near(start.energy, 0.8 * 2.5 + 1.2 * 3.5 + 6 * 0.5 + 6.8 * 0.005, 1e-12));
  check_mass_balance(with_totals(changed("edwards", R"({ "numerics.cells": 20, "endTime": 0.02 })")));
}

TEST_CASE("The mixture has a quality, a temperature and Wood's sound speed, and a cell its volume") {
  const Solver solver(gas(std::string(mixture) + R"(, "geometry": "spherical", "numerics.cells": 4)"));
  const auto last = [&](const char* name) {
    return values_of(field_named(solver.problem(), name, ""), solver.problem(), 4,
                     [&](std::size_t j) { return solver.at(j); })
        .back();
  };
  CHECK(is_near(last("quality"), 0.4 / 3.4, 1e-14));
  CHECK(is_near(last("T"), (0.4 * 1 + 3 * 0.3) / 3.4, 1e-14));
  CHECK(is_near(last("c"), 1 / sqrt(3.4 * (0.4 / 1.4 + 0.6 / 9)), 1e-14));
  CHECK(is_near(last("volume"), 4 * std::numbers::pi / 3 * 37 / 64, 1e-14));
  CHECK_THROWS_WITH(field_named(preset("chs-1"), "T", ""), Catch::Matchers::ContainsSubstring("does not define T"));
}

}  // namespace bnlab::testing
