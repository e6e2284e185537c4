#include "solver/watch.hpp"

#include <algorithm>
#include <utility>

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
  const Laws& laws;
  Watch& watch;
  Watch now{};
  double fastest = 0, fastest_that_counts = 0;

  /// As a step counts it: along y, in widths of a cell.
  [[nodiscard]] double speed_of(const PhaseState<double>& phase, double v) const {
    return max(abs(phase.u) + phase.c,
               problem.is_plane() ? (abs(v) + phase.c) * problem.mesh().dx() / problem.mesh_in_y().dx() : 0);
  }

  void at_phase(std::size_t k, const PhaseState<double>& phase, Point place, bool is_inside) {
    if (!is_present(phase)) return;
    if (-phase.p > least_strain * phase.rho * square(phase.c)) keep_worst(now.tension[k], -phase.p, place);
    const std::optional<Material>& material = problem.materials[k];
    if (!material || !is_inside) return;
    const Excursion found = excursion(material->good, k == 0 ? laws.phase1 : laws.phase2, phase);
    if (found.excess > max(now.out_of_range[k].size, watch.out_of_range[k].size)) watch.excursions[k] = found;
    keep_worst(now.out_of_range[k], found.excess, place);
  }

  void along(const Row& row, std::size_t first_cell) {
    const double least_jump = least_change_of_alpha / static_cast<double>(row.cells());
    PlaneCell<double> previous{};
    for (Index j = -1; j <= row.cells(); ++j) {
      const PlaneCell<double> cell = row.whole(j);
      const double jump = j < row.cells() ? abs(row.get(j + 1).phase1.alpha - row.get(j - 1).phase1.alpha) / 2 : 0;
      if (same_bits(cell.along, previous.along) && cell.v1 == previous.v1 && cell.v2 == previous.v2 && jump == 0)
        continue;
      previous = cell;
      const auto [one, two] = to_state(cell.along, laws);
      const double speed1 = speed_of(one, cell.v1);
      const double speed2 = speed_of(two, cell.v2);
      fastest = max(fastest, max(speed1, speed2));
      fastest_that_counts = max(fastest_that_counts, max(counts(one, two) ? speed1 : 0, counts(two, one) ? speed2 : 0));
      const Point place =
          problem.centre(first_cell + static_cast<std::size_t>(std::clamp<Index>(j, 0, row.cells() - 1)));
      if (abs(one.u - two.u) > least_mach * one.c && is_present(one) && is_present(two) && jump > least_jump) {
        keep_worst(now.supersonic_slip, abs(one.u - two.u) / one.c, place);
      }
      at_phase(0, one, place, j >= 0 && j < row.cells());
      at_phase(1, two, place, j >= 0 && j < row.cells());
    }
    const auto& [left, right] = problem.boundaries;
    keep_worst(now.loose_inflow[0], loose_inflow(left, to_state(row.get(-1), laws), 1, laws), {.x = problem.x_left});
    keep_worst(now.loose_inflow[1], loose_inflow(right, to_state(row.get(row.cells()), laws), -1, laws),
               {.x = problem.x_right});
  }
};

}  // namespace

void look_over(Watch& watch, const Problem& problem, std::span<const Row> rows, const Laws& laws, double time,
               double speed) {
  Look look{problem, laws, watch};
  for (std::size_t j = 0; j < rows.size(); ++j) look.along(rows[j], j * problem.numerics.cells);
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
    add(watch.loose_inflow[k], now.loose_inflow[k], time);
  }
}

}  // namespace bnlab
