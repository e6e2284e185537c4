// The handle for a run's part in shared steps. Its callers are the page's own workers, so their messages are trusted.
#pragma once

#include "api/run.hpp"
#include "solver/subdomains.hpp"

namespace bnlab::api {

using SubdomainsHandle = Subdomains;

}  // namespace bnlab::api
