// The pass that applies the source terms.
#pragma once

#include "base/twin.hpp"
#include "kernels/kernel.hpp"
#include "model/slip_frame.hpp"
#include "model/sources/splitting.hpp"

namespace bnlab {

/// One copy serves any number of axes.
template <class Real, class Eos>
[[gnu::flatten, gnu::noinline]] Cell<Real> exchanged(const Cell<Real>& cell, const exchange::Pair<Eos>& laws,
                                                     const Sources& sources, double dt) {
  return after_sources(cell, laws, sources, dt);
}

/// For cells that all hold both phases. The last few go through a copy that repeats the very last, so that the spare
/// lanes keep no search going.
template <class Real, std::size_t D, class Eos>
[[gnu::flatten, gnu::noinline]] void exchange_packs(const exchange::Pair<Eos>& laws, const Sources sources, double dt,
                                                    Columns cells, Index count) {
  std::array<double, columns_for(D) * lanes<Real>> spare;  // NOLINT(*-member-init): filled before it is read
  for (Index i = 0; i < count; i += lanes<Real>) {
    const Index size = count - i;
    const Columns own = size < lanes<Real> ? Columns{spare.data(), lanes<Real>} : cells.shifted(i);
    for (Index k = 0; k < columns_for(D) && size < lanes<Real>; ++k) {
      store(own[k], Real(cells[k][count - 1]));
      std::copy_n(cells[k] + i, size, own[k]);
    }
    const SlipFrame<Real, D> frame(load_cell<Real, D>(own, 0));
    if constexpr (D == 1 && std::is_same_v<Eos, Nasg>) {  // A tube's closed forms gain from being in line.
      store_cell(own, 0, frame.restored(after_sources(frame.aligned(), laws, sources, dt)));
    } else {
      store_cell(own, 0, frame.restored(exchanged(frame.aligned(), laws, sources, dt)));
    }
    if (size < lanes<Real>) copy_cells(own, cells.shifted(i), columns_for(D), size);
  }
}

template <class Real, std::size_t D>
void exchange_cells(const SourceStep& step, Columns cells, Index count) {
  const Sources sources = step.sources.within(step.dt);
  exchange::with_pair(
      step.laws, [&](const auto& laws) { exchange_packs<Doubled<Real>, D>(laws, sources, step.dt, cells, count); });
}

/// The wall's friction on the cells of a tube that hold one phase.
template <class Real>
[[gnu::flatten]] void slow_single_cells(const SourceStep& step, Columns cells, Index count) {
  for (Index i = 0; i < count; i += lanes<Real>) {
    const Cell<Real> cell = SlipFrame<Real, 1>(load_cell<Real, 1>(cells, i)).aligned();
    for_each_phase([&](std::size_t k) {
      const Conserved<Real> slowed = exchange::after_wall_friction(phase_of(cell, k), step.sources.friction, step.dt);
      store(cells[momentum_column_of(k, 0)] + i,
            select(phase_of(cell, 1 - k).alpha == 0, slowed.momentum, phase_of(cell, k).momentum));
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

  const bool has_friction = step.sources.friction.factor > 0;
  if (has_friction) slow_single_cells<Real>(step, cells, count);
  PackList mixed;
  for_each_entry(mixed_packs.packs(), lanes<Real>, count, [&](Index i) {
    if (least.template operator()<double>(i) != 0) mixed.add(i);
  });
  if (mixed.packs().empty()) return has_friction;
  Scratch<columns_for(D)> scratch;
  const BlockColumns gathered = scratch.columns();
  const Index size = std::ssize(mixed.packs());
  for (Index n = 0; const Index i : mixed.packs()) store_cell(gathered, n++, load_cell<double, D>(cells, i));
  exchange_cells<Real, D>(step, {gathered.data, BlockColumns::stride}, size);
  for (Index n = 0; const Index i : mixed.packs()) store_cell(cells, i, load_cell<double, D>(gathered, n++));
  return true;
}

}  // namespace bnlab
