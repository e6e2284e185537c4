#include "mesh/cells.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>

#include "base/buffer.hpp"

namespace bnlab {

FullCell full_cell(Columns from, Index i, std::size_t dimensions) {
  const auto phase = [at = from.shifted(i), dimensions](std::size_t k) {
    const Columns own = at.from(first_column_of(k));
    const auto momentum = [&](std::size_t d) { return d < dimensions ? *at[momentum_column_of(k, d)] : 0; };
    return FullPhase{*own[fraction_column],
                     *own[mass_column],
                     {*own[momentum_column], momentum(1), momentum(2)},
                     *own[energy_column]};
  };
  return {phase(0), phase(1)};
}

void store_full_cell(Columns to, Index i, std::size_t dimensions, const FullCell& cell) {
  store_cell(to, i, with_components<1>(cell));
  for (std::size_t d = 1; d < dimensions; ++d) {
    for (std::size_t k = 0; k < 2; ++k) to[momentum_column_of(k, d)][i] = cell[k].momentum[d];
  }
}

void copy_cells(Columns from, Columns to, Index columns, Index count) {
  for (Index k = 0; k < columns; ++k) std::copy_n(from[k], count, to[k]);
}

void fill_with_nearest(double* column, Range part, Range whole) {
  std::fill(column + whole.first, column + part.first, double{column[part.first]});
  std::fill(column + part.last, column + whole.last, double{column[part.last - 1]});
}

double sum_of(const double* values, Index count) {
  std::array<double, 4> parts{};
  Index i = 0;
  for (; i + 4 <= count; i += 4)
    parts = {parts[0] + values[i], parts[1] + values[i + 1], parts[2] + values[i + 2], parts[3] + values[i + 3]};
  for (; i < count; ++i) parts[0] += values[i];
  return (parts[0] + parts[1]) + (parts[2] + parts[3]);
}

Rows::Rows(Index width, RowWindow window, Index columns) : columns_(columns), window_(window) {
  // An odd number of cache lines, or the columns would compete for the same cache sets.
  const Index stride = cache_line * (((width + 2 * halo + widest_pack) / cache_line + 1) | 1);
  values_ = large_buffer(static_cast<std::size_t>(window.count * columns * stride + cache_line));
  double* const first = values_.data() + halo;
  first_ = {first + (-std::bit_cast<std::uintptr_t>(first) / sizeof(double)) % cache_line, stride};
}

}  // namespace bnlab
