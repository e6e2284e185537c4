// The module reads a number's grammar with fast_float, and has JavaScript round it. fast_float's own tables for that
// would add 14 KB to every page.
#include "base/number.hpp"

#include <emscripten/em_js.h>
#include <fast_float/fast_float.h>

#include <cmath>
#include <memory>

// clang-format off
EM_JS(double, rounded_decimal, (const char* begin, const char* end), {
  let text = "";
  while (begin < end) text += String.fromCharCode(HEAPU8[begin++]);
  return Number(text);
})
// clang-format on

bnlab::LeadingNumber bnlab::leading_number(std::string_view text) {
  if (text.empty()) return {};
  const char* const begin = std::to_address(text.begin());
  const char* const end = std::to_address(text.end());
  const auto digits = fast_float::parse_number_string<false>(begin, end, fast_float::parse_options());
  double value = 0;
  if (!digits.valid) {
    const auto word = fast_float::detail::parse_infnan(begin, end, value, fast_float::chars_format::general);
    return {value, static_cast<std::size_t>(word.ptr - begin), word.ec == std::errc()};
  }
  if (digits.too_many_digits ||
      !fast_float::clinger_fast_path_impl(digits.mantissa, digits.exponent, digits.negative, value))
    value = rounded_decimal(begin, digits.lastmatch);
  const bool is_in_range = std::isfinite(value) && (value != 0 || digits.mantissa == 0);
  return {value, static_cast<std::size_t>(digits.lastmatch - begin), is_in_range};
}

// The linker sends every call of strtod here, the JSON parser's among them. The C library's works in emulated 128-bit
// arithmetic, which is large and slow.
// NOLINTNEXTLINE(*-reserved-identifier, cert-dcl*, *-identifier-naming): the name is the linker's
extern "C" double __wrap_strtod(const char* text, char** end) {
  const bnlab::LeadingNumber number = bnlab::leading_number(text);
  if (end != nullptr) *end = const_cast<char*>(text + number.length);  // NOLINT(*-const-cast): as strtod does
  return number.value;
}
