// Where a command's data goes.
#pragma once

#include <cstdio>
#include <string>
#include <string_view>

namespace bnlab::cli {

/// A stream, or a file that is replaced whole by `commit` and is otherwise left as it was.
class Output {
 public:
  /// The other ranks' writes to a file of the leader's do nothing.
  enum class Of : unsigned char { the_leader, this_rank };

  /// An empty path or `-` is standard output. Make it before computing: it throws `InputError` if it cannot write.
  explicit Output(std::string path, Of whose = Of::the_leader);
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  ~Output();

  void write(std::string_view text);
  void flush();
  /// Waits until what has been written is on the disk, so that a power cut cannot lose the old file and the new.
  void sync();
  /// For a file that is of use before it is complete: replaces the old one with what has been written, if anything has.
  /// Later writes add to it.
  void publish();
  void commit();
  [[nodiscard]] bool is_standard() const { return file_ == stdout; }
  /// The regular file to replace, behind any link; empty for a stream or a device.
  [[nodiscard]] const std::string& target() const { return target_; }
  [[nodiscard]] bool same_file_as(const Output& other) const { return !target_.empty() && target_ == other.target_; }

 private:
  void open();
  void discard();
  void replace_target();
  [[noreturn]] void fail() const;

  std::string path_;
  std::string target_;
  std::string draft_;  ///< Beside the target, until it takes the target's name.
  std::FILE* file_ = nullptr;
  bool is_own_;
};

/// The shortest text that reads back as the same number.
std::string exact_text(double value);

}  // namespace bnlab::cli
