#include "base/thread_pool.hpp"

#include <system_error>

namespace bnlab {

#if defined(__EMSCRIPTEN__)

ThreadPool::ThreadPool(int /*size*/) {}
ThreadPool::~ThreadPool() = default;
void ThreadPool::run(Call call, const void* context) { call(context, 0); }

#else

namespace {

/// Stays awake for about a millisecond, since the next job is usually that close, and then sleeps.
void wait_until(const std::atomic<unsigned>& counter, unsigned wanted) {
  int patience = 4000;
  for (unsigned seen = counter.load(); seen != wanted; seen = counter.load()) {
    if (patience > 0) {
      --patience;
      std::this_thread::yield();
    } else {
      counter.wait(seen);
    }
  }
}

}  // namespace

ThreadPool::ThreadPool(int size) {
  try {
    for (int member = 1; member < size; ++member) threads_.emplace_back(&ThreadPool::serve, this, member);
  } catch (const std::system_error&) {  // NOLINT(*-empty-catch): fewer threads give the same result; size() tells
  }
}

ThreadPool::~ThreadPool() {
  call_ = nullptr;
  ++started_;
  started_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void ThreadPool::run(Call call, const void* context) {
  if (threads_.empty()) {
    call(context, 0);
    return;
  }
  call_ = call;
  context_ = context;
  const unsigned jobs = ++started_;
  started_.notify_all();
  call(context, 0);
  wait_until(finished_, jobs * static_cast<unsigned>(threads_.size()));
}

void ThreadPool::serve(int member) {
  for (unsigned job = 1;; ++job) {
    wait_until(started_, job);
    if (call_ == nullptr) return;
    call_(context_, member);
    ++finished_;
    finished_.notify_all();
  }
}

#endif

}  // namespace bnlab
