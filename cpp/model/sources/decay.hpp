// A gap that closes at a rate in proportion to itself, over z relaxation times. Any z from 0 to infinity will do.
#pragma once

#include "base/exponential.hpp"

namespace bnlab::exchange {

template <class Real>
struct Decay {
  Real z;
  Real closed;  ///< The share of the gap, 1 - e^-z.

  explicit Decay(const Real& times) : z(min(times, Real(1e30))), closed(-wide_exp_less_one(-z)) {}

  /// The mean of t/dt under the weight exp(-2 z t/dt): when, within a step, drag gives off its heat.
  [[nodiscard]] Real mean_time_of_square() const {
    const Real spent = closed * (2 - closed);
    return select(z < 5e-4, 0.5 - z * (1. / 6), (spent - 2 * z * (1 - spent)) / (2 * z * spent));
  }

  /// If the force departs from its line by D at the end, the move gains this share of D over the stiffness. It is
  /// 2 z phi3(-z), as in the third-order method of Hochbruck, Ostermann and Schweitzer, SIAM J. Numer. Anal. 47 (2009).
  [[nodiscard]] Real share_of_bend() const {
    return select(z < 1e-2, z * (1. / 3 - z * (1. / 12)), 1 - 2 * (z - closed) / (z * z));
  }
};

}  // namespace bnlab::exchange
