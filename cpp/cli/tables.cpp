#include "cli/tables.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "api/tables.hpp"
#include "cli/input.hpp"

namespace bnlab::cli {

std::string read_table_file(const std::string& path) {
  std::error_code unknown;
  const auto size = std::filesystem::file_size(path, unknown);
  try {
    if (!unknown && path != "-") table::require_readable_size(size);
  } catch (const InputError& error) {
    throw InputError(check::in_file(path, error.issues()));
  }
  return read_file(path, table::max_bytes);
}

void require_one_standard_input(const Arguments& arguments, const std::vector<std::string>& paths) {
  if (std::ranges::count(paths, "-") + (arguments.text("PROBLEM") == "-" ? 1 : 0) > 1) {
    throw InputError("", "conflict", "only one of the problem and the files can come from standard input");
  }
}

std::vector<Issue> faults_in(const std::string& name, std::vector<Issue> faults, const std::string& example) {
  for (Issue& fault : faults) {
    if (fault.path == "columns") fault.path = "--columns";
    if (fault.code == "columns") fault.message += "; say what each column holds with --columns, as in " + example;
  }
  return check::in_file(name, std::move(faults));
}

}  // namespace bnlab::cli
