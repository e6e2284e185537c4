// Prints what a cell and step costs among bodies, on triangles and on solids, over that of the plain grid: the tables
// "Cost" of docs/mesh-step.md. With the argument 2 or 3 it prints only the table of those dimensions.
#include <malloc.h>

#include "bench/dense.hpp"
#include "meshes/solids.hpp"

using namespace bnlab;
using namespace bnlab::testing;

namespace {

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
      const Json file = dense_flow(3, phases, cells);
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
      const Json file = dense_flow(2, phases, cells);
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
