// An exponential of additions and products alone, which therefore gives the same bits in every kernel.
#pragma once

#include "base/lanes.hpp"

namespace bnlab {

inline constexpr double widest_exponent = 4;

/// e^x - 1, to rounding for |x| up to `widest_exponent`: Taylor's series of a sixteenth of x, doubled four times.
template <class Real>
Real exp_less_one(const Real& x) {
  const Real y = x * (1. / 16);
  const Real y2 = y * y;
  const Real y4 = y2 * y2;
  const Real low = (1. / 2 + y * (1. / 6)) + y2 * (1. / 24 + y * (1. / 120));
  const Real middle = (1. / 720 + y * (1. / 5040)) + y2 * (1. / 40320 + y * (1. / 362880));
  const Real high = 1. / 3628800 + y * (1. / 39916800);
  Real sum = y + y2 * (low + y4 * (middle + y4 * high));
  for (int doubling = 0; doubling < 4; ++doubling) sum = sum * (2 + sum);
  return sum;
}

}  // namespace bnlab
