// The cells of a checkpoint, whose file lists those of all ranks as one process would.
#pragma once

#include "solver/partition.hpp"
#include "solver/solver.hpp"

namespace bnlab {

class StoredCells {
 public:
  using Taker = std::function<void(std::string_view bytes)>;

  /// Of a solver that ranks share, with so many bytes for each cell.
  StoredCells(const Solver& solver, std::size_t cell_bytes);

  /// The leader `takes` the `own` cells of all ranks, piece by piece.
  void gather(std::string_view own, const Taker& take) const;
  /// Goes through all cells, which `read` gives piece by piece, and keeps this rank's.
  void pick(std::span<char> own, const std::function<void(std::span<char> piece)>& read) const;

 private:
  Communicator& ranks_;
  std::size_t cell_bytes_;
  Index count_ = 0;
  Runs own_;
};

}  // namespace bnlab
