// A grid is a list of axes: one for a tube or a pipe, two for a plane. Its rows run along the first, and follow each
// other along the second. With no axis it is a single cell.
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
  std::size_t direction = 0;  ///< 0 for x and 1 for y: the component of a velocity that lies along it.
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

struct Grid {
  std::vector<MeshAxis> axes;
  std::size_t dimensions = 1;  ///< Of a velocity. A grid beyond an open side has fewer axes than that.
  double spacing = 1;          ///< The least width of a cell. Speeds are counted, and time steps scaled, by it.

  [[nodiscard]] Index cells_along(std::size_t axis) const { return axis < axes.size() ? axes[axis].cells() : 1; }
  [[nodiscard]] Index width() const { return cells_along(0); }
  [[nodiscard]] Index height() const { return cells_along(1); }
  [[nodiscard]] Index columns() const { return columns_for(dimensions); }
  [[nodiscard]] Index image_row(Index j) const { return axes.size() > 1 ? axes[1].image_of(j) : j; }
  /// Of a cell with the cross-section 1.
  [[nodiscard]] double plain_volume() const;
  /// Of cell (i, j), over the `plain_volume`.
  [[nodiscard]] double volume(Index i, Index j) const;
  /// The potential energy per mass, at a place given in cells from the lower corner.
  [[nodiscard]] double potential(double i, double j) const;
};

}  // namespace bnlab
