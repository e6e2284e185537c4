#include "solver/snapshot.hpp"

#include "solver/domain.hpp"

namespace bnlab {
namespace {

/// Centred differences along one axis of a plane, on which neighbours lie `stride` apart. They are one-sided at a side
/// that is not periodic.
struct Differences {
  Mesh mesh;
  std::size_t stride;
  bool periodic;

  [[nodiscard]] double of(const std::vector<double>& values, std::size_t cell) const {
    const std::size_t i = cell / stride % mesh.cells;
    const std::size_t wrap = periodic ? (mesh.cells - 1) * stride : 0;
    const double ahead = values[i + 1 < mesh.cells ? cell + stride : cell - wrap];
    const double behind = values[i > 0 ? cell - stride : cell + wrap];
    return (ahead - behind) / (periodic || (i > 0 && i + 1 < mesh.cells) ? 2 * mesh.dx() : mesh.dx());
  }
};

}  // namespace

Snapshot snapshot_of(const Problem& problem, double time, const std::function<Primitive(std::size_t)>& at) {
  Snapshot snapshot{.time = time, .x = problem.mesh().centres(), .fields = {}};
  if (problem.is_plane()) snapshot.y = problem.mesh(1).centres();
  const std::size_t cells = problem.numerics.all_cells();
  const std::size_t slots = problem.is_plane() ? slot_count : field_count;
  for (std::size_t k = 0; k < slots; ++k) snapshot.slot(k).resize(cells);
  for (std::size_t j = 0; j < cells; ++j) {
    const Primitive state = at(j);
    for (std::size_t k = 0; k < slots; ++k) snapshot.slot(k)[j] = state[k];
  }
  return snapshot;
}

std::vector<double> values_of(const Field& field, const Problem& problem, std::size_t count,
                              const std::function<Primitive(std::size_t)>& at) {
  const auto pointwise = [&](const Field& local) {
    std::vector<double> values(count);
    for (std::size_t j = 0; j < count; ++j) values[j] = value_of(local, at(j), problem.laws);
    return values;
  };
  if (!needs_neighbours(field)) return pointwise(field);
  if (count != problem.numerics.all_cells()) {
    throw InputError("field", "undefined",
                     std::string(field.name) + " needs the whole " + (problem.is_plane() ? "plane" : "tube") +
                         ", on the problem's own mesh");
  }
  if (field.kind == Kind::volume) return cell_volumes(problem);
  const Differences x{problem.mesh(0), 1, problem.axes[0].is_periodic()};
  const Differences y{problem.mesh(1), problem.numerics.cells, problem.axes[1].is_periodic()};
  const bool is_curl = field.kind == Kind::vorticity;
  const std::vector<double> first = pointwise({"", is_curl ? Kind::velocity : Kind::density, 0});
  const std::vector<double> v = is_curl ? pointwise({"", Kind::transverse, 0}) : std::vector<double>{};
  std::vector<double> values(count);
  for (std::size_t j = 0; j < count; ++j) {
    values[j] = is_curl ? x.of(v, j) - y.of(first, j) : sqrt(square(x.of(first, j)) + square(y.of(first, j)));
  }
  return values;
}

}  // namespace bnlab
