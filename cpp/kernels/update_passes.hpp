// The passes that read and write the cells of a grid: the update and the checks.
#pragma once

#include "kernels/single_cells.hpp"
#include "kernels/state_passes.hpp"

namespace bnlab {

/// A barotropic phase has no energy equation: its energy follows from its density and its motion.
template <class Real, std::size_t D, Barotropic Eos>
[[gnu::flatten, gnu::noinline]] void reset_energies(const Eos& eos, std::size_t k, Columns cells, Index count) {
  for (Index i = 0; i < count; i += lanes<Real>) {
    const auto [state, velocity] = kinematics(load_phase<Real, D>(cells, k, i));
    const Real e = eos.energy(state.rho, Real(0));
    store(cells[first_column_of(k) + energy_column] + i,
          select(state.alpha == 0, Real(0), state.alpha * state.rho * (e + 0.5 * dot(velocity, velocity))));
  }
}

template <class Real, std::size_t D>
[[gnu::flatten]] bool update_pass(const Method& method, Columns start, double ratio, Columns next, Index count) {
  const Laws& laws = method.flux.laws;
  const bool can_check = are_noble_abel(laws);
  const auto gases = vector_of<2>([&](std::size_t k) { return can_check ? *as_nasg(laws[k]) : Nasg{}; });
  const double vanishing_bound = method.presence.vanishing_bound();
  const Real lane = lane_numbers<Real>();
  Mask<Real> are_admissible = everywhere<Real>(can_check);
  for (Index i = 0; i < count; i += lanes<Real>) {
    VectorCell<Real, D> cell;
    const Mask<Real> is_spare = lane >= static_cast<double>(count - i);
    for_each_phase([&](std::size_t k) {
      const VectorPhase<Real, D> old = load_phase<Real, D>(start, k, i);
      const VectorPhase<Real, D> residual = load_phase<Real, D>(next, k, i);
      const Real alpha = old.alpha - ratio * residual.alpha;
      // What a stand-in's flux leaves in a cell is below rounding.
      const Mask<Real> stays_absent = old.alpha == 0 && abs(alpha) < 1e-16;
      if (all(stays_absent)) {
        cell[k] = {0, 0, vector_of<D>([](std::size_t) { return Real(0); }), 0};
        return;
      }
      cell[k] = {alpha, old.mass - ratio * residual.mass,
                 vector_of<D>([&](std::size_t d) { return old.momentum[d] - ratio * residual.momentum[d]; }),
                 old.energy - ratio * residual.energy};
      are_admissible = are_admissible &&
                       ((plainly_admissible(gases[k], cell[k]) && alpha > vanishing_bound) || stays_absent || is_spare);
      if (!any(stays_absent)) return;
      const auto kept = [&](const Real& value) { return select(stays_absent, Real(0), value); };
      cell[k] = {kept(alpha), kept(cell[k].mass),
                 vector_of<D>([&](std::size_t d) { return kept(cell[k].momentum[d]); }), kept(cell[k].energy)};
    });
    normalise_fractions(cell[0].alpha, cell[1].alpha);
    store_cell(next, i, cell);
  }
  for_each_phase([&](std::size_t k) {
    const auto reset = [&]<class Eos>(const Eos& eos) {
      if constexpr (Barotropic<Eos>) reset_energies<Real, D>(eos, k, next, count);
    };
    if (!can_check) std::visit(reset, laws[k]);
  });
  return all(are_admissible);
}

/// Whether `holds(phase)` does wherever phase k is present, in at least a pack of cells, with no look beyond them.
template <class Real, std::size_t D>
bool holds_throughout(Columns cells, std::size_t k, Index count, const auto& holds) {
  Mask<Real> good = everywhere<Real>(true);
  for (Index i = 0; i < count; i += lanes<Real>) {
    const VectorPhase<Real, D> phase = load_phase<Real, D>(cells, k, std::min(i, count - lanes<Real>));
    if (any(phase.alpha != 0)) good = good && (holds(phase) || phase.alpha == 0);
  }
  return all(good);
}

/// False if any cell is not admissible, and perhaps if one is near the edge of its law.
template <class Real, std::size_t D, class Eos>
[[gnu::flatten, gnu::noinline]] bool passes_check(const Eos& law, Columns cells, std::size_t k, Index count) {
  LawInLoop<Eos> eos = law;
  if constexpr (std::is_same_v<Eos, Nasg> || HasQuickCheck<Eos>) {
    const auto plainly = [&](const auto& phase) { return plainly_admissible(eos, phase); };
    if (holds_throughout<Real, D>(cells, k, count, plainly)) return true;
  }
  if constexpr (std::is_same_v<Eos, Nasg>) {
    return false;
  } else {
    return holds_throughout<Real, D>(
        cells, k, count, [&](const auto& phase) { return admissible(with_c2(eos, kinematics(phase).state)); });
  }
}

template <class Real, std::size_t D>
bool all_admissible(const Laws& laws, Columns cells, Index count) {
  const auto passes = [&](std::size_t k) {
    const auto check = [&]<class Eos>(const Eos& eos) {
      return passes_check<Real, D, FamilyOf<Eos>>(eos, cells, k, count);
    };
    return std::visit(check, laws[k]);
  };
  return (count >= lanes<Real> && passes(0) && passes(1)) || each_is_admissible(laws, cells, D, count);
}

template <class Real, std::size_t D>
[[gnu::flatten]] Range varying(Columns cells, Index count) {
  const auto matches = [&]<class R>(Index i, Index other) {
    Mask<R> same = everywhere<R>(true);
    for (Index k = 0; k < columns_for(D); ++k) same = same && load<R>(cells[k] + i) == R(cells[k][other]);
    return all(same);
  };
  Range part{0, count};
  while (part.size() >= lanes<Real> && matches.template operator()<Real>(part.first, 0)) part.first += lanes<Real>;
  while (part.size() > 0 && matches.template operator()<double>(part.first, 0)) ++part.first;
  if (part.size() == 0) return {count, 0};
  while (part.last >= lanes<Real> && matches.template operator()<Real>(part.last - lanes<Real>, count - 1))
    part.last -= lanes<Real>;
  while (matches.template operator()<double>(part.last - 1, count - 1)) --part.last;
  return part;
}

}  // namespace bnlab
