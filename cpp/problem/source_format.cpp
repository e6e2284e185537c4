#include "problem/source_format.hpp"

#include "problem/defaults.hpp"
#include "problem/keys.hpp"

namespace bnlab {
namespace {

Spheres read_spheres(const Node& node) {
  static_cast<void>(node.object({"diameter", "viscosity", "dispersed"}));
  return {.diameter = node["diameter"].number(positive_numbers).value_or(1),
          .viscosity = node["viscosity"].number(positive_numbers).value_or(1),
          .dispersed = static_cast<int>(node["dispersed"].number({.low = 1, .high = 2, .whole = true}).value_or(1))};
}

void read_rate(const Node& node, const Exchange& exchange, Sources& sources) {
  const Json& value = node.value();
  double& rate = sources.*exchange.rate;
  if (value.string() == "instant") {
    rate = instant;
  } else if (value.string() == "delayed" && exchange.rate == &Sources::chemical) {
    rate = 1;
  } else if (!node.given() || (value.is_number() && exchange.key.range.contains(value.number()))) {
    rate = value.number();
  } else if (!value.is_object()) {
    const std::string words = exchange.rate == &Sources::chemical ? R"("instant", "delayed")" : R"("instant")";
    node.reject(exchange.key.range.words() + ", or " + words + R"(, or a relaxation time like { "time": 1e-3 })",
                value.is_number() ? "out-of-range" : "wrong-type");
  } else if (exchange.rate == &Sources::velocity && !node["time"].given() && !value.members().empty()) {
    sources.spheres = read_spheres(node);
    rate = 1;
  } else if (node.object({"time"})) {
    sources.*exchange.time = node["time"].number(positive_numbers).value_or(1);
    rate = 1;
  }
}

Json rate_json(const Sources& sources, const Exchange& exchange) {
  if (exchange.rate == &Sources::chemical && sources.is_delayed()) return "delayed";
  if (sources.*exchange.time > 0) return Json().set("time", sources.*exchange.time);
  if (const auto& [diameter, viscosity, dispersed] = sources.spheres;
      exchange.rate == &Sources::velocity && diameter > 0) {
    return Json().set("diameter", diameter).set("viscosity", viscosity).set("dispersed", dispersed);
  }
  return sources.*exchange.rate == instant ? Json("instant") : Json(sources.*exchange.rate);
}

void read_gravity(const Node& node, Problem& problem) {
  if (problem.is_tube() || !node.given()) return node.read(problem.axes[0].gravity);
  if (node.value().items().size() != problem.dimensions()) {
    return node.reject(problem.dimensions() == 2 ? "a list of two numbers, the accelerations along x and along y"
                                                 : "a list of three numbers, the accelerations along x, y and z");
  }
  for (std::size_t a = 0; a < problem.dimensions(); ++a) node.item(a).read(problem.axes[a].gravity);
}

/// A formula is tried on a coarse mesh, at 16 times, or 8 in a box. A run checks all of its own cells.
bool is_finite_throughout(const Node& node, const Formula& formula, Variables allowed, const Problem& problem) {
  const std::size_t cells = std::array<std::size_t, most_dimensions>{256, 16, 8}[problem.dimensions() - 1];
  for (std::size_t n = 0; n < most_samples && std::isfinite(problem.mesh().dx()); ++n) {
    Point point;
    std::size_t rest = n;
    for (std::size_t a = 0; a < problem.dimensions(); ++a, rest /= cells)
      point.along(a) = Mesh{problem.axes[a].low, problem.axes[a].high, cells}.centre(rest % cells);
    point.t = Mesh{0, problem.end_time, allowed.z ? 8U : 16U}.centre(rest);
    if (!checked_value(node, formula, {}, allowed, point)) return false;
  }
  return true;
}

void read_heat(const Node& node, const KnownLaws& laws, Problem& problem) {
  if (!node.given() || node.value().dump() == "0") return;
  const Variables allowed = problem.variables(true);
  problem.heat = read_formula(node, {}, problem.parameters, allowed);
  problem.given.set(heat_key.name, node.value());
  if (!problem.heat || !is_finite_throughout(node, *problem.heat, allowed, problem)) return;
  if (std::ranges::any_of(laws, [](const std::optional<Law>& law) { return law && is_barotropic(*law); }))
    node.fault("conflict", "cannot warm an isentropic phase, which has no energy equation; use another law");
}

void imply_exchanges(const Node& node, Problem& problem) {
  const Sources implied = implied_sources(problem);
  if (!node["velocity"].given()) problem.sources.velocity = implied.velocity;
  if (node["pressure"].given()) return;
  problem.sources.pressure = implied.pressure;
  problem.sources.pressure_time = implied.pressure_time;
  problem.sources.traces = implied.traces;
}

/// The correlation is for phases of one pressure and one temperature, and was fitted with one velocity.
void read_delay(const Node& node, Problem& problem) {
  if (node["chemical"].value().string() != "delayed" || problem.one_fluid) return;
  Sources& sources = problem.sources;
  sources.critical_pressure =
      problem.materials[0] && problem.materials[1]
          ? max(critical_pressure(*problem.materials[0]), critical_pressure(*problem.materials[1]))
          : 0;
  if (!sources.is_delayed())
    node["chemical"].fault(
        "conflict", R"("delayed" needs named materials of water or CO2, such as "iapws-water" and "iapws-steam")");
  if (!node["velocity"].given()) sources.velocity = instant;
  for (const auto& [key, rate] : {std::pair("pressure", &sources.pressure), {"temperature", &sources.temperature}}) {
    if (node[key].given() && *rate < instant)
      node[key].fault("conflict", R"(must be "instant", or left out, beside "chemical": "delayed")");
    *rate = instant;
  }
  sources.pressure_time = 0;
}

}  // namespace

void read_sources(const Node& node, const KnownLaws& laws, Problem& problem) {
  Sources& sources = problem.sources = default_sources;
  const bool one_fluid = problem.one_fluid;
  std::vector<std::string_view> keys{gravity_key.name, heat_key.name,     "freeFall",
                                     "friction",       "evaporationOnly", "traces"};
  for (const Exchange& exchange : exchanges) keys.push_back(exchange.key.name);
  if (node.given() && !node.object(keys)) return;

  for (const Exchange& exchange : exchanges) {
    const Node rate = node[exchange.key.name];
    read_rate(rate, exchange, sources);
    if (!(sources.*exchange.rate > 0)) continue;
    if (one_fluid) rate.fault("conflict", "is an exchange between two phases, and there is no phase2");
    for (std::size_t phase = 0; phase < 2 && exchange.needs_temperature && !one_fluid; ++phase) {
      const std::optional<Law>& law = laws[phase];
      if (law && has_temperature(*law) && !has_entropy(*law) && exchange.rate == &Sources::chemical)
        rate.fault("conflict", "needs an entropy, and phase " + std::to_string(phase + 1) + "'s law has none");
      if (!law || has_temperature(*law)) continue;
      rate.fault("conflict", "needs a temperature, and phase " + std::to_string(phase + 1) + "'s " +
                                 std::string(type_of(*law)) + R"( law has none; use a law with a "cv")");
    }
  }
  imply_exchanges(node, problem);
  read_delay(node, problem);
  if (const auto& [first, second] = problem.materials;
      sources.chemical > 0 && first && second && has_temperature(first->law) && has_temperature(second->law)) {
    if (const std::string fault = mass_transfer_fault(*first, *second); !fault.empty())
      node["chemical"].fault("conflict", fault);
  }
  if (const Node friction = node["friction"]; friction.given() && friction.object({"factor", "diameter"})) {
    sources.friction = {.factor = friction["factor"].number({.low = 0}).value_or(0),
                        .diameter = friction["diameter"].number(positive_numbers).value_or(1)};
  }
  if (!problem.is_tube() && node["friction"].given())
    node["friction"].fault("conflict", "is that of a pipe's wall, and has no meaning " + problem.in_its_space());
  read_gravity(node[gravity_key.name], problem);
  read_heat(node[heat_key.name], laws, problem);
  bool falls_freely = false;
  node["freeFall"].read(falls_freely);
  for (Axis& axis : problem.axes) axis.falls_freely = falls_freely;
  node["evaporationOnly"].read(sources.evaporation_only);
  node["traces"].read(sources.traces, traces_names);
}

Json sources_json(const Problem& problem) {
  const Sources& sources = problem.sources;
  Json result = Json::Object{};
  const Sources implied = implied_sources(problem);
  // A time that follows from the spheres is left out, so that it goes on following them.
  const bool follows_spheres = implied.pressure_time > 0 && sources.pressure_time == implied.pressure_time;
  for (const Exchange& exchange : exchanges) {
    if (follows_spheres && exchange.rate == &Sources::pressure) continue;
    if (sources.*exchange.rate > 0 || implied.*exchange.rate > 0)
      result.set(exchange.key.name, rate_json(sources, exchange));
  }
  const Json gravity = Json::list(problem.axes, [](const Axis& axis) { return Json(axis.gravity); });
  if (problem.has_gravity()) result.set(gravity_key.name, !problem.is_tube() ? gravity : gravity.items()[0]);
  if (problem.axes[0].falls_freely) result.set("freeFall", true);
  if (const auto& [factor, diameter] = sources.friction; diameter > 0) {
    result.set("friction", Json().set("factor", factor).set("diameter", diameter));
  }
  if (problem.heat) result.set(heat_key.name, problem.given[heat_key.name]);
  if (sources.evaporation_only) result.set("evaporationOnly", true);
  if (follows_spheres || sources.traces != default_sources.traces)
    result.set("traces", traces_names[static_cast<std::size_t>(sources.traces)]);
  return result;
}

}  // namespace bnlab
