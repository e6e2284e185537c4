// The state behind a shock of a given Mach number.
#pragma once

#include "model/state.hpp"
#include "problem/node.hpp"

namespace bnlab {

inline constexpr Allowed mach_numbers{.low = 1, .high = 100, .above_low = true};

/// For a shock that runs along +x into a state of one pure fluid. A trace of the other phase is brought to the same
/// pressure and velocity. Throws `InputError` for a mixture, and for a shock that leaves the law's range.
Primitive behind_shock(const Primitive& ahead, double mach, const Laws& laws, bool one_fluid);

}  // namespace bnlab
