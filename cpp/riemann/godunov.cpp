#include "riemann/godunov.hpp"

#include "riemann/exact/contact.hpp"
#include "riemann/exact/euler.hpp"
#include "riemann/exact/solve.hpp"
#include "riemann/thin_layer.hpp"

namespace bnlab {
namespace {

double fastest(const exact::PhaseWaves& phase) {
  return max(abs(phase.waves[0].left), abs(phase.waves[phase.count - 1].right));
}

/// A jump of alpha that is not `coupled` is too small to count.
FaceFlux<double> flux_of(const std::optional<exact::Solution>& solution, const State<double>& left,
                         const State<double>& right, const Laws& laws, bool coupled) {
  if (!solution) return {.minus = {}, .plus = {}, .speed = 0, .solved = false};
  const double jump = alpha1_jump(left, right);
  double u2 = solution->u2;
  double force = 0;
  if (!coupled) {
    u2 = solution->phase2.states[1].u;
    if (jump != 0) force = jump * solution->phase1.sample(laws.phase1, u2).p;
  } else if (phase2_is_rarer(left, right)) {
    force = solution->minus2.alpha * solution->minus2.p - solution->plus2.alpha * solution->plus2.p;
  } else {
    force = exact::interface_force(solution->minus1, solution->plus1, u2, jump);
  }

  const bool goes_right = u2 >= 0;
  State<double> face = solution->sample(laws, 0);
  face.phase1.alpha = (goes_right ? left : right).phase1.alpha;
  face.phase2.alpha = (goes_right ? left : right).phase2.alpha;
  const Cell<double> g{physical_flux(face.phase1), physical_flux(face.phase2)};
  return upwind_flux(g, goes_right, u2, jump, force, max(fastest(solution->phase1), fastest(solution->phase2)));
}

}  // namespace

FaceFlux<double> godunov_flux(const State<double>& left, const State<double>& right, const FluxSettings& settings) {
  const Laws& laws = settings.laws;
  const bool coupled = abs(alpha1_jump(left, right)) > negligible_jump * least_fraction(left, right);
  return flux_of(coupled ? exact::first_solution(left, right, laws) : exact::decoupled_solution(left, right, laws),
                 left, right, laws, coupled);
}

FaceFlux<double> choked_flux(const State<double>& left, const State<double>& right, const Laws& laws) {
  return flux_of(exact::choked_solution(left, right, laws), left, right, laws, true);
}

std::optional<SingleFlux<double>> godunov_flux(const PhaseState<double>& left, const PhaseState<double>& right,
                                               const Law& law) {
  exact::PhaseWaves waves(left);
  if (!exact::add_euler_waves(waves, {law, left, -1}, {law, right, 1})) return std::nullopt;
  return SingleFlux<double>{physical_flux(waves.sample(law, 0)), fastest(waves)};
}

}  // namespace bnlab
