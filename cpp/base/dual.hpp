// A value that carries its derivative, and the root of a function of one, both written over lanes (base/lanes.hpp).
#pragma once

#include "base/lanes.hpp"

namespace bnlab {

/// A formula that is evaluated on `Dual{x, 1}` gives its own slope at x.
template <class Real>
struct Dual {
  Real value, slope;

  friend Dual operator+(const Dual& a, const Dual& b) { return {a.value + b.value, a.slope + b.slope}; }
  friend Dual operator+(const Real& a, const Dual& b) { return {a + b.value, b.slope}; }
  friend Dual operator-(const Dual& a, const Dual& b) { return {a.value - b.value, a.slope - b.slope}; }
  friend Dual operator-(const Real& a, const Dual& b) { return {a - b.value, -b.slope}; }
  friend Dual operator*(const Real& a, const Dual& b) { return {a * b.value, a * b.slope}; }
  friend Dual operator*(const Dual& a, const Dual& b) {
    return {a.value * b.value, a.slope * b.value + a.value * b.slope};
  }
  friend Dual operator/(const Dual& a, const Dual& b) {
    const Real per_b = 1 / b.value;
    const Real ratio = a.value * per_b;
    return {ratio, (a.slope - ratio * b.slope) * per_b};
  }
  friend Dual square(const Dual& a) { return {a.value * a.value, (a.value + a.value) * a.slope}; }
  friend Dual sqrt(const Dual& a) {
    const Real root = sqrt(a.value);
    return {root, 0.5 * a.slope / root};
  }
  friend Dual select(const Mask<Real>& mask, const Dual& if_true, const Dual& if_false) {
    return {select(mask, if_true.value, if_false.value), select(mask, if_true.slope, if_false.slope)};
  }
};

/// A function near a point, and the distance over which its slope changes by about as much as itself.
template <class Real>
struct Tangent {
  Dual<Real> at;
  Real reach;
};

/// In the lanes that are `searching`: the root of `f` to rounding, where f(low) <= 0 <= f(high). The other lanes keep
/// `x`. `f(x)` returns a `Tangent`. Newton's method from `x`, with a bisection wherever a step leaves the bracket.
template <class Real, class F>
Real rising_root_of_lanes(const F& f, Real low, Real high, Real x, Mask<Real> searching) {
  for (int round = 0; round < 150 && any(searching); ++round) {
    const Tangent<Real> tangent = f(x);
    const Real step = tangent.at.value / tangent.at.slope;
    const Real newton = x - step;
    // The error after a step is about the step's square over the reach, so this one ends at rounding.
    const Mask<Real> converged = abs(step) <= 1e-8 * tangent.reach;
    if (!any(searching && !converged)) return select(searching, newton, x);
    low = select(tangent.at.value < 0, x, low);
    high = select(tangent.at.value < 0, high, x);
    const Real middle = 0.5 * (low + high);
    const bool slow = round > 12 && round % 2 == 0;
    const Real next = select(converged, newton, slow ? middle : select(low < newton && newton < high, newton, middle));
    const Mask<Real> moved = abs(next - x) > 0;
    x = select(searching, next, x);
    searching = searching && !converged && moved;
  }
  return x;
}

}  // namespace bnlab
