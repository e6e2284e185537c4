#include "problem/value.hpp"

#include <cmath>

#include "base/lanes.hpp"
#include "problem/parse.hpp"

namespace bnlab {

std::optional<Formula> read_formula(const Node& node, const Allowed& range, const Parameters& parameters,
                                    Variables allowed) {
  const std::string& text = node.value().string();
  if (text.empty() || spells_no_finite_number(text)) {
    const std::optional<double> number = node.number(range);
    return number ? std::optional(Formula(*number)) : std::nullopt;
  }
  try {
    return Formula(text, parameters, allowed);
  } catch (const FormulaFault& fault) {
    node.fault("formula", "the formula " + in_quotes(text) + ", " + fault.what());
    return std::nullopt;
  }
}

std::string place_text(Variables allowed, Point point) {
  if (allowed.y)
    return " at x = " + brief(point.x) + ", y = " + brief(point.y) + (point.t > 0 ? ", t = " + brief(point.t) : "");
  return allowed.x ? " at x = " + brief(point.x) : std::string(allowed.t ? " at t = " + brief(point.t) : "");
}

std::optional<double> checked_value(const Node& node, const Formula& formula, const Allowed& range, Variables allowed,
                                    Point point) {
  const double value = formula.at(point);
  if (range.contains(value)) return value;
  const std::string culprit = formula.culprit(point);
  node.fault("out-of-range", "must be " + range.words() + ", but " + in_quotes(node.value().string()) + " gives " +
                                 (std::isnan(value) ? "NaN" : brief(value)) +
                                 (formula.varies() ? place_text(allowed, point) : "") +
                                 (culprit.empty() ? "" : ", from the " + culprit));
  return std::nullopt;
}

std::optional<double> read_constant(const Node& node, const Allowed& range, const Parameters& parameters) {
  const std::optional<Formula> formula = read_formula(node, range, parameters, {});
  return formula ? checked_value(node, *formula, range, {}, {}) : std::nullopt;
}

Parameters read_parameter_values(const Node& node) {
  Parameters parameters;
  if (node.given() && !node.value().is_object()) node.reject(R"(an object such as { "closing": 0.022 })");
  for (const Json::Member& member : node.value().members()) {
    const Node entry = node[member.key];
    if (!Formula::is_free_name(member.key)) {
      entry.fault("conflict", "a parameter's name is of letters, digits and _, and is not x, y, t, pi or a function");
    }
    // One that has a fault stands in as 1, so that the formulas which use it are not all blamed.
    parameters.emplace_back(member.key, read_constant(entry, {}, parameters).value_or(1));
  }
  return parameters;
}

}  // namespace bnlab
