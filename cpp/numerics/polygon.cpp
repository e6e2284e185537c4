#include "numerics/polygon.hpp"

#include <algorithm>

#include "mesh/least_squares.hpp"

namespace bnlab {
namespace {

/// The least sum of three shares, none of them negative, by which steps add up to `to`.
double least_reach(std::span<const Link> links, const Vertex& to) {
  double least = infinity;
  for (std::size_t a = 0; a < links.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      for (std::size_t c = 0; c < b; ++c) {
        const std::array steps{links[a].step, links[b].step, links[c].step};
        const double volume = dot(steps[0], cross(steps[1], steps[2]));
        if (!(square(volume) > 1e-12 * dot(steps[0], steps[0]) * dot(steps[1], steps[1]) * dot(steps[2], steps[2])))
          continue;
        double sum = 0;
        for (std::size_t n = 0; n < 3; ++n) {
          const double share = dot(to, cross(steps[(n + 1) % 3], steps[(n + 2) % 3])) / volume;
          sum += share > -1e-9 ? share : infinity;
        }
        least = min(least, sum);
      }
    }
  }
  return least;
}

}  // namespace

std::vector<Vertex> gradient_shares(std::span<const Link> links) {
  const auto weight = [](const Link& link) { return link.area / length_of(link.step); };
  Moments moments;
  for (const Link& link : links) moments.add(weight(link), link.step);
  const Moments inverse = moments.inverse(1e-9);
  std::vector<Vertex> shares(links.size());
  for (std::size_t s = 0; s < links.size(); ++s) shares[s] = scaled_by(weight(links[s]), inverse.times(links[s].step));
  return shares;
}

AxisShares shares_along(std::span<const Link> links, std::span<const Vertex> gradient, std::size_t axis, double width) {
  const auto central = [&](std::size_t s) { return width * gradient[s][axis]; };
  Vertex bias{};
  for (std::size_t s = 0; s < links.size(); ++s) bias = moved(bias, abs(central(s)), links[s].step);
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

double overreach_at(std::span<const Link> links, const Vertex& to, std::size_t dimensions) {
  if (dimensions == 3) return clamped(least_reach(links, to) - 1, 0.0, 1.0);
  struct Nearest {
    Vertex step{};
    double alignment = -infinity;
  };
  std::array<Nearest, 2> nearest;  // on the right of the direction, and on its left
  for (const auto& [step, area] : links) {
    const double alignment = dot(step, to) / sqrt(dot(step, step));
    const double sine = cross(to, step)[2] / sqrt(dot(step, step) * dot(to, to));
    if (abs(sine) < 1e-9 && alignment > 0) return clamped(dot(to, step) / dot(step, step) - 1, 0.0, 1.0);
    if (Nearest& best = nearest[sine > 0 ? 1 : 0]; alignment > best.alignment) best = {step, alignment};
  }
  const auto& [right, left] = nearest;
  const double spanned = cross(right.step, left.step)[2];
  return spanned > 0 ? clamped((cross(to, left.step)[2] + cross(right.step, to)[2]) / spanned - 1, 0.0, 1.0) : 1;
}

}  // namespace bnlab
