#include "solver/monitor.hpp"

#include <algorithm>
#include <utility>

#include "kernels/single_cells.hpp"
#include "solver/given_ends.hpp"
#include "solver/stepper.hpp"

namespace bnlab {
namespace {

/// Over the whole domain, a gradient that changes alpha by less than this has no say in the flow.
constexpr double least_change_of_alpha = 0.05;
/// A tension below this share of rho c^2, 0.03 bar in water, is a scheme's undershoot.
constexpr double least_strain = 1e-6;
/// A liquid bears a pressure that is this share below its boiling pressure for a while.
constexpr double least_superheat = 0.1;
/// A flow that is all but sonic, as where it chokes, does not count as supersonic.
constexpr double least_mach = 1.1;

/// A phase whose fraction changes by this share of itself from one cell to the next is in a smeared surface.
constexpr double steep_change = 0.05;

bool is_present(const PhaseState<double>& phase) { return phase.alpha >= least_presence; }
/// Whether a phase's speed counts: not that of a trace that is lighter than its host. A heavy one cannot run away, nor
/// be made slower.
bool counts(const PhaseState<double>& phase, const PhaseState<double>& other) {
  return is_present(phase) || phase.rho > other.rho;
}

void keep_worst(Occurrence& worst, double size, Point at) {
  if (size > worst.size) worst = {.samples = 1, .size = size, .x = at.x, .y = at.y, .z = at.z};
}

void add(Occurrence& all, const Occurrence& now, double time) {
  if (now.size > all.size) all = {all.samples, now.size, now.x, time, now.y, now.z};
  all.samples += now.samples;
}

/// A supersonic inflow needs its density, velocity and pressure all given. What an end copies from inside is whatever
/// the scheme's start left there.
double loose_inflow(const Boundary& end, const State<double>& beyond, double inward, const Laws& laws) {
  const auto mach = [&](const PhaseState<double>& phase, const Law& law, int k) {
    const bool rho = end.fixed[field_of(Kind::density, k)].has_value();
    const bool u = end.fixed[field_of(Kind::velocity, k)] || end.mass_flux;
    const bool p = is_barotropic(law) ? rho : end.fixed[field_of(Kind::pressure, k)].has_value();
    const bool loose = (rho || u || p) && !(rho && u && p);
    return loose && is_present(phase) && inward * phase.u > least_mach * phase.c ? inward * phase.u / phase.c : 0;
  };
  return max(mach(beyond.phase1, laws.phase1, 1), mach(beyond.phase2, laws.phase2, 2));
}

/// What one sample has found so far.
struct Findings {
  Monitor now{};
  double fastest = 0, fastest_that_counts = 0;

  /// Those in later cells.
  void add(const Findings& other) {
    const auto keep_worse = [](Occurrence& own, const Occurrence& later) { own = later.size > own.size ? later : own; };
    keep_worse(now.supersonic_slip, other.now.supersonic_slip);
    for (std::size_t k = 0; k < 2; ++k) {
      if (other.now.out_of_range[k].size > now.out_of_range[k].size) now.excursions[k] = other.now.excursions[k];
      keep_worse(now.tension[k], other.now.tension[k]);
      keep_worse(now.out_of_range[k], other.now.out_of_range[k]);
    }
    for (std::size_t side = 0; side < now.loose_inflow.size(); ++side)
      keep_worse(now.loose_inflow[side], other.now.loose_inflow[side]);
    fastest = max(fastest, other.fastest);
    fastest_that_counts = max(fastest_that_counts, other.fastest_that_counts);
  }
};

struct Sample : Findings {
  const Problem& problem;
  const Domain& domain;
  const Method& method;

  /// As a step does, it sums the speeds over the axes. The state's u is along `axis`. On a mesh it is that of a `cell`.
  void at_speeds(const FullState& full, std::size_t axis, Index cell) {
    const auto& [one, two] = full.state;
    double all = 0;
    double counted = 0;
    for (std::size_t a = 0; a < domain.grid.dimensions; ++a) {
      const double scale = domain.faces
                               ? domain.faces->perimeter(cell) / static_cast<double>(2 * domain.grid.dimensions)
                               : domain.grid.axes[a].scale;
      const double speed1 = abs(full.velocity(0)[rotated_component(axis, a)]) + one.c;
      const double speed2 = abs(full.velocity(1)[rotated_component(axis, a)]) + two.c;
      all += scale * max(speed1, speed2);
      counted += scale * max(counts(one, two) ? speed1 : 0, counts(two, one) ? speed2 : 0);
    }
    fastest = max(fastest, all);
    fastest_that_counts = max(fastest_that_counts, counted);
  }

  /// Of phase k, so many cells from (i, j) along an axis.
  [[nodiscard]] double alpha_beside(std::size_t k, Index i, Index j, std::size_t axis, Index step) const {
    if (domain.faces) return domain.cell(domain.faces->towards(i, axis, step), 0)[k].alpha;
    return domain.cell(stepped(domain.grid.place_of(i, j), axis, step))[k].alpha;
  }

  /// There the scheme has mixed the phase's states, and its temperature says nothing of the flow.
  [[nodiscard]] bool is_in_surface(std::size_t k, Index i, Index j) const {
    const double own = domain.cell(i, j)[k].alpha;
    for (std::size_t axis = 0; axis < domain.grid.dimensions; ++axis) {
      for (const Index step : {-1, 1}) {
        if (abs(alpha_beside(k, i, j, axis, step) - own) > steep_change * own) return true;
      }
    }
    return false;
  }

  void at_phase(std::size_t k, const PhaseState<double>& phase, Index i, Index j, std::size_t cell) {
    if (!is_present(phase)) return;
    const Law& law = method.flux.laws[k];
    const double boiling = may_not_boil(problem, k) && !is_in_surface(k, i, j)
                               ? std::get<RealFluid>(law).fit().boiling_pressure(temperature(law, phase.rho, phase.e))
                               : 0;
    if ((1 - least_superheat) * boiling - phase.p > least_strain * modulus_of(phase))
      keep_worst(now.tension[k], boiling - phase.p, problem.centre(cell));
    const std::optional<Material>& material = problem.materials[k];
    if (!material) return;
    const Excursion found = excursion(material->good, law, phase);
    if (found.excess == 0 || is_in_surface(k, i, j)) return;
    if (found.excess > now.out_of_range[k].size) now.excursions[k] = found;
    keep_worst(now.out_of_range[k], found.excess, problem.centre(cell));
  }

  void at_slip(const FullState& full, Index i, Index j, std::size_t cell) {
    const auto& [one, two] = full.state;
    for (std::size_t a = 0; a < domain.grid.dimensions; ++a) {
      const double slip = abs(full.velocity(0)[a] - full.velocity(1)[a]);
      if (slip <= least_mach * one.c || !is_present(one) || !is_present(two)) continue;
      const auto alpha = [&](Index step) { return alpha_beside(0, i, j, a, step); };
      if (abs(alpha(1) - alpha(-1)) / 2 > least_change_of_alpha / static_cast<double>(problem.numerics.cells_along(a)))
        keep_worst(now.supersonic_slip, slip / one.c, problem.centre(cell));
    }
  }

  void in_block(const Passes& passes, Range cells, Index j) {
    const Columns first = domain.cells[j].shifted(cells.first);
    // Of cells that are all alike, the first tells all.
    const Range part = domain.faces ? Range{0, cells.size()} : passes.varying(first, cells.size());
    const Index count = std::min(part.last + 1, cells.size());
    Scratch<most_columns> block;
    const BlockColumns states = block.columns();
    passes.states(method, first, count, states);
    for (Index i = 0; i < count; i = std::max(i + 1, part.first - 1)) {
      if (!domain.is_active(cells.first + i, j)) continue;
      const FullState full = load_full_state(states, i, domain.grid.dimensions);
      const Index number = j * domain.grid.width() + cells.first + i;
      const Partition* const partition = domain.holding.partition;
      const auto cell = static_cast<std::size_t>(is_shared(partition) ? partition->in_whole(number) : number);
      at_speeds(full, 0, cells.first + i);
      at_slip(full, cells.first + i, j, cell);
      at_phase(0, full.state.phase1, cells.first + i, j, cell);
      at_phase(1, full.state.phase2, cells.first + i, j, cell);
    }
  }

  void beyond(const GivenEnd& given) {
    at_speeds(given.ghost, given.facing / 2, given.cell);
    keep_worst(now.loose_inflow[given.facing],
               loose_inflow(given.end, given.ghost.state, -given.outward, method.flux.laws), given.place);
  }
};

}  // namespace

bool may_not_boil(const Problem& problem, std::size_t k) {
  const auto* const own = std::get_if<RealFluid>(&problem.laws[k]);
  const auto* const other = std::get_if<RealFluid>(&problem.laws[1 - k]);
  return problem.sources.chemical == 0 && own != nullptr && other != nullptr && own->fit().is_liquid() &&
         !other->fit().is_liquid() && own->fit().hottest_boiling == other->fit().hottest_boiling;
}

void take_sample(Monitor& monitor, const Problem& problem, const Stepper& stepper, double time, double speed) {
  const Domain& domain = stepper.domain();
  Sample sample{{}, problem, domain, stepper.method()};
  for (Index j = domain.own_rows().first; j < domain.own_rows().last; ++j) {
    for (Index b = 0; b < domain.blocks_in_row; ++b)
      sample.in_block(stepper.kernel().passes(domain.grid.dimensions), domain.block(b), j);
  }
  for_each_given_end(domain, stepper.method(), time, [&](const GivenEnd& given) { sample.beyond(given); });
  if (is_shared(stepper.partition())) {
    Findings& all = sample;
    for (const Findings& each : stepper.partition()->ranks.of_each(std::exchange(all, {}))) all.add(each);
  }
  const Monitor& now = sample.now;
  ++monitor.samples;
  monitor.last_pace = min(sample.fastest_that_counts / speed, 1.0);
  monitor.pace += monitor.last_pace;
  monitor.pace_of_all += min(sample.fastest / speed, 1.0);
  // The data at a jump may be supersonic where the flow that they start is not.
  if (time > 0) add(monitor.supersonic_slip, now.supersonic_slip, time);
  for (std::size_t k = 0; k < 2; ++k) {
    // Data in tension have not yet met the relaxation that ends it.
    if (time > 0 || problem.sources.pressure == 0) add(monitor.tension[k], now.tension[k], time);
    if (now.out_of_range[k].size > monitor.out_of_range[k].size) monitor.excursions[k] = now.excursions[k];
    add(monitor.out_of_range[k], now.out_of_range[k], time);
  }
  for (std::size_t side = 0; side < side_names.size(); ++side)
    add(monitor.loose_inflow[side], now.loose_inflow[side], time);
}

}  // namespace bnlab
