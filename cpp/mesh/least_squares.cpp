#include "mesh/least_squares.hpp"

namespace bnlab {
namespace {

double trace_of(const Moments& matrix) { return matrix.rows[0][0] + matrix.rows[1][1] + matrix.rows[2][2]; }

Moments adjugate_of(const Moments& matrix) {
  Moments adjugate;
  for (std::size_t d = 0; d < 3; ++d) adjugate.rows[d] = cross(matrix.rows[(d + 1) % 3], matrix.rows[(d + 2) % 3]);
  return adjugate;
}

}  // namespace

void Moments::add(double weight, Vertex step) {
  for (std::size_t d = 0; d < 3; ++d) rows[d] = moved(rows[d], weight * step[d], step);
}

Vertex Moments::times(Vertex step) const { return {dot(rows[0], step), dot(rows[1], step), dot(rows[2], step)}; }

Moments Moments::inverse(double tolerance) const {
  const double trace = trace_of(*this);
  if (!(trace > 0)) return {};
  Moments scaled;
  for (std::size_t d = 0; d < 3; ++d) scaled.rows[d] = scaled_by(1 / trace, rows[d]);
  Moments adjugate = adjugate_of(scaled);
  const double minors = trace_of(adjugate);
  if (!(minors > tolerance)) {
    scaled = adjugate = {{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}};
  } else if (!(dot(scaled.rows[0], adjugate.rows[0]) > tolerance * minors)) {
    // In a plane with the normal n the adjugate is a multiple of n nᵀ, which is what the matrix lacks.
    for (std::size_t d = 0; d < 3; ++d) scaled.rows[d] = moved(scaled.rows[d], 1 / minors, adjugate.rows[d]);
    adjugate = adjugate_of(scaled);
  }
  const double factor = 1 / (trace * dot(scaled.rows[0], adjugate.rows[0]));
  for (Vertex& row : adjugate.rows) row = scaled_by(factor, row);
  return adjugate;
}

}  // namespace bnlab
