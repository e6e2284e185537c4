#include "mesh/solids.hpp"

namespace bnlab {
namespace {

constexpr std::int32_t most_faces = 6;

/// Four letters a face, which count in the solid's nodes and run counter-clockwise from outside. See the section "Node
/// ordering" of Gmsh's manual.
std::string_view face_table(std::size_t nodes) {
  if (nodes == 4) return "021 013 123 203 ";
  if (nodes == 5) return "0321014 124 234 304 ";
  return nodes == 6 ? "021 345 014312542035" : "032145670154126523763047";
}

/// Whether it is a mirror image. From its centre every edge of every face must be seen to run the same way.
bool is_mirrored(const std::vector<Vertex>& nodes, std::span<const std::int32_t> solid) {
  const Vertex centre = mean_of(nodes, solid);
  double least = infinity;
  double most = -infinity;
  double size = 0;
  for (std::size_t side = 0; side < face_count(solid); ++side) {
    const FaceNodes face = face_of_solid(solid, side);
    const Vertex hub = mean_of(nodes, face);
    for (std::size_t k = 0; k < face.size(); ++k) {
      const double volume = volume_under(centre, hub, item(nodes, face[k]), item(nodes, face[k + 1]));
      least = min(least, volume);
      most = max(most, volume);
      size = max(size, distance(centre, item(nodes, face[k])));
    }
  }
  const double rounding = 1e-12 * size * size * size;
  if (least > rounding || most < -rounding) return most < 0;
  throw broken_at(centre, 3, "the cell",
                  least < -rounding && most > rounding ? " is twisted" : " is flat, or has a corner twice");
}

/// Whether the second face runs round the nodes of the first the other way.
bool are_opposite(const FaceNodes& one, const FaceNodes& other) {
  const auto start = static_cast<std::size_t>(std::ranges::find(other, one[0]) - other.begin());
  for (std::size_t k = 0; k < 4; ++k) {
    if (one[k] != other[start + 12 - k]) return false;
  }
  return true;
}

}  // namespace

std::size_t face_count(std::span<const std::int32_t> solid) { return face_table(solid.size()).size() / 4; }

FaceNodes face_of_solid(std::span<const std::int32_t> solid, std::size_t side) {
  FaceNodes face{{-1, -1, -1, -1}};
  for (std::size_t k = 0; k < 4; ++k) {
    if (const char letter = face_table(solid.size())[4 * side + k]; letter != ' ')
      face.all[k] = item(solid, letter - '0');
  }
  return face;
}

MeshFaces faces_between_solids(const std::vector<Vertex>& nodes, const Rings& solids) {
  std::vector<Keyed> sides;  // with the cell and the side
  std::vector<char> mirrored(solids.size());
  for (std::int32_t cell = 0; cell < std::ssize(mirrored); ++cell) {
    item(mirrored, cell) = is_mirrored(nodes, item(solids, cell)) ? 1 : 0;
    for (std::size_t side = 0; side < face_count(item(solids, cell)); ++side) {
      const auto [key, last] = face_key(face_of_solid(item(solids, cell), side));
      sides.push_back({key, last, cell * most_faces + static_cast<std::int32_t>(side)});
    }
  }
  sort_by_key(sides);
  MeshFaces faces;
  for (std::size_t k = 0; k < sides.size(); ++k) {
    const std::int32_t cell = sides[k].second / most_faces;
    const auto [a, b, c, d] =
        face_of_solid(item(solids, cell), static_cast<std::size_t>(sides[k].second % most_faces)).all;
    PolygonMesh::Face face = item(mirrored, cell) == 0 ? PolygonMesh::Face{a, b, cell, -1, {c, d}}
                                                       : PolygonMesh::Face{a, b, -1, cell, {c, d}}.reversed();
    if (k == 0 || sides[k - 1].key != sides[k].key || sides[k - 1].first != sides[k].first) {
      faces.push_back(face);
      continue;
    }
    PolygonMesh::Face& known = faces.back();
    if (known.neighbour >= 0 || !are_opposite(known.nodes(), face.nodes())) {
      throw broken_at(mean_of(nodes, face.nodes()), 3, "cells overlap",
                      known.nodes().size() == face.nodes().size()
                          ? "; one is inverted, or a volume is meshed twice"
                          : ", or a quadrangle meets triangles there; join them by a pyramid");
    }
    // The lower cell's nodes are kept, whichever the sort has put first.
    if (cell < known.owner) std::swap(known, face);
    known.neighbour = face.owner;
  }
  return faces;
}

void add_nodes_of_solid(std::span<const PolygonMesh::Face> faces, std::vector<std::int32_t>& nodes) {
  const auto is_triangle = [](const PolygonMesh::Face& face) { return face.more[1] < 0; };
  const auto triangles = std::ranges::count_if(faces, is_triangle);
  const bool is_pyramid = triangles == 4 && faces.size() == 5;
  const FaceNodes base = std::ranges::find(faces, triangles > 0 && !is_pyramid, is_triangle)->reversed().nodes();
  for (const std::int32_t node : base) nodes.push_back(node);
  // A face runs along an edge of the base as that does from inside, and comes to it from above.
  for (std::size_t k = 0; k < (triangles == 4 ? 1 : base.size()); ++k) {
    for (const PolygonMesh::Face& face : faces) {
      const FaceNodes own = face.nodes();
      for (std::size_t n = 0; n < own.size(); ++n) {
        if (own[n + 1] == base[k] && own[n + 2] == base[k + 1]) nodes.push_back(own[n]);
      }
    }
  }
}

int passages_through(const std::vector<Vertex>& nodes, const FaceNodes& face, Vertex point) {
  // Sheared, so that the ray is the axis of z and yet lies in no face of a regular mesh.
  const auto seen = [&](std::size_t k) {
    const auto [x, y, z] = step_between(point, item(nodes, face[k]));
    return Vertex{x - 0.318309886 * z, y - 0.271828183 * z, z};
  };
  int passages = 0;
  for (std::size_t k = 2; k < face.size(); ++k) {
    const std::array corners{seen(0), seen(k - 1), seen(k)};
    int winding = 0;
    for (Vertex from = corners[2]; const Vertex to : corners) {
      if (passes_right_of(from, to, {})) winding += to[1] > from[1] ? 1 : -1;
      from = to;
    }
    if (winding != 0 && winding * volume_under({}, corners[0], corners[1], corners[2]) > 0) passages += winding;
  }
  return passages;
}

}  // namespace bnlab
