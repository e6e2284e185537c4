#include "solver/panel.hpp"

#include "kernels/step_faces.hpp"

namespace bnlab {
namespace {

constexpr Index ghost_ranks = 2 * ghost_cells;

Columns as_columns(BlockColumns block) { return {block.data, BlockColumns::stride}; }

/// An odd number of cache lines, as in a `Row`.
Index stride_for(Index width) { return cache_line * (((width + cache_line - 1) / cache_line) | 1); }

}  // namespace

Panel::Panel(const Kernel& kernel, const Direction& direction, Index widest)
    : kernel_(kernel),
      passes_(*kernel.ranks),
      direction_(direction),
      height_(direction.cells()),
      widest_(stride_for(widest)),
      ends_(std::min(height_, ghost_ranks), plane_columns),
      turned_ranks_(static_cast<std::size_t>(direction.method().reach() > 1 ? height_ : 2)),
      face_reports_(static_cast<std::size_t>(height_ + 1)),
      rank_reports_(static_cast<std::size_t>(height_)),
      pushes_(static_cast<std::size_t>(direction.method().duct != nullptr ? height_ * widest_ : 0)),
      first_order_face_(static_cast<std::size_t>((height_ + 1) * widest_)) {
  turned_ = Row((ghost_ranks + std::ssize(turned_ranks_)) * plane_columns * widest_, 1);
}

Columns Panel::place_of(Index j) const {
  const Index slot = j < 0         ? j + ghost_cells
                     : j < height_ ? ghost_ranks + (j & turned_mask_)
                                   : j - height_ + ghost_cells;
  return {turned_.columns().data + slot * plane_columns * widest_, widest_};
}

const std::uint8_t* Panel::marks_of(Index face) const {
  return marked_faces_ > 0 && face >= 0 && face <= height_ ? &item(first_order_face_, face * widest_) : nullptr;
}

void Panel::begin(const PanelSweep& sweep) {
  const Index reach = sweep.method.reach();
  width_ = sweep.columns.size();
  turned_mask_ = reach > 1 && sweep.is_in_place() ? -1 : 2 * reach - 1;
  std::ranges::fill(turned_ranks_, no_rank);
  if (std::exchange(marked_faces_, 0) > 0) std::ranges::fill(first_order_face_, 0);
  forget();
  for (const Index j : {Index{-2}, Index{-1}, height_, height_ + 1}) {
    const auto [row, is_mirrored] = direction_.image_of(j);
    const Columns ghosts = place_of(j);
    passes_.turn(sweep.rank(row), ghosts, width_);
    for (Index phase = 0; is_mirrored && phase < 2; ++phase) {
      double* const momentum = ghosts[phase * conserved_columns + momentum_column];
      std::transform(momentum, momentum + widest_, momentum, std::negate());
    }
  }
}

std::optional<StepFailure> Panel::fill_ends(const PanelSweep& sweep, Index i, const Boundaries& ends) {
  const Index length = ends_.cells();
  const Columns line = ends_.columns();
  for (Index k = 0; k < length; ++k) {
    store_plane_cell(line, k,
                     turned(load_plane_cell<double>(sweep.rank(k < ghost_cells ? k : height_ - length + k), i)));
  }
  direction_.fill_ends(ends_, ends);
  const Index last = i + 1 < width_ ? i + 1 : widest_;  // the spare lanes repeat it
  for (Index layer = 1; layer <= ghost_cells; ++layer) {
    for (const auto& [from, to] : {std::pair(-layer, -layer), {length - 1 + layer, height_ - 1 + layer}}) {
      const Columns rank = place_of(to);
      for (Index lane = i; lane < last; ++lane) store_plane_cell(rank, lane, load_plane_cell<double>(line, from));
    }
  }
  return direction_.fault_at_ends(ends_);
}

Columns Panel::cells(const PanelSweep& sweep, Index j) {
  const Columns rank = place_of(j);
  if (j >= 0 && j < height_ && std::exchange(item(turned_ranks_, j & turned_mask_), j) != j) {
    passes_.turn(sweep.rank(j), rank, width_);
  }
  return rank;
}

/// The states at the centres of a rank, which also stand for those at its faces.
Reconstruction Panel::centre(const PanelSweep& sweep, Index j) {
  const Duct* const duct = sweep.method.duct;
  const auto view = [&](BlockColumns slot) {
    Reconstruction states{slot, slot, slot, width_};
    states.margin = 0;
    if (duct != nullptr) states.duct = as_columns(slot.from(first_of_duct));
    states.backgrounds = slot.from(first_background);
    return states;
  };
  return view(centres_.get(j, [&](BlockColumns slot) {
    for (Index k = 0; duct != nullptr && k <= Duct::fall; ++k) {
      std::fill_n(slot[first_of_duct + k], widest_panel, duct->columns()[k][j]);
    }
    passes_.find_states(sweep.method, cells(sweep, j), view(slot));
  }));
}

Reconstruction Panel::states(const PanelSweep& sweep, Index j) {
  Reconstruction states = centre(sweep, j);
  if (sweep.method.is_flat()) return states;
  const auto place_sides = [&](BlockColumns slot) {
    states.at_left = slot;
    states.at_right = slot.from(state_columns);
  };
  place_sides(sides_.get(j, [&](BlockColumns slot) {
    place_sides(slot);
    if (sweep.method.reach() > 1) {
      const BlockColumns below = centre(sweep, j - 1).centre;
      const BlockColumns above = centre(sweep, j + 1).centre;
      states.behind = below.data - states.centre.data;
      states.ahead = above.data - states.centre.data;
      if (sweep.method.sharpen) {
        write_facing(sweep.start, sweep.columns.first, j, width_, below[alpha_column], above[alpha_column],
                     facing_.columns()[0]);
        states.facing = facing_.columns()[0];
      }
    }
    const int flattened = passes_.reconstruct(sweep.method, states, sweep.ratio);
    if (j >= 0 && j < height_) item(rank_reports_, j).flattened = flattened;
    for (const auto& [side, face] : {std::pair(states.at_left, j), {states.at_right, j + 1}}) {
      if (marks_of(face) != nullptr) keep_first_order(states.centre, side, marks_of(face), width_);
    }
  }));
  return states;
}

/// Those under rank j.
BlockColumns Panel::faces(const PanelSweep& sweep, Index j) {
  return faces_.get(j, [&](BlockColumns fluxes) { solve_faces(sweep, j, fluxes); });
}

void Panel::solve_faces(const PanelSweep& sweep, Index j, BlockColumns fluxes) {
  const Method& method = sweep.method;
  const Index reach = method.reach();
  const BlockColumns below = states(sweep, j - 1).at_right;
  Faces faces{below, states(sweep, j).at_left, fluxes, width_};
  if (const Index ahead = j + reach; ahead < height_) {
    const Columns written = !sweep.is_in_place() ? sweep.next_rank(j) : reach > 1 ? place_of(ahead) : Columns{};
    faces.upcoming = {sweep.rank(ahead), written, true};
  }
  const FaceSummary summary = passes_.solve(method, faces);
  const double* const speeds = fluxes[speed_column];
  FaceReport& report =
      item(face_reports_, j) = {summary.speed, std::find(speeds, speeds + width_ - 1, summary.speed) - speeds,
                                summary.fallback_faces + (summary.last_face_fell_back ? 1 : 0)};
  if (method.duct != nullptr) {
    const auto step = std::ranges::find(method.duct->steps(), j, &AreaStep::face);
    for (Index i = 0; step != method.duct->steps().end() && i < width_; ++i) {
      solve_step_face(method, *step, faces, i, passes_.solve, report.speed);
    }
  }
  passes_.carry_across(method,
                       {cells(sweep, j - reach), cells(sweep, j - 1), cells(sweep, j), cells(sweep, j + reach - 1)},
                       faces, sweep.ratio, marks_of(j));
  for (Index i = 0; j == 0 && i < width_; ++i) item(flows_, i)[0] = through_face(fluxes, cell_columns, i);
  for (Index i = 0; j == height_ && i < width_; ++i) item(flows_, i)[1] = through_face(fluxes, 0, i);
}

/// Whether rank j is the same as the one below it. Neither may have been written yet.
bool Panel::repeats(const PanelSweep& sweep, Index j) {
  if (j <= 0 || j >= height_) return passes_.are_equal(cells(sweep, j - 1), cells(sweep, j), width_);
  return passes_.are_equal(sweep.rank(j - 1), sweep.rank(j), width_);
}

/// Gravity changes a uniform fluid, and so does moving away from an axis.
bool Panel::keeps_uniform_cells(const PanelSweep& sweep, Index j) const {
  const Duct* const duct = sweep.method.duct;
  if (duct == nullptr) return true;
  const Columns rank = sweep.rank(j);
  const auto rests = [&](const double* v) {
    return std::all_of(v, v + width_, [](double speed) { return speed == 0; });
  };
  return duct->gravity() == 0 && duct->steps().empty() && rests(rank[across_column]) && rests(rank[across_column + 1]);
}

void Panel::advance_rank(const PanelSweep& sweep, Index j) {
  const BlockColumns in = faces(sweep, j);
  const BlockColumns out = faces(sweep, j + 1);
  const Reconstruction inside = states(sweep, j);
  const Columns result = sweep.next_rank(j);
  RankReport& report = item(rank_reports_, j);
  passes_.advance({sweep.method, cells(sweep, j), result, sweep.ratio, nullptr, nullptr, {}, sweep.rank(j)}, inside,
                  {in, out}, pushes_.empty() ? nullptr : &item(pushes_, j * widest_));
  report.faults.reset();
  const Laws& laws = sweep.method.flux.laws;
  for (Index i = kernel_.all_admissible(laws, result, {0, width_}) ? 0 : width_; i-- > 0;) {
    if (auto fault = cell_fault(load_cell<double>(result, i), laws)) {
      report.faults.set(static_cast<std::size_t>(i));
      report.first_fault = *std::move(fault);
    }
  }
}

/// For a rank that is the same as all within its reach. Its upper faces are then like its lower ones, and the states
/// above them like its own.
void Panel::keep_rank(const PanelSweep& sweep, Index j) {
  RankReport& report = item(rank_reports_, j);
  if (!pushes_.empty()) std::fill_n(&item(pushes_, j * widest_), width_, 0);
  if (j + 1 < height_) item(rank_reports_, j + 1).flattened = report.flattened;
  report.faults.reset();
  item(face_reports_, j + 1) = item(face_reports_, j);
  if (sweep.is_in_place()) return;
  copy_cells(sweep.rank(j), sweep.next_rank(j), plane_columns, width_);
}

void Panel::forget() {
  centres_.forget();
  sides_.forget();
  faces_.forget();
}

void Panel::advance(const PanelSweep& sweep) {
  faces(sweep, 0);
  const Index reach = sweep.method.reach();
  Index repetitions = 0;  // in a row, up to rank j + reach
  for (Index j = 1 - 2 * reach; j < height_; ++j) {
    repetitions = repeats(sweep, j + reach) ? repetitions + 1 : 0;
    if (j < 0) continue;
    repetitions >= 2 * reach&& keeps_uniform_cells(sweep, j) ? keep_rank(sweep, j) : advance_rank(sweep, j);
  }
  faces(sweep, height_);
}

bool Panel::mark_face(Index face, Index i) {
  if (item(first_order_face_, face * widest_ + i) != 0) return false;
  const auto mark = [&](Index at) {
    item(first_order_face_, at * widest_ + i) = 1;
    item(rank_reports_, std::max<Index>(at - 1, 0)).stale = true;
    item(rank_reports_, std::min(at, height_ - 1)).stale = true;
  };
  mark(face);
  if (direction_.periodic() && face % height_ == 0) mark(height_ - face);  // the two ends are one face
  ++marked_faces_;
  return true;
}

bool Panel::mark_faces_of_inadmissible_cells() {
  bool marked = false;
  for (Index j = 0; j < height_; ++j) {
    const auto& faults = item(rank_reports_, j).faults;
    for (Index i = 0; faults.any() && i < width_; ++i) {
      if (!item(faults, i)) continue;
      marked |= mark_face(j, i);
      marked |= mark_face(j + 1, i);
    }
  }
  return marked;
}

void Panel::repair(const PanelSweep& sweep) {
  while (mark_faces_of_inadmissible_cells()) {
    forget();
    for (Index j = 0; j < height_; ++j) {
      if (std::exchange(item(rank_reports_, j).stale, false)) advance_rank(sweep, j);
    }
  }
}

RowSummary Panel::summary(const PanelSweep& sweep) const {
  RowSummary all;
  all.first_order_faces = marked_faces_;
  for (Index j = 0; j <= height_; ++j) {
    const FaceReport& faces = item(face_reports_, j);
    if (faces.speed > all.speed) {
      all.speed = faces.speed;
      all.fastest = {std::min(j, height_ - 1) * sweep.rows[0].cells() + sweep.columns.first + faces.fastest, 0};
    }

    if (j < height_ || !direction_.periodic()) all.fallback_faces += faces.fallbacks;
  }
  for (const RankReport& rank : rank_reports_) {
    all.first_order_faces += std::int64_t{2} * rank.flattened;
  }
  return all;
}

void Panel::add_flows(Index i, RowSummary& column) const {
  column.inflow = item(flows_, i)[0];
  column.outflow = item(flows_, i)[1];
  for (Index at = i; at < std::ssize(pushes_); at += widest_) column.push += item(pushes_, at);
}

std::optional<StepFailure> Panel::first_failure(const PanelSweep& sweep) const {
  for (Index j = 0; const RankReport& rank : rank_reports_) {
    for (Index i = 0; rank.faults.any(); ++i) {
      if (item(rank.faults, i))
        return StepFailure{j * sweep.rows[0].cells() + sweep.columns.first + i, rank.first_fault};
    }
    ++j;
  }
  return std::nullopt;
}

}  // namespace bnlab
