// Which cells of a mesh share a face.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace bnlab {

struct Graph {
  std::vector<std::int32_t> starts{0};   ///< Of each cell's neighbours, and then their end.
  std::vector<std::int32_t> neighbours;  ///< Each is listed once, and no cell is its own.

  [[nodiscard]] std::size_t size() const { return starts.size() - 1; }
  [[nodiscard]] std::span<const std::int32_t> of(std::size_t cell) const {
    return {neighbours.begin() + starts[cell], neighbours.begin() + starts[cell + 1]};
  }
};

/// Gives each cell one of so many parts, of about one size and with few faces between them.
using GraphCutter = std::vector<std::int32_t> (*)(const Graph& graph, int parts);

}  // namespace bnlab
