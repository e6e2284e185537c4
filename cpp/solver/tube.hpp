// The steps of a tube: one line, whose blocks are shared among the threads.
#pragma once

#include "solver/stepper.hpp"

namespace bnlab {

class Tube final : public Stepper {
 public:
  Tube(const Problem& problem, const Kernel& kernel, int threads);

  Step attempt(const Progress& from, double limit) override;
  double speed(double time) override;
  Index fastest_cell(Range block) override;
  [[nodiscard]] RowSums sums() const override;
  [[nodiscard]] int threads() const override { return blocks_.threads(); }
  std::span<const Row> with_ghosts() override;

 private:
  bool try_step(const Progress& from, Step& step) override;
  RowSummary first_order_sweeps(Sweep& sweep, double limit);
  void set_time(double time);
  Sweep sweep_from(Row& row, const Method& method, double dt);
  void finish(const Sweep& sweep, Step& step);
  Totals apply_sources(const Row& from, Row& to, double dt, bool again = false);
  [[nodiscard]] bool halves_sources() const { return x_.method().order == 2 && sources_.any(); }

  std::array<Cell<double>, 2> outside_;  ///< The first cell and the last, at the start.
  Boundaries ends_;
  Row half_sourced_;
  Blocks blocks_;
  Convection convection_;
  std::vector<Sourced> source_blocks_;
  int steps_until_probe_ = 1;
};

}  // namespace bnlab
