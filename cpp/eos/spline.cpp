#include "eos/spline.hpp"

#include <algorithm>

namespace bnlab {
namespace {

/// The slope at x[i] of the parabola through three neighbouring nodes; of the line, if there are only two.
template <class F>
Sloped<double> at_node(const std::vector<double>& x, std::size_t i, F y) {
  const auto chord = [&](std::size_t k) { return (y(k + 1) - y(k)) / (x[k + 1] - x[k]); };
  if (x.size() == 2) return {y(i), chord(0)};
  const std::size_t k = std::clamp<std::size_t>(i, 1, x.size() - 2);
  return {y(i), chord(k - 1) + (chord(k) - chord(k - 1)) / (x[k + 1] - x[k - 1]) * ((x[i] - x[k - 1]) + (x[i] - x[k]))};
}

/// Over its interval a cubic, and its slope, lie within those of the line through these four points.
Cubic<double> bezier_points(const Cubic<double>& cubic, const GridInterval<double>& over) {
  const double width = over.end - over.start;
  const double step = width * cubic[1] / 3;
  return {cubic[0], cubic[0] + step, cubic[0] + 2 * step + width * width * cubic[2] / 3, evaluated(cubic, width).value};
}

bool rises(const Patch<double>& patch) {
  Cubic<Cubic<double>> by_power{};
  std::ranges::transform(patch.terms, by_power.begin(),
                         [&](const auto& term) { return bezier_points(term, patch.densities); });
  Cubic<double> thinner{};
  for (std::size_t a = 0; a < 4; ++a) {
    const Cubic<double> p =
        bezier_points({by_power[0][a], by_power[1][a], by_power[2][a], by_power[3][a]}, patch.energies);
    for (std::size_t b = 0; b < 4; ++b) {
      if (!(p[b] >= 0 && (a == 0 || p[b] > (1 + 1e-9) * thinner[b]) && (b == 0 || p[b] >= p[b - 1]))) return false;
    }
    thinner = p;
  }
  return true;
}

}  // namespace

Spline::Spline(const std::vector<double>& rho, const std::vector<double>& e, const std::vector<std::vector<double>>& p)
    : densities_(rho), energies_(e) {
  nodes_.reserve(rho.size() * e.size());
  for (std::size_t i = 0; i < rho.size(); ++i) {
    for (std::size_t j = 0; j < e.size(); ++j) {
      const auto dp_drho = [&](std::size_t at) {
        return at_node(rho, i, [&](std::size_t k) { return p[k][at]; }).slope;
      };
      nodes_.push_back({at_node(e, j, [&](std::size_t k) { return p[i][k]; }), at_node(e, j, dp_drho)});
    }
  }
  for (std::size_t i = 0; i < densities_.size(); ++i) {
    for (std::size_t j = 0; j < energies_.size() && rises_everywhere_; ++j)
      rises_everywhere_ = rises(patch<double>({i}, {j}));
  }
}

Slice<double> Spline::slice(double rho, double e) const {
  return patch<double>({densities_.find(rho)}, {energies_.find(e)}).slice(covers(rho, e) ? rho : not_a_number);
}

double Spline::on_line(std::size_t i, std::size_t j, double rho) const {
  const auto at = [&](std::size_t row) {
    const Node& node = nodes_[row * (energies_.size() + 1) + j];
    return Sloped<double>{node.p.value, node.dp_drho.value};
  };
  return evaluated(hermite(at(i), at(i + 1), densities_[i].per_width), rho - densities_[i].start).value;
}

template void Spline::find_slices(const double*, const double*, std::ptrdiff_t, Slice<double>*) const;

}  // namespace bnlab
