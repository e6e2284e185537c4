// The passes from the slopes to the states at the faces.
#pragma once

#include "kernels/slope_pass.hpp"
#include "numerics/hancock.hpp"
#include "numerics/slow_flow.hpp"

namespace bnlab {

/// How one phase's velocity varies along the faces, to which a flow away from an axis or a centre adds its spreading.
template <class Real>
Real variation_along_face(const FaceNeighbours& side, std::size_t k, Index i) {
  const bool has_others = side.other_slopes.data != nullptr;
  const Real sum = has_others ? load_at<Real>(side.other_slopes, extra_column(Extra::variation, k), i) : 0;
  if (side.axis.section != Section::radial) return sum;
  const Real spreading = side.axis.metric<Real>(upper_area, i) - side.axis.metric<Real>(lower_area, i);
  return sum + abs(spreading * load_at<Real>(side.centre, velocity_column(k, side.axis.direction), i));
}

/// What to add to the velocities of phase k on the two sides of a pack of faces.
template <class Real>
std::pair<Real, Real> shifts_at(const FaceNeighbours& left, const FaceNeighbours& right, std::size_t k, Index i,
                                double margin) {
  const auto jump = [&](Index column) {
    return (load_at<Real>(right.centre, column, i) - load_at<Real>(left.centre, column, i)) -
           0.5 * (load_at<Real>(right.slopes, column, i) + load_at<Real>(left.slopes, column, i));
  };
  const auto response = [&](BlockColumns centre) {
    return Response<Real>{load_at<Real>(centre, extra_column(Extra::admittance, k), i),
                          load_at<Real>(centre, extra_column(Extra::mach, k), i)};
  };
  const auto head = [&](const FaceNeighbours& side) { return hydrostatic_rise<Real>(side.axis, side.centre, k, i); };
  const Real most = variation_along_face<Real>(left, k, i) + variation_along_face<Real>(right, k, i);
  if (!any(most > 0)) return {0, 0};
  Real dp = jump(state_column(k, p_column));
  if (left.axis.hydrostatic) dp = dp - 0.5 * (head(left) + head(right));
  return slow_flow_shifts(response(left.centre), response(right.centre), jump(velocity_column(k, left.axis.direction)),
                          margin * dp, most);
}

template <class Real>
void store_shifts(const FaceNeighbours& left, const FaceNeighbours& right, std::size_t k, Index i,
                  const std::pair<Real, Real>& shifts) {
  store_at(left.slopes, extra_column(Extra::upper_shift, k), i, shifts.first);
  store_at(right.slopes, extra_column(Extra::lower_shift, k), i, shifts.second);
}

/// A stand-in gets the shifts of the phase that it copies.
template <class Real, std::size_t K>
[[gnu::flatten, gnu::noinline]] void single_shifts(FaceNeighbours left, FaceNeighbours right, Packs packs,
                                                   double margin) {
  for (const Index i : packs) {
    const std::pair<Real, Real> shifts = shifts_at<Real>(left, right, K, i, margin);
    for_each_phase([&](std::size_t k) { store_shifts(left, right, k, i, shifts); });
  }
}

/// Two phases that are one mixture have the same shifts, so those of the first are `shared`.
template <class Real>
[[gnu::flatten, gnu::noinline]] void coupled_shifts(FaceNeighbours left, FaceNeighbours right, Packs packs,
                                                    bool shared) {
  for (const Index i : packs) {
    const Real content = load_at<Real>(left.centre, content_column, i) + load_at<Real>(right.centre, content_column, i);
    const Mask<Real> only_second = content == 2 * only(1);
    const std::pair<Real, Real> first = shifts_at<Real>(left, right, 0, i, acoustic_margin(shared));
    const std::pair<Real, Real> second =
        shared && !any(only_second) ? first : shifts_at<Real>(left, right, 1, i, acoustic_margin(shared));
    const auto chosen = [&](const Mask<Real>& is_second) {
      return std::pair(select(is_second, second.first, first.first), select(is_second, second.second, first.second));
    };
    store_shifts(left, right, 0, i, chosen(only_second));
    store_shifts(left, right, 1, i, chosen(shared ? only_second : content != 2 * only(0)));
  }
}

template <class Real>
void slow_flow_pass(const Method& method, const FaceNeighbours& left, const FaceNeighbours& right, const Paths& paths) {
  const double margin = acoustic_margin(method.is_one_mixture());
  if (const Packs packs = paths.single[0].packs(); !packs.empty()) single_shifts<Real, 0>(left, right, packs, margin);
  if (const Packs packs = paths.single[1].packs(); !packs.empty()) single_shifts<Real, 1>(left, right, packs, margin);
  if (const Packs packs = paths.coupled.packs(); !packs.empty())
    coupled_shifts<Real>(left, right, packs, method.is_one_mixture());
}

template <class Real, std::size_t D>
PhaseVector<Real, D> load_vector(BlockColumns from, std::size_t k, Index i) {
  return {load_at<Real>(from, state_column(k, alpha_column), i), load_at<Real>(from, state_column(k, rho_column), i),
          vector_of<D>([&](std::size_t d) { return load_at<Real>(from, velocity_column(k, d), i); }),
          load_at<Real>(from, state_column(k, p_column), i)};
}

template <class Real, std::size_t D>
void store_vector(BlockColumns to, std::size_t k, Index i, const PhaseVector<Real, D>& values) {
  store_at(to, state_column(k, alpha_column), i, values.alpha);
  store_at(to, state_column(k, rho_column), i, values.rho);
  for (std::size_t d = 0; d < D; ++d) store_at(to, velocity_column(k, d), i, values.u[d]);
  store_at(to, state_column(k, p_column), i, values.p);
}

/// One axis's terms of the half step for phase K, which are to be subtracted.
template <class Real, std::size_t D, std::size_t K, bool IsSingle>
PhaseVector<Real, D> loss_along(const Method& method, const Stencil::Along& along, BlockColumns centre, Index i,
                                const Real& per_alpha, double half, bool has_shifts) {
  const AxisView& axis = along.axis;
  const std::size_t direction = D == 1 ? 0 : axis.direction;
  const State<Real> cell = load_state<Real>(centre, i, direction);
  const PhaseState<Real>& phase = phase_of(cell, K);
  PhaseVector<Real, D> slope = load_vector<Real, D>(along.slopes, K, i);

  // The faces' own velocities, less the centre's.
  const Real change = load_at<Real>(along.slopes, velocity_column(K, direction), i);
  Real lower = -0.5 * change;
  Real upper = 0.5 * change;
  if (has_shifts) {
    lower = lower + load_at<Real>(along.slopes, extra_column(Extra::lower_shift, K), i);
    upper = upper + load_at<Real>(along.slopes, extra_column(Extra::upper_shift, K), i);
  }
  AxisTerms<Real> terms{phase.u, cell.phase2.u, upper - lower, slope.p};
  if (axis.section != Section::uniform) {
    const Real above = axis.metric<Real>(upper_area, i) - 1;
    const Real below = axis.metric<Real>(lower_area, i) - 1;
    // The share of a change of area that the faces' steady flow accounts for (numerics/duct.hpp) compresses nothing.
    const Real unbalanced =
        !IsSingle && axis.section == Section::duct
            ? 1 - balanced_share(phase.u, media_of<Real>(method, cell, max(abs(above), abs(below)))[K])
            : 1;
    terms.expansion = terms.expansion + unbalanced * (above * (phase.u + upper) - below * (phase.u + lower));
  }
  if (axis.hydrostatic) {
    add_pressure(slope, hydrostatic_rise<Real>(axis, centre, K, i), phase.c);
  } else if (axis.g_dx != 0) {
    terms.force = terms.force - phase.rho * (axis.g_dx);
  }
  const Real widening = slope.alpha * per_alpha;
  if (!IsSingle && K == 0) terms.expansion = terms.expansion + (phase.u - cell.phase2.u) * widening;
  if (!IsSingle && K == 1) terms.force = terms.force + (phase.p - cell.phase1.p) * widening;
  return half_step_loss(phase, slope, terms, direction, half);
}

template <class Real, std::size_t D, std::size_t K, bool IsSingle>
[[gnu::flatten, gnu::noinline]] void predict_phase(const Method& method, const Stencil& given, BlockColumns predicted) {
  const Stencil cells = given;
  const auto halves =
      vector_of<D>([&](std::size_t a) { return a < cells.axes ? 0.5 * cells.dt / cells.along[a].axis.width : 0; });
  for (const Index i : IsSingle ? cells.single(K) : cells.coupled()) {
    const PhaseVector<Real, D> start = load_vector<Real, D>(cells.centre, K, i);
    const Real per_alpha = 1 / start.alpha;
    const auto along = [&](std::size_t a, bool has_shifts) {
      return loss_along<Real, D, K, IsSingle>(method, cells.along[a], cells.centre, i, per_alpha, halves[a],
                                              has_shifts);
    };
    PhaseVector<Real, D> loss = along(0, cells.has_shifts);
    for (std::size_t a = 1; a < D && a < cells.axes; ++a) {
      const PhaseVector<Real, D> more = along(a, cells.has_shifts || cells.has_expansion);
      loss = {loss.alpha + more.alpha, loss.rho + more.rho,
              vector_of<D>([&](std::size_t d) { return loss.u[d] + more.u[d]; }), loss.p + more.p};
    }
    store_vector<Real, D>(predicted, K, i,
                          {IsSingle ? Real(1) : start.alpha - loss.alpha, start.rho - loss.rho,
                           vector_of<D>([&](std::size_t d) { return start.u[d] - loss.u[d]; }), start.p - loss.p});
  }
}

template <class Real, std::size_t D>
[[gnu::flatten]] void half_step_pass(const Method& method, const Stencil& cells, BlockColumns predicted) {
  if (!cells.single(0).empty()) predict_phase<Real, D, 0, true>(method, cells, predicted);
  if (!cells.single(1).empty()) predict_phase<Real, D, 1, true>(method, cells, predicted);
  if (cells.coupled().empty()) return;
  predict_phase<Real, D, 0, false>(method, cells, predicted);
  predict_phase<Real, D, 1, false>(method, cells, predicted);
  if (method.sources.velocity == 0) return;
  for (const Index i : cells.coupled()) {
    const State<Real> cell = load_state<Real>(cells.centre, i);
    std::array phases{load_vector<Real, D>(predicted, 0, i), load_vector<Real, D>(predicted, 1, i)};
    relax_phases(phases, cell, Closure<Real>(cell, load_coupling<Real>(cells.centre, i)));
    for (std::size_t k = 0; k < 2; ++k) store_vector(predicted, k, i, phases[k]);
  }
}

/// Extrapolates `Phases` phases, from the `first` on, to each cell's two faces along one axis, and rotates the
/// velocities to the faces. After the half step a steep alpha may extrapolate below 0, so it is held at 1 % of the
/// centre's.
template <class Real, std::size_t D, std::size_t Phases>
[[gnu::flatten, gnu::noinline]] void extrapolation_pass(const Stencil& cells, std::size_t a, BlockColumns all_predicted,
                                                        FaceStates states, std::size_t first) {
  const AxisView axis = cells.along[a].axis;
  const BlockColumns slopes = cells.along[a].slopes.of_phase(first);
  const BlockColumns predicted = all_predicted.of_phase(first);
  const BlockColumns centre = cells.centre.of_phase(first);
  const double* const contents = cells.centre[content_column];
  const std::size_t direction = D == 1 ? 0 : axis.direction;
  const bool has_shifts = cells.has_shifts;
  for (const Index i : Phases == 1 ? cells.single(first) : cells.coupled()) {
    const auto middle = vector_of<Phases>([&](std::size_t k) { return load_phase<Real>(predicted, k, i, direction); });
    const auto slope = vector_of<Phases>([&](std::size_t k) {
      PhaseState<Real> own = load_phase<Real>(slopes, k, i, direction);
      if (axis.hydrostatic)
        add_pressure(own, hydrostatic_rise<Real>(axis, centre, k, i),
                     load_at<Real>(centre, state_column(k, c_column), i));
      return own;
    });
    const auto write = [&](BlockColumns side, double offset, Extra shift) {
      auto ends = vector_of<Phases>([&](std::size_t k) {
        const PhaseState<Real>& at = middle[k];
        const PhaseState<Real>& by = slope[k];
        return PhaseValues<Real>{Phases == 1 ? Real(1) : max(at.alpha + offset * by.alpha, 0.01 * at.alpha),
                                 at.rho + offset * by.rho, at.u + offset * by.u, at.p + offset * by.p};
      });
      if constexpr (Phases == 2) normalise_fractions(ends[0].alpha, ends[1].alpha);
      const BlockColumns to = side.of_phase(first);
      for_each_phase<Phases>([&](std::size_t k) {
        if (has_shifts) ends[k].u = ends[k].u + load_at<Real>(slopes, extra_column(shift, k), i);
        for (std::size_t n = 1; n < D; ++n) {
          const Index tangential = velocity_column(k, rotated_component(direction, n));
          store_at(to, velocity_column(k, n), i,
                   load_at<Real>(predicted, tangential, i) + offset * load_at<Real>(slopes, tangential, i));
        }
        store_values(to, k, i, ends[k]);
      });
      store_at(side, content_column, i, load<Real>(contents + i));
    };
    write(states.lower, -0.5, Extra::lower_shift);
    write(states.upper, 0.5, Extra::upper_shift);
  }
}

/// The `completion_pass` of phase k, by its law.
template <class Real>
[[gnu::noinline]] bool complete(const Method& method, std::size_t k, BlockColumns states, BlockColumns centre,
                                Packs packs) {
  const auto by_law = [&](const auto& eos) {
    return completion_pass<Real>(eos, states.of_phase(k), centre.of_phase(k), packs);
  };
  return std::visit(by_law, method.flux.laws[k]);
}

template <class Real, std::size_t D>
bool face_pass(const Method& method, const Stencil& cells, std::size_t axis, BlockColumns predicted,
               FaceStates states) {
  bool good = true;
  const auto complete_both = [&](std::size_t k, Packs packs) {
    for (const BlockColumns side : {states.lower, states.upper})
      good &= complete<Real>(method, k, side, cells.centre, packs);
  };
  if (!cells.coupled().empty()) {
    extrapolation_pass<Real, D, 2>(cells, axis, predicted, states, 0);
    for (std::size_t k = 0; k < 2; ++k) complete_both(k, cells.coupled());
  }
  for (std::size_t k = 0; k < 2; ++k) {
    if (cells.single(k).empty()) continue;
    extrapolation_pass<Real, D, 1>(cells, axis, predicted, states, k);
    complete_both(k, cells.single(k));
  }
  return good;
}

}  // namespace bnlab
