// `check` on the output of solvers that are not ours: a sound file draws no cause, and a planted fault is named.
#include "check/other_codes.hpp"

#include <catch2/catch_approx.hpp>
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#include <catch2/matchers/catch_matchers_string.hpp>

#include "problem/presets.hpp"
#include "study/check/fit.hpp"
#include "study/check/reference.hpp"

using namespace bnlab;
using namespace bnlab::testing;

namespace {

/// As a user would choose: Euler's equations where each side is one fluid, and otherwise the whole model.
std::string output_of(OtherCode code, const Problem& problem, std::size_t cells) {
  const auto& data = std::get<RiemannData>(problem.initial);
  const bool pure = problem.one_fluid || std::abs(data.left.alpha1 - data.right.alpha1) > 0.999;
  return pure && code != OtherCode::paper ? table_from<OneMixture>(code, problem, cells)
                                          : table_from<TwoPhases>(code, problem, cells);
}

/// The report on the last of the files.
check::FileReport last_report(const Problem& problem, const std::vector<std::string>& files,
                              std::string_view columns = "", bool with_yardsticks = false) {
  check::Checker checker(problem, with_yardsticks);
  for (const std::string& text : files) checker.add("theirs", text, columns);
  check::FileReport report = std::move(checker).finish({}).files.back();
  REQUIRE(report.faults.empty());
  return report;
}

std::string first_cause(const check::FileReport& file) { return file.causes.empty() ? "" : file.causes[0].message; }

std::string verdict_of(const check::FileReport& file) {
  const check::Verdict verdict = file.verdict.value_or(check::Verdict{});
  return verdict.code + ": " + verdict.message;
}

Problem changed(Problem problem, double time_factor, double shift) {
  problem.end_time *= time_factor;
  std::get<RiemannData>(problem.initial).x0 += shift;
  return problem;
}

}  // namespace

TEST_CASE("No cause is found in the output of another sound solver") {
  const auto name = GENERATE(as<std::string>(), "chs-1", "chs-2", "chs-3", "chs-4", "rp-1", "rp-2", "rp-3", "rp-4",
                             "rp-5", "rp-6", "tt-3", "tt-4", "tt-5", "tt-free-stream", "aw-3", "aw-4", "choked-inlet",
                             "choked-outlet", "choked-inlet-and-shock", "standing-shock", "three-solutions");
  const auto code = GENERATE(OtherCode::hll, OtherCode::lax_friedrichs, OtherCode::paper);
  const Problem problem = preset(name);
  for (const std::size_t cells : {50U, 100U}) {
    CAPTURE(name, code, cells);
    const std::string text = output_of(code, problem, cells);
    CHECK(first_cause(last_report(problem, {text})).empty());
    // Without the velocities there are no totals, and the profiles alone must acquit it.
    if (cells == 100) CHECK(first_cause(last_report(problem, {text}, "x,-,rho1,-,p1,rho2,-,-")).empty());
  }
}

TEST_CASE("No cause is found in the output of a sound solver of Euler's equations") {
  const Problem problem = preset(GENERATE("sod", "water-air", "chs-5"));
  const auto code = GENERATE(OtherCode::hll, OtherCode::lax_friedrichs);
  const auto cells = GENERATE(50U, 100U, 400U);
  CAPTURE(problem.end_time, code, cells);
  CHECK(first_cause(last_report(problem, {output_of(code, problem, cells)})).empty());
}

TEST_CASE("Another solver's wrong time or x0 is named on 100 cells") {
  const auto name = GENERATE(as<std::string>(), "sod", "water-air", "chs-1", "chs-2", "chs-4", "rp-2", "tt-1");
  const auto code = GENERATE(OtherCode::hll, OtherCode::lax_friedrichs);
  const auto [factor, shift] = GENERATE(std::pair(0.5, 0.0), std::pair(0.8, 0.0), std::pair(1.0, 0.05));
  CAPTURE(name, code, factor, shift);
  const Problem problem = preset(name);
  const Problem run = changed(problem, factor, shift);
  const check::FileReport file = last_report(problem, {output_of(code, run, 100)});
  REQUIRE(file.causes.size() == 1);
  CHECK_FALSE(file.verdict);
  const Json& remedy = file.causes[0].remedy;
  CHECK(remedy["endTime"].number() == Catch::Approx(factor == 1 ? 0 : run.end_time).epsilon(0.04));
  CHECK(remedy["x0"].number() == Catch::Approx(shift == 0 ? 0 : std::get<RiemannData>(run.initial).x0).margin(0.011));
}

TEST_CASE("A run of water against air that stopped at half its time is not blamed on x0") {
  const Problem problem = preset("water-air");
  const std::size_t cells = GENERATE(100U, 200U);
  const Snapshot early = check::own_result(changed(problem, 0.5, 0), Scheme::sided, 1, cells);
  std::ostringstream text;
  text.precision(10);
  text << TwoPhases::header << '\n';
  for (std::size_t j = 0; j < cells; ++j) {
    text << early.x[j];
    for (std::size_t field = 0; field < field_count; ++field) text << ' ' << early.fields[field][j];
    text << '\n';
  }
  const check::FileReport file = last_report(problem, {text.str()});
  REQUIRE(file.causes.size() == 1);
  CHECK(file.causes[0].remedy["endTime"].number() == Catch::Approx(problem.end_time / 2).epsilon(0.01));
  CHECK(file.causes[0].remedy.find("x0") == nullptr);

  // With the jump at 0.95 no air is left in the tube, so none of its three fields can be right.
  CHECK(check::misfit(file.samples, solve_exact(problem), problem.end_time, 0.95) > 3.0 / 7);
}

TEST_CASE("A file is called sound only on evidence") {
  using Catch::Matchers::ContainsSubstring;
  using Catch::Matchers::StartsWith;
  const Problem problem = preset("chs-1");
  const auto verdict = [&](OtherCode code, const std::vector<std::size_t>& meshes, bool with_yardsticks) {
    std::vector<std::string> files;
    files.reserve(meshes.size());
    for (const std::size_t cells : meshes) files.push_back(output_of(code, problem, cells));
    return verdict_of(last_report(problem, files, "", with_yardsticks));
  };
  CHECK_THAT(verdict(OtherCode::hll, {100}, true), StartsWith("sound") && ContainsSubstring("our own schemes"));
  CHECK_THAT(verdict(OtherCode::paper, {100, 400}, false), StartsWith("sound") && ContainsSubstring("falls"));
  CHECK_THAT(verdict(OtherCode::hll, {100}, false), StartsWith("unclear") && ContainsSubstring("second"));

  // A scheme on a quarter of the cells, with each row written four times, is far more diffusive than ours.
  std::istringstream coarse(output_of(OtherCode::lax_friedrichs, problem, 50));
  std::string blurred;
  std::string line;
  std::getline(coarse, line);
  while (std::getline(coarse, line)) {
    for (int copy = 0; copy < 4; ++copy) blurred += line + '\n';
  }
  CHECK_THAT(verdict_of(last_report(problem, {blurred}, "-,alpha1,rho1,-,p1,-,-,-", true)),
             StartsWith("unclear") && ContainsSubstring("above those of all our schemes"));

  // These waves are so smeared that the profiles do not show a time that is a fifth short. The totals do.
  const Problem choked = preset("choked-outlet");
  CHECK_THAT(verdict_of(last_report(choked, {output_of(OtherCode::hll, changed(choked, 0.8, 0), 100)}, "", true)),
             StartsWith("unclear") && ContainsSubstring("totals"));
}
