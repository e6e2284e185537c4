// The step on one tile: a block of columns over a run of rows. It marches up the rows, and keeps the few that it needs
// in scratch columns, so each cell is read and written once. A cell comes out the same in whichever tile it lies.
#pragma once

#include "solver/sides.hpp"
#include "solver/sweep.hpp"

namespace bnlab {

/// How many cells on each side a cell's step depends on: one for the faces, one for the slopes, and one for the
/// correction of slow flow.
inline Index stencil_radius(const Method& method, const Grid& grid) {
  const bool spreads = grid.axes.size() > 1 || (!grid.axes.empty() && grid.axes[0].section == Section::radial);
  return method.order == 2 && spreads ? 3 : (method.has_slopes() ? 2 : 1);
}

class Tile {
 public:
  /// It computes these `cells` of a `block`. The block's other cells are taken to equal the first or the last of them.
  Tile(Domain& domain, const Method& method, const Passes& passes, Workspace& workspace, const Sweep& sweep,
       Range cells, Range block);

  /// Leaves the residuals of each row in `next`, and then calls `finish(row, report)`.
  template <class Finish>
  void march(Range rows, const Finish& finish) {
    for (Index top = rows.first - halo_rows_; top < rows.last + halo_rows_; ++top) {
      if (const std::optional<Index> done = add_row(top, rows)) finish(*done, report_of(*done));
    }
  }

  /// A row's cells after the sources that come before the flow. Valid during `finish`.
  [[nodiscard]] Columns start(Index j);

 private:
  std::optional<Index> add_row(Index top, Range rows);
  void find_states(Index j, bool is_first);
  void reflect_halo(Index j);
  [[nodiscard]] Stencil stencil(Index j, Range entries);
  void correct_slow_flow(std::size_t a, Index j);
  FaceStates find_face_states(std::size_t a, Index j, Range entries, bool counts);
  void fill_row_ends(Index j, FaceStates states);
  const double* second_order_faces(std::size_t a, Index j, Range entries);
  FaceStates to_face_areas(FaceStates own, Range entries);

  void solve(std::size_t a, Index j, const Faces& faces, Index counted, Index owner);
  void impose_mass_fluxes(std::size_t a, Index j, const Faces& faces);
  void balance(std::size_t a, Index j, FaceStates states, BlockColumns lower, BlockColumns upper);
  void carry(std::size_t a, Index j, const Faces& faces);
  void keep_pressures(std::size_t a, Index j, Balance cells);
  void hand_over_seam(std::size_t a, Index j, BlockColumns lower, BlockColumns upper);
  void count_sides(std::size_t a, Index j, BlockColumns lower, BlockColumns upper);
  void flow_along_row(Index j);
  void flow_between_rows(Index j, Range rows);

  [[nodiscard]] BlockColumns states(Index j) { return workspace_.at(Workspace::states, j, reconstructed_.first); }
  [[nodiscard]] BlockColumns slopes(std::size_t a, Index j);
  [[nodiscard]] BlockColumns predicted(Index j);
  [[nodiscard]] FaceStates face_blocks(std::size_t a, Index j);
  [[nodiscard]] AxisView axis(std::size_t a, Index j, Index entry) const;
  [[nodiscard]] SideView side(std::size_t index) const { return {domain_, method_, index, sweep_.time}; }
  [[nodiscard]] bool is_beyond_side(std::size_t a, Index at) const;
  void fill_beyond(std::size_t index, Range lines, BlockColumns inner, BlockColumns outer);
  /// The phases of all rows that are still in use, if they are the same throughout.
  [[nodiscard]] CommonContent common() const { return alike_rows_ > 2 * halo_rows_ ? content_ : std::nullopt; }
  [[nodiscard]] int copies_of(Index i) const;  ///< How many cells of the block get the result of cell i.
  [[nodiscard]] bool is_active(Index i, Index j) const { return domain_.is_active(cells_.first + i, j); }
  [[nodiscard]] BlockReport& report_of(Index j) { return item(reports_, j & 1); }

  Domain& domain_;
  const Grid& grid_;
  const Method& method_;
  const Passes& passes_;
  Workspace& workspace_;
  Sweep sweep_;
  Range cells_;
  Range own_, block_;  ///< The same cells, and their block, counted from the first.
  Index radius_;
  /// The cells whose reconstruction the tile's faces need. The first of them lies on a cache line in every block.
  Range reconstructed_;
  Index halo_rows_;  ///< The rows that are needed beyond those of the tile.
  std::array<BlockReport, 2> reports_;
  CommonContent content_;       ///< Of the last row that has states.
  Index alike_rows_ = 0;        ///< How many of the last rows have it, with all that lies beyond their sides.
  std::array<Paths, 2> paths_;  ///< Of the cells in the last two rows that have slopes.
};

}  // namespace bnlab
