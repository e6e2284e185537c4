// An exponential and a logarithm of plain arithmetic, which therefore give the same bits in every kernel.
#pragma once

#include <numbers>

#include "base/lanes.hpp"

namespace bnlab {

inline constexpr double widest_exponent = 4;

/// Taylor's series of e^y - 1, to rounding for |y| up to 1/4.
template <class Real>
Real exp_series(const Real& y) {
  const Real y2 = y * y;
  const Real y4 = y2 * y2;
  const Real low = (1. / 2 + y * (1. / 6)) + y2 * (1. / 24 + y * (1. / 120));
  const Real middle = (1. / 720 + y * (1. / 5040)) + y2 * (1. / 40320 + y * (1. / 362880));
  const Real high = 1. / 3628800 + y * (1. / 39916800);
  return y + y2 * (low + y4 * (middle + y4 * high));
}

/// e^x = 2^k (e^y)^2, with a whole k and a small y. It is 0 from -709 down, and infinite from 709.5 up.
template <class Real>
Real exponential(const Real& given) {
  const Real x = select(given < -709, Real(-709), select(given > 710, Real(710), given));
  constexpr double rounder = 0x1.8p52 + 1023;  // leaves k in the last bits of a sum, biased like an exponent
  const Real biased = x * std::numbers::log2e + rounder;
  const Real k = biased - rounder;
  constexpr double ln2_head = 0x1.62e42feep-1;  // so short that its product with k is exact
  constexpr double ln2_tail = 0x1.a39ef35793c76p-33;
  const Real series = exp_series(0.5 * ((x - k * ln2_head) - k * ln2_tail));
  return (1 + series * (2 + series)) * with_bits(biased, [](auto bits) { return bits << 52; });
}

/// e^x - 1, to rounding for |x| up to 2^Doublings / 4: the series of a part of x, doubled so many times. An x that is
/// small enough, as most are, is taken whole.
template <int Doublings = 4, class Real>
Real exp_less_one(const Real& x) {
  const Mask<Real> is_large = abs(x) > 0.25;
  Real series = exp_series(any(is_large) ? select(is_large, x * (1. / (1 << Doublings)), x) : x);
  if (!any(is_large)) return series;
  Real sum = series;
  for (int doubling = 0; doubling < Doublings; ++doubling) sum = sum * (2 + sum);
  return select(is_large, sum, series);
}

/// The same for any x up to 64.
template <class Real>
Real wide_exp_less_one(const Real& x) {
  return exp_less_one<8>(max(x, Real(-16 * widest_exponent)));
}

/// ln x, to rounding, or NaN unless x > 0. With x = 2^k m and m near 1, ln m = 2 artanh((m - 1)/(m + 1)).
template <class Real>
Real logarithm(const Real& x) {
  constexpr auto bits_of = [](double value) { return std::bit_cast<std::uint64_t>(value); };
  constexpr std::uint64_t exponent = bits_of(infinity);
  const Real raised = x * std::numbers::sqrt2;
  const Real octave = with_bits(raised, [=](auto bits) { return bits & exponent; });
  const Real k = with_bits(raised, [=](auto bits) { return (bits >> 52) | bits_of(0x1p52); }) - (0x1p52 + 1023);
  const Real s = (x - octave) / (x + octave);
  const Real s2 = s * s;
  const Real s4 = s2 * s2;
  const Real s8 = s4 * s4;
  const Real low = (2. / 3 + s2 * (2. / 5)) + s4 * (2. / 7 + s2 * (2. / 9));
  const Real high = (2. / 11 + s2 * (2. / 13)) + s4 * (2. / 15 + s2 * (2. / 17));
  const Real rest = low + s8 * (high + s8 * (2. / 19));
  return select(x > 0, (k * std::numbers::ln2 + 2 * s) + s * s2 * rest, Real(not_a_number));
}

/// x^y for y > 0, or NaN if x is negative. It loses as many digits as y ln x has before the point.
template <class Real>
Real power(const Real& x, double y) {
  return select(x == 0, Real(0), exponential<Real>(y * logarithm(x)));
}

}  // namespace bnlab
