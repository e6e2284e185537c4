// The steps of a plane: its rows and its columns are swept in turn as lines, which are shared among the threads. The
// order alternates from step to step, so two steps together are of second order.
#pragma once

#include <atomic>
#include <deque>
#include <mutex>

#include "solver/panel.hpp"
#include "solver/stepper.hpp"

namespace bnlab {

class Sweeps final : public Stepper {
 public:
  Sweeps(const Problem& problem, const Kernel& kernel, int threads);

  double speed(double time) override;
  [[nodiscard]] RowSums sums() const override;
  [[nodiscard]] int threads() const override { return team_.size(); }
  std::span<const Row> with_ghosts() override;

 private:
  friend class Strips;

  /// One thread's room.
  struct Desk {
    Desk(const Kernel& kernel, const Direction& x, const Direction& y);

    Row spare;                   ///< Takes a row's result, and then changes places with it.
    std::vector<double> facing;  ///< From the first ghost on.
    Blocks blocks;
    Convection convection;
    Panel panel;
  };

  /// A sweep without a time step only finds the speeds.
  struct Pass {
    enum class Kind : unsigned char { rows, columns, sources } kind;
    double time, dt;
    bool is_first = true;  ///< Of its step, so that it starts from `cells_`. All end in `next_`.
    bool again = false;    ///< As for `apply_sources_to`.
  };

  /// Of two outcomes the later one counts.
  enum class Outcome : unsigned char {
    done,
    failed,    ///< See `failure_`.
    too_fast,  ///< For this time step.
    unsure,    ///< Repairs may have spread into the band from rows that it cannot see.
    spoilt,    ///< See `Panel::repair`.
  };

  bool try_step(const Progress& from, Step& step) override;
  [[nodiscard]] std::vector<Pass> passes(std::int64_t steps, double time, double dt) const;
  /// Takes a band of rows through a whole step, and fills their reports.
  Outcome work(std::span<const Pass> passes, Range band);
  Outcome work_once(std::span<const Pass> passes, Range band);
  /// Adds up the reports of all rows.
  void collect(Step& step) const;

  /// The columns of a band are swept this much beyond it, so that its repairs come out as in the whole plane.
  [[nodiscard]] Index margin() const { return expects_repairs_ ? 4 : 0; }
  [[nodiscard]] Range widened(Range band, Index by) const;
  /// Those of `cells_` that a band's step depends on.
  [[nodiscard]] Range rows_read(Range band) const { return widened(band, margin() + ghost_cells + 1); }

  template <class Job>
  void share(Index count, const Job& job);
  void note(Outcome outcome, std::optional<StepFailure> failure = std::nullopt);
  std::vector<Row>& input_of(const Pass& pass) { return pass.is_first ? cells_ : next_; }
  [[nodiscard]] Boundaries ends_of(Axis axis, Index line, double time) const;
  void sweep_row(const Pass& pass, Index j, bool is_last, Desk& desk);
  void apply_sources(const Pass& pass, Index j, const Blocks& blocks);
  void pass_over_rows(const Pass& pass, Range rows);
  void sweep_columns(const Pass& pass, Range band);
  void sweep_panel(const Pass& pass, Range columns, Range band, Panel& panel);
  void add_column_gains(double dt, Range band);

  Direction y_;
  Team team_;
  std::deque<Desk> desks_;                                 ///< By thread.
  std::array<std::vector<PlaneCell<double>>, 4> outside_;  ///< By side and line: the cell beside it at the start.
  std::vector<RowReport> reports_;
  ColumnFlows flows_;
  std::mutex mutex_;  ///< For the two below, and for the reports while columns are swept.
  Outcome outcome_ = Outcome::done;
  std::optional<StepFailure> failure_;
  std::atomic<bool> has_repaired_ = false;  ///< A column, in the last `work`.
  bool expects_repairs_ = false;
  /// A step that has been worked out ahead, and the number of those before it.
  std::optional<std::pair<std::int64_t, Step>> ready_;
};

}  // namespace bnlab
