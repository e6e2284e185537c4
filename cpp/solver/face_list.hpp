// A mesh of polygons, worked out for the step: its geometry in slices (kernels/mesh_block.hpp), and for each side where
// to find the values beyond it.
//
// A thread keeps the blocks that it is working on in a ring, as a tile keeps a few rows. That ring is short, and stays
// in the cache, as far as the cells' order keeps every neighbour within a few blocks.
#pragma once

#include "kernels/mesh_block.hpp"
#include "mesh/polygons.hpp"
#include "problem/problem.hpp"

namespace bnlab {

struct BoundaryFace {
  Index cell = 0, side = 0;  ///< Its cell, and its place among that one's sides.
  Index face = 0;            ///< Its place among the faces of the cell's block.
  std::size_t boundary = 0;
  Vertex normal{}, middle{};
  double depth = 0;      ///< From the centroid to its mirror image.
  double foot = 0;       ///< How far along the tangent the centroid lies from the middle of the chord.
  double curvature = 0;  ///< Above 0 where the boundary bends towards the fluid.
  Index outside = 0;  ///< Its place among the faces of its boundary, and so that of the cell beyond, if that is open.
};

/// What the step takes from the problem, beside the cells.
struct MeshSetting {
  std::vector<Side> conditions;  ///< By boundary.
  Geometry section;              ///< Along y.
  double spacing = 1;            ///< H: a cut grid's least width, or else the least 4 area / perimeter of a cell.
  Vertex low{}, size{};          ///< Of the box that holds the cells.
  Vertex borne{}, falling{};     ///< Gravity, as in `MeshBlock`, but not times H.
  std::size_t phases = 2;
  std::size_t first_body = 0;  ///< The walls of this boundary and of those after it count in the force.
  bool needs_corners = false;
  bool has_slices = true;  ///< Without them a list knows its neighbours and its boundary, but cannot be swept.
  std::vector<std::size_t> metered{};  ///< See `metered_boundaries`.
};

class FaceList {
 public:
  /// The parts of a block's place in the ring. Each is a `Scratch<most_columns>`, and after the sides come the
  /// outflows, and what those carry (numerics/density_jump.hpp), one for each `block_cells` faces.
  enum Part : unsigned char { centres, starts, predicted, slopes, first_side = slopes + 2 };

  struct Block {
    Range cells{}, faces{}, boundary{};  ///< It owns these faces, of which the first starts a slice.
    Index sides = 0;                     ///< The most that any of its cells has.
    Index place = 0;                     ///< In the ring, in parts.
    std::vector<Index> near{};           ///< The blocks that hold a neighbour of its cells, and itself.
    std::vector<std::int32_t> border{};  ///< Where those neighbours' states are that lie in other blocks.

    [[nodiscard]] Index groups() const { return (faces.size() + block_cells - 1) / block_cells; }
    [[nodiscard]] Index first_outflow() const { return first_side + sides; }
  };

  static constexpr Index part_size = most_columns * BlockColumns::stride;

  FaceList(std::shared_ptr<const PolygonMesh> polygons, MeshSetting given, Index block_width);
  FaceList(const FaceList&) = delete;  // its slices point at each other
  FaceList& operator=(const FaceList&) = delete;

  /// For a list that was made without them.
  void add_slices();

  /// By side. On the boundary it is the cell itself.
  [[nodiscard]] std::span<const std::int32_t> neighbours(Index cell) const { return item(neighbours_, cell); }
  [[nodiscard]] Index neighbour(Index cell, Index s) const { return neighbours(cell)[static_cast<std::size_t>(s)]; }
  [[nodiscard]] const SideSlice& side(Index cell, Index s) const {
    return item(item(cell_slices, cell / widest_pack).sides, s);
  }
  /// The neighbour that lies most nearly one `step`, -1 or 1, along an axis.
  [[nodiscard]] Index towards(Index cell, std::size_t axis, Index step) const;
  /// The sum of `SideSlice::area`: 4 for a square as wide as the spacing.
  [[nodiscard]] double perimeter(Index cell) const { return item(perimeters_, cell); }
  /// Where a cell's entry of one part lies in the ring.
  [[nodiscard]] std::int32_t entry(Index cell, Index part = centres) const {
    return static_cast<std::int32_t>((item(blocks, cell / width_).place + part) * part_size + cell % width_);
  }
  [[nodiscard]] double potential(Vertex at) const {
    const Vertex place{at[0] - setting.low[0], at[1] - setting.low[1]};
    return -(dot(setting.borne, place) + dot(setting.falling, place));
  }

  std::shared_ptr<const PolygonMesh> mesh;
  MeshSetting setting;
  std::vector<Block> blocks;
  Index ring_blocks = 1, ring_parts = 0;
  std::vector<CellSlice> cell_slices;
  std::vector<FaceSlice> face_slices;
  std::vector<std::array<std::int32_t, 2>> face_cells;  ///< The owner and its entry in `neighbours`.
  std::vector<BoundaryFace> boundary;
  std::vector<Vertex> facing;  ///< By boundary: the sum of its normals, by length.
  /// By cell, if sharpening needs them: the `entry` of the cells at its four corners, as in `Stencil`. -1 unless they
  /// lie as in a grid.
  std::vector<std::array<std::int32_t, 4>> corners;
  double largest_fall = 0;  ///< The greatest |g h| that the pressure bears.

 private:
  struct Builder;

  FaceList& operator=(FaceList&&) = default;

  Index width_;
  Rings neighbours_;
  std::vector<double> perimeters_;
  std::vector<SideSlice> side_slices_;
};

/// The boundary that has the face whose middle is nearest.
std::size_t boundary_near(const PolygonMesh& mesh, Vertex point);

/// The boundaries of a mesh from a file that let fluid through, whose flows take the places of the four sides' in the
/// totals. None if there are more of them: each face then counts for the side that it looks towards.
std::vector<std::size_t> metered_boundaries(const Problem& problem);

/// With its depth about an axis.
double volume_of(const PolygonMesh::Polygon& cell, const Geometry& section);

/// See `MeshSetting::spacing`.
double spacing_of(const PolygonMesh& mesh);

/// By face: the faces before and after it along the boundary, or -1.
using BoundaryLinks = std::vector<std::array<std::int32_t, 2>>;
BoundaryLinks boundary_links(const PolygonMesh& mesh);

/// The cells beyond an open boundary, one for each of its faces. As beyond a grid's open side, they are advanced along
/// it and never across it, so each has two sides. The line is broken where the boundary bends. At a right angle it ends
/// on the next boundary, and elsewhere on the last of the `setting`'s, which must be transmissive.
PolygonMesh line_beyond(const PolygonMesh& mesh, std::size_t boundary, const MeshSetting& setting);

}  // namespace bnlab
