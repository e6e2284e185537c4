// Copies a tile of a plane's columns out of its rows, and back, one square of lanes at a time. A last square runs over
// into ghost cells and padding.
#pragma once

#include "kernels/block.hpp"

namespace bnlab {

/// Rows lie too far apart for the processor to foresee the next, so the one this far on is asked for.
inline constexpr Index rows_ahead = 8;

template <class Real>
using Square = std::array<Real, lane_count<Real>>;

/// The square that starts at `offset` in as many rows as there are lanes, transposed.
template <class Real>
Square<Real> load_square(double* const* rows, Index offset) {
  Square<Real> square;  // NOLINT(*-member-init): scratch
  for (std::size_t r = 0; r < square.size(); ++r) square[r] = load<Real>(rows[r] + offset);
  transpose(square.data());
  return square;
}

/// Where `Count` rows from `j` on have their cell `first`. The last row stands in for those beyond it.
template <std::size_t Count>
std::array<double*, Count> starts_of(std::span<const Row> rows, Index j, Index first) {
  std::array<double*, Count> starts{};
  for (std::size_t r = 0; r < Count; ++r) {
    starts[r] = rows[std::min(static_cast<std::size_t>(j) + r, rows.size() - 1)].columns().data + first;
  }
  return starts;
}

template <class Real>
[[gnu::flatten]] void gather(std::span<const Row> rows, Index first, std::span<Row> lines) {
  const auto to = starts_of<tile_columns>(lines, 0, 0);
  const Index along_row = rows[0].columns().stride;
  const Index along_line = lines[0].columns().stride;
  for (Index j = 0; j < std::ssize(rows); j += lanes<Real>) {
    const auto from = starts_of<lane_count<Real>>(rows, j, first);
    const auto ahead = starts_of<lane_count<Real>>(rows, j + rows_ahead, first);
    for (Index k = 0; k < plane_columns; ++k) {
      for (const double* row : ahead) __builtin_prefetch(row + k * along_row, 0, 2);
      for (Index i = 0; i < static_cast<Index>(tile_columns); i += lanes<Real>) {
        const Square<Real> square = load_square<Real>(from.data(), k * along_row + i);
        for (Index r = 0; r < lanes<Real>; ++r) store(to.data()[i + r] + k * along_line + j, square.data()[r]);
      }
    }
  }
}

template <class Real>
[[gnu::flatten]] void scatter(std::span<const Row> lines, Index first, std::span<const Row> before,
                              std::span<Row> rows) {
  const auto from = starts_of<tile_columns>(lines, 0, 0);
  const Index along_row = rows[0].columns().stride;
  const Index along_line = lines[0].columns().stride;
  for (Index j = 0; j < std::ssize(rows); j += lanes<Real>) {
    const std::size_t left = rows.size() - static_cast<std::size_t>(j);
    const auto old = starts_of<lane_count<Real>>(before, j, first);
    const auto to = starts_of<lane_count<Real>>(rows, j, first);
    const auto ahead = starts_of<lane_count<Real>>(rows, j + rows_ahead, first);
    for (Index i = 0; i < static_cast<Index>(tile_columns); i += lanes<Real>) {
      const Square<Real> marks = load_square<Real>(from.data() + i, j);
      bool keeps_some = false;
      bool keeps_all = true;
      for (const Real& mark : marks) {
        keeps_some |= any(mark == unchanged);
        keeps_all &= all(mark == unchanged);
      }
      if (keeps_all && old[0] == to[0]) continue;
      for (Index k = 0; k < plane_columns; ++k) {
        const Square<Real> square = load_square<Real>(from.data() + i, k * along_line + j);
        const Index at = k * along_row + i;
        for (std::size_t r = 0; r < square.size() && r < left; ++r) {
          if (i == 0) __builtin_prefetch(ahead[r] + at, 1, 2);
          store(to[r] + at, keeps_some ? select(marks[r] == unchanged, load<Real>(old[r] + at), square[r]) : square[r]);
        }
      }
    }
  }
}

}  // namespace bnlab
