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

// In the next four functions a row may lie in the halo, and is given by the block's first cell.

/// The part of a row, within the block's stencil, outside which the cells are uniform. Its size is negative if all
/// are. A boundary that would change a uniform flow counts as a cell that differs, and so does one on the seam.
Range BlockWorker::varying(Index b, const Place& row) const {
  const Range read = domain_.block(b).widened(stencil_radius(method_, grid_));
  const Index j = grid_.row_of(row);
  Range part = passes_.varying(domain_.cells[j].shifted(read.first), read.size()).shifted(read.first);
  const auto acts = [&](std::size_t index, Index i) {
    return !grid_.axes[0].periodic && !side(index).leaves_unchanged({row}, domain_.cell(i, j));
  };
  if (read.first < 0 && part.first > 0 && acts(0, 0)) part = part.united({0, 0});
  if (read.last > grid_.width() && part.last < grid_.width() && acts(1, grid_.width() - 1))
    part = part.united({grid_.width(), grid_.width()});
  for (const SeamFace* const face : domain_.seam_in(b, j)) part = part.united({face->i, face->i + 1});
  return part;
}

/// Whether a row that is filled with this cell is left alone by gravity, the geometry and the sides along it.
bool BlockWorker::stays_uniform(Range block, const Place& row, const FullCell& cell) const {
  for (std::size_t a = 1; a < grid_.axes.size(); ++a) {
    const MeshAxis& axis = grid_.axes[a];
    const bool spreads = axis.section == Section::radial && (cell[0].momentum[1] != 0 || cell[1].momentum[1] != 0);
    if (axis.g_dx != 0 || spreads) return false;
    if (axis.periodic || (row[a] != -1 && row[a] != axis.cells())) continue;
    if (!side(2 * a + (row[a] < 0 ? 0 : 1)).leaves_unchanged({stepped(row, 0, -halo), block.size() + 2 * halo}, cell))
      return false;
  }
  return true;
}

/// Whether a row equals that of the layer before, within the block's stencil and with the sides that it meets.
bool BlockWorker::repeats(Range block, const Place& row) const {
  const std::size_t a = grid_.layer_axis();
  if (row[a] <= 0 || row[a] >= grid_.layers() || grid_.axes[a].metric) return false;
  const Range read = block.widened(stencil_radius(method_, grid_));
  const Place before = stepped(row, a, -1);
  const Columns own = domain_.cells[grid_.row_of(row)].shifted(read.first);
  const Columns other = domain_.cells[grid_.row_of(before)].shifted(read.first);
  for (Index k = grid_.columns(); k-- > 0;) {
    if (std::memcmp(own[k], other[k], sizeof(double) * static_cast<std::size_t>(read.size())) != 0) return false;
  }
  for (Index i = 0; grid_.is_box() && grid_.is_beyond_side(1, row[1]) && i < block.size(); ++i) {
    if (!side(row[1] < 0 ? 2 : 3).is_uniform({stepped(before, 0, i), 2, a})) return false;
  }
  return (read.first >= 0 || side(0).is_uniform({before, 2, a})) &&
         (read.last <= grid_.width() || side(1).is_uniform({before, 2, a}));
}

/// Whether the conditions change along the block, on any side within the stencil of a slab.
bool BlockWorker::sides_vary(Range block, Slab slab) const {
  bool vary = false;
  grid_.for_each_row(block.first, grid_.widened(slab, stencil_radius(method_, grid_)), [&](const Place& row) {
    for (std::size_t a = 1; a < grid_.axes.size(); ++a) {
      if (row[a] == -1 || row[a] == grid_.axes[a].cells())
        vary = vary || !side(2 * a + (row[a] < 0 ? 0 : 1)).is_uniform({row, block.size()});
    }
  });
  return vary;
}

/// Leaves out the rows of a plane in which the block has no active cell.
void BlockWorker::advance(Index b, Slab slab) {
  if (domain_.roles.empty() || mesh_) return advance_active(b, slab);
  Range rows = slab.layers;
  for (Index j = rows.first; j <= rows.last; ++j) {
    if (j < rows.last && (domain_.is_active(domain_.block(b).first, j) || !domain_.seam_in(b, j).empty())) continue;
    if (j > rows.first) advance_active(b, {{rows.first, j}});
    if (j < rows.last) domain_.report(b, j) = {};
    rows.first = j + 1;
  }
}

/// Goes through the layers. One whose whole stencil is uniform, or repeats that of the layer before, needs no tile. The
/// layers between those are computed, but only across the `hull` of their varying cells. The seam is always computed.
void BlockWorker::advance_active(Index b, Slab slab) {
  const Range block = domain_.block(b);
  if (grid_.axes.empty()) return advance_uniform(b, 0, domain_.cell(0, 0));
  if (grid_.axes[0].metric || (domain_.heat && varies_in_space(*domain_.heat))) return compute(b, slab, block);
  const Index radius = stencil_radius(method_, grid_);
  const Slab read = grid_.widened(slab, radius);
  const Index lag = slab.layers.first - read.layers.first;
  const Range nothing{block.last + radius, block.first - radius};
  Index moving = slab.layers.first;  // the first layer that has no result yet
  Range hull = nothing;              // of all that varies in the layers on which that one and the next depend
  const auto compute_up_to = [&](Index end) {
    const Slab part{{moving, end}, slab.rows};
    const Index first = std::clamp(hull.first - radius - 1, block.first, block.last - 1) / cache_line * cache_line;
    compute(b, part,
            sides_vary(block, part) ? block : Range{first, std::clamp(hull.last + radius + 1, first + 1, block.last)});
  };
  Index uniform_layers = 0;  // in a row, up to `top`
  Index repeated_layers = 0;
  FullCell last{};
  for (Index top = read.layers.first; top < read.layers.last; ++top) {
    Range own = nothing;
    std::optional<FullCell> cell;
    bool is_uniform = true;
    bool is_repeated = top > read.layers.first;
    grid_.for_each_row(block.first, {{top, top + 1}, read.rows}, [&](const Place& row) {
      own = own.united(varying(b, row));
      if (!cell) cell = domain_.cell(row);
      is_uniform =
          is_uniform && own.size() < 0 && same_bits(*cell, domain_.cell(row)) && stays_uniform(block, row, *cell);
    });
    grid_.for_each_row(block.first, {{top, top + 1}, read.rows}, [&](const Place& row) {
      is_repeated =
          is_repeated && own.size() >= 0 && domain_.seam_in(b, grid_.row_of(row)).empty() && repeats(block, row);
    });
    uniform_layers = is_uniform ? (same_bits(*cell, last) ? uniform_layers + 1 : 1) : 0;
    repeated_layers = is_repeated ? repeated_layers + 1 : 0;
    last = *cell;
    hull = hull.united(own);
    if (std::max(uniform_layers, repeated_layers) <= 2 * lag) continue;
    const Index layer = top - lag;
    if (layer > moving) compute_up_to(layer);
    grid_.for_each_row(0, {{layer, layer + 1}, slab.rows}, [&](const Place& row) {
      const Index j = grid_.row_of(row);
      if (is_uniform) return advance_uniform(b, j, last);
      const Index before = j - grid_.rows_in_layer();
      copy_cells(domain_.next[before].shifted(block.first), domain_.next[j].shifted(block.first), grid_.columns(),
                 block.size());
      domain_.report(b, j) = domain_.report(b, before);
    });
    moving = layer + 1;
    hull = own;
  }
  if (slab.layers.last > moving) compute_up_to(slab.layers.last);
}

void BlockWorker::compute(Index b, Slab slab, Range cells) {
  if (mesh_) {
    domain_.report(b, 0) = mesh_->flow(b);
    if (sweep_.dt > 0) update(b, 0, mesh_->start(b));
    return;
  }
  Tile tile(domain_, method_, passes_, workspace_, sweep_, slab, cells, domain_.block(b));
  tile.march([&](Index j, const BlockReport& found, Columns start) {
    domain_.report(b, j) = found;
    if (sweep_.dt > 0) update(b, j, start);
  });
}

std::pair<double, FullCell> BlockWorker::try_cell(Index i, Index j) {
  if (mesh_) {
    const BlockReport report = mesh_->flow(i / domain_.block_width);
    return {mesh_->speed_at(i - report.computed.first), domain_.cell(i, j)};
  }
  std::pair<double, FullCell> result;
  Tile tile(domain_, method_, passes_, workspace_, sweep_, grid_.slab_of({j, j + 1}), {i, i + 1}, {i, i + 1});
  tile.march([&](Index, const BlockReport& found, Columns start) {
    result = {found.speed, full_cell(start, 0, grid_.dimensions)};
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
  const Place row = grid_.place_of(cells.first, j);
  for (std::size_t a = 0; a < grid_.axes.size(); ++a) {
    const MeshAxis& axis = grid_.axes[a];
    const Range own = a == 0 ? cells : Range{row[a], row[a] + 1};
    for (const bool is_upper : {false, true}) {
      if (axis.periodic || !own.contains(is_upper ? axis.cells() - 1 : 0)) continue;
      const auto faces = static_cast<double>(a == 0 ? 1 : cells.size());
      report.count_side(axis.direction, is_upper, flux_of(start, method_.flux.laws, axis.direction),
                        faces * axis.scale * grid_.volume(cells.first, j));
    }
  }
  if (sweep_.dt > 0) update_uniform(b, j);
}

void BlockWorker::finish(Index b, Slab slab) {
  grid_.for_each_row(0, slab, [&](const Place& row) {
    const Index j = grid_.row_of(row);
    const BlockReport& report = domain_.report(b, j);
    report.is_uniform ? update_uniform(b, j) : update(b, j, domain_.cells[j].shifted(report.computed.first));
  });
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
