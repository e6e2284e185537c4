#include "ranks/submesh.hpp"

#include "mesh/cells.hpp"

namespace bnlab {
namespace {

void for_each_node(PolygonMesh& mesh, const auto& act) {
  for (PolygonMesh::Face& face : mesh.faces) {
    for (std::int32_t* const node : {&face.from, &face.to, face.more.data(), &face.more[1]}) {
      if (*node >= 0) act(*node);
    }
  }
}

/// For a part whose faces still have the whole's numbers of their nodes.
void take_nodes(PolygonMesh& part, const std::vector<Vertex>& nodes) {
  std::vector<std::int32_t> numbers(nodes.size(), -1);
  for_each_node(part, [&](std::int32_t node) { item(numbers, node) = 0; });
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    if (numbers[node] < 0) continue;
    numbers[node] = static_cast<std::int32_t>(part.nodes.size());
    part.nodes.push_back(nodes[node]);
  }
  for_each_node(part, [&](std::int32_t& node) { node = item(numbers, node); });
}

}  // namespace

PolygonMesh submesh(const PolygonMesh& whole, std::span<const std::int32_t> cells, std::int32_t edge) {
  PolygonMesh part;
  part.boundaries = whole.boundaries;
  std::vector<std::int32_t> numbers(whole.cells.size(), -1 - edge);
  for (const std::int32_t cell : cells) {
    item(numbers, cell) = static_cast<std::int32_t>(part.cells.size());
    part.cells.push_back(item(whole.cells, cell));
  }
  for (PolygonMesh::Face face : whole.faces) {
    face.owner = item(numbers, face.owner);
    if (face.neighbour >= 0) face.neighbour = item(numbers, face.neighbour);
    if (face.owner >= 0 || face.neighbour >= 0) part.faces.push_back(face.owner >= 0 ? face : face.reversed());
  }
  std::ranges::stable_sort(part.faces, {}, &PolygonMesh::Face::owner);
  take_nodes(part, whole.nodes);
  return part;
}

}  // namespace bnlab
