#include "problem/read_shape.hpp"

#include "mesh/segments.hpp"
#include "problem/limits.hpp"

namespace bnlab {
namespace {

/// Along each side of the grid of points at which formulas are tried.
constexpr std::size_t samples_a_side = 32;

std::optional<std::array<double, 2>> read_two(const Node& node, const Parameters& parameters, const std::string& what) {
  if (node.value().items().size() != 2) {
    node.reject("a list of two numbers, " + what);
    return {};
  }
  const std::optional<double> first = read_constant(node.item(0), {}, parameters);
  const std::optional<double> second = read_constant(node.item(1), {}, parameters);
  return first && second ? std::optional(std::array{*first, *second}) : std::nullopt;
}

Disc read_disc(const Node& node, const Parameters& parameters) {
  if (!node.object({"centre", "radius"})) return {};
  const auto [x, y] = read_two(node["centre"], parameters, "x and y").value_or(std::array{0.0, 0.0});
  return {x, y, read_constant(node["radius"], positive_numbers, parameters).value_or(0)};
}

/// A box without x, or without y, is a band across the domain.
Box read_box(const Node& node, const Parameters& parameters) {
  if (!node.object({"x", "y"})) return {};
  const auto extent = [&](const Node& side) {
    const auto ends = side.given() ? read_two(side, parameters, "from and to") : std::nullopt;
    if (ends && !((*ends)[0] < (*ends)[1])) side.item(1).reject("greater than " + brief((*ends)[0]), "out-of-range");
    return ends.value_or(std::array{-infinity, infinity});
  };
  const auto [left, right] = extent(node["x"]);
  const auto [bottom, top] = extent(node["y"]);
  return {left, right, bottom, top};
}

/// Edges that cross are nearly always corners in the wrong order.
void check_edges(const Node& node, const std::vector<Vertex>& corners) {
  double area = 0;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const auto after = [&](std::size_t k) { return corners[(k + 1) % corners.size()]; };
    area += turn(corners[0], corners[i], after(i));
    for (std::size_t k = 0; k + 1 < i; ++k) {
      if (!cross(corners[i], after(i), corners[k], after(k))) continue;
      return node.fault("conflict", "its edges from corners " + std::to_string(k) + " and " + std::to_string(i) +
                                        ", counted from 0, cross; list the corners in their order round it");
    }
  }
  if (area == 0) node.fault("out-of-range", "has no area; give a plate some thickness");
}

Shape read_polygon(const Node& node, const Parameters& parameters) {
  const std::size_t count = node.array(3, "corners").value_or(0);
  if (count > limits::corners)
    node.fault("too-large", "a polygon may have " + std::to_string(limits::corners) + " corners");
  std::vector<Vertex> corners;
  for (std::size_t i = 0; i < count && count <= limits::corners; ++i) {
    if (const auto corner = read_two(node.item(i), parameters, "x and y")) corners.push_back(*corner);
  }
  if (count == 0 || corners.size() < count) return Where{Formula(0)};
  check_edges(node, corners);
  return Polygon{corners, box_around(corners)};
}

}  // namespace

Shape read_shape(const Node& node, const Problem& problem, const std::vector<Point>& points, const char* keys) {
  const Parameters& parameters = problem.parameters;
  const std::array forms{node["disc"].given(), node["box"].given(), node["polygon"].given(), node["where"].given()};
  if (std::ranges::count(forms, true) != 1) {
    node.fault(forms == std::array<bool, 4>{} ? "missing" : "conflict", std::string("takes one of ") + keys);
    return Where{Formula(0)};
  }
  if (forms[0]) return read_disc(node["disc"], parameters);
  if (forms[1]) return read_box(node["box"], parameters);
  if (forms[2]) return read_polygon(node["polygon"], parameters);
  constexpr Variables space{.x = true, .y = true};
  const Formula where = read_formula(node["where"], {}, parameters, space).value_or(Formula(0));
  const auto is_number = [&](Point point) { return checked_value(node["where"], where, {}, space, point).has_value(); };
  if (!std::ranges::all_of(points, is_number)) return Where{Formula(0)};
  return where_in({problem.axes[0].low, problem.axes[0].high, problem.axes[1].low, problem.axes[1].high}, where);
}

std::vector<Point> sample_points(const Problem& problem) {
  std::vector<Point> points;
  if (problem.polygons) {
    const std::size_t stride = 1 + problem.cell_count() / (samples_a_side * samples_a_side);
    for (std::size_t cell = 0; cell < problem.cell_count(); cell += stride) points.push_back(problem.centre(cell));
    return points;
  }
  const Mesh x{problem.axes[0].low, problem.axes[0].high, std::min(problem.numerics.cells, samples_a_side)};
  const Mesh y{problem.axes[1].low, problem.axes[1].high, std::min(problem.numerics.rows, samples_a_side)};
  points.reserve(x.cells * y.cells);
  for (std::size_t k = 0; k < x.cells * y.cells; ++k)
    points.push_back({.x = x.centre(k % x.cells), .y = y.centre(k / x.cells)});
  return points;
}

}  // namespace bnlab
