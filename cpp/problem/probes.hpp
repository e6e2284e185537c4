// The `probes` of a problem file, and what they read.
#pragma once

#include <functional>

#include "problem/problem.hpp"

namespace bnlab {

/// `problem` has its domain and laws.
std::vector<Probe> read_probes(const Node& node, const Problem& problem);

Json to_json(const Probe& probe, std::size_t dimensions);

/// The state of the probe's cell, or the mean of the cells on whose common face or corner it lies.
Primitive reading_of(const Probe& probe, const Problem& problem, const std::function<Primitive(std::size_t)>& state_in);

}  // namespace bnlab
