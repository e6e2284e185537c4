// The pass over the faces that have one phase on both sides.
#pragma once

#include "kernels/kernel.hpp"
#include "kernels/sided_faces.hpp"
#include "riemann/single_phase.hpp"

namespace bnlab {

/// `a` holds the relaxation parameters of the two sides. They are raised where they would give an inadmissible fan.
template <class Real>
[[gnu::flatten, gnu::noinline]] void suliciu_pass(const Method& method, std::size_t k, const Faces& all, Packs packs,
                                                  BlockColumns a) {
  const Faces faces = all.of_phase(k);
  const double* const contents = all.fluxes[content_column];
  const bool checks_whitham = is_relaxation(method.scheme) && method.flux.whitham == Whitham::fan;
  const auto solve = [&](Index i) {
    const PhaseState<Real> left = load_phase<Real>(faces.left, i);
    const PhaseState<Real> right = load_phase<Real>(faces.right, i);
    const Sides<Real> parameters{load_at<Real>(a, 0, i), load_at<Real>(a, 1, i)};
    const Real contact = contact_speed(left, right, parameters);
    store_single(faces.fluxes, i, suliciu_flux(left, right, parameters, contact));
    const Sides<Mask<Real>> crushed = crushed_sides(left, right, parameters, contact);
    return (crushed.left || crushed.right) && load<Real>(contents + i) == only(k);
  };
  for (bool are_raised = false;; are_raised = true) {
    Mask<Real> crushed = everywhere<Real>(checks_whitham);
    for (const Index i : packs) {
      faces.upcoming.prefetch(i);
      const Mask<Real> own = solve(i);
      crushed = crushed || own;
    }
    if (are_raised || !any(crushed)) return;
    for (const Index i : packs) {
      const Sides<Real> raised = admissible_parameters<Real>(
          load_phase<Real>(faces.left, i), load_phase<Real>(faces.right, i),
          {load_at<Real>(a, 0, i), load_at<Real>(a, 1, i)}, load<Real>(contents + i) == only(k), method.flux.laws[k],
          checks_whitham ? Whitham::fan : Whitham::initial, method.scheme == Scheme::relaxation);
      store_at(a, 0, i, raised.left);
      store_at(a, 1, i, raised.right);
    }
  }
}

template <class Real>
[[gnu::flatten, gnu::noinline]] void single_rusanov_pass(Faces faces, Packs packs) {
  for (const Index i : packs)
    store_single(faces.fluxes, i, rusanov_flux(load_phase<Real>(faces.left, i), load_phase<Real>(faces.right, i)));
}

template <class Real>
void single_flux_pass(const Method& method, std::size_t k, const Faces& all, Packs packs) {
  const Faces faces = all.of_phase(k);
  const Law& law = method.flux.laws[k];
  Scratch<2> a;
  const auto common = [](const PhaseState<Real>& left, const PhaseState<Real>& right) {
    return Sides<Real>{whitham_bound(left, right), whitham_bound(left, right)};
  };
  const auto of_hllc = [&](const PhaseState<Real>& left, const PhaseState<Real>& right) {
    return hllc_parameters(law, left, right);
  };
  switch (method.scheme) {
    case Scheme::rusanov: return single_rusanov_pass<Real>(faces, packs);
    case Scheme::relaxation: parameter_pass<Real>(common, faces, packs, a.columns()); break;
    case Scheme::hllc: parameter_pass<Real>(of_hllc, faces, packs, a.columns()); break;
    case Scheme::sided:
    case Scheme::godunov: find_impedances<Real>(faces, packs, law, a.columns()); break;
  }
  suliciu_pass<Real>(method, k, all, packs, a.columns());
}

}  // namespace bnlab
