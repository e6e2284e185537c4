#include "problem/read_mesh.hpp"

#include <charconv>

#include "problem/defaults.hpp"
#include "problem/limits.hpp"

namespace bnlab {
namespace {

/// A cell must be at least this fraction of its distance from x = 0, or rounding would merge the centres.
constexpr double least_relative_dx = 1e-14;
/// Along x. The hundred of a tube or a plane would make a million.
constexpr double default_box_cells = 40;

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

/// "256x128" or "64x32x32" as a list. Anything else stays as it is.
Json as_list(const Json& value) {
  Json counts;
  for (std::string_view rest = value.string();;) {
    std::uint64_t count = 0;
    const char* const end = std::to_address(rest.end());
    const auto [sign, error] = std::from_chars(std::to_address(rest.begin()), end, count);
    if (error != std::errc()) return value;
    counts.push(count);
    rest = {sign, end};
    if (rest.empty()) return counts;
    if (!rest.starts_with("×") && !rest.starts_with('x') && !rest.starts_with('X')) return value;
    rest.remove_prefix(rest.starts_with("×") ? 2 : 1);
  }
}

/// Of a plane or a box.
void read_grid_cells(const Node& node, const Problem& problem, Numerics& numerics) {
  constexpr Allowed side{.low = 1, .high = limits::plane_side, .whole = true};
  const std::size_t axes = problem.dimensions();
  const bool is_box = axes == 3;
  const Json given = as_list(node.value());
  const FullVector if_faulty{1, 1, is_box ? 1.0 : 0.0};
  FullVector counts = if_faulty;
  if (given.items().size() == axes) {
    for (std::size_t a = 0; a < axes; ++a) counts[a] = node.holding(given).item(a).number(side).value_or(1);
  } else if (given.is_number() || !node.given()) {
    counts[0] = is_box ? default_box_cells : static_cast<double>(numerics.cells);
    node.read(counts[0], side);
    const Box domain = problem.extent();
    for (std::size_t a = 1; a < axes; ++a)
      counts[a] = std::max(1.0, std::round(counts[0] * domain.size(a) / domain.size(0)));
    numerics.square_cells = true;
  } else {
    node.reject(is_box ? "a list like [64, 32, 32], or 64x32x32, or one number of cubic cells along x"
                       : "a list like [256, 128], or 256x128, or one number of square cells along x");
  }
  if (!limits::admit_grid(counts[0], counts[1], counts[2])) {
    node.fault("too-large", "makes " + brief(counts[0]) + " by " + brief(counts[1]) +
                                (is_box ? " by " + brief(counts[2]) + " cells, but a box" : " cells, but a plane") +
                                " may have " + std::to_string(is_box ? limits::box_cells : limits::plane_cells) +
                                " in all, and " + std::to_string(limits::plane_side) + " along a side");
    counts = if_faulty;
  }
  numerics.cells = static_cast<std::size_t>(counts[0]);
  numerics.rows = static_cast<std::size_t>(counts[1]);
  numerics.layers = static_cast<std::size_t>(counts[2]);
}

}  // namespace

void read_domain(const Node& node, Problem& problem) {
  if (!node.value().is_object()) {
    problem.axes = {read_interval(node, "the left end and the right end", {-infinity, infinity})};
    return;
  }
  static_cast<void>(node.object(axis_names));
  problem.axes = {read_interval(node["x"], "the left side and the right side", {0, 1}),
                  read_interval(node["y"], "the bottom and the top", {0, 1})};
  problem.numerics.rows = 1;
  if (!node["z"].given()) return;
  problem.axes.push_back(read_interval(node["z"], "the back and the front", {0, 1}));
  problem.numerics.layers = 1;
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
    numerics.layers = problem.numerics.layers;
    numerics.polygons = problem.cell_count();
  } else if (!problem.is_tube()) {
    read_grid_cells(node["cells"], problem, numerics);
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
  for (std::size_t a = 0; a < problem.dimensions(); ++a) {
    const Mesh mesh = problem.mesh(a);
    const double least_dx = least_relative_dx * std::max(std::abs(mesh.left), std::abs(mesh.right));
    if (mesh.dx() >= least_dx && std::isfinite(1 / mesh.dx())) continue;
    const Node node = problem.is_tube() ? domain : domain[axis_names[a]];
    node.fault("out-of-range", "is too short to tell " + std::to_string(mesh.cells) +
                                   " cells apart; move it nearer to " + std::string(axis_names[a]) +
                                   " = 0, rescale it, or use fewer cells");
  }
}

}  // namespace bnlab
