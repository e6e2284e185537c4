// One time step: its length, the sweep over all blocks on any number of threads and ranks, and the repair of cells that
// fail.
#pragma once

#include "base/thread_pool.hpp"
#include "solver/overset.hpp"
#include "solver/progress.hpp"

namespace bnlab {

struct Step {
  double dt = 0;
  double speed = 0;  ///< Of the fastest wave, summed over the axes in widths of the narrowest cell.
  std::size_t fastest_part = 0;
  Index fastest_block = 0;  ///< Which has this rank's fastest, counted along the rows of that part.
  std::int64_t fallback_faces = 0;
  std::int64_t first_order_faces = 0;
  Totals supplied;     ///< By the boundaries and the sources, as an integral over x.
  Totals rounded_off;  ///< The same for what `BlockReport` counts under that name.
  StepRates rates;
  int redone = 0;
  bool reaches_limit = false;
  bool has_failed_cells = false;
};

class Stepper {
 public:
  /// Throws `StepFailure` if a first cell is not admissible.
  Stepper(const Problem& problem, const Kernel& kernel, int threads, Partition* partition = nullptr);

  /// Works out the next step, of at most `limit`, and changes no cell. Throws `StepFailure`.
  Step attempt(const Progress& from, double limit);
  void accept(double dt);
  /// Among ranks: fills the halos, after the cells have been set from outside.
  void share_cells();

  /// The speed of the fastest wave at this time. Overwrites the last attempt.
  double speed(double time);
  /// The cell that has a step's fastest wave. Overwrites the last attempt.
  Index fastest_cell(const Step& step, double time);
  /// The step that the CFL number allows at this speed.
  [[nodiscard]] double step_at(double speed) const { return cfl_ * domain().grid.spacing / speed; }

  // A step can be shared among subdomains, which are runs of layers. Each sweeps its own, for which it needs the
  // present cells up to `halo` layers beyond them, and those beyond the open sides. Once one stepper has all the new
  // rows and their reports, its next attempt starts from there. The bits do not depend on the subdomains.

  /// The sweep with which an attempt would begin, if the speed of the step before is known.
  [[nodiscard]] Sweep first_sweep(const Progress& from, double limit) const;
  void sweep(const Sweep& sweep, Range layers);
  void adopt(const Sweep& sweep) { swept_ = sweep; }
  /// For when the cells have been set from outside.
  void forget_sweeps() {
    swept_.reset();
    has_adopted_cells_ = false;
    if (overset_) overset_->forget();
  }
  /// Whether the present cells are what an adopted sweep left, with no repair.
  [[nodiscard]] bool has_adopted_cells() const { return has_adopted_cells_; }

  /// The problem's own, and then those beyond its open sides.
  [[nodiscard]] std::deque<Domain>& domains() { return domains_; }
  [[nodiscard]] const Domain& domain() const { return domains_.front(); }
  [[nodiscard]] const Method& method() const { return method_; }
  [[nodiscard]] const Laws& laws() const { return method_.flux.laws; }
  [[nodiscard]] const Kernel& kernel() const { return kernel_; }
  [[nodiscard]] const std::deque<Domain>& domains() const { return domains_; }
  [[nodiscard]] Partition* partition() const { return domain().holding.partition; }
  [[nodiscard]] int threads() const { return pool_.size(); }

 private:
  /// A single cell beyond an open side changes only by the sources.
  [[nodiscard]] bool is_idle(const Domain& domain) const {
    return domain.grid.axes.empty() && !method_.sources.any() && !domain.heat;
  }
  [[nodiscard]] Step step_for(double speed, double limit) const;
  [[nodiscard]] Step guessed_step(double speed, double limit) const;
  [[nodiscard]] Sweep sweep_for(const Progress& from, double dt) const;
  Step exact_step(const Progress& from, double limit);
  void share(Domain& domain, const Sweep& sweep, Range layers, void (BlockWorker::*job)(Index b, Slab slab));
  void sweep_all(const Sweep& sweep);
  void sweep_layers(Domain& domain, const Sweep& sweep, Range layers);
  void share_outsides();
  void share_edges();
  std::int64_t repair_all(const Sweep& sweep);
  void collect(Step& step) const;
  [[nodiscard]] std::optional<StepFailure> first_failure(double time) const;
  [[nodiscard]] std::optional<StepFailure> agreed(std::optional<StepFailure> failure) const;

  const Kernel& kernel_;
  Method method_;
  std::deque<Domain> domains_;
  std::unique_ptr<Overset> overset_;
  std::vector<Domain*> parts_;  ///< What is swept for the problem's own domain: itself, or the overset's grid and band.
  ThreadPool pool_;
  std::vector<Workspace> workspaces_;  ///< By thread.
  double dx_, cfl_, tolerated_cfl_;
  Index fastest_block_ = 0;  ///< Only a hint: no result depends on it.
  std::optional<Sweep> swept_;
  bool is_adopted_ = false, has_adopted_cells_ = false;
};

}  // namespace bnlab
