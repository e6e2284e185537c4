#pragma once

#include <algorithm>
#include <string_view>

#include "study/exact.hpp"

/// A jump at the middle of [-1, 1], with air in both phases unless the laws are given.
inline bnlab::Problem tube(const bnlab::Primitive& left, const bnlab::Primitive& right, const bnlab::Laws& laws = {}) {
  bnlab::Problem problem;
  problem.axes[0].low = -1;
  problem.end_time = 0.15;
  problem.laws = laws;
  problem.initial = bnlab::RiemannData{0, left, right};
  return problem;
}

/// After Coquel, Hérard, Saleh and Seguin, ESAIM M2AN 48 (2014).
inline bnlab::Problem isentropic_tube() {
  return tube({0.1, 0.85, 0.4609513139, 0.614125, 0.96, 0.0839315299, 0.9406040612287403},
              {0.6, 1.2520240113, 0.7170741165, 1.9626279235918935, 0.2505659851, -0.3764790609, 0.12542472898877335},
              {bnlab::Isentropic{.kappa = 1, .gamma = 3}, bnlab::Isentropic{.kappa = 1, .gamma = 1.5}});
}

/// `p(rho, e)` on a grid of `nodes` by `nodes` even steps.
template <class Pressure>
bnlab::Table tabulated(Pressure p, std::array<double, 2> rho, std::array<double, 2> e, int nodes) {
  bnlab::TableData data;
  for (int i = 0; i < nodes; ++i) {
    data.rho.push_back(rho[0] + (rho[1] - rho[0]) * i / (nodes - 1));
    data.e.push_back(e[0] + (e[1] - e[0]) * i / (nodes - 1));
  }
  for (const double density : data.rho) {
    data.p.emplace_back();
    for (const double energy : data.e) data.p.back().push_back(p(density, energy));
  }
  return bnlab::Table(data);
}

inline bnlab::Table tabulated_air() {
  return tabulated([](double rho, double e) { return 0.4 * rho * e; }, {0.05, 4}, {0.5, 12}, 12);
}

/// Test 1's states under each kind of law, named. The isentropic law has its own.
inline std::vector<std::pair<const char*, bnlab::Problem>> one_problem_per_law() {
  using namespace bnlab;
  const auto under = [](const Laws& laws) {
    return tube({0.2, 0.2143, -0.02609, 0.3, 1.00003, 0.00007, 1}, {0.7, 0.96964, -0.03629, 0.95776, 0.99993, 0, 1},
                laws);
  };
  const Table curved =
      tabulated([](double rho, double e) { return 0.4 * rho * e * (1 + 0.3 * rho) + 0.05 * rho * rho * rho; },
                {0.05, 4}, {0.5, 12}, 24);
  return {{"stiffened", under({stiffened_gas(2, 0.1), stiffened_gas(3, 1)})},
          {"nasg", under({Nasg{.gamma = 1.4, .p_inf = 0.1, .b = 0.3}, Nasg{.gamma = 1.2, .p_inf = 1, .b = 0.4}})},
          {"jwl", under({Jwl(), Jwl()})},
          {"table", under({curved, tabulated_air()})},
          {"isentropic", isentropic_tube()}};
}

inline bool has_notice(const std::vector<bnlab::Issue>& notices, std::string_view code) {
  return std::ranges::any_of(notices, [code](const bnlab::Issue& notice) { return notice.code == code; });
}
