// How an exchange of one quantity nears its equilibrium: at a finite rate, or at once.
#pragma once

#include "model/sources/mixture.hpp"

namespace bnlab::exchange {

/// What drives an exchange towards phase 1, and how fast that falls as phase 1 gains. NaN outside the laws.
template <class Real>
struct Force {
  Real value, stiffness;
};

/// The share of a gap that closes in z relaxation times, 1 - e^-z.
template <class Real>
Real share_closed(const Real& z) {
  return -wide_exp_less_one(-z);
}

/// One step of d(gain)/dt = Theta force: the third-order exponential method of Hochbruck, Ostermann and Schweitzer,
/// SIAM J. Numer. Anal. 47 (2009). It is exact at any rate for a force that falls along a line.
template <class Real>
struct ExponentialStep {
  Force<Real> start;
  Real gain, weight;

  ExponentialStep(const Force<Real>& force, const Real& duration) : start(force) {  // NOLINT(*-member-init)
    const Real z = min(force.stiffness * duration, Real(1e30));
    const Real closed = share_closed(z);
    const Real give = 1 / force.stiffness;
    gain = closed * force.value * give;
    weight = give * select(z < 1e-2, z * (1. / 3 - z * (1. / 12)), 1 - 2 * (z - closed) / (z * z));
  }

  /// What is to be added to `gain`, after which the force was found to be this.
  [[nodiscard]] Real correction(const Real& force) const {
    return weight * (force - start.value + start.stiffness * gain);
  }
};

/// The ratio of the phases' shares of `total` at which the force vanishes, or `limit` if it has not by then. A ratio
/// keeps all the digits of either share, however small. Newton's method inside a bracket, whose last step is below
/// `last_step`; `force_at(ratio)` starts as `force`. Where the laws end first, so does the search.
template <class Real>
Real find_balance(const auto& force_at, Force<Real> force, Real ratio, const Real& total, const Real& limit,
                  double last_step) {
  const Real sign = select(force.value > 0, Real(1), Real(-1));
  Mask<Real> searching = sign * (limit - ratio) > 0;
  Mask<Real> bracketed = everywhere<Real>(false);
  Real before = ratio;
  Real beyond = limit;
  for (int round = 0; round < 200 && any(searching); ++round) {
    // Newton's step in ln(ratio) is push/spring.
    const Real push = force.value * square(1 + ratio);
    const Real spring = force.stiffness * (total * ratio);
    Real next = ratio * (spring + max(push, Real(0))) / (spring - min(push, Real(0)));
    const Mask<Real> inside = (next - before) * (beyond - next) >= 0 && abs(push) >= 0;
    const Mask<Real> is_last = inside && abs(push) < last_step * spring;
    const Mask<Real> halves = searching && !is_last && (!inside || everywhere<Real>(round > 12 && round % 2 == 0));
    if (any(halves)) next = select(halves, select(bracketed, sqrt(before * beyond), limit), next);
    ratio = select(searching, next, ratio);
    searching = searching && !is_last;
    if (!any(searching)) break;
    force = force_at(ratio);
    const Mask<Real> is_short = sign * force.value > 0;
    before = select(is_short, ratio, before);
    beyond = select(is_short, beyond, ratio);
    bracketed = bracketed || !is_short;
    const Mask<Real> is_closed = searching && abs(beyond - before) <= 1e-15 * before;
    ratio = select(is_closed, before, ratio);
    searching = searching && !is_closed;
  }
  return ratio;
}

}  // namespace bnlab::exchange
