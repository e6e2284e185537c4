// The steps of a plane: its rows and its columns are swept in turn as lines, which are shared among the threads. The
// order alternates from step to step, so two steps together are of second order.
#pragma once

#include <deque>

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

  /// One sweep of all lines in a direction, or of the sources along the rows. Without a time step it only finds the
  /// speeds.
  struct Pass {
    Axis axis;
    double time, dt;
    bool is_first = true;  ///< Of its step, so that it starts from `cells_`. All end in `next_`.
    bool is_of_sources = false;
    bool again = false;  ///< As for `apply_sources_to`.
  };

  struct LineReport {
    RowSummary faces;
    Totals gain;
    std::optional<StepFailure> failure;
  };

  bool try_step(const Progress& from, Step& step) override;
  template <class Job>
  void share(Range indices, const Job& job);
  [[nodiscard]] const Direction& along(Axis axis) const { return axis == Axis::x ? x_ : y_; }
  [[nodiscard]] const Direction& across(Axis axis) const { return axis == Axis::x ? y_ : x_; }
  [[nodiscard]] const Method& method_of(const Pass& pass) const;
  [[nodiscard]] Boundaries ends_of(Axis axis, std::size_t line, double time) const;
  [[nodiscard]] Index panel_width(Index columns) const;
  void sweep_row(const Pass& pass, std::size_t j, Desk& desk);
  void sweep_panel(const Pass& pass, Range columns, Panel& panel);

  void apply_sources(const Pass& pass, Range lines);
  [[nodiscard]] std::vector<Pass> passes(std::int64_t steps, double time, double dt) const;
  std::vector<Row>& input_of(const Pass& pass) { return pass.is_first ? cells_ : next_; }
  void work(const Pass& pass, Range lines);
  bool collect(const Pass& pass, Step& step) const;
  void collect_sources(Step& step) const;
  bool sweep(const Pass& pass, Step& step);

  Direction y_;
  Team team_;
  std::deque<Desk> desks_;                                 ///< By thread.
  std::array<std::vector<PlaneCell<double>>, 4> outside_;  ///< By side and line: the cell beside it at the start.
  std::vector<LineReport> reports_;
  /// A step that has been worked out ahead, and the number of those before it.
  std::optional<std::pair<std::int64_t, Step>> ready_;
};

}  // namespace bnlab
