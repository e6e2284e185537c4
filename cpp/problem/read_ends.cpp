#include "mesh/cells.hpp"
#include "mesh/segments.hpp"
#include "problem/keys.hpp"
#include "problem/limits.hpp"
#include "problem/read_states.hpp"

namespace bnlab {
namespace {

/// Where and when an end's formulas are tried: over a side, or at the end of a tube.
struct Extent {
  Point from{}, to{};
  std::optional<Formula> where{};  ///< Of a part of a side,
  std::vector<Formula> taken{};    ///< and of the parts before it.
  std::vector<Vertex> faces{};     ///< Among polygons, the middles of the boundary's faces.

  /// By shares of the side's first axis, of the time, and in a box of the side's second axis.
  [[nodiscard]] Point at(double along, double late, double across) const {
    if (!faces.empty()) {
      const auto [x, y, z] = faces[static_cast<std::size_t>(along * static_cast<double>(faces.size()))];
      return {x, late * to.t, y, z};
    }
    return {std::lerp(from.x, to.x, along), late * to.t, std::lerp(from.y, to.y, from.x == to.x ? along : across),
            std::lerp(from.z, to.z, across)};
  }

  [[nodiscard]] bool holds(Point point) const {
    const auto holds_there = [&](const Formula& part) { return abs(part.at(point)) > 0; };
    return (!where || holds_there(*where)) && std::ranges::none_of(taken, holds_there);
  }

  /// Those at which the part holds.
  [[nodiscard]] std::vector<Point> samples(const StateReader& reader) const {
    const Mesh side{0, 1, reader.variables.y ? std::size_t{64} : 1};
    const Mesh times{0, 1, most_samples / side.cells};
    std::vector<Point> points;
    for (std::size_t i = 0; i < most_samples; ++i) {
      // In a box each of 64 by 64 places comes once, and those of one time are spread over the side.
      const std::size_t time = i / side.cells;
      const Point point =
          at(side.centre(i % side.cells), times.face(1 + time), side.centre((27 * i + time) % side.cells));
      if (holds(point)) points.push_back(point);
    }
    return points;
  }

  /// The middle of the side at the start, if the part holds there.
  [[nodiscard]] Point first(const StateReader& reader) const {
    const Point middle = at(0.5, 0, 0.5);
    if (holds(middle)) return middle;
    const std::vector<Point> points = samples(reader);
    return points.empty() ? middle : points.front();
  }
};

void read_tangential(const Node& node, const StateReader& reader, std::size_t component, Point point, Boundary& end) {
  for (std::size_t phase = 0; phase < (reader.one_fluid ? 1 : 2); ++phase) {
    const Node v = reader.velocity(node, phase, component);
    if (!v.given()) continue;
    const double value = reader.value({v}, field_of(Kind::velocity, 1), point);
    if (end.kind == Boundary::Kind::fixed) end.fixed[velocity_slot(phase, component)] = value;
    if (end.kind == Boundary::Kind::reservoir && v.value().dump() != "0")
      v.reject("0, as a reservoir is at rest", "conflict");
    if (std::isnan(value)) end.reservoir = unknown_state;
  }
  if (reader.one_fluid) end.fixed[velocity_slot(1, component)] = end.fixed[velocity_slot(0, component)];
}

/// The fields that a fixed end leaves out are those `inside`. So are those of a phase that is absent from a reservoir.
Boundary read_end_state(Boundary::Kind kind, const Node& node, const StateReader& reader, Primitive inside,
                        Point point) {
  Boundary end{.kind = kind};
  const bool is_vessel = kind == Boundary::Kind::reservoir;
  if (!reader.is_state(node, is_vessel ? "" : mass_flux_key.name)) return end;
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
  for (std::size_t c = 1; c < reader.components(); ++c) read_tangential(node, reader, c, point, end);
  return end;
}

/// Nothing unless the end is free of faults at t = 0, and varies.
std::optional<StateFormula> read_variation(const Node& node, const StateReader& reader, const Boundary& end,
                                           const Extent& extent) {
  const Primitive start = end.reservoir;
  if (!(start == end.reservoir) || !node.value().is_object()) return {};  // NaN
  StateFormula formula = reader.formula(node);
  if (!formula.varies()) return {};
  for (const Point point : extent.samples(reader)) {
    if (!reader.admits(node, formula, start, point)) break;
  }
  return formula;
}

void read_mass_flux(const Node& state, const StateReader& reader, const Extent& extent, End& end) {
  const Node node = state[mass_flux_key.name];
  if (!node.given() || end.kind != Boundary::Kind::fixed) return;
  if (end.velocity(0) || end.velocity(1))
    node.fault("conflict", "sets the velocity through the end, which is given too; keep one");
  const std::optional<Formula> formula = read_formula(node, {}, reader.parameters, reader.variables);
  const auto value = [&](Point point) { return checked_value(node, *formula, {}, reader.variables, point); };
  if (formula) end.mass_flux = value(extent.first(reader));
  if (!end.mass_flux || !formula->varies()) return;
  if (!std::ranges::all_of(extent.samples(reader), [&](Point point) { return value(point).has_value(); })) return;
  end.varying_mass_flux = formula;
  if (!end.variation) end.variation.emplace();
}

/// `keys` are those that an object may have. `end` has the default.
End read_end(const Node& node, Names keys, const StateReader& reader, const Primitive& inside, const Extent& extent,
             End end) {
  const std::string& name = node.value().string();
  if (node.value().is_string() && name != "fixed" && name != "reservoir") {
    node.read(end.kind, boundary_names);
  } else if (!node.value().is_object()) {
    if (!node.given()) return end;
    node.reject(alternatives(boundary_names) +
                R"(, or an object like { "fixed": { "p1": 1 } } or { "reservoir": a state at rest })");
  } else if (node.object(keys)) {
    const bool is_vessel = node["reservoir"].given();
    if (is_vessel && node["fixed"].given()) node.fault("conflict", R"(is either "fixed" or a "reservoir"; keep one)");
    const Node state = node[is_vessel ? "reservoir" : "fixed"];
    if (node["type"].given() && keys.size() > 2) {
      if (state.given()) node.fault("conflict", R"(has a "type" or a state; keep one)");
      node["type"].read(end.kind, boundary_names);
      return end;
    }
    end = {read_end_state(is_vessel ? Boundary::Kind::reservoir : Boundary::Kind::fixed, state, reader, inside,
                          extent.first(reader))};
    end.variation = read_variation(state, reader, end, extent);
    read_mass_flux(state, reader, extent, end);
  }
  return end;
}

std::optional<Formula> read_where(const Node& node, const StateReader& reader, const Extent& extent) {
  if (!node.given()) {
    node.fault("missing", "is missing; only the last part of a side holds everywhere");
    return {};
  }
  std::optional<Formula> where = read_formula(node, {}, reader.parameters, reader.variables);
  const auto is_number = [&](Point point) {
    return checked_value(node, *where, {}, reader.variables, point).has_value();
  };
  return where && std::ranges::all_of(extent.samples(reader), is_number) ? where : std::nullopt;
}

Side read_side(const Node& node, const StateReader& reader, const Primitive& inside, Extent extent,
               const End& by_default) {
  constexpr std::array<std::string_view, 4> keys{"fixed", "reservoir", "type", "where"};
  if (!node.value().is_array()) return {read_end(node, Names(keys).first(2), reader, inside, extent, by_default)};
  const std::size_t count = node.array(1, "parts").value_or(0);
  if (count > limits::parts) node.fault("too-large", "a side may have " + std::to_string(limits::parts) + " parts");
  if (count == 0 || count > limits::parts) return {by_default};
  Side side;
  for (std::size_t i = 0; i < count; ++i) {
    const Node item = node.item(i);
    const bool is_last = i + 1 == count;
    if (is_last && item["where"].given())
      item["where"].fault("conflict",
                          R"(the last part holds wherever no other does; add one such as "wall" or "open")");
    extent.where = is_last ? std::nullopt : read_where(item["where"], reader, extent);
    side.push_back(read_end(item, keys, reader, inside, extent, by_default));
    side.back().where = extent.where;
    if (extent.where) extent.taken.push_back(*std::exchange(extent.where, std::nullopt));
    if (side.back().kind == Boundary::Kind::periodic && count > 1)
      item.fault("conflict", R"(only a whole side can be "periodic")");
  }
  return side;
}

void make_centre(const Node& node, Side& side) {
  const Boundary::Kind kind = side.front().kind;
  if (node.given() && (side.size() > 1 || (kind != Boundary::Kind::transmissive && kind != Boundary::Kind::wall)))
    node.fault("conflict", "is the centre, r = 0, through which nothing can flow; leave this end out");
  side = {End{{Boundary::Kind::wall}}};
}

/// The centre of a cylinder or a sphere is a mirror, and a ring must close.
void fit_ends_to_geometry(const Node& first, Axis& axis) {
  if (axis.geometry.radial_power > 0 && axis.low == 0) make_centre(first, axis.sides[0]);
  const double lower = axis.geometry.area_at(axis.low);
  const double upper = axis.geometry.area_at(axis.high);
  if (axis.is_periodic() && abs(lower - upper) > 1e-9 * upper)
    first.fault("conflict", "periodic ends need equal areas, but they are " + brief(lower) + " and " + brief(upper));
}

/// A mesh's boundaries have no default, and the bodies' is no choice.
void read_conditions(const Node& node, const StateReader& reader, const Primitive& inside, Problem& problem) {
  const PolygonMesh& mesh = *problem.polygons;
  const bool is_grid = problem.mesh_file.empty();
  const std::vector<std::string_view> names(mesh.boundaries.begin(), mesh.boundaries.end() - (is_grid ? 1 : 0));
  if (node.given()) static_cast<void>(node.object(names));
  std::vector<Extent> extents(mesh.boundaries.size(), {.to = {.t = problem.end_time}});
  for (const PolygonMesh::Face& face : mesh.faces) {
    if (face.neighbour < 0)
      item(extents, -1 - face.neighbour).faces.push_back(shape_of(mesh.nodes, face.nodes()).middle);
  }
  for (std::size_t k = 0; k < names.size(); ++k) {
    const Node own = node[names[k]];
    if (extents[k].faces.empty()) extents[k].faces = {mesh.cells[0].centroid};  // Bodies cover this side.
    Side& side = problem.conditions.emplace_back(read_side(own, reader, inside, extents[k], {}));
    const double radius = box_around(extents[k].faces).top;
    if (problem.axes[1].geometry.radial_power > 0 && radius <= 1e-12 * problem.axes[1].high) {
      make_centre(own, side);
    } else if (side.back().kind == Boundary::Kind::periodic) {
      own.fault("conflict", R"(cannot be "periodic" in a problem with "bodies" or a "mesh")");
    } else if (!is_grid && !own.given()) {
      own.fault("missing", "is missing: this boundary of the mesh, as at " +
                               place_of(extents[k].faces[0], mesh.dimensions()) +
                               R"(, needs a condition such as "wall" or "open")");
    }
  }
  if (is_grid) problem.conditions.push_back({End{{Boundary::Kind::wall}}});
}

}  // namespace

void read_boundaries(const Node& node, StateReader reader, Problem& problem) {
  problem.given.set("boundaries", node.value());
  std::vector<Primitive> states = states_of(problem.initial);
  if (states.empty()) states.push_back(unknown_state);
  if (problem.polygons) return read_conditions(node, reader, states.front(), problem);
  if (node.given()) static_cast<void>(node.object(Names(side_names).first(2 * problem.axes.size())));
  for (std::size_t a = 0; a < problem.axes.size(); ++a) {
    Axis& axis = problem.axes[a];
    reader.normal = a;
    const std::array nodes{node[side_names[2 * a]], node[side_names[2 * a + 1]]};
    for (std::size_t end = 0; end < 2; ++end) {
      Extent extent{.to = {.t = problem.end_time}};
      for (std::size_t d = 0; d < problem.axes.size(); ++d) {
        extent.from.along(d) = d == a && end == 1 ? axis.high : problem.axes[d].low;
        extent.to.along(d) = d == a && end == 0 ? axis.low : problem.axes[d].high;
      }
      axis.sides[end] =
          read_side(nodes[end], reader, end == 0 ? states.front() : states.back(), extent, axis.sides[end].back());
    }
    if (axis.is_periodic() != (axis.sides[1].back().kind == Boundary::Kind::periodic))
      nodes[axis.is_periodic() ? 1 : 0].fault("conflict", R"(must be "periodic", as the other end is)");
    fit_ends_to_geometry(nodes[0], axis);
  }
}

}  // namespace bnlab
