// Which packs of a block take which way. Where a pack and its neighbours hold one phase, it takes the short way: one
// state, one flux, no exchange. The long way gives such a lane the same bits, so the packs' width has no say.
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

struct Ways {
  std::array<PackList, 2> single;  ///< By phase.
  PackList coupled;
  bool meets_absence = false;  ///< Whether any lane of the `coupled` packs, or a neighbour of one, lacks a phase.

  void clear() {
    for (PackList& list : single) list.clear();
    coupled.clear();
    meets_absence = false;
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

/// The value in a `content_column` where only phase k is present. It is 0 where both are, so a sum over n entries is n
/// times this only if all have it.
constexpr double only(std::size_t k) { return k == 0 ? -1 : 1; }

/// The formulas for two phases see an absent one as a copy of the other, with a fraction that is lost in rounding.
inline constexpr double stand_in_fraction = 1e-30;

template <class Real>
Mask<Real> is_stand_in(const Real& alpha) {
  return abs(alpha) < 1e10 * stand_in_fraction;
}

/// Where to read a pack so that it holds the lanes of pack i that count, and no spare ones.
template <class Real>
Index within(Index i, Index count) {
  return std::max<Index>(std::min(i, count - lanes<Real>), 0);
}

/// A pack is single if these columns of contents all hold the same phase, in all its lanes.
template <class Real, std::size_t N>
[[gnu::flatten]] void sort_packs(std::array<const double*, N> contents, Index count, Ways& ways) {
  ways.clear();
  Real absence = 0;
  for (Index i = 0; i < count; i += lanes<Real>) {
    const auto each = vector_of<N>([&](std::size_t n) { return load<Real>(contents[n] + within<Real>(i, count)); });
    Real sum = each[0];
    for (std::size_t n = 1; n < N; ++n) sum = sum + each[n];
    if (all(sum == N * only(0))) {
      ways.single[0].add(i);
    } else if (all(sum == N * only(1))) {
      ways.single[1].add(i);
    } else {
      ways.coupled.add(i);
      for (const Real& content : each) absence = absence + abs(content);
    }
  }
  ways.meets_absence = any(absence > 0);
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
    for (Index column = rho_column; column < (D == 1 ? state_columns : vector_state_columns); column += 2) copy(column);
    copy(extra_column(Extra::bearing_density, 0));
    for_each_phase([&](std::size_t k) {
      const Real pure = select(content == only(k), Real(1), Real(stand_in_fraction));
      store_at(states, state_column(k, alpha_column), i,
               select(content == 0, load_at<Real>(states, state_column(k, alpha_column), i), pure));
    });
  }
}

/// Whether the phases that are present are admissible.
inline bool is_admissible_at(BlockColumns states, Index i) {
  const auto holds = [&](std::size_t k) {
    return states[content_column][i] == only(1 - k) || admissible(load_phase<double>(states.of_phase(k), i));
  };
  return holds(0) && holds(1);
}

/// Whether phase k is present on both sides of each face.
template <class Real>
Mask<Real> is_on_both_sides(const Faces& faces, std::size_t k, Index i) {
  return load_at<Real>(faces.left, content_column, i) != only(1 - k) &&
         load_at<Real>(faces.right, content_column, i) != only(1 - k);
}

/// What a face gives the cell on one side of it.
template <class Real>
struct SideFlux {
  Cell<Real> flux;
  std::array<Real, 2> tangential;
  Real speed;
};

/// `side` is `minus_columns` or `plus_columns`. Each lane is read from the columns of its own way, if any
/// `may_be_single`.
template <class Real>
SideFlux<Real> load_side(BlockColumns from, Index side, Index i, bool may_be_single) {
  SideFlux<Real> face{{load_flux<Real>(from, side, 0, i), load_flux<Real>(from, side, 1, i)},
                      {load_at<Real>(from, tangential_column(0), i), load_at<Real>(from, tangential_column(1), i)},
                      load_at<Real>(from, speed_column, i)};
  if (!may_be_single) return face;
  const Real content = load_at<Real>(from, content_column, i);
  for_each_phase([&](std::size_t k) {
    const auto either = [&](Index single, const Real& coupled) {
      return select(content == 0, coupled,
                    select(content == only(k), load_at<Real>(from.of_phase(k), single, i), Real(0)));
    };
    Conserved<Real>& flux = phase_of(face.flux, k);
    flux = {select(content == 0, flux.alpha, Real(0)), either(single_mass, flux.mass),
            either(single_momentum, flux.momentum), either(single_energy, flux.energy)};
    face.tangential[k] = either(single_tangential, face.tangential[k]);
    face.speed = select(content == only(k), load_at<Real>(from.of_phase(k), single_speed, i), face.speed);
  });
  return face;
}

}  // namespace bnlab
