// The pass that finds each cell's slopes along every axis. It goes in short loops, whose values fit the registers.
#pragma once

#include "kernels/duct_passes.hpp"
#include "kernels/state_passes.hpp"
#include "numerics/sharpening.hpp"
#include "numerics/slopes.hpp"
#include "numerics/slow_flow.hpp"
#include "numerics/tangential.hpp"

namespace bnlab {

template <class Real>
using AlphaSlopes = PerPack<Real, AlphaSlope<Real>>;

template <class Real>
Coupling<Real> load_coupling(BlockColumns centre, Index i) {
  return {load_at<Real>(centre, extra_column(Extra::coupling, 0), i),
          load_at<Real>(centre, extra_column(Extra::coupling, 1), i)};
}

/// |u| + |v| + |w|.
template <class Real, std::size_t D>
Real speed_of(BlockColumns phase, Index i) {
  Real sum = abs(load_at<Real>(phase, velocity_column(0, 0), i));
  for (std::size_t d = 1; d < D; ++d) sum = sum + abs(load_at<Real>(phase, velocity_column(0, d), i));
  return sum;
}

template <class Real, std::size_t D>
[[gnu::flatten, gnu::noinline]] void coupling_pass(const Sources& given, const Stencil& cells) {
  const Sources sources = given;
  const BlockColumns centre = cells.centre;
  const double dt = cells.dt;
  const bool has_shifts = cells.has_shifts;
  for (const Index i : cells.coupled()) {
    State<Real> cell = load_state<Real>(centre, i);
    if (D > 1 && sources.spheres.diameter > 0) {  // whose drag depends on the whole slip
      const Vector<Real, D> slip = vector_of<D>([&](std::size_t d) {
        return load_at<Real>(centre, velocity_column(0, d), i) - load_at<Real>(centre, velocity_column(1, d), i);
      });
      cell.phase1.u = sqrt(dot(slip, slip));
      cell.phase2.u = 0;
    }
    const Coupling<Real> coupling = coupling_of(cell, sources, dt);
    store_at(centre, extra_column(Extra::coupling, 0), i, coupling.drag);
    store_at(centre, extra_column(Extra::coupling, 1), i, coupling.pressure);
    if (has_shifts) {
      const auto speeds = vector_of<2>([&](std::size_t k) { return speed_of<Real, D>(centre.of_phase(k), i); });
      const auto responses = responses_of(cell, speeds, coupling.drag);
      for_each_phase([&](std::size_t k) {
        store_at(centre, extra_column(Extra::admittance, k), i, responses[k].admittance);
        store_at(centre, extra_column(Extra::mach, k), i, responses[k].mach);
      });
    }
  }
}

template <class Real>
[[gnu::flatten, gnu::noinline]] void alpha_pass(Limit limit, BlockColumns centre, Stencil::Along along, Packs packs,
                                                AlphaSlopes<Real>& alpha) {
  for (const Index i : packs) {
    alpha[i] = alpha_slope(limit, load_state<Real>(along.behind, i), load_state<Real>(centre, i),
                           load_state<Real>(along.ahead, i), load_coupling<Real>(centre, i).pressure);
  }
}

/// Youngs' gradient in a box, per cell: the central differences, averaged with the weights 1, 2, 1 along each of the
/// other two axes. `at(row, i)` is the value at entry i of a row.
template <class Real>
Vector<Real, 3> youngs_gradient(const Stencil& cells, Index i, const auto& at) {
  const auto& [x, y, z] = cells.along;
  const std::array<BlockColumns, 4>& corners = *cells.corners;
  const std::array rows{corners[2], z.behind,   corners[3], y.behind,  cells.centre,
                        y.ahead,    corners[1], z.ahead,    corners[0]};
  std::array<Real, 9> changes, sums;  // NOLINT(*-isolate-declaration, *-member-init): along x
  for (std::size_t n = 0; n < rows.size(); ++n) {
    const Real behind = at(rows[n], i - 1);
    const Real ahead = at(rows[n], i + 1);
    changes[n] = ahead - behind;
    sums[n] = (ahead + behind) + 2 * at(rows[n], i);
  }
  const auto sum = [](const auto& values, std::size_t middle, std::size_t step) {
    return (values[middle - step] + values[middle + step]) + 2 * values[middle];
  };
  return {((sum(changes, 1, 1) + sum(changes, 7, 1)) + 2 * sum(changes, 4, 1)) * (1.0 / 32),
          (sum(sums, 5, 3) - sum(sums, 3, 3)) * (1.0 / 32), (sum(sums, 7, 1) - sum(sums, 1, 1)) * (1.0 / 32)};
}

/// The gradient is Youngs', from all 8 neighbours in a plane and all 26 in a box: that keeps a disc or a ball round.
template <class Real, std::size_t Axes>
[[gnu::flatten, gnu::noinline]] void sharpening_pass(const Stencil& cells, AlphaSlopes<Real>* alpha) {
  const auto& [axis, below, above, slopes] = cells.along[1];
  const std::array corners = cells.corners != nullptr
                                 ? *cells.corners
                                 : std::array{above.shifted(1), above.shifted(-1), below.shifted(-1), below.shifted(1)};
  for (const Index i : cells.coupled()) {
    const State<Real> here = load_state<Real>(cells.centre, i);
    const Mask<Real> first_is_rarer = here.phase1.alpha < here.phase2.alpha;
    const auto rarer = [&](BlockColumns states, Index at) {
      const State<Real> there = load_state<Real>(states, at);
      return select(first_is_rarer, there.phase1.alpha, there.phase2.alpha);
    };
    const Real own = rarer(cells.centre, i);
    FractionRange<Real> range{own, own, own};
    Vector<Real, Axes> change;
    for (std::size_t a = 0; a < Axes; ++a) {
      const Real behind = rarer(cells.along[a].behind, i);
      const Real ahead = rarer(cells.along[a].ahead, i);
      range = {own, min(range.least, min(behind, ahead)), max(range.most, max(behind, ahead))};
      change[a] = 0.5 * (ahead - behind);
    }
    if (!any(range.is_step())) continue;
    if constexpr (Axes == 2) {
      const Real rising = rarer(corners[0], i) - rarer(corners[2], i);
      const Real falling = rarer(corners[3], i) - rarer(corners[1], i);
      change = {0.5 * change[0] + 0.125 * (rising + falling), 0.5 * change[1] + 0.125 * (rising - falling)};
    } else if constexpr (Axes == 3) {
      if (cells.corners != nullptr) change = youngs_gradient<Real>(cells, i, rarer);
    }
    Real largest = abs(change[0]);
    for (std::size_t a = 1; a < Axes; ++a) largest = max(largest, abs(change[a]));
    const Real weight = range.weight();
    const Real steepening = select(first_is_rarer, Real(1), Real(-1)) * range.steepening(largest);
    for (std::size_t a = 0; a < Axes; ++a) {
      Real& slope = alpha[a][i].limited;
      slope = slope + weight * (steepening * change[a] - slope);
    }
  }
}

template <class Real>
[[gnu::flatten, gnu::noinline]] void alpha_stability_pass(const Stencil& cells, AlphaSlopes<Real>* alpha) {
  std::array<double, most_dimensions> ratios{};
  for (std::size_t a = 0; a < cells.axes; ++a) ratios[a] = cells.dt / cells.along[a].axis.width;
  for (const Index i : cells.coupled()) {
    Real sweep2 = 0;
    for (std::size_t a = 0; a < cells.axes; ++a) {
      Real sweep = ratios[a] * alpha[a][i].limited;
      if (cells.per_width.data != nullptr) sweep = sweep * load_at<Real>(cells.per_width, static_cast<Index>(a), i);
      sweep2 = sweep2 + square(sweep);
    }
    const Real share =
        stable_share(load_state<Real>(cells.centre, i), sweep2, load_coupling<Real>(cells.centre, i).drag);
    for (std::size_t a = 0; a < cells.axes; ++a) alpha[a][i].limited = share * alpha[a][i].limited;
  }
}

template <class Real>
[[gnu::flatten, gnu::noinline]] void slow_flow_floor_pass(const Stencil& cells, AlphaSlopes<Real>* alpha) {
  for (const Index i : cells.coupled()) {
    Real steepness = 0;
    for (std::size_t a = 0; a < cells.axes; ++a)
      steepness = max(steepness, max(abs(alpha[a][i].behind), abs(alpha[a][i].ahead)));
    if (!any(steepness > 0)) continue;
    const auto least = least_scaling(load_state<Real>(cells.centre, i), square(steepness),
                                     load_coupling<Real>(cells.centre, i).pressure);
    for_each_phase([&](std::size_t k) {
      const Index mach = extra_column(Extra::mach, k);
      store_at(cells.centre, mach, i, max(load_at<Real>(cells.centre, mach, i), least[k]));
    });
  }
}

/// Gives a neighbour on the `side` -1 or 1 the pressure that it would have at the cell's height.
template <class Real>
void remove_hydrostatic_rise(PhaseState<Real>& phase, const AxisView& axis, BlockColumns centre, BlockColumns beside,
                             Index side, Index i) {
  const Real head = hydrostatic_rise<Real>(axis, centre, 0, i) + hydrostatic_rise<Real>(axis, beside, 0, i, side);
  add_pressure<Real>(phase, (-0.5 * static_cast<double>(side)) * head, load_at<Real>(beside, c_column, i));
}

/// Each cell's neighbour on the `side` -1 or 1, as it would be at the cell's own section and height if the flow were
/// steady. Slopes are taken of what departs from that.
template <class Real>
[[gnu::flatten, gnu::noinline]] BlockColumns balanced_neighbours(const Method& method, const Stencil& cells,
                                                                 std::size_t a, Index side, BlockColumns to) {
  const AxisView axis = cells.along[a].axis;
  const BlockColumns beside = side < 0 ? cells.along[a].behind : cells.along[a].ahead;
  BlockColumns from = beside;
  if (axis.section == Section::duct) {
    Scratch<1> block;
    double* const ratios = block.columns()[0];
    for (const Index i : cells.coupled())
      store(ratios + i, axis.metric<Real>(mean_area, i, side) / axis.metric<Real>(mean_area, i));
    change_area<Real, false>(method, beside, ratios, from = to, cells.count);
  }
  if (!axis.hydrostatic) return from;
  for (const Index i : cells.coupled()) {
    State<Real> state = load_state<Real>(from, i, axis.direction);
    for_each_phase([&](std::size_t k) {
      PhaseState<Real>& phase = phase_of(state, k);
      remove_hydrostatic_rise(phase, axis, cells.centre.of_phase(k), beside.of_phase(k), side, i);
      store_values(to, k, i, phase, axis.direction);
    });
  }
  return to;
}

template <class Real, std::size_t Phase>
[[gnu::flatten, gnu::noinline]] void wave_pass(Limits limits, BlockColumns centre, Stencil::Along along, Packs packs,
                                               AlphaSlopes<Real>& alpha) {
  const std::size_t direction = along.axis.direction;
  for (const Index i : packs) {
    const State<Real> here = load_state<Real>(centre, i, direction);
    const auto neighbour = [&](BlockColumns states) {
      PhaseState<Real> phase = load_phase<Real>(states, Phase, i, direction);
      phase.rho =
          select(phase.alpha == stand_in_fraction, phase_of(here, Phase).rho, phase.rho);  // a stand-in has no density
      return phase;
    };
    const Real per_c = 1 / phase_of(here, Phase).c;
    const Real free = 1 - load_coupling<Real>(centre, i).pressure;
    ContactDirection<Real> contact{0, 0};
    if (any(free > 0)) contact = Phase == 0 ? contact_in_phase1(here, per_c, free) : contact_in_phase2(here, free);
    PhaseValues<Real> slope = phase_slopes(limits, neighbour(along.behind), phase_of(here, Phase),
                                           neighbour(along.ahead), alpha[i], per_c, contact);
    if (Phase == 1) slope.alpha = -slope.alpha;
    store_values(along.slopes, Phase, i, slope, direction);
  }
}

/// Gives the two phases one slope of velocity and one of pressure, as far as the exchanges couple them.
template <class Real>
[[gnu::flatten, gnu::noinline]] void slope_coupling_pass(const Stencil& cells) {
  for (const Index i : cells.coupled()) {
    const State<Real> cell = load_state<Real>(cells.centre, i);
    const Closure<Real> closure(cell, load_coupling<Real>(cells.centre, i));
    for (std::size_t a = 0; a < cells.axes; ++a) {
      const std::size_t direction = cells.along[a].axis.direction;
      State<Real> slopes = load_state<Real>(cells.along[a].slopes, i, direction);
      const Real slip = slopes.phase1.u - slopes.phase2.u;
      const Real gap = slopes.phase1.p - slopes.phase2.p;
      for_each_phase([&](std::size_t k) {
        PhaseState<Real>& slope = phase_of(slopes, k);
        const Real thinning = phase_of(cell, k).rho * closure.growth(k, gap);
        slope.u = slope.u + closure.kick(k, slip);
        slope.rho = slope.rho - thinning;
        slope.p = slope.p - square(phase_of(cell, k).c) * thinning;
        store_values(cells.along[a].slopes, k, i, slope, direction);
      });
    }
  }
}

/// One phase's slopes of the tangential velocities, and for the other axes' faces, the shock sensor and the variation.
template <class Real, std::size_t D>
[[gnu::flatten, gnu::noinline]] void shear_pass(Limit limit, BlockColumns centre, Stencil::Along along, Packs packs) {
  const std::size_t direction = along.axis.direction;
  for (const Index i : packs) {
    const PhaseState<Real> behind = load_phase<Real>(along.behind, 0, i, direction);
    const PhaseState<Real> here = load_phase<Real>(centre, 0, i, direction);
    const PhaseState<Real> ahead = load_phase<Real>(along.ahead, 0, i, direction);
    Real variation = abs(here.u - behind.u) + abs(ahead.u - here.u);
    for (std::size_t n = 1; n < D; ++n) {
      const Index tangential = velocity_column(0, rotated_component(direction, n));
      const Real v = load_at<Real>(centre, tangential, i);
      const Real back = v - load_at<Real>(along.behind, tangential, i);
      const Real forth = load_at<Real>(along.ahead, tangential, i) - v;
      store_at(along.slopes, tangential, i, limit(back, forth));
      variation = variation + (abs(back) + abs(forth));
    }
    // Rounding does not count, or it would spread faster than any wave.
    store_at(along.slopes, extra_column(Extra::variation, 0), i, max(variation - 1e-13 * here.c, Real(0)));
    store_at(along.slopes, extra_column(Extra::shock, 0), i, shock_sensor(behind, here, ahead));
  }
}

template <class Real>
[[gnu::flatten, gnu::noinline]] void single_wave_pass(Limits limits, BlockColumns centre, Stencil::Along along,
                                                      Packs packs) {
  const std::size_t direction = along.axis.direction;
  for (const Index i : packs) {
    PhaseState<Real> behind = load_phase<Real>(along.behind, 0, i, direction);
    const PhaseState<Real> here = load_phase<Real>(centre, 0, i, direction);
    PhaseState<Real> ahead = load_phase<Real>(along.ahead, 0, i, direction);
    if (along.axis.hydrostatic) {
      remove_hydrostatic_rise(behind, along.axis, centre, along.behind, -1, i);
      remove_hydrostatic_rise(ahead, along.axis, centre, along.ahead, 1, i);
    }
    const PhaseValues<Real> slope =
        phase_slopes<Real>(limits, behind, here, ahead, {0, 0, 0, 1, 1, 1}, 1 / here.c, {0, 0});
    store_at(along.slopes, rho_column, i, slope.rho);
    store_at(along.slopes, velocity_column(0, direction), i, slope.u);
    store_at(along.slopes, p_column, i, slope.p);
  }
}

template <class Real, std::size_t D>
[[gnu::flatten]] void single_slopes(const Limits& limits, const Stencil& cells, std::size_t k) {
  const BlockColumns centre = cells.centre.of_phase(k);
  const Packs packs = cells.single(k);
  for (const Index i : cells.has_shifts ? packs : Packs{}) {
    const PhaseState<Real> phase = load_phase<Real>(centre, i);
    const Response<Real> response = response_of<Real>(phase.rho, phase.rho * phase.c, speed_of<Real, D>(centre, i));
    store_at(centre, extra_column(Extra::admittance, 0), i, response.admittance);
    store_at(centre, extra_column(Extra::mach, 0), i, response.mach);
  }
  for (std::size_t a = 0; a < cells.axes; ++a) {
    if constexpr (D > 1) shear_pass<Real, D>(limits.contact, centre, cells.along[a].of_phase(k), packs);
    single_wave_pass<Real>(limits, centre, cells.along[a].of_phase(k), packs);
  }
}

template <class Real, std::size_t D>
void slope_pass(const Method& method, const Stencil& cells) {
  const Limits limits = limits_of(method.limiter, method.order);
  for (std::size_t k = 0; k < 2; ++k) {
    if (!cells.single(k).empty()) single_slopes<Real, D>(limits, cells, k);
  }
  if (cells.coupled().empty()) return;
  coupling_pass<Real, D>(method.sources, cells);
  std::array<AlphaSlopes<Real>, D> alpha;  // NOLINT(*-member-init)
  for (std::size_t a = 0; a < cells.axes; ++a)
    alpha_pass<Real>(limits.contact, cells.centre, cells.along[a], cells.coupled(), alpha[a]);
  constexpr auto sharpening = std::array{sharpening_pass<Real, 1>, sharpening_pass<Real, 2>, sharpening_pass<Real, 3>};
  if (method.sharpen) sharpening[cells.axes - 1](cells, alpha.data());
  if (cells.has_shifts && !method.is_one_mixture()) slow_flow_floor_pass<Real>(cells, alpha.data());
  if (method.sources.velocity != instant) alpha_stability_pass<Real>(cells, alpha.data());
  for (std::size_t a = 0; a < cells.axes; ++a) {
    Scratch<most_columns> behind;
    Scratch<most_columns> ahead;
    Stencil::Along along = cells.along[a];
    if constexpr (D > 1) {
      for (std::size_t k = 0; k < 2; ++k)
        shear_pass<Real, D>(limits.contact, cells.centre.of_phase(k), along.of_phase(k), cells.coupled());
    }
    if (along.axis.metrics.data != nullptr) {
      along.behind = balanced_neighbours<Real>(method, cells, a, -1, behind.columns());
      along.ahead = balanced_neighbours<Real>(method, cells, a, 1, ahead.columns());
    }
    wave_pass<Real, 0>(limits, cells.centre, along, cells.coupled(), alpha[a]);
    wave_pass<Real, 1>(limits, cells.centre, along, cells.coupled(), alpha[a]);
  }
  if (method.sources.velocity > 0) slope_coupling_pass<Real>(cells);
}

template <class Real>
[[gnu::flatten]] void join_sensors(const Stencil& cells) {
  for (std::size_t k = 0; k < 2; ++k) {
    const auto slopes = vector_of<3>([&](std::size_t a) { return cells.along[a].slopes.of_phase(k); });
    const auto join = [&](Extra extra, Index i, const auto& joined) {
      const auto own = vector_of<3>([&](std::size_t a) { return load_at<Real>(slopes[a], extra_column(extra, 0), i); });
      for (std::size_t a = 0; a < 3; ++a)
        store_at(slopes[a], extra_column(extra, 0), i, joined(own[a], own[(a + 1) % 3]));
    };
    for (const Packs packs : {cells.single(k), cells.coupled()}) {
      for (const Index i : packs) {
        join(Extra::variation, i, [](const Real& a, const Real& b) { return a + b; });
        join(Extra::shock, i, [](const Real& a, const Real& b) { return max(a, b); });
      }
    }
  }
}

}  // namespace bnlab
