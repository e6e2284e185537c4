// The vocabulary of code that is written once over `Real`, here for the one-lane case `Real = double`.
// base/pack.hpp gives the same words for a pack of SIMD lanes.
//
// Such code does not branch on a lane's value. It chooses with `select`, joins masks with `&&`, `||` and `!`, and may
// skip work that no lane needs with `any`. A lane's result must never depend on the other lanes.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>

namespace bnlab {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

/// What comparing two `Real`s gives.
template <class Real>
using Mask = decltype(std::declval<Real>() < std::declval<Real>());

template <class Real>
inline constexpr std::size_t lane_count = sizeof(Real) / sizeof(double);  // NOLINT(*-sizeof-expression): 1 for double

using std::abs;
using std::exp;
using std::log;
using std::pow;
using std::sqrt;

inline double select(bool mask, double if_true, double if_false) { return mask ? if_true : if_false; }
inline double min(double a, double b) { return b < a ? b : a; }
inline double max(double a, double b) { return a < b ? b : a; }
inline bool any(bool mask) { return mask; }
inline bool all(bool mask) { return mask; }

/// A mask that is `value` in every lane.
template <class Real>
Mask<Real> everywhere(bool value) {
  return Real(0) < Real(value ? 1 : 0);
}

/// The double whose bits are `change(bits)`.
double with_bits(double x, const auto& change) {
  return std::bit_cast<double>(change(std::bit_cast<std::uint64_t>(x)));
}

/// `lane_count<Real>` consecutive values, at any alignment.
inline void load(const double* from, double& value) { value = *from; }
inline void store(double* to, double value) { *to = value; }

template <class Real>
Real load(const double* from) {
  Real value;
  load(from, value);
  return value;
}

template <class Real>
std::array<double, lane_count<Real>> lanes_of(const Real& pack) {
  std::array<double, lane_count<Real>> values;  // NOLINT(*-member-init): filled here
  store(values.data(), pack);
  return values;
}

/// The lanes `value(0)`, `value(1)` and so on.
template <class Real, class Value>
Real from_lanes(const Value& value) {
  const auto join = [&]<std::size_t... Lane>(std::index_sequence<Lane...>) { return Real(value(Lane)...); };
  return join(std::make_index_sequence<lane_count<Real>>());
}

/// 0, 1, 2 and so on.
template <class Real>
Real lane_numbers() {
  return from_lanes<Real>([](std::size_t n) { return static_cast<double>(n); });
}

template <class Real>
Real square(const Real& x) {
  return x * x;
}

template <class Real>
Real clamped(const Real& x, const Real& low, const Real& high) {
  return max(low, min(x, high));
}

/// Whether to make a few selections that only the lanes in `rare` need. Wide packs select in one instruction, which is
/// cheaper than asking.
template <class Real>
bool worth_selecting(const Mask<Real>& rare) {
  return lane_count<Real> > 2 || any(rare);
}

/// 1/a and 1/b, for one division. Their product must lie within the range of doubles.
template <class Real>
std::pair<Real, Real> reciprocals(const Real& a, const Real& b) {
  const Real per_both = 1 / (a * b);
  return {b * per_both, a * per_both};
}

}  // namespace bnlab
