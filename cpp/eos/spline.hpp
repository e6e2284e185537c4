// The bicubic Hermite spline of a tabulated law, written over lanes (base/lanes.hpp). Each lane may fall in its own
// cell of the grid.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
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

/// The cubic with the given values and slopes at the two ends of an interval.
template <class Real>
struct Hermite {
  Sloped<Real> low;
  Real quadratic, cubic;

  Hermite() = default;
  Hermite(const Sloped<Real>& at_start, const Sloped<Real>& at_end, const Real& per_width) : low(at_start) {
    const Real chord = (at_end.value - low.value) * per_width;
    cubic = low.slope + at_end.slope - 2 * chord;
    quadratic = chord - low.slope - cubic;
  }

  /// At `offset` from the start, which is the part `t` of the width.
  [[nodiscard]] Sloped<Real> at(const Real& offset, const Real& t) const {
    const Real bend = t * (quadratic + t * cubic);
    return {low.value + offset * (low.slope + bend), low.slope + (2 * bend + t * t * cubic)};
  }
};

/// The pressure and its derivatives at one energy.
template <class Real>
struct PressurePoint {
  Real e, p, dp_drho, dp_de;

  [[nodiscard]] Real c2(const Real& tau) const { return dp_drho + p * tau * tau * dp_de; }
};

/// The spline at one density, over one interval of the energies.
template <class Real>
struct Slice {
  Real start, end, per_width;
  Hermite<Real> p, dp_drho;

  [[nodiscard]] Sloped<Real> pressure(const Real& e) const { return p.at(e - start, (e - start) * per_width); }
  [[nodiscard]] PressurePoint<Real> at(const Real& e) const {
    const auto [value, slope] = pressure(e);
    return {e, value, dp_drho.at(e - start, (e - start) * per_width).value, slope};
  }
};

struct Spline {
  /// At each node: the pressure and its slope in rho, then its derivative in e and the slope of that in rho.
  static constexpr std::size_t node_size = 4;

  GridAxis densities, energies;
  std::vector<double> nodes;  ///< By density, then by energy.

  [[nodiscard]] const double* node(std::size_t i, std::size_t j) const {
    return &nodes[(i * (energies.size() + 1) + j) * node_size];
  }

  /// True only if the pressure is nowhere negative, and rises with the density and the energy.
  [[nodiscard]] bool rises_everywhere() const;

  /// The one that holds `e`. Its pressure is NaN if the grid does not.
  template <class Real>
  [[nodiscard, gnu::noinline, gnu::flatten]] Slice<Real> slice(const Real& rho, const Real& e) const;

 private:
  /// One cell of the grid: its two nodes at the lower density, and its two at the higher.
  template <class Real>
  struct Patch {
    Real rho, per_rho, e, end_e, per_e;
    std::array<Real, 2 * node_size> lower, higher;
  };

  template <class Real>
  [[nodiscard]] Patch<Real> patch(const Real& rho, const Real& e) const;
};

/// Neighbours in the flow mostly share a cell of the grid, so each look-up serves all the lanes that it can.
template <class Real>
Spline::Patch<Real> Spline::patch(const Real& rho, const Real& e) const {
  using Lanes = std::array<double, lane_count<Real>>;
  Lanes rhos, es, missing;  // NOLINT(*-member-init): scratch
  store(rhos.data(), rho);
  store(es.data(), e);
  Patch<Real> patch;  // NOLINT(*-member-init): filled here
  const auto look_up = [&](std::size_t lane, const auto& put) {
    const std::size_t i = densities.find(rhos[lane]);
    const std::size_t j = energies.find(es[lane]);
    const Mask<Real> held = densities[i].holds(rho) && energies[j].holds(e);
    put(held, patch.rho, densities[i].start);
    put(held, patch.per_rho, densities[i].per_width);
    put(held, patch.e, energies[j].start);
    put(held, patch.end_e, energies[j].end);
    put(held, patch.per_e, energies[j].per_width);
#pragma GCC unroll 8
    for (std::size_t k = 0; k < 2 * node_size; ++k) {
      put(held, patch.lower[k], node(i, j)[k]);
      put(held, patch.higher[k], node(i + 1, j)[k]);
    }
    return held;
  };
  Mask<Real> found = look_up(0, [](const Mask<Real>&, Real& to, double value) { to = value; });
  for (std::size_t lane = lane_count<Real> - 1; lane > 0 && !all(found); --lane) {
    store(missing.data(), select(found, Real(0), Real(1)));
    if (missing[lane] == 0) continue;
    const Mask<Real> is_own =
        rho == rhos[lane] && e == es[lane];  // also on the far edge of the grid, which no cell holds
    found = found || is_own || look_up(lane, [&](const Mask<Real>& held, Real& to, double value) {
              to = select(held || is_own, Real(value), to);
            });
  }
  return patch;
}

template <class Real>
Slice<Real> Spline::slice(const Real& rho, const Real& e) const {
  const Patch<Real> cell = patch(rho, e);
  const Real offset = select(densities.covers(rho) && energies.covers(e), rho - cell.rho, Real(not_a_number));
  const auto along_rho = [&](std::size_t k) {
    const Hermite<Real> line({cell.lower[k], cell.lower[k + 1]}, {cell.higher[k], cell.higher[k + 1]}, cell.per_rho);
    return line.at(offset, offset * cell.per_rho);
  };
  const Sloped<Real> p0 = along_rho(0);
  const Sloped<Real> rise0 = along_rho(2);
  const Sloped<Real> p1 = along_rho(node_size);
  const Sloped<Real> rise1 = along_rho(node_size + 2);
  return {cell.e,
          cell.end_e,
          cell.per_e,
          {{p0.value, rise0.value}, {p1.value, rise1.value}, cell.per_e},
          {{p0.slope, rise0.slope}, {p1.slope, rise1.slope}, cell.per_e}};
}

// Compiled once, or the linker might keep the copy of an instruction set that the processor lacks.
extern template Slice<double> Spline::slice(const double& rho, const double& e) const;

}  // namespace bnlab
