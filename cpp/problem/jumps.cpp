#include "problem/jumps.hpp"

#include <algorithm>
#include <iterator>

#include "mesh/cells.hpp"

namespace bnlab {
namespace {

constexpr double most_moved = 0.01;

/// Places that are closer than this are one.
double sliver(const Mesh& mesh) { return 1e-6 * mesh.dx() + mesh.rounding(); }

std::vector<double> jumps_in(const RiemannData& data) { return {data.x0}; }
std::vector<double> jumps_in(const Regions& regions) { return regions.until; }
std::vector<double> jumps_in(const Formulas& regions) { return regions.jumps; }

std::vector<double> jumps_in(const Profile& profile) {
  std::vector<double> jumps;
  for (std::size_t i = 1; i < profile.x.size(); ++i) {
    if (profile.x[i] == profile.x[i - 1]) jumps.push_back(profile.x[i]);
  }
  return jumps;
}

/// Whether the fluid beside a side goes on beyond it, and so has no volume to keep.
bool is_endless(const Problem& problem, std::size_t along, std::size_t side) {
  const Axis& axis = problem.axes[along];
  const auto is_shut = [](const End& end) { return end.velocity(0) == 0 || end.velocity(1) == 0; };
  const bool is_centre = side == 0 && axis.geometry.radial_power > 0 && axis.low == 0;
  if (!problem.polygons) return !is_centre && !axis.is_periodic() && std::ranges::none_of(axis.sides[side], is_shut);
  const auto is_on_side = [&](std::int32_t node) {
    return abs(item(problem.polygons->nodes, node)[along] - (side == 0 ? axis.low : axis.high)) <
           sliver(problem.mesh(along));
  };
  return std::ranges::any_of(problem.polygons->faces, [&](const PolygonMesh::Face& face) {
    return face.neighbour < 0 && std::ranges::all_of(face.nodes(), is_on_side) &&
           std::ranges::none_of(item(problem.conditions, -1 - face.neighbour), is_shut);
  });
}

}  // namespace

std::vector<double> with_ends(std::vector<double> jumps, const Mesh& mesh) {
  std::ranges::sort(jumps);
  std::vector<double> bounds{mesh.left};
  for (const double x : jumps) {
    if (x > bounds.back() + sliver(mesh) && x < mesh.right - sliver(mesh)) bounds.push_back(x);
  }
  bounds.push_back(mesh.right);
  return bounds;
}

std::vector<double> jumps_along(const Problem& problem, std::size_t axis) {
  if (problem.is_tube()) return std::visit([](const auto& data) { return jumps_in(data); }, problem.initial);
  std::vector<double> jumps;
  for (const Layer& layer : problem.layers) std::ranges::copy(edges_of(layer.shape, axis), std::back_inserter(jumps));
  return jumps;
}

Slicing::Slicing(const Problem& problem, std::size_t axis)
    : mesh_(problem.mesh(axis)),
      radial_power_(problem.axes[axis].geometry.radial_power),
      bounds_(with_ends(jumps_along(problem, axis), mesh_)) {
  const auto region = [&](std::size_t k) {
    const bool goes_on =
        (k == 0 && is_endless(problem, axis, 0)) || (k + 2 == bounds_.size() && is_endless(problem, axis, 1));
    return goes_on && bounds_[k + 1] - bounds_[k] >= mesh_.dx() ? infinity : volume(bounds_[k], bounds_[k + 1]);
  };
  for (std::size_t k = 1; k + 1 < bounds_.size(); ++k) {
    const double x = bounds_[k];
    const std::size_t cell = mesh_.containing(x);
    const double face = mesh_.face(x < mesh_.centre(cell) ? cell : cell + 1);
    if (abs(x - face) > sliver(mesh_) && abs(volume(x, face)) > most_moved * min(region(k - 1), region(k)))
      divided_.push_back(cell);
  }
}

bool Slicing::divides(std::size_t cell) const { return std::ranges::binary_search(divided_, cell); }

std::vector<CellSpan> Slicing::of(std::size_t cell) const {
  if (!divides(cell)) return {{mesh_.centre(cell), mesh_.dx()}};
  const double last = mesh_.face(cell + 1);
  const double whole = volume(mesh_.face(cell), last);
  std::vector<CellSpan> spans;
  for (double from = mesh_.face(cell); from < last;) {
    const auto next = std::ranges::upper_bound(bounds_, from + sliver(mesh_));
    const double to = next != bounds_.end() && *next < last - sliver(mesh_) ? *next : last;
    spans.push_back({(from + to) / 2, to - from, volume(from, to) / whole});
    from = to;
  }
  return spans;
}

/// Up to a common factor. A duct's area counts as constant, since a step in it moves to a face.
double Slicing::volume(double from, double to) const {
  return (to - from) *
         std::array{1.0, from + to, from * from + from * to + to * to}[static_cast<std::size_t>(radial_power_)];
}

}  // namespace bnlab
