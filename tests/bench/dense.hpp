// A flow in which no cell is skipped, and the cost of its steps.
#pragma once

#include <cstdio>
#include <ctime>

#include "plane/planes.hpp"

namespace bnlab::testing {

/// Waves along the diagonal of a closed square or cube. They are 75 cells long, since shorter ones cost more.
inline Json dense_flow(std::size_t dimensions, int phases, int cells) {
  const std::string wave = " * sin(" + brief(cells / 12.0) + (dimensions == 2 ? " * (x + y))" : " * (x + y + z))");
  Json file = json(R"({ "endTime": 10, "phase1": { "eos": { "type": "ideal", "gamma": 1.4 } } })");
  Json state = Json().set("p", "0.65 + 0.35" + wave).set(phases == 1 ? "rho" : "rho1", "0.6 + 0.4" + wave);
  Json domain;
  Json sides;
  for (std::size_t a = 0; a < dimensions; ++a) {
    domain.set(std::string(1, "xyz"[a]), pair(0, 1));
    state.set(std::string(1, "uvw"[a]), (a == 0 ? "0.1" : "0.05") + wave);
    sides.set(side_names[2 * a], "wall").set(side_names[2 * a + 1], "wall");
  }
  if (phases == 2) {
    file.set("phase2", Json(file["phase1"]));
    state.set("alpha1", "0.45 + 0.25" + wave).set("rho2", "0.75 - 0.25" + wave);
  }
  file.set("domain", domain).set("initial", Json().set("state", state)).set("boundaries", sides);
  return file.set("numerics", Json().set("cells", cells));
}

/// Of a cell and step, in processor time.
inline double nanoseconds(Solver& solver) {
  const auto cells = static_cast<std::int64_t>(solver.problem().cell_count());
  solver.step();  // which warms the caches
  const std::clock_t before = std::clock();
  const std::int64_t steps = solver.step(2 + 500'000 / cells);
  return 1e9 * static_cast<double>(std::clock() - before) / CLOCKS_PER_SEC / static_cast<double>(steps * cells);
}

/// As a cell of a table. The problems take turns, and the round with the median ratio stands for all.
inline void print_ratio(const Problem& problem, const Problem& base) {
  Solver own(problem);
  Solver other(base);
  std::vector<std::pair<double, double>> rounds(problem.cell_count() > 600'000 ? 3 : 9);
  for (auto& round : rounds) round = {nanoseconds(own), nanoseconds(other)};
  std::ranges::sort(rounds, {}, [](const auto& round) { return round.first / round.second; });
  const auto [cost, least] = rounds[rounds.size() / 2];
  std::printf(" %.2f (%.0f / %.0f ns) |", cost / least, cost, least);  // NOLINT(*-vararg)
}

}  // namespace bnlab::testing
