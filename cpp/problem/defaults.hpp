// What a file gets for the keys that it leaves out. docs/problem-file.md has the table.
#pragma once

#include "problem/problem.hpp"

namespace bnlab {

/// The theorems need at most 1/2 at first order. Second order is stable up to 1, and no less accurate there.
constexpr double default_cfl(int order) { return order == 2 ? 0.9 : 0.45; }

inline constexpr Numerics default_numerics{.scheme = Scheme::sided, .order = 2, .cfl = default_cfl(2)};
inline constexpr Sources default_sources{.traces = Traces::follow};

/// Of the two relaxation schemes, the one by which other programs' results for this problem are judged.
inline Scheme usual_scheme(const Problem& problem) {
  return is_relaxation(problem.numerics.scheme) ? problem.numerics.scheme : default_numerics.scheme;
}

/// The sources of a file that states no other than the problem's drag of spheres, if it has that. Two named materials
/// that are nowhere mixed meet at a surface, where they have one velocity and one pressure.
Sources implied_sources(const Problem& problem);

/// Whether the problem has such a surface, and those exchanges.
bool implies_sharpening(const Problem& problem);

}  // namespace bnlab
