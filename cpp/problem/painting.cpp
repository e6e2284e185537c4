#include "problem/painting.hpp"

#include <algorithm>
#include <map>

#include "mesh/cells.hpp"
#include "mesh/solids.hpp"
#include "numerics/density_jump.hpp"
#include "problem/initial.hpp"
#include "problem/jumps.hpp"

namespace bnlab {
namespace {

struct Portion {
  double share;
  FullCell cell;
};

/// What phase k of their `sum` lacks in energy to have the mean pressure of the portions.
double missing_energy(const std::vector<Portion>& portions, const FullPhase& sum, std::size_t k, const Laws& laws) {
  double p = 0;
  double held = 0;
  for (const auto& [share, cell] : portions) {
    const State<double> state = to_state(cell, laws).state;
    const PhaseState<double>& phase = phase_of(state, k);
    p += share * phase.alpha / sum.alpha * phase.p;
    held += share * cell[k].mass * phase.e;
  }
  return sum.mass * energy(laws[k], sum.mass / sum.alpha, p) - held;
}

/// States side by side in one cell. Each phase keeps its mass and momentum, and its energy unless that would spoil its
/// pressure. So where all have one pressure and one velocity, the cell has those too.
FullCell blended(const std::vector<Portion>& portions, const Laws& laws) {
  if (portions.size() == 1) return portions[0].cell;
  FullCell cell{};
  for (std::size_t k = 0; k < 2; ++k) {
    for (const Portion& portion : portions) cell[k] = sum(cell[k], portion.share, portion.cell[k]);
    if (mixing_alters_pressure(laws[k]) && cell[k].alpha > 0)
      cell[k].energy += missing_energy(portions, cell[k], k, laws);
  }
  normalise_fractions(cell[0].alpha, cell[1].alpha);
  return cell;
}

void paint_tube(const Problem& problem, const Laws& laws, const CellSink& sink, Range cells) {
  const Mesh mesh = problem.mesh();
  const Slicing slicing(problem, 0);
  const auto at = [&](double x) { return full_cell(initial_state(problem.initial, x, mesh.rounding()), laws); };
  for (auto i = static_cast<std::size_t>(cells.first); std::cmp_less(i, cells.last); ++i) {
    if (!slicing.divides(i)) {
      sink(i, 0, at(mesh.centre(i)));
      continue;
    }
    std::vector<Portion> portions;
    for (const CellSpan& span : slicing.of(i)) portions.push_back({span.share, at(span.centre)});
    sink(i, 0, blended(portions, laws));
  }
}

/// The layers that may show in some part of the domain, from the top down. The last covers all of that part.
using Pile = std::vector<const Layer*>;

/// The same for a smaller part, which each shape overlaps as `overlap_of` says. Hidden shapes are not evaluated.
Pile narrowed(const Pile& pile, const auto& overlap_of) {
  Pile shown;
  for (const Layer* layer : pile) {
    const Overlap found = layer == pile.back() ? Overlap::whole : overlap_of(layer->shape);
    if (found != Overlap::none) shown.push_back(layer);
    if (found == Overlap::whole) break;
  }
  return shown;
}

Pile whole_pile(const Problem& problem) {
  Pile pile;
  for (const Layer& layer : problem.layers) pile.insert(pile.begin(), &layer);
  return pile;
}

/// The volume that each layer fills, up to a common factor.
using Volumes = std::map<const Layer*, double>;

/// A patch is halved until it is this share of a shape that cuts it, or this share of its cell.
constexpr double share_of_shape = 1.0 / 8, share_of_cell = 1.0 / 4096;

using Offsets = std::array<double, most_dimensions>;
/// The axes along which a patch is halved and sampled: two, or all three.
using Axes = std::array<bool, most_dimensions>;

/// A cell, or a block in one. In a plane it has no depth.
struct Patch {
  std::array<CellSpan, most_dimensions> spans;

  /// From the centre, in widths.
  [[nodiscard]] Point at(const Offsets& offsets = {}) const {
    const auto& [x, y, z] = spans;
    return {.x = x.centre + offsets[0] * x.width,
            .y = y.centre + offsets[1] * y.width,
            .z = z.centre + offsets[2] * z.width};
  }
  [[nodiscard]] Box box() const {
    const Point low = at({-0.5, -0.5, -0.5});
    const Point high = at({0.5, 0.5, 0.5});
    return {low.x, high.x, low.y, high.y, low.z, high.z};
  }
  [[nodiscard]] double share() const { return spans[0].share * spans[1].share * spans[2].share; }
};

/// The patches that the spans along each axis make, with x varying fastest.
std::vector<Patch> patches_of(const std::function<std::vector<CellSpan>(std::size_t axis)>& spans_along) {
  const std::array spans{spans_along(0), spans_along(1), spans_along(2)};
  std::vector<Patch> patches;
  for (const CellSpan& z : spans[2]) {
    for (const CellSpan& y : spans[1]) {
      for (const CellSpan& x : spans[0]) patches.push_back({{x, y, z}});
    }
  }
  return patches;
}

std::vector<CellSpan> halved_if(bool is_halved, const CellSpan& span) {
  if (!is_halved) return {span};
  const auto& [centre, width, share] = span;
  return {{centre - width / 4, width / 2, share / 2}, {centre + width / 4, width / 2, share / 2}};
}

/// Where a formula has no bounds, the centre and the corners decide.
Overlap overlap_in(const Shape& shape, const Patch& patch) {
  const Overlap found = overlap(shape, patch.box());
  if (found != Overlap::unknown) return found;
  const bool is_inside = contains(shape, patch.at());
  for (unsigned corner = 0; corner < (patch.spans[2].width > 0 ? 8 : 4); ++corner) {
    const auto offset = [&](std::size_t axis) { return (corner >> axis & 1U) == 0 ? -0.49 : 0.49; };
    if (contains(shape, patch.at(vector_of<most_dimensions>(offset))) != is_inside) return Overlap::part;
  }
  return is_inside ? Overlap::whole : Overlap::none;
}

constexpr std::size_t samples_a_patch = 144;

/// The point n of a patch. The points have the symmetries of a square or a cube, and none lies on a diagonal, where
/// rounding would decide.
Offsets sample_point(std::size_t n, Axes axes) {
  Offsets offsets{};
  if (axes == Axes{true, true, true}) {
    // Three points and their 48 images each. Seen along any axis they lie in 18 even layers, and they give the share
    // that a plane cuts off to 0.01 as a rule.
    constexpr std::array<Offsets, 3> seeds{{{1, 11, 17}, {3, 5, 9}, {7, 13, 15}}};
    const std::size_t order = n / 8 % 6;
    for (std::size_t a = 0; a < most_dimensions; ++a)
      offsets[a] = seeds[n / 48][(order / 2 + (1 + order % 2) * a) % 3] / ((n >> a & 1U) == 0 ? 36 : -36);
    return offsets;
  }
  // Eight points by nine, and nine by eight.
  const std::size_t columns = 8 + n / 72;
  const auto centred = [](std::size_t k, std::size_t count) {
    return (static_cast<double>(k) - static_cast<double>(count - 1) / 2) / static_cast<double>(count);
  };
  offsets[axes[0] ? 0 : 1] = centred(n % 72 % columns, columns);
  offsets[axes[2] ? 2 : 1] = centred(n % 72 / columns, 17 - columns);
  return offsets;
}

/// Of a plane or a box.
class GridPainter {
 public:
  /// Cells, by their numbers along each axis.
  using Block = std::array<Range, most_dimensions>;

  GridPainter(const Problem& problem, const Laws& laws) : problem_(problem), laws_(laws) {
    for (std::size_t a = 0; a < problem.dimensions(); ++a) {
      meshes_[a] = problem.mesh(a);
      slicings_.emplace_back(problem, a);
      rounding_ = max(rounding_, meshes_[a].rounding());
    }
  }

  [[nodiscard]] Block whole() const {
    return vector_of<most_dimensions>([&](std::size_t a) { return Range{0, static_cast<Index>(meshes_[a].cells)}; });
  }

  /// Halves the block until one layer fills it, so that a shape is tried only along its edge. The halving is the same
  /// whichever cells are `wanted`, and so are their bits.
  // NOLINTNEXTLINE(misc-no-recursion): each level has half the cells
  void paint(const Pile& above, Block block, const Block& wanted, const CellSink& sink) const {
    Box box = all_of_space;
    Block part{};
    std::size_t longest = 0;
    for (std::size_t a = 0; a < most_dimensions; ++a) {
      box.set(a, {meshes_[a].face(number(block[a].first)), meshes_[a].face(number(block[a].last))});
      part[a] = {std::max(block[a].first, wanted[a].first), std::min(block[a].last, wanted[a].last)};
      if (part[a].size() <= 0) return;
      if (block[a].size() >= block[longest].size()) longest = a;
    }
    const Pile pile = narrowed(above, [&](const Shape& shape) { return overlap(shape, box); });
    const Range range = block[longest];
    if (pile.size() == 1 || range.size() == 1) return fill(pile, part, sink);
    const Index middle = range.first + range.size() / 2;
    for (const Range half : {Range{range.first, middle}, Range{middle, range.last}}) {
      block[longest] = half;
      paint(pile, block, wanted, sink);
    }
  }

  [[nodiscard]] FullCell shared_cell(const Pile& pile, std::array<std::size_t, most_dimensions> cell) const {
    std::vector<Portion> portions;
    const auto spans = [&](std::size_t a) {
      return a < slicings_.size() ? slicings_[a].of(cell[a]) : std::vector<CellSpan>(1);
    };
    for (const Patch& patch : patches_of(spans)) {
      Volumes volumes;
      measure(without_straight_edges(pile, patch.at()), patch, volumes);
      double whole = 0;
      for (const auto& [layer, volume] : volumes) whole += volume;
      for (const auto& [layer, volume] : volumes)
        portions.push_back({patch.share() * (volume / whole), cell_of(*layer, patch.at())});
    }
    return blended(portions, laws_);
  }

 private:
  static std::size_t number(Index i) { return static_cast<std::size_t>(i); }

  [[nodiscard]] FullCell cell_of(const Layer& layer, Point point) const {
    return full_cell(layer.state.at(point, problem_.laws), laws_);
  }

  void fill(const Pile& pile, const Block& block, const CellSink& sink) const {
    const auto& [x, y, z] = meshes_;
    const bool varies = pile[0]->state.varies();
    std::optional<FullCell> cell;  // kept where it can be, since a real fluid's takes a search
    for (std::size_t k = number(block[2].first); k < number(block[2].last); ++k) {
      for (std::size_t j = number(block[1].first); j < number(block[1].last); ++j) {
        for (std::size_t i = number(block[0].first); i < number(block[0].last); ++i) {
          if (pile.size() > 1) {
            cell = shared_cell(pile, {i, j, k});
          } else if (varies || !cell) {
            cell = cell_of(*pile[0], {.x = x.centre(i), .y = y.centre(j), .z = z.centre(k)});
          }
          sink(i, j + y.cells * k, *cell);
        }
      }
    }
  }

  /// Those edges lie between the spans, or move there, so the centre decides.
  [[nodiscard]] Pile without_straight_edges(const Pile& pile, Point centre) const {
    return narrowed(pile, [&](const Shape& shape) {
      if (!follows_the_mesh(shape)) return Overlap::part;
      return contains(shape, centre, rounding_) ? Overlap::whole : Overlap::none;
    });
  }

  /// An axis along which no shape varies is left alone, so a plane that is laid in a box keeps its shares.
  // NOLINTNEXTLINE(misc-no-recursion): down to `share_of_cell`
  void measure(const Pile& above, const Patch& patch, Volumes& volumes) const {
    const Pile pile = narrowed(above, [&](const Shape& shape) { return overlap_in(shape, patch); });
    if (pile.size() == 1) {
      volumes[pile[0]] += samples_a_patch * weight(patch, patch.at());
      return;
    }
    Axes varies{};
    Axes is_coarse{};
    for (const Layer* layer : std::span(pile).first(pile.size() - 1)) {
      for (std::size_t a = 0; a < problem_.dimensions(); ++a) {
        if (!varies_along(layer->shape, a)) continue;
        varies[a] = true;
        is_coarse[a] |= patch.spans[a].width >
                        max(share_of_shape * extent_of(layer->shape).size(a), share_of_cell * meshes_[a].dx());
      }
    }
    if (is_coarse == Axes{}) return sample(pile, patch, varies, volumes);
    for (const Patch& part : patches_of([&](std::size_t a) { return halved_if(is_coarse[a], patch.spans[a]); }))
      measure(pile, part, volumes);
  }

  void sample(const Pile& pile, const Patch& patch, Axes axes, Volumes& volumes) const {
    for (std::size_t n = 0; n < samples_a_patch; ++n) {
      const Point point = patch.at(sample_point(n, axes));
      const auto holds = [&](const Layer* layer) { return contains(layer->shape, point); };
      volumes[*std::find_if(pile.begin(), pile.end() - 1, holds)] += weight(patch, point);
    }
  }

  /// Of one of a patch's points. About an axis the rows weigh differently, so it is made a multiple of 2^-44 and at
  /// most 1. A cell's sums are then exact in any order, and a mirror image gets the same bits.
  [[nodiscard]] double weight(const Patch& patch, Point point) const {
    if (problem_.axes[1].geometry.radial_power == 0) return patch.share();
    const Mesh& y = meshes_[1];
    return std::ceil(patch.share() * (point.y / y.face(y.containing(patch.spans[1].centre) + 1)) * 0x1p44) * 0x1p-44;
  }

  const Problem& problem_;
  const Laws& laws_;
  std::array<Mesh, most_dimensions> meshes_{Mesh{}, Mesh{}, Mesh{0, 0}};  ///< A plane is one layer, at z = 0.
  std::vector<Slicing> slicings_;
  double rounding_ = 0;
};

/// Quarters a triangle along the edges of shapes: at least four times, and further for a small shape. One that runs
/// clockwise counts against the others.
// NOLINTNEXTLINE(misc-no-recursion): down to `share_of_cell`
void measure_triangle(const Pile& above, const std::array<Vertex, 3>& corners, double share, bool is_radial,
                      Volumes& volumes) {
  const Box box = box_around(corners);
  const auto [a, b, c] = corners;
  const Point centre{.x = (a[0] + b[0] + c[0]) / 3, .y = (a[1] + b[1] + c[1]) / 3};
  const Pile pile = narrowed(above, [&](const Shape& shape) {
    const Box extent = extent_of(shape);
    const bool is_coarse =
        box.size(0) > share_of_shape * extent.size(0) / 8 || box.size(1) > share_of_shape * extent.size(1) / 8;
    if (share > 1.0 / 16 || (is_coarse && share > share_of_cell)) return overlap(shape, box);
    return contains(shape, centre) ? Overlap::whole : Overlap::none;
  });
  if (pile.size() == 1) {
    volumes[pile[0]] += turn(a, b, c) * (is_radial ? centre.y : 1);
    return;
  }
  const Vertex ab = middle(a, b);
  const Vertex bc = middle(b, c);
  const Vertex ca = middle(c, a);
  for (const auto& part : {std::array{a, ab, ca}, {ab, b, bc}, {ca, bc, c}, {ab, bc, ca}})
    measure_triangle(pile, part, share / 2, is_radial, volumes);
}

/// Halves a tetrahedron's longest edge along the surfaces of shapes: at least six times, and further for a small shape.
// NOLINTNEXTLINE(misc-no-recursion): 15 deep at most
void measure_tetrahedron(const Pile& above, const std::array<Vertex, 4>& corners, int depth, Volumes& volumes) {
  const Box box = box_around(corners, 3);
  const auto [x, y, z] = middle(middle(corners[0], corners[1]), middle(corners[2], corners[3]));
  const Point centre{.x = x, .y = y, .z = z};
  const Pile pile = narrowed(above, [&](const Shape& shape) {
    bool is_coarse = depth < 6;
    for (std::size_t a = 0; a < 3 && !is_coarse && depth < 15; ++a)
      is_coarse = box.size(a) > share_of_shape * extent_of(shape).size(a);
    if (is_coarse) return overlap(shape, box);
    return contains(shape, centre) ? Overlap::whole : Overlap::none;
  });
  if (pile.size() == 1) {
    volumes[pile[0]] += abs(volume_under(corners[0], corners[1], corners[2], corners[3]));
    return;
  }
  std::array<std::size_t, 2> ends{};
  for (std::size_t n = 0; n < 16; ++n) {
    if (n / 4 < n % 4 && distance(corners[n / 4], corners[n % 4]) > distance(corners[ends[0]], corners[ends[1]]))
      ends = {n / 4, n % 4};
  }
  for (const std::size_t end : ends) {
    std::array half = corners;
    half[end] = middle(corners[ends[0]], corners[ends[1]]);
    measure_tetrahedron(pile, half, depth + 1, volumes);
  }
}

/// In the simplices between the cell's centroid and its faces.
Volumes measure_cell(const Problem& problem, const Pile& pile, std::size_t cell, std::span<const std::int32_t> ring) {
  const auto node = [&](std::int32_t number) { return item(problem.polygons->nodes, number); };
  const Vertex centroid = problem.polygons->cells[cell].centroid;
  Volumes volumes;
  if (problem.dimensions() == 2) {
    for (std::int32_t from = ring.back(); const std::int32_t to : ring) {
      measure_triangle(pile, {centroid, node(std::exchange(from, to)), node(to)}, 1,
                       problem.axes[1].geometry.radial_power > 0, volumes);
    }
    return volumes;
  }
  for (std::size_t side = 0; side < face_count(ring); ++side) {
    const FaceNodes face = face_of_solid(ring, side);
    for (std::size_t k = 2; k < face.size(); ++k)
      measure_tetrahedron(pile, {centroid, node(face[0]), node(face[k - 1]), node(face[k])}, 0, volumes);
  }
  return volumes;
}

/// The cell of the problem's grid that has these corners, about this centre, if there is one.
std::optional<std::array<std::size_t, 3>> grid_cell_of(const Problem& problem, const std::vector<Vertex>& corners,
                                                       Point centre) {
  std::array<std::size_t, 3> cell{};
  if (corners.size() != 1U << problem.dimensions()) return std::nullopt;
  for (std::size_t a = 0; a < problem.dimensions(); ++a) {
    const Mesh mesh = problem.mesh(a);
    cell[a] = mesh.containing(centre.along(a));
    for (const Vertex& corner : corners) {
      if (!(abs(abs(corner[a] - mesh.centre(cell[a])) / mesh.dx() - 0.5) < 1e-6)) return std::nullopt;
    }
  }
  return cell;
}

}  // namespace

std::vector<FullCell> paint_polygons(const Problem& problem, const Laws& laws) {
  const PolygonMesh& mesh = *problem.polygons;
  const Rings rings = rings_of(mesh);
  const Pile all = whole_pile(problem);
  std::vector<FullCell> cells(rings.size());
  std::vector<Vertex> corners;
  const GridPainter on_grid(problem, laws);
  for (std::size_t k = 0; k < rings.size(); ++k) {
    const auto cell_of = [&](const Layer* layer) {
      return full_cell(layer->state.at(problem.centre(k), problem.laws), laws);
    };
    corners.clear();
    for (const std::int32_t node : rings[k]) corners.push_back(item(mesh.nodes, node));
    const Pile pile =
        narrowed(all, [&](const Shape& shape) { return overlap(shape, box_around(corners, problem.dimensions())); });
    if (pile.size() == 1) {
      cells[k] = cell_of(pile[0]);
      continue;
    }
    // Where the cells are a grid's, they start as the grid does.
    if (const auto place = grid_cell_of(problem, corners, problem.centre(k))) {
      cells[k] = on_grid.shared_cell(pile, *place);
      continue;
    }
    const Volumes volumes = measure_cell(problem, pile, k, rings[k]);
    double whole = 0;
    for (const auto& [layer, volume] : volumes) whole += max(volume, 0.0);
    std::vector<Portion> portions;
    for (const auto& [layer, volume] : volumes) {
      if (volume > 0) portions.push_back({volume / whole, cell_of(layer)});
    }
    cells[k] = blended(portions, laws);
  }
  return cells;
}

void paint_cells(const Problem& problem, const Laws& laws, const CellSink& sink, std::optional<Range> layers) {
  const std::size_t last = problem.dimensions() - 1;
  const Range wanted = layers.value_or(Range{0, static_cast<Index>(problem.mesh(last).cells)});
  if (problem.is_tube()) return paint_tube(problem, laws, sink, wanted);
  if (problem.polygons) throw InputError("", "conflict", "bodies and meshes cannot be run as a plain grid");
  const GridPainter painter(problem, laws);
  GridPainter::Block block = painter.whole();
  block[last] = wanted;
  painter.paint(whole_pile(problem), painter.whole(), block, sink);
}

}  // namespace bnlab
