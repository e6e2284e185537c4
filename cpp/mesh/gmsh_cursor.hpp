// The words and numbers of a Gmsh file, one after the other.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "base/error.hpp"

namespace bnlab {

class GmshCursor {
 public:
  explicit GmshCursor(std::string_view bytes) : bytes_(bytes) {}

  /// These two read text in a binary file too. The word is empty at the end of the file.
  std::string_view word();
  std::string_view rest_of_line();
  /// Moves on to the next `text`, and says whether there is one.
  bool skip_to(std::string_view text);

  /// These are text unless `start_binary` was called since the last `word`.
  double real();
  std::int32_t integer();
  std::uint64_t count();

  /// Numbers are binary from the next line on, with counts of this many bytes.
  void start_binary(std::size_t count_bytes);

  /// At the last thing read.
  [[nodiscard]] InputError fault(const std::string& cause, const char* code = "broken-mesh") const;

 private:
  double whole_number(double low, double high);
  void copy_bytes(void* target, std::size_t size);

  std::string_view bytes_;
  std::size_t at_ = 0, last_ = 0;
  std::size_t count_bytes_ = 0;  ///< 0 in text.
  bool has_binary_ = false;
};

}  // namespace bnlab
