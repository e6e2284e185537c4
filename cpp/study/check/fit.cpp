#include "study/check/fit.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "study/check/reference.hpp"

namespace bnlab::check {
namespace {

/// The best of `trial(s)` for s in [-1, 1]: a scan, since the misfit has plateaus and several dips, then halvings.
template <class Trial>
Fit best_of(Fit best, Trial trial) {
  constexpr int scan = 16;
  constexpr int halvings = 11;
  double centre = 0;
  const auto attempt = [&](double s) {
    const Fit fit = trial(s);
    if (!(fit.misfit < best.misfit)) return;
    best = fit;
    centre = s;
  };
  for (int i = -scan; i <= scan; ++i) attempt(static_cast<double>(i) / scan);
  for (int i = 1; i <= halvings; ++i) {
    const double from = centre;
    const double step = std::ldexp(1.0 / scan, -i);
    attempt(from - step);
    attempt(from + step);
  }
  return best;
}

/// How many of the values of alpha1 leave a phase more than `least`.
double rows_with(int phase, const std::vector<double>& alpha1, double least) {
  return static_cast<double>(
      std::ranges::count_if(alpha1, [&](double alpha) { return (phase == 1 ? alpha : 1 - alpha) > least; }));
}

/// The share of a phase's rows in the file that the reference cannot judge, since it lacks that phase.
double unjudged_share(int phase, const table::Samples& samples, const Snapshot& reference, const ExactSolution& exact) {
  const double judged = rows_with(phase, reference.fields[alpha_field], 0);
  if (judged == 0) return rows_with(phase, far_states(exact).fields[alpha_field], trace) > 0 ? 1 : 0;
  const double filled = rows_with(phase, samples.fields[alpha_field], 0.5);
  return filled > judged ? 1 - judged / filled : 0;
}

}  // namespace

double fastest_speed(const exact::Solution& waves) {
  double speed = 0;
  for (const exact::PhaseWaves* phase : {&waves.phase1, &waves.phase2}) {
    for (const exact::Wave& wave : phase->waves) speed = std::max({speed, std::abs(wave.left), std::abs(wave.right)});
  }
  return speed;
}

Snapshot far_states(const ExactSolution& exact) {
  const double beyond = 1 + 2 * fastest_speed(exact.waves);
  return exact.sample(std::array{exact.x0 - beyond, exact.x0 + beyond}, 1);
}

table::Samples thinned(const table::Samples& samples) {
  const std::size_t stride = (samples.x.size() + most_fitted_rows - 1) / most_fitted_rows;
  table::Samples few;
  few.mixture = samples.mixture;
  for (std::size_t j = stride / 2; j < samples.x.size(); j += stride) {
    few.x.push_back(samples.x[j]);
    for (std::size_t field = 0; field < field_count; ++field) {
      if (!samples.fields[field].empty()) few.fields[field].push_back(samples.fields[field][j]);
    }
  }
  return few;
}

double misfit(const table::Samples& samples, const ExactSolution& exact, double time, double x0) {
  std::vector<double> x = samples.x;
  for (double& point : x) point += exact.x0 - x0;
  Snapshot reference = exact.sample(x, time);
  for (double& alpha1 : reference.fields[alpha_field]) {
    if (std::min(alpha1, 1 - alpha1) < trace) alpha1 = std::round(alpha1);
  }
  double sum = 0;
  int count = 0;
  for (std::size_t field = 0; field < field_count; ++field) {
    if (samples.fields[field].empty()) continue;
    const FieldError error = error_of(samples, samples.fields[field], reference, field);
    const bool of_phase = field != alpha_field && !samples.mixture;
    const double unjudged = of_phase ? unjudged_share(field_in(field).phase, samples, reference, exact) : 0;
    if (!error.defined && unjudged == 0) continue;
    // Where the exact fluid is at rest, a thousandth of the waves' speed counts as wholly wrong.
    const double relative = error.relative ? error.l1 : error.l1 / (1e-3 * fastest_speed(exact.waves));
    sum += std::min(1.0, relative + unjudged);  // So that one field in other units does not drown the rest.
    ++count;
  }
  return count > 0 ? sum / count : infinity;
}

Fit best_time(const table::Samples& samples, const ExactSolution& exact, const Fit& start) {
  constexpr double widest_factor = 16;
  return best_of(start, [&](double s) {
    const double time = start.time * std::pow(widest_factor, s);
    return Fit{time, start.x0, misfit(samples, exact, time, start.x0)};
  });
}

Fit best_x0(const table::Samples& samples, const ExactSolution& exact, const Fit& start) {
  const double reach = std::max(samples.x.back() - start.x0, start.x0 - samples.x.front());
  return best_of(start, [&](double s) {
    const double x0 = start.x0 + s * reach;
    return Fit{start.time, x0, misfit(samples, exact, start.time, x0)};
  });
}

}  // namespace bnlab::check
