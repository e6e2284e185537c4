// THINC (Xiao, Honma and Kono, Int. J. Numer. Meth. Fluids 48, 2005): in a cell on an interface alpha is a tanh step
// between its neighbours' values, placed so as to have the cell's mean. Each phase has its own state, so only alpha
// needs it.
#pragma once

#include "base/exponential.hpp"
#include "numerics/slopes.hpp"

namespace bnlab {

/// The step is tanh(steepness x/dx). `facing` is the squared cosine between the line and the interface's normal, and 1
/// in a tube. A line that crosses at a slant sees a wider step, and to steepen that too would turn a disc into an
/// octagon. At 2 artanh(1/2) = 1.1 a step between the neighbours' values has the faces of a straight line.
template <class Real>
Real steepness_at(const Real& facing) {
  return 1.1 + 0.8 * facing;
}

/// A smaller change of alpha over two cells is that of a trace.
inline constexpr double least_step = 1e-5;

template <class Real>
Real hyperbolic_sine(const Real& x) {
  const Real grown = exp_less_one(x);
  return 0.5 * (grown + grown / (1 + grown));
}

/// At a point of the step, the shares of the two neighbours' fractions. They add up to 1.
template <class Real>
struct Blend {
  Real behind, ahead;
};

template <class Real>
struct SharpFaces {
  Real weight;  ///< 1 on an interface, 0 in a mixture that the mesh resolves.
  Blend<Real> left, right;
};

/// `back` and `forth` are the changes of alpha to the cell and from it, and have one sign; `rarer` is its smaller
/// fraction. With C = back / (back + forth), the two shares at x/dx = s are as
///   sinh(steepness (1 - C)) e^(-steepness s) to sinh(steepness C) e^(steepness s).
/// The faces see the step after it has moved on by `shift` cells.
template <class Real>
SharpFaces<Real> sharp_faces(const Real& back, const Real& forth, const Real& rarer, const Real& shift,
                             const Real& steepness) {
  const Real scale = steepness / (back + forth);
  const Real behind = hyperbolic_sine(scale * forth);
  const Real ahead = hyperbolic_sine(scale * back);
  const auto at = [&](double face) {
    const Real tilted = ahead * (1 + exp_less_one(2 * steepness * (face - shift)));
    const Real per_sum = 1 / (behind + tilted);
    return Blend<Real>{behind * per_sum, tilted * per_sum};
  };
  return {1 - fade(2 * (back + forth) / rarer), at(-0.5), at(0.5)};
}

}  // namespace bnlab
