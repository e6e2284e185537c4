// Arithmetic in place of a number: "0.332 * max(0, 1 - t / closing)". docs/problem-file.md has the grammar.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace bnlab {

using Parameters = std::vector<std::pair<std::string, double>>;

/// What a formula may depend on, besides the parameters.
struct Variables {
  bool x = false, t = false, y = false;
};

struct Point {
  double x = 0, t = 0, y = 0;

  double& along(std::size_t axis) { return axis == 0 ? x : y; }
};

/// Its message names the place in the formula and the cause.
struct FormulaFault : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class Formula {
 public:
  explicit Formula(double constant = 0);
  /// Throws `FormulaFault`.
  Formula(std::string_view text, const Parameters& parameters, Variables allowed);

  /// NaN if any part that counts is not a number: comparisons, `min` and `max` do not hide one.
  [[nodiscard]] double at(Point point) const;
  /// Where a value that is not finite first arises, as in "sqrt at character 5"; empty if the result is finite.
  [[nodiscard]] std::string culprit(Point point) const;
  [[nodiscard]] bool varies() const;
  [[nodiscard]] bool depends_on(double Point::* variable) const;

  /// Whether a parameter may be called this.
  static bool is_free_name(std::string_view name);

 private:
  struct Operation;
  class Parser;

  /// One step of the formula in postfix order: a number, a variable, or an operation on the values before it.
  struct Step {
    double number = 0;
    double Point::* variable = nullptr;
    const Operation* operation = nullptr;
    std::size_t column = 0;
  };

  double evaluate(Point point, const Step** culprit) const;

  std::vector<Step> steps_;
};

}  // namespace bnlab
