// One direction of a problem: its extent, its cross-section, gravity along it, and its two sides.
#pragma once

#include "problem/geometry.hpp"
#include "problem/state_formula.hpp"

namespace bnlab {

/// A boundary as a file states it, at t = 0. Its velocities are rotated to its side, as `rotated_component` says.
struct End : Boundary {
  std::optional<StateFormula> variation{};     ///< If the values of a fixed end or a reservoir vary.
  std::optional<Formula> varying_mass_flux{};  ///< It comes with a `variation`.
  std::optional<Formula> where{};              ///< Of a part of a side: it holds where this is not 0.

  [[nodiscard]] Boundary at(Point point, const Laws& laws) const;
};

/// The parts of a side, of which the first that holds counts. The last holds everywhere, and most sides have no other.
using Side = std::vector<End>;

const End& part_at(const Side& side, Point point);

inline constexpr std::array<std::string_view, 6> side_names{"left", "right", "bottom", "top", "back", "front"};
inline constexpr std::size_t plane_sides = 4;

struct Axis {
  double low = 0, high = 1;
  Geometry geometry{};
  double gravity = 0;
  std::array<Side, 2> sides{Side(1), Side(1)};  ///< Either both are periodic or neither is.
  bool falls_freely = false;                    ///< No hydrostatic pressure is assumed, within a cell or beyond an end.

  [[nodiscard]] bool is_periodic() const { return sides[0].back().kind == Boundary::Kind::periodic; }
};

}  // namespace bnlab
