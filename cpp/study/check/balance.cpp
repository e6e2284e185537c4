#include "study/check/balance.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "model/state.hpp"
#include "study/check/reference.hpp"

namespace bnlab::check {
namespace {

/// A code may move the jump to the nearest face, which is half a row.
constexpr double tolerance = 0.6;

/// The mass of each phase, the momentum and the energy.
using Quantities = std::array<double, 4>;

struct Row {
  Quantities density{}, flux{};
};

bool has_phase(const table::Samples& samples, int phase) {
  return std::ranges::none_of(std::array{Kind::density, Kind::velocity, Kind::pressure},
                              [&](Kind kind) { return samples.fields[field_of(kind, phase)].empty(); });
}

/// Sums over the phases that the file gives. The energy is left at 0 where it is not conserved, or has no law.
Row row_of(const table::Samples& samples, std::size_t j, const Laws& laws) {
  const std::vector<double>& alpha1 = samples.fields[alpha_field];
  const bool with_energy = !samples.mixture && !is_barotropic(laws.phase1) && !is_barotropic(laws.phase2);
  Row row;
  for (const int phase : {1, 2}) {
    const double alpha = samples.mixture || alpha1.empty() ? 1 : (phase == 1 ? alpha1[j] : 1 - alpha1[j]);
    if (!has_phase(samples, phase) || alpha == 0) continue;
    const auto value = [&](Kind kind) { return samples.fields[field_of(kind, phase)][j]; };
    const auto state_by = [&](const auto& law) {
      return phase_state(law, alpha, value(Kind::density), value(Kind::velocity), value(Kind::pressure));
    };
    const PhaseState<double> state = std::visit(state_by, phase == 1 ? laws.phase1 : laws.phase2);
    const auto add = [&](Quantities& sum, const Conserved<double>& part) {
      sum[phase == 1 ? 0 : 1] = part.mass;
      sum[2] += part.momentum;
      sum[3] += with_energy ? part.energy : 0;
    };
    add(row.density, conserved(state));
    add(row.flux, physical_flux(state));
  }
  return row;
}

/// From the first row to the last, by the trapezoidal rule.
Quantities totals_of(const table::Samples& samples, const Laws& laws) {
  const std::vector<double>& x = samples.x;
  Quantities totals{};
  for (std::size_t j = 0; j < x.size(); ++j) {
    const double width = (x[std::min(j + 1, x.size() - 1)] - x[std::max<std::size_t>(j, 1) - 1]) / 2;
    const Quantities density = row_of(samples, j, laws).density;
    for (std::size_t k = 0; k < totals.size(); ++k) totals[k] += width * density[k];
  }
  return totals;
}

}  // namespace

std::optional<Balance> Balance::of(const table::Samples& samples, const ExactSolution& exact, const Fit& stated) {
  const Snapshot start = far_states(exact);
  // Across a jump of alpha the phases push each other, and only their sum is conserved.
  const bool coupled = start.at(0).alpha1 != start.at(1).alpha1 && !samples.mixture;
  const bool whole = has_phase(samples, 1) && has_phase(samples, 2) && !samples.fields[alpha_field].empty();
  if (coupled && !whole) return std::nullopt;

  const table::Samples sides = as_samples(start, samples);
  const Row left = row_of(sides, 0, exact.laws);
  const Row right = row_of(sides, 1, exact.laws);
  const Row first = row_of(samples, 0, exact.laws);
  const Row last = row_of(samples, samples.x.size() - 1, exact.laws);
  const Quantities totals = totals_of(samples, exact.laws);
  const double a = samples.x.front();
  const double b = samples.x.back();
  const double speed = fastest_speed(exact.waves);
  const double spacing = (b - a) / static_cast<double>(std::min(samples.x.size(), most_fitted_rows));

  Balance balance;
  balance.stated_ = stated;
  for (std::size_t k = 0; k < totals.size(); ++k) {
    const double per_x0 = left.density[k] - right.density[k];
    const double per_time = left.flux[k] - right.flux[k];
    const double per_shift = std::abs(per_x0) + (speed > 0 ? std::abs(per_time) / speed : 0);
    const double unit = spacing * per_shift + printed_digits * std::abs(totals[k]);
    if (unit == 0) continue;
    // What has passed an end is at most its present flux over the whole time, and usually far less.
    const double leak = stated.time * (std::abs(first.flux[k] - left.flux[k]) + std::abs(last.flux[k] - right.flux[k]));
    if (!(leak < 4 * unit)) return std::nullopt;
    const double expected =
        left.density[k] * (stated.x0 - a) + right.density[k] * (b - stated.x0) + stated.time * per_time;
    balance.equations_.push_back({(totals[k] - expected) / unit, per_time / unit, per_x0 / unit});
  }
  if (balance.equations_.empty()) return std::nullopt;
  return balance;
}

/// The root mean square over the totals.
double Balance::residual(const Fit& fit) const {
  double sum = 0;
  for (const auto& [excess, per_time, per_x0] : equations_) {
    sum += square(excess - per_time * (fit.time - stated_.time) - per_x0 * (fit.x0 - stated_.x0));
  }
  return std::sqrt(sum / static_cast<double>(equations_.size()));
}

bool Balance::holds_at(const Fit& fit) const { return fit.time > 0 && residual(fit) < tolerance; }

std::optional<Fit> Balance::solve() const {
  // Least squares, by the normal equations.
  const auto dot = [&](double Equation::* one, double Equation::* other) {
    double sum = 0;
    for (const Equation& equation : equations_) sum += equation.*one * equation.*other;
    return sum;
  };
  const double tt = dot(&Equation::per_time, &Equation::per_time);
  const double tx = dot(&Equation::per_time, &Equation::per_x0);
  const double xx = dot(&Equation::per_x0, &Equation::per_x0);
  const double te = dot(&Equation::per_time, &Equation::excess);
  const double xe = dot(&Equation::per_x0, &Equation::excess);
  const double determinant = tt * xx - tx * tx;
  const auto moved = [&](double time, double x0) { return Fit{stated_.time + time, stated_.x0 + x0, 0}; };

  const Fit in_time = moved(te / tt, 0);
  const Fit in_place = moved(0, xe / xx);
  const Fit both = moved((te * xx - xe * tx) / determinant, (xe * tt - te * tx) / determinant);
  if (holds_at(in_time) && !(residual(in_place) < residual(in_time) / 2)) return in_time;
  if (holds_at(in_place)) return in_place;
  if (holds_at(both)) return both;
  return std::nullopt;
}

}  // namespace bnlab::check
