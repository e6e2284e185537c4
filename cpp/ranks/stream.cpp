#include "ranks/stream.hpp"

namespace bnlab {
namespace {

constexpr Index cells_in_a_piece = 4096;

/// What stands before the bytes of each run in a message.
struct RunHeading {
  Index first;
  std::size_t size;
};

void write_sorted(const std::vector<std::string>& messages, const std::function<void(std::string_view)>& write) {
  std::vector<std::pair<Index, std::string_view>> runs;
  for (std::string_view rest : messages) {
    for (RunHeading heading{}; !rest.empty(); rest.remove_prefix(sizeof heading + heading.size)) {
      std::memcpy(&heading, rest.data(), sizeof heading);
      runs.emplace_back(heading.first, rest.substr(sizeof heading, heading.size));
    }
  }
  std::ranges::sort(runs);
  for (const auto& [first, bytes] : runs) write(bytes);
}

}  // namespace

void add_to(Runs& runs, Range cells) {
  if (cells.size() <= 0) return;
  if (runs.empty() || runs.back().last != cells.first) runs.push_back(cells);
  runs.back().last = cells.last;
}

void stream_in_order(Communicator& ranks, Index count, const Runs& own,
                     const std::function<void(Index, std::string&)>& append,
                     const std::function<void(std::string_view)>& write) {
  auto run = own.begin();
  for (Index first = 0; first < count; first += cells_in_a_piece) {
    const Index last = first + cells_in_a_piece;
    std::string message;
    for (; run != own.end() && run->first < last; ++run) {
      const std::size_t start = message.size();
      RunHeading heading{std::max(run->first, first), 0};
      message.resize(start + sizeof heading);
      for (Index cell = heading.first; cell < std::min(run->last, last); ++cell) append(cell, message);
      heading.size = message.size() - start - sizeof heading;
      std::memcpy(&message[start], &heading, sizeof heading);
      if (run->last > last) break;
    }
    write_sorted(ranks.to_leader(std::move(message)), write);
  }
}

}  // namespace bnlab
