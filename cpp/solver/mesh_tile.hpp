// The flow on a mesh, block by block. A block's residuals need the fluxes of the blocks near it, which need
// the states at their sides, and so on. Each is computed when it is first needed, and kept in the thread's ring. So a
// block comes out the same whichever thread has it.
#pragma once

#include "solver/mesh_ends.hpp"
#include "solver/sweep.hpp"

namespace bnlab {

class MeshTile {
 public:
  MeshTile(Domain& domain, const Method& method, const Kernel& kernel, Workspace& workspace, const Sweep& sweep);

  /// Leaves the residuals of block b in `next`.
  BlockReport flow(Index b);
  /// Its cells after the sources that come before the flow. Valid after `flow`,
  [[nodiscard]] Columns start(Index b) const;
  /// as is the speed of the fastest waves at its entry i.
  [[nodiscard]] double speed_at(Index i) const { return sums_[summed_speed][i]; }
  /// For when cells have been returned to first order.
  void forget() { std::ranges::fill(held_, Held{}); }

 private:
  enum Stage : unsigned char { nothing, states, slopes, sides, fluxes };

  /// What a place of the ring holds.
  struct Held {
    Index block = -1;
    int stage = nothing;
    CommonContent content{};
    Range phases{};                  ///< As in `MeshBlock`.
    bool takes_other_phase = false;  ///< Through the boundary.
    int flattened_cells = 0, fallback_faces = 0;
  };

  void need(Index b, int stage);
  void find_states(Index b);
  [[nodiscard]] Surroundings surroundings(Index b);
  void find_slopes(Index b);
  void add_images(Index b, const Surroundings& around);
  std::array<BlockColumns, 4> find_corners(Index b, const Surroundings& around);
  void find_sides(Index b);
  void flatten(Index b, Index cell, Range which);
  [[nodiscard]] Upcoming upcoming(Index b, Index group) const;
  void find_fluxes(Index b, Index group);
  void carry(Index b, Index group, const Faces& faces);
  void keep_pressures(Index b, BlockReport& report);
  void count_boundary(Index b, Range flowing, BlockReport& report);

  [[nodiscard]] const FaceList::Block& block(Index b) const { return item(list_.blocks, b); }
  [[nodiscard]] Held& held(Index b) { return item(held_, b % list_.ring_blocks); }
  [[nodiscard]] BlockColumns part(Index b, Index which) const {
    return ring_.from((block(b).place + which) * most_columns);
  }
  [[nodiscard]] std::span<const BoundaryFace> boundary(Index b) const;
  [[nodiscard]] MeshBlock view(Index b);
  [[nodiscard]] Stencil stencil(const MeshBlock& cells, Paths& paths) const;
  [[nodiscard]] FullState centre_at(Index cell, Vertex normal) const;
  [[nodiscard]] bool is_first_order(Index cell) const { return item(domain_.first_order, cell) != 0; }

  Domain& domain_;
  const FaceList& list_;
  std::size_t dimensions_;
  const Method& method_;
  const Passes& passes_;
  const MeshPasses& mesh_passes_;
  Workspace& workspace_;
  Sweep sweep_;
  MeshEnds ends_;
  BlockColumns ring_, sums_;
  std::vector<Held> held_;
  Index last_read_ = 0, last_sloped_ = 0;  ///< The last blocks to get their states and their slopes, for prefetching.
};

}  // namespace bnlab
