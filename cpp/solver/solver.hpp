// A run: owns the cells and takes them from time 0 to the problem's end.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "problem/problem.hpp"
#include "solver/history.hpp"
#include "solver/inventory.hpp"
#include "solver/snapshot.hpp"
#include "solver/warnings.hpp"

namespace bnlab {

class Partition;

/// How to compute. No choice changes the result.
struct Execution {
  std::string kernel;  ///< One of `kernel_names()`; the fastest if empty.
  int threads = 1;
  /// If ranks share the run. It must outlive the solver. Each rank then makes the same calls, and none that is about
  /// all cells, such as `field` or `snapshot`.
  Partition* partition = nullptr;
};

/// The kernels that this machine can run, fastest first. The last is the one-lane `scalar`.
std::vector<std::string_view> kernel_names();

/// A moment to which a run can return. Stepping on from it repeats the same steps.
struct Checkpoint {
  Progress progress;
  /// Counted along the rows, and then those beyond the open sides. A rank has only its own.
  std::vector<FullCell> cells;
};

class Stepper;

/// A step that fails throws `Stop`, a `ComputationError`, and leaves the last good state in place.
class Solver {
 public:
  explicit Solver(Problem problem, const Execution& execution = {});
  Solver(Solver&& other) noexcept;
  Solver& operator=(Solver&& other) noexcept;
  ~Solver();

  /// Takes up to `count` steps, and returns how many: fewer at the end time.
  std::int64_t step(std::int64_t count = 1);
  /// The same, but stops before a step that would pass `time`.
  std::int64_t step_toward(double time, std::int64_t count);
  /// Shortens a step to land on `time`. Throws `InputError` for a time that is past, or beyond the end.
  void advance_to(double time);
  /// Takes the whole steps up to `time`, then the shortened one on a copy, so that the run's own steps do not change.
  Snapshot snapshot_at(double time);
  /// The same with no buffer. It is good until the solver is next used.
  States states_at(double time);
  /// The time itself. Throws `InputError` for one that is past, or beyond the end.
  [[nodiscard]] double time_ahead(double time) const;
  /// Throws `ComputationError` if `time` is over a billion steps away, unless the problem allows a crawl.
  void require_reachable(double time);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const Progress& progress() const { return progress_; }
  /// What the run has met so far that puts its answer in doubt.
  [[nodiscard]] std::vector<Warning> warnings() const { return bnlab::warnings(problem_, progress_.monitor); }
  [[nodiscard]] double time() const { return progress_.time; }
  [[nodiscard]] std::int64_t steps() const { return progress_.steps; }
  [[nodiscard]] bool done() const { return progress_.time >= problem_.end_time; }
  [[nodiscard]] double seconds() const { return seconds_; }  ///< Spent stepping.
  [[nodiscard]] std::string_view kernel() const;
  [[nodiscard]] int threads() const;
  [[nodiscard]] Partition* partition() const;

  /// Views into the solver. They never move; a field's values are those of the last call to `field`.
  std::span<const double> centres(std::size_t axis);  ///< As in `centres_along`; empty if there is no such axis.
  std::span<const double> x() { return centres(0); }
  std::span<const double> y() { return centres(1); }
  std::span<const double> field(std::size_t slot);
  [[nodiscard]] Primitive at(std::size_t j) const;  ///< One cell, counted along the rows, with no buffer.
  [[nodiscard]] Snapshot snapshot() const;

  /// What the probes have read up to now: by step, then by probe. Throws `ComputationError` past `limits::readings`.
  [[nodiscard]] std::span<const Reading> history() const;
  /// From now on the run keeps an `Inventory` of the present state, and of that after each step.
  void keep_totals();
  /// Those up to now. Throws as `history` does, or `InputError` if none are kept.
  [[nodiscard]] std::span<const Inventory> totals() const;
  /// The history and the totals start again with the next step.
  void clear_history();

  [[nodiscard]] Checkpoint checkpoint() const;
  [[nodiscard]] std::size_t stored_cells() const;  ///< How many a checkpoint has.
  void restore(const Checkpoint& checkpoint);      ///< One taken from a run of the same problem.

  /// For diagnostics, and for steps that are shared among subdomains.
  [[nodiscard]] Stepper& stepper() { return *stepper_; }
  [[nodiscard]] const Stepper& stepper() const { return *stepper_; }
  /// As `Sums::signed_sum`, at the start.
  [[nodiscard]] const Totals& initial_totals() const { return initial_totals_; }

 private:
  [[nodiscard]] Monitor monitor_with_sample(double speed);
  [[nodiscard]] Progress try_step(double limit);
  void accept(const Progress& progress);
  void record();

  Problem problem_;
  std::unique_ptr<Stepper> stepper_;
  Progress progress_;
  History<Reading> history_;
  std::optional<History<Inventory>> totals_;
  Totals initial_totals_;
  double seconds_ = 0;
  std::array<std::vector<double>, most_dimensions> centres_;
  std::vector<double> fields_;
  bool fields_are_current_ = false;
};

}  // namespace bnlab
