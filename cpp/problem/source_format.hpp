// The `sources` object of a problem file.
#pragma once

#include "problem/state_reader.hpp"

namespace bnlab {

/// Sets the problem's sources, and the gravity along each axis.
void read_sources(const Node& node, const KnownLaws& laws, Problem& problem);

/// The exchanges that act, and whatever else differs from the defaults.
Json sources_json(const Problem& problem);

}  // namespace bnlab
