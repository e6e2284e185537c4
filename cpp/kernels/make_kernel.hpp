// The passes for one lane type. Each file in kernels/isa instantiates this with its own.
#pragma once

#include "kernels/density_jump_pass.hpp"
#include "kernels/duct_passes.hpp"
#include "kernels/face_passes.hpp"
#include "kernels/flux_pass.hpp"
#include "kernels/mesh_fluxes.hpp"
#include "kernels/presence_pass.hpp"
#include "kernels/residual_pass.hpp"
#include "kernels/single_faces.hpp"
#include "kernels/slope_pass.hpp"
#include "kernels/source_pass.hpp"
#include "kernels/state_passes.hpp"
#include "kernels/update_passes.hpp"

namespace bnlab {

template <class Real, std::size_t D>
constexpr Passes make_passes() {
  return {.lanes = lanes<Real>,
          .varying = varying<Real, D>,
          .states = states_pass<Real, D>,
          .hydrostatic_densities = hydrostatic_density_pass<Real>,
          .sort_cells = sort_cells<Real, D>,
          .slopes = slope_pass<Real, D>,
          .join_sensors = join_sensors<Real>,
          .slow_flow = slow_flow_pass<Real>,
          .half_step = half_step_pass<Real, D>,
          .face_states = face_pass<Real, D>,
          .stand_in = stand_in_pass<Real, D>,
          .change_area = area_change_pass<Real>,
          .match_impedances = impedance_matching<Real>,
          .sort_faces = sort_faces<Real>,
          .single_fluxes = single_flux_pass<Real>,
          .correct_mixture = mixture_pass<Real>,
          .pose = pose_pass<Real>,
          .fluxes = flux_pass<Real>,
          .choke = choking_pass<Real>,
          .swap_fluxes = swap_fluxes<Real>,
          .tangential_fluxes = tangential_pass<Real, std::max<std::size_t>(D - 1, 1)>,
          .residuals = residual_pass<Real, D>,
          .carry = carry_pass<Real>,
          .sum_carried = sum_carried<Real>,
          .keep_pressure = keep_pressure<Real>,
          .highest = highest<Real>,
          .update = update_pass<Real, D>,
          .find_vanishing = find_vanishing<Real>,
          .find_nucleating = find_nucleating<Real, D>,
          .all_admissible = all_admissible<Real, D>,
          .apply_sources = source_pass<Real, D>};
}

template <class Real, std::size_t D>
constexpr MeshPasses make_mesh_passes() {
  return {.surroundings = surroundings_pass<Real, D>,
          .smoothing = smoothing_pass<Real, D>,
          .gradients = gradient_pass<Real, D>,
          .averages = D == 3 ? averaging_pass<Real, 3> : nullptr,
          .shifts = side_shift_pass<Real, D>,
          .side_states = side_pass<Real, D>,
          .gather_faces = gather_faces<Real, D>,
          .outflows = outflow_pass<Real, D>,
          .residuals = mesh_residual_pass<Real, D>};
}

template <class Real>
constexpr Kernel make_kernel(std::string_view name) {
  static_assert(lanes<Real> <= widest_pack && block_span % lanes<Real> == 0);
  return {name,
          {make_passes<Real, 1>(), make_passes<Real, 2>(), make_passes<Real, 3>()},
          {make_mesh_passes<Real, 2>(), make_mesh_passes<Real, 3>()}};
}

}  // namespace bnlab
