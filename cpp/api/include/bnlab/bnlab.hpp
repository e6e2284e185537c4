// bnlab: the Baer-Nunziato model of two-phase compressible flow, in a tube, a plane or a box.
// The only public header.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace bnlab {
inline namespace v1 {

/// Bad input, whose faults are in `issues()`; or a failed computation, which has none and says where, when and why.
class Error : public std::runtime_error {
 public:
  struct Issue {
    std::string path;  ///< As in `initial.left.rho1`.
    std::string code;  ///< As in `out-of-range`.
    std::string message;
  };

  explicit Error(const std::string& message, std::vector<Issue> issues = {})
      : std::runtime_error(message), issues_(std::move(issues)) {}

  [[nodiscard]] const std::vector<Issue>& issues() const { return issues_; }

 private:
  std::vector<Issue> issues_;
};

/// What is set here replaces the problem's own value.
struct Options {
  std::optional<std::size_t> cells{};
  std::optional<std::string> scheme{};  ///< sided, relaxation, godunov, hllc or rusanov.
  std::optional<int> order{};
  std::optional<double> cfl{};
  std::optional<std::string> limiter{};  ///< mc, vanLeer or minmod.
  std::optional<std::string> whitham{};  ///< initial or fan.
  std::optional<bool> allow_crawl{};     ///< Go on however small the time step becomes.
  std::optional<double> end_time{};
  int threads = 1;  ///< The result does not depend on it.
  /// Paths and their values, as for `--set`: {"parameters.closing", "0.1"}.
  std::vector<std::pair<std::string, std::string>> set{};
  std::optional<std::size_t> rows{};  ///< Of a plane, with `cells` in each. Without it, `cells` makes them square.
  std::optional<bool> sharpen{};
  std::string_view mesh{};  ///< The bytes of the Gmsh file that the problem names. The library opens no file.
  std::optional<std::size_t> layers{};  ///< Of a box, with `rows` in each. Without both, `cells` makes cubes.
};

/// The cells of a problem with bodies or a mesh. Cell k runs counter-clockwise through the nodes `corners[starts[k]]`
/// up to, and without, `corners[starts[k + 1]]`. A tetrahedron, pyramid, prism or hexahedron has its 4, 5, 6 or 8
/// in Gmsh's order.
struct Polygons {
  std::vector<double> x, y;  ///< Of the nodes.
  std::vector<std::int32_t> corners;
  std::vector<std::size_t> starts;
  std::vector<double> z{};  ///< Empty in a plane.
};

/// A run of one problem. Failures are thrown as `Error`, and leave the last good state readable.
class Simulation {
 public:
  /// `problem` is the name of a preset, or the text of a problem file.
  explicit Simulation(std::string_view problem, const Options& options = {});
  Simulation(Simulation&& other) noexcept;
  Simulation& operator=(Simulation&& other) noexcept;
  ~Simulation();

  /// Takes up to `count` steps, and returns the number taken.
  std::int64_t step(std::int64_t count = 1);
  /// Shortens a step to land on `time`, which must be neither past nor beyond the end.
  void advance_to(double time);
  /// To the end time.
  void run();

  [[nodiscard]] double time() const;
  [[nodiscard]] std::int64_t steps() const;
  [[nodiscard]] bool done() const;

  /// The cell centres along each axis; none along one that the problem lacks. The fields have x varying fastest, then
  /// y. With bodies or a mesh, all have an entry for each cell of fluid: its centroid.
  std::span<const double> x();
  std::span<const double> y();
  std::span<const double> z();
  [[nodiscard]] Polygons polygons() const;
  /// One of alpha1, rho1, u1, p1, rho2, u2, p2, or for one fluid rho, u, p; in a plane v1 and v2, or v, too, and in a
  /// box also w1 and w2, or w. The view lasts until the next step.
  std::span<const double> field(std::string_view name);
  /// A copy of any field, derived ones such as T1 too.
  [[nodiscard]] std::vector<double> values(std::string_view name) const;
  /// What one of the problem's probes has read of any field, or of "t", at each step so far.
  [[nodiscard]] std::vector<double> history(std::size_t probe, std::string_view name) const;
  /// From now on, keeps the totals of the whole domain at each step.
  void keep_totals();
  /// One column of them, as `bnlab run --totals` names it: "t", "mass1", "flowRight" and so on.
  [[nodiscard]] std::vector<double> totals(std::string_view name) const;
  /// Frees the readings and the totals. Both start again with the next step.
  void clear_history();
  /// A field of the exact solution, at the cell centres and the present time. Throws where there is none.
  [[nodiscard]] std::vector<double> exact(std::string_view name) const;

  /// What a user should know about the problem, such as that a phase is absent, and what the run has met so far that
  /// puts its answer in doubt.
  [[nodiscard]] std::vector<std::string> notices() const;
  /// The JSON of `bnlab run --report`, which counts the fall-backs and gives each notice with its code and cure.
  [[nodiscard]] std::string report() const;

 private:
  struct Implementation;
  std::unique_ptr<Implementation> implementation_;
};

/// Every fault of a problem; none if it is valid.
std::vector<Error::Issue> validate(std::string_view problem, const Options& options = {});

/// The waves and states of the exact solution, as the JSON of `bnlab exact --waves`. Throws where there is none.
std::string waves(std::string_view problem, const Options& options = {});

/// The errors and rates on these numbers of cells, as JSON.
std::string convergence(std::string_view problem, const std::vector<std::size_t>& meshes, const Options& options = {});

std::string_view version();

/// The names of the presets.
std::vector<std::string_view> presets();

}  // namespace v1
}  // namespace bnlab
