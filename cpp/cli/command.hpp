// A command described as data. Only main.cpp knows the argument parser, which is slow to compile.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "api/problem.hpp"

namespace bnlab::cli {

enum ExitCode : unsigned char { success = 0, computation_failed = 1, bad_input = 2, threshold_missed = 3 };

struct Option {
  /// As in `--cells` or `-o,--output`. A positional argument is `NAME`, `[NAME]` if optional, `NAME...` if repeated.
  std::string name;
  std::string value;  ///< What the help calls its value, as in `N`. Empty for a switch or a positional argument.
  std::string help;
};

/// What the user typed, by an option's long name (`--output`) or a positional argument's bare name (`FILE`).
/// A value that cannot be read throws an `InputError` that names the option.
class Arguments {
 public:
  void set(const std::string& name, std::vector<std::string> values) { values_[name] = std::move(values); }

  [[nodiscard]] bool has(const std::string& name) const { return values_.contains(name); }
  /// Every value given, for a repeated argument.
  [[nodiscard]] std::vector<std::string> all(const std::string& name) const;
  /// The last value given, or empty.
  [[nodiscard]] std::string text(const std::string& name) const;
  /// Every value given, split at commas.
  [[nodiscard]] std::vector<std::string> list(const std::string& name) const;
  [[nodiscard]] double number(const std::string& name, double fallback, const Allowed& range = {}) const;

 private:
  std::map<std::string, std::vector<std::string>> values_;
};

/// A number if the text is a finite one, and otherwise the text.
Json typed_value(std::string_view text);

struct Command {
  std::string name;
  std::string summary;
  std::vector<Option> options;
  std::string footer;  ///< Examples, shown at the end of the help.
  /// May throw `InputError` or `ComputationError`.
  ExitCode (*run)(const Arguments& arguments);
};

/// Throws `InputError` if an output would replace this file. A checkpoint may be replaced by the next.
void protect_input(const std::string& path, const Arguments& arguments, bool is_checkpoint = false);
/// The same for each file that the arguments name as an input.
void protect_inputs(const Command& command, const Arguments& arguments);

// Each is defined in the file of its name, and listed in main.cpp.
Command run_command();
Command exact_command();
Command converge_command();
Command presets_command();
Command check_command();
Command import_command();

}  // namespace bnlab::cli
