// Meshes made in the test, and problems on them.
#pragma once

#include <numbers>

#include "mesh/segments.hpp"
#include "plane/planes.hpp"
#include "support/draw.hpp"

namespace bnlab::testing {

/// A grid whose inner nodes are moved at random, and of whose cells some are cut in two along either diagonal.
struct Lattice {
  int columns, rows;
  double triangles = 0;  ///< The share of the cells that are cut.
  double jitter = 0;     ///< In widths of a cell.
  std::uint64_t seed = 1;
  double flipped = 0.5;  ///< The share of the cuts that take the other diagonal.
};

/// Takes the unit square to the domain.
using Mapping = std::function<Vertex(double, double)>;

/// Its boundaries have the names of a grid's sides.
inline std::shared_ptr<const PolygonMesh> mesh_of(const Lattice& lattice, const Mapping& mapped) {
  const auto [columns, rows, triangles, jitter, seed, flipped] = lattice;
  Draw draw(seed);
  std::vector<Vertex> nodes;
  for (int j = 0; j <= rows; ++j) {
    for (int i = 0; i <= columns; ++i) {
      const double x = i + (i % columns == 0 ? 0 : draw.between(-jitter, jitter));
      const double y = j + (j % rows == 0 ? 0 : draw.between(-jitter, jitter));
      nodes.push_back(mapped(x / columns, y / rows));
    }
  }
  const auto node = [&](int i, int j) { return j * (lattice.columns + 1) + i; };
  Rings cells;
  std::vector<NamedEdge> edges;
  const auto add = [&](std::initializer_list<std::int32_t> ring) {
    cells.nodes.insert(cells.nodes.end(), ring);
    cells.close();
  };
  for (int j = 0; j < rows; ++j) {
    for (int i = 0; i < columns; ++i) {
      std::array corners{node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)};
      if (i == 0) edges.push_back({corners[0], corners[3], 0});
      if (i + 1 == columns) edges.push_back({corners[1], corners[2], 1});
      if (j == 0) edges.push_back({corners[0], corners[1], 2});
      if (j + 1 == rows) edges.push_back({corners[2], corners[3], 3});
      if (draw.chance(flipped)) std::ranges::rotate(corners, corners.begin() + 1);
      const auto [a, b, c, d] = corners;
      if (draw.chance(triangles)) {
        add({a, b, c});
        add({a, c, d});
      } else {
        add({a, b, c, d});
      }
    }
  }
  return std::make_shared<PolygonMesh>(
      polygon_mesh(nodes, cells, edges, {side_names.begin(), side_names.begin() + plane_sides}));
}

inline Json without(const Json& object, std::string_view key) {
  Json rest = Json::Object{};
  for (const auto& member : object.members()) {
    if (member.key != key) rest.set(member.key, member.value);
  }
  return rest;
}

/// A file with a mesh in place of its grid. `sides` has the conditions that it leaves out.
inline Problem with_mesh(const Json& grid, Json sides, const std::shared_ptr<const PolygonMesh>& mesh) {
  for (const auto& side : grid["boundaries"].members()) sides.set(side.key, side.value);
  Json file = without(without(grid, "domain"), "view");
  file.set("mesh", Json().set("file", "made.msh"))
      .set("boundaries", sides)
      .set("numerics", without(grid["numerics"], "cells"));
  return read_problem(file.dump(), {}, [&](const std::string&) { return mesh; });
}

/// The plane of this file with a mesh in place of its grid. A side that it leaves out is open, or the axis.
inline Problem on_mesh(const Json& plane, const Lattice& lattice, Mapping mapped = {}) {
  const Json& domain = plane["domain"];
  const auto along = [&](const char* axis, double share) {
    return std::lerp(domain[axis].items()[0].number(), domain[axis].items()[1].number(), share);
  };
  if (!mapped) mapped = [&](double x, double y) { return Vertex{along("x", x), along("y", y)}; };
  Json sides = all_sides("open");
  if (plane["geometry"].string() == "axisymmetric") sides.set("bottom", "wall");
  return with_mesh(plane, sides, mesh_of(lattice, mapped));
}

inline Json file_of(std::string_view preset, std::string_view changes = "{}") {
  return overlaid(json(preset_text(preset)), json(changes));
}

/// The mean of |error(state, centroid)| over the area.
inline double mean_error(const Solver& solver, const std::function<double(const Primitive&, Point)>& error) {
  const Problem& problem = solver.problem();
  double sum = 0;
  double area = 0;
  for (std::size_t j = 0; j < problem.cell_count(); ++j) {
    const double own = problem.polygons ? problem.polygons->cells[j].area : 1;
    sum += own * abs(error(solver.at(j), problem.centre(j)));
    area += own;
  }
  return sum / area;
}

inline Solver finished(const Problem& problem) {
  Solver solver(problem);
  solver.advance_to(problem.end_time);
  return solver;
}

}  // namespace bnlab::testing
