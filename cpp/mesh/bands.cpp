#include "mesh/bands.hpp"

namespace bnlab {

MeshFaces in_bands(MeshFaces faces, std::size_t cells) {
  std::vector<Keyed> pairs;
  for (const auto& [from, to, owner, neighbour, more] : faces) {
    if (neighbour < 0) continue;
    pairs.push_back({pair_key(0, owner), neighbour});
    pairs.push_back({pair_key(0, neighbour), owner});
  }
  sort_by_key(pairs);
  std::vector<std::size_t> starts(cells + 1, pairs.size());
  for (std::size_t k = pairs.size(); k-- > 0;) starts[pairs[k].key] = k;

  std::vector<std::int32_t> numbers(cells, -1);
  std::vector<std::int32_t> order;
  const auto reach = [&](std::int32_t cell) {
    if (item(numbers, cell) >= 0) return;
    item(numbers, cell) = static_cast<std::int32_t>(order.size());
    order.push_back(cell);
  };
  const auto spread_from = [&](std::int32_t cell) {
    std::size_t next = order.size();
    for (reach(cell); next < order.size(); ++next) {
      const std::uint64_t key = pair_key(0, order[next]);
      for (std::size_t k = starts[key]; k < pairs.size() && pairs[k].key == key; ++k) reach(pairs[k].first);
    }
  };
  for (std::int32_t cell = 0; cell < std::ssize(numbers); ++cell) {
    if (item(numbers, cell) >= 0) continue;
    // The cell that a front from anywhere reaches last lies at an end.
    const std::size_t before = order.size();
    spread_from(cell);
    const std::int32_t end = order.back();
    for (; order.size() > before; order.pop_back()) item(numbers, order.back()) = -1;
    spread_from(end);
  }
  for (auto& [from, to, owner, neighbour, more] : faces) {
    owner = item(numbers, owner);
    if (neighbour >= 0) neighbour = item(numbers, neighbour);
  }
  return faces;
}

}  // namespace bnlab
