// The pass that solves the Riemann problem at each face of a block.
#pragma once

#include <algorithm>

#include "kernels/godunov_faces.hpp"
#include "kernels/repairs.hpp"
#include "riemann/hllc.hpp"
#include "riemann/relaxation.hpp"
#include "riemann/rusanov.hpp"
#include "riemann/sided.hpp"

namespace bnlab {

template <class Real, FaceFlux<Real> (*Solver)(const State<Real>&, const State<Real>&, const FluxSettings&)>
[[gnu::flatten, gnu::noinline]] void solve_faces(Faces faces, const FluxSettings& settings) {
  for (Index i = 0; i < faces.count; i += lanes<Real>) {
    faces.upcoming.prefetch(i);
    store_face(faces.fluxes, i, Solver(load_state<Real>(faces.left, i), load_state<Real>(faces.right, i), settings));
  }
}

/// The stages of the paper's solver at a face where its first parameters will do.
template <class Real>
struct RelaxationStages {
  using Outline = FanOutline<Real>;
  using Contact = ContactMach<Real>;
  static constexpr auto whole = relaxation_flux<Real>;

  static Outline outline(const State<Real>& left, const State<Real>& right, const Laws& /*laws*/) {
    return outline_fan(left, right, whitham_bound(left.phase1, right.phase1), whitham_bound(left.phase2, right.phase2));
  }
  static Contact contact(const Outline& outline) { return solve_contact(outline.contact, outline.solvable()); }
  static Mask<Real> fails(const State<Real>& /*left*/, const State<Real>& /*right*/, const RelaxationFan<Real>& fan) {
    return fan.a1_too_small || fan.a2_too_small;
  }
};

/// Those of the sided solver.
template <class Real>
struct SidedStages {
  using Outline = SidedOutline<Real>;
  using Contact = Passage<Real>;
  static constexpr auto whole = sided_flux<Real>;

  static Outline outline(const State<Real>& left, const State<Real>& right, const Laws& laws) {
    return outline_sided_fan(left, right, shock_impedances(laws, left, right));
  }
  static Contact contact(const Outline& outline) { return solve_passage(outline.contact, outline.solvable); }
  static Mask<Real> fails(const State<Real>& left, const State<Real>& right, const SidedFan<Real>& fan) {
    return is_crushed(left, right, fan);
  }
};

/// The same bits as `solve_faces` with the `whole` flux, sooner. That flux is one chain of dependent divisions, longer
/// than the processor can look ahead; taking several packs through each stage in turn lets their chains overlap.
template <class Real, class Stages>
[[gnu::flatten, gnu::noinline]] void relax_faces(Faces faces, const FluxSettings& settings) {
  if (settings.whitham == Whitham::fan) return solve_faces<Real, Stages::whole>(faces, settings);
  constexpr Index group = 8;
  std::array<typename Stages::Outline, group> outlines;  // NOLINT(*-member-init): scratch
  std::array<typename Stages::Contact, group> contacts;  // NOLINT(*-member-init): scratch
  auto* const outline = outlines.data();
  auto* const contact = contacts.data();
  for (Index first = 0; first < faces.count; first += group * lanes<Real>) {
    const Index last = std::min(faces.count, first + group * lanes<Real>);
    for (Index i = first, k = 0; i < last; i += lanes<Real>, ++k) {
      outline[k] = Stages::outline(load_state<Real>(faces.left, i), load_state<Real>(faces.right, i), settings.laws);
    }
    for (Index i = first, k = 0; i < last; i += lanes<Real>, ++k) contact[k] = Stages::contact(outline[k]);
    for (Index i = first, k = 0; i < last; i += lanes<Real>, ++k) {
      faces.upcoming.prefetch(i);
      const State<Real> left = load_state<Real>(faces.left, i);
      const State<Real> right = load_state<Real>(faces.right, i);
      const auto fan = complete_fan(left, right, outline[k], contact[k]);
      store_face(faces.fluxes, i, fan_flux(left, right, fan));
      if (any(Stages::fails(left, right, fan))) [[unlikely]] {
        solve_faces<Real, Stages::whole>(faces.part(i, lanes<Real>), settings);
      }
    }
  }
}

struct Extremes {
  double lowest, highest;
};

template <class Real>
Extremes extremes(BlockColumns column, Index count) {
  pad<Real>(column, 1, count);
  Real lowest = infinity;
  Real highest = -infinity;
  for (Index i = 0; i < count; i += lanes<Real>) {
    const Real value = load<Real>(column[0] + i);
    lowest = min(lowest, value);
    highest = max(highest, value);
  }
  std::array<double, lane_count<Real>> low{};
  std::array<double, lane_count<Real>> high{};
  store(low.data(), lowest);
  store(high.data(), highest);
  return {*std::min_element(low.begin(), low.end()), *std::max_element(high.begin(), high.end())};
}

template <class Real>
FaceSummary flux_pass(const Method& method, const Faces& faces) {
  switch (method.scheme) {
    case Scheme::relaxation: relax_faces<Real, RelaxationStages<Real>>(faces, method.flux); break;
    case Scheme::sided: relax_faces<Real, SidedStages<Real>>(faces, method.flux); break;
    case Scheme::rusanov: solve_faces<Real, rusanov_flux<Real>>(faces, method.flux); break;
    case Scheme::hllc: solve_faces<Real, hllc_flux<Real>>(faces, method.flux); break;
    case Scheme::godunov: solve_godunov_faces(faces, method.flux); break;
  }
  FaceSummary summary;
  Extremes speeds = extremes<Real>(faces.fluxes.from(speed_column), faces.count);
  if (speeds.lowest < 0) {
    fall_back_to_relaxation(faces, method.flux, summary);
    speeds = extremes<Real>(faces.fluxes.from(speed_column), faces.count);
  }
  summary.speed = speeds.highest;
  summary.inflow = totals(load_cell<double>(faces.fluxes.from(cell_columns), 0));
  summary.outflow = totals(load_cell<double>(faces.fluxes, faces.count - 1));
  return summary;
}

}  // namespace bnlab
