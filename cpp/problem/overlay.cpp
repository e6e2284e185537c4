#include "problem/overlay.hpp"

#include <fast_float/fast_float.h>

#include <charconv>
#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"
#include "problem/limits.hpp"
#include "problem/parse.hpp"

namespace bnlab {
namespace {

// NOLINTBEGIN(misc-no-recursion): at most limits::nesting deep

/// `rest` is what is left of `path` below `base`.
Json with_value(const Json& base, std::string_view rest, const Json& value, const std::string& path,
                std::size_t depth) {
  rest.remove_prefix(std::min(rest.find_first_not_of(".[]"), rest.size()));
  if (rest.empty()) return value;
  const std::string_view key = rest.substr(0, rest.find_first_of(".[]"));
  const std::string above = path.substr(0, path.find_last_not_of(".[", path.size() - rest.size() - 1) + 1);
  rest.remove_prefix(key.size());
  if (depth == limits::nesting) throw InputError(above, "too-deep", "has nothing so deep inside it");
  if (base.is_array()) {
    Json::Array items = base.items();
    std::size_t index = items.size();
    const char* const end = std::to_address(key.end());
    if (std::from_chars(std::to_address(key.begin()), end, index).ptr != end || index >= items.size()) {
      throw InputError(
          above, "out-of-range",
          "is a list of " + std::to_string(items.size()) + ", counted from 0, and has no item " + std::string(key));
    }
    items[index] = with_value(items[index], rest, value, path, depth + 1);
    return items;
  }
  if (base.is_number() || base.is_boolean())
    throw InputError(above, "wrong-type", "is one value, and has no keys to set");
  Json result = base.is_object() ? base : Json(Json::Object{});
  result.set(key, with_value(base[key], rest, value, path, depth + 1));
  Json::Object members = result.members();
  std::erase_if(members, [&](const Json::Member& member) { return member.key == key && member.value.is_null(); });
  return members;
}

Json merged(Json base, const Json& overrides) {
  if (!base.is_object()) return base;
  for (const auto& [key, value] : overrides.members()) {
    base.set(key, value.is_object() && base.find(key) != nullptr ? merged(base[key], value) : value);
  }
  return base;
}

// NOLINTEND(misc-no-recursion)

/// A misspelt parameter would be a new one, which changes nothing.
void require_parameter(const Json& base, std::string_view path) {
  constexpr std::string_view section = "parameters.";
  if (!path.starts_with(section) || path == section) return;
  const std::string_view name = path.substr(section.size(), path.find('.', section.size()) - section.size());
  std::vector<std::string_view> known;
  for (const Json::Member& parameter : base["parameters"].members()) known.push_back(parameter.key);
  if (known.empty()) throw InputError("parameters", "missing", "the problem has none, so none can be set");
  static_cast<void>(index_of("parameters", name, known));
}

}  // namespace

Json overlaid(Json base, const Json& overrides) {
  for (const auto& [key, value] : overrides.members()) {
    const bool is_path = key.find_first_of(".[") != std::string::npos && base.is_object();
    if (is_path) require_parameter(base, key);
    base = is_path ? with_value(base, key, value, key, 0) : merged(std::move(base), Json().set(key, value));
  }
  return base;
}

void fill_in(Json& document, std::string_view section, const Json& values) {
  Json part = document[section];
  if (!document.is_object() || (document.find(section) != nullptr && !part.is_object())) return;
  for (const auto& [key, value] : values.members()) {
    if (part.find(key) == nullptr) part.set(key, value);
  }
  document.set(section, std::move(part));
}

void add_setting(Json& overrides, std::string_view path, std::string_view value) {
  // A dot at the end makes a path of a single key too, so that it replaces and does not merge.
  const std::string key = std::string(path) + ".";
  double number = 0;
  const char* const end = std::to_address(value.end());
  const auto [stop, error] = fast_float::from_chars(value.data() + (value.starts_with('+') ? 1 : 0), end, number);
  try {
    overrides.set(
        key, error == std::errc() && stop == end && std::isfinite(number) ? Json(number) : parse_json(value).value);
  } catch (const InputError& fault) {
    if (value.starts_with('{') || value.starts_with('[')) throw InputError(std::string(path), "syntax", fault.what());
    overrides.set(key, value);
  }
}

}  // namespace bnlab
