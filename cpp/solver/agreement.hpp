// What ranks settle between them when cells fail, and what their probes read. A run on one rank needs none of it.
#pragma once

#include "solver/repair.hpp"

namespace bnlab {

/// `repair` for a domain that is cut among the ranks. Returns the faces of this rank's cells.
std::int64_t repair_together(Domain& domain, BlockWorker worker, const Laws& laws);

/// The failure that one process would have met first, of those that the ranks have found. Cells have the problem's
/// numbers.
std::optional<StepFailure> first_of_all(Communicator& ranks, const std::optional<StepFailure>& own);

/// The states of the cells that the problem's probes read, wherever they lie. `at` has this rank's.
States probed_states(const Problem& problem, const Domain& domain, const States& at);

}  // namespace bnlab
