// The fields in which users state problems and read results.
#pragma once

#include "model/fields.hpp"

namespace bnlab {

struct Primitive {
  double alpha1, rho1, u1, p1, rho2, u2, p2;
  double v1 = 0, v2 = 0;  ///< In a plane,
  double w1 = 0, w2 = 0;  ///< and in a box.

  /// By `slot_of`.
  double& operator[](std::size_t field) { return this->*members()[field]; }
  double operator[](std::size_t field) const { return this->*members()[field]; }
  bool operator==(const Primitive&) const = default;

 private:
  static constexpr std::array<double Primitive::*, slot_count> members() {
    using P = Primitive;
    return {&P::alpha1, &P::rho1, &P::u1, &P::p1, &P::rho2, &P::u2, &P::p2, &P::v1, &P::v2, &P::w1, &P::w2};
  }
};

/// What mass transfer leaves of a phase that it uses up. A nucleus has twice as much.
inline constexpr double trace_fraction = 1e-9;

/// A phase with less than this share of a cell is vanishing: it may be tied to its host, and draws no notice.
inline constexpr double least_presence = 1e-3;

/// The same state with x reversed.
constexpr Primitive mirrored(Primitive state) {
  state.u1 = -state.u1;
  state.u2 = -state.u2;
  return state;
}

}  // namespace bnlab
