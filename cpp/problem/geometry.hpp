// The cross-section of the tube along x.
#pragma once

#include <optional>
#include <vector>

#include "mesh/mesh.hpp"
#include "problem/value.hpp"

namespace bnlab {

struct Geometry {
  Json given;            ///< As in the file; null for a plain tube.
  int radial_power = 0;  ///< 1 for a cylinder and 2 for a sphere, whose x is the radius.
  std::optional<Formula> formula;
  std::vector<double> x, area;  ///< Or linear between these points and constant beyond them. A repeated x is a step.

  [[nodiscard]] bool is_plain() const { return given.is_null(); }
  [[nodiscard]] double area_at(double place) const;
};

Geometry read_geometry(const Node& node, const Parameters& parameters, const Mesh& mesh);

}  // namespace bnlab
