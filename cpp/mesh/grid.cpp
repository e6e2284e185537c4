#include "mesh/grid.hpp"

#include "base/error.hpp"

namespace bnlab {
namespace {

/// A change of area between two centres is a step if it is not slight, and is far larger than those beside it or than
/// half the area itself.
bool is_step(const std::vector<double>& centres, std::size_t face) {
  const auto change = [&](std::size_t at) {
    return at > 0 && at < centres.size() ? abs(centres[at] - centres[at - 1]) : 0;
  };
  const double narrow = min(centres[face - 1], centres[face]);
  if (change(face) < 1e-3 * narrow) return false;
  return change(face) > 4 * max(change(face - 1), change(face + 1)) || change(face) > 0.5 * narrow;
}

}  // namespace

void MeshAxis::measure(const std::function<double(double)>& area) {
  if (section == Section::uniform && g_dx == 0) return;
  const auto checked = [&](double x) {
    const double value = area(x);
    if ((value > 0 && value < infinity) || (x == 0 && value == 0)) return value;
    throw InputError("geometry.area", "out-of-range",
                     "must be a finite number greater than 0, but is " + brief(value) + " at x = " + brief(x));
  };
  std::vector<double> centres(mesh.cells);
  for (std::size_t j = 0; j < mesh.cells; ++j) centres[j] = checked(mesh.centre(j));

  metric = std::make_shared<Rows>(cells(), 1, metric_columns);
  const Columns to = (*metric)[0];
  // A step that lies on an end is outside the domain.
  const double inset = section == Section::duct ? 1e-9 * mesh.dx() + mesh.rounding() : 0;
  const double first = checked(mesh.left + inset);
  // The wall of a cell runs from `start` to `end`. The face at a step has the narrower of the two areas that meet
  // there.
  double start = first;
  double lower = first;
  for (std::size_t j = 0; j < mesh.cells; ++j) {
    const bool is_last = j + 1 == mesh.cells;
    const bool steps = !is_last && section == Section::duct && is_step(centres, j + 1);
    double end = steps ? centres[j] : checked(mesh.face(j + 1) - (is_last ? inset : 0));
    if (is_last && periodic) end = first;
    const double upper = steps ? min(end, centres[j + 1]) : end;
    const double mean = centres[j] + ((start - centres[j]) + (end - centres[j])) / 6;  // Simpson's rule
    to[lower_area][j] = lower / mean;
    to[upper_area][j] = upper / mean;
    to[mean_area][j] = mean;
    to[g_dx_column][j] = hydrostatic ? g_dx : 0;
    start = steps ? centres[j + 1] : end;
    lower = upper;
  }
  for (const Range beyond : {Range{-halo, 0}, Range{cells(), cells() + halo + widest_pack}}) {
    for (Index j = beyond.first; j < beyond.last; ++j) {
      for (Index k = 0; k < metric_columns; ++k) to[k][j] = to[k][image_of(j)];
      if (!is_reflected(j)) continue;
      std::swap(to[lower_area][j], to[upper_area][j]);
      to[g_dx_column][j] = -to[g_dx_column][j];
    }
  }
}

double Grid::plain_volume() const {
  double product = 1;
  for (const MeshAxis& axis : axes) product *= axis.width;
  return product;
}

double Grid::volume(Index i, Index j) const {
  double product = 1;
  for (std::size_t a = 0; a < axes.size() && !is_box(); ++a) product *= axes[a].metric_at(mean_area, a == 0 ? i : j);
  return product;
}

double Grid::potential(const Place& at, std::size_t axis, double offset) const {
  double sum = 0;
  for (std::size_t a = 0; a < axes.size(); ++a)
    sum += axes[a].potential(static_cast<double>(at[a]) + 0.5 + (a == axis ? offset : 0));
  return sum;
}

}  // namespace bnlab
