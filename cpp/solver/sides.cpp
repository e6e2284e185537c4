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

FullCell SideView::inside(Place line) const {
  line[axis_] = is_upper_ ? domain_.grid.axes[axis_].cells() - 1 : 0;
  return domain_.cell(line);
}

Point SideView::place(const Place& line) const {
  const MeshAxis& axis = domain_.grid.axes[axis_];
  Point point = domain_.centre(line, time_);
  point.along(axis.direction) = is_upper_ ? axis.mesh.right : axis.mesh.left;
  return point;
}

const Boundary& SideView::end_at(const Place& line) {
  if (!varies()) return parts_[0];
  const Point point = place(line);
  const End& end = part_at(parts_, point);
  if (!end.variation) return end;
  return varied_.emplace(end.at(point, method_.flux.laws));
}

FullState SideView::beyond(const Place& line, const FullState& face) {
  const Boundary& end = end_at(line);
  const Laws& laws = method_.flux.laws;
  if (end.mass_flux) return passing_state(end, face, outward(), laws, method_.sources, method_.presence);
  if (end.kind != Boundary::Kind::open)
    return bnlab::beyond(end, face, outward(), laws, method_.sources, method_.presence);
  const FullCell last = inside(line);
  const FullCell far = outside(line);
  if (same_bits(last, far)) return face;
  const std::size_t direction = domain_.grid.axes[axis_].direction;
  return bnlab::beyond(OpenEnd{to_state(last, laws, direction), to_state(far, laws, direction), outward(), time_}, face,
                       laws, method_.sources, method_.presence);
}

FullState SideView::beyond(Place line) {
  const MeshAxis& axis = domain_.grid.axes[axis_];
  line[axis_] = is_upper_ ? axis.cells() : -1;
  return beyond(line, to_state(domain_.cell(line), method_.flux.laws, axis.direction));
}

void SideView::fill_beyond(const Lines& lines, BlockColumns inner, BlockColumns outer) {
  for (Index i = 0; i < lines.count; ++i) {
    const FullState face = load_full_state(inner, i, domain_.grid.dimensions);
    store_ghost(outer, i, domain_.grid.dimensions, beyond(lines[i], face));
  }
}

void SideView::impose_mass_flux(const Lines& lines, const Faces& faces, Index first) {
  if (std::ranges::none_of(parts_, [](const End& end) { return end.mass_flux.has_value(); })) return;
  for (Index i = 0; i < lines.count; ++i)
    bnlab::impose_mass_flux(end_at(lines[i]), method_, faces, first + i, is_upper_);
}

/// By how much a phase that keeps its volume speeds up across a line's last cell, as it converges along axis a.
double SideView::convergence(Place line, std::size_t k, std::size_t a) const {
  const MeshAxis& along = domain_.grid.axes[a];
  line[a] = along.image_of(line[a]);
  const auto velocity = [&](Index step) { return velocity_in(inside(stepped(line, a, step)), k)[along.direction]; };
  const double own = velocity(0);
  const auto through = [&](Index step) {
    return along.metric_at(step < 0 ? lower_area : upper_area, line[a]) * 0.5 * (own + velocity(step));
  };
  return (through(-1) - through(1)) * (domain_.grid.axes[axis_].width / along.width);
}

/// The same along all axes of the side.
double SideView::convergence(const Place& line, std::size_t k) const {
  double sum = 0;
  for (std::size_t a = 0; a < domain_.grid.axes.size(); ++a) sum += a == axis_ ? 0 : convergence(line, k, a);
  return sum;
}

void SideView::reflect(const Lines& lines, Index beyond, BlockColumns states, Ends ends) {
  const std::size_t direction = domain_.grid.axes[axis_].direction;
  const Index run = varies() ? 1 : lines.count;  // of lines with one condition
  for (Index first = 0; first < lines.count; first += run) {
    const Boundary::Kind kind = (parts_.size() > 1 ? part_at(parts_, place(lines[first])) : parts_[0]).kind;
    for (std::size_t k = 0; k < 2 && kind == Boundary::Kind::wall && ends.walls; ++k) {
      double* const u = states[velocity_column(k, direction)];
      for (Index i = first; i < first + run; ++i) u[i] = 0 - u[i];
    }
    if (!ends.others || (kind != Boundary::Kind::fixed && kind != Boundary::Kind::reservoir)) continue;
    const Boundary& end = end_at(lines[first]);
    for (Index i = first; i < first + run && end.mass_flux; ++i) {
      const double given = passing_state(end, load_full_state(states, i, 1), outward(), method_.flux.laws,
                                         method_.sources, method_.presence)
                               .state.phase1.u;
      for_each_phase([&](std::size_t k) {
        states[velocity_column(k, direction)][i] = 2 * given - states[velocity_column(k, direction)][i];
      });
    }
    for (std::size_t n = 1; n < domain_.grid.dimensions && end.kind == Boundary::Kind::fixed; ++n) {
      for (std::size_t k = 0; k < 2; ++k) {
        const std::optional<double> along = end.fixed[velocity_slot(k, n)];
        double* const v = states[velocity_column(k, rotated_component(direction, n))];
        for (Index i = first; i < first + run && along; ++i) v[i] = 2 * *along - v[i];
      }
    }
    for (std::size_t k = 0; k < 2 && !end.mass_flux; ++k) {
      const std::optional<double> given = end.velocity(k);
      if (!given && domain_.grid.axes.size() == 1) continue;
      double* const u = states[velocity_column(k, direction)];
      for (Index i = first; i < first + run; ++i)
        u[i] = given ? 2 * *given - u[i] : u[i] + static_cast<double>(beyond) * convergence(lines[i], k);
    }
  }
}

bool SideView::leaves_unchanged(const Lines& lines, const FullCell& cell) {
  const std::size_t direction = domain_.grid.axes[axis_].direction;
  for (Index i = 0; i < (varies() || outside_ != nullptr ? lines.count : 1); ++i) {
    const Boundary::Kind kind = end_at(lines[i]).kind;
    if (kind == Boundary::Kind::fixed || kind == Boundary::Kind::reservoir) return false;
    if (kind == Boundary::Kind::wall && (cell[0].momentum[direction] != 0 || cell[1].momentum[direction] != 0))
      return false;
    if (kind == Boundary::Kind::open && !same_bits(cell, outside(lines[i]))) return false;
  }
  return true;
}

bool SideView::is_uniform(const Lines& lines) const {
  if (varies()) return false;
  if (outside_ == nullptr) return true;
  const FullCell first = outside(lines.first);
  for (Index i = 1; i < lines.count; ++i) {
    if (!same_bits(outside(lines[i]), first)) return false;
  }
  return true;
}

void SideView::add_spreading_flow(Domain& outside, double dt) const {
  const Grid& grid = domain_.grid;
  const MeshAxis& axis = grid.axes[axis_];
  const bool is_round = axis.section == Section::radial && is_upper_;
  // Between two walls a wave cannot fan out.
  const auto can_fan = vector_of<most_dimensions>([&](std::size_t a) {
    return a != axis_ && a < grid.axes.size() && domain_.outsides[a] != std::array<Domain*, 2>{};
  });
  if (!is_round && std::ranges::count(can_fan, true) == 0) return;
  const Index last = axis.cells() - 1;
  const double widening = is_round ? axis.metric_at(upper_area, last) - axis.metric_at(lower_area, last) : 0;
  FullVector normal{};
  normal[axis.direction] = outward();
  for_each_on_side(domain_, 2 * axis_ + (is_upper_ ? 1 : 0), [&](const Place& line) {
    const auto per_r = [&](std::size_t k, double u) {
      double fanning = 0;
      for (std::size_t a = 0; a < most_dimensions; ++a)
        fanning -= can_fan[a] && u != 0 ? convergence(line, k, a) / u : 0;
      return min(0.5 * abs(widening + fanning), 4 / static_cast<double>(last + 4)) / axis.width;
    };
    const Place beyond = without_axis(line, axis_);
    outside.set(beyond[0], beyond[1],
                with_spreading_flow(outside.cell(beyond), domain_.cell(line), normal, method_.flux.laws, dt, per_r));
  });
}

void add_spreading_flow(const Domain& domain, const Method& method, double dt) {
  for (std::size_t side = 0; side < 2 * domain.sides.size() && dt > 0; ++side) {
    if (Domain* const outside = domain.outsides[side / 2][side % 2])
      SideView(domain, method, side, 0).add_spreading_flow(*outside, dt);
  }
}

}  // namespace bnlab
