// The linker sends every call of strtod here, the JSON parser's among them. The C library's works in emulated 128-bit
// arithmetic, which is large and slow.
#include <fast_float/fast_float.h>

#include <cstring>

// NOLINTNEXTLINE(*-reserved-identifier, cert-dcl*, *-identifier-naming): the name is the linker's
extern "C" double __wrap_strtod(const char* text, char** end) {
  double value = 0;
  const char* const stop = fast_float::from_chars(text, text + std::strlen(text), value).ptr;
  if (end != nullptr) *end = const_cast<char*>(stop);  // NOLINT(*-const-cast): as strtod does
  return value;
}
