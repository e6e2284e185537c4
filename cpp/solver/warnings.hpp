// What a run says about the trouble that it has met, and what cures it.
#pragma once

#include <optional>

#include "base/error.hpp"
#include "base/json.hpp"
#include "solver/monitor.hpp"

namespace bnlab {

/// A change of the problem that removes a trouble.
struct Cure {
  std::string label;  ///< For a button.
  Json set;           ///< The new values by their paths, as in { "numerics.scheme": "sided" }.

  /// For a message, as in: Set numerics.scheme to "sided".
  [[nodiscard]] std::string sentence() const;
};

/// A notice, whose message ends with the cure if there is one.
struct Warning {
  Issue issue;
  std::optional<Cure> cure;
};

/// Those of warnings, as against the notices about a problem.
inline constexpr std::array<std::string_view, 6> warning_codes{
    "left-range", "short-steps", "supersonic-slip", "tension", "underdetermined-inflow", "unresolved"};

/// A run that cannot go on. The message names the cure, if one is known.
class Stop : public ComputationError {
 public:
  Stop(const std::string& message, std::optional<Cure> known) : ComputationError(message), cure(std::move(known)) {}

  std::optional<Cure> cure;
};

std::vector<Warning> warnings(const Problem& problem, const Monitor& monitor);

/// For steps that are shorter than the sound speeds need.
std::optional<Cure> cure_for_short_steps(const Problem& problem, const Monitor& monitor);
/// For a cell that has left the admissible set.
std::optional<Cure> cure_for_failure(const Problem& problem);

Json to_json(const Cure& cure);
Json to_json(const Warning& warning);

}  // namespace bnlab
