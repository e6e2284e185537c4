// A vanishing phase that follows its host, the phase that fills the cell.
#pragma once

#include "model/state.hpp"

namespace bnlab::exchange {

/// The cell after its trace, if it has one, has been tied to its host. Keeps each mass, momentum and energy in all.
Cell<double> tie_trace(Cell<double> cell, const Laws& laws);

/// Whether the cell has a trace of gas that the tie would cool by half or more.
bool has_hot_trace(Cell<double> cell, const Laws& laws);

}  // namespace bnlab::exchange
