// One time step: its length, and the source terms. How the cells are swept is left to solver/tube.hpp and
// solver/sweeps.hpp. The new cells wait in a second set of rows until they are accepted, so a step that fails, or that
// was only a look ahead, changes nothing.
#pragma once

#include <span>

#include "numerics/row_sums.hpp"
#include "solver/direction.hpp"
#include "solver/progress.hpp"

namespace bnlab {

struct Step {
  double dt = 0;
  bool reaches_limit = false;
  int redone = 0;
  RowSummary faces;  ///< In a plane, a speed along y counts dx/dy times.
  Totals supplied;   ///< By the boundaries and the sources, as an integral over x.
};

class Stepper {
 public:
  Stepper(const Stepper&) = delete;
  Stepper& operator=(const Stepper&) = delete;
  virtual ~Stepper() = default;

  /// The next step, of at most `limit`. Throws `StepFailure`.
  virtual Step attempt(const Progress& from, double limit);
  void accept() { std::swap(cells_, next_); }

  /// The speed of the fastest wave at this time. Spoils the last attempt.
  virtual double speed(double time) = 0;
  /// Where in the last step's fastest block that wave is. Spoils it too.
  virtual Index fastest_cell(Range block) { return block.first; }
  /// Of the cells, by their volumes over dx. Where gravity is balanced, the energy includes that of position.
  [[nodiscard]] virtual RowSums sums() const = 0;
  [[nodiscard]] virtual int threads() const = 0;
  /// The rows, with their ghosts up to date.
  virtual std::span<const Row> with_ghosts() = 0;

  [[nodiscard]] std::span<Row> rows() { return cells_; }
  [[nodiscard]] std::span<const Row> attempted() const { return next_; }
  /// The step that the CFL number allows at this speed.
  [[nodiscard]] double step_at(double speed) const { return cfl_ * dx() / speed; }
  [[nodiscard]] const FluxSettings& settings() const { return x_.method().flux; }
  [[nodiscard]] const Laws& laws() const { return x_.laws(); }
  [[nodiscard]] const Kernel& kernel() const { return kernel_; }

 protected:
  Stepper(const Problem& problem, const Kernel& kernel);

  /// Fills `next_` and the rest of `step`, whose length is set. False if a wave proved too fast for it.
  virtual bool try_step(const Progress& from, Step& step) = 0;

  [[nodiscard]] double dx() const { return x_.method().dx; }
  [[nodiscard]] Step step_for(double speed, double limit) const;
  /// For a speed that is only a guess.
  [[nodiscard]] Step guessed_step(double speed, double limit) const;
  [[nodiscard]] bool is_too_fast(double speed, double dt) const { return speed * (dt / dx()) > tolerated_cfl_; }

  struct Sourced {
    Totals gain;  ///< What the model lets the sources add. Anything else that they changed would show as drift.
    std::optional<StepFailure> failure;
  };
  /// On one block of a row. `again` if the last that happened to it was the sources.
  [[nodiscard]] Sourced apply_sources_to(const Row& from, Row& to, Range cells, double dt, bool again) const;

  // NOLINTBEGIN(*-non-private-member-variables-in-classes)
  const Kernel& kernel_;
  Direction x_;
  Sources sources_;
  std::vector<Row> cells_, next_;
  // NOLINTEND(*-non-private-member-variables-in-classes)

 private:
  double cfl_, tolerated_cfl_;
};

}  // namespace bnlab
