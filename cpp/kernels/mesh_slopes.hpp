// The passes that take a mesh's cells to the states at their sides. The slopes and the half step between them are the
// grid's: each cell is given two neighbours along each axis, which are interpolated between its true ones.
#pragma once

#include "kernels/face_passes.hpp"
#include "kernels/mesh_block.hpp"
#include "numerics/polygon.hpp"

namespace bnlab {

/// Calls `act(k, i)` for each phase and pack of a block.
template <class Real>
void for_each_pack(const MeshBlock& block, const auto& act) {
  for (Index k = block.phases.first; k < block.phases.last; ++k) {
    for (Index i = 0; i < block.count; i += lanes<Real>) act(static_cast<std::size_t>(k), i);
  }
}

/// The changes of one variable from a pack of cells to their neighbours.
template <class Real>
struct Changes {
  std::array<Real, 6> beside{0, 0, 0, 0, 0, 0};
  Real least = 0, most = 0;

  void add(const MeshBlock& block, const SideSlice& side, Index i, const Real& change) {
    block.for_each_axis([&](std::size_t a) {
      for (std::size_t end = 0; end < 2; ++end) {
        const auto& shares = a < 2 ? side.shares[2 * a + end] : block.solid(side).shares[end];
        beside[2 * a + end] = beside[2 * a + end] + part_of<Real>(shares, i) * change;
      }
    });
    least = min(least, change);
    most = max(most, change);
  }

  void put(const MeshBlock& block, const Surroundings& to, Index column, Index i, const Real& own) const {
    block.for_each_axis([&](std::size_t a) {
      for (const std::size_t d : {2 * a, 2 * a + 1}) store_at(to.beside[d], column, i, own + beside[d]);
    });
    if (column / 2 == u_column / 2 || column >= state_columns) return;
    store_at(to.least, column, i, least);
    store_at(to.most, column, i, most);
  }
};

/// g . r from the centroid to a side.
template <class Real>
Real fall_to(const MeshBlock& block, const FullVector& g, const SideSlice& side, Index i) {
  const Vector<Real, 3> offset = block.offset<Real>(side, i);
  return block.sum([&](std::size_t a) { return g[a] * offset[a]; });
}

/// Under gravity the neighbours are taken to each cell's own height, as in `remove_hydrostatic_rise`.
template <class Real, std::size_t D>
[[gnu::flatten]] void surroundings_pass(const MeshBlock& given, const Surroundings& given_to) {
  const MeshBlock block = given.with_axes(D);
  const Surroundings to = given_to;
  for_each_pack<Real>(block, [&](std::size_t k, Index i) {
    const auto own = [&](Index column) { return load_at<Real>(block.centre.of_phase(k), column, i); };
    const Index density = extra_column(Extra::hydrostatic_density, 0);
    Changes<Real> rho, u, v, p;  // NOLINT(*-isolate-declaration)
    for (const SideSlice& side : block.slice(i).sides) {
      const auto there = [&](Index column) { return side.neighbour.from<Real>(block.ring.of_phase(k)[column], i); };
      PhaseValues<Real> change{0, there(rho_column) - own(rho_column), 0, there(p_column) - own(p_column)};
      if (block.is_hydrostatic()) {
        const Real head = own(density) * fall_to<Real>(block, block.borne, side, i) +
                          there(density) * part_of<Real>(side.fall_beyond, i);
        add_pressure<Real>(change, -head, there(c_column));
      }
      if (block.is_coupled()) change.rho = select(there(alpha_column) == stand_in_fraction, Real(0), change.rho);
      prefetch_after(side, block.lead, i, {7, 9});
      rho.add(block, side, i, change.rho);
      p.add(block, side, i, change.p);
      u.add(block, side, i, there(u_column) - own(u_column));
      v.add(block, side, i, there(state_columns) - own(state_columns));
    }
    rho.put(block, to, state_column(k, rho_column), i, own(rho_column));
    p.put(block, to, state_column(k, p_column), i, own(p_column));
    u.put(block, to, velocity_column(k, 0), i, own(u_column));
    v.put(block, to, velocity_column(k, 1), i, own(state_columns));
    const auto surround = [&](Index column) {
      Changes<Real> other;
      for (const SideSlice& side : block.slice(i).sides)
        other.add(block, side, i, side.neighbour.from<Real>(block.ring.of_phase(k)[column], i) - own(column));
      other.put(block, to, state_column(k, column), i, own(column));
    };
    if (block.is_solid()) surround(velocity_column(0, 2));
    if (block.is_coupled()) surround(alpha_column);
  });
}

/// Brings the surroundings of lopsided cells nearer to the linear fit, by their `smoothness`.
template <class Real, std::size_t D>
[[gnu::flatten]] void smoothing_pass(const MeshBlock& given, const Surroundings& given_around) {
  const MeshBlock block = given.with_axes(D);
  const Surroundings around = given_around;
  for_each_pack<Real>(block, [&](std::size_t k, Index i) {
    const Real lopsided = part_of<Real>(block.slice(i).lopsided, i);
    if (!any(lopsided > 0)) return;
    block.for_each_variable([&](Index first) {
      const Index column = state_column(k, first);
      const Real own = load_at<Real>(block.centre, column, i);
      const auto beside = vector_of<2 * D>([&](std::size_t d) { return load_at<Real>(around.beside[d], column, i); });
      const auto left_over =
          vector_of<D>([&](std::size_t a) { return (beside[2 * a] - own) + (beside[2 * a + 1] - own); });
      Real left = abs(left_over[0]);
      Real central = abs(beside[1] - beside[0]);
      for (std::size_t a = 1; a < D; ++a) {
        left = left + abs(left_over[a]);
        central = central + abs(beside[2 * a + 1] - beside[2 * a]);
      }
      const Real share = 0.5 * smoothness<Real>(lopsided, left, central);
      for (std::size_t d = 0; d < 2 * D; ++d)
        store_at(around.beside[d], column, i, beside[d] - share * left_over[d / 2]);
    });
  });
}

/// The change of a variable from the centroid to a side.
template <class Real>
Real rise_to(const MeshBlock& block, const Vector<Real, 3>& offset, Index column, Index i) {
  return block.sum([&](std::size_t a) { return load_at<Real>(block.slopes[a], column, i) * offset[a]; });
}

/// Phase k of `from` at a side, with its velocity along the normal and the tangents.
template <class Real>
PhaseVector<Real, 3> at_side(const MeshBlock& block, BlockColumns from, const SideSlice& side, std::size_t k, Index i) {
  const Vector<Real, 3> offset = block.offset<Real>(side, i);
  const auto at = [&](Index first) {
    const Index column = state_column(k, first);
    return load_at<Real>(from, column, i) + rise_to(block, offset, column, i);
  };
  const Vector<Real, 3> velocity{at(u_column), at(velocity_column(0, 1)),
                                 block.is_solid() ? at(velocity_column(0, 2)) : Real(0)};
  PhaseVector<Real, 3> values{block.is_coupled() ? at(alpha_column) : Real(1), at(rho_column),
                              to_face(velocity, block.normal<Real>(side, i), block.dimensions), at(p_column)};
  if (block.is_hydrostatic()) {
    const Real density = load_at<Real>(block.centre, extra_column(Extra::hydrostatic_density, k), i);
    add_pressure<Real>(values, density * fall_to<Real>(block, block.borne, side, i),
                       load_at<Real>(block.centre, state_column(k, c_column), i));
  }
  return values;
}

/// The greatest of a cell's shock sensors, as far as the cell is lopsided. In space each stands for two axes.
template <class Real>
Real lopsided_shock(const MeshBlock& block, std::size_t k, Index i) {
  const auto along = [&](std::size_t a) { return load_at<Real>(block.slopes[a], extra_column(Extra::shock, k), i); };
  return part_of<Real>(block.slice(i).lopsided, i) * max(along(0), along(1));
}

/// Multiplies the gradient of one variable by `factor(axis)`.
template <class Real>
void scale_gradient(const MeshBlock& block, Index column, Index i, const auto& factor) {
  block.for_each_axis([&](std::size_t a) {
    store_at(block.slopes[a], column, i, factor(a) * load_at<Real>(block.slopes[a], column, i));
  });
}

/// Cuts the gradients of alpha, rho and p so that no side leaves the range of the neighbours (Barth and Jespersen, AIAA
/// 89-0366), as no square's does. On a skewed cell even a linear field would, so the range is widened for that, by a
/// twentieth of its least value at most. It takes either the cells that are `averaged`, or the others.
template <class Real, std::size_t D>
[[gnu::flatten, gnu::noinline]] void range_pass(const Method& method, const MeshBlock& given,
                                                const Surroundings& around, bool averaged) {
  const MeshBlock block = given.with_axes(D);
  for_each_pack<Real>(block, [&](std::size_t k, Index i) {
    const CellSlice& cells = block.slice(i);
    const Mask<Real> is_taken = block.is_averaged<Real>(i) != everywhere<Real>(!averaged);
    if (D == 3 && !any(is_taken)) return;
    for (const Index first : {rho_column, p_column, alpha_column}) {
      if (first == alpha_column && !block.is_coupled()) break;
      const Index column = state_column(k, first);
      Real lowest = 0;
      Real highest = 0;
      for (const SideSlice& side : cells.sides) {
        const Real rise = rise_to(block, block.offset<Real>(side, i), column, i);
        lowest = min(lowest, rise);
        highest = max(highest, rise);
      }
      Real least = load_at<Real>(around.least, column, i);
      Real most = load_at<Real>(around.most, column, i);
      Real smallest = abs(load_at<Real>(block.centre, column, i) + least);
      if (first == alpha_column) {  // The rarer phase knows its range best.
        const Index other = state_column(1 - k, alpha_column);
        const Mask<Real> is_rarer = load_at<Real>(block.centre, column, i) < load_at<Real>(block.centre, other, i);
        smallest = min(smallest, load_at<Real>(block.centre, other, i) + load_at<Real>(around.least, other, i));
        const double reach = method.sharpen ? 0.95 : 1;
        least = reach * select(is_rarer, least, -load_at<Real>(around.most, other, i));
        most = reach * select(is_rarer, most, -load_at<Real>(around.least, other, i));
      }
      if (!any(lowest < least || highest > most)) continue;
      least = least + max(part_of<Real>(cells.overreach, i) * least, -0.05 * smallest);
      most = most + min(part_of<Real>(cells.overreach, i) * most, 0.05 * smallest);
      const Real share =
          min(select(lowest < least, least / lowest, Real(1)), select(highest > most, most / highest, Real(1)));
      scale_gradient<Real>(block, column, i,
                           [&](std::size_t /*axis*/) { return D == 2 ? share : select(is_taken, share, Real(1)); });
    }
  });
}

/// Turns the slopes, which are changes across each cell's own width, into gradients.
template <class Real, std::size_t D>
[[gnu::flatten]] void gradient_pass(const Method& method, const MeshBlock& given, const Surroundings& around) {
  const MeshBlock block = given.with_axes(D);
  for_each_pack<Real>(block, [&](std::size_t k, Index i) {
    const CellSlice& cells = block.slice(i);
    prefetch_after(cells, block_cells / widest_pack, i, {0, 7});
    Real kept = 1;
    if (const Real shock = lopsided_shock<Real>(block, k, i); any(shock > 0)) {
      const auto pressure = [&](BlockColumns from) { return load_at<Real>(from, state_column(k, p_column), i); };
      kept = slope_in_shock(shock, pressure(around.most) - pressure(around.least),
                            load_phase<Real>(block.centre.of_phase(k), i));
    }
    const auto per_width = vector_of<3>([&](std::size_t a) { return kept * part_of<Real>(cells.per_width[a], i); });
    const auto scale = [&](Index column) {
      scale_gradient<Real>(block, column, i, [&](std::size_t a) { return per_width[a]; });
    };
    for (std::size_t d = 0; d < D; ++d) scale(velocity_column(k, d));
    scale(state_column(k, rho_column));
    scale(state_column(k, p_column));
    if (!block.is_coupled()) return;
    scale_gradient<Real>(block, state_column(k, alpha_column), i,
                         [&](std::size_t a) { return part_of<Real>(cells.per_width[a], i); });
  });
  range_pass<Real, D>(method, block, around, false);
  // What the correction of slow flow and the flux need to know of each side. Both look along the face.
  for_each_pack<Real>(block, [&](std::size_t k, Index i) {
    const CellSlice& cells = block.slice(i);
    const auto across = [&](std::size_t a, Extra extra) {  // as a face of the grid that is normal to the axis
      return load_at<Real>(block.slopes[a + 1 == block.dimensions ? 0 : a + 1], extra_column(extra, k), i);
    };
    const Real shock = lopsided_diffusion * lopsided_shock<Real>(block, k, i);
    const Real spreading =
        abs(part_of<Real>(cells.spreading, i) * load_at<Real>(block.centre, velocity_column(k, 1), i));
    for (Index s = 0; s < std::ssize(cells.sides) && method.order == 2; ++s) {
      const PhaseVector<Real, 3> values = at_side<Real>(block, block.centre, item(cells.sides, s), k, i);
      const Vector<Real, 3> normal = block.normal<Real>(item(cells.sides, s), i);
      const BlockColumns to = block.side(s).of_phase(k);
      prefetch_after(item(cells.sides, s), block.lead, i, {0, 2});
      store_at(to, early_u_column, i, values.u[0]);
      store_at(to, early_p_column, i, values.p);
      const Real variation = block.sum([&](std::size_t a) {
        return abs(normal[a]) * (a == 1 ? across(a, Extra::variation) + spreading : across(a, Extra::variation));
      });
      store_at(to, variation_column, i, select(block.is_averaged<Real>(i), Real(0), variation));
      const Real sensor = block.sum([&](std::size_t a) { return normal[a] * normal[a] * across(a, Extra::shock); });
      store_at(to, extra_column(Extra::shock, 0), i, max(sensor, shock));
    }
  });
}

/// Phase k's gradient along one axis in the neighbours beyond a side. One that lacks the phase has the other's velocity
/// and pressure, and one that lacks either has no gradient of alpha.
template <class Real>
Real gradient_beyond(const MeshBlock& block, const SideSlice& side, std::size_t axis, std::size_t k, Index first,
                     Index i) {
  const BlockColumns slopes = block.ring.shifted(block.slopes[axis].data - block.centre.data);
  const auto of_phase = [&](std::size_t phase) {
    return side.neighbour.from<Real>(slopes[state_column(phase, first)], i);
  };
  const Real own = of_phase(k);
  if (!block.is_coupled()) return own;
  const Real content = side.neighbour.from<Real>(block.ring[content_column], i);
  const Mask<Real> lacks = first == alpha_column ? content != 0 : content == only(1 - k);
  return select(lacks, first == alpha_column || first == rho_column || !any(lacks) ? Real(0) : of_phase(1 - k), own);
}

/// Writes the gradients of `mean`: see `averaged_growth`. Those of a sharpened alpha are left as they are.
template <class Real, std::size_t D>
[[gnu::flatten]] void averaging_pass(const Method& method, const MeshBlock& given, const MeshBlock& mean,
                                     const Surroundings& around) {
  const MeshBlock block = given.with_axes(D);
  for_each_pack<Real>(block, [&](std::size_t k, Index i) {
    const Real weight = part_of<Real>(block.slice(i).averaging, i);
    block.for_each_variable([&](Index first) {
      const Index column = state_column(k, first);
      const auto sides =
          block.slice(i).sides.first(first == alpha_column && method.sharpen ? 0 : block.slice(i).sides.size());
      Real own_size = 0;
      Real size = 0;
      for (std::size_t a = 0; a < 3; ++a) {
        const Real own = load_at<Real>(block.slopes[a], column, i);
        Real sum = 0;
        for (const SideSlice& side : sides) sum = sum + (gradient_beyond<Real>(block, side, a, k, first, i) - own);
        const Real gradient = own + weight * sum;
        store_at(mean.slopes[a], column, i, gradient);
        own_size = own_size + abs(own);
        size = size + abs(gradient);
      }
      const Real most = first == alpha_column ? own_size : averaged_growth * own_size;
      if (!any(size > most)) return;
      const Real share = select(size > most, most / size, Real(1));
      scale_gradient<Real>(mean, column, i, [&](std::size_t /*axis*/) { return share; });
    });
  });
  range_pass<Real, D>(method, mean, around, true);
}

/// Finds each side's shift of numerics/slow_flow.hpp. What those and the flow away from an axis add to the divergence
/// goes among the slopes along y, where the half step looks for it.
template <class Real, std::size_t D>
[[gnu::flatten]] void side_shift_pass(const Method& method, const MeshBlock& given) {
  const MeshBlock block = given.with_axes(D);
  const double margin = acoustic_margin(method.is_one_mixture());
  for_each_pack<Real>(block, [&](std::size_t k, Index i) {
    const CellSlice& cells = block.slice(i);
    Real expansion = part_of<Real>(cells.spreading, i) * load_at<Real>(block.centre, velocity_column(k, 1), i);
    for (Index s = 0; s < std::ssize(cells.sides) && method.order == 2; ++s) {
      const SideSlice& side = item(cells.sides, s);
      const auto own = [&](Index column) { return load_at<Real>(block.side(s).of_phase(k), column, i); };
      const auto opposite = [&](Index column) { return side.opposite.from<Real>(block.ring.of_phase(k)[column], i); };
      const Index admittance = extra_column(Extra::admittance, k);
      const Index mach = extra_column(Extra::mach, k);
      const Real most = own(variation_column) + opposite(variation_column);
      prefetch_after(side, block.lead, i, {2, 4});
      if (block.is_solid()) prefetch_after(block.solid(side), block.lead, i, {0, 3});
      Real shift = 0;
      if (any(most > 0)) {
        shift =
            slow_flow_shifts<Real>(
                {load_at<Real>(block.centre, admittance, i), load_at<Real>(block.centre, mach, i)},
                {side.neighbour.from<Real>(block.ring[admittance], i), side.neighbour.from<Real>(block.ring[mach], i)},
                -(own(early_u_column) + opposite(early_u_column)),
                margin * (opposite(early_p_column) - own(early_p_column)), most)
                .first;
        shift = select(most > 0, shift, Real(0));
      }
      if (block.is_coupled()) {  // A phase that both cells lack has no values beyond, and one mixture has one shift.
        const Real content =
            load_at<Real>(block.centre, content_column, i) + side.neighbour.from<Real>(block.ring[content_column], i);
        shift = select(content == 2 * only(1 - k), Real(0), shift);
        if (k == 1 && method.is_one_mixture())
          shift = select(content == 2 * only(1), shift, load_at<Real>(block.side(s), shift_column, i));
      }
      store_at(block.side(s).of_phase(k), shift_column, i, shift);
      expansion = expansion + part_of<Real>(side.area, i) * shift;
    }
    for (std::size_t a = 1; a < block.dimensions; ++a) {
      store_at(block.slopes[a], extra_column(Extra::lower_shift, k), i, Real(0));
      store_at(block.slopes[a], extra_column(Extra::upper_shift, k), i, a == 1 ? expansion : Real(0));
    }
  });
}

/// Extrapolates the predicted states to side s of the cells that have one, as `extrapolation_pass` does. Returns true
/// only if all are admissible.
template <class Real, std::size_t D>
[[gnu::flatten]] bool side_pass(const Method& method, const MeshBlock& given, Index s) {
  const MeshBlock block = given.with_axes(D);
  const BlockColumns to = block.side(s);
  const bool is_flat = !method.has_slopes() && !block.is_hydrostatic();
  PackList packs;
  for_each_pack<Real>(block, [&](std::size_t k, Index i) {
    if (s >= std::ssize(block.slice(i).sides)) return;
    prefetch_after(item(block.slice(i).sides, s), block.lead, i, {4, 5});
    PhaseVector<Real, 3> values = at_side<Real>(block, block.predicted, item(block.slice(i).sides, s), k, i);
    if (method.order == 2) values.u[0] = values.u[0] + load_at<Real>(to.of_phase(k), shift_column, i);
    if (block.is_coupled()) {
      values.alpha = max(values.alpha, 0.01 * load_at<Real>(block.predicted, state_column(k, alpha_column), i));
      if (k == 1) {
        Real first = load_at<Real>(to, alpha_column, i);
        normalise_fractions(first, values.alpha);
        store_at(to, alpha_column, i, first);
      }
    }
    store_vector<Real, 2>(to, k, i, {values.alpha, values.rho, {values.u[0], values.u[1]}, values.p});
    if (block.is_solid()) store_at(to, velocity_column(k, 2), i, values.u[2]);
    if (is_flat) store_completion(to.of_phase(k), i, load_phase<Real>(block.centre.of_phase(k), i));
    if (static_cast<Index>(k) > block.phases.first) return;
    store_at(to, content_column, i, load_at<Real>(block.centre, content_column, i));
    packs.add(i);
  });
  bool good = true;
  for (Index k = block.phases.first; k < block.phases.last && !is_flat; ++k)
    good &= complete<Real>(method, static_cast<std::size_t>(k), to, block.centre, packs.packs());
  return good;
}

}  // namespace bnlab
