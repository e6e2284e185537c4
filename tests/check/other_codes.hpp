// Solvers such as a user of `check` might write. They share no code with the product, and only read its problems.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <sstream>
#include <string>
#include <vector>

#include "support/printed_run.hpp"

namespace bnlab::testing {

/// What HLL needs of a cell. The system is dU/dt + dF/dx + `coupling` d(alpha1)/dx = 0, and alpha1 is U[0].
struct Physics {
  printed::Vector flux, coupling;
  double slowest, fastest;
  std::vector<double> columns;  ///< What the code prints after x.
};

/// The seven equations of Baer and Nunziato.
struct TwoPhases {
  static constexpr const char* header = "x alpha1 rho1 u1 p1 rho2 u2 p2";
  printed::Gas gas1, gas2;

  [[nodiscard]] printed::Vector cell(const Primitive& s) const {
    return printed::cell_of({s.alpha1, s.rho1, s.u1, s.p1, s.rho2, s.u2, s.p2}, gas1, gas2);
  }
  [[nodiscard]] Physics physics(const printed::Vector& q) const {
    const auto [a, b] = printed::side_of(q, gas1, gas2);
    return {{0, q[3], q[4], q[3] * a.u + a.alpha * a.p, q[4] * b.u + b.alpha * b.p, (q[5] + a.alpha * a.p) * a.u,
             (q[6] + b.alpha * b.p) * b.u},
            {b.u, 0, 0, -a.p, a.p, -a.p * b.u, a.p * b.u},
            std::min(a.u - a.c, b.u - b.c),
            std::max(a.u + a.c, b.u + b.c),
            {a.alpha, 1 / a.tau, a.u, a.p, 1 / b.tau, b.u, b.p}};
  }
};

/// Euler's equations for a mixture at one velocity and pressure, whose law follows a fraction that the flow carries.
struct OneMixture {
  static constexpr const char* header = "x rho u p";
  printed::Gas gas1, gas2;

  /// The internal energy per volume is `slope` p + `offset`.
  [[nodiscard]] std::pair<double, double> law(double alpha1) const {
    const double one = alpha1 / (gas1.gamma - 1);
    const double two = (1 - alpha1) / (gas2.gamma - 1);
    return {one + two, one * gas1.gamma * gas1.p_inf + two * gas2.gamma * gas2.p_inf};
  }
  [[nodiscard]] printed::Vector cell(const Primitive& s) const {
    const auto [rho, u, p] = s.alpha1 > 0.5 ? std::array{s.rho1, s.u1, s.p1} : std::array{s.rho2, s.u2, s.p2};
    const auto [slope, offset] = law(s.alpha1);
    return {s.alpha1, rho, rho * u, slope * p + offset + rho * u * u / 2};
  }
  [[nodiscard]] Physics physics(const printed::Vector& q) const {
    const auto [slope, offset] = law(q[0]);
    const double u = q[2] / q[1];
    const double p = (q[3] - q[2] * u / 2 - offset) / slope;
    const double c = std::sqrt(((slope + 1) * p + offset) / (slope * q[1]));
    return {{0, q[2], q[2] * u + p, (q[3] + p) * u}, {u}, u - c, u + c, {q[1], u, p}};
  }
};

/// `lax_friedrichs` is HLL with waves that cross a whole cell in each step. `paper` is the printed relaxation scheme.
enum class OtherCode : std::uint8_t { hll, lax_friedrichs, paper };

/// One step, of at most `longest`, with transmissive ends. Returns its length.
template <class System>
double hll_step(const System& system, OtherCode code, std::vector<printed::Vector>& cells, double dx, double longest) {
  std::vector<Physics> at;
  double speed = 0;
  for (const printed::Vector& cell : cells) {
    at.push_back(system.physics(cell));
    speed = std::max({speed, -at.back().slowest, at.back().fastest});
  }
  const double dt = std::min(0.8 * dx / speed, longest);
  const std::vector<printed::Vector> old = cells;
  for (std::size_t j = 0; j + 1 < cells.size(); ++j) {
    const Physics& l = at[j];
    const Physics& r = at[j + 1];
    const double slow = code == OtherCode::hll ? std::min({0.0, l.slowest, r.slowest}) : -speed / 0.8;
    const double fast = code == OtherCode::hll ? std::max({0.0, l.fastest, r.fastest}) : speed / 0.8;
    for (std::size_t k = 0; k < old[j].size(); ++k) {
      const double jump = r.flux[k] - l.flux[k] + (l.coupling[k] + r.coupling[k]) / 2 * (old[j + 1][0] - old[j][0]);
      const double between = (fast * old[j + 1][k] - slow * old[j][k] - jump) / (fast - slow);
      cells[j][k] -= dt / dx * slow * (between - old[j][k]);
      cells[j + 1][k] -= dt / dx * fast * (old[j + 1][k] - between);
    }
  }
  return dt;
}

/// The table that the code writes at the problem's end time.
template <class System>
std::string table_from(OtherCode code, const Problem& problem, std::size_t cells) {
  const System system{printed_gas(problem.laws.phase1), printed_gas(problem.laws.phase2)};
  const Mesh mesh{problem.axes[0].low, problem.axes[0].high, cells};
  std::vector<printed::Vector> start;
  start.reserve(cells);
  for (std::size_t j = 0; j < cells; ++j) start.push_back(system.cell(initial_state(problem.initial, mesh.centre(j))));
  printed::Run run{system.gas1, system.gas2, mesh.dx(), false, start};
  while (run.time < problem.end_time) {
    if (code == OtherCode::paper) {
      run.step(problem.end_time);
    } else {
      run.time += hll_step(system, code, run.cells, run.dx, problem.end_time - run.time);
    }
  }
  std::ostringstream text;
  text.precision(10);
  text << System::header;
  for (std::size_t j = 0; j < cells; ++j) {
    text << '\n' << mesh.centre(j);
    for (const double value : system.physics(run.cells[j]).columns) text << ' ' << value;
  }
  return text.str() + '\n';
}

}  // namespace bnlab::testing
