// The bicubic Hermite spline of a tabulated law, written over lanes (base/lanes.hpp). Each lane may fall in its own
// cell of the grid.
#pragma once

#include <array>
#include <new>
#include <vector>

#include "eos/grid_axis.hpp"

namespace bnlab {

template <class Real>
struct Sloped {
  Real value, slope;
};

/// Its coefficients, by rising powers.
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
template <class Real>
Cubic<Real> hermite(const Sloped<Real>& at_start, const Sloped<Real>& at_end, const Real& per_width) {
  const Real chord = (at_end.value - at_start.value) * per_width;
  const Real twist = at_start.slope + at_end.slope - 2 * chord;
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
};

/// The spline in one cell of the grid, or in one for each lane.
template <class Number>
struct Patch {
  GridInterval<Number> densities, energies;
  Cubic<Cubic<Number>> terms;  ///< For each power of e, a cubic in rho. Both count from the cell's lower corner.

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

  /// The pressure at the grid's energy j, for a density in the interval i.
  [[nodiscard]] double on_line(std::size_t i, std::size_t j, double rho) const;

  /// The one that holds `e`. Its pressure is NaN if the grid does not.
  template <class Real>
  [[nodiscard]] Slice<Real> slice(const Real& rho, const Real& e) const {
    Slice<Real> found;  // NOLINT(*-member-init): filled here
    find_slices(lanes_of(rho).data(), lanes_of(e).data(), 1, &found);
    return found;
  }

  [[nodiscard, gnu::flatten]] Slice<double> slice(double rho, double e) const;  ///< With no patch to keep.

  /// The same for each pack of `count` states.
  template <class Real>
  [[gnu::noinline, gnu::flatten]] void find_slices(const double* rhos, const double* es, std::ptrdiff_t count,
                                                   Slice<Real>* slices) const;

 private:
  /// Each with its slope in e.
  struct Node {
    Sloped<double> p, dp_drho;
  };

  template <class Real>
  using Places = std::array<std::size_t, lane_count<Real>>;

  /// Of the cells between density `i[lane]`, energy `j[lane]` and the next. It is made when it is needed: all patches
  /// would take four times the memory of the nodes.
  template <class Real>
  [[nodiscard]] Patch<Real> patch(const Places<Real>& i, const Places<Real>& j) const;

  GridAxis densities_, energies_;
  std::vector<Node> nodes_;  ///< By density, then by energy.
  bool rises_everywhere_ = true;
};

template <class Real>
Patch<Real> Spline::patch(const Places<Real>& i, const Places<Real>& j) const {
  const auto interval = [](const GridAxis& axis, const Places<Real>& at) {
    return GridInterval<Real>{from_lanes<Real>([&](std::size_t lane) { return axis[at[lane]].start; }),
                              from_lanes<Real>([&](std::size_t lane) { return axis[at[lane]].end; }),
                              from_lanes<Real>([&](std::size_t lane) { return axis[at[lane]].per_width; })};
  };
  const GridInterval<Real> rho = interval(densities_, i);
  const GridInterval<Real> e = interval(energies_, j);
  const auto along_e = [&](std::size_t row, Sloped<double> Node::* part) {
    const auto at = [&](std::size_t column) {
      const auto node = [&](std::size_t lane) {
        return nodes_[(i[lane] + row) * (energies_.size() + 1) + j[lane] + column].*part;
      };
      return Sloped<Real>{from_lanes<Real>([&](std::size_t lane) { return node(lane).value; }),
                          from_lanes<Real>([&](std::size_t lane) { return node(lane).slope; })};
    };
    return hermite(at(0), at(1), e.per_width);
  };
  const std::array p{along_e(0, &Node::p), along_e(1, &Node::p)};
  const std::array slope{along_e(0, &Node::dp_drho), along_e(1, &Node::dp_drho)};
  const auto term = [&](std::size_t k) {
    return hermite<Real>({p[0][k], slope[0][k]}, {p[1][k], slope[1][k]}, rho.per_width);
  };
  return {rho, e, {term(0), term(1), term(2), term(3)}};
}

/// Neighbours in the flow mostly share a cell of the grid, so one look-up serves a run of packs.
template <class Real>
void Spline::find_slices(const double* rhos, const double* es, std::ptrdiff_t count, Slice<Real>* slices) const {
  Patch<double> shared;  // NOLINT(*-member-init): it holds nothing yet
  shared.densities = shared.energies = {};
  for (std::ptrdiff_t at = 0; at < count; at += std::ptrdiff_t{lane_count<Real>}, ++slices) {
    const Real rho = load<Real>(rhos + at);
    const Real e = load<Real>(es + at);
    if (!all(shared.holds(rho, e))) {
      Places<Real> i{densities_.find(rhos[at])};
      Places<Real> j{energies_.find(es[at])};
      if (!all(densities_[i[0]].holds(rho) && energies_[j[0]].holds(e))) {
        // The pack lies in several cells, or on the far edge of the grid, or off it.
        for (std::size_t lane = 1; lane < lane_count<Real>; ++lane) {
          i[lane] = densities_.find((rhos + at)[lane]);
          j[lane] = energies_.find((es + at)[lane]);
        }
        new (slices) Slice<Real>(patch<Real>(i, j).slice(select(covers(rho, e), rho, Real(not_a_number))));
        continue;
      }
      shared = patch<double>({i[0]}, {j[0]});
    }
    new (slices) Slice<Real>(shared.slice(rho));
  }
}

// Compiled once, or the linker might keep the copy of an instruction set that the processor lacks.
extern template void Spline::find_slices(const double*, const double*, std::ptrdiff_t, Slice<double>*) const;

}  // namespace bnlab
