// A few packs that go through each stage of a computation in turn. In one long chain of dependent operations the
// processor waits on each; in a short loop over several chains it has work in between.
#pragma once

#include <cstddef>
#include <new>
#include <type_traits>

#include "base/lanes.hpp"

namespace bnlab {

/// Six of the widest packs fit a first-level cache of 32 KB.
template <class Real>
inline constexpr std::size_t group_size = lane_count<Real> < 4 ? 20 : 48 / lane_count<Real>;

/// One value for each pack. Each is made in its place, since they are large.
template <class Real, class Value>
class Group {
  static_assert(std::is_trivially_destructible_v<Value>);

 public:
  Group() {}  // NOLINT(*-member-init, *-use-equals-default): the values are made by `add`

  /// `make(item)` for each of the `items`.
  Group(auto& items, const auto& make) {  // NOLINT(*-member-init)
    for (auto& item : items) add([&] { return make(item); });
  }

  Value& add(const auto& make) { return *new (values + size_++) Value(make()); }

  [[nodiscard]] bool is_full() const { return size_ == group_size<Real>; }
  Value* begin() { return values; }
  Value* end() { return values + size_; }

 private:
  union {
    Value values[group_size<Real>];  // NOLINT(*-avoid-c-arrays)
  };
  std::size_t size_ = 0;
};

}  // namespace bnlab
