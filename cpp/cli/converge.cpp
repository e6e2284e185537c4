#include <algorithm>

#include "api/problem.hpp"
#include "cli/input.hpp"
#include "cli/interruption.hpp"
#include "cli/output.hpp"
#include "cli/progress_bar.hpp"

namespace bnlab::cli {
namespace {

std::string label(const Numerics& numerics) {
  return name_of(numerics.scheme) + " on " + numerics.mesh_name() + " cells";
}

std::string header(const std::vector<Field>& fields) {
  std::string line = "scheme,order,cells,steps,seconds";
  for (const Field& field : fields) line.append(",").append(field.name);
  for (const Field& field : fields) line.append(",rate_").append(field.name);
  return line + "\n";
}

/// What is not defined is left empty.
std::string row_text(const ConvergenceRow& row, const std::vector<Field>& fields) {
  std::string line = name_of(row.numerics.scheme) + "," + std::to_string(row.numerics.order) + "," +
                     row.numerics.mesh_name() + "," + std::to_string(row.steps) + "," + brief(row.seconds);
  std::string rates;
  for (const Field& field : fields) {
    const FieldError& error = row.errors[slot_of(field)];
    const double rate = row.rates[slot_of(field)];
    line.append(",").append(error.defined ? exact_text(error.l1) : "");
    rates.append(",").append(std::isnan(rate) ? "" : brief(rate));
  }
  return line + rates + "\n";
}

Convergence run_study(const api::ProblemHandle& problem, const Arguments& arguments) {
  StudyRequest request{.keeps_cfl = arguments.has("--cfl")};
  const auto read = [&](const std::string& option, auto& values, auto member) {
    for (const std::string& value : arguments.list(option)) {
      values.push_back(with_option(problem, option, value).problem().numerics.*member);
    }
  };
  std::vector<std::string> meshes = arguments.list("--cells");
  const std::array<std::vector<std::string>, most_dimensions> usual{
      {{"100", "200", "400", "800"}, {"32", "64", "128"}, {"8", "16", "32"}}};
  if (!arguments.has("--cells") && problem.problem().mesh_file.empty())
    meshes = usual[problem.problem().dimensions() - 1];
  for (const std::string& mesh : meshes) {
    const Numerics numerics = with_option(problem, "--cells", mesh).problem().numerics;
    request.meshes.push_back(numerics.cells);
    request.rows.push_back(numerics.rows);
    request.layers.push_back(numerics.layers);
  }
  read("--scheme", request.schemes, &Numerics::scheme);
  read("--order", request.orders, &Numerics::order);
  ProgressBar bar;
  catch_interruptions();
  return converge(problem.problem(), request, [&](const Numerics& run, double share) {
    if (interrupted != 0) throw Interrupted();
    bar.show(share, label(run));
  });
}

ExitCode run(const Arguments& arguments) {
  // The CFL number is checked against a scheme that will run, which the problem's own may not.
  Arguments first_run = arguments;
  if (const auto schemes = arguments.list("--scheme"); !schemes.empty()) first_run.set("--scheme", {schemes.front()});
  const api::ProblemHandle problem = load_problem(first_run, {"--cells", "--order"});
  Output output(arguments.text("--output"));
  const Convergence study = run_study(problem, arguments);
  print_notices(study.notices);

  // An incomplete study must not replace a file, but its rows are worth having.
  Output screen("");
  Output& target = study.failures.empty() ? output : screen;
  const std::vector<Field> fields = result_fields(problem.problem());
  if (!study.rows.empty()) target.write(header(fields));
  for (const ConvergenceRow& row : study.rows) target.write(row_text(row, fields));
  target.commit();
  if (study.failures.empty()) return success;
  std::string message;
  for (const FailedRun& failure : study.failures) {
    message.append(message.empty() ? "" : "\n").append(label(failure.numerics)).append(": ").append(failure.message);
  }
  throw ComputationError(message);
}

}  // namespace

Command converge_command() {
  return {.name = "converge",
          .summary = "Print errors and rates on a series of meshes as CSV",
          .options = {common_option("PROBLEM"),
                      {"--cells", "N,N,...",
                       "The meshes (default 100,200,400,800; in a plane 32,64,128; in a box 8,16,32)"},
                      {"--scheme", "A,B,...", "The schemes (default: the problem's)"},
                      {"--order", "K,K", "The orders (default: the problem's)"},
                      common_option("--cfl"),
                      common_option("--end-time"),
                      common_option("--limiter"),
                      common_option("--whitham"),
                      common_option("--sharpen"),
                      common_option("--allow-crawl"),
                      common_option("--output")},
          .footer =
              "Errors are relative L1 errors against the nearest exact solution, or else against a finer run.\n"
              "Example: bnlab converge chs-1 --cells 100,200,400 --scheme relaxation,rusanov",
          .run = run};
}

}  // namespace bnlab::cli
