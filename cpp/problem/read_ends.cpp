#include "problem/keys.hpp"
#include "problem/read_states.hpp"

namespace bnlab {
namespace {

/// Where and when an end's formulas are tried: along a side of a plane, or at the end of a tube.
struct Reach {
  Point from, to;

  [[nodiscard]] Point at(double along, double late) const {
    return {std::lerp(from.x, to.x, along), late * to.t, std::lerp(from.y, to.y, along)};
  }
};

void read_across(const Node& node, const StateReader& reader, Point point, Boundary& end) {
  for (std::size_t phase = 0; phase < (reader.one_fluid ? 1 : 2); ++phase) {
    const Node v = reader.across(node, phase);
    if (!v.given()) continue;
    end.across[phase] = reader.value({v}, field_of(Kind::velocity, 1), point);
    if (end.kind == Boundary::Kind::reservoir && v.value().dump() != "0")
      v.reject("0, as a reservoir is at rest", "conflict");
    if (std::isnan(end.across[phase].value_or(0))) end.reservoir = unknown_state;
  }
  if (reader.one_fluid) end.across[1] = end.across[0];
}

/// The fields that a fixed end leaves out are those `inside`. So are those of a phase that is absent from a reservoir.
Boundary read_end_state(Boundary::Kind kind, const Node& node, const StateReader& reader, Primitive inside,
                        Point point) {
  Boundary end{.kind = kind};
  if (!reader.is_state(node)) return end;
  const bool is_vessel = kind == Boundary::Kind::reservoir;
  for (std::size_t field = 0; field < field_count; ++field) {
    const Entry entry = reader.entry(node, field);
    if (is_vessel && state_fields[field].kind == Kind::velocity) {
      inside[field] = 0;
      if (entry.node.given() && entry.node.number().value_or(0) != 0)
        entry.node.reject("0, as a reservoir is at rest", "conflict");
    } else if (entry.node.given() || (is_vessel && !reader.may_be_left_out(inside, field))) {
      inside[field] = reader.value(entry, field, point);
      if (is_vessel || (reader.one_fluid && field == alpha_field)) continue;
      end.fixed[field] = inside[field];
      if (entry.is_temperature) end.by_temperature[static_cast<std::size_t>(state_fields[field].phase - 1)] = true;
    }
  }
  reader.complete(inside, [&](std::size_t field) { return reader.entry(node, field); }, point);
  end.reservoir = inside;
  if (reader.variables.y) read_across(node, reader, point, end);
  return end;
}

/// Nothing unless the end is free of faults at t = 0, and varies.
std::optional<StateFormula> read_variation(const Node& node, const StateReader& reader, Boundary& end,
                                           const Reach& reach) {
  const Primitive start = end.reservoir;
  if (!(start == end.reservoir) || !node.value().is_object()) return {};  // NaN
  StateFormula formula = reader.formula(node);
  if (!formula.varies()) return {};
  const Mesh side{0, 1, reader.variables.y ? std::size_t{64} : 1};
  const Mesh times{0, 1, most_samples / side.cells};
  for (std::size_t i = 0; i < most_samples; ++i) {
    if (!reader.admits(node, formula, start, reach.at(side.centre(i % side.cells), times.face(1 + i / side.cells))))
      break;
  }
  for (const int phase : {1, 2}) {
    const std::optional<Formula>& u = formula.fields[field_of(Kind::velocity, phase)];
    end.moves = end.moves || (u && u->varies() && !formula.fields[field_of(Kind::pressure, phase)]);
  }
  return formula;
}

Boundary read_boundary(const Node& node, const StateReader& reader, const Primitive& inside, const Reach& reach,
                       std::optional<StateFormula>& variation) {
  Boundary boundary;
  const std::string& name = node.value().string();
  if (node.value().is_string() && name != "fixed" && name != "reservoir") {
    node.read(boundary.kind, boundary_names);
  } else if (!node.value().is_object()) {
    if (!node.given()) return boundary;
    node.reject(alternatives(boundary_names) +
                R"(, or an object like { "fixed": { "p1": 1 } } or { "reservoir": a state at rest })");
  } else if (node.object({"fixed", "reservoir"})) {
    const bool is_vessel = node["reservoir"].given();
    if (is_vessel && node["fixed"].given()) node.fault("conflict", R"(is either "fixed" or a "reservoir"; keep one)");
    const Node state = node[is_vessel ? "reservoir" : "fixed"];
    boundary = read_end_state(is_vessel ? Boundary::Kind::reservoir : Boundary::Kind::fixed, state, reader, inside,
                              reach.at(0.5, 0));
    variation = read_variation(state, reader, boundary, reach);
  }
  return boundary;
}

/// The two ends of the lines in one direction.
struct Opposite {
  Node first, last;
  Boundaries& ends;
  VaryingEnds& variations;
  Mesh mesh;
  const Geometry& geometry;
};

/// The centre of a cylinder or a sphere is a mirror, and a ring must close.
void fit_ends_to_geometry(const Opposite& pair) {
  Boundary& left = pair.ends.left;
  if (pair.geometry.radial_power > 0 && pair.mesh.left == 0) {
    if (left.kind != Boundary::Kind::transmissive && left.kind != Boundary::Kind::wall) {
      pair.first.fault("conflict", "is the centre, r = 0, through which nothing can flow; leave this end out");
    }
    left = {.kind = Boundary::Kind::wall};
  }
  const double first = pair.geometry.area_at(pair.mesh.left);
  const double last = pair.geometry.area_at(pair.mesh.right);
  if (left.kind == Boundary::Kind::periodic && abs(first - last) > 1e-9 * last) {
    pair.first.fault("conflict",
                     "periodic ends need equal areas, but they are " + brief(first) + " and " + brief(last));
  }
}

void read_opposite(const Opposite& pair, const StateReader& reader, const Problem& problem) {
  std::vector<Primitive> states = states_of(problem.initial);
  if (states.empty()) states.push_back(unknown_state);
  const auto reach = [&](double at) {
    if (reader.turned) return Reach{{problem.x_left, 0, at}, {problem.x_right, problem.end_time, at}};
    return Reach{{at, 0, problem.plane.bottom}, {at, problem.end_time, problem.plane.top}};
  };
  auto& [left, right] = pair.ends;
  left = read_boundary(pair.first, reader, states.front(), reach(pair.mesh.left), pair.variations[0]);
  right = read_boundary(pair.last, reader, states.back(), reach(pair.mesh.right), pair.variations[1]);
  const bool left_is_periodic = left.kind == Boundary::Kind::periodic;
  if (left_is_periodic != (right.kind == Boundary::Kind::periodic)) {
    (left_is_periodic ? pair.last : pair.first).fault("conflict", R"(must be "periodic", as the other end is)");
  }
  fit_ends_to_geometry(pair);
}

}  // namespace

void read_boundaries(const Node& node, StateReader reader, Problem& problem) {
  if (node.given()) static_cast<void>(node.object(Names(side_names).first(problem.is_plane() ? 4 : 2)));
  read_opposite(
      {node["left"], node["right"], problem.boundaries, problem.varying_ends, problem.mesh(), problem.geometry}, reader,
      problem);
  if (!problem.is_plane()) return;
  Plane& plane = problem.plane;
  reader.turned = true;
  read_opposite({node["bottom"], node["top"], plane.ends, plane.varying_ends, problem.mesh_in_y(), plane.geometry},
                reader, problem);
}

}  // namespace bnlab
