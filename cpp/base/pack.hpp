// One of xsimd's registers, with the vocabulary of base/lanes.hpp.
#pragma once

// g++ 12 warns about the deliberately undefined registers in its own AVX-512 header.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wuninitialized"
#include <xsimd/xsimd.hpp>
#pragma GCC diagnostic pop
#else
#include <xsimd/xsimd.hpp>
#endif

#include "base/exponential.hpp"

namespace bnlab {

// Both types spell out their copies. Left to itself g++ copies a struct of packs as bytes, in pieces narrower than a
// register, and the load that follows stalls: that costs a third of the flux's time.
// NOLINTBEGIN(*-explicit-*, *-self-assignment)

template <class Arch>
struct PackMask {
  xsimd::batch_bool<double, Arch> lanes;

  PackMask() = default;
  PackMask(xsimd::batch_bool<double, Arch> from) { lanes.data = from.data; }
  PackMask(const PackMask& other) { lanes.data = other.lanes.data; }
  PackMask& operator=(const PackMask& other) {
    lanes.data = other.lanes.data;
    return *this;
  }

  friend PackMask operator!(const PackMask& a) { return ~a.lanes; }
  friend PackMask operator&&(const PackMask& a, const PackMask& b) { return a.lanes & b.lanes; }
  friend PackMask operator||(const PackMask& a, const PackMask& b) { return a.lanes | b.lanes; }
  friend PackMask operator!=(const PackMask& a, const PackMask& b) { return a.lanes ^ b.lanes; }
  friend bool any(const PackMask& a) { return xsimd::any(a.lanes); }
  friend bool all(const PackMask& a) { return xsimd::all(a.lanes); }
};

/// The functions are friends, so that a plain double converts to a pack on either side of an operator.
template <class Arch>
struct Pack {
  using Register = xsimd::batch<double, Arch>;
  Register lanes;

  Pack() = default;
  Pack(Register from) { lanes.data = from.data; }
  Pack(double value) : Pack(Register(value)) {}
  template <class... Rest>
  Pack(double first, double second, Rest... rest) : Pack(Register(first, second, rest...)) {}
  Pack(const Pack& other) { lanes.data = other.lanes.data; }
  Pack& operator=(const Pack& other) {
    lanes.data = other.lanes.data;
    return *this;
  }

  friend Pack operator-(const Pack& a) { return -a.lanes; }
  friend Pack operator+(const Pack& a, const Pack& b) { return a.lanes + b.lanes; }
  friend Pack operator-(const Pack& a, const Pack& b) { return a.lanes - b.lanes; }
  friend Pack operator*(const Pack& a, const Pack& b) { return a.lanes * b.lanes; }
  friend Pack operator/(const Pack& a, const Pack& b) { return a.lanes / b.lanes; }

  friend PackMask<Arch> operator<(const Pack& a, const Pack& b) { return a.lanes < b.lanes; }
  friend PackMask<Arch> operator<=(const Pack& a, const Pack& b) { return a.lanes <= b.lanes; }
  friend PackMask<Arch> operator>(const Pack& a, const Pack& b) { return b < a; }
  friend PackMask<Arch> operator>=(const Pack& a, const Pack& b) { return b <= a; }
  friend PackMask<Arch> operator==(const Pack& a, const Pack& b) { return a.lanes == b.lanes; }
  friend PackMask<Arch> operator!=(const Pack& a, const Pack& b) { return !(a == b); }

  friend Pack abs(const Pack& a) { return xsimd::abs(a.lanes); }
  friend Pack sqrt(const Pack& a) { return xsimd::sqrt(a.lanes); }
  friend Pack exp(const Pack& a) { return Register(exp_of(a.lanes.data)); }
  friend Pack exponential(const Pack& a) { return exp(a); }
  friend Pack power(const Pack& a, double y) { return Register(power_of(a.lanes.data, y)); }
  friend Pack log(const Pack& a) { return Register(log_of(a.lanes.data)); }
  friend Pack pow(const Pack& positive, const Pack& y) { return exp(y * log(positive)); }
  friend Pack min(const Pack& a, const Pack& b) { return xsimd::min(a.lanes, b.lanes); }
  friend Pack max(const Pack& a, const Pack& b) { return xsimd::max(a.lanes, b.lanes); }

  friend Pack select(const PackMask<Arch>& mask, const Pack& if_true, const Pack& if_false) {
    return xsimd::select(mask.lanes, if_true.lanes, if_false.lanes);
  }
  friend Pack with_bits(const Pack& x, const auto& change) {
    return xsimd::bitwise_cast<double>(change(xsimd::bitwise_cast<std::uint64_t>(x.lanes)));
  }
  friend void load(const double* from, Pack& value) { value = Register::load_unaligned(from); }
  friend void store(double* to, const Pack& value) { value.lanes.store_unaligned(to); }

 private:
  // One copy each keeps the module small. They are `const`, so a law that asks twice still computes once.
  using Bare = typename Register::register_type;
  [[gnu::noinline, gnu::const, gnu::flatten]] static Bare exp_of(Bare x) {
    return bnlab::exponential<Pack>(Register(x)).lanes;
  }
  [[gnu::noinline, gnu::const, gnu::flatten]] static Bare power_of(Bare x, double y) {
    return bnlab::power<Pack>(Register(x), y).lanes;
  }
  [[gnu::noinline, gnu::const, gnu::flatten]] static Bare log_of(Bare x) { return xsimd::log(Register(x)); }
};

// NOLINTEND(*-explicit-*, *-self-assignment)

}  // namespace bnlab
