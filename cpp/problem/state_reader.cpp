#include "problem/state_reader.hpp"

#include <algorithm>

#include "model/presence.hpp"
#include "problem/keys.hpp"
#include "problem/saturation.hpp"

namespace bnlab {
namespace {

/// A typed pressure must be this close to the one that a barotropic law gives: five digits.
constexpr double pressure_tolerance = 1e-4;

constexpr std::array<std::string_view, 4> one_fluid_keys{"rho", "u", "p", "T"};
constexpr std::array<std::string_view, 5> shorthand_keys{"u", "p", "T", "T1", "T2"};
constexpr std::array<std::array<std::string_view, 3>, most_dimensions> velocity_keys{
    {{"u", "u1", "u2"}, {"v", "v1", "v2"}, {"w", "w1", "w2"}}};

// Phases count from 0 here, as in `KnownLaws`.
std::size_t density_of(std::size_t phase) { return field_of(Kind::density, static_cast<int>(phase) + 1); }
std::size_t velocity_of(std::size_t phase) { return field_of(Kind::velocity, static_cast<int>(phase) + 1); }
std::size_t pressure_of(std::size_t phase) { return field_of(Kind::pressure, static_cast<int>(phase) + 1); }
std::size_t phase_of(std::size_t field) { return static_cast<std::size_t>(state_fields[field].phase - 1); }

bool is_absent(const Primitive& state, std::size_t phase) { return state.alpha1 == static_cast<double>(phase); }

bool follows_from_density(std::size_t field, const KnownLaws& laws) {
  if (state_fields[field].kind != Kind::pressure) return false;
  const std::optional<Law>& law = laws[phase_of(field)];
  return law && is_barotropic(*law);
}

const Allowed& range_of(const Entry& entry, std::size_t field) {
  return entry.is_temperature ? positive_numbers : field_keys[field].range;
}

/// Checks one phase against its law, and supplies the pressure of a barotropic one.
void check_phase(Primitive& state, std::size_t phase, const Law& law, const Node& density, const Node& pressure_node,
                 const std::string& where) {
  const double rho = state[density_of(phase)];
  const double u = state[velocity_of(phase)];
  double& p = state[pressure_of(phase)];
  // Values that were all copied from another state are checked there.
  if (std::isnan(rho) || (!density.given() && !pressure_node.given() && !is_barotropic(law))) return;
  if (is_barotropic(law)) {
    const double own = pressure(law, rho, energy(law, rho, 0));
    if (pressure_node.given() && std::abs(p - own) > pressure_tolerance * std::abs(own)) {
      pressure_node.reject(brief(own) + ", which the law gives at this density, or be left out", "inadmissible");
    }
    p = own;
  }
  if (std::isnan(p)) return;
  const std::string name = "phase " + std::to_string(phase + 1) + "'s " + std::string(type_of(law)) + " law";
  if (const auto fault = state_fault(law, rho, p)) {
    const bool blames_density = fault->of_density || !pressure_node.given();
    (blames_density ? density : pressure_node)
        .fault("inadmissible", name + " does not admit this state" + where + ": " + fault->clause);
    p = not_a_number;
  } else if (std::isinf(sound_speed(law, rho, energy(law, rho, p))) || std::isinf(rho * u * u) || std::isinf(1 / rho)) {
    density.fault("inadmissible", "the energy or the sound speed of this state overflows; rescale the problem");
  }
}

/// Why a phase that is more than a trace cannot be `given` this temperature or density; empty if it can. Only a real
/// fluid is refused by its density.
std::string range_fault(const Primitive& state, std::size_t phase, double given, bool is_temperature,
                        const KnownLaws& laws) {
  const std::optional<Material>& material = laws.materials[phase];
  const bool counts = (phase == 0 ? state.alpha1 : 1 - state.alpha1) >= least_presence;
  if (!material || !counts || (!is_temperature && material->good.fit == nullptr)) return "";
  const double p = state[pressure_of(phase)];
  return density_fault(*material, p,
                       is_temperature ? given : temperature(material->law, given, energy(material->law, given, p)));
}

/// Whose boiling point "saturation" means: that of the phase's own material, or else of the other's, or of the two
/// laws.
Laws boiling_pair(const KnownLaws& laws, std::size_t phase) {
  for (const std::size_t k : {phase, 1 - phase}) {
    const std::optional<Material>& material = laws.materials[k];
    if (auto pair = material ? boiling_pair(*material, laws.materials[1 - k]) : std::nullopt) return *pair;
  }
  if (!laws[0] || !laws[1] || (laws.materials[0] && laws.materials[1])) return {};
  return {*laws[0], *laws[1]};
}

/// The temperature "saturation" at the `node`, for the pressure p.
double boiling_point(const Node& node, double p, std::size_t phase, const KnownLaws& laws, const std::string& where) {
  const double kelvin = boiling_temperature(boiling_pair(laws, phase), p);
  if (std::isnan(kelvin) && !std::isnan(p) && laws[0] && laws[1]) {
    node.fault("conflict", "there is no boiling point at the pressure " + brief(p) + where +
                               R"(; "saturation" needs a liquid or a vapour such as "iapws-water", )"
                               "and a pressure above 0 and short of its critical point");
  }
  return kelvin;
}

/// For each state, the nearest one that `is_donor`, or `count` if there is none.
std::vector<std::size_t> nearest(std::size_t count, const std::function<bool(std::size_t)>& is_donor) {
  std::vector<std::size_t> donors(count);
  for (std::size_t i = 0, left = count; i < count; ++i) donors[i] = left = is_donor(i) ? i : left;
  for (std::size_t i = count, right = count; i-- > 0;) {
    if (donors[i] == i) right = i;
    if (right < count && (donors[i] == count || right - i < i - donors[i])) donors[i] = right;
  }
  return donors;
}

/// Gives an absent phase the values of the nearest state that has the phase or, failing that, gives values for it.
void fill_absent(std::vector<Primitive>& states, std::size_t field, const StateReader::Place& place,
                 const KnownLaws& laws) {
  const std::size_t count = states.size();
  auto donors = nearest(count, [&](std::size_t i) { return !is_absent(states[i], phase_of(field)); });
  if (donors[0] == count) donors = nearest(count, [&](std::size_t i) { return place(i, field).node.given(); });
  if (donors[0] == count) return;
  for (std::size_t i = 0; i < count; ++i) {
    if (place(i, field).node.given()) continue;
    const Primitive& donor = states[donors[i]];
    const std::optional<Law>& law = laws[phase_of(field)];
    const bool by_temperature = law && place(donors[i], field).is_temperature;
    states[i][field] =
        by_temperature ? density_at(*law, donor[pressure_of(phase_of(field))], donor[field]) : donor[field];
  }
}

/// An absent phase's values do not count, so where they are missing, or its law does not admit them, any will do.
void make_up_absent(Primitive& state, std::size_t phase, const Laws& laws) {
  const std::size_t host = 1 - phase;
  double& rho = state[density_of(phase)];
  double& p = state[pressure_of(phase)];
  if (std::isnan(state[velocity_of(phase)])) state[velocity_of(phase)] = state[velocity_of(host)];
  if (std::isnan(p)) p = state[pressure_of(host)];
  PhaseState<double> own = state_of(laws[phase], 1, rho, 0, p);
  if (!admissible(own)) {
    const PhaseState<double> other = state_of(laws[host], 1, state[density_of(host)], 0, state[pressure_of(host)]);
    own = plausible_state(laws[phase], p, temperature(laws[host], other.rho, other.e),
                          (is_gas(laws[host]) ? 1 : 1e-3) * other.rho);
  }
  std::tie(rho, p) = std::pair(own.rho, own.p);
}

}  // namespace

bool StateReader::is_state(const Node& node, std::string_view extra_key) const {
  std::vector<std::string_view> keys(one_fluid_keys.begin(), one_fluid_keys.end());
  if (!one_fluid) {
    keys.assign(field_names.begin(), field_names.end());
    keys.insert(keys.end(), shorthand_keys.begin(), shorthand_keys.end());
  }
  for (std::size_t c = 1; c < components(); ++c)
    keys.insert(keys.end(), velocity_keys[c].begin(), velocity_keys[c].begin() + (one_fluid ? 1 : 3));
  if (!extra_key.empty()) keys.push_back(extra_key);
  if (!node.object(keys)) return false;
  for (const std::string k : {"", "1", "2"}) {
    if (node["rho" + k].given() && node["T" + k].given()) {
      node["T" + k].fault("conflict", "with the pressure it sets rho" + k + ", which is given too; keep one");
    }
  }
  return true;
}

// NOLINTNEXTLINE(misc-no-recursion): a temperature asks for a pressure, which asks for nothing
Entry StateReader::entry(const Node& state, std::size_t field) const {
  static const Json whole = 1.0;
  const auto& [name, kind, phase] = state_fields[field];
  if (kind == Kind::fraction) return {one_fluid ? state[name].holding(whole) : state[name]};
  if (kind == Kind::velocity) return {velocity(state, phase_of(field), 0)};
  const Node both = state[name.substr(0, name.size() - 1)];
  Node own = one_fluid ? both : state[name];
  if (own.given()) return {own};
  if (kind != Kind::density) return {both.given() ? both : own};
  const Node own_temperature = state["T" + std::to_string(phase)];
  const Node temperature = own_temperature.given() ? own_temperature : state["T"];
  if (!temperature.given()) return {own};
  const auto is_saturation = [](const auto& parameter) { return parameter.first == "saturation"; };
  if (temperature.value().string() != "saturation" || std::ranges::any_of(parameters, is_saturation))
    return {temperature, true};
  // An absent phase may have no pressure but the other's.
  const Node pressure = entry(state, pressure_of(phase_of(field))).node;
  const Node other = entry(state, pressure_of(1 - phase_of(field))).node;
  return {temperature, true, pressure.given() || !other.given() ? pressure : other};
}

Node StateReader::velocity(const Node& state, std::size_t phase, std::size_t component) const {
  const auto& [both, first, second] = velocity_keys[rotated_component(normal, component)];
  Node own = state[phase == 0 ? first : second];
  return one_fluid || (!own.given() && state[both].given()) ? state[both] : own;
}

bool StateReader::may_be_left_out(const Primitive& state, std::size_t field) const {
  return field != alpha_field && (is_absent(state, phase_of(field)) || follows_from_density(field, laws));
}

// NOLINTNEXTLINE(misc-no-recursion): a temperature asks for a pressure, which asks for nothing
double StateReader::value(const Entry& entry, std::size_t field, Point point) const {
  if (const std::optional<Node>& pressure = entry.boils_at) {
    const std::size_t phase = phase_of(field);
    return boiling_point(entry.node, value({*pressure}, pressure_of(phase), point), phase, laws,
                         pressure->value().is_string() ? place_text(variables, point) : "");
  }
  const Allowed& range = range_of(entry, field);
  if (entry.node.value().is_number()) return entry.node.number(range).value_or(not_a_number);
  const std::optional<Formula> formula = read_formula(entry.node, range, parameters, variables);
  return formula ? checked_value(entry.node, *formula, range, variables, point).value_or(not_a_number) : not_a_number;
}

void StateReader::complete(Primitive& state, const std::function<Entry(std::size_t)>& place, Point point) const {
  for (std::size_t phase = 0; phase < (one_fluid ? 1 : 2); ++phase) {
    const std::optional<Law>& law = laws[phase];
    if (!law) continue;
    const Entry given = place(density_of(phase));
    const Node& density = given.node;
    const bool is_temperature = given.is_temperature;
    const Node pressure_node = place(pressure_of(phase)).node;
    const bool is_formula = density.value().is_string() || pressure_node.value().is_string();
    double& rho = state[density_of(phase)];
    if (is_absent(state, phase)) {
      if (is_temperature) rho = density_at(*law, state[pressure_of(phase)], rho);
      continue;
    }
    if (is_temperature && !has_temperature(*law)) {
      density.fault("conflict", "phase " + std::to_string(phase + 1) +
                                    R"('s law has no temperature; give it a "cv", or give its density)");
    }
    if (const std::string fault = density.given() ? range_fault(state, phase, rho, is_temperature, laws) : "";
        !fault.empty()) {
      density.fault("material-range", fault);
      rho = not_a_number;
    }
    // A pressure that the law refuses has no density. Any will do to say why.
    if (is_temperature) rho = abs(density_at(*law, state[pressure_of(phase)], rho));
    if (is_temperature && rho == 0) rho = 1;
    check_phase(state, phase, *law, density, pressure_node, is_formula ? place_text(variables, point) : "");
  }
  if (one_fluid) std::tie(state.rho2, state.u2, state.p2) = std::tie(state.rho1, state.u1, state.p1);
  for (std::size_t phase = 0; phase < 2 && laws[0] && laws[1]; ++phase) {
    if (is_absent(state, phase)) make_up_absent(state, phase, known_laws());
  }
}

std::vector<Primitive> StateReader::states(std::size_t count, const Place& place,
                                           const std::function<Point(std::size_t)>& point) const {
  std::vector<Primitive> states(count, unknown_state);
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t field = 0; field < field_count; ++field) {
      const Entry given = place(i, field);
      if (given.node.given() || !may_be_left_out(states[i], field)) states[i][field] = value(given, field, point(i));
    }
  }
  for (std::size_t field = 0; field < field_count; ++field) {
    if (field != alpha_field && !follows_from_density(field, laws)) fill_absent(states, field, place, laws);
  }
  for (std::size_t i = 0; i < count; ++i)
    complete(states[i], [&](std::size_t field) { return place(i, field); }, point(i));
  return states;
}

StateFormula StateReader::formula(const Node& state) const {
  StateFormula result;
  for (std::size_t field = 0; field < field_count; ++field) {
    const Entry given = entry(state, field);
    std::optional<Formula>& formula = result.fields[field];
    if (given.node.given())
      formula = read_formula(given.boils_at.value_or(given.node), range_of(given, field), parameters, variables);
    if (given.boils_at && formula && formula->varies()) {
      result.boiling[phase_of(field)] = boiling_pair(laws, phase_of(field));
    } else if (given.boils_at) {
      formula = Formula(value(given, field, {}));
    }
    if (given.is_temperature) result.by_temperature[phase_of(field)] = true;
  }
  for (std::size_t c = 1; c < components(); ++c) {
    for (std::size_t phase = 0; phase < 2; ++phase) {
      if (const Node v = velocity(state, phase, c); v.given())
        result.fields[velocity_slot(phase, c)] = read_formula(v, {}, parameters, variables);
    }
  }
  return result;
}

bool StateReader::admits(const Node& state, const StateFormula& formula, const Primitive& rest, Point point) const {
  const Laws both = known_laws();
  const Primitive values = formula.at(point, both, rest);
  const auto [one, two] = to_state(values, both);
  const auto is_valid_phase = [](const PhaseState<double>& phase) {
    return phase.alpha == 0 || (admissible(phase) && std::isfinite(phase.u));
  };
  for (std::size_t c = 1; c < components(); ++c) {
    for (std::size_t phase = 0; phase < 2; ++phase) {
      const std::optional<Formula>& v = formula.fields[velocity_slot(phase, c)];
      if (v && !checked_value(velocity(state, phase, c), *v, {}, variables, point)) return false;
    }
  }
  const auto is_in_range = [&](std::size_t phase) {
    const std::optional<double> given = formula.value(density_of(phase), point);
    return !given || range_fault(values, phase, *given, formula.by_temperature[phase], laws).empty();
  };
  if (is_valid_phase(one) && is_valid_phase(two) && is_in_range(0) && is_in_range(1)) return true;
  Primitive reread = rest;
  for (std::size_t field = 0; field < field_count; ++field) {
    if (const Entry given = entry(state, field); given.node.given()) reread[field] = value(given, field, point);
  }
  complete(reread, [&](std::size_t field) { return entry(state, field); }, point);
  return false;
}

// NOLINTNEXTLINE(misc-no-recursion): at most limits::nesting deep
bool uses_shorthand(const Json& part) {
  for (const auto& [key, value] : part.members()) {
    const bool is_new =
        key == "state" || key == "rho" || std::ranges::find(shorthand_keys, key) != shorthand_keys.end();
    if (is_new || value.is_string() || uses_shorthand(value)) return true;
  }
  return std::ranges::any_of(part.items(), [](const Json& item) { return item.is_string() || uses_shorthand(item); });
}

}  // namespace bnlab
