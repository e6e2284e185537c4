#include "ranks/slabs.hpp"

#include <set>

#include "ranks/replicas.hpp"

namespace bnlab {
namespace {

/// A halo must come from the next rank alone.
void require_layers(const Problem& problem, Index layers, int ranks) {
  const Index most = std::max<Index>(layers / halo, 1);
  if (ranks <= most) return;
  throw InputError("", "too-many-ranks",
                   "each rank needs " + std::to_string(halo) + " layers of cells, and there are " +
                       std::to_string(layers) + " along " + std::string(axis_names[problem.dimensions() - 1]) +
                       "; use at most " + std::to_string(most) + (most == 1 ? " rank" : " ranks") +
                       ", with more --threads, or more cells");
}

}  // namespace

Slabs::Slabs(const Problem& problem, Communicator& all)
    : Partition(all),
      problem_(problem),
      layers_(slab_of(problem, 0, 1).size()),
      layer_cells_(static_cast<Index>(problem.cell_count()) / layers_) {
  require_layers(problem, layers_, ranks.size());
  problem.require_room_for(static_cast<std::size_t>(layers_of(ranks.size() - 1).size() * layer_cells_));
  for (const int other :
       std::set{(ranks.rank() + 1) % ranks.size(), (ranks.rank() + ranks.size() - 1) % ranks.size()}) {
    for (const Index layer : halo_of(other)) {
      if (own_.contains(layer)) sent_.push_back({other, layer});
    }
    for (const Index layer : halo_of(ranks.rank())) {
      if (layers_of(other).contains(layer)) received_.push_back({other, layer});
    }
  }
}

/// The layers of other ranks that one reads, rising.
std::vector<Index> Slabs::halo_of(int rank) const {
  const Range own = layers_of(rank);
  std::set<Index> read;
  for (Index layer = own.first - halo; layer < own.last + halo; ++layer) {
    const Index image = (layer + layers_) % layers_;
    if (!own.contains(image) && (image == layer || problem_.axes.back().is_periodic())) read.insert(image);
  }
  return {read.begin(), read.end()};
}

std::deque<Domain> Slabs::domains(const Laws& laws) {
  return grid_domains(problem_, laws, {.kind = Holding::Kind::cut, .layers = own_, .partition = this});
}

void Slabs::share(std::span<Domain* const> domains, Rows Domain::* rows) {
  const auto messages = [&](const std::vector<Passage>& passages) {
    Communicator::Messages all;
    for (const Domain* const domain : domains) {
      if (domain->holding.kind != Holding::Kind::cut) continue;
      for (const auto& [rank, layer] : passages)
        all.push_back(
            {rank, std::as_writable_bytes((domain->*rows).span_of(domain->grid.rows_of({layer, layer + 1})))});
    }
    return all;
  };
  if (const auto sent = messages(sent_); !sent.empty()) ranks.exchange(sent, messages(received_));
  share_replicas(*this, domains, rows);
}

/// What is replicated is a line along the last axis, or the single cell beyond one of its ends.
bool Slabs::owns(const Domain& domain, Index cell) const {
  if (domain.holding.kind == Holding::Kind::replicated) return own_.contains(cell);
  return domain.own_rows().contains(cell / domain.grid.width());
}

Index Slabs::in_part(Index cell) const {
  const auto brings_it = [&](const Passage& passage) { return passage.layer == cell / layer_cells_; };
  return own_.contains(cell / layer_cells_) || std::ranges::any_of(received_, brings_it) ? cell : -1;
}

Runs Slabs::own_cells() const { return {{own_.first * layer_cells_, own_.last * layer_cells_}}; }

std::vector<double> Slabs::values(const Field& field, const States& at) const {
  return values_in(field, problem_, own_cells().front(), at);
}

}  // namespace bnlab
