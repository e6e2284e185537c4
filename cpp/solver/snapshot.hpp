// The fields at one time, owned by the caller.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "mesh/cells.hpp"
#include "problem/problem.hpp"

namespace bnlab {

/// The state of each cell, by its number.
using States = std::function<Primitive(std::size_t cell)>;

struct Snapshot {
  double time = 0;
  std::vector<double> x;
  std::array<std::vector<double>, field_count> fields;
  /// In a plane or a box, whose fields run along x first: the centres of the rows; v1, v2, w1 and w2; and the centres
  /// of the layers.
  std::vector<double> y{};
  std::array<std::vector<double>, slot_count - field_count> transverse{};
  std::vector<double> z{};

  [[nodiscard]] std::vector<double>& centres(std::size_t axis) { return *std::array{&x, &y, &z}[axis]; }
  [[nodiscard]] const std::vector<double>& centres(std::size_t axis) const { return *std::array{&x, &y, &z}[axis]; }

  /// By `slot_of`.
  [[nodiscard]] std::vector<double>& slot(std::size_t k) {
    return k < field_count ? fields[k] : transverse[k - field_count];
  }
  [[nodiscard]] const std::vector<double>& slot(std::size_t k) const {
    return k < field_count ? fields[k] : transverse[k - field_count];
  }
  [[nodiscard]] std::size_t slots() const {
    return slots_for(transverse[0].empty() ? 1 : (transverse[2].empty() ? 2 : 3));
  }

  [[nodiscard]] Primitive at(std::size_t j) const {
    Primitive state{};
    for (std::size_t field = 0; field < slots(); ++field) state[field] = slot(field)[j];
    return state;
  }
};

/// Those of a grid's columns, rows or layers; or on a mesh of polygons, one for each cell.
std::vector<double> centres_along(const Problem& problem, std::size_t axis);

/// With the problem's centres, and the state that `at` gives for each cell.
Snapshot snapshot_of(const Problem& problem, double time, const std::function<Primitive(std::size_t)>& at);

/// Any field in each of `count` cells. One that `needs_neighbours` needs all cells of the problem's mesh.
std::vector<double> values_of(const Field& field, const Problem& problem, std::size_t count,
                              const std::function<Primitive(std::size_t)>& at);
/// The same in a run of the cells of a grid, or in all those of a mesh. It asks for their neighbours too.
std::vector<double> values_in(const Field& field, const Problem& problem, Range cells, const States& at);

}  // namespace bnlab
