#include "solver/inventory.hpp"

#include "solver/stepper.hpp"

namespace bnlab {
namespace {

/// Adds a block of row j, by `Grid::volume`.
void add_block(Inventory& sums, const Stepper& stepper, Range block, Index j) {
  const Grid& grid = stepper.domain().grid;
  const Columns cells = stepper.domain().cells[j].shifted(block.first);
  Scratch<most_columns> scratch;
  const BlockColumns states = scratch.columns();
  stepper.kernel().passes(grid.dimensions).states(stepper.method(), cells, block.size(), states);
  for (Index i = 0; i < block.size(); ++i) {
    if (!stepper.domain().is_active(block.first + i, j)) continue;
    const double volume = grid.volume(block.first + i, j);
    const auto [one, two] = load_cell<double, 1>(cells, i);
    const double potential = stepper.domain().potential(block.first + i, j);
    sums.mass1 += volume * one.mass;
    sums.mass2 += volume * two.mass;
    sums.volume1 += volume * one.alpha;
    sums.energy += volume * (one.energy + two.energy + (one.mass + two.mass) * potential);
    const auto share = [&](double alpha, std::size_t k) {
      return alpha == 0 ? 0 : alpha * states[state_column(k, p_column)][i];
    };
    sums.highest_pressure = max(sums.highest_pressure, share(one.alpha, 0) + share(two.alpha, 1));
  }
}

}  // namespace

Inventory inventory_of(const Problem& problem, const Stepper& stepper, const Progress& progress) {
  const Domain& domain = stepper.domain();
  auto sums = domain.sum_over_rows<Inventory>([&](Inventory& layer, Index j) {
    for (Index b = 0; b < domain.blocks_in_row; ++b) add_block(layer, stepper, domain.block(b), j);
  });
  sums.time = progress.time;
  sums.rates = progress.rates;
  for (double* sum : {&sums.mass1, &sums.mass2, &sums.volume1, &sums.energy}) *sum *= domain.grid.plain_volume();
  for (std::size_t k = 0; k < 2; ++k) {  // A run may have left out a law's reference energy.
    const PhaseState<double>& state = phase_of(stepper.method().presence.reference, k);
    const double left_out = energy(problem.laws[k], state.rho, state.p) - energy(stepper.laws()[k], state.rho, state.p);
    sums.energy += (k == 0 ? sums.mass1 : sums.mass2) * left_out;
  }
  return sums;
}

std::vector<InventoryColumn> inventory_columns(const Problem& problem) {
  std::vector<InventoryColumn> columns{
      {"t", [](const Inventory& row) { return row.time; }},
      {"mass1", [](const Inventory& row) { return row.mass1; }},
      {"mass2", [](const Inventory& row) { return row.mass2; }},
      {"volume1", [](const Inventory& row) { return row.volume1; }},
      {"energy", [](const Inventory& row) { return row.energy; }},
      {"pMax", [](const Inventory& row) { return row.highest_pressure; }},
  };
  const std::array<InventoryColumn, side_names.size()> flows{{
      {"flowLeft", [](const Inventory& row) { return row.rates.mass_flows[0]; }},
      {"flowRight", [](const Inventory& row) { return row.rates.mass_flows[1]; }},
      {"flowBottom", [](const Inventory& row) { return row.rates.mass_flows[2]; }},
      {"flowTop", [](const Inventory& row) { return row.rates.mass_flows[3]; }},
      {"flowBack", [](const Inventory& row) { return row.rates.mass_flows[4]; }},
      {"flowFront", [](const Inventory& row) { return row.rates.mass_flows[5]; }},
  }};
  const std::vector<std::size_t> metered = metered_boundaries(problem);
  for (std::size_t n = 0; n < metered.size(); ++n)
    columns.push_back({"flow:" + std::string(problem.side_name(metered[n])), flows[n].of});
  for (std::size_t side = 0; side < 2 * problem.axes.size() && metered.empty(); ++side) {
    if (!problem.axes[side / 2].is_periodic()) columns.push_back(flows[side]);
  }
  if (problem.polygons) {
    columns.push_back({"forceX", [](const Inventory& row) { return row.rates.force[0]; }});
    columns.push_back({"forceY", [](const Inventory& row) { return row.rates.force[1]; }});
    if (problem.dimensions() == 3)
      columns.push_back({"forceZ", [](const Inventory& row) { return row.rates.force[2]; }});
  }
  if (problem.heat) columns.push_back({"heat", [](const Inventory& row) { return row.rates.heat; }});
  return columns;
}

}  // namespace bnlab
