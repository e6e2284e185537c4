// The initial data of a plane or a box: a state, and shapes painted over it.
#include "problem/limits.hpp"
#include "problem/read_shape.hpp"
#include "problem/read_shock.hpp"
#include "problem/read_states.hpp"

namespace bnlab {
namespace {

/// For each layer, those of the points at which it shows; at least one.
std::vector<std::vector<Point>> where_shown(const std::vector<Layer>& layers, const std::vector<Point>& points) {
  std::vector<std::vector<Point>> shown(layers.size());
  for (const Point point : points) {
    std::size_t top = layers.size() - 1;
    while (top > 0 && !contains(layers[top].shape, point)) --top;
    shown[top].push_back(point);
  }
  for (std::size_t i = 0; i < layers.size(); ++i) {
    const auto* const disc = std::get_if<Disc>(&layers[i].shape);
    if (shown[i].empty())
      shown[i] = {disc != nullptr ? Point{.x = disc->x, .y = disc->y, .z = disc->z.value_or(points.front().z)}
                                  : points.front()};
  }
  return shown;
}

/// `state` has what the file leaves out. An absent phase takes the v and the w of the other.
StateFormula whole_formula(const Node& node, const StateReader& reader, const Primitive& state) {
  StateFormula formula = reader.formula(node);
  auto& fields = formula.fields;
  for (std::size_t c = 1; c < reader.components(); ++c) {
    std::optional<Formula>& first = fields[velocity_slot(0, c)];
    std::optional<Formula>& second = fields[velocity_slot(1, c)];
    if (state.alpha1 == 0 && !first) first = second;
    if (state.alpha1 == 1 && !second) second = first;
  }
  for (std::size_t slot = 0; slot < slot_count; ++slot) {
    if (!fields[slot]) fields[slot] = Formula(state[slot]);
  }
  return formula;
}

/// A shock has no outline and no state but those that follow from it.
std::optional<Shock> read_shock_shape(const Node& shape, const Problem& problem) {
  for (const char* key : {"ball", "disc", "box", "polygon", "where", "state"}) {
    if (shape[key].given())
      shape[key].fault("conflict", R"(cannot go with a "shock", which sets all behind its front)");
  }
  return read_shock(shape["shock"], problem);
}

/// The layers that give their own states, by their index, and where the file has those states.
struct StatedLayers {
  std::vector<std::size_t> indices;
  std::vector<Node> nodes;
};

/// Sets the states of those layers, and returns samples of each layer's. Nothing after a fault.
std::optional<std::vector<std::vector<Primitive>>> read_stated(const StatedLayers& stated, const StateReader& reader,
                                                               const std::vector<Point>& points, Problem& problem) {
  const std::vector<std::vector<Point>> shown = where_shown(problem.layers, points);
  const std::vector<Primitive> states = reader.states(
      stated.nodes.size(), [&](std::size_t i, std::size_t field) { return reader.entry(stated.nodes[i], field); },
      [&](std::size_t i) { return shown[stated.indices[i]].front(); });
  std::vector<std::vector<Primitive>> samples(problem.layers.size());
  for (std::size_t i = 0; i < states.size(); ++i) {
    if (!(states[i] == states[i])) return {};  // NOLINT(misc-redundant-expression): NaN, after a fault
    const std::size_t layer = stated.indices[i];
    const StateFormula& formula = problem.layers[layer].state = whole_formula(stated.nodes[i], reader, states[i]);
    for (const Point point : std::span(shown[layer]).first(formula.varies() ? shown[layer].size() : 1)) {
      if (!reader.admits(stated.nodes[i], formula, states[i], point)) return {};
      samples[layer].push_back(formula.at(point, problem.laws));
    }
  }
  return samples;
}

}  // namespace

void read_layers(const Node& node, const StateReader& reader, Problem& problem) {
  problem.initial = Regions{};
  if (!node.object({"state", "shapes", "exact"})) return;
  const std::vector<Point> points = sample_points(problem);
  const std::size_t count = node["shapes"].given() ? node["shapes"].array(0, "shapes").value_or(0) : 0;
  if (count > limits::shapes)
    return node["shapes"].fault("too-large", "a problem may have " + std::to_string(limits::shapes) + " shapes");
  if (problem.is_exact && count > 0)
    node["exact"].fault("conflict", "speaks of the state alone, and cannot go with shapes");

  StatedLayers stated{{0}, {node["state"]}};
  std::vector<std::tuple<std::size_t, Node, Shock>> shocks;
  problem.layers = {{Where{Formula(1)}, {}}};
  bool are_states = reader.is_state(node["state"]);
  constexpr std::array<std::string_view, 7> keys{"ball", "disc", "box", "polygon", "where", "shock", "state"};
  const std::string forms =
      (reader.variables.z ? R"("ball", )" : "") + std::string(R"("disc", "box", "polygon", "where" and "shock")");
  for (std::size_t i = 0; i < count; ++i) {
    const Node item = node["shapes"].item(i);
    if (!item.object(Names(keys).subspan(reader.variables.z ? 0 : 1))) continue;
    if (!item["shock"].given()) {
      stated.indices.push_back(problem.layers.size());
      problem.layers.push_back({read_shape(item, problem, points, forms), {}});
      are_states &= reader.is_state(stated.nodes.emplace_back(item["state"]));
    } else if (const std::optional<Shock> shock = read_shock_shape(item, problem)) {
      shocks.emplace_back(problem.layers.size(), item["shock"], *shock);
      problem.layers.push_back({shock->wake(), {}});
    }
  }
  auto samples = are_states ? read_stated(stated, reader, points, problem) : std::nullopt;
  if (!samples || (!shocks.empty() && !(reader.laws[0] && reader.laws[1]))) return;
  for (const auto& [layer, place, shock] : shocks) {
    const std::optional<Primitive> behind = state_behind(place, shock, problem, layer);
    if (!behind) return;
    for (std::size_t slot = 0; slot < slot_count; ++slot)
      problem.layers[layer].state.fields[slot] = Formula((*behind)[slot]);
    (*samples)[layer] = {*behind};
  }
  Regions all;
  for (const std::vector<Primitive>& own : *samples) all.states.insert(all.states.end(), own.begin(), own.end());
  problem.initial = std::move(all);
}

}  // namespace bnlab
