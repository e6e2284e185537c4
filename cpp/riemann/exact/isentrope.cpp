#include "riemann/exact/isentrope.hpp"

#include <algorithm>

#include "riemann/exact/deadline.hpp"
#include "riemann/exact/search.hpp"

namespace bnlab::exact {
namespace {

constexpr double panel = 0.125;        // Of ln(rho), for one Gauss rule.
constexpr int panels_to_vacuum = 240;  // The density is then down by 1e13.
constexpr double log_resolution = 2e-16;

/// On a Noble-Abel isentrope (p + pInf)(v - b)^gamma is constant. `expansion` is the ratio of the two v - b.
Fluid noble_abel(const Nasg& gas, const Fluid& from, double p, double expansion) {
  const double free = (from.tau - gas.b) * expansion;
  const double tau = gas.b + free;
  const double e = gas.q + (p + gas.gamma * gas.p_inf) * free / (gas.gamma - 1);
  return {from.alpha, 1 / tau, tau, from.u, p, e, tau * sqrt(gas.gamma * (p + gas.p_inf) / free)};
}

/// The integral of c d(ln rho) from the vacuum.
double escape_speed(const Nasg& gas, const Fluid& state) {
  return 2 * state.c * (1 - gas.b * state.rho) / (gas.gamma - 1);
}

/// Along a rarefaction while ln(rho) changes by `width`, a panel at most: Gauss's rule of four points.
Fluid across_panel(const Law& law, const Fluid& from, double sign, double width) {
  constexpr std::array nodes{0.06943184420297371, 0.33000947820757187, 0.6699905217924281, 0.9305681557970262};
  constexpr std::array weights{0.17392742256872692, 0.32607257743127305, 0.32607257743127305, 0.17392742256872692};
  Fluid state = from;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    state = isentropic_at_density(law, state, from.rho * exp(nodes[i] * width));
    state.u += sign * width * weights[i] * state.c;
  }
  state = isentropic_at_density(law, state, from.rho * exp(width));
  return std::isfinite(state.u) ? state : unreached(state);
}

/// The last end of a panel, on the way down from `state`, at which `remaining` is still positive.
Fluid last_panel(const Law& law, Fluid state, double sign, Callback<double, const Fluid&> remaining) {
  for (int i = 0; i < panels_to_vacuum; ++i) {
    const Fluid next = across_panel(law, state, sign, -panel);
    if (!reached(next) || !(remaining(next) > 0)) break;
    state = next;
  }
  return state;
}

}  // namespace

std::optional<Nasg> closed_form(const Law& law) {
  if (const Nasg* gas = as_nasg(law)) return *gas;
  if (const Isentropic* gas = std::get_if<Isentropic>(&law)) return Nasg{.gamma = gas->gamma};
  return std::nullopt;
}

Fluid with_thermodynamics(const Law& law, const Fluid& like, double rho, double e) {
  return {like.alpha, rho, 1 / rho, like.u, pressure(law, rho, e), e, sound_speed(law, rho, e)};
}

Fluid isentropic_at_density(const Law& law, const Fluid& from, double rho) {
  if (rho == from.rho) return from;
  if (const std::optional<Nasg> gas = closed_form(law)) {
    const double expansion = (1 / rho - gas->b) / (from.tau - gas->b);
    if (!(expansion > 0)) return unreached(from);
    return noble_abel(*gas, from, (from.p + gas->p_inf) * pow(expansion, -gas->gamma) - gas->p_inf, expansion);
  }
  Deadline::check();
  return with_thermodynamics(law, from, rho, energy_on_isentrope(law, from.rho, from.e, rho));
}

Fluid isentropic_at_pressure(const Law& law, const Fluid& from, double p) {
  if (p == from.p) return from;
  if (const std::optional<Nasg> gas = closed_form(law)) {
    return noble_abel(*gas, from, p, pow((from.p + gas->p_inf) / (p + gas->p_inf), 1 / gas->gamma));
  }
  const auto excess = [&](double x) {
    const Fluid state = isentropic_at_density(law, from, from.rho * exp(x));
    return reached(state) && abs(x) < panel * panels_to_vacuum ? state.p - p : std::copysign(infinity, x);
  };
  const Root root = root_from(excess, 0, min(1.1 * abs(p - from.p) / bulk(from), 0.5), log_resolution);
  if (!root.found()) return unreached(from);
  Fluid state = isentropic_at_density(law, from, from.rho * exp(root.x));
  state.p = p;
  return state;
}

Fluid rarefied_to_pressure(const Law& law, const Fluid& ahead, double sign, double p) {
  if (const std::optional<Nasg> gas = closed_form(law)) {
    Fluid state = isentropic_at_pressure(law, ahead, p);
    state.u += sign * (escape_speed(*gas, state) - escape_speed(*gas, ahead));
    return state;
  }
  const Fluid start = last_panel(law, ahead, sign, [p](const Fluid& state) { return state.p - p; });
  Fluid state = isentropic_at_pressure(law, start, p);
  if (reached(state)) state.u = across_panel(law, start, sign, log(state.rho / start.rho)).u;
  return std::isfinite(state.u) ? state : unreached(state);
}

Fluid rarefied_to_speed(const Law& law, const Fluid& ahead, double sign, double speed, double tail) {
  const std::optional<Nasg> gas = closed_form(law);
  if (gas && gas->b == 0) {  // c is linear in x/t, and rho goes as c^(2/(gamma - 1)).
    const double c = max(0.0, (2 * ahead.c + (gas->gamma - 1) * sign * (speed - ahead.u)) / (gas->gamma + 1));
    const double rho = ahead.rho * pow(c / ahead.c, 2 / (gas->gamma - 1));
    const double e = gas->q + c * c / (gas->gamma * (gas->gamma - 1)) + (rho > 0 ? gas->p_inf / rho : 0);
    return {ahead.alpha, rho, 1 / rho, speed - sign * c, rho * c * c / gas->gamma - gas->p_inf, e, c};
  }
  const auto remaining = [&](const Fluid& state) {
    return state.rho < 0.9999 * tail ? -infinity : sign * (state.u - speed) + state.c;
  };
  const Fluid start = gas ? ahead : last_panel(law, ahead, sign, remaining);
  const auto at = [&](double x) {
    if (!gas) return across_panel(law, start, sign, x);
    return rarefied_to_pressure(law, ahead, sign, isentropic_at_density(law, ahead, ahead.rho * exp(x)).p);
  };
  const auto gap = [&](double x) {
    const Fluid state = at(x);
    return reached(state) ? remaining(state) : -infinity;
  };
  const Root root = root_from(gap, 0, panel, log_resolution);
  return root.found() ? at(root.x) : rarefied_to_vacuum(law, ahead, sign);
}

Fluid rarefied_to_vacuum(const Law& law, const Fluid& ahead, double sign) {
  if (const std::optional<Nasg> gas = closed_form(law)) {
    return {ahead.alpha, 0, infinity, ahead.u - sign * escape_speed(*gas, ahead), -gas->p_inf, 0, 0};
  }
  // Past the last panel c is taken for a power of rho.
  const Fluid last = last_panel(law, ahead, sign, [](const Fluid& /*state*/) { return 1.0; });
  const double power = log(last.c / isentropic_at_density(law, last, last.rho * exp(-panel)).c) / panel;
  return {ahead.alpha, 0, infinity, power > 0 ? last.u - sign * last.c / power : not_a_number, 0, 0, 0};
}

}  // namespace bnlab::exact
