// The readings of a run's probes, or its totals, kept by the number of the step, so that a run can go back and forth.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "base/error.hpp"
#include "model/primitive.hpp"
#include "problem/limits.hpp"

namespace bnlab {

struct Reading {
  double time;
  Primitive state;
};

/// Each step has one entry for each of its `probes`.
template <class Entry>
class History {
 public:
  /// A step that does not join those that are kept starts a new history.
  void write(std::int64_t step, std::size_t probe, std::size_t probes, const Entry& reading) {
    if (step >= first_step_ && start_of(step, probes) + probe >= limits::readings &&
        readings_.size() == limits::readings)
      return;
    if (step < first_step_ || start_of(step, probes) > readings_.size()) restart(step);
    const std::size_t at = start_of(step, probes) + probe;
    readings_.resize(std::max(readings_.size(), at + 1));
    readings_[at] = reading;
  }

  [[nodiscard]] std::span<const Entry> up_to(std::int64_t step, std::size_t probes) const {
    if (start_of(step + 1, probes) <= readings_.size()) return std::span(readings_).first(start_of(step + 1, probes));
    throw ComputationError(
        "The probes or the totals have more than " + std::to_string(limits::readings) +
        " readings, which is all that a run keeps. Use fewer probes or cells, or clear the history as you read it.");
  }

  void restart(std::int64_t step) {
    readings_.clear();
    first_step_ = step;
  }

 private:
  [[nodiscard]] std::size_t start_of(std::int64_t step, std::size_t probes) const {
    return static_cast<std::size_t>(step - first_step_) * probes;
  }

  std::vector<Entry> readings_;
  std::int64_t first_step_ = 0;
};

}  // namespace bnlab
