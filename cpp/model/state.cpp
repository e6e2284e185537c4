#include "model/state.hpp"

#include "base/error.hpp"

namespace bnlab {
namespace {

PhaseState<double> from_conserved(const Law& law, const Conserved<double>& cell) {
  return std::visit([&](const auto& eos) { return phase_state(eos, cell); }, law);
}

std::optional<std::string> phase_fault(const Law& law, const PhaseState<double>& state, const std::string& k) {
  if (admissible(state)) return std::nullopt;
  if (!std::isfinite(state.alpha + state.rho + state.u)) {
    return "the state of phase " + k + " is no longer a finite number";
  }
  if (!(state.alpha > 0)) return "alpha" + k + " = " + brief(state.alpha) + " is not above 0";
  if (!(state.rho > 0)) return "rho" + k + " = " + brief(state.rho) + " is not above 0";
  const std::string p = std::isnan(state.p) ? "" : ", p" + k + " = " + brief(state.p);
  const std::string values = "rho" + k + " = " + brief(state.rho) + ", e" + k + " = " + brief(state.e) + p;
  const std::string why =
      state_fault(law, state.rho, state.p).value_or(Fault{"the sound speed is not a positive number"}).clause;
  return "phase " + k + " (" + values + ") is outside its law: " + why;
}

}  // namespace

PhaseState<double> state_of(const Law& law, double alpha, double rho, double u, double p) {
  return std::visit([&](const auto& eos) { return phase_state(eos, alpha, rho, u, p); }, law);
}

State<double> to_state(const Primitive& primitive, const Laws& laws) {
  return {state_of(laws.phase1, primitive.alpha1, primitive.rho1, primitive.u1, primitive.p1),
          state_of(laws.phase2, 1 - primitive.alpha1, primitive.rho2, primitive.u2, primitive.p2)};
}

State<double> to_state(const Cell<double>& cell, const Laws& laws) {
  return {from_conserved(laws.phase1, cell.phase1), from_conserved(laws.phase2, cell.phase2)};
}

Cell<double> to_cell(const Primitive& primitive, const Laws& laws) {
  const State<double> state = to_state(primitive, laws);
  return {conserved(state.phase1), conserved(state.phase2)};
}

Primitive to_primitive(const State<double>& state) {
  const auto& [one, two] = state;
  return {one.alpha, one.rho, one.u, one.p, two.rho, two.u, two.p};
}

std::optional<std::string> state_fault(const State<double>& state, const Laws& laws) {
  for (std::size_t k = 0; k < 2; ++k) {
    if (absent_phase(state) == k) continue;
    if (auto fault = phase_fault(laws[k], phase_of(state, k), std::to_string(k + 1))) return fault;
  }
  return std::nullopt;
}

}  // namespace bnlab
