// The convective part of a step for a panel of a plane's columns (kernels/rank.hpp), as solver/convection.hpp has it
// for a row. It goes up the ranks, and keeps the few states and faces that the next rank shares.
#pragma once

#include <bitset>
#include <functional>

#include "kernels/rank.hpp"
#include "solver/direction.hpp"

namespace bnlab {

struct PanelSweep {
  const Method& method;
  std::span<const Row> rows;
  std::span<Row> next;  ///< May be `rows`.
  Range columns;
  double ratio;  ///< dt/dy.
  /// With `sharpen`: writes the facing of a rank, given its row and the fractions below and above it.
  std::function<void(Index, const double*, const double*, double*)> write_facing;
};

class Panel {
 public:
  Panel(const Kernel& kernel, const Direction& direction);

  /// Makes the ghosts of one column of the next sweep, and tells if they are not admissible.
  std::optional<StepFailure> fill_ends(const PanelSweep& sweep, Index column, const Boundaries& ends);
  void advance(const PanelSweep& sweep);
  /// As `Convection::repair`.
  void repair(const PanelSweep& sweep);

  /// Of all columns together, but without the flows through the ends. Cells are counted along the plane's rows.
  [[nodiscard]] RowSummary summary(const PanelSweep& sweep) const;
  /// Through the bottom of a column of the panel, and through its top.
  [[nodiscard]] const std::array<Totals, 2>& flows(Index i) const { return flows_[static_cast<std::size_t>(i)]; }
  [[nodiscard]] std::optional<StepFailure> first_failure(const PanelSweep& sweep) const;

 private:
  /// Scratch for the last few ranks that were asked for.
  template <Index Count, Index Depth>
  class Ring {
   public:
    /// Calls `fill(columns)` unless rank j is there already.
    BlockColumns get(Index j, const auto& fill) {
      const auto slot = static_cast<std::size_t>(j + 2 * Depth) % Depth;
      if (std::exchange(ranks_[slot], j) != j) fill(slots_[slot].columns());
      return slots_[slot].columns();
    }
    void forget() { ranks_.fill(no_rank); }

   private:
    std::array<Index, Depth> ranks_{};
    std::array<Scratch<Count>, Depth> slots_;
  };
  static constexpr Index no_rank = -ghost_cells - 1;

  /// What the faces under a rank report.
  struct FaceReport {
    double speed = 0, push = 0;
    Index fastest = 0;  ///< The column.
    int fallbacks = 0;
  };

  struct RankReport {
    double push = 0;
    int flattened = 0;
    bool stale = false;                 ///< One of its faces has just gone back to first order.
    std::bitset<panel_columns> faults;  ///< The cells that are not admissible.
    std::string first_fault;
  };

  [[nodiscard]] Columns place_of(Index j) const;
  [[nodiscard]] const std::uint8_t* marks_of(Index face) const;
  Columns cells(const PanelSweep& sweep, Index j);
  Reconstruction centre(const PanelSweep& sweep, Index j);
  Reconstruction states(const PanelSweep& sweep, Index j);
  BlockColumns faces(const PanelSweep& sweep, Index j);
  void solve_faces(const PanelSweep& sweep, Index j, BlockColumns fluxes);
  bool repeats(const PanelSweep& sweep, Index j);
  bool keeps_uniform_cells(const PanelSweep& sweep, Index j);
  void advance_rank(const PanelSweep& sweep, Index j);
  void keep_rank(const PanelSweep& sweep, Index j);
  void forget();
  bool mark_faces_of_inadmissible_cells();
  bool mark_face(Index face, Index i);

  const Kernel& kernel_;
  const RankKernel& passes_;
  const Direction& direction_;
  Index height_, width_ = 0;

  Row ends_;  ///< A column without its middle.
  /// The ghosts' ranks, and then others, turned. A sweep that may need repairs keeps them all, as it writes in place.
  std::vector<double> turned_;
  std::vector<Index> turned_ranks_;
  Ring<state_columns + 12, 3> centres_;
  Ring<2 * state_columns, 2> sides_;
  Ring<face_columns, 2> faces_;
  Scratch<plane_columns> result_;
  Scratch<1> facing_;

  std::vector<FaceReport> face_reports_;
  std::vector<RankReport> rank_reports_;
  std::array<std::array<Totals, 2>, panel_columns> flows_;
  std::vector<std::uint8_t> first_order_face_;
  std::int64_t marked_faces_ = 0;
};

}  // namespace bnlab
