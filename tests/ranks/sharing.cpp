// Ranks against one process, on problems that are harsh enough for repairs, redone steps and failures.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>

#include "api/part.hpp"
#include "api/run.hpp"
#include "meshes/solids.hpp"
#include "plane/harsh_planes.hpp"
#include "ranks/threads.hpp"

namespace bnlab::testing {
namespace {

/// Shreds of seven cells, and then thirds of the mesh: far worse than METIS's parts.
std::vector<std::int32_t> shredded(const Graph& graph, int parts) {
  std::vector<std::int32_t> owners(graph.size());
  for (std::size_t cell = 0; cell < owners.size(); ++cell)
    owners[cell] = static_cast<std::int32_t>(cell < owners.size() / 8 ? cell / 7 : cell * 3 / owners.size()) % parts;
  return owners;
}

/// The leader's checkpoint after some steps, which has all cells and all counts; or why the run failed.
std::string outcome(const Problem& problem, int ranks, int steps) {
  const api::ProblemHandle handle(problem);
  const auto results = on_ranks(ranks, [&](Communicator& all) {
    const api::Part part(handle.problem(), all, shredded);
    api::RunHandle run(handle, {.kernel = "", .partition = part.partition()});
    run.step(steps);
    std::string bytes;
    run.checkpoint([&](std::string_view piece) { bytes += piece; }, api::Kept::in_a_file);
    return bytes;
  });
  return results.front();
}

Json harsh_grid(std::uint64_t seed, bool is_box) {
  Json file = harsh_plane(seed, 2);
  const char* const kind = seed % 5 < 2 ? "periodic" : (seed % 5 == 2 ? "wall" : "open");
  if (!is_box) return overlaid(file.set("boundaries", all_sides(kind)), json(R"({ "numerics.cells": "14x11" })"));
  const Json ball = json(R"({ "ball": { "centre": [0.1, 0, 0.15], "radius": 0.3 } })")
                        .set("state", file["initial"]["shapes"].items()[0]["state"]);
  file.set("initial",
           Json(file["initial"]).set("shapes", Json().push(file["initial"]["shapes"].items()[1]).push(ball)));
  file.set("boundaries", all_sides(kind).set("back", kind).set("front", kind));
  return overlaid(file, json(R"({ "numerics.cells": "6x5x10", "domain.z": [-0.5, 0.5] })"));
}

/// With curved sides, and under gravity in every third.
Problem harsh_mesh(std::uint64_t seed, bool is_solid) {
  Json file = harsh_grid(seed, is_solid);
  const char* const kind = seed % 5 < 2 ? "open" : "wall";
  file.set("boundaries", is_solid ? six_sides(kind) : all_sides(kind));
  if (seed % 3 == 0)
    file =
        overlaid(file, json(is_solid ? R"({ "sources.gravity": [0, -1, 0] })" : R"({ "sources.gravity": [0, -1] })"));
  const auto bent = [](Vertex at) {
    return Vertex{at[0] - 0.5, (at[1] - 0.5) * (1 - 0.3 * at[0] * at[0]), at[2] - 0.5};
  };
  if (is_solid) return on_solids(file, {{4, 4, 7}, seed % 4 == 0 ? Solids::hexahedra : Solids::mixed, 0.1, seed}, bent);
  const Lattice lattice{12, 20, 0.5 * static_cast<double>(seed % 3), seed % 3 == 0 ? 0 : 0.2, seed};
  return on_mesh(file, lattice,
                 [&](double x, double y) { return seed % 2 == 1 ? Vertex{x - 0.5, y - 0.5} : bent({x, y, 0.5}); });
}

Json heading_of(std::string_view checkpoint) {
  checkpoint.remove_prefix(checkpoint.find('\n') + 1);
  return json(checkpoint.substr(0, checkpoint.find('\n')));
}

std::string_view cells_in(std::string_view checkpoint) {
  for (int line = 0; line < 3; ++line) checkpoint.remove_prefix(checkpoint.find('\n') + 1);
  return checkpoint;
}

}  // namespace

// With most of these seeds, cells fail in another rank's halo.
TEST_CASE("ranks give a grid the bits of one process, with its repairs and its sums", "[slow]") {
  const bool is_box = GENERATE(false, true);
  int repaired = 0;
  for (const std::uint64_t seed : {1U, 3U, 7U, 18U, 21U, 32U, 43U, 51U}) {
    CAPTURE(is_box, seed);
    const Problem problem = changed(harsh_grid(seed, is_box).dump());
    const std::string alone = outcome(problem, 1, 15);
    REQUIRE(alone.starts_with("bnlab checkpoint"));
    repaired += heading_of(alone)["firstOrderFaces"].number() > 0 ? 1 : 0;
    for (const int ranks : {2, 3}) CHECK((outcome(problem, ranks, 15) == alone));
  }
  CHECK(repaired > 5);
}

TEST_CASE("ranks give the cells of a mesh the bits of one process, and count its repairs", "[slow]") {
  const bool is_solid = GENERATE(false, true);
  for (const std::uint64_t seed : {0U, 3U, 7U, 10U, 18U, 21U}) {
    CAPTURE(is_solid, seed);
    const Problem problem = harsh_mesh(seed, is_solid);
    const std::string alone = outcome(problem, 1, 10);
    REQUIRE(alone.starts_with("bnlab checkpoint"));
    const std::string shared = outcome(problem, 2 + static_cast<int>(seed % 2), 10);
    CHECK((cells_in(shared) == cells_in(alone)));
    for (const char* key : {"time", "speed", "firstOrderFaces", "fallbackFaces", "redoneSteps", "pace"})
      CHECK(heading_of(shared)[key].number() == heading_of(alone)[key].number());
  }
}

TEST_CASE("an error on one rank becomes that of all, wherever the others are") {
  const int calls_before = GENERATE(0, 1, 2, 3);
  const auto job = [&](Communicator& all) -> std::string {
    int calls = 0;
    const auto fail_if_due = [&] {
      if (all.rank() > 0 && calls++ == calls_before) throw ComputationError("rank " + std::to_string(all.rank()));
    };
    fail_if_due();
    all.joined("some bytes");
    fail_if_due();
    all.together([&] {
      fail_if_due();
      all.exchange({}, {});
    });
    fail_if_due();
    return "done";
  };
  CHECK(on_ranks(3, job) == std::vector<std::string>(3, "rank 1"));
}

TEST_CASE("ranks that make different calls say so, and do not wait for each other") {
  const auto job = [](Communicator& all) { return all.leads() ? all.joined("") : (all.exchange({}, {}), ""); };
  for (const std::string& result : on_ranks(2, job)) CHECK(result.starts_with("the ranks are out of step"));
}

}  // namespace bnlab::testing
