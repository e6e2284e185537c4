// The functions of `RankKernel`. A last pack runs over only at the end of a row, into its ghosts and padding.
#pragma once

#include "kernels/flux_pass.hpp"
#include "kernels/plane_passes.hpp"
#include "kernels/residual_passes.hpp"
#include "kernels/state_passes.hpp"

namespace bnlab {

template <class Real>
bool are_equal(Columns a, Columns b, Index count) {
  return holds_everywhere<Real>(
      {0, count}, [=]<class R>(Index i) { return equal(load_plane_cell<R>(a, i), load_plane_cell<R>(b, i)); });
}

template <class Real>
[[gnu::flatten]] void turn(Columns row, Columns rank, Index count) {
  for (Index i = 0; i < count; i += lanes<Real>) store_plane_cell(rank, i, turned(load_plane_cell<Real>(row, i)));
  for (Index i = count; i % lanes<Real> != 0; ++i) {
    for (Index k = 0; k < plane_columns; ++k) rank[k][i] = rank[k][count - 1];
  }
}

template <class Real>
Index place_of(double value, const double* values, Index count) {
  Index i = 0;
  while (i + lanes<Real> < count && !any(load<Real>(values + i) == value)) i += lanes<Real>;
  while (i + 1 < count && values[i] != value) ++i;
  return i;
}

template <class Real>
void find_states(const Method& method, Columns rank, const Reconstruction& states) {
  states_pass<Real>(method.flux.laws, rank, {0, states.count}, states.centre);
  if (method.duct != nullptr) background_pass<Real>(states, method.duct->one_weight());
}

template <class Real>
bool advance_rank(const Sweep& sweep, const Reconstruction& states, CellFaces faces, double* pushes) {
  if (!sweep.method.is_flat()) return write_residuals<Real>(sweep, {0, states.count}, states, faces, pushes);
  return write_flat_residuals<Real>(sweep, {0, states.count}, faces);
}

template <class Real>
inline constexpr RankKernel rank_kernel{are_equal<Real>, turn<Real>,     find_states<Real>,  reconstruct<Real>,
                                        flux_pass<Real>, place_of<Real>, carry_across<Real>, advance_rank<Real>};

}  // namespace bnlab
