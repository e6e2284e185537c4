#include "problem/shock.hpp"

#include "base/error.hpp"
#include "riemann/exact/wave_curve.hpp"

namespace bnlab {

Primitive behind_shock(const Primitive& ahead, double mach, const Laws& laws, bool one_fluid) {
  if (!mach_numbers.contains(mach)) throw InputError("mach", "out-of-range", "must be " + mach_numbers.bounds());
  if (!one_fluid && min(ahead.alpha1, 1 - ahead.alpha1) > least_presence) {
    throw InputError("state", "conflict",
                     "holds both phases, which have two sound speeds and so no single Mach number");
  }
  const auto [one, two] = to_state(ahead, laws);
  const exact::WaveCurve first(laws.phase1, one, 1);
  const exact::WaveCurve second(laws.phase2, two, 1);
  const exact::WaveCurve& host = ahead.alpha1 >= 0.5 ? first : second;
  const exact::Fluid& start = host.ahead();
  // The jump of pressure is less than rho (M c)^2, the flux of momentum into the shock.
  double weak = start.p;
  double strong = start.p + start.rho * square(mach * start.c);
  for (int halving = 0; halving < 60; ++halving) {
    const double middle = 0.5 * (weak + strong);
    const exact::Behind tried = host.at(middle);
    (exact::reached(tried) && tried.front - start.u < mach * start.c ? weak : strong) = middle;
  }
  const exact::Behind behind = host.at(strong);
  if (!exact::reached(behind)) throw InputError("mach", "out-of-range", "takes the fluid beyond the range of its law");
  const auto density = [&](const exact::WaveCurve& phase) {
    const exact::Behind own = phase.at(strong);
    return exact::reached(own) ? own.rho : phase.ahead().rho;
  };
  return {ahead.alpha1, density(first), behind.u, strong,   density(second), behind.u,
          strong,       ahead.v1,       ahead.v2, ahead.w1, ahead.w2};
}

}  // namespace bnlab
