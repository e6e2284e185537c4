#include "problem/node.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "problem/limits.hpp"

namespace bnlab {
namespace {

std::string described(const Json& value) {
  if (value.is_array()) return "a list of " + std::to_string(value.items().size());
  if (value.is_object()) return "an object";
  return value.is_string() ? in_quotes(value.string()) : value.dump();
}

bool is_quoted_number(const Json& value) {
  char* end = nullptr;
  const double number = std::strtod(value.string().c_str(), &end);
  return !value.string().empty() && *end == '\0' && std::isfinite(number);
}

}  // namespace

bool Allowed::contains(double value) const {
  const bool within = (above_low ? value > low : value >= low) && value <= high;
  return std::isfinite(value) && within && (!whole || value == std::floor(value));
}

std::string Allowed::bounds() const {
  const std::string from = Json(low).dump();
  const std::string to = Json(high).dump();
  if (std::isinf(low)) return std::isinf(high) ? "" : "not above " + to;
  if (std::isinf(high)) return (above_low ? "greater than " : "not below ") + from;
  return above_low ? "greater than " + from + " and at most " + to : "from " + from + " to " + to;
}

std::string Allowed::words() const {
  const std::string limits = bounds();
  return (whole ? "a whole number" : "a finite number") + (limits.empty() ? "" : " " + limits);
}

std::string member_path(const std::string& parent, std::string_view key) {
  const std::string quoted = in_quotes(key);
  return (parent.empty() ? "" : parent + ".") + (key.empty() ? quoted : quoted.substr(1, quoted.size() - 2));
}

std::string item_path(const std::string& parent, std::size_t index) {
  return parent + "[" + std::to_string(index) + "]";
}

void add_issue(std::vector<Issue>& issues, Issue issue) {
  // One key may stand for both phases, and is then read twice.
  const auto is_same = [&](const Issue& other) { return other.path == issue.path && other.message == issue.message; };
  if (issues.size() < limits::listed_issues) {
    if (std::ranges::any_of(issues, is_same)) return;
    issues.push_back(std::move(issue));
  } else if (issues.size() == limits::listed_issues) {
    issues.push_back({"", "too-many", "there are more faults than these " + std::to_string(limits::listed_issues)});
  }
}

Node Node::operator[](std::string_view key) const { return {value().find(key), member_path(path_, key), *issues_}; }

Node Node::item(std::size_t index) const {
  const Json::Array& items = value().items();
  return {index < items.size() ? &items[index] : nullptr, item_path(path_, index), *issues_};
}

const Json& Node::value() const {
  static const Json null;
  return given() ? *value_ : null;
}

void Node::fault(std::string code, std::string message) const {
  add_issue(*issues_, {path_, std::move(code), (path_.empty() ? "a problem " : "") + std::move(message)});
}

void Node::reject(const std::string& expected, std::string code) const {
  if (given()) {
    fault(std::move(code), "must be " + expected + ", but is " + described(value()));
  } else {
    fault("missing", "is missing; give " + expected);
  }
}

bool Node::object(Names keys) const {
  if (!value().is_object()) {
    reject("an object with keys among " + alternatives(keys));
    return false;
  }
  for (const Json::Member& member : value().members()) {
    if (std::ranges::find(keys, member.key) != keys.end()) continue;
    (*this)[member.key].fault("unknown-key", "is not a known key" + suggestion(member.key, keys));
  }
  return true;
}

std::optional<std::size_t> Node::array(std::size_t least, const std::string& items) const {
  if (value().is_array() && value().items().size() >= least) return value().items().size();
  reject("a list of " + std::to_string(least) + " or more " + items);
  return std::nullopt;
}

std::optional<double> Node::number(const Allowed& range) const {
  if (value().is_number() && range.contains(value().number())) return value().number();
  const std::string expected = range.words() + (is_quoted_number(value()) ? ", written without quotes" : "");
  reject(expected, value().is_number() ? "out-of-range" : "wrong-type");
  return std::nullopt;
}

std::optional<std::vector<double>> Node::numbers(std::size_t least, const Allowed& range) const {
  const std::optional<std::size_t> size = array(least, "numbers");
  if (!size) return std::nullopt;
  std::vector<double> values;
  for (std::size_t i = 0; i < *size && issues_->size() <= limits::listed_issues; ++i) {
    // Only a fault needs the item's path, which costs more than the number.
    const Json& given = value().items()[i];
    const auto number = given.is_number() && range.contains(given.number()) ? given.number() : item(i).number(range);
    if (number) values.push_back(*number);
  }
  if (values.size() < *size) return std::nullopt;
  return values;
}

std::optional<std::vector<double>> Node::rising_numbers(std::size_t least) const {
  std::optional<std::vector<double>> values = numbers(least);
  for (std::size_t i = 1; values && i < values->size(); ++i) {
    const double before = (*values)[i - 1];
    if ((*values)[i] < before)
      item(i).reject("at least the " + path_.substr(path_.rfind('.') + 1) + " before it, " + Json(before).dump(),
                     "out-of-range");
  }
  return values;
}

std::optional<std::size_t> Node::choice(Names names) const {
  const auto name = std::ranges::find(names, value().string());
  if (name != names.end()) return static_cast<std::size_t>(name - names.begin());
  if (value().is_string()) {
    fault("unknown-name", in_quotes(value().string()) + " is not known" + suggestion(value().string(), names));
  } else {
    reject(alternatives(names));
  }
  return std::nullopt;
}

void Node::read(double& target, const Allowed& range) const {
  if (given()) target = number(range).value_or(target);
}

void Node::read(bool& target) const {
  if (value().is_boolean()) {
    target = value().boolean();
  } else if (given()) {
    reject("true or false");
  }
}

void Node::read(std::string& target) const {
  if (value().is_string()) {
    target = value().string();
  } else if (!value().is_null()) {
    reject("text in double quotes");
  }
}

}  // namespace bnlab
