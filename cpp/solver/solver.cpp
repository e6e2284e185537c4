#include "solver/solver.hpp"

#include <algorithm>
#include <chrono>

#include "base/error.hpp"
#include "problem/probes.hpp"
#include "solver/agreement.hpp"
#include "solver/stepper.hpp"

namespace bnlab {
namespace {

// A run crawls once this many steps in a row are each this many times shorter than the first. One that was as slow
// from its start is held against its sound speeds instead, and crawls if its end is hopelessly far.
constexpr int crawl_steps = 1000;
constexpr double crawl_factor = 1000;
constexpr double hopeless_steps = 1e7;
constexpr double most_steps = 1e9;
constexpr const char* how_to_go_on = " To go on regardless, set numerics.allowCrawl.";

const Kernel& find_kernel(std::string_view name) {
  std::string names;
  for (const Kernel* kernel : available_kernels()) {
    if (name.empty() || name == kernel->name) return *kernel;
    names += (names.empty() ? "" : ", ") + std::string(kernel->name);
  }
  throw InputError("kernel", "unknown-value",
                   "this machine has no kernel '" + std::string(name) + "'; it has " + names);
}

std::string place(const Problem& problem, Index cell) {
  if (cell < 0) return "at the " + std::string(problem.side_name(static_cast<std::size_t>(-1 - cell))) + " boundary";
  const auto j = static_cast<std::size_t>(cell);
  if (problem.polygons) return "in the cell at " + problem.coordinates(problem.centre(j));
  std::string numbers;
  for (std::size_t a = 0, rest = j; a < problem.dimensions(); rest /= problem.numerics.cells_along(a++))
    numbers += (a == 0 ? "" : ", ") + std::to_string(rest % problem.numerics.cells_along(a) + 1);
  return "in cell " + numbers + " of " + problem.numerics.mesh_name() + " (" + problem.coordinates(problem.centre(j)) +
         ")";
}

/// How a message about short steps ends.
std::string way_out(const std::optional<Cure>& cure) { return cure ? " " + cure->sentence() : how_to_go_on; }

Stop stop_at(const Problem& problem, const Progress& progress, Index cell, const std::string& reason,
             std::optional<Cure> cure) {
  const std::string scheme = name_of(problem.numerics.scheme);
  return {"The " + scheme + " scheme stopped in step " + std::to_string(progress.steps + 1) +
              ", from t = " + problem.with_unit(progress.time, "s") + ", " + place(problem, cell) + ": " + reason,
          std::move(cure)};
}

/// Whether the cell lies on an end that draws a given mass flux out of it.
bool is_drained(const Problem& problem, Index cell, double time) {
  if (cell < 0) return false;
  Point point = problem.centre(static_cast<std::size_t>(cell));
  point.t = time;
  if (problem.polygons) {
    const auto is_on_it = [&](const PolygonMesh::Face& face) {
      return face.owner == cell && face.neighbour < 0 &&
             part_at(item(problem.conditions, -1 - face.neighbour), point).mass_flux;
    };
    return std::ranges::any_of(problem.polygons->faces, is_on_it);
  }
  for (std::size_t side = 0; side < 2 * problem.axes.size(); ++side) {
    const Mesh mesh = problem.mesh(side / 2);
    if (abs(point.along(side / 2) - (side % 2 == 0 ? mesh.left : mesh.right)) > mesh.dx()) continue;
    const double flux = part_at(problem.side(side), point).at(point, problem.laws).mass_flux.value_or(0);
    if (side % 2 == 0 ? flux < 0 : flux > 0) return true;
  }
  return false;
}

Stop failure_of(const Problem& problem, const Progress& progress, const StepFailure& failure) {
  if (is_drained(problem, failure.cell, progress.time)) {
    return stop_at(problem, progress, failure.cell,
                   failure.reason + ". The end's massFlux may be more than can flow out; lower it, or fix a pressure.",
                   {});
  }
  const bool at_an_end = failure.cell < 0;
  const std::optional<Cure> cure = at_an_end ? std::nullopt : cure_for_failure(problem);
  return stop_at(problem, progress, failure.cell, failure.reason + "." + (cure ? way_out(cure) : ""), cure);
}

Progress after(Progress progress, const Step& step, double limit) {
  progress.time = step.reaches_limit ? limit : std::min(progress.time + step.dt, limit);
  progress.speed = step.speed;
  if (progress.steps++ == 0) progress.first_speed = progress.speed;
  const bool collapsed = progress.speed > crawl_factor * progress.first_speed;
  const bool hopeless =
      crawl_factor * progress.monitor.last_pace < 1 && limit - progress.time > hopeless_steps * step.dt;
  progress.crawling_steps = collapsed || hopeless ? std::min(progress.crawling_steps + 1, crawl_steps) : 0;
  progress.fallback_faces += step.fallback_faces;
  progress.first_order_faces += step.first_order_faces;
  progress.redone_steps += step.redone;
  progress.supplied.add(step.supplied);
  progress.rounded_off.add(step.rounded_off);
  progress.rates = step.rates;
  return progress;
}

Primitive state_in(const Rows& rows, const Stepper& stepper, std::size_t cell) {
  const Grid& grid = stepper.domain().grid;
  auto j = static_cast<Index>(cell);
  if (is_shared(stepper.partition()) && stepper.domain().faces) j = stepper.partition()->in_part(j);
  return to_primitive(full_cell(rows[j / grid.width()], j % grid.width(), grid.dimensions), stepper.laws(),
                      stepper.method().presence);
}

/// Calls `act(domain, i, j)` for each cell of a checkpoint.
void for_each_stored(Stepper& stepper, const auto& act) {
  const Partition* const partition = stepper.partition();
  for (Domain& domain : stepper.domains()) {
    for (Index j = domain.own_rows().first; j < domain.own_rows().last; ++j) {
      for (Index i = 0; i < domain.grid.width(); ++i) {
        if (!is_shared(partition) || partition->owns(domain, j * domain.grid.width() + i)) act(domain, i, j);
      }
    }
  }
}

/// Adds the time of its own life to a total.
class Stopwatch {
 public:
  explicit Stopwatch(double& seconds) : seconds_(seconds) {}
  Stopwatch(const Stopwatch&) = delete;
  Stopwatch& operator=(const Stopwatch&) = delete;
  ~Stopwatch() { seconds_ += std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }

 private:
  double& seconds_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace

std::vector<std::string_view> kernel_names() {
  std::vector<std::string_view> names;
  for (const Kernel* kernel : available_kernels()) names.push_back(kernel->name);
  return names;
}

Solver::Solver(Problem problem, const Execution& execution) : problem_(std::move(problem)) {
  if (!is_shared(execution.partition)) problem_.require_room_for(problem_.cell_count());
  try {
    stepper_ =
        std::make_unique<Stepper>(problem_, find_kernel(execution.kernel), execution.threads, execution.partition);
  } catch (const StepFailure& failure) {
    throw InputError("initial", "inadmissible", place(problem_, failure.cell) + ", " + failure.reason);
  }
  initial_totals_ = stepper_->domain().sums().signed_sum;
  record();
}

Solver::Solver(Solver&& other) noexcept = default;
Solver& Solver::operator=(Solver&& other) noexcept = default;
Solver::~Solver() = default;

std::string_view Solver::kernel() const { return stepper_->kernel().name; }
int Solver::threads() const { return stepper_->threads(); }
Partition* Solver::partition() const { return stepper_->partition(); }

Monitor Solver::monitor_with_sample(double speed) {
  Monitor monitor = progress_.monitor;
  take_sample(monitor, problem_, *stepper_, progress_.time, speed);
  return monitor;
}

/// Computes the next step, to `limit` at most, and returns where the run would then be.
Progress Solver::try_step(double limit) {
  try {
    const Step step = stepper_->attempt(progress_, limit - progress_.time);
    Progress progress = after(progress_, step, limit);
    if (progress_.steps % steps_between_samples == 0 || progress.time >= problem_.end_time) {
      progress.monitor = monitor_with_sample(progress.speed);
    }
    const bool crawls = progress.crawling_steps >= crawl_steps && !problem_.numerics.allow_crawl;
    if (!crawls && progress.time > progress_.time) return progress;
    const std::optional<Cure> cure = cure_for_short_steps(problem_, progress.monitor);
    const bool collapsed = progress.speed > crawl_factor * progress.first_speed;
    const std::string too_short = !crawls
                                      ? "is too short to change the time"
                                      : std::string("has been under a thousandth of ") +
                                            (collapsed ? "the first" : "what sound needs") + " for a thousand steps";
    throw stop_at(problem_, progress_, stepper_->fastest_cell(step, progress_.time),
                  "a wave there moves at " + problem_.with_unit(progress.speed, "m/s") + ", so the time step (" +
                      problem_.with_unit(step.dt, "s") + ") " + too_short + "." + (crawls || cure ? way_out(cure) : ""),
                  cure);
  } catch (const StepFailure& failure) {
    throw failure_of(problem_, progress_, failure);
  }
}

void Solver::accept(const Progress& progress) {
  stepper_->accept(progress.time - progress_.time);
  progress_ = progress;
  fields_are_current_ = false;
  record();
}

void Solver::record() {
  if (totals_) totals_->write(progress_.steps, 0, 1, inventory_of(problem_, *stepper_, progress_));
  if (problem_.probes.empty()) return;
  States states = [&](std::size_t j) { return at(j); };
  if (is_shared(partition())) states = probed_states(problem_, stepper_->domain(), states);
  for (std::size_t i = 0; i < problem_.probes.size(); ++i) {
    const Primitive state = reading_of(problem_.probes[i], problem_, states);
    history_.write(progress_.steps, i, problem_.probes.size(), {time(), state});
  }
}

std::span<const Reading> Solver::history() const { return history_.up_to(progress_.steps, problem_.probes.size()); }

void Solver::keep_totals() {
  if (totals_) return;
  totals_.emplace().restart(progress_.steps);
  totals_->write(progress_.steps, 0, 1, inventory_of(problem_, *stepper_, progress_));
}

std::span<const Inventory> Solver::totals() const {
  if (!totals_) throw InputError("totals", "missing", "are not kept; ask the run to keep them before its steps");
  return totals_->up_to(progress_.steps, 1);
}

void Solver::clear_history() {
  history_.restart(progress_.steps + 1);
  if (totals_) totals_->restart(progress_.steps + 1);
}

std::int64_t Solver::step(std::int64_t count) { return step_toward(problem_.end_time, count); }

std::int64_t Solver::step_toward(double time, std::int64_t count) {
  const Stopwatch stopwatch(seconds_);
  std::int64_t taken = 0;
  for (; taken < count && !done() && progress_.time < time; ++taken) {
    const Progress progress = try_step(problem_.end_time);
    if (progress.time > time) break;
    accept(progress);
  }
  return taken;
}

/// A time that only rounding keeps out of the range, as 3 * 0.05 is beyond 0.15, is taken for its end.
double Solver::time_ahead(double time) const {
  const double nearest = std::clamp(time, progress_.time, problem_.end_time);
  if (abs(time - nearest) <= 1e-13 * nearest) return nearest;
  throw InputError("time", "out-of-range",
                   "the time " + brief(time) + " must lie between the present, " + brief(progress_.time) +
                       ", and the end, " + brief(problem_.end_time));
}

void Solver::require_reachable(double time) {
  if (problem_.numerics.allow_crawl || time <= progress_.time) return;
  try {
    const double speed = progress_.steps > 0 ? progress_.first_speed : stepper_->speed(progress_.time);
    const double dt = stepper_->step_at(speed);
    if (time - progress_.time <= most_steps * dt) return;
    const Monitor monitor = monitor_with_sample(speed);
    const bool acoustic_step_suffices = monitor.last_pace * (time - progress_.time) <= most_steps * dt;
    const std::optional<Cure> cure = acoustic_step_suffices ? cure_for_short_steps(problem_, monitor) : std::nullopt;
    throw Stop("From t = " + problem_.with_unit(progress_.time, "s") +
                   ", reaching t = " + problem_.with_unit(time, "s") + " would take about " +
                   brief(std::round((time - progress_.time) / dt)) + " steps of " + problem_.with_unit(dt, "s") +
                   ", and the limit is 1e9." + (cure ? "" : " Check the units of the end time and of the domain.") +
                   way_out(cure),
               cure);
  } catch (const StepFailure& failure) {
    throw failure_of(problem_, progress_, failure);
  }
}

void Solver::advance_to(double time) {
  time = time_ahead(time);
  require_reachable(time);
  const Stopwatch stopwatch(seconds_);
  while (progress_.time < time) accept(try_step(time));
}

States Solver::states_at(double time) {
  time = time_ahead(time);
  require_reachable(time);
  step_toward(time, std::numeric_limits<std::int64_t>::max());
  if (progress_.time == time) return [this](std::size_t j) { return at(j); };
  if (try_step(time).time != time) {
    // Rare: at second order the shortened step proved too long, although the whole one was not.
    const Checkpoint present = checkpoint();
    try {
      advance_to(time);
    } catch (const ComputationError&) {
      restore(present);
      throw;
    }
    stepper_->accept(0);  // which puts these cells in the place of the next
    restore(present);
  }
  if (is_shared(partition())) partition()->share(std::array{&stepper_->domains().front()}, &Domain::next);
  return [this](std::size_t j) { return state_in(stepper_->domain().next, *stepper_, j); };
}

Snapshot Solver::snapshot_at(double time) {
  time = time_ahead(time);
  return snapshot_of(problem_, time, states_at(time));
}

Snapshot Solver::snapshot() const {
  return snapshot_of(problem_, time(), [&](std::size_t j) { return at(j); });
}

Primitive Solver::at(std::size_t j) const { return state_in(stepper_->domain().cells, *stepper_, j); }

std::span<const double> Solver::centres(std::size_t axis) {
  // All buffers at once, so that asking for a second view never allocates and spoils the first.
  if (centres_[0].empty()) {
    fields_.resize(slots_for(problem_.dimensions()) * problem_.cell_count());
    for (std::size_t a = problem_.dimensions(); a-- > 0;) centres_[a] = centres_along(problem_, a);
  }
  return centres_.at(axis);
}

std::span<const double> Solver::field(std::size_t slot) {
  x();  // which makes all the buffers
  const std::size_t cells = problem_.cell_count();
  for (std::size_t j = 0; j < cells && !fields_are_current_; ++j) {
    const Primitive state = at(j);
    for (std::size_t k = 0; k * cells < fields_.size(); ++k) fields_[k * cells + j] = state[k];
  }
  fields_are_current_ = true;
  return std::span(fields_).subspan(slot * cells, cells);
}

Checkpoint Solver::checkpoint() const {
  Checkpoint checkpoint{progress_, {}};
  checkpoint.cells.reserve(stored_cells());
  for_each_stored(*stepper_,
                  [&](const Domain& domain, Index i, Index j) { checkpoint.cells.push_back(domain.cell(i, j)); });
  return checkpoint;
}

std::size_t Solver::stored_cells() const {
  std::size_t count = 0;
  for_each_stored(*stepper_, [&](const Domain&, Index, Index) { ++count; });
  return count;
}

void Solver::restore(const Checkpoint& checkpoint) {
  if (checkpoint.cells.size() != stored_cells())
    throw InputError("checkpoint", "mismatch", "the checkpoint was taken on another mesh");
  stepper_->forget_sweeps();
  auto cell = checkpoint.cells.begin();
  for_each_stored(*stepper_, [&](Domain& domain, Index i, Index j) { domain.set(i, j, *cell++); });
  if (is_shared(partition())) stepper_->share_cells();
  progress_ = checkpoint.progress;
  fields_are_current_ = false;
  record();
}

}  // namespace bnlab
