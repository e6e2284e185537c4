#include "cli/run_files.hpp"

#include <algorithm>

#include "cli/checkpoint.hpp"
#include "cli/earlier_rows.hpp"
#include "cli/input.hpp"

namespace bnlab::cli {
namespace {

/// Does every job, and returns a line for each that failed.
std::string failures_of(std::initializer_list<std::function<void()>> jobs) {
  std::string lines;
  for (const auto& job : jobs) {
    try {
      job();
    } catch (const std::exception& error) {
      lines.append(error.what()).append("\n");
    }
  }
  return lines;
}

void print_setback(const std::string& lines) { print_notice(lines.substr(0, lines.find('\n')) + "; the run goes on"); }

}  // namespace

RunFiles::RunFiles(const Problem& problem, const Arguments& arguments)
    : profiles_(problem, arguments),
      checkpoint_(arguments.text("--checkpoint")),
      interval_(arguments.number("--checkpoint-every", 300, {.low = 0})),
      last_time_(profiles_.times().back()) {
  std::optional<Output> checkpoint;
  std::vector<std::pair<std::string, const Output*>> taken{{"--output", &profiles_.output()}};
  for (const auto& [option, file] :
       {std::pair("--report", &report_), {"--history", &history_}, {"--checkpoint", &checkpoint}}) {
    if (!arguments.has(option)) continue;
    const Output& output = file->emplace(arguments.text(option));
    for (const auto& [other, earlier] : taken) {
      if (output.same_file_as(*earlier)) throw InputError(option, "conflict", "names the same file as " + other);
    }
    taken.emplace_back(option, &output);
    last_time_ = problem.end_time;
  }
  if (arguments.has("--checkpoint-every") && !checkpoint)
    throw InputError("--checkpoint-every", "missing", "needs --checkpoint FILE");
  if (checkpoint && checkpoint->is_standard()) throw InputError("--checkpoint", "conflict", "must name a file");
  if (history_ && history_->is_standard() && profiles_.output().is_standard()) {
    throw InputError("--history", "conflict",
                     "cannot share standard output with the profiles; give them a file with -o");
  }
  if (history_ && std::ranges::any_of(profiles_.fields(), needs_neighbours)) {
    throw InputError("--history", "conflict", "a probe reads one cell, and so neither vorticity nor schlieren");
  }
}

void RunFiles::start(double time, bool resumed) {
  first_time_ = time;
  if (history_ && !resumed) history_->write(profiles_.header(true));
  if (history_ && resumed) {
    const EarlierRows rows = start_with_earlier_rows(*history_, profiles_.header(true), time);
    if (!rows.times.empty() && !rows.reach_limit) {
      throw InputError(history_->target(), "conflict",
                       "ends at t = " + brief(rows.times.back()) + ", before the checkpoint at t = " + brief(time) +
                           ", so the resumed run would leave a gap in it; name another file");
    }
  }
  if (resumed) profiles_.resume_at(time);
}

void RunFiles::add_to_history(const api::RunHandle& run) {
  const Problem& problem = run.problem();
  for (std::size_t i = 0; i < run.history().size(); ++i) {
    const Reading& reading = run.history()[i];
    if (reading.time < first_time_) continue;
    const Probe& probe = problem.probes[i % problem.probes.size()];
    const auto value = [&](std::size_t k) { return value_of(profiles_.fields()[k], reading.state, problem.laws); };
    history_->write(profiles_.row(reading.time, {.x = probe.x, .y = probe.y}, value));
  }
}

void RunFiles::write_readings(api::RunHandle& run) {
  if (history_) history_failure_ = failures_of({[&] { add_to_history(run); }});
  if (history_ && !history_failure_.empty()) {
    print_setback(history_failure_);
    history_.reset();
  }
  run.clear_history();
}

void RunFiles::save_if_due(api::RunHandle& run) {
  if (checkpoint_.empty() || std::chrono::duration<double>(Clock::now() - saved_).count() < interval_) return;
  const std::string failure = save(run, true);
  if (!failure.empty() && failure != last_failure_) print_setback(failure);
  last_failure_ = failure;
  saved_ = Clock::now();
}

// The checkpoint comes last, so that the other files never lag behind it.
std::string RunFiles::save(api::RunHandle& run, bool with_checkpoint) {
  write_readings(run);
  return failures_of({
      [&] { profiles_.publish(); },
      [&] {
        if (history_) history_->publish();
      },
      [&] {
        if (with_checkpoint && !checkpoint_.empty()) save_checkpoint(checkpoint_, run);
      },
  });
}

std::string RunFiles::finish(api::RunHandle& run) {
  write_readings(run);
  return history_failure_ + failures_of({
                                [&] {
                                  if (profiles_.times().back() == run.problem().end_time)
                                    profiles_.write(run.time(), [&](std::size_t j) { return run.at(j); });
                                  profiles_.commit();
                                },
                                [&] {
                                  if (history_) history_->commit();
                                },
                                [&] {
                                  if (!report_) return;
                                  report_->write(run.report().pretty());
                                  report_->commit();
                                },
                                [&] {
                                  if (!checkpoint_.empty()) save_checkpoint(checkpoint_, run);
                                },
                            });
}

}  // namespace bnlab::cli
