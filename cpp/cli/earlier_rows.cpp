#include "cli/earlier_rows.hpp"

#include <fstream>

#include "cli/command.hpp"

namespace bnlab::cli {

EarlierRows start_with_earlier_rows(Output& output, const std::string& header, double limit) {
  output.write(header);
  std::ifstream file(output.target(), std::ios::binary);
  std::string line;
  if (!std::getline(file, line) || !line.starts_with("t,")) return {};
  if (line + '\n' != header) {
    throw InputError(output.target(), "conflict",
                     "has the columns " + in_quotes(line) +
                         ", so the resumed run cannot add to it; give the same --fields, or name another file");
  }
  EarlierRows rows;
  // A run that was killed may have left half a line at the end.
  while (std::getline(file, line) && !file.eof()) {
    const Json time = typed_value(std::string_view(line).substr(0, line.find(',')));
    if (!time.is_number()) continue;
    rows.reach_limit = time.number() >= limit;
    if (rows.reach_limit) break;
    output.write(line + '\n');
    if (rows.times.empty() || rows.times.back() != time.number()) rows.times.push_back(time.number());
  }
  return rows;
}

}  // namespace bnlab::cli
