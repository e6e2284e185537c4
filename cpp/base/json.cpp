#include "base/json.hpp"

#include <algorithm>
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

using LibraryJson = nlohmann::ordered_json;

/// The library writes a double as 2.0, and an integer as 2. From 1e15 on it writes an exponent.
bool is_written_whole(double value) {
  return std::abs(value) < 1e15 && value == std::trunc(value) && (value != 0 || !std::signbit(value));
}

/// Of a value that is neither a list nor an object.
LibraryJson to_library(const Json& value) {
  if (value.is_null()) return nullptr;
  if (value.is_boolean()) return value.boolean();
  if (value.is_string()) return value.string();
  if (is_written_whole(value.number())) return static_cast<std::int64_t>(value.number());
  return value.number();
}

/// The library gets no list or object. It would allocate to destroy one, and so end a program whose memory is full.
void append_to(std::string& text, const Json& value) {
  if (!value.is_array() && !value.is_object()) {
    text += to_library(value).dump(-1, ' ', false, LibraryJson::error_handler_t::replace);
    return;
  }
  text += value.is_array() ? '[' : '{';
  for (const Json& item : value.items()) {
    append_to(text, item);
    text += ',';
  }
  for (const auto& [key, member] : value.members()) {
    append_to(text, Json(key));
    text += ':';
    append_to(text, member);
    text += ',';
  }
  if (text.back() == ',') text.pop_back();
  text += value.is_array() ? ']' : '}';
}

std::string joined(const std::vector<std::string>& entries, const std::string& separator) {
  std::string text;
  for (const std::string& entry : entries) text.append(text.empty() ? "" : separator).append(entry);
  return text;
}

/// `label` and the value, on one line if that fits. A list of numbers always stays on one.
std::string laid_out(const std::string& label, const Json& value, const std::string& margin) {
  if (value.items().empty() && value.members().empty()) return label + value.dump();
  if (value.is_array() && std::ranges::all_of(value.items(), &Json::is_number)) {
    std::string line = label;
    for (const char c : value.dump()) line.append(1, c).append(c == ',' ? " " : "");
    return line;
  }
  const std::string inner = margin + "  ";
  std::vector<std::string> entries;
  for (const Json& item : value.items()) entries.push_back(laid_out("", item, inner));
  for (const auto& [key, member] : value.members()) entries.push_back(laid_out(Json(key).dump() + ": ", member, inner));
  const std::string inside = joined(entries, ", ");
  std::string line = label + (value.is_array() ? "[" + inside + "]" : "{ " + inside + " }");
  if (margin.size() + line.size() < line_width) return line;
  return label + line[label.size()] + "\n" + inner + joined(entries, ",\n" + inner) + "\n" + margin + line.back();
}

}  // namespace

std::string Json::dump() const {
  std::string text;
  append_to(text, *this);
  return text;
}

std::string Json::pretty() const { return laid_out("", *this, "") + "\n"; }

}  // namespace bnlab
