#include "solver/mesh_tile.hpp"

#include "kernels/density_jump_pass.hpp"
#include "kernels/single_cells.hpp"
#include "solver/heat.hpp"

namespace bnlab {
namespace {

void list_all(PackList& list, Index count, Index lanes) {
  for (Index i = 0; i < count; i += lanes) list.add(i);
}

std::size_t lane_of(Index cell) { return static_cast<std::size_t>(cell % widest_pack); }

}  // namespace

MeshTile::MeshTile(Domain& domain, const Method& method, const Kernel& kernel, Workspace& workspace, const Sweep& sweep)
    : domain_(domain),
      list_(*domain.faces),
      dimensions_(domain.grid.dimensions),
      method_(method),
      passes_(kernel.passes(dimensions_)),
      mesh_passes_(kernel.mesh[dimensions_ - 2]),
      workspace_(workspace),
      sweep_(sweep),
      ends_(domain, method, sweep.time),
      ring_(workspace.ring(list_.ring_parts)),
      sums_(workspace.at(Workspace::sums, 0)),
      held_(static_cast<std::size_t>(list_.ring_blocks)) {}

Columns MeshTile::start(Index b) const {
  if (!sweep_.acts_before_flow()) return domain_.cells[0].shifted(block(b).cells.first);
  return {part(b, FaceList::starts).data, BlockColumns::stride};
}

std::span<const BoundaryFace> MeshTile::boundary(Index b) const {
  return {list_.boundary.begin() + block(b).boundary.first, list_.boundary.begin() + block(b).boundary.last};
}

MeshBlock MeshTile::view(Index b) {
  const MeshSetting& setting = list_.setting;
  const bool has_slopes = method_.has_slopes();
  const auto slopes_along = [&](Index a) {
    return has_slopes ? part(b, FaceList::slopes + a) : workspace_.at(Workspace::zeros, 0);
  };
  const auto first_sides = [&](Index of) { return &list_.side(block(of).cells.first, 0); };
  return {&item(list_.cell_slices, block(b).cells.first / widest_pack),
          block(b).cells.size(),
          ring_,
          part(b, FaceList::centres),
          part(b, has_slopes ? FaceList::predicted : FaceList::centres),
          {slopes_along(0), slopes_along(1), slopes_along(2)},
          part(b, FaceList::first_side),
          held(b).phases,
          scaled_by(setting.spacing, setting.borne),
          scaled_by(setting.spacing, setting.falling),
          !setting.section.is_plain(),
          first_sides(std::min(last_sloped_ + 1, std::ssize(list_.blocks) - 1)) - first_sides(b),
          dimensions_,
          list_.solid(*first_sides(b))};
}

/// The block as the grid's passes see it: on plain axes, with the spacing for its width.
Stencil MeshTile::stencil(const MeshBlock& cells, Paths& paths) const {
  list_all(cells.is_coupled() ? paths.coupled : item(paths.single, cells.phases.first), cells.count, passes_.lanes);
  const auto along = [&](std::size_t a) {
    return Stencil::Along{{{.direction = a, .width = list_.setting.spacing}}, {}, {}, cells.slopes[a]};
  };
  return {cells.centre, vector_of<most_dimensions>(along), dimensions_, cells.count, sweep_.dt, false, &paths};
}

FullState MeshTile::centre_at(Index cell, Vertex normal) const {
  return to_face(load_full_state(ring_, list_.entry(cell), dimensions_), normal, dimensions_);
}

// NOLINTNEXTLINE(misc-no-recursion): each level needs an earlier stage
void MeshTile::need(Index b, int stage) {
  Held& own = held(b);
  if (own.block != b) own = {.block = b};
  for (; own.stage < stage; ++own.stage) {
    for (const Index other : block(b).near) {
      // A block owns no face of an earlier one.
      if (other != b && own.stage != nothing && (own.stage != sides || other > b)) need(other, own.stage);
    }
    if (own.stage == nothing) find_states(b);
    if (own.stage == states) find_slopes(b);
    if (own.stage == slopes) find_sides(b);
    for (Index group = 0; own.stage == sides && group < block(b).groups(); ++group) find_fluxes(b, group);
  }
}

void MeshTile::find_states(Index b) {
  const Range cells = block(b).cells;
  last_read_ = b;
  if (sweep_.acts_before_flow()) prepare_cells(domain_, method_, passes_, sweep_, cells, 0, start(b));
  const BlockColumns centre = part(b, FaceList::centres);
  CommonContent content = passes_.states(method_, start(b), cells.size(), centre);
  const double* const contents = centre[content_column];
  if (cells.size() < widest_pack)  // The pass has looked beyond them.
    content = std::equal(contents + 1, contents + cells.size(), contents) ? CommonContent(*contents) : std::nullopt;
  held(b).content = content;
  if (method_.largest_g_dx > 0) passes_.hydrostatic_densities(method_, centre, cells.size());
  if (list_.setting.phases == 1 || content == 0) return;
  PackList packs;
  list_all(packs, cells.size(), passes_.lanes);
  passes_.stand_in(centre, packs.packs());
}

/// Averaged gradients need the extremes a stage later, so those are kept where the half step and the sides go then.
Surroundings MeshTile::surroundings(Index b) {
  const auto scratch = [&](std::size_t n) {
    return workspace_.at(n < 4 ? Workspace::states : Workspace::slopes, static_cast<Index>(n % 4));
  };
  if (!block(b).is_averaged) return {vector_of<6>(scratch), scratch(6), scratch(7)};
  return {vector_of<6>(scratch), part(b, FaceList::predicted), part(b, FaceList::first_side)};
}

void MeshTile::find_slopes(Index b) {
  last_sloped_ = b;
  const double content = held(b).content.value_or(0);
  const auto is_alike = [&](std::int32_t entry) { return ring_[content_column][entry] == content; };
  const bool is_single = list_.setting.phases == 1 || (content != 0 && std::ranges::all_of(block(b).border, is_alike));
  held(b).phases = !is_single ? Range{0, 2} : (content == only(0) ? Range{0, 1} : Range{1, 2});
  if (!method_.has_slopes()) return;

  const MeshBlock cells = view(b);
  const Surroundings around = surroundings(b);
  mesh_passes_.surroundings(cells, around);
  if (method_.order == 2) add_images(b, around);
  mesh_passes_.smoothing(cells, around);
  Paths paths;
  Stencil sloped = stencil(cells, paths);
  for (std::size_t a = 0; a < dimensions_; ++a) {
    sloped.along[a].behind = around.beside[2 * a];
    sloped.along[a].ahead = around.beside[2 * a + 1];
  }
  sloped.has_shifts = method_.order == 2;
  sloped.per_width = sums_;
  for (Index i = 0; i < cells.count && !is_single; i += widest_pack) {
    for (std::size_t a = 0; a < dimensions_; ++a)
      std::ranges::copy(cells.slice(i).per_width[a], sums_[static_cast<Index>(a)] + i);
  }
  std::array<BlockColumns, 4> corners{};
  if (list_.setting.needs_corners && !is_single) corners = find_corners(b, around);
  if (dimensions_ == 2) sloped.corners = &corners;
  passes_.slopes(method_, sloped);
  if (dimensions_ == 3) passes_.join_sensors(sloped);
  mesh_passes_.gradients(method_, cells, around);
  // Only a wall has a mirror image whose velocity slow flow can be corrected against.
  for (const BoundaryFace& face : boundary(b)) {
    if (ends_.stated_at(face).kind == Boundary::Kind::wall) continue;
    for (std::size_t k = 0; k < 2; ++k)
      cells.side(face.side).of_phase(k)[variation_column][face.cell - block(b).cells.first] = 0;
  }
}

/// So far a cell on the boundary has had a copy of itself for a neighbour.
void MeshTile::add_images(Index b, const Surroundings& around) {
  for (const BoundaryFace& face : boundary(b)) {
    const Boundary::Kind kind = ends_.stated_at(face).kind;
    if (kind != Boundary::Kind::wall && kind != Boundary::Kind::fixed) continue;
    const Index i = face.cell - block(b).cells.first;
    const std::array<ImageChange, 2> changes = ends_.image(face, centre_at(face.cell, face.normal));
    for (Index k = held(b).phases.first; k < held(b).phases.last; ++k) {
      const auto [rho, u, v, p, w] = item(changes, k);
      const Vertex velocity = from_face<double>({u, v, w}, face.normal, dimensions_);
      const auto add = [&](Index column, double change) {
        for (std::size_t d = 0; d < 2 * dimensions_; ++d)
          around.beside[d][column + k][i] += list_.share(face.cell, face.side, d) * change;
        around.least[column + k][i] = min(around.least[column + k][i], change);
        around.most[column + k][i] = max(around.most[column + k][i], change);
      };
      for (std::size_t d = 0; d < dimensions_; ++d) add(velocity_column(0, d), velocity[d]);
      if (p == 0) continue;
      add(rho_column, rho);
      add(p_column, p);
    }
  }
}

/// Where the cells do not lie as in a grid, a corner is what a linear field would have there.
std::array<BlockColumns, 4> MeshTile::find_corners(Index b, const Surroundings& around) {
  const auto corners = vector_of<4>(
      [&](std::size_t n) { return workspace_.at(Workspace::predicted, 0).from(2 * static_cast<Index>(n)); });
  const BlockColumns centre = part(b, FaceList::centres);
  for (Index i = 0; i < block(b).cells.size(); ++i) {
    const std::array<std::int32_t, 4>& cells = item(list_.corners, block(b).cells.first + i);
    for (std::size_t n = 0; n < 4; ++n) {
      const BlockColumns along_x = around.beside[n == 0 || n == 3 ? 1 : 0];
      const BlockColumns along_y = around.beside[n < 2 ? 3 : 2];
      for (Index k = alpha_column; k < alpha_column + 2; ++k)
        corners[n][k][i] = cells[n] >= 0 ? ring_[k][cells[n]] : (along_x[k][i] + along_y[k][i]) - centre[k][i];
    }
  }
  return corners;
}

void MeshTile::find_sides(Index b) {
  MeshBlock cells = view(b);
  const Range own = block(b).cells;
  if (method_.has_slopes() && block(b).is_averaged) {
    const MeshBlock fitted = cells;
    for (Index a = 0; a < 3; ++a) item(cells.slopes, a) = workspace_.at(Workspace::slopes + 1, a);
    mesh_passes_.averages(method_, fitted, cells, surroundings(b));
  }
  if (method_.has_slopes()) {
    mesh_passes_.shifts(method_, cells);
    Paths paths;
    Stencil moving = stencil(cells, paths);
    std::array<std::array<double, metric_columns>, most_dimensions> metrics{};
    for (std::size_t a = 0; a < dimensions_; ++a) {
      AxisView& axis = moving.along[a].axis;
      metrics[a][g_dx_column] = cells.borne[a];
      axis.g_dx = cells.borne[a] + cells.falling[a];
      axis.hydrostatic = cells.borne[a] != 0;
      axis.metrics = {metrics[a].data(), 1};
      axis.is_along_rows = false;
    }
    passes_.half_step(method_, moving, cells.predicted);
    if (cells.is_hydrostatic()) {  // for the weight, at the middle of the step
      for (const Index column : {Index{tau_column}, Index{c_column}, content_column - 1})
        std::copy_n(cells.centre[column], 2 * BlockColumns::stride, cells.predicted[column]);
      passes_.hydrostatic_densities(method_, cells.predicted, cells.count);
    }
  }
  bool are_admissible = true;
  for (Index s = 0; s < block(b).sides; ++s) are_admissible &= mesh_passes_.side_states(method_, cells, s);

  for (Index cell = own.first; cell < own.last && (!are_admissible || domain_.has_first_order_cells); ++cell) {
    const std::span<const std::int32_t> neighbours = list_.neighbours(cell);
    bool fails = false;
    for (Index s = 0; s < std::ssize(neighbours); ++s) fails |= !is_admissible_at(cells.side(s), cell - own.first);
    held(b).flattened_cells += fails && domain_.is_active(cell, 0) ? 1 : 0;
    if (fails || is_first_order(cell)) {
      flatten(b, cell, {0, std::ssize(item(list_.cell_slices, cell / widest_pack).sides)});
      for (Index k = 0; k < extra_column(Extra::coupling, 0); ++k)
        cells.predicted[k][cell - own.first] = cells.centre[k][cell - own.first];
    }
    for (Index s = 0; s < std::ssize(neighbours); ++s) {
      if (is_first_order(item(neighbours, s))) flatten(b, cell, {s, s + 1});
    }
  }
}

/// Gives some sides of a cell the state of its centre.
void MeshTile::flatten(Index b, Index cell, Range which) {
  const Index i = cell - block(b).cells.first;
  const BlockColumns centre = part(b, FaceList::centres);
  for (Index s = which.first; s < which.last; ++s) {
    const BlockColumns side = part(b, FaceList::first_side + s);
    store_full_state(side, i, dimensions_, centre_at(cell, list_.normal(cell, s)));
    for (Index k = alpha_column; k < alpha_column + 2; ++k) side[k][i] = centre[k][i];  // a stand-in's too
  }
}

/// The cells to prefetch: with a block's first group of faces those that are read next, and then those that it writes.
Upcoming MeshTile::upcoming(Index b, Index group) const {
  const Index other = group == 0 ? last_read_ + 1 : b;
  if (group > 1 || other + 1 >= std::ssize(list_.blocks)) return {};
  return {(group == 0 ? domain_.cells : domain_.next)[0].shifted(block(other).cells.first), domain_.grid.columns()};
}

/// For a group of up to `block_cells` of the block's faces.
void MeshTile::find_fluxes(Index b, Index group) {
  const Range own{group * block_cells, std::min((group + 1) * block_cells, block(b).faces.size())};
  const Index first = block(b).faces.first + own.first;
  const FaceSlice* const slices = &item(list_.face_slices, first / widest_pack);
  const Faces faces{workspace_.at(Workspace::faces, 0), workspace_.at(Workspace::faces, 1),
                    workspace_.at(Workspace::fluxes, 0), own.size(), upcoming(b, group)};
  mesh_passes_.gather_faces(slices, ring_, list_.setting.phases, faces);
  bool has_mass_flux = false;
  for (const BoundaryFace& face : boundary(b)) {
    if (!own.contains(face.face)) continue;
    const Index i = face.face - own.first;
    const FullState inside = load_full_state(faces.left, i, dimensions_);
    const Boundary& end = ends_.end_at(face, inside);
    store_ghost(faces.right, i, dimensions_, ends_.beyond(face, end, inside));
    held(b).takes_other_phase |= faces.right[content_column][i] != faces.left[content_column][i];
    has_mass_flux |= end.mass_flux.has_value();
  }
  double* const second_order = domain_.has_first_order_cells ? sums_[summed_speed] : nullptr;
  for (Index i = 0; i < faces.count && second_order != nullptr; ++i) {
    const auto [cell, side] = item(list_.face_cells, first + i);
    second_order[i] = is_first_order(cell) || is_first_order(list_.neighbour(cell, side)) ? 0 : 1;
  }

  Paths paths;
  PackList fell_back;
  const CommonContent common = list_.setting.phases == 1 ? CommonContent(only(0)) : std::nullopt;
  solve_riemann_problems(method_, passes_, workspace_, faces, common, second_order, paths, fell_back);
  for (const Index i : fell_back.packs())
    held(b).fallback_faces += domain_.is_active(item(list_.face_cells, first + i)[0], 0) ? 1 : 0;
  for (const BoundaryFace& face : has_mass_flux ? boundary(b) : std::span<const BoundaryFace>{}) {
    const Index i = face.face - own.first;
    if (own.contains(face.face))
      impose_mass_flux(ends_.end_at(face, load_full_state(faces.left, i, dimensions_)), method_, faces, i, true);
  }
  if (method_.keeps_pressure[0] || method_.keeps_pressure[1]) carry(b, group, faces);
  const ShockSensors sensors{faces.left, faces.right, second_order};
  passes_.tangential_fluxes(faces, paths, method_.order == 2 ? &sensors : nullptr);
  mesh_passes_.outflows(slices, faces, list_.setting.phases, part(b, block(b).first_outflow() + group));
}

void MeshTile::carry(Index b, Index group, const Faces& faces) {
  const Faces centres{workspace_.at(Workspace::faces, 2), workspace_.at(Workspace::faces, 3),
                      part(b, block(b).first_outflow() + block(b).groups() + group), faces.count};
  for (Index i = 0; i < faces.count; ++i) {
    const auto [cell, side] = item(list_.face_cells, block(b).faces.first + group * block_cells + i);
    const Vertex normal = list_.normal(cell, side);
    store_full_state(centres.left, i, 1, centre_at(cell, normal));
    store_full_state(centres.right, i, 1, centre_at(list_.neighbour(cell, side), normal));
  }
  for (std::size_t k = 0; k < 2; ++k) {
    if (method_.keeps_pressure[k]) passes_.carry(method_.scheme, k, faces, centres, 0);
  }
}

/// See numerics/density_jump.hpp.
void MeshTile::keep_pressures(Index b, BlockReport& report) {
  const Range cells = block(b).cells;
  const BlockColumns sums = workspace_.at(Workspace::carried_sums, 0);
  Scratch<1> scratch;
  const double* const heat = heat_in_lanes(domain_, cells, 0, sweep_.time, scratch.columns()[0]);
  for (std::size_t k = 0; k < 2; ++k) {
    if (!method_.keeps_pressure[k]) continue;
    for (Index cell = cells.first; cell < cells.last; ++cell) {
      Carried<double> out{};
      for (Index s = 0; const Index other : list_.neighbours(cell)) {
        const SideSlice& side = list_.side(cell, s++);
        const Index groups = block(std::min(cell, other) / domain_.block_width).groups();
        const Index entry = side.outflow.at[lane_of(cell)] + groups * FaceList::part_size -
                            (other < cell ? outflow_columns * BlockColumns::stride : 0);
        out.add(load_carried<double>(ring_.of_phase(k), entry), (other < cell ? -1 : 1) * side.area[lane_of(cell)]);
      }
      store_carried(sums.of_phase(k), cell - cells.first, out);
    }
    Balance balance{};
    balance.residuals = domain_.next[0].shifted(cells.first);
    balance.forces = sums_[0];
    balance.count = cells.size();
    PackList found;
    passes_.keep_pressure(method_.flux.laws[k], k, balance, part(b, FaceList::centres), sums, heat,
                          sweep_.dt / list_.setting.spacing, found);
    for (const Index i : found.packs())
      report.rounded_off.energy += balance.forces[i] * domain_.weight(cells.first + i, 0);
  }
}

/// Adds what passes through the boundary, with its potential energy.
void MeshTile::count_boundary(Index b, Range flowing, BlockReport& report) {
  const std::vector<std::size_t>& metered = list_.setting.metered;
  for (const BoundaryFace& face : boundary(b)) {
    if (!domain_.is_active(face.cell, 0)) continue;
    const SideSlice& side = list_.side(face.cell, face.side);
    FullCell flux = full_cell({ring_.data, BlockColumns::stride}, side.outflow.at[lane_of(face.cell)], dimensions_);
    if (flowing.size() == 1) item(flux, 1 - flowing.first) = {};
    Totals out = totals(flux);
    const double mass = out.mass1 + out.mass2;
    out.energy += mass * list_.potential(face.middle);
    const double area = side.area[lane_of(face.cell)] * domain_.grid.volume(face.cell, 0);
    report.flow.add(out, -area);
    const std::size_t facing = side_facing(face.normal);
    if (ends_.stated_at(face).kind != Boundary::Kind::wall) {
      if (metered.empty()) report.mass_flows[facing] += (facing % 2 == 0 ? -area : area) * mass;
      for (std::size_t n = 0; n < metered.size(); ++n)
        report.mass_flows[n] += metered[n] == face.boundary ? area * mass : 0;
    } else if (face.boundary >= list_.setting.first_body) {
      for (std::size_t d = 0; d < (list_.setting.section.is_plain() ? dimensions_ : 1); ++d)
        report.force[d] += area * out.momentum_along(d);
    }
  }
}

BlockReport MeshTile::flow(Index b) {
  for (const Index other : block(b).near) {
    if (other <= b) need(other, fluxes);
  }
  const Range own = block(b).cells;
  const MeshBlock cells = view(b);
  const Range flowing = held(b).takes_other_phase ? Range{0, 2} : cells.phases;
  if (cells.has_gravity()) std::fill_n(sums_[0], summed_speed * BlockColumns::stride, 0);
  for (const SeamFace* const face : domain_.seam_in(b, 0)) {
    const Index entry = list_.side(face->cell, face->side).outflow.at[lane_of(face->cell)];
    store_cell(ring_, entry, face->outflow);
    ring_[outflow_speed][entry] = face->speed;
  }
  const Columns residuals = domain_.next[0].shifted(own.first);
  mesh_passes_.residuals(method_, cells, flowing, residuals, sums_);
  domain_.clear_passive(own, 0, sums_[summed_speed]);
  BlockReport report{.speed = passes_.highest(sums_.from(summed_speed), cells.count),
                     .flow = {},
                     .gain = {},
                     .fallback_faces = held(b).fallback_faces,
                     .flattened_cells = held(b).flattened_cells,
                     .computed = own};
  for (Index i = 0; i < cells.count && cells.has_gravity(); ++i) {
    for (std::size_t d = 0; d < dimensions_; ++d)
      report.flow.momentum_along(d) += sums_[static_cast<Index>(d)][i] * domain_.weight(own.first + i, 0);
  }
  count_boundary(b, flowing, report);
  if (sweep_.dt > 0 && (method_.keeps_pressure[0] || method_.keeps_pressure[1])) keep_pressures(b, report);
  for (Index k = 0; k < domain_.grid.columns(); ++k) domain_.clear_passive(own, 0, residuals[k]);
  return report;
}

}  // namespace bnlab
