// Files that Gmsh 4.15 wrote from tests/fuzz/corpus/mesh/mixed.geo, and broken ones.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#include <catch2/matchers/catch_matchers_string.hpp>

#include <set>

#include "bodies/bodies.hpp"

namespace bnlab::testing {
namespace {

using Catch::Matchers::ContainsSubstring;

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

const std::string two_triangles = R"($MeshFormat
2.2 0 8
$EndMeshFormat
$Nodes
5
1 0 0 0
2 1 0 0
30 1 1 0
4 0 1 0
5 0.25 0.5 0
$EndNodes
$Elements
6
1 1 2 1 1 1 2
2 1 2 1 1 2 30
3 1 2 2 1 30 4
4 1 2 2 1 4 1
5 2 2 1 1 1 2 30
6 2 2 1 1 1 30 4
$EndElements
)";

const std::string two_tetrahedra = R"($MeshFormat
2.2 0 8
$EndMeshFormat
$Nodes
6
1 0 0 0
2 1 0 0
3 0 1 0
4 0 0 1
5 1 1 1
6 9 9 9
$EndNodes
$Elements
8
1 2 1 1 1 2 3
2 2 1 1 1 2 4
3 2 1 1 1 3 4
4 2 1 1 2 3 5
5 2 1 1 2 4 5
6 2 1 1 3 4 5
7 4 0 1 2 3 4
8 4 0 2 3 4 5
$EndElements
)";

}  // namespace

TEST_CASE("Every kind of Gmsh's files gives the same mesh") {
  const std::string name = GENERATE("2.2", "2.2-binary", "4.1", "4.1-binary");
  CAPTURE(name);
  const std::string bytes = mesh_bytes("mixed-" + name + ".msh");
  const PolygonMesh expected = read_gmsh(mesh_bytes("mixed-4.1.msh"), 1000);
  std::vector files{bytes, bytes + "$Comments\n$Nodes are above\n$EndComments"};
  if (name.size() == 3) files.push_back("\xEF\xBB\xBF" + replaced(bytes, "\n", "\r\n"));
  for (const std::string& file : files) {
    const PolygonMesh mesh = read_gmsh(file, 1000);
    CHECK(mesh.boundaries == std::vector<std::string>{"way in", "wall", "Hindernis ü", "7"});
    CHECK(is_near(fluid_area(mesh), 2.75, 1e-14));
    CHECK(is_near(length_of(mesh, "wall"), 6, 1e-14));
    CHECK(is_near(length_of(mesh, "Hindernis ü"), 1 + sqrt(2.0), 1e-14));
    CHECK(std::ranges::equal(mesh.cells, expected.cells,
                             [](const auto& a, const auto& b) { return distance(a.centroid, b.centroid) < 1e-14; }));
  }
}

TEST_CASE("A file that is cut short anywhere is refused") {
  const std::string bytes =
      mesh_bytes(GENERATE("mixed-2.2.msh", "mixed-2.2-binary.msh", "mixed-4.1.msh", "mixed-4.1-binary.msh"));
  for (std::size_t size = 0; size + 1 < bytes.size(); size += 7)
    REQUIRE_THROWS_AS(read_gmsh(bytes.substr(0, size), 1000), InputError);
}

TEST_CASE("A broken mesh is refused with the place and the cause") {
  const auto [from, to, message] = GENERATE(table<const char*, const char*, const char*>({
      {"$MeshFormat", "Point(1)", "is no mesh of Gmsh's"},
      {"2.2 0 8", "4 0 8", "line 2: it has format 4;"},
      {"2 1 0 0", "2 1,0 0 0", R"(line 7: a number is due, but there is "1,0")"},
      {"2 1 0 0", "2 nan 0 0", "line 7: a node's coordinate is not finite"},
      {"2 1 0 0", "2 1 0 0.1", "plane of constant z, but leaves it at x = 1, y = 0"},
      {"5 0.25", "4 0.25", "node 4 is given twice"},
      {"$Nodes\n5", "$Nodes\n4", R"(line 10: "$EndNodes" is due)"},
      {"$Nodes\n5", "$Nodes\n9e15", "line 5: a mesh may have 1000 cells"},
      {"1 1 30 4\n$", "1 1 31 4\n$", "line 19: there is no node 31"},
      {"6 2 2", "6 9 2", "line 19: it has elements of type 9, which are curved"},
      {"6 2 2 1 1 1 30 4", "6 4 2 1 1 1 30 4 2", "is flat, or has a corner twice"},
      {"4 0 1 0", "4 2 2 0", "is flat"},
      {"4 0 1 0", "4 1 0.5 0", "cells overlap at x = 0.5, y = 0.5"},
      {"6 2 2 1 1 1 30 4", "6 3 2 1 1 1 4 2 30", "is twisted"},
      {"4 1 2 2 1 4 1", "4 1 2 0 1 4 1", "the boundary at x = 0, y = 0.5 has no name"},
      {"4 1 2 2 1 4 1", "4 1 2 2 1 1 2", R"(at x = 0.5, y = 0 is both "1" and "2")"},
      {"4 1 2 2 1 4 1", "4 1 2 2 1 1 30", R"("2" leaves the boundary of the cells at x = 0.5, y = 0.5)"},
      {"5 2 2 1 1 1 2 30\n6 2 2 1 1 1 30 4", "5 15 2 1 1 1\n6 15 2 1 1 2", "has no triangles or quadrangles"},
  }));
  CAPTURE(to);
  const std::string refusal = refusal_of([&] { read_gmsh(replaced(two_triangles, from, to), 1000); });
  CHECK((!refusal.empty() && refusal.find(message) != std::string::npos));
  CHECK(fluid_area(read_gmsh(two_triangles, 2)) == 1);
  CHECK_THAT(refusal_of([] { read_gmsh(two_triangles, 1); }), ContainsSubstring("may have 1 cells"));
}

TEST_CASE("A file of a million cells is read whole", "[slow]") {
  constexpr int side = 1000;
  const auto node = [](int i, int j) { return ' ' + std::to_string(1 + i + j * (side + 1)); };
  std::string file = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n1002001\n";
  for (int j = 0; j <= side; ++j) {
    for (int i = 0; i <= side; ++i) file += node(i, j) + ' ' + std::to_string(i) + ' ' + std::to_string(j) + " 0\n";
  }
  file += "$EndNodes\n$Elements\n1004000\n";
  for (int j = 0; j < side; ++j) {
    for (const int end : {0, side})
      file += "1 1 1 7" + node(end, j) + node(end, j + 1) + "\n1 1 1 7" + node(j, end) + node(j + 1, end) + '\n';
    for (int i = 0; i < side; ++i)
      file += "1 3 0" + node(i, j) + node(i + 1, j) + node(i + 1, j + 1) + node(i, j + 1) + '\n';
  }
  const PolygonMesh mesh = read_gmsh(file + "$EndElements\n", 1'000'000);
  CHECK(mesh.faces.size() == 2'002'000);
  CHECK(fluid_area(mesh) == 1e6);
  CHECK(length_of(mesh, "7") == 4 * side);
}

TEST_CASE("Gmsh's four solids are read with their volumes and boundaries, and give back their nodes") {
  const PolygonMesh mesh = read_gmsh(mesh_bytes("solids.msh"), 1000);
  CHECK(mesh.boundaries == std::vector<std::string>{"floor", "rest"});
  CHECK(is_near(fluid_area(mesh), 4, 1e-14));
  CHECK(is_near(length_of(mesh, "floor"), 2, 1e-14));
  CHECK(is_near(length_of(mesh, "rest"), 14, 1e-14));
  const Rings rings = rings_of(mesh);
  std::set<std::size_t> kinds;
  for (std::size_t k = 0; k < rings.size(); ++k) {
    kinds.insert(rings[k].size());
    const auto node = [&](std::size_t n) { return item(mesh.nodes, rings[k][n]); };
    CHECK(volume_under(node(rings[k].size() - 1), node(0), node(2), node(1)) > 0);
    CHECK(cells_at(mesh, mesh.cells[k].centroid) == std::vector{k});
  }
  CHECK(kinds == std::set<std::size_t>{4, 5, 6, 8});
  std::vector<NamedEdge> rim;
  for (const auto& [from, to, owner, neighbour, more] : mesh.faces) {
    if (neighbour < 0) rim.push_back({from, to, 0, more});
  }
  CHECK(polygon_mesh(mesh.nodes, rings, rim, {"wall"}, 3).faces.size() == mesh.faces.size());
  CHECK(cells_at(mesh, {1, 0.5, 2.5}).empty());
  CHECK_THAT(refusal_of([] { read_gmsh(mesh_bytes("solids.msh"), 1000, 40); }),
             ContainsSubstring("may have 40 solids"));
}

TEST_CASE("Broken solids are refused with the place and the cause") {
  const auto [from, to, message] = GENERATE(table<const char*, const char*, const char*>({
      {"5 1 1 1", "5 1 1 1", ""},
      {"8 4 0 2 3 4 5", "8 4 0 3 2 4 5", ""},
      {"8 4 0", "8 11 0", "line 22: it has elements of type 11, which are curved"},
      {"5 1 1 1", "5 1 1 -1", "the cell at x = 0.5, y = 0.5, z = 0 is flat"},
      {"5 1 1 1", "5 0.2 0.2 0.2", "cells overlap at x = 0.333333, y = 0.333333, z = 0.333333; one is inverted"},
      {"8 4 0 2 3 4 5", "8 7 0 1 5 2 3 4", "is twisted"},
      {"1 2 1 1 1 2 3", "1 2 1 0 1 2 3", "at x = 0.333333, y = 0.333333, z = 0 has no name; put its surface in a"},
      {"2 2 1 1 1 2 4", "2 2 1 2 1 2 3", R"(is both "1" and "2")"},
      {"7 4 0 1 2 3 4\n8 4 0 2 3 4 5", "7 15 0 1\n8 15 0 2", "put it in a Physical Volume"},
  }));
  CAPTURE(to);
  const std::string refusal = refusal_of([&] { read_gmsh(replaced(two_tetrahedra, from, to), 1000); });
  CHECK_THAT(refusal, ContainsSubstring(message));
  CHECK(refusal.empty() == (*message == 0));
}

TEST_CASE("A volume that was meshed inside another is refused") {
  const std::vector<Vertex> nodes{{0, 0, 0}, {9, 0, 0}, {0, 9, 0}, {0, 0, 9},
                                  {1, 1, 1}, {2, 1, 1}, {1, 2, 1}, {1, 1, 2}};
  std::array<NamedEdge, 8> faces{};
  for (std::int32_t k = 0; k < 8; ++k) item(faces, k) = {k, k / 4 * 4 + (k + 1) % 4, 0, {k / 4 * 4 + (k + 2) % 4, -1}};
  CHECK_THAT(refusal_of([&] { polygon_mesh(nodes, {{0, 1, 2, 3, 4, 5, 6, 7}, {0, 4, 8}}, faces, {"wall"}, 3); }),
             ContainsSubstring("two volumes overlap at x = 1.25"));
}

TEST_CASE("A surface that was meshed on top of another is refused") {
  const std::vector<Vertex> nodes{{0, 0}, {9, 0}, {0, 9}, {1, 1}, {2, 1}, {1, 2}};
  const std::vector<NamedEdge> edges{{0, 1, 0}, {1, 2, 0}, {2, 0, 0}, {3, 4, 0}, {4, 5, 0}, {5, 3, 0}};
  CHECK_THAT(refusal_of([&] { polygon_mesh(nodes, {{0, 1, 2, 3, 4, 5}, {0, 3, 6}}, edges, {"wall"}); }),
             ContainsSubstring("two surfaces overlap at x = 1.33333"));
}

}  // namespace bnlab::testing
