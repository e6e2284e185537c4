// Pressure relaxation, d(alpha1)/dt = Theta (p1 - p2). The work is done at p1, so phase 1 follows its isentrope and
// phase 2 takes the rest of the energy: the state is a function of alpha1 alone.
#include <array>
#include <optional>

#include "model/sources/balance.hpp"
#include "model/sources/mechanical.hpp"

namespace bnlab::exchange {
namespace {

/// One step of a smooth flow opens only a small gap. Between two gases of the Noble-Abel family, the Taylor series of
/// the gap then gives the root to rounding, several times as fast as an iteration.
std::optional<Mixture> close_small_gap(const Mixture& start, const Nasg& law1, const Nasg& law2) {
  const auto& [one, two] = start;
  const GapSeries<double> series(start, law1, law2);
  const std::array<double, 4>& g = series.g;
  if (abs(g[0]) <= series.noise) return start;
  const double per_slope = 1 / g[1];
  const double linear = -g[0] * per_slope;
  if (!(abs(linear) * series.bend < 5e-4 && g[1] < 0)) return std::nullopt;
  const double second = 0.5 * g[2] * per_slope;
  const double d = linear * (1 - linear * (second - linear * (2 * second * second - g[3] * per_slope * (1. / 6))));
  const double work = series.work(d);
  return Mixture{{one.alpha + d, one.mass, one.energy - work}, {two.alpha - d, two.mass, two.energy + work}};
}

/// A pressure, and how fast it falls as the phase's fraction grows along an isentrope: rho c^2 / alpha.
struct Spring {
  double p, stiffness;
};

/// Any law, with the closed forms where it has them.
struct Medium {
  const Law& law;
  const Nasg* nasg = as_nasg(law);

  [[nodiscard]] Spring spring(const Phase& phase) const {
    if (nasg == nullptr) {
      const double rho = phase.mass / phase.alpha;
      const double e = phase.energy / phase.mass;
      return {pressure(law, rho, e), bulk_modulus(law, rho, e) / phase.alpha};
    }
    const double per_volume = 1 / free_volume(*nasg, phase);
    const double stiff_p = (nasg->gamma - 1) * thermal_energy(*nasg, phase) * per_volume;
    return {stiff_p - nasg->p_inf, per_volume > 0 ? nasg->gamma * stiff_p * per_volume : not_a_number};
  }

  [[nodiscard]] double energy_at(const Phase& from, double alpha) const {
    const double m = from.mass;
    if (nasg == nullptr) return m * energy_on_isentrope(law, m / from.alpha, from.energy / m, m / alpha);
    const double free = alpha - nasg->b * m;
    const double cooling = pow(free_volume(*nasg, from) / free, nasg->gamma - 1);
    return phase_from(*nasg, m, free, thermal_energy(*nasg, from) * cooling).energy;
  }
};

class Path {
 public:
  Path(const Mixture& start, const Laws& laws)
      : start_(start),
        one_{laws.phase1},
        two_{laws.phase2},
        first_(one_.spring(start.one)),
        second_(two_.spring(start.two)) {}

  [[nodiscard]] Probe origin() const { return {start_, first_.p - second_.p, first_.stiffness + second_.stiffness}; }

  /// The rounding error of p1 - p2.
  [[nodiscard]] double noise() const {
    return 1e-15 * (first_.stiffness * start_.one.alpha + second_.stiffness * start_.two.alpha);
  }

  /// Phase 1's gain of volume, from the rarer phase.
  [[nodiscard]] double gain(double alpha1, double alpha2) const {
    return start_.one.alpha + alpha1 < 1 ? alpha1 - start_.one.alpha : start_.two.alpha - alpha2;
  }

  [[nodiscard]] Probe at(double alpha1, double alpha2) const {
    const Phase one{alpha1, start_.one.mass, one_.energy_at(start_.one, alpha1)};
    const Spring first = one_.spring(one);
    // A small change of phase 1's energy can be all that a trace of phase 2 has, so it must not come from a
    // difference. The trapezoidal rule with its end correction is exact to rounding there.
    const double d = gain(alpha1, alpha2);
    const double work = abs(d) < 1e-4 * alpha1
                            ? d * (0.5 * (first_.p + first.p) + d * (1. / 12) * (first.stiffness - first_.stiffness))
                            : start_.one.energy - one.energy;
    const Phase two{alpha2, start_.two.mass, start_.two.energy + work};
    const Spring second = two_.spring(two);
    const bool admitted = first.stiffness > 0 && second.stiffness > 0;
    return {{one, two}, admitted ? first.p - second.p : not_a_number, first.stiffness + second.stiffness};
  }

 private:
  Mixture start_;
  Medium one_, two_;
  Spring first_, second_;
};

/// With z the number of e-foldings by which alpha1 has neared its `end`, dz/dt = Theta k(z), where k = (p1 - p2) /
/// (the way left) is positive and varies slowly. So no step can overshoot, and a linear decay is exact at any rate.
Mixture approach(const Path& path, const Mixture& end, double duration) {
  constexpr double arrived = 40;
  const Probe origin = path.origin();
  const Mixture& start = origin.mixture;
  const double way = path.gain(end.one.alpha, end.two.alpha);
  const auto state = [&](double z) {
    const double left = exp(-z);
    const double gone = -std::expm1(-z);
    return path.at(left * start.one.alpha + gone * end.one.alpha, left * start.two.alpha + gone * end.two.alpha);
  };
  const auto k = [&](double z) {
    const Probe probe = state(max(0, min(z, arrived)));
    const double rarer = min(probe.mixture.one.alpha, probe.mixture.two.alpha);
    const bool linear = abs(probe.force) < 1e-7 * probe.stiffness * rarer + 1e4 * path.noise();
    return linear ? probe.stiffness : probe.force / (way * exp(-z));
  };

  double z = 0;
  double k1 = k(0);
  if (way == 0 || min(k(arrived), k1) * duration > 1e4) return end;
  double h = duration;
  for (int round = 0; round < 10000; ++round) {  // Kutta's third-order method, in steps over which k changes little
    const double k2 = k(z + h / 2 * k1);
    const double k3 = k(z + h * (2 * k2 - k1));
    if (h * k1 > 1e-15 * z && !(max(abs(k3 - k1), 2 * abs(k2 - k1)) < 0.05 * k1)) {
      h = min(h / 4, 1 / k1);
      continue;
    }
    z += h / 6 * (k1 + 4 * k2 + k3);
    duration -= h;
    if (!(z < arrived)) return end;
    if (duration <= 0) return state(z).mixture;
    h = min(1.5 * h, duration);
    k1 = k(z);
  }
  return failed;
}

/// A little further than the last state that the laws admit, so that the caller's check names the law and the state.
Mixture overstep(const Mixture& edge, const Laws& laws, double force) {
  const double gain = std::copysign(1e-3 * min(edge.one.alpha, edge.two.alpha), force);
  const double work = gain * Medium{laws.phase1}.spring(edge.one).p;
  const Mixture over{{edge.one.alpha + gain, edge.one.mass, edge.one.energy - work},
                     {edge.two.alpha - gain, edge.two.mass, edge.two.energy + work}};
  const bool admitted =
      Medium{laws.phase1}.spring(over.one).stiffness > 0 && Medium{laws.phase2}.spring(over.two).stiffness > 0;
  return admitted ? failed : over;
}

}  // namespace

Mixture relax_pressure(const Mixture& start, const Laws& laws, double duration) {
  const Nasg* one = as_nasg(laws.phase1);
  const Nasg* two = as_nasg(laws.phase2);
  if (duration == instant && one != nullptr && two != nullptr) {
    if (const std::optional<Mixture> end = close_small_gap(start, *one, *two)) return *end;
  }
  const Path path(start, laws);
  const Probe origin = path.origin();
  if (!(abs(origin.force) > path.noise())) return start;
  const auto probe = [&](double ratio) {
    const double alpha2 = 1 / (1 + ratio);
    return path.at(ratio * alpha2, alpha2);
  };
  const double limit = origin.force > 0 ? 1 / least_fraction : least_fraction;
  const auto [end, leaves_law] = find_balance(probe, origin, start.one.alpha / start.two.alpha, 1, limit);
  const Mixture result = duration == instant ? end : approach(path, end, duration);
  return leaves_law && result == end ? overstep(end, laws, origin.force) : result;
}

}  // namespace bnlab::exchange
