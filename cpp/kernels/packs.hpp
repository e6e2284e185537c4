// A pack is as many neighbouring cells or faces as there are SIMD lanes. One that holds a single phase, as do its
// neighbours, takes the cheap path of Euler's equations, and any other the coupled path of the two-phase model. Both
// give a cell of one phase the same bits, so no result depends on the width of a pack.
#pragma once

#include <cstdint>
#include <span>

#include "kernels/block.hpp"

namespace bnlab {

/// Some packs of a block, by their first entries.
using Packs = std::span<const std::uint8_t>;

/// Calls `act(i)` for each entry of these packs below `count`.
void for_each_entry(Packs packs, Index lanes, Index count, const auto& act) {
  for (const Index first : packs) {
    for (Index i = first; i < std::min(first + lanes, count); ++i) act(i);
  }
}

class PackList {  // NOLINT(*-member-init): only what has been added is read
 public:
  void clear() { size_ = 0; }
  void add(Index first) { firsts_[size_++] = static_cast<std::uint8_t>(first); }
  /// All the packs of `count` entries.
  template <class Real>
  void fill(Index count) {
    static constexpr auto all = vector_of<block_span / lanes<Real>>(
        [](std::size_t n) { return static_cast<std::uint8_t>(n * lane_count<Real>); });
    std::ranges::copy(all, firsts_.begin());
    size_ = static_cast<std::size_t>(count + lanes<Real> - 1) / lane_count<Real>;
  }
  [[nodiscard]] Packs packs() const { return {firsts_.data(), size_}; }

 private:
  std::array<std::uint8_t, block_span> firsts_;
  std::size_t size_ = 0;
};

/// Adds each of the lanes in `chosen` that lies below `count`.
template <class Real>
void add_lanes(PackList& list, const Mask<Real>& chosen, Index i, Index count) {
  if (!any(chosen)) return;
  const auto flags = lanes_of(select(chosen, Real(1), Real(0)));
  for (Index lane = 0; lane < std::min(lanes<Real>, count - i); ++lane) {
    if (item(flags, lane) != 0) list.add(i + lane);
  }
}

/// The packs of a block, by the path that they take.
struct Paths {
  std::array<PackList, 2> single;  ///< By phase.
  PackList coupled;
  bool has_absent_phase = false;  ///< Whether any lane of the `coupled` packs, or a neighbour of one, lacks a phase.

  void clear() {
    for (PackList& list : single) list.clear();
    coupled.clear();
    has_absent_phase = false;
  }

  /// For `count` entries that all have this content.
  template <class Real>
  void fill(double content, Index count) {
    clear();
    (content == 0 ? coupled : single[content < 0 ? 0 : 1]).fill<Real>(count);
  }
};

/// The content that all cells near some row have, if they have one. They need no sorting then.
using CommonContent = std::optional<double>;

/// The formulas for two phases see an absent one as a copy of the other, with a fraction that is lost in rounding.
inline constexpr double stand_in_fraction = 1e-30;

template <class Real>
Mask<Real> is_stand_in(const Real& alpha) {
  return abs(alpha) < 1e10 * stand_in_fraction;
}

/// i, or for a last pack that is not full, the start of the pack that ends at `count`.
template <class Real>
Index within(Index i, Index count) {
  return std::max<Index>(std::min(i, count - lanes<Real>), 0);
}

/// A pack is single if these columns of contents all hold the same phase, in all its lanes.
template <class Real, std::size_t N>
[[gnu::flatten]] void sort_packs(std::array<const double*, N> contents, Index count, Paths& paths) {
  paths.clear();
  Real absence = 0;
  for (Index i = 0; i < count; i += lanes<Real>) {
    const auto each = vector_of<N>([&](std::size_t n) { return load<Real>(contents[n] + within<Real>(i, count)); });
    Real sum = each[0];
    for (std::size_t n = 1; n < N; ++n) sum = sum + each[n];
    if (all(sum == N * only(0))) {
      paths.single[0].add(i);
    } else if (all(sum == N * only(1))) {
      paths.single[1].add(i);
    } else {
      paths.coupled.add(i);
      for (const Real& content : each) absence = absence + abs(content);
    }
  }
  paths.has_absent_phase = any(absence > 0);
}

/// Puts the stand-ins for absent phases into a block of states.
template <class Real, std::size_t D>
[[gnu::flatten]] void stand_in_pass(BlockColumns states, Packs packs) {
  for (const Index i : packs) {
    const Real content = load_at<Real>(states, content_column, i);
    if (all(content == 0)) continue;
    const auto copy = [&](Index column) {
      const Real one = load_at<Real>(states, column, i);
      const Real two = load_at<Real>(states, column + 1, i);
      store_at(states, column, i, select(content == only(1), two, one));
      store_at(states, column + 1, i, select(content == only(0), one, two));
    };
    for (Index column = rho_column; column < state_columns_for(D); column += 2) copy(column);
    copy(extra_column(Extra::hydrostatic_density, 0));
    for_each_phase([&](std::size_t k) {
      const Real pure = select(content == only(k), Real(1), Real(stand_in_fraction));
      store_at(states, state_column(k, alpha_column), i,
               select(content == 0, load_at<Real>(states, state_column(k, alpha_column), i), pure));
    });
  }
}

}  // namespace bnlab
