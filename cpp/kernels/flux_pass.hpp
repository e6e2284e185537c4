// The passes that solve the Riemann problem at each face of a block.
#pragma once

#include <algorithm>

#include "kernels/godunov_faces.hpp"
#include "kernels/kernel.hpp"
#include "kernels/relaxation_faces.hpp"
#include "kernels/sided_faces.hpp"
#include "numerics/slow_flow.hpp"
#include "numerics/tangential.hpp"
#include "riemann/hllc.hpp"
#include "riemann/rusanov.hpp"

namespace bnlab {

template <class Real>
double highest(BlockColumns values, Index count) {
  pad<Real>(values, 1, count);
  Real most = 0;
  for (Index i = 0; i < count; i += lanes<Real>) most = max(most, load_at<Real>(values, 0, i));
  const auto each = lanes_of(most);
  return *std::max_element(each.begin(), each.end());
}

template <class Real>
[[gnu::flatten]] void mixture_pass(const Method& method, const Faces& given, const double* unmarked) {
  const Faces faces = given;
  for (Index i = 0; i < faces.count; i += lanes<Real>) {
    const State<Real> left = load_state<Real>(faces.left, i);
    const State<Real> right = load_state<Real>(faces.right, i);
    const auto shifts = mixture_shifts(left, right);
    if (!shifts) continue;
    Real share = min(method.lock(left).pressure, method.lock(right).pressure);
    if (unmarked != nullptr) share = share * load<Real>(unmarked + i);
    for_each_phase([&](std::size_t k) {
      store_at(faces.left, velocity_column(k, 0), i, phase_of(left, k).u + share * shifts->first);
      store_at(faces.right, velocity_column(k, 0), i, phase_of(right, k).u + share * shifts->second);
    });
  }
}

template <class Real>
bool flux_pass(Scheme scheme, const FluxSettings& settings, const Faces& faces) {
  pad<Real>(faces.right, state_columns, faces.count);
  // Along a row at first order the two sides are one block of states.
  if (faces.right.data != faces.left.data + 1) pad<Real>(faces.left, state_columns, faces.count);
  switch (scheme) {
    case Scheme::relaxation: relax_faces<Real>(faces, settings); break;
    case Scheme::sided: sided_faces<Real>(faces, settings); break;
    case Scheme::rusanov: solve_faces<Real, rusanov_flux<Real>>(faces, settings); break;
    case Scheme::hllc: solve_faces<Real, hllc_flux<Real>>(faces, settings); break;
    case Scheme::godunov: solve_godunov_faces(faces, settings); break;
  }
  pad<Real>(faces.fluxes.from(speed_column), 1, faces.count);
  Mask<Real> solved = everywhere<Real>(true);
  for (Index i = 0; i < faces.count; i += lanes<Real>)
    solved = solved && load_at<Real>(faces.fluxes, speed_column, i) >= 0;
  return all(solved);
}

template <class Real>
[[gnu::flatten]] void tangential_pass(const Faces& given, const ShockSensors* given_sensors) {
  const bool has_sensors = given_sensors != nullptr;
  const ShockSensors sensors = has_sensors ? *given_sensors : ShockSensors{};
  const Faces faces = given;
  for (std::size_t k = 0; k < 2; ++k) {
    const Index first = first_column_of(k);
    for (Index i = 0; i < faces.count; i += lanes<Real>) {
      const auto add = [&](Index column, const Real& value) {
        for (const Index at : {minus_columns + first + column, plus_columns + first + column})
          store_at(faces.fluxes, at, i, load_at<Real>(faces.fluxes, at, i) + value);
      };
      const auto both = [&](Index column) {
        return std::pair(load_at<Real>(faces.left, column, i), load_at<Real>(faces.right, column, i));
      };
      const auto [v_left, v_right] = both(velocity_column(k, 1));
      TangentialFlux<Real> flux = carried_along(load_at<Real>(faces.fluxes, first + mass_column, i), v_left, v_right);
      const Index shock = extra_column(Extra::shock, k);
      const Real share =
          has_sensors ? max(load_at<Real>(sensors.left, shock, i), load_at<Real>(sensors.right, shock, i)) : 0;
      if (any(share > 0)) {
        const Real allowed = sensors.unmarked != nullptr ? share * load<Real>(sensors.unmarked + i) : share;
        const TangentialFlux<Real> more =
            shock_diffusion(load_phase<Real>(faces.left.from(state_column(k, 0)), i),
                            load_phase<Real>(faces.right.from(state_column(k, 0)), i), v_left, v_right, allowed);
        add(mass_column, more.mass);
        add(momentum_column, more.normal);
        flux.tangential = flux.tangential + more.tangential;
        flux.energy = flux.energy + more.energy;
      }
      add(energy_column, flux.energy);
      store_at(faces.fluxes, tangential_column(k), i, flux.tangential);
    }
  }
}

}  // namespace bnlab
