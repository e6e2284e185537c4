// A resumed run goes on with the tables in time that the run before it left.
#pragma once

#include <vector>

#include "cli/output.hpp"

namespace bnlab::cli {

struct EarlierRows {
  std::vector<double> times;  ///< Of the rows that were copied, each once.
  bool reach_limit = false;   ///< The file had a row at the limit or beyond.
};

/// Writes the header, and then those rows of the file that `output` will replace whose first column, t, is below
/// `limit`. Throws `InputError` if that file is a table in time with other columns.
EarlierRows start_with_earlier_rows(Output& output, const std::string& header, double limit);

}  // namespace bnlab::cli
