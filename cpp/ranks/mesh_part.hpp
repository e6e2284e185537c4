// A mesh on several ranks. Each advances a part, with rings of copies of other ranks' cells around it. The cells keep
// the order of the whole mesh, and each face its owner, so every cell gets the bits that one process gives it.
//
// Each rank has the nodes and faces of the whole mesh, and the layers beyond its open boundaries. What takes the room,
// the cells' states and their geometry for the step, it has only for its part.
#pragma once

#include <map>

#include "ranks/graph.hpp"
#include "solver/domain.hpp"

namespace bnlab {

class MeshPart final : public Partition {
 public:
  /// The problem must outlive this. Throws `InputError` if it has too few cells.
  MeshPart(const Problem& problem, Communicator& all, GraphCutter cut);

  std::deque<Domain> domains(const Laws& laws) override;
  void share(std::span<Domain* const> domains, Rows Domain::* rows) override;
  [[nodiscard]] bool owns(const Domain& domain, Index cell) const override;
  [[nodiscard]] Index in_whole(Index cell) const override { return item(held_, cell); }
  [[nodiscard]] Index in_part(Index cell) const override;
  [[nodiscard]] Runs own_cells() const override;
  [[nodiscard]] std::vector<double> values(const Field& field, const States& at) const override;
  [[nodiscard]] std::shared_ptr<const PolygonMesh> own_mesh() const override;

 private:
  /// The cells that pass between this rank and another, rising.
  struct Border {
    std::vector<Index> sent, received;
  };

  void find_borders(const std::vector<std::int32_t>& owners);
  void take_boundary_from_whole(FaceList& list) const;
  void share_copies(const Domain& domain, Columns cells);

  const Problem& whole_;
  MeshSetting setting_;
  std::vector<BoundaryFace> boundary_;  ///< Of the whole, by cell,
  std::vector<Vertex> facing_;          ///< and its `FaceList::facing`.
  std::vector<std::int32_t> held_;      ///< The whole mesh's numbers of the part's cells, rising.
  std::vector<Role> roles_;
  Problem part_;  ///< The problem on those cells.
  std::map<int, Border> borders_;
};

}  // namespace bnlab
