// A problem file as plain data. Code that takes a `Problem` assumes that it has been validated.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "model/sources.hpp"
#include "numerics/boundary.hpp"
#include "numerics/mesh.hpp"
#include "numerics/numerics.hpp"

namespace bnlab {

// In all three forms of initial data every field has a value, and alpha1 may be exactly 0 or 1.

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

using Initial = std::variant<RiemannData, Regions, Profile>;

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
  double x_left = 0, x_right = 1;
  double end_time = 1;
  std::string name1, name2;  ///< Of the phases.
  Laws laws;
  Initial initial;
  Boundaries boundaries;
  Sources sources;
  Numerics numerics;

  [[nodiscard]] Mesh mesh() const { return {.left = x_left, .right = x_right, .cells = numerics.cells}; }
};

}  // namespace bnlab
