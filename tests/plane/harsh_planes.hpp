// Seeded planes with harsh states.
#pragma once

#include "plane/planes.hpp"
#include "properties/harsh.hpp"

namespace bnlab::testing {

/// -1 mirrors that coordinate.
struct Signs {
  double x = 1, y = 1;
};

inline Primitive reflected(Primitive state, Signs signs) {
  for (double* u : {&state.u1, &state.u2}) *u *= signs.x;
  for (double* v : {&state.v1, &state.v2}) *v *= signs.y;
  return state;
}

/// A disc and a box over a third state, with the ratios of `harsh_problem`. Each phase moves in a direction of its own,
/// and the cells are not square. Every other plane is sharpened, and every third has instant drag and relaxation.
inline Json harsh_plane(std::uint64_t seed, int order, Signs signs = {}, double decades = 6) {
  Draw draw(seed);
  const auto materials = draw_materials(draw);
  const auto state = [&] {
    Primitive drawn = draw_state(draw, materials, decades);
    for (const auto& [u, v] : {std::pair(&drawn.u1, &drawn.v1), {&drawn.u2, &drawn.v2}}) {
      const double angle = draw.between(0, 2 * std::numbers::pi);
      *v = *u * std::sin(angle);
      *u *= std::cos(angle);
    }
    return state_json(reflected(drawn, signs));
  };
  const auto band = [&](double sign) {
    const double middle = sign * draw.between(-0.4, 0.4);
    return pair(middle - 0.2, middle + 0.2);
  };
  Json disc = Json().set("centre", Json().push(signs.x * draw.between(-0.4, 0.4)));
  disc.set("centre", Json(disc["centre"]).push(signs.y * draw.between(-0.4, 0.4)));
  Json shapes = Json().push(Json().set("disc", disc.set("radius", 0.3)).set("state", state()));
  Json box = Json().set("x", band(signs.x));
  box.set("y", band(signs.y));
  shapes.push(Json().set("box", box).set("state", state()));

  Problem tube = harsh_problem(seed, order, Scheme::sided);
  tube.end_time = 1e3;
  tube.numerics.sharpen = seed % 2 == 1;
  if (seed / 2 % 3 == 2) tube.sources = {.velocity = instant, .pressure = instant};
  const Json side = pair(-0.5, 0.5);
  Json file = plane_like(tube, side, side, pair(14, 11), Json().set("state", state()).set("shapes", shapes));
  return file.set("boundaries", all_sides(seed % 5 < 3 ? "periodic" : "wall"));
}

}  // namespace bnlab::testing
