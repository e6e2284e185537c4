// The Riemann solvers see a velocity along a face's unit normal n, and along its tangents. In a plane the tangent is
// (-ny, nx). In space the two are the images of the axes y and z in the mirror that takes the axis x to -s n, times s,
// which is the sign of nx. So -n has the opposite tangents, to the bit, if a zero changes its sign too.
#pragma once

#include "model/vector_cell.hpp"

namespace bnlab {

/// 1 or -1, also for a zero.
template <class Real>
Real sign_bit_of(const Real& x) {
  return with_bits(x, [](auto bits) { return (bits & (std::uint64_t{1} << 63U)) | std::bit_cast<std::uint64_t>(1.0); });
}

template <class Real>
Vector<Real, 3> to_face(const Vector<Real, 3>& u, const Vector<Real, 3>& n, std::size_t dimensions) {
  if (dimensions == 2) return {u[0] * n[0] + u[1] * n[1], u[1] * n[0] - u[0] * n[1], 0};
  const Real s = sign_bit_of(n[0]);
  const Real normal = dot(u, n);
  const Real mirrored = (normal + s * u[0]) / (s + n[0]);
  return {normal, s * u[1] - n[1] * mirrored, s * u[2] - n[2] * mirrored};
}

template <class Real>
Vector<Real, 3> from_face(const Vector<Real, 3>& u, const Vector<Real, 3>& n, std::size_t dimensions) {
  if (dimensions == 2) return {u[0] * n[0] - u[1] * n[1], u[0] * n[1] + u[1] * n[0], 0};
  const Real s = sign_bit_of(n[0]);
  const Real leaning = n[1] * u[1] + n[2] * u[2];
  const Real along = u[0] - leaning / (s + n[0]);
  return {u[0] * n[0] - leaning, s * u[1] + n[1] * along, s * u[2] + n[2] * along};
}

inline FullState to_face(FullState full, const FullVector& n, std::size_t dimensions) {
  for (std::size_t k = 0; k < 2; ++k) {
    const auto [u, v, w] = to_face(full.velocity(k), n, dimensions);
    phase_of(full.state, k).u = u;
    full.tangential[k] = {v, w};
  }
  return full;
}

}  // namespace bnlab
