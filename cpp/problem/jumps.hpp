// Where the initial data jump along an axis, and which cells that divides.
#pragma once

#include <vector>

#include "problem/problem.hpp"

namespace bnlab {

/// The ends of the mesh, with those of the jumps that lie between them, in order and each once.
std::vector<double> with_ends(std::vector<double> jumps, const Mesh& mesh);

/// Those of a tube's data, or the edges of the shapes that lie across the axis.
std::vector<double> jumps_along(const Problem& problem, std::size_t axis);

/// A cell's extent along an axis, or a part of it.
struct CellSpan {
  double centre, width;
  double share = 1;  ///< Of the cell's volume.
};

/// A jump moves to the nearest face, and so stays sharp, unless that changes the volume of a region beside it by over
/// a hundredth. It then divides its cell.
class Slicing {
 public:
  Slicing(const Problem& problem, std::size_t axis);

  [[nodiscard]] bool divides(std::size_t cell) const;
  [[nodiscard]] std::vector<CellSpan> of(std::size_t cell) const;

 private:
  [[nodiscard]] double volume(double from, double to) const;

  Mesh mesh_;
  int radial_power_;
  std::vector<double> bounds_;
  std::vector<std::size_t> divided_;
};

}  // namespace bnlab
