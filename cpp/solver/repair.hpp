// What happens when a step leaves cells outside the admissible set.
#pragma once

#include "solver/blocks.hpp"

namespace bnlab {

/// Why a step failed, and in which cell, counted along the rows. Below 0 stand the sides.
struct StepFailure {
  Index cell;
  std::string reason;
  int precedence = 0;  ///< Of several failures, one of the lowest is told.

  /// As in `Problem::side`.
  static constexpr Index side(std::size_t index) { return -1 - static_cast<Index>(index); }
};

/// The cells of a domain that have returned to first order, for as long as this lives.
class Repair {
 public:
  Repair(Domain& domain, BlockWorker worker) : domain_(domain), worker_(std::move(worker)) {}
  Repair(const Repair&) = delete;
  Repair& operator=(const Repair&) = delete;
  ~Repair();

  /// Those that the flow has left inadmissible, counted along the rows.
  [[nodiscard]] std::vector<Index> failed_cells(const Laws& laws) const;
  [[nodiscard]] bool has_marked(Index cell) const { return flag(cell) != 0; }
  /// Returns how many of the cell's faces were not at first order yet.
  int mark(Index cell);
  /// Computes the blocks that the new marks touch. False if there are none.
  bool redo();

 private:
  [[nodiscard]] std::uint8_t& flag(Index cell) const;

  Domain& domain_;
  BlockWorker worker_;
  std::vector<std::pair<Index, Index>> stale_;  ///< Block and row.
};

/// After a sweep: returns to first order at the faces of each cell that is not admissible, and computes its neighbours
/// again, until none is left or it does not help. All cells of a round are marked at once, so the outcome keeps every
/// symmetry. Returns the number of those faces.
std::int64_t repair(Domain& domain, BlockWorker worker, const Laws& laws);

/// If a side's condition gives a state that the laws do not admit.
std::optional<StepFailure> failure_at_sides(const Domain& domain, const Method& method, double time);

/// The first cell that the last sweep left outside the admissible set, or the side of the `whole` that is to blame. The
/// domain is that, or a part of it.
std::optional<StepFailure> failure_in(const Domain& domain, const Domain& whole, const Method& method, double time);

}  // namespace bnlab
