#include "tables/number.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "base/number.hpp"
#include "tables/text.hpp"

namespace bnlab::table {
namespace {

using Kind = Number::Kind;

/// A number that underflows is 0, and one that overflows is infinite.
std::optional<double> parse(std::string_view text) {
  const LeadingNumber number = leading_number(text);
  if (number.length != text.size() || text.empty()) return std::nullopt;
  return number.value;
}

Number classified(double value) {
  return std::isfinite(value) ? Number{Kind::finite, value} : Number{Kind::not_finite};
}

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
}

/// Removes `mark` if it stands exactly between the thousands of the whole part.
bool ungroup(std::string& text, char mark) {
  const std::size_t start = text.starts_with('-') ? 1 : 0;
  std::size_t end = start;
  while (end < text.size() && (is_digit(text[end]) || text[end] == mark)) ++end;
  if (end == start || text[start] == '0' || text[start] == mark || text.find(mark, end) != std::string::npos) {
    return false;
  }
  for (std::size_t i = start; i < end; ++i) {
    if ((text[i] == mark) != ((end - i) % 4 == 0)) return false;
  }
  std::erase(text, mark);
  return true;
}

/// Fortran writes D or Q for E, and drops the letter when the exponent has three digits.
void respell_exponent(std::string& text) {
  const std::size_t at = text.find_first_of("dDqQ+-", 1);
  if (at == std::string::npos || (!is_digit(text[at - 1]) && text[at - 1] != '.')) return;
  if (is_letter(text[at])) {
    text[at] = 'e';
  } else if (text.size() - at == 4 && text.find('.') < at) {
    text.insert(at, 1, 'e');
  }
}

/// Rewrites the marks as C has them and records them in `style`. False if they contradict it.
bool respell_marks(std::string& text, NumberStyle& style) {
  const std::size_t last = text.find_last_of(".,");
  if (last == std::string::npos) return true;
  const char mark = text[last];
  const char other = mark == '.' ? ',' : '.';
  if (style.decimal == other) return style.grouped && ungroup(text, mark);
  if (text.find(other) != std::string::npos && ungroup(text, other)) style.grouped = true;
  style.decimal = mark;
  std::ranges::replace(text, mark, '.');
  return true;
}

/// How C libraries, MATLAB and spreadsheets spell a failed value, beyond `nan` and `inf`.
bool is_failed_value(std::string_view cell) {
  const std::string word = lower(cell.substr(cell.starts_with('-') ? 1 : 0));
  return word.starts_with("1.#") || is_one_of(word, "nanq nans qnan snan na n/a #n/a #div/0! #value! #num! #ref!");
}

Number read_unusual(std::string_view cell, NumberStyle& style) {
  if (cell.find("***") != std::string_view::npos && std::ranges::none_of(cell, is_letter)) return {Kind::stars};
  constexpr std::size_t longest = 400;
  if (cell.size() > longest || cell.ends_with(',')) return {};
  if (is_failed_value(cell)) return {Kind::not_finite};

  std::string text(cell);
  replace_all(text, "\u2212", "-");
  for (const std::string_view space : {"\u00A0", "\u202F"}) replace_all(text, space, "'");
  if (text.find('\'') != std::string::npos && !ungroup(text, '\'')) return {};
  NumberStyle learnt = style;
  if (!respell_marks(text, learnt)) {
    return {text.find_first_not_of("0123456789.,eEdD+-") == std::string::npos ? Kind::mixed_marks : Kind::text};
  }
  respell_exponent(text);
  const auto value = parse(text);
  if (!value) return {};
  style = learnt;
  return classified(*value);
}

}  // namespace

Number read_number(std::string_view cell, NumberStyle& style) {
  if (cell.empty()) return {Kind::empty};
  if (cell.size() > 1 && cell[0] == '+' && cell[1] != '-') cell.remove_prefix(1);
  if (style.decimal == '.') {
    if (const auto value = parse(cell)) return classified(*value);
  }
  return read_unusual(cell, style);
}

Number read_number(std::string_view cell) {
  NumberStyle style;
  return read_number(cell, style);
}

std::string number_fault(std::string_view cell, Number::Kind kind) {
  switch (kind) {
    case Kind::empty: return "the value is missing";
    case Kind::not_finite: return in_quotes(cell) + " is not a finite number";
    case Kind::stars: return in_quotes(cell) + " is Fortran's mark for a number too wide for its format";
    case Kind::mixed_marks:
      return in_quotes(cell) +
             " has another decimal mark than the values above it; use one mark, and none for thousands";
    default: return in_quotes(cell) + " is not a number";
  }
}

}  // namespace bnlab::table
