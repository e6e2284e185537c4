// A check must never pass a wrong file, or accuse a right one.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#include <catch2/matchers/catch_matchers_string.hpp>
#include <functional>

#include "check/reading.hpp"
#include "problem/presets.hpp"
#include "study/check/reference.hpp"

using namespace bnlab;
using namespace bnlab::testing;
using Catch::Matchers::ContainsSubstring;

namespace {

using Row = std::function<Values(double x, const Primitive&)>;

/// Each row is wrapped after `per_line` values.
std::string text_of(const Snapshot& result, const std::string& header, const Row& row, std::size_t per_line = 99) {
  std::string text = header + "\n";
  for (std::size_t j = 0; j < result.x.size(); ++j) {
    const Values values = row(result.x[j], result.at(j));
    for (std::size_t k = 0; k < values.size(); ++k) {
      text += Json(values[k]).dump() + (k + 1 == values.size() || (k + 1) % per_line == 0 ? "\n" : " ");
    }
  }
  return text;
}

Snapshot exact_on(const char* name, std::size_t cells) {
  Problem problem = preset(name);
  problem.numerics.cells = cells;
  Values x;
  for (std::size_t j = 0; j < cells; ++j) x.push_back(problem.mesh().centre(j));
  return solve_exact(problem).sample(x, problem.end_time);
}

check::Report verdict(std::string_view name, const std::string& text, std::string_view columns = "") {
  check::Checker checker(preset(name), false);
  checker.add("mine", text, columns);
  check::Report report = std::move(checker).finish({.max_error = 1e-9, .min_rate = {}});
  REQUIRE(all_of(report.files[0].faults).empty());
  return report;
}

/// The file gives rho, u and p, and each is right.
void require_exact(const check::Report& report) {
  for (std::size_t field = 1; field < 4; ++field) REQUIRE(report.files[0].errors[field]);
  REQUIRE(all_of(report.misses).empty());
}

Values all_fields(double x, const Primitive& s) { return {x, s.alpha1, s.rho1, s.u1, s.p1, s.rho2, s.u2, s.p2}; }
Values one_gas(double x, const Primitive& s) { return {x, s.rho1, s.u1, s.p1}; }
constexpr const char* all_names = "x alpha1 rho1 u1 p1 rho2 u2 p2";

}  // namespace

TEST_CASE("A digit on a lone velocity or momentum is a direction") {
  const Snapshot sod = exact_on("sod", 20);
  const auto doubled = [](double x, const Primitive& s) { return Values{x, 2 * s.rho1, s.u1, 2 * s.p1}; };
  const check::Report wrong = verdict("sod", text_of(sod, "x rho v1 p", doubled));
  CHECK(wrong.misses.size() == 2);
  CHECK(wrong.files[0].errors[1]->l1 == 1);
  require_exact(verdict("sod", text_of(sod, "x rho rho_v1 rho_v2 rho_e", [](double x, const Primitive& s) {
                          return Values{x, s.rho1, s.rho1 * s.u1, 0, s.p1 / 0.4 + 0.5 * s.rho1 * s.u1 * s.u1};
                        })));
}

TEST_CASE("A threshold does not pass while a column that looks like a field goes unused") {
  const auto row = [](double x, const Primitive& s) { return Values{x, s.u1, s.u2, 99}; };
  const std::string text = text_of(exact_on("sod", 20), "x u1 u2 rho", row);
  CHECK_THAT(all_of(verdict("sod", text).misses), ContainsSubstring(R"(column 4 "rho" looks like a field)"));
  CHECK(verdict("sod", text, "x,u1,u2,-").misses.empty());
}

TEST_CASE("One density, velocity and pressure for two pure fluids are the mixture's") {
  const Snapshot exact = exact_on("water-air", 50);
  const auto file = [&](double in_water) {
    return text_of(exact, "x alpha_air rho u p", [&](double x, const Primitive& s) {
      return s.alpha1 > 0.5 ? Values{x, 1, s.rho1, s.u1, s.p1} : Values{x, 0, in_water * s.rho2, s.u2, s.p2};
    });
  };
  require_exact(verdict("water-air", file(1)));
  const check::Report wrong = verdict("water-air", file(2));
  CHECK(to_json(wrong)["files"].items()[0]["errors"]["rho"]["l1"].number() > 0.9);
}

TEST_CASE("An internal energy is read per mass or per volume, whichever it is") {
  const bool per_volume = GENERATE(false, true);
  const auto row = [&](double x, const Primitive& s) {
    return Values{x, s.rho1, s.u1, s.p1 / 0.4 / (per_volume ? 1 : s.rho1)};
  };
  const check::Report report = verdict("sod", text_of(exact_on("sod", 20), "# x1v dens velx eint", row));
  require_exact(report);
  CHECK((all_of(report.files[0].notices).find("per volume") != std::string::npos) == per_volume);
}

TEST_CASE("An x that steps back by a little is a jump, and rows without x are equal cells") {
  const table::Samples jump = samples_in("x,rho\n0.2,1\n0.5001,1\n0.5,2\n0.8,2\n");
  CHECK(jump.x[1] == jump.x[2]);
  CHECK_THAT(all_of(jump.notices), ContainsSubstring("line 4: x steps back"));
  const table::Samples lone = samples_in("4\n3\n2\n1\n", "rho");
  CHECK(lone.x == Values{0.125, 0.375, 0.625, 0.875});
  CHECK(lone.fields[1] == Values{4, 3, 2, 1});
  CHECK_THAT(all_of(lone.notices), ContainsSubstring("4 equal cells"));
  CHECK(samples_in("2 mx\n0.5 dx\n\n1 0 2.5\n1 0 5\n", "rho,rhou,rhoE").x == Values{0.25, 0.75});
}

TEST_CASE("A VTK file is named, with the way to a table") {
  CHECK_THROWS_WITH(samples_in("# vtk DataFile Version 2.0\ntube\nASCII\n"),
                    ContainsSubstring("VTK") && ContainsSubstring("CSV"));
}

TEST_CASE("Rows that wrap are joined, whatever their length") {
  const Snapshot exact = exact_on("chs-1", 30);
  const std::size_t per_line = GENERATE(2U, 3U, 4U, 5U);
  const std::string top = GENERATE(std::string(all_names), std::string("30\n# ") + all_names,
                                   std::string("VARIABLES = ") + all_names + "\nZONE I=30");
  CAPTURE(per_line, top);
  require_exact(verdict("chs-1", text_of(exact, top, all_fields, per_line)));
  require_exact(verdict("sod", text_of(exact_on("sod", 20), "", one_gas, 3), "x,rho,u,p"));
}

TEST_CASE("ParaView's components, R's row names and Tecplot's last records are read") {
  CHECK(samples_in("Points_0,u1_0,u1_1,u2_0,u2_1\n0.2,1,0,2,0\n0.4,3,0,4,0\n").fields[5] == Values{2, 4});
  CHECK(samples_in("\"x\" \"rho\" \"p\"\n\"1\" 0.2 3 4\n\"2\" 0.4 5 6\n").fields[1] == Values{3, 5});
  const std::string record = GENERATE("TEXT X=10, Y=90,\n T=\"Sod\"", "DATASETAUXDATA Code=\"mine\"");
  CHECK(samples_in("VARIABLES = x rho\nZONE I=2\n0.2 3\n0.4 5\n" + record + "\n").fields[1] == Values{3, 5});
}

TEST_CASE("No result of our own schemes draws a cause, on any preset", "[slow]") {
  int checked = 0;
  for (const std::string_view name : preset_names()) {
    if (!find_exact(preset(name)).solution) continue;
    for (std::size_t variant = 0; variant < 2 * scheme_names.size(); ++variant) {
      const auto scheme = static_cast<Scheme>(variant / 2);
      const std::size_t cells = scheme == Scheme::godunov ? 30 : scheme == Scheme::rusanov ? 200 : 60;
      Snapshot result;
      try {
        result = check::own_result(preset(name), scheme, 1 + static_cast<int>(variant % 2), cells);
      } catch (const ComputationError&) {
        continue;
      }
      ++checked;
      CAPTURE(name, variant);
      const check::Report report = verdict(name, text_of(result, all_names, all_fields));
      for (const check::Cause& cause : report.files[0].causes) FAIL_CHECK(cause.message);
    }
  }
  CHECK(checked > 200);
}

TEST_CASE("Even a diffusive scheme that stopped early is told so") {
  Problem early = preset("chs-1");
  early.end_time = 0.1;
  const check::Report report =
      verdict("chs-1", text_of(check::own_result(early, Scheme::rusanov, 1, 100), all_names, all_fields));
  REQUIRE(report.files[0].causes.size() == 1);
  CHECK(std::abs(report.files[0].causes[0].remedy["endTime"].number() - 0.1) < 0.015);
}
