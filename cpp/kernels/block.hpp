// The layout of the scratch arrays in which the passes hand on their results. A block is a piece of one row of cells,
// and a column is an array with one quantity for each cell or face of the block.
#pragma once

#include <array>

#include "mesh/cells.hpp"
#include "riemann/face.hpp"

namespace bnlab {

/// Whole cache lines, of which one is for the halo, and few enough for a block's columns to stay in the nearest
/// caches.
inline constexpr Index block_span = 176;
inline constexpr Index block_cells = block_span - cache_line;

/// Like `Columns`, with a stride that the compiler knows, so that one register addresses every column.
struct BlockColumns {
  static constexpr Index stride = block_span + widest_pack;
  double* data;

  double* operator[](Index column) const { return data + column * stride; }
  [[nodiscard]] BlockColumns from(Index column) const { return {(*this)[column]}; }
  [[nodiscard]] BlockColumns of_phase(std::size_t k) const { return from(static_cast<Index>(k)); }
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

template <class Real>
inline constexpr Index lanes = static_cast<Index>(lane_count<Real>);

template <class Real>
Real load_at(BlockColumns from, Index column, Index i) {
  return load<Real>(from.shifted(i)[column]);
}

template <class Real>
void store_at(BlockColumns to, Index column, Index i, const Real& value) {
  store(to.shifted(i)[column], value);
}

// A block of states has two columns, one a phase, for each member of `PhaseState`, and then for v and w. So a view
// from column 1 on shows phase 2 in the place of phase 1. At the centres u, v and w are along x, y and z. At the faces
// u is along the normal.
enum : unsigned char {
  alpha_column = 0,
  rho_column = 2,
  tau_column = 4,
  u_column = 6,
  p_column = 8,
  e_column = 10,
  c_column = 12
};
inline constexpr Index state_columns = c_column + 2;
constexpr Index state_columns_for(std::size_t dimensions) {
  return state_columns + 2 * (static_cast<Index>(dimensions) - 1);
}
inline constexpr Index vector_state_columns = state_columns_for(most_dimensions);

constexpr Index state_column(std::size_t phase, Index column) { return column + static_cast<Index>(phase); }
constexpr Index velocity_column(std::size_t phase, std::size_t component) {
  return state_column(phase, component == 0 ? Index{u_column} : state_columns_for(component));
}

/// After the states of a block come two columns, one a phase, for each of these. Which it has depends on its kind.
enum class Extra : unsigned char {
  // At the centres:
  hydrostatic_density = 0,  ///< See numerics/gravity.hpp.
  coupling,                 ///< Not by phase: the two members of `Coupling`.
  admittance,               ///< See `Response`.
  mach,
  // In a block of slopes, whose other columns are those of a state:
  lower_shift = 0,  ///< See numerics/slow_flow.hpp.
  upper_shift,
  variation,
  shock,  ///< See `shock_sensor`.
  // At the faces of a duct: u and p before the change of area, and `SteadyFlow::gain`.
  own_u = 1,
  own_p,
  gain,
  boost,  ///< The change of total enthalpy: see `work_of_drag`.
};

constexpr Index extra_column(Extra extra, std::size_t phase) {
  return vector_state_columns + 2 * static_cast<Index>(extra) + static_cast<Index>(phase);
}
/// Which phases a state has, or both sides of a face: `only(k)` for phase k alone, and 0 for both.
inline constexpr Index content_column = 29;
/// A sum over n contents is n times this only if all are.
constexpr double only(std::size_t k) { return k == 0 ? -1 : 1; }
inline constexpr Index most_columns = content_column + 5;

template <class Real>
PhaseState<Real> load_phase(BlockColumns from, Index i) {
  const auto column = [&](Index k) { return load_at<Real>(from, k, i); };
  return {column(alpha_column), column(rho_column), column(tau_column), column(u_column),
          column(p_column),     column(e_column),   column(c_column)};
}

template <class Real>
State<Real> load_state(BlockColumns from, Index i) {
  return {load_phase<Real>(from, i), load_phase<Real>(from.of_phase(1), i)};
}

/// Its u is this `component` of the velocity.
template <class Real>
PhaseState<Real> load_phase(BlockColumns from, std::size_t phase, Index i, std::size_t component) {
  PhaseState<Real> state = load_phase<Real>(from.of_phase(phase), i);
  state.u = load_at<Real>(from, velocity_column(phase, component), i);
  return state;
}

template <class Real>
State<Real> load_state(BlockColumns from, Index i, std::size_t component) {
  return {load_phase<Real>(from, 0, i, component), load_phase<Real>(from, 1, i, component)};
}

/// tau, e and c, which the equation of state gives from rho and p.
template <class Real>
void store_completion(BlockColumns to, Index i, const PhaseState<Real>& state) {
  store_at(to, tau_column, i, state.tau);
  store_at(to, e_column, i, state.e);
  store_at(to, c_column, i, state.c);
}

/// The alpha, rho, u and p of `values`, with u as one `component`.
void store_values(BlockColumns to, std::size_t phase, Index i, const auto& values, std::size_t component = 0) {
  store_at(to, state_column(phase, alpha_column), i, values.alpha);
  store_at(to, state_column(phase, rho_column), i, values.rho);
  store_at(to, velocity_column(phase, component), i, values.u);
  store_at(to, state_column(phase, p_column), i, values.p);
}

template <class Real>
void store_state(BlockColumns to, Index i, const State<Real>& state) {
  for_each_phase([&](std::size_t k) {
    store_values(to, k, i, phase_of(state, k));
    store_completion(to.of_phase(k), i, phase_of(state, k));
  });
}

// A block of faces: the flux `minus`, the flux `plus`, the speed, which is negative where the face is not solved, and
// each phase's flux of v. Those of w come after the content.
inline constexpr Index minus_columns = 0;
inline constexpr Index plus_columns = cell_columns;
inline constexpr Index speed_column = 2 * cell_columns;
/// The `component` is 1 for v and 2 for w.
constexpr Index tangential_column(std::size_t phase, std::size_t component) {
  return (component == 1 ? speed_column : content_column) + 1 + static_cast<Index>(phase);
}
// Then, for the faces that have only one phase, two columns for each of these.
enum : unsigned char {
  single_mass = speed_column + 3,
  single_momentum = single_mass + 2,
  single_energy = single_mass + 4,
  single_speed = single_mass + 8
};
constexpr Index single_tangential(std::size_t component) {
  return component == 1 ? single_mass + 6 : content_column + 3;
}
static_assert(single_speed + 1 < content_column && extra_column(Extra::boost, 1) < content_column);

/// `side` is `minus_columns` or `plus_columns`.
template <class Real>
Conserved<Real> load_flux(BlockColumns from, Index side, std::size_t phase, Index i) {
  const auto column = [&](Index k) { return load_at<Real>(from, side + first_column_of(phase) + k, i); };
  return {column(fraction_column), column(mass_column), column(momentum_column), column(energy_column)};
}

template <class Real>
void store_face(BlockColumns to, Index i, const FaceFlux<Real>& flux) {
  const auto put = [&](Index first, const Conserved<Real>& value) {
    store_at(to, first + fraction_column, i, value.alpha);
    store_at(to, first + mass_column, i, value.mass);
    store_at(to, first + momentum_column, i, value.momentum);
    store_at(to, first + energy_column, i, value.energy);
  };
  put(minus_columns, flux.minus.phase1);
  put(minus_columns + conserved_columns, flux.minus.phase2);
  put(plus_columns, flux.plus.phase1);
  put(plus_columns + conserved_columns, flux.plus.phase2);
  store_at(to, speed_column, i, select(flux.solved, flux.speed, Real(-1)));
}

template <class Real>
void store_single(BlockColumns to, Index i, const SingleFlux<Real>& face) {
  store_at(to, single_mass, i, face.flux.mass);
  store_at(to, single_momentum, i, face.flux.momentum);
  store_at(to, single_energy, i, face.flux.energy);
  store_at(to, single_speed, i, face.speed);
}

template <class Real>
Conserved<Real> load_single(BlockColumns from, Index i) {
  return {0, load_at<Real>(from, single_mass, i), load_at<Real>(from, single_momentum, i),
          load_at<Real>(from, single_energy, i)};
}

/// Cells that later passes will touch. The flux pass prefetches them, so that they arrive while it computes.
struct Upcoming {
  Columns cells{};
  Index columns = 0;

  // Inlined by force: as a function it has no effect that g++ can see, and the call is dropped.
  [[gnu::always_inline]] void prefetch(Index i) const {
    for (Index k = 0; k < columns && i % cache_line == 0; ++k) __builtin_prefetch(cells[k] + i, 0, 2);
  }
};

/// `count` faces: face i lies between the states `left[i]` and `right[i]`.
struct Faces {
  BlockColumns left, right, fluxes;
  Index count;
  Upcoming upcoming{};

  [[nodiscard]] Faces of_phase(std::size_t k) const {
    return {left.of_phase(k), right.of_phase(k), fluxes.of_phase(k), count, upcoming};
  }
};

/// Whether the phases that are present are admissible.
inline bool is_admissible_at(BlockColumns states, Index i) {
  const auto holds = [&](std::size_t k) {
    return states[content_column][i] == only(1 - k) || admissible(load_phase<double>(states.of_phase(k), i));
  };
  return holds(0) && holds(1);
}

/// Whether phase k is present on both sides of each face.
template <class Real>
Mask<Real> is_on_both_sides(const Faces& faces, std::size_t k, Index i) {
  return load_at<Real>(faces.left, content_column, i) != only(1 - k) &&
         load_at<Real>(faces.right, content_column, i) != only(1 - k);
}

/// A face's flux as the cell on one side of it sees it.
template <class Real>
struct SideFlux {
  Cell<Real> flux;
  std::array<Vector<Real, 2>, 2> tangential;  ///< As in `FullState`.
  Real speed;
};

/// `side` is `minus_columns` or `plus_columns`. If any face `may_be_single`, each lane takes its own kind of flux.
template <class Real>
SideFlux<Real> load_side(BlockColumns from, Index side, Index i, bool may_be_single) {
  const auto tangential = [&](std::size_t k) {
    return vector_of<2>([&](std::size_t n) { return load_at<Real>(from, tangential_column(k, n + 1), i); });
  };
  SideFlux<Real> face{{load_flux<Real>(from, side, 0, i), load_flux<Real>(from, side, 1, i)},
                      vector_of<2>(tangential),
                      load_at<Real>(from, speed_column, i)};
  if (!may_be_single) return face;
  const Real content = load_at<Real>(from, content_column, i);
  for_each_phase([&](std::size_t k) {
    const auto either = [&](Index single, const Real& coupled) {
      return select(content == 0, coupled,
                    select(content == only(k), load_at<Real>(from.of_phase(k), single, i), Real(0)));
    };
    Conserved<Real>& flux = phase_of(face.flux, k);
    flux = {select(content == 0, flux.alpha, Real(0)), either(single_mass, flux.mass),
            either(single_momentum, flux.momentum), either(single_energy, flux.energy)};
    face.tangential[k] =
        vector_of<2>([&](std::size_t n) { return either(single_tangential(n + 1), face.tangential[k][n]); });
    face.speed = select(content == only(k), load_at<Real>(from.of_phase(k), single_speed, i), face.speed);
  });
  return face;
}

/// One value for each pack, by the place of its first entry. Left uninitialised.
template <class Real, class Value>
class PerPack {  // NOLINT(*-member-init)
 public:
  Value& operator[](Index i) { return values_[static_cast<std::size_t>(i) / lane_count<Real>]; }

 private:
  std::array<Value, block_span / lanes<Real>> values_;
};

/// Repeats the last of `count` entries through one more pack, so that spare lanes have easy and harmless work.
template <class Real>
void pad(BlockColumns block, Index columns, Index count) {
  for (Index k = 0; k < columns; ++k) store(block[k] + count, Real(block[k][count - 1]));
}

}  // namespace bnlab
