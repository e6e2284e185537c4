#include "numerics/polygon.hpp"

#include <algorithm>

namespace bnlab {

void interpolation_shares(std::span<const Vector<double, 2>> steps, const Vector<double, 2>& to,
                          std::span<double> shares) {
  std::ranges::fill(shares, 0);
  struct Nearest {
    std::size_t index = 0;
    double cosine = -infinity;
  };
  std::array<Nearest, 2> nearest;  // on the right of the direction, and on its left
  for (std::size_t s = 0; s < steps.size(); ++s) {
    const double cosine = dot(steps[s], to) / sqrt(dot(steps[s], steps[s]) * dot(to, to));
    if (Nearest& best = nearest[cross(to, steps[s]) > 0 ? 1 : 0]; cosine > best.cosine) best = {s, cosine};
  }
  const auto& [right, left] = nearest;
  const Nearest& best = right.cosine > left.cosine ? right : left;
  if (best.cosine < 1 - 1e-15 && min(right.cosine, left.cosine) > -infinity) {
    const Vector<double, 2>& a = steps[right.index];
    const Vector<double, 2>& b = steps[left.index];
    // Two that lie all but opposite each other tell nothing of the direction between them.
    if (cross(a, b) > (dot(a, b) < 0 ? 0.1 : 1e-9) * sqrt(dot(a, a) * dot(b, b))) {
      shares[right.index] = cross(to, b) / cross(a, b);
      shares[left.index] = cross(a, to) / cross(a, b);
      return;
    }
  }
  if (best.cosine > 0) shares[best.index] = dot(steps[best.index], to) / dot(steps[best.index], steps[best.index]);
}

}  // namespace bnlab
