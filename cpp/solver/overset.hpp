// A grid with bodies, at the grid's speed. The plain grid advances every cell whose stencil holds only whole cells, and
// a band of polygons that is laid over it advances the rest. Each has passive copies of the other's nearest cells. At
// the seam between them the band takes the grid's fluxes, so what one loses the other gains.
//
// The run's own domain, with all the polygons in one row, is then never swept. It hands out the cells before a step,
// and collects the new ones.
#pragma once

#include "solver/repair.hpp"

namespace bnlab {

class Overset {
 public:
  /// Null if the problem has no bodies, or too few cells far from them to gain by it.
  static std::unique_ptr<Overset> over(const Problem& problem, Domain& whole);

  /// `is_far` is by the cells of the `whole`.
  Overset(const Problem& problem, Domain& whole, const std::vector<bool>& is_far);

  /// Before a sweep, which must take the grid first.
  void hand_out();
  /// As `bnlab::repair`, with a worker on each part.
  std::int64_t repair(BlockWorker on_grid, BlockWorker on_band, const Laws& laws);
  /// After a step. So many threads can each do their share.
  void collect(int thread, int threads);
  void accept() { std::swap(grid.cells, grid.next); }
  /// For when the cells of the whole have been set from outside.
  void forget() { has_far_cells_ = false; }
  /// The number in the whole of a cell of either part.
  [[nodiscard]] Index in_whole(const Domain& part, Index cell) const {
    return item(&part == &grid ? of_grid_ : of_band_, cell);
  }

  Domain grid;

 private:
  /// Far cells that follow each other in a row of the grid, and so in the whole.
  struct Run {
    Index first, i, j, count;
  };

  [[nodiscard]] Index grid_cell(Index cell) const { return item(whole_.faces->mesh->cells, cell).grid_cell; }
  [[nodiscard]] std::shared_ptr<const PolygonMesh> cut_band(const std::vector<bool>& is_far);
  void lay_out_grid(const std::vector<bool>& is_far);
  void join_sides(const Problem& problem);
  void sew_seam();
  void copy_cell(Columns from, Index i, Columns to, Index at) const;

  Domain& whole_;
  std::vector<std::int32_t> of_grid_, of_band_;  ///< See `in_whole`. A filler has the number of a cell before it.
  std::vector<std::int32_t> in_band_;            ///< By the cells of the whole; -1 if the band lacks it.
  std::vector<Index> columns_;                   ///< Of the phases that the problem has.
  std::vector<Run> runs_;
  std::deque<SeamFace> seam_;
  std::deque<Domain> outsides_;  ///< The grid's. They are copies of the lines beyond the whole.
  bool has_far_cells_ = false;   ///< Whether the grid still has them from the last step.

 public:
  Domain band;
};

}  // namespace bnlab
