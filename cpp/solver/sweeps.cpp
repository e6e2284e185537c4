#include "solver/sweeps.hpp"

#include <numeric>

namespace bnlab {
namespace {

/// With fewer cells than this to itself, a thread costs more in waiting than it saves.
constexpr std::size_t least_plane_cells_per_thread = 1024;

Index lines_of(Index columns) { return (columns + cache_line - 1) / cache_line; }

/// Wide panels are the cheapest, but several threads need a few each to finish together.
Index panel_width(Index columns, Index threads) {
  const Index widest = threads == 1 ? widest_panel : std::clamp<Index>(columns / (2 * threads), 32, widest_panel);
  const Index panels = (lines_of(columns) - 1) / (widest / cache_line) + 1;
  return cache_line * ((lines_of(columns) + panels - 1) / panels);
}

/// Gravity that nothing balances, as along a periodic direction. Returns what it adds to the row.
Totals fall(Row& row, double kick_x, double kick_y) {
  Totals gain;
  for (Index i = 0; i < row.cells(); ++i) {
    const PlaneCell<double> cell = row.whole(i);
    const auto kicked = [&](const Conserved<double>& phase) {
      return redirected(phase, phase.momentum / phase.mass, phase.momentum / phase.mass + kick_x);
    };
    store_plane_cell<double>(
        row.columns(), i, {{kicked(cell.along.phase1), kicked(cell.along.phase2)}, cell.v1 + kick_y, cell.v2 + kick_y});
    const Totals old = totals(cell);
    const double mass = old.mass1 + old.mass2;
    gain.add({0, 0, mass * kick_x,
              (old.momentum + 0.5 * mass * kick_x) * kick_x + (old.across + 0.5 * mass * kick_y) * kick_y,
              mass * kick_y});
  }
  return gain;
}

}  // namespace

Sweeps::Desk::Desk(const Kernel& kernel, const Direction& x, const Direction& y)
    : spare(x.cells(), plane_columns),
      facing(static_cast<std::size_t>(x.cells() + 2 + widest_pack), 1),
      blocks(x.cells(), 1),
      convection(kernel, blocks, x.periodic()),
      panel(kernel, y, std::min(x.cells(), widest_panel)) {}

Sweeps::Sweeps(const Problem& problem, const Kernel& kernel, int threads)
    : Stepper(problem, kernel),
      y_(problem, Axis::y),
      team_(static_cast<int>(std::min(static_cast<std::size_t>(std::max(threads, 1)),
                                      problem.numerics.all_cells() / least_plane_cells_per_thread))),
      reports_(y_.mesh().cells) {
  flows_.inflow.resize(x_.mesh().cells);
  flows_.outflow.resize(x_.mesh().cells);
  if (y_.method().duct != nullptr) flows_.pushes.resize(static_cast<std::size_t>(y_.cells() * lines_of(x_.cells())));
  for (int member = 0; member < team_.size(); ++member) desks_.emplace_back(kernel, x_, y_);
  for (const Row& row : cells_) {
    outside_[0].push_back(row.whole(0));
    outside_[1].push_back(row.whole(x_.cells() - 1));
  }
  for (Index i = 0; i < x_.cells(); ++i) {
    outside_[2].push_back(turned(cells_.front().whole(i)));
    outside_[3].push_back(turned(cells_.back().whole(i)));
  }
}

/// Calls `job(index, desk)` for each index below `count`. Lines differ in cost, so a thread takes the next that is
/// free.
template <class Job>
void Sweeps::share(Index count, const Job& job) {
  std::atomic<Index> next = 0;
  team_.run([&](int member) {
    for (Index index = next++; index < count; index = next++) job(index, item(desks_, member));
  });
}

/// Of several failures the first cell along the rows counts, whichever thread found it, and a side before any cell.
void Sweeps::note(Outcome outcome, std::optional<StepFailure> failure) {
  const std::scoped_lock lock(mutex_);
  outcome_ = std::max(outcome_, outcome);
  if (failure && !(failure_ && failure_->cell <= failure->cell)) failure_ = std::move(failure);
}

Boundaries Sweeps::ends_of(Axis axis, Index line, double time) const {
  const bool is_row = axis == Axis::x;
  Boundaries ends = (is_row ? x_ : y_).ends_at(time, (is_row ? y_ : x_).mesh().centre(static_cast<std::size_t>(line)));
  for (const auto& [end, side] : {std::pair(&ends.left, 0U), {&ends.right, 1U}}) {
    if (end->kind != Boundary::Kind::open) continue;
    const PlaneCell<double>& outside = item(outside_[is_row ? side : 2 + side], line);
    end->outside = outside.along;
    end->across = {outside.v1, outside.v2};
  }
  return ends;
}

void Sweeps::sweep_row(const Pass& pass, Index j, bool is_last, Desk& desk) {
  Row& row = item(input_of(pass), j);
  x_.has_own_ends() ? x_.fill_ends(row, ends_of(Axis::x, j, pass.time)) : x_.fill_ends(row, x_.ends());
  if (auto failure = x_.fault_at_ends(row)) return note(Outcome::failed, std::move(failure));
  const Method& method = pass.dt > 0 ? x_.method() : x_.first_order();
  Sweep sweep{method, row.columns(), (pass.is_first ? item(next_, j) : desk.spare).columns(), pass.dt / dx(), nullptr};
  if (method.sharpen) {
    const double* const alpha = sweep.state[fraction_column];
    write_facing({cells_, Axis::x, x_, y_}, -1, j, x_.cells() + 2, alpha - 2, alpha, desk.facing.data());
    sweep.facing = desk.facing.data() + 1;
  }
  if (!is_last && j + 1 < y_.cells()) {
    sweep.upcoming = {item(input_of(pass), j + 1).columns(), pass.is_first ? item(next_, j + 1).columns() : Columns{},
                      true};
  }
  Convection& convection = desk.convection;
  convection.advance(sweep);
  if (method.reach() > 1 && !is_too_fast(convection.summary().speed, pass.dt)) convection.repair(sweep);
  if (const auto failure = convection.first_failure(sweep)) {
    note(Outcome::failed, StepFailure{j * x_.cells() + failure->cell, failure->reason});
  }
  if (!pass.is_first) std::swap(desk.spare, row);

  const RowSummary faces = convection.summary();
  Totals net = x_.through_faces(faces);
  net.energy += y_.potential(j) * (net.mass1 + net.mass2);
  RowReport report{
      faces.speed, j * x_.cells() + faces.fastest.first, faces.fallback_faces, faces.first_order_faces, {}};
  report.gain.add(net, pass.dt * y_.volume(j));
  item(reports_, j).add(report);
}

void Sweeps::apply_sources(const Pass& pass, Index j, const Blocks& blocks) {
  Totals gain;
  for (std::size_t b = 0; b < blocks.count(); ++b) {
    const Sourced block =
        apply_sources_to(item(input_of(pass), j), item(next_, j), blocks.range(b), pass.dt, pass.again);
    if (const auto& failure = block.failure) {
      return note(Outcome::failed, StepFailure{j * x_.cells() + failure->cell, failure->reason});
    }
    gain.add(block.gain);
  }
  if (x_.free_gravity() != 0 || y_.free_gravity() != 0)
    gain.add(fall(item(next_, j), x_.free_gravity() * pass.dt, y_.free_gravity() * pass.dt));
  item(reports_, j).gain.add(gain, dx() * y_.volume(j));
}

/// A thread takes a run of rows, so that it can ask for the next one ahead.
void Sweeps::pass_over_rows(const Pass& pass, Range rows) {
  const Index length = team_.size() == 1 ? rows.size() : std::clamp<Index>(rows.size() / team_.size() / 16, 1, 16);
  share((rows.size() + length - 1) / length, [&](Index run, Desk& desk) {
    const Index end = std::min(rows.first + (run + 1) * length, rows.last);
    for (Index k = rows.first + run * length; k < end; ++k) {
      const Index j = wrapped(k, y_.cells());
      pass.kind == Pass::Kind::rows ? sweep_row(pass, j, k + 1 == end, desk) : apply_sources(pass, j, desk.blocks);
    }
  });
}

void Sweeps::sweep_panel(const Pass& pass, Range columns, Range band, Panel& panel) {
  const Method& method = pass.dt > 0 ? y_.method() : y_.first_order();
  const PanelSweep sweep{method, input_of(pass), next_, columns, band, pass.dt / method.dx, {cells_, Axis::y, y_, x_},
                         flows_};
  panel.begin(sweep);
  for (Index i = 0; y_.has_own_ends() && i < columns.size(); ++i) {
    if (auto failure = panel.fill_ends(sweep, i, ends_of(Axis::y, columns.first + i, pass.time)))
      return note(Outcome::failed, std::move(failure));
  }
  panel.advance(sweep);
  if (method.reach() > 1) {  // even if a wave is too fast, or the speeds would depend on the panels
    const std::optional<int> rounds = panel.repair(sweep);
    if (!rounds) return note(Outcome::spoilt);
    if (*rounds > 0) has_repaired_ = true;
    // Each round carries the want of the rows beyond a cut one row further in.
    if (*rounds > 0 && *rounds >= margin() && band.size() < y_.cells()) return note(Outcome::unsure);
  }
  if (auto failure = panel.first_failure(sweep)) note(Outcome::failed, std::move(failure));
  const std::scoped_lock lock(mutex_);
  panel.report(sweep, dx() / method.dx, reports_);
}

/// What comes through the bottom and the top goes to the rows beside them.
void Sweeps::add_column_gains(double dt, Range band) {
  const auto add = [&](Index j, Totals net, double potential) {
    net.energy += potential * (net.mass1 + net.mass2);
    std::swap(net.momentum, net.across);
    item(reports_, j).gain.add(net, dt * dx() / y_.method().dx);
  };
  const Index lines = std::ssize(flows_.pushes) / y_.cells();
  for (Index j = band.first; j < band.last && lines > 0; ++j) {
    const auto pushes = flows_.pushes.begin() + j * lines;
    add(j, {.momentum = std::accumulate(pushes, pushes + lines, 0.0)}, 0);
  }
  for (Index i = 0; i < x_.cells(); ++i) {
    if (band.first == 0) add(0, y_.through_faces({.inflow = item(flows_.inflow, i), .outflow = {}}), x_.potential(i));
    if (band.last == y_.cells())
      add(band.last - 1, y_.through_faces({.inflow = {}, .outflow = item(flows_.outflow, i)}), x_.potential(i));
  }
}

void Sweeps::sweep_columns(const Pass& pass, Range band) {
  const Index width = panel_width(x_.cells(), team_.size());
  share((x_.cells() + width - 1) / width, [&](Index k, Desk& desk) {
    sweep_panel(pass, {k * width, std::min((k + 1) * width, x_.cells())}, widened(band, margin()), desk.panel);
  });
  add_column_gains(pass.dt, band);
}

Range Sweeps::widened(Range band, Index by) const {
  const Range wide = band.widened(by);
  if (y_.periodic()) return wide.size() < y_.cells() ? wide : Range{0, y_.cells()};
  return {std::max<Index>(wide.first, 0), std::min(wide.last, y_.cells())};
}

std::vector<Sweeps::Pass> Sweeps::passes(std::int64_t steps, double time, double dt) const {
  using enum Pass::Kind;
  const bool has_sources = sources_.any() || x_.free_gravity() != 0 || y_.free_gravity() != 0;
  const bool halves = has_sources && x_.method().order == 2;
  if (x_.method().reach() > 1) time += dt / 2;
  const bool rows_first = steps % 2 == 0;
  std::vector<Pass> all;
  if (halves) all.push_back({sources, time, dt / 2, true, steps > 0});
  all.push_back({rows_first ? rows : columns, time, dt, !halves});
  all.push_back({rows_first ? columns : rows, time, dt, false});
  if (has_sources) all.push_back({sources, time, halves ? dt / 2 : dt, false});
  return all;
}

Sweeps::Outcome Sweeps::work_once(std::span<const Pass> passes, Range band) {
  outcome_ = Outcome::done;
  failure_.reset();
  has_repaired_ = false;
  std::ranges::fill(reports_, RowReport{});
  Range rows = widened(band, margin() + ghost_cells);  // until the columns have been swept
  for (const Pass& pass : passes) {
    if (pass.kind == Pass::Kind::columns) {
      sweep_columns(pass, rows = band);
    } else {
      pass_over_rows(pass, rows);
    }
    if (is_too_fast(std::ranges::max(reports_, {}, &RowReport::speed).speed, pass.dt)) note(Outcome::too_fast);
    if (outcome_ != Outcome::done) break;
  }
  return outcome_;
}

Sweeps::Outcome Sweeps::work(std::span<const Pass> passes, Range band) {
  ready_.reset();
  while (work_once(passes, band) == Outcome::spoilt) {
  }
  return outcome_;
}

void Sweeps::collect(Step& step) const {
  RowReport all;
  for (const RowReport& row : reports_) all.add(row);
  step.faces.speed = all.speed;
  step.faces.fastest = {all.fastest, 0};
  step.faces.fallback_faces = all.fallback_faces;
  step.faces.first_order_faces = all.first_order_faces;
  step.supplied = all.gain;
}

bool Sweeps::try_step(const Progress& from, Step& step) {
  const auto ready = std::exchange(ready_, std::nullopt);
  if (ready && ready->first == from.steps && ready->second.dt == step.dt && step.redone == 0) {
    step = ready->second;
    return true;
  }
  if (work(passes(from.steps, from.time, step.dt), {0, y_.cells()}) == Outcome::failed) throw StepFailure(*failure_);
  collect(step);
  return outcome_ == Outcome::done;
}

double Sweeps::speed(double time) {
  const std::array<Pass, 2> looks{{{Pass::Kind::rows, time, 0}, {Pass::Kind::columns, time, 0}}};
  if (work(looks, {0, y_.cells()}) == Outcome::failed) throw StepFailure(*failure_);
  Step step;
  collect(step);
  return step.faces.speed;
}

RowSums Sweeps::sums() const {
  RowSums sums;
  for (Index j = 0; const Row& row : cells_) {
    RowSums own;
    for (Index i = 0; i < row.cells(); ++i) own.add(row.whole(i), y_.volume(j), x_.potential(i) + y_.potential(j));
    sums.signed_sum.add(own.signed_sum);
    sums.size.add(own.size);
    ++j;
  }
  return sums;
}

std::span<const Row> Sweeps::with_ghosts() {
  for (Index j = 0; j < y_.cells(); ++j) x_.fill_ends(item(cells_, j), ends_of(Axis::x, j, 0));
  return cells_;
}

}  // namespace bnlab
