// Pressure relaxation, heat exchange and mass transfer together, at any rates.
//
// The unknowns are the volume, the heat and the mass that phase 1 gains from phase 2, so every trial state conserves
// mass and energy. They obey R x' = G(x), with the forces G = (p1 - p2, T2 - T1, mu2 - mu1) and the resistances
// R = 1/Theta, which may be 0 or twenty decades apart. The integrator is Rodas3 (Sandu et al., Atmos. Environ. 31,
// 1997): third order, L-stable, valid for R = 0, and with an error estimate that sets its steps.
#include <algorithm>
#include <array>

#include "model/sources/mixture.hpp"

namespace bnlab::exchange {
namespace {

enum Unknown : unsigned char { volume, heat, mass };
using Vector = std::array<double, 3>;
using Matrix = std::array<Vector, 3>;

constexpr double largest_move = 0.15;  // of one step, relative to the state
constexpr double tolerance = 1e-4;     // relative to the move
// The vapour's density over its liquid's. Boiling stops just short of 1, where a substep can land, and starts again
// only well below, or the substeps would chatter along that edge.
constexpr double stops_boiling = 1 - 1e-9;
constexpr double resumes_boiling = 0.9;

Vector combine(const Vector& x, double a, const Vector& y) {
  return {x[0] + a * y[0], x[1] + a * y[1], x[2] + a * y[2]};
}

/// One phase, and its linear response to a change of fraction, mass and energy.
struct Thermo {
  const Nasg& law;
  Phase phase;
  double free = free_volume(law, phase);
  double thermal = thermal_energy(law, phase);
  double stiff_p = (law.gamma - 1) * thermal / free;
  double p = stiff_p - law.p_inf;
  double t = thermal / (phase.mass * law.cv);

  [[nodiscard]] bool admitted() const { return free > 0 && thermal > 0 && phase.mass > 0; }

  /// With a covolume, mass transfer can pin a phase at b p + q = 0 and cool it without end. It stops here, at about
  /// a kelvin for water.
  [[nodiscard]] bool frozen() const {
    return free < law.b * phase.mass && thermal < 1e-3 * phase.mass * (abs(law.q) + law.p_inf * law.b);
  }

  /// The relative changes of the free volume, the thermal energy and the mass.
  [[nodiscard]] Vector strain(const Phase& change) const {
    return {free_volume(law, change) / free, thermal_energy(law, change) / thermal, change.mass / phase.mass};
  }

  /// The changes of p, T and mu. By Gibbs and Duhem, T dmu = v dp - h dT/T.
  [[nodiscard]] Vector response(const Phase& change) const {
    const Vector x = strain(change);
    const double dp = stiff_p * (x[heat] - x[volume]);
    const double warming = x[heat] - x[mass];
    return {dp, t * warming, (phase.alpha * dp - (phase.energy + phase.alpha * p) * warming) / (phase.mass * t)};
  }
};

class System {
 public:
  /// Instant heat exchange makes good whatever the work does, so the heat is then taken to include the work.
  System(const Mixture& mixture, const ThermalLaws& laws, bool counts_work, bool may_boil = true)
      : one_{laws.one, mixture.one}, two_{laws.two, mixture.two}, work_(counts_work ? 1 : 0), may_boil_(may_boil) {}

  [[nodiscard]] ThermalLaws laws() const { return {one_.law, two_.law}; }

  [[nodiscard]] Mixture mixture() const { return {one_.phase, two_.phase}; }
  [[nodiscard]] bool admitted() const { return one_.admitted() && two_.admitted(); }

  [[nodiscard]] bool frozen() const { return one_.frozen() || two_.frozen(); }

  /// A relative change too small to resolve. A liquid's pressure is a difference from pInf, and its gas feels that.
  [[nodiscard]] double noise() const {
    return 1e-11 + min(1e-5, 1e-14 * max(one_.law.p_inf, two_.law.p_inf) / min(one_.stiff_p, two_.stiff_p));
  }

  /// Whether mass may not go to phase 1 (`direction` > 0), or from it, however much there is.
  [[nodiscard]] bool forbids(double direction, const Sources& sources) const {
    return (sources.evaporation_only && direction < 0) || (!may_boil_ && laws().boils(direction));
  }

  /// Whether exchange i may not move phase 1's share in this direction, mostly because the giving phase is used up.
  [[nodiscard]] bool bars(Unknown i, double direction, const Sources& sources) const {
    const Thermo& donor = direction > 0 ? two_ : one_;
    if (i == volume) return donor.phase.alpha < least_fraction;
    if (forbids(direction, sources)) return true;
    if (sources.pressure > 0 && donor.phase.alpha < 1.001 * trace_fraction) return true;
    const bool torn = donor.stiff_p < 1e-8 * donor.law.p_inf;  // so thin that p + pInf is losing its digits
    return torn || donor.phase.mass < least_mass_share * (one_.phase.mass + two_.phase.mass);
  }

  [[nodiscard]] Vector forces(bool with_mass) const {
    const auto mu = [](const Thermo& x) { return chemical_potential(x.law, x.stiff_p, x.t); };
    return {one_.p - two_.p, two_.t - one_.t, with_mass ? mu(two_) - mu(one_) : 0};
  }

  /// -dG/dx.
  [[nodiscard]] Matrix stiffness() const {
    Matrix matrix{};
    for (std::size_t j = 0; j < 3; ++j) {
      Vector x{};
      x[j] = 1;
      const Vector sum = combine(one_.response(gain(x)), 1, two_.response(gain(x)));
      for (std::size_t i = 0; i < 3; ++i) matrix[i][j] = i == volume ? -sum[i] : sum[i];
    }
    return matrix;
  }

  /// The largest relative change that x makes in either phase.
  [[nodiscard]] double size(const Vector& x) const {
    double largest = 0;
    for (const Vector& strain : {one_.strain(gain(x)), two_.strain(gain(x))}) {
      for (const double part : strain) largest = max(abs(part), largest);
    }
    return largest;
  }

  /// The state after x. The work is at the mean of p1 before and after, in which the law is linear.
  [[nodiscard]] System after(const Vector& x) const {
    const Thermo unworked{one_.law,
                          {one_.phase.alpha + x[volume], one_.phase.mass + x[mass], one_.phase.energy + x[heat]}};
    const double feedback = 0.5 * (one_.law.gamma - 1) * x[volume] / unworked.free;
    const double energy = x[heat] - work_ * 0.5 * (one_.p + unworked.p) / (1 + feedback) * x[volume];
    return {{{unworked.phase.alpha, unworked.phase.mass, one_.phase.energy + energy},
             {two_.phase.alpha - x[volume], two_.phase.mass - x[mass], two_.phase.energy - energy}},
            laws(),
            work_ > 0};
  }

  /// The error of that mean, relative to the state, divided by the size of the move.
  [[nodiscard]] double work_error(const Vector& x, const System& end) const {
    return work_ * 0.2 * abs((end.one_.p - one_.p) * x[volume]) / min(one_.thermal, two_.thermal);
  }

 private:
  [[nodiscard]] Phase gain(const Vector& x) const { return {x[volume], x[mass], x[heat] - work_ * one_.p * x[volume]}; }

  Thermo one_, two_;
  double work_;
  bool may_boil_;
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
  Mixture end;
  double move, error;  ///< Relative to the state. The error is NaN if a trial state is too far away.
};

Step rodas3(const System& system, const Sources& sources, const Vector& resistance, double h) {
  const bool with_mass = sources.chemical > 0;
  const Vector forces = system.forces(with_mass);
  Matrix matrix = system.stiffness();
  for (std::size_t i = 0; i < 3; ++i) matrix[i][i] += 2 * resistance[i] / h;
  Vector k1 = solve(matrix, forces);
  for (const Unknown i : {mass, volume}) {
    if (k1[i] == 0 || !system.bars(i, k1[i], sources)) continue;
    matrix[i][i] = infinity;
    k1 = solve(matrix, forces);
  }
  const double reach = system.size(k1);
  if (reach < 1e-16) return {system.mixture(), 0, 0};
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
  if (system.forbids(x[mass], sources)) {  // the transfer stopped within the step
    error += system.size({0, 0, x[mass]});
    x[mass] = 0;
  }
  const System end = system.after(x);
  const double move = system.size(x);
  error += move * system.work_error(x, end);
  const bool overboiled = system.laws().boils(x[mass]) && system.laws().vapour_over_liquid(end.mixture()) > 1;
  return {end.mixture(), move, end.admitted() && !overboiled ? error : not_a_number};
}

}  // namespace

Mixture integrate(const Mixture& start, const ThermalLaws& laws, const Sources& sources, double dt) {
  Vector resistance{1 / sources.pressure, 1 / sources.temperature, 1 / sources.chemical};
  // Instant mass transfer has no closed form to start from, so it is followed, at a rate that ends it in 1e-18 dt.
  resistance[mass] =
      max(resistance[mass], 1e-18 * dt * min(laws.one.cv, laws.two.cv) / (start.one.mass + start.two.mass));

  Mixture mixture = start;
  double elapsed = 0;
  double h = dt;
  double moved = 0;
  double retreat = 1;
  bool may_boil = true;
  for (int round = 0; round < 20000; ++round) {
    may_boil = laws.vapour_over_liquid(mixture) < (may_boil ? stops_boiling : resumes_boiling);
    const System system(mixture, laws, sources.temperature < instant, may_boil);
    if (system.frozen()) resistance[mass] = infinity;
    const Step step = rodas3(system, sources, resistance, h);
    // Ordinary cells need a few steps. One that heats or thins a phase by many decades trades digits for an end.
    const double patience = 1 + square(round / 2000.0);
    // A trace at saturation turns its host's rounding into more noise than `noise` foresees, and would never end.
    const double noise = max(system.noise(), min(system.noise() * square(round / 100.0), 1e-6));
    const double excess = step.error / (patience * tolerance * max(moved, step.move) + noise);
    if (!(excess <= 1)) {
      retreat = max(0.3 * retreat, 1e-4);  // a stiff step's error does not fall until h nears the relaxation time
      h *= retreat;
      continue;
    }
    mixture = step.end;
    if (h >= dt - elapsed) return mixture;
    elapsed += h;
    moved = max(moved, step.move);
    const double growth = min(0.9 / std::cbrt(excess), 0.8 * largest_move / step.move);
    h = min(h * std::clamp(growth, 0.5, retreat < 1 ? 1.5 : 100), dt - elapsed);
    retreat = 1;
  }
  return failed;
}

}  // namespace bnlab::exchange
