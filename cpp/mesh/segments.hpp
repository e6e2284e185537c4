// Points and straight lines in the plane.
#pragma once

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "mesh/polygons.hpp"

namespace bnlab {

/// Twice the area of a triangle: positive if c lies to the left of the line from a to b.
inline double turn(Vertex a, Vertex b, Vertex c) {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

/// (b - a) · (c - a)
inline double projection(Vertex a, Vertex b, Vertex c) {
  return (b[0] - a[0]) * (c[0] - a[0]) + (b[1] - a[1]) * (c[1] - a[1]);
}

inline double distance(Vertex a, Vertex b) { return std::sqrt(projection(a, b, b)); }
inline Vertex middle(Vertex a, Vertex b) { return {(a[0] + b[0]) / 2, (a[1] + b[1]) / 2}; }
inline Vertex partway(Vertex a, Vertex b, double share) {
  return {a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])};
}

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
inline std::string place_of(Vertex point) { return "x = " + brief(point[0]) + ", y = " + brief(point[1]); }

}  // namespace bnlab
