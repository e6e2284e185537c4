#include "solver/panel.hpp"

#include <numeric>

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
      widest_(stride_for(widest)),
      ends_(std::min(direction.cells(), ghost_ranks), plane_columns),
      face_reports_(direction.mesh().cells + 1),
      rank_reports_(direction.mesh().cells) {
  make_room(2 * ghost_cells);
}

void Panel::make_room(Index ranks) {
  turned_ = Row((ghost_ranks + ranks) * plane_columns * widest_, 1);
  turned_ranks_.resize(static_cast<std::size_t>(ranks));
}

Columns Panel::place_of(Index j) const {
  const Index slot = j < 0         ? j + ghost_cells
                     : j < height_ ? ghost_ranks + (j & turned_mask_)
                                   : j - height_ + ghost_cells;
  return {turned_.columns().data + slot * plane_columns * widest_, widest_};
}

const std::uint8_t* Panel::marks_of(Index face) const {
  return has_marks_ && face >= 0 && face <= height_ ? &item(first_order_face_, face * widest_) : nullptr;
}

void Panel::begin(const PanelSweep& sweep) {
  width_ = sweep.columns.size();
  height_ = sweep.band.size();
  const bool keeps_all = sweep.is_in_place() && std::ssize(turned_ranks_) >= height_;
  turned_mask_ = keeps_all ? -1 : 2 * sweep.method.reach() - 1;
  std::ranges::fill(turned_ranks_, no_rank);
  if (std::exchange(has_marks_, false)) {
    std::ranges::fill(first_order_face_, 0);
    std::ranges::fill(face_reports_, FaceReport{});
  }
  forget();
  for (const Index j : {Index{-2}, Index{-1}, height_, height_ + 1}) {
    const auto [row, is_mirrored] = direction_.image_of(sweep.band.first + j);
    const Columns ghosts = place_of(j);
    passes_.turn(sweep.in(item(sweep.rows, row)), ghosts, width_);
    for (Index phase = 0; is_mirrored && phase < 2; ++phase) {
      double* const momentum = ghosts[phase * conserved_columns + momentum_column];
      std::transform(momentum, momentum + widest_, momentum, std::negate());
    }
  }
}

std::optional<StepFailure> Panel::fill_ends(const PanelSweep& sweep, Index i, Boundaries ends) {
  const bool has_bottom = sweep.band.first == 0;
  const bool has_top = sweep.band.last == direction_.cells();
  if (!has_bottom) ends.left = {};
  if (!has_top) ends.right = {};
  const Index length = ends_.cells();
  const Columns line = ends_.columns();
  for (Index k = 0; k < length; ++k) {
    // A band may be shorter than that, but the two rows beyond a cut are there to be read.
    const Index row = k < ghost_cells ? k : height_ - length + k;
    store_plane_cell(line, k, turned(load_plane_cell<double>(sweep.rank(row), i)));
  }
  direction_.fill_ends(ends_, ends);
  const auto keep = [&](Index ghost, Index j) {
    const Index last = i + 1 < width_ ? i + 1 : widest_;  // the spare lanes repeat it
    for (Index lane = i; lane < last; ++lane) store_plane_cell(place_of(j), lane, load_plane_cell<double>(line, ghost));
  };
  for (Index layer = 1; layer <= ghost_cells; ++layer) {
    if (has_bottom) keep(-layer, -layer);
    if (has_top) keep(length - 1 + layer, height_ - 1 + layer);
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
      std::fill_n(slot[first_of_duct + k], widest_panel, duct->columns()[k][sweep.band.first + j]);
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
        write_facing(sweep.start, sweep.columns.first, sweep.band.first + j, width_, below[alpha_column],
                     above[alpha_column], facing_.columns()[0]);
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
    const Columns written = !sweep.is_in_place() ? sweep.next_rank(j) : turned_mask_ < 0 ? place_of(ahead) : Columns{};
    faces.upcoming = {sweep.rank(ahead), written, true};
  }
  const FaceSummary summary = passes_.solve(method, faces);
  FaceReport& report = item(face_reports_, j);
  report.speed = summary.speed;
  report.fastest = passes_.place_of(summary.speed, fluxes[speed_column], width_);
  report.fallbacks = summary.fallback_faces + (summary.last_face_fell_back ? 1 : 0);
  const Index face = sweep.band.first + j;
  if (method.duct != nullptr) {
    const auto step = std::ranges::find(method.duct->steps(), face, &AreaStep::face);
    for (Index i = 0; step != method.duct->steps().end() && i < width_; ++i) {
      solve_step_face(method, *step, faces, i, passes_.solve, report.speed);
    }
  }
  passes_.carry_across(method,
                       {cells(sweep, j - reach), cells(sweep, j - 1), cells(sweep, j), cells(sweep, j + reach - 1)},
                       faces, sweep.ratio, marks_of(j));
  if (face != 0 && face != direction_.cells()) return;
  for (Index i = 0; i < width_; ++i) {
    item(face == 0 ? sweep.flows.inflow : sweep.flows.outflow, sweep.columns.first + i) =
        through_face(fluxes, face == 0 ? cell_columns : 0, i);
  }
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

/// Null stands for no force.
void Panel::keep_pushes(const PanelSweep& sweep, Index j, const double* pushes) const {
  const Index lines = std::ssize(sweep.flows.pushes) / direction_.cells();
  for (Index i = 0; lines > 0 && i < width_; i += cache_line) {
    item(sweep.flows.pushes, sweep.row_of(j) * lines + (sweep.columns.first + i) / cache_line) =
        pushes != nullptr ? std::accumulate(pushes + i, pushes + std::min(i + cache_line, width_), 0.0) : 0;
  }
}

void Panel::advance_rank(const PanelSweep& sweep, Index j) {
  const BlockColumns in = faces(sweep, j);
  const BlockColumns out = faces(sweep, j + 1);
  const Reconstruction inside = states(sweep, j);
  const Columns result = sweep.next_rank(j);
  RankReport& report = item(rank_reports_, j);
  Scratch<1> pushes;
  const bool are_admissible =
      passes_.advance({sweep.method, cells(sweep, j), result, sweep.ratio, nullptr, nullptr, {}, sweep.rank(j)}, inside,
                      {in, out}, pushes.columns()[0]);
  keep_pushes(sweep, j, pushes.columns()[0]);
  report.faults.reset();
  const Laws& laws = sweep.method.flux.laws;
  if (are_admissible || kernel_.all_admissible(laws, result, {0, width_})) return;
  for (Index i = width_; i-- > 0;) {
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
  keep_pushes(sweep, j, nullptr);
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
    const bool is_still = repetitions >= 2 * reach && keeps_uniform_cells(sweep, j);
    is_still ? keep_rank(sweep, j) : advance_rank(sweep, j);
    if (sweep.band.first + j + 1 == direction_.cells() || sweep.band.first + j + 1 == 0)
      faces(sweep, j + 1);  // for its flows
  }
}

bool Panel::mark_face(Index face, Index i) {
  if (item(first_order_face_, face * widest_ + i) != 0) return false;
  const auto mark = [&](Index at) {
    item(first_order_face_, at * widest_ + i) = 1;
    ++item(face_reports_, at).marked;
    item(rank_reports_, std::max<Index>(at - 1, 0)).stale = true;
    item(rank_reports_, std::min(at, height_ - 1)).stale = true;
  };
  mark(face);
  if (direction_.periodic() && height_ == direction_.cells() && face % height_ == 0)
    mark(height_ - face);  // the two ends are one face
  has_marks_ = true;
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

std::optional<int> Panel::repair(const PanelSweep& sweep) {
  const auto ranks = std::span(rank_reports_).first(static_cast<std::size_t>(height_));
  if (std::ranges::none_of(ranks, [](const RankReport& rank) { return rank.faults.any(); })) return 0;
  if (sweep.is_in_place() && turned_mask_ >= 0) {
    make_room(direction_.cells());
    return std::nullopt;
  }
  first_order_face_.resize(face_reports_.size() * static_cast<std::size_t>(widest_));
  int rounds = 0;
  for (; mark_faces_of_inadmissible_cells(); ++rounds) {
    forget();
    for (Index j = 0; j < height_; ++j) {
      if (std::exchange(item(ranks, j).stale, false)) advance_rank(sweep, j);
    }
  }
  return rounds;
}

void Panel::report(const PanelSweep& sweep, double speed_scale, std::span<RowReport> rows) const {
  const bool has_top = !direction_.periodic() && sweep.band.last == direction_.cells();
  for (Index j = 0; j < height_ + (has_top ? 1 : 0); ++j) {
    const FaceReport& faces = item(face_reports_, j);
    const Index row = sweep.row_of(std::min(j, height_ - 1));
    item(rows, row).add({.speed = faces.speed * speed_scale,
                         .fastest = row * sweep.rows[0].cells() + sweep.columns.first + faces.fastest,
                         .fallback_faces = faces.fallbacks,
                         .first_order_faces = faces.marked + (j < height_ ? 2 * item(rank_reports_, j).flattened : 0),
                         .gain = {}});
  }
}

std::optional<StepFailure> Panel::first_failure(const PanelSweep& sweep) const {
  for (Index j = 0; j < height_; ++j) {
    const RankReport& rank = item(rank_reports_, j);
    for (Index i = 0; rank.faults.any(); ++i) {
      if (item(rank.faults, i))
        return StepFailure{sweep.row_of(j) * sweep.rows[0].cells() + sweep.columns.first + i, rank.first_fault};
    }
  }
  return std::nullopt;
}

}  // namespace bnlab
