#include "numerics/mass_flux.hpp"

#include "numerics/polytrope.hpp"

namespace bnlab {
namespace {

double velocity_for(double mass_flux, const State<double>& state) {
  return mass_flux / (state.phase1.alpha * state.phase1.rho + state.phase2.alpha * state.phase2.rho);
}

bool enters_supersonically(double mass_flux, const State<double>& state, double outward) {
  return -outward * velocity_for(mass_flux, state) > max(state.phase1.c, state.phase2.c);
}

bool gives_pressure(const Boundary& end) {
  return end.fixed[field_of(Kind::pressure, 1)] || end.fixed[field_of(Kind::pressure, 2)];
}

}  // namespace

FullState passing_state(const Boundary& end, const FullState& inside, double outward, const Laws& laws,
                        const Sources& sources, const Presence& presence) {
  const double mass_flux = end.mass_flux.value_or(0);
  const auto entering = [&] {
    if (gives_pressure(end)) {
      const FullState given = beyond(end, inside, outward, laws, sources, presence);
      if (enters_supersonically(mass_flux, given.state, outward)) return given;
    }
    Boundary subsonic = end;
    for (int phase = 1; phase <= 2; ++phase) {
      subsonic.fixed[field_of(Kind::pressure, phase)].reset();
      if (is_barotropic(law_of(laws, phase))) subsonic.fixed[field_of(Kind::density, phase)].reset();
    }
    return beyond(subsonic, inside, outward, laws, sources, presence);
  };
  FullState passing = outward * mass_flux < 0 ? entering() : inside;
  passing.state.phase1.u = passing.state.phase2.u = velocity_for(mass_flux, passing.state);
  return passing;
}

std::optional<FaceFlux<double>> flux_through(const Boundary& end, const State<double>& inside,
                                             const State<double>& passing, double outward,
                                             const std::array<double, 2>& gammas) {
  const double mass_flux = end.mass_flux.value_or(0);
  if (gives_pressure(end) && enters_supersonically(mass_flux, passing, outward)) return std::nullopt;
  const double u = velocity_for(mass_flux, passing);
  Cell<double> flux{};
  double speed = 0;
  for (std::size_t k = 0; k < 2; ++k) {
    const PhaseState<double>& own = phase_of(inside, k);
    const PhaseState<double>& fed = phase_of(passing, k);
    const double kick = outward * (own.u - u);  // above 0 in a compression
    const double wave_speed = own.c + 0.5 * (gammas[k] + 1) * max(kick, 0.0);
    const double force = own.alpha * compressed(own, own.rho * wave_speed * kick, gammas[k]).p;
    const Conserved<double> carried = physical_flux(fed.alpha, fed.rho, u, 0.0, fed.e);
    phase_of(flux, k) = {u * (fed.alpha - own.alpha), carried.mass, carried.momentum + force,
                         carried.energy + force * u};
    speed = max(speed, max(abs(own.u) + wave_speed, abs(u) + fed.c));
  }
  return FaceFlux<double>{flux, flux, speed, true};
}

}  // namespace bnlab
