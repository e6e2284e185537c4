#include "cli/output.hpp"

#include <unistd.h>

#include <array>
#include <cerrno>
#include <charconv>
#include <filesystem>
#include <system_error>
#include <utility>

#include "base/error.hpp"

namespace bnlab::cli {
namespace {

namespace fs = std::filesystem;

std::string last_error() { return std::generic_category().message(errno); }

}  // namespace

Output::Output(std::string path) : path_(std::move(path)) {
  if (path_.empty() || path_ == "-" || path_ == "/dev/stdout") {
    path_ = "standard output";
    file_ = stdout;
    return;
  }
  std::error_code error;
  const fs::file_status status = fs::status(path_, error);
  if (!exists(status) || is_regular_file(status)) target_ = fs::weakly_canonical(fs::absolute(path_), error).string();
  if (!exists(status) || access(path_.c_str(), W_OK) == 0) open();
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
  const std::string draft = target_ + "." + std::to_string(getpid()) + ".part";
  file_ = std::fopen(draft.c_str(), "wbx");
  if (file_ != nullptr) draft_ = draft;
}

void Output::discard() {
  if (file_ != nullptr && file_ != stdout) static_cast<void>(std::fclose(file_));
  if (!draft_.empty()) static_cast<void>(std::remove(draft_.c_str()));
  file_ = nullptr;
  draft_.clear();
}

void Output::fail() const { throw std::runtime_error(path_ + ": writing failed: " + last_error()); }

void Output::write(std::string_view text) {
  if (file_ == nullptr) open();
  if (file_ == nullptr || std::fwrite(text.data(), 1, text.size(), file_) != text.size()) fail();
}

void Output::sync() {
  if (!target_.empty() && (std::fflush(file_) != 0 || fsync(fileno(file_)) != 0)) fail();
}

void Output::commit() {
  write("");
  if (std::fflush(file_) != 0) fail();
  if (target_.empty()) return;
  if (std::fclose(std::exchange(file_, nullptr)) != 0) fail();
  std::error_code error;
  if (const auto old = fs::status(target_, error); exists(old)) fs::permissions(draft_, old.permissions(), error);
  if (std::rename(draft_.c_str(), target_.c_str()) != 0) fail();
  draft_.clear();
}

std::string exact_text(double value) {
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr};
}

}  // namespace bnlab::cli
