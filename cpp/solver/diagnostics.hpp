// The paper's theorems made visible on a run. Nothing here changes the run.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "solver/face_fan.hpp"
#include "solver/solver.hpp"

namespace bnlab {

/// Change of each total since the start, net of boundaries and sources, relative to its size.
struct Drift {
  double mass1, mass2, momentum;
  std::optional<double> energy;        ///< None with a barotropic phase, which does not conserve it.
  std::optional<double> momentum_y{};  ///< Only in a plane that is not axisymmetric, and in space.
  std::optional<double> momentum_z{};
};

/// Over all cells. The internal energies are counted from the law's q.
struct Minima {
  double alpha1, alpha2, rho1, rho2, e1, e2;
};

struct Guarantees {
  Drift drift;
  Minima minima;
  std::vector<std::string> outside;  ///< A sentence for each hypothesis of the theorems that the run does not meet.
  /// What the step has added on purpose, and `drift` leaves out. To each mass, over the whole mass, as phases vanished
  /// and nuclei formed. To the energy, over its size, by that and to keep the pressure at jumps of density.
  std::array<double, 3> rounded_off;
};

/// Physical entropy made per volume and time in each cell, by the convection of the next step. The theorem says that
/// none is negative. In units of cv where the law gives none.
struct EntropyProduction {
  std::vector<double> phase1, phase2;
  std::array<double, 2> round_off{};  ///< Per phase: values closer to 0 than this are noise.
  std::string reason;                 ///< Why there are no values, if there are none.
};

/// The fan between the two cells beside a face.
struct FaceInspection : FaceFan {
  double x;
  Primitive left, right;
};

class Diagnostics {
 public:
  static Guarantees guarantees(const Solver& solver);
  static EntropyProduction entropy_production(const Solver& solver);
  /// Face j is the left end of cell j, for j from 0 to the number of cells; `InputError` beyond.
  static FaceInspection inspect_face(const Solver& solver, std::size_t j);
};

}  // namespace bnlab
