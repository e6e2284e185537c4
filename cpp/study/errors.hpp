// How far a result is from a reference, in the paper's measure.
#pragma once

#include <array>
#include <span>

#include "solver/snapshot.hpp"

namespace bnlab {

/// The relative norms are those of the difference over those of the reference. Where the reference is zero
/// throughout, they are absolute: the mean, the root mean square and the largest of |difference|.
struct FieldError {
  double l1 = 0;  ///< The paper's measure: sum |q - reference| / sum |reference|.
  double l2 = 0;
  double max = 0;
  bool relative = true;
  bool defined = true;  ///< Not if the field's phase is absent at every point.
};

/// By `slot_of`. Those of a velocity that the problem lacks are 0.
using Errors = std::array<FieldError, slot_count>;

/// The error of `values`, given at the points of `reference`. Points where the reference lacks the field's phase
/// (alpha1 is exactly 0 or 1) are left out. `weights`, the lengths that the points stand for, default to equal ones.
FieldError field_error(std::span<const double> values, const Snapshot& reference, std::size_t field,
                       std::span<const double> weights = {});

Errors measure_errors(const Snapshot& result, const Snapshot& reference, std::span<const double> weights = {});

/// Below this an error is rounding, or the last digit of a file, and has no rate.
inline constexpr double negligible_error = 1e-10;

/// The exponent r of error ~ size^r by least squares, without the negligible errors. NaN unless two sizes remain.
double fitted_rate(std::span<const double> sizes, std::span<const double> errors);

/// The same between two meshes.
double convergence_rate(double coarse_error, double coarse_cells, double fine_error, double fine_cells);

}  // namespace bnlab
