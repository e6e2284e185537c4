#include "problem/thinnest.hpp"

#include "problem/jumps.hpp"

namespace bnlab {
namespace {

Feature thinnest_layer(const Problem& problem, std::size_t axis, std::vector<double> jumps) {
  const std::vector<double> bounds = with_ends(std::move(jumps), problem.mesh(axis));
  const auto size = [&](std::size_t k) { return bounds[k + 1] - bounds[k]; };
  std::size_t least = 0;
  for (std::size_t k = 1; k + 1 < bounds.size(); ++k) least = size(k) < size(least) ? k : least;
  const std::string start =
      std::string(axis_names[axis]) + " = " + brief(bounds[least]) + (problem.si_units ? " m" : "");
  return {"initial", "the layer that starts at " + start, axis, size(least)};
}

/// Shapes count from 1 in the name, and from 0 in the path.
Feature thinnest_of_shape(const Problem& problem, std::size_t axis, std::size_t number) {
  const Shape& shape = problem.layers[number].shape;
  if (!varies_along(shape, axis) || overlap(shape, problem.extent()) == Overlap::none) return {};
  const std::string path = "initial.shapes[" + std::to_string(number - 1) + "]";
  if (follows_the_mesh(shape)) {
    Feature layer = thinnest_layer(problem, axis, edges_of(shape, axis));
    layer.path = path;
    return layer;
  }
  if (const auto* const disc = std::get_if<Disc>(&shape))
    return {path, "the radius of shape " + std::to_string(number), axis, disc->radius};
  const std::array names{"the width of shape ", "the height of shape ", "the depth of shape "};
  return {path, names[axis] + std::to_string(number), axis, extent_of(shape).size(axis)};
}

}  // namespace

std::optional<Feature> thinnest_unresolved(const Problem& problem) {
  if (!problem.mesh_file.empty()) return {};
  std::optional<Feature> thinnest;
  double least_cells = 1 - 1e-6;
  const auto consider = [&](Feature feature) {
    const double cells = feature.size / problem.mesh(feature.axis).dx();
    if (!(cells < least_cells)) return;
    least_cells = cells;
    thinnest = std::move(feature);
  };
  if (problem.is_tube()) consider(thinnest_layer(problem, 0, jumps_along(problem, 0)));
  for (std::size_t number = 1; number < problem.layers.size(); ++number) {
    for (std::size_t axis = 0; axis < problem.dimensions(); ++axis) consider(thinnest_of_shape(problem, axis, number));
  }
  return thinnest;
}

std::optional<Issue> unresolved_on_mesh(const Problem& problem) {
  for (std::size_t number = 1; number < problem.layers.size() && !problem.mesh_file.empty(); ++number) {
    const Box box = extent_of(problem.layers[number].shape);
    // Of the cells in the shape's box the smallest, or else the nearest.
    std::pair best(infinity, infinity);
    for (const auto& [centroid, area, grid_cell] : problem.polygons->cells) {
      double gap = 0;
      for (std::size_t a = 0; a < problem.dimensions(); ++a)
        gap = max(gap, max(box.along(a).low - centroid[a], centroid[a] - box.along(a).high));
      best = std::min(best, {gap, area});
    }
    const double width = pow(best.second, 1 / static_cast<double>(problem.dimensions()));
    for (std::size_t axis = 0; axis < problem.dimensions(); ++axis) {
      const Feature feature = thinnest_of_shape(problem, axis, number);
      if (feature.size < width) return Issue{feature.path, "unresolved", unresolved_text(problem, feature, width)};
    }
  }
  return {};
}

std::string unresolved_text(const Problem& problem, const Feature& feature, double cell) {
  return feature.name + " measures " + problem.with_unit(feature.size, "m") + ", and a cell " +
         problem.with_unit(cell, "m") + ", so it starts mixed with what lies beside it.";
}

}  // namespace bnlab
