#include "problem/probes.hpp"

#include "problem/columns.hpp"
#include "problem/limits.hpp"

namespace bnlab {
namespace {

void check_measured(const Node& node, const Problem& problem) {
  if (!node.given() || !node.object({"field", "t", "values", "credit"})) return;
  check_field_name(node["field"], problem);
  const auto times = node["t"].rising_numbers(1);
  const auto values = node["values"].numbers(1);
  if (times && values && times->size() != values->size()) {
    node["values"].reject("a list of " + std::to_string(times->size()) + " numbers, one for each t");
  }
  std::string credit;
  node["credit"].read(credit);
}

}  // namespace

std::vector<Probe> read_probes(const Node& node, const Problem& problem) {
  const std::size_t count = node.given() ? node.array(0, "probes").value_or(0) : 0;
  if (count > limits::probes) {
    node.fault("too-large", "a problem may have " + std::to_string(limits::probes) + " probes");
    return {};
  }
  constexpr std::array<std::string_view, 4> keys{"name", "x", "measured", "y"};
  std::vector<Probe> probes(count);
  for (std::size_t i = 0; i < count; ++i) {
    const Node item = node.item(i);
    if (!item.object(Names(keys).first(problem.is_plane() ? 4 : 3))) continue;
    item["name"].read(probes[i].name);
    probes[i].x = item["x"].number({.low = problem.axes[0].low, .high = problem.axes[0].high}).value_or(0);
    if (problem.is_plane())
      probes[i].y = item["y"].number({.low = problem.axes[1].low, .high = problem.axes[1].high}).value_or(0);
    check_measured(item["measured"], problem);
    probes[i].measured = item["measured"].value();
  }
  return probes;
}

Json to_json(const Probe& probe, bool in_plane) {
  Json json;
  if (!probe.name.empty()) json.set("name", probe.name);
  json.set("x", probe.x);
  if (in_plane) json.set("y", probe.y);
  return probe.measured.is_null() ? json : json.set("measured", probe.measured);
}

}  // namespace bnlab
