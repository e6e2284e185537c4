#include "mesh/polygons.hpp"

#include "mesh/assembly.hpp"

namespace bnlab {

Rings rings_of(const PolygonMesh& mesh) {
  std::vector<Keyed> edges;
  edges.reserve(2 * mesh.faces.size());
  for (const auto& [from, to, owner, neighbour] : mesh.faces) {
    edges.push_back({pair_key(0, owner), from, to});
    if (neighbour >= 0) edges.push_back({pair_key(0, neighbour), to, from});
  }
  sort_by_key(edges);
  Rings rings;
  for (auto edge = edges.begin(); edge != edges.end(); rings.close()) {
    const auto end = std::find_if(edge, edges.end(), [&](const Keyed& other) { return other.key != edge->key; });
    const std::int32_t start = edge->first;
    for (; edge != end; ++edge) {
      rings.nodes.push_back(edge->first);
      const auto next = std::find_if(edge + 1, end, [&](const Keyed& other) { return other.first == edge->second; });
      if (next != end) {
        std::iter_swap(edge + 1, next);
        continue;
      }
      // A loop has closed. Any other is reached from the start, and left for it.
      if (edge->second != start) rings.nodes.push_back(edge->second);
      if (edge + 1 != end) rings.nodes.push_back(start);
    }
  }
  return rings;
}

std::vector<std::size_t> cells_at(const PolygonMesh& mesh, Vertex point) {
  std::vector<char> holds(mesh.cells.size());
  std::vector<char> touches(mesh.cells.size());
  std::vector<std::size_t> beside_wall;
  double nearest = infinity;
  for (const auto& [from, to, owner, neighbour] : mesh.faces) {
    const double width = sqrt(item(mesh.cells, owner).area);
    const double gap = distance(item(mesh.nodes, from), item(mesh.nodes, to), point);
    for (const std::int32_t cell : {owner, neighbour}) {
      if (cell >= 0 && gap < 1e-9 * width) item(touches, cell) = 1;
      if (cell >= 0 && passes_right_of(item(mesh.nodes, from), item(mesh.nodes, to), point)) item(holds, cell) ^= 1;
    }
    if (neighbour >= 0 || gap > min(nearest, width / 4)) continue;
    nearest = gap;
    beside_wall = {static_cast<std::size_t>(owner)};
  }
  std::vector<std::size_t> cells;
  for (std::size_t k = 0; k < holds.size(); ++k) {
    if (holds[k] != 0 || touches[k] != 0) cells.push_back(k);
  }
  return cells.empty() ? beside_wall : cells;
}

std::vector<Vertex> gradients(const PolygonMesh& mesh, std::span<const double> values) {
  // With d the step to a neighbour and w = 1 / |d|², the gradient g solves (Σ w d dᵀ) g = Σ w d Δvalue.
  std::vector<std::array<double, 5>> sums(mesh.cells.size());
  for (const auto& [from, to, owner, neighbour] : mesh.faces) {
    if (neighbour < 0) continue;
    const double dx = item(mesh.cells, neighbour).centroid[0] - item(mesh.cells, owner).centroid[0];
    const double dy = item(mesh.cells, neighbour).centroid[1] - item(mesh.cells, owner).centroid[1];
    const double change = item(values, neighbour) - item(values, owner);
    const std::array terms{dx * dx, dx * dy, dy * dy, dx * change, dy * change};
    for (const std::int32_t cell : {owner, neighbour}) {
      for (std::size_t k = 0; k < terms.size(); ++k) item(sums, cell)[k] += terms[k] / (dx * dx + dy * dy);
    }
  }
  std::vector<Vertex> result;
  for (const auto& [xx, xy, yy, x, y] : sums) {
    const double determinant = xx * yy - xy * xy;
    // Neighbours in one line give only the slope along it.
    const double trace = max(xx + yy, 1.0);
    result.push_back(determinant > 1e-6 ? Vertex{(yy * x - xy * y) / determinant, (xx * y - xy * x) / determinant}
                                        : Vertex{x / trace, y / trace});
  }
  return result;
}

}  // namespace bnlab
