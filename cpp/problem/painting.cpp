#include "problem/painting.hpp"

#include <algorithm>
#include <map>

#include "mesh/cells.hpp"
#include "mesh/segments.hpp"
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

void paint_tube(const Problem& problem, const Laws& laws, const CellSink& sink) {
  const Mesh mesh = problem.mesh();
  const Slicing slicing(problem, 0);
  const auto at = [&](double x) { return full_cell(initial_state(problem.initial, x, mesh.rounding()), laws); };
  for (std::size_t i = 0; i < mesh.cells; ++i) {
    if (!slicing.divides(i)) {
      sink(i, 0, at(mesh.centre(i)));
      continue;
    }
    std::vector<Portion> portions;
    for (const Slab& slab : slicing.of(i)) portions.push_back({slab.share, at(slab.centre)});
    sink(i, 0, blended(portions, laws));
  }
}

/// The layers that may show in some part of a plane, from the top down. The last covers all of that part.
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

/// A cell, or a rectangle in one.
struct Patch {
  Slab x, y;

  [[nodiscard]] Point at(double right, double up) const {
    return {.x = x.centre + right * x.width, .y = y.centre + up * y.width};
  }
  [[nodiscard]] Box box() const { return {at(-0.5, 0).x, at(0.5, 0).x, at(0, -0.5).y, at(0, 0.5).y}; }
};

std::vector<Slab> halved_if(bool is_halved, const Slab& slab) {
  if (!is_halved) return {slab};
  const auto& [centre, width, share] = slab;
  return {{centre - width / 4, width / 2, share / 2}, {centre + width / 4, width / 2, share / 2}};
}

/// Where a formula has no bounds, the centre and the corners decide.
Overlap overlap_in(const Shape& shape, const Patch& patch) {
  const Overlap found = overlap(shape, patch.box());
  if (found != Overlap::unknown) return found;
  int inside = contains(shape, patch.at(0, 0)) ? 1 : 0;
  for (const double right : {-0.49, 0.49}) {
    for (const double up : {-0.49, 0.49}) inside += contains(shape, patch.at(right, up)) ? 1 : 0;
  }
  if (inside == 0) return Overlap::none;
  return inside == 5 ? Overlap::whole : Overlap::part;
}

class PlanePainter {
 public:
  PlanePainter(const Problem& problem, const Laws& laws, const CellSink& sink)
      : problem_(problem), laws_(laws), sink_(sink), columns_(problem, 0), rows_(problem, 1) {}

  /// Halves the block until one layer fills it, so that a shape is tried only along its edge.
  // NOLINTNEXTLINE(misc-no-recursion): each level has half the cells
  void paint(const Pile& above, Range i, Range j) const {
    const Box box{x_.face(number(i.first)), x_.face(number(i.last)), y_.face(number(j.first)), y_.face(number(j.last))};
    const Pile pile = narrowed(above, [&](const Shape& shape) { return overlap(shape, box); });
    const Index width = i.size();
    const Index height = j.size();
    if (pile.size() == 1) {
      fill(*pile[0], i, j);
    } else if (width * height == 1) {
      sink_(number(i.first), number(j.first), shared_cell(pile, number(i.first), number(j.first)));
    } else if (width > height) {
      paint(pile, {i.first, i.first + width / 2}, j);
      paint(pile, {i.first + width / 2, i.last}, j);
    } else {
      paint(pile, i, {j.first, j.first + height / 2});
      paint(pile, i, {j.first + height / 2, j.last});
    }
  }

  [[nodiscard]] FullCell shared_cell(const Pile& pile, std::size_t i, std::size_t j) const {
    std::vector<Portion> portions;
    for (const Slab& y : rows_.of(j)) {
      for (const Slab& x : columns_.of(i)) {
        const Patch patch{x, y};
        Volumes volumes;
        measure(without_straight_edges(pile, patch.at(0, 0)), patch, volumes);
        double whole = 0;
        for (const auto& [layer, volume] : volumes) whole += volume;
        for (const auto& [layer, volume] : volumes)
          portions.push_back({x.share * y.share * (volume / whole), cell_of(*layer, patch.at(0, 0))});
      }
    }
    return blended(portions, laws_);
  }

 private:
  static std::size_t number(Index i) { return static_cast<std::size_t>(i); }

  [[nodiscard]] FullCell cell_of(const Layer& layer, Point point) const {
    return full_cell(layer.state.at(point, problem_.laws), laws_);
  }

  void fill(const Layer& layer, Range columns, Range rows) const {
    const bool varies = layer.state.varies();
    std::optional<FullCell> cell;  // kept where it can be, since a real fluid's takes a search
    for (std::size_t j = number(rows.first); j < number(rows.last); ++j) {
      for (std::size_t i = number(columns.first); i < number(columns.last); ++i) {
        if (varies || !cell) cell = cell_of(layer, {.x = x_.centre(i), .y = y_.centre(j)});
        sink_(i, j, *cell);
      }
    }
  }

  /// Those edges lie between the slabs, or move there, so the centre decides.
  [[nodiscard]] Pile without_straight_edges(const Pile& pile, Point centre) const {
    return narrowed(pile, [&](const Shape& shape) {
      if (!follows_the_mesh(shape)) return Overlap::part;
      return contains(shape, centre, max(x_.rounding(), y_.rounding())) ? Overlap::whole : Overlap::none;
    });
  }

  // NOLINTNEXTLINE(misc-no-recursion): down to `share_of_cell`
  void measure(const Pile& above, const Patch& patch, Volumes& volumes) const {
    const Pile pile = narrowed(above, [&](const Shape& shape) { return overlap_in(shape, patch); });
    if (pile.size() == 1) {
      volumes[pile[0]] += 144 * weight(patch, patch.at(0, 0));
      return;
    }
    bool is_wide = false;
    bool is_tall = false;
    for (const Layer* layer : std::span(pile).first(pile.size() - 1)) {
      const auto [left, right, bottom, top] = extent_of(layer->shape);
      is_wide |= patch.x.width > max(share_of_shape * (right - left), share_of_cell * x_.dx());
      is_tall |= patch.y.width > max(share_of_shape * (top - bottom), share_of_cell * y_.dx());
    }
    if (!is_wide && !is_tall) return sample(pile, patch, volumes);
    for (const Slab& y : halved_if(is_tall, patch.y)) {
      for (const Slab& x : halved_if(is_wide, patch.x)) measure(pile, {x, y}, volumes);
    }
  }

  /// At eight points by nine, and nine by eight: none lies on a diagonal, where rounding would decide.
  void sample(const Pile& pile, const Patch& patch, Volumes& volumes) const {
    for (const int columns : {8, 9}) {
      const int rows = 17 - columns;
      for (int b = 0; b < rows; ++b) {
        for (int a = 0; a < columns; ++a) {
          const Point point = patch.at((a - (columns - 1) / 2.0) / columns, (b - (rows - 1) / 2.0) / rows);
          const auto holds = [&](const Layer* layer) { return contains(layer->shape, point); };
          volumes[*std::find_if(pile.begin(), pile.end() - 1, holds)] += weight(patch, point);
        }
      }
    }
  }

  /// Of one of a patch's points. About an axis the rows weigh differently, so it is made a multiple of 2^-44 and at
  /// most 1. A cell's sums are then exact in any order, and a mirror image gets the same bits.
  [[nodiscard]] double weight(const Patch& patch, Point point) const {
    const double area = patch.x.share * patch.y.share;
    if (problem_.axes[1].geometry.radial_power == 0) return area;
    return std::ceil(area * (point.y / y_.face(y_.containing(patch.y.centre) + 1)) * 0x1p44) * 0x1p-44;
  }

  const Problem& problem_;
  const Laws& laws_;
  const CellSink& sink_;
  Slicing columns_, rows_;
  Mesh x_ = problem_.mesh(0), y_ = problem_.mesh(1);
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
    const auto [left, right, bottom, top] = extent_of(shape);
    const bool is_coarse = box.right - box.left > share_of_shape * (right - left) / 8 ||
                           box.top - box.bottom > share_of_shape * (top - bottom) / 8;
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

/// Whether these are the corners of the cell (i, j) of the problem's grid.
bool is_grid_cell(const Problem& problem, const std::vector<Vertex>& corners, std::size_t i, std::size_t j) {
  const auto is_on_a_face = [](double place, const Mesh& mesh, std::size_t cell) {
    return abs(abs(place - mesh.centre(cell)) / mesh.dx() - 0.5) < 1e-6;
  };
  return corners.size() == 4 && std::ranges::all_of(corners, [&](Vertex corner) {
           return is_on_a_face(corner[0], problem.mesh(0), i) && is_on_a_face(corner[1], problem.mesh(1), j);
         });
}

}  // namespace

std::vector<FullCell> paint_polygons(const Problem& problem, const Laws& laws) {
  const PolygonMesh& mesh = *problem.polygons;
  const Rings rings = rings_of(mesh);
  const Pile all = whole_pile(problem);
  std::vector<FullCell> cells(rings.size());
  std::vector<Vertex> corners;
  const CellSink no_sink;
  const PlanePainter on_grid(problem, laws, no_sink);
  for (std::size_t k = 0; k < rings.size(); ++k) {
    const auto cell_of = [&](const Layer* layer) {
      return full_cell(layer->state.at(problem.centre(k), problem.laws), laws);
    };
    corners.clear();
    for (const std::int32_t node : rings[k]) corners.push_back(item(mesh.nodes, node));
    const Pile pile = narrowed(all, [&](const Shape& shape) { return overlap(shape, box_around(corners)); });
    if (pile.size() == 1) {
      cells[k] = cell_of(pile[0]);
      continue;
    }
    // Where the cells are a grid's, they start as the grid does.
    const std::size_t i = problem.mesh(0).containing(problem.centre(k).x);
    const std::size_t j = problem.mesh(1).containing(problem.centre(k).y);
    if (is_grid_cell(problem, corners, i, j)) {
      cells[k] = on_grid.shared_cell(pile, i, j);
      continue;
    }
    Volumes volumes;
    for (Vertex from = corners.back(); const Vertex to : corners) {
      measure_triangle(pile, {mesh.cells[k].centroid, std::exchange(from, to), to}, 1,
                       problem.axes[1].geometry.radial_power > 0, volumes);
    }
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

void paint_cells(const Problem& problem, const Laws& laws, const CellSink& sink) {
  if (problem.is_tube()) return paint_tube(problem, laws, sink);
  if (problem.polygons) throw InputError("", "conflict", "bodies and meshes cannot be run as a plain grid");
  PlanePainter(problem, laws, sink)
      .paint(whole_pile(problem), {0, static_cast<Index>(problem.numerics.cells)},
             {0, static_cast<Index>(problem.numerics.rows)});
}

}  // namespace bnlab
