// Steps that several solvers share by messages.
#include "solver/strips.hpp"

#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>

#include "plane/harsh_planes.hpp"
#include "problem/presets.hpp"

using namespace bnlab;

namespace {

/// A message, which is read in the pieces in which it was written.
struct Letter {
  Strips::Carrier writer() {
    return [this](std::span<std::byte> piece) { pieces.emplace_back(piece.begin(), piece.end()); };
  }
  Strips::Carrier reader() {
    return [this](std::span<std::byte> piece) {
      REQUIRE(piece.size() == pieces.at(read).size());
      std::ranges::copy(pieces[read++], piece.begin());
    };
  }

  std::vector<std::vector<std::byte>> pieces;
  std::size_t read = 0;
};

/// A leader, which keeps the middle strip, and two helpers.
struct Crew {
  Crew(const Problem& problem, const Problem& helped) : leading(problem), helping{Solver(helped), Solver(helped)} {}

  /// Returns whether the step was shared.
  bool prepare(double low, double high) {
    if (!leader.begin(infinity)) return false;
    std::array<Letter, 2> replies;
    posted = 0;
    for (std::size_t k = 0; k < 2; ++k) {
      Letter request;
      leader.request(k, k == 0 ? 0 : high, k == 0 ? low : 1, request.writer());
      posted += request.pieces.size() - 1;
      helpers[k].serve(request.reader(), replies[k].writer());
    }
    leader.work(low, high);
    for (Letter& reply : replies) leader.receive(reply.reader());
    return leader.finish();
  }

  Solver leading;
  std::array<Solver, 2> helping;
  Strips leader{leading};
  std::array<Strips, 2> helpers{Strips(helping[0]), Strips(helping[1])};
  std::size_t posted = 0;  ///< Rows, in the last step's requests.
};

Problem coarse(const char* name, int order = 2) {
  return resolve_problem(name, Json().set("numerics", Json().set("cells", "37x61").set("order", order)));
}

/// Returns how many of the steps were shared, and what they came to.
std::pair<std::int64_t, Progress> check_against_one_solver(const Problem& problem, int steps) {
  Crew crew(problem, problem);
  std::int64_t shared = 0;
  for (int k = 0; k < steps && !crew.leading.done(); ++k) {
    if (k % 11 != 10) shared += crew.prepare((k % 7) / 12.0, 1 - (k % 5) / 8.0) ? 1 : 0;
    crew.leading.step();
  }
  Solver alone(problem);
  alone.step(crew.leading.steps());
  CHECK(crew.leading.snapshot().fields == alone.snapshot().fields);
  CHECK(crew.leading.snapshot().across == alone.snapshot().across);
  const auto tallies = [](const Solver& solver) {
    const Progress& done = solver.progress();
    const Totals& gain = done.supplied;
    return std::tuple(gain.mass1, gain.mass2, gain.momentum, gain.across, gain.energy, done.first_order_faces,
                      done.fallback_faces);
  };
  CHECK(tallies(crew.leading) == tallies(alone));
  return {shared, alone.progress()};
}

}  // namespace

TEST_CASE("strips give the bits of one solver, wherever they are cut") {
  const char* const name =
      GENERATE("vortex", "cavity-collapse", "underwater-explosion", "rayleigh-taylor", "shock-bubble");
  const int order = GENERATE(1, 2);
  CAPTURE(name, order);
  CHECK(check_against_one_solver(coarse(name, order), 40).first > 20);
}

TEST_CASE("strips give the bits of one solver on harsh planes, whose cells need repairs") {
  std::int64_t shared = 0;
  std::int64_t repaired = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    Json file = testing::harsh_plane(seed, 2);
    if (seed % 5 == 4) file.set("boundaries", testing::all_sides("open"));
    const Problem problem = testing::changed(file.dump(), R"({ "numerics.cells": "14x41" })");
    const auto [count, progress] = check_against_one_solver(problem, 25);
    shared += count;
    repaired += progress.first_order_faces > 0 ? 1 : 0;
  }
  CHECK(shared > 60 * 10);
  CHECK(repaired > 20);
}

TEST_CASE("a helper that keeps its strip is sent only the rows beyond its edges") {
  Crew crew(coarse("quadrants"), coarse("quadrants"));
  crew.leading.step(12);
  REQUIRE(crew.prepare(0.4, 0.6));
  CHECK(crew.posted > 48);
  crew.leading.step();
  REQUIRE(crew.prepare(0.4, 0.6));
  CHECK(crew.posted == 2 * (ghost_cells + 1));
}

TEST_CASE("the leader takes the step that the strips made, and does not make it again") {
  // A helper with another law is a fault that shows only if its work is used.
  Problem other = coarse("quadrants");
  std::swap(other.laws.phase1, other.laws.phase2);
  Crew crew(coarse("quadrants"), other);
  crew.leading.step(6);
  while (!crew.prepare(0.4, 0.6) && !crew.leading.done()) crew.leading.step();
  crew.leading.step();
  Solver alone(coarse("quadrants"));
  alone.step(crew.leading.steps());
  CHECK(crew.leading.snapshot().fields != alone.snapshot().fields);
}
