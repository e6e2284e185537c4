#include "solver/tile.hpp"

#include "kernels/single_cells.hpp"
#include "solver/heat.hpp"

namespace bnlab {

Tile::Tile(Domain& domain, const Method& method, const Passes& passes, Workspace& workspace, const Sweep& sweep,
           Slab slab, Range cells, Range block)
    : domain_(domain),
      grid_(domain.grid),
      method_(method),
      passes_(passes),
      workspace_(workspace),
      sweep_(sweep),
      axes_(grid_.axes.size()),
      layer_axis_(grid_.layer_axis()),
      cells_(cells),
      own_{0, cells.size()},
      block_(block.shifted(-cells.first)),
      extent_{cells, grid_.is_box() ? slab.rows : slab.layers, grid_.is_box() ? slab.layers : slab.rows},
      radius_(stencil_radius(method, grid_)),
      read_(grid_.widened(slab, radius_)),
      reconstructed_{std::min<Index>(1 - radius_, -1), own_.last + 1},
      layer_stride_(read_.rows.size()),
      first_number_(layer_stride_ * (2 - read_.layers.first) - read_.rows.first),
      rows_in_use_(axes_ > 1 ? (2 * radius_ + 1) * layer_stride_ : 1) {
  make_rings();
}

/// Each is as long as its rows are needed, by the lags in `add_row`.
void Tile::make_rings() {
  Index blocks = 0;
  const auto add = [&](Index kind, Index size) {
    item(rings_, kind).size = static_cast<std::uint32_t>(size);
    blocks += size;
  };
  const Index layer = axes_ > 1 ? layer_stride_ : 0;
  const Index diagonal = axes_ > 2 ? 1 : 0;
  const bool keeps_pressure = method_.keeps_pressure[0] || method_.keeps_pressure[1];
  if (sweep_.acts_before_flow()) add(Workspace::cells, 3 * layer + diagonal + 1);
  add(Workspace::states, (keeps_pressure ? 3 : 2) * layer + 2 * diagonal + 1);
  add(Workspace::sums, layer + 1);
  if (method_.has_slopes()) add(Workspace::predicted, 1);
  if (keeps_pressure) add(Workspace::carried_sums, layer + 1);
  for (Index a = 0; a < (grid_.axes[0].section == Section::duct ? 2 : std::ssize(grid_.axes)); ++a) {
    const Index until_next = a == 0 || axes_ == 1 ? 1 : (a == 1 ? 2 : layer + 1);
    if (method_.has_slopes()) add(Workspace::slopes + a, (a == 0 && axes_ == 2 ? 2 : layer + diagonal) + 1);
    for (const Index kind : {Workspace::faces + 2 * a, Workspace::faces + 2 * a + 1, Workspace::fluxes + a})
      add(kind, until_next);
    if (keeps_pressure) add(Workspace::carried + a, until_next);
  }
  for (BlockColumns next = workspace_.tile_rings(blocks); Ring & ring : rings_)
    ring.first = std::exchange(next, next.from(static_cast<Index>(ring.size) * most_columns));
  for (Index a = 0; a < std::ssize(grid_.axes) && !method_.has_slopes(); ++a)
    item(rings_, Workspace::slopes + a).first = workspace_.at(Workspace::zeros, 0);
  if (std::ssize(workspace_.paths) > layer) return;
  workspace_.paths.resize(static_cast<std::size_t>(layer + 1));
  workspace_.reports.resize(static_cast<std::size_t>(layer + 1));
}

Columns Tile::start(const Place& row) {
  if (!sweep_.acts_before_flow()) return domain_.cells[grid_.row_of(row)].shifted(cells_.first);
  return {block_of(Workspace::cells, row, -radius_).data, BlockColumns::stride};
}

BlockColumns Tile::predicted(const Place& row) {
  return method_.has_slopes() ? block_of(Workspace::predicted, row, reconstructed_.first) : states(row);
}

FaceStates Tile::face_blocks(std::size_t a, const Place& row) {
  const Index kind = Workspace::faces + 2 * static_cast<Index>(a);
  const Index entry = a == 0 || axes_ == 1 ? reconstructed_.first : 0;
  return {block_of(kind, row, entry), block_of(kind + 1, row, entry)};
}

AxisView Tile::axis(std::size_t a, const Place& row, Index entry) const {
  const MeshAxis& along = grid_.axes[a];
  return {static_cast<const AxisTraits&>(along),
          along.metric ? (*along.metric)[0].shifted(row[a] + (a == 0 ? entry : 0)) : Columns{}, a == 0};
}

int Tile::copies_of(Index i) const {
  return static_cast<int>(1 - (i == 0 ? block_.first : 0) + (i + 1 == own_.last ? block_.last - own_.last : 0));
}

/// Reads the row `top`. The stages follow it as a pipeline, each on the last row whose neighbours are ready: states,
/// slopes, slow flow, the half step, fluxes, residuals. Returns the row whose residuals are then complete.
std::optional<Place> Tile::add_row(const Place& top) {
  find_states(top);
  Place row = top;
  if (method_.has_slopes()) {
    for (std::size_t a = 1; a < axes_; ++a) --row[a];
    if (std::max(depth(1, row), depth(2, row)) >= radius_) return std::nullopt;
    find_slopes(row);
  }
  if (radius_ == 3 && axes_ > 1) {
    for (std::size_t a = 1; a < axes_; ++a) {
      if (row[a] >= extent_[a].first - 1 && depth(3 - a, row) <= 1) correct_slow_flow(a, row);
    }
    --row[layer_axis_];
  }
  if (depth(1, row) + depth(2, row) > 1) return std::nullopt;

  bool is_inside = true;
  for (std::size_t a = 1; a < axes_; ++a) is_inside &= !grid_.is_beyond_side(a, row[a]);
  if (!method_.has_slopes() &&
      std::ranges::any_of(grid_.axes, [](const MeshAxis& axis) { return axis.metric != nullptr; }))
    passes_.sort_cells(method_, stencil(row, reconstructed_), common());
  if (method_.has_slopes() && is_inside) {
    if (radius_ == 3) correct_slow_flow(0, row);
    passes_.half_step(method_, stencil(row, reconstructed_), predicted(row).shifted(reconstructed_.first));
  }
  report_of(row) = {.flow = {}, .gain = {}, .computed = cells_};
  if (depth(1, row) + depth(2, row) == 0) flow_along_row(row, top);
  if (axes_ == 1) return row;
  for (std::size_t a = 1; a < axes_; ++a) {
    if (depth(3 - a, row) == 0) flow_between_rows(a, row);
  }
  --row[layer_axis_];
  return depth(1, row) + depth(2, row) == 0 ? std::optional(row) : std::nullopt;
}

void Tile::find_states(const Place& row) {
  const Index count = own_.widened(radius_).size();
  const Columns cells = start(row).shifted(-radius_);
  if (sweep_.acts_before_flow())
    prepare_cells(domain_, method_, passes_, sweep_, cells_.widened(radius_), grid_.row_of(row), cells);
  const BlockColumns first = states(row).shifted(-radius_);
  const CommonContent content = passes_.states(method_, cells, count, first);
  alike_rows_ = alike_rows_ < 0 ? rows_in_use_ : (content == content_ ? alike_rows_ + 1 : 1);
  content_ = content;
  if (method_.largest_g_dx > 0) passes_.hydrostatic_densities(method_, first, count);
  if (method_.order == 2) reflect_halo(row);
}

/// Mirrors the velocities in the halo about the boundary's, for the slopes of the cells beside it.
/// Reflections about different velocities do not commute. A wall mirrors all that lies before it, so it comes last.
void Tile::reflect_halo(const Place& row) {
  const Range entries = own_.widened(radius_);
  bool is_image = false;
  for (std::size_t a = 1; a < axes_; ++a) is_image |= grid_.is_beyond_side(a, row[a]);
  if (!is_image && cells_.first >= radius_ && cells_.last + radius_ <= grid_.width()) return;
  const BlockColumns all = states(row);
  const auto reflect_at = [&](Ends ends) {
    const auto reflect = [&](std::size_t a, Index entry, Index count) {
      const Place at = stepped(row, 0, entry);
      if (!grid_.axes[a].is_reflected(at[a])) return;
      side(2 * a + (at[a] < 0 ? 0 : 1))
          .reflect({at, count}, at[a] - grid_.axes[a].image_of(at[a]), all.shifted(entry), ends);
    };
    for (Index i = entries.first; i < -cells_.first; ++i) reflect(0, i, 1);
    for (Index i = grid_.width() - cells_.first; i < entries.last; ++i) reflect(0, i, 1);
    for (std::size_t a = 1; a < axes_ && is_image; ++a) reflect(a, entries.first, entries.size());
  };
  reflect_at({.walls = !is_image, .others = true});
  if (is_image) reflect_at({.walls = true, .others = false});
}

Stencil Tile::stencil(const Place& row, Range entries) {
  const BlockColumns centre = states(row).shifted(entries.first);
  const auto along = [&](std::size_t a) {
    const auto beside = [&](Index step) {
      if (a == 0 || !method_.has_slopes()) return centre.shifted(step);
      return states(stepped(row, a, step)).shifted(entries.first);
    };
    return Stencil::Along{axis(a, row, entries.first), beside(-1), beside(1), slopes(a, row).shifted(entries.first)};
  };
  const Stencil::Along x = along(0);  // which stands in for the axes that the grid lacks
  Stencil cells{centre,        {x, axes_ > 1 ? along(1) : x, axes_ > 2 ? along(2) : x},
                axes_,         entries.size(),
                sweep_.dt,     radius_ == 3,
                &paths_of(row)};
  cells.has_expansion = false;
  return cells;
}

void Tile::find_slopes(const Place& row) {
  const Range entries = own_.widened(radius_ - 1);
  Stencil cells = stencil(row, entries);
  std::array<BlockColumns, 4> corners{};
  if (axes_ == 3 && method_.sharpen) {
    const auto at = [&](Index y, Index z) { return states({row[0], row[1] + y, row[2] + z}).shifted(entries.first); };
    corners = {at(1, 1), at(-1, 1), at(-1, -1), at(1, -1)};
    cells.corners = &corners;
  }
  passes_.sort_cells(method_, cells, common());
  passes_.slopes(method_, cells);
  if (axes_ == 3 && radius_ == 3) passes_.join_sensors(cells);
}

/// At the faces along a row, or at those behind it on axis a.
void Tile::correct_slow_flow(std::size_t a, const Place& row) {
  const auto cells = [&](const Place& at, Index entry) {
    return FaceNeighbours{axis(a, at, entry), states(at).shifted(entry), slopes(a, at).shifted(entry),
                          axes_ > 1 ? slopes(next_axis(a), at).shifted(entry) : BlockColumns{}};
  };
  passes_.slow_flow(method_, cells(a == 0 ? row : stepped(row, a, -1), reconstructed_.first),
                    cells(row, reconstructed_.first + (a == 0 ? 1 : 0)), paths_of(row));
}

/// Whether the faces along axis a have the states of the centres.
bool Tile::is_flat(std::size_t a) const {
  return !method_.has_slopes() && !grid_.axes[a].hydrostatic && grid_.axes[a].section != Section::duct;
}

/// Extrapolates to the faces along axis a. A cell with an inadmissible face state returns to first order.
FaceStates Tile::find_face_states(std::size_t a, const Place& row, Range entries) {
  const MeshAxis& along = grid_.axes[a];
  if (is_flat(a) && along.direction == 0) return {states(row), states(row)};
  const FaceStates faces = face_blocks(a, row);
  const auto flatten = [&](BlockColumns side, Index i, Index count) {
    copy_centres(states(row).shifted(i), side.shifted(i), count, grid_.dimensions, along.direction);
  };
  if (is_flat(a)) {
    for (const BlockColumns side : {faces.lower, faces.upper}) flatten(side, entries.first, entries.size());
    return faces;
  }
  // Each cell must take the path that its slopes took. If all took one, the packs can be realigned to cache lines.
  const Range packed = a > 0 && common() ? entries : reconstructed_;
  Stencil cells = stencil(row, packed);
  Paths paths;
  if (packed.first != reconstructed_.first) {
    cells.paths = &paths;
    passes_.sort_cells(method_, cells, common());
  }
  const bool are_admissible =
      passes_.face_states(method_, cells, a, predicted(row).shifted(packed.first), faces.shifted(packed.first));
  for (Index i = entries.first; i < entries.last && !are_admissible; ++i) {
    if (is_admissible_at(faces.lower, i) && is_admissible_at(faces.upper, i)) continue;
    flatten(faces.lower, i, 1);
    flatten(faces.upper, i, 1);
    if (depth(a, row) == 0 && own_.contains(i) && is_active(i, row)) report_of(row).flattened_cells += copies_of(i);
  }
  for (Index i = entries.first; i < entries.last && domain_.has_first_order_cells; ++i) {
    const auto is_first_order = [&](Index step) {
      return domain_.is_first_order(stepped(stepped(row, 0, i), a, step));
    };
    if (is_first_order(0) || is_first_order(-1)) flatten(faces.lower, i, 1);
    if (is_first_order(0) || is_first_order(1)) flatten(faces.upper, i, 1);
  }
  return faces;
}

void Tile::fill_beyond(std::size_t index, const Lines& lines, BlockColumns inner, BlockColumns outer) {
  side(index).fill_beyond(lines, inner, outer);
  if (!std::equal(inner[content_column], inner[content_column] + lines.count, outer[content_column])) alike_rows_ = 0;
}

void Tile::fill_row_ends(const Place& row, FaceStates states) {
  const Index last = own_.last - 1;
  if (grid_.is_beyond_side(0, cells_.first - 1)) fill_beyond(0, {row}, states.lower, states.upper.shifted(-1));
  if (grid_.is_beyond_side(0, cells_.last))
    fill_beyond(1, {row}, states.upper.shifted(last), states.lower.shifted(last + 1));
}

/// For the lower face of each entry, 0 if it has been returned to first order, and else 1; null if none has. Such a
/// face gets no correction, since only the plain flux is sure to keep its cells admissible.
const double* Tile::second_order_faces(std::size_t a, const Place& row, Range entries) {
  if (!domain_.has_first_order_cells) return nullptr;
  double* const second_order = block_of(Workspace::sums, row)[2];
  for (Index i = 0; i < entries.size() + widest_pack; ++i) {
    const Place at = stepped(row, 0, entries.first + i);
    second_order[i] = domain_.is_first_order(at) || domain_.is_first_order(stepped(at, a, -1)) ? 0 : 1;
  }
  return second_order;
}

/// Takes a duct's states to the areas of the faces. A duct has one axis, so the scratch of the second is free.
FaceStates Tile::to_face_areas(const Place& row, FaceStates own) {
  const Range entries = reconstructed_;
  const FaceStates at_face_area = face_blocks(1, row);
  if (const Paths& paths = paths_of(row); paths.has_absent_phase) {
    for (const BlockColumns side : {own.lower, own.upper})
      passes_.stand_in(side.shifted(entries.first), paths.coupled.packs());
  }
  const double* const second_order = second_order_faces(0, row, {entries.first, entries.last + 1});
  const auto change_area = [&] {
    passes_.change_area(method_, axis(0, row, entries.first), own.shifted(entries.first),
                        at_face_area.shifted(entries.first), entries.size(), second_order);
    fill_row_ends(row, at_face_area);
  };
  change_area();
  if (passes_.match_impedances(method_.interface_phase(), own.shifted(entries.first),
                               at_face_area.shifted(entries.first), entries.size()))
    change_area();
  return at_face_area;
}

/// The fluxes at the faces along a row, or at those behind it on axis a. Fall-backs at the first `counted` go to the
/// report of the row `owner`.
void Tile::solve(std::size_t a, const Place& row, const Faces& faces, Index counted, const Place& owner) {
  const double* const second_order = second_order_faces(a, row, {0, faces.count});
  Paths paths;
  PackList fell_back;
  solve_riemann_problems(method_, passes_, workspace_, faces, common(), second_order, paths, fell_back);
  for (const Index i : fell_back.packs()) {
    if (i < counted && depth(a, owner) == 0 && is_active(std::min(i, own_.last - 1), owner))
      report_of(owner).fallback_faces += copies_of(i);
  }
  impose_mass_fluxes(a, row, faces);
  carry(a, row, faces);
  if (grid_.dimensions == 1) return;
  if (axes_ == 1 || radius_ < 3) return passes_.tangential_fluxes(faces, paths, nullptr);
  const BlockColumns ahead = slopes(next_axis(a), row);
  const ShockSensors sensors{
      a == 0 ? ahead.shifted(-1) : (a == 2 ? faces.left : slopes(next_axis(a), stepped(row, a, -1))), ahead,
      second_order};
  passes_.tangential_fluxes(faces, paths, &sensors);
}

void Tile::impose_mass_fluxes(std::size_t a, const Place& row, const Faces& faces) {
  const Range own = a == 0 ? cells_ : Range{row[a], row[a]};  // along the axis, between the first face and the last
  const Lines lines{row, a == 0 ? 1 : cells_.size()};
  if (grid_.is_beyond_side(a, own.first - 1)) side(2 * a).impose_mass_flux(lines, faces, 0);
  if (grid_.is_beyond_side(a, own.last)) side(2 * a + 1).impose_mass_flux(lines, faces, own.size());
}

void Tile::carry(std::size_t a, const Place& row, const Faces& faces) {
  for (std::size_t k = 0; k < 2; ++k) {
    if (!method_.keeps_pressure[k]) continue;
    const BlockColumns carried = block_of(Workspace::carried + static_cast<Index>(a), row);
    const BlockColumns behind = a == 0 ? states(row).shifted(-1) : states(stepped(row, a, -1));
    const Faces centres{is_flat(a) ? faces.left : behind, is_flat(a) ? faces.right : states(row), carried, faces.count};
    passes_.carry(method_.scheme, k, faces, centres, is_flat(a) ? 0 : grid_.axes[a].direction);
  }
}

/// See numerics/density_jump.hpp. It sums over the axes, and after the last corrects the residuals of the energies.
void Tile::keep_pressures(std::size_t a, const Place& row, Balance cells) {
  const Index kind = Workspace::carried + static_cast<Index>(a);
  const Index j = grid_.row_of(row);
  cells.lower = block_of(kind, row);
  cells.upper = a == 0 ? cells.lower.shifted(1) : block_of(kind, stepped(row, a, 1));
  const BlockColumns sums = block_of(Workspace::carried_sums, row);
  Scratch<1> scratch;
  const double* const heat =
      a + 1 == axes_ ? heat_in_lanes(domain_, cells_, j, sweep_.time, scratch.columns()[0]) : nullptr;
  for (std::size_t k = 0; k < 2; ++k) {
    if (!method_.keeps_pressure[k]) continue;
    passes_.sum_carried(k, cells, sums);
    if (a + 1 < axes_) continue;
    PackList found;
    passes_.keep_pressure(method_.flux.laws[k], k, cells, states(row), sums, heat, sweep_.dt / grid_.spacing, found);
    for (const Index i : found.packs()) {
      for (int copy = 0; copy < copies_of(i); ++copy)
        report_of(row).rounded_off.energy += cells.forces[i] * domain_.weight(cells_.first + i, j);
    }
  }
}

void Tile::flow_along_row(const Place& row, const Place& top) {
  FaceStates states = find_face_states(0, row, reconstructed_);
  if (grid_.axes[0].section == Section::duct) {
    states = to_face_areas(row, states);
  } else {
    fill_row_ends(row, states);
  }
  // The cells that are read next: those of the row that comes in, or of the next block.
  const Columns next_row =
      domain_.cells[grid_.row_of(stepped(top, 1, 1))].shifted(axes_ > 1 ? cells_.first : cells_.last);
  const bool is_large =
      grid_.width() * grid_.height() > 4096 && (axes_ > 1 || cells_.last + block_span < grid_.width());
  const BlockColumns fluxes = block_of(Workspace::fluxes, row);
  solve(0, row,
        {states.upper.shifted(-1), states.lower, fluxes, own_.size() + 1, {next_row, is_large ? grid_.columns() : 0}},
        own_.size() + (grid_.is_beyond_side(0, cells_.first + block_.last) ? 1 : 0), row);
  balance(0, row, states, fluxes, fluxes.shifted(1));
}

/// The faces behind a row on axis a, with which the row behind them has all its faces on that axis.
void Tile::flow_between_rows(std::size_t a, const Place& row) {
  const auto fluxes_behind = [&](const Place& at) { return block_of(Workspace::fluxes + static_cast<Index>(a), at); };
  const bool is_beyond = grid_.is_beyond_side(a, row[a]);
  if (!is_beyond) find_face_states(a, row, own_);
  // The next layer needs nothing of this row's slopes but the shock sensors, so the faces keep those.
  for (std::size_t k = 0; k < 2 && a == 2 && radius_ == 3; ++k) {
    const Index shock = extra_column(Extra::shock, k);
    std::copy_n(slopes(0, row)[shock], own_.size() + widest_pack, face_blocks(a, row).upper[shock]);
  }
  if (row[a] < extent_[a].first) return;
  const Place behind = stepped(row, a, -1);
  const BlockColumns left = face_blocks(a, behind).upper;
  const BlockColumns right = face_blocks(a, row).lower;
  if (grid_.is_beyond_side(a, behind[a])) fill_beyond(2 * a, {row, own_.size()}, right, left);
  if (is_beyond) fill_beyond(2 * a + 1, {row, own_.size()}, left, right);
  // Where the next row's residuals go, and the cells that are about to be updated.
  const Columns soon = a == 1 ? domain_.next[grid_.row_of(stepped(row, 1, 1))] : domain_.cells[grid_.row_of(behind)];
  const Upcoming upcoming{soon.shifted(cells_.first), grid_.columns()};
  solve(a, row, {left, right, fluxes_behind(row), own_.size(), upcoming}, own_.size(), is_beyond ? behind : row);
  if (row[a] > extent_[a].first) balance(a, behind, face_blocks(a, behind), fluxes_behind(behind), fluxes_behind(row));
}

void Tile::balance(std::size_t a, const Place& row, FaceStates states, BlockColumns lower, BlockColumns upper) {
  const MeshAxis& along = grid_.axes[a];
  const Index j = grid_.row_of(row);
  const BlockColumns speeds = block_of(Workspace::sums, row);
  double* const forces = speeds[1] - block_.first;
  const Balance cells{axis(a, row, 0), states, lower,       upper,  domain_.next[j].shifted(cells_.first),
                      speeds[0],       forces, own_.size(), a == 0, common()};
  passes_.residuals(method_, cells);
  BlockReport& report = report_of(row);
  const bool has_passive = domain_.has_passive(cells_, j);
  if (has_passive) domain_.clear_passive(cells_, j, speeds[0]);
  if (a + 1 == axes_) report.speed = passes_.highest(speeds, own_.size());
  if (along.metric) {
    const double ring = a == 0 && axes_ > 1 ? grid_.axes[1].metric_at(mean_area, row[1]) : 1;
    if (has_passive) domain_.clear_passive(cells_, j, forces);
    fill_with_nearest(forces, own_, block_);
    report.flow.momentum_along(along.direction) += along.scale * ring * sum_of(speeds[1], block_.size());
  }
  if (sweep_.dt > 0 && (method_.keeps_pressure[0] || method_.keeps_pressure[1])) keep_pressures(a, row, cells);
  if (!along.periodic || along.g_dx != 0) count_sides(a, row, lower, upper);
  if (!domain_.seam.empty()) hand_over_seam(a, j, lower, upper);
  for (Index k = 0; k < grid_.columns() && has_passive && a + 1 == axes_; ++k)
    domain_.clear_passive(cells_, j, cells.residuals[k]);
}

void Tile::hand_over_seam(std::size_t a, Index j, BlockColumns lower, BlockColumns upper) {
  for (SeamFace* const face : domain_.seam_in(cells_.first / domain_.block_width, j)) {
    if (face->axis != a || !cells_.contains(face->i)) continue;
    const auto [flux, tangential, speed] = load_side<double>(
        face->is_upper ? upper : lower, face->is_upper ? plus_columns : minus_columns, face->i - cells_.first, true);
    const double sign = face->is_upper ? -1 : 1;
    for (std::size_t k = 0; k < 2; ++k) {
      const Conserved<double>& own = phase_of(flux, k);
      face->outflow[k] = {sign * own.alpha, sign * own.mass, {}, sign * own.energy};
      face->outflow[k].momentum[a] = sign * own.momentum;
      face->outflow[k].momentum[1 - a] = sign * tangential[k][0];
    }
    face->speed = speed;
  }
}

/// Adds what passes through those faces of a row that lie on a side, with its potential energy.
void Tile::count_sides(std::size_t a, const Place& row, BlockColumns lower, BlockColumns upper) {
  const MeshAxis& along = grid_.axes[a];
  const auto count = [&](bool is_upper, Index entry) {
    if (!is_active(entry, row)) return;
    const Place at = stepped(row, 0, entry);
    const Index i = std::clamp<Index>(entry, 0, own_.last - 1);
    const SideFlux<double> face =
        load_side<double>(is_upper ? upper : lower, is_upper ? minus_columns : plus_columns, i, true);
    Totals through;
    for (std::size_t k = 0; k < 2; ++k) {
      const Conserved<double>& flux = phase_of(face.flux, k);
      (k == 0 ? through.mass1 : through.mass2) = flux.mass;
      through.momentum_along(along.direction) += flux.momentum;
      for (std::size_t n = 1; n < grid_.dimensions; ++n)
        through.momentum_along(rotated_component(along.direction, n)) += face.tangential[k][n - 1];
      through.energy += flux.energy;
    }
    through.energy += (through.mass1 + through.mass2) * grid_.potential(at, a, is_upper ? 0.5 : -0.5);
    const double area = grid_.volume(at[0], at[1]) * along.metric_at(is_upper ? upper_area : lower_area, at[a]);
    report_of(row).count_side(along.direction, is_upper, through, along.scale * area);
  };
  if (a == 0 && cells_.first + block_.first == 0) count(false, block_.first);
  if (a == 0 && cells_.first + block_.last == grid_.width()) count(true, block_.last - 1);
  for (Index i = block_.first; a > 0 && row[a] == 0 && i < block_.last; ++i) count(false, i);
  for (Index i = block_.first; a > 0 && row[a] + 1 == along.cells() && i < block_.last; ++i) count(true, i);
}

}  // namespace bnlab
