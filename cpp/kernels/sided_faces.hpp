// The sided solver over the faces of a block, in stages like the paper's.
#pragma once

#include "kernels/relaxation_faces.hpp"
#include "riemann/sided.hpp"

namespace bnlab {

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
    // A loop that may call a law keeps nothing in registers, so a constant derivative has its own.
    const Law& law = phase == 0 ? laws.phase1 : laws.phase2;
    if (const std::optional<double> derivative = constant_derivative(law)) {
      const auto constant = [value = *derivative](const Real&) { return value; };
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
  Mask<Real> is_level = everywhere<Real>(true);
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
    faces.upcoming.prefetch(i);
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
[[gnu::flatten, gnu::noinline]] void sided_faces(Faces faces, const FluxSettings& settings) {
  if (settings.whitham == Whitham::fan) return solve_faces<Real, sided_flux<Real>>(faces, settings);
  Scratch<4> a;
  find_impedances<Real>(faces, settings.laws, a.columns());
  for (Index i = 0; i < faces.count; i += faces_in_group<Real>)
    sided_group<Real>(faces.part(i, std::min(faces_in_group<Real>, faces.count - i)), a.columns().shifted(i), settings);
}

}  // namespace bnlab
