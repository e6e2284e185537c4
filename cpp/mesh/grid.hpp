// A grid is a list of axes: one for a tube or a pipe, two for a plane, three for a box. With none it is a single cell.
// Its rows run along the first axis. A layer is what lies at one place on the last: a row of a plane, or a plane of a
// box. The rows are numbered on through the layers.
#pragma once

#include <functional>
#include <memory>

#include "mesh/cells.hpp"
#include "mesh/mesh.hpp"

namespace bnlab {

/// The columns of an axis's metric, which has an entry for each cell and each cell of the halo.
enum : unsigned char {
  lower_area,  ///< The area of the cell's lower face, over its mean area.
  upper_area,
  mean_area,
  g_dx_column,  ///< g h where the pressure is reconstructed about the hydrostatic one. A mirror image has -g h.
  metric_columns
};

/// How the cross-section changes along an axis.
enum class Section : unsigned char {
  uniform,
  radial,  ///< About an axis or a centre.
  duct,    ///< In any way, with steps too. A steady flow is kept in balance with it: see numerics/duct.hpp.
};

/// What the loops need to know of an axis, apart from its metric.
struct AxisTraits {
  std::size_t direction = 0;  ///< 0, 1 or 2 for x, y or z: the component of a velocity that lies along it.
  double width = 1;           ///< Of a cell: h.
  double scale = 1;           ///< The least width of a cell along any axis, over that along this one.
  double g_dx = 0;            ///< Gravity along the axis, times h.
  bool hydrostatic = false;   ///< Whether the pressure is expected to bear the fluid's weight.
  Section section = Section::uniform;
};

struct MeshAxis : AxisTraits {
  Mesh mesh;
  bool periodic = false;
  std::shared_ptr<const Rows> metric{};  ///< Null if the section is uniform and there is no gravity.

  [[nodiscard]] Index cells() const { return static_cast<Index>(mesh.cells); }
  /// The cell inside of which j is an image: across the ring, or else in a mirror at the end.
  [[nodiscard]] Index image_of(Index j) const {
    while (j < 0 || j >= cells()) j = periodic ? j + (j < 0 ? cells() : -cells()) : (j < 0 ? 0 : 2 * cells()) - 1 - j;
    return j;
  }
  /// Whether that image is mirrored an odd number of times.
  [[nodiscard]] bool is_reflected(Index j) const {
    if (periodic || (j >= 0 && j < cells())) return false;
    const Index depth = j < 0 ? -1 - j : j - cells();
    return depth < cells() || depth / cells() % 2 == 0;
  }
  [[nodiscard]] double metric_at(Index column, Index j) const { return metric ? (*metric)[0][column][j] : 1; }
  /// The potential energy per mass, at a number of cells from the lower end.
  [[nodiscard]] double potential(double cells) const { return -g_dx * cells; }

  /// Fills `metric`. Throws `InputError` where the area is not positive.
  void measure(const std::function<double(double)>& area);
};

/// A cell's number along each axis of a grid. It may lie in the halo.
using Place = std::array<Index, most_dimensions>;

inline Place stepped(Place place, std::size_t axis, Index by) {
  place[axis] += by;
  return place;
}

/// A run of layers, and in a box a run of the rows in each.
struct Slab {
  Range layers;
  Range rows{0, 1};
};

struct Grid {
  std::vector<MeshAxis> axes;
  std::size_t dimensions = 1;  ///< Of a velocity. A grid beyond an open side has fewer axes than that.
  double spacing = 1;          ///< The least width of a cell. Speeds are counted, and time steps scaled, by it.

  [[nodiscard]] Index cells_along(std::size_t axis) const { return axis < axes.size() ? axes[axis].cells() : 1; }
  [[nodiscard]] Index width() const { return cells_along(0); }
  [[nodiscard]] Index height() const { return cells_along(1) * cells_along(2); }  ///< The number of rows.
  [[nodiscard]] bool is_box() const { return axes.size() > 2; }
  [[nodiscard]] std::size_t layer_axis() const { return is_box() ? 2 : 1; }
  [[nodiscard]] Index layers() const { return cells_along(layer_axis()); }
  [[nodiscard]] Index rows_in_layer() const { return is_box() ? axes[1].cells() : 1; }
  [[nodiscard]] Index columns() const { return columns_for(dimensions); }
  [[nodiscard]] Index image_along(std::size_t a, Index at) const { return a < axes.size() ? axes[a].image_of(at) : 0; }
  /// The number of the row of a cell, or of the one of which it is an image.
  [[nodiscard]] Index row_of(const Place& at) const {
    return image_along(1, at[1]) + cells_along(1) * image_along(2, at[2]);
  }
  [[nodiscard]] Range rows_of(Range some_layers) const {
    return {some_layers.first * rows_in_layer(), some_layers.last * rows_in_layer()};
  }
  /// Of cell i of row j.
  [[nodiscard]] Place place_of(Index i, Index j) const {
    return is_box() ? Place{i, j % axes[1].cells(), j / axes[1].cells()} : Place{i, j, 0};
  }
  /// Calls `act(place)` for cell i of each row of a slab, in the order of their numbers.
  void for_each_row(Index i, Slab slab, const auto& act) const {
    for (Index layer = slab.layers.first; layer < slab.layers.last; ++layer) {
      for (Index row = slab.rows.first; row < slab.rows.last; ++row)
        act(is_box() ? Place{i, row, layer} : Place{i, layer, 0});
    }
  }
  /// Of some rows, which in a box must lie in one layer.
  [[nodiscard]] Slab slab_of(Range rows) const {
    const auto [x, y, z] = place_of(0, rows.first);
    return is_box() ? Slab{{z, z + 1}, {y, y + rows.size()}} : Slab{rows};
  }
  /// With so many more cells on each side, along each axis but the first.
  [[nodiscard]] Slab widened(Slab slab, Index by) const {
    return {slab.layers.widened(axes.size() > 1 ? by : 0), slab.rows.widened(is_box() ? by : 0)};
  }
  /// Whether a place on axis a lies beyond a side. A periodic axis has none.
  [[nodiscard]] bool is_beyond_side(std::size_t a, Index at) const {
    return !axes[a].periodic && (at < 0 || at >= axes[a].cells());
  }
  /// Of a cell with the cross-section 1.
  [[nodiscard]] double plain_volume() const;
  /// Of cell (i, j), over the `plain_volume`.
  [[nodiscard]] double volume(Index i, Index j) const;
  /// The potential energy per mass, at the centre of a cell, or so many cells from it along an axis.
  [[nodiscard]] double potential(const Place& at, std::size_t axis = 0, double offset = 0) const;
};

}  // namespace bnlab
