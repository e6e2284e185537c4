#include "solver/face_fan.hpp"

#include <algorithm>
#include <tuple>

#include "riemann/relaxation.hpp"
#include "riemann/sided.hpp"

namespace bnlab {
namespace {

FanState outer_state(const PhaseState<double>& side) { return {side.alpha, side.rho, side.u, side.p}; }

FanState inner_state(const PhaseState<double>& origin, double a, double alpha, double tau, double u) {
  return {alpha, 1 / tau, u, origin.p + a * a * (origin.tau - tau)};
}

/// The waves and states are listed along the flow, and reversed if that is leftward.
PhaseFan phase1_fan(const PhaseState<double>& left, const PhaseState<double>& right, const SidedFan<double>& fan) {
  const auto& [a_left, a_right] = fan.a.phase1;
  const double sign = fan.leftward ? -1 : 1;
  const auto& [up, down] = fan.leftward ? std::tie(right, left) : std::tie(left, right);
  const auto& [a, b] = fan.leftward ? std::tie(a_right, a_left) : std::tie(a_left, a_right);
  PhaseFan result{a_left, a_right, {}, {outer_state(up)}};
  const auto cross = [&](double speed, const FanState& to) {
    result.speeds.push_back(speed);
    result.states.push_back(to);
  };
  if (!fan.supersonic_before) {
    cross(up.u - sign * a * up.tau, inner_state(up, a, up.alpha, fan.tau_before, fan.u_before));
  }
  cross(fan.u2, inner_state(up, a, down.alpha, fan.tau_after, fan.u_after));
  if (fan.supersonic_after) {
    cross(fan.u_after - sign * a * fan.tau_after, inner_state(up, a, down.alpha, fan.tau_star, fan.u1));
  }
  cross(fan.u1, inner_state(down, b, down.alpha, fan.tau_beyond, fan.u1));
  cross(down.u + sign * b * down.tau, outer_state(down));
  if (fan.leftward) {
    std::reverse(result.speeds.begin(), result.speeds.end());
    std::reverse(result.states.begin(), result.states.end());
  }
  return result;
}

PhaseFan phase2_fan(const PhaseState<double>& left, const PhaseState<double>& right, const SidedFan<double>& fan) {
  const auto& [a_left, a_right] = fan.a.phase2;
  const auto& [tau_left, tau_right] = fan.tau2;
  return {a_left,
          a_right,
          {left.u - a_left * left.tau, fan.u2, right.u + a_right * right.tau},
          {outer_state(left), inner_state(left, a_left, left.alpha, tau_left, fan.u2),
           inner_state(right, a_right, right.alpha, tau_right, fan.u2), outer_state(right)}};
}

/// The paper's fan is a subsonic sided one whose sides have equal parameters.
SidedFan<double> as_sided(const RelaxationFan<double>& fan) {
  return {.a = {{fan.a1, fan.a1}, {fan.a2, fan.a2}},
          .least_tau = {},
          .crushed = false,
          .leftward = fan.leftward,
          .supersonic_before = false,
          .supersonic_after = false,
          .sign = fan.sign,
          .u1 = fan.u1,
          .u2 = fan.u2,
          .u_before = fan.u_before,
          .tau_before = fan.tau_before,
          .u_after = fan.u1,
          .tau_after = fan.tau_after,
          .tau_star = fan.tau_after,
          .tau_beyond = fan.tau_beyond,
          .tau2 = {fan.tau2_left, fan.tau2_right},
          .jump = fan.jump,
          .force = fan.force};
}

}  // namespace

std::optional<FaceFan> face_fan(Scheme scheme, const State<double>& left, const State<double>& right,
                                const FluxSettings& settings) {
  const auto listed = [&](Scheme solver, const SidedFan<double>& fan, bool dissipative) -> std::optional<FaceFan> {
    if (std::isnan(fan.force)) return std::nullopt;
    return FaceFan{solver,
                   fan.u1,
                   fan.u2,
                   dissipative,
                   fan.supersonic_before,
                   phase1_fan(left.phase1, right.phase1, fan),
                   phase2_fan(left.phase2, right.phase2, fan)};
  };
  if (scheme == Scheme::sided) {
    const SidedFan<double> fan = admissible_sided_fan(left, right, settings);
    return listed(scheme, fan, fan.supersonic_before && !fan.supersonic_after);
  }
  const RelaxationFan<double> fan = admissible_fan(left, right, settings);
  return listed(Scheme::relaxation, as_sided(fan), fan.dissipative);
}

}  // namespace bnlab
