// Some small domains beyond open sides are held, and advanced, by every rank.
#pragma once

#include "solver/domain.hpp"

namespace bnlab {

/// `Partition::share` for those of the domains that are replicated.
void share_replicas(const Partition& partition, std::span<Domain* const> domains, Rows Domain::* rows);

}  // namespace bnlab
