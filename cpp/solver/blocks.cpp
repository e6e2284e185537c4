#include "solver/blocks.hpp"

#include <cstring>

#include "solver/heat.hpp"

namespace bnlab {
namespace {

using Status = BlockReport::Status;

/// The flux of a uniform flow along a direction.
Totals flux_of(const FullCell& cell, const Laws& laws, std::size_t direction) {
  const State<double> state = to_state(cell, laws, direction).state;
  Totals flux;
  for (std::size_t k = 0; k < 2; ++k) {
    const PhaseState<double>& phase = phase_of(state, k);
    FullCell alone{};
    alone[k] = cell[k];
    flux.add(totals(alone), phase.u);
    flux.momentum_along(direction) += phase.alpha * phase.p;
    flux.energy += phase.alpha * phase.p * phase.u;
  }
  return flux;
}

}  // namespace

BlockWorker::BlockWorker(Domain& domain, const Method& method, const Kernel& kernel, Workspace& workspace,
                         const Sweep& sweep)
    : domain_(domain),
      grid_(domain.grid),
      method_(method),
      passes_(kernel.passes(grid_.dimensions)),
      workspace_(workspace),
      sweep_(sweep) {
  if (domain.faces) mesh_ = std::make_unique<MeshTile>(domain, method, kernel, workspace, sweep);
}

/// The part of row j, within the block's stencil, outside which the cells are uniform. Its size is negative if all
/// are. A boundary that would change a uniform flow counts as a cell that differs. The row may lie in the halo.
Range BlockWorker::varying(Range block, Index j) const {
  const Range read = block.widened(stencil_radius(method_, grid_));
  const Index row = grid_.image_row(j);
  Range part = passes_.varying(domain_.cells[row].shifted(read.first), read.size()).shifted(read.first);
  const auto acts = [&](std::size_t index, Index i) {
    return !grid_.axes[0].periodic && !side(index).leaves_unchanged({j, j + 1}, domain_.cell(i, row));
  };
  if (read.first < 0 && part.first > 0 && acts(0, 0)) part = part.united({0, 0});
  if (read.last > grid_.width() && part.last < grid_.width() && acts(1, grid_.width() - 1))
    part = part.united({grid_.width(), grid_.width()});
  return part;
}

/// Whether a row that is filled with this cell is left alone by gravity, the geometry and the boundaries along y.
bool BlockWorker::stays_uniform(Range block, Index j, const FullCell& cell) const {
  if (grid_.axes.size() < 2) return true;
  const MeshAxis& y_axis = grid_.axes[1];
  const bool spreads = y_axis.section == Section::radial && (cell[0].momentum[1] != 0 || cell[1].momentum[1] != 0);
  const bool is_beyond = !y_axis.periodic && (j == -1 || j == grid_.height());
  return y_axis.g_dx == 0 && !spreads &&
         (!is_beyond || side(j < 0 ? 2 : 3).leaves_unchanged(block.widened(halo), cell));
}

/// Whether row j equals the row below it, within the block's stencil.
bool BlockWorker::repeats(Range block, Index j) const {
  if (j <= 0 || j >= grid_.height() || grid_.axes[1].metric) return false;
  const Range read = block.widened(stencil_radius(method_, grid_));
  for (Index k = grid_.columns(); k-- > 0;) {
    const auto row = [&](Index at) { return domain_.cells[at][k] + read.first; };
    if (std::memcmp(row(j), row(j - 1), sizeof(double) * static_cast<std::size_t>(read.size())) != 0) return false;
  }
  return (read.first >= 0 || side(0).is_uniform({j - 1, j + 1})) &&
         (read.last <= grid_.width() || side(1).is_uniform({j - 1, j + 1}));
}

/// Leaves out the rows in which the block has no active cell.
void BlockWorker::advance(Index b, Range rows) {
  if (domain_.roles.empty() || mesh_) return advance_active(b, rows);
  for (Index j = rows.first; j <= rows.last; ++j) {
    if (j < rows.last && (domain_.is_active(domain_.block(b).first, j) || !domain_.seam_in(b, j).empty())) continue;
    if (j > rows.first) advance_active(b, {rows.first, j});
    if (j < rows.last) domain_.report(b, j) = {};
    rows.first = j + 1;
  }
}

/// Goes up the rows. One whose whole stencil is uniform, or repeats that of the row below, needs no tile. The rows
/// between those are computed, but only across the `hull` of their varying cells. The seam is always computed.
void BlockWorker::advance_active(Index b, Range rows) {
  const Range block = domain_.block(b);
  if (grid_.axes.empty()) return advance_uniform(b, 0, domain_.cell(0, 0));
  const bool is_heated_unevenly =
      domain_.heat && (domain_.heat->depends_on(&Point::x) || domain_.heat->depends_on(&Point::y));
  if (grid_.axes[0].metric || is_heated_unevenly) return compute(b, rows, block);
  const Index radius = stencil_radius(method_, grid_);
  const Index halo_rows = grid_.axes.size() > 1 ? radius : 0;
  Index moving = rows.first;  // the first row that has no result yet
  // Of all that varies in the rows on which that one and the next depend.
  Range hull{block.last + radius, block.first - radius};
  const auto compute_up_to = [&](Index end) {
    const bool side_varies = halo_rows > 0 && ((moving < halo_rows && !side(2).is_uniform(block)) ||
                                               (end + halo_rows > grid_.height() && !side(3).is_uniform(block)));
    const Index first = std::clamp(hull.first - radius - 1, block.first, block.last - 1) / cache_line * cache_line;
    compute(b, {moving, end},
            side_varies ? block : Range{first, std::clamp(hull.last + radius + 1, first + 1, block.last)});
  };
  Index uniform_rows = 0;  // in a row, up to `top`
  Index repeated_rows = 0;
  FullCell last{};
  for (Index top = rows.first - halo_rows; top < rows.last + halo_rows; ++top) {
    Range own = varying(block, top);
    const std::span<SeamFace* const> seam = domain_.seam_in(b, grid_.image_row(top));
    for (const SeamFace* const face : seam) own = own.united({face->i, face->i + 1});
    const FullCell cell = domain_.cell(block.first, grid_.image_row(top));
    uniform_rows =
        own.size() < 0 && stays_uniform(block, top, cell) ? (same_bits(cell, last) ? uniform_rows + 1 : 1) : 0;
    repeated_rows =
        top > rows.first - halo_rows && own.size() >= 0 && seam.empty() && repeats(block, top) ? repeated_rows + 1 : 0;
    last = cell;
    hull = hull.united(own);
    if (std::max(uniform_rows, repeated_rows) <= 2 * halo_rows) continue;
    const Index j = top - halo_rows;
    if (j > moving) compute_up_to(j);
    if (uniform_rows > 0) {
      advance_uniform(b, j, cell);
    } else {
      copy_cells(domain_.next[j - 1].shifted(block.first), domain_.next[j].shifted(block.first), grid_.columns(),
                 block.size());
      domain_.report(b, j) = domain_.report(b, j - 1);
    }
    moving = j + 1;
    hull = own;
  }
  if (rows.last > moving) compute_up_to(rows.last);
}

void BlockWorker::compute(Index b, Range rows, Range cells) {
  if (mesh_) {
    domain_.report(b, 0) = mesh_->flow(b);
    if (sweep_.dt > 0) update(b, 0, mesh_->start(b));
    return;
  }
  Tile tile(domain_, method_, passes_, workspace_, sweep_, cells, domain_.block(b));
  tile.march(rows, [&](Index j, const BlockReport& found) {
    domain_.report(b, j) = found;
    if (sweep_.dt > 0) update(b, j, tile.start(j));
  });
}

std::pair<double, FullCell> BlockWorker::try_cell(Index i, Index j) {
  if (mesh_) {
    const BlockReport report = mesh_->flow(i / domain_.block_width);
    return {mesh_->speed_at(i - report.computed.first), domain_.cell(i, j)};
  }
  std::pair<double, FullCell> result;
  Tile tile(domain_, method_, passes_, workspace_, sweep_, {i, i + 1}, {i, i + 1});
  tile.march({j, j + 1}, [&](Index, const BlockReport& found) {
    result = {found.speed, full_cell(tile.start(j), 0, grid_.dimensions)};
  });
  return result;
}

void BlockWorker::advance_uniform(Index b, Index j, const FullCell& cell) {
  const Range cells = domain_.block(b);
  if (!grid_.axes.empty() && (!last_uniform_ || !same_bits(*last_uniform_, cell))) last_try_ = try_cell(cells.first, j);
  last_uniform_ = cell;
  const auto& [speed, start] = last_try_;
  BlockReport& report = domain_.report(b, j) = {
      .speed = speed, .flow = {}, .gain = {}, .computed = {cells.first, cells.first + 1}, .is_uniform = true};
  for (std::size_t a = 0; a < grid_.axes.size(); ++a) {
    const MeshAxis& axis = grid_.axes[a];
    const Range own = a == 0 ? cells : Range{j, j + 1};
    for (const bool is_upper : {false, true}) {
      if (axis.periodic || !own.contains(is_upper ? axis.cells() - 1 : 0)) continue;
      const auto faces = static_cast<double>(a == 0 ? 1 : cells.size());
      report.count_side(axis.direction, is_upper, flux_of(start, method_.flux.laws, axis.direction),
                        faces * axis.scale * grid_.volume(cells.first, j));
    }
  }
  if (sweep_.dt > 0) update_uniform(b, j);
}

void BlockWorker::finish(Index b, Range rows) {
  for (Index j = rows.first; j < rows.last; ++j) {
    const BlockReport& report = domain_.report(b, j);
    report.is_uniform ? update_uniform(b, j) : update(b, j, domain_.cells[j].shifted(report.computed.first));
  }
}

void BlockWorker::update_uniform(Index b, Index j) const {
  const Range block = domain_.block(b);
  const Columns start = domain_.cells[j].shifted(block.first);
  const Columns next = domain_.next[j].shifted(block.first);
  const auto fill = [&](Columns from, Index count) {
    for (Index k = 0; k < grid_.columns(); ++k) std::fill_n(next[k], count, double{from[k][0]});
  };
  const bool changes = method_.sources.any() || domain_.heat;
  if (changes) fill(start, widest_pack);
  apply_sources(sweep_.source_dt_before, b, j, next);
  add_heat(sweep_.heat_dt_before, b, j, next);
  if (method_.presence.has_transfer) remove_phases(b, j, next, next);
  add_heat(sweep_.dt - sweep_.heat_dt_before, b, j, next);
  add_nuclei(b, j, next);
  apply_sources(sweep_.source_dt_after, b, j, next);
  fill(changes ? next : start, block.size());
}

/// `start` holds the computed cells.
void BlockWorker::update(Index b, Index j, Columns start) const {
  const Laws& laws = method_.flux.laws;
  BlockReport& report = domain_.report(b, j);
  const Range block = domain_.block(b);
  const Range cells = report.computed;
  const Columns next = domain_.next[j].shifted(cells.first);
  if (sweep_.source_dt_before > 0) {
    report.gain = sourced_totals(block, cells, j, start);
    report.gain.add(sourced_totals(block, cells, j, domain_.cells[j].shifted(cells.first)), -1);
  }
  if (sweep_.acts_before_flow() && !passes_.all_admissible(laws, start, cells.size())) {
    copy_cells(start, next, grid_.columns(), cells.size());
    report.status = Status::failed_in_sources;
  } else {
    if (!passes_.update(method_, start, sweep_.dt / grid_.spacing, next, cells.size())) {
      remove_phases(b, j, start, next);
      if (!passes_.all_admissible(laws, next, cells.size())) report.status = Status::failed_in_flow;
    }
    add_heat(sweep_.dt - sweep_.heat_dt_before, b, j, next);
    if (report.status == Status::admissible) add_nuclei(b, j, next);
    apply_sources(sweep_.source_dt_after, b, j, next);
  }
  for (Index k = 0; k < grid_.columns() && cells.size() < block.size(); ++k)
    fill_with_nearest(domain_.next[j][k], cells, block);
}

/// Replaces some `cells` among the computed `values`, and counts what that adds.
template <class Change>
void BlockWorker::change_cells(Index b, Index j, Columns values, Packs cells, const Change& changed) const {
  BlockReport& report = domain_.report(b, j);
  const Range block = domain_.block(b);
  for (const Index i : cells) {
    const FullCell before = full_cell(values, i, grid_.dimensions);
    const FullCell after = changed(before);
    store_full_cell(values, i, grid_.dimensions, after);
    Totals gain = totals(after);
    gain.add(totals(before), -1);
    // The first and the last stand for the cells beyond them too.
    const Index x = report.computed.first + i;
    for (Index at = i == 0 ? block.first : x; at < (x + 1 == report.computed.last ? block.last : x + 1); ++at) {
      Totals own = gain;
      own.energy += (gain.mass1 + gain.mass2) * domain_.potential(at, j);
      report.rounded_off.add(own, domain_.weight(at, j));
    }
  }
}

void BlockWorker::remove_phases(Index b, Index j, Columns start, Columns next) const {
  for (std::size_t k = 0; k < 2; ++k) {
    PackList found;
    passes_.find_vanishing(method_.presence, k, start, next, domain_.report(b, j).computed.size(), found);
    change_cells(b, j, next, found.packs(),
                 [&](const FullCell& cell) { return without_phase(cell, k, method_.presence); });
  }
}

void BlockWorker::add_nuclei(Index b, Index j, Columns values) const {
  const Presence& presence = method_.presence;
  for (std::size_t k = 0; k < 2; ++k) {
    if (!presence.cavitates[1 - k] && !presence.transforms[1 - k]) continue;
    PackList found;
    passes_.find_nucleating(method_, k, values, domain_.report(b, j).computed.size(), found);
    change_cells(b, j, values, found.packs(),
                 [&](const FullCell& cell) { return with_nucleus(cell, k, method_.flux.laws, presence); });
  }
}

/// `values` holds the computed cells.
void BlockWorker::add_heat(double dt, Index b, Index j, Columns values) const {
  BlockReport& report = domain_.report(b, j);
  if (!domain_.heat || dt == 0 || report.status != Status::admissible) return;
  const RowHeat heat(domain_, domain_.block(b), j, sweep_.time);
  heat.add_to(values, report.computed, dt);
  report.heat = heat.total();
  if (!passes_.all_admissible(method_.flux.laws, values, report.computed.size()))
    report.status = Status::failed_in_sources;
}

/// `values` holds the computed cells.
void BlockWorker::apply_sources(double dt, Index b, Index j, Columns values) const {
  BlockReport& report = domain_.report(b, j);
  if (dt == 0 || report.status != Status::admissible) return;
  const Range cells = report.computed;
  const Totals before = sourced_totals(domain_.block(b), cells, j, values);
  if (!passes_.apply_sources({method_.flux.laws, method_.sources, dt}, values, cells.size())) return;
  Totals gain = sourced_totals(domain_.block(b), cells, j, values);
  gain.add(before, -1);
  report.gain.add(gain);
  if (!passes_.all_admissible(method_.flux.laws, values, cells.size())) report.status = Status::failed_in_sources;
}

/// Only the totals that the model lets the sources change. Anything else that they changed would show as drift. The sum
/// is over the whole block, so that its rounding does not depend on which `cells` were computed.
Totals BlockWorker::sourced_totals(Range block, Range cells, Index j, Columns values) const {
  const auto integral = [&](Index column) {
    Scratch<1> scratch;
    double* const all = scratch.columns()[0];
    std::copy_n(values[column], cells.size(), all + (cells.first - block.first));
    fill_with_nearest(all, cells.shifted(-block.first), {0, block.size()});
    domain_.clear_passive(block, j, all);
    if (grid_.axes.empty() || grid_.axes[0].section == Section::uniform)
      return grid_.volume(block.first, j) * sum_of(all, block.size());
    for (Index i = 0; i < block.size(); ++i) all[i] *= grid_.axes[0].metric_at(mean_area, block.first + i);
    return sum_of(all, block.size());
  };
  Totals sums;
  if (method_.sources.chemical > 0) sums.mass1 = integral(mass_column);
  sums.mass2 = -sums.mass1;
  if (method_.sources.friction.factor > 0)
    sums.momentum = integral(momentum_column_of(0, 0)) + integral(momentum_column_of(1, 0));
  return sums;
}

}  // namespace bnlab
