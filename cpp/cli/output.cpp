#include "cli/output.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <charconv>
#include <filesystem>
#include <optional>
#include <system_error>
#include <utility>

#include "base/error.hpp"
#include "cli/world.hpp"

namespace bnlab::cli {
namespace {

namespace fs = std::filesystem;

std::string last_error() { return std::generic_category().message(errno); }

/// N for /dev/fd/N, by whichever name of that folder.
std::optional<int> descriptor_named(const fs::path& path) {
  const std::string name = path.filename().string();
  std::error_code error;
  int number = 0;
  const auto [stop, fault] = std::from_chars(name.data(), name.data() + name.size(), number);
  if (fault != std::errc() || *stop != '\0' || !fs::equivalent(path.parent_path(), "/dev/fd", error)) return {};
  return number;
}

/// Follows links, even to a file that does not exist yet, but not past an open descriptor: the file behind that is
/// the shell's, which may be adding to it.
fs::path behind_links(fs::path path) {
  constexpr int most_links = 40;
  std::error_code error;
  for (int i = 0; i < most_links && !descriptor_named(path) && fs::is_symlink(path, error); ++i)
    path = path.parent_path() / fs::read_symlink(path, error);
  return path;
}

bool reaches_disk(int descriptor) {
#ifdef F_FULLFSYNC
  // On macOS fsync leaves the data in the drive's cache. Not every file system there has the stronger call.
  if (fcntl(descriptor, F_FULLFSYNC) == 0) return true;
#endif
  return fsync(descriptor) == 0;
}

}  // namespace

Output::Output(std::string path, Of whose)
    : path_(std::move(path)), is_own_(whose == Of::this_rank || world().leads()) {
  if (!is_own_) return;
  const fs::path place = path_.empty() || path_ == "-" ? "/dev/fd/1" : behind_links(fs::absolute(path_));
  const std::optional<int> descriptor = descriptor_named(place);
  if (place == "/dev/fd/1" || descriptor == STDOUT_FILENO) {
    path_ = "standard output";
    file_ = stdout;
    return;
  }
  std::error_code error;
  const fs::file_status status = fs::status(place, error);
  const bool is_new = status.type() == fs::file_type::not_found;
  if (descriptor) {
    file_ = fdopen(dup(*descriptor), "wb");
  } else if (is_new || access(place.c_str(), W_OK) == 0) {
    if (is_new || is_regular_file(status)) target_ = fs::weakly_canonical(place, error).string();
    open();
  }
  if (file_ == nullptr) throw InputError(path_, "unwritable", "cannot be written: " + last_error());
  // That was a trial. With no draft while the command computes, an interrupted one leaves nothing behind.
  if (!target_.empty()) discard();
}

Output::~Output() { discard(); }

void Output::open() {
  if (target_.empty()) {
    file_ = std::fopen(path_.c_str(), "wb");
    return;
  }
  // A process that was killed may have left a draft, and in a container every run has the same process id.
  for (pid_t number = getpid(); file_ == nullptr; ++number) {
    const std::string draft = target_ + "." + std::to_string(number) + ".part";
    file_ = std::fopen(draft.c_str(), "wbx");
    if (file_ != nullptr) draft_ = draft;
    if (file_ == nullptr && errno != EEXIST) return;
  }
}

void Output::discard() {
  if (file_ != nullptr && file_ != stdout) static_cast<void>(std::fclose(file_));
  if (!draft_.empty()) static_cast<void>(std::remove(draft_.c_str()));
  file_ = nullptr;
  draft_.clear();
}

void Output::fail() const { throw std::runtime_error(path_ + ": writing failed: " + last_error()); }

void Output::write(std::string_view text) {
  if (!is_own_) return;
  if (file_ == nullptr) open();
  if (file_ == nullptr || std::fwrite(text.data(), 1, text.size(), file_) != text.size()) fail();
}

void Output::flush() {
  if (is_own_ && (std::fflush(file_) != 0 || std::ferror(file_) != 0)) fail();
}

void Output::sync() {
  if (file_ == nullptr) return;
  flush();
  if (!target_.empty() && !reaches_disk(fileno(file_))) fail();
}

void Output::replace_target() {
  if (draft_.empty()) return;
  std::error_code error;
  if (const auto old = fs::status(target_, error); exists(old)) fs::permissions(draft_, old.permissions(), error);
  if (std::rename(draft_.c_str(), target_.c_str()) != 0) fail();
  draft_.clear();
}

void Output::publish() {
  sync();
  replace_target();
}

void Output::commit() {
  write("");
  flush();
  if (target_.empty()) return;
  if (std::fclose(std::exchange(file_, nullptr)) != 0) fail();
  replace_target();
}

std::string exact_text(double value) {
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr};
}

}  // namespace bnlab::cli
