#include "solver/repair.hpp"

namespace bnlab {
namespace {

using Status = BlockReport::Status;

/// The new cells that are not admissible, counted along the rows, in the blocks with this status.
std::vector<Index> failed_cells(const Domain& domain, const Laws& laws, Status status) {
  std::vector<Index> failed;
  for (Index at = 0; at < std::ssize(domain.reports); ++at) {
    if (item(domain.reports, at).status != status) continue;
    const Index j = at / domain.blocks_in_row;
    const Range cells = domain.block(at % domain.blocks_in_row);
    for (Index i = cells.first; i < cells.last; ++i) {
      if (!is_valid(to_state(full_cell(domain.next[j], i, domain.grid.dimensions), laws).state))
        failed.push_back(j * domain.grid.width() + i);
    }
  }
  return failed;
}

/// Marks a cell, adds the blocks that it touches to `stale` as (block, row), and returns how many of its faces were not
/// at first order yet.
int mark(Domain& domain, Index cell, std::vector<std::pair<Index, Index>>& stale) {
  const Grid& grid = domain.grid;
  const Index i = cell % grid.width();
  const Index j = cell / grid.width();
  int faces = 0;
  stale.emplace_back(i / domain.block_width, j);
  for (std::size_t a = 0; a < grid.axes.size(); ++a) {
    for (const Index step : {-1, 1}) {
      const Index x = a == 0 ? grid.axes[0].image_of(i + step) : i;
      const Index y = a == 0 ? j : grid.image_row(j + step);
      faces += domain.is_first_order(x, y) ? 0 : 1;
      stale.emplace_back(x / domain.block_width, y);
    }
  }
  item(domain.first_order, cell) = 1;
  domain.has_first_order_cells = true;
  return faces;
}

}  // namespace

std::int64_t repair(Domain& domain, BlockWorker worker, const Laws& laws) {
  std::int64_t faces = 0;
  for (;;) {
    std::vector<std::pair<Index, Index>> stale;
    for (const Index cell : failed_cells(domain, laws, Status::failed_in_flow)) {
      if (item(domain.first_order, cell) == 0) faces += mark(domain, cell, stale);
    }
    if (stale.empty()) break;
    std::ranges::sort(stale);
    for (auto next = stale.begin(); next != stale.end();) {
      const Index b = next->first;
      Range rows{next->second, next->second};
      for (; next != stale.end() && next->first == b && next->second <= rows.last; ++next) rows.last = next->second + 1;
      worker.compute(b, rows, domain.block(b));
    }
  }
  if (std::exchange(domain.has_first_order_cells, false)) std::ranges::fill(domain.first_order, 0);
  return faces;
}

std::optional<StepFailure> failure_at_side(const Domain& domain, const Method& method, std::size_t side, double time) {
  SideView view(domain, method, side, time);
  for (Index line = 0; line < domain.grid.cells_along(1 - side / 2); ++line) {
    const Boundary::Kind kind = view.end_at(line).kind;
    if (kind != Boundary::Kind::fixed && kind != Boundary::Kind::reservoir) continue;
    const FullState state = view.beyond(line);
    auto fault = std::isfinite(state.tangential[0] + state.tangential[1]) ? state_fault(state.state, method.flux.laws)
                                                                          : "the velocity along it is not finite";
    if (fault) return StepFailure{StepFailure::side(2 * domain.grid.axes[side / 2].direction + side % 2), *fault};
  }
  return std::nullopt;
}

std::optional<StepFailure> failure_in(const Domain& domain, const Method& method, double time) {
  const auto is_admissible = [](const BlockReport& report) { return report.status == Status::admissible; };
  if (std::ranges::all_of(domain.reports, is_admissible)) return std::nullopt;
  for (std::size_t side = 0; side < 2 * domain.grid.axes.size(); ++side) {
    if (auto failure = failure_at_side(domain, method, side, time)) return failure;
  }
  // The early sources spoil their neighbours' flow too, so they are blamed first.
  for (const Status status : {Status::failed_in_sources, Status::failed_in_flow}) {
    for (const Index cell : failed_cells(domain, method.flux.laws, status)) {
      const Index width = domain.grid.width();
      const auto fault =
          cell_fault(full_cell(domain.next[cell / width], cell % width, domain.grid.dimensions), method.flux.laws);
      if (fault)
        return StepFailure{cell, (status == Status::failed_in_sources ? "after the source terms, " : "") + *fault};
    }
  }
  return std::nullopt;
}

}  // namespace bnlab
