// The exchanges are written for motion along a line. They depend on the slip alone, not on the mixture's velocity or
// on the slip's direction, so any cell can be handed to them in the frame of its centre of mass, seen along its slip.
#pragma once

#include "model/vector_cell.hpp"

namespace bnlab {

template <class Real, std::size_t D>
class SlipFrame {
 public:
  explicit SlipFrame(const VectorCell<Real, D>& cell) : cell_(cell) {  // NOLINT(*-member-init)
    const auto& [one, two] = cell;
    const auto [per_one, per_two] = reciprocals(one.mass, two.mass);
    const Real per_mass = 1 / (one.mass + two.mass);
    const auto u1 = vector_of<D>([&, per = per_one](std::size_t d) { return cell[0].momentum[d] * per; });
    const auto u2 = vector_of<D>([&, per = per_two](std::size_t d) { return cell[1].momentum[d] * per; });
    for (std::size_t d = 0; d < D; ++d) {
      velocity_[d] = (one.momentum[d] + two.momentum[d]) * per_mass;
      slip_[d] = u1[d] - u2[d];
    }
    // A slip that is only rounding is none, and a smaller one than 1e-140 has no square.
    const Real slip2 = dot(slip_, slip_);
    size_ = sqrt(select(slip2 > 1e-30 * dot(velocity_, velocity_) + 1e-280, slip2, Real(0)));
    const Real momentum = one.mass * (two.mass * per_mass) * size_;
    aligned_ = {
        {one.alpha, one.mass, momentum, one.energy + 0.5 * (square(momentum) * per_one - dot(one.momentum, u1))},
        {two.alpha, two.mass, -momentum, two.energy + 0.5 * (square(momentum) * per_two - dot(two.momentum, u2))}};
  }

  [[nodiscard]] const Cell<Real>& aligned() const { return aligned_; }

  /// What has become of `aligned()`, in the frame of the mesh. An unchanged cell keeps its bits.
  [[nodiscard]] VectorCell<Real, D> restored(const Cell<Real>& end) const {
    const Mask<Real> is_kept = equal(end, aligned_);
    const auto phase = [&](const Conserved<Real>& own, const VectorPhase<Real, D>& old) {
      // Its momentum in the frame, over the slip that it started with. After instant drag there is none.
      const Real share = own.momentum / max(size_, Real(1e-140));
      const auto momentum = vector_of<D>([&](std::size_t d) { return own.mass * velocity_[d] + share * slip_[d]; });
      const Real energy = own.energy + (0.5 * own.mass * dot(velocity_, velocity_) + share * dot(velocity_, slip_));
      return VectorPhase<Real, D>{own.alpha, own.mass, vector_of<D>([&](std::size_t d) {
                                    return select(is_kept, old.momentum[d], momentum[d]);
                                  }),
                                  select(is_kept, old.energy, energy)};
    };
    return {phase(end.phase1, cell_[0]), phase(end.phase2, cell_[1])};
  }

 private:
  VectorCell<Real, D> cell_;
  Vector<Real, D> velocity_, slip_;
  Real size_;  ///< Of the slip.
  Cell<Real> aligned_;
};

/// A tube stays in the frame of its wall, whose friction needs it.
template <class Real>
class SlipFrame<Real, 1> {
 public:
  explicit SlipFrame(const VectorCell<Real, 1>& cell) : aligned_{along(cell[0]), along(cell[1])} {}

  [[nodiscard]] const Cell<Real>& aligned() const { return aligned_; }
  [[nodiscard]] static VectorCell<Real, 1> restored(const Cell<Real>& end) {
    const auto& [one, two] = end;
    return {{{one.alpha, one.mass, {one.momentum}, one.energy}, {two.alpha, two.mass, {two.momentum}, two.energy}}};
  }

 private:
  static Conserved<Real> along(const VectorPhase<Real, 1>& phase) {
    return {phase.alpha, phase.mass, phase.momentum[0], phase.energy};
  }

  Cell<Real> aligned_;
};

}  // namespace bnlab
