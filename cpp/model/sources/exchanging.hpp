// A pack of cells on its way through the exchanges. They take a group of packs at a time (base/group.hpp).
#pragma once

#include "base/group.hpp"
#include "model/sources/motion.hpp"

namespace bnlab::exchange {

/// Each exchange's Theta, times the time for which it acts.
template <class Real>
struct Durations {
  Real pressure, temperature, chemical;
};

template <class Real>
struct Exchanging {
  Cell<Real> given;
  Motion<Real> start, cell;
  Real drag_duration;
  Durations<Real> durations;
  Mask<Real> wanted;  ///< The lanes that the method at work is for.
  Mask<Real> done;    ///< A method that fails in a lane takes it out.

  // What drag needs to know around the other exchanges.
  Real velocity, reduced_mass;  ///< Before those.
  Real closed;                  ///< The share of the slip.
  Real heat, warmth;            ///< For each phase: all of it, and the part that comes at a steady rate.
  Real share;                   ///< Of the step, for which the others act now.
};

template <class Real>
using PackGroup = Group<Real, Exchanging<Real>>;

}  // namespace bnlab::exchange
