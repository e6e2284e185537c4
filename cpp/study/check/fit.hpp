// How well the exact solution fits a file, if its time and its x0 are free.
#pragma once

#include "study/exact.hpp"
#include "tables/samples.hpp"

namespace bnlab::check {

/// Where a phase is rarer than this, schemes do not converge on its fields and are not meant to.
inline constexpr double trace = 1e-5;

/// A scheme's smearing remains under the right explanation, so on coarse meshes the error falls by little more.
inline constexpr double far_better = 0.6;

/// An error below this may be only the last digit of a file.
inline constexpr double printed_digits = 1e-4;

/// Enough to tell one explanation from another, at any size of file.
inline constexpr std::size_t most_fitted_rows = 500;

struct Fit {
  double time, x0;
  double misfit;
};

double fastest_speed(const exact::Solution& waves);

/// The left and the right initial state.
Snapshot far_states(const ExactSolution& exact);

/// At most `most_fitted_rows`, evenly picked.
table::Samples thinned(const table::Samples& samples);

/// The mean over the fields of the relative L1 error, where the field's phase is present. Infinite if there is none.
/// A phase that this time and x0 push out of the file's rows counts as wrong.
double misfit(const table::Samples& samples, const ExactSolution& exact, double time, double x0);

Fit best_time(const table::Samples& samples, const ExactSolution& exact, const Fit& start);
Fit best_x0(const table::Samples& samples, const ExactSolution& exact, const Fit& start);

}  // namespace bnlab::check
