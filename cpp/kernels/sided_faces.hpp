// The sided solver over the faces of a block, in stages like the paper's.
#pragma once

#include "kernels/relaxation_faces.hpp"
#include "riemann/sided.hpp"

namespace bnlab {

/// Stores the two parameters that `find(left, right)` gives for the first phase of each face.
template <class Real>
[[gnu::flatten, gnu::noinline]] void parameter_pass(auto find, Faces faces, Packs packs, BlockColumns a) {
  for (const Index i : packs) {
    const Sides<Real> found = find(load_phase<Real>(faces.left, i), load_phase<Real>(faces.right, i));
    store_at(a, 0, i, found.left);
    store_at(a, 1, i, found.right);
  }
}

/// The sided solver's first guess of its relaxation parameters.
template <class Real>
void find_impedances(const Faces& faces, Packs packs, const Law& law, BlockColumns a) {
  const auto with = [&](auto derivative) {
    parameter_pass<Real>([=](const auto& left, const auto& right) { return shock_impedances(derivative, left, right); },
                         faces, packs, a);
  };
  // A loop that may call a law keeps nothing in registers, so a constant derivative has its own.
  if (const std::optional<double> derivative = constant_derivative(law)) {
    with([value = *derivative](const Real&) { return value; });
  } else {
    with(derivative_of(law));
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
void sided_group(Faces faces, Packs packs, BlockColumns a, const FluxSettings& settings) {
  std::array<SidedSteps<Real>, packs_in_group<Real>> steps;  // NOLINT(*-member-init)
  const auto stage = [&](const auto& act) {
    for (std::size_t n = 0; n < packs.size(); ++n) act(steps[n], packs[n]);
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
      const auto first = static_cast<std::uint8_t>(i);
      solve_faces<Real, sided_flux<Real>>(faces, {&first, 1}, settings);
    }
  });
}

template <class Real>
[[gnu::flatten, gnu::noinline]] void sided_faces(Faces faces, Packs packs, const FluxSettings& settings) {
  if (settings.whitham == Whitham::fan) return solve_faces<Real, sided_flux<Real>>(faces, packs, settings);
  Scratch<4> a;
  find_impedances<Real>(faces, packs, settings.laws.phase1, a.columns());
  find_impedances<Real>(faces.of_phase(1), packs, settings.laws.phase2, a.columns().from(2));
  in_groups<Real>(packs, [&](Packs group) { sided_group<Real>(faces, group, a.columns(), settings); });
}

}  // namespace bnlab
