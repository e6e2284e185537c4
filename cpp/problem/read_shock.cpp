#include "problem/read_shock.hpp"

#include "problem/shock.hpp"

namespace bnlab {
namespace {

/// Along y and along z. Their numbers are odd, so that the middle sample lies in the middle of the front.
constexpr std::size_t samples_along_front = 65, samples_across_front = 17;

/// The initial states just ahead of the front. A later shape that covers only a part of the front
/// is painted over the shock, and so is not what it runs into.
std::vector<Primitive> states_ahead(const Shock& shock, const Problem& problem, std::size_t own) {
  const Mesh front{problem.axes[1].low, problem.axes[1].high, samples_along_front};
  const double x = shock.x + shock.direction * 1e-6 * (problem.axes[0].high - problem.axes[0].low);
  const Mesh depth =
      problem.dimensions() == 3 ? Mesh{problem.axes[2].low, problem.axes[2].high, samples_across_front} : Mesh{0, 0};
  std::vector<Point> points(front.cells * depth.cells);
  for (std::size_t k = 0; k < points.size(); ++k)
    points[k] = {.x = x, .y = front.centre(k % front.cells), .z = depth.centre(k / front.cells)};
  std::vector<Primitive> states(points.size());
  for (std::size_t i = 0; i < problem.layers.size(); ++i) {
    const Layer& layer = problem.layers[i];
    const auto covers = [&](Point point) { return contains(layer.shape, point); };
    if (!layer.state.fields[alpha_field] || (i > own && !std::ranges::all_of(points, covers))) continue;
    for (std::size_t k = 0; k < points.size(); ++k) {
      if (covers(points[k])) states[k] = layer.state.at(points[k], problem.laws);
    }
  }
  return states;
}

/// Whether a shock would find the two the same to 1 %. It feels a velocity against c, and a pressure against rho c².
bool are_alike(const Primitive& first, const Primitive& second, const Laws& laws) {
  const std::size_t host = first.alpha1 >= 0.5 ? 0 : 1;
  const std::array both{to_state(first, laws), to_state(second, laws)};
  const PhaseState<double>& one = phase_of(both[0], host);
  const PhaseState<double>& other = phase_of(both[1], host);
  const auto gap = [&](std::size_t c) { return first[velocity_slot(host, c)] - second[velocity_slot(host, c)]; };
  const double slip = std::hypot(gap(1), gap(2));
  const std::array gaps{first.alpha1 - second.alpha1, other.rho / one.rho - 1, (one.u - other.u) / one.c, slip / one.c,
                        (one.p - other.p) / modulus_of(one)};
  return std::ranges::all_of(gaps, [](double size) { return abs(size) < 0.01; });
}

/// With the velocities along x times `sign`, so that a shock to the left is the mirror image of one to the right.
Primitive facing(Primitive state, double sign) {
  state.u1 *= sign;
  state.u2 *= sign;
  return state;
}

}  // namespace

std::optional<Shock> read_shock(const Node& node, const Problem& problem) {
  if (!node.object({"x", "mach", "towards"})) return {};
  constexpr std::array<std::string_view, 2> sides{"left", "right"};
  const Axis& axis = problem.axes[0];
  const auto x = read_constant(node["x"], {.low = axis.low, .high = axis.high}, problem.parameters);
  const auto mach = read_constant(node["mach"], mach_numbers, problem.parameters);
  const auto side = node["towards"].given() ? node["towards"].choice(sides) : std::optional<std::size_t>(1);
  if (!x || !mach || !side) return {};
  if (*x == axis.low || *x == axis.high) {
    node["x"].reject("inside the domain, and not on its side", "out-of-range");
    return {};
  }
  return Shock{*x, *mach, *side == 1 ? 1.0 : -1.0};
}

std::optional<Primitive> state_behind(const Node& node, const Shock& shock, const Problem& problem, std::size_t own) {
  const std::vector<Primitive> states = states_ahead(shock, problem, own);
  const Primitive& ahead = states[states.size() / 2];
  if (!std::ranges::all_of(states, [&](const Primitive& other) { return are_alike(ahead, other, problem.laws); })) {
    node.fault("conflict", "needs the same fluid ahead of its front, at x = " + brief(shock.x) +
                               ", from the bottom to the top" +
                               (problem.dimensions() == 3 ? " and from the back to the front" : ""));
    return {};
  }
  try {
    return facing(behind_shock(facing(ahead, shock.direction), shock.mach, problem.laws, problem.one_fluid),
                  shock.direction);
  } catch (const InputError& error) {
    const Issue& issue = error.issues().front();
    if (issue.path == "mach") node["mach"].fault(issue.code, issue.message);
    if (issue.path != "mach") node.fault(issue.code, "runs into a state that " + issue.message);
    return {};
  }
}

}  // namespace bnlab
