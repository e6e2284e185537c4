// Files and problems named on the command line.
#pragma once

#include <string>
#include <vector>

#include "api/run.hpp"
#include "cli/command.hpp"

namespace bnlab::cli {

/// What a message calls a file.
std::string display_name(const std::string& path);

/// The bytes of a file, or of standard input for `-`. Both throw `InputError` if it is unreadable or too large.
api::Source file_source(const std::string& path);
std::string read_file(const std::string& path, std::size_t most_bytes);

/// The description of `PROBLEM`, `--output`, `--set`, or an option that overrides a key of the problem: `--cells`,
/// `--scheme`,
/// `--order`, `--cfl`, `--limiter`, `--whitham`, `--allow-crawl` or `--end-time`.
Option common_option(std::string_view name);

struct ProblemText {
  std::string text;
  bool is_preset;
};

/// That of `PROBLEM`. A file goes before a preset of the same name, and a preset before a folder.
ProblemText problem_text(const Arguments& arguments);

/// What `--set` and the overriding options change, as for `overlaid`.
Json overrides_of(const Arguments& arguments, const std::vector<std::string_view>& except = {});

/// Reads `PROBLEM` under the overriding options that were given, less those that the command reads itself.
api::ProblemHandle load_problem(const Arguments& arguments, const std::vector<std::string_view>& except = {});
api::ProblemHandle load_problem(const ProblemText& given, const Arguments& arguments,
                                const std::vector<std::string_view>& except = {});

/// The problem as one value of an overriding option would change it: for options that take a list.
api::ProblemHandle with_option(const api::ProblemHandle& problem, std::string_view option, std::string_view value);

/// On standard error.
void print_notice(const std::string& message);
void print_notices(const std::vector<Issue>& notices);

}  // namespace bnlab::cli
