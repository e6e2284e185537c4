// libFuzzer target: any bytes either give a mesh whose cells close and have an area, or an InputError.
#include <cstdint>
#include <cstdlib>

#include "mesh/assembly.hpp"
#include "mesh/gmsh.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace bnlab;
  PolygonMesh mesh;
  try {
    mesh = read_gmsh({reinterpret_cast<const char*>(data), size}, 1000);
  } catch (const InputError&) {
    return 0;
  }
  std::vector<std::int64_t> open(mesh.cells.size());
  for (const PolygonMesh::Face& face : mesh.faces) {
    // An end of an edge in a plane, or an edge in space, is passed once each way.
    const FaceNodes own = face.nodes();
    std::int64_t sum = own.size() == 2 ? face.to - face.from : 0;
    for (std::size_t k = 0; k < own.size(); ++k) sum += std::int64_t{own[k]} * own[k + 1] * (own[k + 1] - own[k]);
    item(open, face.owner) += sum;
    if (face.neighbour >= 0) item(open, face.neighbour) -= sum;
    if (face.neighbour < -std::ssize(mesh.boundaries)) std::abort();
  }
  for (std::size_t k = 0; k < open.size(); ++k) {
    if (open[k] != 0 || !(mesh.cells[k].area > 0) || !std::isfinite(mesh.cells[k].centroid[0])) std::abort();
  }
  if (rings_of(mesh).size() != mesh.cells.size()) std::abort();
  return 0;
}
