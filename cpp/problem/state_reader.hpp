// The states of a problem file, by any of the keys that may give them: rho1 or T1, p1 or p, numbers or formulas.
#pragma once

#include <functional>

#include "problem/problem.hpp"

namespace bnlab {

/// The law of each phase, unless it had a fault. States are then checked as far as they can be without it.
struct KnownLaws : std::array<std::optional<Law>, 2> {
  std::array<std::optional<Material>, 2> materials{};  ///< Of the phases that name one.
};

inline constexpr Primitive unknown_state{not_a_number, not_a_number, not_a_number, not_a_number,
                                         not_a_number, not_a_number, not_a_number};

/// Where a file gives a field, or would.
struct Entry {
  Node node;
  bool is_temperature = false;     ///< In place of the density.
  std::optional<Node> boils_at{};  ///< The pressure, if that temperature is "saturation".
};

/// Values that had a fault are NaN in what it returns.
struct StateReader {
  /// The entry of a field, by its index, in the state with some index.
  using Place = std::function<Entry(std::size_t state, std::size_t field)>;

  const KnownLaws& laws;
  const Parameters& parameters;
  bool one_fluid;
  Variables variables;  ///< With y a state has a v too, and with z a w.
  std::size_t normal =
      0;  ///< The axis of a side. The velocity along it is read as u, and the file's u takes its place.

  [[nodiscard]] std::size_t components() const { return variables.z ? 3 : (variables.y ? 2 : 1); }

  /// Whether the node is an object with the keys of a state, and perhaps one more.
  [[nodiscard]] bool is_state(const Node& node, std::string_view extra_key = "") const;
  /// A key for one phase goes before the key for both.
  [[nodiscard]] Entry entry(const Node& state, std::size_t field) const;
  /// One component of the velocity of phase 0 or 1, rotated to the `normal`.
  [[nodiscard]] Node velocity(const Node& state, std::size_t phase, std::size_t component) const;
  [[nodiscard]] bool may_be_left_out(const Primitive& state, std::size_t field) const;
  [[nodiscard]] double value(const Entry& entry, std::size_t field, Point point) const;

  /// Several states, of which those that lack a phase take its values from the others.
  [[nodiscard]] std::vector<Primitive> states(std::size_t count, const Place& place,
                                              const std::function<Point(std::size_t)>& point) const;
  /// Turns temperatures into densities, checks each phase against its law, and supplies a barotropic pressure.
  void complete(Primitive& state, const std::function<Entry(std::size_t field)>& place, Point point) const;

  /// The formulas of a state's given fields, which must be free of faults.
  [[nodiscard]] StateFormula formula(const Node& state) const;
  /// Whether the formula gives a state that the laws admit. If not, it records why.
  [[nodiscard]] bool admits(const Node& state, const StateFormula& formula, const Primitive& rest, Point point) const;
  [[nodiscard]] Laws known_laws() const { return {laws[0].value_or(Law{}), laws[1].value_or(Law{})}; }
};

/// Whether a part of a file uses more than the seven fields as numbers.
bool uses_shorthand(const Json& part);

}  // namespace bnlab
