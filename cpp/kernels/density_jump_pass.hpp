// The passes that keep the pressure at a jump of density, for the laws that need it (numerics/density_jump.hpp).
#pragma once

#include "kernels/kernel.hpp"
#include "numerics/density_jump.hpp"

namespace bnlab {

template <class Real>
Carried<Real> load_carried(BlockColumns from, Index i) {
  const auto at = [&](Index n) { return load_at<Real>(from, 2 * n, i); };
  return {at(0), at(1), at(2), at(3), at(4)};
}

template <class Real>
void store_carried(BlockColumns to, Index i, const Carried<Real>& carried) {
  const auto& [volume, pressure, energy, density_jump, sound_jump] = carried;
  for (Index n = 0; const Real& value : {volume, pressure, energy, density_jump, sound_jump})
    store_at(to, 2 * n++, i, value);
}

template <class Real>
[[gnu::flatten]] void carry_pass(Scheme scheme, std::size_t k, const Faces& given, const Faces& given_centres,
                                 std::size_t direction) {
  const Faces faces = given;
  const Faces centres = given_centres;
  for (Index i = 0; i < faces.count; i += lanes<Real>) {
    const SideFlux<Real> face = load_side<Real>(faces.fluxes, minus_columns, i, true);
    const Real mass = phase_of(face.flux, k).mass;
    Carried<Real> carried{0, 0, 0, 0, 0};
    const auto draw_on = [&](BlockColumns side, double sign) {
      const PhaseState<Real> state = load_phase<Real>(side.of_phase(k), i);
      const Mask<Real> is_present = load_at<Real>(side, content_column, i) != only(1 - k);
      if (scheme == Scheme::rusanov)
        return carried.add_volume(is_present, 0.5 * state.alpha * (state.u + sign * face.speed), state);
      carried.add_volume(is_present && sign * mass > 0, mass * state.tau, state);
    };
    draw_on(faces.left, 1);
    draw_on(faces.right, -1);
    carried.set_jumps(is_on_both_sides<Real>(centres, k, i), load_phase<Real>(centres.left, k, i, direction),
                      load_phase<Real>(centres.right, k, i, direction));
    store_carried(centres.fluxes.of_phase(k), i, carried);
  }
}

template <class Real>
[[gnu::flatten]] void sum_carried(std::size_t k, const Balance& given, BlockColumns sums) {
  const Balance cells = given;
  for (Index i = 0; i < cells.count; i += lanes<Real>) {
    const auto area = [&](Index weight) {
      return cells.axis.scale * (cells.axis.metrics.data != nullptr ? cells.axis.metric<Real>(weight, i) : Real(1));
    };
    Carried<Real> out{0, 0, 0, 0, 0};
    out.add(load_carried<Real>(cells.upper.of_phase(k), i), area(upper_area));
    out.add(load_carried<Real>(cells.lower.of_phase(k), i), -area(lower_area));
    if (!cells.is_first) out.add(load_carried<Real>(sums.of_phase(k), i), 1);
    store_carried(sums.of_phase(k), i, out);
  }
}

template <class Real>
[[gnu::flatten]] void keep_pressure(const Law& law, std::size_t k, const Balance& cells, BlockColumns centre,
                                    BlockColumns sums, const double* heat, double ratio, PackList& found) {
  const Columns residuals = cells.residuals.from(first_column_of(k));
  for (Index i = 0; i < cells.count; i += lanes<Real>) {
    const PhaseState<Real> cell = load_phase<Real>(centre.of_phase(k), i);
    const Carried<Real> out = load_carried<Real>(sums.of_phase(k), i);
    const Real mass_out = load<Real>(residuals[mass_column] + i);
    Real share = out.share_of_contact(cell);
    if (heat != nullptr) share = share * out.share_beside_heat(cell, mass_out, cell.alpha * load<Real>(heat + i));
    if (!any(share > 0)) continue;
    const Real mass = cell.alpha * cell.rho - ratio * mass_out;
    const Real gain = share * missing_energy(law, cell, out, ratio, select(share > 0, mass, Real(not_a_number)));
    const Mask<Real> acts = share > 0 && abs(gain) < infinity;
    const Real residual = load<Real>(residuals[energy_column] + i);
    store(residuals[energy_column] + i, select(acts, residual - gain * (1 / ratio), residual));
    store(cells.forces + i, gain);
    add_lanes<Real>(found, acts, i, cells.count);
  }
}

}  // namespace bnlab
