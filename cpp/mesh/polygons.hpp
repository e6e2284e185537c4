// A mesh of the plane whose cells have any number of sides, as a list of faces that each have an owner and a neighbour.
// Gmsh's files and a grid that bodies cut both become one. About an axis, y is the radius: what is stored here is flat.
#pragma once

#include <array>
#include <cstdint>
#include <span>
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

/// Lists of nodes, each of which runs round a cell.
struct Rings {
  std::vector<std::int32_t> nodes;
  std::vector<std::size_t> starts{0};

  [[nodiscard]] std::size_t size() const { return starts.size() - 1; }
  [[nodiscard]] std::span<const std::int32_t> operator[](std::size_t k) const {
    return std::span(nodes).subspan(starts[k], starts[k + 1] - starts[k]);
  }
  /// Makes a ring of the nodes that were added since the last one.
  void close() { starts.push_back(nodes.size()); }
};

struct NamedEdge {
  std::int32_t from, to;
  std::int32_t boundary;  ///< Counts in the list of names.
};

/// Cells and edges may run either way, and may be given twice. Names that no boundary face has are left out. Throws
/// `InputError`, with the place, where cells are flat, twisted or overlap, and where the boundary has no name or two.
PolygonMesh polygon_mesh(const std::vector<Vertex>& nodes, const Rings& cells, std::span<const NamedEdge> edges,
                         const std::vector<std::string>& names);

/// Splits each triangle and each quadrangle into four of its kind, at the middles of its sides.
PolygonMesh quartered(const PolygonMesh& mesh);

/// The x of each point if `axis` is 0, and the y if it is 1.
std::vector<double> coordinates(std::span<const Vertex> points, std::size_t axis);

/// Counter-clockwise. The ring of a cell with a hole runs to the hole and back along one line.
Rings rings_of(const PolygonMesh& mesh);

/// The cell in which a point lies, or all on whose edge it lies. Failing that, a cell whose wall is within a quarter of
/// its width, since a curved wall is made of chords. It looks at every face.
std::vector<std::size_t> cells_at(const PolygonMesh& mesh, Vertex point);

/// Of values in the cells, by least squares over each cell's neighbours.
std::vector<Vertex> gradients(const PolygonMesh& mesh, std::span<const double> values);

}  // namespace bnlab
