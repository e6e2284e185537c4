// What a file gets for the keys that it leaves out, in the current format and in format 1.
#include <catch2/catch_approx.hpp>
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>

#include "problem/documents.hpp"
#include "problem/parse.hpp"
#include "problem/write.hpp"

namespace bnlab::test {
namespace {

constexpr std::string_view surface = R"({
  "domain": [0, 1], "endTime": 1e-4, "phase1": { "material": "air" }, "phase2": { "material": "water" },
  "initial": { "x0": 0.5, "left": { "alpha1": 1e-5, "u": 0, "p": 1e6, "T": 293 },
               "right": { "alpha1": 1, "u": 0, "p": 1e5, "T": 293 } }
})";

/// It also checks that the problem is the same once it has been saved and read again.
Problem saved_and_read(std::string_view text, std::string_view changes = "{}") {
  const Problem first = read_problem(text, parse_json(changes).value);
  Problem second = read_problem(to_json(first).dump());
  CHECK(to_json(first)["format"].number() == 2);
  CHECK(first.numerics == second.numerics);
  CHECK(first.sources.velocity == second.sources.velocity);
  CHECK(first.sources.pressure == second.sources.pressure);
  CHECK(first.sources.pressure_time == second.sources.pressure_time);
  return second;
}

}  // namespace

TEST_CASE("A file with no format has the current defaults, and one of format 1 its own") {
  const auto choices = [](const std::string& members) {
    const Problem problem = saved_and_read(with(members));
    return std::tuple(problem.numerics.scheme, problem.numerics.order, problem.numerics.cfl, problem.sources.traces);
  };
  CHECK(choices(R"("title": "")") == std::tuple(Scheme::sided, 2, 0.9, Traces::follow));
  CHECK(choices(R"("format": 2)") == std::tuple(Scheme::sided, 2, 0.9, Traces::follow));
  CHECK(choices(R"("numerics": {"order": 1}, "sources": {"traces": "free"})") ==
        std::tuple(Scheme::sided, 1, 0.45, Traces::free));
  CHECK(choices(R"("format": 1)") == std::tuple(Scheme::relaxation, 1, 0.45, Traces::free));
  CHECK(choices(R"("format": 1, "numerics": {"scheme": "sided", "order": 2}, "sources": {"traces": "follow"})") ==
        std::tuple(Scheme::sided, 2, 0.45, Traces::follow));
}

TEST_CASE("A faulty part of a file of format 1 is named as in any other") {
  const std::string key = GENERATE("numerics", "sources");
  const std::vector<Issue> issues = issues_of(with(R"("format": 1, ")" + key + R"(": 3)"));
  REQUIRE(issues.size() == 1);
  CHECK(issues[0].path == key);
}

TEST_CASE("A tube of format 1 falls freely between loose ends, also once it has been saved") {
  const auto tube = [](const std::string& members) {
    return saved_and_read(with(R"("sources": {"gravity": -1}, )" + members)).axes[0];
  };
  CHECK(tube(R"("format": 1)").falls_freely);
  CHECK(tube(R"("format": 1)").sides[1].back().kind == Boundary::Kind::transmissive);
  CHECK(tube(R"("format": 1, "boundaries": {"left": {"fixed": {"p": 3}}})").falls_freely);
  CHECK_FALSE(tube(R"("format": 1, "boundaries": {"left": "wall"})").falls_freely);
  CHECK_FALSE(tube(R"("boundaries": {"left": "transmissive", "right": "transmissive"})").falls_freely);
}

TEST_CASE("Two named materials that are nowhere mixed meet at a surface") {
  const auto choices = [](std::string_view text, std::string_view changes) {
    const Problem problem = saved_and_read(text, changes);
    return std::tuple(problem.sources.velocity, problem.sources.pressure, problem.numerics.sharpen);
  };
  const std::tuple bare(0.0, 0.0, false);
  CHECK(choices(surface, "{}") == std::tuple(instant, instant, true));
  CHECK(choices(surface, R"({"numerics.sharpen": false})") == std::tuple(instant, instant, false));
  CHECK(choices(surface, R"({"sources.velocity": 5})") == std::tuple(5.0, instant, false));
  CHECK(choices(surface, R"({"sources": {"velocity": 0, "pressure": 0}})") == bare);
  CHECK(choices(surface, R"({"initial.left.alpha1": 2e-5})") == bare);
  CHECK(choices(surface, R"({"initial.left.alpha1": "x"})") == bare);
  CHECK(choices(surface, R"({"boundaries.left": {"fixed": {"alpha1": 0.5}}})") == bare);
  CHECK(choices(surface, R"({"boundaries.left": {"reservoir": {"alpha1": 0.5, "p": 1e6, "T": 293}}})") == bare);
  CHECK(choices(surface, R"({"phase1.": {"eos": {"type": "ideal", "gamma": 1.4, "cv": 718}}})") == bare);
  CHECK(choices(edited("{", R"({"format": 1,)", surface), "{}") == bare);
}

TEST_CASE("Beside the drag of spheres, the pressures relax while sound crosses a sphere") {
  const std::string dusty = with(R"("sources": {"velocity": {"diameter": 0.01, "viscosity": 1, "dispersed": 2}})");
  const double in_phase2 = std::sqrt(3 * (6 + 100) / 4.0);
  const Problem problem = saved_and_read(dusty);
  CHECK(problem.sources.pressure_time == Catch::Approx(0.01 / in_phase2));
  CHECK(problem.sources.traces == Traces::free);
  CHECK(saved_and_read(dusty, R"({"sources.traces": "follow"})").sources.traces == Traces::follow);
  CHECK(revised(problem, Json().set("sources.velocity.diameter", 0.03)).sources.pressure_time ==
        Catch::Approx(0.03 / in_phase2));
  CHECK(saved_and_read(dusty, R"({"sources.velocity.dispersed": 1})").sources.pressure_time ==
        Catch::Approx(0.01 / std::sqrt(1.4 * 9 / 7)));
  CHECK(saved_and_read(dusty, R"({"sources.pressure": 0})").sources.pressure == 0);
  CHECK(saved_and_read(edited("{", R"({"format": 1,)", dusty)).sources.pressure == 0);
}

}  // namespace bnlab::test
