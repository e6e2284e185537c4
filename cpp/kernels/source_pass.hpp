// The pass that applies the source terms. A block starts on a whole pack, so a last pack runs over only at the end of a
// row.
#pragma once

#include "kernels/cell_passes.hpp"
#include "kernels/hard_cells.hpp"
#include "model/sources/ordinary.hpp"

namespace bnlab {

/// The packs of a block, as they are read and written. A lane that is not done keeps its cell, and gets a 0 in `done`.
template <class Real>
struct SourcedBlock {
  Columns from, to;
  Index count;
  bool in_plane;
  double* done;
  bool all_done = true;

  [[nodiscard]] PlaneCell<Real> read(Index j) const {
    return in_plane ? load_plane_cell<Real>(from, j) : PlaneCell<Real>{load_cell<Real>(from, j), 0, 0};
  }

  void write(Index j, PlaneCell<Real> cell, const Mask<Real>& is_done) {
    store(done + j, select(is_done, Real(1), Real(0)));
    if (!all(is_done)) [[unlikely]] {
      cell = select_cell(is_done, cell, read(j));
      all_done = false;
    }
    in_plane ? store_plane_cell(to, j, cell) : store_cell(to, j, cell.along);
  }
};

// The two passes return whether all cells are done. They copy the laws, which the stores then cannot be thought to
// change.

template <class Real>
[[gnu::flatten, gnu::noinline]] bool mechanical_pass(const SourceStep& step, SourcedBlock<Real> block) {
  const Nasg law1 = *as_nasg(step.laws.phase1);
  const Nasg law2 = *as_nasg(step.laws.phase2);
  const bool ties = step.sources.ties_traces();
  const bool settled = step.settled;
  for (Index j = 0; j < block.count; j += lanes<Real>) {
    const PlaneCell<Real> cell = block.read(j);
    std::pair across(cell.v1, cell.v2);
    const auto end = exchange::apply_mechanical(cell.along, across, block.in_plane, {law1, law2}, ties, settled);
    block.write(j, {end.cell, across.first, across.second}, end.done);
  }
  return block.all_done;
}

template <class Real>
[[gnu::flatten, gnu::noinline]] bool ordinary_pass(const SourceStep& step, SourcedBlock<Real> block) {
  const Nasg law1 = *as_nasg(step.laws.phase1);
  const Nasg law2 = *as_nasg(step.laws.phase2);
  const exchange::ThermalLaws laws{law1, law2};
  const Sources sources = step.sources;
  for (Index first = 0; first < block.count;) {
    Group<Real, SlipFrame<Real>> frames;
    exchange::Packs<Real> packs;
    bool rests = true;
    for (Index j = first; j < block.count && !packs.is_full(); j += lanes<Real>) {
      const Cell<Real> cell = block.in_plane ? frames.add([&] { return SlipFrame<Real>(block.read(j)); }).aligned()
                                             : load_cell<Real>(block.from, j);
      rests &=
          all(packs.add([&] { return exchange::before_exchanges(cell, laws, sources, step.dt, step.settled); }).rests);
    }
    if (!rests) exchange::exchange(packs, laws, sources);
    for (const SlipFrame<Real>* frame = frames.begin(); const exchange::Exchanging<Real>& pack : packs) {
      const exchange::Exchanged<Real> end = exchange::after_exchanges(pack, laws, sources, step.dt);
      block.write(first, block.in_plane ? frame++->restored(end.cell) : PlaneCell<Real>{end.cell, 0, 0}, end.done);
      first += lanes<Real>;
    }
  }
  return block.all_done;
}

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
  } else {
    const SourcedBlock<Real> block{from, to, count, step.columns == plane_columns, done};
    if (exchange::is_mechanical(step.sources) ? mechanical_pass(step, block) : ordinary_pass(step, block)) return;
  }
  finish_hard_cells(step, to, done, count);
}

}  // namespace bnlab
