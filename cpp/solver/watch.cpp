#include "solver/watch.hpp"

#include <algorithm>
#include <utility>

#include "kernels/rank.hpp"
#include "numerics/ghosts.hpp"

namespace bnlab {
namespace {

/// Over the whole domain, a gradient that changes alpha by less than this has no say in the flow.
constexpr double least_change_of_alpha = 0.05;
/// A tension below this share of rho c^2, 0.03 bar in water, is a scheme's undershoot.
constexpr double least_strain = 1e-6;
/// A flow that is all but sonic, as where it chokes, does not count as supersonic.
constexpr double least_mach = 1.1;

bool is_present(const PhaseState<double>& phase) { return phase.alpha >= least_presence; }
/// Whether a phase's speed counts: not that of a trace that is lighter than its host. A heavy one cannot run away, nor
/// be made slower.
bool counts(const PhaseState<double>& phase, const PhaseState<double>& other) {
  return is_present(phase) || phase.rho > other.rho;
}

void keep_worst(Sighting& worst, double size, Point at) {
  if (size > worst.size) worst = {.looks = 1, .size = size, .x = at.x, .y = at.y};
}

void add(Sighting& all, const Sighting& now, double time) {
  if (now.size > all.size) all = {all.looks, now.size, now.x, time, now.y};
  all.looks += now.looks;
}

/// A supersonic inflow needs its density, velocity and pressure all given. What an end copies from inside is whatever
/// the scheme's start left there.
double loose_inflow(const Boundary& end, const State<double>& beyond, double inward, const Laws& laws) {
  const auto mach = [&](const PhaseState<double>& phase, const Law& law, int k) {
    const bool rho = end.fixed[field_of(Kind::density, k)].has_value();
    const bool u = end.fixed[field_of(Kind::velocity, k)].has_value();
    const bool p = is_barotropic(law) ? rho : end.fixed[field_of(Kind::pressure, k)].has_value();
    const bool loose = (rho || u || p) && !(rho && u && p);
    return loose && is_present(phase) && inward * phase.u > least_mach * phase.c ? inward * phase.u / phase.c : 0;
  };
  return max(mach(beyond.phase1, laws.phase1, 1), mach(beyond.phase2, laws.phase2, 2));
}

/// What one look has found so far.
struct Look {
  const Problem& problem;
  const Kernel& kernel;
  const Laws& laws;
  Watch& watch;
  Watch now{};
  double fastest = 0, fastest_that_counts = 0;
  /// A step counts a speed along y in widths of a cell.
  double per_width = problem.is_plane() ? problem.mesh().dx() / problem.mesh_in_y().dx() : 0;

  [[nodiscard]] double speed_of(const PhaseState<double>& phase, double v) const {
    return max(abs(phase.u) + phase.c, (abs(v) + phase.c) * per_width);
  }

  void at_speeds(const State<double>& state, double speed1, double speed2) {
    const auto& [one, two] = state;
    fastest = max(fastest, max(speed1, speed2));
    fastest_that_counts = max(fastest_that_counts, max(counts(one, two) ? speed1 : 0, counts(two, one) ? speed2 : 0));
  }

  void at_phase(std::size_t k, const PhaseState<double>& phase, std::size_t cell, bool is_inside) {
    if (!is_present(phase)) return;
    if (-phase.p > least_strain * phase.rho * square(phase.c))
      keep_worst(now.tension[k], -phase.p, problem.centre(cell));
    const std::optional<Material>& material = problem.materials[k];
    if (!material || !is_inside) return;
    const Excursion found = excursion(material->good, k == 0 ? laws.phase1 : laws.phase2, phase);
    if (found.excess > max(now.out_of_range[k].size, watch.out_of_range[k].size)) watch.excursions[k] = found;
    keep_worst(now.out_of_range[k], found.excess, problem.centre(cell));
  }

  /// `jump` is the change of alpha over a cell, in the direction of `slip`, along which there are so many `cells`.
  void at_slip(const State<double>& state, double slip, double jump, std::size_t cells, std::size_t cell) {
    const auto& [one, two] = state;
    if (abs(slip) > least_mach * one.c && jump > least_change_of_alpha / static_cast<double>(cells) &&
        is_present(one) && is_present(two))
      keep_worst(now.supersonic_slip, abs(slip) / one.c, problem.centre(cell));
  }

  /// At the edge of the domain, `below` or `above` is the row itself.
  void along(const Row& row, const Row& below, const Row& above, std::size_t first_cell) {
    const Columns columns = row.columns();
    const double* const alpha = columns[fraction_column];
    const double* const lower = below.columns()[fraction_column];
    const double* const upper = above.columns()[fraction_column];
    const bool is_plane = problem.is_plane();
    Scratch<state_columns> states;
    for (Index first = -1; first <= row.cells(); first += block_cells) {
      Range block{first, std::min(first + block_cells, row.cells() + 1)};
      const auto is_level = [&](const Row& other) {
        return &other == &row ||
               kernel.ranks->are_equal(columns.shifted(first), other.columns().shifted(first), block.size());
      };
      // Of cells that are all alike, and like their neighbours, the first tells all. A ghost does not.
      if (kernel.is_uniform(columns, row.width(), block.widened(1)) && is_level(below) && is_level(above))
        block.last = std::min(block.last, first + 2);
      kernel.states(laws, columns, block, states.columns());
      for (Index j = block.first; j < block.last; ++j) {
        const State<double> state = load_state<double>(states.columns(), j - first);
        const auto& [one, two] = state;
        const double v1 = is_plane ? columns[across_column][j] : 0;
        const double v2 = is_plane ? columns[across_column + 1][j] : 0;
        const std::size_t cell = first_cell + static_cast<std::size_t>(std::clamp<Index>(j, 0, row.cells() - 1));
        at_speeds(state, speed_of(one, v1), speed_of(two, v2));
        at_slip(state, one.u - two.u, j < row.cells() ? abs(alpha[j + 1] - alpha[j - 1]) / 2 : 0,
                problem.numerics.cells, cell);
        at_slip(state, v1 - v2, abs(upper[j] - lower[j]) / 2, problem.numerics.rows, cell);
        at_phase(0, one, cell, j >= 0 && j < row.cells());
        at_phase(1, two, cell, j >= 0 && j < row.cells());
      }
    }
    const auto& [left, right] = problem.boundaries;
    keep_worst(now.loose_inflow[0], loose_inflow(left, to_state(row.get(-1), laws), 1, laws), {.x = problem.x_left});
    keep_worst(now.loose_inflow[1], loose_inflow(right, to_state(row.get(row.cells()), laws), -1, laws),
               {.x = problem.x_right});
  }

  /// The bottom of a plane, side 2, or its top. No row holds their ghosts, so each is made here.
  void beyond(const Row& edge, std::size_t side, double time) {
    const Plane& plane = problem.plane;
    const bool is_top = side == 3;
    const Boundary& start = is_top ? plane.ends.right : plane.ends.left;
    if (start.kind != Boundary::Kind::fixed && start.kind != Boundary::Kind::reservoir) return;
    const std::optional<StateFormula>& formula = plane.varying_ends[side - 2];
    Row column(1);
    for (std::size_t i = 0; i < problem.numerics.cells; ++i) {
      const Point place{.x = problem.mesh().centre(i), .t = time, .y = is_top ? plane.top : plane.bottom};
      const Boundary end = formula ? end_at(start, *formula, place, laws) : start;
      column.set(0, turned(edge.whole(static_cast<Index>(i))).along);
      fill_ghosts(column, {end, {}}, laws);
      const State<double> ghost = to_state(column.get(-1), laws);
      at_speeds(ghost, (abs(ghost.phase1.u) + ghost.phase1.c) * per_width,
                (abs(ghost.phase2.u) + ghost.phase2.c) * per_width);
      keep_worst(now.loose_inflow[side], loose_inflow(end, ghost, is_top ? -1 : 1, laws), place);
    }
  }
};

}  // namespace

void look_over(Watch& watch, const Problem& problem, const Kernel& kernel, std::span<const Row> rows, const Laws& laws,
               double time, double speed) {
  Look look{problem, kernel, laws, watch};
  for (std::size_t j = 0; j < rows.size(); ++j) {
    look.along(rows[j], rows[j > 0 ? j - 1 : j], rows[std::min(j + 1, rows.size() - 1)], j * problem.numerics.cells);
  }
  look.beyond(rows.front(), 2, time);
  look.beyond(rows.back(), 3, time);
  const Watch& now = look.now;
  ++watch.looks;
  watch.last_pace = min(look.fastest_that_counts / speed, 1.0);
  watch.pace += watch.last_pace;
  watch.pace_of_all += min(look.fastest / speed, 1.0);
  // The data at a jump may be supersonic where the flow that they start is not.
  if (time > 0) add(watch.supersonic_slip, now.supersonic_slip, time);
  for (std::size_t k = 0; k < 2; ++k) {
    add(watch.tension[k], now.tension[k], time);
    add(watch.out_of_range[k], now.out_of_range[k], time);
  }
  for (std::size_t side = 0; side < side_names.size(); ++side)
    add(watch.loose_inflow[side], now.loose_inflow[side], time);
}

}  // namespace bnlab
