// How the command line was launched. It is linked with mpi.cpp and metis.cpp if CMake's BNLAB_MPI is on, and otherwise
// with alone.cpp. No other file knows of either library.
#pragma once

#include <memory>

#include "ranks/graph.hpp"

namespace bnlab {
class Communicator;
}

namespace bnlab::launch {

/// The ranks that were started with this one. Destroy it before the process ends.
std::unique_ptr<Communicator> join_ranks();

/// A `GraphCutter`.
std::vector<std::int32_t> cut_graph(const Graph& graph, int parts);

}  // namespace bnlab::launch
