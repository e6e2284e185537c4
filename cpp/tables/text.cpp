#include "tables/text.hpp"

#include <utf8.h>

#include <algorithm>
#include <array>
#include <utility>

#include "base/text.hpp"

namespace bnlab::table {
namespace {

constexpr std::string_view no_break_space = "\u00A0";

unsigned byte_at(std::string_view bytes, std::size_t i) { return static_cast<unsigned char>(bytes[i]); }

/// Text copied from a web page has no-break spaces for spaces. Only those before a group of thousands are kept.
std::string with_plain_spaces(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t at = text.find(no_break_space); at != std::string_view::npos; at = text.find(no_break_space)) {
    plain += text.substr(0, at);
    text.remove_prefix(at + no_break_space.size());
    const auto digits = std::ranges::find_if_not(text, is_digit) - text.begin();
    plain += digits == 3 && !plain.empty() && is_digit(plain.back()) ? no_break_space : " ";
  }
  return plain += text;
}

void refuse_known_binary(std::string_view bytes) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 6> formats{{
      {"PK\3\4", "a zip archive or a spreadsheet workbook"},
      {"\xD0\xCF\x11\xE0", "a spreadsheet workbook"},
      {"\x1F\x8B", "compressed with gzip"},
      {"\x89HDF", "HDF5"},
      {"\x93NUMPY", "a NumPy array"},
      {"#!TDV", "in Tecplot's binary format"},
  }};
  for (const auto& [magic, name] : formats) {
    if (bytes.starts_with(magic)) {
      refuse(1, "binary", "the file is binary (" + std::string(name) + "); save the table as text, such as CSV");
    }
  }
}

void refuse_control_bytes(std::string_view text) {
  std::size_t line = 1;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const unsigned byte = byte_at(text, i);
    if (byte >= ' ') continue;
    if (byte == '\n' || (byte == '\r' && !text.substr(i).starts_with("\r\n"))) ++line;
    if (byte < '\t' || byte > '\r') {
      refuse(line, "binary",
             "the file is binary or damaged: it holds the control byte " + std::to_string(byte) +
                 "; save the table as text, such as CSV");
    }
  }
}

}  // namespace

std::optional<Line> Lines::next() {
  while (!rest_.empty()) {
    std::size_t end = 0;
    while (end < rest_.size() && rest_[end] != '\n' && rest_[end] != '\r') ++end;
    const Line line{++number_, rest_.substr(0, end)};
    rest_.remove_prefix(end);
    rest_.remove_prefix(std::min<std::size_t>(rest_.starts_with("\r\n") ? 2 : 1, rest_.size()));
    if (!trim(line.text).empty()) return line;
  }
  return std::nullopt;
}

std::string_view decode(std::string_view bytes, std::string& storage) {
  refuse_known_binary(bytes);
  const std::string_view text = to_utf8(bytes, storage);
  refuse_control_bytes(text);
  if (text.find(no_break_space) == std::string_view::npos) return text;
  return storage = with_plain_spaces(text);
}

std::string_view trim(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

std::string lower(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

bool is_one_of(std::string_view word, std::string_view list) {
  while (!list.empty()) {
    const std::size_t end = std::min(list.find(' '), list.size());
    if (list.substr(0, end) == word) return true;
    list.remove_prefix(std::min(end + 1, list.size()));
  }
  return false;
}

std::string printable(std::string_view text, std::size_t longest) {
  const std::string whole = utf8::replace_invalid(text);
  std::string result;
  auto next = whole.begin();
  for (std::size_t count = 0; next != whole.end(); ++count) {
    if (count == longest) return result + "...";
    const char32_t code = utf8::next(next, whole.end());
    utf8::append(code < ' ' || (code >= 0x7F && code < 0xA0) || code == 0xFEFF ? ' ' : code, result);
  }
  return result;
}

std::string in_quotes(std::string_view text) { return '"' + printable(trim(text)) + '"'; }

std::string counted(std::size_t count, std::string_view noun) {
  return std::to_string(count) + ' ' + std::string(noun) + (count == 1 ? "" : "s");
}

Issue at_line(std::size_t line, std::string code, std::string message) {
  return {"line " + std::to_string(line), std::move(code), std::move(message)};
}

void refuse(std::size_t line, std::string code, std::string message) {
  throw InputError({at_line(line, std::move(code), std::move(message))});
}

}  // namespace bnlab::table
