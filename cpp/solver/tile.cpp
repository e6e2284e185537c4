#include "solver/tile.hpp"

#include "kernels/single_cells.hpp"
#include "solver/heat.hpp"

namespace bnlab {

Tile::Tile(Domain& domain, const Method& method, const Passes& passes, Workspace& workspace, const Sweep& sweep,
           Range cells, Range block)
    : domain_(domain),
      grid_(domain.grid),
      method_(method),
      passes_(passes),
      workspace_(workspace),
      sweep_(sweep),
      cells_(cells),
      own_{0, cells.size()},
      block_(block.shifted(-cells.first)),
      radius_(stencil_radius(method, grid_)),
      reconstructed_{std::min<Index>(1 - radius_, -1), own_.last + 1},
      halo_rows_(grid_.axes.size() > 1 ? radius_ : 0) {}

BlockColumns Tile::slopes(std::size_t a, Index j) {
  return workspace_.at(Workspace::slopes + static_cast<Index>(a), a == 0 ? j : j & 1, reconstructed_.first);
}

BlockColumns Tile::predicted(Index j) {
  return method_.has_slopes() ? workspace_.at(Workspace::predicted, 0, reconstructed_.first) : states(j);
}

FaceStates Tile::face_blocks(std::size_t a, Index j) {
  const Index kind = Workspace::faces + 2 * static_cast<Index>(a);
  const Index entry = a == 0 || halo_rows_ == 0 ? reconstructed_.first : 0;
  return {workspace_.at(kind, j & 1, entry), workspace_.at(kind + 1, j & 1, entry)};
}

AxisView Tile::axis(std::size_t a, Index j, Index entry) const {
  const MeshAxis& along = grid_.axes[a];
  return {static_cast<const AxisTraits&>(along),
          along.metric ? (*along.metric)[0].shifted(a == 0 ? cells_.first + entry : j) : Columns{}, a == 0};
}

Columns Tile::start(Index j) {
  if (!sweep_.acts_before_flow()) return domain_.cells[grid_.image_row(j)].shifted(cells_.first);
  return {workspace_.at(Workspace::cells, j, -radius_).data, BlockColumns::stride};
}

bool Tile::is_beyond_side(std::size_t a, Index at) const {
  return !grid_.axes[a].periodic && (at < 0 || at >= grid_.axes[a].cells());
}

int Tile::copies_of(Index i) const {
  return static_cast<int>(1 - (i == 0 ? block_.first : 0) + (i + 1 == own_.last ? block_.last - own_.last : 0));
}

/// Reads the row `top`. The stages follow it as a pipeline, each on the highest row whose neighbours are ready: states,
/// slopes, slow flow, the half step, fluxes, residuals. Returns the row whose residuals are then complete.
std::optional<Index> Tile::add_row(Index top, Range rows) {
  const bool has_columns = halo_rows_ > 0;
  const Index found = top - (rows.first - halo_rows_);  // the rows below this one that have states
  find_states(top, found == 0);
  if (method_.has_slopes() && (!has_columns || found >= 2)) {
    const Stencil sloped = stencil(has_columns ? top - 1 : top, own_.widened(radius_ - 1));
    passes_.sort_cells(method_, sloped, common());
    passes_.slopes(method_, sloped);
  }
  if (radius_ == 3 && found >= 3) correct_slow_flow(1, top - 1);

  const Index j = has_columns ? top - (radius_ - 1) : top;
  if (j < rows.first - 1) return std::nullopt;
  if (!method_.has_slopes() && (grid_.axes.front().metric || grid_.axes.back().metric))
    passes_.sort_cells(method_, stencil(j, reconstructed_), common());
  if (method_.has_slopes() && !(has_columns && is_beyond_side(1, j))) {
    if (radius_ == 3) correct_slow_flow(0, j);
    passes_.half_step(method_, stencil(j, reconstructed_), predicted(j).shifted(reconstructed_.first));
  }
  report_of(j) = {.flow = {}, .gain = {}, .computed = cells_};
  if (rows.contains(j)) flow_along_row(j);
  if (!has_columns) return j;
  flow_between_rows(j, rows);
  return j > rows.first ? std::optional(j - 1) : std::nullopt;
}

void Tile::find_states(Index j, bool is_first) {
  const Index count = own_.widened(radius_).size();
  const Columns cells = start(j).shifted(-radius_);
  if (sweep_.acts_before_flow()) prepare_cells(domain_, method_, passes_, sweep_, cells_.widened(radius_), j, cells);
  const BlockColumns first = states(j).shifted(-radius_);
  const CommonContent content = passes_.states(method_, cells, count, first);
  alike_rows_ = is_first ? 2 * halo_rows_ + 1 : (content == content_ ? alike_rows_ + 1 : 1);
  content_ = content;
  if (method_.largest_g_dx > 0) passes_.hydrostatic_densities(method_, first, count);
  if (method_.order == 2) reflect_halo(j);
}

/// Mirrors the velocities in the halo about the boundary's, for the slopes of the cells beside it.
void Tile::reflect_halo(Index j) {
  const Range entries = own_.widened(radius_);
  const auto reflect = [&](Range beyond, std::size_t index) {
    for (Index i = beyond.first; i < beyond.last; ++i) {
      const Index x = cells_.first + i;
      if (grid_.axes[0].is_reflected(x))
        side(index).reflect({j, j + 1}, x - grid_.axes[0].image_of(x), states(j).shifted(i));
    }
  };
  reflect({entries.first, -cells_.first}, 0);
  reflect({grid_.width() - cells_.first, entries.last}, 1);
  if (halo_rows_ > 0 && grid_.axes[1].is_reflected(j))
    side(j < 0 ? 2 : 3).reflect(cells_.widened(radius_), j - grid_.image_row(j), states(j).shifted(entries.first));
}

Stencil Tile::stencil(Index j, Range entries) {
  const BlockColumns centre = states(j).shifted(entries.first);
  const Stencil::Along along{axis(0, j, entries.first), centre.shifted(-1), centre.shifted(1),
                             slopes(0, j).shifted(entries.first)};
  const auto along_y = [&] {
    return Stencil::Along{axis(1, j, entries.first), states(j - 1).shifted(entries.first),
                          states(j + 1).shifted(entries.first), slopes(1, j).shifted(entries.first)};
  };
  return {centre,
          {along, halo_rows_ > 0 ? along_y() : along},
          grid_.axes.size(),
          entries.size(),
          sweep_.dt,
          radius_ == 3,
          &item(paths_, j & 1)};
}

/// At the faces along row j, or at those below it.
void Tile::correct_slow_flow(std::size_t a, Index j) {
  const auto cells = [&](Index row, Index entry) {
    return FaceNeighbours{axis(a, row, entry), states(row).shifted(entry), slopes(a, row).shifted(entry),
                          halo_rows_ > 0 ? slopes(1 - a, row).shifted(entry) : BlockColumns{}};
  };
  passes_.slow_flow(method_, cells(a == 0 ? j : j - 1, reconstructed_.first),
                    cells(j, reconstructed_.first + (a == 0 ? 1 : 0)), item(paths_, j & 1));
}

/// Extrapolates to the faces along axis a. A cell with an inadmissible face state returns to first order, which is
/// reported if the row `counts`.
FaceStates Tile::find_face_states(std::size_t a, Index j, Range entries, bool counts) {
  const MeshAxis& along = grid_.axes[a];
  const bool is_flat = !method_.has_slopes() && !along.hydrostatic && along.section != Section::duct;
  if (is_flat && along.direction == 0) return {states(j), states(j)};
  const FaceStates faces = face_blocks(a, a == 0 ? 0 : j);
  const auto flatten = [&](BlockColumns side, Index i, Index count) {
    copy_centres(states(j).shifted(i), side.shifted(i), count, grid_.dimensions, along.direction);
  };
  if (is_flat) {
    for (const BlockColumns side : {faces.lower, faces.upper}) flatten(side, entries.first, entries.size());
    return faces;
  }
  // Each cell must take the path that its slopes took. If all took one, the packs can be realigned to cache lines.
  const Range packed = a > 0 && common() ? entries : reconstructed_;
  Stencil cells = stencil(j, packed);
  Paths paths;
  if (packed.first != reconstructed_.first) {
    cells.paths = &paths;
    passes_.sort_cells(method_, cells, common());
  }
  const bool are_admissible =
      passes_.face_states(method_, cells, a, predicted(j).shifted(packed.first), faces.shifted(packed.first));
  for (Index i = entries.first; i < entries.last && !are_admissible; ++i) {
    if (is_admissible_at(faces.lower, i) && is_admissible_at(faces.upper, i)) continue;
    flatten(faces.lower, i, 1);
    flatten(faces.upper, i, 1);
    if (counts && own_.contains(i) && is_active(i, j)) report_of(j).flattened_cells += copies_of(i);
  }
  for (Index i = entries.first; i < entries.last && domain_.has_first_order_cells; ++i) {
    const auto is_first_order = [&](Index step) {
      return domain_.is_first_order(cells_.first + i + (a == 0 ? step : 0), j + (a == 0 ? 0 : step));
    };
    if (is_first_order(0) || is_first_order(-1)) flatten(faces.lower, i, 1);
    if (is_first_order(0) || is_first_order(1)) flatten(faces.upper, i, 1);
  }
  return faces;
}

void Tile::fill_beyond(std::size_t index, Range lines, BlockColumns inner, BlockColumns outer) {
  side(index).fill_beyond(lines, inner, outer);
  if (!std::equal(inner[content_column], inner[content_column] + lines.size(), outer[content_column])) alike_rows_ = 0;
}

void Tile::fill_row_ends(Index j, FaceStates states) {
  const Index last = own_.last - 1;
  if (is_beyond_side(0, cells_.first - 1)) fill_beyond(0, {j, j + 1}, states.lower, states.upper.shifted(-1));
  if (is_beyond_side(0, cells_.last))
    fill_beyond(1, {j, j + 1}, states.upper.shifted(last), states.lower.shifted(last + 1));
}

/// For the lower face of each entry, 0 if it has been returned to first order, and else 1; null if none has. Such a
/// face gets no correction, since only the plain flux is sure to keep its cells admissible.
const double* Tile::second_order_faces(std::size_t a, Index j, Range entries) {
  if (!domain_.has_first_order_cells) return nullptr;
  double* const second_order = workspace_.at(Workspace::sums, 0)[2];
  for (Index i = 0; i < entries.size() + widest_pack; ++i) {
    const Index x = cells_.first + entries.first + i;
    second_order[i] =
        domain_.is_first_order(x, j) || domain_.is_first_order(a == 0 ? x - 1 : x, a == 0 ? j : j - 1) ? 0 : 1;
  }
  return second_order;
}

/// Takes a duct's states to the areas of the faces. A duct has one axis, so the scratch of the second is free.
FaceStates Tile::to_face_areas(FaceStates own, Range entries) {
  const FaceStates at_face_area = face_blocks(1, 0);
  if (paths_[0].has_absent_phase) {
    for (const BlockColumns side : {own.lower, own.upper})
      passes_.stand_in(side.shifted(entries.first), paths_[0].coupled.packs());
  }
  const double* const second_order = second_order_faces(0, 0, {entries.first, entries.last + 1});
  const auto change_area = [&] {
    passes_.change_area(method_, axis(0, 0, entries.first), own.shifted(entries.first),
                        at_face_area.shifted(entries.first), entries.size(), second_order);
    fill_row_ends(0, at_face_area);
  };
  change_area();
  if (passes_.match_impedances(method_.interface_phase(), own.shifted(entries.first),
                               at_face_area.shifted(entries.first), entries.size()))
    change_area();
  return at_face_area;
}

/// The fluxes at the faces along row j, or at those below it. Fall-backs at the first `counted` go to the report of the
/// row `owner`.
void Tile::solve(std::size_t a, Index j, const Faces& faces, Index counted, Index owner) {
  const double* const second_order = second_order_faces(a, j, {0, faces.count});
  Paths paths;
  PackList fell_back;
  solve_riemann_problems(method_, passes_, workspace_, faces, common(), second_order, paths, fell_back);
  for (const Index i : fell_back.packs()) {
    if (i < counted && is_active(std::min(i, own_.last - 1), owner)) report_of(owner).fallback_faces += copies_of(i);
  }
  impose_mass_fluxes(a, j, faces);
  carry(a, j, faces);
  if (grid_.dimensions == 1) return;
  if (halo_rows_ < 3) return passes_.tangential_fluxes(faces, paths, nullptr);
  const ShockSensors sensors{a == 0 ? slopes(1, j).shifted(-1) : slopes(0, j - 1), slopes(1 - a, j), second_order};
  passes_.tangential_fluxes(faces, paths, &sensors);
}

void Tile::impose_mass_fluxes(std::size_t a, Index j, const Faces& faces) {
  const Range own = a == 0 ? cells_ : Range{j, j};  // along the axis, between the first face and the last
  const Range lines = a == 0 ? Range{j, j + 1} : cells_;
  if (is_beyond_side(a, own.first - 1)) side(2 * a).impose_mass_flux(lines, faces, 0);
  if (is_beyond_side(a, own.last)) side(2 * a + 1).impose_mass_flux(lines, faces, own.size());
}

void Tile::carry(std::size_t a, Index j, const Faces& faces) {
  for (std::size_t k = 0; k < 2; ++k) {
    if (!method_.keeps_pressure[k]) continue;
    const BlockColumns carried = workspace_.at(Workspace::carried + static_cast<Index>(a), j & 1);
    const Faces centres{a == 0 ? states(j).shifted(-1) : states(j - 1), states(j), carried, faces.count};
    passes_.carry(method_.scheme, k, faces, centres, grid_.axes[a].direction);
  }
}

/// See numerics/density_jump.hpp. It sums over the axes, and after the last corrects the residuals of the energies.
void Tile::keep_pressures(std::size_t a, Index j, Balance cells) {
  const Index kind = Workspace::carried + static_cast<Index>(a);
  cells.lower = workspace_.at(kind, j & 1);
  cells.upper = a == 0 ? cells.lower.shifted(1) : workspace_.at(kind, (j + 1) & 1);
  const BlockColumns sums = workspace_.at(Workspace::carried_sums, j & 1);
  Scratch<1> scratch;
  const double* const heat =
      a + 1 == grid_.axes.size() ? heat_in_lanes(domain_, cells_, j, sweep_.time, scratch.columns()[0]) : nullptr;
  for (std::size_t k = 0; k < 2; ++k) {
    if (!method_.keeps_pressure[k]) continue;
    passes_.sum_carried(k, cells, sums);
    if (a + 1 < grid_.axes.size()) continue;
    PackList found;
    passes_.keep_pressure(method_.flux.laws[k], k, cells, states(j), sums, heat, sweep_.dt / grid_.spacing, found);
    for (const Index i : found.packs()) {
      for (int copy = 0; copy < copies_of(i); ++copy)
        report_of(j).rounded_off.energy += cells.forces[i] * domain_.weight(cells_.first + i, j);
    }
  }
}

void Tile::flow_along_row(Index j) {
  FaceStates states = find_face_states(0, j, reconstructed_, true);
  if (grid_.axes[0].section == Section::duct) {
    states = to_face_areas(states, reconstructed_);
  } else {
    fill_row_ends(j, states);
  }
  // The cells that are read next: those of the row that comes in, or of the next block.
  const Columns next_row =
      domain_.cells[grid_.image_row(j + halo_rows_)].shifted(halo_rows_ > 0 ? cells_.first : cells_.last);
  const bool is_large =
      grid_.width() * grid_.height() > 4096 && (halo_rows_ > 0 || cells_.last + block_span < grid_.width());
  const BlockColumns fluxes = workspace_.at(Workspace::fluxes, 0);
  solve(0, j,
        {states.upper.shifted(-1), states.lower, fluxes, own_.size() + 1, {next_row, is_large ? grid_.columns() : 0}},
        own_.size() + (is_beyond_side(0, cells_.first + block_.last) ? 1 : 0), j);
  balance(0, j, states, fluxes, fluxes.shifted(1));
}

/// The faces below row j, with which the row below them is complete.
void Tile::flow_between_rows(Index j, Range rows) {
  const auto faces_of = [&](Index row) { return face_blocks(1, row); };
  const auto fluxes_below = [&](Index row) { return workspace_.at(Workspace::fluxes + 1, row & 1); };
  if (!is_beyond_side(1, j)) find_face_states(1, j, own_, rows.contains(j));
  if (j < rows.first) return;
  const BlockColumns below = faces_of(j - 1).upper;
  const BlockColumns above = faces_of(j).lower;
  if (is_beyond_side(1, j - 1)) fill_beyond(2, cells_, above, below);
  if (is_beyond_side(1, j)) fill_beyond(3, cells_, below, above);
  const Upcoming written{domain_.next[grid_.image_row(j + 1)].shifted(cells_.first), grid_.columns()};
  solve(1, j, {below, above, fluxes_below(j), own_.size(), written}, own_.size(), is_beyond_side(1, j) ? j - 1 : j);
  if (j > rows.first) balance(1, j - 1, faces_of(j - 1), fluxes_below(j - 1), fluxes_below(j));
}

void Tile::balance(std::size_t a, Index j, FaceStates states, BlockColumns lower, BlockColumns upper) {
  const MeshAxis& along = grid_.axes[a];
  const BlockColumns speeds = workspace_.at(Workspace::sums, j & 1);
  double* const forces = speeds[1] - block_.first;
  const Balance cells{axis(a, j, 0), states, lower,       upper,  domain_.next[j].shifted(cells_.first),
                      speeds[0],     forces, own_.size(), a == 0, common()};
  passes_.residuals(method_, cells);
  BlockReport& report = report_of(j);
  const bool has_passive = domain_.has_passive(cells_, j);
  if (has_passive) domain_.clear_passive(cells_, j, speeds[0]);
  if (a + 1 == grid_.axes.size()) report.speed = passes_.highest(speeds, own_.size());
  if (along.metric) {
    const double depth = a == 0 && halo_rows_ > 0 ? grid_.axes[1].metric_at(mean_area, j) : 1;
    if (has_passive) domain_.clear_passive(cells_, j, forces);
    fill_with_nearest(forces, own_, block_);
    report.flow.momentum_along(along.direction) += along.scale * depth * sum_of(speeds[1], block_.size());
  }
  if (sweep_.dt > 0 && (method_.keeps_pressure[0] || method_.keeps_pressure[1])) keep_pressures(a, j, cells);
  if (!along.periodic || along.g_dx != 0) count_sides(a, j, lower, upper);
  if (!domain_.seam.empty()) hand_over_seam(a, j, lower, upper);
  for (Index k = 0; k < grid_.columns() && has_passive && a + 1 == grid_.axes.size(); ++k)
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

/// Adds what passes through those faces of row j that lie on a side, with its potential energy.
void Tile::count_sides(std::size_t a, Index j, BlockColumns lower, BlockColumns upper) {
  const MeshAxis& along = grid_.axes[a];
  const auto count = [&](bool is_upper, Index entry) {
    const BlockColumns fluxes = is_upper ? upper : lower;
    const Index x = cells_.first + entry;
    if (!is_active(entry, j)) return;
    const Index i = std::clamp<Index>(entry, 0, own_.last - 1);
    const SideFlux<double> face = load_side<double>(fluxes, is_upper ? minus_columns : plus_columns, i, true);
    Totals through;
    for (std::size_t k = 0; k < 2; ++k) {
      const Conserved<double>& flux = phase_of(face.flux, k);
      (k == 0 ? through.mass1 : through.mass2) = flux.mass;
      through.momentum_along(along.direction) += flux.momentum;
      if (grid_.dimensions > 1) through.momentum_along(1 - along.direction) += face.tangential[k][0];
      through.energy += flux.energy;
    }
    std::array<double, 2> place{static_cast<double>(x) + 0.5, static_cast<double>(j) + 0.5};
    place[a] += is_upper ? 0.5 : -0.5;
    through.energy += (through.mass1 + through.mass2) * grid_.potential(place[0], place[1]);
    const double area = grid_.volume(x, j) * along.metric_at(is_upper ? upper_area : lower_area, a == 0 ? x : j);
    report_of(j).count_side(along.direction, is_upper, through, along.scale * area);
  };
  if (a == 0 && cells_.first + block_.first == 0) count(false, block_.first);
  if (a == 0 && cells_.first + block_.last == grid_.width()) count(true, block_.last - 1);
  for (Index i = block_.first; a == 1 && j == 0 && i < block_.last; ++i) count(false, i);
  for (Index i = block_.first; a == 1 && j + 1 == grid_.height() && i < block_.last; ++i) count(true, i);
}

}  // namespace bnlab
