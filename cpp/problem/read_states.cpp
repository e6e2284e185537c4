#include "problem/read_states.hpp"

#include <algorithm>
#include <iterator>

#include "problem/discontinuities.hpp"

namespace bnlab {
namespace {

/// States that are objects, each of which holds up to its `until`.
struct Pieces {
  std::vector<Node> nodes;
  std::vector<double> until;
};

/// Where the mesh is too fine to try at every centre, one with fewer cells stands in.
Mesh sampled(const Mesh& mesh) { return {mesh.left, mesh.right, std::min(mesh.cells, most_samples)}; }

/// A formula is first read in the middle of its piece.
std::vector<Primitive> read_objects(const Pieces& pieces, std::string_view extra_key, const StateReader& reader,
                                    const Mesh& mesh) {
  std::vector<Node> objects;
  for (const Node& node : pieces.nodes) {
    if (reader.is_state(node, extra_key)) objects.push_back(node);
  }
  if (objects.empty()) return std::vector(pieces.nodes.size(), unknown_state);
  const auto point = [&](std::size_t i) {
    const double from = i > 0 && i <= pieces.until.size() ? pieces.until[i - 1] : mesh.left;
    const double middle = 0.5 * (from + (i < pieces.until.size() ? pieces.until[i] : mesh.right));
    const double centre = mesh.centre(mesh.containing(middle));
    return Point{.x = std::abs(centre - middle) < middle - from ? centre : middle};
  };
  std::vector<Primitive> states = reader.states(
      objects.size(), [&](std::size_t i, std::size_t field) { return reader.entry(objects[i], field); }, point);
  states.resize(pieces.nodes.size(), unknown_state);
  return states;
}

bool is_known(const Primitive& state) { return state == state; }  // NOLINT(misc-redundant-expression): not if NaN

std::vector<double> jumps_of(const Formulas& regions, const Mesh& mesh) {
  std::vector<double> jumps = regions.until;
  for (std::size_t i = 0; i < regions.formulas.size(); ++i) {
    const double from = i > 0 ? regions.until[i - 1] : mesh.left;
    const double to = i < regions.until.size() ? regions.until[i] : mesh.right;
    const Mesh whole{mesh.left, mesh.right, search_intervals};
    const Mesh samples{from, to, 1 + whole.containing(mesh.left + (to - from))};
    for (const std::optional<Formula>& field : regions.formulas[i].fields) {
      if (!field || !field->varies()) continue;
      const auto value = [&](double x) { return field->at({.x = x}); };
      std::ranges::copy(discontinuities(value, samples), std::back_inserter(jumps));
    }
  }
  return jumps;
}

/// Nothing unless the states are free of faults so far, and one varies.
std::optional<Formulas> read_formulas(const Pieces& pieces, const std::vector<Primitive>& states,
                                      const StateReader& reader, const Mesh& mesh) {
  if (!std::ranges::all_of(states, is_known) || pieces.until.size() + 1 != states.size()) return {};
  Formulas result{.until = pieces.until, .formulas = {}, .states = {}, .laws = reader.known_laws(), .given = {}};
  for (const Node& node : pieces.nodes) result.formulas.push_back(reader.formula(node));
  if (!std::ranges::any_of(result.formulas, &StateFormula::varies)) return {};
  for (std::size_t i = 0; i < states.size(); ++i) {
    for (std::size_t field = 0; field < field_count; ++field) {
      if (!result.formulas[i].fields[field]) result.formulas[i].fields[field] = Formula(states[i][field]);
    }
  }
  for (std::size_t j = 0; j < sampled(mesh).cells; ++j) {
    const Point point{.x = sampled(mesh).centre(j)};
    const auto i = static_cast<std::size_t>(std::ranges::lower_bound(pieces.until, point.x - mesh.rounding()) -
                                            pieces.until.begin());
    if (!reader.admits(pieces.nodes[i], result.formulas[i], states[i], point)) return {};
    result.states.push_back(result.formulas[i].at(point, result.laws));
  }
  return result;
}

Pieces regions_of(const Node& node, Allowed ahead) {
  const std::size_t count = node.array(1, "states").value_or(0);
  Pieces pieces;
  for (std::size_t i = 0; i < count; ++i) {
    const Node until = pieces.nodes.emplace_back(node.item(i))["until"];
    if (i + 1 == count && until.given()) until.fault("conflict", "the last region runs to the end; remove this key");
    if (i + 1 == count || !pieces.nodes.back().value().is_object()) continue;
    if (const auto x = until.number(ahead)) {
      pieces.until.push_back(*x);
      ahead = {.low = *x, .high = ahead.high, .above_low = true};
    }
  }
  return pieces;
}

Profile read_profile(const Node& node, const StateReader& reader) {
  Profile profile;
  if (!reader.is_state(node, "x")) return profile;
  const std::optional<std::size_t> count = node["x"].array(1, "numbers");
  if (!count) return profile;
  profile.x = node["x"].rising_numbers(1).value_or(std::vector<double>{});
  bool complete = true;
  std::vector<Entry> columns;
  for (std::size_t field = 0; field < field_count; ++field) {
    const Node& column = columns.emplace_back(reader.entry(node, field)).node;
    if (columns.back().boils_at) continue;
    const bool is_implied =
        column.given() ? reader.one_fluid && field == alpha_field : reader.may_be_left_out(unknown_state, field);
    if (column.value().items().size() == *count || is_implied) continue;
    column.reject("a list of " + std::to_string(*count) + " numbers, one for each x");
    complete = false;
  }
  const auto place = [&](std::size_t i, std::size_t field) {
    const auto& [column, is_temperature, boils_at] = columns[field];
    if (boils_at) return Entry{column, true, boils_at->item(i)};
    return Entry{column.value().is_number() ? column : column.item(i), is_temperature};
  };
  const auto point = [&](std::size_t i) { return Point{.x = i < profile.x.size() ? profile.x[i] : 0}; };
  if (complete) profile.states = reader.states(*count, place, point);
  return profile;
}

}  // namespace

Initial read_initial(const Node& node, const StateReader& reader, const Allowed& domain, const Mesh& mesh) {
  if (!node.object({"x0", "left", "right", "regions", "profile", "state"})) return Regions{};
  const bool riemann = node["x0"].given() || node["left"].given() || node["right"].given();
  const std::array forms{riemann, node["regions"].given(), node["profile"].given(), node["state"].given()};
  if (std::ranges::count(forms, true) > 1) {
    node.fault("conflict",
               R"(takes only one of its forms: "x0", "left" and "right"; or "regions"; or "profile"; or "state")");
  }
  const bool has_regions = node["regions"].given();
  const bool has_jump = !has_regions && !node["state"].given();
  if (!has_regions && node["profile"].given()) return read_profile(node["profile"], reader);
  Pieces pieces = has_regions ? regions_of(node["regions"], domain) : Pieces{{node["state"]}, {}};
  if (has_jump) pieces = {{node["left"], node["right"]}, {node["x0"].number(domain).value_or(mesh.left)}};
  const std::vector<Primitive> states = read_objects(pieces, has_regions ? "until" : "", reader, mesh);
  if (std::optional<Formulas> formulas = read_formulas(pieces, states, reader, mesh)) {
    formulas->given = node.value();
    formulas->jumps = jumps_of(*formulas, mesh);
    return *std::move(formulas);
  }
  if (has_jump) return RiemannData{pieces.until[0], states[0], states[1]};
  return Regions{pieces.until, states};
}

std::vector<Primitive> states_of(const Initial& initial) {
  const auto listed = []<class Form>(const Form& form) -> std::vector<Primitive> {
    if constexpr (std::is_same_v<Form, RiemannData>) {
      return {form.left, form.right};
    } else {
      return form.states;
    }
  };
  return std::visit(listed, initial);
}

}  // namespace bnlab
