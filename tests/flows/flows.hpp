// Problems as a user would state them, with the defaults, and ways to read their results.
#pragma once

#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#include <fstream>
#include <sstream>

#include "plane/planes.hpp"

namespace bnlab::testing {

/// One of the files in `problems`, with `changes` as for `overlaid`.
inline Problem stated(const std::string& name, std::string_view changes = "{}") {
  std::ostringstream text;
  text << std::ifstream(BNLAB_SOURCE_DIR "/tests/flows/problems/" + name + ".json").rdbuf();
  return read_problem(text.str(), json(changes));
}

inline Solver at_end(const Problem& problem) {
  Solver solver(problem);
  solver.advance_to(problem.end_time);
  return solver;
}

/// The sum of `value` over `count` cells, from `first` on and `stride` apart.
inline double sum_along(const Solver& solver, std::size_t first, std::size_t stride, std::size_t count,
                        const auto& value) {
  double sum = 0;
  for (std::size_t k = 0; k < count; ++k) sum += value(solver.at(first + k * stride));
  return sum;
}

}  // namespace bnlab::testing
