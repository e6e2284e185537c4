#include "cli/run_files.hpp"

#include <algorithm>

#include "cli/checkpoint.hpp"
#include "cli/earlier_rows.hpp"
#include "cli/input.hpp"
#include "cli/world.hpp"

namespace bnlab::cli {
namespace {

/// Does the job, and returns a line if it failed.
std::string failure_of(const std::function<void()>& job) {
  try {
    job();
  } catch (const std::exception& error) {
    return error.what() + std::string("\n");
  }
  return "";
}

/// The same for each of several jobs, in which all ranks take part.
std::string failures_of(std::initializer_list<std::function<void()>> jobs) {
  std::string lines;
  for (const auto& job : jobs) lines += failure_of([&] { world().together(job); });
  return lines;
}

std::string csv_line(const std::vector<InventoryColumn>& columns, const auto& text_of) {
  std::string line;
  for (const InventoryColumn& column : columns) line.append(text_of(column)) += ',';
  line.back() = '\n';
  return line;
}

/// It may hold a boundary's name, and so a comma or a quote.
std::string csv_name(const InventoryColumn& column) {
  if (column.name.find_first_of(",\"") == std::string::npos) return column.name;
  std::string quoted = "\"";
  for (const char letter : column.name) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

void print_setback(const std::string& lines) { print_notice(lines.substr(0, lines.find('\n')) + "; the run goes on"); }

}  // namespace

RunFiles::RunFiles(const api::Part& part, const Arguments& arguments)
    : profiles_(part, arguments),
      columns_(inventory_columns(part.problem())),
      checkpoint_(arguments.text("--checkpoint")),
      interval_(arguments.number("--checkpoint-every", 300, {.low = 0})),
      last_time_(profiles_.times().back()) {
  std::optional<Output> checkpoint;
  std::vector<std::pair<std::string, const Output*>> taken{{"--output", &profiles_.output()}};
  for (const auto& [option, file] : {std::pair("--report", &report_),
                                     {"--history", &history_.file},
                                     {"--totals", &totals_.file},
                                     {"--checkpoint", &checkpoint}}) {
    if (!arguments.has(option)) continue;
    const Output& output = file->emplace(arguments.text(option));
    for (const auto& [other, earlier] : taken) {
      if (output.same_file_as(*earlier)) throw InputError(option, "conflict", "names the same file as " + other);
    }
    taken.emplace_back(option, &output);
    last_time_ = part.problem().end_time;
  }
  if (arguments.has("--checkpoint-every") && !checkpoint)
    throw InputError("--checkpoint-every", "missing", "needs --checkpoint FILE");
  if (checkpoint && checkpoint->is_standard()) throw InputError("--checkpoint", "conflict", "must name a file");
  for (const auto& [option, log] : {std::pair("--history", &history_), {"--totals", &totals_}}) {
    if (log->file && log->file->is_standard() && profiles_.output().is_standard())
      throw InputError(option, "conflict", "cannot share standard output with the profiles; give them a file with -o");
  }
  if (history_.file && totals_.file && history_.file->is_standard() && totals_.file->is_standard())
    throw InputError("--totals", "conflict", "cannot share standard output with --history");
  if (history_.file && std::ranges::any_of(profiles_.fields(), needs_neighbours)) {
    throw InputError("--history", "conflict",
                     "a probe reads one cell, and so neither vorticity nor schlieren nor volume");
  }
}

void RunFiles::Log::start(const std::string& header, double time, bool resumed) {
  if (!file) return;
  if (!resumed) return file->write(header);
  const EarlierRows rows = start_with_earlier_rows(*file, header, time);
  if (rows.times.empty() || rows.reach_limit) return;
  throw InputError(file->target(), "conflict",
                   "ends at t = " + brief(rows.times.back()) + ", before the checkpoint at t = " + brief(time) +
                       ", so the resumed run would leave a gap in it; name another file");
}

void RunFiles::Log::write(const std::function<void()>& add_rows) {
  if (!file || !world().leads()) return;
  failure = failure_of(add_rows);
  if (failure.empty()) return;
  print_setback(failure);
  file.reset();
}

void RunFiles::start(double time, bool resumed) {
  first_time_ = time;
  history_.start(profiles_.header(true), time, resumed);
  totals_.start(csv_line(columns_, csv_name), time, resumed);
  if (resumed) profiles_.resume_at(time);
}

void RunFiles::add_to_history(const api::RunHandle& run) {
  const Problem& problem = run.problem();
  for (std::size_t i = 0; i < run.history().size(); ++i) {
    const Reading& reading = run.history()[i];
    if (reading.time < first_time_) continue;
    const Probe& probe = problem.probes[i % problem.probes.size()];
    const auto value = [&](std::size_t k) { return value_of(profiles_.fields()[k], reading.state, problem.laws); };
    history_.file->write(profiles_.row(reading.time, probe.place(), value));
  }
}

void RunFiles::add_to_totals(const api::RunHandle& run) {
  for (const Inventory& row : run.totals())
    totals_.file->write(csv_line(columns_, [&](const InventoryColumn& column) { return exact_text(column.of(row)); }));
}

void RunFiles::write_readings(api::RunHandle& run) {
  history_.write([&] { add_to_history(run); });
  totals_.write([&] { add_to_totals(run); });
  run.clear_history();
}

void RunFiles::save_if_due(api::RunHandle& run) {
  if (checkpoint_.empty()) return;
  // By the leader's clock.
  if (world().of_each(std::chrono::duration<double>(Clock::now() - saved_).count()).front() < interval_) return;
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
      [&] { history_.publish(); },
      [&] { totals_.publish(); },
      [&] {
        if (with_checkpoint && !checkpoint_.empty()) save_checkpoint(checkpoint_, run);
      },
  });
}

std::string RunFiles::finish(api::RunHandle& run) {
  write_readings(run);
  return history_.failure + totals_.failure +
         failures_of({
             [&] {
               if (profiles_.times().back() == run.problem().end_time)
                 profiles_.write(run.time(), [&](std::size_t j) { return run.at(j); });
               profiles_.commit();
             },
             [&] { history_.commit(); },
             [&] { totals_.commit(); },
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
