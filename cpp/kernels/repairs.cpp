#include "kernels/repairs.hpp"

#include <algorithm>

#include "riemann/relaxation.hpp"

namespace bnlab {
namespace {

void copy_state(BlockColumns from, BlockColumns to, Index i) {
  for (Index k = 0; k < state_columns; ++k) to[k][i] = from[k][i];
}

bool is_admissible(BlockColumns states, Index i) {
  const State<double> state = load_state<double>(states, i);
  return admissible(state.phase1) && admissible(state.phase2);
}

}  // namespace

void copy_cells(Columns from, Columns to, Index columns, Index count) {
  for (Index k = 0; k < columns; ++k) std::copy_n(from[k], count, to[k]);
}

bool each_is_admissible(const Laws& laws, Columns cells, Range range) {
  for (Index j = range.first; j < range.last; ++j) {
    const State<double> state = to_state(load_cell<double>(cells, j), laws);
    if (!admissible(state.phase1) || !admissible(state.phase2)) return false;
  }
  return true;
}

void fall_back_to_relaxation(const Faces& faces, const FluxSettings& settings, FaceSummary& summary) {
  for (Index i = 0; i < faces.count; ++i) {
    if (faces.fluxes[speed_column][i] >= 0) continue;
    store_face(faces.fluxes, i,
               relaxation_flux(load_state<double>(faces.left, i), load_state<double>(faces.right, i), settings));
    if (i + 1 < faces.count) {
      ++summary.fallback_faces;
    } else {
      summary.last_face_fell_back = true;
    }
  }
}

int flatten_inadmissible(const Reconstruction& states) {
  int flattened = 0;
  for (Index i = 0; i < states.count; ++i) {
    if (is_admissible(states.at_left, i) && is_admissible(states.at_right, i)) continue;
    copy_state(states.centre, states.at_left, i);
    copy_state(states.centre, states.at_right, i);
    if (i >= states.margin && i + states.margin < states.count) ++flattened;
  }
  return flattened;
}

void keep_first_order(BlockColumns centre, BlockColumns side, const std::uint8_t* marks, Index count) {
  for (Index i = 0; i < count; ++i) {
    if (marks[i] != 0) copy_state(centre, side, i);
  }
}

}  // namespace bnlab
