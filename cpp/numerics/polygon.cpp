#include "numerics/polygon.hpp"

#include <algorithm>

namespace bnlab {

std::vector<Vector<double, 2>> gradient_shares(std::span<const Link> links) {
  const auto weight = [](const Link& link) { return link.length / sqrt(dot(link.step, link.step)); };
  double xx = 0;
  double xy = 0;
  double yy = 0;
  for (const Link& link : links) {
    xx += weight(link) * link.step[0] * link.step[0];
    xy += weight(link) * link.step[0] * link.step[1];
    yy += weight(link) * link.step[1] * link.step[1];
  }
  const double determinant = xx * yy - xy * xy;
  const bool is_line = !(determinant > 1e-9 * square(xx + yy));
  std::vector<Vector<double, 2>> shares;
  for (const Link& link : links) {
    const auto [x, y] = link.step;
    const double scale = weight(link) / (is_line ? xx + yy : determinant);
    shares.push_back({scale * (is_line ? x : yy * x - xy * y), scale * (is_line ? y : xx * y - xy * x)});
  }
  return shares;
}

AxisShares shares_along(std::span<const Link> links, std::span<const Vector<double, 2>> gradient, std::size_t axis,
                        double width) {
  const auto central = [&](std::size_t s) { return width * gradient[s][axis]; };
  Vector<double, 2> bias{};
  for (std::size_t s = 0; s < links.size(); ++s) {
    for (std::size_t d = 0; d < 2; ++d) bias[d] += abs(central(s)) * links[s].step[d];
  }
  const auto left_over = [&](std::size_t s) { return abs(central(s)) - dot(bias, gradient[s]); };
  double lack = 0;
  double largest = 1e-9;
  for (std::size_t s = 0; s < links.size(); ++s) {
    lack = max(lack, dot(bias, gradient[s]));
    largest = max(largest, left_over(s));
  }
  const double raised = 1 + min(lack / largest, 1.0);
  std::vector<std::array<double, 2>> shares(links.size());
  for (std::size_t s = 0; s < links.size(); ++s)
    shares[s] = {raised * left_over(s) - central(s), raised * left_over(s) + central(s)};
  return {shares, clamped(3 * (raised - 1) - 1e-6, 0.0, 1.0)};
}

double overreach_at(std::span<const Link> links, const Vector<double, 2>& to) {
  struct Nearest {
    Vector<double, 2> step{};
    double alignment = -infinity;
  };
  std::array<Nearest, 2> nearest;  // on the right of the direction, and on its left
  for (const auto& [step, length] : links) {
    const double alignment = dot(step, to) / sqrt(dot(step, step));
    const double sine = cross(to, step) / sqrt(dot(step, step) * dot(to, to));
    if (abs(sine) < 1e-9 && alignment > 0) return clamped(dot(to, step) / dot(step, step) - 1, 0.0, 1.0);
    if (Nearest& best = nearest[sine > 0 ? 1 : 0]; alignment > best.alignment) best = {step, alignment};
  }
  const auto& [right, left] = nearest;
  const double spanned = cross(right.step, left.step);
  return spanned > 0 ? clamped((cross(to, left.step) + cross(right.step, to)) / spanned - 1, 0.0, 1.0) : 1;
}

}  // namespace bnlab
