#include "base/number.hpp"

#include <fast_float/fast_float.h>

#include <memory>

namespace bnlab {

#ifndef __EMSCRIPTEN__  // The module has its own, in wasm/number.cpp.
LeadingNumber leading_number(std::string_view text) {
  double value = 0;
  const auto [end, error] = fast_float::from_chars(std::to_address(text.begin()), std::to_address(text.end()), value);
  return {value, static_cast<std::size_t>(end - text.data()), error == std::errc()};
}
#endif

}  // namespace bnlab
