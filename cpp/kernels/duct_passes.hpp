// The passes that a duct adds (numerics/duct.hpp).
#pragma once

#include "kernels/kernel.hpp"
#include "numerics/duct.hpp"

namespace bnlab {

/// The medium of each phase in a relative `change` of area: itself, or the mixture as far as drag binds them.
template <class Real>
std::array<Medium<Real>, 2> media_of(const Method& method, const State<Real>& state, const Real& change) {
  const Real acoustic_coupling = method.acoustic_coupling(state).drag;
  const auto own = [&](std::size_t k) { return medium_of(phase_of(state, k), method.gammas[k]); };
  if (!any(acoustic_coupling > 0)) return {own(0), own(1)};
  const Medium<Real> mixture = medium_in_duct(state, method.gammas, change);
  if (all(acoustic_coupling == 1)) return {mixture, mixture};
  return vector_of<2>([&](std::size_t k) {
    const auto blend = [&](const Real& alone, const Real& both) {
      return (1 - acoustic_coupling) * alone + acoustic_coupling * both;
    };
    const Medium<Real> alone = own(k);
    return Medium<Real>{blend(alone.rho, mixture.rho), blend(alone.per_c2, mixture.per_c2),
                        blend(alone.gamma, mixture.gamma)};
  });
}

/// Takes each state along a steady flow into an area `ratios` times as narrow. Slopes need only alpha, rho, u and p.
template <class Real, bool ForFaces>
[[gnu::flatten, gnu::noinline]] void change_area(const Method& method, BlockColumns from, const double* ratios,
                                                 BlockColumns to, Index count) {
  for (Index i = 0; i < count; i += lanes<Real>) {
    const State<Real> state = load_state<Real>(from, i);
    const Real ratio = load<Real>(ratios + i);
    std::array<SteadyFlow<Real>, 2> flows{{{state.phase1.u, 0, 1}, {state.phase2.u, 0, 1}}};
    if (any(ratio != 1)) {
      const std::array<Medium<Real>, 2> media = media_of<Real>(method, state, abs(ratio - 1));
      flows[0] = steady_flow(state.phase1.u, media[0], ratio);
      const bool is_same = all(state.phase1.u == state.phase2.u && media[0].rho == media[1].rho &&
                               media[0].per_c2 == media[1].per_c2 && media[0].gamma == media[1].gamma);
      flows[1] = is_same ? flows[0] : steady_flow(state.phase2.u, media[1], ratio);
    }
    if (ForFaces) store_at(to, content_column, i, load_at<Real>(from, content_column, i));
    for_each_phase([&](std::size_t k) {
      const PhaseState<Real>& phase = phase_of(state, k);
      const PhaseState<Real> face = at_face_area(phase, flows[k], method.gammas[k]);
      store_values(to, k, i, face);
      if (!ForFaces) return;
      store_completion(to.of_phase(k), i, face);
      store_at(to, extra_column(Extra::own_u, k), i, phase.u);
      store_at(to, extra_column(Extra::own_p, k), i, phase.p);
      store_at(to, extra_column(Extra::gain, k), i, flows[k].gain);
      store_at(to, extra_column(Extra::boost, k), i, total_enthalpy(face) - total_enthalpy(phase));
    });
  }
}

template <class Real>
void area_change_pass(const Method& method, const AxisView& axis, FaceStates own, FaceStates at_face_area, Index count,
                      const double* second_order) {
  Scratch<2> block;
  const BlockColumns ratios = block.columns();
  for (Index i = 0; i < count; i += lanes<Real>) {
    for (const Index side : {lower_area, upper_area}) {
      const Real ratio = 1 / axis.metric<Real>(side, i);
      store_at(ratios, side, i,
               second_order != nullptr ? select(load<Real>(second_order + i + side) > 0, ratio, Real(1)) : ratio);
    }
  }
  change_area<Real, true>(method, own.lower, ratios[0], at_face_area.lower, count);
  change_area<Real, true>(method, own.upper, ratios[1], at_face_area.upper, count);
}

/// A side whose gain is under this is stable with the face's impedance, so the kicks start from there.
inline constexpr double harmless_gain = 1.05;

template <class Real>
[[gnu::flatten]] bool impedance_matching(std::size_t interface_phase, FaceStates own, FaceStates at_face_area,
                                         Index count) {
  bool has_kicks = false;
  for (Index i = 0; i + 1 < count; i += lanes<Real>) {
    const auto layers = [&](BlockColumns side, Index at) {
      return vector_of<2>([&](std::size_t role) {
        const std::size_t k = role == 1 ? interface_phase : 1 - interface_phase;
        const PhaseState<Real> phase = load_phase<Real>(side.of_phase(k), at);
        const Real gain = load_at<Real>(side, extra_column(Extra::gain, k), at);
        return AcousticLayer<Real>{phase.alpha,
                                   phase.u,
                                   phase.p,
                                   phase.c,
                                   phase.rho * phase.c,
                                   max(min(gain, 1 + 10 * (gain - harmless_gain)), Real(1))};
      });
    };
    const std::array<AcousticLayer<Real>, 2> left = layers(at_face_area.upper, i);
    const std::array<AcousticLayer<Real>, 2> right = layers(at_face_area.lower, i + 1);
    if (!any(max(max(left[0].gain, left[1].gain), max(right[0].gain, right[1].gain)) > 1)) continue;
    has_kicks = true;
    const auto kicks = impedance_kicks(left, right);
    for_each_phase([&](std::size_t k) {
      const Index u = velocity_column(k == 1 ? interface_phase : 1 - interface_phase, 0);
      store_at(own.upper, u, i, load_at<Real>(own.upper, u, i) + kicks[0][k]);
      store_at(own.lower, u, i + 1, load_at<Real>(own.lower, u, i + 1) + kicks[1][k]);
    });
  }
  return has_kicks;
}

}  // namespace bnlab
