// Bodies cut out of a grid, against areas and lengths from plain geometry.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#include <numbers>

#include "bodies/bodies.hpp"
#include "mesh/cutting.hpp"
#include "support/draw.hpp"

namespace bnlab::testing {
namespace {

/// Often on the grid's lines, or next to them.
double awkward(Draw& draw, const Mesh& axis, double place) {
  if (draw.chance(0.5)) return place;
  const double line = axis.left + std::round(2 * (place - axis.left) / axis.dx()) * axis.dx() / 2;
  return draw.chance(0.6) ? line : line + axis.dx() * draw.decades(-15, -3) * draw.between(-1, 1);
}

/// Every corner is seen from the centre. It may be tiny, thin, or partly outside.
Loop random_star(Draw& draw, const Mesh& x, const Mesh& y, Vertex centre, bool is_awkward) {
  const double size = draw.decades(-2.5, -0.3);
  const double thinness = draw.chance(0.3) ? draw.decades(-4, -1) : 1;
  const double tilt = draw.chance(0.3) ? 0 : draw.between(0, 7);
  Loop loop(static_cast<std::size_t>(draw.between(4, 10)));
  for (double k = 0; Vertex & corner : loop) {
    const double angle = 2 * std::numbers::pi * (k++ + draw.between(0, 0.7)) / static_cast<double>(loop.size());
    const double radius = size * draw.between(0.6, 1);
    const Vertex own{radius * std::cos(angle), thinness * radius * std::sin(angle)};
    corner = {centre[0] + own[0] * std::cos(tilt) - own[1] * std::sin(tilt),
              centre[1] + own[0] * std::sin(tilt) + own[1] * std::cos(tilt)};
    if (is_awkward) corner = {awkward(draw, x, corner[0]), awkward(draw, y, corner[1])};
  }
  return loop;
}

/// Of the part in the unit square, by Sutherland and Hodgman's clipping.
double clipped_area(Loop loop) {
  for (std::size_t side = 0; side < 4; ++side) {
    const auto depth = [&](Vertex point) { return side % 2 == 0 ? point[side / 2] : 1 - point[side / 2]; };
    Loop kept;
    for (std::size_t k = 0; k < loop.size(); ++k) {
      const Vertex a = loop[k];
      const Vertex b = loop[(k + 1) % loop.size()];
      if (depth(a) >= 0) kept.push_back(a);
      if ((depth(a) >= 0) != (depth(b) >= 0)) kept.push_back(partway(a, b, depth(a) / (depth(a) - depth(b))));
    }
    loop = kept;
  }
  double area = 0;
  for (std::size_t k = 2; k < loop.size(); ++k) area += turn(loop[0], loop[k - 1], loop[k]) / 2;
  return area;
}

Mesh random_axis(Draw& draw) { return {0, 1, static_cast<std::size_t>(draw.between(6, 24))}; }

/// The number of cells that are open, too thin for half the grid's step, or unlike their rings or their grid cells.
int unsound_cells(const PolygonMesh& mesh, const Mesh& x, const Mesh& y) {
  std::vector<std::array<double, 4>> sums(mesh.cells.size());  // of dx, dy, |dx| and |dy|
  for (const auto& [from, to, owner, neighbour, more] : mesh.faces) {
    if (neighbour >= 0 && neighbour <= owner) return -1;
    for (std::size_t d = 0; d < 2; ++d) {
      const double step = item(mesh.nodes, to)[d] - item(mesh.nodes, from)[d];
      for (const std::int32_t cell : {owner, neighbour}) {
        if (cell < 0) continue;
        item(sums, cell)[d] += cell == owner ? step : -step;
        item(sums, cell)[2 + d] += abs(step);
      }
    }
  }
  const Rings rings = rings_of(mesh);
  int count = 0;
  for (std::size_t k = 0; k < sums.size(); ++k) {
    const auto [centroid, area, grid_cell] = mesh.cells[k];
    const auto place = static_cast<std::size_t>(grid_cell);
    const bool is_as_said =
        grid_cell < 0 || (is_near(area, x.dx() * y.dx(), 1e-12) &&
                          distance(centroid, {x.centre(place % x.cells), y.centre(place / x.cells)}) < 1e-14);
    const bool is_sound = abs(sums[k][0]) + abs(sums[k][1]) < 1e-15 && 2 * area / sums[k][3] > x.dx() / 2 &&
                          2 * area / sums[k][2] > y.dx() / 2 && is_near(area_of(mesh.nodes, rings[k]), area, 1e-12);
    count += is_sound && is_as_said ? 0 : 1;
  }
  return count;
}

/// The number of cells that have no mirror image in the middle of the unit square.
int lopsided_cells(const PolygonMesh& mesh, std::size_t axis) {
  return static_cast<int>(std::ranges::count_if(mesh.cells, [&](PolygonMesh::Polygon cell) {
    cell.centroid[axis] = 1 - cell.centroid[axis];
    return std::ranges::none_of(mesh.cells, [&](const PolygonMesh::Polygon& other) {
      return distance(cell.centroid, other.centroid) < 1e-9 && is_near(cell.area, other.area, 1e-7);
    });
  }));
}

}  // namespace

TEST_CASE("A random body takes its own area, whole or as triangles that touch") {
  int with_no_gap = 0;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    Draw draw(seed);
    const Mesh x = random_axis(draw);
    const Mesh y = random_axis(draw);
    const Vertex centre{awkward(draw, x, draw.between(0, 1)), awkward(draw, y, draw.between(0, 1))};
    const Loop star = random_star(draw, x, y, centre, false);
    std::vector<Outline> triangles(star.size());
    for (std::size_t k = 0; k < star.size(); ++k) triangles[k] = {{centre, star[k], star[(k + 1) % star.size()]}};
    for (const CutGrid& cut : {cut_grid(x, y, {{star}}), cut_grid(x, y, triangles)}) {
      CAPTURE(seed);
      REQUIRE(unsound_cells(cut.mesh, x, y) == 0);
      const double lost = 1 - clipped_area(star) - fluid_area(cut.mesh);
      REQUIRE(lost > -1e-10);
      REQUIRE(lost < (cut.closed_gap ? 0.5 * max(x.dx(), y.dx()) : 1e-6 * x.dx() * y.dx()));
      with_no_gap += cut.closed_gap ? 0 : 1;
    }
  }
  CHECK(with_no_gap > 700);
}

TEST_CASE("Any heap of bodies leaves closed cells that keep half the step, and keeps its mirror symmetry") {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    Draw draw(seed);
    const Mesh x = random_axis(draw);
    const Mesh y = random_axis(draw);
    const std::size_t axis = seed % 2;
    std::vector<Outline> bodies;
    for (int count = 0; count < 4; ++count) {
      Loop star = random_star(draw, x, y, {draw.between(0, 1), draw.between(0, 1)}, draw.chance(0.5));
      bodies.push_back({star});
      for (Vertex& corner : star) corner[axis] = 1 - corner[axis];
      bodies.push_back({star});
    }
    const PolygonMesh mesh = cut_grid(x, y, bodies).mesh;
    CAPTURE(seed);
    CHECK(unsound_cells(mesh, x, y) == 0);
    CHECK(lopsided_cells(mesh, axis) == 0);
  }
}

TEST_CASE("Each form of a body has its area, its wall and its symmetries") {
  using std::numbers::pi, std::numbers::sqrt2;
  const auto [bodies, area, wall, tolerance] = GENERATE(table<const char*, double, double, double>({
      {R"([{ "disc": { "centre": [0.5, 0.5], "radius": 0.25 } }])", pi / 16, pi / 2, 1e-3},
      {R"([{ "where": "(x - 0.5)^2 + (y - 0.5)^2 < 0.0625" }])", pi / 16, pi / 2, 1e-2},
      {R"([{ "where": "(x - 0.5)^2 + (y - 0.5)^2 > 0.16" }])", 1 - 0.16 * pi, 0.8 * pi, 1e-2},
      {R"([{ "disc": { "centre": [0.5, 0.5], "radius": 0.001 } }])", pi * 1e-6, pi * 2e-3, 1e-2},
      {R"([{ "box": { "x": [0.25, 0.75], "y": [0.3, 0.7] } }])", 0.2, 1.8, 1e-12},
      {R"([{ "box": { "y": [0.49999, 0.50001] } }])", 2e-5, 2, 1e-8},
      {R"([{ "where": "abs(y - 0.5) < 0.002" }])", 0.004, 2, 1e-8},
      {R"([{ "polygon": [[0.25, 0.5], [0.5, 0.75], [0.75, 0.5], [0.5, 0.25]] }])", 0.125, sqrt2, 1e-12},
      {R"([{ "where": "abs(x - 0.5) + abs(y - 0.5) <= 0.25" }])", 0.125, sqrt2, 1e-2},
  }));
  const int cells = GENERATE(16, 20, 21);
  CAPTURE(bodies, cells);
  const Problem problem = among(bodies, cells);
  const PolygonMesh& mesh = *problem.polygons;
  CHECK(is_near(1 - fluid_area(mesh), area, tolerance));
  CHECK(is_near(length_of(mesh, "bodies"), wall, tolerance));
  CHECK(unsound_cells(mesh, problem.mesh(0), problem.mesh(1)) == 0);
  CHECK(lopsided_cells(mesh, 0) + lopsided_cells(mesh, 1) == 0);
  // The piece at a tip, on a line of symmetry, joins the cells on both sides.
  CHECK(std::ranges::max(mesh.cells, {}, &PolygonMesh::Polygon::area).area * cells * cells < 3.01);
  CHECK(notices(problem).empty());
}

TEST_CASE("No face leads through a plate that is far thinner than a cell") {
  const Problem problem = among(R"([{ "polygon": [[-1, 0.1], [2, 0.93], [2, 0.930001], [-1, 0.100001]] }])");
  const PolygonMesh& mesh = *problem.polygons;
  const auto is_above = [&](std::int32_t cell) {
    return turn({-1, 0.1}, {2, 0.93}, item(mesh.cells, cell).centroid) > 0;
  };
  CHECK(std::ranges::none_of(mesh.faces, [&](const PolygonMesh::Face& face) {
    return face.neighbour >= 0 && is_above(face.owner) != is_above(face.neighbour);
  }));
  CHECK(is_near(fluid_area(mesh), 1 - 1e-6, 1e-12));
}

TEST_CASE("A gap stays open if it is over half a cell wide, and is otherwise closed with a notice") {
  const Problem wide = among(R"([{ "box": { "y": [0, 0.48] } }, { "box": { "y": [0.52, 0.8] } }])");
  CHECK(is_near(fluid_area(*wide.polygons), 0.24, 1e-12));
  CHECK(notices(wide).empty());
  const Problem narrow = among(R"([{ "box": { "y": [0, 0.49] } }, { "box": { "y": [0.51, 0.8] } }])");
  CHECK(is_near(fluid_area(*narrow.polygons), 0.2, 1e-12));
  CHECK(notices(narrow).at(0).code == "closed-gap");
}

TEST_CASE("A narrow tip of fluid ends in the side that it touches, unless that is a wall or the axis") {
  const auto [changes, is_closed] = GENERATE(table<const char*, bool>(
      {{"{}", false}, {R"({ "boundaries.bottom": "wall" })", true}, {R"({ "geometry": "axisymmetric" })", true}}));
  const Json slope = json(R"([{ "polygon": [[-1, -0.11], [2, 0.19], [2, 2], [-1, 2]] }])");
  const Problem problem = read_problem(gas_in_a_square, json(changes).set("bodies", slope));
  const PolygonMesh& mesh = *problem.polygons;
  const bool has_upright_wall = std::ranges::any_of(mesh.faces, [&](const PolygonMesh::Face& face) {
    return face.neighbour == -5 && item(mesh.nodes, face.from)[0] == item(mesh.nodes, face.to)[0];
  });
  CHECK(has_upright_wall == is_closed);
  CHECK(notices(problem).empty() != is_closed);
}

}  // namespace bnlab::testing
