// Steps that several solvers share by messages.
#include "solver/strips.hpp"

#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>

#include "problem/presets.hpp"

using namespace bnlab;

namespace {

void deliver(std::span<const double> message, Strips& to) {
  std::ranges::copy(message, to.mailbox(message.size()).begin());
}

/// The middle strip stays with the leader, and one helper takes both others. Returns whether the step was shared.
bool prepare(Strips& leader, Strips& helper, double low, double high) {
  const std::size_t passes = leader.begin(infinity);
  for (std::size_t pass = 0; pass < passes; ++pass) {
    for (const auto& [from, to] : {std::pair(0.0, low), {high, 1.0}}) {
      deliver(leader.request(from, to), helper);
      deliver(helper.serve(), leader);
      leader.receive();
    }
    leader.work(low, high);
    if (!leader.finish_pass()) return false;
  }
  return passes > 0;
}

Problem coarse(const char* name) { return resolve_problem(name, Json().set("numerics", Json().set("cells", "37x29"))); }

}  // namespace

TEST_CASE("strips give the bits of one solver, wherever they are cut") {
  const char* const name = GENERATE("vortex", "cavity-collapse", "underwater-explosion", "rayleigh-taylor");
  CAPTURE(name);
  Solver alone(coarse(name));
  Solver leading(coarse(name));
  Solver helping(coarse(name));
  Strips leader(leading);
  Strips helper(helping);
  std::int64_t shared = 0;
  for (int k = 0; k < 40 && !leading.done(); ++k) {
    shared += prepare(leader, helper, (k % 7) / 12.0, 1 - (k % 5) / 8.0) ? 1 : 0;
    leading.step();
  }
  alone.step(leading.steps());
  CHECK(2 * shared > leading.steps());
  CHECK(leading.snapshot().fields == alone.snapshot().fields);
  CHECK(leading.snapshot().across == alone.snapshot().across);
  CHECK(leading.progress().supplied.energy == alone.progress().supplied.energy);
  CHECK(leading.progress().first_order_faces == alone.progress().first_order_faces);
}

TEST_CASE("the leader takes the step that the strips made, and does not make it again") {
  // A helper with another law is a fault that shows only if its work is used.
  Problem other = coarse("quadrants");
  std::swap(other.laws.phase1, other.laws.phase2);
  Solver alone(coarse("quadrants"));
  Solver leading(coarse("quadrants"));
  Solver helping(other);
  Strips leader(leading);
  Strips helper(helping);
  leading.step(6);
  while (!prepare(leader, helper, 0.4, 0.6) && !leading.done()) leading.step();
  leading.step();
  alone.step(leading.steps());
  CHECK(leading.snapshot().fields != alone.snapshot().fields);
}
