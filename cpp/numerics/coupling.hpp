// The slopes and the half step treat each phase on its own, and so let the two drift apart. Under fast drag or pressure
// relaxation they do not, and the face states must not either: the difference would act as a first-order viscosity.
#pragma once

#include "model/sources/rates.hpp"

namespace bnlab {

/// The shares, from 0 to 1, of a slip and of a gap between the pressures that the exchanges close within some time.
template <class Real>
struct Coupling {
  Real drag, pressure;
};

/// For a time of z relaxation times. It starts as z^2, since the splitting has counted a slow exchange already. It is a
/// half at z = 4, where the half step spans two relaxation times and the exchange has all but done its work.
template <class Real>
Real share_to_close(const Real& z) {
  return 1 - 1 / (1 + z * z * (1. / 16));
}

/// The pressures close no faster than the velocities: one pressure without drag is not hyperbolic, and needs the
/// viscosity. For that, drag has the longer time in which the mixture's own sound, at Wood's speed, goes as far.
template <class Real>
Coupling<Real> coupling_of(const State<Real>& cell, const Sources& sources, const auto& time) {
  if (sources.velocity == 0) return {0, 0};
  if (sources.velocity == instant && sources.pressure == instant) return {1, 1};
  const auto& [one, two] = cell;
  const Real scale = max(Real(time), Real(1e-200)) / (one.alpha * two.alpha);
  const Real drag = drag_rate(sources, cell) * scale * (one.tau * two.alpha + two.tau * one.alpha);
  const Real springs = modulus_of(one) * two.alpha + modulus_of(two) * one.alpha;
  if (sources.pressure == 0) return {share_to_close(drag), 0};
  const Real relaxation = relaxation_rate(sources, cell) * scale * springs;
  const Real slowness2 = (one.alpha * one.rho + two.alpha * two.rho) * springs * square(max(one.c, two.c)) /
                         (modulus_of(one) * modulus_of(two));
  return {share_to_close(drag), share_to_close<Real>(drag * sqrt(slowness2)) * share_to_close(relaxation)};
}

/// The same within the time that sound takes to cross a cell of this width, for phases that do not slip. It says how
/// far they weigh, flow and carry sound as one mixture.
template <class Real>
Coupling<Real> acoustic_coupling(State<Real> state, const Sources& sources, double width) {
  state.phase1.u = state.phase2.u;
  return coupling_of(state, sources, width / max(state.phase1.c, state.phase2.c));
}

/// Closes differences between the phases near the state of one cell, to first order in their size.
template <class Real>
class Closure {
 public:
  Closure(const State<Real>& cell, const Coupling<Real>& coupling) {  // NOLINT(*-member-init)
    const auto& [one, two] = cell;
    const Real mass1 = one.alpha * one.rho;
    const Real mass2 = two.alpha * two.rho;
    const auto [per_mass, per_spring] =
        reciprocals<Real>(mass1 + mass2, modulus_of(one) * two.alpha + modulus_of(two) * one.alpha);
    yield_ = {-mass2 * (coupling.drag * per_mass), mass1 * (coupling.drag * per_mass)};
    swelling_ = {two.alpha * (coupling.pressure * per_spring), -one.alpha * (coupling.pressure * per_spring)};
  }

  /// What phase k gains in velocity, for the slip u1 - u2. The momentum is kept.
  [[nodiscard]] Real kick(std::size_t k, const Real& slip) const { return yield_[k] * slip; }
  /// By what share phase k grows in volume, for the gap p1 - p2. The whole volume is kept.
  [[nodiscard]] Real growth(std::size_t k, const Real& gap) const { return swelling_[k] * gap; }

 private:
  std::array<Real, 2> yield_, swelling_;
};

}  // namespace bnlab
