// A mesh of the plane whose cells have any number of sides, as a list of faces that each have an owner and a neighbour.
// Gmsh's files and a grid that bodies cut both become one. About an axis, y is the radius: what is stored here is flat.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace bnlab {

using Vertex = std::array<double, 2>;

struct PolygonMesh {
  struct Face {
    std::int32_t from, to;  ///< Its nodes. The owner lies to the left, so the normal (dy, -dx) points out of it.
    std::int32_t owner;
    std::int32_t neighbour;  ///< On the boundary it is -1 - k, where k counts in `boundaries`.
  };

  struct Polygon {
    Vertex centroid;
    double area;
    /// Its place in the grid that was cut, counted along the rows, if it is a whole cell of that. Otherwise -1.
    std::int32_t grid_cell = -1;
  };

  std::vector<Vertex> nodes;
  std::vector<Polygon> cells;  ///< In an order that keeps neighbours near in memory.
  std::vector<Face> faces;     ///< By owner, which is the lower of a face's two cells.
  /// A file's physical names; or a grid's sides, in the order of `side_names`, and then "bodies".
  std::vector<std::string> boundaries;
};

}  // namespace bnlab
