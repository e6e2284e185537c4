#include "api/problem.hpp"
#include "cli/input.hpp"
#include "cli/interruption.hpp"
#include "cli/profiles.hpp"

namespace bnlab::cli {
namespace {

void write_instants(Profiles& profiles, const std::function<void(double)>& write) {
  catch_interruptions();
  for (const double time : profiles.times()) {
    if (interrupted != 0) {
      profiles.publish();
      throw ComputationError("interrupted at t = " + brief(time));
    }
    write(time);
  }
  profiles.commit();
}

ExitCode print_stated_solution(const Problem& problem, const Arguments& arguments, Profiles& profiles) {
  if (!problem.is_exact || arguments.has("--waves") || arguments.has("--solution"))
    problem.require_tube("the exact Riemann solver");
  write_instants(profiles, [&](double time) {
    const Snapshot solution = stated_solution(problem, time);
    profiles.write(time, [&](std::size_t j) { return solution.at(j); });
  });
  return success;
}

ExitCode print_exact(const Arguments& arguments) {
  api::ProblemHandle problem = load_problem(arguments);
  const api::Part whole(problem.problem());
  Profiles profiles(whole, arguments);
  if (!problem.problem().is_tube()) return print_stated_solution(problem.problem(), arguments, profiles);
  const Allowed numbers{.low = 1, .high = static_cast<double>(problem.exact().count()), .whole = true};
  const api::ExactHandle& exact =
      problem.exact(static_cast<std::size_t>(arguments.number("--solution", 1, numbers)) - 1);
  print_notices(exact.notices());

  if (arguments.has("--waves")) {
    profiles.output().write(exact.waves().pretty());
    profiles.output().commit();
  } else {
    const Mesh mesh = problem.problem().mesh();
    write_instants(profiles, [&](double time) {
      profiles.write(time, [&](std::size_t j) { return exact.solution().at(mesh.centre(j), time); });
    });
  }
  return success;
}

}  // namespace

Command exact_command() {
  return {.name = "exact",
          .summary = "Print the exact solution of a Riemann problem, at the same points as `run`",
          .options = {common_option("PROBLEM"),
                      common_option("--cells"),
                      common_option("--end-time"),
                      profile_option("--fields"),
                      profile_option("--times"),
                      profile_option("--frames"),
                      {"--waves", "", "Print the waves and the states between them as JSON instead"},
                      {"--solution", "N", "Which solution, where there are several (default 1)"},
                      profile_option("--output")},
          .footer = "Example: bnlab exact chs-1 --waves",
          .run = print_exact};
}

}  // namespace bnlab::cli
