// Laws of physics on random planes.
#include "samples/sample.hpp"

namespace bnlab::testing {
namespace {

/// How a plane is laid: mirrored along its first axis or its second, or with the two exchanged.
struct Laying {
  std::array<double, 2> signs{1, 1};
  bool is_exchanged = false;

  [[nodiscard]] Json pair_of(double first, double second) const {
    return is_exchanged ? pair(signs[1] * second, signs[0] * first) : pair(signs[0] * first, signs[1] * second);
  }
  [[nodiscard]] const char* name(std::size_t axis) const { return (axis == 0) != is_exchanged ? "x" : "y"; }
  [[nodiscard]] Json range(std::size_t axis, double low, double high) const {
    return signs[axis] > 0 ? pair(low, high) : pair(-high, -low);
  }
  [[nodiscard]] std::string_view side(std::size_t axis, bool is_upper) const {
    return side_names[2 * (is_exchanged ? 1 - axis : axis) + (is_upper == (signs[axis] > 0) ? 1 : 0)];
  }
};

/// 32 by 24 cells, whose first axis is `length` long. It is the axis of symmetry, if there is one, and points upward.
struct Plane {
  Draw draw;
  Fluids fluids{draw};
  double length = draw_length(draw);
  bool is_axisymmetric = draw.chance(0.4);
  Laying laying;
  Json file;

  explicit Plane(std::uint64_t seed, Laying laid = {}) : draw(seed), laying(laid) {
    const Json domain =
        Json().set(laying.name(0), laying.range(0, 0, length)).set(laying.name(1), laying.range(1, 0, 0.75 * length));
    file = fluids.file(domain, laying.is_exchanged ? pair(24, 32) : pair(32, 24), draw.chance(0.5));
    if (is_axisymmetric) file.set("geometry", "axisymmetric");
  }

  /// From 0 to 1, or to 0.75.
  [[nodiscard]] std::string place(std::size_t axis) const {
    return text("(", laying.signs[axis] / length, " * ", laying.name(axis), ")");
  }

  [[nodiscard]] Json moving(double share, double p, double u, double v = 0) const {
    const Json velocity = laying.pair_of(u, v);
    return fluids.state(share, p, velocity.items()[0]).set("v", velocity.items()[1]);
  }

  Json disc(const Json& state) {
    const double along = draw.between(0.3, 0.7);
    const double across = draw.chance(0.5) ? 0 : draw.between(0.25, 0.5);
    const Json shape = Json().set("centre", laying.pair_of(length * along, length * across));
    return Json().set("disc", Json(shape).set("radius", length * draw.between(0.06, 0.22))).set("state", state);
  }

  /// Up to a face of the mesh.
  [[nodiscard]] Json layer(double cells, const Json& state) const {
    return Json().set("box", Json().set(laying.name(0), laying.range(0, 0, length * cells / 32))).set("state", state);
  }

  void paint(const Json& under, const Json::Array& shapes) {
    file.set("initial", Json().set("state", under).set("shapes", shapes));
  }

  void set_sides(double share_of_walls) {
    Json sides;
    for (std::size_t k = 0; k < 4; ++k)
      sides.set(laying.side(k / 2, k % 2 == 1),
                draw.chance(share_of_walls) || (k == 2 && is_axisymmetric) ? "wall" : "open");
    file.set("boundaries", sides);
  }

  void set_gravity(double g) { file = overlaid(file, Json().set("sources.gravity", laying.pair_of(-g, 0))); }
};

/// A drop, a bubble, a charge under a surface, or a jet.
Json flowing_plane(std::uint64_t seed, Laying laying = {}) {
  Plane plane(seed, laying);
  Draw& draw = plane.draw;
  const double p = plane.fluids.p;
  const double high = p * draw.decades(0.1, 2);
  const double speed = draw.decades(0.5, 2.5);
  plane.set_sides(0.5);
  if (seed % 4 == 0) {
    const Json drop = plane.moving(0, p, -speed, plane.is_axisymmetric ? 0 : speed * draw.between(-1, 1));
    plane.paint(plane.moving(1, p, 0), {plane.layer(4, plane.moving(1, min(high, 10 * p), 0)), plane.disc(drop)});
  } else if (seed % 4 == 1) {
    const bool collapses = draw.chance(0.5);
    plane.paint(plane.moving(0, collapses ? high : p, 0), {plane.disc(plane.moving(1, collapses ? p : high, 0))});
  } else if (seed % 4 == 2) {
    plane.paint(plane.moving(1, p, 0), {plane.layer(20, plane.moving(0, p, 0)), plane.disc(plane.moving(1, high, 0))});
  } else {
    const double share = draw.chance(0.5) ? 0 : 1;
    plane.paint(plane.moving(share, p, 0), {});
    const Json inlet = Json()
                           .set("where", text(plane.place(1), " < ", draw.between(0.1, 0.3)))
                           .set("fixed", plane.moving(1 - share, p * draw.decades(0, 0.7), speed));
    plane.file.set("boundaries",
                   Json(plane.file["boundaries"]).set(laying.side(0, false), Json().push(inlet).push("wall")));
  }
  if (draw.chance(0.3)) plane.set_gravity(9.81);
  return plane.file.set("endTime", 8 * plane.length / plane.fluids.fastest_sound());
}

/// How far the light fluid reaches from the first cell on, in cells.
double reach_of_bubble(const Solver& solver, bool is_light_first, std::size_t stride, std::size_t count) {
  double cells = 0;
  for (std::size_t k = 0; k < count; ++k) cells += abs((is_light_first ? 0 : 1) - solver.at(k * stride).alpha1);
  return cells;
}

}  // namespace

TEST_CASE("Random planes finish", "[slow]") {
  require_most_to_finish(sample_size(32), 10000, [](std::uint64_t seed) { return flowing_plane(seed); });
}

TEST_CASE("A random plane that is mirrored, or has its axes exchanged, gives the result laid the same way", "[slow]") {
  for (std::uint64_t seed = 0; seed < sample_size(24); ++seed) {
    const Problem problem = read_problem(flowing_plane(seed).dump());
    const Snapshot result = after_steps(problem, 150);
    for (const Laying& laying : {Laying{{-1, 1}}, Laying{{1, -1}}, Laying{{1, 1}, true}}) {
      if (laying.signs[0] > 0 && Plane(seed).is_axisymmetric) continue;
      const Problem other = read_problem(flowing_plane(seed, laying).dump());
      const Snapshot laid = after_steps(other, 150);
      CAPTURE(seed, laying.signs, laying.is_exchanged, to_json(problem).dump());
      CHECK(plane_distance(problem.laws, result, [&](std::size_t j) {
              const Json::Array place = laying.pair_of(problem.centre(j).x, problem.centre(j).y).items();
              Primitive state = laid.at(other.containing(place[0].number(), place[1].number()));
              for (const auto& [u, v] : {std::pair(&state.u1, &state.v1), {&state.u2, &state.v2}}) {
                if (laying.is_exchanged) std::swap(*u, *v);
                *u *= laying.signs[0];
                *v *= laying.signs[1];
              }
              return state;
            }) < 1e-9);
    }
  }
}

TEST_CASE("A level pool under gravity, and drops and bubbles without it, stay at rest in a random plane", "[slow]") {
  for (std::uint64_t seed = 0; seed < sample_size(8); ++seed) {
    Plane plane(seed, {.is_exchanged = seed % 4 == 2 && !Plane(seed).is_axisymmetric});
    const Fluids& fluids = plane.fluids;
    const double g = seed % 2 == 0 ? 9.81 : 0;
    const double depth = std::round(plane.draw.between(4, 28));
    const auto state = [&](double share) {
      return fluids.state(share, text(fluids.p, " + ", g * fluids.density(share) * plane.length, " * (", depth / 32,
                                      " - ", plane.place(0), ")"));
    };
    Json::Array shapes{plane.layer(depth, state(0))};
    for (int k = 0; k < 2 && g == 0; ++k) shapes.push_back(plane.disc(state(k)));
    plane.paint(state(1), shapes);
    plane.set_sides(0.6);
    plane.set_gravity(g);
    CAPTURE(seed, plane.file.dump());
    CHECK(speed_after_rest(plane.file) < 1e-4);
  }
}

TEST_CASE("Weak sound among random drops and bubbles between walls never gains energy", "[slow]") {
  for (std::uint64_t seed = 0; seed < sample_size(12); ++seed) {
    Plane plane(seed);
    Draw& draw = plane.draw;
    const std::array centre{draw.between(0, 1), draw.between(0, 0.75)};
    const std::string p = text(plane.fluids.p, " * (1 + 1e-4 * exp(-", draw.decades(1, 2.5), " * ((", plane.place(0),
                               " - ", centre[0], ")^2 + (", plane.place(1), " - ", centre[1], ")^2)))");
    const double share = draw.one_of(std::array{0.0, 1.0, draw.between(0.01, 0.99)});
    const Json other = plane.fluids.state(1 - share, p);
    plane.paint(plane.fluids.state(share, p), {plane.layer(std::round(draw.between(1, 8)), other), plane.disc(other)});
    plane.set_sides(1);
    CAPTURE(seed, plane.file.dump());
    CHECK(gain_of_sound(plane.file, plane.fluids.p, 120) < 1.01);
  }
}

TEST_CASE("A random sphere that swells or shrinks stays round, and agrees with its radial run", "[slow]") {
  for (std::uint64_t seed = 0; seed < sample_size(8); ++seed) {
    Draw draw(seed);
    const Fluids fluids(draw);
    const double length = draw_length(draw);
    const double radius = length * std::round(draw.between(10, 14)) / 40;
    const double high = fluids.p * (fluids.has_liquid() ? draw.decades(1.3, 2.3) : draw.decades(0.1, 0.7));
    const bool swells = draw.chance(0.5);
    const Json inside = fluids.state(1, swells ? high : fluids.p);
    const Json outside = fluids.state(0, swells ? fluids.p : high);
    const bool sharpen = draw.chance(0.5);
    const double time = 0.5 * radius * sqrt(fluids.heavy.rho / high);

    Json file = fluids.file(Json().set("x", pair(0, length)).set("y", pair(0, length)), 40, sharpen);
    const Json sphere = Json().set("disc", Json().set("centre", pair(0, 0)).set("radius", radius)).set("state", inside);
    file.set("initial", Json().set("state", outside).set("shapes", Json().push(sphere)))
        .set("geometry", "axisymmetric");
    Solver plane(read_problem(file.set("boundaries", Json().set("left", "wall")).set("endTime", time).dump()));
    CAPTURE(seed, file.dump());
    // Its open sides lie at 1 to 1.4 times the length.
    file = fluids.file(pair(0, 1.2 * length), 192, sharpen).set("geometry", "spherical").set("endTime", time);
    Solver radial(
        read_problem(file.set("initial", Json().set("x0", radius).set("left", inside).set("right", outside)).dump()));
    plane.advance_to(time);
    radial.advance_to(time);
    const double expected = reach_of_bubble(radial, fluids.is_light_first, 1, 192) / 4;
    const double cells =
        fluids.is_relaxed ? 0.5 : 1;  // without drag the phases slip apart in the cells that they share
    for (const auto& [stride, stretch] : {std::pair(1U, 1.0), {40U, 1.0}, {41U, std::numbers::sqrt2}})
      CHECK(abs(stretch * reach_of_bubble(plane, fluids.is_light_first, stride, 40) - expected) < cells);
  }
}

TEST_CASE("A random slow flow against a wall keeps its total pressure", "[slow]") {
  for (std::uint64_t seed = 0; seed < sample_size(4); ++seed) {
    Plane plane(seed);
    const double share = plane.draw.chance(0.5) ? 0 : 1;
    const Fluid fluid = share == 0 ? plane.fluids.heavy : plane.fluids.light;
    const double speed = min(plane.draw.between(0.01, 0.1) * fluid.c, sqrt(0.6 * plane.fluids.p / fluid.rho));
    const std::string u = text(-speed, " * ", plane.place(0));
    const std::string v = text(plane.is_axisymmetric ? speed / 2 : speed, " * ", plane.place(1));
    const Json state =
        plane.fluids.state(share, text(plane.fluids.p, " - ", fluid.rho / 2, " * ((", u, ")^2 + (", v, ")^2)"), u)
            .set("v", v);
    plane.paint(state, {});
    plane.file.set("boundaries",
                   all_sides("wall").set("right", Json().set("fixed", state)).set("top", Json().set("fixed", state)));
    CAPTURE(seed, plane.file.set("endTime", 0.25 * plane.length / speed).dump());
    Solver solver(read_problem(plane.file.dump()));
    solver.advance_to(solver.problem().end_time);
    // The cells on a fixed side have no slope of pressure across it, and are off by 7 %.
    const auto loss = [&](const Primitive& own, Point at) {
      return at.x < 0.9 * plane.length && at.y < 0.65 * plane.length ? abs(total_pressure(own) - plane.fluids.p) : 0;
    };
    CHECK(most_over(solver, loss) < 0.03 * 0.5 * fluid.rho * square(speed));
  }
}

}  // namespace bnlab::testing
