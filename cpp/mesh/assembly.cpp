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

std::pair<std::uint64_t, std::int32_t> face_key(const FaceNodes& face) {
  // The lowest node, and the two beside it.
  const auto lowest = static_cast<std::size_t>(std::ranges::min_element(face) - face.begin());
  const std::int32_t before = face[lowest + face.size() - 1];
  return {pair_key(face[lowest], std::min(before, face[lowest + 1])), std::max(before, face[lowest + 1])};
}

Vertex mean_of(const std::vector<Vertex>& nodes, std::span<const std::int32_t> some) {
  const Vertex first = item(nodes, some[0]);
  Vertex sum{};
  for (const std::int32_t node : some) sum = moved(sum, 1, step_between(first, item(nodes, node)));
  return moved(first, 1 / static_cast<double>(some.size()), sum);
}

std::string place_of(Vertex point, std::size_t dimensions) {
  return "x = " + brief(point[0]) + ", y = " + brief(point[1]) + (dimensions > 2 ? ", z = " + brief(point[2]) : "");
}

InputError broken_at(Vertex place, std::size_t dimensions, const std::string& before, const std::string& after) {
  return {"", "broken-mesh", before + " at " + place_of(place, dimensions) + after};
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
      throw broken_at(middle(item(nodes, from), item(nodes, to)), 2, "cells overlap", "");
    }
  }
  return faces;
}

MeshFaces by_owner(MeshFaces faces) {
  std::vector<Keyed> order;
  order.reserve(faces.size());
  for (std::int32_t k = 0; PolygonMesh::Face & face : faces) {
    if (face.neighbour >= 0 && face.neighbour < face.owner) face = face.reversed();
    // Two faces of a solid may start from one node.
    order.push_back({pair_key(face.owner, face.neighbour), face.more[0] < 0 ? face.from : k, k});
    ++k;
  }
  sort_by_key(order);
  MeshFaces sorted(faces.size());
  for (std::size_t k = 0; k < faces.size(); ++k) sorted[k] = item(faces, order[k].second);
  return sorted;
}

PolygonMesh assembled(const std::vector<Vertex>& nodes, MeshFaces faces, std::size_t cells) {
  PolygonMesh mesh{{}, std::vector<PolygonMesh::Polygon>(cells), std::move(faces), {}};
  // A cell is a fan of simplices about one of its nodes, which keeps the digits of a small cell far from the origin.
  std::vector<std::int32_t> hubs(cells, -1);
  const auto add_fan = [&](const PolygonMesh::Face& face) {
    if (item(hubs, face.owner) < 0) item(hubs, face.owner) = face.from;
    const Vertex hub = item(mesh.nodes, item(hubs, face.owner));
    const FaceNodes own = face.nodes();
    const bool is_solid = own.size() > 2;
    // A quadrangle is four triangles about the mean of its nodes, so that both of its cells take the same surface.
    const Vertex third = !is_solid ? hub : (own.size() == 3 ? item(mesh.nodes, own[2]) : mean_of(mesh.nodes, own));
    PolygonMesh::Polygon& cell = item(mesh.cells, face.owner);
    for (std::size_t k = 0; k < (own.size() == 4 ? 4 : 1); ++k) {
      const Vertex from = item(mesh.nodes, own[k]);
      const Vertex to = item(mesh.nodes, own[k + 1]);
      const double size = is_solid ? volume_under(hub, from, to, third) / 6 : turn(hub, from, to) / 2;
      cell.area += size;
      for (std::size_t d = 0; d < 3; ++d)
        cell.centroid[d] += size * ((from[d] - hub[d]) + (to[d] - hub[d]) + (third[d] - hub[d])) / (is_solid ? 4 : 3);
    }
  };
  std::vector<std::int32_t> numbers(nodes.size(), -1);
  for (PolygonMesh::Face& face : mesh.faces) {
    for (std::int32_t* const node : {&face.from, &face.to, face.more.data(), &face.more[1]}) {
      if (*node < 0) break;
      if (item(numbers, *node) < 0) {
        item(numbers, *node) = static_cast<std::int32_t>(mesh.nodes.size());
        mesh.nodes.push_back(item(nodes, *node));
      }
      *node = item(numbers, *node);
    }
    add_fan(face);
    if (face.neighbour >= 0) add_fan(face.reversed());
  }
  for (std::size_t k = 0; k < cells; ++k) {
    PolygonMesh::Polygon& cell = mesh.cells[k];
    for (std::size_t d = 0; d < 3; ++d) cell.centroid[d] = item(mesh.nodes, hubs[k])[d] + cell.centroid[d] / cell.area;
  }
  return mesh;
}

}  // namespace bnlab
