#include "solver/sides.hpp"

#include "kernels/single_cells.hpp"
#include "numerics/mass_flux.hpp"
#include "numerics/open_end.hpp"
#include "numerics/spreading.hpp"
#include "solver/sweep.hpp"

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
  const MeshAxis& axis = domain_.grid.axes[axis_];
  Point point = domain_.centre(axis_ == 0 ? 0 : line, axis_ == 0 ? line : 0, time_);
  point.along(axis.direction) = is_upper_ ? axis.mesh.right : axis.mesh.left;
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
  if (end.mass_flux) return passing_state(end, face, outward(), laws, method_.sources, method_.presence);
  if (end.kind != Boundary::Kind::open)
    return bnlab::beyond(end, face, outward(), laws, method_.sources, method_.presence);
  const FullCell last = inside(line);
  const FullCell far = outside_->cell(line, 0);
  if (same_bits(last, far)) return face;
  const std::size_t direction = domain_.grid.axes[axis_].direction;
  return bnlab::beyond(OpenEnd{to_state(last, laws, direction), to_state(far, laws, direction), outward(), time_}, face,
                       laws, method_.sources, method_.presence);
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
  for (Index i = 0; i < lines.size(); ++i) {
    const FullState face = load_full_state(inner, i, domain_.grid.dimensions);
    store_ghost(outer, i, domain_.grid.dimensions, beyond(lines.first + i, face));
  }
}

void SideView::impose_mass_flux(Range lines, const Faces& faces, Index first) {
  if (std::ranges::none_of(parts_, [](const End& end) { return end.mass_flux.has_value(); })) return;
  for (Index i = 0; i < lines.size(); ++i)
    bnlab::impose_mass_flux(end_at(lines.first + i), method_, faces, first + i, is_upper_);
}

/// By how much a phase that keeps its volume speeds up across a line's last cell, as it converges along the side.
double SideView::convergence(Index line, std::size_t k) const {
  const MeshAxis& along = domain_.grid.axes[1 - axis_];
  const auto velocity = [&](Index at) { return velocity_in(inside(line_of(at)), k)[along.direction]; };
  const Index own = line_of(line);
  const auto through = [&](Index step) {
    return along.metric_at(step < 0 ? lower_area : upper_area, own) * 0.5 * (velocity(own) + velocity(own + step));
  };
  return (through(-1) - through(1)) * (domain_.grid.axes[axis_].width / along.width);
}

void SideView::reflect(Range lines, Index beyond, BlockColumns states) {
  const std::size_t direction = domain_.grid.axes[axis_].direction;
  const Index run = parts_.size() == 1 && !parts_[0].variation ? lines.size() : 1;  // of lines with one condition
  for (Index first = 0; first < lines.size(); first += run) {
    const Boundary& end = end_at(lines.first + first);
    for (Index i = first; i < first + run && end.mass_flux; ++i) {
      const double given = passing_state(end, load_full_state(states, i, 1), outward(), method_.flux.laws,
                                         method_.sources, method_.presence)
                               .state.phase1.u;
      for_each_phase([&](std::size_t k) {
        states[velocity_column(k, direction)][i] = 2 * given - states[velocity_column(k, direction)][i];
      });
    }
    for (std::size_t k = 0; k < 2 && end.kind == Boundary::Kind::fixed && domain_.grid.dimensions > 1; ++k) {
      const std::optional<double> along = end.fixed[field_count + k];
      double* const v = states[velocity_column(k, 1 - direction)];
      for (Index i = first; i < first + run && along; ++i) v[i] = 2 * *along - v[i];
    }
    for (std::size_t k = 0; k < 2 && !end.mass_flux; ++k) {
      const std::optional<double> given = end.velocity(k);
      const bool holds_pressure = end.kind == Boundary::Kind::fixed || end.kind == Boundary::Kind::reservoir;
      if (!given && !(holds_pressure && domain_.grid.axes.size() > 1)) continue;
      double* const u = states[velocity_column(k, direction)];
      for (Index i = first; i < first + run; ++i)
        u[i] = given ? 2 * *given - u[i] : u[i] + static_cast<double>(beyond) * convergence(lines.first + i, k);
    }
  }
}

bool SideView::leaves_unchanged(Range lines, const FullCell& cell) {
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

bool SideView::is_uniform(Range lines) const {
  if (parts_.size() > 1 || parts_[0].variation) return false;
  for (Index line = lines.first + 1; line < lines.last && outside_ != nullptr; ++line) {
    if (!same_bits(outside_->cell(line, 0), outside_->cell(lines.first, 0))) return false;
  }
  return true;
}

void SideView::add_spreading_flow(Domain& outside, double dt) const {
  const Grid& grid = domain_.grid;
  const MeshAxis& axis = grid.axes[axis_];
  const bool is_round = axis.section == Section::radial && is_upper_;
  // Between two walls a wave cannot fan out.
  const bool can_fan = grid.axes.size() > 1 && (outside.outsides[0][0] != nullptr || outside.outsides[0][1] != nullptr);
  if (!is_round && !can_fan) return;
  const Index last = axis.cells() - 1;
  const double widening = is_round ? axis.metric_at(upper_area, last) - axis.metric_at(lower_area, last) : 0;
  FullVector normal{};
  normal[axis.direction] = outward();
  for (Index line = 0; line < outside.grid.width(); ++line) {
    const auto per_r = [&](std::size_t k, double u) {
      const double fanning = can_fan && u != 0 ? -convergence(line, k) / u : 0;
      return min(0.5 * abs(widening + fanning), 4 / static_cast<double>(last + 4)) / axis.width;
    };
    outside.set(line, 0,
                with_spreading_flow(outside.cell(line, 0), inside(line), normal, method_.flux.laws, dt, per_r));
  }
}

}  // namespace bnlab
