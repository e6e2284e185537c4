#include "eos/spline.hpp"

namespace bnlab {

GridAxis::GridAxis(const std::vector<double>& nodes)
    : first_(nodes.front()),
      last_start_(nodes[nodes.size() - 2]),
      lowest_(first_ - 1e-12 * abs(first_)),
      highest_(nodes.back() + 1e-12 * abs(nodes.back())) {
  for (std::size_t i = 0; i + 1 < nodes.size(); ++i) {
    intervals_.push_back({nodes[i], nodes[i + 1], 1 / (nodes[i + 1] - nodes[i])});
    narrowest_ = min(narrowest_, nodes[i + 1] - nodes[i]);
  }
  shift_ = 63;
  while (shift_ > 0 && bucket(last_start_) < 16 * nodes.size()) --shift_;
  for (std::uint32_t i = 0; i < intervals_.size(); ++i) {
    first_in_bucket_.resize(bucket(min(intervals_[i].end, last_start_)) + 1, i);
  }
}

/// A cell's polynomial, and its slopes, lie within those of the net of its 16 Bézier points.
bool Spline::rises_everywhere() const {
  const auto point = [&](std::size_t a, std::size_t b) {
    const auto third = [](const GridAxis& axis, std::size_t k) {
      return k % 3 == 0 ? 0 : (axis[k / 3].end - axis[k / 3].start) / (k % 3 == 1 ? 3 : -3);
    };
    const double* const at = node((a + 1) / 3, (b + 1) / 3);
    return at[0] + third(densities, a) * at[1] + third(energies, b) * (at[2] + third(densities, a) * at[3]);
  };
  for (std::size_t a = 0; a <= 3 * densities.size(); ++a) {
    for (std::size_t b = 0; b <= 3 * energies.size(); ++b) {
      const double p = point(a, b);
      if (!(p >= 0 && (a == 0 || p > (1 + 1e-9) * point(a - 1, b)) && (b == 0 || p >= point(a, b - 1)))) return false;
    }
  }
  return true;
}

template Slice<double> Spline::slice(const double& rho, const double& e) const;

}  // namespace bnlab
