// What all lines in one direction share: the mesh, the method, the cross-section, gravity and the ends. A tube has one.
#pragma once

#include <memory>

#include "numerics/duct.hpp"
#include "problem/problem.hpp"
#include "solver/convection.hpp"

namespace bnlab {

enum class Axis : unsigned char { x, y };

class Direction {
 public:
  Direction(const Problem& problem, Axis axis);

  [[nodiscard]] const Mesh& mesh() const { return mesh_; }
  [[nodiscard]] Index cells() const { return static_cast<Index>(mesh_.cells); }
  [[nodiscard]] const Method& method() const { return method_; }
  /// The plainest method, which tells the speeds without a time step.
  [[nodiscard]] const Method& first_order() const { return first_order_; }
  [[nodiscard]] const Laws& laws() const { return method_.flux.laws; }
  [[nodiscard]] bool periodic() const { return ends_.left.kind == Boundary::Kind::periodic; }
  [[nodiscard]] double haste() const { return duct_ ? duct_->haste() : 1; }
  /// The gravity that the sweeps leave to the source terms.
  [[nodiscard]] double free_gravity() const { return free_gravity_; }
  [[nodiscard]] double volume(Index j) const { return duct_ ? duct_->volume(j) : 1; }  ///< Over dx.
  /// The energy of position, per mass. It is 0 at the left end.
  [[nodiscard]] double potential(Index j) const {
    return duct_ ? -duct_->gravity() * (static_cast<double>(j) + 0.5) * method_.dx : 0;
  }

  /// Whether a side has a state of its own. If none has, each ghost is the image of a cell, and the ends never change.
  [[nodiscard]] bool has_own_ends() const { return ends_.left.has_own_state() || ends_.right.has_own_state(); }
  [[nodiscard]] const Boundaries& ends() const { return ends_; }
  /// The cell of which j is the image at such a side, and whether a wall mirrors it.
  [[nodiscard]] std::pair<Index, bool> image_of(Index j) const;
  /// The ends at a time, of the line that lies at `across`.
  [[nodiscard]] Boundaries ends_at(double time, double across) const;
  void fill_ends(Row& row, const Boundaries& ends) const;
  /// Of the cells that `fill_ends` has put beyond the ends.
  [[nodiscard]] std::optional<StepFailure> fault_at_ends(const Row& row) const;
  /// What the ends, the walls and gravity supply to a line in a unit of time.
  [[nodiscard]] Totals through_faces(const RowSummary& faces) const;

 private:
  Axis axis_;
  Mesh mesh_;
  Boundaries ends_;
  VaryingEnds varying_ends_;
  double free_gravity_ = 0;
  std::unique_ptr<const Duct> duct_;
  Method method_, first_order_;
};

}  // namespace bnlab
