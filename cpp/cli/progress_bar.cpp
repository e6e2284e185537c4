#include "cli/progress_bar.hpp"

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <string>

#include "base/error.hpp"
#include "cli/world.hpp"

namespace bnlab::cli {
namespace {

constexpr std::size_t bar_width = 30;
constexpr std::chrono::milliseconds redraw_interval{100};

std::string duration_text(double seconds) {
  if (seconds < 100) return brief(std::ceil(seconds)) + " s";
  return seconds < 6000 ? brief(std::round(seconds / 60)) + " min" : brief(std::round(seconds / 3600)) + " h";
}

}  // namespace

ProgressBar::ProgressBar() : on_terminal_(world().leads() && isatty(STDERR_FILENO) == 1) {}

ProgressBar::~ProgressBar() { erase(); }

void ProgressBar::show(double fraction, std::string_view label) {
  const Clock::time_point now = Clock::now();
  if (!on_terminal_ || now - drawn_ < redraw_interval) return;
  drawn_ = now;
  visible_ = true;
  fraction = std::clamp(fraction, 0.0, 1.0);
  std::string bar(static_cast<std::size_t>(fraction * bar_width), '#');
  bar.resize(bar_width, '.');
  const double elapsed = std::chrono::duration<double>(now - start_).count();
  const std::string left = fraction > 0 ? duration_text(elapsed * (1 - fraction) / fraction) + " left" : "";
  static_cast<void>(std::fprintf(stderr, "\r[%s] %3.0f%%  %s  %s\033[K", bar.c_str(), std::floor(100 * fraction),
                                 left.c_str(), std::string(label).c_str()));
}

void ProgressBar::erase() {
  if (visible_) static_cast<void>(std::fputs("\r\033[K", stderr));
  visible_ = false;
}

}  // namespace bnlab::cli
