// The exchanges of one cell that is stiff, or far from equilibrium, in adaptive steps.
#include <algorithm>

#include "model/sources/splitting.hpp"

namespace bnlab::exchange {
namespace {

/// What an exchange returns if it cannot be integrated. No caller admits it.
constexpr Mixture<double> failed{{not_a_number, 0, 0}, {not_a_number, 0, 0}};

/// Pressure relaxation alone. Its equilibrium is found along phase 1's isentrope.
Mixture<double> relax_far(Mixture<double> start, const Pair<Law>& laws, double duration) {
  const Thermo<double> first = thermo(laws.one, start.one);
  const auto at = [&](double ratio) -> Mixture<double> {
    const double alpha2 = 1 / (1 + ratio);
    const Amount<double> one{ratio * alpha2, start.one.mass, energy_at(laws.one, start.one, ratio * alpha2)};
    // A small change of phase 1's energy can be all that a trace of phase 2 has, so it must not come from a difference.
    const double gain = start.one.alpha + one.alpha < 1 ? one.alpha - start.one.alpha : start.two.alpha - alpha2;
    const double work =
        abs(gain) < 1e-4 * one.alpha ? work_between(first, thermo(laws.one, one), gain) : start.one.energy - one.energy;
    return {one, {alpha2, start.two.mass, start.two.energy + work}};
  };
  const auto force_in = [&](const Mixture<double>& cell) {
    return pressure_force(thermo(laws.one, cell.one), thermo(laws.two, cell.two));
  };
  const Force<double> force = force_in(start);
  const double limit = force.value > 0 ? 1 / least_fraction : least_fraction;
  const double ratio = find_balance([&](double x) { return force_in(at(x)); }, force, start.one.alpha / start.two.alpha,
                                    1.0, limit, 1e-8);
  Mixture<double> end = at(ratio);
  if (min(force.stiffness, force_in(end).stiffness) * duration < 1e4) {
    if (!relax_pressures(start, laws, duration, 10000)) return end;
    return min(start.one.alpha, start.two.alpha) < least_fraction ? end : start;
  }
  // If the laws end before the equilibrium, one more step leaves them.
  if (ratio != limit) relax_pressures(end, laws, instant, 1);
  return end;
}

// Any other set of exchanges. The unknowns x are the volume, the heat and the mass that phase 1 gains. They obey
// R x' = G(x), with the forces G = (p1 - p2, T2 - T1, mu2 - mu1) and the resistances R = 1/Theta, which may be 0 or
// twenty decades apart. The integrator is Rodas3 (Sandu et al., Atmos. Environ. 31, 1997): third order, L-stable,
// valid for R = 0, and with an error estimate that sets its steps.

enum Unknown : unsigned char { volume, heat, mass };
using Vector = std::array<double, 3>;
using Matrix = std::array<Vector, 3>;

constexpr double largest_move = 0.15;  // of one step, relative to the state

Vector combine(const Vector& x, double a, const Vector& y) {
  return {x[0] + a * y[0], x[1] + a * y[1], x[2] + a * y[2]};
}

struct System {
  const Pair<Law>& laws;
  Mixture<double> cell;
  double work;  ///< 1, or 0 if the heat includes the work: instant heat exchange makes good whatever that does.
  Thermo<double> one = thermo(laws.one, cell.one);
  Thermo<double> two = thermo(laws.two, cell.two);

  [[nodiscard]] Amount<double> gain(const Vector& x) const {
    return {x[volume], x[mass], x[heat] - work * one.p * x[volume]};
  }
  [[nodiscard]] Vector forces(bool with_mass) const {
    return {one.p - two.p, two.T - one.T, with_mass ? two.mu() - one.mu() : 0};
  }

  /// -dG/dx.
  [[nodiscard]] Matrix stiffness() const {
    const auto column = [&](const Vector& x) {
      const auto [first, second] = std::pair(one.response(gain(x)), two.response(gain(x)));
      return Vector{-(first.p + second.p), first.T + second.T, first.mu + second.mu};
    };
    const Matrix by{column({1, 0, 0}), column({0, 1, 0}), column({0, 0, 1})};
    return {{{by[0][0], by[1][0], by[2][0]}, {by[0][1], by[1][1], by[2][1]}, {by[0][2], by[1][2], by[2][2]}}};
  }

  /// The largest relative change that x makes in either phase.
  [[nodiscard]] double size(const Vector& x) const {
    return max(one.strain(gain(x), cell.one.mass), two.strain(gain(x), cell.two.mass));
  }

  /// The state after x. The work is at the mean of p1 before and after, which the work itself lowers.
  [[nodiscard]] System after(const Vector& x) const {
    const Thermo<double> unworked = thermo(laws.one, cell.one + Amount<double>{x[volume], x[mass], x[heat]});
    const double mean_p = 0.5 * (one.p + unworked.p) / (1 + 0.5 * unworked.pressure_per_heat * x[volume]);
    return {laws, cell.after({x[volume], x[mass], x[heat] - (work > 0 ? mean_p * x[volume] : 0)}), work};
  }

  /// A relative change too small to resolve. A liquid's pressure is a difference from pInf, and its gas feels that.
  [[nodiscard]] double noise() const {
    const double stiffest = max(abs(one.headroom - one.p), abs(two.headroom - two.p));
    return 1e-11 + min(1e-5, 1e-14 * stiffest / min(one.headroom, two.headroom));
  }
};

/// Gauss and Jordan. But for the scale of its rows the matrix is nearly symmetric and positive: it needs no pivoting.
/// An infinite diagonal holds that unknown at 0.
Vector solve(Matrix a, Vector b) {
  for (std::size_t k = 0; k < 3; ++k) {
    for (std::size_t i = 0; i < 3; ++i) {
      if (i == k || a[k][k] == infinity) continue;
      const double factor = -a[i][k] / a[k][k];
      for (std::size_t j = k + 1; j < 3; ++j) a[i][j] += factor * a[k][j];
      b[i] += factor * b[k];
    }
  }
  return {b[0] / a[0][0], b[1] / a[1][1], b[2] / a[2][2]};
}

struct Step {
  Mixture<double> end;
  double move, error;   ///< Relative to the state. The error is NaN if a trial state is too far away.
  double fleeting = 0;  ///< The part of the error that lies in exchanges so stiff that the next steps undo it.
};

/// `is_forbidden(direction)` says whether mass may not go to phase 1 (> 0), or from it.
Step rodas3(const System& system, const Vector& resistance, double h, const auto& is_forbidden) {
  const auto& [laws, cell, work, one, two] = system;
  const bool with_mass = resistance[mass] < infinity;
  const Vector forces = system.forces(with_mass);
  Matrix matrix = system.stiffness();
  for (std::size_t i = 0; i < 3; ++i) matrix[i][i] += 2 * resistance[i] / h;
  Vector k1 = solve(matrix, forces);
  for (const Unknown i : {mass, volume}) {  // A phase that is used up gives no more.
    Amount<double> donor = k1[i] > 0 ? cell.two : cell.one;
    if (i == mass && resistance[volume] == infinity) donor.alpha = 1;  // its fraction says nothing then
    const bool is_held = i == volume
                             ? donor.alpha < least_fraction
                             : is_forbidden(k1[i]) || is_spent(donor, k1[i] > 0 ? two : one, cell.mass(), 1.001);
    if (k1[i] == 0 || !is_held) continue;
    matrix[i][i] = infinity;
    k1 = solve(matrix, forces);
  }
  const double reach = system.size(k1);
  if (reach < 1e-16) return {cell, 0, 0};
  if (!(reach < largest_move)) return {failed, reach, not_a_number};

  const auto stage = [&](Vector right, const Vector& earlier) {
    for (std::size_t i = 0; i < 3; ++i) right[i] += matrix[i][i] < infinity ? resistance[i] / h * earlier[i] : 0;
    return solve(matrix, right);
  };
  const Vector k2 = stage(forces, combine({}, 4, k1));
  const Vector x3 = combine({}, 2, k1);
  const Vector k3 = stage(system.after(x3).forces(with_mass), combine(k1, -1, k2));
  const Vector x4 = combine(x3, 1, k3);
  const Vector k4 = stage(system.after(x4).forces(with_mass), combine(combine(k1, -1, k2), -8. / 3, k3));
  Vector x = combine(x4, 1, k4);
  double error = system.size(k4);
  if (is_forbidden(x[mass])) {  // the transfer stopped within the step
    error += system.size({0, 0, x[mass]});
    x[mass] = 0;
  }
  const System end = system.after(x);
  const double move = system.size(x);
  // The error of the work's mean pressure.
  error += move * work * 0.2 * abs((end.one.p - one.p) * x[volume]) *
           max(one.per_capacity / one.T, two.per_capacity / two.T);
  const bool is_valid =
      end.one.is_valid() && end.two.is_valid() && !(laws.vapour * x[mass] > 0 && laws.has_dense_vapour(end.cell));
  const double lasting = system.size(stage({}, combine({}, 2, k4)));
  return {end.cell, move, is_valid ? error : not_a_number, move < 0.03 ? max(0, system.size(k4) - lasting) : 0};
}

/// An instant pressure or heat exchange must already be at equilibrium.
Mixture<double> integrate(Mixture<double> cell, const Pair<Law>& laws, const Durations<double>& durations,
                          bool evaporation_only) {
  Vector resistance{1 / durations.pressure, 1 / durations.heat, 1 / durations.mass};
  // Instant mass transfer has no closed form to start from, so it is followed, at a rate that ends it in 1e-18 dt.
  resistance[mass] =
      max(resistance[mass], 1e-18 / (thermo(laws.one, cell.one).per_capacity * cell.one.mass * cell.mass()));
  double elapsed = 0, h = 1, moved = 0, retreat = 1;
  bool may_boil = true;
  const auto is_forbidden = [&](double direction) {
    return (evaporation_only && direction < 0) || (!may_boil && laws.vapour * direction > 0);
  };
  for (int round = 0; round < 20000; ++round) {
    // Boiling stops just short of equal densities, where a substep can land. It starts again only well below, or the
    // substeps would chatter along that edge.
    may_boil = !laws.has_dense_vapour(cell, may_boil ? 1 - 1e-9 : 0.9);
    const System system{laws, cell, durations.heat < instant ? 1.0 : 0.0};
    if (is_frozen(laws.one, system.one, 1) || is_frozen(laws.two, system.two, 1)) resistance[mass] = infinity;
    const Step step = rodas3(system, resistance, h, is_forbidden);
    // The tolerance is 1e-4 of the move. A cell that heats or thins a phase by many decades trades digits for an end.
    const double tolerance = 1e-4 * (1 + square(round / 2000.0));
    // A trace at saturation turns its host's rounding into more noise than `noise` foresees, and would never end.
    const double noise = max(system.noise(), min(system.noise() * square(round / 100.0), 1e-6));
    const double allowed = tolerance * (moved + step.move) + noise;
    const bool is_last = h >= 1 - elapsed;
    const double excess = (step.error - step.fleeting) / allowed;
    if (is_last && excess <= 1 && step.error > allowed) {
      h *= 0.5;
      continue;
    }
    if (!(excess <= 1)) {
      retreat = max(0.3 * retreat, 1e-4);  // a stiff step's error does not fall until h nears the relaxation time
      h *= retreat;
      continue;
    }
    cell = step.end;
    if (is_last) return cell;
    elapsed += h;
    moved = min(moved + step.move, largest_move);
    const double growth = min(0.9 / std::cbrt(excess), 0.8 * largest_move / step.move);
    h = min(h * std::clamp(growth, 0.5, retreat < 1 ? 1.5 : 100), 1 - elapsed);
    retreat = 1;
  }
  return failed;
}

}  // namespace

Mixture<double> solve_stiff(const Mixture<double>& start, const Laws& laws, const Durations<double>& durations,
                            bool evaporation_only) {
  const Pair<Law> any{laws.phase1, laws.phase2, laws};
  if (durations.heat == 0 && durations.mass == 0) return relax_far(start, any, durations.pressure);
  const Sources settling = Sources{0, durations.pressure, durations.heat}.instant_part();
  if (settling.temperature > 0 && durations.pressure == 0 && durations.mass == 0) return failed;  // Newton's has failed
  const auto settled = [&](Mixture<double> cell) {
    const Durations<double> at_once = durations_of<double>(settling, 1);
    if (settling.relaxes()) with_pair(laws, [&](const auto& pair) { cell = relaxed(cell, pair, settling, at_once); });
    return cell;
  };
  return settled(integrate(settled(start), any, durations, evaporation_only));
}

}  // namespace bnlab::exchange
