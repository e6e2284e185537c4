#include "cli/command.hpp"

#include <fast_float/fast_float.h>
#include <filesystem>

#include <cmath>
#include <memory>

namespace bnlab::cli {

std::vector<std::string> Arguments::all(const std::string& name) const {
  return has(name) ? values_.at(name) : std::vector<std::string>{};
}

std::string Arguments::text(const std::string& name) const { return has(name) ? values_.at(name).back() : ""; }

std::vector<std::string> Arguments::list(const std::string& name) const {
  std::vector<std::string> items;
  for (const std::string& value : all(name)) {
    items.emplace_back();
    for (const char c : value) {
      if (c == ',') {
        items.emplace_back();
      } else if (c != ' ' || !items.back().empty()) {
        items.back() += c;
      }
    }
  }
  return items;
}

double Arguments::number(const std::string& name, double fallback, const Allowed& range) const {
  if (!has(name)) return fallback;
  const Json value = typed_value(text(name));
  std::vector<Issue> issues;
  if (const auto number = Node(&value, name, issues).number(range)) return *number;
  throw InputError(issues);
}

Json typed_value(std::string_view text) {
  const std::string_view digits = text.substr(text.starts_with('+') ? 1 : 0);
  const char* const end = std::to_address(digits.end());
  double number = 0;
  const auto [stop, error] = fast_float::from_chars(std::to_address(digits.begin()), end, number);
  return error == std::errc() && stop == end && std::isfinite(number) ? Json(number) : Json(text);
}

void protect_input(const std::string& path, const Arguments& arguments, bool is_checkpoint) {
  std::error_code absent;
  if (!std::filesystem::is_regular_file(path, absent)) return;
  for (const std::string output : {"--output", "--report", "--history", "--totals", "--checkpoint"}) {
    if (is_checkpoint && output == "--checkpoint") continue;
    if (std::filesystem::equivalent(path, arguments.text(output), absent))
      throw InputError(output, "conflict", "would replace " + in_quotes(path) + ", which this command reads");
  }
}

void protect_inputs(const Command& command, const Arguments& arguments) {
  for (const char* input : {"PROBLEM", "FILE", "--profile", "--law1", "--law2", "--resume"}) {
    if (command.name == "import" && std::string_view(input) == "PROBLEM") continue;  // it writes that problem anew
    for (const std::string& path : arguments.all(input))
      protect_input(path, arguments, std::string_view(input) == "--resume");
  }
}

}  // namespace bnlab::cli
