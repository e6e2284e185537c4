#include "mesh/contours.hpp"

#include <unordered_map>

#include "mesh/assembly.hpp"

namespace bnlab {
namespace {

constexpr std::int32_t fineness = 32;

/// A point of the lattice, or a step on it.
struct Site {
  std::int32_t i, j;

  Site operator+(Site step) const { return {i + step.i, j + step.j}; }
  bool operator==(const Site&) const = default;
};

class Tracer {
 public:
  Tracer(const Mesh& x, const Mesh& y, const HoldsPoint& holds, const IsMixed& is_mixed)
      : x_(x), y_(y), holds_(holds), is_mixed_(is_mixed) {}

  Outline outline() && {
    search({0, 0}, last_);
    if (is_inside({0, 0})) trace({0, 0}, {-1, 0});  // The region may hold all sides.
    return std::move(loops_);
  }

 private:
  /// The lattice is shrunk a little about its centre. No site then lies on a round number, where rounding would tell a
  /// body from its mirror image, or on a side, where a formula may just fail.
  [[nodiscard]] Vertex place(Site site) const {
    const auto along = [](const Mesh& mesh, double share) {
      return (mesh.left + mesh.right) / 2 + (mesh.right - mesh.left) * (share - 0.5) * (1 - 1e-12);
    };
    return {along(x_, 1.0 * site.i / last_.i), along(y_, 1.0 * site.j / last_.j)};
  }

  [[nodiscard]] bool is_on_lattice(Site site) const {
    return site.i >= 0 && site.j >= 0 && site.i <= last_.i && site.j <= last_.j;
  }

  void spend() {
    if (++work_ > 100'000'000) throw InputError("", "too-large", "a formula's outline is too intricate for this grid");
  }

  bool is_inside(Site site) {
    spend();
    return is_on_lattice(site) && holds_(place(site));
  }

  /// Halves the box down to single squares, along the outline. Where there is no telling, it stops at a quarter of a
  /// cell unless the corners differ.
  // NOLINTNEXTLINE(misc-no-recursion): each level has half the sites
  void search(Site low, Site high) {
    spend();
    const std::optional<bool> is_mixed = is_mixed_(place(low), place(high));
    if (!is_mixed.value_or(true)) return;
    const Site size{high.i - low.i, high.j - low.j};
    const std::int32_t longest = std::max(size.i, size.j);
    if (longest == 1 || (!is_mixed && longest <= fineness / 4)) {
      const std::array corners{low, Site{high.i, low.j}, high, Site{low.i, high.j}};
      std::array<bool, 4> inside{};
      for (std::size_t k = 0; k < 4; ++k) inside[k] = is_inside(corners[k]);
      if (std::ranges::count(inside, inside[0]) == 4) return;
      for (std::size_t k = 0; k < 4 && longest == 1; ++k) {
        const Site next = corners[(k + 1) % 4];
        if (inside[k] && !inside[(k + 1) % 4]) trace(corners[k], {next.i - corners[k].i, next.j - corners[k].j});
      }
      if (longest == 1) return;
    }
    const bool is_wide = size.i == longest;
    search(low, is_wide ? Site{low.i + size.i / 2, high.j} : Site{high.i, low.j + size.j / 2});
    search(is_wide ? Site{low.i + size.i / 2, low.j} : Site{low.i, low.j + size.j / 2}, high);
  }

  /// By bisection. Beyond a side it is the site outside.
  Vertex crossing(Site site, Site out) {
    Vertex inner = place(site);
    Vertex outer = place(site + out);
    for (int halving = 0; halving < 44 && is_on_lattice(site + out); ++halving) {
      spend();
      const Vertex half = middle(inner, outer);
      (holds_(half) ? inner : outer) = half;
    }
    return outer;
  }

  /// Goes round a loop with the region on the left, from a site inside whose neighbour along `out` is outside.
  void trace(Site site, Site out) {
    Loop points;
    std::vector<bool> is_kept;
    const auto key_of = [&] { return pair_key(2 * site.i + out.i, 2 * site.j + out.j); };
    while (visited_.emplace(key_of(), 0).second) {
      work_ += 20;
      points.push_back(crossing(site, out));
      const Site ahead{-out.j, out.i};
      const bool is_on_grid_line = (out.i == 0 ? site.i : site.j) % fineness == 0;
      is_kept.push_back(is_on_grid_line);
      if (is_inside(site + ahead + out)) {
        site = site + ahead + out;
        out = {-ahead.i, -ahead.j};
      } else if (is_inside(site + ahead)) {
        site = site + ahead;
      } else {
        out = ahead;
      }
    }
    if (!points.empty()) loops_.push_back(simplified(points, is_kept));
  }

  /// Douglas and Peucker's rule, between the points that are kept already. A loop within one cell stays whole.
  [[nodiscard]] Loop simplified(const Loop& points, std::vector<bool>& is_kept) const {
    const std::size_t count = points.size();
    const auto start = static_cast<std::size_t>(std::find(is_kept.begin(), is_kept.end(), true) - is_kept.begin());
    if (start == count) return points;
    const double tolerance = min(x_.dx(), y_.dx()) / 250;
    Loop loop;
    for (std::size_t from = start; from < start + count;) {
      std::size_t to = from + 1;
      while (!is_kept[to % count]) ++to;
      const auto gap = [&](std::size_t k) {
        return distance(points[from % count], points[to % count], points[k % count]);
      };
      double widest = 0;
      for (std::size_t k = from + 1; k < to; ++k) widest = max(widest, gap(k));
      if (widest <= tolerance) loop.push_back(points[std::exchange(from, to) % count]);
      for (std::size_t k = from + 1; k < to; ++k) is_kept[k % count] = gap(k) > (1 - 1e-6) * widest;
    }
    return loop;
  }

  Mesh x_, y_;
  const HoldsPoint& holds_;
  const IsMixed& is_mixed_;
  Site last_{fineness * static_cast<std::int32_t>(x_.cells), fineness* static_cast<std::int32_t>(y_.cells)};
  std::unordered_map<std::uint64_t, std::int32_t> visited_;  ///< The cutter's kind of map, so that its code is shared.
  Outline loops_;
  std::int32_t work_ = 0;
};

}  // namespace

Outline contours(const Mesh& x, const Mesh& y, const HoldsPoint& holds, const IsMixed& is_mixed) {
  return Tracer(x, y, holds, is_mixed).outline();
}

}  // namespace bnlab
