#include "mesh/merging.hpp"

#include <numeric>

namespace bnlab {
namespace {

/// Pieces that have been joined.
struct Cluster {
  double area = 0;
  Vertex travel{};  ///< Σ |dx| and Σ |dy| over its edges.
  Vertex moment{};  ///< Of the area, with each piece at the centre of its grid cell.

  /// A step is at most 2 A / Σ (|u · n| + c) l. With the mean width w = 2 A / Σ |dy| and the mean height h likewise,
  /// that is at least 1 / ((|u| + c) / w + (|v| + c) / h). So this is at least 1 if the step is over half the grid's.
  /// The two bounds differ, so that a piece on a diagonal has a best neighbour.
  [[nodiscard]] double fitness() const { return 2 * area / max(0.5051 * travel[1], 0.5077 * travel[0]); }
  [[nodiscard]] Vertex centre() const { return {moment[0] / area, moment[1] / area}; }
};

/// No piece joins a cluster that would then be larger, or a cell would creep far into a narrow gap.
constexpr double largest_area = 4.0123;

class Merger {
 public:
  Merger(const Pieces& pieces, const MeshFaces& faces, Vertex size)
      : pieces_(pieces), faces_(faces), size_(size), parents_(pieces.rings.size()) {
    std::iota(parents_.begin(), parents_.end(), 0);
    for (const auto& [from, to, owner, neighbour, more] : faces) {
      if (neighbour >= 0 && item(pieces.grid_cells, owner) == item(pieces.grid_cells, neighbour))
        join(owner, neighbour);
    }
  }

  Merged result(OpenSides is_open) {
    while (join_unfit()) {
    }
    constexpr std::int32_t bodies = -5;
    std::vector<std::int32_t> boundaries(parents_.size(), bodies);
    for (const auto& [from, to, owner, neighbour, more] : faces_) {
      if (neighbour < 0 && neighbour != bodies && item(is_open, -1 - neighbour))
        item(boundaries, root(owner)) = std::max(item(boundaries, root(owner)), neighbour);
    }
    Merged merged;
    double largest = 1e-6;  // Less is no gap, but bodies that touch.
    for (std::int32_t k = 0; k < std::ssize(parents_); ++k) {
      const Cluster& cluster = item(clusters_, k);
      if (root(k) != k) {
        merged.cell_of.push_back(item(merged.cell_of, root(k)));
      } else if (cluster.fitness() >= 1) {
        merged.cell_of.push_back(static_cast<std::int32_t>(merged.grid_cells.size()));
        merged.grid_cells.push_back(item(pieces_.grid_cells, k));
      } else {
        merged.cell_of.push_back(item(boundaries, k));
        if (merged.cell_of.back() != bodies) continue;
        if (cluster.area > largest) merged.largest_dropped = item(pieces_.nodes, item(pieces_.rings, k)[0]);
        largest = max(largest, cluster.area);
      }
    }
    return merged;
  }

 private:
  /// A cluster's first piece, which stands for it.
  std::int32_t root(std::int32_t piece) {
    while (item(parents_, piece) != piece) piece = item(parents_, piece) = item(parents_, item(parents_, piece));
    return piece;
  }

  void join(std::int32_t one, std::int32_t other) {
    const auto [low, high] = std::minmax({root(one), root(other)});
    item(parents_, high) = low;
  }

  [[nodiscard]] double travel(const PolygonMesh::Face& face, std::size_t axis) const {
    return abs(item(pieces_.nodes, face.to)[axis] - item(pieces_.nodes, face.from)[axis]);
  }

  void measure() {
    clusters_.assign(parents_.size(), {});
    for (std::int32_t k = 0; k < std::ssize(parents_); ++k) {
      Cluster& cluster = item(clusters_, root(k));
      const double area = area_of(pieces_.nodes, item(pieces_.rings, k));
      const auto [row, column] = std::pair(std::floor(item(pieces_.grid_cells, k) / size_[0]),
                                           item(pieces_.grid_cells, k) % static_cast<std::int32_t>(size_[0]));
      cluster.area += area;
      cluster.moment = {cluster.moment[0] + area * (column + 0.5), cluster.moment[1] + area * (row + 0.5)};
    }
    for (const PolygonMesh::Face& face : faces_) {
      if (face.neighbour >= 0 && root(face.owner) == root(face.neighbour)) continue;
      for (const std::int32_t piece : {face.owner, face.neighbour}) {
        for (std::size_t d = 0; d < 2 && piece >= 0; ++d) item(clusters_, root(piece)).travel[d] += travel(face, d);
      }
    }
  }

  /// All unfit clusters at once join the neighbour with which each is fittest, if that makes it fit. Of equal
  /// neighbours it takes the one nearer to the grid's centre, and both if those are equal too.
  bool join_unfit() {
    measure();
    std::vector<Keyed> contacts;  // with a face, and the unfit cluster
    for (std::int32_t k = 0; k < std::ssize(faces_); ++k) {
      if (item(faces_, k).neighbour < 0) continue;
      const std::array both{root(item(faces_, k).owner), root(item(faces_, k).neighbour)};
      for (std::size_t own = 0; own < 2 && both[0] != both[1]; ++own) {
        if (!(item(clusters_, both[own]).fitness() >= 1))
          contacts.push_back({pair_key(both[own], both[1 - own]), k, both[own]});
      }
    }
    sort_by_key(contacts);
    struct Offer {
      std::int32_t own, other;
      double score;
    };
    std::vector<Offer> offers;
    std::vector<double> best(parents_.size(), -infinity);
    for (std::size_t k = 0; k < contacts.size();) {
      const auto [key, face, own] = contacts[k];
      const auto other = static_cast<std::int32_t>(key);
      Cluster both = item(clusters_, other);
      const double remoteness = distance(both.centre(), {size_[0] / 2, size_[1] / 2});
      both.area += item(clusters_, own).area;
      for (std::size_t d = 0; d < 2; ++d) both.travel[d] += item(clusters_, own).travel[d];
      for (; k < contacts.size() && contacts[k].key == key; ++k) {
        for (std::size_t d = 0; d < 2; ++d) both.travel[d] -= 2 * travel(item(faces_, contacts[k].first), d);
      }
      if (!(both.fitness() >= 1) || both.area > largest_area) continue;
      offers.push_back({own, other, both.fitness() - 1e-4 * remoteness});
      item(best, own) = max(item(best, own), offers.back().score);
    }
    for (const auto& [own, other, score] : offers) {
      if (score > item(best, own) - 1e-8) join(own, other);
    }
    return !offers.empty();
  }

  const Pieces& pieces_;
  const MeshFaces& faces_;
  Vertex size_;
  std::vector<std::int32_t> parents_;
  std::vector<Cluster> clusters_;  ///< By their roots.
};

}  // namespace

Merged merge_pieces(const Pieces& pieces, const MeshFaces& faces, Vertex size, OpenSides is_open) {
  return Merger(pieces, faces, size).result(is_open);
}

}  // namespace bnlab
