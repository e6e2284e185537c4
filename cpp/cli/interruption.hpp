// Ctrl+C, `timeout`, a closed terminal or a closed pipe ends a long command after the present step, so that it leaves
// whole files.
#pragma once

#include <csignal>

#include "cli/world.hpp"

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

/// Whether any rank has caught one. All then count it as their own.
inline bool is_interrupted() {
  for (const int caught : world().of_each(int{interrupted})) {
    if (caught == 0) continue;
    interrupted = caught;
    return true;
  }
  return false;
}

/// Dies of the signal that was caught, if any. A shell stops its loop or its script only if the command did.
inline void raise_interruption() {
  if (interrupted == 0) return;
  static_cast<void>(std::signal(interrupted, SIG_DFL));
  static_cast<void>(std::raise(interrupted));
}

}  // namespace bnlab::cli
