// A place in a problem file that takes a number or a formula.
#pragma once

#include "problem/formula.hpp"
#include "problem/node.hpp"

namespace bnlab {

/// A formula is tried at no more points than this when it is read. A run checks all of its own.
inline constexpr std::size_t most_samples = 4096;

/// In a plane or a box it may be an image of values. `range` is checked here only for numbers. A fault is recorded at
/// the node.
std::optional<Formula> read_formula(const Node& node, const Allowed& range, const Parameters& parameters,
                                    Variables allowed);

/// The formula's value, if it is in the range. `allowed` says which coordinate a fault names.
std::optional<double> checked_value(const Node& node, const Formula& formula, const Allowed& range, Variables allowed,
                                    Point point);

/// A number, or a formula of the parameters alone.
std::optional<double> read_constant(const Node& node, const Allowed& range, const Parameters& parameters);

/// As in " at x = 0.25"; empty if nothing varies.
std::string place_text(Variables allowed, Point point);

/// Each may be a formula of those before it.
Parameters read_parameter_values(const Node& node);

}  // namespace bnlab
