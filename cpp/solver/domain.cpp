#include "solver/domain.hpp"

#include <numeric>

#include "problem/painting.hpp"

namespace bnlab {
namespace {

/// Whether the reconstruction assumes a hydrostatic pressure. It does not where the fluid falls freely: along a
/// periodic axis, where the problem says so, and in a plain tube whose ends let it through, one of them feeding it a
/// jet.
bool is_hydrostatic(const Axis& axis) {
  const auto is_loose = [](const Side& side) {
    return side.back().kind == Boundary::Kind::transmissive || side.back().kind == Boundary::Kind::fixed;
  };
  const auto pours = [](const Side& side) { return side.back().velocity(0) != side.back().velocity(1); };
  if (axis.gravity == 0 || axis.is_periodic() || axis.falls_freely) return false;
  if (!axis.geometry.is_plain() || !std::ranges::all_of(axis.sides, is_loose)) return true;
  return std::ranges::none_of(axis.sides, pours);
}

Grid grid_of(const Problem& problem, const std::vector<std::size_t>& directions) {
  Grid grid{.axes = {}, .dimensions = problem.axes.size(), .spacing = infinity};
  for (std::size_t d = 0; d < grid.dimensions; ++d) grid.spacing = min(grid.spacing, problem.mesh(d).dx());
  for (const std::size_t d : directions) {
    const Axis& given = problem.axes[d];
    const Section varying = given.geometry.radial_power > 0 ? Section::radial : Section::duct;
    const double width = problem.mesh(d).dx();
    const AxisTraits traits{.direction = d,
                            .width = width,
                            .scale = grid.spacing / width,
                            .g_dx = given.gravity * width,
                            .hydrostatic = is_hydrostatic(given),
                            .section = given.geometry.is_plain() ? Section::uniform : varying};
    MeshAxis axis{traits, problem.mesh(d), given.is_periodic()};
    axis.measure([&](double x) { return given.geometry.area_at(x); });
    grid.axes.push_back(std::move(axis));
  }
  return grid;
}

std::vector<std::size_t> all_directions(const Problem& problem) {
  std::vector<std::size_t> directions(problem.axes.size());
  std::iota(directions.begin(), directions.end(), 0);
  return directions;
}

Index ceiling(Index count, Index unit) { return (count + unit - 1) / unit; }

/// The rows of some layers and of their halo.
RowWindow window_of(const Grid& grid, const Holding& holding) {
  if (!is_shared(holding.partition) || !holding.layers) return {0, grid.height()};
  if (holding.layers->size() == 0) return {0, 0, grid.height()};
  Range read = holding.layers->widened(halo);
  if (!grid.axes.back().periodic) read = {std::max<Index>(read.first, 0), std::min(read.last, grid.layers())};
  const Range rows = grid.rows_of(read);
  return {(rows.first + grid.height()) % grid.height(), std::min(rows.size(), grid.height()), grid.height()};
}

/// A plane beside a box is cut as the box is. A line along the axis that is cut costs too little for that.
Holding holding_beyond(const Domain& inside, std::size_t side) {
  Holding holding = inside.holding;
  if (!is_shared(holding.partition) || holding.kind != Holding::Kind::cut) return holding;
  if (side / 2 == inside.grid.layer_axis()) {
    const bool is_at_that_end = inside.layers.contains(side % 2 == 0 ? 0 : inside.grid.layers() - 1);
    return {Holding::Kind::single, is_at_that_end ? std::nullopt : std::optional(Range{0, 0}), holding.partition};
  }
  return inside.grid.is_box() ? holding : Holding{.partition = holding.partition};
}

// NOLINTNEXTLINE(misc-no-recursion): each level has an axis less
void add_outsides(std::deque<Domain>& domains, Domain& inside, const Problem& problem) {
  const std::vector<MeshAxis>& axes = inside.grid.axes;
  for (std::size_t side = 0; side < 2 * axes.size(); ++side) {
    const std::size_t a = side / 2;
    if (std::ranges::count(inside.sides[a][side % 2], Boundary::Kind::open, &End::kind) == 0) continue;
    std::vector<std::size_t> directions;
    for (const MeshAxis& axis : axes) {
      if (&axis != &axes[a]) directions.push_back(axis.direction);
    }
    const Index edge = side % 2 == 0 ? 0 : axes[a].cells() - 1;
    Point place = inside.origin;
    place.along(axes[a].direction) = axes[a].mesh.centre(static_cast<std::size_t>(edge));
    // The planes beyond two sides of a box share the line beyond their edge, since spreading waves reach it from both.
    const unsigned crossed = inside.crossed_sides | 1U << (2 * axes[a].direction + side % 2);
    const auto shared = std::ranges::find(domains, crossed, &Domain::crossed_sides);
    if (directions.size() == 1 && shared != domains.end()) {
      inside.outsides[a][side % 2] = &*shared;
      continue;
    }
    Domain& outside = domains.emplace_back(problem, directions, place, holding_beyond(inside, side));
    outside.crossed_sides = crossed;
    for_each_on_side(inside, side, [&](const Place& at) {
      const Place beyond = without_axis(at, a);
      outside.set(beyond[0], beyond[1], inside.cell(at));
    });
    outside.beyond_side = 2 * axes[a].direction + side % 2;
    inside.outsides[a][side % 2] = &outside;
    if (is_shared(outside.holding.partition)) outside.holding.partition->share(std::array{&outside}, &Domain::cells);
    add_outsides(domains, outside, problem);
  }
}

Grid row_of(const PolygonMesh& mesh, const MeshSetting& setting) {
  const std::size_t cells = mesh.cells.size();
  MeshAxis row{{.width = setting.spacing, .section = Section::radial},
               {0, setting.spacing * static_cast<double>(cells), cells}};
  row.metric = std::make_shared<Rows>(row.cells(), 1, metric_columns);
  for (std::size_t i = 0; i < cells; ++i)
    (*row.metric)[0][mean_area][i] = volume_of(mesh.cells[i], setting.section) / setting.spacing;
  return {{row}, mesh.dimensions(), setting.spacing};
}

void add_polygons(std::deque<Domain>& domains, const Problem& problem, const Laws& laws) {
  const MeshSetting setting = setting_of(problem);
  MeshSetting whole = setting;
  whole.has_slices = problem.bodies.empty();  // Else `Overset::over` decides.
  Domain& own = domains.emplace_back(problem, problem.polygons, whole);
  for (Index i = 0; const FullCell& cell : paint_polygons(problem, laws)) own.set(i++, 0, cell);
  add_lines_beyond(domains, problem, setting);
}

}  // namespace

Domain::Domain(const Problem& problem, Grid given, Point place, const Holding& held)
    : grid(std::move(given)),
      holding(held),
      layers(held.layers.value_or(Range{0, grid.layers()})),
      window(window_of(grid, held)),
      origin(place),
      heat(problem.heat),
      cells(grid.width(), window, grid.columns()),
      next(grid.width(), window, grid.columns()),
      blocks_in_row(ceiling(grid.width(), block_cells)),
      block_width(cache_line * ceiling(ceiling(grid.width(), cache_line), blocks_in_row)),
      reports(static_cast<std::size_t>(blocks_in_row * window.count)),
      first_order(static_cast<std::size_t>(grid.width() * window.count)) {}

Domain::Domain(const Problem& problem, const std::vector<std::size_t>& directions, Point place, const Holding& held)
    : Domain(problem, grid_of(problem, directions), place, held) {
  outsides.resize(directions.size());
  for (const std::size_t d : directions) sides.push_back(problem.axes[d].sides);
}

Domain::Domain(const Problem& problem, std::shared_ptr<const PolygonMesh> polygons, MeshSetting setting)
    : Domain(problem, row_of(*polygons, setting), Point{}, {}) {
  faces = std::make_unique<FaceList>(std::move(polygons), std::move(setting), block_width);
}

void Domain::set(Index i, Index j, const FullCell& cell) { store_full_cell(cells[j], i, grid.dimensions, cell); }

Point Domain::centre(const Place& at, double time) const {
  if (faces) {
    const auto [x, y, z] = item(faces->mesh->cells, at[0]).centroid;
    return {x, time, y, z};
  }
  Point point{.x = origin.x, .t = time, .y = origin.y, .z = origin.z};
  for (std::size_t a = 0; a < grid.axes.size(); ++a) {
    const MeshAxis& axis = grid.axes[a];
    point.along(axis.direction) = axis.mesh.centre(static_cast<std::size_t>(axis.image_of(at[a])));
  }
  return point;
}

double Domain::potential(Index i, Index j) const {
  if (faces) return faces->potential(item(faces->mesh->cells, i).centroid);
  return grid.potential(grid.place_of(i, j));
}

Sums Domain::sums() const {
  return sum_over_rows<Sums>([&](Sums& layer, Index j) {
    Sums row;
    for (Index i = 0; i < grid.width(); ++i) {
      const FullCell own = cell(i, j);
      const double volume = weight(i, j);
      Totals here = totals(own);
      const double mass = here.mass1 + here.mass2;
      here.energy += mass * potential(i, j);
      row.signed_sum.add(here, volume);
      here.energy = abs(own[0].energy) + abs(own[1].energy);
      here.momentum = max(abs(here.momentum), sqrt(mass * here.energy));
      row.size.add(here, volume);
    }
    layer.add(row);
  });
}

void Domain::clear_passive(Range cells, Index j, double* values) const {
  if (roles.empty()) return;
  const Role* const row = &item(roles, j * grid.width() + cells.first);
  for (Index i = 0; i < cells.size(); ++i) values[i] = row[i] == Role::active ? values[i] : 0;
}

void Domain::fill_halos(Range some_layers) {  // NOLINT(*-make-member-function-const): it changes the cells
  if (grid.axes.empty()) return;
  const Index width = grid.width();
  std::array<std::pair<Index, Index>, 2 * halo> images;
  for (Index k = 0; k < halo; ++k) {
    item(images, k) = {-1 - k, grid.axes[0].image_of(-1 - k)};
    item(images, halo + k) = {width + k, grid.axes[0].image_of(width + k)};
  }
  grid.for_each_row(0, {some_layers, {0, grid.rows_in_layer()}}, [&](const Place& at) {
    const Columns row = cells[grid.row_of(at)];
    for (Index k = 0; k < grid.columns(); ++k) {
      for (const auto& [to, from] : images) row[k][to] = row[k][from];
    }
  });
}

bool Domain::is_first_order(const Place& at) const {
  return item(first_order, window.slot(grid.row_of(at)) * grid.width() + grid.axes[0].image_of(at[0])) != 0;
}

void for_each_on_side(const Domain& domain, std::size_t side, const std::function<void(const Place&)>& act) {
  const Grid& grid = domain.grid;
  auto [xs, ys, zs] = vector_of<most_dimensions>([&](std::size_t a) {
    const Range own = a == grid.layer_axis() ? domain.layers : Range{0, grid.cells_along(a)};
    const Index edge = side % 2 == 0 ? 0 : grid.cells_along(a) - 1;
    return a != side / 2 ? own : Range{edge, own.contains(edge) ? edge + 1 : edge};
  });
  for (Index k = zs.first; k < zs.last; ++k) {
    for (Index j = ys.first; j < ys.last; ++j) {
      for (Index i = xs.first; i < xs.last; ++i) act({i, j, k});
    }
  }
}

std::vector<double> cell_volumes(const Problem& problem, Range cells) {
  const Grid grid =
      problem.polygons ? row_of(*problem.polygons, setting_of(problem)) : grid_of(problem, all_directions(problem));
  std::vector<double> volumes;
  for (Index cell = cells.first; cell < cells.last; ++cell)
    volumes.push_back(grid.plain_volume() * grid.volume(cell % grid.width(), cell / grid.width()));
  return volumes;
}

MeshSetting setting_of(const Problem& problem) {
  MeshSetting setting{.conditions = problem.conditions,
                      .section = problem.axes[1].geometry,
                      .phases = problem.one_fluid ? 1U : 2U,
                      .first_body = problem.bodies.empty() ? 0 : plane_sides,
                      .needs_corners = problem.numerics.sharpen && problem.dimensions() == 2,
                      .metered = metered_boundaries(problem)};
  setting.spacing =
      problem.bodies.empty() ? spacing_of(*problem.polygons) : min(problem.mesh(0).dx(), problem.mesh(1).dx());
  setting.conditions.emplace_back(1).front().kind = Boundary::Kind::transmissive;  // for `line_beyond`
  for (std::size_t a = 0; a < problem.dimensions(); ++a) {
    const Axis& axis = problem.axes[a];
    (is_hydrostatic(axis) ? setting.borne : setting.falling)[a] = axis.gravity;
    setting.low[a] = axis.low;
    setting.size[a] = axis.high - axis.low;
  }
  return setting;
}

void add_lines_beyond(std::deque<Domain>& domains, const Problem& problem, const MeshSetting& setting) {
  Domain& own = domains.front();
  own.lines_beyond.resize(problem.side_count());
  for (std::size_t side = 0; side < problem.side_count(); ++side) {
    if (std::ranges::count(problem.side(side), Boundary::Kind::open, &End::kind) == 0) continue;
    auto line = std::make_shared<PolygonMesh>(line_beyond(*problem.polygons, side, setting));
    if (line->cells.empty()) continue;
    Domain& outside = domains.emplace_back(problem, std::move(line), setting);
    outside.faces_inside.resize(outside.faces->mesh->cells.size());
    for (const BoundaryFace& face : own.faces->boundary) {
      if (face.boundary != side) continue;
      outside.set(face.outside, 0, own.cell(face.cell, 0));
      item(outside.faces_inside, face.outside) = &face;
    }
    outside.beyond_side = side;
    own.lines_beyond[side] = &outside;
  }
}

std::deque<Domain> grid_domains(const Problem& problem, const Laws& laws, const Holding& held) {
  std::deque<Domain> domains;
  Domain& own = domains.emplace_back(problem, all_directions(problem), Point{}, held);
  const auto set = [&](std::size_t i, std::size_t j, const FullCell& cell) {
    own.set(static_cast<Index>(i), static_cast<Index>(j), cell);
  };
  paint_cells(problem, laws, set, held.layers);
  add_outsides(domains, own, problem);
  return domains;
}

std::deque<Domain> domains_of(const Problem& problem, const Laws& laws) {
  if (!problem.polygons) return grid_domains(problem, laws, {});
  std::deque<Domain> domains;
  add_polygons(domains, problem, laws);
  return domains;
}

}  // namespace bnlab
