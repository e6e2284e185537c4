#include "solver/direction.hpp"

#include "model/sources/traces.hpp"
#include "numerics/ghosts.hpp"

namespace bnlab {
namespace {

/// Gravity is kept in balance with the pressure, except on a ring, where nothing can rest. In an open tube of format 1
/// it is a source term too, which keeps that format's results, and so it is where a jet is poured in and falls freely.
bool balances_gravity(const Problem& problem, const Boundaries& ends, const Geometry& geometry) {
  const auto& [left, right] = ends;
  const auto is_of_format_1 = [](const Boundary& end) {
    return end.kind == Boundary::Kind::transmissive || end.kind == Boundary::Kind::fixed;
  };
  const auto pours = [](const Boundary& end) {
    return !end.moves && end.fixed[field_of(Kind::velocity, 1)] != end.fixed[field_of(Kind::velocity, 2)];
  };
  if (left.kind == Boundary::Kind::periodic) return false;
  if (!geometry.is_plain() || !is_of_format_1(left) || !is_of_format_1(right)) return true;
  return problem.format > 1 && !pours(left) && !pours(right);
}

Method method_of(const Problem& problem, const Mesh& mesh) {
  Laws laws = problem.laws;
  if (!(problem.sources.chemical > 0)) {
    laws = {without_reference_energy(laws.phase1), without_reference_energy(laws.phase2)};
  }
  const Numerics& numerics = problem.numerics;
  return {.flux = {std::move(laws), numerics.whitham},
          .scheme = numerics.scheme,
          .order = numerics.order,
          .limiter = numerics.limiter,
          .sources = problem.sources,
          .dx = mesh.dx(),
          .sharpen = numerics.sharpen,
          .columns = problem.is_plane() ? plane_columns : cell_columns};
}

}  // namespace

Direction::Direction(const Problem& problem, Axis axis)
    : axis_(axis),
      mesh_(axis == Axis::x ? problem.mesh() : problem.mesh_in_y()),
      ends_(axis == Axis::x ? problem.boundaries : problem.plane.ends),
      varying_ends_(axis == Axis::x ? problem.varying_ends : problem.plane.varying_ends),
      method_(method_of(problem, mesh_)),
      first_order_(method_) {
  const Geometry& geometry = axis == Axis::x ? problem.geometry : problem.plane.geometry;
  double gravity = axis == Axis::x ? problem.sources.gravity : problem.plane.gravity;
  if (!balances_gravity(problem, ends_, geometry)) free_gravity_ = std::exchange(gravity, 0);
  if (!geometry.is_plain() || gravity != 0) {
    const auto area = [&](double x) { return geometry.area_at(x); };
    duct_ = std::make_unique<const Duct>(mesh_, area, ends_, gravity, problem.sources.velocity == instant);
  }
  method_.duct = first_order_.duct = duct_.get();
  first_order_.order = 1;
  first_order_.sharpen = false;
}

std::pair<Index, bool> Direction::image_of(Index j) const {
  if (periodic()) return {(j + 2 * cells()) % cells(), false};
  if (j >= 0 && j < cells()) return {j, false};
  if ((j < 0 ? ends_.left : ends_.right).kind != Boundary::Kind::wall) return {j < 0 ? 0 : cells() - 1, false};
  const auto [image, is_mirrored] = image_of(j < 0 ? -1 - j : 2 * cells() - 1 - j);
  return {image, !is_mirrored};
}

Boundaries Direction::ends_at(double time, double across) const {
  const auto end = [&](const Boundary& start, const std::optional<StateFormula>& formula, double along) {
    if (!formula) return start;
    return end_at(start, *formula, axis_ == Axis::x ? Point{along, time, across} : Point{across, time, along}, laws());
  };
  return {end(ends_.left, varying_ends_[0], mesh_.left), end(ends_.right, varying_ends_[1], mesh_.right)};
}

/// An end that fixes a trace's density and copies its pressure makes it as hot as the flow inside may, so it is tied
/// too.
void Direction::fill_ends(Row& row, const Boundaries& ends) const {
  fill_ghosts(row, ends, laws());
  for (Index layer = 1; layer <= ghost_cells && method_.sources.ties_traces(); ++layer) {
    for (const auto& [end, j] : {std::pair(&ends.left, -layer), {&ends.right, row.cells() - 1 + layer}}) {
      if (end->has_own_state()) row.set(j, exchange::tie_trace(row.get(j), laws()));
    }
  }
}

std::optional<StepFailure> Direction::fault_at_ends(const Row& row) const {
  for (std::size_t k = 0; k < 2; ++k) {
    if (!(k == 0 ? ends_.left : ends_.right).has_own_state()) continue;
    if (auto fault = cell_fault(row.get(k == 0 ? -1 : row.cells()), laws())) {
      return StepFailure{StepFailure::side(axis_ == Axis::x ? k : 2 + k), *std::move(fault)};
    }
  }
  return std::nullopt;
}

Totals Direction::through_faces(const RowSummary& faces) const {
  Totals outflow = faces.outflow;
  if (duct_) outflow.energy -= duct_->gravity() * (mesh_.right - mesh_.left) * (outflow.mass1 + outflow.mass2);
  Totals net{.momentum = faces.push};
  net.add(faces.inflow, duct_ ? duct_->first_area() : 1);
  net.add(outflow, duct_ ? -duct_->last_area() : -1);
  return net;
}

}  // namespace bnlab
