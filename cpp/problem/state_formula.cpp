#include "problem/state_formula.hpp"

#include "model/derived.hpp"

namespace bnlab {

bool StateFormula::varies() const {
  return std::ranges::any_of(fields, [](const auto& formula) { return formula && formula->varies(); });
}

Primitive StateFormula::at(Point point, const Laws& laws, Primitive rest) const {
  for (std::size_t field = 0; field < slot_count; ++field) {
    if (const auto& formula = fields[field]) rest[field] = formula->at(point);
  }
  return with_densities(rest, by_temperature, laws);
}

}  // namespace bnlab
