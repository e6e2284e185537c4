// Seeded problems in SI units, as users bring them: a liquid with its vapour or with air, in a pipe one metre long.
#pragma once

#include <string>

#include "problem/defaults.hpp"
#include "problem/materials.hpp"
#include "problem/read.hpp"
#include "support/draw.hpp"
#include "support/runs.hpp"

namespace bnlab::testing {

struct Fluids {
  const char* gas;
  const char* liquid;
  double coldest, hottest;  ///< In K.
  bool boils;               ///< The gas is the liquid's vapour.
};

inline constexpr std::array<Fluids, 5> real_fluids{{{"air", "water", 280, 350, false},
                                                    {"air", "liquid-water-nasg", 280, 350, false},
                                                    {"steam", "liquid-water", 300, 500, true},
                                                    {"steam-nasg", "liquid-water-nasg", 300, 550, true},
                                                    {"dodecane-vapour", "liquid-dodecane", 400, 600, true}}};

inline constexpr std::array<const char*, 7> flow_kinds{"tube",   "vacuum",   "pulled apart", "hammer",
                                                       "inflow", "blowdown", "gravity"};

/// One fluid pair at one temperature.
struct Filling {
  Laws laws;
  double temperature;

  [[nodiscard]] double density(const Law& law, double p) const {
    const Nasg& fluid = *as_nasg(law);
    if (fluid.cv == 0) return 1000;  // the water for shocks has no temperature
    return 1 / (fluid.b + (fluid.gamma - 1) * fluid.cv * temperature / (p + fluid.p_inf));
  }
  [[nodiscard]] Primitive state(double alpha1, double p, double u = 0) const {
    return {alpha1, density(laws.phase1, p), u, p, density(laws.phase2, p), u, p};
  }
};

/// Either phase at 0, 1e-9, 1e-6, 1e-3 or a half; mostly the gas.
inline double draw_fraction(Draw& draw) {
  const double rare = draw.one_of(std::array{0.0, 1e-9, 1e-6, 1e-3, 0.5});
  return draw.chance(0.7) ? rare : 1 - rare;
}

inline void draw_flow(Problem& problem, std::size_t kind, const Filling& filling, Draw& draw) {
  const double alpha = draw_fraction(draw);
  const double other = draw.chance(0.5) ? 1 - alpha : draw_fraction(draw);
  const double wet = min(alpha, 1 - alpha);
  const double p = 1e5 * draw.decades(0, 1);
  const auto start = [&](const Primitive& left, const Primitive& right) {
    problem.initial = RiemannData{0.5, left, right};
  };
  const auto fill = [&](const Primitive& state) { start(state, state); };
  Boundary& left = left_end(problem);
  Boundary& right = right_end(problem);
  const std::string_view name = flow_kinds[kind];
  if (name == "tube") {
    start(filling.state(alpha, 1e5 * draw.decades(0.3, 4)), filling.state(other, 1e5));
  } else if (name == "vacuum") {
    start(filling.state(alpha, p), filling.state(1 - min(wet, 1e-6), draw.decades(-2, 2)));
  } else if (name == "pulled apart") {
    const double u = 2 * pow(250, draw.between(0, 1));
    start(filling.state(wet, p, -u), filling.state(wet, p, u));
  } else if (name == "hammer") {
    fill(filling.state(wet, p, draw.decades(-0.5, 1.5)));
    left.kind = right.kind = Boundary::Kind::wall;
  } else if (name == "inflow") {
    fill(filling.state(alpha, p));
    const Primitive stream = filling.state(other, p, draw.decades(0, 2));
    left = {Boundary::Kind::fixed, {stream.alpha1, stream.rho1, stream.u1, {}, stream.rho2, stream.u2, {}}};
    right = {Boundary::Kind::fixed, {{{}, {}, {}, p, {}, {}, p}}};
  } else if (name == "blowdown") {
    fill(filling.state(alpha, 1e5 * draw.decades(0.5, 2.2)));
    left.kind = Boundary::Kind::wall;
    right = {Boundary::Kind::fixed, {{{}, {}, {}, 1e5, {}, {}, 1e5}}};
  } else {
    start(filling.state(alpha, p), filling.state(other, p));
    left.kind = right.kind = Boundary::Kind::wall;
    problem.axes[0].gravity = draw.chance(0.5) ? 9.81 : -9.81;
  }
}

/// Each exchange that the laws allow is off, instant, or finite: a half-and-half mixture at one bar then relaxes in
/// 0.1 microseconds to 10 milliseconds.
inline void draw_exchanges(Sources& sources, const Fluids& fluids, const Laws& laws, Draw& draw) {
  const auto rate = [&](double per_unit_time) {
    const double finite = per_unit_time / draw.decades(-7, -2);
    return draw.one_of(std::array{0.0, finite, instant});
  };
  sources.velocity = rate(0.5);
  sources.pressure = rate(1 / 3e5);
  if (has_temperature(laws.phase2)) sources.temperature = rate(500);
  if (fluids.boils) sources.chemical = rate(1e-3);
  sources.evaporation_only = sources.chemical > 0 && draw.chance(0.5);
}

/// The same flow with the liquid as phase 1.
inline void swap_phases(Problem& problem) {
  const auto swap_fields = [](auto& state) {
    for (std::size_t field = 1; field < 4; ++field) std::swap(state[field], state[field + 3]);
  };
  std::swap(problem.laws.phase1, problem.laws.phase2);
  auto& data = std::get<RiemannData>(problem.initial);
  for (Primitive* state : {&data.left, &data.right}) {
    swap_fields(*state);
    state->alpha1 = 1 - state->alpha1;
  }
  for (Boundary* end : {&left_end(problem), &right_end(problem)}) {
    swap_fields(end->fixed);
    if (end->fixed[0]) end->fixed[0] = 1 - *end->fixed[0];
  }
  problem.sources.evaporation_only = false;
  problem.title += ", the liquid first";
}

/// The largest |u| + c of the initial data.
inline double initial_speed(const Problem& problem) {
  const auto& data = std::get<RiemannData>(problem.initial);
  return max(fastest_sound(data.left, problem.laws), fastest_sound(data.right, problem.laws));
}

/// With the defaults. It lasts while sound crosses 0.4 of an open pipe, or a closed one twice.
inline Problem real_fluid_problem(std::uint64_t seed, std::size_t cells) {
  Draw draw(seed);
  const Fluids& fluids = real_fluids[seed % real_fluids.size()];
  const std::size_t kind = seed % flow_kinds.size();
  Problem problem;
  problem.title = std::string(flow_kinds[kind]) + ", " + fluids.gas + " and " + fluids.liquid;
  problem.laws = {material(fluids.gas).law, material(fluids.liquid).law};
  problem.numerics = default_numerics;
  problem.numerics.cells = cells;
  problem.sources = default_sources;
  draw_flow(problem, kind, {problem.laws, draw.between(fluids.coldest, fluids.hottest)}, draw);
  draw_exchanges(problem.sources, fluids, problem.laws, draw);
  if (draw.chance(0.2)) swap_phases(problem);
  problem.end_time = (left_end(problem).kind == Boundary::Kind::open ? 0.4 : 2) / initial_speed(problem);
  return revised(problem, {});
}

struct Outcome {
  double steps_over_need;  ///< The need is that of the initial |u| + c.
  std::string stop;        ///< Empty if the run finished.
  std::optional<Cure> cure;
};

/// A run that has taken thirty times the steps that it needs counts as one that does not finish.
inline Outcome outcome_of(const Problem& problem) {
  const double need = problem.end_time * initial_speed(problem) / (problem.numerics.cfl * problem.mesh().dx());
  Solver solver(problem);
  Outcome outcome{};
  try {
    solver.step(static_cast<std::int64_t>(30 * need));
    if (!solver.done()) outcome.stop = "too slow";
    for (const auto& [issue, cure] : solver.warnings()) {
      if (issue.code == "short-steps") outcome.cure = cure;
    }
  } catch (const Stop& stop) {
    outcome = {0, stop.what(), stop.cure};
  }
  outcome.steps_over_need = static_cast<double>(solver.steps()) / need;
  return outcome;
}

}  // namespace bnlab::testing
