#include "solver/repair.hpp"

#include "solver/given_ends.hpp"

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
  const auto touch = [&](Index x, Index y) {
    faces += domain.is_first_order(x, y) ? 0 : 1;
    stale.emplace_back(x / domain.block_width, y);
  };
  if (domain.faces) {
    for (const Index other : domain.faces->neighbours(cell)) touch(other, 0);
  }
  for (std::size_t a = 0; a < domain.sides.size(); ++a) {
    for (const Index step : {-1, 1}) {
      touch(a == 0 ? grid.axes[0].image_of(i + step) : i, a == 0 ? j : grid.image_row(j + step));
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
    worker.forget();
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

std::optional<StepFailure> failure_at_sides(const Domain& domain, const Method& method, double time) {
  std::optional<StepFailure> failure;
  for_each_given_end(domain, method, time, [&](const GivenEnd& given) {
    const auto& [state, tangential] = given.ghost;
    auto fault = std::isfinite(tangential[0] + tangential[1]) ? state_fault(state, method.flux.laws)
                                                              : "the velocity along it is not finite";
    if (fault && !failure) failure = {StepFailure::side(given.boundary), *fault};
  });
  return failure;
}

std::optional<StepFailure> failure_in(const Domain& domain, const Method& method, double time) {
  const auto is_admissible = [](const BlockReport& report) { return report.status == Status::admissible; };
  if (std::ranges::all_of(domain.reports, is_admissible)) return std::nullopt;
  if (auto failure = failure_at_sides(domain, method, time)) return failure;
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
