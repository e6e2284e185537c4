// Laws of physics on random pipes.
#include <ranges>
#include <valarray>

#include "samples/sample.hpp"

namespace bnlab::testing {
namespace {

/// A pipe from -length to length. With `sign` -1 it is the mirror image, to the bit.
struct Pipe {
  Draw draw;
  Fluids fluids{draw};
  double length = draw_length(draw);
  double sign;
  Json file = fluids.file(pair(-length, length), draw.one_of(std::array{32, 64, 128}), draw.chance(0.5));

  explicit Pipe(std::uint64_t seed, double turned = 1) : draw(seed), sign(turned) {}

  /// From -1 to 1.
  [[nodiscard]] std::string place() const { return text("(", sign / length, " * x)"); }

  /// Over up to `decades`, with a wave, a taper, a throat, a step, all of these or none.
  std::string area(double decades) {
    std::string power = "0";
    const auto add = [&](const std::string& shape) {
      const double size = draw.between(-0.5, 0.5) * decades;
      if (draw.chance(0.5)) power += text(" + ", size, " * ", shape);
    };
    const auto from = [&] { return text("(", place(), " - ", draw.between(-0.9, 0.9), ")"); };
    add(text("0.5 * sin(", draw.between(1, 8), " * ") + from() + ")");
    add(text("min(1, max(0, ", draw.between(1, 20), " * ") + from() + "))");
    add(text("exp(-", draw.between(5, 100), " * ") + from() + "^2)");
    add("(" + from() + " > 0)");
    return "10^(" + power + ")";
  }

  void set_area(const std::string& formula) { file.set("geometry", Json().set("area", formula)); }

  /// Pure fluids, bubbly liquid or mist.
  double share() {
    return draw.one_of(std::array{0.0, 0.0, 1.0, 1.0, draw.decades(-3, -0.3), 1 - draw.decades(-3, -1)});
  }

  /// Three of them, in the order of `place`.
  void set_regions(std::array<Json, 3> states, std::array<double, 2> edges) {
    if (sign < 0) std::swap(states[0], states[2]);
    for (std::size_t k = 0; k < 2; ++k) states[k].set("until", length * (sign < 0 ? -edges[1 - k] : edges[k]));
    file.set("initial", Json().set("regions", Json::list(states)));
  }

  /// On faces of every mesh, and in this order.
  std::array<double, 2> edges() {
    return {std::round(draw.between(-12, -2)) / 16, std::round(draw.between(2, 12)) / 16};
  }

  void set_ends(const Json& first, const Json& last) {
    file.set("boundaries", Json().set(sign > 0 ? "left" : "right", first).set(sign > 0 ? "right" : "left", last));
  }

  void set_gravity(double g) { file = overlaid(file, Json().set("sources.gravity", sign * g)); }
};

/// Shock tubes, water hammers and blowdowns, for three passages of sound.
Json flowing_pipe(std::uint64_t seed, double sign = 1) {
  Pipe pipe(seed, sign);
  Draw& draw = pipe.draw;
  const Fluids& fluids = pipe.fluids;
  const auto speed = [&] { return draw.chance(0.5) ? 0 : sign * draw.between(-10, 10); };
  const auto state = [&](double share) {
    const double p = fluids.p * (draw.chance(0.5) ? 1 : draw.decades(0, 1.3));
    return fluids.state(share, p, speed());
  };
  const std::array shares{pipe.share(), pipe.share(), pipe.share()};
  const std::array states{state(shares[0]), state(shares[1]), state(shares[2])};
  pipe.set_regions(states, pipe.edges());
  const auto end = [&](double share) {
    const double p = fluids.p * draw.decades(-0.3, 0.7);
    return draw.one_of(std::array{Json("wall"), Json("open"), Json().set("fixed", Json().set("p", p)),
                                  Json().set("fixed", Json().set("u", speed())),
                                  Json().set("reservoir", fluids.state(share, p))});
  };
  const std::array ends{end(shares[0]), end(shares[2])};
  pipe.set_ends(ends[0], ends[1]);
  pipe.set_area(pipe.area(2));
  if (draw.chance(0.3)) pipe.set_gravity(-9.81);
  return pipe.file.set("endTime", 6 * pipe.length / fluids.fastest_sound());
}

}  // namespace

TEST_CASE("Random pipes finish", "[slow]") {
  require_most_to_finish(sample_size(100), 20000, [](std::uint64_t seed) { return flowing_pipe(seed); });
}

TEST_CASE("A random pipe that is turned round gives the mirrored result", "[slow]") {
  for (std::uint64_t seed = 0; seed < sample_size(50); ++seed) {
    const std::string file = flowing_pipe(seed).dump();
    CAPTURE(seed, file);
    const Snapshot turned = after_steps(read_problem(flowing_pipe(seed, -1).dump()), 200);
    CHECK(distance(after_steps(read_problem(file), 200), mirrored(turned)) < 1e-9);
  }
}

TEST_CASE("Layers at rest in a random pipe stay at rest", "[slow]") {
  for (std::uint64_t seed = 0; seed < sample_size(40); ++seed) {
    Pipe pipe(seed);
    const double g = pipe.draw.chance(0.7) ? 9.81 : 0;
    std::array shares{pipe.share(), pipe.share(), pipe.share()};
    // Without drag a mixture would settle.
    for (double& share : shares) share = pipe.fluids.is_relaxed || g == 0 ? share : std::round(share);
    std::ranges::sort(shares);
    const std::array edges = pipe.edges();
    std::string p = text(pipe.fluids.p);
    for (std::size_t k = 0; k < 3; ++k) {
      const double low = pipe.length * (k == 0 ? -1 : edges[k - 1]);
      const double high = pipe.length * (k == 2 ? 1 : edges[k]);
      p += text(" + ", g * pipe.fluids.density(shares[k]), " * (", high, " - min(", high, ", max(x, ", low, ")))");
    }
    pipe.set_regions(vector_of<3>([&](std::size_t k) { return pipe.fluids.state(shares[k], p); }), edges);
    const std::array ends{Json("wall"), Json("open"), Json().set("fixed", Json().set("u", 0))};
    const Json top =
        pipe.draw.chance(0.3) ? Json().set("fixed", Json().set("p", pipe.fluids.p)) : pipe.draw.one_of(ends);
    pipe.set_ends(pipe.draw.one_of(ends), top);
    pipe.set_area(pipe.area(2));
    pipe.set_gravity(-g);
    CAPTURE(seed, pipe.file.dump());
    CHECK(speed_after_rest(pipe.file) < 1e-4);
  }
}

TEST_CASE("Weak sound in a random closed pipe never gains energy", "[slow]") {
  for (std::uint64_t seed = 0; seed < sample_size(50); ++seed) {
    Pipe pipe(seed);
    const double centre = pipe.draw.between(-1, 1);
    const std::string p = text(pipe.fluids.p, " * (1 + 1e-4 * exp(-", pipe.draw.decades(0.5, 2.5), " * (", pipe.place(),
                               " - ", centre, ")^2))");
    const std::array shares{pipe.share(), pipe.share(), pipe.share()};
    pipe.set_regions(vector_of<3>([&](std::size_t k) { return pipe.fluids.state(shares[k], p); }), pipe.edges());
    pipe.set_ends("wall", "wall");
    pipe.set_area(pipe.area(2));
    CAPTURE(seed, pipe.file.dump());
    CHECK(gain_of_sound(pipe.file, pipe.fluids.p, 300) < 1.01);
  }
}

TEST_CASE("A steady slow flow through a random pipe keeps its total pressure", "[slow]") {
  for (std::uint64_t seed = 0; seed < sample_size(10); ++seed) {
    Pipe pipe(seed);
    const double share = pipe.draw.chance(0.5) ? 0 : 1;
    const Fluid fluid = share == 0 ? pipe.fluids.heavy : pipe.fluids.light;
    const std::string area = pipe.area(1);
    pipe.set_area(area);
    pipe.file.set("numerics", Json().set("cells", 32));
    const Problem shape =
        read_problem(Json(pipe.file).set("initial", Json().set("state", pipe.fluids.state(share, 1e5))).dump());
    const auto area_at = [&](double x) { return shape.axes[0].geometry.area_at(x); };
    // The speed where it is narrowest, which takes at most a third of the pressure.
    const double fastest = min(pipe.draw.between(0.01, 0.1) * fluid.c, sqrt(0.6 * pipe.fluids.p / fluid.rho));
    const double flow = fastest * std::ranges::min(shape.mesh().centres() | std::views::transform(area_at));
    const std::string u = text(flow, " / ", area);
    pipe.file.set(
        "initial",
        Json().set("state", pipe.fluids.state(share, text(pipe.fluids.p, " - ", fluid.rho / 2, " * (", u, ")^2"), u)));
    const double outlet = pipe.fluids.p - 0.5 * fluid.rho * square(flow / area_at(pipe.length));
    pipe.set_ends(Json().set("reservoir", pipe.fluids.state(share, pipe.fluids.p)),
                  Json().set("fixed", Json().set("p", outlet)));
    CAPTURE(seed, pipe.file.set("endTime", 10 * pipe.length / fastest).dump());
    Solver solver(read_problem(pipe.file.dump()));
    // In the mean over the second half of the run, since the pipe rings.
    solver.advance_to(0.5 * solver.problem().end_time);
    std::valarray<double> losses(32);
    int looks = 0;
    for (; solver.step(3) > 0; ++looks) {
      for (std::size_t j = 0; j < 32; ++j) losses[j] += pipe.fluids.p - total_pressure(solver.at(j));
    }
    CHECK(std::abs(losses).max() / looks < 0.01 * 0.5 * fluid.rho * square(fastest));
    const Primitive middle = solver.at(16);
    CHECK(is_near(std::lerp(middle.u2, middle.u1, middle.alpha1) * area_at(shape.mesh().centre(16)), flow, 0.03));
  }
}

}  // namespace bnlab::testing
