#include "solver/snapshot.hpp"

#include "solver/domain.hpp"

namespace bnlab {
namespace {

/// Centred differences along one axis of a grid, on which neighbours lie `stride` apart. They are one-sided at a side
/// that is not periodic.
struct Differences {
  Mesh mesh;
  std::size_t stride;
  bool periodic;

  [[nodiscard]] double of(const auto& value, std::size_t cell) const {
    const std::size_t i = cell / stride % mesh.cells;
    const std::size_t wrap = periodic ? (mesh.cells - 1) * stride : 0;
    const double ahead = value(i + 1 < mesh.cells ? cell + stride : cell - wrap);
    const double behind = value(i > 0 ? cell - stride : cell + wrap);
    return (ahead - behind) / (periodic || (i > 0 && i + 1 < mesh.cells) ? 2 * mesh.dx() : mesh.dx());
  }
};

/// A vector in each cell, by axis and then by cell.
using Components = std::vector<std::vector<double>>;

std::vector<double> pointwise(const Field& field, const Problem& problem, Range cells, const States& at) {
  std::vector<double> values(static_cast<std::size_t>(cells.size()));
  for (Index j = cells.first; j < cells.last; ++j)
    item(values, j - cells.first) = value_of(field, at(static_cast<std::size_t>(j)), problem.laws);
  return values;
}

Components gradient_of(const Field& field, const Problem& problem, Range cells, const States& at) {
  const std::vector<double> values = pointwise(field, problem, cells, at);
  const auto first = static_cast<std::size_t>(cells.first);
  const auto value = [&](std::size_t j) {
    return j - first < values.size() ? values[j - first] : value_of(field, at(j), problem.laws);
  };
  Components slopes(problem.dimensions());
  if (problem.polygons) {
    const auto by_cell = gradients(*problem.polygons, values);
    for (std::size_t a = 0; a < slopes.size(); ++a) slopes[a] = coordinates(by_cell, a);
    return slopes;
  }
  for (std::size_t a = 0, stride = 1; a < slopes.size(); stride *= problem.numerics.cells_along(a++)) {
    const Differences along{problem.mesh(a), stride, problem.axes[a].is_periodic()};
    slopes[a].resize(values.size());
    for (std::size_t j = 0; j < values.size(); ++j) slopes[a][j] = along.of(value, first + j);
  }
  return slopes;
}

std::vector<double> lengths_of(const Components& vectors) {
  std::vector<double> lengths(vectors[0].size());
  for (std::size_t j = 0; j < lengths.size(); ++j) {
    double sum = 0;
    for (const std::vector<double>& component : vectors) sum += square(component[j]);
    lengths[j] = sqrt(sum);
  }
  return lengths;
}

std::vector<double> difference(std::vector<double> values, const std::vector<double>& others) {
  for (std::size_t j = 0; j < values.size(); ++j) values[j] -= others[j];
  return values;
}

}  // namespace

std::vector<double> centres_along(const Problem& problem, std::size_t axis) {
  if (!problem.polygons) return problem.mesh(axis).centres();
  std::vector<double> centres;
  for (const PolygonMesh::Polygon& cell : problem.polygons->cells) centres.push_back(cell.centroid[axis]);
  return centres;
}

Snapshot snapshot_of(const Problem& problem, double time, const std::function<Primitive(std::size_t)>& at) {
  Snapshot snapshot{.time = time, .x = {}, .fields = {}};
  for (std::size_t a = 0; a < problem.dimensions(); ++a) snapshot.centres(a) = centres_along(problem, a);
  const std::size_t cells = problem.cell_count();
  const std::size_t slots = slots_for(problem.dimensions());
  for (std::size_t k = 0; k < slots; ++k) snapshot.slot(k).resize(cells);
  for (std::size_t j = 0; j < cells; ++j) {
    const Primitive state = at(j);
    for (std::size_t k = 0; k < slots; ++k) snapshot.slot(k)[j] = state[k];
  }
  return snapshot;
}

std::vector<double> values_of(const Field& field, const Problem& problem, std::size_t count,
                              const std::function<Primitive(std::size_t)>& at) {
  if (needs_neighbours(field) && count != problem.cell_count()) {
    throw InputError("field", "undefined",
                     std::string(field.name) + " needs the whole " +
                         std::array{"tube", "plane", "domain"}[problem.dimensions() - 1] +
                         ", on the problem's own mesh");
  }
  return values_in(field, problem, {0, static_cast<Index>(count)}, at);
}

std::vector<double> values_in(const Field& field, const Problem& problem, Range cells, const States& at) {
  if (!needs_neighbours(field)) return pointwise(field, problem, cells, at);
  if (field.kind == Kind::volume) return cell_volumes(problem, cells);
  const auto gradient = [&](Kind kind) { return gradient_of({"", kind, 0}, problem, cells, at); };
  if (field.kind == Kind::gradient) return lengths_of(gradient(Kind::density));
  const Components u = gradient(Kind::velocity);
  const Components v = gradient(Kind::transverse);
  if (problem.dimensions() == 2) return difference(v[0], u[1]);
  const Components w = gradient(Kind::spanwise);
  return lengths_of({difference(w[1], v[2]), difference(u[2], w[0]), difference(v[0], u[1])});
}

}  // namespace bnlab
