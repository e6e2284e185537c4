// Likely reasons for a large error. Each is named only if it explains the data far better than the problem does.
#pragma once

#include "study/check/report.hpp"

namespace bnlab::check {

/// Phases or units mixed up, another time, x0 or solution; failing those, a constant state that is off.
std::vector<Cause> find_causes(const table::Table& table, const FileReport& file, const Problem& problem,
                               const ExactSolution& exact);

/// The constant state of the exact solution at which the file is flat too, but furthest off.
std::vector<Cause> find_plateau(const table::Samples& samples, const Problem& problem, const ExactSolution& exact);

/// An error that falls no faster than this has stalled.
inline constexpr double stalled_rate = 0.2;

/// Whether every error that matters has stopped falling.
std::vector<Cause> find_stall(const FileReport& file);

/// Nothing if the file has a cause, or could not be judged. Needs its rates.
std::optional<Verdict> find_verdict(const FileReport& file);

}  // namespace bnlab::check
