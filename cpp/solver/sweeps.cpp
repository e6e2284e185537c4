#include "solver/sweeps.hpp"

#include "solver/facing.hpp"

namespace bnlab {
namespace {

/// With fewer cells than this to itself, a thread costs more in waiting than it saves.
constexpr std::size_t least_plane_cells_per_thread = 1024;

std::size_t place_of(Axis axis) { return axis == Axis::x ? 0 : 1; }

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
      reports_(std::max(x_.mesh().cells, y_.mesh().cells)) {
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

/// Calls `job(index, desk)` for each of the indices. Lines differ in cost, so a thread takes the next that is
/// free.
template <class Job>
void Sweeps::share(Range indices, const Job& job) {
  std::atomic next = static_cast<std::size_t>(indices.first);
  const auto count = static_cast<std::size_t>(indices.last);
  team_.run([&](int member) {
    for (std::size_t index = next++; index < count; index = next++)
      job(index, desks_[static_cast<std::size_t>(member)]);
  });
}

Boundaries Sweeps::ends_of(Axis axis, std::size_t line, double time) const {
  Boundaries ends = along(axis).ends_at(time, across(axis).mesh().centre(line));
  for (const auto& [end, side] : {std::pair(&ends.left, 0U), {&ends.right, 1U}}) {
    if (end->kind != Boundary::Kind::open) continue;
    const PlaneCell<double>& outside = outside_[2 * place_of(axis) + side][line];
    end->outside = outside.along;
    end->across = {outside.v1, outside.v2};
  }
  return ends;
}

const Method& Sweeps::method_of(const Pass& pass) const {
  return pass.dt > 0 ? along(pass.axis).method() : along(pass.axis).first_order();
}

void Sweeps::sweep_row(const Pass& pass, std::size_t j, Desk& desk) {
  std::vector<Row>& rows = input_of(pass);
  LineReport& report = reports_[j] = {};
  x_.has_own_ends() ? x_.fill_ends(rows[j], ends_of(Axis::x, j, pass.time)) : x_.fill_ends(rows[j], x_.ends());
  report.failure = x_.fault_at_ends(rows[j]);
  if (report.failure) return;
  const Method& method = method_of(pass);
  Sweep sweep{method, rows[j].columns(), (pass.is_first ? next_[j] : desk.spare).columns(), pass.dt / dx(), nullptr};
  if (method.sharpen) {
    const double* const alpha = sweep.state[fraction_column];
    write_facing({cells_, Axis::x, x_, y_}, -1, static_cast<Index>(j), x_.cells() + 2, alpha - 2, alpha,
                 desk.facing.data());
    sweep.facing = desk.facing.data() + 1;
  }
  if (team_.size() == 1 && j + 1 < rows.size())
    sweep.upcoming = {rows[j + 1].columns(), pass.is_first ? next_[j + 1].columns() : Columns{}, true};
  const auto too_fast = [&] {
    report.faces = desk.convection.summary();
    return is_too_fast(report.faces.speed, pass.dt);
  };
  desk.convection.advance(sweep);
  if (!too_fast() && method.reach() > 1) desk.convection.repair(sweep);
  if (!too_fast()) report.failure = desk.convection.first_failure(sweep);
  if (!pass.is_first) std::swap(desk.spare, next_[j]);

  const Index first_cell = static_cast<Index>(j) * x_.cells();
  report.faces.fastest = {first_cell + report.faces.fastest.first, 0};
  if (report.failure) report.failure->cell += first_cell;
  report.gain = x_.through_faces(report.faces);
}

/// What the panel reports as a whole goes to its first column.
void Sweeps::sweep_panel(const Pass& pass, Range columns, Panel& panel) {
  const Method& method = method_of(pass);
  const PanelSweep sweep{method, input_of(pass), next_, columns, pass.dt / method.dx, {cells_, Axis::y, y_, x_}};
  const auto reports =
      std::span(reports_).subspan(static_cast<std::size_t>(columns.first), static_cast<std::size_t>(columns.size()));
  std::ranges::fill(reports, LineReport{});
  LineReport& whole = reports.front();
  panel.begin(sweep);
  for (Index i = columns.first; y_.has_own_ends() && i < columns.last && !whole.failure; ++i) {
    whole.failure = panel.fill_ends(sweep, i - columns.first, ends_of(Axis::y, static_cast<std::size_t>(i), pass.time));
  }
  if (whole.failure) return;
  const auto too_fast = [&] {
    whole.faces = panel.summary(sweep);
    whole.faces.speed *= dx() / method.dx;
    return is_too_fast(whole.faces.speed, pass.dt);
  };
  panel.advance(sweep);
  if (!too_fast() && method.reach() > 1) panel.repair(sweep);
  if (!too_fast()) whole.failure = panel.first_failure(sweep);
  for (Index i = 0; LineReport & report : reports) {
    panel.add_flows(i++, report.faces);
    report.gain = y_.through_faces(report.faces);
  }
}

/// Wide panels are the cheapest, but several threads need a few each to finish together.
Index Sweeps::panel_width(Index columns) const {
  const Index widest =
      team_.size() == 1 ? widest_panel : std::clamp<Index>(columns / (2 * team_.size()), 32, widest_panel);
  const Index lines = (columns + cache_line - 1) / cache_line;
  const Index panels = std::max<Index>((lines - 1) / (widest / cache_line) + 1, 1);
  return cache_line * std::max<Index>((lines + panels - 1) / panels, 1);
}

/// Columns must start on a cache line.
void Sweeps::work(const Pass& pass, Range lines) {
  ready_.reset();
  if (pass.is_of_sources) return apply_sources(pass, lines);
  if (pass.axis == Axis::x) return share(lines, [&](std::size_t j, Desk& desk) { sweep_row(pass, j, desk); });
  const Index width = panel_width(lines.size());
  share({0, (lines.size() + width - 1) / width}, [&](std::size_t number, Desk& desk) {
    const Index first = lines.first + static_cast<Index>(number) * width;
    sweep_panel(pass, {first, std::min(first + width, lines.last)}, desk.panel);
  });
}

/// The lines' reports are added up in their own order, whichever thread made them. False if a wave was too fast.
bool Sweeps::collect(const Pass& pass, Step& step) const {
  if (pass.is_of_sources) {
    collect_sources(step);
    return true;
  }
  const Direction& other = across(pass.axis);
  const std::span<const LineReport> reports = std::span(reports_).first(other.mesh().cells);
  for (Index line = 0; const auto& [faces, gain, failure] : reports) {
    if (std::pair(faces.speed, -faces.fastest.first) > std::pair(step.faces.speed, -step.faces.fastest.first))
      std::tie(step.faces.speed, step.faces.fastest) = std::tie(faces.speed, faces.fastest);
    step.faces.fallback_faces += faces.fallback_faces;
    step.faces.first_order_faces += faces.first_order_faces;
    Totals net = gain;
    net.energy += other.potential(line) * (net.mass1 + net.mass2);
    if (pass.axis == Axis::y) std::swap(net.momentum, net.across);
    step.supplied.add(net, pass.dt * other.volume(line++) * dx() / along(pass.axis).method().dx);
  }
  if (is_too_fast(step.faces.speed, pass.dt)) return false;
  // The first side that fails, or else the first cell along the rows, wherever the panels end.
  const auto place = [](const LineReport& line) {
    return line.failure ? std::max<Index>(line.failure->cell, -1) : std::numeric_limits<Index>::max();
  };
  if (const auto& failure = std::ranges::min_element(reports, {}, place)->failure) throw StepFailure(*failure);
  return true;
}

void Sweeps::apply_sources(const Pass& pass, Range lines) {
  const std::vector<Row>& from = input_of(pass);
  const double dt = pass.dt;
  share(lines, [&](std::size_t j, const Desk& desk) {
    LineReport& report = reports_[j] = {};
    const Blocks& blocks = desk.blocks;
    for (std::size_t b = 0; b < blocks.count() && !report.failure; ++b) {
      Sourced block = apply_sources_to(from[j], next_[j], blocks.range(b), dt, pass.again);
      report.gain.add(block.gain);
      report.failure = std::move(block.failure);
    }
    if (x_.free_gravity() != 0 || y_.free_gravity() != 0)
      report.gain.add(fall(next_[j], x_.free_gravity() * dt, y_.free_gravity() * dt));
  });
}

void Sweeps::collect_sources(Step& step) const {
  for (Index j = 0; j < y_.cells(); ++j) {
    const auto& [faces, gain, failure] = reports_[static_cast<std::size_t>(j)];
    if (failure) throw StepFailure{j * x_.cells() + failure->cell, failure->reason};
    step.supplied.add(gain, dx() * y_.volume(j));
  }
}

bool Sweeps::sweep(const Pass& pass, Step& step) {
  work(pass, {0, across(pass.axis).cells()});
  return collect(pass, step);
}

std::vector<Sweeps::Pass> Sweeps::passes(std::int64_t steps, double time, double dt) const {
  const bool has_sources = sources_.any() || x_.free_gravity() != 0 || y_.free_gravity() != 0;
  const bool halves = has_sources && x_.method().order == 2;
  if (x_.method().reach() > 1) time += dt / 2;
  const bool rows_first = steps % 2 == 0;
  std::vector<Pass> all;
  if (halves) all.push_back({Axis::x, time, dt / 2, true, true, steps > 0});
  all.push_back({rows_first ? Axis::x : Axis::y, time, dt, !halves});
  all.push_back({rows_first ? Axis::y : Axis::x, time, dt, false});
  if (has_sources) all.push_back({Axis::x, time, halves ? dt / 2 : dt, false, true});
  return all;
}

bool Sweeps::try_step(const Progress& from, Step& step) {
  const auto ready = std::exchange(ready_, std::nullopt);
  if (ready && ready->first == from.steps && ready->second.dt == step.dt && step.redone == 0) {
    step = ready->second;
    return true;
  }
  return std::ranges::all_of(passes(from.steps, from.time, step.dt),
                             [&](const Pass& pass) { return sweep(pass, step); });
}

double Sweeps::speed(double time) {
  Step step;
  for (const Axis axis : {Axis::x, Axis::y}) sweep({axis, time, 0}, step);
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
  for (std::size_t j = 0; j < cells_.size(); ++j) x_.fill_ends(cells_[j], ends_of(Axis::x, j, 0));
  return cells_;
}

}  // namespace bnlab
