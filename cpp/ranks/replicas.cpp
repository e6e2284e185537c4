#include "ranks/replicas.hpp"

namespace bnlab {

void share_replicas(const Partition& partition, std::span<Domain* const> domains, Rows Domain::* rows) {
  struct Entry {
    std::size_t domain;
    Index cell;
    FullCell value;
  };
  const auto is_replicated = [](const Domain* domain) { return domain->holding.kind == Holding::Kind::replicated; };
  if (std::ranges::none_of(domains, is_replicated)) return;
  std::vector<Entry> own;
  for (std::size_t n = 0; n < domains.size(); ++n) {
    const Domain& domain = *domains[n];
    for (Index i = 0; i < domain.grid.width() && is_replicated(&domain); ++i) {
      if (partition.owns(domain, i)) own.push_back({n, i, full_cell((domain.*rows)[0], i, domain.grid.dimensions)});
    }
  }
  for (const auto& [n, i, value] : partition.ranks.joined(own))
    store_full_cell((domains[n]->*rows)[0], i, domains[n]->grid.dimensions, value);
}

}  // namespace bnlab
