#include "problem/discontinuities.hpp"

#include <cmath>
#include <optional>

namespace bnlab {
namespace {

struct Ordinate {
  double x, value;
};

/// Halving an interval halves a smooth change, and leaves a jump whole.
std::optional<double> jump_between(const std::function<double(double)>& function, Ordinate low, Ordinate high) {
  for (int halving = 0; halving < 48; ++halving) {
    const double change = std::abs(high.value - low.value);
    if (!(change > 1e-9 * std::abs(low.value))) return {};
    const double x = (low.x + high.x) / 2;
    const Ordinate middle{x, function(x)};
    (std::abs(middle.value - low.value) > std::abs(high.value - middle.value) ? high : low) = middle;
    if (std::abs(high.value - low.value) < 0.75 * change) return {};
  }
  return low.x;
}

}  // namespace

std::vector<double> discontinuities(const std::function<double(double)>& function, const Mesh& samples) {
  std::vector<double> jumps;
  Ordinate low{samples.left, function(samples.left)};
  for (std::size_t i = 1; i <= samples.cells && samples.left < samples.right; ++i) {
    const Ordinate high{samples.face(i), function(samples.face(i))};
    if (const std::optional<double> x = jump_between(function, low, high)) jumps.push_back(*x);
    low = high;
  }
  return jumps;
}

}  // namespace bnlab
