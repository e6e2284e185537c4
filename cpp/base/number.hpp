// Numbers from text, correctly rounded, in any locale.
#pragma once

#include <cstddef>
#include <string_view>

namespace bnlab {

struct LeadingNumber {
  double value = 0;          ///< 0 if it underflows, and infinite if it overflows.
  std::size_t length = 0;    ///< Of its text; 0 if there is no number.
  bool is_in_range = false;  ///< It has neither underflowed nor overflowed.
};

/// The number that `text` begins with, by the grammar of `std::from_chars`.
LeadingNumber leading_number(std::string_view text);

}  // namespace bnlab
