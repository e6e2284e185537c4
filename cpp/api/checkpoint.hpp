// A run as bytes, from which it goes on to the same bits. docs/command-line.md has the format.
#pragma once

#include "api/vtk.hpp"
#include "solver/solver.hpp"

namespace bnlab::api {

/// Fills as much of the room as it can, and returns how much.
using Source = std::function<std::size_t(std::span<char> room)>;

/// The bytes must outlive it.
Source source_of(std::string_view bytes);

/// Where a checkpoint is kept. One in memory is taken at every frame, so it leaves out what is dear: it names its
/// problem by a hash, and its checksum skips the cells.
enum class Kept : std::uint8_t { in_a_file, in_memory };

/// The problem without the settings that change no step.
Json problem_as_run(Problem problem);

/// FNV-1a, in decimal.
std::string hash_of(std::string_view first, std::string_view second = {});

/// `problem` is `problem_as_run`, or in memory the hash of its text. Of several ranks only the leader's
/// `write` gets the whole.
void write_checkpoint(const Sink& write, const Solver& solver, const Json& problem);

/// A checkpoint that has been read up to its cells. Each function throws an `InputError` about `name` for one that is
/// damaged or does not fit.
class CheckpointReader {
 public:
  CheckpointReader(std::string name, Source read);

  /// As it was given to `write_checkpoint`, but in today's format.
  [[nodiscard]] const Json& problem() const { return problem_; }
  /// Reads the rest, for a run whose problem is `wanted`, in the same form.
  Checkpoint read_for(const Solver& solver, const Json& wanted);

 private:
  std::string read_line(std::size_t longest);
  void read_cells(std::span<char> room, const Solver& solver);
  [[nodiscard]] InputError damaged() const;

  std::string name_;
  Source read_;
  bool is_format_1_;
  std::string line_, checksum_;
  Json header_, problem_;
};

}  // namespace bnlab::api
