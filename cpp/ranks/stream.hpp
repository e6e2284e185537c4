// Files that list the cells in order are written by one rank, which is never sent more than a small piece.
#pragma once

#include "solver/partition.hpp"

namespace bnlab {

void add_to(Runs& runs, Range cells);

/// Each of the cells from 0 up to `count` is the `own` of one rank, which `appends` its bytes. The leader `writes` them
/// all in order.
void stream_in_order(Communicator& ranks, Index count, const Runs& own,
                     const std::function<void(Index cell, std::string& bytes)>& append,
                     const std::function<void(std::string_view bytes)>& write);

}  // namespace bnlab
