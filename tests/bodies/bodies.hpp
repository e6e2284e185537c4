// Problems with bodies or a mesh, and measures of their cells.
#pragma once

#include <fstream>
#include <sstream>

#include "mesh/assembly.hpp"
#include "mesh/gmsh.hpp"
#include "plane/planes.hpp"

namespace bnlab::testing {

using bnlab::distance;
using bnlab::length_of;

inline constexpr std::string_view gas_in_a_square = R"({
  "domain": { "x": [0, 1], "y": [0, 1] }, "endTime": 0.1, "phase1": { "eos": { "type": "ideal", "gamma": 1.4 } },
  "initial": { "state": { "rho": 1, "u": 0, "p": 1 } }, "numerics": { "cells": 16 } })";

inline Problem among(std::string_view bodies, const Json& cells = 16) {
  return read_problem(gas_in_a_square, Json().set("bodies", json(bodies)).set("numerics.cells", cells));
}

inline std::string mesh_bytes(const std::string& name) {
  std::ostringstream bytes;
  bytes << std::ifstream(BNLAB_SOURCE_DIR "/tests/fuzz/corpus/mesh/" + name, std::ios::binary).rdbuf();
  return bytes.str();
}

/// A preset or a file, on this mesh in place of its domain and bodies.
inline Problem on_polygons(std::string_view problem, const PolygonMesh& mesh, std::string_view boundaries,
                           const Json& changes = {}) {
  Json file = overlaid(to_json(resolve_problem(problem, changes)), json(R"({ "domain.": null, "bodies.": null,
    "numerics.cells": null, "mesh": { "file": "any.msh" } })"));
  return read_problem(file.set("boundaries", json(boundaries)).dump(), {},
                      [&](const std::string& /*file*/) { return std::make_shared<PolygonMesh>(mesh); });
}

inline double fluid_area(const PolygonMesh& mesh) {
  double sum = 0;
  for (const PolygonMesh::Polygon& cell : mesh.cells) sum += cell.area;
  return sum;
}

inline double length_of(const PolygonMesh& mesh, std::string_view boundary) {
  double sum = 0;
  for (const PolygonMesh::Face& face : mesh.faces) {
    if (face.neighbour < 0 && item(mesh.boundaries, -1 - face.neighbour) == boundary)
      sum += shape_of(mesh.nodes, face.nodes()).area;
  }
  return sum;
}

/// What a reader says against its input; empty if nothing.
inline std::string refusal_of(const std::function<void()>& read) {
  try {
    read();
    return "";
  } catch (const InputError& error) {
    return error.what();
  }
}

}  // namespace bnlab::testing
