#include "mesh/assembly.hpp"

#include <utility>

namespace bnlab {

void sort_by_key(std::vector<Keyed>& entries) {
  std::ranges::sort(entries,
                    [](const Keyed& a, const Keyed& b) { return a.key != b.key ? a.key < b.key : a.first < b.first; });
}

const Keyed* find_key(const std::vector<Keyed>& sorted, std::uint64_t key) {
  const auto found = std::ranges::lower_bound(sorted, key, {}, &Keyed::key);
  return found != sorted.end() && found->key == key ? &*found : nullptr;
}

double area_of(const std::vector<Vertex>& nodes, std::span<const std::int32_t> ring) {
  double twice = 0;
  for (std::size_t k = 2; k < ring.size(); ++k)
    twice += turn(item(nodes, ring[0]), item(nodes, ring[k - 1]), item(nodes, ring[k]));
  return twice / 2;
}

MeshFaces faces_between(const std::vector<Vertex>& nodes, const Rings& rings) {
  std::vector<Keyed> edges;  // with the node that each starts from, and its ring
  edges.reserve(rings.nodes.size());
  for (std::size_t k = 0; k < rings.size(); ++k) {
    for (std::int32_t from = rings[k].back(); const std::int32_t to : rings[k]) {
      edges.push_back({edge_key(from, to), from, static_cast<std::int32_t>(k)});
      from = to;
    }
  }
  sort_by_key(edges);
  MeshFaces faces;
  for (std::size_t k = 0; k < edges.size(); ++k) {
    const auto [key, from, ring] = edges[k];
    const std::int32_t to = static_cast<std::int32_t>((key >> 32U) + (key & 0xFFFFFFFFU) - static_cast<unsigned>(from));
    if (k == 0 || edges[k - 1].key != key) {
      faces.push_back({from, to, ring, -1});
    } else if (edges[k - 1].first != from) {
      faces.back().neighbour = ring;
    } else {
      throw InputError("", "broken-mesh", "cells overlap at " + place_of(middle(item(nodes, from), item(nodes, to))));
    }
  }
  return faces;
}

MeshFaces by_owner(MeshFaces faces) {
  std::vector<Keyed> order;
  order.reserve(faces.size());
  for (auto& [from, to, owner, neighbour] : faces) {
    if (neighbour >= 0 && neighbour < owner) {
      std::swap(from, to);
      std::swap(owner, neighbour);
    }
    order.push_back({pair_key(owner, neighbour), from, to});
  }
  sort_by_key(order);
  for (std::size_t k = 0; k < faces.size(); ++k) {
    const auto [key, from, to] = order[k];
    faces[k] = {from, to, static_cast<std::int32_t>(key >> 32U), static_cast<std::int32_t>(key)};
  }
  return faces;
}

PolygonMesh assembled(const std::vector<Vertex>& nodes, MeshFaces faces, std::size_t cells) {
  PolygonMesh mesh{{}, std::vector<PolygonMesh::Polygon>(cells), std::move(faces), {}};
  // A cell is a fan of triangles about one of its nodes, which keeps the digits of a small cell far from the origin.
  std::vector<std::int32_t> hubs(cells, -1);
  const auto add_triangle = [&](std::int32_t cell, std::int32_t from, std::int32_t to) {
    if (item(hubs, cell) < 0) item(hubs, cell) = from;
    const std::array corners{item(mesh.nodes, item(hubs, cell)), item(mesh.nodes, from), item(mesh.nodes, to)};
    const double area = turn(corners[0], corners[1], corners[2]) / 2;
    PolygonMesh::Polygon& polygon = item(mesh.cells, cell);
    polygon.area += area;
    for (std::size_t d = 0; d < 2; ++d)
      polygon.centroid[d] += area * ((corners[1][d] - corners[0][d]) + (corners[2][d] - corners[0][d])) / 3;
  };
  std::vector<std::int32_t> numbers(nodes.size(), -1);
  for (auto& [from, to, owner, neighbour] : mesh.faces) {
    for (std::int32_t* const node : {&from, &to}) {
      if (item(numbers, *node) < 0) {
        item(numbers, *node) = static_cast<std::int32_t>(mesh.nodes.size());
        mesh.nodes.push_back(item(nodes, *node));
      }
      *node = item(numbers, *node);
    }
    add_triangle(owner, from, to);
    if (neighbour >= 0) add_triangle(neighbour, to, from);
  }
  for (std::size_t k = 0; k < cells; ++k) {
    PolygonMesh::Polygon& polygon = mesh.cells[k];
    for (std::size_t d = 0; d < 2; ++d)
      polygon.centroid[d] = item(mesh.nodes, hubs[k])[d] + polygon.centroid[d] / polygon.area;
  }
  return mesh;
}

}  // namespace bnlab
