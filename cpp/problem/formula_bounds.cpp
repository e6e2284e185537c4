// Interval arithmetic on a formula.
#include <algorithm>
#include <array>

#include "base/lanes.hpp"
#include "problem/formula.hpp"

namespace bnlab {

std::optional<Bounds> Formula::Operation::bounds(const Bounds* v) const {
  const auto is_wide = [&](std::size_t i) { return v[i].low < v[i].high; };
  if (name == "sin" || name == "cos") {
    const double middle = v[0].low / 2 + v[0].high / 2;
    const double reach = v[0].high / 2 - v[0].low / 2 + 1e-15 * (1 + abs(middle));  // Their slope is at most 1.
    return Bounds{max(-1.0, apply(&middle) - reach), min(1.0, apply(&middle) + reach)};
  }
  if (name == "tan" && is_wide(0)) return {};
  if (binding == power && v[0].low < 0 && is_wide(1)) return {};
  if ((name == "==" || name == "!=") && v[0].low <= v[1].high && v[1].low <= v[0].high) return Bounds{0, 1};

  // What is left is monotonic in each value on either side of 0, so its extremes are at the ends or at 0.
  Bounds result{infinity, -infinity};
  for (std::size_t choice = 0; choice < std::array{3U, 9U, 27U}[arity - 1]; ++choice) {
    std::array<double, 3> values{};
    for (std::size_t i = 0, rest = choice; i < arity; ++i, rest /= 3)
      values[i] = std::clamp(std::array{-infinity, 0.0, infinity}[rest % 3], v[i].low, v[i].high);
    const double value = apply(values.data());
    if (!std::isfinite(value)) return {};
    result = {min(result.low, value), max(result.high, value)};
  }
  return result;
}

std::optional<Bounds> Formula::bounds(Point low, Point high) const {
  if (look_up_) return {};
  std::vector<Bounds> stack(steps_.size());
  std::size_t top = 0;
  for (const Step& step : steps_) {
    std::optional<Bounds> value = Bounds{step.number, step.number};
    if (step.variable != nullptr) value = {low.*step.variable, high.*step.variable};
    if (step.operation != nullptr) value = step.operation->bounds(&stack[top -= step.operation->arity]);
    if (!value) return {};
    stack[top++] = *value;
  }
  return stack[0];
}

}  // namespace bnlab
