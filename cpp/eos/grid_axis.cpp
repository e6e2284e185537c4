#include "eos/grid_axis.hpp"

namespace bnlab {

GridAxis::GridAxis(const std::vector<double>& nodes)
    : first_(nodes.front()),
      last_start_(nodes[nodes.size() - 2]),
      lowest_(first_ - 1e-12 * abs(first_)),
      highest_(nodes.back() + 1e-12 * abs(nodes.back())) {
  for (std::size_t i = 0; i + 1 < nodes.size(); ++i) {
    intervals_.push_back({nodes[i], nodes[i + 1], 1 / (nodes[i + 1] - nodes[i])});
    narrowest_ = min(narrowest_, nodes[i + 1] - nodes[i]);
  }
  shift_ = 63;
  while (shift_ > 0 && bucket(last_start_) < 16 * nodes.size()) --shift_;
  for (std::uint32_t i = 0; i < intervals_.size(); ++i) {
    first_in_bucket_.resize(bucket(min(intervals_[i].end, last_start_)) + 1, i);
  }
}

}  // namespace bnlab
