// One rank's part in a run that several share. cpp/ranks has one kind for grids and one for meshes.
//
// Every rank takes the same steps, on its own cells and copies of those up to `halo` beyond them. What decides a step,
// such as the fastest wave or a cell that fails, is joined from all ranks, so that all decide alike.
#pragma once

#include <deque>

#include "base/communicator.hpp"
#include "mesh/cells.hpp"
#include "solver/snapshot.hpp"

namespace bnlab {

struct Domain;

/// Cells, as rising runs of their numbers.
using Runs = std::vector<Range>;

/// A domain numbers its cells along its rows. Those are the problem's numbers too, except in the part of a mesh.
class Partition {
 public:
  explicit Partition(Communicator& all) : ranks(all) {}
  Partition(const Partition&) = delete;
  Partition& operator=(const Partition&) = delete;
  virtual ~Partition() = default;

  /// This rank's `domains_of` the problem. Their halos are not filled yet.
  virtual std::deque<Domain> domains(const Laws& laws) = 0;
  /// Gives the copies among the `rows` of these domains the values that their owners have.
  virtual void share(std::span<Domain* const> domains, Rows Domain::* rows) = 0;
  /// Of a cell that this rank holds. Each cell of each domain has one owner.
  [[nodiscard]] virtual bool owns(const Domain& domain, Index cell) const = 0;

  /// The problem's number for a cell of its own domain,
  [[nodiscard]] virtual Index in_whole(Index cell) const { return cell; }
  /// and the reverse, or -1 if this rank does not hold the cell.
  [[nodiscard]] virtual Index in_part(Index cell) const = 0;
  /// By the problem's numbers.
  [[nodiscard]] virtual Runs own_cells() const = 0;
  /// A field in those cells. `at` is asked only for cells that this rank holds.
  [[nodiscard]] virtual std::vector<double> values(const Field& field, const States& at) const = 0;
  /// Of a mesh: those cells alone.
  [[nodiscard]] virtual std::shared_ptr<const PolygonMesh> own_mesh() const { return nullptr; }

  Communicator& ranks;
};

/// Ask this before using a partition. In WebAssembly it is known to be false, and all that is for ranks falls away.
constexpr bool is_shared([[maybe_unused]] const Partition* partition) {
#ifdef __EMSCRIPTEN__
  return false;
#else
  return partition != nullptr;
#endif
}

/// A field in this rank's cells, or without a partition in all.
inline std::vector<double> own_values(const Field& field, const Problem& problem, const States& at,
                                      const Partition* partition) {
  return is_shared(partition) ? partition->values(field, at) : values_of(field, problem, problem.cell_count(), at);
}

/// Adds the terms of all ranks, always in one order: each rank's as it gave them, and the ranks by their numbers. With
/// a term for each layer of a grid, the sum does not depend on where the grid is cut.
template <class Sum>
class OrderedSum {
 public:
  explicit OrderedSum(const Partition* partition) : partition_(partition) {}

  void add(const Sum& term) { is_shared(partition_) ? terms_.push_back(term) : sum_.add(term); }
  [[nodiscard]] Sum total() const {
    Sum sum = sum_;
    if (is_shared(partition_)) {
      for (const Sum& term : partition_->ranks.joined(terms_)) sum.add(term);
    }
    return sum;
  }

 private:
  const Partition* partition_;
  Sum sum_{};
  std::vector<Sum> terms_;
};

}  // namespace bnlab
