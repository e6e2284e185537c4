// Ranks that are threads of one process, so that the sharing of a run is tested without MPI.
#pragma once

#include <barrier>
#include <thread>

#include "base/communicator.hpp"

namespace bnlab::testing {

class ThreadRank final : public Communicator {
 public:
  /// Where each rank puts up what it sends.
  struct Board {
    explicit Board(int ranks) : barrier(ranks), posted(static_cast<std::size_t>(ranks)) {}

    std::barrier<> barrier;
    std::vector<Messages> posted;
  };

  ThreadRank(Board& board, int rank) : Communicator(rank, static_cast<int>(board.posted.size())), board_(board) {}

 private:
  void all_gather(std::span<const std::byte> own, std::span<const std::size_t> /*sizes*/,
                  std::span<std::byte> all) override {
    std::vector<std::byte> copy(own.begin(), own.end());
    post({{0, copy}}, [&] {
      auto to = all.begin();
      for (const Messages& messages : board_.posted) to = std::ranges::copy(messages[0].bytes, to).out;
    });
  }

  void transfer(const Messages& sent, const Messages& received) override {
    post(sent, [&] {
      std::vector<Messages> waiting = board_.posted;
      for (const auto& [from, room] : received) {
        Messages& messages = waiting[static_cast<std::size_t>(from)];
        const auto first = std::ranges::find(messages, rank(), &Message::rank);
        if (first == messages.end() || first->bytes.size() != room.size()) std::terminate();
        std::ranges::copy(first->bytes, room.begin());
        messages.erase(first);
      }
    });
  }

  void post(const Messages& messages, const auto& read) {
    board_.posted[static_cast<std::size_t>(rank())] = messages;
    board_.barrier.arrive_and_wait();
    read();
    board_.barrier.arrive_and_wait();
  }

  Board& board_;
};

/// What the job returns on each of so many ranks, or the message of their error.
inline std::vector<std::string> on_ranks(int count, const std::function<std::string(Communicator&)>& job) {
  ThreadRank::Board board(count);
  std::vector<std::string> results(board.posted.size());
  std::vector<std::thread> threads;
  threads.reserve(results.size());
  for (int rank = 0; std::string & result : results) {
    threads.emplace_back([&, number = rank++] {
      ThreadRank ranks(board, number);
      try {
        ranks.together([&] { result = job(ranks); });
      } catch (const std::exception& error) {
        result = error.what();
      }
    });
  }
  for (std::thread& thread : threads) thread.join();
  return results;
}

}  // namespace bnlab::testing
