// Checks the cells that a mesher gave, and puts them in order.
#include <utility>

#include "base/text.hpp"
#include "mesh/bands.hpp"
#include "mesh/solids.hpp"

namespace bnlab {
namespace {

/// How far along Hilbert's curve through the unit square a point lies. Points near on the curve are near in the square.
std::uint64_t hilbert_index(Vertex point) {
  constexpr std::uint32_t side = 1U << 30U;
  auto x = static_cast<std::uint32_t>(point[0] * side);
  auto y = static_cast<std::uint32_t>(point[1] * side);
  std::uint64_t index = 0;
  for (std::uint32_t bit = side / 2; bit > 0; bit /= 2) {
    const bool is_right = (x & bit) != 0;
    const bool is_up = (y & bit) != 0;
    index = 4 * index + ((is_right ? 3U : 0U) ^ (is_up ? 1U : 0U));
    if (!is_up) x = std::exchange(y, is_right ? ~x : x) ^ (is_right ? ~0U : 0U);
  }
  return index;
}

/// In the unit cube, by x, then y, then z.
std::uint64_t lexical_index(Vertex point) {
  std::uint64_t index = 0;
  for (const double share : point) index = index << 21U | static_cast<std::uint32_t>(share * 0x1p21);
  return index;
}

/// By one of those, so that the order does not depend on the file's.
std::vector<Keyed> order_by_place(const std::vector<Vertex>& nodes, const Rings& cells, std::size_t dimensions) {
  Vertex low{infinity, infinity, infinity};
  double size = 0;
  for (const std::int32_t node : cells.nodes) {
    for (std::size_t d = 0; d < 3; ++d) low[d] = min(low[d], item(nodes, node)[d]);
  }
  for (const std::int32_t node : cells.nodes) size = max(size, distance(low, item(nodes, node)));
  size = 1.0123456789 * size + 1e-300;  // No regular mesh then has a centre where rounding would decide.
  std::vector<Keyed> order(cells.size());
  for (std::size_t k = 0; k < cells.size(); ++k) {
    Vertex centre{};
    for (const std::int32_t node : cells[k]) {
      for (std::size_t d = 0; d < dimensions; ++d)
        centre[d] += (item(nodes, node)[d] - low[d]) / size / static_cast<double>(cells[k].size());
    }
    order[k] = {dimensions == 2 ? hilbert_index(centre) : lexical_index(centre), static_cast<std::int32_t>(k)};
  }
  sort_by_key(order);
  return order;
}

void check_cell(const std::vector<Vertex>& nodes, std::span<const std::int32_t> ring, double area) {
  const auto corner = [&](std::size_t k) { return item(nodes, ring[k % ring.size()]); };
  for (std::size_t k = 0; k < ring.size(); ++k) {
    if (cross(corner(k), corner(k + 1), corner(k + 2), corner(k + 3)))
      throw broken_at(corner(k), 2, "the cell with a corner", " is twisted");
  }
  for (std::size_t k = 0; k < ring.size(); ++k) {
    const double length = distance(corner(k), corner(k + 1));
    if (!(length > 0 && abs(area) > 1e-12 * square(length)))
      throw broken_at(corner(k), 2, "the cell with a corner", " is flat, or has that corner twice");
  }
}

/// Each once, and a polygon counter-clockwise.
Rings ordered_rings(const std::vector<Vertex>& nodes, const Rings& cells, std::size_t dimensions) {
  Rings rings;
  std::span<const std::int32_t> last;
  for (const Keyed& entry : order_by_place(nodes, cells, dimensions)) {
    const std::span<const std::int32_t> ring = item(cells, entry.first);
    if (std::ranges::is_permutation(ring, std::exchange(last, ring))) continue;
    const double area = dimensions == 2 ? area_of(nodes, ring) : 1;
    if (dimensions == 2) check_cell(nodes, ring, area);
    for (std::size_t k = 0; k < ring.size(); ++k) rings.nodes.push_back(ring[area > 0 ? k : ring.size() - 1 - k]);
    rings.close();
  }
  return rings;
}

/// Returns the names that are used. A line or a surface that lies wholly inside is only a mark.
std::vector<std::string> name_boundary(const std::vector<Vertex>& nodes, std::span<const NamedEdge> edges,
                                       const std::vector<std::string>& names, MeshFaces& faces) {
  const std::size_t dimensions = faces[0].nodes().size() > 2 ? 3 : 2;
  const auto fault = [&](const FaceNodes& face, const std::string& before, const std::string& after) {
    return broken_at(mean_of(nodes, face), dimensions, before, after);
  };
  const auto face_of = [&](const NamedEdge& edge) {
    const auto key_of = [](const auto& own) { return face_key(own.nodes()); };
    const auto found = std::ranges::lower_bound(faces, key_of(edge), {}, key_of);
    return found != faces.end() && key_of(*found) == key_of(edge) && found->neighbour < 0 ? &*found : nullptr;
  };
  std::vector<std::int32_t> numbers(names.size(), -1);
  for (const NamedEdge& edge : edges) {
    PolygonMesh::Face* const face = face_of(edge);
    if (face == nullptr) continue;
    if (face->neighbour != -1 && face->neighbour != -2 - edge.boundary) {
      throw fault(edge.nodes(), "the boundary",
                  " is both " + in_quotes(item(names, -2 - face->neighbour)) + " and " +
                      in_quotes(item(names, edge.boundary)) + "; put it in one physical group");
    }
    face->neighbour = -2 - edge.boundary;
    item(numbers, edge.boundary) = 0;
  }
  for (const NamedEdge& edge : edges) {
    if (item(numbers, edge.boundary) == 0 && face_of(edge) == nullptr)
      throw fault(edge.nodes(), in_quotes(item(names, edge.boundary)) + " leaves the boundary of the cells", "");
  }
  std::vector<std::string> used;
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (numbers[k] < 0) continue;
    numbers[k] = static_cast<std::int32_t>(used.size());
    used.push_back(names[k]);
  }
  for (PolygonMesh::Face& face : faces) {
    if (face.neighbour == -1) {
      throw fault(face.nodes(), "the boundary",
                  dimensions == 2
                      ? " has no name; put its curve in a Physical Curve, or join the surfaces that meet there"
                      : " has no name; put its surface in a Physical Surface, or join the volumes that meet there");
    }
    if (face.neighbour < 0) face.neighbour = -1 - item(numbers, -2 - face.neighbour);
  }
  return used;
}

/// A region that was meshed on top of another shares no face with it, but the boundary winds twice round its cells.
/// Some hundred cells on the boundary are tried.
void check_winding(const PolygonMesh& mesh) {
  const bool is_solid = mesh.dimensions() == 3;
  MeshFaces rim;
  for (const PolygonMesh::Face& face : mesh.faces) {
    if (face.neighbour < 0) rim.push_back(face);
  }
  for (std::size_t k = 0; k < rim.size(); k += 1 + rim.size() / 256) {
    const Vertex point = item(mesh.cells, rim[k].owner).centroid;
    int winding = 0;
    for (const PolygonMesh::Face& face : rim) {
      const Vertex from = item(mesh.nodes, face.from);
      const Vertex to = item(mesh.nodes, face.to);
      if (is_solid) winding += passages_through(mesh.nodes, face.nodes(), point);
      if (!is_solid && passes_right_of(from, to, point)) winding += to[1] > from[1] ? 1 : -1;
    }
    if (winding > 1) {
      throw broken_at(point, mesh.dimensions(), is_solid ? "two volumes overlap" : "two surfaces overlap",
                      "; cut a hole in one of them");
    }
  }
}

}  // namespace

PolygonMesh polygon_mesh(const std::vector<Vertex>& nodes, const Rings& cells, std::span<const NamedEdge> edges,
                         const std::vector<std::string>& names, std::size_t dimensions) {
  const Rings rings = ordered_rings(nodes, cells, dimensions);
  MeshFaces faces = dimensions == 2 ? faces_between(nodes, rings) : faces_between_solids(nodes, rings);
  std::vector<std::string> used = name_boundary(nodes, edges, names, faces);
  PolygonMesh mesh = assembled(nodes, by_owner(in_bands(std::move(faces), rings.size())), rings.size());
  mesh.boundaries = std::move(used);
  check_winding(mesh);
  return mesh;
}

PolygonMesh quartered(const PolygonMesh& mesh) {
  std::vector<Vertex> nodes = mesh.nodes;
  const auto add_node = [&](Vertex place) {
    nodes.push_back(place);
    return static_cast<std::int32_t>(nodes.size() - 1);
  };
  std::vector<Keyed> middles;
  std::vector<NamedEdge> edges;
  for (const auto& [from, to, owner, neighbour, more] : mesh.faces) {
    const std::int32_t half = add_node(middle(item(nodes, from), item(nodes, to)));
    middles.push_back({edge_key(from, to), half});
    for (const std::int32_t end : {from, to}) {
      if (neighbour < 0) edges.push_back({end, half, -1 - neighbour});
    }
  }
  sort_by_key(middles);
  const Rings rings = rings_of(mesh);
  Rings cells;
  for (std::size_t cell = 0; cell < rings.size(); ++cell) {
    const std::span<const std::int32_t> ring = rings[cell];
    const std::size_t sides = ring.size();
    const auto after = [&](std::size_t k) {
      return find_key(middles, edge_key(ring[k % sides], ring[(k + 1) % sides]))->first;
    };
    const std::int32_t centre = add_node(mesh.cells[cell].centroid);
    for (std::size_t k = 0; k < sides; ++k, cells.close()) {
      for (const std::int32_t node : {after(k + sides - 1), ring[k], after(k)}) cells.nodes.push_back(node);
      if (sides > 3) cells.nodes.push_back(centre);
    }
    if (sides > 3) continue;
    for (std::size_t k = 0; k < sides; ++k) cells.nodes.push_back(after(k));
    cells.close();
  }
  return polygon_mesh(nodes, cells, edges, mesh.boundaries);
}

}  // namespace bnlab
