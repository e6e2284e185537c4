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

Boundary end_at(Boundary end, const StateFormula& formula, Point point, const Laws& laws) {
  if (end.kind == Boundary::Kind::reservoir) end.reservoir = formula.at(point, laws, end.reservoir);
  for (std::size_t field = 0; field < slot_count && end.kind == Boundary::Kind::fixed; ++field) {
    if (const auto& value = formula.fields[field])
      (field < field_count ? end.fixed[field] : end.across[field - field_count]) = value->at(point);
  }
  return end;
}

}  // namespace bnlab
