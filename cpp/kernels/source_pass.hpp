// The pass that applies the source terms. A block starts on a whole pack, so a last pack runs over only at the end of a
// row.
#pragma once

#include "base/twin.hpp"
#include "kernels/cell_passes.hpp"
#include "kernels/hard_cells.hpp"
#include "model/sources/ordinary.hpp"

namespace bnlab {

template <class Real>
struct SourcedLanes {
  PlaneCell<Real> cell;
  Mask<Real> done;
};

/// Writes what `apply(cell, laws)` makes of each pack. A lane that is not done keeps its cell, and gets a 0 in `done`.
/// Returns whether all are done.
template <class Real, class Apply>
[[gnu::flatten, gnu::noinline]] bool exchange_pass(const SourceStep& step, Columns from, Columns to, Index count,
                                                   double* done, Apply apply) {
  const Nasg law1 = *as_nasg(step.laws.phase1);  // copies, which the stores cannot be thought to change
  const Nasg law2 = *as_nasg(step.laws.phase2);
  const bool in_plane = step.columns == plane_columns;
  bool all_done = true;
  for (Index j = 0; j < count; j += lanes<Real>) {
    const auto start = [&] {
      return in_plane ? load_plane_cell<Real>(from, j) : PlaneCell<Real>{load_cell<Real>(from, j), 0, 0};
    };
    SourcedLanes<Real> end = apply(start(), exchange::ThermalLaws{law1, law2});
    store(done + j, select(end.done, Real(1), Real(0)));
    if (!all(end.done)) [[unlikely]] {
      end.cell = select_cell(end.done, end.cell, start());
      all_done = false;
    }
    in_plane ? store_plane_cell(to, j, end.cell) : store_cell(to, j, end.cell.along);
  }
  return all_done;
}

template <class Real>
bool mechanical_pass(const SourceStep& step, Columns from, Columns to, Index count, double* done) {
  const auto apply = [in_plane = step.columns == plane_columns, ties = step.sources.ties_traces(),
                      settled = step.settled](const PlaneCell<Real>& cell, const exchange::ThermalLaws& laws) {
    std::pair across(cell.v1, cell.v2);
    const exchange::Exchanged<Real> end = exchange::apply_mechanical(cell.along, across, in_plane, laws, ties, settled);
    return SourcedLanes<Real>{{end.cell, across.first, across.second}, end.done};
  };
  return exchange_pass<Real>(step, from, to, count, done, apply);
}

template <class Real>
bool ordinary_pass(const SourceStep& step, Columns from, Columns to, Index count, double* done) {
  const auto apply = [sources = step.sources, dt = step.dt, settled = step.settled](const PlaneCell<Real>& cell,
                                                                                    const exchange::ThermalLaws& laws) {
    const SlipFrame<Real> frame(cell);
    const exchange::Exchanged<Real> end = exchange::apply_ordinary(frame.aligned(), laws, sources, dt, settled);
    return SourcedLanes<Real>{frame.restored(end.cell), end.done};
  };
  return exchange_pass<Real>(step, from, to, count, done, apply);
}

#if defined(__wasm__)
template <class Real>
using Paired = Real;  // every page would have to download twice the code
#else
/// The long chains of the other exchanges run faster two packs at a time, where a block is a whole number of those.
template <class Real>
using Paired = std::conditional_t<(lanes<Real> > 1 && 2 * lanes<Real> <= widest_pack), Twin<Real>, Real>;
#endif

template <class Real>
void source_pass(const SourceStep& step, Columns row, Columns next, Range cells) {
  const Columns from = row.shifted(cells.first);
  const Columns to = next.shifted(cells.first);
  const Index count = cells.size();
  const auto has_no_trace = [=]<class R>(Index j) {
    const auto [one, two] = load_cell<R>(from, j);
    return min(one.mass, two.mass) > 2 * least_presence * max(one.mass, two.mass);
  };
  const bool ties = step.sources.ties_traces();
  const bool rests = step.settled && (!ties || holds_everywhere<Real>({0, count}, has_no_trace));
  Scratch<1> done_block;
  double* const done = done_block.columns()[0];
  if (rests || !exchange::suits_lanes(step.sources, step.laws)) {
    if (from.data != to.data) copy_cells(from, to, step.columns, count);
    if (rests) return;
    for (Index j = 0; j < count; ++j) done[j] = step.settled && has_no_trace.template operator()<double>(j) ? 1 : 0;
  } else if (exchange::is_mechanical(step.sources) ? mechanical_pass<Real>(step, from, to, count, done)
                                                   : ordinary_pass<Paired<Real>>(step, from, to, count, done)) {
    return;
  }
  finish_hard_cells(step, to, done, count);
}

}  // namespace bnlab
