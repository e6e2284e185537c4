// The bicubic Hermite spline of a tabulated law, written over lanes (base/lanes.hpp). Each lane may fall in its own
// cell of the grid.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <new>
#include <vector>

#include "base/lanes.hpp"

namespace bnlab {

/// Rising values, and an index that tells between which two a value lies.
class GridAxis {
 public:
  struct Interval {
    double start, end, per_width;

    template <class Real>
    [[nodiscard]] Mask<Real> holds(const Real& x) const {
      return x >= start && x < end;
    }
  };

  explicit GridAxis(const std::vector<double>& nodes);

  [[nodiscard]] const Interval& operator[](std::size_t i) const { return intervals_[i]; }
  [[nodiscard]] std::size_t size() const { return intervals_.size(); }

  /// A state typed on the edge of the table may be a rounding error outside it by the time it is looked up.
  template <class Real>
  [[nodiscard]] Mask<Real> covers(const Real& x) const {
    return x >= lowest_ && x <= highest_;
  }

  /// The interval that holds x, or else the nearest.
  [[nodiscard]] std::size_t find(double x) const {
    x = x > first_ ? min(x, last_start_) : first_;
    std::size_t i = first_in_bucket_[bucket(x)];
    while (x >= intervals_[i].end) ++i;
    return i;
  }

 private:
  /// The bits of a double go as its logarithm, so the buckets serve an even spacing and a geometric one.
  [[nodiscard]] std::size_t bucket(double x) const {
    const auto bits = [](double value) { return std::bit_cast<std::uint64_t>(value); };
    return static_cast<std::size_t>((bits((x - first_) + narrowest_) - bits(narrowest_)) >> shift_);
  }

  std::vector<Interval> intervals_;
  std::vector<std::uint32_t> first_in_bucket_;
  double first_, last_start_, lowest_, highest_, narrowest_ = infinity;
  unsigned shift_ = 0;
};

template <class Real>
struct Sloped {
  Real value, slope;
};

/// By rising powers.
template <class Real>
using Cubic = std::array<Real, 4>;

/// Horner's rule.
template <class Real, class Coefficient>
Sloped<Real> evaluated(const Cubic<Coefficient>& cubic, const Real& x) {
  const Real third = cubic[3] * x;
  const Real second = cubic[2] + third;
  const Real first = cubic[1] + second * x;
  return {cubic[0] + first * x, first + (second + third) * x};
}

/// Hermite's cubic, in the distance from the start of an interval, with the given values and slopes at its two ends.
inline Cubic<double> hermite(Sloped<double> at_start, Sloped<double> at_end, double per_width) {
  const double chord = (at_end.value - at_start.value) * per_width;
  const double twist = at_start.slope + at_end.slope - 2 * chord;
  return {at_start.value, at_start.slope, (chord - at_start.slope - twist) * per_width, twist * square(per_width)};
}

/// The pressure and its derivatives at one energy.
template <class Real>
struct PressurePoint {
  Real e, p, dp_drho, dp_de;

  [[nodiscard]] Real c2(const Real& tau) const { return dp_drho + p * tau * tau * dp_de; }
};

/// The spline at one density, over one interval of the energies.
template <class Real>
struct Slice {
  Real start, end;
  Cubic<Real> p, dp_drho;  ///< Of e - start.

  [[nodiscard]] Sloped<Real> pressure(const Real& e) const { return evaluated(p, e - start); }
  [[nodiscard]] PressurePoint<Real> at(const Real& e) const {
    const auto [value, slope] = pressure(e);
    return {e, value, evaluated(dp_drho, e - start).value, slope};
  }

  void take(const Mask<Real>& where, const Slice& other) {
    start = select(where, other.start, start);
    end = select(where, other.end, end);
#pragma GCC unroll 4
    for (std::size_t k = 0; k < p.size(); ++k) {
      p[k] = select(where, other.p[k], p[k]);
      dp_drho[k] = select(where, other.dp_drho[k], dp_drho[k]);
    }
  }
};

/// The spline in one cell of the grid.
struct Patch {
  GridAxis::Interval densities, energies;
  Cubic<Cubic<double>> terms;  ///< For each power of e, a cubic in rho. Both count from the cell's lower corner.

  template <class Real>
  [[nodiscard]] Mask<Real> holds(const Real& rho, const Real& e) const {
    return densities.holds(rho) && energies.holds(e);
  }

  template <class Real>
  [[nodiscard]] Slice<Real> slice(const Real& rho) const {
    const auto term = [&](std::size_t k) { return evaluated(terms[k], rho - densities.start); };
    const std::array at{term(0), term(1), term(2), term(3)};
    return {energies.start,
            energies.end,
            {at[0].value, at[1].value, at[2].value, at[3].value},
            {at[0].slope, at[1].slope, at[2].slope, at[3].slope}};
  }
};

class Spline {
 public:
  /// `p[i][j]` is the pressure at `rho[i]` and `e[j]`.
  Spline(const std::vector<double>& rho, const std::vector<double>& e, const std::vector<std::vector<double>>& p);

  [[nodiscard]] const GridAxis& densities() const { return densities_; }
  [[nodiscard]] const GridAxis& energies() const { return energies_; }
  /// True only if the pressure is nowhere negative, and rises with the density and the energy.
  [[nodiscard]] bool rises_everywhere() const { return rises_everywhere_; }

  template <class Real>
  [[nodiscard]] Mask<Real> covers(const Real& rho, const Real& e) const {
    return densities_.covers(rho) && energies_.covers(e);
  }

  /// Made when it is needed: all patches would take four times the memory of the nodes.
  [[nodiscard]] Patch patch(std::size_t i, std::size_t j) const {
    const auto along_e = [&](std::size_t row, Sloped<double> Node::* part) {
      const Node* const below = &nodes_[row * (energies_.size() + 1) + j];
      return hermite(below[0].*part, below[1].*part, energies_[j].per_width);
    };
    const std::array p{along_e(i, &Node::p), along_e(i + 1, &Node::p)};
    const std::array slope{along_e(i, &Node::dp_drho), along_e(i + 1, &Node::dp_drho)};
    const auto term = [&](std::size_t k) {
      return hermite({p[0][k], slope[0][k]}, {p[1][k], slope[1][k]}, densities_[i].per_width);
    };
    return {densities_[i], energies_[j], {term(0), term(1), term(2), term(3)}};
  }

  /// The one that holds `e`. Its pressure is NaN if the grid does not.
  template <class Real>
  [[nodiscard]] Slice<Real> slice(const Real& rho, const Real& e) const {
    Slice<Real> found;  // NOLINT(*-member-init): filled here
    find_slices(lanes_of(rho).data(), lanes_of(e).data(), 1, &found);
    return found;
  }

  /// The same for each pack of `count` states.
  template <class Real>
  [[gnu::noinline, gnu::flatten]] void find_slices(const double* rhos, const double* es, std::ptrdiff_t count,
                                                   Slice<Real>* slices) const;

 private:
  /// Each with its slope in e.
  struct Node {
    Sloped<double> p, dp_drho;
  };

  [[nodiscard]] Patch find(double rho, double e) const { return patch(densities_.find(rho), energies_.find(e)); }

  /// Puts the lanes right that are not `found`, and leaves in `cell` the last patch that this took.
  template <class Real>
  void mend(const double* rhos, const double* es, Mask<Real> found, Patch& cell, Slice<Real>& slice) const;

  GridAxis densities_, energies_;
  std::vector<Node> nodes_;  ///< By density, then by energy.
  bool rises_everywhere_ = true;
};

/// Neighbours in the flow mostly share a cell of the grid, so one look-up serves a run of packs.
template <class Real>
void Spline::find_slices(const double* rhos, const double* es, std::ptrdiff_t count, Slice<Real>* slices) const {
  Patch cell = find(rhos[0], es[0]);
  for (std::ptrdiff_t at = 0; at < count; at += std::ptrdiff_t{lane_count<Real>}, ++slices) {
    const Real rho = load<Real>(rhos + at);
    const Real e = load<Real>(es + at);
    Mask<Real> held = cell.holds(rho, e);
    if (!any(held)) {
      cell = find(rhos[at], es[at]);
      held = cell.holds(rho, e);
    }
    new (slices) Slice<Real>(cell.slice(rho));
    if (!all(held)) mend(rhos + at, es + at, held, cell, *slices);
  }
}

template <class Real>
void Spline::mend(const double* rhos, const double* es, Mask<Real> found, Patch& cell, Slice<Real>& slice) const {
  const Real rho = load<Real>(rhos);
  const Real e = load<Real>(es);
  const Mask<Real> is_covered = covers(rho, e);
  found = found || !is_covered;
  for (std::size_t lane = lane_count<Real>; lane-- > 0 && !all(found);) {
    if (lanes_of(select(found, Real(1), Real(0)))[lane] != 0) continue;
    cell = find(rhos[lane], es[lane]);
    // No cell holds the far edges of the grid.
    const Mask<Real> held = cell.holds(rho, e) || (rho == rhos[lane] && e == es[lane]);
    slice.take(held, cell.slice(rho));
    found = found || held;
  }
  for (Real* const last : {&slice.p[3], &slice.dp_drho[3]}) *last = select(is_covered, *last, Real(not_a_number));
}

// Compiled once, or the linker might keep the copy of an instruction set that the processor lacks.
extern template void Spline::find_slices(const double*, const double*, std::ptrdiff_t, Slice<double>*) const;

}  // namespace bnlab
