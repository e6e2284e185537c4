// Slope limiters: the change across a cell, from the changes to its two neighbours. All give 0 at an extremum.
#pragma once

#include "base/lanes.hpp"
#include "numerics/numerics.hpp"

namespace bnlab {

/// `value`, held between 0 and the smaller of a and b; 0 if their signs differ.
template <class Real>
Real held_by(const Real& value, const Real& a, const Real& b) {
  return clamped<Real>(value, min(max(a, b), Real(0)), max(min(a, b), Real(0)));
}

/// Van Leer's harmonic mean, or else the centred change, up to `steepest` times either one-sided change.
struct Limit {
  double steepest;
  bool is_harmonic = false;
  double half_per_steepest = steepest > 0 ? 0.5 / steepest : 0;

  template <class Real>
  Real operator()(const Real& behind, const Real& ahead) const {
    if (!is_harmonic) return steepest * held_by<Real>(half_per_steepest * (behind + ahead), behind, ahead);
    const Real product = behind * ahead;
    return select(product > 0, 2 * product / (behind + ahead), Real(0));
  }
};

struct Limits {
  Limit contact, acoustic;
};

/// Contacts need the full factor 2 of the monotonised central limiter to stay sharp. Shocks steepen by themselves, and
/// with 2 they would ring. First order has no slopes.
constexpr Limits limits_of(Limiter limiter, int order) {
  if (order == 1) return {{0}, {0}};
  if (limiter == Limiter::mc) return {{2}, {1.4}};
  return limiter == Limiter::minmod ? Limits{{1}, {1}} : Limits{{2, true}, {2, true}};
}

/// 1 for a small x, to fourth order, so that a smooth flow does not feel it; 0 for a large one.
template <class Real>
Real fade(const Real& x) {
  return 1 / (1 + square(square(x)));
}

}  // namespace bnlab
