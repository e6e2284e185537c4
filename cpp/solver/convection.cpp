#include "solver/convection.hpp"

namespace bnlab {
namespace {

/// With fewer cells than this to itself, a thread costs more in waiting than it saves.
constexpr Index least_cells_per_thread = 4 * block_cells;

bool is_admissible(const Kernel& kernel, const Sweep& sweep, Index j) {
  return kernel.all_admissible(sweep.method.flux.laws, sweep.next, {j, j + 1});
}

}  // namespace

Blocks::Blocks(Index cells, int threads)
    : cells_(cells), team_(static_cast<int>(std::min<Index>(threads, cells / least_cells_per_thread))) {}

Convection::Convection(const Kernel& kernel, Blocks& blocks, bool periodic)
    : kernel_(kernel),
      blocks_(blocks),
      periodic_(periodic),
      block_(blocks.count()),
      first_order_face_(static_cast<std::size_t>(blocks.cells() + 1)) {
  candidates_.reserve(block_.size());
}

void Convection::block_residuals(const Sweep& sweep, std::size_t b, bool previous_is_done) {
  const Range range = blocks_.range(b);
  Block& block = block_[b];
  // A duct changes a uniform flow.
  block.still = sweep.method.duct == nullptr &&
                kernel_.is_uniform(sweep.state, sweep.method.columns, range.widened(sweep.method.reach()));
  if (!block.still) {
    block.faces = kernel_.residuals(sweep, range);
    return;
  }
  // All its faces are alike, so one cell tells the speed. A still block before it overlaps it, and has told already.
  const bool known = previous_is_done && block_[b - 1].still;
  block.faces = known ? block_[b - 1].faces : kernel_.residuals(sweep, {range.first, range.first + 1});
  block.faces.fallback_faces = block.faces.last_face_fell_back ? static_cast<int>(range.size()) : 0;
}

void Convection::block_update(const Sweep& sweep, std::size_t b) {
  const Range range = blocks_.range(b);
  Block& block = block_[b];
  if (block.still) {
    for (Index k = 0; k < sweep.method.columns; ++k) {
      std::copy_n(sweep.state[k] + range.first, range.size(), sweep.next[k] + range.first);
    }
  } else if (!sweep.method.is_of_plane()) {
    kernel_.update(sweep, range);
  }
  block.admissible =
      block.still || block.faces.are_admissible || kernel_.all_admissible(sweep.method.flux.laws, sweep.next, range);
}

void Convection::find_residuals(const Sweep& sweep) {
  marked_faces_ = 0;
  blocks_.share([&](std::size_t first, std::size_t last) {
    for (std::size_t b = first; b < last; ++b) block_residuals(sweep, b, b > first);
  });
}

void Convection::update(const Sweep& sweep) {
  // Backwards: the end of the row is still in the cache, and its start will be for the next step.
  blocks_.share([&](std::size_t first, std::size_t last) {
    for (std::size_t b = last; b-- > first;) block_update(sweep, b);
  });
}

void Convection::advance(const Sweep& sweep) {
  marked_faces_ = 0;
  blocks_.share([&](std::size_t first, std::size_t last) {
    for (std::size_t b = first; b < last; ++b) {
      block_residuals(sweep, b, b > first);
      block_update(sweep, b);
    }
  });
}

std::optional<double> Convection::probe_speed(const Sweep& sweep) {
  const double near_fastest = (1 - 1e-4) * summary().speed;
  const auto is_candidate = [&](std::size_t b) {
    const auto fast = [&](std::size_t at) { return block_[at % block_.size()].faces.speed >= near_fastest; };
    return fast(b + block_.size() - 1) || fast(b) || fast(b + 1);
  };
  candidates_.clear();
  std::size_t moving = 0;
  for (std::size_t b = 0; b < block_.size(); ++b) {
    if (!is_candidate(b)) continue;
    candidates_.push_back(b);
    if (!block_[b].still && ++moving > block_.size() / 8) return std::nullopt;
  }
  double speed = 0;
  for (std::size_t k = 0; k < candidates_.size(); ++k) {
    const std::size_t b = candidates_[k];
    const bool follows = k > 0 && candidates_[k - 1] + 1 == b;
    if (follows && block_[b - 1].still && block_[b].still) continue;  // very likely the same state again
    block_residuals(sweep, b, false);
    speed = std::max(speed, block_[b].faces.speed);
  }
  return speed;
}

bool Convection::mark_face(Index face) {
  if (first_order_face_[static_cast<std::size_t>(face)] != 0) return false;
  const auto mark = [&](Index at) {
    first_order_face_[static_cast<std::size_t>(at)] = 1;
    block_[Blocks::containing(std::max<Index>(at - 1, 0))].stale = true;
    block_[Blocks::containing(std::min(at, blocks_.cells() - 1))].stale = true;
  };
  mark(face);
  if (periodic_ && face % blocks_.cells() == 0) mark(blocks_.cells() - face);  // the two ends are one face
  ++marked_faces_;
  return true;
}

bool Convection::mark_faces_of_inadmissible_cells(const Sweep& sweep) {
  bool marked = false;
  for (std::size_t b = 0; b < block_.size(); ++b) {
    if (block_[b].admissible) continue;
    for (Index j = blocks_.range(b).first; j < blocks_.range(b).last; ++j) {
      if (is_admissible(kernel_, sweep, j)) continue;
      marked |= mark_face(j);
      marked |= mark_face(j + 1);
    }
  }
  return marked;
}

void Convection::repair(Sweep sweep) {
  sweep.first_order_face = first_order_face_.data();
  while (mark_faces_of_inadmissible_cells(sweep)) {
    for (std::size_t b = 0; b < block_.size(); ++b) {
      if (!std::exchange(block_[b].stale, false)) continue;
      block_residuals(sweep, b, false);
      block_update(sweep, b);
    }
  }
  if (marked_faces_ > 0) std::fill(first_order_face_.begin(), first_order_face_.end(), 0);
}

RowSummary Convection::summary() const {
  RowSummary row;
  row.first_order_faces = marked_faces_;
  row.fallback_faces = !periodic_ && block_.back().faces.last_face_fell_back ? 1 : 0;
  for (std::size_t b = 0; b < block_.size(); ++b) {
    const FaceSummary& faces = block_[b].faces;
    if (faces.speed > row.speed) {
      row.speed = faces.speed;
      row.fastest = blocks_.range(b);
    }
    row.push += faces.push;
    row.fallback_faces += faces.fallback_faces;
    row.first_order_faces += std::int64_t{2} * faces.flattened_cells;
  }
  row.inflow = block_.front().faces.inflow;
  row.outflow = block_.back().faces.outflow;
  return row;
}

std::optional<StepFailure> Convection::first_failure(const Sweep& sweep) const {
  for (std::size_t b = 0; b < block_.size(); ++b) {
    if (block_[b].admissible) continue;
    for (Index j = blocks_.range(b).first; j < blocks_.range(b).last; ++j) {
      if (auto fault = cell_fault(load_cell<double>(sweep.next, j), sweep.method.flux.laws))
        return StepFailure{j, *std::move(fault)};
    }
  }
  return std::nullopt;
}

}  // namespace bnlab
