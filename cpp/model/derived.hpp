// The value of any field of model/fields.hpp at one state.
#pragma once

#include "model/state.hpp"

namespace bnlab {

inline const Law& law_of(const Laws& laws, int phase) { return phase == 1 ? laws.phase1 : laws.phase2; }

/// Not all laws have a temperature or an entropy.
bool is_defined(const Field& field, const Laws& laws);

/// The mixture's density, its velocity by mass, or its pressure. These need no law.
double of_mixture(Kind kind, const Primitive& state);

/// NaN where the state has no such value, as in a vacuum.
double value_of(const Field& field, const Primitive& state, const Laws& laws);

/// Whether a state holds each phase's temperature in the place of its density.
using ByTemperature = std::array<bool, 2>;

/// Turns those temperatures into densities.
Primitive with_densities(Primitive state, ByTemperature by_temperature, const Laws& laws);

}  // namespace bnlab
