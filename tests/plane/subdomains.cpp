// Steps that several solvers share by messages.
#include "solver/subdomains.hpp"

#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>

#include "plane/harsh_planes.hpp"
#include "problem/presets.hpp"

using namespace bnlab;

namespace {

/// A message, which is read in the pieces in which it was written.
struct Message {
  Subdomains::Carrier writer() {
    return [this](std::span<std::byte> piece) { pieces.emplace_back(piece.begin(), piece.end()); };
  }
  Subdomains::Carrier reader() {
    return [this](std::span<std::byte> piece) {
      REQUIRE(piece.size() == pieces.at(read).size());
      std::ranges::copy(pieces[read++], piece.begin());
    };
  }

  std::vector<std::vector<std::byte>> pieces;
  std::size_t read = 0;
};

/// A leader, which keeps the middle subdomain, and two helpers.
struct WorkerPool {
  WorkerPool(const Problem& problem, const Problem& helped)
      : leading(problem), helping{Solver(helped), Solver(helped)} {}

  /// Returns whether the step was shared.
  bool prepare(double low, double high) {
    if (!leader.begin(infinity)) return false;
    std::array<Message, 2> replies;
    posted = 0;
    for (std::size_t k = 0; k < 2; ++k) {
      Message request;
      leader.request(k, k == 0 ? 0 : high, k == 0 ? low : 1, request.writer());
      posted += request.pieces.size() - leading.stepper().domains().size();
      helpers[k].serve(request.reader(), replies[k].writer());
    }
    leader.work(low, high);
    for (Message& reply : replies) leader.receive(reply.reader());
    leader.finish();
    return true;
  }

  Solver leading;
  std::array<Solver, 2> helping;
  Subdomains leader{leading};
  std::array<Subdomains, 2> helpers{Subdomains(helping[0]), Subdomains(helping[1])};
  std::size_t posted = 0;  ///< Rows, in the last step's requests.
};

Problem coarse(const char* name, int order = 2) {
  return resolve_problem(name, Json().set("numerics", Json().set("cells", "37x61").set("order", order)));
}

/// Returns how many of the steps were shared, and what they came to.
std::pair<std::int64_t, Progress> check_against_one_solver(const Problem& problem, int steps) {
  WorkerPool pool(problem, problem);
  std::int64_t shared = 0;
  for (int k = 0; k < steps && !pool.leading.done(); ++k) {
    if (k % 11 != 10) shared += pool.prepare((k % 7) / 12.0, 1 - (k % 5) / 8.0) ? 1 : 0;
    pool.leading.step();
  }
  Solver alone(problem);
  alone.step(pool.leading.steps());
  CHECK(testing::have_same_bits(pool.leading.snapshot(), alone.snapshot()));
  const auto tallies = [](const Solver& solver) {
    const Progress& done = solver.progress();
    const Totals& gain = done.supplied;
    return std::tuple(gain.mass1, gain.mass2, gain.momentum, gain.momentum_y, gain.energy, done.first_order_faces,
                      done.fallback_faces);
  };
  CHECK(tallies(pool.leading) == tallies(alone));
  return {shared, alone.progress()};
}

}  // namespace

TEST_CASE("subdomains give the bits of one solver, wherever they are cut") {
  const char* const name =
      GENERATE("vortex", "cavity-collapse", "underwater-explosion", "rayleigh-taylor", "shock-bubble");
  const int order = GENERATE(1, 2);
  CAPTURE(name, order);
  CHECK(check_against_one_solver(coarse(name, order), 40).first > 20);
}

TEST_CASE("subdomains give the bits of one solver on harsh planes, whose cells need repairs") {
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

TEST_CASE("a helper that keeps its subdomain is sent only the rows beyond its edges") {
  WorkerPool pool(coarse("quadrants"), coarse("quadrants"));
  pool.leading.step(12);
  REQUIRE(pool.prepare(0.4, 0.6));
  CHECK(pool.posted > 48);
  pool.leading.step();
  REQUIRE(pool.prepare(0.4, 0.6));
  CHECK(pool.posted == 2 * halo);
}

TEST_CASE("the leader takes the step that the subdomains made, and does not make it again") {
  // A helper with another law is a fault that shows only if its work is used.
  Problem other = coarse("quadrants");
  std::swap(other.laws.phase1, other.laws.phase2);
  WorkerPool pool(coarse("quadrants"), other);
  pool.leading.step(6);
  while (!pool.prepare(0.4, 0.6) && !pool.leading.done()) pool.leading.step();
  pool.leading.step();
  Solver alone(coarse("quadrants"));
  alone.step(pool.leading.steps());
  CHECK(pool.leading.snapshot().fields != alone.snapshot().fields);
}
