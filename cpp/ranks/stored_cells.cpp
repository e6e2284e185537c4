#include "ranks/stored_cells.hpp"

#include "ranks/stream.hpp"
#include "solver/stepper.hpp"

namespace bnlab {

StoredCells::StoredCells(const Solver& solver, std::size_t cell_bytes)
    : ranks_(solver.partition()->ranks),
      cell_bytes_(cell_bytes),
      count_(static_cast<Index>(solver.problem().cell_count())),
      own_(solver.partition()->own_cells()) {
  for (const Domain& outside : solver.stepper().domains()) {
    if (&outside == &solver.stepper().domain()) continue;
    const Index width = outside.grid.width();
    for (Index cell = outside.own_rows().first * width; cell < outside.own_rows().last * width; ++cell) {
      if (solver.partition()->owns(outside, cell)) add_to(own_, {count_ + cell, count_ + cell + 1});
    }
    count_ += width * outside.grid.height();
  }
}

void StoredCells::gather(std::string_view own, const Taker& take) const {
  const auto append = [&](Index, std::string& bytes) {
    bytes += own.substr(0, cell_bytes_);
    own.remove_prefix(cell_bytes_);
  };
  stream_in_order(ranks_, count_, own_, append, take);
}

void StoredCells::pick(std::span<char> own, const std::function<void(std::span<char>)>& read) const {
  std::vector<char> others(std::size_t{1} << 16U);
  const auto bytes_of = [&](Range cells) { return static_cast<std::size_t>(cells.size()) * cell_bytes_; };
  const auto pass_over = [&](Range cells) {
    for (std::size_t rest = bytes_of(cells); rest > 0; rest -= std::min(rest, others.size()))
      read(std::span(others).first(std::min(rest, others.size())));
  };
  Index passed = 0;
  for (const Range run : own_) {
    pass_over({std::exchange(passed, run.last), run.first});
    read(own.first(bytes_of(run)));
    own = own.subspan(bytes_of(run));
  }
  pass_over({passed, count_});
}

}  // namespace bnlab
