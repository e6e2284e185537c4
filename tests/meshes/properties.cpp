// The theorems, and what must not change a result, on seeded meshes and bodies.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>

#include "meshes/harsh_run.hpp"
#include "meshes/meshes.hpp"
#include "plane/harsh_planes.hpp"
#include "riemann/sided.hpp"
#include "solver/diagnostics.hpp"

namespace bnlab::testing {
namespace {

/// One to four, about the square from -0.5 to 0.5: large, tiny, thin, touching, or cut by a side.
Json random_bodies(std::uint64_t seed) {
  Draw draw(seed + 1000);
  Json bodies;
  for (std::uint64_t n = 0; n <= seed / 2 % 4; ++n) {
    const double x = draw.between(-0.55, 0.55);
    const double y = draw.between(-0.55, 0.55);
    const double size = draw.chance(0.3) ? draw.decades(-3, -1.3) : draw.between(0.05, 0.25);
    const double angle = draw.between(0, 2 * std::numbers::pi);
    const auto at = [&](double along, double across) {
      return pair(x + along * std::cos(angle) - across * std::sin(angle),
                  y + along * std::sin(angle) + across * std::cos(angle));
    };
    const auto disc = [&](const Json& centre) {
      return Json().set("disc", Json().set("centre", centre).set("radius", size));
    };
    if (draw.chance(0.5)) {
      bodies.push(
          Json().set("polygon", Json().push(at(-0.3, 0)).push(at(0.3, 0)).push(at(draw.between(-0.3, 0.3), size))));
      continue;
    }
    bodies.push(disc(at(0, 0)));
    if (draw.chance(0.4)) bodies.push(disc(at(2 * size, 0)));
  }
  return bodies;
}

/// A plane about that square: among bodies for an even seed, and else on triangles and quadrangles.
Problem on_random_cells(const Json& file, std::uint64_t seed, int cells = 12) {
  if (seed % 2 == 0)
    return changed(Json(file).set("bodies", random_bodies(seed)).dump(),
                   Json().set("numerics.cells", pair(cells + 2, cells)).dump());
  return on_mesh(file, {cells, cells - 2, 0.5 * static_cast<double>(seed / 2 % 3), 0.24, seed});
}

/// `harsh_plane` ties its options to the seed's parity, so that is halved.
Problem harsh_box(std::uint64_t seed, int order, std::string_view changes = "{}", int cells = 12) {
  const Json file = harsh_plane(seed / 2, order).set("boundaries", all_sides("wall"));
  return on_random_cells(overlaid(file, json(changes)), seed, cells);
}

/// Air and water at one pressure, with these fractions and this velocity.
Json still_file(const char* alpha, double u, double v, bool is_mixture) {
  Json file = json(R"({ "domain": { "x": [-0.5, 0.5], "y": [-0.5, 0.5] }, "endTime": 1, "numerics": { "cells": 12 },
    "phase1": { "eos": { "type": "ideal", "gamma": 1.4 } },
    "phase2": { "eos": { "type": "stiffened", "gamma": 4.4, "pInf": 6e8 } } })");
  if (is_mixture) file.set("sources", Json().set("velocity", "instant").set("pressure", "instant"));
  const Json state = json(R"({ "rho1": 1.2, "rho2": 1000, "p": 1e5 })").set("alpha1", alpha).set("u", u).set("v", v);
  return file.set("initial", Json().set("state", state));
}

/// From the velocity (u, v) in m/s, and from 1 bar in the pressure that such a speed makes in water.
double greatest_departure(const Solver& solver, double u, double v) {
  return most_over(solver, [&](const Primitive& state, Point) {
    const auto of = [&](double alpha, double own_u, double own_v, double p) {
      return alpha < least_presence ? 0 : std::hypot(own_u - u, own_v - v) + abs(p - 1e5) / 1.6e6;
    };
    return larger(of(state.alpha1, state.u1, state.v1, state.p1), of(1 - state.alpha1, state.u2, state.v2, state.p2));
  });
}

/// The least that any cell makes of phase k's entropy in the next step, in units of the rounding of the largest term.
/// The entropy is the textbook's for a stiffened gas, and rides on the mass fluxes of the scheme.
double least_entropy_production(Solver& solver, std::size_t k) {
  const Problem& problem = solver.problem();
  const PolygonMesh& mesh = *problem.polygons;
  const Nasg& gas = *as_nasg(problem.laws[k]);
  const auto thermal = [&](const FullPhase& own) {
    return (own.energy - 0.5 * dot(own.momentum, own.momentum) / own.mass) / own.alpha - gas.p_inf;
  };
  const auto entropy = [&](const FullPhase& own) { return log(thermal(own)) - gas.gamma * log(own.mass / own.alpha); };
  const Checkpoint before = solver.checkpoint();
  solver.step();
  const Checkpoint after = solver.checkpoint();
  std::vector<double> made;
  double scale = 0;
  for (std::size_t j = 0; j < mesh.cells.size(); ++j) {
    const FullPhase& old = before.cells[j][k];
    made.push_back(after.cells[j][k].mass * entropy(after.cells[j][k]) - old.mass * entropy(old));
    scale = larger(scale, old.mass * (abs(entropy(old)) + abs(old.energy) / (old.alpha * thermal(old))));
  }
  for (const auto& [from, to, owner, neighbour, more] : mesh.faces) {
    if (neighbour < 0) continue;
    const auto [a, b] = std::pair(item(mesh.nodes, from), item(mesh.nodes, to));
    const double length = bnlab::distance(a, b);
    const Vertex normal{(b[1] - a[1]) / length, (a[0] - b[0]) / length};
    const auto state = [&](Index cell) {
      return to_face(to_state(item(before.cells, cell), problem.laws), normal, 2).state;
    };
    const FaceFlux<double> flux = sided_flux<double>(state(owner), state(neighbour), {problem.laws, Whitham::fan});
    const double mass = phase_of(flux.minus, k).mass;
    const double carried = (after.progress.time - before.progress.time) * length * mass *
                           entropy(item(before.cells, mass > 0 ? owner : neighbour)[k]);
    item(made, owner) += carried / item(mesh.cells, owner).area;
    item(made, neighbour) -= carried / item(mesh.cells, neighbour).area;
  }
  return std::accumulate(made.begin(), made.end(), infinity, smaller) / scale;
}

}  // namespace

TEST_CASE("On random cells rest stays rest, across a jump of alpha and about an axis too") {
  for (std::uint64_t seed = 0; seed < 96; ++seed) {
    Json file = still_file(seed / 8 % 2 == 0 ? "0.5 + 0.4 * sin(9 * x + 5 * y)" : "x + 2 * y > 0.1 ? 1 : 0", 0, 0,
                           seed / 16 % 2 == 0);
    if (seed % 3 == 0) file = overlaid(file, json(R"({ "geometry": "axisymmetric", "domain.y": [0, 1] })"));
    Solver solver(on_random_cells(file, seed));
    solver.step(40);
    CAPTURE(seed);
    CHECK(greatest_departure(solver, 0, 0) < 1e-8);
  }
}

TEST_CASE("A uniform flow along a slanted wall stays so, and so does one along a thin plate") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Draw draw(seed);
    const double angle = draw.between(0, 2 * std::numbers::pi);
    const double speed = draw.decades(0, 3.5);
    const auto at = [&](double along, double across) {
      return Vertex{along * std::cos(angle) - across * std::sin(angle),
                    along * std::sin(angle) + across * std::cos(angle)};
    };
    const auto [u, v, w] = at(speed, 0);
    Json file = still_file(seed % 5 == 0 ? "1" : "0.3", u, v, seed / 2 % 2 == 0);
    const double low = draw.between(-0.3, 0.3);
    const double high = low + draw.decades(-4, 0.3);
    Json corners;
    for (const Vertex corner : {at(-2, low), at(2, low), at(2, high), at(-2, high)})
      corners.push(pair(corner[0], corner[1]));
    Solver solver(seed % 2 == 0 ? changed(file.set("bodies", Json().push(Json().set("polygon", corners))).dump())
                                : on_mesh(file.set("boundaries", Json().set("bottom", "wall").set("top", "wall")),
                                          {12, 9, 0.7, 0.24, seed}, at));
    solver.step(40);
    CAPTURE(seed);
    CHECK(greatest_departure(solver, u, v) < 1e-7);
  }
}

TEST_CASE("On random cells harsh data stay positive and keep their totals, and 99 % finish", "[slow]") {
  const int order = GENERATE(1, 2);
  int stopped = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    CAPTURE(order, seed);
    constexpr std::array changes{R"({ "geometry": "axisymmetric", "domain.y": [0, 1] })", "{}", "{}"};
    const int cells = seed % 10 == 0 ? 40 : 12;  // The larger have far cells.
    stopped += check_harsh_run(Solver(harsh_box(seed, order, changes[seed % 3], cells)), order) ? 1 : 0;
  }
  CHECK(stopped <= 3);
}

TEST_CASE("At first order no polygon destroys entropy of either phase") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Solver solver(harsh_box(seed, 1, R"({ "numerics.whitham": "fan", "numerics.sharpen": false,
      "sources.velocity": 0, "sources.pressure": 0 })"));
    CAPTURE(seed);
    for (std::size_t step = 0; step < 6; ++step) CHECK(least_entropy_production(solver, step % 2) > -1e-11);
  }
}

TEST_CASE("The grid and the band about a body give what the polygons alone do, and account for all that is supplied") {
  const char* const changes = GENERATE(
      R"({ "sources": { "gravity": [1, -2], "heat": "2 + x" } })",
      R"({ "geometry": "axisymmetric", "domain.y": [0, 2], "boundaries.bottom": "wall" })",
      R"({ "boundaries.bottom": { "fixed": { "u": 0.1, "v": "0.3 + x / 9" } }, "boundaries.top": { "fixed": { "p": 1.8 } } })",
      R"({ "sources": { "velocity": "instant", "pressure": "instant" }, "numerics.sharpen": true,
        "initial.state.alpha1": 0, "initial.shapes[0].state.alpha1": 1 })",
      R"({ "numerics.order": 1, "sources": { "velocity": 3, "pressure": 3 } })");
  const Json file = overlaid(file_of("explosion", R"({ "endTime": 0.4, "numerics.cells": 48, "bodies": [
    { "disc": { "centre": [-0.4, 0.5], "radius": 0.15 } }, { "polygon": [[0.6, 0.2], [1.1, 0.1], [1.1, 0.4]] }] })"),
                             json(changes));
  Problem problem = changed(file.dump());
  Solver overset(problem);
  problem.bodies.clear();
  Solver polygons(problem);
  REQUIRE(!overset.stepper().domain().faces->setting.has_slices);
  REQUIRE(polygons.stepper().domain().faces->setting.has_slices);
  for (int step = 1; step <= 250; ++step) {
    for (Solver* const solver : {&overset, &polygons}) solver->advance_to(step * problem.end_time / 250);
  }
  CAPTURE(changes);
  CHECK(plane_distance(problem.laws, overset.snapshot(), [&](std::size_t j) { return polygons.at(j); }) < 1e-3);
  for (const Solver* const solver : {&overset, &polygons}) {
    const auto [mass1, mass2, momentum, energy, momentum_y, momentum_z] = Diagnostics::guarantees(*solver).drift;
    for (const double drift : {mass1, mass2, momentum, energy.value(), momentum_y.value_or(0)})
      CHECK(abs(drift) < 1e-13);
  }
}

TEST_CASE("A look ahead, and a return to a checkpoint, change no bit of a run among bodies") {
  const Problem problem = changed("prism", R"({ "numerics.cells": 60 })");
  Solver solver(problem);
  static_cast<void>(solver.snapshot_at(0.4 * problem.end_time));
  const Checkpoint kept = solver.checkpoint();
  solver.step(5);
  solver.restore(kept);
  solver.advance_to(problem.end_time);
  CHECK(have_same_bits(solver.snapshot(), result_of(problem)));
}

TEST_CASE("A body shortens the step by at most half") {
  for (std::uint64_t seed = 0; seed < 200; seed += 2) {
    Json file = still_file("1", 0, 0, false);
    if (seed % 3 == 0) file = overlaid(file, json(R"({ "geometry": "axisymmetric", "domain.y": [0, 1] })"));
    Solver among(on_random_cells(file, seed));
    Solver without(changed(file.dump(), R"({ "numerics.cells": [14, 12] })"));
    for (Solver* const solver : {&among, &without}) solver->step();
    CAPTURE(seed);
    CHECK(among.time() >= 0.5 * without.time());
  }
}

TEST_CASE("On random cells every kernel and any number of threads give the same bits") {
  const int order = GENERATE(1, 2);
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    const int cells = seed < 20 ? 4 + static_cast<int>(seed) : 50;
    const Problem harsh = harsh_box(seed, order, R"({ "sources.velocity": 0, "sources.pressure": 0 })", cells);
    const Problem surface = on_random_cells(overlaid(still_file("x + 2 * y > 0.1 ? 1 : 0", 100, 30, true),
                                                     Json()
                                                         .set("numerics.order", order)
                                                         .set("numerics.sharpen", seed % 3 == 0)
                                                         .set("sources.gravity", pair(0, seed % 4 < 2 ? -10 : 0))),
                                            seed, cells);
    for (const Problem& problem : {harsh, surface}) {
      const Snapshot expected = after_steps(problem, 8, {"scalar"});
      for (const std::string_view kernel : kernel_names()) {
        CAPTURE(order, seed, kernel, problem.sources.velocity);
        CHECK(have_same_bits(after_steps(problem, 8, {std::string(kernel), 1 + static_cast<int>(seed % 4)}), expected));
      }
    }
  }
}

}  // namespace bnlab::testing
