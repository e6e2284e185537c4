#include "base/text.hpp"

#include <utf8.h>

#include <algorithm>
#include <numeric>
#include <optional>
#include <vector>

#include "base/error.hpp"
#include "base/json.hpp"

namespace bnlab {
namespace {

constexpr std::size_t longest_quote = 40;

unsigned byte(char c) { return static_cast<unsigned char>(c); }
bool continues_a_character(char c) { return (byte(c) & 0xC0U) == 0x80; }

/// Which byte of each pair is the high one, if the text is UTF-16: by its mark, or by the zero beside its first letter.
std::optional<std::size_t> utf16_high_byte(std::string_view bytes) {
  if (bytes.size() < 2 || bytes[0] == bytes[1]) return std::nullopt;
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == 0) return 1;
  if (bytes.starts_with("\xFE\xFF") || bytes[0] == 0) return 0;
  return std::nullopt;
}

std::u16string utf16_units(std::string_view bytes, std::size_t high) {
  std::u16string units(bytes.size() / 2, 0);
  for (std::size_t i = 0; i < units.size(); ++i) {
    units[i] = static_cast<char16_t>((byte(bytes[2 * i + high]) << 8U) | byte(bytes[2 * i + 1 - high]));
  }
  return units;
}

/// Windows-1252 is the start of Unicode, but for 32 signs.
std::u16string windows_1252_units(std::string_view bytes) {
  constexpr std::u16string_view from_0x80 = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  std::u16string units;
  for (const char c : bytes) units += byte(c) / 32 == 4 ? from_0x80[byte(c) % 32] : static_cast<char16_t>(byte(c));
  return units;
}

char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

/// Levenshtein's distance, blind to case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (const char c : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (lower(c) == lower(b[j - 1]) ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string_view to_utf8(std::string_view bytes, std::string& storage) {
  const auto high = utf16_high_byte(bytes);
  try {
    if (high || !utf8::is_valid(bytes))
      bytes = storage = utf8::utf16to8(high ? utf16_units(bytes, *high) : windows_1252_units(bytes));
  } catch (const utf8::invalid_utf16&) {
    throw InputError("", "binary", "the file is binary or damaged: it starts as UTF-16, but is not; save it as UTF-8");
  }
  return bytes.substr(utf8::starts_with_bom(bytes) ? 3 : 0);
}

std::string to_utf8(std::string_view bytes) {
  std::string storage;
  return std::string(to_utf8(bytes, storage));
}

std::string in_quotes(std::string_view text) {
  // Each key that a reader looks up comes here, and the writer of JSON would take a third of the reading's time.
  const auto is_plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
  if (text.size() <= longest_quote)
    return std::ranges::all_of(text, is_plain) ? '"' + std::string(text) + '"' : Json(text).dump();
  std::size_t end = longest_quote;
  while (end > 0 && continues_a_character(text[end])) --end;
  return Json(std::string(text.substr(0, end)) + "...").dump();
}

std::string alternatives(Names names) {
  std::string text;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (i > 0) text += i + 1 < names.size() ? ", " : " or ";
    text += in_quotes(names[i]);
  }
  return text;
}

std::string suggestion(std::string_view word, Names known) {
  word = word.substr(0, longest_quote);
  const auto distance = [&](std::string_view name) { return edit_distance(word, name); };
  const auto nearest = std::ranges::min_element(known, {}, distance);
  if (nearest == known.end()) return "";
  const bool near = 2 * distance(*nearest) <= std::max(word.size(), nearest->size());
  return near ? "; did you mean " + in_quotes(*nearest) + "?" : "; use " + alternatives(known);
}

std::size_t index_of(const std::string& path, std::string_view word, Names known) {
  const auto name = std::ranges::find(known, word);
  if (name != known.end()) return static_cast<std::size_t>(name - known.begin());
  throw InputError(path, "unknown-name", in_quotes(word) + " is not known" + suggestion(word, known));
}

}  // namespace bnlab
