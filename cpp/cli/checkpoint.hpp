// The checkpoint file, from which a run resumes to the same bits. docs/command-line.md has its format.
#pragma once

#include "api/run.hpp"

namespace bnlab::cli {

/// Replaces the file whole.
void write_checkpoint(const std::string& path, const Solver& solver);

/// Takes a fresh run to the file's moment. Throws `InputError` for a file that is damaged, or is of another problem.
void resume(const std::string& path, Solver& solver);

/// The problem with the checkpoint's CFL number and ends where it leaves them out, since those defaults have changed.
api::ProblemHandle as_resumed(const std::string& path, const api::ProblemHandle& problem);

}  // namespace bnlab::cli
