// The sided solver's fan against what defines it: the jump conditions of the relaxation system.
#include <catch2/catch_test_macros.hpp>

#include "properties/harsh.hpp"
#include "riemann/relaxation.hpp"
#include "riemann/sided.hpp"
#include "solver/face_fan.hpp"

using namespace bnlab;
using namespace bnlab::testing;

namespace {

std::array<State<double>, 2> mild_face(Draw& draw, const Laws& laws, double mach) {
  const auto side = [&] {
    const auto some = [&] { return draw.decades(-0.3, 0.3); };
    return to_state(Primitive{draw.between(0.05, 0.95), some(), mach * draw.between(0.5, 1), some(), some(),
                              draw.between(-0.2, 0.2), some()},
                    laws);
  };
  return {side(), side()};
}

/// What crosses a wave of this speed: mass, momentum, and the energy per mass of fluid with the parameter a, but for a
/// constant that the fluid keeps.
struct Crossing {
  double mass, momentum, enthalpy;

  Crossing(const FanState& state, double speed, double a)
      : mass(state.alpha * state.rho * (state.u - speed)),
        momentum(mass * (state.u - speed) + state.alpha * state.p),
        enthalpy(0.5 * square(state.p / a) + state.p / state.rho + 0.5 * square(state.u - speed)) {}
};

/// Checks every wave of one phase, and returns the force that the alpha contact exerts on it.
double check_waves(const PhaseFan& phase, const FaceFan& fan) {
  double force = 0;
  CHECK(std::ranges::is_sorted(phase.speeds));
  for (std::size_t i = 0; i < phase.speeds.size(); ++i) {
    const double a = phase.speeds[i] < fan.u1_star ? phase.a_left : phase.a_right;
    const Crossing left(phase.states[i], phase.speeds[i], a);
    const Crossing right(phase.states[i + 1], phase.speeds[i], a);
    CHECK(phase.states[i].rho > 0);
    CHECK(abs(right.mass - left.mass) < 1e-10);
    if (phase.states[i].alpha == phase.states[i + 1].alpha) {
      CHECK(abs(right.momentum - left.momentum) < 1e-9);
      continue;
    }
    force = right.momentum - left.momentum;
    const double energy_made = left.mass * (right.enthalpy - left.enthalpy);
    CHECK(energy_made < 1e-8);
    CHECK((energy_made < -1e-8) == (fan.dissipative && &phase == &fan.phase1));
  }
  return force;
}

}  // namespace

TEST_CASE("in each order of waves the sided fan obeys the jump conditions, and makes no energy") {
  const FluxSettings settings{{ideal_gas(1.4), stiffened_gas(3, 1)}};
  std::array<int, 3> seen{};  // subsonic, with a shock in the contact, supersonic
  for (std::uint64_t seed = 0; seed < 2000; ++seed) {
    CAPTURE(seed);
    Draw draw(seed);
    const auto [left, right] = mild_face(draw, settings.laws, draw.between(-5, 5));
    const FaceFan fan = face_fan(Scheme::sided, left, right, settings).value();
    ++seen[fan.supersonic ? (fan.dissipative ? 1 : 2) : 0];
    CHECK(abs(check_waves(fan.phase1, fan) + check_waves(fan.phase2, fan)) < 1e-9);
  }
  CHECK(std::ranges::min(seen) > 100);
}

TEST_CASE("with equal parameters on both sides, a subsonic sided fan gives the paper's flux") {
  const FluxSettings settings{{ideal_gas(1.4), stiffened_gas(3, 1)}};
  int compared = 0;
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    Draw draw(seed);
    const auto [left, right] = mild_face(draw, settings.laws, draw.between(-0.5, 0.5));
    const RelaxationFan<double> paper = admissible_fan(left, right, settings);
    if (paper.dissipative) continue;
    ++compared;
    const SidedFan<double> sided = sided_fan(left, right, {{paper.a1, paper.a1}, {paper.a2, paper.a2}});
    const auto [one, two] = difference(fan_flux(left, right, sided).minus, 1.0, fan_flux(left, right, paper).minus);
    CAPTURE(seed);
    for (const Conserved<double>& gap : {one, two}) {
      CHECK(abs(gap.alpha) + abs(gap.mass) + abs(gap.momentum) + abs(gap.energy) < 1e-12);
    }
  }
  CHECK(compared > 400);
}

TEST_CASE("a fluid that meets its mirror image, as at a wall, has one parameter to the bit") {
  const Laws laws{ideal_gas(1.4), stiffened_gas(3, 1)};
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Draw draw(seed);
    const State<double> state = mild_face(draw, laws, 1)[0];
    const State<double> image = to_state(mirrored(to_primitive(state)), laws);
    const auto [one, two] = shock_impedances(laws, to_state(to_primitive(state), laws), image);
    CHECK(one.left == one.right);
    CHECK(two.left == two.right);
  }
}

TEST_CASE("a small jump of alpha keeps the energy to rounding, mostly after one step of Newton's method") {
  int sure = 0;
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    CAPTURE(seed);
    Draw draw(seed);
    const double widening = draw.between(-1, 1) * draw.decades(-8, -2);
    const SidedContact<double> contact{.up = min(1 - widening, 1),
                                       .down = min(1 + widening, 1),
                                       .widening = widening,
                                       .r = 1 + draw.between(-1, 1) * draw.decades(-8, -2),
                                       .k = draw.decades(-3, 3),
                                       .tau = 1,
                                       .target = draw.between(0, 0.8)};
    const FlowGuess<double> guess = guess_flow(contact);
    sure += improved_guess(contact, guess, lead_at(contact, guess.flow)).is_sure ? 1 : 0;
    const Passage<double> passage = solve_passage(contact, true);
    const double before = square(passage.tau_before) * (1 - square(passage.mach_before));
    const double after = square(passage.tau_after) * (1 - square(passage.mach_after));
    CHECK(abs(after - before) < 1e-14);
    CHECK(abs(passage.m - contact.target - contact.k * passage.q) < 1e-14 * (1 + contact.k));
  }
  CHECK(sure > 900);
}
