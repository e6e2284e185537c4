// The files of --checkpoint and --resume.
#pragma once

#include "api/run.hpp"
#include "cli/command.hpp"

namespace bnlab::cli {

/// Replaces the file whole.
void save_checkpoint(const std::string& path, const api::RunHandle& run);

api::CheckpointReader open_checkpoint(const std::string& path);

/// The command's problem, with the checkpoint's settings wherever the options and the problem's file state none.
api::ProblemHandle resumed_problem(const std::string& path, const Arguments& arguments);

}  // namespace bnlab::cli
