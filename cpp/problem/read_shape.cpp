#include "problem/read_shape.hpp"

#include "mesh/segments.hpp"
#include "problem/limits.hpp"

namespace bnlab {
namespace {

/// Along each side of the grid of points at which formulas are tried, in a plane and in a box.
constexpr std::size_t samples_a_side = 32, samples_an_edge = 16;

/// Two or three of them. The rest are 0.
std::optional<FullVector> read_numbers(const Node& node, std::size_t count, const Parameters& parameters,
                                       const std::string& what) {
  if (node.value().items().size() != count) {
    node.reject((count == 2 ? "a list of two numbers, " : "a list of three numbers, ") + what);
    return {};
  }
  FullVector numbers{};
  bool are_read = true;
  for (std::size_t k = 0; k < count; ++k) {
    const std::optional<double> number = read_constant(node.item(k), {}, parameters);
    numbers[k] = number.value_or(0);
    are_read &= number.has_value();
  }
  return are_read ? std::optional(numbers) : std::nullopt;
}

Disc read_disc(const Node& node, bool is_ball, const Parameters& parameters) {
  if (!node.object({"centre", "radius"})) return {};
  const auto [x, y, z] = read_numbers(node["centre"], is_ball ? 3 : 2, parameters, is_ball ? "x, y and z" : "x and y")
                             .value_or(FullVector{});
  return {x, y, read_constant(node["radius"], positive_numbers, parameters).value_or(0),
          is_ball ? std::optional(z) : std::nullopt};
}

/// A box reaches across the domain along each axis that it leaves out.
Box read_box(const Node& node, const Problem& problem) {
  if (!node.object(Names(axis_names).first(problem.dimensions()))) return {};
  Box box = all_of_space;
  for (std::size_t a = 0; a < problem.dimensions(); ++a) {
    const Node side = node[axis_names[a]];
    const auto ends = side.given() ? read_numbers(side, 2, problem.parameters, "from and to") : std::nullopt;
    if (!ends) continue;
    if (!((*ends)[0] < (*ends)[1])) side.item(1).reject("greater than " + brief((*ends)[0]), "out-of-range");
    box.set(a, {(*ends)[0], (*ends)[1]});
  }
  return box;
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
    if (const auto corner = read_numbers(node.item(i), 2, parameters, "x and y"))
      corners.push_back({(*corner)[0], (*corner)[1]});
  }
  if (count == 0 || corners.size() < count) return Where{Formula(0)};
  check_edges(node, corners);
  return Polygon{corners, box_around(corners)};
}

}  // namespace

Shape read_shape(const Node& node, const Problem& problem, const std::vector<Point>& points, const std::string& keys) {
  const Parameters& parameters = problem.parameters;
  const std::array forms{node["disc"].given(), node["box"].given(), node["polygon"].given(), node["where"].given(),
                         node["ball"].given() && problem.dimensions() == 3};
  if (std::ranges::count(forms, true) != 1) {
    node.fault(forms == std::array<bool, 5>{} ? "missing" : "conflict", "takes one of " + keys);
    return Where{Formula(0)};
  }
  if (forms[0] || forms[4]) return read_disc(node[forms[4] ? "ball" : "disc"], forms[4], parameters);
  if (forms[1]) return read_box(node["box"], problem);
  if (forms[2]) return read_polygon(node["polygon"], parameters);
  const Variables space = problem.variables(false);
  const Formula where = read_formula(node["where"], {}, parameters, space).value_or(Formula(0));
  const auto is_number = [&](Point point) { return checked_value(node["where"], where, {}, space, point).has_value(); };
  if (!std::ranges::all_of(points, is_number)) return Where{Formula(0)};
  return where_in(problem.extent(), where);
}

std::vector<Point> sample_points(const Problem& problem) {
  std::vector<Point> points;
  if (problem.polygons) {
    const std::size_t stride = 1 + problem.cell_count() / (samples_a_side * samples_a_side);
    for (std::size_t cell = 0; cell < problem.cell_count(); cell += stride) points.push_back(problem.centre(cell));
    return points;
  }
  points.resize(1);
  for (std::size_t a = 0; a < problem.dimensions(); ++a) {
    Mesh mesh = problem.mesh(a);
    mesh.cells = std::min(mesh.cells, problem.dimensions() == 2 ? samples_a_side : samples_an_edge);
    const std::size_t before = points.size();
    points.resize(before * mesh.cells);
    for (std::size_t k = 0; k < points.size(); ++k) (points[k] = points[k % before]).along(a) = mesh.centre(k / before);
  }
  return points;
}

}  // namespace bnlab
