#include "mesh/gmsh_cursor.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

#include "base/number.hpp"
#include "base/text.hpp"

namespace bnlab {

std::string_view GmshCursor::word() {
  const auto skip = [&](bool blanks) {
    while (at_ < bytes_.size() && (static_cast<unsigned char>(bytes_[at_]) <= ' ') == blanks) ++at_;
  };
  count_bytes_ = 0;
  skip(true);
  if (at_ < bytes_.size()) last_ = at_;
  const std::size_t start = at_;
  skip(false);
  return bytes_.substr(start, at_ - start);
}

std::string_view GmshCursor::rest_of_line() {
  const std::string_view line = bytes_.substr(at_, bytes_.find_first_of("\r\n", at_) - at_);
  at_ += line.size();
  return line;
}

bool GmshCursor::skip_to(std::string_view text) {
  at_ = std::min(bytes_.find(text, at_), bytes_.size());
  return at_ < bytes_.size();
}

void GmshCursor::start_binary(std::size_t count_bytes) {
  rest_of_line();
  char end = 0;
  copy_bytes(&end, 1);
  if (end != '\n') throw fault("its line ends have been changed; copy it as a binary file");
  count_bytes_ = count_bytes;
  has_binary_ = true;
}

void GmshCursor::copy_bytes(void* target, std::size_t size) {
  static_assert(std::endian::native == std::endian::little);
  last_ = at_;
  if (size > bytes_.size() - at_) throw fault("the file is cut short");
  std::memcpy(target, &bytes_[at_], size);
  at_ += size;
}

double GmshCursor::real() {
  if (count_bytes_ > 0) {
    double value = 0;
    copy_bytes(&value, sizeof value);
    return value;
  }
  const std::string_view text = word();
  if (text.empty()) throw fault("the file is cut short");
  const LeadingNumber number = leading_number(text);
  if (number.length != text.size())
    throw fault("a number is due, but there is " + in_quotes(to_utf8(text.substr(0, 40))));
  return number.value;
}

double GmshCursor::whole_number(double low, double high) {
  const double value = real();
  if (value >= low && value <= high && value == std::floor(value)) return value;
  throw fault(brief(value) + " is no count or tag");
}

std::int32_t GmshCursor::integer() {
  if (count_bytes_ == 0) return static_cast<std::int32_t>(whole_number(-0x1p31, 0x1p31 - 1));
  std::int32_t value = 0;
  copy_bytes(&value, sizeof value);
  return value;
}

std::uint64_t GmshCursor::count() {
  if (count_bytes_ == 0) return static_cast<std::uint64_t>(whole_number(0, 0x1p53));
  std::uint64_t value = 0;
  copy_bytes(&value, count_bytes_);
  return value;
}

InputError GmshCursor::fault(const std::string& cause, const char* code) const {
  const std::string place = has_binary_
                                ? "byte " + std::to_string(last_)
                                : "line " + std::to_string(1 + std::ranges::count(bytes_.substr(0, last_), '\n'));
  return {"", code, place + ": " + cause};
}

}  // namespace bnlab
