// The pass that applies the source terms.
#pragma once

#include "kernels/single_cells.hpp"
#include "model/slip_frame.hpp"
#include "model/sources/ordinary.hpp"

namespace bnlab {

/// The packs of a block, as they are read and written. A lane that is not done keeps its cell, and gets a 0 in `done`.
template <class Real, std::size_t D>
struct SourcedBlock {
  Columns cells;
  Index count;
  double* done;
  bool all_done = true;

  [[nodiscard]] SlipFrame<Real, D> read(Index i) const { return SlipFrame<Real, D>(load_cell<Real, D>(cells, i)); }

  void write(Index i, const SlipFrame<Real, D>& frame, exchange::Exchanged<Real> end) {
    store(done + i, select(end.done, Real(1), Real(0)));
    if (!all(end.done)) [[unlikely]] {
      end.cell = select_cell(end.done, end.cell, frame.aligned());
      all_done = false;
    }
    store_cell(cells, i, frame.restored(end.cell));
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
  exchange::PackGroup<Real> packs(
      cells, [&](const auto& given) { return exchange::before_exchanges(given.cell, laws, sources, step.dt); });
  if (sources.chemical_time > 0) exchange::time_transfer(packs, laws, step.dt / sources.chemical_time);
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

/// With copies of the last cell, so that they do not keep a search going.
template <class Real>
void fill_spare_lanes(Columns cells, Index columns, Index count) {
  const Index first = count / lanes<Real> * lanes<Real>;
  const Mask<Real> is_spare = lane_numbers<Real>() >= static_cast<double>(count - first);
  for (Index k = 0; k < columns && first < count; ++k)
    store(cells[k] + first, select(is_spare, Real(cells[k][count - 1]), load<Real>(cells[k] + first)));
}

/// For cells that all hold both phases.
template <class Real, std::size_t D>
void exchange_cells(const SourceStep& step, Columns cells, Index count) {
  fill_spare_lanes<Real>(cells, columns_for(D), count);
  Scratch<1> done_block;
  double* const done = done_block.columns()[0];
  if (exchange::suits_lanes(step.laws)) {
    const SourcedBlock<Real, D> block{cells, count, done};
    if (exchange::is_mechanical(step.sources) ? mechanical_pass(step, block) : ordinary_pass(step, block)) return;
  } else {
    std::fill_n(done, count, 0);
  }
  finish_stiff_cells(step, cells, D, done, count);
}

/// The wall's friction on the cells of a tube that hold one phase.
template <class Real>
[[gnu::flatten]] void rub_single_cells(const SourceStep& step, Columns cells, Index count) {
  for (Index i = 0; i < count; i += lanes<Real>) {
    const Cell<Real> cell = SlipFrame<Real, 1>(load_cell<Real, 1>(cells, i)).aligned();
    const Cell<Real> slowed = exchange::rubbed(cell, step.sources.friction, step.dt);
    for_each_phase([&](std::size_t k) {
      store(cells[momentum_column_of(k, 0)] + i,
            select(phase_of(cell, 1 - k).alpha == 0, phase_of(slowed, k).momentum, phase_of(cell, k).momentum));
    });
  }
}

/// Where only some cells hold both phases, those are gathered, so that they fill the lanes.
template <class Real, std::size_t D>
bool source_pass(const SourceStep& step, Columns cells, Index count) {
  const auto least = [&]<class R>(Index i) {
    return min(load<R>(cells[fraction_column] + i), load<R>(cells[first_column_of(1) + fraction_column] + i));
  };
  PackList mixed_packs;
  Mask<Real> are_mixed = everywhere<Real>(true);
  for (Index i = 0; i < count; i += lanes<Real>) {
    const Mask<Real> is_mixed = least.template operator()<Real>(within<Real>(i, count)) != 0;
    if (any(is_mixed)) mixed_packs.add(i);
    are_mixed = are_mixed && is_mixed;
  }
  if (all(are_mixed)) {
    exchange_cells<Real, D>(step, cells, count);
    return true;
  }

  const bool rubs = step.sources.friction.factor > 0;
  if (rubs) rub_single_cells<Real>(step, cells, count);
  PackList mixed;
  for_each_entry(mixed_packs.packs(), lanes<Real>, count, [&](Index i) {
    if (least.template operator()<double>(i) != 0) mixed.add(i);
  });
  if (mixed.packs().empty()) return rubs;
  Scratch<columns_for(D)> scratch;
  const BlockColumns gathered = scratch.columns();
  const Index size = std::ssize(mixed.packs());
  for (Index n = 0; const Index i : mixed.packs()) store_cell(gathered, n++, load_cell<double, D>(cells, i));
  exchange_cells<Real, D>(step, {gathered.data, BlockColumns::stride}, size);
  for (Index n = 0; const Index i : mixed.packs()) store_cell(cells, i, load_cell<double, D>(gathered, n++));
  return true;
}

}  // namespace bnlab
