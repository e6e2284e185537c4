#include "model/derived.hpp"

namespace bnlab {
namespace {

double length_of(double x, double y, double z) { return std::hypot(std::hypot(x, y), z); }

double quality(const Primitive& state) { return state.alpha1 * state.rho1 / of_mixture(Kind::density, state); }

/// The mean of a value over the phases that are present, of which phase 1 has this share.
double mean(double share, const auto& value_in) {
  return (share > 0 ? share * value_in(0) : 0) + (share < 1 ? (1 - share) * value_in(1) : 0);
}

/// By mass.
double mixture_temperature(const Primitive& given, const State<double>& state, const Laws& laws) {
  return mean(quality(given),
              [&](std::size_t k) { return temperature(laws[k], phase_of(state, k).rho, phase_of(state, k).e); });
}

/// Wood's, for one velocity and one pressure: 1 / (rho c^2) is the mean by volume.
double mixture_sound_speed(const Primitive& given, const State<double>& state) {
  const double compliance = mean(given.alpha1, [&](std::size_t k) { return 1 / modulus_of(phase_of(state, k)); });
  return 1 / sqrt(of_mixture(Kind::density, given) * compliance);
}

}  // namespace

bool is_defined(const Field& field, const Laws& laws) {
  if (field.kind == Kind::temperature && field.phase == 0)
    return has_temperature(laws.phase1) && has_temperature(laws.phase2);
  if (field.kind == Kind::temperature) return has_temperature(law_of(laws, field.phase));
  return field.kind != Kind::entropy || has_entropy(law_of(laws, field.phase));
}

double of_mixture(Kind kind, const Primitive& state) {
  const double alpha2 = 1 - state.alpha1;
  const double mass1 = state.alpha1 * state.rho1;
  const double mass2 = alpha2 * state.rho2;
  if (kind == Kind::density) return mass1 + mass2;
  if (kind == Kind::velocity) return (mass1 * state.u1 + mass2 * state.u2) / (mass1 + mass2);
  if (kind == Kind::transverse) return (mass1 * state.v1 + mass2 * state.v2) / (mass1 + mass2);
  if (kind == Kind::spanwise) return (mass1 * state.w1 + mass2 * state.w2) / (mass1 + mass2);
  return state.alpha1 * state.p1 + alpha2 * state.p2;
}

double value_of(const Field& field, const Primitive& state, const Laws& laws) {
  if (const std::size_t stored = field_of(field.kind, field.phase); stored < field_count) return state[stored];
  if (field.kind == Kind::speed)
    return length_of(of_mixture(Kind::velocity, state), of_mixture(Kind::transverse, state),
                     of_mixture(Kind::spanwise, state));
  if (needs_neighbours(field)) return not_a_number;
  if (field.kind == Kind::quality) return quality(state);
  if (field.phase == 0 && field.kind == Kind::temperature)
    return mixture_temperature(state, to_state(state, laws), laws);
  if (field.phase == 0 && field.kind == Kind::sound_speed) return mixture_sound_speed(state, to_state(state, laws));
  if (field.phase == 0 && field.kind != Kind::mach && field.kind != Kind::slip) return of_mixture(field.kind, state);
  if (field.kind == Kind::transverse || field.kind == Kind::spanwise) return state[slot_of(field)];
  const auto [one, two] = to_state(state, laws);
  const PhaseState<double>& phase = field.phase == 1 ? one : two;
  switch (field.kind) {
    case Kind::fraction: return phase.alpha;
    case Kind::density: return phase.rho;
    case Kind::velocity: return phase.u;
    case Kind::pressure: return phase.p;
    case Kind::sound_speed: return phase.c;
    case Kind::temperature: return temperature(law_of(laws, field.phase), phase.rho, phase.e);
    case Kind::entropy: return entropy(law_of(laws, field.phase), phase.rho, phase.e);
    case Kind::energy: return phase.e;
    case Kind::mach: return (field.phase == 0 ? one.u - two.u : phase.u) / one.c;
    case Kind::slip:
      return (field.phase == 0 ? length_of(one.u - two.u, state.v1 - state.v2, state.w1 - state.w2)
                               : length_of(one.u, state.v1, state.w1)) /
             one.c;
    case Kind::transverse:
    case Kind::spanwise:
    case Kind::speed:
    case Kind::vorticity:
    case Kind::quality:
    case Kind::volume:
    case Kind::gradient: break;
  }
  return not_a_number;
}

Primitive with_densities(Primitive state, ByTemperature by_temperature, const Laws& laws) {
  if (by_temperature[0]) state.rho1 = density_at(laws.phase1, state.p1, state.rho1);
  if (by_temperature[1]) state.rho2 = density_at(laws.phase2, state.p2, state.rho2);
  return state;
}

}  // namespace bnlab
