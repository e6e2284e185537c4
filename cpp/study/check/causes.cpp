#include "study/check/causes.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "problem/defaults.hpp"
#include "study/check/fit.hpp"
#include "study/check/reference.hpp"

namespace bnlab::check {
namespace {

/// Beyond this mean error, no profile can be said to fit.
constexpr double no_fit = 0.33;

/// The file, thinned, and how well the problem as it stands fits it.
struct Case {
  const Problem& problem;
  const ExactSolution& exact;
  table::Samples samples;
  Fit stated;

  [[nodiscard]] double misfit_of(const table::Samples& other) const {
    return misfit(other, exact, stated.time, stated.x0);
  }
};

struct Explanation {
  double misfit = infinity;
  Cause cause;
  Fit fit{};         ///< Of another time or x0.
  double shift = 0;  ///< How far that moves the fastest wave.
};

/// Rounds to the digits that a fit can give.
double rounded(double value, double step) {
  const double per_unit = std::pow(10.0, -std::floor(std::log10(step)));
  return std::round(value * per_unit) / per_unit;
}

std::string percent(double fraction) {
  return brief(fraction > 1e-9 ? rounded(100 * fraction, 10 * fraction) : 0) + " %";
}

Explanation swapped_phases(const Case& given, const table::Table& table, const table::Mapping& mapping) {
  Explanation best;
  for (const auto& [fractions, states] : {std::pair(true, true), std::pair(true, false), std::pair(false, true)}) {
    table::Mapping other = mapping;
    for (table::Role& role : other.roles) {
      if (role.phase != 0 && (role.quantity == table::Quantity::alpha ? fractions : states))
        role.phase = 3 - role.phase;
    }
    if (other.roles == mapping.roles || (states && mapping.mixture)) continue;
    try {
      const Problem& problem = given.problem;
      const double value =
          given.misfit_of(thinned(samples_of(table, other, problem.laws, problem.axes[0].low, problem.axes[0].high)));
      if (!(value < best.misfit)) continue;
      const std::string what = states ? "the two phases swapped" : "the volume fraction taken for the other phase's";
      best = {value, {"phases-swapped", "with " + what, Json::Object{{"columns", other.list()}}}};
    } catch (const InputError&) {
      continue;  // Conserved variables that the other phase's law does not admit.
    }
  }
  return best;
}

/// Fields that are off by a power of ten, or by their sign.
Explanation other_units(const Case& given) {
  const Snapshot reference = given.exact.sample(given.samples.x, given.stated.time);
  const Snapshot wanted = given.samples.mixture ? as_mixture(reference) : reference;
  table::Samples scaled = given.samples;
  std::string changes;
  for (std::size_t field = 0; field < field_count; ++field) {
    std::vector<double> values = scaled.fields[field];
    double product = 0;
    double square = 0;
    for (std::size_t j = 0; j < values.size(); ++j) {
      product += values[j] * wanted.fields[field][j];
      square += values[j] * values[j];
    }
    const double factor = std::copysign(std::pow(10.0, std::round(std::log10(std::abs(product / square)))), product);
    if (!std::isnormal(factor) || factor == 1) continue;
    for (double& value : values) value *= factor;
    const FieldError error = error_of(scaled, values, reference, field);
    if (!error.relative || !(error.l1 < 0.25)) continue;
    scaled.fields[field] = std::move(values);
    changes += (changes.empty() ? "" : ", ") + std::string(scaled.name(field)) + " times " + brief(factor);
  }
  if (changes.empty()) return {};
  return {given.misfit_of(scaled), {"units", "in other units, with " + changes, {}}};
}

Explanation other_solution(const Case& given) {
  Explanation best;
  ExactSolution other = given.exact;
  for (const exact::Solution& waves : given.exact.others) {
    other.waves = waves;
    const double value = misfit(given.samples, other, given.stated.time, given.stated.x0);
    if (value < best.misfit) best = {value, {"other-solution", "with another exact solution of the same data", {}}};
  }
  return best;
}

/// People choose round numbers, and a mesh blurs a fit: keeps the fewest digits that are still `good`.
Fit roundest(const Case& given, const Fit& fit, double Fit::* member, double size, const auto& good) {
  Fit candidate = fit;
  for (const double step : {size, size / 10, size / 100, size / 1000}) {
    candidate.*member = rounded(fit.*member, step) + 0.0;  // Adding 0 turns -0 into 0.
    candidate.misfit = misfit(given.samples, given.exact, candidate.time, candidate.x0);
    if (good(candidate)) break;
  }
  return candidate;
}

/// Words another time, another x0 or both, in round numbers that are `good`.
Explanation displacement(const Case& given, Fit fit, const auto& good) {
  const auto& [problem, exact, samples, stated] = given;
  // A shift by less than the rows' spacing only moves a row to the other side of a jump.
  const double spacing = (samples.x.back() - samples.x.front()) / static_cast<double>(samples.x.size());
  const bool other_time = std::abs(fit.time - stated.time) * fastest_speed(exact.waves) > spacing;
  const bool other_x0 = std::abs(fit.x0 - stated.x0) > spacing;
  if (!other_time && !other_x0) return {};
  Cause cause{other_time ? "end-time" : "x0", "with", {}};
  if (other_time) {
    fit = roundest(given, fit, &Fit::time, fit.time, good);
    cause.message += " the end time " + brief(fit.time) + (other_x0 ? " and" : "");
    cause.remedy.set("endTime", fit.time);
  }
  if (other_x0) {
    fit = roundest(given, fit, &Fit::x0, (problem.axes[0].high - problem.axes[0].low) / 2, good);
    cause.message += " x0 = " + brief(fit.x0);
    cause.remedy.set("x0", fit.x0);
  }
  return {fit.misfit, cause, fit,
          std::abs(fit.time - stated.time) * fastest_speed(exact.waves) + std::abs(fit.x0 - stated.x0)};
}

/// The time and the x0 at which the exact profiles are nearest to the file's.
Explanation displacement_of_profiles(const Case& given) {
  const auto& [problem, exact, samples, stated] = given;
  Fit in_time = best_time(samples, exact, stated);
  // The best time may lie beyond the end of the search.
  if (in_time.time != stated.time) in_time = best_time(samples, exact, in_time);
  const Fit in_place = best_x0(samples, exact, stated);
  Fit fit = in_time.misfit <= in_place.misfit ? in_time : in_place;
  Fit both = in_place;
  for (int round = 0; round < 2; ++round) both = best_x0(samples, exact, best_time(samples, exact, both));
  if (both.misfit < far_better * fit.misfit) fit = both;
  return displacement(given, fit, [&](const Fit& near) { return near.misfit < 1.1 * fit.misfit; });
}

/// One of our first-order schemes on the file's mesh, as a case of its own. Nothing if it fails or would take long.
std::optional<Case> own_case(const Case& given, Scheme scheme, std::size_t cells) {
  try {
    const Snapshot result = own_result(given.problem, scheme, 1, std::min(cells, most_own_cells));
    Case ours{given.problem, given.exact, thinned(as_samples(result, given.samples)), given.stated};
    ours.stated.misfit = ours.misfit_of(ours.samples);
    return ours;
  } catch (const std::runtime_error&) {
    return std::nullopt;
  }
}

/// A smeared file's error hardly falls even at the right time. There it is enough that the waves move a long way.
bool improves(const Case& given, const Explanation& moved, double factor, double long_way) {
  const double reach = fastest_speed(given.exact.waves) * given.stated.time;
  return moved.misfit < factor * given.stated.misfit || moved.shift > long_way * reach;
}

/// A sound scheme misplaces its waves too, most of all at a strong interface. So the file's must be much further off
/// than those of our first-order schemes, the sharpest and the most diffusive, if these are about as wrong as the file.
bool is_further_off_than_ours(const Case& given, const Explanation& moved, std::size_t cells) {
  return std::ranges::none_of(std::array{usual_scheme(given.problem), Scheme::rusanov}, [&](Scheme scheme) {
    const std::optional<Case> ours = own_case(given, scheme, cells);
    return ours && 3 * ours->stated.misfit > given.stated.misfit &&
           moved.shift < 3 * displacement_of_profiles(*ours).shift;
  });
}

/// The file's totals decide where they can, since smearing does not change them. Otherwise its profiles do.
Explanation other_time_or_place(const Case& given, const FileReport& file) {
  const std::optional<Balance>& balance = file.balance;
  const bool as_stated = balance && balance->holds();
  if (const std::optional<Fit> fit = balance && !as_stated ? balance->solve() : std::nullopt) {
    const auto as_balanced = [&](const Fit& near) { return balance->residual(near) < balance->residual(*fit) + 0.1; };
    Explanation moved = displacement(given, *fit, as_balanced);
    // A code that is not conservative has wrong totals at the right time, so the profiles must agree.
    if (moved.misfit < given.stated.misfit && improves(given, moved, 0.9, 0.1)) return moved;
  }
  Explanation moved = displacement_of_profiles(given);
  // Totals that are right as stated still allow a change that they cannot see, such as x0 between equal densities.
  if (as_stated && !balance->holds_at(moved.fit)) return {};
  const bool fits =
      moved.misfit < std::min(no_fit, 0.9 * given.stated.misfit) && improves(given, moved, far_better, 0.2);
  return fits && is_further_off_than_ours(given, moved, file.cells()) ? moved : Explanation{};
}

std::vector<Cause> likely_causes(const Case& given, const table::Table& table, const FileReport& file) {
  const double stated = given.stated.misfit;
  Explanation best = other_time_or_place(given, file);
  for (const Explanation& candidate :
       {swapped_phases(given, table, file.mapping), other_units(given), other_solution(given)}) {
    if (candidate.misfit < std::min({best.misfit, far_better * stated, no_fit})) best = candidate;
  }
  if (best.cause.code.empty()) return find_plateau(file.samples, given.problem, given.exact);
  best.cause.message = std::string("The file fits ") + (best.misfit < far_better * stated ? "far " : "") + "better " +
                       best.cause.message + ": the mean error falls from " + percent(stated) + " to " +
                       percent(best.misfit) + ".";
  return {best.cause};
}

}  // namespace

std::vector<Cause> find_causes(const table::Table& table, const FileReport& file, const Problem& problem,
                               const ExactSolution& exact) {
  Case given{problem, exact, thinned(file.samples), {problem.end_time, exact.x0, 0}};
  const double stated = given.stated.misfit = given.misfit_of(given.samples);
  constexpr std::size_t fewest_rows = 10;
  if (!(stated > printed_digits && stated < infinity) || file.cells() < fewest_rows) return {};
  return likely_causes(given, table, file);
}

std::vector<Cause> find_stall(const FileReport& file) {
  std::string stalled;
  for (std::size_t field = 0; field < field_count; ++field) {
    const auto& error = file.errors[field];
    const auto& rate = file.rates[field];
    if (!error || !rate || error->l1 < 1e-5) continue;
    if (*rate > stalled_rate) return {};
    stalled += (stalled.empty() ? "" : ", ") + std::string(file.samples.name(field));
  }
  if (stalled.empty()) return {};
  return {{"stalled",
           "The errors of " + stalled +
               " hardly fall from the coarser mesh: the code seems to converge to another solution.",
           {}}};
}

}  // namespace bnlab::check
