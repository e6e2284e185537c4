// The loops over the faces of a block: whole for any solver, and in stages for the paper's.
#pragma once

#include <algorithm>

#include "kernels/packs.hpp"
#include "riemann/relaxation.hpp"

namespace bnlab {

template <class Real, FaceFlux<Real> (*Solver)(const State<Real>&, const State<Real>&, const FluxSettings&)>
[[gnu::flatten, gnu::noinline]] void solve_faces(Faces faces, Packs packs, const FluxSettings& settings) {
  for (const Index i : packs) {
    faces.upcoming.prefetch(i);
    store_face(faces.fluxes, i, Solver(load_state<Real>(faces.left, i), load_state<Real>(faces.right, i), settings));
  }
}

// A relaxation flux is one chain of dependent divisions, longer than the processor can look ahead. Taking a group of
// packs through each stage in turn lets their chains overlap, and gives the same bits.
// Eight wide packs fit a first-level cache of 32 KB, and narrow ones need more to pay for starting each loop.
template <class Real>
inline constexpr std::size_t packs_in_group = (lanes<Real> == 4 ? 32 : 64) / lane_count<Real>;

/// Calls `solve` for each group of these packs.
template <class Real>
void in_groups(Packs packs, const auto& solve) {
  for (std::size_t n = 0; n < packs.size(); n += packs_in_group<Real>)
    solve(packs.subspan(n, std::min(packs_in_group<Real>, packs.size() - n)));
}

/// The paper's solver, at a face where its first parameters will do.
template <class Real>
void relax_group(Faces faces, Packs packs, const FluxSettings& settings) {
  std::array<FanOutline<Real>, packs_in_group<Real>> outline;  // NOLINT(*-member-init)
  std::array<ContactMach<Real>, packs_in_group<Real>> mach;    // NOLINT(*-member-init)
  for (std::size_t n = 0; n < packs.size(); ++n) {
    const State<Real> left = load_state<Real>(faces.left, packs[n]);
    const State<Real> right = load_state<Real>(faces.right, packs[n]);
    outline[n] =
        outline_fan(left, right, whitham_bound(left.phase1, right.phase1), whitham_bound(left.phase2, right.phase2));
  }
  for (std::size_t n = 0; n < packs.size(); ++n) mach[n] = solve_contact(outline[n].contact, outline[n].solvable());
  for (std::size_t n = 0; n < packs.size(); ++n) {
    const Index i = packs[n];
    faces.upcoming.prefetch(i);
    const State<Real> left = load_state<Real>(faces.left, i);
    const State<Real> right = load_state<Real>(faces.right, i);
    const RelaxationFan<Real> fan = complete_fan(left, right, outline[n], mach[n]);
    store_face(faces.fluxes, i, fan_flux(left, right, fan));
    if (any(fan.a1_too_small || fan.a2_too_small)) [[unlikely]] {
      solve_faces<Real, relaxation_flux<Real>>(faces, packs.subspan(n, 1), settings);
    }
  }
}

template <class Real>
[[gnu::flatten, gnu::noinline]] void relax_faces(Faces faces, Packs packs, const FluxSettings& settings) {
  if (settings.whitham == Whitham::fan) return solve_faces<Real, relaxation_flux<Real>>(faces, packs, settings);
  in_groups<Real>(packs, [&](Packs group) { relax_group<Real>(faces, group, settings); });
}

}  // namespace bnlab
