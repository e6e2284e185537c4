#include "problem/shapes.hpp"

#include "problem/value.hpp"

namespace bnlab {
namespace {

bool follows_the_mesh(const Shape& shape) {
  const auto* const where = std::get_if<Where>(&shape);
  if (where == nullptr) return std::holds_alternative<Box>(shape);
  return !where->formula.depends_on(&Point::x) || !where->formula.depends_on(&Point::y);
}

Box extent_of(const Shape& shape) {
  if (const auto* const disc = std::get_if<Disc>(&shape))
    return {disc->x - disc->radius, disc->x + disc->radius, disc->y - disc->radius, disc->y + disc->radius};
  const auto* const where = std::get_if<Where>(&shape);
  return where != nullptr ? where->reach : std::get<Box>(shape);
}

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

}  // namespace

Where where_in(const Box& domain, const Formula& formula) {
  Where where{formula, {infinity, -infinity, infinity, -infinity}};
  widen_reach(where, domain, 5);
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
  const double value = std::get<Where>(shape).formula.at(point);
  if (std::isnan(value)) {
    throw InputError("initial.shapes", "out-of-range", R"(a "where" gives NaN)" + place_text({.y = true}, point));
  }
  return value != 0;
}

double cover(const Shape& shape, const Mesh& x, std::size_t i, const Mesh& y, std::size_t j) {
  const Point centre{.x = x.centre(i), .y = y.centre(j)};
  const auto [left, right, bottom, top] = extent_of(shape);
  if (centre.x + x.dx() < left || centre.x - x.dx() > right || centre.y + y.dx() < bottom || centre.y - y.dx() > top)
    return 0;
  if (const auto* const disc = std::get_if<Disc>(&shape)) {
    const double beyond_rim = sqrt(square(centre.x - disc->x) + square(centre.y - disc->y)) - disc->radius;
    if (abs(beyond_rim) > x.dx() + y.dx()) return beyond_rim < 0 ? 1 : 0;
  }
  const auto holds = [&, dx = x.dx(), dy = y.dx(), rounding = max(x.rounding(), y.rounding())](double across,
                                                                                               double up) {
    return contains(shape, {.x = centre.x + across * dx, .y = centre.y + up * dy}, rounding);
  };
  const bool at_centre = holds(0, 0);
  const auto agrees = [&](double across, double up) { return holds(across, up) == at_centre; };
  if (follows_the_mesh(shape) ||
      (agrees(-0.49, -0.49) && agrees(0.49, -0.49) && agrees(-0.49, 0.49) && agrees(0.49, 0.49))) {
    return at_centre ? 1 : 0;
  }
  // Eight points by nine, and nine by eight: none lies on a diagonal, where rounding would decide.
  int inside = 0;
  for (int a = 0; a < 8; ++a) {
    for (int b = 0; b < 9; ++b) {
      const double first = (a - 3.5) / 8;
      const double second = (b - 4) / 9.0;
      inside += (holds(first, second) ? 1 : 0) + (holds(second, first) ? 1 : 0);
    }
  }
  return inside / 144.0;
}

}  // namespace bnlab
