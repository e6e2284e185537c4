#include <metis.h>

#include <array>
#include <new>
#include <stdexcept>

#include "launch/launch.hpp"

namespace bnlab::launch {

std::vector<std::int32_t> cut_graph(const Graph& graph, int parts) {
  // METIS's integers have 32 or 64 bits, as it was built.
  std::vector<idx_t> starts(graph.starts.begin(), graph.starts.end());
  std::vector<idx_t> neighbours(graph.neighbours.begin(), graph.neighbours.end());
  std::vector<idx_t> owners(graph.size());
  auto cells = static_cast<idx_t>(graph.size());
  idx_t count = parts;
  idx_t weights_per_cell = 1;
  idx_t cut_faces = 0;
  std::array<idx_t, METIS_NOPTIONS> options{};
  METIS_SetDefaultOptions(options.data());
  options[METIS_OPTION_UFACTOR] = 10;  // No part is more than 1 % over the mean.
  const int status = METIS_PartGraphKway(&cells, &weights_per_cell, starts.data(), neighbours.data(), nullptr, nullptr,
                                         nullptr, &count, nullptr, nullptr, options.data(), &cut_faces, owners.data());
  if (status == METIS_ERROR_MEMORY) throw std::bad_alloc();
  if (status != METIS_OK) throw std::runtime_error("METIS could not part the mesh");
  return {owners.begin(), owners.end()};
}

}  // namespace bnlab::launch
