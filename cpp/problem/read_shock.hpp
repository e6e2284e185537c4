// A shock among the shapes of a plane or a box: a straight front and a Mach number, from which the state behind it
// follows.
#pragma once

#include "problem/node.hpp"
#include "problem/problem.hpp"

namespace bnlab {

struct Shock {
  double x;  ///< Of the front.
  double mach;
  double direction;  ///< 1 if it runs along +x, and -1 if against it.

  /// All that lies behind the front.
  [[nodiscard]] Box wake() const {
    return direction > 0 ? Box{-infinity, x, -infinity, infinity} : Box{x, infinity, -infinity, infinity};
  }
};

std::optional<Shock> read_shock(const Node& node, const Problem& problem);

/// The state behind the shock that is the problem's layer `own`. The layers that have no state yet are passed over.
/// Nothing, and a fault at the node, unless one pure fluid lies ahead of the whole front.
std::optional<Primitive> state_behind(const Node& node, const Shock& shock, const Problem& problem, std::size_t own);

}  // namespace bnlab
