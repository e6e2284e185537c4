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

std::vector<double> centres_along(const Problem& problem, std::size_t axis) {
  if (!problem.polygons) return problem.mesh(axis).centres();
  std::vector<double> centres;
  for (const PolygonMesh::Polygon& cell : problem.polygons->cells) centres.push_back(cell.centroid[axis]);
  return centres;
}

Snapshot snapshot_of(const Problem& problem, double time, const std::function<Primitive(std::size_t)>& at) {
  Snapshot snapshot{.time = time, .x = centres_along(problem, 0), .fields = {}};
  if (!problem.is_tube()) snapshot.y = centres_along(problem, 1);
  const std::size_t cells = problem.cell_count();
  const std::size_t slots = !problem.is_tube() ? slots_for(2) : field_count;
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
  if (count != problem.cell_count()) {
    throw InputError("field", "undefined",
                     std::string(field.name) + " needs the whole " + (!problem.is_tube() ? "plane" : "tube") +
                         ", on the problem's own mesh");
  }
  if (field.kind == Kind::volume) return cell_volumes(problem);
  const auto gradient = [&](const std::vector<double>& values) {
    if (problem.polygons) return gradients(*problem.polygons, values);
    const Differences x{problem.mesh(0), 1, problem.axes[0].is_periodic()};
    const Differences y{problem.mesh(1), problem.numerics.cells, problem.axes[1].is_periodic()};
    std::vector<Vertex> slopes(count);
    for (std::size_t j = 0; j < count; ++j) slopes[j] = {x.of(values, j), y.of(values, j)};
    return slopes;
  };
  const bool is_curl = field.kind == Kind::vorticity;
  const std::vector<Vertex> first = gradient(pointwise({"", is_curl ? Kind::velocity : Kind::density, 0}));
  const std::vector<Vertex> v = is_curl ? gradient(pointwise({"", Kind::transverse, 0})) : std::vector<Vertex>{};
  std::vector<double> values(count);
  for (std::size_t j = 0; j < count; ++j) values[j] = is_curl ? v[j][0] - first[j][1] : sqrt(dot(first[j], first[j]));
  return values;
}

}  // namespace bnlab
