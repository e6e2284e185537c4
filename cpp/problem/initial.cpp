#include "problem/initial.hpp"

#include <algorithm>

#include "numerics/ghosts.hpp"

namespace bnlab {
namespace {

std::size_t count_below(const std::vector<double>& sorted, double x) {
  return static_cast<std::size_t>(std::lower_bound(sorted.begin(), sorted.end(), x) - sorted.begin());
}

Primitive state_at(const RiemannData& data, double x, double tolerance) {
  return x - tolerance <= data.x0 ? data.left : data.right;
}

Primitive state_at(const Regions& regions, double x, double tolerance) {
  return regions.states[count_below(regions.until, x - tolerance)];
}

Primitive state_at(const Formulas& regions, double x, double tolerance) {
  return regions.formulas[count_below(regions.until, x - tolerance)].at({.x = x}, regions.laws);
}

Primitive state_at(const Profile& profile, double x, double tolerance) {
  const std::size_t after = count_below(profile.x, x - tolerance);
  if (after == 0) return profile.states.front();
  if (after == profile.x.size()) return profile.states.back();
  const double share = std::min(1.0, (x - profile.x[after - 1]) / (profile.x[after] - profile.x[after - 1]));
  Primitive state{};
  for (std::size_t field = 0; field < field_count; ++field) {
    state[field] = std::lerp(profile.states[after - 1][field], profile.states[after][field], share);
  }
  return state;
}

/// Two states side by side in one cell, the second in this share of it. Each phase keeps its mass, momentum and energy,
/// so where both have one pressure and one velocity, a stiffened gas keeps those too.
PlaneCell<double> blended(const PlaneCell<double>& under, const PlaneCell<double>& over, double share) {
  const auto phase = [&](const Conserved<double>& a, double va, const Conserved<double>& b, double vb, double& v) {
    const auto mean = [&](double x, double y) { return (1 - share) * x + share * y; };
    const double mass = mean(a.mass, b.mass);
    v = va + (vb - va) * (share * b.mass / mass);
    const double heat = 0.5 * mean(a.mass * square(va - v), b.mass * square(vb - v));
    return Conserved<double>{mean(a.alpha, b.alpha), mass, mean(a.momentum, b.momentum),
                             mean(a.energy, b.energy) + heat};
  };
  PlaneCell<double> cell{};
  cell.along = {phase(under.along.phase1, under.v1, over.along.phase1, over.v1, cell.v1),
                phase(under.along.phase2, under.v2, over.along.phase2, over.v2, cell.v2)};
  saturate(cell.along.phase1.alpha, cell.along.phase2.alpha);
  return cell;
}

/// From the top down, so that no state is asked for where it is hidden.
PlaneCell<double> painted(const Problem& problem, std::size_t i, std::size_t j, const Laws& laws) {
  PlaneCell<double> cell{};
  double hidden = 0;
  for (auto layer = problem.plane.layers.rbegin(); hidden < 1 && layer != problem.plane.layers.rend(); ++layer) {
    const double covered = cover(layer->shape, problem.mesh(), i, problem.mesh_in_y(), j);
    if (covered == 0) continue;
    const Primitive state =
        layer->state.at({.x = problem.mesh().centre(i), .y = problem.mesh_in_y().centre(j)}, problem.laws);
    const PlaneCell<double> own{cell_with_both_phases(state, laws), state.v1, state.v2};
    const double shown = covered == 1 ? 1 : hidden + (1 - hidden) * covered;
    cell = hidden == 0 ? own : blended(own, cell, hidden / shown);
    hidden = shown;
  }
  return cell;
}

}  // namespace

void fill_initial_row(Row& row, std::size_t j, const Problem& problem, const Laws& laws) {
  const Mesh mesh = problem.mesh();
  for (std::size_t i = 0; i < mesh.cells; ++i) {
    if (problem.is_plane()) {
      store_plane_cell(row.columns(), static_cast<Index>(i), painted(problem, i, j, laws));
    } else {
      row.set(static_cast<Index>(i),
              cell_with_both_phases(initial_state(problem.initial, mesh.centre(i), mesh.rounding()), laws));
    }
  }
}

Primitive initial_state(const Initial& initial, double x, double tolerance) {
  return std::visit([&](const auto& data) { return state_at(data, x, tolerance); }, initial);
}

}  // namespace bnlab
