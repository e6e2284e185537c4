// Arithmetic in place of a number: "0.332 * max(0, 1 - t / closing)". docs/problem-file.md has the grammar.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace bnlab {

using Parameters = std::vector<std::pair<std::string, double>>;

/// What a formula may depend on, besides the parameters.
struct Variables {
  bool x = false, t = false, y = false, z = false;
};

struct Point {
  double x = 0, t = 0, y = 0, z = 0;

  static constexpr double Point::* coordinate(std::size_t axis) {
    return axis == 0 ? &Point::x : (axis == 1 ? &Point::y : &Point::z);
  }
  double& along(std::size_t axis) { return this->*coordinate(axis); }
};

inline constexpr std::array<std::string_view, 3> axis_names{"x", "y", "z"};

struct Bounds {
  double low, high;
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
  /// One that looks its finite values up by the coordinates.
  explicit Formula(std::function<double(Point)> look_up) : look_up_(std::move(look_up)) {}

  /// NaN if any part that counts is not a number: comparisons, `min` and `max` do not hide one.
  [[nodiscard]] double at(Point point) const;
  /// Where a value that is not finite first arises, as in "sqrt at character 5"; empty if the result is finite.
  [[nodiscard]] std::string culprit(Point point) const;
  /// Bounds on the values between two corners, by interval arithmetic. None where a value may not be finite.
  [[nodiscard]] std::optional<Bounds> bounds(Point low, Point high) const;
  [[nodiscard]] bool varies() const;
  [[nodiscard]] bool depends_on(double Point::* variable) const;

  /// Whether a parameter may be called this. Only three dimensions take z away.
  static bool is_free_name(std::string_view name);

 private:
  struct Operation {
    using Values = const double*;

    std::string_view name;
    std::size_t arity;
    int binding;  ///< Of an operator between two values: the higher, the tighter. Otherwise 0.
    double (*apply)(Values v);

    static constexpr int comparison = 3, product = 5, power = 6;
    static double raised(Values v);
    static std::span<const Operation> all();
    static const Operation& named(std::string_view name);
    [[nodiscard]] bool is_function() const { return name[0] >= 'a' && name[0] <= 'z'; }
    [[nodiscard]] std::optional<Bounds> bounds(const Bounds* v) const;
  };
  class Parser;

  /// One step of the formula in postfix order: a number, a variable, or an operation on the values before it.
  struct Step {
    double number = 0;
    double Point::* variable = nullptr;
    const Operation* operation = nullptr;
    std::size_t column = 0;
  };

  /// The value, and if that is not finite, the step at which it first was not.
  [[nodiscard]] std::pair<double, const Step*> evaluate(Point point) const;

  std::vector<Step> steps_;
  std::function<double(Point)> look_up_;  ///< In place of the steps.
};

}  // namespace bnlab
