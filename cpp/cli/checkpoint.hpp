// The checkpoint file, from which a run resumes to the same bits. docs/command-line.md has its format.
#pragma once

#include "api/run.hpp"
#include "cli/command.hpp"

namespace bnlab::cli {

/// Replaces the file whole.
void write_checkpoint(const std::string& path, const Solver& solver);

/// Takes a fresh run to the file's moment. Throws `InputError` for a file that is damaged, or is of another problem.
void resume(const std::string& path, Solver& solver);

/// The command's problem, with the checkpoint's settings wherever the options and the problem's file state none.
api::ProblemHandle resumed_problem(const std::string& path, const Arguments& arguments);

}  // namespace bnlab::cli
