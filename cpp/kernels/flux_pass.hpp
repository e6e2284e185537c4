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
[[gnu::flatten]] void sort_faces(const Faces& given, CommonContent common, Paths& paths) {
  const Faces faces = given;
  common ? paths.fill<Real>(*common, faces.count) : paths.clear();
  for (Index i = 0; i < faces.count && common; i += lanes<Real>)
    store_at(faces.fluxes, content_column, i, Real(*common));
  Real absence = 0;
  for (Index i = 0; i < faces.count && !common; i += lanes<Real>) {
    const Index at = within<Real>(i, faces.count);
    const Real left = load_at<Real>(faces.left, content_column, at);
    const Real right = load_at<Real>(faces.right, content_column, at);
    const Real content = select(left == right, left, Real(0));
    store_at(faces.fluxes, content_column, at, content);
    for_each_phase([&](std::size_t k) {
      if (any(content == only(k))) paths.single[k].add(i);
    });
    if (!any(content == 0)) continue;
    paths.coupled.add(i);
    absence = absence + abs(left) + abs(right);
  }
  store_at(faces.fluxes, content_column, faces.count, Real(0));  // so no spare lane is taken for one phase
  paths.has_absent_phase = any(absence > 0);
}

template <class Real>
[[gnu::flatten]] void mixture_pass(const Method& method, const Faces& given, Packs packs, const double* second_order) {
  const Faces faces = given;
  for (const Index i : packs) {
    const State<Real> left = load_state<Real>(faces.left, i);
    const State<Real> right = load_state<Real>(faces.right, i);
    const auto shifts = mixture_shifts(left, right);
    if (!shifts) continue;
    Real share = min(method.acoustic_coupling(left).pressure, method.acoustic_coupling(right).pressure);
    if (second_order != nullptr) share = share * load<Real>(second_order + i);
    const Mask<Real> is_mixed = is_on_both_sides<Real>(faces, 0, i) && is_on_both_sides<Real>(faces, 1, i);
    for_each_phase([&](std::size_t k) {
      store_at(faces.left, velocity_column(k, 0), i,
               phase_of(left, k).u + select(is_mixed, share * shifts->first, Real(0)));
      store_at(faces.right, velocity_column(k, 0), i,
               phase_of(right, k).u + select(is_mixed, share * shifts->second, Real(0)));
    });
  }
}

template <class Real>
PhaseState<Real> select_phase(const Mask<Real>& mask, const auto& a, const PhaseState<Real>& b) {
  const auto either = [&](const Real& x, const Real& y) { return select(mask, x, y); };
  return {either(a.alpha, b.alpha), either(a.rho, b.rho), either(a.tau, b.tau), either(a.u, b.u),
          either(a.p, b.p),         either(a.e, b.e),     either(a.c, b.c)};
}

/// A phase that is absent on one side takes the other side's state, so that it makes no wave, and 1e-18 of its
/// fraction. A lane whose face has one phase is solved elsewhere, and gets a trivial problem.
template <class Real>
[[gnu::flatten]] void pose_pass(const Method& method, const Faces& given, const Faces& to, Packs packs) {
  const Faces faces = given;
  const Faces posed = to;
  const State<double> easy = method.presence.reference;
  for (std::size_t k = 0; k < 2; ++k) {
    const std::size_t role = method.swapped ? 1 - k : k;
    for (const Index i : packs) {
      const Sides<PhaseState<Real>> own{load_phase<Real>(faces.left.of_phase(k), i),
                                        load_phase<Real>(faces.right.of_phase(k), i)};
      const Mask<Real> is_single = load_at<Real>(faces.fluxes, content_column, i) != 0;
      const auto pose = [&](BlockColumns side, BlockColumns from, PhaseState<Real> phase, PhaseState<Real> opposite) {
        const Mask<Real> is_absent = load_at<Real>(from, content_column, i) == only(1 - k);
        opposite.alpha = 1e-18 * opposite.alpha;
        phase = select_phase<Real>(is_single, phase_of(easy, k), select_phase<Real>(is_absent, opposite, phase));
        store_values(side, role, i, phase);
        store_completion(side.of_phase(role), i, phase);
      };
      pose(posed.left, faces.left, own.left, own.right);
      pose(posed.right, faces.right, own.right, own.left);
    }
  }
}

template <class Real>
bool flux_pass(Scheme scheme, const FluxSettings& settings, const Faces& faces, Packs packs) {
  pad<Real>(faces.right, state_columns, faces.count);
  // Along a row at first order the two sides are one block of states.
  if (faces.right.data != faces.left.data + 1) pad<Real>(faces.left, state_columns, faces.count);
  switch (scheme) {
    case Scheme::relaxation: relax_faces<Real>(faces, packs, settings); break;
    case Scheme::sided: sided_faces<Real>(faces, packs, settings); break;
    case Scheme::rusanov: solve_faces<Real, rusanov_flux<Real>>(faces, packs, settings); break;
    case Scheme::hllc: solve_faces<Real, hllc_flux<Real>>(faces, packs, settings); break;
    case Scheme::godunov: solve_godunov_faces(faces, packs, lanes<Real>, settings); break;
  }
  pad<Real>(faces.fluxes.from(speed_column), 1, faces.count);
  Mask<Real> solved = everywhere<Real>(true);
  for (const Index i : packs) solved = solved && load_at<Real>(faces.fluxes, speed_column, i) >= 0;
  return all(solved);
}

template <class Real>
[[gnu::flatten]] void choking_pass(const FluxSettings& settings, const Faces& faces, Packs packs) {
  for (const Index i : packs) {
    const Real jump = load_at<Real>(faces.left, alpha_column, i) - load_at<Real>(faces.right, alpha_column, i);
    if (!any(abs(jump) > 0.1)) continue;
    PackList found;
    add_lanes<Real>(found, may_choke(load_state<Real>(faces.left, i), load_state<Real>(faces.right, i)), i,
                    faces.count);
    for (const Index face : found.packs()) solve_exactly(faces, face, settings);
  }
}

template <class Real>
[[gnu::flatten]] void swap_fluxes(BlockColumns fluxes, Packs packs) {
  for (const Index i : packs) {
    for (Index n = 0; n < conserved_columns; ++n) {
      for (const Index k : {minus_columns + n, plus_columns + n}) {
        const Real first = load_at<Real>(fluxes, k, i);
        store_at(fluxes, k, i, load_at<Real>(fluxes, k + conserved_columns, i));
        store_at(fluxes, k + conserved_columns, i, first);
      }
    }
  }
}

/// Adds to the fluxes of phase k what its motion along the faces brings, which has T components.
template <class Real, std::size_t T, bool IsSingle>
[[gnu::flatten, gnu::noinline]] void carry_phase(const Faces given, std::size_t k, Packs packs,
                                                 const ShockSensors* given_sensors) {
  const bool has_sensors = given_sensors != nullptr;
  const ShockSensors sensors = has_sensors ? *given_sensors : ShockSensors{};
  const Faces faces = given.of_phase(k);
  const BlockColumns fluxes = IsSingle ? faces.fluxes : given.fluxes.from(first_column_of(k));
  const Index shock = extra_column(Extra::shock, k);
  const auto column = [](Index single, Index coupled) { return IsSingle ? single : coupled; };
  for (const Index i : packs) {
    const auto add = [&](Index at, const Real& value) {
      store_at(fluxes, at, i, load_at<Real>(fluxes, at, i) + value);
      if (!IsSingle) store_at(fluxes, plus_columns + at, i, load_at<Real>(fluxes, plus_columns + at, i) + value);
    };
    const auto v_at = [&](BlockColumns side) {
      return vector_of<T>([&](std::size_t n) {
        const Real v = load_at<Real>(side, velocity_column(k, n + 1), i);
        return IsSingle ? v : select(load_at<Real>(side, content_column, i) == only(1 - k), Real(0), v);
      });
    };
    const Vector<Real, T> v_left = v_at(given.left);
    const Vector<Real, T> v_right = v_at(given.right);
    TangentialFlux<Real, T> flux =
        carried_along(load_at<Real>(fluxes, column(single_mass, mass_column), i), v_left, v_right);
    const Real share =
        has_sensors ? max(load_at<Real>(sensors.left, shock, i), load_at<Real>(sensors.right, shock, i)) : 0;
    if (any(share > 0)) {
      const Real allowed = sensors.second_order != nullptr ? share * load<Real>(sensors.second_order + i) : share;
      TangentialFlux<Real, T> more =
          shock_diffusion(load_phase<Real>(faces.left, i), load_phase<Real>(faces.right, i), v_left, v_right, allowed);
      if constexpr (!IsSingle) {
        const auto kept = [both = is_on_both_sides<Real>(given, k, i)](const Real& x) {
          return select(both, x, Real(0));
        };
        more = {kept(more.mass), kept(more.normal),
                vector_of<T>([&](std::size_t n) { return kept(more.tangential[n]); }), kept(more.energy)};
      }
      add(column(single_mass, mass_column), more.mass);
      add(column(single_momentum, momentum_column), more.normal);
      for (std::size_t n = 0; n < T; ++n) flux.tangential[n] = flux.tangential[n] + more.tangential[n];
      flux.energy = flux.energy + more.energy;
    }
    add(column(single_energy, energy_column), flux.energy);
    for (std::size_t n = 0; n < T; ++n)
      store_at(faces.fluxes, column(single_tangential(n + 1), tangential_column(0, n + 1)), i, flux.tangential[n]);
  }
}

template <class Real, std::size_t T>
void tangential_pass(const Faces& faces, const Paths& paths, const ShockSensors* sensors) {
  for (std::size_t k = 0; k < 2; ++k) {
    if (const Packs packs = paths.single[k].packs(); !packs.empty())
      carry_phase<Real, T, true>(faces, k, packs, sensors);
    if (const Packs packs = paths.coupled.packs(); !packs.empty())
      carry_phase<Real, T, false>(faces, k, packs, sensors);
  }
}

}  // namespace bnlab
