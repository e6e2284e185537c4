#include "problem/read_polygons.hpp"

#include <numbers>

#include "mesh/contours.hpp"
#include "problem/limits.hpp"
#include "problem/read_shape.hpp"

namespace bnlab {
namespace {

/// A regular polygon of the same area, with about two edges to a cell and the symmetries of a square.
Loop loop_of(const Disc& disc, double spacing) {
  const double edges = 8 * std::clamp(std::ceil(std::numbers::pi / 2 * disc.radius / spacing), 2.0, 4096.0);
  const double angle = 2 * std::numbers::pi / edges;
  const double radius = disc.radius * sqrt(angle / std::sin(angle));
  Loop loop(static_cast<std::size_t>(edges));
  for (double k = 0; Vertex & corner : loop) {
    corner = {disc.x + radius * std::cos(k * angle), disc.y + radius * std::sin(k * angle)};
    ++k;
  }
  return loop;
}

Outline outline_of(const Shape& shape, const Mesh& x, const Mesh& y) {
  if (const auto* const polygon = std::get_if<Polygon>(&shape)) return {polygon->corners};
  if (const auto* const disc = std::get_if<Disc>(&shape)) return {loop_of(*disc, min(x.dx(), y.dx()))};
  if (const auto* const box = std::get_if<Box>(&shape)) {
    const auto corner = [&](double along, double up) {
      return Vertex{std::clamp(along, x.left - x.dx(), x.right + x.dx()),
                    std::clamp(up, y.left - y.dx(), y.right + y.dx())};
    };
    return {{corner(box->left, box->bottom), corner(box->right, box->bottom), corner(box->right, box->top),
             corner(box->left, box->top)}};
  }
  const auto holds = [&](Vertex point) { return contains(shape, {.x = point[0], .y = point[1]}); };
  const auto is_mixed = [&](Vertex low, Vertex high) -> std::optional<bool> {
    const Overlap found = overlap(shape, {low[0], high[0], low[1], high[1]});
    return found == Overlap::unknown ? std::nullopt : std::optional(found == Overlap::part);
  };
  return contours(x, y, holds, is_mixed);
}

/// From the file's text, since the sides are read after the cutting.
OpenSides open_sides(const Json& file, const Problem& problem) {
  OpenSides is_open{};
  for (std::size_t side = 0; side < is_open.size(); ++side)
    is_open[side] = file["boundaries"][side_names[side]].string() != "wall";
  if (!file["geometry"].is_null() && problem.axes[1].low == 0) is_open[2] = false;
  return is_open;
}

void cut_bodies(const Node& node, OpenSides is_open, Problem& problem) {
  std::vector<Outline> outlines;
  outlines.reserve(problem.bodies.size());
  for (const Shape& body : problem.bodies) outlines.push_back(outline_of(body, problem.mesh(0), problem.mesh(1)));
  CutGrid cut = cut_grid(problem.mesh(0), problem.mesh(1), outlines, is_open);
  if (cut.mesh.cells.empty()) return node.fault("conflict", "leave no room for fluid that is half a cell wide");
  cut.mesh.boundaries.assign(side_names.begin(), side_names.begin() + plane_sides);
  cut.mesh.boundaries.emplace_back("bodies");
  problem.polygons = std::make_shared<PolygonMesh>(std::move(cut.mesh));
  for (std::size_t k = 0; k < outlines.size(); ++k) {
    if (cut.is_met[k]) continue;
    problem.lost_in_cutting.push_back(
        {item_path("bodies", k), "no-effect", "has no effect: it lies outside the domain, or is too thin to be found"});
  }
  if (!cut.closed_gap) return;
  problem.lost_in_cutting.push_back({"bodies", "closed-gap",
                                     "a gap under half a cell wide is taken as solid, at " +
                                         problem.coordinates({.x = (*cut.closed_gap)[0], .y = (*cut.closed_gap)[1]}) +
                                         "; more cells reach further into it"});
}

/// The axes of the box that holds a mesh, and about as many square or cubic cells.
void lay_grid_over(const PolygonMesh& mesh, Problem& problem) {
  const Box box = box_around(mesh.nodes, mesh.dimensions());
  problem.axes.resize(mesh.dimensions());
  double volume = 1;
  for (std::size_t a = 0; a < mesh.dimensions(); ++a) {
    problem.axes[a] = {box.along(a).low, box.along(a).high};
    volume *= box.size(a);
  }
  // Each axis takes its part of the cells that the earlier ones have left.
  auto count = static_cast<double>(mesh.cells.size());
  const std::array cells{&problem.numerics.cells, &problem.numerics.rows, &problem.numerics.layers};
  for (std::size_t a = 0; a < mesh.dimensions(); ++a) {
    const double share = pow(count / volume, 1 / static_cast<double>(mesh.dimensions() - a));
    const double along = max(std::round(min(box.size(a) * share, count)), 1.0);
    *cells[a] = static_cast<std::size_t>(along);
    count /= along;
    volume /= box.size(a);
  }
}

}  // namespace

bool read_mesh_file(const Node& root, const MeshSource& meshes, Problem& problem) {
  for (const char* key : {"domain", "bodies"}) {
    if (root[key].given()) root[key].fault("conflict", R"(cannot go with a "mesh", which has its own outline)");
  }
  if (!root["mesh"].object({"file"})) return false;
  const Node file = root["mesh"]["file"];
  problem.mesh_file = file.value().string();
  if (problem.mesh_file.empty()) {
    file.reject("the name of a Gmsh file");
    return false;
  }
  try {
    problem.polygons = meshes ? meshes(problem.mesh_file) : nullptr;
    if (!problem.polygons) file.fault("missing", "the contents of " + in_quotes(problem.mesh_file) + " were not given");
  } catch (const InputError& error) {
    file.fault(error.issues()[0].code, in_quotes(problem.mesh_file) + ": " + error.issues()[0].message);
  }
  if (!problem.polygons) return false;
  lay_grid_over(*problem.polygons, problem);
  return true;
}

void read_bodies(const Node& root, Problem& problem) {
  const Node node = root["bodies"];
  if (!node.given() || problem.polygons) return;
  if (problem.is_tube()) return node.fault("conflict", R"(need a plane: give "domain" an "x" and a "y")");
  if (problem.dimensions() == 3)
    return node.fault("conflict", R"(need a plane; in three dimensions, give a Gmsh "mesh" of the fluid around them)");
  const std::size_t count = node.array(0, "shapes").value_or(0);
  if (count > limits::shapes)
    return node.fault("too-large", "a problem may have " + std::to_string(limits::shapes) + " bodies");
  const std::vector<Point> points = sample_points(problem);
  for (std::size_t i = 0; i < count; ++i) {
    if (node.item(i).object({"disc", "box", "polygon", "where"}))
      problem.bodies.push_back(read_shape(node.item(i), problem, points, R"("disc", "box", "polygon" and "where")"));
  }
  if (problem.bodies.empty()) return;
  if (problem.numerics.all_cells() > limits::polygons)
    return node.fault("too-large", "a grid with bodies may have " + std::to_string(limits::polygons) + " cells");
  try {
    cut_bodies(node, open_sides(root.value(), problem), problem);
  } catch (const InputError& error) {
    node.fault(error.issues()[0].code, error.issues()[0].message);
  }
}

}  // namespace bnlab
