// The handles for a problem and for its exact solutions. With api/run.hpp they are all that the command line, the
// module and the public header use. What a caller passes is checked here, and refused with an `InputError`.
#pragma once

#include <memory>
#include <optional>

#include "base/json.hpp"
#include "problem/columns.hpp"
#include "problem/constants.hpp"
#include "problem/node.hpp"
#include "problem/parse.hpp"
#include "problem/write.hpp"
#include "riemann/exact/deadline.hpp"
#include "study/exact_json.hpp"

namespace bnlab::api {

/// One of a problem's exact solutions.
class ExactHandle {
 public:
  ExactHandle(ExactSolution solution, double end_time) : solution_(std::move(solution)), end_time_(end_time) {}

  [[nodiscard]] const ExactSolution& solution() const { return solution_; }
  /// How many solutions the problem has.
  [[nodiscard]] std::size_t count() const { return 1 + solution_.others.size(); }
  [[nodiscard]] std::vector<Issue> notices() const { return solution_.notices_at(end_time_); }
  [[nodiscard]] Json waves() const { return to_json(solution_, end_time_); }
  [[nodiscard]] Json wave_curves() const { return wave_curves_json(solution_.waves, solution_.laws); }
  [[nodiscard]] Snapshot sample(std::span<const double> x, double time) const;

 private:
  ExactSolution solution_;
  double end_time_;
};

/// The bytes of the mesh file that a problem names, or nothing if the caller has none. May throw `InputError`.
using MeshFiles = std::function<std::optional<std::string>(const std::string& name)>;

/// A valid problem, read once. Its exact solutions are found when first asked for, and kept.
class ProblemHandle {
 public:
  explicit ProblemHandle(Problem problem) : problem_(std::move(problem)) {}
  /// `overrides` is part of a problem file, laid over the text before it is checked.
  static ProblemHandle read(std::string_view text, const Json& overrides = {}, const MeshFiles& files = {});
  static ProblemHandle read(Parsed parsed, const Json& overrides = {}, const MeshFiles& files = {});
  /// The same for a preset's name or a file's text.
  static ProblemHandle open(std::string_view name_or_text, const Json& overrides = {}, const MeshFiles& files = {});
  [[nodiscard]] ProblemHandle with(const Json& overrides) const;

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] Json document() const { return to_json(problem_); }
  [[nodiscard]] std::vector<Issue> notices() const;

  /// Throws `ComputationError` with the reason if there is none, and `exact::Overdue` after `seconds`.
  const ExactHandle& exact(std::size_t index = 0, double seconds = infinity);
  /// The same at the centres of the cells; in a plane, the solution that its formulas state.
  Snapshot exact_states(double time, std::size_t index = 0);
  /// A derived field at each of the states.
  [[nodiscard]] std::vector<double> derive(const Snapshot& states, std::string_view name) const;

  /// Throws `InputError` for a problem with neither bodies nor a mesh.
  [[nodiscard]] const PolygonMesh& polygons() const;

  /// The state behind a shock that runs along +x into the initial state at a point, as a file would give it.
  [[nodiscard]] Json behind_shock(std::span<const double> place, double mach) const;

  /// Against the nearest exact solution at the result's time.
  ErrorReport errors(const Snapshot& result);
  /// From lists under `cells`, `schemes` and `orders`, each of whose values is checked against the problem.
  [[nodiscard]] StudyRequest study_request(const Json& lists) const;

 private:
  Problem problem_;
  std::vector<std::optional<ExactHandle>> solutions_;
};

/// Against a finer run of the same problem.
ErrorReport errors_against(const Snapshot& finer, const Snapshot& result);

}  // namespace bnlab::api
