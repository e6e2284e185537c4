// A face with the unit normal n has the tangent (-ny, nx). The Riemann solvers see velocities along those two.
#pragma once

#include "model/vector_cell.hpp"

namespace bnlab {

template <class Real>
Vector<Real, 2> to_face(const Vector<Real, 2>& u, const Vector<Real, 2>& n) {
  return {u[0] * n[0] + u[1] * n[1], u[1] * n[0] - u[0] * n[1]};
}

template <class Real>
Vector<Real, 2> from_face(const Vector<Real, 2>& u, const Vector<Real, 2>& n) {
  return {u[0] * n[0] - u[1] * n[1], u[0] * n[1] + u[1] * n[0]};
}

inline FullState to_face(FullState full, const Vector<double, 2>& n) {
  for (std::size_t k = 0; k < 2; ++k) {
    double& u = phase_of(full.state, k).u;
    const Vector<double, 2> rotated = to_face<double>({u, full.tangential[k][0]}, n);
    u = rotated[0];
    full.tangential[k][0] = rotated[1];
  }
  return full;
}

}  // namespace bnlab
