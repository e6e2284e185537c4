// A problem file as plain data. Code that takes a `Problem` assumes that it has been validated.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "base/error.hpp"
#include "base/json.hpp"
#include "mesh/mesh.hpp"
#include "model/sources.hpp"
#include "numerics/boundary.hpp"
#include "numerics/numerics.hpp"
#include "problem/axis.hpp"
#include "problem/limits.hpp"
#include "problem/materials.hpp"
#include "problem/shapes.hpp"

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
  std::vector<double> jumps{};  ///< Between the regions, and within their formulas.
};

using Initial = std::variant<RiemannData, Regions, Profile, Formulas>;

/// A place whose history is kept.
struct Probe {
  std::string name;
  double x = 0;
  Json measured{};  ///< Points to draw beside it, checked but of no use to a run.
  double y = 0, z = 0;
  std::vector<std::size_t> cells{};  ///< The polygons that it reads.

  [[nodiscard]] Point place() const { return {.x = x, .y = y, .z = z}; }
};

/// A part of a file that says more than its numbers: a material, a temperature or a formula. It is written back as it
/// was given, as long as the problem still has the numbers that it was read as.
struct Stated {
  std::string path;
  Json given;
  std::string as_read;
};

struct Problem {
  std::string title, description;
  std::string source;         ///< Where the problem was published.
  std::string group;          ///< Its heading in the gallery.
  bool phases_apart = false;  ///< The page gives each phase charts of its own.
  bool looks_single = false;  ///< The page shows two equal phases as one fluid.
  bool si_units = false;
  /// The file has no phase 2. That phase is absent everywhere, and has the law of phase 1.
  bool one_fluid = false;
  Parameters parameters;
  std::vector<Axis> axes{Axis{}};  ///< x, in a plane y, and in a box z.
  double end_time = 1;
  std::string name1, name2;  ///< Of the phases.
  Laws laws;
  std::array<std::optional<Material>, 2> materials;
  Initial initial;  ///< In a plane, only samples of the states.
  /// Of a plane. Each is painted over those before it, and the first covers everything.
  std::vector<Layer> layers;
  bool is_exact = false;  ///< The formulas of the first layer are the solution at every time.
  Json given;             ///< The file's `boundaries` and `heat`, and a plane's `view` and `initial`, as they came.
  std::vector<Shape> bodies;
  std::string mesh_file;
  /// The cells, if there are `bodies` or a `mesh_file`, and otherwise null. With a file, `axes` and `numerics` are
  /// those of a grid of about as many cells over the box that holds the mesh.
  std::shared_ptr<const PolygonMesh> polygons;
  /// One for each of `polygons->boundaries`, in place of the axes' sides. None is periodic, and none is rotated: u is
  /// along x and v along y.
  std::vector<Side> conditions;
  std::vector<Issue> lost_in_cutting;  ///< Notices of what the cells are too coarse for.
  Sources sources;
  std::optional<Formula> heat;  ///< Power per volume, by place and time.
  Numerics numerics;
  std::vector<Probe> probes;
  std::vector<Stated> stated;
  Json formulas;  ///< Those that its constants came from: see problem/constants.hpp.

  [[nodiscard]] Mesh mesh(std::size_t axis = 0) const {
    return {.left = axes[axis].low, .right = axes[axis].high, .cells = numerics.cells_along(axis)};
  }
  [[nodiscard]] std::size_t dimensions() const { return axes.size(); }
  [[nodiscard]] bool is_tube() const { return axes.size() == 1; }
  /// The coordinates, and the time if it counts.
  [[nodiscard]] Variables variables(bool with_time) const {
    return {.x = true, .t = with_time, .y = dimensions() > 1, .z = dimensions() > 2};
  }
  [[nodiscard]] Box extent() const {
    Box box = all_of_space;
    for (std::size_t a = 0; a < axes.size(); ++a) box.set(a, {axes[a].low, axes[a].high});
    return box;
  }
  [[nodiscard]] bool has_gravity() const {
    return std::ranges::any_of(axes, [](const Axis& axis) { return axis.gravity != 0; });
  }
  [[nodiscard]] std::size_t side_count() const { return polygons ? conditions.size() : 2 * axes.size(); }
  /// By its place in `side_names`, or in `polygons->boundaries`.
  [[nodiscard]] const Side& side(std::size_t index) const {
    return polygons ? conditions[index] : axes[index / 2].sides[index % 2];
  }
  [[nodiscard]] std::string_view side_name(std::size_t index) const {
    return polygons ? polygons->boundaries[index] : side_names[index];
  }
  [[nodiscard]] std::size_t cell_count() const { return polygons ? polygons->cells.size() : numerics.all_cells(); }
  /// A grid's cells are counted along x, then y, then z.
  [[nodiscard]] Point centre(std::size_t cell) const {
    if (polygons) {
      const auto [x, y, z] = polygons->cells[cell].centroid;
      return {.x = x, .y = y, .z = z};
    }
    Point point;
    for (std::size_t a = 0; a < axes.size(); cell /= numerics.cells_along(a++))
      point.along(a) = mesh(a).centre(cell % numerics.cells_along(a));
    return point;
  }
  [[nodiscard]] std::size_t containing(double x, double y) const {
    return mesh().containing(x) + (!is_tube() ? numerics.cells * mesh(1).containing(y) : 0);
  }
  /// For a message. Only a problem in SI has units.
  [[nodiscard]] std::string with_unit(double value, const std::string& unit) const {
    return brief(value) + (si_units ? " " + unit : "");
  }
  /// As in "x = 1 m, y = 2 m".
  [[nodiscard]] std::string coordinates(Point point) const {
    std::string text;
    for (std::size_t a = 0; a < axes.size(); ++a)
      text += std::string(a == 0 ? "" : ", ") + "xyz"[a] + " = " + with_unit(point.along(a), "m");
    return text;
  }
  /// For a message, as in "has no meaning in a plane".
  [[nodiscard]] std::string in_its_space() const {
    return std::array{"in a tube", "in a plane", "in three dimensions"}[dimensions() - 1];
  }
  /// Throws `InputError` unless it is a tube, to say that `what`, as in "A face's fan", is for tubes.
  void require_tube(const std::string& what) const {
    if (!is_tube())
      throw InputError("domain", "two-dimensional", what + " is for a tube, and has no meaning " + in_its_space());
  }
  /// Throws `InputError` if one process may not hold so many of the cells. Only a box can have more.
  void require_room_for(std::size_t held) const {
    if (held <= limits::plane_cells) return;
    throw InputError("numerics.cells", "too-large",
                     "one process would hold " + std::to_string(held) + " cells, and may hold " +
                         std::to_string(limits::plane_cells) + "; use fewer, or share them among more ranks of MPI");
  }
  void require_plane() const {
    if (is_tube()) throw InputError("domain", "conflict", "must be a plane");
  }
};

}  // namespace bnlab
