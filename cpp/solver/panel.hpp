// The convective part of a step for a panel of a plane's columns (kernels/rank.hpp), as solver/convection.hpp has it
// for a row. It goes up the ranks, and keeps the few states and faces that the next rank shares.
#pragma once

#include <bitset>

#include "kernels/rank.hpp"
#include "solver/facing.hpp"

namespace bnlab {

struct PanelSweep {
  const Method& method;
  std::span<const Row> rows;
  std::span<Row> next;  ///< May be `rows`.
  Range columns;
  double ratio;  ///< dt/dy.
  Lines start;   ///< The plane at the start of the step, which tells how its interfaces face.

  [[nodiscard]] bool is_in_place() const { return rows.data() == next.data(); }
  [[nodiscard]] Columns rank(Index j) const { return item(rows, j).columns().shifted(columns.first); }
  [[nodiscard]] Columns next_rank(Index j) const { return item(next, j).columns().shifted(columns.first); }
};

class Panel {
 public:
  /// For sweeps of at most `widest` columns.
  Panel(const Kernel& kernel, const Direction& direction, Index widest);

  /// Starts a sweep, and makes its ghosts. A side with a state of its own is then left to `fill_ends`.
  void begin(const PanelSweep& sweep);
  /// Makes the ghosts of the panel's column i, and tells if they are not admissible.
  std::optional<StepFailure> fill_ends(const PanelSweep& sweep, Index i, const Boundaries& ends);
  void advance(const PanelSweep& sweep);
  /// As `Convection::repair`.
  void repair(const PanelSweep& sweep);

  /// The speeds and the counts of all columns together. Cells are counted along the plane's rows.
  [[nodiscard]] RowSummary summary(const PanelSweep& sweep) const;
  /// Adds what passes through the ends of the panel's column i, and the force on it.
  void add_flows(Index i, RowSummary& column) const;
  [[nodiscard]] std::optional<StepFailure> first_failure(const PanelSweep& sweep) const;

 private:
  static constexpr Index no_rank = -ghost_cells - 1;

  /// Scratch for the last few ranks that were asked for.
  template <Index Count, Index Depth>
  class Ring {
   public:
    /// Calls `fill(columns)` unless rank j is there already.
    BlockColumns get(Index j, const auto& fill) {
      const Index slot = (j + 2 * Depth) % Depth;
      if (std::exchange(item(ranks_, slot), j) != j) fill(item(slots_, slot).columns());
      return item(slots_, slot).columns();
    }
    void forget() { ranks_.fill(no_rank); }

   private:
    std::array<Index, Depth> ranks_{};
    std::array<Scratch<Count>, Depth> slots_;
  };

  /// What the faces under a rank report.
  struct FaceReport {
    double speed = 0;
    Index fastest = 0;  ///< The column.
    int fallbacks = 0;
  };

  struct RankReport {
    int flattened = 0;
    bool stale = false;                ///< One of its faces has just gone back to first order.
    std::bitset<widest_panel> faults;  ///< The cells that are not admissible.
    std::string first_fault;
  };

  // Beside its states, a rank's centre holds its backgrounds and the columns of `Duct`.
  static constexpr Index first_background = state_columns;
  static constexpr Index first_of_duct = first_background + 6;

  [[nodiscard]] Columns place_of(Index j) const;
  [[nodiscard]] const std::uint8_t* marks_of(Index face) const;
  Columns cells(const PanelSweep& sweep, Index j);
  Reconstruction centre(const PanelSweep& sweep, Index j);
  Reconstruction states(const PanelSweep& sweep, Index j);
  BlockColumns faces(const PanelSweep& sweep, Index j);
  void solve_faces(const PanelSweep& sweep, Index j, BlockColumns fluxes);
  bool repeats(const PanelSweep& sweep, Index j);
  [[nodiscard]] bool keeps_uniform_cells(const PanelSweep& sweep, Index j) const;
  void advance_rank(const PanelSweep& sweep, Index j);
  void keep_rank(const PanelSweep& sweep, Index j);
  void forget();
  bool mark_faces_of_inadmissible_cells();
  bool mark_face(Index face, Index i);

  const Kernel& kernel_;
  const RankKernel& passes_;
  const Direction& direction_;
  Index height_, widest_, width_ = 0;

  Row ends_;  ///< A column without its middle.
  /// The ghosts' ranks, and then others, turned. A sweep in place that may need repairs keeps them all.
  Row turned_;
  std::vector<Index> turned_ranks_;
  Index turned_mask_ = 0;  ///< Of a rank's number, the bits that give its place among those.
  Ring<first_of_duct + Duct::fall + 1, 3> centres_;
  Ring<2 * state_columns, 2> sides_;
  Ring<face_columns, 2> faces_;

  Scratch<1> facing_;

  std::vector<FaceReport> face_reports_;
  std::vector<RankReport> rank_reports_;
  std::array<std::array<Totals, 2>, widest_panel> flows_;  ///< By column: through the bottom and the top.
  std::vector<double> pushes_;                             ///< By rank and column, in a duct.
  std::vector<std::uint8_t> first_order_face_;
  std::int64_t marked_faces_ = 0;
};

}  // namespace bnlab
