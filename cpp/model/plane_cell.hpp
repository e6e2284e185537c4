// A cell of a plane is a cell of a line, whose energies leave out the motion across the line, and the two velocities of
// that motion. So all that is written for a tube applies to it as it stands.
#pragma once

#include "model/state.hpp"
#include "model/totals.hpp"

namespace bnlab {

template <class Real>
struct PlaneCell {
  Cell<Real> along;
  Real v1, v2;
};

template <class Real>
Mask<Real> equal(const PlaneCell<Real>& a, const PlaneCell<Real>& b) {
  return equal(a.along, b.along) && a.v1 == b.v1 && a.v2 == b.v2;
}

template <class Real>
PlaneCell<Real> select_cell(const Mask<Real>& mask, const PlaneCell<Real>& a, const PlaneCell<Real>& b) {
  return {select_cell(mask, a.along, b.along), select(mask, a.v1, b.v1), select(mask, a.v2, b.v2)};
}

/// One phase, which moves along the line at `u`, set to move at `next` with the same internal energy.
template <class Real>
Conserved<Real> redirected(const Conserved<Real>& phase, const Real& u, const Real& next) {
  const Real momentum = phase.mass * next;
  return {phase.alpha, phase.mass, momentum, phase.energy + 0.5 * (momentum * next - phase.momentum * u)};
}

/// The same cell for a line in the other direction.
template <class Real>
PlaneCell<Real> turned(const PlaneCell<Real>& cell) {
  const auto& [one, two] = cell.along;
  const Real u1 = one.momentum / one.mass;
  const Real u2 = two.momentum / two.mass;
  return {{redirected(one, u1, cell.v1), redirected(two, u2, cell.v2)}, u1, u2};
}

/// The line along which the phases slip. Across it they move as one, so the exchanges of a tube act on the whole slip.
template <class Real>
class SlipFrame {
 public:
  explicit SlipFrame(const PlaneCell<Real>& cell)
      : cell_(cell), oblique_(abs(cell.v1 - cell.v2) > 1e-15 * abs(cell.v1)), aligned_(cell.along) {
    if (!any(oblique_)) return;
    const auto& [one, two] = cell.along;
    const Real u1 = one.momentum / one.mass;
    const Real u2 = two.momentum / two.mass;
    const Real slip = sqrt(square(u1 - u2) + square(cell.v1 - cell.v2));
    oblique_ = oblique_ && slip > 1e-140;  // below which its square underflows
    const Real per_slip = 1 / slip;
    cos_ = (u1 - u2) * per_slip;
    sin_ = (cell.v1 - cell.v2) * per_slip;
    common_ = select(one.mass > two.mass, cos_ * cell.v1 - sin_ * u1, cos_ * cell.v2 - sin_ * u2);
    aligned_ = select_cell<Real>(
        oblique_, {redirected(one, u1, cos_ * u1 + sin_ * cell.v1), redirected(two, u2, cos_ * u2 + sin_ * cell.v2)},
        aligned_);
  }

  [[nodiscard]] const Cell<Real>& aligned() const { return aligned_; }

  /// What has become of `aligned()`, as a cell of the plane again.
  [[nodiscard]] PlaneCell<Real> restored(const Cell<Real>& end) const {
    if (!any(oblique_)) return {end, cell_.v1, cell_.v2};
    const Real w1 = end.phase1.momentum / end.phase1.mass;
    const Real w2 = end.phase2.momentum / end.phase2.mass;
    const Cell<Real> back{redirected(end.phase1, w1, cos_ * w1 - sin_ * common_),
                          redirected(end.phase2, w2, cos_ * w2 - sin_ * common_)};
    const Mask<Real> moved = oblique_ && !equal(end, aligned_);
    return {select_cell(moved, back, select_cell(oblique_, cell_.along, end)),
            select(moved, sin_ * w1 + cos_ * common_, cell_.v1), select(moved, sin_ * w2 + cos_ * common_, cell_.v2)};
  }

 private:
  PlaneCell<Real> cell_;
  Mask<Real> oblique_;
  Cell<Real> aligned_;
  Real cos_ = 1, sin_ = 0, common_ = 0;
};

inline Totals totals(const PlaneCell<double>& cell) {
  Totals sum = totals(cell.along);
  sum.across = sum.mass1 * cell.v1 + sum.mass2 * cell.v2;
  sum.energy += 0.5 * (sum.mass1 * square(cell.v1) + sum.mass2 * square(cell.v2));
  return sum;
}

inline Primitive to_primitive(const PlaneCell<double>& cell, const Laws& laws) {
  Primitive state = to_primitive(to_state(cell.along, laws));
  state.v1 = cell.v1;
  state.v2 = cell.v2;
  return state;
}

}  // namespace bnlab
