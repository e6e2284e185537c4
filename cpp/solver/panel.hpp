// The convective part of a step for a panel of a plane's columns (kernels/rank.hpp), as solver/convection.hpp has it
// for a row. It goes up the ranks, and keeps the few states and faces that the next rank shares.
#pragma once

#include <bitset>

#include "kernels/rank.hpp"
#include "solver/facing.hpp"
#include "solver/row_report.hpp"

namespace bnlab {

/// What a sweep of the columns supplies, in parts that do not depend on the panels.
struct ColumnFlows {
  std::vector<Totals> inflow, outflow;  ///< By column.
  std::vector<double> pushes;           ///< In a duct: by row, and then by cache line of columns.
};

struct PanelSweep {
  const Method& method;
  std::span<const Row> rows;
  std::span<Row> next;  ///< May be `rows`.
  Range columns;
  Range band;    ///< The rows to sweep. It may pass a periodic side. Rank 0 lies in its first.
  double ratio;  ///< dt/dy.
  Lines start;   ///< The plane at the start of the step, which tells how its interfaces face.
  ColumnFlows& flows;

  [[nodiscard]] bool is_in_place() const { return rows.data() == next.data(); }
  [[nodiscard]] Index row_of(Index j) const { return wrapped(band.first + j, std::ssize(rows)); }
  [[nodiscard]] Columns in(const Row& row) const { return row.columns().shifted(columns.first); }
  [[nodiscard]] Columns rank(Index j) const { return in(item(rows, row_of(j))); }
  [[nodiscard]] Columns next_rank(Index j) const { return in(item(next, row_of(j))); }
};

class Panel {  // NOLINT(*.Padding): a thread has only one
 public:
  /// For sweeps of at most `widest` columns.
  Panel(const Kernel& kernel, const Direction& direction, Index widest);

  /// Starts a sweep, and makes its ghosts. A side with a state of its own is then left to `fill_ends`.
  void begin(const PanelSweep& sweep);
  /// Makes the ghosts of the panel's column i, and tells if they are not admissible.
  std::optional<StepFailure> fill_ends(const PanelSweep& sweep, Index i, Boundaries ends);
  void advance(const PanelSweep& sweep);
  /// As `Convection::repair`, and returns its number of rounds. Or nothing, once in a panel's life: the cells that it
  /// needs have been overwritten, so the step must start again, and from then on they are kept.
  std::optional<int> repair(const PanelSweep& sweep);

  /// Adds all but the gains.
  void report(const PanelSweep& sweep, double speed_scale, std::span<RowReport> rows) const;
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
    int fallbacks = 0, marked = 0;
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
  void keep_pushes(const PanelSweep& sweep, Index j, const double* pushes) const;
  void keep_rank(const PanelSweep& sweep, Index j);
  void make_room(Index ranks);
  void forget();
  bool mark_faces_of_inadmissible_cells();
  bool mark_face(Index face, Index i);

  const Kernel& kernel_;
  const RankKernel& passes_;
  const Direction& direction_;
  Index widest_, width_ = 0, height_ = 0;

  Row ends_;  ///< A column without its middle.
  /// The ghosts' ranks, and then others, turned. The last few do, unless a sweep in place needs repairs.
  Row turned_;
  std::vector<Index> turned_ranks_;
  Index turned_mask_ = 0;  ///< Of a rank's number, the bits that give its place among those.
  Ring<first_of_duct + Duct::fall + 1, 3> centres_;
  Ring<2 * state_columns, 2> sides_;
  Ring<face_columns, 2> faces_;

  Scratch<1> facing_;

  std::vector<FaceReport> face_reports_;
  std::vector<RankReport> rank_reports_;
  std::vector<std::uint8_t> first_order_face_;
  bool has_marks_ = false;
};

}  // namespace bnlab
