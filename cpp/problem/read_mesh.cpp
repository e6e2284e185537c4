#include "problem/read_mesh.hpp"

#include <charconv>

#include "problem/defaults.hpp"
#include "problem/limits.hpp"

namespace bnlab {
namespace {

/// A cell must be at least this fraction of its distance from x = 0, or rounding would merge the centres.
constexpr double least_relative_dx = 1e-14;

Axis read_interval(const Node& node, const char* ends, const Axis& if_faulty) {
  if (node.value().items().size() != 2) {
    node.reject(std::string("a list of two numbers, ") + ends);
    return if_faulty;
  }
  const std::optional<double> left = node.item(0).number();
  const std::optional<double> right = node.item(1).number({.low = left.value_or(-infinity), .above_low = true});
  if (!left || !right) return if_faulty;
  if (!std::isinf(*right - *left)) return {*left, *right};
  node.fault("out-of-range", "its length is too large to be finite");
  return if_faulty;
}

/// "256x128" as a list. Anything else stays as it is.
Json as_pair(const Json& value) {
  const std::string& text = value.string();
  const char* const end = text.data() + text.size();
  std::array<std::uint64_t, 2> counts{};
  const char* const sign = std::from_chars(text.data(), end, counts[0]).ptr;
  const std::string_view rest(sign, end);
  const std::size_t width = rest.starts_with("×") ? 2 : (rest.starts_with('x') || rest.starts_with('X') ? 1 : 0);
  if (sign == text.data() || width == 0 || width == rest.size() ||
      std::from_chars(sign + width, end, counts[1]).ptr != end)
    return value;
  return Json::list(counts);
}

void read_plane_cells(const Node& node, const Problem& problem, Numerics& numerics) {
  constexpr Allowed side{.low = 1, .high = limits::plane_side, .whole = true};
  const Json given = as_pair(node.value());
  auto columns = static_cast<double>(numerics.cells);
  double rows = 0;
  if (given.items().size() == 2) {
    columns = node.holding(given).item(0).number(side).value_or(1);
    rows = node.holding(given).item(1).number(side).value_or(1);
  } else if (given.is_number() || !node.given()) {
    node.read(columns, side);
    rows = std::max(1.0, std::round(columns * (problem.axes[1].high - problem.axes[1].low) /
                                    (problem.axes[0].high - problem.axes[0].low)));
    numerics.square_cells = true;
  } else {
    node.reject("a list like [256, 128], or 256x128, or one number of square cells along x");
    rows = 1;
  }
  if (rows > side.high || columns * rows > limits::plane_cells) {
    node.fault("too-large", "makes " + brief(columns) + " by " + brief(rows) + " cells, but a plane may have " +
                                std::to_string(limits::plane_cells) + " in all, and " +
                                std::to_string(limits::plane_side) + " along a side");
    columns = rows = 1;
  }
  numerics.cells = static_cast<std::size_t>(columns);
  numerics.rows = static_cast<std::size_t>(rows);
}

}  // namespace

void read_domain(const Node& node, Problem& problem) {
  if (!node.value().is_object()) {
    problem.axes = {read_interval(node, "the left end and the right end", {-infinity, infinity})};
    return;
  }
  static_cast<void>(node.object({"x", "y"}));
  problem.axes = {read_interval(node["x"], "the left side and the right side", {0, 1}),
                  read_interval(node["y"], "the bottom and the top", {0, 1})};
  problem.numerics.rows = 1;
}

Numerics read_numerics(const Node& node, const Problem& problem) {
  Numerics numerics = default_numerics;
  numerics.sharpen = implies_sharpening(problem);
  if (node.given())
    static_cast<void>(node.object({"scheme", "order", "cells", "cfl", "limiter", "whitham", "sharpen", "allowCrawl"}));
  auto order = static_cast<double>(numerics.order);
  auto cells = static_cast<double>(numerics.cells);
  node["scheme"].read(numerics.scheme, scheme_names);
  node["order"].read(order, {.low = 1, .high = 2, .whole = true});
  numerics.order = static_cast<int>(order);
  if (!problem.mesh_file.empty()) {
    if (node["cells"].given()) node["cells"].fault("conflict", R"(cannot go with a "mesh", which has its own cells)");
    numerics.cells = problem.numerics.cells;
    numerics.rows = problem.numerics.rows;
    numerics.polygons = problem.cell_count();
  } else if (!problem.is_tube()) {
    read_plane_cells(node["cells"], problem, numerics);
  } else {
    node["cells"].read(cells, {.low = 1, .high = limits::cells, .whole = true});
    numerics.cells = static_cast<std::size_t>(cells);
  }
  numerics.cfl = default_cfl(numerics.order);
  node["cfl"].read(numerics.cfl, {.low = 0, .high = largest_cfl(numerics.scheme, numerics.order), .above_low = true});
  node["limiter"].read(numerics.limiter, limiter_names);
  node["whitham"].read(numerics.whitham, whitham_names);
  node["sharpen"].read(numerics.sharpen);
  node["allowCrawl"].read(numerics.allow_crawl);
  return numerics;
}

void check_resolution(const Node& domain, const Problem& problem) {
  const auto check = [](const Node& node, const Mesh& mesh, const std::string& axis) {
    const double least_dx = least_relative_dx * std::max(std::abs(mesh.left), std::abs(mesh.right));
    if (mesh.dx() >= least_dx && std::isfinite(1 / mesh.dx())) return;
    node.fault("out-of-range", "is too short to tell " + std::to_string(mesh.cells) +
                                   " cells apart; move it nearer to " + axis + " = 0, rescale it, or use fewer cells");
  };
  check(!problem.is_tube() ? domain["x"] : domain, problem.mesh(), "x");
  if (!problem.is_tube()) check(domain["y"], problem.mesh(1), "y");
}

}  // namespace bnlab
