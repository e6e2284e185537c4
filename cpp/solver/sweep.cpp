#include "solver/sweep.hpp"

#include "kernels/godunov_faces.hpp"
#include "kernels/single_cells.hpp"
#include "numerics/mass_flux.hpp"
#include "solver/heat.hpp"

namespace bnlab {

void Workspace::make(Rows& block, Index kind) {
  const Index columns = kind == sums ? summed_speed + 1 : (kind == cells ? columns_for(most_dimensions) : most_columns);
  block = Rows(columns * BlockColumns::stride, 1, 1);
}

BlockColumns Workspace::Arena::with_room_for(Index wanted) {
  if (wanted > parts) {
    values = {};  // first, so that there are never two
    values = Rows(wanted * most_columns * BlockColumns::stride, 1, 1);
    parts = wanted;
  }
  return {values[0].data};
}

void prepare_cells(const Domain& domain, const Method& method, const Passes& passes, const Sweep& sweep, Range cells,
                   Index j, Columns to) {
  copy_cells(domain.cells[j].shifted(cells.first), to, domain.grid.columns(), cells.size());
  if (sweep.source_dt_before > 0)
    passes.apply_sources({method.flux.laws, method.sources, sweep.source_dt_before}, to, cells.size());
  if (sweep.heat_dt_before > 0) RowHeat(domain, cells, j, sweep.time).add_to(to, cells, sweep.heat_dt_before);
}

void solve_riemann_problems(const Method& method, const Passes& passes, Workspace& workspace, const Faces& faces,
                            CommonContent common, const double* second_order, Paths& paths, PackList& fell_back) {
  passes.sort_faces(faces, common, paths);
  for (std::size_t k = 0; k < 2; ++k) {
    const Packs packs = paths.single[k].packs();
    if (!packs.empty()) passes.single_fluxes(method, k, faces, packs);
    if (method.scheme != Scheme::godunov) continue;
    for_each_entry(packs, passes.lanes, faces.count, [&](Index i) {
      if (faces.fluxes[content_column][i] == only(k) && !solve_single_exactly(faces, i, method.flux.laws[k], k))
        fell_back.add(i);
    });
  }

  const Packs packs = paths.coupled.packs();
  if (packs.empty()) return;
  if (method.order == 2 && method.sources.velocity > 0 && method.sources.pressure > 0)
    passes.correct_mixture(method, faces, packs, second_order);
  const FluxSettings& settings = method.swapped ? *method.swapped : method.flux;
  Faces posed = faces;
  if (method.swapped || paths.has_absent_phase) {
    posed.left = workspace.at(Workspace::posed, 0);
    posed.right = workspace.at(Workspace::posed, 1);
    passes.pose(method, faces, posed, packs);
  }
  if (!passes.fluxes(method.scheme, settings, posed, packs)) {
    for_each_entry(packs, passes.lanes, faces.count, [&](Index i) {
      if (faces.fluxes[content_column][i] == 0 && fall_back_to_relaxation(posed, i, settings)) fell_back.add(i);
    });
  }
  if (method.scheme == Scheme::sided && method.order == 2 && method.sources.velocity < instant)
    passes.choke(settings, posed, packs);
  if (method.swapped) passes.swap_fluxes(faces.fluxes, packs);
}

void store_ghost(BlockColumns to, Index i, std::size_t dimensions, FullState ghost) {
  if (!is_valid(ghost.state)) ghost.state.phase1.u = ghost.state.phase2.u = not_a_number;
  store_full_state(to, i, dimensions, ghost);
}

void impose_mass_flux(const Boundary& end, const Method& method, const Faces& faces, Index i, bool is_upper) {
  if (!end.mass_flux) return;
  const State<double> inner = load_full_state(is_upper ? faces.left : faces.right, i, 1).state;
  const State<double> outer = load_full_state(is_upper ? faces.right : faces.left, i, 1).state;
  const auto face = is_valid(outer) ? flux_through(end, inner, outer, is_upper ? 1 : -1, method.gammas) : std::nullopt;
  if (!face) return;
  if (const double content = faces.fluxes[content_column][i]; content == 0) {
    store_face(faces.fluxes, i, *face);
  } else {
    const std::size_t k = content == only(0) ? 0 : 1;
    store_single<double>(faces.fluxes.of_phase(k), i, {phase_of(face->minus, k), face->speed});
  }
}

}  // namespace bnlab
