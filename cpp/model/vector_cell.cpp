#include "model/vector_cell.hpp"

namespace bnlab {

FullState to_state(const FullCell& cell, const Laws& laws, std::size_t axis) {
  FullState full{};
  const std::optional<std::size_t> absent = absent_phase(cell);
  for (std::size_t k = 0; k < 2; ++k) {
    if (absent == k) continue;
    auto [state, velocity] = kinematics(cell[k]);
    state.u = velocity[axis];
    phase_of(full.state, k) = std::visit([&given = state](const auto& eos) { return with_law(eos, given); }, laws[k]);
    full.tangential[k] = {velocity[rotated_component(axis, 1)], velocity[rotated_component(axis, 2)]};
  }
  return absent ? without_phase(full, *absent) : full;
}

FullCell full_cell(const Primitive& state, const Laws& laws) {
  const auto phase = [](const Law& law, double alpha, double rho, const FullVector& u, double p) {
    if (alpha == 0) return FullPhase{};
    const double mass = alpha * rho;
    const double e = state_of(law, alpha, rho, u[0], p).e;
    return FullPhase{alpha, mass, {mass * u[0], mass * u[1], mass * u[2]}, mass * (e + 0.5 * dot(u, u))};
  };
  const double alpha1 = 1 - state.alpha1 == 1 ? 0 : state.alpha1;  // what is lost in rounding is absent too
  return {phase(laws.phase1, alpha1, state.rho1, {state.u1, state.v1, state.w1}, state.p1),
          phase(laws.phase2, 1 - alpha1, state.rho2, {state.u2, state.v2, state.w2}, state.p2)};
}

std::optional<std::string> cell_fault(const FullCell& cell, const Laws& laws) {
  return state_fault(to_state(cell, laws).state, laws);
}

}  // namespace bnlab
