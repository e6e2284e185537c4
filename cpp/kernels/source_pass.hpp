// The pass that applies the source terms.
#pragma once

#include "kernels/single_cells.hpp"
#include "model/slip_frame.hpp"
#include "model/sources/ordinary.hpp"

namespace bnlab {

/// The packs of a block, as they are read and written. A lane that is not done keeps its cell, and gets a 0 in `done`.
template <class Real, std::size_t D>
struct SourcedBlock {
  Columns from, to;
  Index count;
  double* done;
  bool all_done = true;

  [[nodiscard]] SlipFrame<Real, D> read(Index i) const { return SlipFrame<Real, D>(load_cell<Real, D>(from, i)); }

  void write(Index i, const SlipFrame<Real, D>& frame, exchange::Exchanged<Real> end) {
    store(done + i, select(end.done, Real(1), Real(0)));
    if (!all(end.done)) [[unlikely]] {
      end.cell = select_cell(end.done, end.cell, frame.aligned());
      all_done = false;
    }
    store_cell(to, i, frame.restored(end.cell));
  }
};

// The two passes return whether all cells are done. They copy the laws, which the stores then cannot be thought to
// change.

template <class Real, std::size_t D>
[[gnu::flatten, gnu::noinline]] bool mechanical_pass(const SourceStep& step, SourcedBlock<Real, D> block) {
  const Nasg law1 = *as_nasg(step.laws.phase1);
  const Nasg law2 = *as_nasg(step.laws.phase2);
  const bool ties = step.sources.ties_traces();
  for (Index i = 0; i < block.count; i += lanes<Real>) {
    const SlipFrame<Real, D> frame = block.read(i);
    block.write(i, frame, exchange::apply_mechanical(frame.aligned(), {law1, law2}, ties));
  }
  return block.all_done;
}

/// One copy serves any number of dimensions.
template <class Real>
[[gnu::flatten, gnu::noinline]] void exchange_group(const SourceStep& step,
                                                    Group<Real, exchange::Exchanged<Real>>& cells) {
  const Nasg law1 = *as_nasg(step.laws.phase1);
  const Nasg law2 = *as_nasg(step.laws.phase2);
  const exchange::ThermalLaws laws{law1, law2};
  const Sources sources = step.sources;
  exchange::Packs<Real> packs(
      cells, [&](const auto& given) { return exchange::before_exchanges(given.cell, laws, sources, step.dt); });
  exchange::exchange(packs, laws, sources);
  for (auto* end = cells.begin(); const exchange::Exchanging<Real>& pack : packs)
    *end++ = exchange::after_exchanges(pack, laws, sources);
}

template <class Real, std::size_t D>
[[gnu::flatten, gnu::noinline]] bool ordinary_pass(const SourceStep& step, SourcedBlock<Real, D> block) {
  for (Index first = 0; first < block.count;) {
    Group<Real, SlipFrame<Real, D>> frames;
    for (Index i = first; i < block.count && !frames.is_full(); i += lanes<Real>)
      frames.add([&] { return block.read(i); });
    Group<Real, exchange::Exchanged<Real>> cells(frames, [](const SlipFrame<Real, D>& frame) {
      return exchange::Exchanged<Real>{frame.aligned(), everywhere<Real>(false)};
    });
    exchange_group<Real>(step, cells);
    for (const auto* frame = frames.begin(); const exchange::Exchanged<Real>& end : cells) {
      block.write(first, *frame++, end);
      first += lanes<Real>;
    }
  }
  return block.all_done;
}

template <class Real, std::size_t D>
void source_pass(const SourceStep& step, Columns from, Columns to, Index count) {
  Scratch<1> done_block;
  double* const done = done_block.columns()[0];
  if (exchange::suits_lanes(step.sources, step.laws)) {
    const SourcedBlock<Real, D> block{from, to, count, done};
    if (exchange::is_mechanical(step.sources) ? mechanical_pass(step, block) : ordinary_pass(step, block)) return;
  } else {
    if (from.data != to.data) copy_cells(from, to, columns_for(D), count);
    std::fill_n(done, count, 0);
  }
  finish_stiff_cells(step, to, D, done, count);
}

}  // namespace bnlab
