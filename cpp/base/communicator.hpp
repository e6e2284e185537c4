// The processes that share a run, called ranks, and what they send each other. cpp/launch has the one for MPI.
//
// All ranks make the same calls in the same order. Each call begins with a roll call, so a rank that has failed is
// missed at once, and nobody waits for it: see `together`.
#pragma once

#include <cstdint>
#include <cstring>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace bnlab {

/// As it stands, it is that of a process which runs alone.
class Communicator {
 public:
  /// Those between two ranks arrive in the order in which they were sent.
  struct Message {
    int rank;
    std::span<std::byte> bytes;
  };
  using Messages = std::vector<Message>;

  Communicator() = default;
  Communicator(const Communicator&) = delete;
  Communicator& operator=(const Communicator&) = delete;
  virtual ~Communicator() = default;

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }
  /// Rank 0 reads the input, prints, and writes every file but the others' pieces.
  [[nodiscard]] bool leads() const { return rank_ == 0; }

  void exchange(const Messages& sent, const Messages& received);
  /// The bytes of all ranks, one after the other.
  std::string joined(std::string_view own);
  /// The same for plain values.
  template <class Plain>
  std::vector<Plain> joined(const std::vector<Plain>& own) {
    static_assert(std::is_trivially_copyable_v<Plain>);
    const std::string bytes = joined({reinterpret_cast<const char*>(own.data()), own.size() * sizeof(Plain)});
    std::vector<Plain> all(bytes.size() / sizeof(Plain));
    if (!all.empty()) std::memcpy(static_cast<void*>(all.data()), bytes.data(), bytes.size());
    return all;
  }
  /// One value of each rank.
  template <class Plain>
  std::vector<Plain> of_each(const Plain& own) {
    return joined(std::vector{own});
  }
  /// The bytes of each rank, for the leader only.
  std::vector<std::string> to_leader(std::string own);

  /// Runs a job on every rank. If it throws on any, it is broken off on the others at their next call, and all throw
  /// the error of the lowest rank that had one. Only around this may a rank catch an error and go on to further calls.
  void together(const std::function<void()>& job);

 protected:
  Communicator(int rank, int size) : rank_(rank), size_(size) {}

  /// `sizes` has the number of bytes of each rank.
  virtual void all_gather(std::span<const std::byte> own, std::span<const std::size_t> sizes, std::span<std::byte> all);
  virtual void transfer(const Messages& sent, const Messages& received);

 private:
  enum class Call : std::uint8_t { exchange, join, to_leader, begin, finish, fail };

  std::vector<std::size_t> roll_call(Call call, std::size_t bytes);
  std::string gathered(std::string_view own, std::span<const std::size_t> sizes);

  int rank_ = 0, size_ = 1;
};

}  // namespace bnlab
