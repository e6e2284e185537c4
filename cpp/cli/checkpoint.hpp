// The checkpoint file, from which a run resumes to the same bits. docs/command-line.md has its format.
#pragma once

#include "api/run.hpp"

namespace bnlab::cli {

/// Replaces the file whole. `earlier` are the notices of the runs that this one has resumed.
void write_checkpoint(const std::string& path, const Solver& solver, std::vector<Issue> earlier);

/// Takes a fresh run to the file's moment, and returns the notices of the run up to there. Throws `InputError` for a
/// file that is damaged, or is of another problem.
std::vector<Issue> resume(const std::string& path, Solver& solver);

}  // namespace bnlab::cli
