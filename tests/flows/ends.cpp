// Ends and sides: open ones, those that give a velocity, and those in parts.
#include "flows/flows.hpp"

namespace bnlab::testing {
namespace {

double density(const Primitive& state, Point /*at*/) { return state.rho1; }
double pressure(const Primitive& state) { return state.alpha1 * state.p1 + (1 - state.alpha1) * state.p2; }

/// How far the pressure in a tube differs from that in one twice as long, over the jump across the wave that has left.
double echo_in(const Problem& problem, double jump) {
  const Solver open = at_end(problem);
  const Solver longer =
      at_end(revised(problem, Json().set("domain", pair(0, 2)).set("numerics.cells", 2 * problem.numerics.cells)));
  REQUIRE(abs(pressure(at(longer, 1.1, 0)) - pressure(at(longer, 1.99, 0))) > 0.9 * jump);
  return most_over(open,
                   [&](const Primitive& state, Point point) {
                     return point.x > 0.7 ? abs(pressure(state) - pressure(at(longer, point.x, 0))) : 0;
                   }) /
         jump;
}

}  // namespace

TEST_CASE("Ends with a velocity of 0 let nothing through") {
  CHECK(is_near(mean_over(at_end(stated("shut-end")), density), 0.5625, 1e-13));
}

TEST_CASE("A constant velocity holds on the end, and drives the shock of a piston") {
  // A piston at 11/36 drives a shock of Mach 1.2 into a gas with c = 1.
  const Solver solver = at_end(stated("shock-leaves", R"({ "initial.left.rho": 1.4, "endTime": 0.7,
    "initial.right": { "rho": 1.4, "u": 0, "p": 1 }, "boundaries.left": { "fixed": { "u": "11 / 36" } } })"));
  for (const double x : {0.0, 0.3, 0.7}) {
    CHECK(is_near(at(solver, x, 0).u1, 11. / 36, 0.001));
    CHECK(is_near(at(solver, x, 0).p1, 1 + 7. / 6 * 0.44, 0.001));
  }
}

TEST_CASE("A shock leaves through the default end") {
  CHECK(most_over(at_end(stated("shock-leaves")), [](const Primitive& state, Point at) {
          return at.x > 0.55 ? abs(state.p1 / 0.30313 - 1) : 0;
        }) < 0.003);
}

TEST_CASE("A shock or a rarefaction leaves a mixture through the default end", "[slow]") {
  const auto [changes, jump] =
      GENERATE(std::pair(R"({})", 7e4), std::pair(R"({ "initial.left.p": 5e4, "endTime": 0.035 })", 2e4),
               std::pair(R"({ "sources.temperature": "instant" })", 7e4),
               std::pair(R"({ "sources": { "velocity": { "time": 1e-4 }, "pressure": { "time": 1e-6 } } })", 7e4));
  CAPTURE(changes);
  CHECK(echo_in(stated("bubbly-tube", changes), jump) < 0.03);
}

TEST_CASE("The air about a jet stays at its pressure", "[slow]") {
  const Solver solver = at_end(stated("jet-in-still-air"));
  // Vortex rings pass further in, and have low pressures of their own.
  const auto outer = [](Point at) { return at.y > 0.02 ? 1.0 : 0.0; };
  const double mean = mean_over(solver, [&](const Primitive& state, Point at) { return outer(at) * state.p1; }) /
                      mean_over(solver, [&](const Primitive&, Point at) { return outer(at); });
  CHECK(is_near(mean, 1e5, 0.02));
  for (const double x : {0.0, 0.01, 0.02, 0.03}) CHECK(is_near(at(solver, x, 0.03).p1, 1e5, 0.02));
}

TEST_CASE("A plane shock runs along open sides as between walls") {
  CHECK(most_over(at_end(stated("shock-along-open-sides")), [](const Primitive& state, Point at) {
          return at.x > 0.55 && at.x < 1.35 ? abs(state.p1 / 4.5 - 1) : 0;
        }) < 0.001);
}

TEST_CASE("A bubble five radii from the default ends rings at Minnaert's frequency, as in an endless sea", "[slow]") {
  Json file = to_json(stated("ringing-bubble"));
  if (GENERATE(false, true)) {
    const Json initial = Json().set("x0", 0.002).set("left", json(R"({ "alpha1": 1, "u": 0, "p": 1.02e5, "T": 293 })"));
    file.set("initial", Json(initial).set("right", json(R"({ "alpha1": 0, "u": 0, "p": 1e5, "T": 293 })")));
    file.set("domain", pair(0, 0.01)).set("geometry", "spherical").set("boundaries", Json::Object{});
    file.set("sources", json(R"({ "velocity": "instant", "pressure": "instant" })"))
        .set("numerics", Json().set("cells", 100));
  }
  Solver solver(read_problem(file.dump()));
  const double period = 2 * std::numbers::pi * 0.002 / sqrt(3 * 1.4 * 1e5 / 1000);
  // Radiation takes 4 % of the swing in a period.
  for (const auto& [periods, swing] : {std::pair(0.25, 0.0), {0.5, -0.98}, {1, 0.96}}) {
    solver.advance_to(periods * period);
    CHECK(abs((solver.at(0).p1 - 1e5) / 2000 - swing) < 0.1);
  }
}

TEST_CASE("Water that leaves through a slot keeps its total pressure", "[slow]") {
  const Solver solver = at_end(stated("slot"));
  for (std::size_t i = 0; i < 28; ++i) {
    const Primitive own = solver.at(i);
    CHECK(is_near(own.p1 + 0.5 * own.rho1 * square(own.u1), 21e5, 0.1));
  }
  // The last two cells are of first order, but neither is near the vessel's pressure or in tension.
  for (const std::size_t i : {28U, 29U}) CHECK((solver.at(i).p1 > 1e5 && solver.at(i).p1 < 11e5));
}

TEST_CASE("A side in parts lets in just what its inlet brings") {
  const Problem problem = stated("shock-along-open-sides", R"({ "endTime": 0.2, "initial.shapes": [], "boundaries": {
    "left": [{ "where": "y > 0.1 && y < 0.2", "fixed": { "rho": 1.4, "u": 3, "v": 0, "p": 1 } }, "wall"],
    "right": "wall", "bottom": "wall", "top": "wall" } })");
  CHECK(is_near(mean_over(at_end(problem), density) - 1.4, 1.4 * 3 * 0.1 * 0.2, 0.01));
  CHECK(have_same_bits(after_steps(problem, 5), after_steps(read_problem(to_json(problem).dump()), 5)));
}

TEST_CASE("An end in parts is a wall until its time comes") {
  Solver solver(stated("shut-end", R"({ "boundaries.right": [{ "where": "t > 1", "fixed": { "p": 0.1 } }, "wall"] })"));
  solver.advance_to(0.99);
  CHECK(is_near(mean_over(solver, density), 0.5625, 1e-13));
  solver.advance_to(2);
  CHECK(mean_over(solver, density) < 0.4);
}

}  // namespace bnlab::testing
