#include "base/communicator.hpp"

#include <algorithm>
#include <new>
#include <numeric>

#include "base/error.hpp"

namespace bnlab {
namespace {

/// Another rank has failed. It is no `std::exception`, so that only `together` catches it.
struct BrokenOff {};

/// The error that is being handled, as a letter for its kind and then its message. Empty if it is another rank's.
std::string present_fault() {
  try {
    throw;
  } catch (const BrokenOff&) {
    return "";
  } catch (const InputError& error) {
    return std::string("i") + error.what();
  } catch (const ComputationError& error) {
    return std::string("c") + error.what();
  } catch (const std::bad_alloc&) {
    return "m";
  } catch (const std::runtime_error& error) {
    return std::string("r") + error.what();
  } catch (const std::exception& error) {
    return std::string("l") + error.what();
  }
}

[[noreturn]] void throw_fault(const std::string& fault) {
  switch (fault.front()) {
    case 'i': throw InputError("", "on-a-rank", fault.substr(1));
    case 'c': throw ComputationError(fault.substr(1));
    case 'm': throw std::bad_alloc();
    case 'r': throw std::runtime_error(fault.substr(1));
    default: throw std::logic_error(fault.substr(1));
  }
}

}  // namespace

void Communicator::all_gather(std::span<const std::byte> own, std::span<const std::size_t> /*sizes*/,
                              std::span<std::byte> all) {
  std::ranges::copy(own, all.begin());
}

void Communicator::transfer(const Messages& /*sent*/, const Messages& /*received*/) {}

/// Returns the `bytes` of each rank. One that has failed waits here until all have.
std::vector<std::size_t> Communicator::roll_call(Call call, std::size_t bytes) {
  const auto count = static_cast<std::size_t>(size_);
  const std::uint64_t own = std::uint64_t{bytes} << 8U | static_cast<std::uint8_t>(call);
  std::vector<std::uint64_t> all(count);
  const auto makes = [](Call which) { return [=](std::uint64_t word) { return static_cast<Call>(word) == which; }; };
  for (bool agree = false; !agree;) {
    all_gather(std::as_bytes(std::span(&own, 1)), std::vector(count, sizeof own),
               std::as_writable_bytes(std::span(all)));
    agree = std::ranges::all_of(all, makes(call));
    if (agree || call == Call::fail) continue;
    if (std::ranges::any_of(all, makes(Call::fail))) throw BrokenOff{};  // NOLINT(*-exception-baseclass)
    throw std::logic_error("the ranks are out of step; all must be given the same command, and see the same files");
  }
  std::vector<std::size_t> sizes(count);
  std::ranges::transform(all, sizes.begin(), [](std::uint64_t word) { return static_cast<std::size_t>(word >> 8U); });
  return sizes;
}

std::string Communicator::gathered(std::string_view own, std::span<const std::size_t> sizes) {
  std::string all(std::reduce(sizes.begin(), sizes.end()), '\0');
  if (!all.empty()) all_gather(std::as_bytes(std::span(own)), sizes, std::as_writable_bytes(std::span(all)));
  return all;
}

void Communicator::exchange(const Messages& sent, const Messages& received) {
  roll_call(Call::exchange, 0);
  transfer(sent, received);
}

std::string Communicator::joined(std::string_view own) { return gathered(own, roll_call(Call::join, own.size())); }

std::vector<std::string> Communicator::to_leader(std::string own) {
  const std::vector<std::size_t> sizes = roll_call(Call::to_leader, own.size());
  if (!leads()) {
    transfer(own.empty() ? Messages{} : Messages{{0, std::as_writable_bytes(std::span(own))}}, {});
    return {};
  }
  std::vector<std::string> all(sizes.size());
  all[0] = std::move(own);
  Messages received;
  for (std::size_t rank = 1; rank < all.size(); ++rank) {
    all[rank].resize(sizes[rank]);
    if (sizes[rank] > 0) received.push_back({static_cast<int>(rank), std::as_writable_bytes(std::span(all[rank]))});
  }
  transfer({}, received);
  return all;
}

void Communicator::together(const std::function<void()>& job) {
  if (size_ == 1) return job();
  roll_call(Call::begin, 0);  // A rank that failed before this job must not be taken for one that failed in it.
  try {
    job();
    roll_call(Call::finish, 0);
  } catch (...) {
    const std::string own = present_fault();
    std::vector<std::size_t> sizes = roll_call(Call::fail, own.size());
    const auto first = std::ranges::find_if(sizes, [](std::size_t size) { return size > 0; });
    std::fill(first + 1, sizes.end(), 0);
    throw_fault(gathered(first - sizes.begin() == rank_ ? own : "", sizes));
  }
}

}  // namespace bnlab
