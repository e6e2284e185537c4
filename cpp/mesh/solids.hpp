// Tetrahedra, pyramids, prisms and hexahedra, which are told apart by their 4, 5, 6 and 8 nodes: from those to the
// faces, and back.
#pragma once

#include "mesh/assembly.hpp"

namespace bnlab {

std::size_t face_count(std::span<const std::int32_t> solid);
/// Counter-clockwise from outside, unless the solid is a mirror image.
FaceNodes face_of_solid(std::span<const std::int32_t> solid, std::size_t side);

/// The faces of solids, in the order of `face_key`. One on the boundary has the neighbour -1. A solid may be the mirror
/// image of Gmsh's. Throws `InputError` where one is flat or twisted, and where two lie on the same side of a face.
MeshFaces faces_between_solids(const std::vector<Vertex>& nodes, const Rings& solids);

/// Appends the nodes of the solid that owns these faces.
void add_nodes_of_solid(std::span<const PolygonMesh::Face> faces, std::vector<std::int32_t>& nodes);

/// 1 if a certain ray from the point leaves through the face, -1 if it enters, and else 0.
int passages_through(const std::vector<Vertex>& nodes, const FaceNodes& face, Vertex point);

}  // namespace bnlab
