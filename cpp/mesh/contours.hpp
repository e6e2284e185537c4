// The outline of a region of which one can only ask whether it holds a point.
#pragma once

#include <functional>

#include "mesh/cutting.hpp"

namespace bnlab {

using HoldsPoint = std::function<bool(Vertex)>;
/// Whether the outline may pass through the box between two corners. Nothing if there is no telling.
using IsMixed = std::function<std::optional<bool>(Vertex low, Vertex high)>;

/// Follows the outline on a lattice 32 times as fine as the grid, and so misses only what is thinner than that. The
/// corners lie on the outline to rounding: where it crosses the grid's lines, and where it bends within a cell. Throws
/// `InputError` if it is too long.
Outline contours(const Mesh& x, const Mesh& y, const HoldsPoint& holds, const IsMixed& is_mixed);

}  // namespace bnlab
