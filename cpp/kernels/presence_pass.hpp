// The pass that finds where a phase is to vanish, and where a nucleus is to form (model/presence.hpp).
#pragma once

#include "kernels/state_passes.hpp"

namespace bnlab {

/// Lists the cells of phase k that need a nucleus of the other. So does a cavity with next to no gas, which would
/// otherwise expand without end.
template <class Real, std::size_t D, class Eos>
[[gnu::flatten, gnu::noinline]] void find_nuclei(const Eos& law, const Method& method, std::size_t k, Columns cells,
                                                 Index count, PackList& found) {
  LawInLoop<Eos> eos = law;
  const double least = method.presence.least;
  const double least_mass =
      method.presence.cavitates[k] ? least * phase_of(method.presence.reference, 1 - k).rho : -infinity;
  const Nasg* const other = method.presence.transforms[k] ? as_nasg(method.flux.laws[1 - k]) : nullptr;
  for (Index i = 0; i < count; i += lanes<Real>) {
    const VectorPhase<Real, D> rarer = load_phase<Real, D>(cells, 1 - k, i);
    const Mask<Real> lacks_gas = rarer.mass < least_mass && rarer.alpha < 0.5;
    const Mask<Real> lacks_nucleus = rarer.alpha < least;
    if (!any(lacks_gas || lacks_nucleus)) continue;
    const PhaseState<Real> state = with_c2(eos, kinematics(load_phase<Real, D>(cells, k, i)).state);
    Mask<Real> nucleates = lacks_gas && state.p < 0;
    if constexpr (std::is_same_v<Eos, Nasg>) {
      if (other != nullptr) nucleates = nucleates || (lacks_nucleus && is_metastable(eos, *other, state));
    } else if constexpr (std::is_same_v<Eos, RealFluid>) {
      if (method.presence.transforms[k]) nucleates = nucleates || (lacks_nucleus && is_metastable(eos, state));
    }
    add_lanes<Real>(found, nucleates, i, count);
  }
}

template <class Real, std::size_t D>
void find_nucleating(const Method& method, std::size_t k, Columns cells, Index count, PackList& found) {
  const auto find = [&]<class Eos>(const Eos& eos) {
    find_nuclei<Real, D, FamilyOf<Eos>>(eos, method, 1 - k, cells, count, found);
  };
  std::visit(find, method.flux.laws[1 - k]);
}

template <class Real>
[[gnu::flatten]] void find_vanishing(const Presence& presence, std::size_t k, Columns start, Columns next, Index count,
                                     PackList& found) {
  const double least = presence.vanishing_bound();
  for (Index i = 0; i < count; i += lanes<Real>) {
    const auto at = [&](Columns cells, std::size_t phase, Index column) {
      return load<Real>(cells[first_column_of(phase) + column] + i);
    };
    const Real alpha = at(next, k, fraction_column);
    if (!any(alpha != 0 && alpha < least)) continue;
    add_lanes<Real>(found,
                    vanishes(presence, alpha, at(start, k, fraction_column), at(next, k, mass_column),
                             at(next, 1 - k, mass_column)),
                    i, count);
  }
}

}  // namespace bnlab
