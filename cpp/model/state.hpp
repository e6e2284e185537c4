// The state of the two phases, as a cell stores it and as a Riemann solver wants it.
//
// Each phase carries its own fraction. Taking 1 - alpha1 for a trace of phase 2 would lose seven of its digits.
#pragma once

#include <cstring>
#include <optional>
#include <string>

#include "base/lanes.hpp"
#include "eos/law.hpp"
#include "model/primitive.hpp"

namespace bnlab {

/// One phase, per volume of mixture: alpha, alpha rho, alpha rho u, alpha rho (e + u^2/2). Also the flux of these.
template <class Real>
struct Conserved {
  Real alpha, mass, momentum, energy;
};

template <class Real>
struct Cell {
  Conserved<Real> phase1, phase2;
};

/// One phase, with tau = 1/rho and the sound speed c.
template <class Real>
struct PhaseState {
  Real alpha, rho, tau, u, p, e, c;
};

template <class Real>
struct State {
  PhaseState<Real> phase1, phase2;
};

/// Of a `Cell`, a `State` or the like, by the phase's index, from 0.
auto& phase_of(auto& both, std::size_t k) { return k == 0 ? both.phase1 : both.phase2; }

/// Calls `act(0)` and `act(1)`. Unlike a loop, it surely leaves no index to look up, so packs stay in registers.
template <std::size_t Phases = 2>
void for_each_phase(const auto& act) {
  act(std::size_t{0});
  if constexpr (Phases == 2) act(std::size_t{1});
}

/// Where the law does not admit the state, c is NaN or 0.
template <class Eos, class Real>
PhaseState<Real> phase_state(const Eos& eos, const Real& alpha, const Real& rho, const Real& u, const Real& p) {
  const Real tau = 1 / rho;
  const Real e = eos.energy(rho, p);
  const Real own_p = Barotropic<Eos> ? eos.pressure(rho, e) : p;
  return {alpha, rho, tau, u, own_p, e, sqrt(eos.bulk_modulus(rho, e, own_p) * tau)};
}

/// All but p and c, which are left at 0.
template <class Real>
PhaseState<Real> without_law(const Conserved<Real>& cell) {
  const Real per_mass = 1 / cell.mass;
  const Real u = cell.momentum * per_mass;
  return {cell.alpha, cell.mass / cell.alpha, cell.alpha * per_mass, u, 0, cell.energy * per_mass - 0.5 * u * u, 0};
}

/// Adds p and c^2 to a state `without_law`. That takes no root, and tells as well as c whether it is admissible.
template <class Eos, class Real>
PhaseState<Real> with_c2(const Eos& eos, PhaseState<Real> state) {
  if constexpr (Barotropic<Eos>) state.e = eos.energy(state.rho, Real(0));
  if constexpr (requires { eos.at_energy(state.rho, state.e); }) {
    const PressurePoint<Real> point = eos.at_energy(state.rho, state.e);
    state.p = point.p;
    state.c = point.c2(state.tau);
  } else {
    state.p = eos.pressure(state.rho, state.e);
    state.c = eos.bulk_modulus(state.rho, state.e, state.p) * state.tau;
  }
  return state;
}

template <class Eos, class Real>
PhaseState<Real> with_law(const Eos& eos, const PhaseState<Real>& given) {
  PhaseState<Real> state = with_c2(eos, given);
  state.c = sqrt(state.c);
  return state;
}

template <class Eos, class Real>
PhaseState<Real> phase_state(const Eos& eos, const Conserved<Real>& cell) {
  return with_law(eos, without_law(cell));
}

/// The bulk modulus, rho c^2.
template <class Real>
Real modulus_of(const PhaseState<Real>& state) {
  return state.rho * square(state.c);
}

/// A positive fraction and density, and a real, finite sound speed. Neither e nor p need be positive.
template <class Real>
Mask<Real> admissible(const PhaseState<Real>& state) {
  return state.alpha > 0 && state.rho > 0 && state.c > 0 && state.c < infinity;
}

template <class Real>
Mask<Real> admissible(const State<Real>& state) {
  return admissible(state.phase1) && admissible(state.phase2);
}

template <class Real>
Conserved<Real> conserved(const PhaseState<Real>& state) {
  const Real mass = state.alpha * state.rho;
  return {state.alpha, mass, mass * state.u, mass * (state.e + 0.5 * state.u * state.u)};
}

/// The conservative part of the flux: alpha times Euler's. Alpha itself has none.
template <class Real>
Conserved<Real> physical_flux(const Real& alpha, const Real& rho, const Real& u, const Real& p, const Real& e) {
  const Real mass = alpha * rho * u;
  const Real force = alpha * p;
  return {Real(0), mass, mass * u + force, mass * (e + 0.5 * u * u) + force * u};
}

template <class Real>
Conserved<Real> physical_flux(const PhaseState<Real>& state) {
  return physical_flux(state.alpha, state.rho, state.u, state.p, state.e);
}

/// a - weight b.
template <class Real, class Weight>
Conserved<Real> difference(const Conserved<Real>& a, const Weight& weight, const Conserved<Real>& b) {
  return {a.alpha - weight * b.alpha, a.mass - weight * b.mass, a.momentum - weight * b.momentum,
          a.energy - weight * b.energy};
}

template <class Real, class Weight>
Cell<Real> difference(const Cell<Real>& a, const Weight& weight, const Cell<Real>& b) {
  return {difference(a.phase1, weight, b.phase1), difference(a.phase2, weight, b.phase2)};
}

template <class Real>
Cell<Real> select_cell(const Mask<Real>& mask, const Cell<Real>& if_true, const Cell<Real>& if_false) {
  const auto phase = [&](const Conserved<Real>& a, const Conserved<Real>& b) {
    return Conserved<Real>{select(mask, a.alpha, b.alpha), select(mask, a.mass, b.mass),
                           select(mask, a.momentum, b.momentum), select(mask, a.energy, b.energy)};
  };
  return {phase(if_true.phase1, if_false.phase1), phase(if_true.phase2, if_false.phase2)};
}

template <class Real>
Mask<Real> equal(const Cell<Real>& a, const Cell<Real>& b) {
  const auto phase = [](const Conserved<Real>& x, const Conserved<Real>& y) {
    return x.alpha == y.alpha && x.mass == y.mass && x.momentum == y.momentum && x.energy == y.energy;
  };
  return phase(a.phase1, b.phase1) && phase(a.phase2, b.phase2);
}

/// alpha1(right) - alpha1(left), from the rarer phase.
template <class Real>
Real alpha1_jump(const State<Real>& left, const State<Real>& right) {
  return select(left.phase1.alpha + right.phase1.alpha < 1, right.phase1.alpha - left.phase1.alpha,
                left.phase2.alpha - right.phase2.alpha);
}

/// Makes the fractions add up to 1, trusting the smaller.
template <class Real>
void normalise_fractions(Real& alpha1, Real& alpha2) {
  const Mask<Real> first_is_rarer = alpha1 < alpha2;
  alpha1 = select(first_is_rarer, alpha1, 1 - alpha2);
  alpha2 = select(first_is_rarer, 1 - alpha1, alpha2);
}

inline bool same_bits(const Cell<double>& a, const Cell<double>& b) {
  return std::memcmp(&a, &b, sizeof a) == 0;  // NOLINT(*-memory-comparison, cert-*): the bits are what is meant
}

// One state at a time, for any pair of laws.
inline std::optional<std::size_t> absent_phase(const State<double>& state) {
  if (state.phase1.alpha == 0) return 0;
  return state.phase2.alpha == 0 ? std::optional<std::size_t>(1) : std::nullopt;
}

/// Whether each phase is admissible or absent.
inline bool is_valid(const State<double>& state) {
  const std::optional<std::size_t> absent = absent_phase(state);
  return absent ? admissible(phase_of(state, 1 - *absent)) : admissible(state);
}

PhaseState<double> state_of(const Law& law, double alpha, double rho, double u, double p);
State<double> to_state(const Primitive& primitive, const Laws& laws);
State<double> to_state(const Cell<double>& cell, const Laws& laws);
Cell<double> to_cell(const Primitive& primitive, const Laws& laws);
Primitive to_primitive(const State<double>& state);

/// Which quantity is not admissible and why, as a clause; nothing if the state `is_valid`.
std::optional<std::string> state_fault(const State<double>& state, const Laws& laws);

}  // namespace bnlab
