// The `probes` of a problem file.
#pragma once

#include "problem/problem.hpp"

namespace bnlab {

/// `problem` has its domain and laws.
std::vector<Probe> read_probes(const Node& node, const Problem& problem);

Json to_json(const Probe& probe, bool in_plane);

}  // namespace bnlab
