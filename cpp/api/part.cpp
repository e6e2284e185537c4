#include "api/part.hpp"

#include "ranks/mesh_part.hpp"
#include "ranks/slabs.hpp"
#include "ranks/stream.hpp"

namespace bnlab::api {

Part::Part(const Problem& problem, Communicator& ranks, GraphCutter cut) : problem_(problem) {
  if (ranks.size() == 1) return;
  if (problem.is_tube()) throw InputError("", "too-many-ranks", "a tube runs on one rank; use --threads instead");
  // One process leaves most of such a plane to the grid's step, which rounds differently from the mesh's.
  if (!problem.bodies.empty()) {
    throw InputError("bodies", "too-many-ranks",
                     "a plane with bodies runs on one rank; use --threads instead, or a mesh from Gmsh");
  }
  if (problem.polygons) {
    partition_ = std::make_unique<MeshPart>(problem, ranks, cut);
  } else {
    partition_ = std::make_unique<Slabs>(problem, ranks);
  }
}

std::vector<double> Part::values(const Field& field, const States& at) const {
  return own_values(field, problem_, at, partition());
}

void Part::write_in_order(const std::function<void(std::size_t, std::size_t, std::string&)>& append,
                          const Sink& write) const {
  const auto count = static_cast<Index>(problem_.cell_count());
  Communicator alone;
  std::size_t n = 0;
  stream_in_order(
      partition_ ? partition_->ranks : alone, count, partition_ ? partition_->own_cells() : Runs{{0, count}},
      [&](Index cell, std::string& text) { append(static_cast<std::size_t>(cell), n++, text); }, write);
}

}  // namespace bnlab::api
