#include "study/errors.hpp"

#include <algorithm>
#include <cmath>

#include "base/lanes.hpp"

namespace bnlab {
namespace {

struct Norms {
  double sum = 0, sum_of_squares = 0, largest = 0;

  void add(double value, double weight) {
    sum += weight * std::abs(value);
    sum_of_squares += weight * value * value;
    largest = std::max(largest, std::abs(value));
  }
};

/// Below this size a field of the reference is rounding noise. A velocity at rest comes out of a root finder as
/// 1e-16 of the sound speed, for which sqrt(|p| / rho) stands here with room to spare.
double noise_level(const Snapshot& reference, std::size_t field) {
  const auto& [name, kind, phase] = field_in(field);
  if (kind != Kind::velocity && kind != Kind::transverse && kind != Kind::spanwise) return 0;
  double speed = 0;
  for (std::size_t j = 0; j < reference.slot(field).size(); ++j) {
    const double rho = reference.fields[field_of(Kind::density, phase)][j];
    if (rho > 0) speed = std::max(speed, std::abs(reference.fields[field_of(Kind::pressure, phase)][j]) / rho);
  }
  return 1e-11 * std::sqrt(speed);
}

}  // namespace

FieldError field_error(std::span<const double> values, const Snapshot& reference, std::size_t field,
                       std::span<const double> weights) {
  Norms difference;
  Norms size;
  Norms unit;
  for (std::size_t j = 0; j < values.size(); ++j) {
    if (!is_present(field_in(field), reference.fields[alpha_field][j])) continue;
    const double weight = weights.empty() ? 1 : weights[j];
    difference.add(values[j] - reference.slot(field)[j], weight);
    size.add(reference.slot(field)[j], weight);
    unit.add(1, weight);
  }
  if (unit.sum == 0) return {.defined = false};
  const bool relative = size.sum > 0 && size.largest > noise_level(reference, field);
  const Norms& scale = relative ? size : unit;
  return {.l1 = difference.sum / scale.sum,
          .l2 = std::sqrt(difference.sum_of_squares / scale.sum_of_squares),
          .max = difference.largest / scale.largest,
          .relative = relative};
}

Errors measure_errors(const Snapshot& result, const Snapshot& reference, std::span<const double> weights) {
  Errors errors;
  for (std::size_t field = 0; field < result.slots(); ++field) {
    errors[field] = field_error(result.slot(field), reference, field, weights);
  }
  return errors;
}

double fitted_rate(std::span<const double> sizes, std::span<const double> errors) {
  double count = 0;
  double mean_x = 0;
  double mean_y = 0;
  double variance = 0;
  double covariance = 0;
  for (std::size_t i = 0; i < sizes.size(); ++i) {  // Welford's updates
    if (!(errors[i] >= negligible_error && errors[i] < infinity && sizes[i] > 0)) continue;
    const double dx = std::log(sizes[i]) - mean_x;
    const double dy = std::log(errors[i]) - mean_y;
    const double share = 1 / ++count;
    mean_x += share * dx;
    mean_y += share * dy;
    variance += (1 - share) * dx * dx;
    covariance += (1 - share) * dx * dy;
  }
  return variance > 0 ? covariance / variance : not_a_number;
}

double convergence_rate(double coarse_error, double coarse_cells, double fine_error, double fine_cells) {
  return fitted_rate(std::array{1 / coarse_cells, 1 / fine_cells}, std::array{coarse_error, fine_error});
}

}  // namespace bnlab
