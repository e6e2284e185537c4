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

/// Values on equal cells that fill a box, like the pixels of an image, with x varying fastest.
struct Image {
  std::vector<Mesh> axes;
  std::vector<double> values{};

  /// Beyond the box the nearest cell holds.
  [[nodiscard]] double at(Point point) const {
    std::size_t cell = 0;
    for (std::size_t a = axes.size(); a-- > 0;) cell = cell * axes[a].cells + axes[a].containing(point.along(a));
    return values[cell];
  }
};

/// Adds a row of numbers, a list of rows, or a list of layers, as `axis` says. The first of each sets the count.
// NOLINTNEXTLINE(misc-no-recursion): once for each axis
bool read_values(const Node& node, std::size_t axis, const Allowed& range, Image& image) {
  const std::array names{"number", "row", "layer"};
  const std::size_t count = node.array(1, names[axis] + std::string("s")).value_or(0);
  std::size_t& cells = image.axes[axis].cells;
  if (count == 0) return false;
  if (cells == 0) cells = count;
  if (count != cells) {
    node.reject(std::string("as long as the first ") + names[axis + 1]);
    return false;
  }
  if (axis == 0) {
    const std::optional<std::vector<double>> row = node.numbers(1, range);
    if (row) image.values.insert(image.values.end(), row->begin(), row->end());
    return row.has_value();
  }
  for (std::size_t k = 0; k < count; ++k) {
    if (!read_values(node.item(k), axis - 1, range, image)) return false;
  }
  return true;
}

/// In three dimensions one without a z is the same all along z.
std::optional<Formula> read_image(const Node& node, const Allowed& range, Variables allowed) {
  constexpr std::array<std::string_view, 4> keys{"x", "y", "values", "z"};
  if (!node.object(Names(keys).first(allowed.z ? 4 : 3))) return {};
  const auto image = std::make_shared<Image>();
  image->axes.assign(allowed.z && node["z"].given() ? 3 : 2, {.cells = 0});
  if (!read_values(node["values"], image->axes.size() - 1, range, *image)) return {};
  for (std::size_t a = 0; a < image->axes.size(); ++a) {
    const std::optional<Mesh> extent = read_extent(node[axis_names[a]], image->axes[a].cells);
    if (!extent) return {};
    image->axes[a] = *extent;
  }
  return Formula([image](Point point) { return image->at(point); });
}

}  // namespace

std::optional<Formula> read_formula(const Node& node, const Allowed& range, const Parameters& parameters,
                                    Variables allowed) {
  if (allowed.y && node.value().is_object()) return read_image(node, range, allowed);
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
  if (allowed.y) {
    return " at x = " + brief(point.x) + ", y = " + brief(point.y) + (allowed.z ? ", z = " + brief(point.z) : "") +
           (point.t > 0 ? ", t = " + brief(point.t) : "");
  }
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
