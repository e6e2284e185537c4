// Cross-sections and gravity: what must stay at rest, what must be conserved, and what acoustics says of a step.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#include <catch2/generators/catch_generators_range.hpp>
#include <numbers>

#include "physics/pipes.hpp"
#include "solver/diagnostics.hpp"

namespace bnlab::test {
namespace {

using testing::larger;

Problem stated(const std::string& members) { return read_problem(R"({"format": 2, )" + members + "}"); }

const std::string air_and_water =
    R"("domain": [0, 1], "phase1": {"material": "air"}, "phase2": {"material": "water"}, )";
const std::string one_gas = R"("domain": [0, 1], "phase1": {"eos": {"type": "ideal", "gamma": 1.4}}, )";
const std::string walls = R"("boundaries": {"left": "wall", "right": "wall"}, )";

constexpr std::array shapes{R"~("geometry": {"area": "1 + 0.8 * sin(9 * x)"}, )~",
                            R"("geometry": {"area": {"x": [0.3, 0.3, 0.6, 0.6], "area": [1, 0.2, 0.5, 3]}}, )",
                            R"("geometry": "cylindrical", )", R"("geometry": "spherical", )"};

Problem by(Problem problem, Scheme scheme, int order) {
  problem.numerics.scheme = scheme;
  problem.numerics.cfl = 0.45;
  return on_mesh(std::move(problem), 60, order);
}

double fastest(const Snapshot& snapshot) {
  double speed = 0;
  for (std::size_t j = 0; j < snapshot.x.size(); ++j) {
    speed = larger(speed, larger(abs(snapshot.at(j).u1), abs(snapshot.at(j).u2)));
  }
  return speed;
}

/// The sum over cells of `density(cell, x)` times the volume between its faces, whose antiderivative is `volume`.
double total(const Solver& solver, auto volume, auto density) {
  const Mesh mesh = solver.problem().mesh();
  const std::vector<Cell<double>> cells = cells_of(solver);
  double sum = 0;
  for (std::size_t j = 0; j < cells.size(); ++j) {
    const double x = mesh.centre(j);
    sum += density(cells[j], x) * (volume(x + mesh.dx() / 2) - volume(x - mesh.dx() / 2));
  }
  return sum;
}

}  // namespace

TEST_CASE("Air and water at rest stay at rest in any duct, across a jump of alpha") {
  const std::string shape = GENERATE(from_range(shapes));
  const auto scheme = GENERATE(Scheme::sided, Scheme::relaxation, Scheme::godunov, Scheme::hllc);
  const int order = GENERATE(1, 2);
  CAPTURE(shape, scheme, order);
  Solver solver(by(stated(air_and_water + walls + shape + R"("endTime": 1,
    "initial": {"state": {"alpha1": "x < 0.5 ? 0.2 : 0.9", "u": 0, "p": 1e5, "T": 293}})"),
                   scheme, order));
  solver.step(100);
  CHECK(fastest(solver.snapshot()) < 1e-8);  // the rounding of water's pressure, 1e-7 Pa, pushes the air
}

TEST_CASE("Between walls, a sphere keeps each mass, and the energy with the potential one") {
  const auto scheme = GENERATE(Scheme::sided, Scheme::relaxation, Scheme::godunov, Scheme::hllc, Scheme::rusanov);
  const int order = GENERATE(1, 2);
  CAPTURE(scheme, order);
  Solver solver(by(stated(air_and_water + walls + R"("geometry": "spherical", "endTime": 1,
    "sources": {"gravity": -1e3},
    "initial": {"state": {"alpha1": "x < 0.5 ? 0.3 : 0.6", "u": 0, "p": "x < 0.5 ? 4e5 : 1e5", "T": 293}})"),
                   scheme, order));
  const auto totals = [&] {
    const auto volume = [](double r) { return r * r * r; };
    return std::array{total(solver, volume, [](const Cell<double>& cell, double) { return cell.phase1.mass; }),
                      total(solver, volume, [](const Cell<double>& cell, double) { return cell.phase2.mass; }),
                      total(solver, volume, [](const Cell<double>& cell, double x) {
                        return cell.phase1.energy + cell.phase2.energy +
                               1e3 * x * (cell.phase1.mass + cell.phase2.mass);
                      })};
  };
  const std::array before = totals();
  solver.step(300);
  CHECK(fastest(solver.snapshot()) > 1);
  for (std::size_t i = 0; i < before.size(); ++i) CHECK(abs(totals()[i] / before[i] - 1) < 1e-13);
}

TEST_CASE("The guarantees count volumes, and every kernel gives the same bits in a duct") {
  const std::string shape = GENERATE(from_range(shapes));
  CAPTURE(shape);
  const Problem problem = by(stated(air_and_water + walls + shape + R"("endTime": 2e-3,
    "initial": {"state": {"alpha1": "x < 0.5 ? 0.3 : 0.6", "u": 0, "p": "x < 0.5 ? 4e5 : 1e5", "T": 293}})"),
                             Scheme::sided, 2);
  const Solver solver = finished(problem);
  const Drift drift = Diagnostics::guarantees(solver).drift;
  for (const double change : {drift.mass1, drift.mass2, drift.momentum, drift.energy.value_or(1)}) {
    CHECK(abs(change) < 1e-9);
  }
  for (const std::string_view kernel : kernel_names()) {
    Solver other(problem, {std::string(kernel), 2});
    other.advance_to(problem.end_time);
    CHECK(other.snapshot().fields == solver.snapshot().fields);
  }
}

TEST_CASE("A constant area gives the results of the tube") {
  const auto scheme = GENERATE(Scheme::sided, Scheme::relaxation, Scheme::godunov, Scheme::hllc, Scheme::rusanov);
  const int order = GENERATE(1, 2);
  CAPTURE(scheme, order);
  const Problem tube = by(preset("chs-1"), scheme, order);
  const Problem duct = read_problem(to_json(tube).set("geometry", Json().set("area", "0.37 + 0 * x")).dump());
  CHECK(largest_difference(final_state(duct), final_state(tube)) < 1e-11);
}

TEST_CASE("A smooth flow through a nozzle converges at second order", "[slow]") {
  // Steady flow keeps its entropy and its total enthalpy, and rho u A is that of the isentropic exit.
  const Problem problem = stated(one_gas + R"~("endTime": 60, "geometry": {"area": "1 + 0.2 * cos(2 * pi * x)"},
    "initial": {"state": {"rho": 1, "u": 0.3, "p": 0.95}},
    "boundaries": {"left": {"reservoir": {"rho": 1, "p": 1}}, "right": {"fixed": {"p": 0.95}}})~");
  const auto flux = [](double p) { return pow(p, 1 / 1.4) * sqrt(7 * (1 - pow(p, 0.4 / 1.4))); };
  const auto error = [&](std::size_t cells) {
    const Snapshot end = final_state(on_mesh(problem, cells, 2));
    double sum = 0;
    for (std::size_t j = 0; j < cells; ++j) {
      sum += abs(flux(end.at(j).p1) * (1 + 0.2 * std::cos(2 * std::numbers::pi * end.x[j])) - 1.2 * flux(0.95));
    }
    return sum / static_cast<double>(cells);
  };
  const double rate = std::log2(error(50) / error(100));
  CHECK(rate > 1.8);
}

TEST_CASE("A weak wave at a step of area is reflected and transmitted as acoustics says") {
  const double ratio = GENERATE(0.25, 3.0);
  const auto [fluid, rho_c] = GENERATE(std::pair{"air", 408.0}, std::pair{"water", 1.625e6});
  CAPTURE(ratio, fluid);
  Problem problem = stated(R"("domain": [0, 1], "endTime": 1, "phase1": {"material": ")" + std::string(fluid) + R"("},
    "parameters": {"z": )" +
                           std::to_string(rho_c) + R"(, "ratio": )" + std::to_string(ratio) + R"(},
    "geometry": {"area": "x < 0.5 ? 1 : ratio"}, "numerics": {"cells": 200},
    "initial": {"state": {"T": 293, "p": "x < 0.4 ? 1e5 + 10 : 1e5", "u": "x < 0.4 ? 10 / z : 0"}})");
  problem.end_time = 0.4 / to_state(Solver(problem).at(0), problem.laws).phase1.c;
  const Snapshot end = final_state(problem);
  // One pressure and one flow of volume on both sides, up to the step itself.
  for (std::size_t j = 70; j < 130; ++j) CHECK(abs((end.at(j).p1 - 1e5) / (20 / (1 + ratio)) - 1) < 0.01);
  CHECK(abs(end.at(99).u1 / end.at(100).u1 / ratio - 1) < 0.01);
}

TEST_CASE("An atmosphere stays at rest, and keeps its energy") {
  const int order = GENERATE(1, 2);
  const auto scheme = GENERATE(Scheme::sided, Scheme::relaxation);
  CAPTURE(order, scheme);
  Solver solver(by(stated(one_gas + walls + R"~("endTime": 20, "sources": {"gravity": -1},
    "initial": {"state": {"rho": "exp(-x)", "u": 0, "p": "exp(-x)"}})~"),
                   scheme, order));
  const auto energy = [&] {
    return total(solver, std::identity(),
                 [](const Cell<double>& cell, double x) { return cell.phase1.energy + x * cell.phase1.mass; });
  };
  const double before = energy();
  const double at_the_wall = solver.at(0).rho1;
  solver.advance_to(20);
  CHECK(fastest(solver.snapshot()) < 1e-4);  // the data are in balance only to dx^2
  CHECK(abs(solver.at(0).rho1 / at_the_wall - 1) < 1e-3);
  CHECK(abs(energy() / before - 1) < 1e-12);
}

TEST_CASE("Water below air stays still for a hundred crossings", "[slow]") {
  const int order = GENERATE(1, 2);
  CAPTURE(order);
  Solver solver(by(stated(air_and_water + walls + R"~("endTime": 0.3,
    "sources": {"gravity": -9.81, "velocity": "instant", "pressure": "instant"},
    "initial": {"state": {"alpha1": "x < 0.5 ? 1e-6 : 1 - 1e-6", "rho1": 1.2, "rho2": 1000, "u": 0,
      "p": "1e5 + 9.81 * (0.5 - x) * (x < 0.5 ? 1000 : 1.2)"}})~"),
                   Scheme::sided, order));
  double speed = 0;
  while (solver.step(50) > 0) speed = larger(speed, fastest(solver.snapshot()));
  CHECK(speed < 1e-6 * 340);
}

TEST_CASE("A shock leaves through an open end without an echo") {
  const Snapshot end = final_state(stated(one_gas + R"("endTime": 0.4, "boundaries": {"right": "open"},
    "initial": {"x0": 0.5, "left": {"rho": 1, "u": 0, "p": 1}, "right": {"rho": 0.125, "u": 0, "p": 0.1}})"));
  CHECK(abs(end.at(end.x.size() - 1).p1 / 0.30313 - 1) < 0.003);
}

TEST_CASE("It does so too in air with a trace of water that relaxes") {
  const Snapshot end = final_state(stated(air_and_water + R"("endTime": 1.265e-3, "boundaries": {"right": "open"},
    "sources": {"velocity": "instant", "pressure": "instant"},
    "initial": {"x0": 0.5, "left": {"alpha1": 1, "rho1": 1, "rho2": 1000, "u": 0, "p": 1e5},
      "right": {"alpha1": 1, "rho1": 0.125, "rho2": 1000, "u": 0, "p": 1e4}})"));
  CHECK(abs(end.at(end.x.size() - 1).p1 / 30313 - 1) < 0.003);
}

TEST_CASE("An outlet chokes by itself") {
  const std::string outlet = GENERATE(R"({"fixed": {"p": 0.01}})", R"({"reservoir": {"rho": 0.01, "p": 0.01}})");
  const Snapshot end = final_state(stated(one_gas + R"("endTime": 0.5, "numerics": {"cells": 400},
    "initial": {"state": {"rho": 1, "u": 0, "p": 1}}, "boundaries": {"left": "wall", "right": )" +
                                          outlet + "}"));
  // The sonic point of a fan from rest has u = c = 2 c0 / (gamma + 1).
  CHECK(abs(end.at(399).u1 / (sqrt(1.4) / 1.2) - 1) < 0.01);
  CHECK(abs(end.at(399).p1 / pow(1 / 1.2, 7.) - 1) < 0.02);
}

TEST_CASE("Hot water empties through an open end", "[slow]") {
  const Snapshot end = final_state(stated(R"("domain": [0, 5.12], "endTime": 0.8, "numerics": {"cells": 50},
    "phase1": {"material": "steam-nasg"}, "phase2": {"material": "liquid-water-nasg"},
    "sources": {"velocity": "instant", "pressure": "instant", "temperature": "instant", "chemical": "instant"},
    "initial": {"x0": 4.096, "left": {"alpha1": 1e-6, "u": 0, "p": 7e6, "T": 502},
      "right": {"alpha1": 0.999999, "u": 0, "p": 1e5, "T": 380}},
    "boundaries": {"left": "wall", "right": "open"})"));
  CHECK(end.at(0).p1 < 2e5);
  CHECK(end.at(0).alpha1 > 0.95);
}

namespace {

Primitive uniform_after(double time, const std::string& sources, const std::string& state) {
  Problem problem = stated(air_and_water + R"("endTime": 1, "boundaries": {"left": "periodic", "right": "periodic"},
    "numerics": {"cells": 8}, "sources": {)" +
                           sources + R"(}, "initial": {"state": {)" + state + "}}");
  problem.end_time = time;
  return final_state(problem).at(0);
}

}  // namespace

TEST_CASE("After a relaxation time, a small gap has fallen by e") {
  const Primitive slip =
      uniform_after(0.01, R"("velocity": {"time": 0.01})", R"("alpha1": 0.7, "u1": 1, "u2": 0, "p": 1e5, "T": 293)");
  CHECK(abs((slip.u1 - slip.u2) * std::numbers::e - 1) < 0.005);
  const Primitive push = uniform_after(0.01, R"("pressure": {"time": 0.01})",
                                       R"("alpha1": 0.7, "u": 0, "p1": 100100, "p2": 1e5, "T": 293)");
  CHECK(abs((push.p1 - push.p2) / 100 * std::numbers::e - 1) < 0.005);
  const Primitive heat = uniform_after(0.01, R"("temperature": {"time": 0.01})",
                                       R"("alpha1": 0.7, "u": 0, "p": 1e5, "T1": 294, "T2": 293)");
  const Laws laws = pair_of("air", "water");
  const auto [air, water] = measure(to_cell(heat, laws), laws);
  CHECK(abs((air.t - water.t) * std::numbers::e - 1) < 0.005);
}

TEST_CASE("Fine drops follow the air in Stokes' time") {
  const double stokes = 1000 * 1e-10 / (18 * 1.8e-5) * 100;  // rho d^2 / (18 mu), for d = 0.1 mm
  const Primitive end = uniform_after(stokes, R"("velocity": {"diameter": 1e-4, "viscosity": 1.8e-5, "dispersed": 2})",
                                      R"("alpha1": 0.999999, "u1": 0, "u2": 1e-4, "p": 1e5, "T": 293)");
  CHECK(abs(end.u2 / 1e-4 * std::numbers::e - 1) < 0.005);
}

TEST_CASE("Wall friction slows a flow as Darcy's law says") {
  const Primitive end = uniform_after(0.1, R"("friction": {"factor": 0.02, "diameter": 0.01})",
                                      R"("alpha1": 0.5, "u": 10, "p": 1e5, "T": 293)");
  for (const double u : {end.u1, end.u2}) CHECK(abs(u / 5 - 1) < 1e-3);  // u0 / (1 + f u0 t / (2 D))
}

}  // namespace bnlab::test
