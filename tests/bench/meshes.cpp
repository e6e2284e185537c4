// Prints what a cell and step costs among bodies and on triangles, over that of the plain grid: the table "Cost" of
// docs/mesh-step.md. The problems take turns, and the round with the median ratio stands for all.
#include "meshes/meshes.hpp"

#include <cstdio>
#include <ctime>

using namespace bnlab;
using namespace bnlab::testing;

namespace {

/// Waves along the diagonal of a closed box, so that no cell is skipped.
Json dense_box(int phases, int cells) {
  const std::string wave = " * sin(6 * pi * (x + y))";
  Json file = json(R"({ "domain": { "x": [0, 1], "y": [0, 1] }, "endTime": 10,
    "phase1": { "eos": { "type": "ideal", "gamma": 1.4 } } })");
  Json state = Json().set("u", "0.1" + wave).set("v", "0.05" + wave).set("p", "0.65 + 0.35" + wave);
  state.set(phases == 1 ? "rho" : "rho1", "0.6 + 0.4" + wave);
  if (phases == 2) {
    file.set("phase2", Json(file["phase1"]));
    state.set("alpha1", "0.45 + 0.25" + wave).set("rho2", "0.75 - 0.25" + wave);
  }
  return file.set("initial", Json().set("state", state))
      .set("boundaries", all_sides("wall"))
      .set("numerics", Json().set("cells", cells));
}

/// In processor time.
double nanoseconds(Solver& solver) {
  const auto cells = static_cast<std::int64_t>(solver.problem().cell_count());
  solver.step();  // which warms the caches
  const std::clock_t before = std::clock();
  const std::int64_t steps = solver.step(2 + 500'000 / cells);
  return 1e9 * static_cast<double>(std::clock() - before) / CLOCKS_PER_SEC / static_cast<double>(steps * cells);
}

void print_ratio(const Problem& problem, const Problem& grid) {
  Solver own(problem);
  Solver plain(grid);
  std::array<std::pair<double, double>, 9> rounds;
  for (auto& round : rounds) round = {nanoseconds(own), nanoseconds(plain)};
  std::ranges::sort(rounds, {}, [](const auto& round) { return round.first / round.second; });
  const auto [cost, base] = rounds[rounds.size() / 2];
  std::printf(" %.2f (%.0f / %.0f ns) |", cost / base, cost, base);  // NOLINT(*-vararg)
}

}  // namespace

int main() {  // NOLINT(*-exception-escape): a failure should end the benchmark
  std::puts("| Phases | Cells | With a disc | Triangles |\n| --- | --- | --- | --- |");
  for (const int phases : {1, 2}) {
    for (const int cells : {128, 256, 724}) {
      const Json file = dense_box(phases, cells);
      const Problem grid = changed(file.dump());
      const auto across = static_cast<int>(cells / std::numbers::sqrt2);
      std::printf("| %d | %d |", phases, cells * cells);  // NOLINT(*-vararg)
      print_ratio(changed(file.dump(), R"({ "bodies": [{ "disc": { "centre": [0.5, 0.5], "radius": 0.1 } }] })"), grid);
      print_ratio(on_mesh(file, {across, across, 1, 0.1}), grid);
      std::puts("");
    }
  }
}
