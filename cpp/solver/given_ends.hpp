// The faces, of a grid or of a mesh, beyond which the problem gives a state: those on fixed ends and reservoirs.
#pragma once

#include <functional>

#include "solver/domain.hpp"

namespace bnlab {

struct GivenEnd {
  std::size_t boundary;  ///< As in `Problem::side`.
  std::size_t facing;    ///< The side of a grid that looks the same way, by its place in `side_names`.
  Point place;
  const Boundary& end;
  FullState ghost;  ///< As at first order. Its u is along the normal,
  double outward;   ///< which points out of the domain if this is 1, and into it if -1.
  Index cell;       ///< Of a mesh: the one inside.
};

void for_each_given_end(const Domain& domain, const Method& method, double time,
                        const std::function<void(const GivenEnd&)>& act);

}  // namespace bnlab
