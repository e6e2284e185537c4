// Each cell is split along the lines of the bodies' edges that pass through it. That leaves convex pieces, each all
// solid or all fluid, which close whatever rounding does. The pieces of fluid are then joined again: mesh/merging.hpp.
// Lengths are counted in cells.
#include "mesh/cutting.hpp"

#include <unordered_map>

#include "mesh/merging.hpp"

namespace bnlab {
namespace {

using Ring = std::vector<std::int32_t>;

struct BodyEdge {
  Vertex from, to;
  std::size_t body;
};

class Cutter {
 public:
  Cutter(std::int32_t width, std::int32_t height, std::vector<bool>& is_met) : width_(width), is_met_(is_met) {
    for (std::int32_t j = 0; j <= height; ++j) {
      for (std::int32_t i = 0; i <= width; ++i) pieces_.nodes.push_back({1.0 * i, 1.0 * j});
    }
    ends_split_edge_.resize(pieces_.nodes.size());
    rows_.resize(static_cast<std::size_t>(height));
  }

  /// The edges of one body follow each other.
  void add(const BodyEdge& edge) {
    const Range rows = cells_between(edge.from[1], edge.to[1], std::ssize(rows_));
    spend(4 * rows.size());
    for (Index j = rows.first; j < rows.last; ++j) item(rows_, j).push_back(static_cast<std::int32_t>(edges_.size()));
    if (rows.size() > 0) edges_.push_back(edge);
  }

  Pieces fluid() && {
    for (std::int32_t j = 0; j < std::ssize(rows_); ++j) cut_row(j);
    Rings rings;
    for (std::size_t k = 0; k < pieces_.rings.size(); rings.close())
      append_with_splits(pieces_.rings[k++], rings.nodes);
    pieces_.rings = std::move(rings);
    return std::move(pieces_);
  }

 private:
  static Range cells_between(double one, double other, Index count) {
    const auto within = [&](double place) {
      return static_cast<Index>(std::clamp(place, 0.0, static_cast<double>(count)));
    };
    return {within(min(one, other) - on_line), within(max(one, other) + on_line + 1)};
  }

  /// Bounds the time and the memory, at some seconds.
  void spend(Index work) {
    work_ += work;
    if (work_ > 100'000'000) throw InputError("", "too-large", "have too many edges for one grid");
  }

  void cut_row(std::int32_t j) {
    std::vector<Ring> edges_in(static_cast<std::size_t>(width_));
    for (const std::int32_t number : item(rows_, j)) {
      const BodyEdge& edge = item(edges_, number);
      const double rise = edge.to[1] - edge.from[1];
      const auto x_at = [&](double y, double if_level) {
        return partway(edge.from, edge.to, rise == 0 ? if_level : std::clamp((y - edge.from[1]) / rise, 0.0, 1.0))[0];
      };
      const Range columns = cells_between(x_at(j - on_line, 0), x_at(j + 1 + on_line, 1), width_);
      spend(4 * columns.size());
      for (Index i = columns.first; i < columns.last; ++i) item(edges_in, i).push_back(number);
    }
    bool is_fluid = false;
    std::vector<Ring> rings;
    for (std::int32_t i = 0; i < width_; ++i) {
      const std::int32_t corner = j * (width_ + 1) + i;
      rings.resize(1);
      rings[0] = {corner, corner + 1, corner + width_ + 2, corner + width_ + 1};
      for (const std::int32_t number : item(edges_in, i)) {
        for (std::size_t k = rings.size(); k-- > 0;) {
          if (Ring left = split_off(rings[k], item(edges_, number)); !left.empty()) rings.push_back(std::move(left));
        }
      }
      const bool may_differ = i == 0 || !item(edges_in, i).empty() || !item(edges_in, i - 1).empty();
      for (const Ring& ring : rings) {
        if (may_differ) is_fluid = !is_solid(ring, j);
        if (!is_fluid) continue;
        pieces_.rings.nodes.insert(pieces_.rings.nodes.end(), ring.begin(), ring.end());
        pieces_.rings.close();
        pieces_.grid_cells.push_back(j * width_ + i);
      }
    }
  }

  bool is_solid(const Ring& ring, std::int32_t j) {
    Vertex centre{};
    for (double count = 0; const std::int32_t node : ring)
      centre = partway(centre, item(pieces_.nodes, node), 1 / ++count);
    const Ring& row = item(rows_, j);
    spend(std::ssize(row) / 4);
    bool is_in_any = false;
    bool is_in_this = false;
    for (std::size_t k = 0; k < row.size(); ++k) {
      const auto& [from, to, body] = item(edges_, row[k]);
      is_in_this ^= passes_right_of(from, to, centre);
      if (k + 1 < row.size() && item(edges_, row[k + 1]).body == body) continue;
      if (std::exchange(is_in_this, false)) is_met_[body] = is_in_any = true;
    }
    return is_in_any;
  }

  /// With the nodes that the splitting of its neighbours has put on its edges.
  void append_with_splits(std::span<const std::int32_t> ring, Ring& nodes) const {
    Ring ahead;
    for (std::int32_t from = ring.back(); std::int32_t to : ring) {
      while (true) {
        const auto split = item(ends_split_edge_, from) ? splits_.find(edge_key(from, to)) : splits_.end();
        if (split != splits_.end()) {
          ahead.push_back(std::exchange(to, split->second));
          continue;
        }
        nodes.push_back(from = to);
        if (ahead.empty()) break;
        to = ahead.back();
        ahead.pop_back();
      }
    }
  }

  /// If the edge passes through the ring, takes the part on its left out of it, and returns that.
  Ring split_off(Ring& ring, const BodyEdge& edge) {
    spend(std::ssize(ring));
    const double length = distance(edge.from, edge.to);
    const auto offset = [&](std::int32_t node) {
      const double left = turn(edge.from, edge.to, item(pieces_.nodes, node));
      return abs(left) > on_line * length ? left : 0;
    };
    const auto [rightmost, leftmost] = std::ranges::minmax(ring, {}, offset);
    if (length < on_line || offset(rightmost) >= 0 || offset(leftmost) <= 0) return {};
    append_with_splits(std::exchange(ring, {}), ring);
    std::ranges::rotate(ring, std::ranges::find(ring, leftmost));

    // The ring leaves the left side just before its node `out`, and comes back just after `in`.
    std::size_t out = 0;
    std::size_t in = ring.size() - 1;
    while (offset(ring[out]) > 0) ++out;
    while (offset(ring[in]) > 0) --in;
    const std::array<std::array<std::int32_t, 2>, 2> crossed{
        {{ring[out], ring[out - 1]}, {ring[in], ring[(in + 1) % ring.size()]}}};
    std::array<Vertex, 2> ends{};
    for (std::size_t k = 0; k < 2; ++k) {
      const auto [right, left] = crossed[k];
      ends[k] = partway(item(pieces_.nodes, right), item(pieces_.nodes, left),
                        offset(right) / (offset(right) - offset(left)));
    }
    const auto [first, last] =
        std::minmax({projection(edge.from, edge.to, ends[0]), projection(edge.from, edge.to, ends[1])});
    if (last < on_line * length || first > (length - on_line) * length) return {};

    Ring left_part(ring.begin() + static_cast<Index>(in) + 1, ring.end());
    left_part.insert(left_part.end(), ring.begin(), ring.begin() + static_cast<Index>(out));
    ring = Ring(ring.begin() + static_cast<Index>(out), ring.begin() + static_cast<Index>(in) + 1);
    for (std::size_t k = 0; k < 2; ++k) {
      const auto [right, left] = crossed[k];
      left_part.push_back(offset(right) == 0 ? right : new_node(right, left, ends[k]));
      if (offset(right) != 0) ring.insert(k == 0 ? ring.begin() : ring.end(), left_part.back());
    }
    return left_part;
  }

  std::int32_t new_node(std::int32_t from, std::int32_t to, Vertex place) {
    spend(25);
    item(ends_split_edge_, from) = item(ends_split_edge_, to) = true;
    ends_split_edge_.push_back(false);
    pieces_.nodes.push_back(place);
    return splits_[edge_key(from, to)] = static_cast<std::int32_t>(pieces_.nodes.size() - 1);
  }

  std::int32_t width_;
  std::vector<bool>& is_met_;
  std::vector<BodyEdge> edges_;
  std::vector<Ring> rows_;  ///< The edges that reach into each.
  Pieces pieces_;
  std::unordered_map<std::uint64_t, std::int32_t> splits_;  ///< The node that divides an edge.
  std::vector<bool> ends_split_edge_;
  Index work_ = 0;
};

/// Makes one face of those that continue each other between the same two cells.
MeshFaces straightened(const std::vector<Vertex>& nodes, const MeshFaces& faces) {
  MeshFaces kept;
  for (PolygonMesh::Face face : faces) {
    for (std::size_t k = kept.size(); k-- > 0;) {
      if (kept[k].owner != face.owner || kept[k].neighbour != face.neighbour) break;
      const auto [first, second] = kept[k].to == face.from ? std::pair(kept[k], face) : std::pair(face, kept[k]);
      if (first.to != second.from || first.from == second.to ||
          distance(item(nodes, first.from), item(nodes, second.to), item(nodes, first.to)) > on_line)
        continue;
      face.from = first.from;
      face.to = second.to;
      kept.erase(kept.begin() + static_cast<Index>(k));
      k = kept.size();
    }
    kept.push_back(face);
  }
  return kept;
}

}  // namespace

CutGrid cut_grid(const Mesh& x, const Mesh& y, const std::vector<Outline>& bodies, OpenSides is_open) {
  const Vertex size{static_cast<double>(x.cells), static_cast<double>(y.cells)};
  const auto in_cells = [&](Vertex point) {
    const Vertex place{(point[0] - x.left) / x.dx(), (point[1] - y.left) / y.dx()};
    if (abs(place[0]) < 1e9 && abs(place[1]) < 1e9) return place;
    throw InputError("", "out-of-range", "reach " + place_of(point) + ", which is over 1e9 cells away");
  };
  const auto in_space = [&](Vertex place) {
    return Vertex{x.left + (x.right - x.left) * (place[0] / size[0]),
                  y.left + (y.right - y.left) * (place[1] / size[1])};
  };
  CutGrid cut{.mesh = {}, .is_met = std::vector<bool>(bodies.size())};
  Cutter cutter(static_cast<std::int32_t>(x.cells), static_cast<std::int32_t>(y.cells), cut.is_met);
  for (std::size_t body = 0; body < bodies.size(); ++body) {
    for (const Loop& loop : bodies[body]) {
      for (Vertex from = loop.back(); const Vertex to : loop)
        cutter.add({in_cells(std::exchange(from, to)), in_cells(to), body});
    }
  }
  Pieces pieces = std::move(cutter).fluid();
  MeshFaces between_pieces = faces_between(pieces.nodes, pieces.rings);
  for (auto& [from, to, owner, neighbour, more] : between_pieces) {
    for (std::size_t side = 0; neighbour < 0 && side < 4; ++side) {
      const double place = side % 2 == 0 ? 0 : size[side / 2];
      if (item(pieces.nodes, from)[side / 2] == place && item(pieces.nodes, to)[side / 2] == place) break;
      --neighbour;
    }
  }
  const Merged merged = merge_pieces(pieces, between_pieces, size, is_open);
  if (merged.largest_dropped) cut.closed_gap = in_space(*merged.largest_dropped);

  MeshFaces faces;
  faces.reserve(between_pieces.size());
  for (auto [from, to, owner, neighbour, more] : between_pieces) {
    owner = item(merged.cell_of, owner);
    if (neighbour >= 0) neighbour = item(merged.cell_of, neighbour);
    if (owner == neighbour || (owner < 0 && neighbour < 0)) continue;
    faces.push_back(owner < 0 ? PolygonMesh::Face{to, from, neighbour, owner}
                              : PolygonMesh::Face{from, to, owner, neighbour});
  }
  faces = straightened(pieces.nodes, by_owner(std::move(faces)));

  std::vector<int> sides(merged.grid_cells.size());  // of a square; any other face spoils the count
  for (const auto& [from, to, owner, neighbour, more] : faces) {
    const Vertex a = item(pieces.nodes, from);
    const Vertex b = item(pieces.nodes, to);
    const int count =
        distance(a, b) == 1 && (a[0] == b[0] || a[1] == b[1]) && a[0] == std::floor(a[0]) && a[1] == std::floor(a[1])
            ? 1
            : 5;
    item(sides, owner) += count;
    if (neighbour >= 0) item(sides, neighbour) += count;
  }
  for (Vertex& node : pieces.nodes) node = in_space(node);
  cut.mesh = assembled(pieces.nodes, std::move(faces), sides.size());
  for (std::size_t k = 0; k < sides.size(); ++k)
    cut.mesh.cells[k].grid_cell = sides[k] == 4 ? merged.grid_cells[k] : -1;
  return cut;
}

}  // namespace bnlab
