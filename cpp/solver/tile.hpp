// The step on one tile: a block of columns over a slab of rows. It marches through the layers, and keeps the few that
// it needs in scratch columns, so each cell is read and written once. A cell comes out the same in whichever tile it
// lies.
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

/// The most rows in a layer of a box's tile, whose blocks are this wide. With fewer its halo costs more, and with more
/// its scratch outgrows the 4 MB or so that a core can expect of the last cache.
inline Index tile_rows(Index block_width) { return std::clamp<Index>(2304 / block_width, 16, 40); }

/// Here a row is given by the `Place` of the tile's first cell in it.
class Tile {
 public:
  /// It computes these `cells` of a `block`. The block's other cells are taken to equal the first or the last of them.
  Tile(Domain& domain, const Method& method, const Passes& passes, Workspace& workspace, const Sweep& sweep, Slab slab,
       Range cells, Range block);

  /// Leaves the residuals of each row j in `next`, and then calls `finish(j, report, start)`. `start` holds the row's
  /// cells after the sources that come before the flow.
  void march(const auto& finish) {
    grid_.for_each_row(cells_.first, read_, [&](const Place& top) {
      if (const std::optional<Place> done = add_row(top)) finish(grid_.row_of(*done), report_of(*done), start(*done));
    });
  }

 private:
  std::optional<Place> add_row(const Place& top);
  void find_states(const Place& row);
  void reflect_halo(const Place& row);
  [[nodiscard]] Stencil stencil(const Place& row, Range entries);
  void find_slopes(const Place& row);
  void correct_slow_flow(std::size_t a, const Place& row);
  [[nodiscard]] bool is_flat(std::size_t a) const;
  FaceStates find_face_states(std::size_t a, const Place& row, Range entries);
  void fill_row_ends(const Place& row, FaceStates states);
  const double* second_order_faces(std::size_t a, const Place& row, Range entries);
  FaceStates to_face_areas(const Place& row, FaceStates own);

  void solve(std::size_t a, const Place& row, const Faces& faces, Index counted, const Place& owner);
  void impose_mass_fluxes(std::size_t a, const Place& row, const Faces& faces);
  void balance(std::size_t a, const Place& row, FaceStates states, BlockColumns lower, BlockColumns upper);
  void carry(std::size_t a, const Place& row, const Faces& faces);
  void keep_pressures(std::size_t a, const Place& row, Balance cells);
  void hand_over_seam(std::size_t a, Index j, BlockColumns lower, BlockColumns upper);
  void count_sides(std::size_t a, const Place& row, BlockColumns lower, BlockColumns upper);
  void flow_along_row(const Place& row, const Place& top);
  void flow_between_rows(std::size_t a, const Place& row);

  /// The blocks of one kind. Each row takes the next, so that it writes where an old row has just been read.
  struct Ring {
    BlockColumns first;
    std::uint32_t size;
  };

  void make_rings();
  /// Counts the rows in the order in which they are read.
  [[nodiscard]] std::uint32_t number_of(const Place& row) const {
    return static_cast<std::uint32_t>(row[1] + row[2] * layer_stride_ + first_number_);
  }
  /// With `entry` on a cache line.
  [[nodiscard]] BlockColumns block_of(Index kind, const Place& row, Index entry = 0) const {
    const Ring ring = item(rings_, kind);
    return ring.first.from(static_cast<Index>(ring.size > 1 ? number_of(row) % ring.size : 0U) * most_columns)
        .shifted(-entry);
  }
  [[nodiscard]] auto& in_last_layer(auto& items, const Place& row) const {
    return items[number_of(row) % item(rings_, Workspace::sums).size];
  }
  [[nodiscard]] Columns start(const Place& row);
  [[nodiscard]] BlockColumns states(const Place& row) { return block_of(Workspace::states, row, reconstructed_.first); }
  [[nodiscard]] BlockColumns slopes(std::size_t a, const Place& row) {
    return block_of(Workspace::slopes + static_cast<Index>(a), row, reconstructed_.first);
  }
  [[nodiscard]] BlockColumns predicted(const Place& row);
  [[nodiscard]] FaceStates face_blocks(std::size_t a, const Place& row);
  [[nodiscard]] Paths& paths_of(const Place& row) { return in_last_layer(workspace_.paths, row); }
  [[nodiscard]] BlockReport& report_of(const Place& row) { return in_last_layer(workspace_.reports, row); }

  [[nodiscard]] AxisView axis(std::size_t a, const Place& row, Index entry) const;
  [[nodiscard]] SideView side(std::size_t index) const { return {domain_, method_, index, sweep_.time}; }
  /// The faces along axis a find their variation and their shock sensors among the slopes along this one.
  [[nodiscard]] std::size_t next_axis(std::size_t a) const { return a + 1 == axes_ ? 0 : a + 1; }
  /// How far a row lies outside the tile, along axis 1 or 2.
  [[nodiscard]] Index depth(std::size_t a, const Place& row) const {
    return std::max({extent_[a].first - row[a], row[a] + 1 - extent_[a].last, Index{0}});
  }
  void fill_beyond(std::size_t index, const Lines& lines, BlockColumns inner, BlockColumns outer);
  /// The phases of all rows that are still in use, if they are the same throughout.
  [[nodiscard]] CommonContent common() const { return alike_rows_ >= rows_in_use_ ? content_ : std::nullopt; }
  [[nodiscard]] int copies_of(Index i) const;  ///< How many cells of the block get the result of cell i.
  [[nodiscard]] bool is_active(Index i, const Place& row) const { return domain_.is_active(cells_.first + i, row[1]); }

  Domain& domain_;
  const Grid& grid_;
  const Method& method_;
  const Passes& passes_;
  Workspace& workspace_;
  Sweep sweep_;
  std::size_t axes_, layer_axis_;
  Range cells_;
  Range own_, block_;                          ///< The same cells, and their block, counted from the first.
  std::array<Range, most_dimensions> extent_;  ///< Of the computed cells, by axis.
  Index radius_;
  Slab read_;  ///< With the halo.
  /// The cells whose reconstruction the tile's faces need. The first of them lies on a cache line in every block.
  Range reconstructed_;
  Index layer_stride_, first_number_;
  std::array<Ring, Workspace::kinds> rings_{};
  Index rows_in_use_;      ///< At one time, at most.
  CommonContent content_;  ///< Of the last row that has states.
  Index alike_rows_ = -1;  ///< How many of the last rows have it, with all that lies beyond their sides.
};

}  // namespace bnlab
