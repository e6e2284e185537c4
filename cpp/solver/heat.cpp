#include "solver/heat.hpp"

namespace bnlab {

bool varies_in_space(const Formula& heat) {
  return heat.depends_on(&Point::x) || heat.depends_on(&Point::y) || heat.depends_on(&Point::z);
}

// NOLINTNEXTLINE(*-member-init): only the cells' entries are read
RowHeat::RowHeat(const Domain& domain, Range cells, Index j, double time) : domain_(domain), cells_(cells), row_(j) {
  const Grid& grid = domain.grid;
  const bool varies = domain.faces
                          ? varies_in_space(*domain.heat)
                          : !grid.axes.empty() && domain.heat->depends_on(Point::coordinate(grid.axes[0].direction));
  for (Index i = 0; i < cells.size(); ++i)
    item(power_, i) = varies || i == 0 ? domain.heat->at(domain.centre(cells.first + i, j, time)) : power_[0];
  for (Index i = 0; i < cells.size() && !domain.roles.empty(); ++i) {
    if (domain.role(grid.axes[0].image_of(cells.first + i), j) == Role::filler) item(power_, i) = 0;
  }
}

void RowHeat::add_to(Columns values, Range part, double dt) const {
  for (std::size_t k = 0; k < 2; ++k) {
    const Columns phase = values.from(first_column_of(k));
    for (Index i = 0; i < part.size(); ++i)
      phase[energy_column][i] += phase[fraction_column][i] * (dt * item(power_, part.first - cells_.first + i));
  }
}

double RowHeat::total() const {
  double sum = 0;
  for (Index i = 0; i < cells_.size(); ++i) sum += item(power_, i) * domain_.weight(cells_.first + i, row_);
  return sum;
}

const double* heat_in_lanes(const Domain& domain, Range cells, Index j, double time, double* to) {
  if (!domain.heat) return nullptr;
  const RowHeat row(domain, cells, j, time);
  for (Index i = 0; i < cells.size() + widest_pack; ++i) to[i] = i < cells.size() ? domain.grid.spacing * row.at(i) : 0;
  return to;
}

}  // namespace bnlab
