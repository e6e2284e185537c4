// What the step on a grid's tiles and the step on a mesh's blocks share.
#pragma once

#include "solver/domain.hpp"

namespace bnlab {

/// One pass over all cells of a domain, which is one try at a time step.
struct Sweep {
  double time = 0;  ///< At which the boundary conditions and the heat are taken.
  /// With 0 the sweep finds the speeds, and leaves the residuals in the place of the new cells.
  double dt = 0;
  double source_dt_before = 0, source_dt_after = 0;  ///< For how long the sources act before the flow, and after it.

  double heat_dt_before = 0;  ///< The same for the heat, which acts for the rest of dt after the flow.

  [[nodiscard]] bool acts_before_flow() const { return source_dt_before > 0 || heat_dt_before > 0; }
  bool operator==(const Sweep&) const = default;
};

/// One thread's scratch columns.
class Workspace {
 public:
  /// What a block holds. Some kinds are followed by the same for the other axes.
  enum Kind : unsigned char {
    cells,
    states,
    slopes,
    predicted = slopes + 3,
    faces,
    fluxes = faces + 6,
    sums = fluxes + 3,
    posed,
    carried,
    carried_sums = carried + 3,
    zeros,  ///< Never written.
    kinds
  };

  /// The n-th of four blocks of a kind. It is made when it is first asked for.
  BlockColumns at(Index kind, Index n) {
    Rows& block = item(blocks_, 4 * kind + n);
    if (block[0].data == nullptr) make(block, kind);
    return {block[0].data};
  }

  /// For a mesh: at least so many blocks of `most_columns`, one after the other.
  BlockColumns ring(Index parts) { return mesh_ring_.with_room_for(parts); }
  /// The same for a tile.
  BlockColumns tile_rings(Index parts) { return tile_rings_.with_room_for(parts); }

  /// For the rows of a tile's last layer.
  std::vector<Paths> paths;
  std::vector<BlockReport> reports;

 private:
  /// In one piece, which large pages can back.
  struct Arena {
    BlockColumns with_room_for(Index wanted);

    Rows values;
    Index parts = 0;
  };

  static void make(Rows& block, Index kind);

  std::array<Rows, std::size_t{4} * kinds> blocks_;
  Arena mesh_ring_, tile_rings_;
};

/// Copies some `cells` of row j, and applies the sources that come before the flow.
void prepare_cells(const Domain& domain, const Method& method, const Passes& passes, const Sweep& sweep, Range cells,
                   Index j, Columns to);

/// Solves the Riemann problem at each face, along its normal. It sorts them into `paths`, and lists those at which the
/// scheme `fell_back` on the relaxation flux. `second_order` is as in `ShockSensors`.
void solve_riemann_problems(const Method& method, const Passes& passes, Workspace& workspace, const Faces& faces,
                            CommonContent common, const double* second_order, Paths& paths, PackList& fell_back);

/// Stores the state beyond a boundary face. If it is not valid, the cell beside it fails, and the stepper finds out
/// why.
void store_ghost(BlockColumns to, Index i, std::size_t dimensions, FullState ghost);

/// Replaces the solved flux of face i, if it lies on an `end` with a given mass flux.
void impose_mass_flux(const Boundary& end, const Method& method, const Faces& faces, Index i, bool is_upper);

}  // namespace bnlab
