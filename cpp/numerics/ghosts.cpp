#include "numerics/ghosts.hpp"

#include "numerics/reservoir.hpp"

namespace bnlab {
namespace {

Cell<double> reflected(Cell<double> cell) {
  cell.phase1.momentum = -cell.phase1.momentum;
  cell.phase2.momentum = -cell.phase2.momentum;
  return cell;
}

Cell<double> with_fixed_fields(const Cell<double>& inside, const Boundary& boundary, const Laws& laws) {
  Primitive state = to_primitive(to_state(inside, laws));
  for (std::size_t field = 0; field < field_count; ++field) state[field] = boundary.fixed[field].value_or(state[field]);
  return cell_with_both_phases(state, laws);
}

/// `edge` is the last cell inside, and `outward` -1 or 1. Layer 1 touches the domain.
Cell<double> ghost(const Row& row, const Boundary& boundary, const Laws& laws, Index edge, Index outward, Index layer) {
  switch (boundary.kind) {
    case Boundary::Kind::wall: return reflected(row.get(edge - outward * (layer - 1)));
    case Boundary::Kind::periodic: return row.get(edge + outward * (layer - row.cells()));
    case Boundary::Kind::fixed: return with_fixed_fields(row.get(edge), boundary, laws);
    case Boundary::Kind::reservoir: {
      const Primitive inside = to_primitive(to_state(row.get(edge), laws));
      return cell_with_both_phases(mouth_of_reservoir(boundary.reservoir, inside, static_cast<double>(-outward), laws),
                                   laws);
    }
    case Boundary::Kind::transmissive: break;
  }
  return row.get(edge);
}

}  // namespace

void fill_ghosts(Row& row, const Boundaries& boundaries, const Laws& laws) {
  const Index last = row.cells() - 1;
  // Layer by layer: on a mesh of one cell, the second layer is an image of the first.
  for (Index layer = 1; layer <= ghost_cells; ++layer) {
    row.set(-layer, ghost(row, boundaries.left, laws, 0, -1, layer));
    row.set(last + layer, ghost(row, boundaries.right, laws, last, 1, layer));
  }
}

Cell<double> cell_with_both_phases(Primitive state, const Laws& laws) {
  if (state.alpha1 == 0) state.alpha1 = trace_fraction;
  if (state.alpha1 == 1) state.alpha1 = 1 - trace_fraction;
  return to_cell(state, laws);
}

}  // namespace bnlab
