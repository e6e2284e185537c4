// The theorems, and what must not change a result, on seeded harsh planes.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>

#include "plane/harsh_planes.hpp"
#include "solver/diagnostics.hpp"
#include "study/convergence.hpp"
#include "support/real_fluids.hpp"

namespace bnlab::testing {
namespace {

constexpr std::uint64_t seeds = 60;
constexpr std::int64_t steps = 25;

Problem read(const Json& file, std::string_view changes = "{}") { return changed(file.dump(), changes); }

bool is_positive(const Primitive& state, const Laws& laws) {
  return state.alpha1 > 0 && state.alpha1 < 1 && state.rho1 > 0 && state.rho2 > 0 &&
         energy(laws.phase1, state.rho1, state.p1) > 0 && energy(laws.phase2, state.rho2, state.p2) > 0;
}

/// The two masses, the energy and the two momenta, summed from the fields that a user reads.
struct Sums {
  std::array<long double, 5> total{}, size{};

  explicit Sums(const Solver& solver) {
    const Problem& problem = solver.problem();
    for (std::size_t j = 0; j < problem.numerics.all_cells(); ++j) {
      const Point at = problem.centre(j);
      const double volume = problem.axes[1].geometry.is_plain() ? 1 : at.y;
      const double potential = -problem.axes[0].gravity * at.x - problem.axes[1].gravity * at.y;
      const Primitive s = solver.at(j);
      const auto add = [&](std::size_t k, double mass, double e, double u, double v) {
        const double specific = e + 0.5 * (u * u + v * v) + potential;
        for (const auto& [i, value] : {std::pair(k, 1.0), {2, specific}, {3, u}, {4, v}}) {
          total[i] += volume * mass * value;
          size[i] += volume * mass * (i < 3 ? abs(value) : sqrt(abs(specific)));
        }
      };
      add(0, s.alpha1 * s.rho1, energy(problem.laws.phase1, s.rho1, s.p1), s.u1, s.v1);
      add(1, (1 - s.alpha1) * s.rho2, energy(problem.laws.phase2, s.rho2, s.p2), s.u2, s.v2);
    }
  }

  /// Of the first `count` totals.
  [[nodiscard]] double change_from(const Sums& start, std::size_t count) const {
    double largest = 0;
    for (std::size_t i = 0; i < count; ++i)
      largest = larger(largest, static_cast<double>(std::abs(total[i] - start.total[i]) / start.size[i]));
    return largest;
  }
};

}  // namespace

TEST_CASE("On harsh planes all stays positive in every step, and the totals are conserved to rounding") {
  const int order = GENERATE(1, 2);
  const Scheme scheme = GENERATE(Scheme::sided, Scheme::relaxation);
  for (std::uint64_t seed = 0; seed < seeds; ++seed) {
    CAPTURE(scheme, order, seed);
    Problem problem = read(harsh_plane(seed, order, {}, scheme == Scheme::sided ? 6 : 3));
    problem.numerics.scheme = scheme;
    Solver solver(problem);
    const Sums start(solver);
    bool positive = true;
    while (solver.steps() < steps && solver.step() == 1) {
      for (std::size_t j = 0; j < problem.numerics.all_cells(); ++j)
        positive &= is_positive(solver.at(j), problem.laws);
    }
    CHECK(positive);
    const bool walls_push = left_end(problem).kind == Boundary::Kind::wall;
    CHECK(Sums(solver).change_from(start, walls_push ? 3 : 5) < 1e-12);
  }
}

TEST_CASE("A disc of one real fluid in another runs to its end, keeps its energy and its pace", "[slow]") {
  for (std::uint64_t seed = 0; seed < 70; ++seed) {
    const Problem tube = real_fluid_problem(seed, 10);
    const auto [x0, inside, outside] = std::get<RiemannData>(tube.initial);
    const Json disc = json(R"({ "centre": [0.5, 0], "radius": 0.3 })");
    Json file =
        plane_like(tube, pair(0, 1), pair(0, 0.6), 12, painted(outside, "disc", disc, rotated(inside, 0.8, 0.6)));
    if (seed % 2 == 1) file.set("geometry", "axisymmetric");
    file.set("boundaries", all_sides("wall")).set("endTime", 0.6 / initial_speed(tube));
    CAPTURE(seed, tube.title);
    Solver solver(read_problem(file.dump(), Json().set("sources.gravity", pair(tube.axes[0].gravity, 0))));
    solver.step(400);
    CHECK(solver.done());
    CHECK(abs(Diagnostics::guarantees(solver).drift.energy.value()) < 1e-12);
    for (const Warning& warning : solver.warnings()) CHECK(warning.issue.code != "short-steps");
  }
}

TEST_CASE("Every scheme nears the vortex as the mesh is refined, at both orders", "[slow]") {
  const Problem vortex = changed("vortex", R"({ "endTime": 0.3 })");
  for (std::size_t variant = 0; variant < 10; ++variant) {
    const int order = 1 + static_cast<int>(variant / 5);
    const StudyRequest request{{static_cast<Scheme>(variant % 5)}, {order}, {48, 96}, {48, 96}};
    CAPTURE(variant);
    const Convergence study = converge(vortex, request);
    for (const double rate : std::span(study.rows.at(1).rates).first(slots_for(2)))
      CHECK(rate > (order == 1 ? 0.8 : 1.3));  // on meshes this coarse
  }
}

TEST_CASE("About an axis and under gravity a closed box keeps its masses and its energy") {
  const char* const changes =
      GENERATE(R"({ "geometry": "axisymmetric", "domain.y": [0, 1] })", R"({ "sources.gravity": [0.02, -0.03] })",
               R"({ "geometry": "axisymmetric", "domain.y": [0, 1], "sources.gravity": [0.02, 0] })");
  for (std::uint64_t seed = 0; seed < seeds / 2; ++seed) {
    CAPTURE(changes, seed);
    // A gas so cold that its weight over a cell outdoes its pressure cannot be held, so gravity gets milder data.
    const double decades = json(changes).find("sources.gravity") != nullptr ? 1 : 6;
    Solver solver(read(harsh_plane(seed, 2, {}, decades).set("boundaries", all_sides("wall")), changes));
    const Sums start(solver);
    try {
      solver.step(steps);
    } catch (const Stop& stop) {
      // A stiffened gas that leaves the axis may thin until p + pInf is lost in the rounding of pInf.
      CAPTURE(stop.what());
      CHECK(most_over(solver, [&](const Primitive& state, Point) {
              const auto [one, two] = to_state(state, solver.problem().laws);
              return max(-one.p / modulus_of(one), -two.p / modulus_of(two));
            }) > 1e12);
    }
    CHECK(Sums(solver).change_from(start, 3) < 1e-12);
  }
}

TEST_CASE("The drift that a plane reports is rounding, net of what crosses its sides and what gravity gives") {
  const char* const changes = GENERATE(R"({ "boundaries": { "bottom": "open", "top": "wall", "left": "transmissive",
    "right": { "fixed": { "p": 1.5, "v": "0.3 * y" } } }, "sources.gravity": [1, -2] })",
                                       R"({ "boundaries": { "left": "periodic", "right": "periodic",
    "bottom": "periodic", "top": "periodic" }, "sources.gravity": [1, -2] })",
                                       R"({ "geometry": "axisymmetric", "domain.y": [0, 0.6] })");
  Solver solver(revised(changed("explosion", changes), json(R"({ "numerics.cells": [20, 14], "endTime": 0.6 })")));
  solver.advance_to(0.6);
  const auto [mass1, mass2, momentum, energy, momentum_y, momentum_z] = Diagnostics::guarantees(solver).drift;
  CAPTURE(changes);
  for (const double drift : {mass1, mass2, momentum, energy.value(), momentum_y.value_or(0)}) CHECK(abs(drift) < 1e-13);
}

TEST_CASE("A plane mirrored in x or in y gives the mirrored result", "[slow]") {
  const int order = GENERATE(1, 2);
  for (std::uint64_t seed = 0; seed < seeds; ++seed) {
    const Problem problem = read(harsh_plane(seed, order));
    const Snapshot result = after_steps(problem, steps);
    const std::size_t nx = result.x.size();
    const std::size_t ny = result.y.size();
    for (const Signs signs : {Signs{-1, 1}, Signs{1, -1}}) {
      const Snapshot image = after_steps(read(harsh_plane(seed, order, signs)), steps);
      const auto opposite = [&](std::size_t j) {
        return reflected(image.at(signs.x < 0 ? j / nx * nx + nx - 1 - j % nx : (ny - 1 - j / nx) * nx + j % nx),
                         signs);
      };
      CAPTURE(order, seed, signs.x);
      CHECK(plane_distance(problem.laws, result, opposite) < 1e-10);
    }
  }
}

TEST_CASE("In a plane every kernel gives the one-lane kernel's bits, from one cell up") {
  const int order = GENERATE(1, 2);
  for (std::uint64_t seed = 0; seed < 36; ++seed) {
    const double length = seed < 30 ? 1 + static_cast<double>(seed) : 88 + static_cast<double>(seed);
    const double width = 1 + static_cast<double>(seed * 7 % 10);
    Json file = overlaid(harsh_plane(seed, order),
                         Json().set("numerics.cells", seed % 4 < 2 ? pair(length, width) : pair(width, length)));
    const Problem problem = read(file.set("sources", Json::Object{}));
    const Snapshot expected = after_steps(problem, 8, {"scalar"});
    for (const std::string_view kernel : kernel_names()) {
      CAPTURE(order, seed, kernel);
      CHECK(have_same_bits(after_steps(problem, 8, {std::string(kernel)}), expected));
    }
  }
}

TEST_CASE(
    "In a plane every kernel agrees with the one-lane kernel for every scheme, with exchanges and about an axis") {
  const char* const name = GENERATE("quadrants", "cavity-collapse", "rayleigh-taylor");
  for (const std::string_view scheme : scheme_names) {
    const bool has_water = name == std::string_view("cavity-collapse");
    if (has_water && scheme != "sided") continue;
    Json changes = Json().set("numerics.cells", 13).set("numerics.scheme", scheme);
    if (has_water) changes.set("geometry", "axisymmetric");
    const Problem problem = resolve_problem(name, changes);
    const Snapshot expected = after_steps(problem, 10, {"scalar"});
    for (const std::string_view kernel : kernel_names()) {
      const Snapshot result = after_steps(problem, 10, {std::string(kernel)});
      CAPTURE(name, scheme, kernel);
      CHECK(plane_distance(problem.laws, expected, [&](std::size_t j) { return result.at(j); }) < 1e-9);
    }
  }
}

TEST_CASE("In a plane any number of threads gives the same bits") {
  for (const Problem& problem : {changed("underwater-explosion", R"({ "numerics.cells": [131, 43] })"),
                                 read(harsh_plane(1, 2), R"({ "numerics.cells": [45, 125] })")}) {
    const Snapshot expected = after_steps(problem, 6);
    for (const int threads : {2, 3, 5}) {
      REQUIRE(Solver(problem, {"", threads}).threads() == threads);
      CHECK(have_same_bits(after_steps(problem, 6, {"", threads}), expected));
    }
  }
}

TEST_CASE("A look ahead, and a return to a checkpoint, change no bit of a plane's run") {
  const Problem problem = changed("cavity-collapse", R"({ "numerics.cells": 24 })");
  Solver solver(problem);
  const Snapshot ahead = solver.snapshot_at(1e-6);
  CHECK(have_same_bits(ahead, result_of(revised(problem, Json().set("endTime", 1e-6)))));
  const Checkpoint kept = solver.checkpoint();
  solver.step(5);
  solver.restore(kept);
  solver.advance_to(problem.end_time);
  CHECK(have_same_bits(solver.snapshot(), result_of(problem)));
}

}  // namespace bnlab::testing
