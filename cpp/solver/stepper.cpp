#include "solver/stepper.hpp"

#include <atomic>
#include <numeric>

#include "numerics/density_jump.hpp"
#include "problem/initial.hpp"
#include "solver/agreement.hpp"

namespace bnlab {
namespace {

/// With fewer cells than this to itself, a thread costs more in waiting than it saves.
constexpr std::size_t least_cells_per_thread = 480;
/// About as many cells of a tube as the caches hold.
constexpr Index cached_cells = 16000;
/// A step that leaves a cell outside its law is tried again at half its length, down to this CFL number.
constexpr double least_cfl = 0.1;

Method method_of(const Problem& problem) {
  Laws laws = problem.laws;
  if (!(problem.sources.chemical > 0))
    laws = {without_reference_energy(laws.phase1), without_reference_energy(laws.phase2)};
  const Numerics& numerics = problem.numerics;
  const Presence presence = presence_of(problem, laws);
  return {{std::move(laws), numerics.whitham},
          numerics.scheme,
          numerics.order,
          numerics.limiter,
          numerics.sharpen,
          problem.sources,
          presence};
}

int threads_for(const Domain& domain, int asked) {
  const auto most = static_cast<std::size_t>(domain.grid.width() * domain.own_rows().size()) / least_cells_per_thread;
  return static_cast<int>(std::min(static_cast<std::size_t>(std::max(asked, 1)), most));
}

/// By a majority of the cells, so that a mirror image gives the same answer.
bool is_first_heavier(const Domain& domain, const State<double>& reference) {
  struct Votes {
    Index lead;
    void add(const Votes& other) { lead += other.lead; }
  };
  const auto count = [&](Votes& votes, Index j) {
    for (Index i = 0; i < domain.grid.width(); ++i) {
      const VectorCell<double, 1> cell = load_cell<double, 1>(domain.cells[j], i);
      const auto rho = [&](std::size_t k) {
        return cell[k].alpha > 0 ? cell[k].mass / cell[k].alpha : phase_of(reference, k).rho;
      };
      if (domain.is_active(i, j)) votes.lead += rho(0) > rho(1) ? 1 : -1;
    }
  };
  return domain.sum_over_rows<Votes>(count).lead > 0;
}

std::optional<StepFailure> first_inadmissible(const Domain& domain, const Kernel& kernel, const Laws& laws) {
  const Grid& grid = domain.grid;
  for (Index j = domain.own_rows().first; j < domain.own_rows().last; ++j) {
    if (kernel.passes(grid.dimensions).all_admissible(laws, domain.cells[j], grid.width())) continue;
    for (Index i = 0; i < grid.width(); ++i) {
      if (auto fault = cell_fault(domain.cell(i, j), laws)) return StepFailure{j * grid.width() + i, *fault};
    }
  }
  return std::nullopt;
}

/// What the blocks of a layer report, or those of all.
struct Tally {
  double speed = 0;
  bool has_failed_cells = false;
  std::int64_t fallback_faces = 0, first_order_faces = 0;
  Totals flow{}, gain{}, rounded_off{};
  StepRates rates{};

  void add(const Tally& other) {
    speed = max(speed, other.speed);
    has_failed_cells |= other.has_failed_cells;
    fallback_faces += other.fallback_faces;
    first_order_faces += other.first_order_faces;
    flow.add(other.flow);
    gain.add(other.gain);
    rounded_off.add(other.rounded_off);
    rates.heat += other.rates.heat;
    for (std::size_t side = 0; side < rates.mass_flows.size(); ++side)
      rates.mass_flows[side] += other.rates.mass_flows[side];
    for (std::size_t d = 0; d < rates.force.size(); ++d) rates.force[d] += other.rates.force[d];
  }
  /// Only what decides the step.
  void note(const BlockReport& report) {
    if (report.speed > speed) speed = report.speed;
    has_failed_cells |= report.status != BlockReport::Status::admissible;
  }
};

}  // namespace

Stepper::Stepper(const Problem& problem, const Kernel& kernel, int threads, Partition* partition)
    : kernel_(kernel),
      method_(method_of(problem)),
      domains_(is_shared(partition) ? partition->domains(laws()) : domains_of(problem, laws())),
      overset_(Overset::over(problem, domains_.front())),
      parts_(overset_ ? std::vector{&overset_->grid, &overset_->band} : std::vector{&domains_.front()}),
      pool_(threads_for(domain(), threads)),
      workspaces_(static_cast<std::size_t>(pool_.size())),
      dx_(problem.mesh().dx()),
      cfl_(problem.numerics.cfl),
      tolerated_cfl_(std::min(1.1 * cfl_, largest_cfl(method_.scheme, method_.order))) {
  const Grid& grid = domain().grid;
  if (is_shared(partition)) partition->share(std::array{&domains_.front()}, &Domain::cells);
  if (auto failure = agreed(first_inadmissible(domain(), kernel, laws()))) throw *std::move(failure);
  method_.spacing = grid.spacing;
  method_.keeps_pressure = {mixing_alters_pressure(laws().phase1),
                            mixing_alters_pressure(laws().phase2) && !problem.one_fluid};
  for (const Domain* const part : parts_) {
    for (const MeshAxis& axis : part->grid.axes)
      method_.largest_g_dx = max(method_.largest_g_dx, axis.hydrostatic ? abs(axis.g_dx) : 0);
    if (part->faces) method_.largest_g_dx = max(method_.largest_g_dx, part->faces->largest_fall);
  }
  const State<double>& reference = method_.presence.reference;
  for (std::size_t k = 0; k < 2; ++k)
    method_.gammas[k] = stiffening(laws()[k], phase_of(reference, k).rho, phase_of(reference, k).e);
  if (method_.order == 2 && method_.is_one_mixture() && is_first_heavier(domain(), reference))
    method_.swapped = {{laws().phase2, laws().phase1}, method_.flux.whitham};
}

Step Stepper::step_for(double speed, double limit) const {
  Step step;
  step.reaches_limit = step_at(speed) >= limit;
  step.dt = step.reaches_limit ? limit : step_at(speed);
  return step;
}

/// If the CFL number asked for is the scheme's very bound, the guess stays 1 % under it, or most steps would be redone.
Step Stepper::guessed_step(double speed, double limit) const {
  return step_for(std::max(1.0, 1.01 * cfl_ / tolerated_cfl_) * speed, limit);
}

/// At second order half of the sources come before the flow, and half after (Strang). If all are instant, the step
/// before has done the first half.
Sweep Stepper::sweep_for(const Progress& from, double dt) const {
  const Sources& sources = method_.sources;
  Sweep sweep{.time = from.time + (method_.has_slopes() ? dt / 2 : 0), .dt = dt};
  if (sources.any()) sweep.source_dt_after = method_.order == 2 ? dt / 2 : dt;
  if (method_.order == 2 && (from.steps == 0 || !sources.all_instant())) sweep.source_dt_before = sweep.source_dt_after;
  if (domain().heat && method_.order == 2) sweep.heat_dt_before = dt / 2;
  return sweep;
}

Sweep Stepper::first_sweep(const Progress& from, double limit) const {
  return sweep_for(from, guessed_step(from.speed, limit).dt);
}

/// Blocks differ in cost, so each thread takes the next task that is free: a tile of a plane or a box, or a run of a
/// tube's blocks. Tiles of many layers are the cheapest, but several threads need a few each to finish together.
void Stepper::share(Domain& domain, const Sweep& sweep, Range layers, void (BlockWorker::*job)(Index, Slab)) {
  const Index blocks = domain.blocks_in_row;
  const Range rows{0, domain.grid.rows_in_layer()};
  const Index row_groups = (rows.size() - 1) / tile_rows(domain.block_width) + 1;
  const Index least_run = domain.faces ? domain.faces->ring_blocks : 1;  // A run of a mesh's blocks has a wide halo.
  const bool is_small = std::ranges::count(parts_, &domain) == 0 && layers.size() == 1;
  if (threads() == 1 || is_small || (domain.faces && blocks <= least_run)) {
    BlockWorker worker(domain, method_, kernel_, workspaces_[0], sweep);
    for (Index group = 0; group < row_groups; ++group) {
      for (Index b = 0; b < blocks; ++b) (worker.*job)(b, {layers, rows.part(group, row_groups)});
    }
    return;
  }
  const Index wanted = Index{domain.faces || domain.grid.is_box() ? 2 : 8} * threads();
  const Index run =
      std::max<Index>(domain.grid.axes.size() > 1 ? 1 : blocks / wanted + (domain.faces ? 1 : 0), (least_run + 1) / 2);
  const Index runs = (blocks + run - 1) / run;
  const Index tiles = runs * row_groups;  // in a layer
  const Index layer_groups = std::clamp<Index>((wanted + tiles - 1) / tiles, 1, std::max<Index>(layers.size() / 16, 1));
  std::atomic<Index> next = 0;
  const auto work = [&](int thread) {
    BlockWorker worker(domain, method_, kernel_, item(workspaces_, thread), sweep);
    for (Index task = next++; task < tiles * layer_groups; task = next++) {
      const Slab slab{layers.part(task / tiles, layer_groups), rows.part(task % tiles / runs, row_groups)};
      for (Index b = task % runs * run; b < std::min((task % runs + 1) * run, blocks); ++b) (worker.*job)(b, slab);
    }
  };
  pool_.run(work);
}

void Stepper::sweep_layers(Domain& domain, const Sweep& sweep, Range layers) {
  if (layers.size() == 0) return;
  domain.fill_halos(domain.grid.layers() > layers.size() ? layers.widened(halo) : layers);
  share(domain, sweep, layers, &BlockWorker::advance);
}

void Stepper::sweep(const Sweep& sweep, Range layers) {
  swept_.reset();
  if (overset_) {
    overset_->hand_out();
    for (Domain* const part : parts_) sweep_layers(*part, sweep, part->layers);
    return;
  }
  sweep_layers(domains_.front(), sweep, layers);
}

void Stepper::sweep_all(const Sweep& sweep) {
  is_adopted_ = std::exchange(swept_, std::nullopt) == sweep;
  const Range layers = domain().layers;
  is_adopted_ ? domains_.front().fill_halos(layers) : this->sweep(sweep, layers);
  for (auto outside = domains_.begin() + 1; outside != domains_.end(); ++outside) {
    if (!is_idle(*outside)) sweep_layers(*outside, sweep, outside->layers);
  }
}

/// Returns the number of the problem's own faces that return to first order.
std::int64_t Stepper::repair_all(const Sweep& sweep) {
  const auto worker = [&](Domain& domain) { return BlockWorker(domain, method_, kernel_, workspaces_[0], sweep); };
  const auto mend = [&](Domain& each) {
    const bool is_cut = is_shared(partition()) && each.holding.kind == Holding::Kind::cut;
    return is_cut ? repair_together(each, worker(each), laws()) : repair(each, worker(each), laws());
  };
  std::for_each(domains_.begin() + 1, domains_.end(), mend);
  if (overset_) return overset_->repair(worker(overset_->grid), worker(overset_->band), laws());
  const std::int64_t faces = mend(domains_.front());
  if (!is_shared(partition())) return faces;
  const std::vector<std::int64_t> of_each = partition()->ranks.of_each(faces);
  return std::reduce(of_each.begin(), of_each.end());
}

/// Adds up the blocks' reports, layer by layer, so that the sums depend neither on the threads nor on the ranks.
void Stepper::collect(Step& step) const {
  OrderedSum<Tally> sum(partition());
  Tally tally;  // The outsides add nothing to the sums, so they can go with the first layer.
  for (auto each = domains_.begin() + 1; each != domains_.end(); ++each) {
    for (const BlockReport& report : each->reports) tally.note(report);
  }
  double fastest = -1;
  for (std::size_t part = 0; part < parts_.size(); ++part) {
    const Domain& own = *parts_[part];
    const double volume = own.grid.plain_volume();
    const double area = volume / domain().grid.spacing;
    const double share = volume / domain().grid.plain_volume();
    const Index blocks = own.blocks_in_row * own.grid.rows_in_layer();
    for (Index layer = own.layers.first; layer < own.layers.last; ++layer) {
      const BlockReport* const reports = &own.report(0, layer * own.grid.rows_in_layer());
      for (Index b = 0; b < blocks; ++b) {
        const BlockReport& report = reports[b];
        if (report.speed > fastest)
          std::tie(fastest, step.fastest_part, step.fastest_block) = std::tuple(report.speed, part, layer * blocks + b);
        tally.note(report);
        tally.fallback_faces += report.fallback_faces;
        tally.first_order_faces += std::int64_t{2} * report.flattened_cells;
        tally.flow.add(report.flow, share);
        tally.gain.add(report.gain, share);
        tally.gain.energy += share * step.dt * report.heat;
        tally.rounded_off.add(report.rounded_off, share * dx_);
        tally.rates.heat += volume * report.heat;
        for (std::size_t side = 0; side < side_names.size(); ++side)
          tally.rates.mass_flows[side] += area * report.mass_flows[side];
        for (std::size_t d = 0; d < report.force.size(); ++d) tally.rates.force[d] += area * report.force[d];
      }
      sum.add(tally);
      tally = {};
    }
  }
  const Tally all = sum.total();
  step.speed = all.speed;
  step.has_failed_cells = all.has_failed_cells;
  step.fallback_faces = all.fallback_faces;
  step.first_order_faces = all.first_order_faces;
  step.rounded_off = all.rounded_off;
  step.rates = all.rates;
  step.supplied = {};
  step.supplied.add(all.flow, step.dt * (dx_ / domain().grid.spacing));
  step.supplied.add(all.gain, dx_);
}

/// From this rank's first failure, the first of all.
std::optional<StepFailure> Stepper::agreed(std::optional<StepFailure> failure) const {
  if (!is_shared(partition())) return failure;
  if (failure && failure->cell >= 0) failure->cell = partition()->in_whole(failure->cell);
  return first_of_all(partition()->ranks, failure);
}

std::optional<StepFailure> Stepper::first_failure(double time) const {
  for (std::size_t part = 0; part < parts_.size() && overset_; ++part) {
    std::optional<StepFailure> failure = failure_in(*parts_[part], domain(), method_, time);
    if (failure && failure->cell >= 0) failure->cell = overset_->in_whole(*parts_[part], failure->cell);
    if (failure) return failure;
  }
  for (const Domain& each : domains_) {
    std::optional<StepFailure> failure = failure_in(each, each, method_, time);
    if (failure && &each != &domain() && failure->cell >= 0) failure->cell = StepFailure::side(each.beyond_side);
    if (auto first = agreed(std::move(failure))) return first;
  }
  return std::nullopt;
}

/// Without slopes the faces do not need the time step, so it can follow from their speeds, as in the paper.
Step Stepper::exact_step(const Progress& from, double limit) {
  // That takes two sweeps. In a long tube one will do, if the fastest wave is still near where it was.
  if (Domain& own = domains_.front(); own.grid.width() > cached_cells) {
    own.fill_halos({0, 1});
    BlockWorker worker(own, method_, kernel_, workspaces_[0], {.time = from.time});
    double speed = 0;
    for (Index b = std::max<Index>(fastest_block_ - 1, 0); b < std::min(fastest_block_ + 2, own.blocks_in_row); ++b) {
      worker.advance(b, {{0, 1}});
      speed = max(speed, own.report(b, 0).speed);
    }
    Step step = step_for(speed, limit);
    sweep_all(sweep_for(from, step.dt));
    collect(step);
    fastest_block_ = step.fastest_block;
    if (step.speed == speed) return step;
  }
  sweep_all({.time = from.time});
  Step step;
  collect(step);
  step = step_for(step.speed, limit);
  for (Domain& each : domains_) {
    if (!is_idle(each)) share(each, sweep_for(from, step.dt), {0, 1}, &BlockWorker::finish);
  }
  collect(step);
  return step;
}

// The half step needs the time step before the faces give their speeds, and a plane would take two trips to memory. So
// it is guessed from the step before. The step stands if its true CFL number is within the scheme's bound, and at most
// a tenth over the one asked for.
Step Stepper::attempt(const Progress& from, double limit) {
  const bool can_repair = method_.has_slopes() || domain().grid.axes[0].section == Section::duct;
  const bool needs_step = method_.has_slopes() || method_.keeps_pressure[0] || method_.keeps_pressure[1];
  if (!needs_step && domain().grid.dimensions == 1) {
    const Step step = exact_step(from, limit);
    std::optional<StepFailure> failure = step.has_failed_cells ? first_failure(from.time) : std::nullopt;
    if (!failure) return step;
    if (!can_repair) throw *std::move(failure);
  }
  double guess = from.speed > 0 ? from.speed : speed(from.time);
  for (int redone = 0;; ++redone) {
    Step step = guessed_step(guess, limit);
    step.redone = redone;
    const Sweep sweep = sweep_for(from, step.dt);
    const auto courant = [&] { return step.speed * (step.dt / domain().grid.spacing); };
    sweep_all(sweep);
    collect(step);
    std::int64_t repaired_faces = 0;
    if (step.has_failed_cells && courant() <= tolerated_cfl_ && can_repair) {
      repaired_faces = repair_all(sweep);
      collect(step);
    }
    is_adopted_ &= repaired_faces == 0;
    // A step much too long predicts wild states, whose speeds would make the next try much too short.
    const double halving = 2 * cfl_ * domain().grid.spacing / step.dt;
    if (const double number = courant(); number > tolerated_cfl_) {
      guess = std::min(step.speed, halving);
    } else if (auto failure = step.has_failed_cells ? first_failure(sweep.time) : std::nullopt) {
      if (failure->cell < 0 || !can_repair || !(number > 2 * least_cfl)) throw *std::move(failure);
      guess = halving;
    } else {
      step.first_order_faces += repaired_faces;
      if (overset_) pool_.run([&](int thread) { overset_->collect(thread, threads()); });
      return step;
    }
    if (redone == 200)
      throw StepFailure{fastest_cell(step, from.time), "no time step is short enough for the waves near here"};
  }
}

void Stepper::accept(double dt) {
  for (Domain& each : domains_) {
    if (!is_idle(each)) std::swap(each.cells, each.next);
  }
  const Domain& own = domain();
  if (is_shared(partition())) partition()->share(std::array{&domains_.front()}, &Domain::cells);
  add_spreading_flow(own, method_, dt);
  for (auto line = domains_.begin() + 1; line != domains_.end() && own.faces && dt > 0; ++line)
    add_spreading_flow(own, *line, laws(), dt);
  if (is_shared(partition())) share_outsides();
  for (auto plane = domains_.begin() + 1; plane != domains_.end() && own.grid.is_box(); ++plane)
    add_spreading_flow(*plane, method_, dt);
  if (is_shared(partition()) && own.grid.is_box()) share_edges();
  if (overset_) overset_->accept();
  has_adopted_cells_ = std::exchange(is_adopted_, false);
}

/// Those next to the problem's own domain.
void Stepper::share_outsides() {
  std::vector<Domain*> nearest;
  for (auto outside = domains_.begin() + 1; outside != domains_.end(); ++outside) {
    if (outside->faces || outside->grid.axes.size() + 1 == domain().grid.axes.size()) nearest.push_back(&*outside);
  }
  partition()->share(nearest, &Domain::cells);
}

/// The lines beyond a box's edges. What lies beyond those is never cut, and never changed from inside.
void Stepper::share_edges() {
  std::vector<Domain*> lines;
  for (Domain& each : domains_) {
    if (each.grid.axes.size() == 1) lines.push_back(&each);
  }
  partition()->share(lines, &Domain::cells);
}

void Stepper::share_cells() {
  for (Domain& each : domains_) partition()->share(std::array{&each}, &Domain::cells);
}

double Stepper::speed(double time) {
  sweep_all({.time = time});
  if (auto failure = agreed(failure_at_sides(domain(), method_, time))) throw *std::move(failure);
  Step step;
  collect(step);
  return step.speed;
}

Index Stepper::fastest_cell(const Step& step, double time) {
  swept_.reset();
  Domain& own = *parts_[step.fastest_part];
  BlockWorker worker(own, method_, kernel_, workspaces_[0], {.time = time});
  const Index j = step.fastest_block / own.blocks_in_row;
  const Range cells = own.block(step.fastest_block % own.blocks_in_row);
  struct Wave {
    double speed;
    Index cell;
  };
  Wave fastest{0, j * own.grid.width() + cells.first};
  for (Index i = cells.first; i < cells.last; ++i) {
    if (const double speed = worker.try_cell(i, j).first; speed > fastest.speed)
      fastest = {speed, j * own.grid.width() + i};
  }
  if (!is_shared(partition())) return overset_ ? overset_->in_whole(own, fastest.cell) : fastest.cell;
  fastest.cell = partition()->in_whole(fastest.cell);
  return std::ranges::max(partition()->ranks.of_each(fastest), {}, &Wave::speed).cell;
}

}  // namespace bnlab
