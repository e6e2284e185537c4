#include "solver/repair.hpp"

#include "solver/given_ends.hpp"

namespace bnlab {
namespace {

using Status = BlockReport::Status;

/// The new cells that are not admissible, counted along the rows, in the blocks with this status.
std::vector<Index> inadmissible_cells(const Domain& domain, const Laws& laws, Status status) {
  std::vector<Index> failed;
  for (Index at = domain.own_rows().first * domain.blocks_in_row; at < domain.own_rows().last * domain.blocks_in_row;
       ++at) {
    const Index j = at / domain.blocks_in_row;
    if (domain.report(at % domain.blocks_in_row, j).status != status) continue;
    const Range cells = domain.block(at % domain.blocks_in_row);
    for (Index i = cells.first; i < cells.last; ++i) {
      if (!is_valid(to_state(full_cell(domain.next[j], i, domain.grid.dimensions), laws).state))
        failed.push_back(j * domain.grid.width() + i);
    }
  }
  return failed;
}

}  // namespace

Repair::~Repair() {
  if (std::exchange(domain_.has_first_order_cells, false)) std::ranges::fill(domain_.first_order, 0);
}

std::vector<Index> Repair::failed_cells(const Laws& laws) const {
  return inadmissible_cells(domain_, laws, Status::failed_in_flow);
}

std::uint8_t& Repair::flag(Index cell) const {
  const Index width = domain_.grid.width();
  return item(domain_.first_order, domain_.window.slot(cell / width) * width + cell % width);
}

int Repair::mark(Index cell) {
  if (has_marked(cell)) return 0;
  const Grid& grid = domain_.grid;
  const Index i = cell % grid.width();
  const Index j = cell / grid.width();
  int faces = 0;
  if (domain_.own_rows().contains(j)) stale_.emplace_back(i / domain_.block_width, j);
  const auto touch = [&](const Place& at) {
    const Index row = grid.row_of(at);
    faces += domain_.window.contains(row) && domain_.is_first_order(at) ? 0 : 1;
    if (domain_.own_rows().contains(row)) stale_.emplace_back(grid.axes[0].image_of(at[0]) / domain_.block_width, row);
  };
  if (domain_.faces) {
    for (const Index other : domain_.faces->neighbours(cell)) touch({other});
  }
  for (std::size_t a = 0; a < domain_.sides.size(); ++a) {
    for (const Index step : {-1, 1}) touch(stepped(grid.place_of(i, j), a, step));
  }
  flag(cell) = 1;
  domain_.has_first_order_cells = true;
  return faces;
}

bool Repair::redo() {
  if (stale_.empty()) return false;
  std::ranges::sort(stale_);
  worker_.forget();
  const Grid& grid = domain_.grid;
  for (auto next = stale_.begin(); next != stale_.end();) {
    const Index b = next->first;
    Range rows{next->second, next->second};
    // In a box a run of rows stays within its layer, and within a tile.
    const Index y = rows.first % grid.rows_in_layer();
    const Index end = rows.first + (grid.is_box() ? std::min(grid.rows_in_layer() - y, tile_rows(domain_.block_width))
                                                  : grid.height());
    for (; next != stale_.end() && next->first == b && next->second <= std::min(rows.last, end - 1); ++next)
      rows.last = next->second + 1;
    worker_.compute(b, grid.slab_of(rows), domain_.block(b));
  }
  stale_.clear();
  return true;
}

std::int64_t repair(Domain& domain, BlockWorker worker, const Laws& laws) {
  Repair marks(domain, std::move(worker));
  std::int64_t faces = 0;
  for (bool goes_on = true; goes_on; goes_on = marks.redo()) {
    for (const Index cell : marks.failed_cells(laws)) faces += marks.mark(cell);
  }
  return faces;
}

std::optional<StepFailure> failure_at_sides(const Domain& domain, const Method& method, double time) {
  std::optional<StepFailure> failure;
  for_each_given_end(domain, method, time, [&](const GivenEnd& given) {
    const auto& [state, tangential] = given.ghost;
    auto fault = std::isfinite((tangential[0][0] + tangential[0][1]) + (tangential[1][0] + tangential[1][1]))
                     ? state_fault(state, method.flux.laws)
                     : "the velocity along it is not finite";
    if (fault && !failure) failure = {StepFailure::side(given.boundary), *fault};
  });
  return failure;
}

std::optional<StepFailure> failure_in(const Domain& domain, const Domain& whole, const Method& method, double time) {
  const auto is_admissible = [](const BlockReport& report) { return report.status == Status::admissible; };
  if (std::ranges::all_of(domain.reports, is_admissible)) return std::nullopt;
  if (auto failure = failure_at_sides(whole, method, time)) return failure;
  // The early sources spoil their neighbours' flow too, so they are blamed first.
  for (const Status status : {Status::failed_in_sources, Status::failed_in_flow}) {
    for (const Index cell : inadmissible_cells(domain, method.flux.laws, status)) {
      const Index width = domain.grid.width();
      const auto fault =
          cell_fault(full_cell(domain.next[cell / width], cell % width, domain.grid.dimensions), method.flux.laws);
      if (fault)
        return status == Status::failed_in_sources ? StepFailure{cell, "after the source terms, " + *fault, 1}
                                                   : StepFailure{cell, *fault, 2};
    }
  }
  return std::nullopt;
}

}  // namespace bnlab
