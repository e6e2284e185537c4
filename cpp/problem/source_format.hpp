// The `sources` object of a problem file.
#pragma once

#include "problem/state_reader.hpp"

namespace bnlab {

/// Sets the problem's sources, and a plane's gravity along y.
void read_sources(const Node& node, const KnownLaws& laws, Problem& problem);

/// Without what equals the `defaults`.
Json to_json(const Sources& sources, const Sources& defaults);

}  // namespace bnlab
