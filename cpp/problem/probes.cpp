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

/// The cells below and above a place. They are the same unless it lies on a face between two.
std::pair<std::size_t, std::size_t> cells_beside(double place, const Problem& problem, std::size_t axis) {
  const Mesh mesh = problem.mesh(axis);
  const auto lies_on = [&](std::size_t face) { return abs(place - mesh.face(face)) <= mesh.rounding(); };
  if (problem.axes[axis].is_periodic() && (lies_on(0) || lies_on(mesh.cells))) return {mesh.cells - 1, 0};
  const std::size_t cell = mesh.containing(place);
  return {cell, cell + 1 < mesh.cells && lies_on(cell + 1) ? cell + 1 : cell};
}

/// A phase counts by its fraction, since its values mean nothing where it is absent.
Primitive halfway(const Primitive& a, const Primitive& b) {
  Primitive mean = a;
  mean.alpha1 = (a.alpha1 + b.alpha1) / 2;
  using Slot = double Primitive::*;
  const auto weigh = [&](double in_a, double in_b, std::initializer_list<Slot> slots) {
    const auto share = [&](double own) { return in_a == in_b ? 0.5 : own / (in_a + in_b); };
    for (const Slot slot : slots) mean.*slot = share(in_a) * a.*slot + share(in_b) * b.*slot;
  };
  weigh(a.alpha1, b.alpha1, {&Primitive::rho1, &Primitive::u1, &Primitive::v1, &Primitive::w1, &Primitive::p1});
  weigh(1 - a.alpha1, 1 - b.alpha1, {&Primitive::rho2, &Primitive::u2, &Primitive::v2, &Primitive::w2, &Primitive::p2});
  return mean;
}

/// Over the first `axes` axes, in the cell, the row or the layer with this `number`.
// NOLINTNEXTLINE(misc-no-recursion): once for each axis
Primitive reading_within(Point place, const Problem& problem, const std::function<Primitive(std::size_t)>& state_in,
                         std::size_t axes, std::size_t number) {
  if (axes == 0) return state_in(number);
  const std::size_t axis = axes - 1;
  const auto [lower, upper] = cells_beside(place.along(axis), problem, axis);
  const std::size_t first = number * problem.numerics.cells_along(axis);
  const Primitive below = reading_within(place, problem, state_in, axis, first + lower);
  return lower == upper ? below : halfway(below, reading_within(place, problem, state_in, axis, first + upper));
}

}  // namespace

std::vector<Probe> read_probes(const Node& node, const Problem& problem) {
  const std::size_t count = node.given() ? node.array(0, "probes").value_or(0) : 0;
  if (count > limits::probes) {
    node.fault("too-large", "a problem may have " + std::to_string(limits::probes) + " probes");
    return {};
  }
  constexpr std::array<std::string_view, 5> keys{"name", "x", "measured", "y", "z"};
  std::vector<Probe> probes(count);
  for (std::size_t i = 0; i < count; ++i) {
    const Node item = node.item(i);
    if (!item.object(Names(keys).first(2 + problem.dimensions()))) continue;
    item["name"].read(probes[i].name);
    for (std::size_t a = 0; a < problem.dimensions(); ++a) {
      *std::array{&probes[i].x, &probes[i].y, &probes[i].z}[a] =
          item[axis_names[a]].number({.low = problem.axes[a].low, .high = problem.axes[a].high}).value_or(0);
    }
    if (problem.polygons) probes[i].cells = cells_at(*problem.polygons, {probes[i].x, probes[i].y, probes[i].z});
    if (problem.polygons && probes[i].cells.empty())
      item.fault("out-of-range", "there is no fluid at " + problem.coordinates(probes[i].place()));
    check_measured(item["measured"], problem);
    probes[i].measured = item["measured"].value();
  }
  return probes;
}

Json to_json(const Probe& probe, std::size_t dimensions) {
  Json json;
  if (!probe.name.empty()) json.set("name", probe.name);
  for (std::size_t a = 0; a < dimensions; ++a) json.set(axis_names[a], probe.place().along(a));
  return probe.measured.is_null() ? json : json.set("measured", probe.measured);
}

Primitive reading_of(const Probe& probe, const Problem& problem,
                     const std::function<Primitive(std::size_t)>& state_in) {
  if (problem.polygons) {
    std::vector<Primitive> states;
    states.reserve(2 * probe.cells.size());
    for (const std::size_t cell : probe.cells) states.push_back(state_in(cell));
    for (std::size_t k = 0; k + 1 < states.size(); k += 2) states.push_back(halfway(states[k], states[k + 1]));
    return states.back();
  }
  return reading_within(probe.place(), problem, state_in, problem.dimensions(), 0);
}

}  // namespace bnlab
