#include "problem/constants.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <functional>

#include "problem/limits.hpp"
#include "problem/value.hpp"

namespace bnlab {
namespace {

/// The numbers at and under these keys are constants. A key of a list stands for each of its items.
constexpr auto places = std::to_array<std::string_view>(
    {"domain.", "endTime.", "phase1.at.", "phase1.eos.", "phase2.at.", "phase2.eos.", "geometry.area.x.",
     "geometry.area.area.", "initial.x0.", "initial.regions.until.", "sources.", "probes.x.", "probes.y.", "probes.z.",
     "numerics.cells.", "numerics.cfl."});
/// These hold words, a table's data, or a formula that may vary.
constexpr auto other_keys =
    std::to_array<std::string_view>({"type", "rho", "e", "p", "traces", "evaporationOnly", "freeFall", "heat"});

using Change = std::function<Json(const Json& value, const std::string& path)>;

/// The value with each of its constants changed. `keys` is the path without its indices.
// NOLINTNEXTLINE(misc-no-recursion): at most limits::nesting deep
Json changed_constants(const Json& value, const Change& change, const std::string& path, const std::string& keys) {
  const bool is_within = std::ranges::any_of(places, [&](std::string_view place) { return keys.starts_with(place); });
  if (!is_within && std::ranges::none_of(places, [&](std::string_view place) { return place.starts_with(keys); }))
    return value;
  if (value.is_array()) {
    Json::Array items;
    for (const Json& item : value.items())
      items.push_back(changed_constants(item, change, item_path(path, items.size()), keys));
    return items;
  }
  if (!value.is_object()) return is_within ? change(value, path) : value;
  Json::Object members;
  for (const auto& [key, member] : value.members()) {
    const bool is_other = std::ranges::find(other_keys, key) != other_keys.end();
    members.push_back(
        {key, is_other ? member : changed_constants(member, change, member_path(path, key), keys + key + ".")});
  }
  return members;
}

/// A number in quotes is a slip, of which the readers tell.
bool may_be_formula(const std::string& text) {
  char* end = nullptr;
  static_cast<void>(std::strtod(text.c_str(), &end));
  return *end != '\0' && text != "instant";
}

}  // namespace

WorkedOut worked_out(const Json& document) {
  std::vector<Issue> listed_later;
  const Parameters parameters = read_parameter_values(Node(document.find("parameters"), "", listed_later));
  WorkedOut result;
  Json::Object formulas;
  const auto work_out = [&](const Json& value, const std::string& path) -> Json {
    if (!may_be_formula(value.string())) return value;
    if (formulas.size() == limits::constants)
      throw InputError(path, "too-large",
                       "a problem may have " + std::to_string(limits::constants) + " formulas in place of constants");
    const std::optional<double> number = read_constant(Node(&value, path, result.faults), {}, parameters);
    if (!number) return value;
    formulas.push_back({path, Json().set("formula", value).set("value", *number)});
    return *number;
  };
  result.document = changed_constants(document, work_out, "", "");
  if (!formulas.empty()) result.formulas = std::move(formulas);
  return result;
}

void WorkedOut::explain(std::vector<Issue>& issues) const {
  const bool has_parameters = !document["parameters"].members().empty();
  for (Issue& issue : issues) {
    if (issue.code == "unknown-key") continue;
    if (const Json* const known = formulas.find(issue.path))
      issue.message += " (from the formula " + in_quotes((*known)["formula"].string()) + ")";
    const auto fault = std::ranges::find(faults, issue.path, &Issue::path);
    if (fault == faults.end() || issue.code != "wrong-type") continue;
    // Without parameters, text that is no formula was hardly meant as one.
    if (has_parameters || fault->code != "formula") issue = *fault;
  }
}

Json with_formulas(Json document) {
  if (!document["formulas"].is_object() || document["formulas"].members().size() > limits::constants) return document;
  const auto put_back = [&formulas = document["formulas"]](const Json& value, const std::string& path) {
    const Json& known = formulas[path];
    return known["formula"].is_string() && value.is_number() && value.number() == known["value"].number()
               ? known["formula"]
               : value;
  };
  Json::Object members = changed_constants(document, put_back, "", "").members();
  std::erase_if(members, [](const Json::Member& member) { return member.key == "formulas"; });
  return members;
}

}  // namespace bnlab
