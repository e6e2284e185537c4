// A grid on several ranks: each has a run of its layers. solver/domain.hpp tells who holds what lies beyond open sides.
#pragma once

#include "solver/partition.hpp"

namespace bnlab {

/// The layers of one of so many ranks.
inline Range slab_of(const Problem& problem, int rank, int ranks) {
  return Range{0, static_cast<Index>(problem.numerics.cells_along(problem.dimensions() - 1))}.part(rank, ranks);
}

class Slabs final : public Partition {
 public:
  /// The problem must outlive this. Throws `InputError` if it has too few layers, or one rank too many cells.
  Slabs(const Problem& problem, Communicator& all);

  std::deque<Domain> domains(const Laws& laws) override;
  void share(std::span<Domain* const> domains, Rows Domain::* rows) override;
  [[nodiscard]] bool owns(const Domain& domain, Index cell) const override;
  [[nodiscard]] Index in_part(Index cell) const override;
  [[nodiscard]] Runs own_cells() const override;
  [[nodiscard]] std::vector<double> values(const Field& field, const States& at) const override;

 private:
  /// A layer that is sent to another rank, or received from it.
  struct Passage {
    int rank;
    Index layer;
  };

  [[nodiscard]] Range layers_of(int rank) const { return slab_of(problem_, rank, ranks.size()); }
  [[nodiscard]] std::vector<Index> halo_of(int rank) const;

  const Problem& problem_;
  Index layers_, layer_cells_;
  Range own_ = layers_of(ranks.rank());
  std::vector<Passage> sent_, received_;
};

}  // namespace bnlab
