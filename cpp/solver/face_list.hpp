// A mesh, worked out for the step: its geometry in slices (kernels/mesh_block.hpp), and for each side where
// to find the values beyond it.
//
// A thread keeps the blocks that it is working on in a ring, as a tile keeps a few rows. That ring is short, and stays
// in the cache, as far as the cells' order keeps every neighbour within a few blocks.
#pragma once

#include "kernels/mesh_block.hpp"
#include "mesh/segments.hpp"
#include "problem/problem.hpp"

namespace bnlab {

struct BoundaryFace {
  Index cell = 0, side = 0;  ///< Its cell, and its place among that one's sides.
  Index face = 0;            ///< Its place among the faces of the cell's block.
  std::size_t boundary = 0;
  Vertex normal{}, middle{};
  double depth = 0;      ///< From the centroid to its mirror image.
  double foot = 0;       ///< How far along the tangent the centroid lies from the middle of the chord.
  double curvature = 0;  ///< Above 0 where the boundary bends towards the fluid. In space, the sum of two.
  Index outside = 0;  ///< Its place among the faces of its boundary, and so that of the cell beyond, if that is open.
};

/// What the step takes from the problem, beside the cells.
struct MeshSetting {
  std::vector<Side> conditions;  ///< By boundary.
  Geometry section;              ///< Along y.
  double spacing = 1;            ///< H: a cut grid's least width, or else the least of `spacing_of`.
  Vertex low{}, size{};          ///< Of the box that holds the cells.
  Vertex borne{}, falling{};     ///< Gravity, as in `MeshBlock`, but not times H.
  std::size_t phases = 2;
  std::size_t first_body = 0;  ///< The walls of this boundary and of those after it count in the force.
  bool needs_corners = false;
  bool has_slices = true;  ///< Without them a list knows its neighbours and its boundary, but cannot be swept.
  std::vector<std::size_t> metered{};  ///< See `metered_boundaries`.
  bool is_part = false;  ///< Of a mesh that ranks share. It ends on the last of the `conditions`, where no cell has its
                         ///< true widths.
};

class FaceList {
 public:
  /// The parts of a block's place in the ring. Each is a `Scratch<most_columns>`, and after the sides come the
  /// outflows, and what those carry (numerics/density_jump.hpp), one for each `block_cells` faces.
  enum Part : unsigned char { centres, starts, predicted, slopes, first_side = slopes + most_dimensions };

  struct Block {
    Range cells{}, faces{}, boundary{};  ///< It owns these faces, of which the first starts a slice.
    Index sides = 0;                     ///< The most that any of its cells has.
    bool is_averaged = false;            ///< Whether any of its cells is: see `CellSlice::averaging`.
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
  /// Null in a plane.
  [[nodiscard]] const SolidSlice* solid(const SideSlice& side) const {
    return solid_slices_.empty() ? nullptr : &item(solid_slices_, &side - side_slices_.data());
  }
  [[nodiscard]] Vertex normal(Index cell, Index s) const;
  /// Of the neighbour beyond a side, in entry d of `Surroundings::beside`.
  [[nodiscard]] double share(Index cell, Index s, std::size_t d) const;
  /// The neighbour that lies most nearly one `step`, -1 or 1, along an axis.
  [[nodiscard]] Index towards(Index cell, std::size_t axis, Index step) const;
  /// The sum of `SideSlice::area`: 4 for a square as wide as the spacing, and 6 for a cube.
  [[nodiscard]] double perimeter(Index cell) const { return item(perimeters_, cell); }
  /// Where a cell's entry of one part lies in the ring.
  [[nodiscard]] std::int32_t entry(Index cell, Index part = centres) const {
    return static_cast<std::int32_t>((item(blocks, cell / width_).place + part) * part_size + cell % width_);
  }
  [[nodiscard]] double potential(Vertex at) const {
    const Vertex place = step_between(setting.low, at);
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
  std::vector<Vertex> facing;  ///< By boundary: the sum of its normals, by area.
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
  std::vector<SolidSlice> solid_slices_;
};

/// The boundary that has the face whose middle is nearest.
std::size_t boundary_near(const PolygonMesh& mesh, Vertex point);

/// The boundaries of a mesh from a file that let fluid through, whose flows take the places of the sides' in the
/// totals. None if there are more of them: each face then counts for the side that it looks towards.
std::vector<std::size_t> metered_boundaries(const Problem& problem);

/// With its depth about an axis.
double volume_of(const PolygonMesh::Polygon& cell, const Geometry& section);

/// The least width of a cell: 4 area / perimeter, or 6 volume / surface.
double spacing_of(const PolygonMesh& mesh);

/// By face: the faces of the boundary before and after it, or in space those beyond its edges. Else -1.
using BoundaryLinks = std::vector<std::array<std::int32_t, 4>>;
BoundaryLinks boundary_links(const PolygonMesh& mesh);

/// The cells beyond an open boundary, one for each of its faces. As beyond a grid's open side, they are advanced along
/// it and never across it, so each has two sides, or in space one for each edge. The line is broken where the boundary
/// bends. At a right angle it ends on the next boundary, and elsewhere on the last of the `setting`'s, which must be
/// transmissive.
PolygonMesh line_beyond(const PolygonMesh& mesh, std::size_t boundary, const MeshSetting& setting);

}  // namespace bnlab
