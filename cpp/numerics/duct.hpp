// What a cross-section and gravity add to a row of cells. docs/ducts.md has the method.
#pragma once

#include <functional>
#include <vector>

#include "numerics/boundary.hpp"
#include "numerics/mesh.hpp"
#include "numerics/row.hpp"

namespace bnlab {

/// A face at which the area jumps, or changes faster than the mesh can follow.
struct AreaStep {
  Index face;
  double left, right;
};

class Duct {
 public:
  /// For each cell, and each ghost: the members of `DuctCell`, and the mean area.
  enum : unsigned char { left_weight, right_weight, left_gain, right_gain, mean_area, fall };

  /// Throws `InputError` where the area is not positive. With `one_weight` the phases fall as one mixture.
  Duct(const Mesh& mesh, const std::function<double(double)>& area, const Boundaries& ends, double gravity,
       bool one_weight);

  [[nodiscard]] Columns columns() const { return values_.columns(); }
  [[nodiscard]] double volume(Index j) const { return columns()[mean_area][j]; }  ///< Over dx.
  [[nodiscard]] double first_area() const { return volume(0) * columns()[left_weight][0]; }
  [[nodiscard]] double last_area() const {
    return volume(values_.cells() - 1) * columns()[right_weight][values_.cells() - 1];
  }
  /// By rising face.
  [[nodiscard]] const std::vector<AreaStep>& steps() const { return steps_; }
  [[nodiscard]] double gravity() const { return gravity_; }
  [[nodiscard]] bool one_weight() const { return one_weight_; }
  /// How many times faster than in a tube a cell can empty through its faces: 1.5 at the centre of a sphere.
  [[nodiscard]] double haste() const { return haste_; }

 private:
  void fill_ghosts(const Boundary& end, Index edge, Index outward);

  Row values_;  ///< Of whose columns it takes the first few.
  std::vector<AreaStep> steps_;
  double gravity_, haste_ = 1;
  bool one_weight_;
};

}  // namespace bnlab
