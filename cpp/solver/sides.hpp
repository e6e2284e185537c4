// The conditions on one side of a domain at one time. A line is a row or a column of cells that ends on that side.
#pragma once

#include "solver/domain.hpp"

namespace bnlab {

class SideView {
 public:
  /// `side` is twice the axis's place in the grid, and one more for its upper end.
  SideView(const Domain& domain, const Method& method, std::size_t side, double time);

  /// The outward normal: -1 or 1.
  [[nodiscard]] double outward() const { return is_upper_ ? 1 : -1; }
  /// The last cell of a line.
  [[nodiscard]] FullCell inside(Index line) const;
  /// The middle of a line's face on the side.
  [[nodiscard]] Point place(Index line) const;
  /// The condition there. It is good until the next call.
  const Boundary& end_at(Index line);

  /// The ghost state, for the state just inside a line's boundary face.
  FullState beyond(Index line, const FullState& face);
  /// The same for the state of the last cell, as at first order.
  FullState beyond(Index line);
  /// The same for `lines` of a block, whose first is at entry 0 of the views.
  void fill_beyond(Range lines, BlockColumns inner, BlockColumns outer);
  /// Replaces the solved fluxes wherever these lines end on a given mass flux. The `first` face is the first line's.
  void impose_mass_flux(Range lines, const Faces& faces, Index first);
  /// In a halo of mirror images, `beyond` cells from their originals, reflects each velocity about the one that the
  /// side gives. Where it gives a pressure instead, the velocity is extrapolated so as to keep div u = 0.
  void reflect(Range lines, Index beyond, BlockColumns states);
  /// Gives the cells beyond an open side the flow that spreading waves leave there in the time `dt`.
  void add_spreading_flow(Domain& outside, double dt) const;
  /// Whether the side does nothing to lines whose cells are all this one.
  bool leaves_unchanged(Range lines, const FullCell& cell);
  /// Whether all these lines have the same condition.
  [[nodiscard]] bool is_uniform(Range lines) const;

 private:
  [[nodiscard]] Index line_of(Index line) const;
  [[nodiscard]] double convergence(Index line, std::size_t k) const;

  const Domain& domain_;
  const Method& method_;
  std::size_t axis_;
  bool is_upper_;
  double time_;
  const Side& parts_;
  const Domain* outside_;
  std::optional<Boundary> varied_;
};

}  // namespace bnlab
