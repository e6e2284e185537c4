#include "mesh/polygons.hpp"

#include "mesh/least_squares.hpp"
#include "mesh/solids.hpp"

namespace bnlab {
namespace {

/// Follows the edges that one polygon owns.
void add_nodes_of_polygon(std::span<PolygonMesh::Face> edges, std::vector<std::int32_t>& nodes) {
  const std::int32_t start = edges[0].from;
  for (auto edge = edges.begin(); edge != edges.end(); ++edge) {
    nodes.push_back(edge->from);
    const auto next = std::ranges::find(edge + 1, edges.end(), edge->to, &PolygonMesh::Face::from);
    if (next != edges.end()) {
      std::iter_swap(edge + 1, next);
      continue;
    }
    // A loop has closed. Any other is reached from the start, and left for it.
    if (edge->to != start) nodes.push_back(edge->to);
    if (edge + 1 != edges.end()) nodes.push_back(start);
  }
}

/// A solid is taken as convex. Where warped faces leave a gap, or outside, the nearest is that which the point is least
/// far beyond any face of.
std::vector<std::size_t> solids_at(const PolygonMesh& mesh, Vertex point) {
  std::vector<double> beyond(mesh.cells.size(), -infinity);  // in about the cell's heights
  for (const PolygonMesh::Face& face : mesh.faces) {
    const auto [normal, middle, area] = shape_of(mesh.nodes, face.nodes());
    double gap = area * dot(step_between(middle, point), normal);
    for (const std::int32_t cell : {face.owner, face.neighbour}) {
      if (cell >= 0) item(beyond, cell) = max(item(beyond, cell), gap / item(mesh.cells, cell).area);
      gap = -gap;
    }
  }
  const double least = std::ranges::min(beyond);
  std::vector<std::size_t> cells;
  for (std::size_t k = 0; k < beyond.size() && least < 0.5; ++k) {
    if (beyond[k] < least + 1e-9) cells.push_back(k);
  }
  return cells;
}

}  // namespace

FaceShape shape_of(const std::vector<Vertex>& nodes, const FaceNodes& face) {
  const auto corner = [&](std::size_t k) { return item(nodes, face[k]); };
  const Vertex along = step_between(corner(0), corner(1));
  FaceShape shape{{along[1], -along[0], 0}, middle(corner(0), corner(1)), 0};
  if (face.size() > 2) {
    // Half the product of the diagonals. A triangle's fourth corner is its first.
    shape.normal = scaled_by(0.5, cross(step_between(corner(0), corner(2)), step_between(corner(1), corner(3))));
    shape.middle = mean_of(nodes, face);
  }
  shape.area = length_of(shape.normal);
  for (double& component : shape.normal) component /= shape.area;
  const Vertex hub = shape.middle;
  for (std::size_t k = 0; k < 4 && face.size() == 4; ++k) {
    const Vertex from = step_between(hub, corner(k));
    const Vertex to = step_between(hub, corner(k + 1));
    shape.middle = moved(shape.middle, dot(cross(from, to), shape.normal) / (6 * shape.area), moved(from, 1, to));
  }
  return shape;
}

std::vector<double> coordinates(std::span<const Vertex> points, std::size_t axis) {
  std::vector<double> values(points.size());
  for (std::size_t k = 0; k < points.size(); ++k) values[k] = points[k][axis];
  return values;
}

Rings rings_of(const PolygonMesh& mesh) {
  // A solid's sides may start on one node. They go by their faces, so that a part of the mesh gives the same rings.
  const bool is_solid = mesh.dimensions() == 3;
  std::vector<Keyed> sides;  // with the first node, and the face
  sides.reserve(2 * mesh.faces.size());
  for (std::int32_t f = 0; const auto& [from, to, owner, neighbour, more] : mesh.faces) {
    sides.push_back({pair_key(0, owner), is_solid ? f : from, f});
    if (neighbour >= 0) sides.push_back({pair_key(0, neighbour), is_solid ? f : to, f});
    ++f;
  }
  sort_by_key(sides);
  Rings rings;
  MeshFaces own;
  for (std::size_t k = 0; k < sides.size(); ++k) {
    const PolygonMesh::Face& face = item(mesh.faces, sides[k].second);
    own.push_back(sides[k].key == pair_key(0, face.owner) ? face : face.reversed());
    if (k + 1 < sides.size() && sides[k + 1].key == sides[k].key) continue;
    is_solid ? add_nodes_of_solid(own, rings.nodes) : add_nodes_of_polygon(own, rings.nodes);
    rings.close();
    own.clear();
  }
  return rings;
}

std::vector<std::size_t> cells_at(const PolygonMesh& mesh, Vertex point) {
  if (mesh.dimensions() == 3) return solids_at(mesh, point);
  std::vector<char> holds(mesh.cells.size());
  std::vector<char> touches(mesh.cells.size());
  std::vector<std::size_t> beside_wall;
  double nearest = infinity;
  for (const auto& [from, to, owner, neighbour, more] : mesh.faces) {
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
  // The weights are 1 / distance².
  std::vector<Moments> moments(mesh.cells.size());
  std::vector<Vertex> sums(mesh.cells.size());
  for (const auto& [from, to, owner, neighbour, more] : mesh.faces) {
    if (neighbour < 0) continue;
    const Vertex step = step_between(item(mesh.cells, owner).centroid, item(mesh.cells, neighbour).centroid);
    const double weight = 1 / dot(step, step);
    for (const std::int32_t cell : {owner, neighbour}) {
      item(moments, cell).add(weight, step);
      item(sums, cell) = moved(item(sums, cell), weight * (item(values, neighbour) - item(values, owner)), step);
    }
  }
  for (std::size_t k = 0; k < sums.size(); ++k) sums[k] = moments[k].inverse(1e-6).times(sums[k]);
  return sums;
}

}  // namespace bnlab
