// Errors, rates, thresholds and likely causes, on files whose faults are known because the test puts them in.
#include "study/check/report.hpp"

#include <array>
#include <catch2/catch_approx.hpp>
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#include <catch2/matchers/catch_matchers_string.hpp>
#include <cstdio>
#include <utility>

#include "check/reading.hpp"
#include "problem/presets.hpp"
#include "solver/solver.hpp"
#include "study/check/import.hpp"

using namespace bnlab;
using namespace bnlab::testing;
using Catch::Approx;
using Catch::Matchers::ContainsSubstring;

namespace {

std::string digits(double value) {
  std::array<char, 32> text{};
  static_cast<void>(std::snprintf(text.data(), text.size(), "%.17g", value));
  return text.data();
}

std::string csv(const Snapshot& snapshot) {
  std::string text = "x,alpha1,rho1,u1,p1,rho2,u2,p2\n";
  for (std::size_t j = 0; j < snapshot.x.size(); ++j) {
    text += digits(snapshot.x[j]);
    for (const auto& field : snapshot.fields) text += ',' + digits(field[j]);
    text += '\n';
  }
  return text;
}

Snapshot computed(Problem problem, std::size_t cells, Scheme scheme = Scheme::relaxation, int order = 1) {
  problem.numerics.cells = cells;
  problem.numerics.scheme = scheme;
  problem.numerics.order = order;
  Solver solver(problem);
  solver.advance_to(problem.end_time);
  return solver.snapshot();
}

Snapshot exact_on(const Problem& problem, std::size_t cells) {
  Values x(cells);
  for (std::size_t j = 0; j < cells; ++j) x[j] = Mesh{problem.axes[0].low, problem.axes[0].high, cells}.centre(j);
  return solve_exact(problem).sample(x, problem.end_time);
}

check::Report checked(const Problem& problem, const std::vector<std::string>& files,
                      const check::Thresholds& thresholds = {}, bool with_yardsticks = false) {
  check::Checker checker(problem, with_yardsticks);
  for (const std::string& text : files) checker.add("file", text, "");
  return std::move(checker).finish(thresholds);
}

check::Cause only_cause(const Problem& problem, const Snapshot& result) {
  const auto causes = checked(problem, {csv(result)}).files[0].causes;
  REQUIRE(causes.size() == 1);
  return causes[0];
}

/// One gas at rest at one pressure, whose density falls from 2 to 1 at x = 0.5.
Problem contact_at_rest() {
  Problem problem = preset("chs-1");
  problem.axes[0].low = 0;
  problem.axes[0].high = 1;
  problem.initial = RiemannData{0.5, {0.5, 2, 0, 1, 2, 0, 1}, {0.5, 1, 0, 1, 1, 0, 1}};
  return problem;
}

double value_of(const std::optional<double>& value) { return value.value_or(not_a_number); }
FieldError error_of(const check::FileReport& file, std::size_t field) {
  return file.errors[field].value_or(FieldError{not_a_number, not_a_number, not_a_number});
}

}  // namespace

TEST_CASE("the three norms are those worked out by hand") {
  const auto report = checked(contact_at_rest(), {"x rho u\n-0.1 9 9\n0 2 0\n0.3 2.3 0.4\n0.9 0.6 0\n1 1 0\n"});
  const check::FileReport& file = report.files[0];
  CHECK(file.cells() == 4);
  CHECK(error_of(file, 1).l1 == Approx(0.7 / 6));
  CHECK(error_of(file, 1).l2 == Approx(0.5 / std::sqrt(10)));
  CHECK(error_of(file, 1).max == Approx(0.2));
  CHECK(error_of(file, 2).l1 == Approx(0.1));
  CHECK_FALSE(error_of(file, 2).relative);
  CHECK_FALSE(file.errors[3]);
  CHECK_THAT(all_of(file.notices), ContainsSubstring("left out 1 row"));
}

TEST_CASE("two rows at a jump are compared with its two sides") {
  const auto text =
      GENERATE(as<std::string>(), "x rho\n0 2\n0.5 2\n0.5 1\n1 1\n", "x rho\n1 1\n0.500001 1\n0.500001 2\n0 2\n");
  CHECK(error_of(checked(contact_at_rest(), {text}).files[0], 1).l1 == 0);
}

TEST_CASE("rates and thresholds follow from errors that fall as the square of the mesh") {
  const Problem problem = preset("chs-1");
  std::vector<std::string> files;
  for (const std::size_t cells : {40U, 10U, 20U}) {
    Snapshot result = exact_on(problem, cells);
    for (double& rho : result.fields[1]) rho *= 1 + 1 / static_cast<double>(cells * cells);
    files.push_back(csv(result));
  }
  const auto report = checked(problem, files, {0.011, 1.99});
  CHECK(report.misses.empty());
  CHECK(report.files[0].coarser == 2);
  CHECK_FALSE(report.files[1].coarser);
  CHECK(value_of(report.files[0].rates[1]) == Approx(2));
  CHECK_FALSE(report.files[0].rates[2]);
  CHECK(checked(problem, files, {0.009, {}}).misses.size() == 1);
  CHECK(checked(problem, files, {{}, 2.01}).misses.size() == 2);
  CHECK_THROWS_WITH(checked(problem, {files[0], files[0]}, {{}, 1}), ContainsSubstring("a rate needs two files"));
}

TEST_CASE("our own result has the errors that are given for scale") {
  const Problem problem = preset("chs-1");
  const auto file = checked(problem, {csv(computed(problem, 50, Scheme::rusanov))}, {}, true).files[0];
  REQUIRE(file.yardsticks.size() == 5);
  CHECK(file.yardsticks.back().errors[1]->l1 == error_of(file, 1).l1);
  CHECK(file.yardsticks.front().errors[1]->l1 < error_of(file, 1).l1);
}

TEST_CASE("no cause is found in a sound result") {
  const auto name = GENERATE(as<std::string>(), "chs-1", "chs-2", "chs-3", "chs-4", "chs-5", "water-air-nasg");
  const Problem problem = preset(name);
  for (const int order : {1, 2}) {
    const auto report = checked(problem, {
                                             csv(computed(problem, 50, Scheme::relaxation, order)),
                                             csv(computed(problem, 200, Scheme::relaxation, order)),
                                         });
    for (const check::FileReport& file : report.files) {
      CAPTURE(name, order, file.cells());
      CHECK((file.causes.empty() ? "" : file.causes[0].message).empty());
    }
  }
}

TEST_CASE("another end time or x0 is found") {
  const Problem problem = preset("chs-1");
  const double x0 = std::get<RiemannData>(problem.initial).x0;
  const auto [factor, shift] = GENERATE(std::pair(0.7, 0.0), std::pair(1.0, 0.05), std::pair(0.6, -0.1));
  Problem other = problem;
  other.end_time *= factor;
  std::get<RiemannData>(other.initial).x0 += shift;
  const Json remedy = only_cause(problem, computed(other, 400)).remedy;
  CHECK(remedy["endTime"].number() == Approx(factor == 1 ? 0 : other.end_time).epsilon(0.03));
  CHECK(remedy["x0"].number() == Approx(shift == 0 ? 0 : x0 + shift).margin(0.005));
}

TEST_CASE("swapped phases and other units are found") {
  const Problem problem = preset("chs-1");
  Snapshot result = computed(problem, 100);
  SECTION("the fraction of the other phase") {
    for (double& alpha : result.fields[0]) alpha = 1 - alpha;
    CHECK(only_cause(problem, result).remedy["columns"].string() == "x,alpha2,rho1,u1,p1,rho2,u2,p2");
    for (std::size_t field = 1; field < 4; ++field) std::swap(result.fields[field], result.fields[field + 3]);
    CHECK(only_cause(problem, result).remedy["columns"].string() == "x,alpha2,rho2,u2,p2,rho1,u1,p1");
  }
  SECTION("a pressure in bars") {
    for (double& p : result.fields[3]) p *= 1e-5;
    CHECK_THAT(only_cause(problem, result).message, ContainsSubstring("p1 times 100000"));
  }
}

TEST_CASE("a code with the wrong law is told by its star states") {
  const Problem problem = preset("chs-1");
  Problem wrong = problem;
  Ideal gas;
  gas.gamma = 1.6;
  wrong.laws.phase2 = gas;
  CHECK(only_cause(problem, computed(wrong, 800, Scheme::relaxation, 2)).code == "plateau");
}

TEST_CASE("other initial data, and errors that do not fall, are told") {
  const Problem problem = preset("chs-1");
  Problem wrong = problem;
  std::get<RiemannData>(wrong.initial).left.rho2 *= 1.1;
  CHECK(only_cause(problem, computed(wrong, 400)).code == "initial-state");

  std::vector<std::string> files;
  for (const std::size_t cells : {100U, 200U}) {
    Snapshot result = exact_on(problem, cells);
    for (double& p : result.fields[3]) p *= 1.002;
    files.push_back(csv(result));
  }
  const auto causes = checked(problem, files).files[1].causes;
  REQUIRE(causes.size() == 1);
  CHECK(causes[0].code == "stalled");
}

TEST_CASE("a table becomes the initial profile, and the problem supplies the fields that it lacks") {
  Problem problem = contact_at_rest();
  const auto notices = check::import_profile(problem, "x;p_1\n1;4\n0,5;3\n0,5;2\n0;1,5\n", "");
  const Profile& profile = std::get<Profile>(problem.initial);
  CHECK(profile.x == Values{0, 0.5, 0.5, 1});
  CHECK(profile.states[1] == Primitive{0.5, 2, 0, 2, 2, 0, 1});
  CHECK(profile.states[2] == Primitive{0.5, 1, 0, 3, 1, 0, 1});
  CHECK_THAT(all_of(notices), ContainsSubstring("columns x,p1") && ContainsSubstring("supply alpha1, rho1, u1, rho2"));
}
