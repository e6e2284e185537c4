// An end that opens into a large vessel, whose fluid is at rest.
#pragma once

#include "model/state.hpp"

namespace bnlab {

/// The state just beyond the end, for the state `inside` it. `inward` is 1 at the left end and -1 at the right.
/// A phase that enters has expanded from the `vessel` without loss, to its sound speed at most. One that leaves meets
/// the vessel's pressure.
Primitive mouth_of_reservoir(const Primitive& vessel, const Primitive& inside, double inward, const Laws& laws);

}  // namespace bnlab
