#include "riemann/exact/solve.hpp"

#include <algorithm>

#include "riemann/exact/deadline.hpp"
#include "riemann/exact/euler.hpp"
#include "riemann/exact/patterns.hpp"
#include "riemann/exact/subsonic.hpp"
#include "riemann/exact/verify.hpp"

namespace bnlab::exact {
namespace {

bool set_euler_waves(PhaseWaves& waves, const WaveCurve& left, const WaveCurve& right) {
  waves = PhaseWaves(left.ahead());
  return !left.present() || add_euler_waves(waves, left, right);
}

Obstacle find_decoupled(const Curves& curves, Collector collect) {
  Solution solution;
  if (!set_euler_waves(solution.phase1, curves.left1, curves.right1)) return Obstacle::phase1_end;
  if (!set_euler_waves(solution.phase2, curves.left2, curves.right2)) return Obstacle::phase2_end;
  collect(solution);
  return Obstacle::none;
}

SubsonicSearch find_subsonic(const Curves& curves, bool thorough) {
  const bool all_present =
      curves.left1.present() && curves.right1.present() && curves.left2.present() && curves.right2.present();
  SubsonicSearch search{all_present ? subsonic_by_newton(curves) : std::nullopt};
  if (!search.solution && thorough) search = subsonic_by_brackets(curves);
  return search;
}

/// Whether the initial state on the upstream side already flows towards the jump faster than sound.
bool starts_supersonic(const Curves& curves, double direction) {
  const Fluid& one = curves.upstream(direction).ahead();
  const bool from_left = curves.left2.present() && (direction > 0 || !curves.right2.present());
  return direction * (one.u - (from_left ? curves.left2 : curves.right2).ahead().u) > one.c;
}

/// Hands over the resonant solutions, those that are unstable last. Returns what stood in the way of one. A choked
/// outlet continues the subsonic solutions, along which the balance of momentum is monotone, so there is never one of
/// each.
Obstacle find_resonant(const Curves& curves, bool has_subsonic, Collector collect) {
  const double widening = curves.jump > 0 ? 1 : -1;
  Obstacle obstacle = Obstacle::none;
  for (const auto& [transit, direction] : {std::pair{Transit::choked_outlet, -widening},
                                           {Transit::choked_inlet, widening},
                                           {Transit::shocked, widening},
                                           {Transit::shocked, -widening}}) {
    if (has_subsonic && transit == Transit::choked_outlet) continue;
    const TransitSearch search = find_transits(curves, transit, direction, collect);
    if (search.obstacle != Obstacle::none) obstacle = search.obstacle;
    if (!search.go_on) break;
  }
  return obstacle;
}

/// Hands over the solutions, first those that keep the regime of the data. Returns what would explain it if there were
/// none.
Obstacle find_all(const Curves& curves, bool thorough, Collector collect) {
  if (curves.jump == 0) return find_decoupled(curves, collect);
  Obstacle obstacle = Obstacle::none;
  const auto supersonic = [&](bool preferred) {
    return std::ranges::all_of(std::array{1.0, -1.0}, [&](double direction) {
      if (starts_supersonic(curves, direction) != preferred) return true;
      const TransitSearch search = find_transits(curves, Transit::supersonic, direction, collect);
      if (search.obstacle != Obstacle::none) obstacle = search.obstacle;
      return search.go_on;
    });
  };
  if (!supersonic(true)) return Obstacle::none;
  const SubsonicSearch subsonic = find_subsonic(curves, thorough);
  if ((subsonic.solution && !collect(*subsonic.solution)) || !supersonic(false) || !thorough) return Obstacle::none;
  if (const Obstacle met = find_resonant(curves, subsonic.solution.has_value(), collect); met != Obstacle::none)
    obstacle = met;
  return subsonic.obstacle == Obstacle::resonance && obstacle != Obstacle::none ? obstacle : subsonic.obstacle;
}

/// On the border between two patterns both searches find the one solution, with a wave of no strength, or with a shock
/// on either side of the contact's edge. Just outside the contact the two agree.
bool is_same(const Solution& a, const Solution& b, const Law& law) {
  const double c = b.outlet().c;
  const auto agree_at = [&](double speed) {
    const Fluid state = b.phase1.sample(law, speed);
    return abs(a.phase1.sample(law, speed).p - state.p) < 1e-5 * bulk(state);
  };
  return abs(a.u2 - b.u2) < 1e-6 * c && agree_at(b.u2 - 1e-4 * c) && agree_at(b.u2 + 1e-4 * c);
}

std::string not_convex(const std::string& phase) {
  return "the law of " + phase + " is not convex along one of its waves, which would be a composite of shock and fan";
}

/// A vacuum is the only end of a wave curve, unless the law stops before it.
std::string curve_ends(const std::string& phase, const WaveCurve& left, const WaveCurve& right) {
  if (std::isnan(rarefied_to_vacuum(left.law(), left.ahead(), -1).u +
                 rarefied_to_vacuum(right.law(), right.ahead(), 1).u)) {
    return "a wave of " + phase + " leaves the range of its law";
  }
  return "a vacuum opens in " + phase + " at the jump of alpha, where the model does not say what happens";
}

/// Along the waves of the decoupled solution, or towards the other state if there is no such solution.
bool looks_convex(const WaveCurve& left, const WaveCurve& right) {
  if (!left.present() || !right.present()) return true;
  const double p = star_pressure(left, right);
  if (std::isfinite(p)) return left.is_convex_to(p) && right.is_convex_to(p);
  return left.is_convex_to(right.ahead().p) && right.is_convex_to(left.ahead().p);
}

std::string explain(Obstacle obstacle, const Curves& curves) {
  if (!looks_convex(curves.left1, curves.right1)) return not_convex("phase 1");
  if (!looks_convex(curves.left2, curves.right2)) return not_convex("phase 2");
  if (obstacle == Obstacle::phase1_end) return curve_ends("phase 1", curves.left1, curves.right1);
  if (obstacle == Obstacle::phase2_end) return curve_ends("phase 2", curves.left2, curves.right2);
  const bool has_end = std::isnan(rarefied_to_vacuum(curves.left1.law(), curves.left1.ahead(), -1).u);
  if (obstacle == Obstacle::resonance && has_end) {
    return "phase 1 would reach its sound speed in the alpha contact, and no resonant solution lies in the range of "
           "its law";
  }
  return "no arrangement of the waves satisfies the jump conditions";
}

auto keep_first(std::optional<Solution>& first) {
  return [&first](const Solution& solution) {
    first = solution;
    return false;
  };
}

}  // namespace

Solutions solve(const State<double>& left, const State<double>& right, const Laws& laws) {
  const Curves curves(left, right, laws);
  Solutions result;
  std::string rejection;
  const auto keep_verified = [&](const Solution& solution) {
    const auto is_repeated = [&](const Solution& known) { return is_same(known, solution, laws.phase1); };
    if (solution.regime == Regime::resonant && std::ranges::any_of(result.found, is_repeated)) return true;
    if (!is_convex(solution.phase1, laws.phase1) || !is_convex_in_contact(solution, laws.phase1)) {
      rejection = not_convex("phase 1");
    } else if (!is_convex(solution.phase2, laws.phase2)) {
      rejection = not_convex("phase 2");
    } else if (const double defect = largest_defect(solution, laws); !(defect < defect_tolerance)) {
      rejection = "the only candidate misses its jump conditions by " + brief(defect);
    } else {
      result.found.push_back(solution);
    }
    return true;
  };
  try {
    const Obstacle obstacle = find_all(curves, true, keep_verified);
    if (result.found.empty()) result.reason = rejection.empty() ? explain(obstacle, curves) : rejection;
  } catch (const Overdue&) {
    if (result.found.empty()) throw;
    result.cut_short = true;
  }
  return result;
}

std::optional<Solution> first_solution(const State<double>& left, const State<double>& right, const Laws& laws) {
  // Nested searches along numerical isentropes take too long to repeat at every step.
  const bool thorough = are_noble_abel(laws);
  std::optional<Solution> first;
  find_all(Curves(left, right, laws), thorough, keep_first(first));
  return first;
}

std::optional<Solution> choked_solution(const State<double>& left, const State<double>& right, const Laws& laws) {
  const Curves curves(left, right, laws);
  const double direction = (left.phase1.u - left.phase2.u) + (right.phase1.u - right.phase2.u) > 0 ? 1 : -1;
  std::optional<Solution> first;
  // A flow that arrives faster than sound may pass as it is.
  if (starts_supersonic(curves, direction)) return first;
  find_transits(curves, direction * curves.jump > 0 ? Transit::choked_inlet : Transit::choked_outlet, direction,
                keep_first(first));
  return first;
}

std::optional<Solution> decoupled_solution(const State<double>& left, const State<double>& right, const Laws& laws) {
  std::optional<Solution> first;
  find_decoupled(Curves(left, right, laws), keep_first(first));
  return first;
}

}  // namespace bnlab::exact
