// The handle for a run.
#pragma once

#include "api/problem.hpp"
#include "problem/columns.hpp"
#include "solver/report.hpp"

namespace bnlab::api {

/// A solver that takes fields by name, and counts and checkpoints from callers that it cannot trust.
class RunHandle : public Solver {
 public:
  explicit RunHandle(const ProblemHandle& problem, const Execution& execution = {});

  std::span<const double> field(std::string_view name);
  /// Any field of the problem, derived ones too, in each cell, and at one probe in each step of the history.
  [[nodiscard]] std::vector<double> values(std::string_view name) const;
  [[nodiscard]] std::vector<double> values_at_probe(std::size_t probe, std::string_view name) const;
  /// The history of one probe, with its times in place of x.
  [[nodiscard]] Snapshot probe_history(std::size_t probe) const;
  /// The cross-section at each centre.
  [[nodiscard]] std::vector<double> areas() const;
  /// Up to `count` steps that do not pass `time`. Returns how many.
  std::int64_t take_steps(double count, double time = infinity);

  [[nodiscard]] Json report() const { return bnlab::report(*this); }
  [[nodiscard]] Json guarantees() const { return to_json(Diagnostics::guarantees(*this)); }
  [[nodiscard]] EntropyProduction entropy_production() const { return Diagnostics::entropy_production(*this); }
  [[nodiscard]] Json inspect_face(double index) const;

  /// A checkpoint as numbers, for a run of the same problem in the same build.
  [[nodiscard]] std::vector<double> packed() const;
  void unpack(std::span<const double> data);

 private:
  double fingerprint_;  ///< Of the problem: tells its checkpoints from those of others.
};

}  // namespace bnlab::api
