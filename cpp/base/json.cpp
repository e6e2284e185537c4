#include "base/json.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <nlohmann/json.hpp>
#include <utility>

namespace bnlab {

struct Json::Contents {
  std::string string;
  Array items;
  Object members;
};

Json::Json() = default;
Json::Json(bool value) : kind_(Kind::boolean), number_(value ? 1 : 0) {}
Json::Json(double value) : kind_(Kind::number), number_(value) {}
Json::Json(const char* value) : Json(std::string(value)) {}
Json::Json(std::string_view value) : Json(std::string(value)) {}
Json::Json(std::string value) : kind_(Kind::string) { own_contents().string = std::move(value); }
Json::Json(Array items) : kind_(Kind::array) {
  if (!items.empty()) own_contents().items = std::move(items);
}
Json::Json(Object members) : kind_(Kind::object) {
  if (!members.empty()) own_contents().members = std::move(members);
}

Json::Json(const Json& other) : kind_(other.kind_), number_(other.number_) {
  if (other.contents_) own_contents() = *other.contents_;
}
Json::Json(Json&& other) noexcept = default;
Json& Json::operator=(const Json& other) { return *this = Json(other); }
Json& Json::operator=(Json&& other) noexcept = default;
Json::~Json() = default;

const Json::Contents& Json::contents() const {
  static const Contents none;
  return contents_ ? *contents_ : none;
}

Json::Contents& Json::own_contents() {
  if (!contents_) contents_ = std::make_unique<Contents>();
  return *contents_;
}

const std::string& Json::string() const { return contents().string; }
const Json::Array& Json::items() const { return contents().items; }
const Json::Object& Json::members() const { return contents().members; }

const Json* Json::find(std::string_view key) const {
  const auto member = std::ranges::find(members(), key, &Member::key);
  return member == members().end() ? nullptr : &member->value;
}

const Json& Json::operator[](std::string_view key) const {
  static const Json null;
  const Json* value = find(key);
  return value != nullptr ? *value : null;
}

Json& Json::set(std::string_view key, Json value) {
  kind_ = Kind::object;
  Object& members = own_contents().members;
  const auto member = std::ranges::find(members, key, &Member::key);
  if (member == members.end()) {
    members.push_back({std::string(key), std::move(value)});
  } else {
    member->value = std::move(value);
  }
  return *this;
}

Json& Json::push(Json value) {
  kind_ = Kind::array;
  own_contents().items.push_back(std::move(value));
  return *this;
}

namespace {

constexpr std::size_t line_width = 120;

std::string quoted(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

/// By what the library's `dump` calls, which itself would set up a whole writer for each number.
std::string number_text(double value) {
  if (!std::isfinite(value)) return "null";
  std::array<char, 32> digits{};
  std::string text(digits.data(), nlohmann::detail::to_chars(digits.data(), digits.data() + digits.size(), value));
  if (text.ends_with(".0") && text != "-0.0") text.resize(text.size() - 2);
  return text;
}

/// The items of an array, or the `"key": value` members of an object, with each value written by `write`.
template <class Write>
std::string entries(const Json& value, const std::string& separator, Write write) {
  std::string text;
  const auto add = [&](const std::string& label, const Json& entry) {
    if (!text.empty()) text += separator;
    text += label + write(entry, label.size());
  };
  for (const Json& item : value.items()) add("", item);
  for (const auto& member : value.members()) add(quoted(member.key) + ": ", member.value);
  return text;
}

std::string spaced_line(const Json& value) {
  const std::string inside = entries(value, ", ", [](const Json& entry, auto) { return spaced_line(entry); });
  if (inside.empty()) return value.dump();
  return value.is_array() ? "[" + inside + "]" : "{ " + inside + " }";
}

std::string indented(const Json& value, const std::string& margin, std::size_t label_width) {
  std::string line = spaced_line(value);
  const bool nested = !value.members().empty() ||
                      std::ranges::any_of(value.items(), [](const Json& item) { return !item.is_number(); });
  if (!nested || margin.size() + label_width + line.size() < line_width) return line;
  const std::string inner = margin + "  ";
  const std::string inside = entries(
      value, ",\n" + inner, [&](const Json& entry, std::size_t width) { return indented(entry, inner, width); });
  return line.front() + ("\n" + inner + inside + "\n" + margin) + line.back();
}

/// Straight onto the text, or a large table would be copied once for each level that it lies in.
void append_compact(std::string& text, const Json& value) {
  if (value.is_number()) {
    text += number_text(value.number());
  } else if (value.is_string()) {
    text += quoted(value.string());
  } else if (value.is_array()) {
    text += '[';
    for (const char* separator = ""; const Json& item : value.items()) {
      text += std::exchange(separator, ",");
      append_compact(text, item);
    }
    text += ']';
  } else if (value.is_object()) {
    text += '{';
    for (const char* separator = ""; const auto& [key, member] : value.members()) {
      text += std::exchange(separator, ",") + quoted(key) + ':';
      append_compact(text, member);
    }
    text += '}';
  } else {
    text += value.is_null() ? "null" : value.boolean() ? "true" : "false";
  }
}

}  // namespace

std::string Json::dump() const {
  std::string text;
  append_compact(text, *this);
  return text;
}

std::string Json::pretty() const { return indented(*this, "", 0) + "\n"; }

}  // namespace bnlab
