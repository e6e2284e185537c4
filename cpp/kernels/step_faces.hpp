// The few faces at which the area jumps go one at a time (numerics/area_step.hpp).
#pragma once

#include "kernels/block.hpp"

namespace bnlab {

struct AreaStep;
using FluxPass = FaceSummary (*)(const Method&, const Faces&);

/// Solves face i again, as one at this step, and raises `speed` to its own. Returns the force of the step's wall.
double solve_step_face(const Method& method, const AreaStep& step, const Faces& faces, Index i, FluxPass solve,
                       double& speed);

/// Solves again each such face among `faces`, of which the first is the row's face `first`. Each side's flux is then
/// per unit of that side's area, and holds the wall's force. `solve` is the kernel's own flux pass.
void solve_step_faces(const Method& method, const Faces& faces, Index first, FluxPass solve, FaceSummary& summary);

}  // namespace bnlab
