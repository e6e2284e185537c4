// The scratch columns through which the passes over a block hand on their results.
#pragma once

#include <array>

#include "kernels/kernel.hpp"

namespace bnlab {

/// Like `Columns`, with a stride that the compiler knows, so that one register addresses every column.
struct BlockColumns {
  static constexpr Index stride = block_span + widest_pack;
  double* data;

  double* operator[](Index column) const { return data + column * stride; }
  [[nodiscard]] BlockColumns from(Index column) const { return {(*this)[column]}; }
  [[nodiscard]] BlockColumns shifted(Index entries) const { return {data + entries}; }
};

/// Left uninitialised: each pass writes what the next one reads.
template <Index Count>
class Scratch {  // NOLINT(*-member-init)
 public:
  [[nodiscard]] BlockColumns columns() { return {values_.data()}; }

 private:
  alignas(64) std::array<double, Count * BlockColumns::stride> values_;
};

// A block of states: the members of `PhaseState` in order, for each phase.
enum : unsigned char { alpha_column, rho_column, tau_column, u_column, p_column, e_column, c_column };
inline constexpr Index phase_columns = c_column + 1;
inline constexpr Index state_columns = 2 * phase_columns;

template <class Real>
PhaseState<Real> load_phase(BlockColumns from, Index i) {
  const auto column = [&](Index k) { return load<Real>(from.shifted(i)[k]); };
  return {column(alpha_column), column(rho_column), column(tau_column), column(u_column),
          column(p_column),     column(e_column),   column(c_column)};
}

template <class Real>
State<Real> load_state(BlockColumns from, Index i) {
  return {load_phase<Real>(from, i), load_phase<Real>(from.from(phase_columns), i)};
}

template <class Real>
void store_phase(BlockColumns to, Index i, const PhaseState<Real>& state) {
  store(to.shifted(i)[alpha_column], state.alpha);
  store(to.shifted(i)[rho_column], state.rho);
  store(to.shifted(i)[tau_column], state.tau);
  store(to.shifted(i)[u_column], state.u);
  store(to.shifted(i)[p_column], state.p);
  store(to.shifted(i)[e_column], state.e);
  store(to.shifted(i)[c_column], state.c);
}

/// What a law adds to alpha, rho, u and p.
template <class Real>
void store_completion(BlockColumns to, Index i, const PhaseState<Real>& state) {
  store(to.shifted(i)[tau_column], state.tau);
  store(to.shifted(i)[e_column], state.e);
  store(to.shifted(i)[c_column], state.c);
}

template <class Real>
void store_state(BlockColumns to, Index i, const State<Real>& state) {
  store_phase(to, i, state.phase1);
  store_phase(to.from(phase_columns), i, state.phase2);
}

// A block of faces: the flux `minus`, the flux `plus`, and the speed, which is negative where the face is not solved.
inline constexpr Index speed_column = 2 * cell_columns;
/// In a plane there follows each phase's velocity across the line. Both lie this far from their phase's flux.
inline constexpr Index carried_column = speed_column + 1;
inline constexpr Index face_columns = carried_column + conserved_columns + 1;

template <class Real>
void store_face(BlockColumns to, Index i, const FaceFlux<Real>& flux) {
  store_cell(to, i, flux.minus);
  store_cell(to.from(cell_columns), i, flux.plus);
  store(to.shifted(i)[speed_column], select(flux.solved, flux.speed, Real(-1)));
}

/// `count` faces: face i lies between the states `left[i]` and `right[i]`.
struct Faces {
  BlockColumns left, right, fluxes;
  Index count;
  Upcoming upcoming{};

  [[nodiscard]] Faces part(Index first, Index length) const {
    return {left.shifted(first), right.shifted(first), fluxes.shifted(first), length, upcoming.shifted(first)};
  }
};

/// The faces by which each cell of a block is entered and left, going along its line.
struct CellFaces {
  BlockColumns in, out;

  /// One phase's columns, at cell i.
  [[nodiscard]] CellFaces at(Index phase, Index i) const {
    return {in.from(phase * conserved_columns).shifted(i), out.from(phase * conserved_columns).shifted(i)};
  }
};

/// What passes through a face of a plane's line, by the flux in the columns from `side` on.
inline Totals through_face(BlockColumns faces, Index side, Index i) {
  Totals through = totals(load_cell<double>(faces.from(side), i));
  for (Index phase = 0; phase < 2; ++phase) {
    const double flux = faces[phase * conserved_columns + mass_column][i];
    const double v = faces[phase * conserved_columns + carried_column][i];
    through.across += flux * v;
    through.energy += 0.5 * flux * square(v);
  }
  return through;
}

template <class Real>
inline constexpr Index lanes = static_cast<Index>(lane_count<Real>);

/// One value for each pack, by the place of its first entry. Left uninitialised.
template <class Real, class Value, Index Entries = block_span>
class PerPack {  // NOLINT(*-member-init)
 public:
  Value& operator[](Index i) { return values_[static_cast<std::size_t>(i) / lane_count<Real>]; }

 private:
  std::array<Value, Entries / lanes<Real>> values_;
};

/// Repeats the last of `count` entries through one more pack, so that spare lanes have easy and harmless work.
template <class Real>
void pad(BlockColumns block, Index columns, Index count) {
  for (Index k = 0; k < columns; ++k) store(block[k] + count, Real(block[k][count - 1]));
}

}  // namespace bnlab
