// A phase whose fraction is 0 is absent: the cell holds nothing of it. It appears when it flows in, or from a nucleus
// in a fluid that boils, condenses or cavitates. It vanishes when next to nothing is left. docs/step.md has the rules.
#pragma once

#include "base/exponential.hpp"
#include "model/sources/mixture.hpp"
#include "model/vector_cell.hpp"

namespace bnlab {

/// Less than this of a phase that was absent is the rounding of a flux, and has no state of its own.
inline constexpr double least_inflow = 1e-12;
/// The fraction with which a nucleus starts. It is more than `Presence::least` can be.
inline constexpr double nucleus_fraction = 2 * trace_fraction;

struct Presence {
  /// A state of each phase at rest, for a cavity's nucleus, and to show where the phase is absent.
  State<double> reference{};
  /// A phase vanishes once it has less than this share of a cell, and none flows in.
  double least = 0;
  /// Mass passes between the phases. One that vanishes then joins the other, so only its share of the volume counts.
  bool has_transfer = false;
  /// By the phase that fills a cell: whether a cavity of the other opens under tension, and whether it turns into the
  /// other beyond saturation.
  std::array<bool, 2> cavitates{}, transforms{};

  /// No phase vanishes that has more of the volume than this.
  [[nodiscard]] double vanishing_bound() const { return max(least, least_inflow); }
};

/// `least_stated` is the least fraction above 0 that the problem gives. It is computed as it stands.
Presence presence_of(const State<double>& reference, double least_stated, const Laws& laws, const Sources& sources);

/// Whether a phase with this fraction and mass vanishes, in a step that began with the fraction `before`.
template <class Real>
Mask<Real> vanishes(const Presence& presence, const Real& alpha, const Real& before, const Real& mass,
                    const Real& other_mass) {
  const Mask<Real> is_light = abs(mass) < (presence.has_transfer ? infinity : presence.least) * other_mass;
  const Mask<Real> drains = abs(alpha) < presence.least && alpha <= before && is_light;
  return alpha != 0 && (drains || (before == 0 && abs(alpha) < least_inflow));
}

/// Whether a fluid has a higher chemical potential than the `other` phase would at its pressure and temperature.
template <class Real>
Mask<Real> is_metastable(const Nasg& own, const Nasg& other, const PhaseState<Real>& state) {
  const Real T = (state.e - own.q - own.p_inf * (state.tau - own.b)) * (1 / own.cv);
  return specific(own, state.p + own.p_inf, T).mu > specific(other, state.p + other.p_inf, T).mu;
}

/// The same for a real fluid, whose boiling curve spares the search for the other phase's state.
template <class Real>
Mask<Real> is_metastable(const RealFluid& own, const PhaseState<Real>& state) {
  const Real boiling = own.fit().boiling_pressure(own.thermodynamics(state.rho, state.e).T);
  return own.fit().is_liquid() ? state.p < boiling : state.p > boiling;
}

/// The cell without phase k. The other keeps its density, velocity and pressure, unless it takes up the mass.
FullCell without_phase(const FullCell& cell, std::size_t k, const Presence& presence);
/// The cell with a nucleus of phase k, made out of the other.
FullCell with_nucleus(const FullCell& cell, std::size_t k, const Laws& laws, const Presence& presence);

/// A state of a phase of which a problem says nothing: at the pressure p if its law can bear that, at the `temperature`
/// if that is a number, and otherwise with a density that is as near to `rho` as may be.
PhaseState<double> plausible_state(const Law& law, double p, double temperature, double rho);

/// Gives an absent phase a state that its law admits: the reference density, and the other's velocity and, if it can
/// bear that, its pressure. It gets this `fraction`.
FullState with_both_phases(FullState full, const Laws& laws, const Presence& presence, double fraction);
/// A cell as users see it. All values are finite.
Primitive to_primitive(const FullCell& cell, const Laws& laws, const Presence& presence);

}  // namespace bnlab
