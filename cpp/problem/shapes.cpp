#include "problem/shapes.hpp"

#include "mesh/segments.hpp"
#include "problem/discontinuities.hpp"
#include "problem/value.hpp"

namespace bnlab {
namespace {

bool holds_all_of(const Box& outer, const Box& inner) {
  for (std::size_t a = 0; a < most_dimensions; ++a) {
    if (!(outer.along(a).low <= inner.along(a).low && inner.along(a).high <= outer.along(a).high)) return false;
  }
  return true;
}

Overlap formula_overlap(const Formula& formula, const Box& box) {
  const auto bounds =
      formula.bounds({.x = box.left, .y = box.bottom, .z = box.back}, {.x = box.right, .y = box.top, .z = box.front});
  if (!bounds) return Overlap::unknown;
  if (bounds->low > 0 || bounds->high < 0) return Overlap::whole;
  return bounds->low == bounds->high ? Overlap::none : Overlap::part;
}

/// Widens the reach over those parts of `part`, halved along each of the formula's axes, and of them in turn, in which
/// the formula may hold.
// NOLINTNEXTLINE(misc-no-recursion): `halvings` deep
void widen_reach(Where& where, const Box& part, int halvings) {
  if (holds_all_of(where.reach, part) || formula_overlap(where.formula, part) == Overlap::none) return;
  std::vector<Box> parts{part};
  for (std::size_t a = 0; a < most_dimensions; ++a) {
    const auto [low, high] = part.along(a);
    if (halvings == 0) where.reach.set(a, {min(low, where.reach.along(a).low), max(high, where.reach.along(a).high)});
    if (halvings == 0 || !where.formula.depends_on(Point::coordinate(a)) || std::isinf(low)) continue;
    for (std::size_t k = parts.size(); k-- > 0;) {
      parts.push_back(parts[k]);
      parts[k].set(a, {low, (low + high) / 2});
      parts.back().set(a, {(low + high) / 2, high});
    }
  }
  for (std::size_t k = 0; k < parts.size() && halvings > 0; ++k) widen_reach(where, parts[k], halvings - 1);
}

/// Each search narrows it to a 32nd, so a small shape is searched for again.
Box reach_in(Box box, const Formula& formula) {
  for (int search = 0; search < 4; ++search) {
    Where where{formula, {infinity, -infinity, infinity, -infinity, infinity, -infinity}};
    widen_reach(where, box, 5);
    bool is_small = false;
    for (std::size_t a = 0; a < most_dimensions; ++a) is_small |= 8 * where.reach.size(a) < box.size(a);
    box = where.reach;
    if (!is_small || box.left > box.right) break;
  }
  return box;
}

/// Whether a point at these distances from the centre is inside. The largest square is added last, so that no exchange
/// of axes changes a bit.
bool is_within(const Disc& disc, double x, double y, double z) {
  const double low = min(square(x), square(y));
  const double high = max(square(x), square(y));
  return (low + min(high, square(z))) + max(high, square(z)) <= square(disc.radius);
}

Overlap disc_overlap(const Disc& disc, const Box& box) {
  const auto nearest = [](double low, double high) { return max(0.0, max(low, -high)); };
  const auto furthest = [](double low, double high) { return max(-low, high); };
  const auto is_inside = [&](const auto& offset) {
    return is_within(disc, offset(box.left - disc.x, box.right - disc.x), offset(box.bottom - disc.y, box.top - disc.y),
                     disc.z ? offset(box.back - *disc.z, box.front - *disc.z) : 0);
  };
  if (is_inside(furthest)) return Overlap::whole;
  return is_inside(nearest) ? Overlap::part : Overlap::none;
}

bool polygon_contains(const Polygon& polygon, Vertex point) {
  bool is_inside = false;
  for (Vertex from = polygon.corners.back(); const Vertex to : polygon.corners)
    is_inside ^= passes_right_of(std::exchange(from, to), to, point);
  return is_inside;
}

Overlap polygon_overlap(const Polygon& polygon, const Box& box) {
  const Vertex centre{(box.left + box.right) / 2, (box.bottom + box.top) / 2};
  for (Vertex from = polygon.corners.back(); const Vertex to : polygon.corners) {
    const auto [left, right, bottom, top, back, front] = box_around(std::array{from, to});
    // The edge's line meets the box if it is nearer to the centre than the furthest corner is.
    const double reach = (right - left) * (box.top - centre[1]) + (top - bottom) * (box.right - centre[0]);
    if (left < box.right && right > box.left && bottom < box.top && top > box.bottom &&
        abs(turn(from, to, centre)) <= reach)
      return Overlap::part;
    from = to;
  }
  return polygon_contains(polygon, centre) ? Overlap::whole : Overlap::none;
}

}  // namespace

Box box_around(std::span<const Vertex> points, std::size_t dimensions) {
  Box box = all_of_space;
  for (std::size_t a = 0; a < dimensions; ++a) {
    Bounds extent{infinity, -infinity};
    for (const Vertex& point : points) extent = {min(extent.low, point[a]), max(extent.high, point[a])};
    box.set(a, extent);
  }
  return box;
}

Where where_in(const Box& domain, const Formula& formula) {
  Where where{formula, reach_in(domain, formula)};
  if (!formula.varies() || !follows_the_mesh(where)) return where;
  std::size_t axis = 0;
  while (!formula.depends_on(Point::coordinate(axis))) ++axis;
  const auto [from, to] = where.reach.along(axis);
  const auto holds = [&](double place) { return formula.at({.x = place, .y = place, .z = place}) != 0 ? 1.0 : 0.0; };
  const double margin = (to - from) / 64;  // An edge may lie on the end of the reach.
  where.edges = discontinuities(holds, {from - margin, to + margin, search_intervals});
  return where;
}

bool contains(const Shape& shape, Point point, double rounding) {
  if (const auto* const disc = std::get_if<Disc>(&shape))
    return is_within(*disc, point.x - disc->x, point.y - disc->y, disc->z ? point.z - *disc->z : 0);
  if (const auto* const box = std::get_if<Box>(&shape)) {
    const auto is_between = [&](double place, double low, double high) {
      return place - rounding > low && place - rounding <= high;
    };
    return is_between(point.x, box->left, box->right) && is_between(point.y, box->bottom, box->top) &&
           is_between(point.z, box->back, box->front);
  }
  if (const auto* const polygon = std::get_if<Polygon>(&shape)) return polygon_contains(*polygon, {point.x, point.y});
  const Formula& formula = std::get<Where>(shape).formula;
  const double value = formula.at(point);
  if (std::isnan(value)) {
    throw InputError("initial.shapes", "out-of-range",
                     R"(a "where" gives NaN)" + place_text({.y = true, .z = formula.depends_on(&Point::z)}, point));
  }
  return value != 0;
}

Overlap overlap(const Shape& shape, const Box& box) {
  if (const auto* const disc = std::get_if<Disc>(&shape)) return disc_overlap(*disc, box);
  const Box extent = extent_of(shape);
  for (std::size_t a = 0; a < most_dimensions; ++a) {
    if (box.along(a).high <= extent.along(a).low || box.along(a).low >= extent.along(a).high) return Overlap::none;
  }
  if (const auto* const where = std::get_if<Where>(&shape)) return formula_overlap(where->formula, box);
  if (const auto* const polygon = std::get_if<Polygon>(&shape)) return polygon_overlap(*polygon, box);
  return holds_all_of(extent, box) ? Overlap::whole : Overlap::part;
}

bool varies_along(const Shape& shape, std::size_t axis) {
  if (const auto* const where = std::get_if<Where>(&shape)) return where->formula.depends_on(Point::coordinate(axis));
  const auto [low, high] = extent_of(shape).along(axis);
  return low > -infinity || high < infinity;
}

bool follows_the_mesh(const Shape& shape) {
  if (!std::holds_alternative<Where>(shape)) return std::holds_alternative<Box>(shape);
  return std::ranges::count(vector_of<most_dimensions>([&](std::size_t a) { return varies_along(shape, a); }), true) <=
         1;
}

Box extent_of(const Shape& shape) {
  if (const auto* const disc = std::get_if<Disc>(&shape)) {
    const auto& [x, y, radius, z] = *disc;
    return {x - radius, x + radius, y - radius, y + radius, z ? *z - radius : -infinity, z ? *z + radius : infinity};
  }
  if (const auto* const polygon = std::get_if<Polygon>(&shape)) return polygon->extent;
  const auto* const where = std::get_if<Where>(&shape);
  return where != nullptr ? where->reach : std::get<Box>(shape);
}

std::vector<double> edges_of(const Shape& shape, std::size_t axis) {
  if (const auto* const box = std::get_if<Box>(&shape)) return {box->along(axis).low, box->along(axis).high};
  const auto* const where = std::get_if<Where>(&shape);
  return where != nullptr && varies_along(shape, axis) ? where->edges : std::vector<double>{};
}

}  // namespace bnlab
