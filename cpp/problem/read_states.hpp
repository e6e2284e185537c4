// The parts of a problem file that hold states: the initial data and the boundaries.
#pragma once

#include <array>
#include <optional>

#include "problem/state_reader.hpp"

namespace bnlab {

/// Formulas are tried at the centres of the mesh.
Initial read_initial(const Node& node, const StateReader& reader, const Allowed& domain, const Mesh& mesh);

/// Sets the layers of a plane, and the samples of its states. Formulas are tried where their shapes show.
void read_layers(const Node& node, const StateReader& reader, Problem& problem);

/// Sets the problem's ends. A fixed one is checked together with the initial state beside it, which supplies its other
/// fields, and a formula at times up to the end time.
void read_boundaries(const Node& node, StateReader reader, Problem& problem);

/// The states of any form of initial data, from left to right.
std::vector<Primitive> states_of(const Initial& initial);

}  // namespace bnlab
