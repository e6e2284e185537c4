// The passes on either side of the fluxes of a mesh: from the cells' sides to the faces, and back.
#pragma once

#include "kernels/mesh_slopes.hpp"
#include "numerics/residual.hpp"

namespace bnlab {

/// Puts the states and the shock sensors of each face's two sides into `faces`. The neighbour's side has the opposite
/// normal and tangents.
template <class Real, std::size_t D>
[[gnu::flatten]] void gather_faces(const FaceSlice* slices, BlockColumns ring, std::size_t phases, const Faces& faces) {
  const Index count = faces.count;
  for (const bool is_right : {false, true}) {
    const BlockColumns to = is_right ? faces.right : faces.left;
    const double sign = is_right ? -1 : 1;
    for (Index i = 0; i < count; i += lanes<Real>) {
      const Gather side = is_right ? slices[i / widest_pack].right : slices[i / widest_pack].left;
      prefetch_after(slices[i / widest_pack], 2 * block_cells / widest_pack, i,
                     is_right ? Range{2, Index{D} + 1} : Range{0, 2});
      const Real content = phases == 1 ? Real(only(0)) : side.from<Real>(ring[content_column], i);
      store_at(to, content_column, i, content);
      for (std::size_t k = 0; k < 2; ++k) {
        const auto at = [&](Index column) { return side.from<Real>(ring.of_phase(k)[column], i); };
        const auto put = [&](Index column, const Real& value) { store_at(to.of_phase(k), column, i, value); };
        const Index shock = extra_column(Extra::shock, 0);
        if (all(content == only(1 - k))) {
          put(shock, 0);
          continue;
        }
        put(shock, select(content == only(1 - k), Real(0), at(shock)));
        put(alpha_column, all(content == only(k)) ? Real(1) : at(alpha_column));
        for (const Index column : {rho_column, tau_column, p_column, e_column, c_column}) put(column, at(column));
        for (const Index column : {Index{u_column}, state_columns}) put(column, sign * at(column));
        if (D == 3) put(velocity_column(0, 2), sign * at(velocity_column(0, 2)));
      }
    }
  }
}

/// Rotates the fluxes back to the axes, and writes what leaves the owner of each face and what leaves its neighbour.
template <class Real, std::size_t D>
[[gnu::flatten]] void outflow_pass(const FaceSlice* slices, const Faces& faces, std::size_t phases, BlockColumns all) {
  const BlockColumns fluxes = faces.fluxes;
  const Index count = faces.count;
  for (const bool is_right : {false, true}) {
    const BlockColumns to = all.from(is_right ? outflow_columns : 0);
    const double sign = is_right ? -1 : 1;
    for (Index i = 0; i < count; i += lanes<Real>) {
      const FaceSlice& slice = slices[i / widest_pack];
      const Vector<Real, 3> normal{part_of<Real>(slice.normal[0], i), part_of<Real>(slice.normal[1], i),
                                   D == 3 ? part_of<Real>(slice.normal_z, i) : Real(0)};
      const auto put = [&](std::size_t k, const Conserved<Real>& flux, const Vector<Real, 2>& tangential) {
        const Vector<Real, 3> momentum = from_face<Real>({flux.momentum, tangential[0], tangential[1]}, normal, D);
        store_at(to, first_column_of(k) + mass_column, i, sign * flux.mass);
        store_at(to, first_column_of(k) + energy_column, i, sign * flux.energy);
        for (std::size_t d = 0; d < 2; ++d) store_at(to, momentum_column_of(k, d), i, sign * momentum[d]);
        if (D == 3) store_at(to, momentum_column_of(k, 2), i, sign * momentum[2]);
      };
      if (phases == 1) {
        put(0, load_single<Real>(fluxes, i),
            vector_of<2>([&](std::size_t n) { return load_at<Real>(fluxes, single_tangential(n + 1), i); }));
        store_at(to, outflow_speed, i, load_at<Real>(fluxes, single_speed, i));
        continue;
      }
      const SideFlux<Real> face = load_side<Real>(fluxes, is_right ? plus_columns : minus_columns, i, true);
      for_each_phase([&](std::size_t k) {
        put(k, phase_of(face.flux, k), face.tangential[k]);
        store_at(to, first_column_of(k) + fraction_column, i, sign * phase_of(face.flux, k).alpha);
      });
      store_at(to, outflow_speed, i, face.speed);
    }
  }
}

/// Adds the non-conservative products on the way from the centroid to each side, and the push of the walls that a ring
/// about an axis has between its faces.
template <class Real>
void add_inner_terms(VectorPhase<Real, 3>& residual, const Method& method, const MeshBlock& block, std::size_t k,
                     Index i) {
  const std::size_t mover = method.interface_phase();
  const State<Real> middle = load_state<Real>(block.predicted, i);
  for (Index s = 0; s < std::ssize(block.slice(i).sides); ++s) {
    const SideSlice& side = item(block.slice(i).sides, s);
    const auto at = [&](std::size_t phase, Index column) {
      return load_at<Real>(block.side(s), state_column(phase, column), i);
    };
    const Real area = part_of<Real>(side.area, i);
    Conserved<Real> terms{0, 0, 0, 0};
    if (block.is_coupled()) {
      const Real jump = alpha1_jump(middle, load_state<Real>(block.side(s), i));
      const Cell<Real> both =
          add_interface_terms<Real>({terms, terms}, at(mover, u_column), jump, at(1 - mover, p_column) * jump);
      terms = k == 0 ? both.phase1 : both.phase2;
      residual.alpha = residual.alpha + area * terms.alpha;
      residual.energy = residual.energy + area * terms.energy;
      const Vector<Real, 3> normal = block.normal<Real>(side, i);
      block.for_each_axis(
          [&](std::size_t d) { residual.momentum[d] = residual.momentum[d] + area * normal[d] * terms.momentum; });
    }
    if (!block.is_round) continue;
    residual.momentum[1] =
        residual.momentum[1] + part_of<Real>(side.hoop, i) * (at(k, alpha_column) * at(k, p_column) + terms.momentum);
  }
}

/// Takes off the weight of phase k and the work of its drag, as `gravity_terms` does, and adds the weight to `weights`.
template <class Real>
void add_weight(VectorPhase<Real, 3>& residual, const MeshBlock& block, std::size_t k, Index i, BlockColumns weights) {
  const auto at = [&](std::size_t phase, Index column) {
    return load_at<Real>(block.predicted, state_column(phase, column), i);
  };
  const Index density = block.is_hydrostatic() ? extra_column(Extra::hydrostatic_density, 0) : Index{rho_column};
  block.for_each_axis([&](std::size_t d) {
    const Real borne = part_of<Real>(block.slice(i).gravity[d], i);
    const Real weight = at(k, alpha_column) * (at(k, density) * borne + at(k, rho_column) * block.falling[d]);
    residual.momentum[d] = residual.momentum[d] - weight;
    const auto column = static_cast<Index>(d);
    store_at(weights, column, i, load_at<Real>(weights, column, i) + weight);
    if (!block.is_coupled()) return;
    const Real work = at(0, alpha_column) * (at(0, density) - at(0, rho_column)) * borne * at(1, velocity_column(0, d));
    residual.energy = residual.energy - (k == 0 ? work : -work);
  });
}

/// Sums what leaves each cell of the `flowing` phases. The columns of `sums` get the weight along each axis, which must
/// start at 0, and the speed: half the sum over the sides of area times fastest wave.
template <class Real, std::size_t D>
[[gnu::flatten]] void mesh_residual_pass(const Method& method, const MeshBlock& given, Range flowing, Columns residuals,
                                         BlockColumns sums) {
  const MeshBlock block = given.with_axes(D);
  const FullVector g = moved(block.borne, 1, block.falling);
  for (Index i = 0; i < block.count; i += lanes<Real>) {
    const CellSlice& cells = block.slice(i);
    for (std::size_t k = 0; k < 2; ++k) {
      VectorPhase<Real, 3> residual{0, 0, {0, 0, 0}, 0};
      Real speed = 0;
      for (const SideSlice& side :
           cells.sides.first(flowing.contains(static_cast<Index>(k)) ? cells.sides.size() : 0)) {
        const Real area = part_of<Real>(side.area, i);
        const auto out = [&](Index column) { return area * side.outflow.from<Real>(block.ring[column], i); };
        prefetch_after(side, block.lead, i, {5, 7});
        const Real mass = out(first_column_of(k) + mass_column);
        if (flowing.size() == 2) residual.alpha = residual.alpha + out(first_column_of(k) + fraction_column);
        residual.mass = residual.mass + mass;
        residual.energy = residual.energy + out(first_column_of(k) + energy_column);
        if (block.has_gravity()) residual.energy = residual.energy - mass * fall_to<Real>(block, g, side, i);
        block.for_each_axis(
            [&](std::size_t d) { residual.momentum[d] = residual.momentum[d] + out(momentum_column_of(k, d)); });
        if (static_cast<Index>(k) == flowing.first) speed = speed + out(outflow_speed);
      }
      if (static_cast<Index>(k) == flowing.first) store_at(sums, summed_speed, i, 0.5 * speed);
      if (block.phases.contains(static_cast<Index>(k))) {
        if (block.is_coupled() || block.is_round) add_inner_terms(residual, method, block, k, i);
        if (block.has_gravity()) add_weight(residual, block, k, i, sums);
      }
      const Columns to = residuals.shifted(i);
      store(to[first_column_of(k) + fraction_column], residual.alpha);
      store(to[first_column_of(k) + mass_column], residual.mass);
      store(to[first_column_of(k) + energy_column], residual.energy);
      block.for_each_axis([&](std::size_t d) { store(to[momentum_column_of(k, d)], residual.momentum[d]); });
    }
  }
}

}  // namespace bnlab
