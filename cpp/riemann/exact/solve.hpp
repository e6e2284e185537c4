// The exact Riemann solver of the Baer-Nunziato model. docs/exact-solver.md describes the method.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "riemann/exact/waves.hpp"

namespace bnlab::exact {

struct Solutions {
  std::vector<Solution>
      found;               ///< Each verified. Those that keep the regime of the data come first, resonant ones last.
  std::string reason;      ///< If there is none: why, as a clause.
  bool cut_short = false;  ///< A `Deadline` ended the search for further ones.
};

/// Every solution. A fraction may be 0.
Solutions solve(const State<double>& left, const State<double>& right, const Laws& laws);

/// The first of them, not verified, for Godunov's flux. It does not allocate.
std::optional<Solution> first_solution(const State<double>& left, const State<double>& right, const Laws& laws);

/// The two Euler problems, whatever alpha does.
std::optional<Solution> decoupled_solution(const State<double>& left, const State<double>& right, const Laws& laws);

/// The solution in which phase 1 keeps its direction, and is sonic at one end of the alpha contact with no shock in it.
std::optional<Solution> choked_solution(const State<double>& left, const State<double>& right, const Laws& laws);

}  // namespace bnlab::exact
