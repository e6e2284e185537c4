// The files of a run: its profiles, history, totals, report and checkpoint. One that cannot be written costs no other.
#pragma once

#include <chrono>
#include <optional>

#include "cli/profiles.hpp"

namespace bnlab::cli {

class RunFiles {
 public:
  /// Throws `InputError` for a file that cannot be written, and for options that conflict.
  RunFiles(const api::Part& part, const Arguments& arguments);

  [[nodiscard]] Profiles& profiles() { return profiles_; }
  /// The last instant, or the end time if another file tells of the whole run.
  [[nodiscard]] double last_time() const { return last_time_; }
  /// The end of a message about an interruption.
  [[nodiscard]] std::string way_on() const { return checkpoint_.empty() ? "" : "; go on with --resume " + checkpoint_; }

  /// A resumed run adds to the tables and the series that it finds.
  void start(double time, bool resumed);
  /// Moves the probes' readings and the totals from the run to their files. If that fails the run goes on without them.
  void write_readings(api::RunHandle& run);
  /// Writes a checkpoint now and then. If that fails it gives notice, since the run may still reach its end.
  void save_if_due(api::RunHandle& run);

  // These two try every file, and return a line for each that failed.
  /// Keeps the instants, the history and the totals so far.
  [[nodiscard]] std::string save(api::RunHandle& run, bool with_checkpoint);
  [[nodiscard]] std::string finish(api::RunHandle& run);

 private:
  using Clock = std::chrono::steady_clock;

  /// A table that grows with every step.
  struct Log {
    std::optional<Output> file;
    std::string failure;  ///< Why it was given up.

    void start(const std::string& header, double time, bool resumed);
    void write(const std::function<void()>& add_rows);
    void publish() {
      if (file) file->publish();
    }
    void commit() {
      if (file) file->commit();
    }
  };

  void add_to_history(const api::RunHandle& run);
  void add_to_totals(const api::RunHandle& run);

  Profiles profiles_;
  std::vector<InventoryColumn> columns_;  ///< Of the totals.
  std::optional<Output> report_;
  Log history_, totals_;
  std::string checkpoint_;
  double interval_;
  double first_time_ = 0, last_time_;
  Clock::time_point saved_ = Clock::now();
  std::string last_failure_;
};

}  // namespace bnlab::cli
