#include "numerics/ghosts.hpp"

#include "numerics/reservoir.hpp"
#include "riemann/exact/solve.hpp"
#include "riemann/thin_layer.hpp"

namespace bnlab {
namespace {

Cell<double> reflected(Cell<double> cell) {
  cell.phase1.momentum = -cell.phase1.momentum;
  cell.phase2.momentum = -cell.phase2.momentum;
  return cell;
}

Cell<double> with_fixed_fields(const Cell<double>& inside, const Boundary& boundary, const Laws& laws) {
  const Primitive own = to_primitive(to_state(inside, laws));
  Primitive state = own;
  for (std::size_t field = 0; field < field_count; ++field) {
    state[field] = boundary.fixed[field].value_or(own[field]);
    if (boundary.moves && state_fields[field].kind == Kind::velocity) state[field] = 2 * state[field] - own[field];
  }
  return cell_with_both_phases(with_densities(state, boundary.by_temperature, laws), laws);
}

/// What the exact solution between the two cells has on the end. The cell outside would do for an exact flux, but
/// an approximate one would send part of a leaving shock back. Where alpha jumps by more than a trace, the scheme's own
/// flux must serve.
Cell<double> on_open_end(const Cell<double>& inside, const Cell<double>& outside, Index outward, const Laws& laws) {
  const State<double> left = to_state(outward > 0 ? inside : outside, laws);
  const State<double> right = to_state(outward > 0 ? outside : inside, laws);
  if (same_bits(inside, outside) || abs(alpha1_jump(left, right)) > 1e-6) return outside;
  const std::optional<exact::Solution> solution = exact::decoupled_solution(left, right, laws);
  if (!solution) return outside;
  auto [one, two] = solution->sample(laws, 0);
  one.alpha = outside.phase1.alpha;
  two.alpha = outside.phase2.alpha;
  return admissible(one) && admissible(two) ? Cell<double>{conserved(one), conserved(two)} : outside;
}

/// `edge` is the last cell inside, and `outward` -1 or 1. Layer 1 touches the domain.
Cell<double> ghost(const Row& row, const Boundary& boundary, const Laws& laws, Index edge, Index outward, Index layer) {
  switch (boundary.kind) {
    case Boundary::Kind::wall: return reflected(row.get(edge - outward * (layer - 1)));
    case Boundary::Kind::periodic: return row.get(edge + outward * (layer - row.cells()));
    case Boundary::Kind::open:
      return layer == 1 ? on_open_end(row.get(edge), boundary.outside, outward, laws) : row.get(edge + outward);
    case Boundary::Kind::fixed:
      return with_fixed_fields(row.get(boundary.moves ? edge - outward * (layer - 1) : edge), boundary, laws);
    case Boundary::Kind::reservoir: {
      const Primitive inside = to_primitive(to_state(row.get(edge), laws));
      return cell_with_both_phases(mouth_of_reservoir(boundary.reservoir, inside, static_cast<double>(-outward), laws),
                                   laws);
    }
    case Boundary::Kind::transmissive: break;
  }
  return row.get(edge);
}

/// A wall lets the fluid slip, and what a reservoir lets in has no motion along the side.
double ghost_across(const double* v, const Boundary& boundary, std::size_t phase, Index cells, Index outward,
                    Index layer) {
  const Index edge = outward < 0 ? 0 : cells - 1;
  if (boundary.kind == Boundary::Kind::wall) return v[edge - outward * (layer - 1)];
  if (boundary.kind == Boundary::Kind::periodic) return v[edge + outward * (layer - cells)];
  return boundary.kind == Boundary::Kind::reservoir ? 0 : boundary.across[phase].value_or(v[edge]);
}

}  // namespace

void fill_ghosts(Row& row, const Boundaries& boundaries, const Laws& laws) {
  const Index last = row.cells() - 1;
  // Layer by layer: on a mesh of one cell, the second layer is an image of the first.
  for (Index layer = 1; layer <= ghost_cells; ++layer) {
    row.set(-layer, ghost(row, boundaries.left, laws, 0, -1, layer));
    row.set(last + layer, ghost(row, boundaries.right, laws, last, 1, layer));
    for (std::size_t phase = 0; phase < 2 && row.width() == plane_columns; ++phase) {
      double* const v = row.columns()[across_column + static_cast<Index>(phase)];
      v[-layer] = ghost_across(v, boundaries.left, phase, row.cells(), -1, layer);
      v[last + layer] = ghost_across(v, boundaries.right, phase, row.cells(), 1, layer);
    }
  }
}

Cell<double> cell_with_both_phases(Primitive state, const Laws& laws) {
  if (state.alpha1 == 0) state.alpha1 = trace_fraction;
  if (state.alpha1 == 1) state.alpha1 = 1 - trace_fraction;
  return to_cell(state, laws);
}

}  // namespace bnlab
