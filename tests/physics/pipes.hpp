// Small problems of water, air and steam in SI units.
#pragma once

#include "physics/runs.hpp"
#include "physics/uniform.hpp"
#include "problem/defaults.hpp"
#include "problem/read.hpp"
#include "problem/write.hpp"

namespace bnlab::test {

/// A jump in the middle of a pipe one metre long, on 200 cells, with the defaults of `format`.
inline Problem pipe(int format, const Laws& laws, const Primitive& left, const Primitive& right, double end_time) {
  Problem problem;
  problem.laws = laws;
  problem.initial = RiemannData{0.5, left, right};
  problem.end_time = end_time;
  if (format == 2) std::tie(problem.sources, problem.numerics) = std::pair(default_sources, default_numerics);
  problem.numerics.cells = 200;
  return problem;
}

inline Problem with_one_velocity_and_pressure(Problem problem) {
  problem.sources.velocity = problem.sources.pressure = instant;
  return problem;
}

inline Boundary fixed_pressure(double p) { return {Boundary::Kind::fixed, {{{}, {}, {}, p, {}, {}, p}}}; }

inline Primitive water_at(double u) { return {1e-9, 1.2, u, 1e5, 1000, u, 1e5}; }

inline Problem water_against_vacuum(int format) {
  return pipe(format, pair_of("air", "water"), {1e-6, 1.2, 0, 1e5, 1000, 0, 1e5},
              {1 - 1e-6, 1.2e-7, 0, 0.01, 1000, 0, 0.01}, 2.4e-4);
}

inline Problem water_pulled_apart(int format) {
  return with_one_velocity_and_pressure(pipe(format, pair_of("air", "water"), water_at(-1), water_at(1), 2.4e-4));
}

inline Problem water_hammer(int format) {
  Problem problem = pipe(format, pair_of("air", "water"), water_at(1), water_at(1), 1e-3);
  set_ends(problem, Boundary::Kind::wall);
  return with_one_velocity_and_pressure(problem);
}

/// A gas drawn through a Laval nozzle, whose wall is a phase 2 too heavy to move. Its exit is 3 times its throat.
inline Problem nozzle(int format, std::size_t cells) {
  Problem problem = pipe(format, {ideal_gas(1.4), stiffened_gas(1.4, 100)}, {}, {}, 8);
  Profile profile;
  for (int i = 0; i <= 200; ++i) {
    const double x = i / 200.0;
    profile.x.push_back(x);
    profile.states.push_back({0.3 + 2.4 * square(x - 0.5), 1, 0, 1, 1e9, 0, 1});
  }
  problem.initial = profile;
  set_ends(problem, {Boundary::Kind::fixed, {{{}, 1, {}, 1}}}, {Boundary::Kind::fixed, {{{}, {}, {}, 0.02}}});
  problem.numerics.cells = cells;
  return problem;
}

/// Each path of a cure is a section of the problem and a key in it.
inline Problem cured(const Problem& problem, const Cure& cure) {
  Json document = to_json(problem);
  for (const auto& [path, value] : cure.set.members()) {
    const std::string section = path.substr(0, path.find('.'));
    document.set(section, Json(document[section]).set(path.substr(section.size() + 1), value));
  }
  return read_problem(document.dump());
}

inline Solver finished(const Problem& problem) {
  Solver solver(problem);
  solver.advance_to(problem.end_time);
  return solver;
}

}  // namespace bnlab::test
