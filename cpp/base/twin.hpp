// Two packs as one, with the vocabulary of base/lanes.hpp. In a long chain of dependent operations the processor waits
// on each. With two chains side by side it has work in between.
#pragma once

#include <concepts>
#include <type_traits>

#include "base/lanes.hpp"

namespace bnlab {

template <class Half>
struct TwinMask {
  Half a, b;

  friend TwinMask operator!(const TwinMask& x) { return {!x.a, !x.b}; }
  friend TwinMask operator&&(const TwinMask& x, const TwinMask& y) { return {x.a && y.a, x.b && y.b}; }
  friend TwinMask operator||(const TwinMask& x, const TwinMask& y) { return {x.a || y.a, x.b || y.b}; }
  friend TwinMask operator!=(const TwinMask& x, const TwinMask& y) { return {x.a != y.a, x.b != y.b}; }
  friend bool any(const TwinMask& x) { return any(x.a || x.b); }
  friend bool all(const TwinMask& x) { return all(x.a && x.b); }
};

template <class Half>
struct Twin {
  using Masks = TwinMask<Mask<Half>>;
  Half a, b;

  Twin() = default;
  Twin(const Half& first, const Half& second) : a(first), b(second) {}
  Twin(double value) : a(value), b(value) {}  // NOLINT(*-explicit-*)
  template <std::same_as<double>... Lane>
    requires(sizeof...(Lane) > 2)
  explicit Twin(Lane... lane) : Twin(load<Twin>(std::array{lane...}.data())) {}

  friend Twin operator-(const Twin& x) { return {-x.a, -x.b}; }
  friend Twin operator+(const Twin& x, const Twin& y) { return {x.a + y.a, x.b + y.b}; }
  friend Twin operator-(const Twin& x, const Twin& y) { return {x.a - y.a, x.b - y.b}; }
  friend Twin operator*(const Twin& x, const Twin& y) { return {x.a * y.a, x.b * y.b}; }
  friend Twin operator/(const Twin& x, const Twin& y) { return {x.a / y.a, x.b / y.b}; }

  friend Masks operator<(const Twin& x, const Twin& y) { return {x.a < y.a, x.b < y.b}; }
  friend Masks operator<=(const Twin& x, const Twin& y) { return {x.a <= y.a, x.b <= y.b}; }
  friend Masks operator>(const Twin& x, const Twin& y) { return y < x; }
  friend Masks operator>=(const Twin& x, const Twin& y) { return y <= x; }
  friend Masks operator==(const Twin& x, const Twin& y) { return {x.a == y.a, x.b == y.b}; }
  friend Masks operator!=(const Twin& x, const Twin& y) { return !(x == y); }

  friend Twin abs(const Twin& x) { return {abs(x.a), abs(x.b)}; }
  friend Twin sqrt(const Twin& x) { return {sqrt(x.a), sqrt(x.b)}; }
  friend Twin min(const Twin& x, const Twin& y) { return {min(x.a, y.a), min(x.b, y.b)}; }
  friend Twin max(const Twin& x, const Twin& y) { return {max(x.a, y.a), max(x.b, y.b)}; }
  friend Twin select(const Masks& mask, const Twin& x, const Twin& y) {
    return {select(mask.a, x.a, y.a), select(mask.b, x.b, y.b)};
  }
  friend Twin with_bits(const Twin& x, const auto& change) { return {with_bits(x.a, change), with_bits(x.b, change)}; }
  friend void load(const double* from, Twin& x) { x = {load<Half>(from), load<Half>(from + lane_count<Half>)}; }
  friend void store(double* to, const Twin& x) {
    store(to, x.a);
    store(to + lane_count<Half>, x.b);
  }
};

/// One lane stays one.
template <class Real>
using Doubled = std::conditional_t<lane_count<Real> == 1, Real, Twin<Real>>;

}  // namespace bnlab
