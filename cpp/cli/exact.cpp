#include "cli/input.hpp"
#include "cli/output.hpp"
#include "study/exact_json.hpp"

namespace bnlab::cli {
namespace {

ExitCode print_exact(const Arguments& arguments) {
  const Problem problem = load_problem(arguments);
  Output output(arguments.text("--output"));
  ExactSolution solution = solve_exact(problem);
  const Allowed numbers{.low = 1, .high = static_cast<double>(1 + solution.others.size()), .whole = true};
  const auto chosen = static_cast<std::size_t>(arguments.number("--solution", 1, numbers));
  if (chosen > 1) solution = solve_exact(problem, chosen - 1);
  print_notices(solution.notices_at(problem.end_time));

  if (arguments.has("--waves")) {
    output.write(to_json(solution, problem.end_time).pretty());
  } else {
    const Mesh mesh = problem.mesh();
    output.write(profile_header());
    for (std::size_t j = 0; j < mesh.cells; ++j) {
      output.write(profile_row(mesh.centre(j), solution.at(mesh.centre(j), problem.end_time)));
    }
  }
  output.commit();
  return success;
}

}  // namespace

Command exact_command() {
  return {.name = "exact",
          .summary = "Print the exact solution of a Riemann problem, at the same points as `run`",
          .options = {common_option("PROBLEM"),
                      common_option("--cells"),
                      common_option("--end-time"),
                      {"--waves", "", "Print the waves and the states between them as JSON instead"},
                      {"--solution", "N", "Which solution, where there are several (default 1)"},
                      common_option("--output")},
          .footer = "Example: bnlab exact chs-1 --waves",
          .run = print_exact};
}

}  // namespace bnlab::cli
