// The ranks that run this command. Without MPI there is one.
#pragma once

#include <memory>

#include "base/communicator.hpp"

namespace bnlab::cli {

/// `main` sets it.
inline std::unique_ptr<Communicator> present_world;

inline Communicator& world() { return *present_world; }

}  // namespace bnlab::cli
