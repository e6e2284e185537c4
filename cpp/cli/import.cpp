#include "api/tables.hpp"

#include <array>

#include "api/problem.hpp"
#include "cli/input.hpp"
#include "cli/output.hpp"
#include "cli/tables.hpp"

namespace bnlab::cli {
namespace {

/// The laws come first: conserved variables in a profile are converted with them.
constexpr std::array<const char*, 3> parts{"--law1", "--law2", "--profile"};

void import_part(Problem& problem, std::string_view part, const std::string& path, const std::string& columns) {
  const std::string bytes = read_table_file(path);
  const bool is_profile = part == "--profile";
  Law& law = part == "--law1" ? problem.laws.phase1 : problem.laws.phase2;
  try {
    const auto told =
        is_profile ? check::import_profile(problem, bytes, columns) : check::import_law(law, bytes, columns);
    print_notices(check::in_file(display_name(path), told));
  } catch (const InputError& error) {
    throw InputError(faults_in(display_name(path), error.issues(), is_profile ? "x,alpha1,rho1,-,p1" : "rho,e,-,p"));
  }
}

ExitCode import_tables(const Arguments& arguments) {
  std::vector<std::string> paths;
  for (const char* part : parts) {
    if (arguments.has(part)) paths.push_back(arguments.text(part));
  }
  if (paths.empty()) throw InputError("", "missing", "give a table to import: --profile, --law1 or --law2");
  require_one_standard_input(arguments, paths);
  Problem problem = load_problem(arguments).problem();
  Output output(arguments.text("--output"));
  for (const char* part : parts) {
    if (arguments.has(part)) import_part(problem, part, arguments.text(part), arguments.text("--columns"));
  }
  const std::string text = with_formulas(to_json(problem)).pretty();
  api::ProblemHandle::read(text);  // What is printed must be a valid problem.
  output.write(text);
  output.commit();
  return success;
}

}  // namespace

Command import_command() {
  return {
      .name = "import",
      .summary = "Print a problem with its initial profile or its laws taken from tables",
      .options = {common_option("PROBLEM"),
                  {"--profile", "FILE", "Fields along x; those it lacks keep the problem's initial values"},
                  {"--law1", "FILE", "The law of phase 1: columns rho, e and p, with a row for each node of a grid"},
                  {"--law2", "FILE", "The same for phase 2"},
                  {"--columns", "LIST", "What each column holds, as in x,rho1,-,p1 or rho,e,p"},
                  common_option("--output")},
      .footer = "Example: bnlab import chs-1 --profile start.csv | bnlab run -",
      .run = import_tables};
}

}  // namespace bnlab::cli
