// An open end: the domain goes on, with the state `outside` far beyond it.
//
// What leaves runs into that state as one wave. So just beyond the end lies the state behind such a wave, at the speed
// that the fluid has inside. Once a shock has left, that is the state inside again, and the flux has nothing to send
// back. The outside state itself would do only for an exact flux without exchanges.
#pragma once

#include "model/presence.hpp"

namespace bnlab {

struct OpenEnd {
  FullState inside, outside;  ///< The last cell and the one beyond, at the start of the step.
  double outward;             ///< -1 at a lower end, and 1 at an upper one.
  double time;                ///< For which the waves have run, and the exchanges have acted in them.
};

/// The state that meets `face`, which is the last cell's on the end. It differs from the state behind the wave as
/// `face` does from its cell, so that a flow along the side, or a pressure that bears a weight, meets itself.
FullState beyond(const OpenEnd& end, const FullState& face, const Laws& laws, const Sources& sources,
                 const Presence& presence);

}  // namespace bnlab
