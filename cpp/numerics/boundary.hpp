// What lies beyond an end of a tube, or beyond a side. Here u is the velocity along the axis that ends, and v and w are
// along the side.
#pragma once

#include <array>
#include <optional>

#include "model/derived.hpp"
#include "model/presence.hpp"

namespace bnlab {

struct Boundary {
  enum class Kind : unsigned char { transmissive, wall, periodic, open, fixed, reservoir };

  Kind kind = Kind::open;
  std::array<std::optional<double>, slot_count> fixed{};  ///< The fields left out are copied from inside.
  Primitive reservoir{};                                  ///< The state at rest in the vessel.
  ByTemperature by_temperature{};                         ///< Of `fixed`.
  std::optional<double> mass_flux{};  ///< Of a fixed end, along the axis: see numerics/mass_flux.hpp.

  /// The u that the end gives phase k, from 0, if it gives one.
  [[nodiscard]] std::optional<double> velocity(std::size_t k) const {
    if (kind == Kind::wall) return 0;
    return kind == Kind::fixed ? fixed[field_of(bnlab::Kind::velocity, static_cast<int>(k) + 1)] : std::nullopt;
  }
};

/// The state that meets the one `inside` on the end, unless that is open or has a mass flux. `outward` is -1 at a lower
/// end and 1 at an upper one.
FullState beyond(const Boundary& end, const FullState& inside, double outward, const Laws& laws, const Sources& sources,
                 const Presence& presence);

}  // namespace bnlab
