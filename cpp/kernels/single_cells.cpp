#include "kernels/single_cells.hpp"

#include <algorithm>

#include "riemann/relaxation.hpp"

namespace bnlab {

bool each_is_admissible(const Laws& laws, Columns cells, std::size_t dimensions, Index count) {
  for (Index i = 0; i < count; ++i) {
    if (!is_valid(to_state(full_cell(cells, i, dimensions), laws).state)) return false;
  }
  return true;
}

bool fall_back_to_relaxation(const Faces& faces, Index i, const FluxSettings& settings) {
  if (faces.fluxes[speed_column][i] >= 0) return false;
  store_face(faces.fluxes, i,
             relaxation_flux(load_state<double>(faces.left, i), load_state<double>(faces.right, i), settings));
  return true;
}

FullState load_full_state(BlockColumns from, Index i, std::size_t dimensions) {
  FullState full{load_state<double>(from, i)};
  for (std::size_t d = 1; d < dimensions; ++d) {
    for (std::size_t k = 0; k < 2; ++k) full.tangential[k][d - 1] = from[velocity_column(k, d)][i];
  }
  const double content = from[content_column][i];
  return content == 0 ? full : without_phase(full, content == only(0) ? 1 : 0);
}

void store_full_state(BlockColumns to, Index i, std::size_t dimensions, const FullState& full) {
  store_state(to, i, full.state);
  for (std::size_t d = 1; d < dimensions; ++d) {
    for (std::size_t k = 0; k < 2; ++k) to[velocity_column(k, d)][i] = full.tangential[k][d - 1];
  }
  const std::optional<std::size_t> absent = absent_phase(full.state);
  to[content_column][i] = absent ? only(1 - *absent) : 0;
}

void copy_centres(BlockColumns centre, BlockColumns face, Index count, std::size_t dimensions, std::size_t direction) {
  for (Index k = 0; k < state_columns; ++k) std::copy_n(centre[k], count, face[k]);
  std::copy_n(centre[content_column], count, face[content_column]);
  for (std::size_t d = 0; d < dimensions && dimensions > 1; ++d) {
    for (std::size_t k = 0; k < 2; ++k)
      std::copy_n(centre[velocity_column(k, rotated_component(direction, d))], count, face[velocity_column(k, d)]);
  }
}

}  // namespace bnlab
