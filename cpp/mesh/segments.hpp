// Points, steps and straight lines. What has a left and a right lies in the plane.
#pragma once

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "mesh/polygons.hpp"
#include "model/vector_cell.hpp"

namespace bnlab {

inline Vertex step_between(Vertex from, Vertex to) { return {to[0] - from[0], to[1] - from[1], to[2] - from[2]}; }
inline Vertex scaled_by(double factor, Vertex step) { return {factor * step[0], factor * step[1], factor * step[2]}; }
inline Vertex moved(Vertex point, double factor, Vertex step) {
  return {point[0] + factor * step[0], point[1] + factor * step[1], point[2] + factor * step[2]};
}
inline double length_of(Vertex step) { return std::sqrt(dot(step, step)); }
inline Vertex cross(Vertex a, Vertex b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

/// Six times the volume of a tetrahedron: positive if a, b and c run clockwise as seen from the `apex`.
inline double volume_under(Vertex apex, Vertex a, Vertex b, Vertex c) {
  return dot(step_between(apex, a), cross(step_between(a, b), step_between(a, c)));
}

/// Twice the area of a triangle: positive if c lies to the left of the line from a to b.
inline double turn(Vertex a, Vertex b, Vertex c) {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

/// (b - a) · (c - a)
inline double projection(Vertex a, Vertex b, Vertex c) { return dot(step_between(a, b), step_between(a, c)); }

inline double distance(Vertex a, Vertex b) { return length_of(step_between(a, b)); }
inline Vertex middle(Vertex a, Vertex b) { return scaled_by(0.5, moved(a, 1, b)); }
inline Vertex partway(Vertex a, Vertex b, double share) { return moved(a, share, step_between(a, b)); }

/// From the segment between a and b.
inline double distance(Vertex a, Vertex b, Vertex point) {
  const double share = a == b ? 0 : projection(a, b, point) / projection(a, b, b);
  return distance(partway(a, b, std::clamp(share, 0.0, 1.0)), point);
}

/// Whether the segment from a to b meets the ray from the point along +x. A loop does so an odd number of times if the
/// point is inside it.
inline bool passes_right_of(Vertex a, Vertex b, Vertex point) {
  if (a[1] > b[1]) std::swap(a, b);
  return a[1] <= point[1] && point[1] < b[1] && turn(a, b, point) > 0;
}

/// Whether the segments from a to b and from c to d cross, and do not only touch.
inline bool cross(Vertex a, Vertex b, Vertex c, Vertex d) {
  const auto parts = [](Vertex from, Vertex to, Vertex one, Vertex other) {
    const double rounding = 1e-12 * projection(from, to, to);
    const auto [low, high] = std::minmax({turn(from, to, one), turn(from, to, other)});
    return low < -rounding && high > rounding;
  };
  return parts(a, b, c, d) && parts(c, d, a, b);
}

/// For a message.
std::string place_of(Vertex point, std::size_t dimensions = 2);

}  // namespace bnlab
