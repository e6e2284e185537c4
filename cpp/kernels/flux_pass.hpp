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
    faces.upcoming.prefetch(i, lanes<Real>);
    store_face(faces.fluxes, i, Solver(load_state<Real>(faces.left, i), load_state<Real>(faces.right, i), settings));
  }
}

// A relaxation flux is one chain of dependent divisions, longer than the processor can look ahead. Taking a group of
// packs through each stage in turn lets their chains overlap, and gives the same bits.
// Eight wide packs fit a first-level cache of 32 KB. Narrow ones need more to pay for starting each loop.
template <class Real>
inline constexpr Index faces_in_group = lanes<Real> == 4 ? 32 : 64;

template <class Real, class Value>
using InGroup = PerPack<Real, Value, faces_in_group<Real>>;

/// The paper's solver, at a face where its first parameters will do.
template <class Real>
void relax_group(Faces faces, const FluxSettings& settings) {
  InGroup<Real, FanOutline<Real>> outline;
  InGroup<Real, ContactMach<Real>> mach;
  for (Index i = 0; i < faces.count; i += lanes<Real>) {
    const State<Real> left = load_state<Real>(faces.left, i);
    const State<Real> right = load_state<Real>(faces.right, i);
    outline[i] =
        outline_fan(left, right, whitham_bound(left.phase1, right.phase1), whitham_bound(left.phase2, right.phase2));
  }
  for (Index i = 0; i < faces.count; i += lanes<Real>)
    mach[i] = solve_contact(outline[i].contact, outline[i].solvable());
  for (Index i = 0; i < faces.count; i += lanes<Real>) {
    faces.upcoming.prefetch(i, lanes<Real>);
    const State<Real> left = load_state<Real>(faces.left, i);
    const State<Real> right = load_state<Real>(faces.right, i);
    const RelaxationFan<Real> fan = complete_fan(left, right, outline[i], mach[i]);
    store_face(faces.fluxes, i, fan_flux(left, right, fan));
    if (any(fan.a1_too_small || fan.a2_too_small)) [[unlikely]] {
      solve_faces<Real, relaxation_flux<Real>>(faces.part(i, lanes<Real>), settings);
    }
  }
}

/// The sided solver's first parameters for one phase, in two columns.
template <class Real>
[[gnu::flatten, gnu::noinline]] void impedance_pass(auto derivative, Faces faces, Index phase, BlockColumns a) {
  for (Index i = 0; i < faces.count; i += lanes<Real>) {
    const auto [left, right] = shock_impedances(derivative, load_phase<Real>(faces.left.from(phase * phase_columns), i),
                                                load_phase<Real>(faces.right.from(phase * phase_columns), i));
    store(a.shifted(i)[0], left);
    store(a.shifted(i)[1], right);
  }
}

template <class Real>
void find_impedances(const Faces& faces, const Laws& laws, BlockColumns a) {
  for (const Index phase : {0, 1}) {
    // A loop that may call a law keeps nothing in registers, so the commonest laws have their own.
    const Law& law = phase == 0 ? laws.phase1 : laws.phase2;
    if (const Nasg* const gas = as_nasg(law); gas != nullptr && gas->b == 0) {
      const auto constant = [value = gas->fundamental_derivative(0.0)](const Real&) { return value; };
      impedance_pass<Real>(constant, faces, phase, a.from(2 * phase));
    } else {
      impedance_pass<Real>(derivative_of(law), faces, phase, a.from(2 * phase));
    }
  }
}

/// What the sided solver's stages hand on.
template <class Real>
struct SidedSteps {
  SidedOutline<Real> outline;
  FlowGuess<Real> guess;
  Dual<Real> lead;
  SubsonicRoot<Real> root;
  Passage<Real> passage;
};

/// The same as `relax_group` for the sided solver, whose first parameters are `a`.
template <class Real>
void sided_group(Faces faces, BlockColumns a, const FluxSettings& settings) {
  InGroup<Real, SidedSteps<Real>> steps;
  const auto stage = [&](const auto& act) {
    for (Index i = 0; i < faces.count; i += lanes<Real>) act(steps[i], i);
  };
  const auto parameters = [&](Index i) {
    const auto column = [&](Index k) { return load<Real>(a.shifted(i)[k]); };
    return PhaseSides<Real>{{column(0), column(1)}, {column(2), column(3)}};
  };
  Mask<Real> is_level = Real(0) < Real(1);
  Mask<Real> is_sure = is_level;
  stage([&](auto& at, Index i) {
    at.outline = outline_sided_fan(load_state<Real>(faces.left, i), load_state<Real>(faces.right, i), parameters(i));
    is_level = is_level && at.outline.jump == 0;
  });
  const auto find_roots = [&](const auto& root_of) {
    stage([&](auto& at, Index) {
      at.root = root_of(at);
      is_sure = is_sure && at.root.is_sure;
    });
  };
  if (all(is_level)) {
    find_roots([](const auto& at) { return unforced_root(at.outline.contact); });
  } else {
    stage([](auto& at, Index) { at.guess = guess_flow(at.outline.contact); });
    stage([](auto& at, Index) { at.lead = lead_at(at.outline.contact, at.guess.flow); });
    find_roots([](const auto& at) { return improved_guess(at.outline.contact, at.guess, at.lead); });
  }
  if (all(is_sure)) {
    stage([](auto& at, Index) { at.passage = subsonic_passage(at.outline.contact, at.root); });
  } else {
    stage([](auto& at, Index) { at.passage = solve_passage(at.outline.contact, at.root, at.outline.solvable); });
  }
  stage([&](const auto& at, Index i) {
    faces.upcoming.prefetch(i, lanes<Real>);
    const State<Real> left = load_state<Real>(faces.left, i);
    const State<Real> right = load_state<Real>(faces.right, i);
    const SidedFan<Real> fan = complete_fan(left, right, parameters(i), at.outline, at.passage);
    store_face(faces.fluxes, i, fan_flux(left, right, fan));
    if (any(fan.crushed)) [[unlikely]] {
      solve_faces<Real, sided_flux<Real>>(faces.part(i, lanes<Real>), settings);
    }
  });
}

template <class Real>
[[gnu::flatten, gnu::noinline]] void relax_faces(Faces faces, const FluxSettings& settings) {
  if (settings.whitham == Whitham::fan) return solve_faces<Real, relaxation_flux<Real>>(faces, settings);
  for (Index i = 0; i < faces.count; i += faces_in_group<Real>)
    relax_group<Real>(faces.part(i, std::min(faces_in_group<Real>, faces.count - i)), settings);
}

template <class Real>
[[gnu::flatten, gnu::noinline]] void sided_faces(Faces faces, const FluxSettings& settings) {
  if (settings.whitham == Whitham::fan) return solve_faces<Real, sided_flux<Real>>(faces, settings);
  Scratch<4> a;
  find_impedances<Real>(faces, settings.laws, a.columns());
  for (Index i = 0; i < faces.count; i += faces_in_group<Real>)
    sided_group<Real>(faces.part(i, std::min(faces_in_group<Real>, faces.count - i)), a.columns().shifted(i), settings);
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
  faces.upcoming.fetch(faces.count);
  switch (method.scheme) {
    case Scheme::relaxation: relax_faces<Real>(faces, method.flux); break;
    case Scheme::sided: sided_faces<Real>(faces, method.flux); break;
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
  if (method.is_of_plane()) return summary;  // whose totals must wait for the motion across
  summary.inflow = totals(load_cell<double>(faces.fluxes.from(cell_columns), 0));
  summary.outflow = totals(load_cell<double>(faces.fluxes, faces.count - 1));
  return summary;
}

}  // namespace bnlab
