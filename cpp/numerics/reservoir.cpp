#include "numerics/reservoir.hpp"

#include "base/roots.hpp"

namespace bnlab {
namespace {

struct Stream {
  double rho, speed, p;  ///< The speed counts inward.
};

/// Bernoulli's equation, h + w^2/2 = h0, along the vessel's isentrope, with w the lesser of `speed` and c.
Stream drawn_from(const Law& law, const Stream& vessel, double speed) {
  const double e0 = energy(law, vessel.rho, vessel.p);
  const auto at = [&](double rho) {
    const double e = energy_on_isentrope(law, vessel.rho, e0, rho);
    return std::pair(e, sound_speed(law, rho, e));
  };
  const auto excess = [&](double rho) -> ValueAndSlope {
    const auto [e, c] = at(rho);
    const double gain = (e - e0) + (pressure(law, rho, e) / rho - vessel.p / vessel.rho);
    return {gain + 0.5 * square(min(speed, c)), (speed < c ? 1 : fundamental_derivative(law, rho)) * c * c / rho};
  };
  const double rho = rising_root(excess, 0, vessel.rho, vessel.rho);
  const auto [e, c] = at(rho);
  return {rho, min(speed, c), pressure(law, rho, e)};
}

Stream at_mouth(const Law& law, const Stream& vessel, const Stream& inside) {
  if (inside.speed < 0) return {is_barotropic(law) ? vessel.rho : inside.rho, inside.speed, vessel.p};
  return inside.speed > 0 ? drawn_from(law, vessel, inside.speed) : vessel;
}

}  // namespace

Primitive mouth_of_reservoir(const Primitive& vessel, const Primitive& inside, double inward, const Laws& laws) {
  const double alpha1 = inward * inside.u2 < 0 ? inside.alpha1 : vessel.alpha1;  // alpha travels with phase 2
  const auto stream = [&](const Law& law, bool is_absent, const Stream& at_rest, const Stream& own) {
    return is_absent ? own : at_mouth(law, at_rest, own);
  };
  const Stream one =
      stream(laws.phase1, alpha1 == 0, {vessel.rho1, 0, vessel.p1}, {inside.rho1, inward * inside.u1, inside.p1});
  const Stream two =
      stream(laws.phase2, alpha1 == 1, {vessel.rho2, 0, vessel.p2}, {inside.rho2, inward * inside.u2, inside.p2});
  return {alpha1, one.rho, inward * one.speed, one.p, two.rho, inward * two.speed, two.p};
}

}  // namespace bnlab
