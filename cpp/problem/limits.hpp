// Input beyond these limits is refused before any work is spent on it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace bnlab::limits {

#ifdef __EMSCRIPTEN__
inline constexpr std::size_t cells = 1'000'000;
inline constexpr std::size_t plane_cells = std::size_t{1024} * 1024;
inline constexpr std::uint64_t box_cells = plane_cells;
inline constexpr std::size_t polygons = plane_cells;
inline constexpr std::size_t solids = polygons / 4;
inline constexpr std::size_t mesh_bytes = std::size_t{128} << 20U;
#else
inline constexpr std::size_t cells = 20'000'000;
inline constexpr std::size_t plane_cells = cells;  ///< And those of a box that one process holds.
inline constexpr std::uint64_t box_cells = std::uint64_t{2048} * 2048 * 2048;
inline constexpr std::size_t polygons = 8'000'000;  ///< The cells of a mesh, or of a grid with bodies.
inline constexpr std::size_t solids = polygons / 2;
inline constexpr std::size_t mesh_bytes = std::size_t{1024} << 20U;
#endif
inline constexpr std::size_t plane_side = 16'384;  ///< Of a box too.
inline constexpr std::size_t shapes = 256;
inline constexpr std::size_t corners = 4096;    ///< Of a polygon.
inline constexpr std::size_t constants = 1000;  ///< That are given by formulas.
inline constexpr std::size_t parts = 32;        ///< Of a side.
inline constexpr std::size_t file_bytes = std::size_t{16} << 20U;
/// Of a problem that a program has made, with arrays in it, and so of one in a checkpoint.
inline constexpr std::size_t made_bytes = std::size_t{1} << 30U;
inline constexpr std::size_t nesting = 16;
inline constexpr std::size_t keys_per_object = 256;
/// A profile has six lists and two bytes a number at least, so no file within its limit needs a longer list.
inline constexpr std::size_t items_per_list = file_bytes / 12;
inline constexpr std::size_t formula_length = 2000;
inline constexpr std::size_t formula_nesting = 32;
inline constexpr std::size_t probes = 64;
/// Of all probes together, kept by a run: 80 MiB.
inline constexpr std::size_t readings = std::size_t{1} << 20U;
inline constexpr std::size_t frames = 100'000;
inline constexpr std::size_t listed_issues = 200;

/// Whether a grid may have this many cells along each axis. An axis that it lacks has 0.
constexpr bool admit_grid(double columns, double rows, double layers) {
  if (rows == 0) return columns <= cells;
  return std::max({columns, rows, layers}) <= plane_side &&
         (layers == 0 ? columns * rows <= plane_cells : columns * rows * layers <= box_cells);
}

}  // namespace bnlab::limits
