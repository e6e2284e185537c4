// A problem file as plain data. Code that takes a `Problem` assumes that it has been validated.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "base/error.hpp"
#include "base/json.hpp"
#include "model/sources.hpp"
#include "numerics/boundary.hpp"
#include "numerics/mesh.hpp"
#include "numerics/numerics.hpp"
#include "problem/geometry.hpp"
#include "problem/materials.hpp"
#include "problem/plane.hpp"

namespace bnlab {

// In all forms of initial data every field has a value, and alpha1 may be exactly 0 or 1.

struct RiemannData {
  double x0;
  Primitive left, right;
};

/// `states[i]` holds up to and including `until[i]`; there is one more state than there are bounds.
struct Regions {
  std::vector<double> until;
  std::vector<Primitive> states;
};

/// Linear between the points, whose x never falls, and constant beyond them.
struct Profile {
  std::vector<double> x;
  std::vector<Primitive> states;
};

/// Regions whose states vary in x.
struct Formulas {
  std::vector<double> until;
  std::vector<StateFormula> formulas;
  std::vector<Primitive> states;  ///< Samples from left to right.
  Laws laws;                      ///< For the states that give a temperature.
  Json given;
};

using Initial = std::variant<RiemannData, Regions, Profile, Formulas>;

/// A place whose history is kept.
struct Probe {
  std::string name;
  double x = 0;
  Json measured{};  ///< Points to draw beside it, checked but of no use to a run.
  double y = 0;
};

/// A part of a file that says more than its numbers: a material, a temperature or a formula. It is written back as it
/// was given, as long as the problem still has the numbers that it was read as.
struct Stated {
  std::string path;
  Json given;
  std::string as_read;
};

inline constexpr int newest_format = 2;

/// What a file gets for the keys that it leaves out.
struct Defaults {
  Numerics numerics;
  Sources sources;
};

constexpr Defaults defaults_of(int format) {
  if (format == 1) return {};
  return {.numerics = {.scheme = Scheme::sided, .order = 2}, .sources = {.traces = Traces::follow}};
}

struct Problem {
  int format = 1;  ///< Of its file, which decides the defaults.
  std::string title, description;
  std::string source;         ///< Where the problem was published.
  std::string group;          ///< Its heading in the gallery.
  bool phases_apart = false;  ///< The page gives each phase charts of its own.
  bool looks_single = false;  ///< The page shows two equal phases as one fluid.
  bool si_units = false;
  /// The file has no phase 2. It is computed as two equal phases with alpha1 = 1/2, which do not feel each other.
  bool one_fluid = false;
  Parameters parameters;
  double x_left = 0, x_right = 1;
  double end_time = 1;
  std::string name1, name2;  ///< Of the phases.
  Laws laws;
  std::array<std::optional<Material>, 2> materials;
  Geometry geometry;
  Initial initial;
  Boundaries boundaries;  ///< At t = 0.
  VaryingEnds varying_ends;
  Plane plane;  ///< If `is_plane`. `initial` then holds only samples of the states.
  Sources sources;
  Numerics numerics;
  std::vector<Probe> probes;
  std::vector<Stated> stated;

  [[nodiscard]] Mesh mesh() const { return {.left = x_left, .right = x_right, .cells = numerics.cells}; }
  [[nodiscard]] bool is_plane() const { return numerics.rows > 0; }
  [[nodiscard]] Mesh mesh_in_y() const { return {.left = plane.bottom, .right = plane.top, .cells = numerics.rows}; }
  /// Cells are counted along the rows.
  [[nodiscard]] Point centre(std::size_t cell) const {
    return {.x = mesh().centre(cell % numerics.cells), .y = is_plane() ? mesh_in_y().centre(cell / numerics.cells) : 0};
  }
  [[nodiscard]] std::size_t containing(double x, double y) const {
    return mesh().containing(x) + (is_plane() ? numerics.cells * mesh_in_y().containing(y) : 0);
  }
  /// Throws `InputError` in a plane, to say that `what`, as in "A face's fan", is for tubes.
  void require_tube(const std::string& what) const {
    if (is_plane())
      throw InputError("domain", "two-dimensional", what + " is for a tube, and has no meaning in a plane");
  }
  void require_plane() const {
    if (!is_plane()) throw InputError("domain", "conflict", "must be a plane");
  }
};

}  // namespace bnlab
