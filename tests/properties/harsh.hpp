// Seeded Riemann problems at the edge of what the scheme is meant for.
#pragma once

#include "support/draw.hpp"
#include "support/runs.hpp"

namespace bnlab::testing {

/// A law, and the least density and pressure drawn for it.
struct Material {
  Law law;
  double rho, p;
  double density_spread = 1;  ///< Its share of the decades over which a gas's density is drawn.
};

inline std::array<Material, 2> draw_materials(Draw& draw) {
  if (draw.chance(0.3)) {
    const Material air{ideal_gas(1.4), 1, 1e5};
    const Material water{stiffened_gas(4.4, 6e8), 900, 1e5, 0.05};
    return draw.chance(0.7) ? std::array{air, water} : std::array{water, air};
  }
  const auto gas = [&] {
    const double gamma = draw.between(1.1, 3);
    return Material{draw.chance(0.6) ? Law(ideal_gas(gamma)) : Law(stiffened_gas(gamma, draw.decades(-1, 2))), 0.03,
                    0.03};
  };
  return {gas(), gas()};
}

/// Densities and pressures over so many `decades`, and each phase at up to three times its own sound speed.
inline Primitive draw_state(Draw& draw, const std::array<Material, 2>& materials, double decades) {
  Primitive state{};
  state.alpha1 = draw.fraction();
  for (std::size_t k = 0; k < 2; ++k) {
    const Material& material = materials[k];
    const double rho = material.rho * draw.decades(0, material.density_spread * decades);
    const double p = material.p * draw.decades(0, decades);
    state[1 + 3 * k] = rho;
    state[2 + 3 * k] = draw.between(-3, 3) * sound_speed(material.law, rho, energy(material.law, rho, p));
    state[3 + 3 * k] = p;
  }
  return state;
}

/// Ends when the fastest wave of the two states has crossed 0.3 of the domain.
inline Problem riemann_problem(const Laws& laws, const Primitive& left, const Primitive& right, int order) {
  const double speed = max(fastest_sound(left, laws), fastest_sound(right, laws));
  Problem problem;
  problem.laws = laws;
  problem.axes[0].low = -0.5;
  problem.axes[0].high = 0.5;
  problem.end_time = 0.3 / speed;
  problem.initial = RiemannData{0, left, right};
  problem.numerics.cells = 40;
  problem.numerics.order = order;
  return problem;
}

/// Ratios of density and pressure reach a thousand, and a million for the sided scheme.
inline Problem harsh_problem(std::uint64_t seed, int order, Scheme scheme = Scheme::relaxation) {
  const double decades = scheme == Scheme::sided ? 6 : 3;
  Draw draw(seed);
  const auto materials = draw_materials(draw);
  const Primitive left = draw_state(draw, materials, decades);
  const Primitive right = draw_state(draw, materials, decades);
  Problem problem = riemann_problem({materials[0].law, materials[1].law}, left, right, order);
  problem.numerics.scheme = scheme;
  problem.numerics.limiter = static_cast<Limiter>(seed % 3);
  return problem;
}

}  // namespace bnlab::testing
