#include "kernels/godunov_faces.hpp"

#include "riemann/godunov.hpp"

namespace bnlab {

void solve_godunov_faces(const Faces& faces, Packs packs, Index lanes, const FluxSettings& settings) {
  for_each_entry(packs, lanes, faces.count, [&](Index i) {
    store_face(faces.fluxes, i,
               godunov_flux(load_state<double>(faces.left, i), load_state<double>(faces.right, i), settings));
  });
}

void solve_exactly(const Faces& faces, Index i, const FluxSettings& settings) {
  const FaceFlux<double> face =
      choked_flux(load_state<double>(faces.left, i), load_state<double>(faces.right, i), settings.laws);
  if (face.solved) store_face(faces.fluxes, i, face);
}

bool solve_single_exactly(const Faces& faces, Index i, const Law& law, std::size_t k) {
  const Faces own = faces.of_phase(k);
  const auto face = godunov_flux(load_phase<double>(own.left, i), load_phase<double>(own.right, i), law);
  if (face) store_single(own.fluxes, i, *face);
  return face.has_value();
}

}  // namespace bnlab
