// The steps from rings of nodes to a `PolygonMesh`, which a file's mesh and a cut grid share.
#pragma once

#include "mesh/cells.hpp"
#include "mesh/segments.hpp"

namespace bnlab {

using MeshFaces = std::vector<PolygonMesh::Face>;

/// An entry of any list that is sorted here, so that the module holds the code of one sort.
struct Keyed {
  std::uint64_t key;
  std::int32_t first, second = 0;
};

/// By `key`, and then by `first`.
void sort_by_key(std::vector<Keyed>& entries);
/// The entry with this key in a sorted list, or null.
const Keyed* find_key(const std::vector<Keyed>& sorted, std::uint64_t key);

inline std::uint64_t pair_key(std::int32_t high, std::int32_t low) {
  return std::uint64_t{static_cast<std::uint32_t>(high)} << 32U | static_cast<std::uint32_t>(low);
}
inline std::uint64_t edge_key(std::int32_t a, std::int32_t b) { return pair_key(std::min(a, b), std::max(a, b)); }

/// The same for all orders of a face's nodes. Two faces that have three nodes in common may share it.
std::pair<std::uint64_t, std::int32_t> face_key(const FaceNodes& face);

Vertex mean_of(const std::vector<Vertex>& nodes, std::span<const std::int32_t> some);

InputError broken_at(Vertex place, std::size_t dimensions, const std::string& before, const std::string& after);

/// Positive if the ring runs counter-clockwise.
double area_of(const std::vector<Vertex>& nodes, std::span<const std::int32_t> ring);

/// The faces of counter-clockwise rings, in the order of `edge_key`. One on the boundary has the neighbour -1. Throws
/// `InputError` where two rings lie on the same side of an edge.
MeshFaces faces_between(const std::vector<Vertex>& nodes, const Rings& rings);

/// Gives each face to the lower of its cells, and sorts by owner and then by neighbour.
MeshFaces by_owner(MeshFaces faces);

/// Measures the cells of faces that are sorted so, and keeps the nodes that they use.
PolygonMesh assembled(const std::vector<Vertex>& nodes, MeshFaces faces, std::size_t cells);

}  // namespace bnlab
