// The fault that a change to a problem file draws.
#pragma once

#include <catch2/catch_test_macros.hpp>
#include <catch2/matchers/catch_matchers_string.hpp>

#include "plane/planes.hpp"

namespace bnlab::testing {

/// Checks the first fault, and returns how many there are.
inline std::size_t expect_first_fault(std::string_view problem, std::string_view changes, const char* path,
                                      const char* code, const char* words) {
  CAPTURE(changes);
  try {
    changed(problem, changes);
  } catch (const InputError& error) {
    CAPTURE(error.what());
    CHECK(error.issues()[0].path == path);
    CHECK(error.issues()[0].code == code);
    CHECK_THAT(error.issues()[0].message, Catch::Matchers::ContainsSubstring(words));
    return error.issues().size();
  }
  FAIL_CHECK("it was accepted");
  return 0;
}

}  // namespace bnlab::testing
