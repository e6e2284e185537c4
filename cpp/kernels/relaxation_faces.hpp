// The loops over the faces of a block: whole for any solver, and in stages for the paper's.
#pragma once

#include <algorithm>

#include "kernels/block.hpp"
#include "riemann/relaxation.hpp"

namespace bnlab {

template <class Real, FaceFlux<Real> (*Solver)(const State<Real>&, const State<Real>&, const FluxSettings&)>
[[gnu::flatten, gnu::noinline]] void solve_faces(Faces faces, const FluxSettings& settings) {
  for (Index i = 0; i < faces.count; i += lanes<Real>) {
    faces.upcoming.prefetch(i);
    store_face(faces.fluxes, i, Solver(load_state<Real>(faces.left, i), load_state<Real>(faces.right, i), settings));
  }
}

// A relaxation flux is one chain of dependent divisions, longer than the processor can look ahead. Taking a group of
// packs through each stage in turn lets their chains overlap, and gives the same bits.
// Eight wide packs fit a first-level cache of 32 KB, and narrow ones need more to pay for starting each loop.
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
    faces.upcoming.prefetch(i);
    const State<Real> left = load_state<Real>(faces.left, i);
    const State<Real> right = load_state<Real>(faces.right, i);
    const RelaxationFan<Real> fan = complete_fan(left, right, outline[i], mach[i]);
    store_face(faces.fluxes, i, fan_flux(left, right, fan));
    if (any(fan.a1_too_small || fan.a2_too_small)) [[unlikely]] {
      solve_faces<Real, relaxation_flux<Real>>(faces.part(i, lanes<Real>), settings);
    }
  }
}

template <class Real>
[[gnu::flatten, gnu::noinline]] void relax_faces(Faces faces, const FluxSettings& settings) {
  if (settings.whitham == Whitham::fan) return solve_faces<Real, relaxation_flux<Real>>(faces, settings);
  for (Index i = 0; i < faces.count; i += faces_in_group<Real>)
    relax_group<Real>(faces.part(i, std::min(faces_in_group<Real>, faces.count - i)), settings);
}

}  // namespace bnlab
