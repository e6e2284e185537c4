// The passes of kernels/state_passes.hpp that a tabulated law or a real fluid has in a form of its own. With a table
// all packs take each stage in turn, so that none waits for a look-up or a division of another.
#pragma once

#include "kernels/packs.hpp"

namespace bnlab {

/// Packs that follow each other go together, since they mostly share a cell of the table.
template <class Real>
void find_slices(const Table& eos, const double* rho, const double* e, Packs packs,
                 PerPack<Real, Slice<Real>>& slices) {
  for (std::size_t n = 0; n < packs.size();) {
    Range run{packs[n], packs[n]};
    for (; n < packs.size() && packs[n] == run.last; ++n) run.last += lanes<Real>;
    eos.spline().find_slices(rho + run.first, e + run.first, run.size(), &slices[run.first]);
  }
}

template <class Real>
[[gnu::flatten, gnu::noinline]] void pressure_pass(const Table& eos, BlockColumns states, Packs packs) {
  PerPack<Real, Slice<Real>> slices;
  find_slices<Real>(eos, states[rho_column], states[e_column], packs, slices);
  for (const Index i : packs) {
    const PhaseState<Real> state = load_phase<Real>(states, i);
    const PressurePoint<Real> point = slices[i].at(state.e);
    store(states.shifted(i)[p_column], point.p);
    store(states.shifted(i)[c_column], sqrt(point.c2(state.tau)));
  }
}

/// How far Newton's method has come towards the energy at a given density and pressure.
template <class Real>
struct EnergySearch {
  Real e;
  Mask<Real> found;

  /// One step, which mostly stays in the same cell of the grid. `slice` holds `e`, before and after.
  void improve(const Table& eos, const Real& rho, const Real& p, Slice<Real>& slice) {
    const Sloped<Real> at = slice.pressure(e);
    const Real step = (p - at.value) / at.slope;
    e = select(found, e, e + step);
    found = found || (abs(step) < 1e-8 * (slice.end - slice.start) && at.slope > 0);
    if (!all(slice.start <= e && e < slice.end)) slice = eos.spline().slice(rho, e);
  }

  /// A few more steps where they are needed, and where they fail the law's own inversion.
  [[gnu::noinline]] void finish(const Table& eos, const Real& rho, const Real& p, Slice<Real>& slice) {
    for (int round = 0; round < 4 && !all(found); ++round) improve(eos, rho, p, slice);
    if (all(found)) return;
    e = select(found, e, eos.energy(rho, p));
    slice = eos.spline().slice(rho, e);
  }
};

/// It starts from the energy at the cell's centre, and in a smooth flow two steps will do.
template <class Real>
[[gnu::flatten, gnu::noinline]] bool completion_pass(const Table& eos, BlockColumns states, BlockColumns centre,
                                                     Packs packs) {
  PerPack<Real, Slice<Real>> slices;
  find_slices<Real>(eos, states[rho_column], centre[e_column], packs, slices);
  PerPack<Real, EnergySearch<Real>> searches;
  for (const Index i : packs)
    searches[i] = {load<Real>(centre[e_column] + i), is_stand_in(load_at<Real>(states, alpha_column, i))};
  for (int round = 0; round < 2; ++round) {
    for (const Index i : packs) {
      const PhaseState<Real> given = load_phase<Real>(states, i);
      searches[i].improve(eos, given.rho, given.p, slices[i]);
    }
  }
  Mask<Real> good = everywhere<Real>(true);
  for (const Index i : packs) {
    PhaseState<Real> state = load_phase<Real>(states, i);
    if (!all(searches[i].found)) searches[i].finish(eos, state.rho, state.p, slices[i]);
    state.tau = 1 / state.rho;
    state.e = searches[i].e;
    state.c = sqrt(slices[i].at(state.e).c2(state.tau));
    store_completion(states, i, state);
    good = good && (admissible(state) || is_stand_in(state.alpha));
  }
  return all(good);
}

/// It starts on the isentrope through the cell's centre. In a smooth flow one step will do, whose error is of second
/// order in the cell's width like the face's own.
template <class Real>
[[gnu::flatten, gnu::noinline]] bool completion_pass(const RealFluid& eos, BlockColumns states, BlockColumns centre,
                                                     Packs packs) {
  Mask<Real> good = everywhere<Real>(true);
  for (const Index i : packs) {
    PhaseState<Real> state = load_phase<Real>(states, i);
    const PhaseState<Real> middle = load_phase<Real>(centre, i);
    const Mask<Real> is_absent = is_stand_in(state.alpha);
    state.tau = 1 / state.rho;
    const PressurePoint<Real> point = eos.at_pressure(select(is_absent, Real(0), state.rho), state.p,
                                                      middle.e - middle.p * (state.tau - middle.tau), 3e-4);
    state.e = point.e;
    state.c = sqrt(point.c2(state.tau));
    store_completion(states, i, state);
    good = good && (admissible(state) || is_absent);
  }
  return all(good);
}

}  // namespace bnlab
