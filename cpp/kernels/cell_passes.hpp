// The passes that read and write the cells of a row in place. They write no cell of it outside their range, since
// another thread may be at work there.
#pragma once

#include "kernels/repairs.hpp"

namespace bnlab {

/// Stores `compute(j)` at each j of the range. It may read the cell that it replaces. A range that is not whole packs
/// ends its row or is computed from scratch columns, so the spare lanes read only what nobody writes.
template <class Real, class Compute>
[[gnu::flatten]] void write_cells(Columns to, Range range, Compute compute) {
  for (Index j = range.first; j < range.last; j += lanes<Real>) {
    const Cell<Real> cell = compute(j);
    if (j + lanes<Real> <= range.last) [[likely]] {
      store_cell(to, j, cell);
    } else {
      std::array<double, cell_columns * lane_count<Real>> values;  // NOLINT(*-member-init): scratch
      store_cell(Columns{values.data(), lanes<Real>}, 0, cell);
      copy_cells({values.data(), lanes<Real>}, to.shifted(j), cell_columns, range.last - j);
    }
  }
}

/// Whether `holds.operator()<Real>(j)` does at each j of a range that is at least a pack long.
template <class Real, class Holds>
[[gnu::flatten]] bool holds_in_packs(Range range, Holds holds) {
  for (Index j = range.first; j < range.last; j += lanes<Real>) {
    if (!all(holds.template operator()<Real>(std::min(j, range.last - lanes<Real>)))) return false;
  }
  return true;
}

/// The same for any range.
template <class Real, class Holds>
bool holds_everywhere(Range range, Holds holds) {
  return range.size() < lanes<Real> ? holds_in_packs<double>(range, holds) : holds_in_packs<Real>(range, holds);
}

template <class Real>
bool is_uniform(Columns state, Index columns, Range range) {
  return holds_everywhere<Real>({range.first, range.last - 1}, [=]<class R>(Index j) {
    Mask<R> same = load<R>(state[0] + j) == load<R>(state[0] + j + 1);
    for (Index k = 1; k < columns; ++k) same = same && load<R>(state[k] + j) == load<R>(state[k] + j + 1);
    return same;
  });
}

template <class Real>
Cell<Real> updated(const Cell<Real>& start, double ratio, const Cell<Real>& residual) {
  Cell<Real> cell = difference(start, ratio, residual);
  saturate(cell.phase1.alpha, cell.phase2.alpha);
  return cell;
}

/// A barotropic phase has no energy equation: its energy follows from its density and velocity. A block starts on a
/// whole pack, so a last pack runs over only at the end of a row.
template <class Real>
[[gnu::flatten, gnu::noinline]] void reset_energies(const Laws& laws, Columns cells, Range range) {
  for (const Index k : {Index{0}, conserved_columns}) {
    const Isentropic* const eos = std::get_if<Isentropic>(k == 0 ? &laws.phase1 : &laws.phase2);
    for (Index j = range.first; eos != nullptr && j < range.last; j += lanes<Real>) {
      const PhaseState<Real> state = phase_state_with_c2(*eos, load_conserved<Real>(cells.from(k), j));
      store(cells[k + energy_column] + j, conserved(state).energy);
    }
  }
}

template <class Real>
void update(const Sweep& sweep, Range range) {
  write_cells<Real>(sweep.next, range, [state = sweep.state, next = sweep.next, ratio = sweep.ratio](Index j) {
    return updated(load_cell<Real>(state, j), ratio, load_cell<Real>(next, j));
  });
  reset_energies<Real>(sweep.method.flux.laws, sweep.next, range);
}

/// Like `holds_in_packs`, for one phase's cells and a test that seldom fails. With no way out of the loop, its
/// constants stay in registers.
template <class Real>
[[gnu::flatten]] bool holds_throughout(Columns phase, Range range, auto holds) {
  Mask<Real> good = Real(0) < Real(1);
  for (Index j = range.first; j < range.last; j += lanes<Real>) {
    good = good && holds(load_conserved<Real>(phase, std::min(j, range.last - lanes<Real>)));
  }
  return all(good);
}

/// False if any cell is not admissible, and perhaps if one is near the edge of its law.
template <class Real>
[[gnu::noinline]] bool passes_check(const Law& law, Columns phase, Range range) {
  const auto plainly = [&](const auto& eos) {
    return holds_throughout<Real>(phase, range,
                                  [&](const Conserved<Real>& cell) { return plainly_admissible(eos, cell); });
  };
  const auto other = [&]<class Eos>(const Eos& eos) {
    if constexpr (std::is_base_of_v<Nasg, Eos>) {
      return false;
    } else {
      if constexpr (HasQuickCheck<Eos>) {
        if (plainly(eos)) return true;
      }
      return holds_throughout<Real>(
          phase, range, [&](const Conserved<Real>& cell) { return admissible(phase_state_with_c2(eos, cell)); });
    }
  };
  const Nasg* const gas = as_nasg(law);
  return gas != nullptr ? plainly(*gas) : std::visit(other, law);
}

template <class Real>
bool all_admissible(const Laws& laws, Columns state, Range range) {
  return (range.size() >= lanes<Real> && passes_check<Real>(laws.phase1, state, range) &&
          passes_check<Real>(laws.phase2, state.from(conserved_columns), range)) ||
         each_is_admissible(laws, state, range);
}

}  // namespace bnlab
