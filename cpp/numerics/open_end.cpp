#include "numerics/open_end.hpp"

#include "base/roots.hpp"
#include "numerics/coupling.hpp"
#include "numerics/limiters.hpp"
#include "numerics/polytrope.hpp"

namespace bnlab {
namespace {

// In this file velocities count outward, and a kick is the jump of velocity across a wave.

using Gammas = std::array<double, 2>;

/// No fan comes back against an outflow above this Mach number, so that meets itself. The thin state behind the fan
/// would cut the time step, and a flux that knows only the phases' own sound would let it into a bubbly liquid.
constexpr double least_mach = 1.1;

/// The wave that changes the velocity of a medium by `kick` has the impedance W = h + sqrt(h^2 + (rho c)^2), with
/// h = (gamma + 1) rho kick / 4. This is W kick, its rise of pressure.
double rise_in(const Medium<double>& medium, double kick) {
  const double h = 0.25 * (medium.gamma + 1) * kick;
  return medium.rho * (h + sqrt(h * h + 1 / medium.per_c2)) * kick;
}

/// The part of a kick whose wave does leave, from a medium that moves at u. A fan leaves up to its sonic point.
double leaving(const Medium<double>& medium, double u, double kick) {
  if (kick > 0) return u >= 0 || u * kick + rise_in(medium, kick) / medium.rho > 0 ? kick : 0;
  if (u >= 0 && square(0.5 * (medium.gamma + 1) * kick) * medium.per_c2 < 1) return kick;
  return max(kick, min(-2 * (u + 1 / sqrt(medium.per_c2)) / (medium.gamma + 1), 0.0));
}

/// A deep fan is taken in several parts, each of which is close to its isentrope.
int parts_of(const Medium<double>& medium, double kick) {
  return kick < 0 && square(kick * (medium.gamma + 1)) * medium.per_c2 > 0.04 ? 8 : 1;
}

PhaseState<double> behind_own_wave(PhaseState<double> phase, double u, double gamma) {
  const Medium<double> ahead = medium_of(phase, gamma);
  const double kick = leaving(ahead, phase.u, u - phase.u);
  const int parts = parts_of(ahead, kick);
  for (int part = 0; part < parts; ++part) {
    phase = compressed(phase, rise_in(part == 0 ? ahead : medium_of(phase, gamma), kick / parts), gamma);
  }
  phase.u += kick;
  return phase;
}

/// Each phase has its own wave. Through a jump of alpha phase 1 keeps its flow of volume.
State<double> behind_two_waves(const State<double>& ahead, const State<double>& inside, const Gammas& gamma) {
  const auto& [one, two] = inside;
  const double u1 = one.u - (one.u - two.u) * max(1 - one.alpha / ahead.phase1.alpha, 0.0);
  return {behind_own_wave(ahead.phase1, u1, gamma[0]), behind_own_wave(ahead.phase2, two.u, gamma[1])};
}

/// The rise of pressure in a wave that takes both phases to one pressure, each along its own Hugoniot curve (Saurel,
/// Le Metayer, Massoni and Gavrilyuk, Shock Waves 16, 2007): rho kick^2 = rise^2 sum alpha / (K + (gamma + 1) rise /
/// 2).
double common_rise(const State<double>& ahead, double kick, const Gammas& gamma) {
  const Medium<double> medium = medium_of(ahead, gamma);
  const auto excess = [&](double rise) -> ValueAndSlope {
    double compliance = 0;
    double slope = 0;
    for (std::size_t k = 0; k < 2; ++k) {
      const double soft = 1 / (modulus_of(phase_of(ahead, k)) + 0.5 * (gamma[k] + 1) * rise);
      compliance += phase_of(ahead, k).alpha * soft;
      slope -= phase_of(ahead, k).alpha * square(soft) * 0.5 * (gamma[k] + 1);
    }
    const double root = sqrt(compliance / medium.rho);
    return {rise * root - kick, root * (1 + 0.5 * rise * slope / compliance)};
  };
  const double lowest = -0.9 * min(modulus_of(ahead.phase1) / gamma[0], modulus_of(ahead.phase2) / gamma[1]);
  const double guess = max(rise_in(medium, kick), lowest);
  if (abs(excess(guess).value) <= 1e-6 * abs(kick) || (guess == lowest && excess(lowest).value > 0)) return guess;
  return kick > 0 ? rising_root(excess, 0, 2 * guess, guess) : rising_root(excess, lowest, 0, guess);
}

/// Both phases after a rise of pressure, with the fractions that their volumes then have.
State<double> compressed(State<double> state, double rise, const Gammas& gamma) {
  for (std::size_t k = 0; k < 2; ++k) {
    PhaseState<double>& phase = phase_of(state, k);
    const double mass = phase.alpha * phase.rho;
    phase = bnlab::compressed(phase, rise, gamma[k]);
    phase.alpha = mass * phase.tau;
  }
  const double per_volume = 1 / (state.phase1.alpha + state.phase2.alpha);
  state.phase1.alpha *= per_volume;
  state.phase2.alpha *= per_volume;
  return state;
}

double of_mixture(const State<double>& state, double PhaseState<double>::* value) {
  return state.phase1.alpha * state.phase1.*value + state.phase2.alpha * state.phase2.*value;
}

/// Heat and mass transfer make the mixture softer, by as much as the sources show: they act on the state behind the
/// wave, and its strain is raised until the pressure that is left satisfies Rankine and Hugoniot's relation.
State<double> behind_softer_wave(const State<double>& ahead, double kick, const Gammas& gamma, const Laws& laws,
                                 const Sources& sources, double time) {
  const double rho = of_mixture(ahead, &PhaseState<double>::rho);
  const double p = of_mixture(ahead, &PhaseState<double>::p);
  const double rise = common_rise(ahead, kick, gamma);
  State<double> best = compressed(ahead, rise, gamma);
  double low = 0;
  double high = infinity;
  double scale = 1;
  while (high > 1.001 * low && scale < 1e4) {
    const double trial = common_rise(ahead, scale * kick, gamma);
    const State<double> behind = compressed(ahead, trial, gamma);
    const double strain = 1 - rho / of_mixture(behind, &PhaseState<double>::rho);
    Cell<double> cell{conserved(behind.phase1), conserved(behind.phase2)};
    // The work on each unit of mass is p strain / rho + kick^2 / 2, and less than at the trial's pressure.
    const double surplus = 0.5 * (trial * strain / rho - square(kick));
    for (Conserved<double>* phase : {&cell.phase1, &cell.phase2}) phase->energy -= phase->mass * surplus;
    const bool is_valid = admissible(to_state(cell, laws));
    const State<double> relaxed = to_state(is_valid ? apply_sources(cell, laws, sources, time) : cell, laws);
    const bool falls_short =
        admissible(relaxed) && (of_mixture(relaxed, &PhaseState<double>::p) - p) * strain < rho * square(kick);
    if (admissible(relaxed) && (falls_short || scale == 1)) best = relaxed;
    if (!falls_short && scale == 1) break;
    (falls_short ? low : high) = scale;
    scale = high < infinity ? sqrt(low * high) : 4 * scale;
  }
  return best;
}

State<double> behind_one_wave(State<double> ahead, const State<double>& inside, const Gammas& gamma, const Laws& laws,
                              Sources sources, double time) {
  const auto velocity = [](const State<double>& state) {
    const auto& [one, two] = state;
    return (one.alpha * one.rho * one.u + two.alpha * two.rho * two.u) / of_mixture(state, &PhaseState<double>::rho);
  };
  const Medium<double> medium = medium_of(ahead, gamma);
  const double u = velocity(ahead);
  // A gas does not bring a liquid outside to its own speed: it is stopped as by a wall.
  const double share = min(8 * of_mixture(inside, &PhaseState<double>::rho) / medium.rho, 1.0);
  const double kick = leaving(medium, u, share * (velocity(inside) - u));
  if (kick == 0) return ahead;
  ahead.phase1.u = ahead.phase2.u = 0;
  if (sources.temperature > 0 || sources.chemical > 0) {
    sources.friction = {};
    ahead = behind_softer_wave(ahead, kick, gamma, laws, sources, time);
  } else {
    const int parts = parts_of(medium, kick);
    for (int part = 0; part < parts; ++part) ahead = compressed(ahead, common_rise(ahead, kick / parts, gamma), gamma);
  }
  ahead.phase1.u = ahead.phase2.u = u + kick;
  return ahead;
}

State<double> outward(State<double> state, double sign) {
  state.phase1.u *= sign;
  state.phase2.u *= sign;
  return state;
}

/// Lets one phase of the state behind the wave differ as that of `face` does from its cell. `is_smooth` is 0 at a jump
/// of alpha between free phases.
void follow_face(FullState& met, std::size_t k, const OpenEnd& end, const FullState& face, const Law& law,
                 double is_smooth) {
  const PhaseState<double>& cell = phase_of(end.inside.state, k);
  const PhaseState<double>& on_end = phase_of(face.state, k);
  PhaseState<double>& phase = phase_of(met.state, k);
  for (std::size_t n = 0; n < 2; ++n) met.tangential[k][n] += face.tangential[k][n] - end.inside.tangential[k][n];
  phase.u += on_end.u - cell.u;
  // The cells in a smeared shock lie off its Hugoniot curve, and send a small pulse back. Measured from Mach 1.2 to 5,
  // in air and in water, a quarter more of the difference in pressure halves that. At a jump of alpha the difference is
  // real.
  const bool is_shocked = phase.p > phase_of(end.outside.state, k).p + 1e-3 * modulus_of(phase);
  const double rise = (on_end.p - cell.p) + (is_shocked ? 0.25 * is_smooth * (phase.p - cell.p) : 0);
  if (on_end.alpha == cell.alpha && on_end.rho == cell.rho && rise == 0) return;
  phase = state_of(law, phase.alpha * (on_end.alpha / cell.alpha), phase.rho * (on_end.rho * cell.tau), phase.u,
                   phase.p + rise);
}

FullState beyond_one_phase(const OpenEnd& end, const FullState& face, std::size_t k, const Law& law) {
  FullState plain{outward(end.outside.state, end.outward), end.outside.tangential};
  PhaseState<double>& phase = phase_of(plain.state, k);
  phase = behind_own_wave(phase, end.outward * phase_of(end.inside.state, k).u, stiffening(law, phase.rho, phase.e));
  const PhaseState<double>& own = phase_of(face.state, k);
  if (end.outward * own.u > least_mach * own.c && phase.p < own.p) return face;
  phase.u *= end.outward;
  FullState met = plain;
  follow_face(met, k, end, face, law, 1);
  return without_phase(admissible(phase_of(met.state, k)) ? met : plain, 1 - k);
}

FullState beyond_two_phases(const OpenEnd& end, const FullState& face, const Laws& laws, const Sources& sources) {
  const State<double> ahead = outward(end.outside.state, end.outward);
  const State<double> inside = outward(end.inside.state, end.outward);
  const Gammas gamma{stiffening(laws.phase1, ahead.phase1.rho, ahead.phase1.e),
                     stiffening(laws.phase2, ahead.phase2.rho, ahead.phase2.e)};
  const bool is_one_wave = coupling_of(ahead, sources, end.time).pressure > 0.5;
  const State<double> behind = is_one_wave ? behind_one_wave(ahead, inside, gamma, laws, sources, end.time)
                                           : behind_two_waves(ahead, inside, gamma);
  const FullState plain{outward(behind, end.outward), end.outside.tangential};

  FullState met = plain;
  for (std::size_t k = 0; k < 2; ++k)
    follow_face(met, k, end, face, laws[k], is_one_wave ? 1 : fade(100 * alpha1_jump(inside, ahead)));
  normalise_fractions(met.state.phase1.alpha, met.state.phase2.alpha);
  if (!admissible(met.state)) met = plain;
  // A shock into a cavity outside heats next to no gas without bound. That must not set the time step.
  const auto fastest_sound = [](const State<double>& state) { return max(state.phase1.c, state.phase2.c); };
  const double most = 2 * max(fastest_sound(inside), fastest_sound(ahead)) + abs(behind.phase2.u - ahead.phase2.u);
  for (std::size_t k = 0; k < 2; ++k) {
    PhaseState<double>& phase = phase_of(met.state, k);
    if (phase.c <= most) continue;
    const PhaseState<double> cooled =
        state_of(laws[k], phase.alpha, phase.rho * square(phase.c / most), phase.u, phase.p);
    if (admissible(cooled)) phase = cooled;
  }
  return met;
}

/// Whether the fluid leaves clearly faster than its sound, which for phases that are `locked` is Wood's.
bool is_supersonic(const State<double>& state, double outward, bool locked, const Laws& laws) {
  const auto& [one, two] = state;
  const Gammas gamma{stiffening(laws.phase1, one.rho, one.e), stiffening(laws.phase2, two.rho, two.e)};
  const double wood = locked ? 1 / sqrt(medium_of(state, gamma).per_c2) : 0;
  return outward * one.u > least_mach * (locked ? wood : one.c) &&
         outward * two.u > least_mach * (locked ? wood : two.c);
}

}  // namespace

FullState beyond(const OpenEnd& end, const FullState& face, const Laws& laws, const Sources& sources,
                 const Presence& presence) {
  const std::optional<std::size_t> absent = absent_phase(end.outside.state);
  if (absent && absent == absent_phase(end.inside.state))
    return beyond_one_phase(end, face, 1 - *absent, laws[1 - *absent]);
  // The wave may open a cavity in the fluid outside, or boil it, so that gets a nucleus. It stays only if it grows.
  const auto seeded = [&](const FullState& full) { return with_both_phases(full, laws, presence, trace_fraction); };
  const FullState met =
      beyond_two_phases({seeded(end.inside), seeded(end.outside), end.outward, end.time}, seeded(face), laws, sources);
  if (end.outward * face.state.phase1.u > 0 && !absent_phase(face.state) &&
      of_mixture(met.state, &PhaseState<double>::p) < of_mixture(face.state, &PhaseState<double>::p) &&
      is_supersonic(face.state, end.outward, sources.velocity == instant && sources.pressure == instant, laws))
    return face;
  const bool stays_absent = absent && phase_of(met.state, *absent).alpha < 100 * trace_fraction;
  return stays_absent ? without_phase(met, *absent) : met;
}

}  // namespace bnlab
