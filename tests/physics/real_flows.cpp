// Real water and carbon dioxide in problems: how they are stated, and how they flow. Figures are CoolProp 7.1's.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#include <catch2/matchers/catch_matchers_string.hpp>

#include "model/derived.hpp"
#include "physics/runs.hpp"
#include "problem/documents.hpp"
#include "problem/law_format.hpp"
#include "problem/write.hpp"
#include "solver/diagnostics.hpp"
#include "study/errors.hpp"
#include "study/exact.hpp"

namespace bnlab::test {
namespace {

using Catch::Matchers::ContainsSubstring;

/// A tube one metre long, of one material or of two. `rest` has at least its initial data.
std::string tube_of(const std::string& first, const std::string& second, const std::string& rest, double end = 1) {
  const auto phase = [](const std::string& key, const std::string& name) {
    return name.empty() ? "" : '"' + key + R"(": { "material": ")" + name + R"(" }, )";
  };
  return R"({ "format": 2, "domain": [0, 1], "endTime": )" + Json(end).dump() + ", " + phase("phase1", first) +
         phase("phase2", second) + rest + "}";
}

std::string filled_with(const std::string& state) { return R"("initial": { "state": { "u": 0, )" + state + "} }"; }

std::string jump_of(const std::string& left, const std::string& right, double x0 = 0.5) {
  return R"("initial": { "x0": )" + Json(x0).dump() + R"(, "left": {)" + left + R"(}, "right": {)" + right + "} }";
}

Solver run_on(std::size_t cells, const std::string& file, const Json& changes = {}) {
  Solver solver(on_mesh(read_problem(file, changes), cells, 2));
  solver.advance_to(solver.problem().end_time);
  return solver;
}

double kelvin_in(const Solver& solver, std::size_t cell, std::size_t k = 0) {
  const Laws& laws = solver.problem().laws;
  const State<double> state = to_state(solver.at(cell), laws);
  return temperature(laws[k], phase_of(state, k).rho, phase_of(state, k).e);
}

std::string refusal_of(const std::string& file) {
  const std::vector<Issue> issues = issues_of(file);
  return issues.size() == 1 ? issues[0].path + ": " + issues[0].message : std::to_string(issues.size()) + " issues";
}

}  // namespace

TEST_CASE("The temperature \"saturation\" is the boiling point of whichever liquid is at hand") {
  const auto [first, second, p, kelvin, within] = GENERATE(table<const char*, const char*, double, double, double>({
      {"iapws-steam", "iapws-water", 7e6, 558.9788, 0.01},
      {"iapws-water", "iapws-steam", 2e7, 638.8993, 0.01},
      {"iapws-steam", "", 1e3, 280.1196, 0.01},
      {"air", "iapws-water", 1e5, 372.7559, 0.01},
      {"co2-liquid", "", 5e6, 287.4339, 0.01},
      {"steam", "liquid-water", 1e5, 372.9, 0.1},  // these two as docs/laws.md has them
      {"liquid-dodecane", "dodecane-vapour", 1e5, 475, 0.1},
  }));
  const std::string alpha = *second == 0 ? "" : R"("alpha1": 0.999999, )";
  const std::string state = filled_with(alpha + R"("T": "saturation", "p": )" + Json(p).dump());
  const Problem problem = read_problem(tube_of(first, second, state));
  CAPTURE(first, second);
  for (const std::size_t k : {0U, 1U})
    CHECK(abs(kelvin_in(Solver(problem), 0, *second == 0 ? 0 : k) - kelvin) < within);
  CHECK_THAT(to_json(problem).dump(), ContainsSubstring(R"("saturation")"));
}

TEST_CASE("Saturation is also that of a fitted pair, and of two laws that are given by their constants") {
  const std::string state = filled_with(R"("alpha1": 0.5, "T": "saturation", "p": 7e6)");
  const Json fit = Json().set("phase1.at", 550).set("phase2.at", 550);
  const Problem fitted = read_problem(tube_of("saturated-steam", "saturated-water", state), fit);
  CHECK(abs(kelvin_in(Solver(fitted), 0) - 558.9788) < 0.5);
  Json laws;
  laws.set("phase1.eos", to_json(fitted.laws.phase1)).set("phase2.eos", to_json(fitted.laws.phase2));
  CHECK(abs(kelvin_in(Solver(read_problem(tube_of("", "", state), laws)), 0, 1) - 558.9788) < 0.5);
}

TEST_CASE("Saturation follows a pressure that varies, in a formula, a profile and an end") {
  const char* const initial =
      GENERATE(R"("initial": { "state": { "u": 0, "T": "saturation", "p": "x < 0.5 ? 1e5 : 7e6" } })",
               R"("initial": { "profile": { "x": [0.4, 0.6], "u": [0, 0], "T": "saturation", "p": [1e5, 7e6] } })");
  const std::string ends = R"(, "boundaries": { "left": { "reservoir": { "T": "saturation", "p": "1e5 + 69e5 * t" } },
                                              "right": { "fixed": { "T": "saturation", "p": "7e6 - 69e5 * t" } } })";
  const Problem problem = on_mesh(read_problem(tube_of("iapws-water", "", initial + ends)), 10, 2);
  CHECK(abs(kelvin_in(Solver(problem), 0) - 372.7559) < 0.01);
  CHECK(abs(kelvin_in(Solver(problem), 9) - 558.9788) < 0.01);
  CHECK(abs(left_end(problem).at({.t = 1}, problem.laws).reservoir.rho1 / 739.724 - 1) < 1e-3);
  const Boundary outlet = right_end(problem).at({.t = 1}, problem.laws);
  CHECK(abs(outlet.fixed[field_of(Kind::density, 1)].value_or(0) - 372.7559) < 0.01);
}

TEST_CASE("A state that a real fluid cannot have is refused, with its place and the cause") {
  const auto [name, state, words] = GENERATE(table<const char*, const char*, const char*>({
      {"iapws-water", R"("p": 3e7, "T": "saturation")",
       "initial.state.T: there is no boiling point at the pressure 3e+07"},
      {"air", R"("p": 1e5, "T": "saturation")", "initial.state.T: there is no boiling point"},
      {"iapws-water", R"("p": 1e5, "T": 20)", "initial.state.T: at 20 K and 100000 Pa, \"iapws-water\" is far outside"},
      {"iapws-water", R"("p": 1e5, "T": 630)", "is far past saturation"},
      {"iapws-water", R"("p": 1e5, "rho": 1)", "initial.state.rho: at "},
      {"iapws-water", R"("p": 1e5, "T": "x < 0.9 ? 300 : 900")", "is far outside"},
      {"iapws-steam", R"("p": 7e6, "T": 400)", "is far past saturation"},
      {"iapws-steam", R"("p": 1e5, "rho": "x < 0.9 ? 0.5 : 1000")", "is far outside"},
      {"co2-liquid", R"("p": 1e7, "T": 400)", "216.592 to 300 K"},
  }));
  CHECK_THAT(refusal_of(tube_of(name, "", filled_with(state))), ContainsSubstring(words));
  CHECK(refusal_of(tube_of("iapws-steam", "iapws-water", filled_with(R"("alpha1": 1e-6, "p": 15e6, "T": 300)"))) ==
        "0 issues");
}

TEST_CASE("A real fluid a little outside its range gets a notice, at the start or on the way") {
  const auto notice_of = [](const char* name, const char* state) {
    const std::vector<Issue> all = notices(read_problem(tube_of(name, "", filled_with(state))));
    return all.empty() ? "" : all[0].message;
  };
  CHECK(notice_of("iapws-water", R"("p": 5e7, "T": 280)").empty());
  CHECK_THAT(notice_of("iapws-water", R"("p": 1e5, "T": 275)"), ContainsSubstring("280 to 640 K"));
  CHECK_THAT(notice_of("iapws-water", R"("p": 6e7, "T": 300)"), ContainsSubstring("to 5e+07 Pa"));
  // Half way from boiling to the spinodal: 7.8 MPa for the liquid at 600 K, and 0.23 for the vapour at 373.
  CHECK(notice_of("iapws-water", R"("p": 8e6, "T": 600)").empty());
  CHECK_THAT(notice_of("iapws-water", R"("p": 7.5e6, "T": 600)"), ContainsSubstring("is good, 7.8"));
  CHECK(notice_of("iapws-steam", R"("p": 2.2e5, "T": 373)").empty());
  CHECK_THAT(notice_of("iapws-steam", R"("p": 2.4e5, "T": 373)"), ContainsSubstring("Pa at its temperature"));

  const std::string as_law = edited(
      R"("material": "iapws-steam")", R"("eos": { "type": "iapws-steam" })",
      tube_of("iapws-steam", "", jump_of(R"("u": 0, "p": 1e6, "T": 455)", R"("u": 0, "p": 1e4, "T": 400)"), 5e-4));
  const std::vector<Warning> warnings = run_on(50, as_law).warnings();
  REQUIRE(warnings.size() == 1);
  CHECK(warnings[0].issue.code == "left-range");
}

TEST_CASE("Water at 353 K is carried into water at 293 K with no false pressure") {
  const char* const scheme = GENERATE("sided", "relaxation", "hllc", "rusanov");
  const int order = GENERATE(1, 2);
  const std::string jump = jump_of(R"("u": 10, "p": 1e5, "T": 353)", R"("u": 10, "p": 1e5, "T": 293)", 0.3);
  Solver solver(
      on_mesh(read_problem(tube_of("iapws-water", "", jump, 0.02), Json().set("numerics.scheme", scheme)), 50, order));
  double stray = 0;
  while (solver.step(5) > 0) {
    for (std::size_t j = 0; j < 50; ++j) stray = testing::larger(stray, abs(solver.at(j).p1 - 1e5));
  }
  CAPTURE(scheme, order);
  CHECK(stray < 100);
  CHECK(kelvin_in(solver, 20) > 323);
}

TEST_CASE("Cold water in a heated channel takes up all of the heat, even on a coarse mesh") {
  const std::string channel = R"("initial": { "state": { "u": 20, "p": 1e6, "T": 293 } }, "sources": { "heat": 5e9 },
      "boundaries": { "left": { "fixed": { "u": 20, "T": 293 } }, "right": { "fixed": { "p": 1e6 } } })";
  Solver solver(on_mesh(read_problem(tube_of("iapws-water", "", channel, 0.3)), 20, GENERATE(1, 2)));
  solver.advance_to(0.2);
  const double before = solver.progress().rounded_off.energy;
  solver.advance_to(0.3);
  CHECK(abs(solver.progress().rounded_off.energy - before) < 1e-8 * 5e9 * 0.1);
}

TEST_CASE("A channel that boils, or dries out, takes up all of the heat", "[slow]") {
  const auto [name, heat] = GENERATE(std::pair("boiling-channel", 4.56e8), std::pair("power-rise", 1.6716e9));  // J/m2
  const Solver solver = finished(preset(name));
  CHECK(abs(Diagnostics::guarantees(solver).drift.energy.value()) < 1e-11);
  CHECK(abs(solver.progress().rounded_off.energy) < 1e-4 * heat);
}

TEST_CASE("A blowdown from 155 bar holds the boiling pressure of its isentrope, and ends boiling at 1 bar", "[slow]") {
  const std::string rest = filled_with(R"("alpha1": 0, "p": 15.5e6, "T": 573.15)") + R"(,
      "boundaries": { "left": "wall", "right": { "reservoir": { "alpha1": 1, "p": 1e5, "T": 373.15 } } },
      "sources": { "velocity": "instant", "pressure": "instant", "temperature": "instant", "chemical": "instant" })";
  Solver solver(on_mesh(read_problem(tube_of("iapws-steam", "iapws-water", rest, 0.25)), 100, 2));
  solver.advance_to(0.005);
  CHECK(abs(solver.at(50).p2 / 82.2e5 - 1) < 0.01);
  solver.advance_to(0.25);
  CHECK(abs(solver.at(0).p1 / 1e5 - 1) < 0.02);
  CHECK(abs(kelvin_in(solver, 0) - 372.76) < 0.6);
}

TEST_CASE("A hammer in real water keeps its energy, and has the pressure of the shock") {
  // Rankine and Hugoniot's conditions in IAPWS-95.
  const std::string ends = R"(, "boundaries": { "left": "wall", "right": "wall" })";
  const std::string state = R"("initial": { "state": { "u": 10, "p": 2e7, "T": 293 } })";
  const Solver solver = run_on(100, tube_of("iapws-water", "", state + ends, 2e-4));
  CHECK(abs(solver.at(90).p1 / 3.54401e+07 - 1) < 1e-3);
  const Guarantees found = Diagnostics::guarantees(solver);
  CHECK(abs(found.drift.energy.value()) < 1e-13);
  CHECK(abs(found.rounded_off[2]) < 1e-13);
}

TEST_CASE("Runs of real fluids converge to their exact solutions, with the same bits in every kernel") {
  const auto [first, second, left, right, end] =
      GENERATE(table<const char*, const char*, const char*, const char*, double>({
          {"iapws-water", "", R"("u": 0, "p": 4e7, "T": 550)", R"("u": 0, "p": 7e6, "T": 300)", 2e-4},
          {"iapws-steam", "", R"("u": 0, "p": 1e7, "T": 900)", R"("u": 0, "p": 1e5, "T": 400)", 3e-4},
          // Far beyond this fan's tail the law is not convex.
          {"co2-liquid", "", R"("u": 0, "p": 1.22e7, "T": 297.75)", R"("u": 0, "p": 6e6, "T": 280)", 6e-4},
          {"iapws-steam", "iapws-water", R"("alpha1": 0.3, "u": 0, "p": 7e6, "T1": 620, "T2": 540)",
           R"("alpha1": 0.6, "u": 0, "p": 5e6, "T1": 600, "T2": 500)", 2e-4},
      }));
  CAPTURE(first, second);
  const Problem problem = read_problem(tube_of(first, second, jump_of(left, right), end));
  const ExactSolution exact = solve_exact(problem);
  const auto error = [&](std::size_t cells) {
    const Snapshot result = final_state(on_mesh(problem, cells, 2));
    return measure_errors(result, exact.sample(result.x, result.time))[field_of(Kind::pressure, 1)].l1;
  };
  CHECK(error(400) < 0.4 * error(100));
  CHECK(error(400) < 4e-3);
  const auto with = [&](std::string_view kernel) {
    return Solver(on_mesh(problem, 67, 2), {std::string(kernel)}).snapshot_at(problem.end_time);
  };
  for (const std::string_view kernel : kernel_names()) CHECK(largest_difference(with(kernel), with("scalar")) == 0);
}

TEST_CASE("A pure real phase past saturation gains the other, and one short of it does not") {
  // Water boils at 372.76 K under 1 bar. In a shut vessel the change of phase restores that curve.
  const auto [alpha1, kelvin, changes] = GENERATE(table<const char*, const char*, bool>(
      {{"0", "373", true}, {"0", "372.5", false}, {"1", "372.5", true}, {"1", "373", false}}));
  const std::string rest = R"(, "boundaries": { "left": "wall", "right": "wall" }, "sources":
      { "velocity": "instant", "pressure": "instant", "temperature": "instant", "chemical": "instant" })";
  const std::string state = filled_with(R"("p": 1e5, "alpha1": )" + std::string(alpha1) + R"(, "T": )" + kelvin);
  const Primitive end = run_on(4, tube_of("iapws-steam", "iapws-water", state + rest, 1e-2)).at(1);
  CAPTURE(alpha1, kelvin, end.alpha1, end.p1);
  CHECK((end.alpha1 > 0 && end.alpha1 < 1) == changes);
  CHECK((abs(end.p1 - 1e5) > 10) == changes);
}

TEST_CASE("Hot water that is let out with no mass transfer says that it should boil, and does so when cured") {
  const auto burst = [](const std::string& kelvin) {
    const std::string water = R"("alpha1": 0, "u": 0, "p": 3e6, "T": )" + kelvin;
    return tube_of("iapws-steam", "iapws-water", jump_of(water, R"("alpha1": 1, "u": 0, "p": 1e5, "T": 400)"), 3e-4);
  };
  CHECK(run_on(50, burst("350")).warnings().empty());
  const std::vector<Warning> found = run_on(50, burst("480")).warnings();
  REQUIRE(found.size() == 1);
  CHECK(found[0].issue.code == "superheated");
  const Solver cured = run_on(50, burst("480"), found[0].cure.value().set);
  CHECK(cured.warnings().empty());
  CHECK(abs(cured.at(17).p2 / 17.9e5 - 1) < 0.02);
}

TEST_CASE("Delayed boiling sets out at the rate of the correlation, and is saved as it was stated") {
  // rho (x_eq - x) / tau in kg/(m3 s), with the quality x.
  const auto [vapour, liquid, state, rate] = GENERATE(table<const char*, const char*, const char*, double>({
      {"iapws-steam", "iapws-water", R"("alpha1": 0.1, "p": 5e6, "T": 540)", 2592.1},
      {"iapws-steam", "iapws-water", R"("alpha1": 0.01, "p": 2e6, "T": 490)", 512.51},
      {"co2-vapour", "co2-liquid", R"("alpha1": 0.3, "p": 4e6, "T": 280)", 90510},
  }));
  const std::string rest = filled_with(state) + R"(, "sources": { "chemical": "delayed" })";
  const std::string saved = to_json(read_problem(tube_of(vapour, liquid, rest, 1e-8))).dump();
  const auto vapour_mass = [](const Solver& solver) { return solver.at(5).alpha1 * solver.at(5).rho1; };
  const double gained = vapour_mass(run_on(10, saved)) - vapour_mass(Solver(read_problem(saved)));
  CHECK(abs(gained / (1e-8 * rate) - 1) < 0.1);
}

TEST_CASE("Delayed boiling is refused where its correlation has no meaning") {
  const std::string rest =
      filled_with(R"("alpha1": 0.1, "p": 5e6, "T": 540)") + R"(, "sources": { "chemical": "delayed")";
  CHECK_THAT(refusal_of(tube_of("air", "iapws-water", rest + "}")),
             ContainsSubstring("needs a liquid and its own vapour"));
  CHECK_THAT(refusal_of(tube_of("iapws-steam", "iapws-water", rest + R"(, "temperature": 1e6 })")),
             ContainsSubstring("sources.temperature: must be \"instant\""));
}

TEST_CASE("Waves in real fluids leave through open ends") {
  const auto [name, left, right] = GENERATE(table<const char*, const char*, const char*>({
      {"iapws-water", R"("u": 0, "p": 1e7, "T": 400)", R"("u": 0, "p": 2e6, "T": 300)"},
      {"iapws-steam", R"("u": 0, "p": 1e7, "T": 700)", R"("u": 0, "p": 4e6, "T": 600)"},
  }));
  const Solver solver = run_on(100, tube_of(name, "", jump_of(left, right), 3e-3));
  const double between = solve_exact(solver.problem()).at(0.5, 3e-3).p1;
  for (const std::size_t cell : {20U, 50U, 80U}) CHECK(abs(solver.at(cell).p1 / between - 1) < 2e-3);
}

TEST_CASE("A reservoir of a real fluid gives the mass flux of its isentrope") {
  const auto [name, state, flux] = GENERATE(table<const char*, const char*, double>({
      {"iapws-steam", R"("p": 1e7, "T": 800)", 11323.0},
      {"co2-vapour", R"("p": 6e6, "T": 400)", 15286.5},
      {"iapws-water", R"("p": 1e7, "T": 300)", 140320.5},
  }));
  const std::string ends = R"(, "boundaries": { "left": { "reservoir": {)" + std::string(state) +
                           R"(} }, "right": { "fixed": { "p": 1e5 } } })";
  const Primitive mouth = run_on(10, tube_of(name, "", filled_with(state) + ends, 0.2)).at(0);
  CHECK(abs(mouth.rho1 * mouth.u1 / flux - 1) < 1e-3);
}

}  // namespace bnlab::test
