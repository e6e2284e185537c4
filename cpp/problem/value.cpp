#include "problem/value.hpp"

#include <cmath>
#include <memory>

#include "base/lanes.hpp"
#include "mesh/mesh.hpp"
#include "problem/parse.hpp"

namespace bnlab {
namespace {

std::optional<Mesh> read_extent(const Node& node, std::size_t cells) {
  const std::optional<std::vector<double>> ends = node.numbers(2);
  if (ends && ends->size() == 2 && (*ends)[0] < (*ends)[1]) return Mesh{(*ends)[0], (*ends)[1], cells};
  if (ends) node.reject("a list of two rising numbers, from and to");
  return {};
}

/// Rows of values on equal cells that fill a box, like the pixels of an image. Beyond it the nearest cell holds.
std::optional<Formula> read_image(const Node& node, const Allowed& range) {
  if (!node.object({"x", "y", "values"})) return {};
  const std::size_t height = node["values"].array(1, "rows").value_or(0);
  const auto rows = std::make_shared<std::vector<std::vector<double>>>();
  for (std::size_t j = 0; j < height; ++j) {
    std::optional<std::vector<double>> row = node["values"].item(j).numbers(1, range);
    if (!row) return {};
    if (rows->emplace_back(*std::move(row)).size() == rows->front().size()) continue;
    node["values"].item(j).reject("as long as the first row");
    return {};
  }
  const std::optional<Mesh> x = read_extent(node["x"], height > 0 ? rows->front().size() : 0);
  const std::optional<Mesh> y = read_extent(node["y"], height);
  if (height == 0 || !x || !y) return {};
  return Formula([rows, x = *x, y = *y](Point at) { return (*rows)[y.containing(at.y)][x.containing(at.x)]; });
}

}  // namespace

std::optional<Formula> read_formula(const Node& node, const Allowed& range, const Parameters& parameters,
                                    Variables allowed) {
  if (allowed.y && node.value().is_object()) return read_image(node, range);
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
