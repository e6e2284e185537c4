// Between its waves the exact solution is constant. A scheme that is flat there too, but at another value, is not
// smearing: it has the wrong jump conditions. Sound schemes leave such an offset too, which shrinks with the mesh, so
// one counts only if it is well above that of our own first-order schemes, the sharpest and the most diffusive.
#include <algorithm>
#include <cmath>

#include "problem/defaults.hpp"
#include "study/check/causes.hpp"
#include "study/check/fit.hpp"
#include "study/check/reference.hpp"

namespace bnlab::check {
namespace {

constexpr double least_offset = 0.01;  // of the field's largest value
constexpr double flatness = 0.2;       // the spread over the offset
constexpr double above_ours = 2.5;
constexpr std::size_t fewest_rows = 8;

struct Plateau {
  std::size_t field = 0;
  double from = 0, to = 0;
  double expected = 0;
  double scale = 0;
  bool is_initial = false;
  double found = 0;

  [[nodiscard]] double offset() const { return std::abs(found - expected) / scale; }
};

/// The constant densities, velocities and pressures of a phase, where it is present.
void add_plateaus(const exact::PhaseWaves& phase, int number, const Problem& problem, double x0,
                  std::vector<Plateau>& plateaus) {
  const auto states = std::span(phase.states).first(phase.count + 1);
  using exact::Fluid;
  for (const auto& [kind, value] :
       {std::pair(Kind::density, &Fluid::rho), {Kind::velocity, &Fluid::u}, {Kind::pressure, &Fluid::p}}) {
    double scale = 0;
    for (const exact::Fluid& state : states) {
      // A velocity of 0 is told from rounding by the sound speed.
      if (state.alpha > trace)
        scale = std::max({scale, std::abs(state.*value), kind == Kind::velocity ? 1e-2 * state.c : 0});
    }
    for (std::size_t i = 0; i < states.size(); ++i) {
      if (!(states[i].alpha > trace && states[i].rho > 0 && scale > 0)) continue;
      const double from = i == 0 ? problem.axes[0].low : x0 + phase.waves[i - 1].right * problem.end_time;
      const double to = i == phase.count ? problem.axes[0].high : x0 + phase.waves[i].left * problem.end_time;
      plateaus.push_back({field_of(kind, number), std::max(from, problem.axes[0].low),
                          std::min(to, problem.axes[0].high), states[i].*value, scale, i == 0 || i == phase.count});
    }
  }
}

/// The values over the middle half of a plateau, sorted.
std::vector<double> middle_values(const std::vector<double>& x, const std::vector<double>& field,
                                  const Plateau& plateau) {
  const double margin = (plateau.to - plateau.from) / 4;
  const auto first = std::ranges::lower_bound(x, plateau.from + margin) - x.begin();
  const auto last = std::ranges::lower_bound(x, plateau.to - margin) - x.begin();
  if (field.empty() || last <= first) return {};
  std::vector<double> values(field.begin() + first, field.begin() + last);
  std::ranges::sort(values);
  return values;
}

/// Sets `found`. The outer tenths of the values are left out: a scheme's start leaves small wiggles on a plateau.
bool is_flat_and_off(const table::Samples& samples, Plateau& plateau) {
  const std::vector<double> values = middle_values(samples.x, samples.fields[plateau.field], plateau);
  if (values.size() < fewest_rows) return false;
  plateau.found = values[values.size() / 2];
  const double spread = values[values.size() - 1 - (values.size() / 10)] - values[values.size() / 10];
  return plateau.offset() > least_offset && spread < flatness * std::abs(plateau.found - plateau.expected);
}

void drop_those_like_ours(std::vector<Plateau>& plateaus, const table::Samples& samples, const Problem& problem,
                          const ExactSolution& exact, Scheme scheme) {
  if (plateaus.empty()) return;
  try {
    const Snapshot ours = own_result(problem, scheme, 1, std::min(samples.x.size(), most_own_cells));
    // A diffusive scheme's offsets excuse only a file that is about as smeared.
    const auto error = [&](const table::Samples& of) { return misfit(thinned(of), exact, problem.end_time, exact.x0); };
    if (scheme == Scheme::rusanov && error(samples) < 0.7 * error(as_samples(ours, samples))) return;
    std::erase_if(plateaus, [&](const Plateau& plateau) {
      // The mean distance, since a smeared profile may pass through the right value in the middle by chance.
      const std::vector<double> values = middle_values(ours.x, ours.fields[plateau.field], plateau);
      double distance = 0;
      for (const double value : values)
        distance += std::abs(value - plateau.expected) / static_cast<double>(values.size());
      return values.empty() || std::abs(plateau.found - plateau.expected) < above_ours * distance;
    });
  } catch (const std::runtime_error&) {
    if (scheme != Scheme::rusanov) plateaus.clear();  // With nothing to go by, claim nothing.
  }
}

}  // namespace

std::vector<Cause> find_plateau(const table::Samples& samples, const Problem& problem, const ExactSolution& exact) {
  if (samples.mixture) return {};
  std::vector<Plateau> all;
  add_plateaus(exact.waves.phase1, 1, problem, exact.x0, all);
  add_plateaus(exact.waves.phase2, 2, problem, exact.x0, all);
  std::vector<Plateau> off;
  for (Plateau& plateau : all) {
    if (is_flat_and_off(samples, plateau)) off.push_back(plateau);
  }
  for (const Scheme scheme : {usual_scheme(problem), Scheme::rusanov}) {
    drop_those_like_ours(off, samples, problem, exact, scheme);
  }
  if (off.empty()) return {};

  // Wrong initial data explain wrong star states, so they come first.
  const Plateau worst = std::ranges::max(off, {}, [](const Plateau& p) { return std::pair(p.is_initial, p.offset()); });
  const std::string finding = "Between x = " + brief(worst.from) + " and " + brief(worst.to) + ", " +
                              std::string(samples.name(worst.field)) + " is flat at " + brief(worst.found) +
                              " instead of " + brief(worst.expected);
  if (worst.is_initial) {
    return {{"initial-state", finding + ". No wave has been there, so the initial data or the units differ.", {}}};
  }
  return {{"plateau",
           finding +
               ". If this star state stays off on finer meshes, the code converges to a wrong solution: check its "
               "equation of state, its conservation and its non-conservative terms.",
           {}}};
}

}  // namespace bnlab::check
