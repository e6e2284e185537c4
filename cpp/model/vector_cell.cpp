#include "model/vector_cell.hpp"

namespace bnlab {

FullState to_state(const FullCell& cell, const Laws& laws, std::size_t axis) {
  FullState full{};
  for (std::size_t k = 0; k < 2; ++k) {
    auto [state, velocity] = kinematics(cell[k]);
    state.u = velocity[axis];
    phase_of(full.state, k) = std::visit([&given = state](const auto& eos) { return with_law(eos, given); }, laws[k]);
    full.tangential[k] = velocity[1 - axis];
  }
  return full;
}

Primitive to_primitive(const FullCell& cell, const Laws& laws) {
  const FullState full = to_state(cell, laws);
  Primitive state = to_primitive(full.state);
  state.v1 = full.tangential[0];
  state.v2 = full.tangential[1];
  return state;
}

FullCell cell_with_both_phases(const Primitive& state, const Laws& laws) {
  const auto phase = [](const PhaseState<double>& own, double v) -> FullCell::value_type {
    const double mass = own.alpha * own.rho;
    return {own.alpha, mass, {mass * own.u, mass * v}, mass * (own.e + 0.5 * (square(own.u) + square(v)))};
  };
  const auto [one, two] = to_state(with_both_phases(state), laws);
  return {phase(one, state.v1), phase(two, state.v2)};
}

std::optional<std::string> cell_fault(const FullCell& cell, const Laws& laws) {
  return state_fault(to_state(cell, laws).state, laws);
}

}  // namespace bnlab
