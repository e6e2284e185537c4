#include <algorithm>
#include <cstdlib>
#include <map>
#include <optional>

#include "api/problem.hpp"
#include "api/run.hpp"
#include "cli/checkpoint.hpp"
#include "cli/input.hpp"
#include "cli/interruption.hpp"
#include "cli/progress_bar.hpp"
#include "cli/run_files.hpp"
#include "launch/launch.hpp"

namespace bnlab::cli {
namespace {

Execution read_execution(const Arguments& arguments) {
  Execution execution{.kernel = arguments.text("--kernel"),
                      .threads = static_cast<int>(arguments.number("--threads", 1, api::thread_counts))};
  const std::vector<std::string_view> kernels = kernel_names();
  if (arguments.has("--kernel") && std::ranges::find(kernels, execution.kernel) == kernels.end()) {
    throw InputError("--kernel", "unknown-name",
                     "must be " + alternatives(kernels) + " on this machine, but is " + in_quotes(execution.kernel));
  }
  return execution;
}

api::ProblemHandle with_probes(const api::ProblemHandle& problem, const Arguments& arguments) {
  const Problem& stated = problem.problem();
  if (arguments.has("--probe") && !arguments.has("--history"))
    throw InputError("--probe", "missing", "needs --history FILE to write its readings to");
  if (arguments.has("--history") && !arguments.has("--probe") && stated.probes.empty()) {
    throw InputError("--history", "missing", "needs a probe: give --probe X, or probes in the problem");
  }
  if (!arguments.has("--probe")) return problem;
  Json probes = problem.document()["probes"];
  for (const std::string& place : arguments.all("--probe")) {
    if (std::cmp_not_equal(1 + std::ranges::count(place, ','), stated.dimensions())) {
      const std::array forms{"one x in a tube; repeat the option for more probes", "X,Y in a plane",
                             "X,Y,Z in three dimensions"};
      throw InputError("--probe", "wrong-type", std::string("takes ") + forms[stated.dimensions() - 1]);
    }
    Json probe;
    for (std::size_t a = 0, from = 0; a < stated.dimensions(); ++a, from = place.find(',', from) + 1) {
      Arguments one;
      one.set("--probe", {place.substr(from, place.find(',', from) - from)});
      probe.set(axis_names[a], one.number("--probe", 0, {.low = stated.axes[a].low, .high = stated.axes[a].high}));
    }
    probes.push(probe);
  }
  return problem.with(Json().set("probes", probes));
}

/// Writes the instants and the probes' readings as the run passes them, and keeps none.
void run_to_end(api::RunHandle& run, RunFiles& files) {
  const Problem& problem = run.problem();
  std::optional<ProgressBar> bar(std::in_place);
  std::map<std::string, std::string> said;  // The messages, by their codes.
  const auto pass_on = [&] {
    files.write_readings(run);
    for (const Warning& warning : run.warnings()) {
      if (!api::is_urgent(warning) || !said.emplace(warning.issue.code, warning.issue.message).second) continue;
      bar.emplace();
      print_notices({warning.issue});
    }
    bar->show(run.time() / files.last_time(), "t = " + brief(run.time()));
    files.save_if_due(run);
  };
  const auto step_to = [&](double time) {
    while (!is_interrupted() && run.step(run.steps_in_a_moment(), time) > 0) pass_on();
    if (is_interrupted() && !run.done()) throw ComputationError("interrupted at t = " + brief(run.time()));
  };

  Profiles& profiles = files.profiles();
  for (const double time : profiles.times()) {
    if (time < run.time()) continue;
    step_to(time);
    if (time == problem.end_time) break;
    const api::States states = run.states_at(time);
    if (profiles.output().is_standard()) bar.emplace();
    profiles.write(time, states);
  }
  if (files.last_time() == problem.end_time) step_to(problem.end_time);
  bar.reset();
  for (const Warning& warning : run.warnings()) {
    if (said[warning.issue.code] != warning.issue.message) print_notices({warning.issue});
  }
}

void print_fallbacks(std::int64_t faces) {
  if (faces > 0) {
    print_notice("the relaxation flux stood in at " + std::to_string(faces) +
                 " faces, where the scheme's own iteration failed");
  }
}

/// A launcher can start several copies of a program that has no MPI, or another one than the launcher's.
void print_if_not_shared() {
  for (const char* name : {"PMI_SIZE", "OMPI_COMM_WORLD_SIZE"}) {
    const char* const size = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): there is one thread yet
    if (size == nullptr || world().size() > 1 || typed_value(size).number() <= 1) continue;
    return print_notice(std::string("this is one of ") + size + " processes, but runs the whole problem alone: " +
                        "to share it, build with BNLAB_MPI and the MPI of this mpiexec");
  }
}

ExitCode run_problem(const Arguments& arguments) {
  print_if_not_shared();
  const api::ProblemHandle stated =
      arguments.has("--resume") ? resumed_problem(arguments.text("--resume"), arguments) : load_problem(arguments);
  const api::ProblemHandle problem = with_probes(stated, arguments);
  Execution execution = read_execution(arguments);
  const api::Part part(problem.problem(), world(), launch::cut_graph);
  execution.partition = part.partition();
  RunFiles files(part, arguments);
  print_notices(problem.notices());

  api::RunHandle run(problem, execution);
  if (arguments.has("--resume")) run.restore(open_checkpoint(arguments.text("--resume")));
  if (arguments.has("--totals")) run.keep_totals();
  run.require_reachable(files.last_time());
  catch_interruptions();
  files.start(run.time(), arguments.has("--resume"));
  try {
    world().together([&] { run_to_end(run, files); });
  } catch (const InputError&) {
    static_cast<void>(files.save(run, false));
    throw;
  } catch (const std::runtime_error& error) {
    // After a signal or a full disk the run can go on. After a failed step it would only fail again.
    const bool can_go_on = is_interrupted() || dynamic_cast<const ComputationError*>(&error) == nullptr;
    const std::string failures = files.save(run, can_go_on);
    const std::string cause = error.what() + (can_go_on && failures.empty() ? files.way_on() : "") + "\n";
    throw ComputationError(failures.starts_with(cause) ? failures : cause + failures);
  }
  print_fallbacks(run.fallback_faces());
  if (const std::string failures = files.finish(run); !failures.empty()) throw ComputationError(failures);
  return success;
}

}  // namespace

Command run_command() {
  return {.name = "run",
          .summary = "Compute a problem to its end time and print its fields as CSV",
          .options = {common_option("PROBLEM"),
                      common_option("--cells"),
                      common_option("--scheme"),
                      common_option("--order"),
                      common_option("--cfl"),
                      common_option("--end-time"),
                      common_option("--limiter"),
                      common_option("--whitham"),
                      common_option("--sharpen"),
                      common_option("--allow-crawl"),
                      profile_option("--fields"),
                      profile_option("--times"),
                      profile_option("--frames"),
                      {"--probe", "X", "Add a probe at X, at X,Y in a plane, or at X,Y,Z in a box; may be repeated"},
                      {"--history", "FILE", "Write what the probes read at every step to FILE as CSV"},
                      {"--totals", "FILE",
                       "Write the masses, the energy and the flows through the ends at every step to FILE as CSV"},
                      {"--checkpoint", "FILE",
                       "Keep the run's state in FILE: now and then, when interrupted, and at the end"},
                      {"--checkpoint-every", "S", "Seconds of computing between two checkpoints (default 300)"},
                      {"--resume", "FILE", "Go on from a checkpoint of the same problem, to the same bits"},
                      {"--threads", "N", "Number of threads (default 1); the result does not depend on it"},
                      {"--kernel", "NAME", "Instruction set (default: the first): " + alternatives(kernel_names())},
                      {"--report", "FILE",
                       "Write the steps, the time taken, the fall-backs and the notices to FILE as JSON"},
                      profile_option("--output")},
          .footer =
              "Example: bnlab run chs-1 --cells 400 --order 2 -o result.csv\n"
              "For ParaView: bnlab run shock-bubble --cells 800 --frames 50 -o bubble.pvd",
          .run = run_problem};
}

}  // namespace bnlab::cli
