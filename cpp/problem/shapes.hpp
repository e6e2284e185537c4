// The shapes in which the initial data of a plane or a box are painted.
#pragma once

#include <variant>

#include "mesh/mesh.hpp"
#include "mesh/polygons.hpp"
#include "problem/state_formula.hpp"

namespace bnlab {

/// With a z it is a ball. Without one it reaches along all of z, as a polygon does.
struct Disc {
  double x, y, radius;
  std::optional<double> z{};
};

struct Box {
  double left, right, bottom, top;
  double back = -infinity, front = infinity;

  [[nodiscard]] Bounds along(std::size_t axis) const { return {this->*ends[2 * axis], this->*ends[2 * axis + 1]}; }
  [[nodiscard]] double size(std::size_t axis) const { return along(axis).high - along(axis).low; }
  void set(std::size_t axis, Bounds extent) {
    this->*ends[2 * axis] = extent.low;
    this->*ends[2 * axis + 1] = extent.high;
  }

 private:
  static constexpr std::array ends{&Box::left, &Box::right, &Box::bottom, &Box::top, &Box::back, &Box::front};
};

inline constexpr Box all_of_space{-infinity, infinity, -infinity, infinity};

/// Holds where its formula is not 0.
struct Where {
  Formula formula;
  Box reach = all_of_space;     ///< It holds nowhere else in the domain.
  std::vector<double> edges{};  ///< Of a formula of one coordinate.
};

/// Finds the reach and the edges.
Where where_in(const Box& domain, const Formula& formula);

/// Its edges do not cross, and may run either way.
struct Polygon {
  std::vector<Vertex> corners;
  Box extent;
};

Box box_around(std::span<const Vertex> points, std::size_t dimensions = 2);

using Shape = std::variant<Where, Disc, Box, Polygon>;

struct Layer {
  Shape shape;
  StateFormula state;  ///< With every field.
};

/// A point on the edge, or within `rounding` beyond a box's upper edges, is inside; one on its lower edges is not.
bool contains(const Shape& shape, Point point, double rounding = 0);

/// How much of a box a shape covers. `part` may be said of a box that is near its edge, and `unknown` is said where a
/// formula has no bounds.
enum class Overlap : unsigned char { none, part, whole, unknown };
Overlap overlap(const Shape& shape, const Box& box);

/// A box that holds it.
Box extent_of(const Shape& shape);

/// Whether it is not the same all along the axis.
bool varies_along(const Shape& shape, std::size_t axis);

/// Whether each of its edges lies across an axis.
bool follows_the_mesh(const Shape& shape);
/// Where such a shape begins and ends along an axis. Any other has none.
std::vector<double> edges_of(const Shape& shape, std::size_t axis);

}  // namespace bnlab
