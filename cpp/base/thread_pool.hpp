// Threads that share out short jobs. A step takes microseconds, too few to start a thread or to wake one.
#pragma once

#include <atomic>
#include <thread>
#include <vector>

namespace bnlab {

class ThreadPool {
 public:
  /// The caller is member 0. WebAssembly has no threads without cross-origin isolation, so there it is the only one.
  explicit ThreadPool(int size);
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  [[nodiscard]] int size() const { return static_cast<int>(threads_.size()) + 1; }

  /// Calls `job(member)` for every member at once, and waits for them. With several members it must not throw.
  template <class Job>
  void run(const Job& job) {
    run([](const void* context, int member) { (*static_cast<const Job*>(context))(member); }, &job);
  }

 private:
  using Call = void (*)(const void* context, int member);

  void run(Call call, const void* context);
  void serve(int member);

  Call call_ = nullptr;  ///< Null tells the threads to end.
  const void* context_ = nullptr;
  std::atomic<unsigned> started_ = 0;   ///< Jobs so far.
  std::atomic<unsigned> finished_ = 0;  ///< Shares of jobs so far, without member 0's.
  std::vector<std::thread> threads_;
};

}  // namespace bnlab
