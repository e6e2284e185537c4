#include "solver/agreement.hpp"

#include <map>

#include "problem/probes.hpp"

namespace bnlab {

// Each rank marks all failed cells that it holds, in the order of one process, and computes its own blocks again.
std::int64_t repair_together(Domain& domain, BlockWorker worker, const Laws& laws) {
  const Partition& partition = *domain.holding.partition;
  const auto holds = [&](Index cell) { return domain.window.contains(cell / domain.grid.width()); };
  Repair marks(domain, std::move(worker));
  for (std::int64_t faces = 0;; marks.redo()) {
    std::vector<Index> failed;
    for (const Index cell : marks.failed_cells(laws)) {
      if (!marks.has_marked(cell)) failed.push_back(partition.in_whole(cell));
    }
    failed = partition.ranks.joined(failed);
    if (failed.empty()) return faces;
    std::ranges::sort(failed);
    for (const Index number : failed) {
      const Index cell = domain.faces ? partition.in_part(number) : number;
      if (cell < 0 || !holds(cell)) continue;
      const int marked = marks.mark(cell);
      faces += partition.owns(domain, cell) ? marked : 0;
    }
  }
}

std::optional<StepFailure> first_of_all(Communicator& ranks, const std::optional<StepFailure>& own) {
  struct Claim {
    int precedence;
    Index place, cell;
  };
  constexpr int none = std::numeric_limits<int>::max();
  const std::vector<Claim> claims =
      ranks.of_each(own ? Claim{own->precedence, std::abs(own->cell), own->cell} : Claim{none, 0, 0});
  const auto first =
      std::ranges::min_element(claims, {}, [](const Claim& claim) { return std::pair(claim.precedence, claim.place); });
  if (first->precedence == none) return std::nullopt;
  return StepFailure{first->cell, ranks.joined(own && first - claims.begin() == ranks.rank() ? own->reason : "")};
}

States probed_states(const Problem& problem, const Domain& domain, const States& at) {
  struct Probed {
    std::size_t cell;
    Primitive state;
  };
  const Partition& partition = *domain.holding.partition;
  std::vector<Probed> own;
  for (const Probe& probe : problem.probes) {
    reading_of(probe, problem, [&](std::size_t cell) {  // only to learn its cells
      const Index held = partition.in_part(static_cast<Index>(cell));
      if (held >= 0 && partition.owns(domain, held)) own.push_back({cell, at(cell)});
      return Primitive{};
    });
  }
  std::map<std::size_t, Primitive> states;
  for (const auto& [cell, state] : partition.ranks.joined(own)) states[cell] = state;
  return [states = std::move(states)](std::size_t cell) { return states.at(cell); };
}

}  // namespace bnlab
