// The cells of a grid, with all that a step reads and writes for them.
//
// A run has one domain for its problem, and one beyond each open side. That one is a sheet of cells that lacks the axis
// across the side: it is advanced along the side and by the sources, and so is what the outside would do if it began as
// the last cells inside and nothing ever left.
//
// The cells of a mesh of polygons are one row, whose metric holds their volumes.
#pragma once

#include <cstdint>
#include <cstring>
#include <deque>

#include "kernels/kernel.hpp"
#include "model/totals.hpp"
#include "solver/face_list.hpp"
#include "solver/partition.hpp"

namespace bnlab {

/// What a step reports for one block.
struct BlockReport {
  enum class Status : unsigned char { admissible, failed_in_flow, failed_in_sources };

  double speed = 0;  ///< Of the fastest wave, summed over the axes.
  Totals flow;       ///< What the boundaries, a duct's wall and gravity supply, for a dt/h of 1.
  Totals gain;       ///< What the exchanges and friction add. Here and below, cells count by their volume.
  double heat = 0;   ///< The power of the heat source.
  std::array<double, side_names.size()> mass_flows{};  ///< The masses in `flow`, by side, counted along its axis.
  Vertex force{};                                      ///< On the bodies, in the units of `flow`.
  Totals rounded_off{};  ///< What the cells gain as phases vanish, nuclei form, and pressures are kept.
  int fallback_faces = 0;
  int flattened_cells = 0;  ///< Returned to first order, as their face states were not admissible.
  Status status = Status::admissible;
  Range computed{};         ///< Each of its other cells gets the result of the nearest of these.
  bool is_uniform = false;  ///< Its cells and all that they depend on are the same, so only the sources change them.

  /// Adds a `flux` along a direction, through a boundary face of this area.
  void count_side(std::size_t direction, bool is_upper, const Totals& flux, double area) {
    flow.add(flux, is_upper ? -area : area);
    mass_flows[2 * direction + (is_upper ? 1 : 0)] += (flux.mass1 + flux.mass2) * area;
  }
};

/// The conserved quantities, summed over the cells by their volumes. The energy includes the potential energy.
struct Sums {
  Totals signed_sum;
  Totals size;  ///< The scale for a drift of each sum. Momentum's is at least sqrt(mass energy).

  void add(const Sums& other) {
    signed_sum.add(other.signed_sum);
    size.add(other.size);
  }
};

/// What a cell is to a domain that advances only a part of the problem's: see solver/overset.hpp and
/// ranks/mesh_part.hpp.
enum class Role : std::uint8_t {
  active,
  copy,   ///< Of a cell that another part advances. It lends its state to its neighbours, and counts for nothing.
  filler  ///< It is not even that, and lies beyond the stencil of every active cell.
};

/// A face between an active cell of a grid and one of a band of polygons.
struct SeamFace {
  Index i;  ///< The grid's cell, and which of its faces this is.
  std::size_t axis;
  bool is_upper;
  Index cell, side;    ///< The band's.
  FullCell outflow{};  ///< From the band's cell, as the grid has found it.
  double speed = 0;
};

/// What one rank has of a domain, in a run that several share.
struct Holding {
  enum class Kind : std::uint8_t {
    replicated,  ///< Every rank has all of it, as does one that runs alone.
    cut,         ///< Each has some layers and their halo, or a part of a mesh.
    single       ///< It lies beyond an end of the axis that is cut, and only the rank at that end has it.
  };

  Kind kind = Kind::replicated;
  std::optional<Range> layers{};  ///< Those that this rank advances, unless it is all.
  Partition* partition = nullptr;
};

struct Domain {
  /// With the problem's axes in these directions. `place` gives the other coordinates.
  Domain(const Problem& problem, const std::vector<std::size_t>& directions, Point place, const Holding& held = {});
  Domain(const Problem& problem, std::shared_ptr<const PolygonMesh> polygons, MeshSetting setting);

  [[nodiscard]] FullCell cell(Index i, Index j) const { return full_cell(cells[j], i, grid.dimensions); }
  /// In the halo it is the one of which this is an image.
  [[nodiscard]] FullCell cell(const Place& at) const { return cell(grid.image_along(0, at[0]), grid.row_of(at)); }
  void set(Index i, Index j, const FullCell& cell);
  /// Of a cell, or of the one of which it is an image.
  [[nodiscard]] Point centre(const Place& at, double time) const;
  [[nodiscard]] Point centre(Index i, Index j, double time) const { return centre(grid.place_of(i, j), time); }
  /// The potential energy per mass, at a cell's centre.
  [[nodiscard]] double potential(Index i, Index j) const;
  [[nodiscard]] Sums sums() const;
  [[nodiscard]] Range own_rows() const { return grid.rows_of(layers); }
  /// Calls `add_row(sum, j)` for each of this rank's rows, and returns the sum over all ranks, taken layer by layer.
  template <class Sum>
  [[nodiscard]] Sum sum_over_rows(const auto& add_row) const {
    OrderedSum<Sum> all(holding.partition);
    for (Index j = own_rows().first; j < own_rows().last;) {
      Sum layer{};
      for (const Index end = j + grid.rows_in_layer(); j < end; ++j) add_row(layer, j);
      all.add(layer);
    }
    return all.total();
  }
  [[nodiscard]] Role role(Index i, Index j) const {
    return roles.empty() ? Role::active : item(roles, j * grid.width() + i);
  }
  [[nodiscard]] bool is_active(Index i, Index j) const { return role(i, j) == Role::active; }
  /// By which a cell counts in the reports: its `Grid::volume`, if it is active.
  [[nodiscard]] double weight(Index i, Index j) const { return is_active(i, j) ? grid.volume(i, j) : 0; }
  [[nodiscard]] bool has_passive(Range cells, Index j) const {
    if (roles.empty()) return false;
    const Role* const first = &item(roles, j * grid.width() + cells.first);
    return *first != Role::active || std::memcmp(first, first + 1, static_cast<std::size_t>(cells.size() - 1)) != 0;
  }
  /// Sets to 0 the `values` of those `cells` of row j that are not active. They start with the first cell.
  void clear_passive(Range cells, Index j, double* values) const;
  [[nodiscard]] std::span<SeamFace* const> seam_in(Index b, Index j) const {
    return seam.empty() ? std::span<SeamFace* const>{} : item(seam, j * blocks_in_row + b);
  }
  /// Fills the halos of these layers' rows, which may lie in the halo themselves, with the images of their cells.
  void fill_halos(Range some_layers);

  /// The cells of each row are cut into blocks of about one width.
  [[nodiscard]] Range block(Index b) const { return {b * block_width, std::min((b + 1) * block_width, grid.width())}; }
  [[nodiscard]] BlockReport& report(Index b, Index j) { return item(reports, window.slot(j) * blocks_in_row + b); }
  [[nodiscard]] const BlockReport& report(Index b, Index j) const {
    return item(reports, window.slot(j) * blocks_in_row + b);
  }
  /// Whether the cell, or the one of which it is an image, has been returned to first order.
  [[nodiscard]] bool is_first_order(const Place& at) const;

  Grid grid;
  Holding holding;
  Range layers;                                  ///< Those that this rank advances,
  RowWindow window;                              ///< and the rows that it holds for that.
  std::vector<std::array<Side, 2>> sides;        ///< By axis.
  std::vector<std::array<Domain*, 2>> outsides;  ///< The same; null unless the side is open somewhere.
  Point origin;
  std::optional<Formula> heat;
  std::size_t beyond_side = 0;  ///< Of an outside domain: which side of the problem it lies beyond.
  unsigned crossed_sides = 0;   ///< The same as a bit, with those of the domains between.
  /// A step writes to `next`, and is accepted by swapping the two. So one that fails, or was only a look ahead, changes
  /// nothing.
  Rows cells, next;
  Index blocks_in_row, block_width;
  std::vector<BlockReport> reports;
  std::vector<std::uint8_t> first_order;  ///< By cell: 1 while a repair has returned its faces to first order.
  bool has_first_order_cells = false;
  std::unique_ptr<FaceList> faces;  ///< Null for a grid. A mesh has these two in place of `sides` and `outsides`.
  std::vector<const Domain*> lines_beyond;        ///< By boundary.
  std::vector<const BoundaryFace*> faces_inside;  ///< Of such a line, by cell. Null if another rank has it.
  std::vector<Role> roles;                        ///< By cell. Empty if all are active.
  std::vector<std::vector<SeamFace*>> seam;       ///< In the order of the reports, if there are `roles`.

 private:
  Domain(const Problem& problem, Grid given, Point place, const Holding& held);
};

/// The place of a cell in the domain beyond a side of this axis, which has the other axes.
inline Place without_axis(Place at, std::size_t axis) {
  std::shift_left(at.begin() + static_cast<Index>(axis), at.end(), 1);
  at.back() = 0;
  return at;
}

/// Calls `act(place)` for each of this rank's last cells before a side of a grid, which is as in `SideView`.
void for_each_on_side(const Domain& domain, std::size_t side, const std::function<void(const Place&)>& act);

/// Of some cells, counted along the rows.
std::vector<double> cell_volumes(const Problem& problem, Range cells);

MeshSetting setting_of(const Problem& problem);

/// Those of a mesh's open boundaries. The first of the `domains` is the mesh, or a part of it, and gives them its
/// cells.
void add_lines_beyond(std::deque<Domain>& domains, const Problem& problem, const MeshSetting& setting);

/// The problem's own domain in its first state, and then those beyond its open sides.
std::deque<Domain> domains_of(const Problem& problem, const Laws& laws);
/// The same for one rank's layers of a grid.
std::deque<Domain> grid_domains(const Problem& problem, const Laws& laws, const Holding& held);

}  // namespace bnlab
