#include <algorithm>
#include <array>
#include <cstdio>
#include <utility>

#include "api/tables.hpp"
#include "cli/input.hpp"
#include "cli/output.hpp"
#include "cli/tables.hpp"

namespace bnlab::cli {
namespace {

using check::FileReport;

std::string padded(std::string text, std::size_t width) {
  return text.append(width - std::min(width - 1, text.size()), ' ');
}

std::string figure(double value, bool is_rate = false) {
  std::array<char, 32> text{};
  static_cast<void>(std::snprintf(text.data(), text.size(), is_rate ? "%.2f" : "%.3e", value));
  return text.data();
}

/// One line of the table, with a cell for each field that the file gives.
template <class Cell>
std::string field_line(const FileReport& file, const std::string& label, Cell cell) {
  std::string line = "  " + padded(label, 22);
  for (std::size_t field = 0; field < field_count; ++field) {
    if (const auto& error = file.errors[field]) line += padded(cell(field, *error), 11);
  }
  return line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
}

std::string mapping_lines(const FileReport& file) {
  std::string used;
  std::string ignored;
  for (std::size_t k = 0; k < file.columns.size(); ++k) {
    const std::string role = file.mapping.name(k);
    const std::string& name = file.columns[k].name;
    const std::string column = name.empty() ? "column " + std::to_string(k + 1) : table::in_quotes(name);
    std::string& list = role == "-" ? ignored : used;
    list.append(list.empty() ? "" : ", ").append(role == "-" ? column : role);
    if (role != "-" && role != name) list += " = " + column;
  }
  return "  columns: " + used + '\n' + (ignored.empty() ? "" : "  ignored: " + ignored + '\n');
}

std::string file_text(const FileReport& file, const check::Report& report) {
  using Index = std::size_t;
  using Error = const FieldError&;
  std::string text = file.name + ": " + table::counted(file.cells(), "row") + " (" + file.format + ")\n";
  text += mapping_lines(file) + '\n';
  text += field_line(file, "",
                     [&](Index i, Error e) { return std::string(file.samples.name(i)) + (e.relative ? "" : "*"); });
  text += field_line(file, "L1 error", [](Index, Error error) { return figure(error.l1); });
  text += field_line(file, "L2 error", [](Index, Error error) { return figure(error.l2); });
  text += field_line(file, "maximum error", [](Index, Error error) { return figure(error.max); });
  if (file.coarser) {
    text +=
        field_line(file, "L1 rate from " + std::to_string(report.files[*file.coarser].cells()), [&](Index i, Error) {
          const auto& rate = file.rates[i];
          return rate ? figure(*rate, true) : "-";
        });
  }
  if (!file.yardsticks.empty())
    text += "\n  For scale, our L1 errors on " + table::counted(file.cells(), "cell") + ":\n";
  for (const check::Yardstick& run : file.yardsticks) {
    const std::string label = name_of(run.scheme) + ", order " + std::to_string(run.order);
    text += field_line(file, label, [&](Index i, Error) { return run.errors[i] ? figure(run.errors[i]->l1) : "-"; });
  }
  if (std::ranges::any_of(file.errors, [](const auto& error) { return error && !error->relative; })) {
    text += "\n  * Absolute errors, since the exact field is zero throughout.\n";
  }
  for (const check::Cause& cause : file.causes) {
    text += "\n  " + cause.message + '\n';
    if (const Json* columns = cause.remedy.find("columns")) text += "  Try --columns=" + columns->string() + '\n';
    if (const Json* time = cause.remedy.find("endTime")) text += "  Try --end-time " + brief(time->number()) + '\n';
  }
  if (file.verdict) text += "\n  " + file.verdict->message + '\n';
  return text;
}

std::string report_text(const check::Report& report) {
  std::string text = "Errors relative to the exact solution at t = " + brief(report.time) + '\n';
  for (const FileReport& file : report.files) text += '\n' + file_text(file, report);
  if (!report.misses.empty()) text += '\n';
  for (const Issue& miss : report.misses) text += "FAILED " + miss.path + ": " + miss.message + '\n';
  return text;
}

void require_judged(const check::Report& report) {
  std::vector<Issue> faults;
  for (const FileReport& file : report.files) {
    const std::string example =
        "x,alpha1,rho1,-,p1 (the file has " + table::counted(file.columns.size(), "column") + "; - skips one)";
    for (Issue& fault : faults_in(file.name, file.faults, example)) faults.push_back(std::move(fault));
  }
  if (!faults.empty()) throw InputError(std::move(faults));
}

ExitCode check_files(const Arguments& arguments) {
  const std::vector<std::string> paths = arguments.all("FILE");
  require_one_standard_input(arguments, paths);
  check::Thresholds thresholds;
  if (arguments.has("--max-error")) thresholds.max_error = arguments.number("--max-error", 0, {.low = 0});
  if (arguments.has("--min-rate")) thresholds.min_rate = arguments.number("--min-rate", 0);
  Problem problem = load_problem(arguments).problem();
  Output output(arguments.text("--output"));

  check::Checker checker(std::move(problem), !arguments.has("--no-schemes"));
  for (const std::string& path : paths)
    checker.add(display_name(path), read_table_file(path), arguments.text("--columns"));
  const check::Report report = std::move(checker).finish(thresholds);
  require_judged(report);

  print_notices(report.notices);
  for (const FileReport& file : report.files) print_notices(check::in_file(file.name, file.notices));
  output.write(arguments.has("--json") ? to_json(report).pretty() : report_text(report));
  output.commit();
  if (arguments.has("--json") || arguments.has("--output")) print_notices(report.misses);
  return report.misses.empty() ? success : threshold_missed;
}

}  // namespace

Command check_command() {
  return {.name = "check",
          .summary = "Compare another program's result files with the exact solution",
          .options = {common_option("PROBLEM"),
                      {"FILE...", "", "Tables of results, as saved; - for standard input. Several meshes give rates"},
                      common_option("--end-time"),
                      {"--columns", "LIST", "What each column holds, as in x,alpha2,rho1,-,p1, where - skips one"},
                      {"--max-error", "E", "Exit with 3 if the L1 error of a field is above E in any file"},
                      {"--min-rate", "R", "Exit with 3 if the rate of a field is below R between two meshes"},
                      {"--no-schemes", "", "Do not run our own schemes for scale"},
                      {"--json", "", "Print the report as JSON"},
                      common_option("--output")},
          .footer = "Example: bnlab check chs-1 mine-100.dat mine-400.dat --min-rate 0.4",
          .run = check_files};
}

}  // namespace bnlab::cli
