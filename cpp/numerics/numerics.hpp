// The choices of a discretisation.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>

#include "riemann/face.hpp"

namespace bnlab {

enum class Scheme : unsigned char { relaxation, godunov, hllc, rusanov, sided };
enum class Limiter : unsigned char { mc, van_leer, minmod };

// The names in a problem file, in the order of the enumerations.
inline constexpr std::array<std::string_view, 5> scheme_names{"relaxation", "godunov", "hllc", "rusanov", "sided"};
inline constexpr std::array<std::string_view, 3> limiter_names{"mc", "vanLeer", "minmod"};
inline constexpr std::array<std::string_view, 2> whitham_names{"initial", "fan"};

struct Numerics {
  Scheme scheme = Scheme::relaxation;
  int order = 1;
  std::size_t cells = 100;
  double cfl = 0.45;
  Limiter limiter = Limiter::mc;
  Whitham whitham = Whitham::initial;
  bool allow_crawl = false;   ///< Go on even if the time step has collapsed.
  bool sharpen = false;       ///< Keep an interface a few cells wide.
  std::size_t rows = 0;       ///< Of a plane, each of `cells` cells; 0 in a tube.
  bool square_cells = false;  ///< The number of rows was not given, and follows from the domain.
  std::size_t layers = 0;     ///< Of a box, each of `rows` rows; else 0.
  std::size_t polygons = 0;   ///< The cells of a mesh from a file. `cells` and `rows` then only tell its fineness.

  [[nodiscard]] std::size_t all_cells() const {
    return cells * std::max<std::size_t>(rows, 1) * std::max<std::size_t>(layers, 1);
  }
  [[nodiscard]] std::size_t cells_along(std::size_t axis) const {
    return axis == 0 ? cells : (axis == 1 ? rows : layers);
  }
  /// As in "200", "200x100" or "64x32x32".
  [[nodiscard]] std::string mesh_name() const {
    if (polygons > 0) return std::to_string(polygons);
    return std::to_string(cells) + (rows == 0 ? "" : "x" + std::to_string(rows)) +
           (layers == 0 ? "" : "x" + std::to_string(layers));
  }

  bool operator==(const Numerics&) const = default;
};

inline std::string name_of(Scheme scheme) { return std::string(scheme_names[static_cast<std::size_t>(scheme)]); }

/// The two schemes for which positivity and the entropy inequality are theorems.
constexpr bool is_relaxation(Scheme scheme) { return scheme == Scheme::relaxation || scheme == Scheme::sided; }

/// Those theorems need the fans of two faces not to meet. Second order, and the other schemes, need only stability.
constexpr double largest_cfl(Scheme scheme, int order) { return is_relaxation(scheme) && order == 1 ? 0.5 : 1; }

}  // namespace bnlab
