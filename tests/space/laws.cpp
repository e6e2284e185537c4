// Laws of physics on random boxes, and what no result may depend on.
#include <catch2/generators/catch_generators.hpp>

#include "properties/harsh.hpp"
#include "samples/sample.hpp"
#include "space/orientation.hpp"

namespace bnlab::testing {
namespace {

Json triple(double x, double y, double z) { return pair(x, y).push(z); }

Orientation draw_orientation(Draw& draw) {
  Orientation drawn;
  for (int n = static_cast<int>(draw.between(1, 6)); n > 0; --n) std::ranges::next_permutation(drawn.to);
  for (double& sign : drawn.signs) sign = draw.chance(0.5) ? 1 : -1;
  return drawn;
}

/// 16 by 12 by 10 cubes, of which the first axis is `length` long and points upward.
struct RandomBox {
  Draw draw;
  Fluids fluids{draw};
  double length = draw_length(draw);
  Json file;

  explicit RandomBox(std::uint64_t seed) : draw(seed) {
    const Json domain =
        Json().set("x", pair(0, length)).set("y", pair(0, 0.75 * length)).set("z", pair(0, 0.625 * length));
    file = fluids.file(domain, triple(16, 12, 10), draw.chance(0.5));
  }

  [[nodiscard]] Json state(double share, const Json& p, FullVector u = {}) const {
    return fluids.state(share, p, u[0]).set("v", u[1]).set("w", u[2]);
  }

  Json ball(const Json& state) {
    const auto across = [&] { return draw.chance(0.4) ? 0 : length * draw.between(0.25, 0.4); };
    const std::array centre{length * draw.between(0.3, 0.7), across(), across()};
    const Json shape = Json().set("centre", triple(centre[0], centre[1], centre[2]));
    return Json().set("ball", Json(shape).set("radius", length * draw.between(0.12, 0.25))).set("state", state);
  }

  /// Up to a face of the mesh.
  [[nodiscard]] Json layer(double cells, const Json& state) const {
    return Json().set("box", Json().set("x", pair(0, length * cells / 16))).set("state", state);
  }

  void paint(const Json& under, const Json::Array& shapes) {
    file.set("initial", Json().set("state", under).set("shapes", shapes));
  }

  void set_sides(double share_of_walls) {
    Json sides;
    for (const std::string_view side : side_names) sides.set(side, draw.chance(share_of_walls) ? "wall" : "open");
    file.set("boundaries", sides);
  }

  void set_gravity(double g) { file = overlaid(file, Json().set("sources.gravity", triple(-g, 0, 0))); }
};

/// A drop, a bubble, a charge under a surface, or a jet.
Json flowing_box(std::uint64_t seed) {
  RandomBox box(seed);
  Draw& draw = box.draw;
  const double p = box.fluids.p;
  const double high = p * draw.decades(0.1, 2);
  const double speed = draw.decades(0.5, 2.5);
  const FullVector slant{speed, speed * draw.between(-1, 1), speed * draw.between(-1, 1)};
  box.set_sides(0.5);
  if (seed % 4 == 0) {
    const Json drop = box.state(0, p, {-slant[0], slant[1], slant[2]});
    box.paint(box.state(1, p), {box.layer(2, box.state(1, min(high, 10 * p))), box.ball(drop)});
  } else if (seed % 4 == 1) {
    const bool collapses = draw.chance(0.5);
    box.paint(box.state(0, collapses ? high : p), {box.ball(box.state(1, collapses ? p : high))});
  } else if (seed % 4 == 2) {
    box.paint(box.state(1, p), {box.layer(10, box.state(0, p)), box.ball(box.state(1, high))});
  } else {
    const double share = draw.chance(0.5) ? 0 : 1;
    box.paint(box.state(share, p), {});
    const Json inlet = Json()
                           .set("where", text("y^2 + z^2 < ", square(box.length * draw.between(0.15, 0.4))))
                           .set("fixed", box.state(1 - share, p * draw.decades(0, 0.7), slant));
    box.file.set("boundaries", Json(box.file["boundaries"]).set("left", Json().push(inlet).push("wall")));
  }
  if (draw.chance(0.3)) box.set_gravity(9.81);
  return box.file.set("endTime", 3 * box.length / box.fluids.fastest_sound());
}

/// A ball and a slab over a third state, with the ratios of `harsh_problem`. Each phase moves in a direction of its
/// own.
Json harsh_box(std::uint64_t seed, int order) {
  Draw draw(seed);
  const auto materials = draw_materials(draw);
  const auto state = [&] {
    Primitive drawn = draw_state(draw, materials, 6);
    for (std::size_t k = 0; k < 2; ++k) {
      const double speed = drawn[velocity_slot(k, 0)];
      for (std::size_t a = 0; a < 3; ++a) drawn[velocity_slot(k, a)] = speed * draw.between(-0.6, 0.6);
    }
    return state_json(drawn).set("w1", drawn.w1).set("w2", drawn.w2);
  };
  const std::array centre{draw.between(-0.3, 0.3), draw.between(-0.3, 0.3), draw.between(-0.3, 0.3)};
  const Json ball = Json().set("centre", triple(centre[0], centre[1], centre[2])).set("radius", 0.3);
  Json shapes = Json().push(Json().set("ball", ball).set("state", state()));
  shapes.push(Json().set("box", Json().set("y", pair(-0.4, 0)).set("z", pair(0.1, 0.4))).set("state", state()));

  Problem tube = harsh_problem(seed, order, Scheme::sided);
  tube.end_time = 1e3;
  tube.numerics.sharpen = seed % 2 == 1;
  if (seed / 2 % 3 == 2) tube.sources = {.velocity = instant, .pressure = instant};
  const Json side = pair(-0.5, 0.5);
  Json file = plane_like(tube, side, side, triple(9, 8, 7), Json().set("state", state()).set("shapes", shapes));
  Json sides;
  for (const std::string_view name : side_names) sides.set(name, seed % 5 < 3 ? "periodic" : "wall");
  return overlaid(file.set("boundaries", sides), Json().set("domain.z", side));
}

/// A shock and a small bubble, in a box of two blocks by two tiles. Most of it is uniform, or repeats along z.
Problem wide_box(int order, const char* sides) {
  Json file = json(R"({ "domain": { "x": [0, 1.8], "y": [0, 0.4], "z": [0, 0.36] }, "endTime": 1,
    "phase1": { "material": "air" }, "phase2": { "material": "water" },
    "initial": { "state": { "alpha1": 0, "rho2": 1000, "u": 0, "p": 1e5 }, "shapes": [
      { "box": { "x": [1.5, 1.8] }, "state": { "alpha1": 0, "rho2": 1000, "u": 0, "p": 1e7 } },
      { "ball": { "centre": [0.88, 0.2, 0.02], "radius": 0.03 }, "state": { "alpha1": 1, "rho1": 100, "u": 0, "p": 1e8 } }] } })");
  for (const std::string_view name : side_names)
    file = overlaid(file, Json().set("boundaries." + std::string(name), sides));
  return read_problem(file.set("numerics", Json().set("cells", 180).set("order", order)).dump());
}

}  // namespace

TEST_CASE("Random boxes finish, and keep their masses and their energy", "[slow]") {
  require_most_to_finish(sample_size(12), 10000, flowing_box);
}

TEST_CASE("A random box that is turned or mirrored gives the result laid the same way", "[slow]") {
  for (std::uint64_t seed = 0; seed < sample_size(16); ++seed) {
    Draw draw(seed);
    const Orientation orientation = draw_orientation(draw);
    const Json file = flowing_box(seed);
    Solver own(read_problem(file.dump()));
    Solver turned(read_problem(orientation.of(file).dump()));
    own.step(40);
    turned.step(40);
    CAPTURE(seed, orientation.to, orientation.signs, file.dump());
    CHECK(plane_distance(own.problem().laws, own.snapshot(), [&](std::size_t j) {
            const auto cell = static_cast<Index>(j);
            return orientation.back(turned, {cell % 16, cell / 16 % 12, cell / 192});
          }) < 1e-9);
  }
}

TEST_CASE("A level pool under gravity, and drops and bubbles without it, stay at rest in a random box", "[slow]") {
  for (std::uint64_t seed = 0; seed < sample_size(4); ++seed) {
    RandomBox box(seed);
    const double g = seed % 2 == 0 ? 9.81 : 0;
    const double depth = std::round(box.draw.between(2, 14));
    const auto state = [&](double share) {
      return box.state(
          share, text(box.fluids.p, " + ", g * box.fluids.density(share), " * (", box.length * depth / 16, " - x)"));
    };
    Json::Array shapes{box.layer(depth, state(0))};
    for (int k = 0; k < 2 && g == 0; ++k) shapes.push_back(box.ball(state(k)));
    box.paint(state(1), shapes);
    box.set_sides(0.6);
    box.set_gravity(g);
    const Json file = draw_orientation(box.draw).of(box.file);
    CAPTURE(seed, file.dump());
    CHECK(speed_after_rest(file, 600) < 1e-4);
  }
}

TEST_CASE("Weak sound among random drops and bubbles in a closed box never gains energy", "[slow]") {
  for (std::uint64_t seed = 0; seed < sample_size(4); ++seed) {
    RandomBox box(seed);
    const std::string p = text(box.fluids.p, " * (1 + 1e-4 * exp(-", box.draw.decades(1, 2) / square(box.length),
                               " * ((x - ", box.length / 3, ")^2 + (y - ", box.length / 4, ")^2 + z^2)))");
    const double share = box.draw.one_of(std::array{0.0, 1.0, 0.3});
    box.paint(box.state(share, p), {box.ball(box.state(1 - share, p))});
    box.set_sides(1);
    CAPTURE(seed, box.file.dump());
    CHECK(gain_of_sound(box.file, box.fluids.p, 50) < 1.01);
  }
}

TEST_CASE("A harsh box stays admissible, and keeps its totals to rounding") {
  std::int64_t repaired = 0;
  for (std::uint64_t seed = 0; seed < sample_size(24); ++seed) {
    for (const int order : {1, 2}) {
      CAPTURE(seed, order);
      Solver solver(read_problem(harsh_box(seed, order).dump()));
      solver.step(20);
      repaired += solver.progress().first_order_faces;
      const auto [drift, minima, outside, rounded_off] = Diagnostics::guarantees(solver);
      for (const double part : {drift.mass1, drift.mass2, drift.momentum, drift.momentum_y.value(),
                                drift.momentum_z.value(), drift.energy.value()})
        CHECK(abs(part) < 1e-12);
      CHECK(std::min({minima.rho1, minima.rho2, minima.e1, minima.e2}) > 0);
      CHECK(min(minima.alpha1, minima.alpha2) >= 0);
    }
  }
  CHECK(repaired > 0);
}

TEST_CASE("Every kernel gives a box the same bits") {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    for (const Json& file : {flowing_box(seed), harsh_box(seed, 1 + static_cast<int>(seed / 3))}) {
      const Problem problem = read_problem(file.dump());
      const Snapshot expected = after_steps(problem, 6, {"scalar"});
      CAPTURE(seed);
      for (const std::string_view kernel : kernel_names())
        CHECK(have_same_bits(after_steps(problem, 6, {std::string(kernel)}), expected));
    }
  }
}

TEST_CASE("Threads, tiles and the skipping of uniform cells change no bit of a box", "[slow]") {
  const auto [order, sides] = GENERATE(std::pair(2, "open"), std::pair(2, "periodic"), std::pair(1, "wall"));
  Solver solver(wide_box(order, sides), {"", 3});
  solver.step(5);
  Stepper& stepper = solver.stepper();
  Domain& domain = stepper.domains().front();
  const Range layers{0, domain.grid.layers()};
  const Sweep sweep = stepper.first_sweep(solver.progress(), 1);
  const auto new_cells = [&] {
    std::vector<double> values;
    for (Index j = 0; j < domain.grid.height(); ++j) {
      for (Index k = 0; k < domain.grid.columns(); ++k)
        values.insert(values.end(), domain.next[j][k], domain.next[j][k] + domain.grid.width());
    }
    return values;
  };
  stepper.sweep(sweep, layers);
  const std::vector<double> skipping = new_cells();
  CHECK((order == 2 || std::ranges::any_of(domain.reports, &BlockReport::is_uniform)));

  Workspace workspace;
  BlockWorker worker(domain, stepper.method(), stepper.kernel(), workspace, sweep);
  for (Index b = 0; b < domain.blocks_in_row; ++b)
    worker.compute(b, {layers, {0, domain.grid.rows_in_layer()}}, domain.block(b));
  CHECK(std::ranges::equal(new_cells(), skipping));
}

}  // namespace bnlab::testing
