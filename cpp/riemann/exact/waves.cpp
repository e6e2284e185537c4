#include "riemann/exact/waves.hpp"

#include "riemann/exact/isentrope.hpp"

namespace bnlab::exact {

Fluid PhaseWaves::sample(const Law& law, double speed) const {
  std::size_t i = 0;
  while (i < count && speed > waves[i].right) ++i;
  if (i < count && speed > waves[i].left) {
    const int family = waves[i].family;
    return rarefied_to_speed(law, states[family < 0 ? i : i + 1], family, speed, states[family < 0 ? i + 1 : i].rho);
  }
  Fluid state = states[i];
  if (state.rho == 0) state.u = speed;  // A vacuum has no velocity; this one joins those of its edges.
  return state;
}

}  // namespace bnlab::exact
