#include "base/communicator.hpp"
#include "launch/launch.hpp"

namespace bnlab::launch {

std::unique_ptr<Communicator> join_ranks() { return std::make_unique<Communicator>(); }

/// A process that runs alone asks for one part.
std::vector<std::int32_t> cut_graph(const Graph& graph, int /*parts*/) {
  return std::vector<std::int32_t>(graph.size());
}

}  // namespace bnlab::launch
