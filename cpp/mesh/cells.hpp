// The cells of a grid in memory. Each row has one column per conserved quantity, so that lanes load neighbours
// together.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "model/vector_cell.hpp"

namespace bnlab {

/// A cell's number along an axis; negative in the halo before the first.
using Index = std::ptrdiff_t;

decltype(auto) item(auto& items, Index j) { return items[static_cast<std::size_t>(j)]; }

/// The cells from `first` up to, and without, `last`.
struct Range {
  Index first, last;

  [[nodiscard]] Index size() const { return last - first; }
  [[nodiscard]] bool contains(Index j) const { return first <= j && j < last; }
  [[nodiscard]] Range widened(Index by) const { return {first - by, last + by}; }
  [[nodiscard]] Range shifted(Index by) const { return {first + by, last + by}; }
  /// The n-th of `count` about equal parts.
  [[nodiscard]] Range part(Index n, Index count) const {
    return {first + size() * n / count, first + size() * (n + 1) / count};
  }
  [[nodiscard]] Range united(Range other) const { return {std::min(first, other.first), std::max(last, other.last)}; }
};

/// No step depends on more cells than this on each side.
inline constexpr Index halo = 3;
/// No kernel has more lanes, so a load that starts inside a column never leaves its padding.
inline constexpr Index widest_pack = 8;
/// In doubles.
inline constexpr Index cache_line = 8;

/// A view of equally spaced columns.
struct Columns {
  double* data;
  Index stride;

  double* operator[](Index column) const { return data + column * stride; }
  [[nodiscard]] Columns from(Index column) const { return {(*this)[column], stride}; }
  [[nodiscard]] Columns shifted(Index entries) const { return {data + entries, stride}; }
};

// Each phase has these four columns. After both come the further components of the momenta.
enum : unsigned char { fraction_column, mass_column, momentum_column, energy_column };
inline constexpr Index conserved_columns = energy_column + 1;
inline constexpr Index cell_columns = 2 * conserved_columns;

constexpr Index columns_for(std::size_t dimensions) { return cell_columns + 2 * (static_cast<Index>(dimensions) - 1); }
constexpr Index first_column_of(std::size_t phase) { return static_cast<Index>(phase) * conserved_columns; }
constexpr Index momentum_column_of(std::size_t phase, std::size_t axis) {
  return axis == 0 ? first_column_of(phase) + momentum_column : columns_for(axis) + static_cast<Index>(phase);
}

// These take `Columns`, or a view like it. Where the shift comes before the column, WebAssembly needs no addition for
// it.

template <class Real, std::size_t D>
VectorPhase<Real, D> load_phase(auto from, std::size_t phase, Index i) {
  const auto at = from.shifted(i);
  const Index first = first_column_of(phase);
  return {load<Real>(at[first + fraction_column]), load<Real>(at[first + mass_column]),
          vector_of<D>([&](std::size_t d) { return load<Real>(at[momentum_column_of(phase, d)]); }),
          load<Real>(at[first + energy_column])};
}

template <class Real, std::size_t D>
VectorCell<Real, D> load_cell(auto from, Index i) {
  return {load_phase<Real, D>(from, 0, i), load_phase<Real, D>(from, 1, i)};
}

template <class Real, std::size_t D>
void store_cell(auto to, Index i, const VectorCell<Real, D>& cell) {
  const auto at = to.shifted(i);
  for_each_phase([&](std::size_t k) {
    store(at[first_column_of(k) + fraction_column], cell[k].alpha);
    store(at[first_column_of(k) + mass_column], cell[k].mass);
    for (std::size_t d = 0; d < D; ++d) store(at[momentum_column_of(k, d)], cell[k].momentum[d]);
    store(at[first_column_of(k) + energy_column], cell[k].energy);
  });
}

FullCell full_cell(Columns from, Index i, std::size_t dimensions);
void store_full_cell(Columns to, Index i, std::size_t dimensions, const FullCell& cell);
void copy_cells(Columns from, Columns to, Index columns, Index count);
/// Fills the rest of a column's `whole` range with the nearest value of the `part`.
void fill_with_nearest(double* column, Range part, Range whole);
/// In four partial sums, which the processor can overlap.
double sum_of(const double* values, Index count);

/// The rows of a grid that one rank holds. They may run on past the last row, round a periodic axis.
struct RowWindow {
  Index first, count;
  Index all = count;  ///< The grid's.

  /// A row's place among those that are held.
  [[nodiscard]] Index slot(Index j) const { return j < first ? j - first + all : j - first; }
  [[nodiscard]] bool contains(Index j) const { return slot(j) < count; }
};

/// Rows of columns, each with a halo at both ends. Entry 0 of every column starts a cache line.
class Rows {
 public:
  Rows() = default;
  Rows(Index width, RowWindow window, Index columns);
  Rows(Index width, Index height, Index columns) : Rows(width, RowWindow{0, height}, columns) {}
  Rows(Rows&&) = default;  // and no copy, which could land on another alignment
  Rows& operator=(Rows&&) = default;

  /// The values can be changed through a view of constant rows too.
  Columns operator[](Index j) const { return first_.from(window_.slot(j) * columns_); }
  /// Whole rows in one piece, with the padding between their columns.
  [[nodiscard]] std::span<double> span_of(Range rows) const {
    return {(*this)[rows.first].data - halo, static_cast<std::size_t>(rows.size() * columns_ * first_.stride)};
  }

 private:
  std::vector<double> values_;
  Columns first_{};
  Index columns_ = 0;
  RowWindow window_{0, 0};
};

}  // namespace bnlab
