// A shape that a formula gives is tried only near where it holds, and none of it is missed.
#include "problem/shapes.hpp"

#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>

#include "problem/read.hpp"

namespace bnlab::testing {
namespace {

Formula in_plane(const char* text) { return {text, {}, {.x = true, .y = true}}; }

}  // namespace

TEST_CASE("A small shape reaches little beyond itself") {
  const Box reach = where_in({0, 1, 0, 1}, in_plane("((x - 0.3) / 0.02)^2 + ((y - 0.7) / 0.01)^2 < 1")).reach;
  CHECK((0.24 < reach.left && reach.left <= 0.28));
  CHECK((0.32 <= reach.right && reach.right < 0.36));
  CHECK((0.65 < reach.bottom && reach.bottom <= 0.69));
  CHECK((0.71 <= reach.top && reach.top < 0.75));
}

TEST_CASE("A box that a shape is said to miss or to cover has no point that disagrees") {
  const char* const text =
      GENERATE("abs(x - 0.31) + abs(y - 0.2) < 0.01", "sqrt((x - 0.31)^2 + y^2) < 0.1 * (1 + 0.3 * sin(40 * x))",
               "cos(300 * x) > 0.99 && y * y < 0.01", "tan(50 * x) > 9 && y > 0", "1 / (x - 0.31) > 60 || exp(y) < 0.4",
               "(x - 0.31)^-2 > 4000 && -y > 0.5", "x < 0.31 ? 0 : tanh(y) > 0.5", "max(0, min(x * y, 0.01) - 0.005)",
               "(x > 0.3) + (x > 0.305) + (x > 0.31) == 2 && y != 0", "x > 0 ? log(x) > y : 0", "2^(x + y) > 3", "0");
  CAPTURE(text);
  const Mesh mesh{-1, 1, 333};
  const Shape shape = where_in({-1, 1, -1, 1}, in_plane(text));
  int differences = 0;
  int area = 0;
  for (std::size_t k = 0; k < mesh.cells * mesh.cells; ++k) {
    const std::size_t i = k % mesh.cells;
    const std::size_t j = k / mesh.cells;
    const bool holds = contains(shape, {.x = mesh.centre(i), .y = mesh.centre(j)});
    const Box block{mesh.face(i - i % 3), mesh.face(i - i % 3 + 3), mesh.face(j - j % 3), mesh.face(j - j % 3 + 3)};
    differences += overlap(shape, block) == (holds ? Overlap::none : Overlap::whole) ? 1 : 0;
    area += holds ? 1 : 0;
  }
  CHECK(differences == 0);
  CHECK((area > 0) == (std::string_view(text) != "0"));
}

TEST_CASE("An image has its first row at the bottom, and its nearest value beyond its box") {
  const Problem problem = read_problem(R"({"domain": {"x": [0, 4], "y": [0, 4]}, "endTime": 1,
    "phase1": {"eos": {"type": "ideal", "gamma": 1.4}},
    "initial": {"state": {"u": 0, "p": 1, "rho": {"x": [1, 4], "y": [0, 2], "values": [[1, 2, 3], [4, 5, 6]]}}}})");
  const auto rho = [&](double x, double y) { return problem.layers[0].state.at({.x = x, .y = y}, problem.laws).rho1; };
  CHECK(std::array{rho(2.5, 0.5), rho(1.5, 1.5), rho(0.5, 0.5), rho(3.5, 3.5)} == std::array<double, 4>{2, 4, 1, 6});
}

}  // namespace bnlab::testing
