#include "problem/parse.hpp"

#include <cmath>
#include <cstdlib>
#include <nlohmann/json.hpp>
#include <utility>

#include "base/text.hpp"
#include "problem/limits.hpp"
#include "problem/node.hpp"

namespace bnlab {
namespace {

/// Receives the library's events. Its own tree would drop repeated keys silently and nest without limit.
struct Builder {
  struct Open {
    Json value;
    std::string key;
  };

  Parsed result;
  std::vector<Open> open;
  bool is_after_key = false;
  /// After a syntax error: where the last character that was read stands, and the token that it ended.
  std::size_t offset = 0;
  std::string token;

  bool read(std::string_view text) {
    return nlohmann::json::sax_parse(text, this, nlohmann::json::input_format_t::json, true, true);
  }

  bool null() { return add({}); }
  bool boolean(bool value) { return add(value); }
  bool number_integer(std::int64_t value) { return add(value); }
  bool number_unsigned(std::uint64_t value) { return add(value); }
  bool number_float(double value, const std::string& /*text*/) { return add(value); }
  bool string(std::string& value) { return add(std::move(value)); }
  static bool binary(nlohmann::json::binary_t& /*value*/) { return false; }
  bool start_object(std::size_t /*size*/) { return start(Json::Object{}); }
  bool start_array(std::size_t /*size*/) { return start(Json::Array{}); }
  bool end_object() { return end_array(); }

  bool end_array() {
    Json value = std::move(open.back().value);
    open.pop_back();
    return add(std::move(value));
  }

  bool key(std::string& name) {
    Open& object = open.back();
    object.key = std::move(name);
    is_after_key = true;
    if (object.value.members().size() >= limits::keys_per_object) {
      throw InputError(path(), "too-large", "an object may have " + std::to_string(limits::keys_per_object) + " keys");
    }
    if (object.value.find(object.key) != nullptr) {
      add_issue(result.issues, {path(), "repeated-key", "is given more than once; keep one"});
    }
    return true;
  }

  bool parse_error(std::size_t position, const std::string& last_token, const nlohmann::json::exception& /*error*/) {
    offset = position - 1;
    token = last_token;
    return false;
  }

  bool start(Json value) {
    if (open.size() >= limits::nesting) {
      throw InputError(path(), "too-deep", "is nested more than " + std::to_string(limits::nesting) + " levels deep");
    }
    is_after_key = false;
    open.push_back({std::move(value), ""});
    return true;
  }

  bool add(Json value) {
    is_after_key = false;
    if (open.empty()) {
      result.value = std::move(value);
    } else if (Open& parent = open.back(); parent.value.is_array()) {
      if (parent.value.items().size() == limits::items_per_list) {
        throw InputError(path(), "too-large", "a list may have " + std::to_string(limits::items_per_list) + " items");
      }
      parent.value.push(std::move(value));
    } else {
      parent.value.set(parent.key, std::move(value));
    }
    return true;
  }

  [[nodiscard]] std::string path() const {
    std::string text;
    for (const auto& [value, name] : open) {
      text = value.is_array() ? item_path(text, value.items().size()) : member_path(text, name);
    }
    return text;
  }
};

/// The run of characters around `offset` that could make a number or a bare word.
std::string_view word_at(std::string_view text, std::size_t offset) {
  constexpr std::string_view breaks = " \t\r\n,:[]{}\"/";
  if (offset >= text.size()) return {};
  const std::size_t begin = offset == 0 ? 0 : text.find_last_of(breaks, offset - 1) + 1;
  return text.substr(begin, text.find_first_of(breaks, offset) - begin);
}

/// The cause of a syntax error, from the text around it and from what was due there.
std::string explain(std::string_view text, const Builder& stopped) {
  constexpr std::string_view blanks = " \t\r\n";
  if (text.find_first_not_of(blanks) == std::string_view::npos) return "the text is empty";
  if (stopped.offset >= text.size()) return "the text ends before a bracket, a quote or a comment is closed";
  if (stopped.token.starts_with('"') && stopped.token.find('"', 1) == std::string::npos) {
    return R"(a closing quote is missing; or within quotes, write a backslash as \\ and a line break as \n)";
  }
  const char at = text[stopped.offset];
  const std::string_view word = at == '"' ? "" : word_at(text, stopped.offset);
  if (!word.empty() && !Builder().read(word)) {
    return in_quotes(word) +
           " is not JSON: keys and text need straight double quotes, and numbers read like -0.5 or 1e5";
  }
  const bool starts_a_value = std::string_view(",:]}/").find(at) == std::string_view::npos;
  const std::string_view head =
      text.substr(0, stopped.offset - (starts_a_value && word.size() > 1 ? word.size() - 1 : 0));
  const bool follows_comma = head.substr(0, head.find_last_not_of(blanks) + 1).ends_with(',');
  if (stopped.is_after_key) return starts_a_value ? "a colon is missing before this" : "a value is missing here";
  if (follows_comma && (at == '}' || at == ']')) return std::string("remove the comma before this ") + at;
  if (stopped.open.empty() || !starts_a_value) return "this " + std::string(1, at) + " is out of place";
  if (at == '"' || !follows_comma) return "a comma is missing before this";
  return word.empty() ? "a key is missing before this"
                      : "a number stands where a key should; a decimal number needs a point, not a comma";
}

Issue syntax_issue(std::string_view text, const Builder& stopped) {
  int line = 1;
  int column = 1;
  char previous = 0;
  for (const char c : text.substr(0, stopped.offset)) {
    const bool line_end = c == '\r' || c == '\n';
    if (line_end && (c == '\r' || previous != '\r')) ++line;
    if ((static_cast<unsigned char>(c) & 0xC0U) != 0x80) column = line_end ? 1 : column + 1;
    previous = c;
  }
  const std::string place = "line " + std::to_string(line) + ", column " + std::to_string(column) + ": ";
  return {"", "syntax", place + explain(text, stopped), line, column};
}

}  // namespace

Parsed parse_json(std::string_view bytes, std::size_t most_bytes) {
  if (bytes.size() > most_bytes) {
    throw InputError("", "too-large", "a problem file may have " + std::to_string(most_bytes >> 20U) + " MiB");
  }
  std::string storage;
  const std::string_view text = to_utf8(bytes, storage);
  Builder builder;
  if (builder.read(text)) return std::move(builder.result);
  const std::string word(word_at(text, builder.offset));
  if (spells_no_finite_number(word) && text[builder.offset] != '"') {
    throw InputError(builder.path(), "wrong-type", "must be a finite number, but is " + in_quotes(word));
  }
  throw InputError({syntax_issue(text, builder)});
}

bool spells_no_finite_number(const std::string& text) {
  char* end = nullptr;
  return !std::isfinite(std::strtod(text.c_str(), &end)) && *end == '\0';
}

}  // namespace bnlab
