#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <limits>
#include <numeric>
#include <stdexcept>
#include <thread>

#include "base/communicator.hpp"
#include "launch/launch.hpp"

namespace bnlab::launch {
namespace {

/// MPI counts bytes in an `int`.
constexpr std::size_t longest_message = std::numeric_limits<int>::max();

int world_number(int (*ask)(MPI_Comm, int*)) {
  int number = 0;
  ask(MPI_COMM_WORLD, &number);
  return number;
}

/// MPI's own wait may spin without end, and so take the time of a rank that shares its core. A nap after a long wait
/// adds about a hundredth to it. A long message must not nap, as it moves only while MPI is called.
void wait_for(std::span<MPI_Request> requests, bool may_nap) {
  using namespace std::chrono_literals;
  const auto start = std::chrono::steady_clock::now();
  std::vector<MPI_Status> statuses(requests.size());
  for (int done = 0;;) {
    MPI_Testall(static_cast<int>(requests.size()), requests.data(), &done, statuses.data());
    if (done != 0) return;
    const auto waited = std::chrono::steady_clock::now() - start;
    may_nap&& waited > 1ms ? std::this_thread::sleep_for(std::min<std::chrono::nanoseconds>(waited / 64, 1ms))
                           : std::this_thread::yield();
  }
}

/// An error in MPI itself ends all ranks, by MPI's default.
class MpiWorld final : public Communicator {
 public:
  MpiWorld() : Communicator(world_number(MPI_Comm_rank), world_number(MPI_Comm_size)) {}
  MpiWorld(const MpiWorld&) = delete;
  MpiWorld& operator=(const MpiWorld&) = delete;
  ~MpiWorld() override { MPI_Finalize(); }

 private:
  void all_gather(std::span<const std::byte> own, std::span<const std::size_t> sizes,
                  std::span<std::byte> all) override {
    if (all.size() > longest_message) throw std::length_error("the ranks cannot share more than 2 GiB at once");
    const auto count = static_cast<int>(own.size());
    const std::vector<int> counts(sizes.begin(), sizes.end());
    std::vector<int> starts(counts.size());
    std::exclusive_scan(counts.begin(), counts.end(), starts.begin(), 0);
    MPI_Request request{};
    // MPI has quicker ways for bytes that come from one rank, or equally from all.
    if (const auto root = std::ranges::find(sizes, all.size()); root != sizes.end()) {
      std::ranges::copy(own, all.begin());
      MPI_Ibcast(all.data(), static_cast<int>(all.size()), MPI_BYTE, static_cast<int>(root - sizes.begin()),
                 MPI_COMM_WORLD, &request);
    } else if (std::ranges::count(counts, count) == size()) {
      MPI_Iallgather(own.data(), count, MPI_BYTE, all.data(), count, MPI_BYTE, MPI_COMM_WORLD, &request);
    } else {
      MPI_Iallgatherv(own.data(), count, MPI_BYTE, all.data(), counts.data(), starts.data(), MPI_BYTE, MPI_COMM_WORLD,
                      &request);
    }
    wait_for({&request, 1}, all.size() == sizeof(std::uint64_t) * sizes.size());  // as a roll call has
  }

  void transfer(const Messages& sent, const Messages& received) override {
    std::vector<MPI_Request> requests;
    const auto post = [&](const Messages& messages, auto start) {
      for (const auto& [rank, bytes] : messages) {
        for (std::size_t from = 0; from < bytes.size(); from += longest_message) {
          const auto count = static_cast<int>(std::min(bytes.size() - from, longest_message));
          start(&bytes[from], count, MPI_BYTE, rank, 0, MPI_COMM_WORLD, &requests.emplace_back());
        }
      }
    };
    post(received, MPI_Irecv);
    post(sent, MPI_Isend);
    wait_for(requests, false);
  }
};

/// By the variables of MPICH's and Open MPI's launchers, of Slurm's srun, and of Cray's. Without one MPI is not
/// started, as that takes time and opens ports.
bool was_launched() {
  constexpr std::array names{"PMI_RANK",      "PMI_ID",      "PMI_FD",     "PMIX_RANK", "OMPI_COMM_WORLD_RANK",
                             "SLURM_STEP_ID", "PALS_RANKID", "ALPS_APP_PE"};
  // NOLINTNEXTLINE(concurrency-mt-unsafe): there is one thread yet
  return std::ranges::any_of(names, [](const char* name) { return std::getenv(name) != nullptr; });
}

}  // namespace

std::unique_ptr<Communicator> join_ranks() {
  if (!was_launched()) return std::make_unique<Communicator>();
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);  // Only this thread calls MPI.
  return std::make_unique<MpiWorld>();
}

}  // namespace bnlab::launch
