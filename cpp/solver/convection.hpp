// The convective part of a step: a kernel applied to every block of a row, on any number of threads.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "base/team.hpp"
#include "kernels/kernel.hpp"

namespace bnlab {

/// The blocks of a row, and the threads among which they are shared.
class Blocks {
 public:
  Blocks(Index cells, int threads);

  [[nodiscard]] Index cells() const { return cells_; }
  [[nodiscard]] int threads() const { return team_.size(); }
  [[nodiscard]] std::size_t count() const { return containing(cells_ - 1) + 1; }
  [[nodiscard]] static std::size_t containing(Index cell) { return static_cast<std::size_t>(cell / block_cells); }
  [[nodiscard]] Range range(std::size_t block) const {
    const Index first = static_cast<Index>(block) * block_cells;
    return {first, std::min(first + block_cells, cells_)};
  }

  /// Calls `visit(first, last)` on runs of blocks that cover the row. Threads take turns along it, so that each gets
  /// its share of the part where something moves.
  template <class Visit>
  void share(const Visit& visit) {
    const auto members = static_cast<std::size_t>(threads());
    const std::size_t length = members == 1 ? count() : 1 + count() / (16 * members);
    team_.run([&](int member) {
      for (std::size_t first = static_cast<std::size_t>(member) * length; first < count(); first += members * length) {
        visit(first, std::min(first + length, count()));
      }
    });
  }

 private:
  Index cells_;
  Team team_;
};

/// What the faces of the whole row report.
struct RowSummary {
  double speed = 0;
  Range fastest{};  ///< The block that has that speed.
  std::int64_t fallback_faces = 0;
  std::int64_t first_order_faces = 0;
  Totals inflow, outflow;
  double push = 0;
};

/// Why a step failed, and in which cell, counted along the rows. Below 0 stand the sides.
struct StepFailure {
  Index cell;
  std::string reason;

  /// By its place in `side_names`.
  static constexpr Index side(std::size_t index) { return -1 - static_cast<Index>(index); }
};

class Convection {
 public:
  Convection(const Kernel& kernel, Blocks& blocks, bool periodic);

  /// The first half of a first-order step, after which `summary()` has the speed that sets the time step.
  void find_residuals(const Sweep& sweep);
  /// The second half.
  void update(const Sweep& sweep);
  /// Both halves, block by block, for a time step that is known beforehand.
  void advance(const Sweep& sweep);
  /// The speed that `find_residuals` would find, if the fastest wave is still near where it was in the last sweep.
  /// Nothing if that is in too many places to be worth the look.
  std::optional<double> probe_speed(const Sweep& sweep);
  /// After `advance`: returns to first order at the faces of each cell that is not admissible, until none is left or
  /// it does not help. The outcome does not depend on the blocks or the threads.
  void repair(Sweep sweep);

  [[nodiscard]] RowSummary summary() const;
  /// The first cell that the last update left outside the admissible set.
  [[nodiscard]] std::optional<StepFailure> first_failure(const Sweep& sweep) const;

 private:
  struct Block {
    FaceSummary faces;
    bool still = false;  ///< Its cells and their neighbours are all the same, so the step changes nothing.
    bool admissible = true;
    bool stale = false;  ///< One of its faces has just gone back to first order.
  };

  void block_residuals(const Sweep& sweep, std::size_t b, bool previous_is_done);
  void block_update(const Sweep& sweep, std::size_t b);
  bool mark_faces_of_inadmissible_cells(const Sweep& sweep);
  bool mark_face(Index face);

  const Kernel& kernel_;
  Blocks& blocks_;
  bool periodic_;
  std::vector<Block> block_;
  std::vector<std::size_t> candidates_;  ///< Of `probe_speed`.
  std::vector<std::uint8_t> first_order_face_;
  std::int64_t marked_faces_ = 0;
};

}  // namespace bnlab
