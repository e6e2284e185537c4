// The layout in which the passes see a mesh. Its cells lie in one row, which is cut into blocks as a grid's
// rows are, and each block into slices of eight. A side is a face as one of its cells sees it, with the normal pointing
// out. Lengths count in the mesh's spacing H.
#pragma once

#include <cstdint>

#include "kernels/packs.hpp"

namespace bnlab {

using Lanes = std::array<double, widest_pack>;

/// Where each lane finds its value, from the start of a column in the thread's ring of blocks.
struct Gather {
  std::array<std::int32_t, widest_pack> at;

  template <class Real>
  [[nodiscard]] Real from(const double* column, Index i) const {
    const std::int32_t* const first = at.data() + i % widest_pack;
    return from_lanes<Real>([&](std::size_t lane) { return column[first[lane]]; });
  }
};

/// The lanes of a slice that belong to the pack at entry i.
template <class Real>
Real part_of(const Lanes& values, Index i) {
  return load<Real>(values.data() + i % widest_pack);
}

template <class Real>
Real part_of(const std::array<float, widest_pack>& values, Index i) {
  const float* const first = values.data() + i % widest_pack;
  std::array<double, lane_count<Real>> wide;  // NOLINT(*-member-init)
  std::copy_n(first, wide.size(), wide.begin());
  return load<Real>(wide.data());
}

/// One side of each cell of a slice. A cell with fewer sides than the others has some of no area.
struct alignas(64) SideSlice {
  /// The neighbour's share in the values one width behind and ahead along x, and then along y.
  /// Their rounding only tilts a slope, and the bytes count: a large mesh's geometry comes from memory in every step.
  std::array<std::array<float, widest_pack>, 4> shares;
  std::array<Lanes, 2> normal;
  std::array<Lanes, 2> offset;  ///< From the centroid to the middle of the side.
  Lanes area;                   ///< Over the cell's volume.
  Gather neighbour;             ///< Its state. On the boundary this is the cell's own,
  Gather opposite;              ///< and the same side from beyond is the side itself.
  Gather outflow;
  alignas(64) Lanes hoop;  ///< What `area` times the normal's y lacks of its value in a flat plane.
  Lanes fall_beyond;       ///< g . r along the hydrostatic axes, from the middle to the neighbour's centroid.
};

/// What a side of a solid has beyond that, along z. It is kept apart, so that polygons take no room for it.
struct alignas(64) SolidSlice {
  std::array<std::array<float, widest_pack>, 2> shares;
  Lanes normal, offset;
};

/// Asks for some cache lines of the slice that lies `lead` slices on, which need not exist. Inlined by force, as
/// `Upcoming::prefetch` is.
template <class Slice>
[[gnu::always_inline]] inline void prefetch_after(const Slice& slice, Index lead, Index i, Range lines) {
  // NOLINTBEGIN(*-reinterpret-cast, *-int-to-ptr)
  const std::uintptr_t later =
      reinterpret_cast<std::uintptr_t>(&slice) + static_cast<std::size_t>(lead) * sizeof(Slice);
  for (Index line = lines.first; line < lines.last && i % widest_pack == 0; ++line)
    __builtin_prefetch(reinterpret_cast<const void*>(later + 64 * static_cast<std::size_t>(line)), 0, 2);
  // NOLINTEND(*-reinterpret-cast, *-int-to-ptr)
}

struct alignas(64) CellSlice {
  std::array<Lanes, 3> per_width;  ///< Along each axis.
  Lanes lopsided;                  ///< See numerics/polygon.hpp.
  Lanes overreach;  ///< How far a linear field at a side may pass the neighbours' range, as a share of it.
  std::span<const SideSlice> sides;
  alignas(64) Lanes spreading;   ///< 1/r about an axis, and else 0.
  std::array<Lanes, 3> gravity;  ///< The part that the pressure bears, as the sum over the sides finds it.
  Lanes averaging;  ///< Each neighbour's share in the gradient: see `averaged_growth`. Most cells have none.
};

struct alignas(64) FaceSlice {
  std::array<Lanes, 2> normal;
  Gather left, right;  ///< The owner's side, and the neighbour's.
  Lanes normal_z;
};

/// After its states, a block of sides has two columns, one a phase, for each of these, and for `Extra::shock`.
enum : unsigned char {
  early_u_column = extra_column(Extra::lower_shift, 0),  ///< Along the normal, before the half step.
  early_p_column = extra_column(Extra::upper_shift, 0),
  variation_column = extra_column(Extra::variation, 0),
  shift_column = extra_column(Extra::boost, 0)
};

// A block of outflows has the columns of a cell and a speed for the owners of its faces, and then for the neighbours.
inline constexpr Index outflow_speed = columns_for(most_dimensions);
inline constexpr Index outflow_columns = outflow_speed + 1;

/// A block of cells, and where its passes hand on their results.
struct MeshBlock {
  const CellSlice* slices;
  Index count;
  BlockColumns ring;  ///< Where a `Gather` counts from.
  BlockColumns centre, predicted;
  std::array<BlockColumns, most_dimensions> slopes;
  BlockColumns first_side;
  Range phases;           ///< Those that it or a neighbour of one of its cells holds.
  FullVector borne{};     ///< g H along the hydrostatic axes,
  FullVector falling{};   ///< and along the others.
  bool is_round = false;  ///< About an axis.
  Index lead = 0;  ///< In slices of sides, to the next block that is begun. Each pass prefetches a part of those.
  std::size_t dimensions = 2;
  const SolidSlice* solids = nullptr;  ///< One for each slice of sides, from that of its first cell on.

  /// A copy of which the compiler knows the dimensions, so that polygons pay nothing for z.
  [[nodiscard]] MeshBlock with_axes(std::size_t count) const {
    MeshBlock copy = *this;
    copy.dimensions = count;
    return copy;
  }
  [[nodiscard]] const CellSlice& slice(Index i) const { return slices[i / widest_pack]; }
  [[nodiscard]] BlockColumns side(Index s) const { return first_side.from(s * most_columns); }
  [[nodiscard]] bool is_coupled() const { return phases.size() == 2; }
  [[nodiscard]] bool is_solid() const { return dimensions == 3; }
  [[nodiscard]] bool is_hydrostatic() const { return borne[0] != 0 || borne[1] != 0 || (is_solid() && borne[2] != 0); }
  [[nodiscard]] bool has_gravity() const {
    return is_hydrostatic() || falling[0] != 0 || falling[1] != 0 || (is_solid() && falling[2] != 0);
  }
  [[nodiscard]] const SolidSlice& solid(const SideSlice& side) const { return solids[&side - slices->sides.data()]; }

  template <class Real>
  [[nodiscard]] Vector<Real, 3> normal(const SideSlice& side, Index i) const {
    return {part_of<Real>(side.normal[0], i), part_of<Real>(side.normal[1], i),
            is_solid() ? part_of<Real>(solid(side).normal, i) : Real(0)};
  }
  template <class Real>
  [[nodiscard]] Vector<Real, 3> offset(const SideSlice& side, Index i) const {
    return {part_of<Real>(side.offset[0], i), part_of<Real>(side.offset[1], i),
            is_solid() ? part_of<Real>(solid(side).offset, i) : Real(0)};
  }
  /// Of `term(axis)` over the axes.
  [[nodiscard]] auto sum(const auto& term) const {
    const auto in_plane = term(0U) + term(1U);
    return is_solid() ? in_plane + term(2U) : in_plane;
  }
  void for_each_axis(const auto& act) const {
    act(0U);
    act(1U);
    if (is_solid()) act(2U);
  }
  /// Calls `act(column)` for those that have slopes.
  void for_each_variable(const auto& act) const {
    static constexpr std::array<Index, 6> columns{alpha_column,          rho_column,           p_column, u_column,
                                                  velocity_column(0, 1), velocity_column(0, 2)};
    for (std::size_t n = is_coupled() ? 0 : 1; n < 3 + dimensions; ++n) act(columns[n]);
  }
  template <class Real>
  [[nodiscard]] Mask<Real> is_averaged(Index i) const {
    return (is_solid() ? part_of<Real>(slice(i).averaging, i) : Real(0)) > 0;
  }
};

/// The columns in which `MeshPasses::residuals` leaves the weight along each axis, and then the speed.
inline constexpr Index summed_speed = most_dimensions;

/// What surrounds each cell of a block, in the columns of a state.
struct Surroundings {
  std::array<BlockColumns, 6> beside;  ///< Behind and ahead along each axis.
  BlockColumns least, most;            ///< The extremes of the changes of alpha, rho and p to the neighbours.
};

}  // namespace bnlab
