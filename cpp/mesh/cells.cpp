#include "mesh/cells.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>

#include "base/buffer.hpp"

namespace bnlab {

FullCell full_cell(Columns from, Index i, std::size_t dimensions) {
  if (dimensions == most_dimensions) return load_cell<double, most_dimensions>(from, i);
  const auto [one, two] = load_cell<double, 1>(from, i);
  return {{{one.alpha, one.mass, {one.momentum[0]}, one.energy}, {two.alpha, two.mass, {two.momentum[0]}, two.energy}}};
}

void store_full_cell(Columns to, Index i, std::size_t dimensions, const FullCell& cell) {
  if (dimensions == most_dimensions) return store_cell(to, i, cell);
  store_cell(to, i, vector_of<2>([&](std::size_t k) {
               return VectorPhase<double, 1>{cell[k].alpha, cell[k].mass, {cell[k].momentum[0]}, cell[k].energy};
             }));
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

Rows::Rows(Index width, Index height, Index columns) : columns_(columns) {
  // An odd number of cache lines, or the columns would compete for the same cache sets.
  const Index stride = cache_line * (((width + 2 * halo + widest_pack) / cache_line + 1) | 1);
  values_ = large_buffer(static_cast<std::size_t>(height * columns * stride + cache_line));
  double* const first = values_.data() + halo;
  first_ = {first + (-std::bit_cast<std::uintptr_t>(first) / sizeof(double)) % cache_line, stride};
}

}  // namespace bnlab
