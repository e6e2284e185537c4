#include "problem/shapes.hpp"

#include "problem/value.hpp"

namespace bnlab {
namespace {

bool follows_the_mesh(const Shape& shape) {
  const auto* const where = std::get_if<Formula>(&shape);
  if (where == nullptr) return std::holds_alternative<Box>(shape);
  return !where->depends_on(&Point::x) || !where->depends_on(&Point::y);
}

}  // namespace

bool contains(const Shape& shape, Point point, double rounding) {
  if (const auto* const disc = std::get_if<Disc>(&shape)) {
    return square(point.x - disc->x) + square(point.y - disc->y) <= square(disc->radius);
  }
  if (const auto* const box = std::get_if<Box>(&shape)) {
    const double x = point.x - rounding;
    const double y = point.y - rounding;
    return x > box->left && x <= box->right && y > box->bottom && y <= box->top;
  }
  const double value = std::get<Formula>(shape).at(point);
  if (std::isnan(value)) {
    throw InputError("initial.shapes", "out-of-range", R"(a "where" gives NaN)" + place_text({.y = true}, point));
  }
  return value != 0;
}

double cover(const Shape& shape, const Mesh& x, std::size_t i, const Mesh& y, std::size_t j) {
  const Point centre{.x = x.centre(i), .y = y.centre(j)};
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
