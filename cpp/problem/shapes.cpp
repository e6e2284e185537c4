#include "problem/shapes.hpp"

#include "mesh/segments.hpp"
#include "problem/discontinuities.hpp"
#include "problem/value.hpp"

namespace bnlab {
namespace {

/// Widens the reach over those quarters of `part`, and of them in turn, in which the formula may hold.
// NOLINTNEXTLINE(misc-no-recursion): `halvings` deep
void widen_reach(Where& where, const Box& part, int halvings) {
  auto& [left, right, bottom, top] = where.reach;
  if (left <= part.left && part.right <= right && bottom <= part.bottom && part.top <= top) return;
  const auto bounds = where.formula.bounds({.x = part.left, .y = part.bottom}, {.x = part.right, .y = part.top});
  if (bounds && bounds->low == 0 && bounds->high == 0) return;
  if (halvings == 0) {
    where.reach = {min(left, part.left), max(right, part.right), min(bottom, part.bottom), max(top, part.top)};
    return;
  }
  const std::array x{part.left, (part.left + part.right) / 2, part.right};
  const std::array y{part.bottom, (part.bottom + part.top) / 2, part.top};
  for (std::size_t k = 0; k < 4; ++k)
    widen_reach(where, {x[k % 2], x[k % 2 + 1], y[k / 2], y[k / 2 + 1]}, halvings - 1);
}

/// Each search narrows it to a 32nd, so a small shape is searched for again.
Box reach_in(Box box, const Formula& formula) {
  for (int search = 0; search < 4; ++search) {
    Where where{formula, {infinity, -infinity, infinity, -infinity}};
    widen_reach(where, box, 5);
    const auto [left, right, bottom, top] = where.reach;
    const bool is_small = 8 * (right - left) < box.right - box.left || 8 * (top - bottom) < box.top - box.bottom;
    box = where.reach;
    if (!is_small || left > right) break;
  }
  return box;
}

Overlap disc_overlap(const Disc& disc, const Box& box) {
  const auto nearest = [](double low, double high) { return max(0.0, max(low, -high)); };
  const auto furthest = [](double low, double high) { return max(-low, high); };
  const auto is_inside = [&](const auto& offset) {
    return square(offset(box.left - disc.x, box.right - disc.x)) +
               square(offset(box.bottom - disc.y, box.top - disc.y)) <=
           square(disc.radius);
  };
  if (is_inside(furthest)) return Overlap::whole;
  return is_inside(nearest) ? Overlap::part : Overlap::none;
}

Overlap formula_overlap(const Formula& formula, const Box& box) {
  const auto bounds = formula.bounds({.x = box.left, .y = box.bottom}, {.x = box.right, .y = box.top});
  if (!bounds) return Overlap::unknown;
  if (bounds->low > 0 || bounds->high < 0) return Overlap::whole;
  return bounds->low == bounds->high ? Overlap::none : Overlap::part;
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
    const auto [left, right, bottom, top] = box_around(std::array{from, to});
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

Box box_around(std::span<const Vertex> points) {
  Box box{infinity, -infinity, infinity, -infinity};
  for (const auto [x, y] : points) box = {min(box.left, x), max(box.right, x), min(box.bottom, y), max(box.top, y)};
  return box;
}

Where where_in(const Box& domain, const Formula& formula) {
  Where where{formula, reach_in(domain, formula)};
  if (!formula.varies() || !follows_the_mesh(where)) return where;
  const auto [left, right, bottom, top] = where.reach;
  const auto [from, to] = formula.depends_on(&Point::x) ? std::pair(left, right) : std::pair(bottom, top);
  const auto holds = [&](double place) { return formula.at({.x = place, .y = place}) != 0 ? 1.0 : 0.0; };
  const double margin = (to - from) / 64;  // An edge may lie on the end of the reach.
  where.edges = discontinuities(holds, {from - margin, to + margin, search_intervals});
  return where;
}

bool contains(const Shape& shape, Point point, double rounding) {
  if (const auto* const disc = std::get_if<Disc>(&shape)) {
    return square(point.x - disc->x) + square(point.y - disc->y) <= square(disc->radius);
  }
  if (const auto* const box = std::get_if<Box>(&shape)) {
    const double x = point.x - rounding;
    const double y = point.y - rounding;
    return x > box->left && x <= box->right && y > box->bottom && y <= box->top;
  }
  if (const auto* const polygon = std::get_if<Polygon>(&shape)) return polygon_contains(*polygon, {point.x, point.y});
  const double value = std::get<Where>(shape).formula.at(point);
  if (std::isnan(value)) {
    throw InputError("initial.shapes", "out-of-range", R"(a "where" gives NaN)" + place_text({.y = true}, point));
  }
  return value != 0;
}

Overlap overlap(const Shape& shape, const Box& box) {
  if (const auto* const disc = std::get_if<Disc>(&shape)) return disc_overlap(*disc, box);
  const auto [left, right, bottom, top] = extent_of(shape);
  if (box.right <= left || box.left >= right || box.top <= bottom || box.bottom >= top) return Overlap::none;
  if (const auto* const where = std::get_if<Where>(&shape)) return formula_overlap(where->formula, box);
  if (const auto* const polygon = std::get_if<Polygon>(&shape)) return polygon_overlap(*polygon, box);
  const bool is_inside = left <= box.left && box.right <= right && bottom <= box.bottom && box.top <= top;
  return is_inside ? Overlap::whole : Overlap::part;
}

bool follows_the_mesh(const Shape& shape) {
  const auto* const where = std::get_if<Where>(&shape);
  if (where == nullptr) return std::holds_alternative<Box>(shape);
  return !where->formula.depends_on(&Point::x) || !where->formula.depends_on(&Point::y);
}

Box extent_of(const Shape& shape) {
  if (const auto* const disc = std::get_if<Disc>(&shape))
    return {disc->x - disc->radius, disc->x + disc->radius, disc->y - disc->radius, disc->y + disc->radius};
  if (const auto* const polygon = std::get_if<Polygon>(&shape)) return polygon->extent;
  const auto* const where = std::get_if<Where>(&shape);
  return where != nullptr ? where->reach : std::get<Box>(shape);
}

std::vector<double> edges_of(const Shape& shape, std::size_t axis) {
  if (const auto* const box = std::get_if<Box>(&shape))
    return axis == 0 ? std::vector{box->left, box->right} : std::vector{box->bottom, box->top};
  const auto* const where = std::get_if<Where>(&shape);
  const bool lies_across = where != nullptr && where->formula.depends_on(axis == 0 ? &Point::x : &Point::y);
  return lies_across ? where->edges : std::vector<double>{};
}

}  // namespace bnlab
