// The passes that read and write the cells of a grid: the residuals, the update, and the checks.
#pragma once

#include "kernels/single_cells.hpp"
#include "kernels/state_passes.hpp"
#include "numerics/residual.hpp"

namespace bnlab {

template <class Real>
Cell<Real> load_fluxes(BlockColumns from, Index side, Index i) {
  return {load_flux<Real>(from, side, 0, i), load_flux<Real>(from, side, 1, i)};
}

template <class Real>
WeightedFace<Real> load_face(const Balance& cells, bool is_upper, Index i) {
  const BlockColumns states = is_upper ? cells.states.upper : cells.states.lower;
  const State<Real> state = load_state<Real>(states, i);
  const Real weight = cells.axis.metric<Real>(is_upper ? upper_weight : lower_weight, i);
  WeightedFace<Real> face{
      is_upper ? load_fluxes<Real>(cells.upper, minus_columns, i) : load_fluxes<Real>(cells.lower, plus_columns, i),
      state,
      weight,
      {state.phase1.u, state.phase2.u},
      {state.phase1.p, state.phase2.p},
      {weight, weight}};
  if (cells.axis.section != Section::duct) return face;
  for_each_phase([&](std::size_t k) {
    face.u[k] = load_at<Real>(states, extra_column(Extra::own_u, k), i);
    face.p[k] = load_at<Real>(states, extra_column(Extra::own_p, k), i);
    face.through[k] = weight * load_at<Real>(states, extra_column(Extra::gain, k), i);
  });
  const Real work = work_of_drag(face.flux, state, vector_of<2>([&](std::size_t k) {
                                   return load_at<Real>(states, extra_column(Extra::boost, k), i);
                                 }));
  face.flux.phase1.energy = face.flux.phase1.energy - work;
  face.flux.phase2.energy = face.flux.phase2.energy + work;
  return face;
}

/// Sets or adds the residual that `along(i, weights)` gives, with the fluxes of momentum along the faces and the speed.
/// `weights` are the areas of the two faces, which it may change from 1.
template <class Real, std::size_t D>
void write_residuals(const Balance& cells, const auto& along) {
  const double scale = cells.axis.scale;
  const std::size_t direction = D == 1 ? 0 : cells.axis.direction;
  for (Index i = 0; i < cells.count; i += lanes<Real>) {
    const auto put = [&](double* to, const Real& value) {
      if constexpr (D == 1) return store(to + i, value);
      store(to + i, cells.is_first ? scale * value : load<Real>(to + i) + scale * value);
    };
    std::array<Real, 2> weights{1, 1};
    const Cell<Real> residual = along(i, weights);
    for_each_phase([&](std::size_t k) {
      const Conserved<Real>& phase = phase_of(residual, k);
      put(cells.residuals[first_column_of(k) + fraction_column], phase.alpha);
      put(cells.residuals[first_column_of(k) + mass_column], phase.mass);
      put(cells.residuals[momentum_column_of(k, direction)], phase.momentum);
      put(cells.residuals[first_column_of(k) + energy_column], phase.energy);
      if (D == 1) return;
      put(cells.residuals[momentum_column_of(k, 1 - direction)],
          weights[1] * load_at<Real>(cells.upper, tangential_column(k), i) -
              weights[0] * load_at<Real>(cells.lower, tangential_column(k), i));
    });
    // A cell whose faces are wider than itself empties faster: 1.5 times at the centre of a sphere.
    const Real fastest = max(load_at<Real>(cells.lower, speed_column, i), load_at<Real>(cells.upper, speed_column, i));
    put(cells.speeds, fastest * max(0.5 * (weights[0] + weights[1]), Real(1)));
  }
}

template <class Real, std::size_t D>
[[gnu::flatten, gnu::noinline]] void weighted_residual_pass(const Method& method, const Balance& given) {
  const Balance cells = given;
  const double fall = cells.axis.fall;
  write_residuals<Real, D>(cells, [&](Index i, std::array<Real, 2>& weights) {
    const WeightedFace<Real> lower = load_face<Real>(cells, false, i);
    const WeightedFace<Real> upper = load_face<Real>(cells, true, i);
    weights = {lower.weight, upper.weight};
    Cell<Real> residual = weighted_residual(lower, upper, method.exchanged.has_value());
    if (fall != 0) {
      const State<Real> middle = mean_of(lower.state, upper.state);
      // In free fall no phase bears the other's weight.
      const Real locked = cells.axis.hydrostatic ? method.lock(middle).drag : Real(0);
      const auto densities = bearing_densities(middle, method.largest_fall, locked);
      residual = difference(residual, 1.0, weight_of(lower, upper, middle, densities, fall));
    }
    const auto momentum = [](const Cell<Real>& both) { return both.phase1.momentum + both.phase2.momentum; };
    const Real net = upper.weight * momentum(upper.flux) - lower.weight * momentum(lower.flux);
    store(cells.pushes + i, cells.axis.metric<Real>(mean_area, i) * (net - momentum(residual)));
    return residual;
  });
}

template <class Real, std::size_t D>
[[gnu::flatten]] void residual_pass(const Method& method, const Balance& given) {
  if (given.axis.metrics.data != nullptr) return weighted_residual_pass<Real, D>(method, given);
  const Balance cells = given;
  const bool has_slopes = method.has_slopes();
  write_residuals<Real, D>(cells, [&](Index i, std::array<Real, 2>& /*weights*/) {
    Cell<Real> net = difference(load_fluxes<Real>(cells.upper, minus_columns, i), 1.0,
                                load_fluxes<Real>(cells.lower, plus_columns, i));
    if (!has_slopes) return net;
    const State<Real> lower = load_state<Real>(cells.states.lower, i);
    const State<Real> upper = load_state<Real>(cells.states.upper, i);
    const State<Real> middle = mean_of(lower, upper);
    return add_interior_terms(net, lower, upper, middle.phase2.u, middle.phase1.p);
  });
}

/// A barotropic phase has no energy equation: its energy follows from its density and its motion.
template <class Real, std::size_t D>
[[gnu::flatten, gnu::noinline]] void reset_energies(const Isentropic& eos, std::size_t k, Columns cells, Index count) {
  for (Index i = 0; i < count; i += lanes<Real>) {
    const auto [state, velocity] = kinematics(load_phase<Real, D>(cells, k, i));
    const Real e = eos.energy(state.rho, Real(0));
    store(cells[first_column_of(k) + energy_column] + i, state.alpha * state.rho * (e + 0.5 * dot(velocity, velocity)));
  }
}

template <class Real, std::size_t D>
[[gnu::flatten]] void update_pass(const Laws& laws, Columns start, double ratio, Columns next, Index count) {
  for (Index i = 0; i < count; i += lanes<Real>) {
    VectorCell<Real, D> cell = load_cell<Real, D>(start, i);
    const VectorCell<Real, D> residual = load_cell<Real, D>(next, i);
    for_each_phase([&](std::size_t k) {
      cell[k].alpha = cell[k].alpha - ratio * residual[k].alpha;
      cell[k].mass = cell[k].mass - ratio * residual[k].mass;
      for (std::size_t d = 0; d < D; ++d) cell[k].momentum[d] = cell[k].momentum[d] - ratio * residual[k].momentum[d];
      cell[k].energy = cell[k].energy - ratio * residual[k].energy;
    });
    saturate(cell[0].alpha, cell[1].alpha);
    store_cell(next, i, cell);
  }
  for_each_phase([&](std::size_t k) {
    if (const auto* const eos = std::get_if<Isentropic>(&laws[k])) reset_energies<Real, D>(*eos, k, next, count);
  });
}

/// Whether `holds(i)` does at each of at least a pack of entries, with no look beyond them.
template <class Real>
bool holds_throughout(Index count, const auto& holds) {
  Mask<Real> good = everywhere<Real>(true);
  for (Index i = 0; i < count; i += lanes<Real>) good = good && holds(std::min(i, count - lanes<Real>));
  return all(good);
}

/// False if any cell is not admissible, and perhaps if one is near the edge of its law.
template <class Real, std::size_t D, class Eos>
[[gnu::flatten, gnu::noinline]] bool passes_check(const Eos& law, Columns cells, std::size_t k, Index count) {
  LawInLoop<Eos> eos = law;
  if constexpr (std::is_same_v<Eos, Nasg> || HasQuickCheck<Eos>) {
    const auto plainly = [&](Index i) { return plainly_admissible(eos, load_phase<Real, D>(cells, k, i)); };
    if (holds_throughout<Real>(count, plainly)) return true;
  }
  if constexpr (std::is_same_v<Eos, Nasg>) {
    return false;
  } else {
    return holds_throughout<Real>(
        count, [&](Index i) { return admissible(with_c2(eos, kinematics(load_phase<Real, D>(cells, k, i)).state)); });
  }
}

template <class Real, std::size_t D>
bool all_admissible(const Laws& laws, Columns cells, Index count) {
  const auto passes = [&](std::size_t k) {
    const auto check = [&]<class Eos>(const Eos& eos) {
      using Family = std::conditional_t<std::is_base_of_v<Nasg, Eos>, Nasg, Eos>;
      return passes_check<Real, D, Family>(eos, cells, k, count);
    };
    return std::visit(check, laws[k]);
  };
  return (count >= lanes<Real> && passes(0) && passes(1)) || each_is_admissible(laws, cells, D, count);
}

template <class Real, std::size_t D>
[[gnu::flatten]] Range varying(Columns cells, Index count) {
  const auto matches = [&]<class R>(Index i, Index other) {
    Mask<R> same = everywhere<R>(true);
    for (Index k = 0; k < columns_for(D); ++k) same = same && load<R>(cells[k] + i) == R(cells[k][other]);
    return all(same);
  };
  Range part{0, count};
  while (part.size() >= lanes<Real> && matches.template operator()<Real>(part.first, 0)) part.first += lanes<Real>;
  while (part.size() > 0 && matches.template operator()<double>(part.first, 0)) ++part.first;
  if (part.size() == 0) return {count, 0};
  while (part.last >= lanes<Real> && matches.template operator()<Real>(part.last - lanes<Real>, count - 1))
    part.last -= lanes<Real>;
  while (matches.template operator()<double>(part.last - 1, count - 1)) --part.last;
  return part;
}

}  // namespace bnlab
