// Prints what a cell and step costs among bodies, on triangles and on solids, over that of the plain grid: the tables
// "Cost" of docs/mesh-step.md. The problems take turns, and the round with the median ratio stands for all. With the
// argument 2 or 3 it prints only the table of those dimensions.
#include <malloc.h>

#include <cstdio>
#include <ctime>

#include "meshes/solids.hpp"

using namespace bnlab;
using namespace bnlab::testing;

namespace {

/// Waves along the diagonal of a closed box, so that no cell is skipped.
Json dense_box(int phases, int cells, bool has_depth = false) {
  const std::string wave = has_depth ? " * sin(4 * pi * (x + y + z))" : " * sin(6 * pi * (x + y))";
  Json file = json(R"({ "domain": { "x": [0, 1], "y": [0, 1] }, "endTime": 10,
    "phase1": { "eos": { "type": "ideal", "gamma": 1.4 } } })");
  Json state = Json().set("u", "0.1" + wave).set("v", "0.05" + wave).set("p", "0.65 + 0.35" + wave);
  state.set(phases == 1 ? "rho" : "rho1", "0.6 + 0.4" + wave);
  if (phases == 2) {
    file.set("phase2", Json(file["phase1"]));
    state.set("alpha1", "0.45 + 0.25" + wave).set("rho2", "0.75 - 0.25" + wave);
  }
  if (has_depth) file = overlaid(file, json(R"({ "domain.z": [0, 1] })"));
  return file.set("initial", Json().set("state", state))
      .set("boundaries", has_depth ? six_sides("wall") : all_sides("wall"))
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

/// What the heap holds for a problem and its run after a step, by cell.
void print_bytes(const std::function<Problem()>& make) {
  const auto held = [] { return static_cast<double>(mallinfo2().uordblks + mallinfo2().hblkhd); };
  const double before = held();
  Solver solver(make());
  solver.step();
  std::printf(" %.0f |", (held() - before) / static_cast<double>(solver.problem().cell_count()));  // NOLINT(*-vararg)
}

void print_solids() {
  std::puts("| Phases | Cells | Hexahedra | Tetrahedra | Bytes: box | Hexahedra | Tetrahedra |");
  std::puts("| --- | --- | --- | --- | --- | --- | --- |");
  for (const int phases : {1, 2}) {
    for (const auto& [cells, cubes] : {std::pair(29, 16), {60, 33}}) {
      const Json file = dense_box(phases, cells, true);
      const Problem grid = changed(file.dump());
      const std::array lattices{SolidLattice{{cells, cells, cells}, Solids::hexahedra, 0.1},
                                SolidLattice{{cubes, cubes, cubes}, Solids::tetrahedra, 0.1}};
      std::printf("| %d | %d |", phases, cells * cells * cells);  // NOLINT(*-vararg)
      for (const SolidLattice& lattice : lattices) print_ratio(on_solids(file, lattice), grid);
      print_bytes([&] { return changed(file.dump()); });
      for (const SolidLattice& lattice : lattices) print_bytes([&] { return on_solids(file, lattice); });
      std::puts("");
    }
  }
}

void print_polygons() {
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

}  // namespace

int main(int count, char** words) {  // NOLINT(*-exception-escape): a failure should end the benchmark
  const std::string_view dimensions = count > 1 ? words[1] : "";
  if (dimensions != "3") print_polygons();
  if (dimensions != "2") print_solids();
}
