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
  /// Each kind has a ring of `ring_size` blocks, of which a row takes the next.
  enum Kind : unsigned char {
    cells,
    states,
    slopes,
    predicted = slopes + 2,
    faces,
    fluxes = faces + 4,
    sums = fluxes + 2,
    posed,
    carried,
    carried_sums = carried + 2,
    zeros,  ///< Never written.
    kinds
  };

  /// With `entry` on a cache line. A block is made when it is first asked for.
  BlockColumns at(Index kind, Index row, Index entry = 0) {
    Rows& block = item(blocks_, kind * longest_ring + (row & (longest_ring - 1)));
    if (block[0].data == nullptr) make(block, kind);
    return BlockColumns{block[0].data}.shifted(-entry);
  }

  /// For a mesh: at least so many blocks of `most_columns`, one after the other.
  BlockColumns ring(Index parts);

 private:
  static void make(Rows& block, Index kind);

  static constexpr Index longest_ring = 4;
  std::array<Rows, kinds * longest_ring> blocks_;
  Rows ring_;
  Index ring_parts_ = 0;
};

/// Copies some `cells` of row j, which may lie in the halo, and applies the sources that come before the flow.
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
