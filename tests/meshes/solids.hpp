// Meshes of solids made in the test, and problems on them.
#pragma once

#include "mesh/assembly.hpp"
#include "meshes/meshes.hpp"

namespace bnlab::testing {

enum class Solids : unsigned char {
  hexahedra,
  tetrahedra,  ///< Six about each cube's diagonal.
  mixed        ///< At random a hexahedron, two prisms, or pyramids and tetrahedra about the cube's centre.
};

/// A grid of cubes whose nodes are moved at random, those on its sides only along these.
struct SolidLattice {
  std::array<int, 3> cubes;
  Solids solids = Solids::hexahedra;
  double jitter = 0;  ///< In widths of a cube.
  std::uint64_t seed = 1;
};

/// What a mesher would give. The boundaries count in `side_names`.
struct SolidElements {
  std::vector<Vertex> nodes;
  Rings cells;
  std::vector<NamedEdge> faces;

  void add(std::initializer_list<std::int32_t> cell) {
    cells.nodes.insert(cells.nodes.end(), cell);
    cells.close();
  }
  [[nodiscard]] PolygonMesh mesh() const {
    return polygon_mesh(nodes, cells, faces, {side_names.begin(), side_names.end()}, 3);
  }
};

/// Fills the unit cube. A face that is split has the diagonal from its lowest corner.
class SolidMesher {
 public:
  explicit SolidMesher(const SolidLattice& lattice) : lattice_(lattice), draw_(lattice.seed) {}

  SolidElements elements() && {
    const auto [nx, ny, nz] = lattice_.cubes;
    for (int n = 0; n < (nx + 1) * (ny + 1) * (nz + 1); ++n)
      add_node({n % (nx + 1), n / (nx + 1) % (ny + 1), n / ((nx + 1) * (ny + 1))});
    for (int n = 0; n < nx * ny * nz; ++n) add_cube({n % nx, n / nx % ny, n / (nx * ny)});
    return std::move(made_);
  }

 private:
  using Place = std::array<int, 3>;

  static Place beside(Place place, std::size_t axis, int step = 1) {
    place[axis % 3] += step;
    return place;
  }
  [[nodiscard]] std::int32_t node(Place at) const {
    return at[0] + (lattice_.cubes[0] + 1) * (at[1] + (lattice_.cubes[1] + 1) * at[2]);
  }
  /// Whichever cube asks, one question about one place has one answer.
  [[nodiscard]] bool toss(Place at, std::uint64_t question) const {
    const std::uint64_t bits =
        (static_cast<std::uint64_t>(node(at) + 1000) * 8 + question) * (2 * lattice_.seed + 99991);
    return ((bits ^ bits >> 7U) * 0x9E3779B97F4A7C15U) >> 63U == 0;
  }
  [[nodiscard]] bool is_star(Place cube) const { return lattice_.solids == Solids::mixed && toss(cube, 3); }
  /// The face at the lower end of a cube along an axis.
  [[nodiscard]] bool is_split(Place cube, std::size_t axis) const {
    if (lattice_.solids != Solids::mixed) return lattice_.solids == Solids::tetrahedra;
    if (axis == 2 && toss({cube[0], cube[1], 0}, 4)) return true;  // in a column of prisms
    return is_star(cube) && is_star(beside(cube, axis, -1)) && toss(cube, axis);
  }

  void add_node(Place at) {
    made_.nodes.push_back(vector_of<3>([&](std::size_t d) {
      const double shift = at[d] % lattice_.cubes[d] == 0 ? 0 : draw_.between(-lattice_.jitter, lattice_.jitter);
      return (at[d] + shift) / lattice_.cubes[d];
    }));
  }

  void add_cube(Place cube) {
    const auto corner = [&](int x, int y, int z) { return node({cube[0] + x, cube[1] + y, cube[2] + z}); };
    const std::array corners{corner(0, 0, 0), corner(1, 0, 0), corner(1, 1, 0), corner(0, 1, 0),
                             corner(0, 0, 1), corner(1, 0, 1), corner(1, 1, 1), corner(0, 1, 1)};
    const auto [a, b, c, d, e, f, g, h] = corners;
    if (lattice_.solids == Solids::tetrahedra) {
      for (std::int32_t from = f; const std::int32_t to : {b, c, d, h, e, f})
        made_.add({a, std::exchange(from, to), to, g});
    } else if (is_star(cube)) {
      made_.nodes.push_back(mean_of(made_.nodes, corners));
    } else if (is_split(cube, 2)) {
      made_.add({a, b, c, e, f, g});
      made_.add({a, c, d, e, g, h});
    } else {
      made_.add({a, b, c, d, e, f, g, h});
    }
    for (std::size_t side = 0; side < 6; ++side) add_side(cube, side);
  }

  /// Names it if it lies on the boundary, and joins it to the centre of a star.
  void add_side(Place cube, std::size_t side) {
    const std::size_t axis = side / 2;
    const Place low = beside(cube, axis, static_cast<int>(side % 2));
    const std::array ring{node(low), node(beside(low, axis + 1)), node(beside(beside(low, axis + 1), axis + 2)),
                          node(beside(low, axis + 2))};
    const auto centre = static_cast<std::int32_t>(made_.nodes.size() - 1);
    const auto add = [&](std::int32_t second, std::int32_t third, std::int32_t fourth) {
      if (low[axis] % lattice_.cubes[axis] == 0)
        made_.faces.push_back({ring[0], second, static_cast<std::int32_t>(side), {third, fourth}});
      if (!is_star(cube)) return;
      fourth < 0 ? made_.add({ring[0], second, third, centre}) : made_.add({ring[0], second, third, fourth, centre});
    };
    if (!is_split(low, axis)) return add(ring[1], ring[2], ring[3]);
    add(ring[1], ring[2], -1);
    add(ring[2], ring[3], -1);
  }

  SolidLattice lattice_;
  Draw draw_;
  SolidElements made_;
};

inline Json six_sides(const char* kind) { return all_sides(kind).set("back", kind).set("front", kind); }

/// The box of this file with solids in place of its grid, or else the image of the unit cube that is `mapped`. A side
/// that it leaves out is open.
inline Problem on_solids(const Json& box, const SolidLattice& lattice,
                         const std::function<Vertex(Vertex)>& mapped = {}) {
  SolidElements elements = SolidMesher(lattice).elements();
  for (Vertex& node : elements.nodes) {
    const auto along = [&](std::size_t a) {
      const auto& ends = box["domain"][axis_names[a]].items();
      return std::lerp(ends[0].number(), ends[1].number(), node[a]);
    };
    node = mapped ? mapped(node) : vector_of<3>(along);
  }
  return with_mesh(box, six_sides("open"), std::make_shared<PolygonMesh>(elements.mesh()));
}

}  // namespace bnlab::testing
