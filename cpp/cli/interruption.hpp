// Ctrl+C, `timeout`, a closed terminal or a closed pipe ends a long command after the present step, so that it leaves
// whole files.
#pragma once

#include <csignal>

namespace bnlab::cli {

/// The first signal that was caught, or 0.
inline volatile std::sig_atomic_t interrupted = 0;

inline void catch_interruptions() {
  const auto note = [](int caught) {
    if (interrupted == 0) interrupted = caught;
  };
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) {
    // A signal that the caller has us ignore, as `nohup` does, stays ignored.
    if (std::signal(signal, SIG_IGN) != SIG_IGN) static_cast<void>(std::signal(signal, note));
  }
}

/// Dies of the signal that was caught, if any. A shell stops its loop or its script only if the command did.
inline void raise_interruption() {
  if (interrupted == 0) return;
  static_cast<void>(std::signal(interrupted, SIG_DFL));
  static_cast<void>(std::raise(interrupted));
}

}  // namespace bnlab::cli
