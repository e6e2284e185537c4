#include "study/cut_grids.hpp"

#include "mesh/assembly.hpp"

namespace bnlab {
namespace {

/// For each of the problem's cells, the nearest finer ones. Four are equally near where no body cuts.
Rings nearest_cells(const Problem& problem, const PolygonMesh& finer) {
  std::vector<Keyed> by_grid_cell;
  by_grid_cell.reserve(finer.cells.size());
  for (std::int32_t k = 0; k < std::ssize(finer.cells); ++k)
    by_grid_cell.push_back({problem.containing(item(finer.cells, k).centroid[0], item(finer.cells, k).centroid[1]), k});
  sort_by_key(by_grid_cell);
  Rings nearest;
  for (const PolygonMesh::Polygon& cell : problem.polygons->cells) {
    std::vector<std::int32_t> around;
    const std::size_t own = problem.containing(cell.centroid[0], cell.centroid[1]);
    for (std::size_t reach = 1; around.empty(); reach *= 2) {
      for (std::size_t row = 0; row <= 2 * reach; ++row) {
        const std::size_t middle = own + row * problem.numerics.cells;
        const std::size_t back = reach * problem.numerics.cells;
        auto entry = std::ranges::lower_bound(by_grid_cell, middle - std::min(middle, back + reach), {}, &Keyed::key);
        for (; entry != by_grid_cell.end() && entry->key + back <= middle + reach; ++entry)
          around.push_back(entry->first);
      }
    }
    const auto gap = [&](std::int32_t k) { return distance(item(finer.cells, k).centroid, cell.centroid); };
    const double least = gap(std::ranges::min(around, {}, gap));
    std::ranges::copy_if(around, std::back_inserter(nearest.nodes),
                         [&](std::int32_t k) { return gap(k) <= 1.001 * least; });
    nearest.close();
  }
  return nearest;
}

}  // namespace

std::vector<double> areas_of(const PolygonMesh& mesh) {
  std::vector<double> areas(mesh.cells.size());
  std::ranges::transform(mesh.cells, areas.begin(), &PolygonMesh::Polygon::area);
  return areas;
}

Snapshot at_centroids_of(const Problem& problem, const PolygonMesh& finer, const Snapshot& result) {
  const Rings nearest = nearest_cells(problem, finer);
  Snapshot carried{.time = result.time, .x = {}, .fields = {}};
  for (std::size_t slot = 0; slot < slots_for(2); ++slot) {
    const std::vector<double>& values = result.slot(slot);
    // A fraction that is 0 or 1 must stay so, since it says that a phase is absent.
    const auto is_pure = [&](std::int32_t k) {
      return slot == alpha_field && (item(values, k) == 0 || item(values, k) == 1);
    };
    const std::vector<Vertex> slopes = gradients(finer, values);
    for (std::size_t cell = 0; cell < nearest.size(); ++cell) {
      double sum = 0;
      for (const std::int32_t k : nearest[cell]) {
        sum += item(values, k);
        for (std::size_t d = 0; d < 2 && !is_pure(k); ++d)
          sum += item(slopes, k)[d] * (problem.polygons->cells[cell].centroid[d] - item(finer.cells, k).centroid[d]);
      }
      carried.slot(slot).push_back(sum / static_cast<double>(nearest[cell].size()));
    }
  }
  return carried;
}

}  // namespace bnlab
