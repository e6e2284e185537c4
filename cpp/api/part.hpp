// The handle for one rank's part of a problem. A process that runs alone has all of it.
#pragma once

#include "api/vtk.hpp"
#include "ranks/graph.hpp"
#include "solver/partition.hpp"

namespace bnlab::api {

/// The problem and the ranks must outlive it.
class Part {
 public:
  explicit Part(const Problem& problem) : problem_(problem) {}
  /// Throws `InputError` for a problem that so many ranks cannot share.
  Part(const Problem& problem, Communicator& ranks, GraphCutter cut);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  /// For `Execution`. Null unless there are several ranks.
  [[nodiscard]] Partition* partition() const { return partition_.get(); }

  /// A field in this rank's cells.
  [[nodiscard]] std::vector<double> values(const Field& field, const States& at) const;
  /// Each rank `appends` the text of its cells, of which this is the n-th. The leader `writes` all in order.
  void write_in_order(const std::function<void(std::size_t cell, std::size_t n, std::string& text)>& append,
                      const Sink& write) const;

 private:
  const Problem& problem_;
  std::unique_ptr<Partition> partition_;
};

}  // namespace bnlab::api
