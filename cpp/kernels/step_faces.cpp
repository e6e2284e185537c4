#include "kernels/step_faces.hpp"

#include <algorithm>

#include "numerics/area_step.hpp"
#include "numerics/duct.hpp"

namespace bnlab {

double solve_step_face(const Method& method, const AreaStep& step, const Faces& faces, Index i, FluxPass solve,
                       double& speed) {
  const bool left_is_wide = step.left > step.right;
  const double wide_area = max(step.left, step.right);
  const double share = min(step.left, step.right) / wide_area;
  const State<double> wide = load_state<double>(left_is_wide ? faces.left : faces.right, i);
  const State<double> narrow = load_state<double>(left_is_wide ? faces.right : faces.left, i);
  const Narrowed one = narrowed(method.flux.laws.phase1, wide.phase1, share);
  const Narrowed two = narrowed(method.flux.laws.phase2, wide.phase2, share);

  // One pack of the same face: the left states fill the first entries of a block, and the right ones follow.
  Scratch<state_columns> states;
  Scratch<face_columns> fluxes;
  const Faces face{states.columns(), states.columns().shifted(widest_pack), fluxes.columns(), 1};
  for (Index lane = 0; lane < widest_pack; ++lane) {
    store_state(left_is_wide ? face.left : face.right, lane, State<double>{one.state, two.state});
    store_state(left_is_wide ? face.right : face.left, lane, narrow);
  }
  speed = max(speed, solve(method, face).speed);

  const Index wide_flux = left_is_wide ? 0 : cell_columns;
  const Index narrow_flux = cell_columns - wide_flux;
  const Cell<double> wall{{0, 0, one.wall_force, 0}, {0, 0, two.wall_force, 0}};
  store_cell(faces.fluxes.from(wide_flux), i,
             difference(wall, -share, load_cell<double>(face.fluxes.from(wide_flux), 0)));
  store_cell(faces.fluxes.from(narrow_flux), i, load_cell<double>(face.fluxes.from(narrow_flux), 0));
  return (left_is_wide ? -wide_area : wide_area) * (one.wall_force + two.wall_force);
}

void solve_step_faces(const Method& method, const Faces& faces, Index first, FluxPass solve, FaceSummary& summary) {
  const std::vector<AreaStep>& steps = method.duct->steps();
  for (auto step = std::ranges::lower_bound(steps, first, {}, &AreaStep::face);
       step != steps.end() && step->face < first + faces.count; ++step) {
    const Index i = step->face - first;
    const double push = solve_step_face(method, *step, faces, i, solve, summary.speed);
    if (i + 1 < faces.count) summary.push += push;
  }
}

}  // namespace bnlab
