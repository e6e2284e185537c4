// Keeps an interface a few cells wide by steepening the line of alpha in each cell on it (after Chiapolino, Saurel and
// Nkonga, J. Comput. Phys. 340, 2017). Each phase has its own state, so only alpha needs that.
//
// Opposite faces of a straight line average to the cell's value. A curved step can give both several times the cell's
// fraction of a phase, which multiplies that phase's acoustic CFL number, and is unstable.
#pragma once

#include "numerics/limiters.hpp"

namespace bnlab {

/// The rarer phase's fraction in a cell, and its extremes over that cell and those that share a face with it.
template <class Real>
struct FractionRange {
  Real own, least, most;

  /// 1 on an interface; 0 in a mixture that the mesh resolves, and between traces.
  [[nodiscard]] Real weight() const { return select(is_step(), 1 - fade(2 * (most - least) / own), Real(0)); }
  [[nodiscard]] Mask<Real> is_step() const { return most - least > 1e-5; }

  /// The factor for the cell's gradient, whose largest change across the cell is `change`: up to 2, as far as every
  /// face stays within 0.95 of the way to the extremes.
  [[nodiscard]] Real steepening(const Real& change) const {
    return min(Real(2), 1.9 * min(most - own, own - least) / max(change, Real(1e-300)));
  }
};

}  // namespace bnlab
