#include "problem/saturation.hpp"

#include <utility>

#include "model/derived.hpp"

namespace bnlab {
namespace {

// Chebyshev series in (1 - T/Tc)^(1/3), fitted by least squares to IAPWS-95 (Wagner and Pruss, J. Phys. Chem. Ref. Data
// 31, 2002) at every 10 K, where they hold to 0.06 %. Units are SI.
using Series = std::array<double, 10>;
constexpr Series log_pressure{13.615436, -4.330129, -1.764188, -0.627323, -0.225193,
                              -0.079138, -0.027,    -0.009224, -0.002736, -0.001202};
constexpr Series log_liquid_density{6.657395,  0.290926,  -0.029895, -0.005774, -0.002681,
                                    -0.001208, -0.000586, -0.000266, -0.000117, -8.3e-05};
constexpr Series log_vapour_density{1.603804,  -4.305536, -1.568220, -0.592973, -0.21994,
                                    -0.078426, -0.027071, -0.009188, -0.00268,  -0.001144};
constexpr Series log_liquid_sound{6.938312,  0.509053,  -0.124935, -0.038051, -0.016904,
                                  -0.007664, -0.004072, -0.001787, -0.000835, -0.000526};
constexpr Series log_vapour_sound{6.126745,  0.007679, -0.094423, -0.020036, -0.002838,
                                  -0.000378, 0.000135, 0.000135,  3.9e-05,   -6.2e-05};
constexpr Series log_liquid_cp{8.639077,  -0.434149, 0.159736, -0.029579, 0.010166,
                               -0.001773, 0.001161,  0.000197, 0.000408,  0.000424};
constexpr Series log_latent_heat{14.278637, 0.519247, -0.079031, 0.010268, 0.000477,
                                 0.000766,  7.2e-05,  2e-06,     -3.3e-05, -6e-06};
constexpr Series liquid_megajoules{0.965648,  -0.828351, -0.116912, -0.010459, -0.001701,
                                   -0.000394, -1.2e-05,  -1.4e-05,  7e-06,     -2.3e-05};
constexpr Series liquid_kilojoules_per_kelvin{2.377372,  -1.775728, -0.432372, -0.102331, -0.02745,
                                              -0.007878, -0.002192, -0.00069,  -0.000166, -0.000131};

double sum_at(const Series& series, double temperature) {
  const auto distance = [](double t) { return pow(1 - t / 647.096, 1. / 3); };
  const double near = distance(hottest_saturation);
  const double z = 2 * (distance(temperature) - near) / (distance(coldest_saturation) - near) - 1;
  double sum = 0;
  double term = 1;
  double before = z;
  for (const double coefficient : series) {
    sum += coefficient * term;
    before = std::exchange(term, 2 * z * term - before);
  }
  return sum;
}

struct SaturatedPhase {
  double rho, c, cp, h, s;
};

/// The stiffened gas with these properties: c^2 = (gamma - 1) cp T and rho c^2 = gamma (p + pInf).
Stiffened matched(const SaturatedPhase& phase, double p, double temperature) {
  const double gamma = 1 + square(phase.c) / (phase.cp * temperature);
  const double cv = phase.cp / gamma;
  const double stiff_p = phase.rho * square(phase.c) / gamma;
  return {{.gamma = gamma,
           .p_inf = stiff_p - p,
           .cv = cv,
           .q = phase.h - phase.cp * temperature,
           .q_prime = phase.s - cv * (gamma * log(temperature) - (gamma - 1) * log(stiff_p))}};
}

}  // namespace

/// The liquid's g less the vapour's rises with T, by the difference of their entropies, and ever more slowly. So
/// Newton's method climbs to the root from below, and never meets the second one that stiffened gases have.
double boiling_temperature(const Laws& pair, double p) {
  if (strength(pair.phase1) == strength(pair.phase2)) return not_a_number;
  const auto* const real = std::get_if<RealFluid>(&pair.phase1);
  const double hottest = real != nullptr ? real->fit().hottest_boiling + 0.01 : infinity;
  const double sign = strength(pair.phase1) > strength(pair.phase2) ? 1 : -1;
  double kelvin = real != nullptr ? real->fit().temperatures.front() : 1e-3;
  const auto gibbs = [&](const Law& law) {
    const double rho = density_at(law, p, kelvin);
    const double e = energy(law, rho, p);
    const double s = entropy(law, rho, e);
    return Dual<double>{e + p / rho - kelvin * s, -s};
  };
  for (int round = 0; round < 50; ++round) {
    const Dual<double> gap = sign * (gibbs(pair.phase1) - gibbs(pair.phase2));
    if (!(gap.slope > 0)) break;
    const double step = gap.value / gap.slope;
    kelvin -= step;
    if (abs(step) < 1e-8 * kelvin) return kelvin <= hottest ? kelvin : not_a_number;
  }
  return not_a_number;
}

double saturation_pressure(double temperature) { return exp(sum_at(log_pressure, temperature)); }

SaturatedPair saturated_pair(double temperature) {
  const auto value = [&](const Series& series) { return exp(sum_at(series, temperature)); };
  const double p = saturation_pressure(temperature);
  const double latent = value(log_latent_heat);
  const SaturatedPhase liquid{value(log_liquid_density), value(log_liquid_sound), value(log_liquid_cp),
                              1e6 * sum_at(liquid_megajoules, temperature),
                              1e3 * sum_at(liquid_kilojoules_per_kelvin, temperature)};
  SaturatedPhase vapour{value(log_vapour_density), value(log_vapour_sound), 0, liquid.h + latent,
                        liquid.s + latent / temperature};
  // The vapour's cp is the one that makes it an ideal gas. Near the critical point that is ten times too small, and
  // would bend the saturation line; there it gains part of what it lacks, and with that some stiffness.
  const double near_critical = 200 * max(0.0, temperature - 575);
  vapour.cp = square(vapour.c) / ((vapour.rho * square(vapour.c) / p - 1) * temperature) + near_critical;
  Stiffened steam = matched(vapour, p, temperature);
  steam.p_inf = near_critical > 0 ? max(0.0, steam.p_inf) : 0;
  return {p, matched(liquid, p, temperature), near_critical > 0 ? Law(steam) : Law(Ideal{steam})};
}

}  // namespace bnlab
