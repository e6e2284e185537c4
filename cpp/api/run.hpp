// The handle for a run.
#pragma once

#include "api/checkpoint.hpp"
#include "solver/report.hpp"
#include "solver/subdomains.hpp"

namespace bnlab::api {

inline constexpr Allowed thread_counts{.low = 1, .high = 256, .whole = true};

/// A run that is slow or too coarse should say so while there is time to stop it. Other warnings wait for their worst
/// case.
inline bool is_urgent(const Warning& warning) {
  return warning.issue.code == "short-steps" || warning.issue.code == "unresolved";
}

/// Throws `InputError` unless a probe can read it.
Field field_at_probe(const Problem& problem, std::string_view name);

/// All that the command line, the module, Python and the public header may do with a solver. It takes fields by name,
/// and checks the counts and checkpoints that callers pass. What has no comment here is as in `Solver`.
class RunHandle {
 public:
  explicit RunHandle(const ProblemHandle& problem, const Execution& execution = {})
      : solver_(problem.problem(), execution) {}
  RunHandle(const RunHandle&) = delete;
  RunHandle& operator=(const RunHandle&) = delete;

  [[nodiscard]] const Problem& problem() const { return solver_.problem(); }
  [[nodiscard]] double time() const { return solver_.time(); }
  [[nodiscard]] std::int64_t steps() const { return solver_.steps(); }
  [[nodiscard]] bool done() const { return solver_.done(); }

  /// Up to `count` steps that do not pass `time`. Returns how many.
  std::int64_t step(double count, double time = infinity);
  /// How many to take between two looks at a progress bar or a signal: some hundredths of a second.
  [[nodiscard]] double steps_in_a_moment() const;
  [[nodiscard]] double time_ahead(double time) const { return solver_.time_ahead(time); }
  void advance_to(double time) { solver_.advance_to(time); }
  void require_reachable(double time) { solver_.require_reachable(time); }
  /// The run's part in steps that it shares with others. Their messages are trusted.
  Subdomains& subdomains() { return subdomains_ ? *subdomains_ : subdomains_.emplace(solver_); }

  std::span<const double> centres(std::size_t axis) { return solver_.centres(axis); }
  std::span<const double> field(std::string_view name);
  /// A copy of any field of the problem, derived ones too.
  [[nodiscard]] std::vector<double> values(std::string_view name) const;
  [[nodiscard]] Primitive at(std::size_t cell) const { return solver_.at(cell); }
  [[nodiscard]] Snapshot snapshot() const { return solver_.snapshot(); }
  Snapshot snapshot_at(double time) { return solver_.snapshot_at(time); }
  States states_at(double time) { return solver_.states_at(time); }
  /// The cross-section at each centre.
  [[nodiscard]] std::vector<double> areas() const;

  [[nodiscard]] std::span<const Reading> history() const { return solver_.history(); }
  /// The history of one probe, with its times in place of x; and any one field of it, or "t".
  [[nodiscard]] Snapshot probe_history(std::size_t probe) const;
  [[nodiscard]] std::vector<double> values_at_probe(std::size_t probe, std::string_view name) const;
  void keep_totals() { solver_.keep_totals(); }
  [[nodiscard]] std::span<const Inventory> totals() const { return solver_.totals(); }
  /// One of the `inventory_columns`.
  [[nodiscard]] std::vector<double> totals(std::string_view name) const;
  void clear_history() { solver_.clear_history(); }

  [[nodiscard]] std::vector<Warning> warnings() const { return solver_.warnings(); }
  /// Those about the problem, then the warnings.
  [[nodiscard]] std::vector<Warning> notices() const { return bnlab::notices(solver_); }
  [[nodiscard]] std::int64_t fallback_faces() const { return solver_.progress().fallback_faces; }
  [[nodiscard]] Json report() const { return bnlab::report(solver_); }
  [[nodiscard]] Json guarantees() const { return to_json(Diagnostics::guarantees(solver_)); }
  [[nodiscard]] EntropyProduction entropy_production() const { return Diagnostics::entropy_production(solver_); }
  [[nodiscard]] Json inspect_face(double index) const;

  void checkpoint(const Sink& write, Kept kept) const { write_checkpoint(write, solver_, identity(kept)); }
  void restore(CheckpointReader saved);

 private:
  /// How a checkpoint names this problem.
  [[nodiscard]] Json identity(Kept kept) const;

  Solver solver_;
  std::optional<Subdomains> subdomains_;
  mutable std::string problem_hash_;  ///< Worked out when first needed.
};

}  // namespace bnlab::api
