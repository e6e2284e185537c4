// The cells of a mesh, stored as one column per conserved quantity so that lanes load neighbours together.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "base/buffer.hpp"
#include "model/plane_cell.hpp"

namespace bnlab {

/// A cell's number; negative for the ghost cells on the left.
using Index = std::ptrdiff_t;

decltype(auto) item(auto& items, Index j) { return items[static_cast<std::size_t>(j)]; }

/// Of an index that lies less than `count` outside of 0 to `count`.
inline Index wrapped(Index j, Index count) { return j < 0 ? j + count : j >= count ? j - count : j; }

/// The cells from `first` up to, and without, `last`.
struct Range {
  Index first, last;

  [[nodiscard]] Index size() const { return last - first; }
  [[nodiscard]] Range widened(Index by) const { return {first - by, last + by}; }
};

/// Second order reads two cells on each side.
inline constexpr Index ghost_cells = 2;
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

/// The columns of one phase of a row.
enum : unsigned char { fraction_column, mass_column, momentum_column, energy_column };
inline constexpr Index conserved_columns = energy_column + 1;
inline constexpr Index cell_columns = 2 * conserved_columns;
/// A line of a plane has two more: each phase's velocity across it.
inline constexpr Index across_column = cell_columns;
inline constexpr Index plane_columns = cell_columns + 2;

// These take `Columns`, or a view like it. Where the shift comes before the column, WebAssembly needs no addition for
// it.

template <class Real>
Conserved<Real> load_conserved(auto from, Index j) {
  const auto at = from.shifted(j);
  return {load<Real>(at[fraction_column]), load<Real>(at[mass_column]), load<Real>(at[momentum_column]),
          load<Real>(at[energy_column])};
}

template <class Real>
Cell<Real> load_cell(auto from, Index j) {
  return {load_conserved<Real>(from, j), load_conserved<Real>(from.from(conserved_columns), j)};
}

template <class Real>
void store_conserved(auto to, Index j, const Conserved<Real>& value) {
  const auto at = to.shifted(j);
  store(at[fraction_column], value.alpha);
  store(at[mass_column], value.mass);
  store(at[momentum_column], value.momentum);
  store(at[energy_column], value.energy);
}

template <class Real>
void store_cell(auto to, Index j, const Cell<Real>& cell) {
  store_conserved(to, j, cell.phase1);
  store_conserved(to.from(conserved_columns), j, cell.phase2);
}

template <class Real>
PlaneCell<Real> load_plane_cell(Columns from, Index j) {
  return {load_cell<Real>(from, j), load<Real>(from[across_column] + j), load<Real>(from[across_column + 1] + j)};
}

template <class Real>
void store_plane_cell(Columns to, Index j, const PlaneCell<Real>& cell) {
  store_cell(to, j, cell.along);
  store(to[across_column] + j, cell.v1);
  store(to[across_column + 1] + j, cell.v2);
}

class Row {
 public:
  Row() = default;
  explicit Row(Index cells, Index width = cell_columns) : Row(std::move(several(1, cells, width).front())) {}
  Row(Row&&) = default;  // and no copy, which could land on another alignment
  Row& operator=(Row&&) = default;

  /// They share one buffer, so that short rows too get large pages.
  static std::vector<Row> several(std::size_t count, Index cells, Index width) {
    const auto size = static_cast<std::size_t>(width * stride_for(cells));
    const auto buffer = std::make_shared<std::vector<double>>(large_buffer(count * size));
    std::vector<Row> rows(count);
    for (std::size_t j = 0; Row & row : rows) {
      row.cells_ = cells;
      row.width_ = width;
      row.stride_ = stride_for(cells);
      row.values_ = {buffer, buffer->data() + size * j++};
    }
    return rows;
  }

  [[nodiscard]] Index cells() const { return cells_; }
  /// The number of columns.
  [[nodiscard]] Index width() const { return width_; }
  /// Cell 0 of each column starts a cache line.
  [[nodiscard]] Columns columns() {
    double* first = values_.get() + ghost_cells;
    return {first + (-std::bit_cast<std::uintptr_t>(first) / sizeof(double)) % cache_line, stride_};
  }
  /// Only to be read.
  [[nodiscard]] Columns columns() const { return const_cast<Row*>(this)->columns(); }  // NOLINT(*-const-cast)
  [[nodiscard]] Cell<double> get(Index j) const { return load_cell<double>(columns(), j); }
  /// In a tube nothing moves across.
  [[nodiscard]] PlaneCell<double> whole(Index j) const {
    return width_ == plane_columns ? load_plane_cell<double>(columns(), j) : PlaneCell<double>{get(j), 0, 0};
  }
  void set(Index j, const Cell<double>& cell) { store_cell(columns(), j, cell); }

 private:
  /// An odd number of cache lines, or the columns would compete for the same cache sets.
  static Index stride_for(Index cells) {
    return cache_line * (((cells + 2 * ghost_cells + widest_pack) / cache_line + 2) | 1);
  }

  Index cells_ = 0;
  Index width_ = 0;
  Index stride_ = 0;
  std::shared_ptr<double> values_;
};

}  // namespace bnlab
