// The conditions on one side of a domain at one time. A line is the cells along the axis that ends on that side, and is
// given by any one of them. A line in the halo has the conditions of the one that it is an image of.
#pragma once

#include "solver/domain.hpp"

namespace bnlab {

/// So many lines side by side, from the `first` on along an axis.
struct Lines {
  Place first;
  Index count = 1;
  std::size_t axis = 0;

  [[nodiscard]] Place operator[](Index n) const { return stepped(first, axis, n); }
};

/// A choice among the ends of a side.
struct Ends {
  bool walls, others;
};

class SideView {
 public:
  /// `side` is twice the axis's place in the grid, and one more for its upper end.
  SideView(const Domain& domain, const Method& method, std::size_t side, double time);

  /// The outward normal: -1 or 1.
  [[nodiscard]] double outward() const { return is_upper_ ? 1 : -1; }
  /// The last cell of a line.
  [[nodiscard]] FullCell inside(Place line) const;
  /// The middle of a line's face on the side.
  [[nodiscard]] Point place(const Place& line) const;
  /// The condition there. It is good until the next call.
  const Boundary& end_at(const Place& line);

  /// The ghost state, for the state just inside a line's boundary face.
  FullState beyond(const Place& line, const FullState& face);
  /// The same for the state of the last cell, as at first order.
  FullState beyond(Place line);
  /// The same for `lines` of a block, whose first is at entry 0 of the views.
  void fill_beyond(const Lines& lines, BlockColumns inner, BlockColumns outer);
  /// Replaces the solved fluxes wherever these lines end on a given mass flux. The `first` face is the first line's.
  void impose_mass_flux(const Lines& lines, const Faces& faces, Index first);
  /// In a halo of mirror images, `beyond` cells from their originals, reflects each velocity about the one that the
  /// side gives. Where it gives a pressure instead, the velocity is extrapolated so as to keep div u = 0.
  void reflect(const Lines& lines, Index beyond, BlockColumns states, Ends ends);
  /// Gives the cells beyond an open side the flow that spreading waves leave there in the time `dt`.
  void add_spreading_flow(Domain& outside, double dt) const;
  /// Whether the side does nothing to lines whose cells are all this one.
  bool leaves_unchanged(const Lines& lines, const FullCell& cell);
  /// Whether all these lines have the same condition.
  [[nodiscard]] bool is_uniform(const Lines& lines) const;

 private:
  [[nodiscard]] bool varies() const { return parts_.size() > 1 || parts_[0].variation; }
  [[nodiscard]] FullCell outside(const Place& line) const { return outside_->cell(without_axis(line, axis_)); }
  [[nodiscard]] double convergence(Place line, std::size_t k, std::size_t a) const;
  [[nodiscard]] double convergence(const Place& line, std::size_t k) const;

  const Domain& domain_;
  const Method& method_;
  std::size_t axis_;
  bool is_upper_;
  double time_;
  const Side& parts_;
  const Domain* outside_;
  std::optional<Boundary> varied_;
};

/// Calls `SideView::add_spreading_flow` for each open side of a grid.
void add_spreading_flow(const Domain& domain, const Method& method, double dt);

}  // namespace bnlab
