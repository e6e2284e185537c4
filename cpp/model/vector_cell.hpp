// A cell of a flow in D dimensions: each phase's momentum is a vector, and its energy holds all of its motion.
//
// Sums over the components are written so that exchanging x and y changes no bit.
#pragma once

#include "model/state.hpp"

namespace bnlab {

inline constexpr std::size_t most_dimensions = 3;

/// On a face that is normal to an `axis`, the velocity along that axis changes places with the one along x. This is the
/// component that then stands in place n.
constexpr std::size_t rotated_component(std::size_t axis, std::size_t n) { return n == 0 ? axis : (n == axis ? 0 : n); }

template <class Real, std::size_t D>
using Vector = std::array<Real, D>;

/// The vector whose components are `component(0)`, `component(1)` and so on.
template <std::size_t D>
constexpr auto vector_of(const auto& component) {
  return [&]<std::size_t... Axis>(std::index_sequence<Axis...>) {
    return std::array{component(Axis)...};
  }(std::make_index_sequence<D>());
}

template <class Real, std::size_t D>
Real dot(const Vector<Real, D>& a, const Vector<Real, D>& b) {
  Real sum = a[0] * b[0];
  for (std::size_t d = 1; d < D; ++d) sum = sum + a[d] * b[d];
  return sum;
}

/// Like `Conserved`.
template <class Real, std::size_t D>
struct VectorPhase {
  Real alpha, mass;
  Vector<Real, D> momentum;
  Real energy;
};

template <class Real, std::size_t D>
using VectorCell = std::array<VectorPhase<Real, D>, 2>;

/// For code that takes one cell at a time. The components that a flow lacks are 0.
using FullCell = VectorCell<double, most_dimensions>;
using FullPhase = FullCell::value_type;

/// With the first E components of the momenta, and 0 for those that it lacks.
template <std::size_t E, std::size_t D>
VectorCell<double, E> with_components(const VectorCell<double, D>& cell) {
  return vector_of<2>([&](std::size_t k) {
    const auto momentum = vector_of<E>([&](std::size_t d) { return d < D ? cell[k].momentum[d] : 0; });
    return VectorPhase<double, E>{cell[k].alpha, cell[k].mass, momentum, cell[k].energy};
  });
}

/// a + weight b.
inline FullPhase sum(const FullPhase& a, double weight, const FullPhase& b) {
  return {a.alpha + weight * b.alpha, a.mass + weight * b.mass,
          vector_of<most_dimensions>([&](std::size_t d) { return a.momentum[d] + weight * b.momentum[d]; }),
          a.energy + weight * b.energy};
}

/// What follows from one phase of a cell without its law.
template <class Real, std::size_t D>
struct Kinematics {
  PhaseState<Real> state;  ///< Its u is the first component, and its p and c are left at 0.
  Vector<Real, D> velocity;
};

template <class Real, std::size_t D>
Kinematics<Real, D> kinematics(const VectorPhase<Real, D>& phase) {
  const Real per_mass = 1 / phase.mass;
  const Vector<Real, D> u = vector_of<D>([&](std::size_t d) { return phase.momentum[d] * per_mass; });
  const Real e = phase.energy * per_mass - 0.5 * dot(u, u);
  return {{phase.alpha, phase.mass / phase.alpha, phase.alpha * per_mass, u[0], 0, e, 0}, u};
}

/// True only if this phase is `admissible`, and with no division. It leaves out those within 2e-10 of the law's edge,
/// and those whose products might leave the range of doubles.
template <class Real, std::size_t D>
Mask<Real> plainly_admissible(const Nasg& law, const VectorPhase<Real, D>& phase) {
  const auto& [alpha, mass, momentum, energy] = phase;
  // The thermal energy, times the mass, with a margin on each term that is taken from the whole energy.
  constexpr double margin = 1 + 2e-10;
  const double per_mass = law.q - law.p_inf * law.b + 2e-10 * abs(law.q);
  const Real held = mass * (energy - per_mass * mass - margin * law.p_inf * alpha);
  return held > (0.5 * margin) * dot(momentum, momentum) + 1e-100 && min(mass, alpha - margin * law.b * mass) > 1e-50 &&
         max(mass, held) < 1e50;
}

template <class Real, std::size_t D, HasQuickCheck Eos>
Mask<Real> plainly_admissible(const Eos& law, const VectorPhase<Real, D>& phase) {
  const PhaseState<Real> state = kinematics(phase).state;
  return phase.alpha > 0 && law.plainly_admits(state.rho, state.e);
}

using FullVector = Vector<double, most_dimensions>;

/// A state with its velocity vectors. The u of `state` is along some normal, and `tangential` is each phase's v and w.
struct FullState {
  State<double> state;
  std::array<Vector<double, 2>, 2> tangential{};

  [[nodiscard]] FullVector velocity(std::size_t k) const {
    return {phase_of(state, k).u, tangential[k][0], tangential[k][1]};
  }
};

inline std::optional<std::size_t> absent_phase(const FullCell& cell) {
  if (cell[0].alpha == 0) return 0;
  return cell[1].alpha == 0 ? std::optional<std::size_t>(1) : std::nullopt;
}

/// An absent phase has the fraction 0, and otherwise the values of the other.
inline FullState without_phase(const FullState& full, std::size_t k) {
  const auto& [alpha, rho, tau, u, p, e, c] = phase_of(full.state, 1 - k);
  const double alpha1 = k == 0 ? 0 : 1;
  return {{{alpha1, rho, tau, u, p, e, c}, {1 - alpha1, rho, tau, u, p, e, c}},
          {full.tangential[1 - k], full.tangential[1 - k]}};
}

/// Rotated to the faces that are normal to `axis`.
FullState to_state(const FullCell& cell, const Laws& laws, std::size_t axis = 0);
inline Primitive to_primitive(const FullState& full) {
  const auto& [one, two] = full.state;
  const auto& [first, second] = full.tangential;
  return {one.alpha, one.rho, one.u, one.p, two.rho, two.u, two.p, first[0], second[0], first[1], second[1]};
}

/// The cell of a state that users typed.
FullCell full_cell(const Primitive& state, const Laws& laws);
std::optional<std::string> cell_fault(const FullCell& cell, const Laws& laws);

inline bool same_bits(const FullCell& a, const FullCell& b) {
  return std::memcmp(&a, &b, sizeof a) == 0;  // NOLINT(*-memory-comparison, cert-*): the bits are what is meant
}

}  // namespace bnlab
