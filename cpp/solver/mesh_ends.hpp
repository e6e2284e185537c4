// The conditions on the boundary of a mesh at one time. States are rotated to the outward normal, so that each face is
// the upper end of an axis to the functions of numerics/boundary.hpp.
#pragma once

#include "numerics/polygon.hpp"
#include "solver/domain.hpp"

namespace bnlab {

class MeshEnds {
 public:
  MeshEnds(const Domain& domain, const Method& method, double time) : domain_(domain), method_(method), time_(time) {}

  [[nodiscard]] Point place(const BoundaryFace& face) const {
    return {.x = face.middle[0], .t = time_, .y = face.middle[1], .z = face.middle[2]};
  }
  /// The last cell's state.
  [[nodiscard]] FullState inside(const BoundaryFace& face) const;
  /// As the problem states it.
  [[nodiscard]] const End& stated_at(const BoundaryFace& face) const;
  /// Rotated. A velocity that is given in part takes the rest from the state `inside`. It is good until the next call.
  const Boundary& end_at(const BoundaryFace& face, const FullState& inside);
  /// The ghost state, for the state just `inside` a face with this `end`.
  [[nodiscard]] FullState beyond(const BoundaryFace& face, const Boundary& end, const FullState& inside) const;
  /// How each phase differs in the cell's mirror image, from which its slopes are taken.
  std::array<ImageChange, 2> image(const BoundaryFace& face, const FullState& centre);

 private:
  const Domain& domain_;
  const Method& method_;
  double time_;
  std::size_t dimensions_ = domain_.grid.dimensions;
  Boundary rotated_;
};

/// Gives the `line` beyond an open boundary the flow of numerics/spreading.hpp.
void add_spreading_flow(const Domain& domain, Domain& line, const Laws& laws, double dt);

/// The side of a grid, by its place in `side_names`, whose outward normal is nearest to this one.
inline std::size_t side_facing(Vertex normal) {
  std::size_t axis = abs(normal[1]) > abs(normal[0]) ? 1 : 0;
  if (abs(normal[2]) > abs(normal[axis])) axis = 2;
  return 2 * axis + (normal[axis] > 0 ? 1 : 0);
}

}  // namespace bnlab
