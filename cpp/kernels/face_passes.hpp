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
  const Real spreading = side.axis.metric<Real>(upper_weight, i) - side.axis.metric<Real>(lower_weight, i);
  return sum + abs(spreading * load_at<Real>(side.centre, velocity_column(k, side.axis.direction), i));
}

/// Two phases that are one mixture have the same shifts, so the first may be `shared`.
template <class Real, std::size_t K>
[[gnu::flatten, gnu::noinline]] void shift_phase(FaceNeighbours left, FaceNeighbours right, Index count, bool shared) {
  const Index velocity = velocity_column(K, left.axis.direction);
  for (Index i = 0; i < count; i += lanes<Real>) {
    const auto jump = [&](Index column) {
      return (load_at<Real>(right.centre, column, i) - load_at<Real>(left.centre, column, i)) -
             0.5 * (load_at<Real>(right.slopes, column, i) + load_at<Real>(left.slopes, column, i));
    };
    const auto response = [&](BlockColumns centre) {
      return Response<Real>{load_at<Real>(centre, extra_column(Extra::admittance, K), i),
                            load_at<Real>(centre, extra_column(Extra::mach, K), i)};
    };
    const auto head = [&](const FaceNeighbours& side) { return head_across<Real>(side.axis, side.centre, K, i); };
    const Real most = variation_along_face<Real>(left, K, i) + variation_along_face<Real>(right, K, i);
    std::pair<Real, Real> shifts{0, 0};
    if (any(most > 0)) {
      Real dp = jump(state_column(K, p_column));
      if (left.axis.hydrostatic) dp = dp - 0.5 * (head(left) + head(right));
      shifts = slow_flow_shifts(response(left.centre), response(right.centre), jump(velocity), dp, most);
    }
    const auto put = [&](std::size_t k) {
      store_at(left.slopes, extra_column(Extra::upper_shift, k), i, shifts.first);
      store_at(right.slopes, extra_column(Extra::lower_shift, k), i, shifts.second);
    };
    put(K);
    if (shared) put(1);
  }
}

template <class Real>
void slow_flow_pass(const Method& method, const FaceNeighbours& left, const FaceNeighbours& right, Index count) {
  shift_phase<Real, 0>(left, right, count, method.is_one_mixture());
  if (!method.is_one_mixture()) shift_phase<Real, 1>(left, right, count, false);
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

/// What one axis takes from one phase in the half step.
template <class Real, std::size_t D, std::size_t K>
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
    const Real above = axis.metric<Real>(upper_weight, i) - 1;
    const Real below = axis.metric<Real>(lower_weight, i) - 1;
    // What a duct's balance leads through a change of section does not pile up.
    const Real unled = axis.section == Section::duct
                           ? 1 - balanced_share(phase.u, media_of<Real>(method, cell, max(abs(above), abs(below)))[K])
                           : 1;
    terms.expansion = terms.expansion + unled * (above * (phase.u + upper) - below * (phase.u + lower));
  }
  if (axis.hydrostatic) {
    press(slope, head_across<Real>(axis, centre, K, i), phase.c);
  } else if (axis.fall != 0) {
    terms.force = terms.force - phase.rho * (axis.fall);
  }
  const Real widening = slope.alpha * per_alpha;
  if (K == 0) terms.expansion = terms.expansion + (phase.u - cell.phase2.u) * widening;
  if (K == 1) terms.force = terms.force + (phase.p - cell.phase1.p) * widening;
  return half_step_loss(phase, slope, terms, direction, half);
}

template <class Real, std::size_t D, std::size_t K>
[[gnu::flatten, gnu::noinline]] void predict_phase(const Method& method, const Stencil& given, BlockColumns predicted) {
  const Stencil cells = given;
  const auto halves =
      vector_of<D>([&](std::size_t a) { return a < cells.axes ? 0.5 * cells.dt / cells.along[a].axis.width : 0; });
  for (Index i = 0; i < cells.count; i += lanes<Real>) {
    const PhaseVector<Real, D> start = load_vector<Real, D>(cells.centre, K, i);
    const Real per_alpha = 1 / start.alpha;
    PhaseVector<Real, D> loss =
        loss_along<Real, D, K>(method, cells.along[0], cells.centre, i, per_alpha, halves[0], cells.has_shifts);
    if (D > 1 && cells.axes > 1) {
      const auto more = loss_along<Real, D, K>(method, cells.along[1], cells.centre, i, per_alpha, halves[D - 1], true);
      loss = {loss.alpha + more.alpha, loss.rho + more.rho,
              vector_of<D>([&](std::size_t d) { return loss.u[d] + more.u[d]; }), loss.p + more.p};
    }
    store_vector<Real, D>(predicted, K, i,
                          {start.alpha - loss.alpha, start.rho - loss.rho,
                           vector_of<D>([&](std::size_t d) { return start.u[d] - loss.u[d]; }), start.p - loss.p});
  }
}

template <class Real, std::size_t D>
[[gnu::flatten]] void half_step_pass(const Method& method, const Stencil& cells, BlockColumns predicted) {
  predict_phase<Real, D, 0>(method, cells, predicted);
  predict_phase<Real, D, 1>(method, cells, predicted);
  if (method.sources.velocity == 0) return;
  for (Index i = 0, count = cells.count; i < count; i += lanes<Real>) {
    const State<Real> cell = load_state<Real>(cells.centre, i);
    std::array phases{load_vector<Real, D>(predicted, 0, i), load_vector<Real, D>(predicted, 1, i)};
    settle(phases, cell, Closure<Real>(cell, load_coupling<Real>(cells.centre, i)));
    for (std::size_t k = 0; k < 2; ++k) store_vector(predicted, k, i, phases[k]);
  }
}

/// The two ends of each cell's line along one axis, turned to the faces. A steep line of alpha that has moved on may
/// end below 0 at the face through which the phase leaves no more, so it is held a little above.
template <class Real, std::size_t D>
[[gnu::flatten, gnu::noinline]] void line_ends_pass(const Stencil& cells, std::size_t a, BlockColumns predicted,
                                                    FaceStates states) {
  const AxisView axis = cells.along[a].axis;
  const BlockColumns slopes = cells.along[a].slopes;
  const std::size_t direction = D == 1 ? 0 : axis.direction;
  const bool is_hydrostatic = axis.hydrostatic;
  const bool has_shifts = cells.has_shifts;
  const BlockColumns centre = cells.centre;
  for (Index i = 0, count = cells.count; i < count; i += lanes<Real>) {
    const State<Real> middle = load_state<Real>(predicted, i, direction);
    State<Real> slope = load_state<Real>(slopes, i, direction);
    for_each_phase([&](std::size_t k) {
      if (!is_hydrostatic) return;
      press(phase_of(slope, k), head_across<Real>(axis, centre, k, i),
            load_at<Real>(centre, state_column(k, c_column), i));
    });
    const auto write = [&](BlockColumns to, double offset, Extra shift) {
      auto ends = vector_of<2>([&](std::size_t k) {
        const PhaseState<Real>& at = phase_of(middle, k);
        const PhaseState<Real>& by = phase_of(slope, k);
        return PhaseValues<Real>{max(at.alpha + offset * by.alpha, 0.01 * at.alpha), at.rho + offset * by.rho,
                                 at.u + offset * by.u, at.p + offset * by.p};
      });
      saturate(ends[0].alpha, ends[1].alpha);
      for_each_phase([&](std::size_t k) {
        if (has_shifts) ends[k].u = ends[k].u + load_at<Real>(slopes, extra_column(shift, k), i);
        if constexpr (D > 1) {
          const Index across = velocity_column(k, 1 - direction);
          store_at(to, velocity_column(k, 1), i,
                   load_at<Real>(predicted, across, i) + offset * load_at<Real>(slopes, across, i));
        }
        store_values(to, k, i, ends[k]);
      });
    };
    write(states.lower, -0.5, Extra::lower_shift);
    write(states.upper, 0.5, Extra::upper_shift);
  }
}

template <class Real, std::size_t D>
bool face_pass(const Method& method, const Stencil& cells, std::size_t axis, BlockColumns predicted,
               FaceStates states) {
  line_ends_pass<Real, D>(cells, axis, predicted, states);
  bool good = true;
  for (std::size_t k = 0; k < 2; ++k) {
    const Index first = state_column(k, 0);
    for (const BlockColumns side : {states.lower, states.upper}) {
      for (const Index column : {alpha_column, rho_column, p_column})
        pad<Real>(side.from(first + column), 1, cells.count);
      const auto complete = [&](const auto& eos) {
        return completion_pass<Real>(eos, side.from(first), cells.centre.from(first), cells.count);
      };
      good &= std::visit(complete, method.flux.laws[k]);
    }
  }
  return good;
}

}  // namespace bnlab
