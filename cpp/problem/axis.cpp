#include "problem/axis.hpp"

namespace bnlab {

Boundary End::at(Point point, const Laws& laws) const {
  Boundary end = *this;  // NOLINT(*-slicing): the values alone
  if (!variation) return end;
  if (varying_mass_flux) end.mass_flux = varying_mass_flux->at(point);
  if (kind == Kind::reservoir) end.reservoir = variation->at(point, laws, reservoir);
  for (std::size_t slot = 0; slot < slot_count && kind == Kind::fixed; ++slot) {
    if (const auto value = variation->value(slot, point)) end.fixed[slot] = value;
  }
  return end;
}

const End& part_at(const Side& side, Point point) {
  return *std::find_if(side.begin(), side.end() - 1,
                       [&](const End& end) { return end.where && abs(end.where->at(point)) > 0; });
}

}  // namespace bnlab
