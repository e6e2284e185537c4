#include "solver/sides.hpp"

#include "numerics/open_end.hpp"

namespace bnlab {

SideView::SideView(const Domain& domain, const Method& method, std::size_t side, double time)
    : domain_(domain),
      method_(method),
      axis_(side / 2),
      is_upper_(side % 2 == 1),
      time_(time),
      parts_(domain.sides[axis_][side % 2]),
      outside_(domain.outsides[axis_][side % 2]) {}

/// A line in the halo has the conditions of the one that it is an image of.
Index SideView::line_of(Index line) const {
  return domain_.grid.axes.size() > 1 ? domain_.grid.axes[1 - axis_].image_of(line) : 0;
}

FullCell SideView::inside(Index line) const {
  const Index edge = is_upper_ ? domain_.grid.axes[axis_].cells() - 1 : 0;
  return axis_ == 0 ? domain_.cell(edge, line) : domain_.cell(line, edge);
}

Point SideView::place(Index line) const {
  Point point = domain_.origin;
  point.t = time_;
  for (std::size_t a = 0; a < domain_.grid.axes.size(); ++a) {
    const Mesh& mesh = domain_.grid.axes[a].mesh;
    point.along(domain_.grid.axes[a].direction) =
        a != axis_ ? mesh.centre(static_cast<std::size_t>(line_of(line))) : (is_upper_ ? mesh.right : mesh.left);
  }
  return point;
}

const Boundary& SideView::end_at(Index line) {
  if (parts_.size() == 1 && !parts_[0].variation) return parts_[0];
  const Point point = place(line);
  const End& end = part_at(parts_, point);
  if (!end.variation) return end;
  return varied_.emplace(end.at(point, method_.flux.laws));
}

FullState SideView::beyond(Index line, const FullState& face) {
  const Boundary& end = end_at(line);
  const Laws& laws = method_.flux.laws;
  if (end.kind != Boundary::Kind::open) return bnlab::beyond(end, face, outward(), laws, method_.sources);
  const FullCell last = inside(line);
  const FullCell far = outside_->cell(line, 0);
  if (same_bits(last, far)) return face;
  const std::size_t direction = domain_.grid.axes[axis_].direction;
  return bnlab::beyond(OpenEnd{to_state(last, laws, direction), to_state(far, laws, direction), outward(), time_}, face,
                       laws, method_.sources);
}

FullState SideView::beyond(Index line) {
  const MeshAxis& axis = domain_.grid.axes[axis_];
  const Index first = is_upper_ ? 0 : axis.cells() - 1;
  const FullCell cell = !axis.periodic ? inside(line)
                        : axis_ == 0   ? domain_.cell(first, line)
                                       : domain_.cell(line, first);
  return beyond(line, to_state(cell, method_.flux.laws, axis.direction));
}

void SideView::fill_beyond(Range lines, BlockColumns inner, BlockColumns outer) {
  const bool has_tangents = domain_.grid.dimensions > 1;
  for (Index i = 0; i < lines.size(); ++i) {
    FullState face{load_state<double>(inner, i)};
    for (std::size_t k = 0; k < 2 && has_tangents; ++k) face.tangential[k] = inner[velocity_column(k, 1)][i];
    FullState met = beyond(lines.first + i, face);
    // The cell beside it then fails, and the stepper finds out why.
    if (!admissible(met.state)) met.state.phase1.u = met.state.phase2.u = not_a_number;
    store_state(outer, i, met.state);
    for (std::size_t k = 0; k < 2 && has_tangents; ++k) outer[velocity_column(k, 1)][i] = met.tangential[k];
  }
}

void SideView::reflect(Range lines, BlockColumns states) {
  const std::size_t direction = domain_.grid.axes[axis_].direction;
  const Index run = parts_.size() == 1 && !parts_[0].variation ? lines.size() : 1;  // of lines with one condition
  for (Index first = 0; first < lines.size(); first += run) {
    const Boundary& end = end_at(lines.first + first);
    for (std::size_t k = 0; k < 2; ++k) {
      const std::optional<double> given = end.velocity(k);
      if (!given) continue;
      for (double& u : std::span(states[velocity_column(k, direction)] + first, static_cast<std::size_t>(run)))
        u = 2 * *given - u;
    }
  }
}

bool SideView::keeps(Range lines, const FullCell& cell) {
  const std::size_t direction = domain_.grid.axes[axis_].direction;
  for (Index line = lines.first; line < lines.last; ++line) {
    const Boundary::Kind kind = end_at(line).kind;
    if (kind == Boundary::Kind::fixed || kind == Boundary::Kind::reservoir) return false;
    if (kind == Boundary::Kind::wall && (cell[0].momentum[direction] != 0 || cell[1].momentum[direction] != 0))
      return false;
    if (kind == Boundary::Kind::open && !same_bits(cell, outside_->cell(line_of(line), 0))) return false;
  }
  return true;
}

bool SideView::is_even(Range lines) const {
  if (parts_.size() > 1 || parts_[0].variation) return false;
  for (Index line = lines.first + 1; line < lines.last && outside_ != nullptr; ++line) {
    if (!same_bits(outside_->cell(line, 0), outside_->cell(lines.first, 0))) return false;
  }
  return true;
}

}  // namespace bnlab
