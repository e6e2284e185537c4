#include "problem/state_formula.hpp"

#include "model/derived.hpp"
#include "problem/saturation.hpp"

namespace bnlab {

bool StateFormula::varies() const {
  return std::ranges::any_of(fields, [](const auto& formula) { return formula && formula->varies(); });
}

std::optional<double> StateFormula::value(std::size_t slot, Point point) const {
  const std::optional<Formula>& formula = fields[slot];
  if (!formula) return std::nullopt;
  for (std::size_t k = 0; k < 2; ++k) {
    if (const auto& pair = boiling[k]; pair && slot == field_of(Kind::density, static_cast<int>(k) + 1))
      return boiling_temperature(*pair, formula->at(point));
  }
  return formula->at(point);
}

Primitive StateFormula::at(Point point, const Laws& laws, Primitive rest) const {
  for (std::size_t slot = 0; slot < slot_count; ++slot) rest[slot] = value(slot, point).value_or(rest[slot]);
  return with_densities(rest, by_temperature, laws);
}

}  // namespace bnlab
