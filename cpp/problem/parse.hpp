// From the bytes of a file to a JSON value.
#pragma once

#include <string_view>
#include <vector>

#include "base/error.hpp"
#include "base/json.hpp"
#include "problem/limits.hpp"

namespace bnlab {

struct Parsed {
  Json value;
  std::vector<Issue> issues;  ///< Repeated keys.
};

/// Takes a byte order mark, any line ends, and comments. Throws `InputError` for bad syntax, for a number that is not
/// finite, and beyond the limits.
Parsed parse_json(std::string_view bytes, std::size_t most_bytes = limits::file_bytes);

/// As NaN, -inf and 1e999 do.
bool spells_no_finite_number(const std::string& text);

}  // namespace bnlab
