// Runs among bodies and on meshes, as the libraries offer them. tests/validation sets the presets beside theory.
#include <bnlab/bnlab.hpp>
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#include <numbers>

#include "bodies/bodies.hpp"
#include "problem/painting.hpp"
#include "study/convergence.hpp"

namespace bnlab::testing {
namespace {

/// A bump of density drifts along the wedge's top, far from its floor.
constexpr std::string_view drifting_bump = R"json({ "endTime": 0.1, "initial": { "exact": true, "state": {
  "rho": "1 + 0.2 * exp(-40 * ((x - t - 0.5)^2 + (y - 0.55)^2))", "u": 1 } } })json";

double last_rate(const Convergence& study) { return study.rows.back().rates[field_of(Kind::density, 1)]; }

}  // namespace

TEST_CASE("Every preset with bodies runs to its end on a coarse grid, at both orders", "[slow]") {
  const int order = GENERATE(1, 2);
  for (const std::string_view name : preset_names()) {
    if (preset(name).bodies.empty()) continue;
    CAPTURE(name, order);
    CHECK_NOTHROW(result_of(resolve_problem(name, Json().set("numerics.cells", 17).set("numerics.order", order))));
  }
}

TEST_CASE("Quartering a mesh keeps its outline and its boundaries") {
  const PolygonMesh mesh = read_gmsh(mesh_bytes("mixed-4.1.msh"), 1000);
  const PolygonMesh finer = quartered(mesh);
  CHECK(finer.cells.size() == 4 * mesh.cells.size());
  CHECK(is_near(fluid_area(finer), 2.75, 1e-14));
  for (const std::string& name : mesh.boundaries) CHECK(is_near(length_of(finer, name), length_of(mesh, name), 1e-14));
}

TEST_CASE("Solids are painted by volume, and have probes, gradients and a force along z, but no study") {
  constexpr std::string_view file = R"({ "mesh": { "file": "solids.msh" }, "endTime": 0.1,
    "phase1": { "eos": { "type": "ideal", "gamma": 1.4 } }, "boundaries": { "floor": "wall", "rest": "open" },
    "initial": { "state": { "rho": 1, "u": 0, "p": 3 } }, "probes": [{ "x": 0.5, "y": 0.5, "z": 0.9 }] })";
  auto mesh = std::make_shared<PolygonMesh>(read_gmsh(mesh_bytes("solids.msh"), 1000));
  const auto problem_with = [&](std::string_view changes) {
    return read_problem(file, json(changes), [&](const std::string& /*file*/) { return mesh; });
  };
  const Problem ball = problem_with(R"({ "initial.shapes": [
    { "ball": { "centre": [0.9, 0.5, 1.1], "radius": 0.4 }, "state": { "rho": 2, "u": 0, "p": 3 } }] })");
  double mass = 0;
  for (std::size_t k = 0; const FullCell& cell : paint_polygons(ball, ball.laws))
    mass += (cell[0].mass - 1) * mesh->cells[k++].area;
  CHECK(is_near(mass, 4 * std::numbers::pi / 3 * 0.064, 0.01));
  REQUIRE(ball.probes[0].cells.size() == 1);
  CHECK(distance(mesh->cells[ball.probes[0].cells[0]].centroid, {0.5, 0.5, 0.5}) < 1e-14);

  Solver still(problem_with("{}"));
  still.step();
  CHECK(distance(still.progress().rates.force, {0, 0, -6}) < 1e-12);
  CHECK(refusal_of([&] { converge(ball, {}); }).find("has solids, which are not refined") != std::string::npos);

  // A cell with under three neighbours sees only a part of the gradient.
  std::vector<double> values;
  for (const auto& cell : mesh->cells) values.push_back(dot(cell.centroid, {2, -3, 5}));
  const std::vector<Vertex> slopes = gradients(*mesh, values);
  CHECK(std::ranges::count_if(slopes, [](Vertex slope) { return distance(slope, {2, -3, 5}) < 1e-10; }) > 20);
  CHECK(std::ranges::all_of(slopes, [](Vertex slope) { return length_of(slope) < sqrt(38.001); }));
}

TEST_CASE("A study on polygons finds the same errors against a finer run as against the solution", "[slow]") {
  const bool has_file = GENERATE(false, true);
  CAPTURE(has_file);
  const auto study = [&](bool is_exact) {
    Json changes = json(drifting_bump);
    if (!is_exact) {
      changes.set("initial.exact", false).set("initial.state.rho", "1 + 0.2 * exp(-40 * ((x - 0.5)^2 + (y - 0.55)^2))");
    }
    if (has_file) {
      const PolygonMesh mesh = read_gmsh(mesh_bytes("wedge.msh"), 1000);
      return converge(on_polygons(gas_in_a_square, mesh, R"({ "floor": "open", "far": "open" })", changes), {});
    }
    changes.set("bodies", json(R"([{ "box": { "y": [0, 0.41] } }])"));
    return converge(read_problem(gas_in_a_square, changes), {.meshes = {12, 24, 48}, .rows = {12, 24, 48}});
  };
  const Convergence exact = study(true);
  const Convergence finer = study(false);
  REQUIRE((exact.rows.size() == 3 && finer.rows.size() == 3 && !finer.against_exact));
  CHECK(last_rate(exact) > 1.5);
  constexpr std::size_t rho = field_of(Kind::density, 1);
  CHECK(is_near(finer.rows[1].errors[rho].l1, exact.rows[1].errors[rho].l1, 0.2));
}

TEST_CASE("The public header runs a mesh from its bytes, and gives its cells") {
  constexpr std::string_view problem = R"({ "mesh": { "file": "wedge.msh" }, "endTime": 0.1,
    "phase1": { "eos": { "type": "ideal", "gamma": 1.4 } }, "initial": { "state": { "rho": "1 + x", "u": 0, "p": 1 } },
    "boundaries": { "floor": "wall", "far": "wall" } })";
  CHECK(validate(problem).at(0).path == "mesh.file");
  const std::string bytes = mesh_bytes("wedge.msh");
  Simulation run(problem, {.mesh = bytes});
  run.run();
  const auto [x, y, corners, starts, z] = run.polygons();
  REQUIRE(starts.size() == run.field("rho").size() + 1);
  for (std::size_t k = 0; k + 1 < starts.size(); ++k) {
    double sum = 0;
    for (std::size_t corner = starts[k]; corner < starts[k + 1]; ++corner) sum += item(x, corners[corner]);
    CHECK(is_near(run.field("rho")[k], 1 + sum / 3, 1e-12));
  }
}

}  // namespace bnlab::testing
