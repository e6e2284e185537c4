// Ctrl+C, or `timeout`, ends a long command after the present step, so that it leaves whole files.
#pragma once

#include <csignal>

namespace bnlab::cli {

inline volatile std::sig_atomic_t interrupted = 0;

inline void catch_interruptions() {
  for (const int signal : {SIGINT, SIGTERM}) {
    static_cast<void>(std::signal(signal, [](int caught) { interrupted = caught; }));
  }
}

}  // namespace bnlab::cli
