// What the commands that read tables share.
#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace bnlab::cli {

/// The bytes of a table. One past the limit is refused before it is read.
std::string read_table_file(const std::string& path);

/// Throws `InputError` if standard input is named twice among PROBLEM and these files.
void require_one_standard_input(const Arguments& arguments, const std::vector<std::string>& paths);

/// The faults of a file, placed in it. A question about its columns also says how to answer.
std::vector<Issue> faults_in(const std::string& name, std::vector<Issue> faults, const std::string& example);

}  // namespace bnlab::cli
