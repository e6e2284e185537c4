// Sound runs draw no notice, and those that are drawn are true.
#include <catch2/matchers/catch_matchers_string.hpp>

#include "flows/flows.hpp"
#include "solver/report.hpp"

namespace bnlab::testing {
namespace {

std::optional<Warning> tension_of(const Solver& solver) {
  for (const Warning& warning : solver.warnings()) {
    if (warning.issue.code == "tension") return warning;
  }
  return {};
}

}  // namespace

TEST_CASE("A mist from a reservoir, and a drop that a shock flattens, draw no notice") {
  CHECK(notices(at_end(stated(GENERATE("mist-reservoir", "drop-on-axis")))).empty());
}

TEST_CASE("Helium that is carried through air keeps its temperature") {
  const Solver solver = at_end(stated("helium-carried"));
  const auto error = [](const Primitive& state, Point) {
    return abs(state.p1 / (state.rho1 * 3116 * 2 / 3) / 293 - 1);
  };
  CHECK(most_over(solver, error) < 1e-3);
  CHECK(notices(solver).empty());
}

TEST_CASE("The cure of tension in a nozzle ends it, although the data start in tension") {
  const Problem problem = changed("nozzle-water-steam", R"({ "endTime": 0.003 })");
  const Warning warning = tension_of(at_end(problem)).value();
  CHECK_THAT(warning.issue.message, Catch::Matchers::Matches(R"(p2 falls to \S+ Pa at x = \S+ m, t = \S+ s: .*)"));
  CHECK_FALSE(tension_of(at_end(revised(problem, warning.cure.value().set))));
}

TEST_CASE("A cure sets nothing that is set already") {
  Monitor monitor;
  monitor.tension[1] = {.samples = 1, .size = 1e6};
  const auto cure = [&](const char* sources) {
    return warnings(changed("nozzle-water-steam", Json().set("sources", json(sources)).dump()), monitor).at(0).cure;
  };
  CHECK(cure(R"({ "velocity": "instant" })").value().sentence() == R"(Set sources.pressure to "instant".)");
  CHECK_FALSE(cure(R"({ "velocity": "instant", "pressure": "instant" })"));
}

}  // namespace bnlab::testing
