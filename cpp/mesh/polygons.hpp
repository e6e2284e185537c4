// A mesh of polygons in a plane, or of solids in space, as a list of faces that each have an owner and a neighbour.
// Gmsh's files and a grid that bodies cut both become one. About an axis, y is the radius: what is stored here is flat.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace bnlab {

/// In a plane z is 0.
using Vertex = std::array<double, 3>;

/// The third and the fourth node of a solid's face, each -1 if there is none.
using MoreNodes = std::array<std::int32_t, 2>;

/// The nodes of a face in turn: two in a plane, and three or four in space.
struct FaceNodes {
  std::array<std::int32_t, 4> all;

  [[nodiscard]] std::size_t size() const { return all[2] < 0 ? 2 : (all[3] < 0 ? 3 : 4); }
  [[nodiscard]] const std::int32_t* begin() const { return all.data(); }
  [[nodiscard]] const std::int32_t* end() const { return all.data() + size(); }
  /// It counts on round the face.
  [[nodiscard]] std::int32_t operator[](std::size_t k) const { return all[k % size()]; }
};

struct PolygonMesh {
  struct Face {
    std::int32_t from, to;  ///< Its nodes. The owner lies to the left, so the normal (dy, -dx) points out of it.
    std::int32_t owner;
    std::int32_t neighbour;  ///< On the boundary it is -1 - k, where k counts in `boundaries`.
    /// In space all its nodes run counter-clockwise, as seen from the neighbour.
    MoreNodes more{-1, -1};

    [[nodiscard]] FaceNodes nodes() const { return {{from, to, more[0], more[1]}}; }
    /// As its neighbour would own it.
    [[nodiscard]] Face reversed() const {
      return {to, from, neighbour, owner, more[1] < 0 ? more : MoreNodes{more[1], more[0]}};
    }
  };

  struct Polygon {
    Vertex centroid;
    double area;  ///< Of a solid, its volume.
    /// Its place in the grid that was cut, counted along the rows, if it is a whole cell of that. Otherwise -1.
    std::int32_t grid_cell = -1;
  };

  std::vector<Vertex> nodes;
  std::vector<Polygon> cells;  ///< In an order that keeps neighbours near in memory.
  std::vector<Face> faces;     ///< By owner, which is the lower of a face's two cells.
  /// A file's physical names; or a grid's sides, in the order of `side_names`, and then "bodies".
  std::vector<std::string> boundaries;
  /// Only of the cells beyond an open boundary, which have no sides across it: by cell, the boundary's normal.
  std::vector<Vertex> layer_normals{};

  [[nodiscard]] std::size_t dimensions() const { return !faces.empty() && faces[0].more[0] >= 0 ? 3 : 2; }
};

struct FaceShape {
  Vertex normal, middle;
  double area;  ///< In a plane, its length.
};

/// The normal times the area of a warped quadrangle is that of any surface within its edges, so every cell closes.
FaceShape shape_of(const std::vector<Vertex>& nodes, const FaceNodes& face);

/// Lists of nodes, each of which runs round a polygon, or is a solid's in Gmsh's order.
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
  std::int32_t boundary;   ///< Counts in the list of names.
  MoreNodes more{-1, -1};  ///< In space it is a face.

  [[nodiscard]] FaceNodes nodes() const { return {{from, to, more[0], more[1]}}; }
};

/// Cells and edges may run either way, and may be given twice. Names that no boundary face has are left out. Throws
/// `InputError`, with the place, where cells are flat, twisted or overlap, and where the boundary has no name or two.
PolygonMesh polygon_mesh(const std::vector<Vertex>& nodes, const Rings& cells, std::span<const NamedEdge> edges,
                         const std::vector<std::string>& names, std::size_t dimensions = 2);

/// Splits each triangle and each quadrangle into four of its kind, at the middles of its sides. Not for solids.
PolygonMesh quartered(const PolygonMesh& mesh);

/// Of each point, along one axis.
std::vector<double> coordinates(std::span<const Vertex> points, std::size_t axis);

/// Counter-clockwise. The ring of a cell with a hole runs to the hole and back along one line. A solid has 4, 5, 6 or
/// 8 nodes, of which the first three or four run round its base, counter-clockwise as seen from inside.
Rings rings_of(const PolygonMesh& mesh);

/// The cell in which a point lies, or all on whose edge it lies. Failing that, a cell whose wall is within a quarter of
/// its width, since a curved wall is made of chords. It looks at every face.
std::vector<std::size_t> cells_at(const PolygonMesh& mesh, Vertex point);

/// Of values in the cells, by least squares over each cell's neighbours.
std::vector<Vertex> gradients(const PolygonMesh& mesh, std::span<const double> values);

}  // namespace bnlab
