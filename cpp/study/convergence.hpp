// Errors on a series of meshes, against the exact solution or, failing that, a finer run.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "study/errors.hpp"
#include "study/exact.hpp"

namespace bnlab {

struct ErrorReport {
  Errors errors;
  std::vector<Issue> notices;
  std::optional<std::size_t> solution{};  ///< The index of the exact solution that `errors` refer to.
  std::vector<Errors> by_solution{};      ///< Against each, if there are several. None is defined if an end spoils it.
};

/// Against the nearest of the exact solutions, at the result's time.
ErrorReport errors_against_exact(std::span<const ExactSolution> solutions, const Snapshot& result);

/// Against another run, interpolated to the result's points.
ErrorReport errors_against_finer(const Snapshot& finer, const Snapshot& result);

/// The solution that a plane or a box states, at its centres. Throws `ComputationError` if it states none.
Snapshot stated_solution(const Problem& problem, double time);

/// What a study varies. The problem's other numerics must suit all of it.
struct StudyRequest {
  std::vector<Scheme> schemes{};  ///< The problem's own if empty, as for the orders.
  std::vector<int> orders{};
  std::vector<std::size_t> meshes{};
  std::vector<std::size_t> rows{};    ///< In a plane or a box, one for each mesh.
  std::vector<std::size_t> layers{};  ///< The same in a box.
  bool keeps_cfl = false;             ///< The problem's CFL number was asked for, and does not follow the order.
};

struct StudyPlan {
  std::vector<Numerics> runs;  ///< By scheme, then order, then from the coarsest mesh.
  Numerics reference;          ///< The run to measure against if there is no exact solution.
};

StudyPlan plan_study(const Problem& problem, StudyRequest request);

struct ConvergenceRow {
  Numerics numerics;
  std::int64_t steps = 0;
  double seconds = 0;  ///< Of processor time.
  Errors errors;
  std::array<double, slot_count> rates{};  ///< From the scheme's row before; NaN where there is none.
  std::optional<std::size_t>
      solution{};  ///< The index of the exact solution that its scheme's finest run is nearest to.
};

struct FailedRun {
  Numerics numerics;
  std::string message;
};

struct Convergence {
  bool against_exact = true;
  std::vector<ConvergenceRow> rows;
  std::vector<FailedRun> failures;
  std::vector<Issue> notices;
};

/// Thrown by an observer to end a study, which then returns the rows that it has.
struct Interrupted : std::runtime_error {
  Interrupted() : std::runtime_error("interrupted") {}
};

/// Told now and then which run is under way, and the share of it that is done.
using StudyObserver = std::function<void(const Numerics&, double)>;

/// Carries out the plan. A run that fails is listed, and the study goes on.
Convergence converge(const Problem& problem, const StudyRequest& request, const StudyObserver& observe = {});

}  // namespace bnlab
