// Takes the blocks of a domain through a step: the flow, by tiles, and then the update and the sources. A cell that
// has the same surroundings as its neighbour gets its result, so a uniform block costs one cell.
#pragma once

#include "solver/mesh_tile.hpp"
#include "solver/tile.hpp"

namespace bnlab {

/// One thread's work on one sweep.
class BlockWorker {
 public:
  BlockWorker(Domain& domain, const Method& method, const Kernel& kernel, Workspace& workspace, const Sweep& sweep);

  /// Block b of each row of a slab.
  void advance(Index b, Slab slab);
  /// The same, by computing these cells of the block in every row.
  void compute(Index b, Slab slab, Range cells);
  /// Ends the step of blocks whose residuals an earlier sweep has left.
  void finish(Index b, Slab slab);
  /// The speed of the fastest wave at one cell, and that cell as the flow finds it. Overwrites its row of new cells.
  std::pair<double, FullCell> try_cell(Index i, Index j);

  /// For when cells have been returned to first order.
  void forget() {
    if (mesh_) mesh_->forget();
  }

 private:
  [[nodiscard]] SideView side(std::size_t index) const { return {domain_, method_, index, sweep_.time}; }
  void advance_active(Index b, Slab slab);
  [[nodiscard]] Range varying(Index b, const Place& row) const;
  [[nodiscard]] bool stays_uniform(Range block, const Place& row, const FullCell& cell) const;
  [[nodiscard]] bool repeats(Range block, const Place& row) const;
  [[nodiscard]] bool sides_vary(Range block, Slab slab) const;
  void advance_uniform(Index b, Index j, const FullCell& cell);
  void update_uniform(Index b, Index j) const;
  void update(Index b, Index j, Columns start) const;
  template <class Change>
  void change_cells(Index b, Index j, Columns values, Packs cells, const Change& changed) const;
  void remove_phases(Index b, Index j, Columns start, Columns next) const;
  void add_nuclei(Index b, Index j, Columns values) const;
  void add_heat(double dt, Index b, Index j, Columns values) const;
  void apply_sources(double dt, Index b, Index j, Columns values) const;
  [[nodiscard]] Totals sourced_totals(Range block, Range cells, Index j, Columns values) const;

  Domain& domain_;
  const Grid& grid_;
  const Method& method_;
  const Passes& passes_;
  Workspace& workspace_;
  Sweep sweep_;
  std::unique_ptr<MeshTile> mesh_;          ///< Null on a grid.
  std::optional<FullCell> last_uniform_;    ///< The cell of the last uniform block,
  std::pair<double, FullCell> last_try_{};  ///< and what `try_cell` gave for it.
};

}  // namespace bnlab
