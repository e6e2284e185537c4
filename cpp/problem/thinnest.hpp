// The part of the initial data that a mesh resolves worst.
#pragma once

#include <optional>
#include <string>

#include "problem/problem.hpp"

namespace bnlab {

struct Feature {
  std::string path;
  std::string name;  ///< As in "the radius of shape 2".
  std::size_t axis = 0;
  double size = infinity;
};

/// Nothing if each layer between two jumps, and each shape's radius, measures a cell at least.
std::optional<Feature> thinnest_unresolved(const Problem& problem);

/// In its place for a mesh from a file, whose cells differ in size, and which no setting makes finer.
std::optional<Issue> unresolved_on_mesh(const Problem& problem);

std::string unresolved_text(const Problem& problem, const Feature& feature, double cell);

}  // namespace bnlab
