// A kernel is the loops over one block of cells, compiled for one instruction set.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "model/sources.hpp"
#include "model/totals.hpp"
#include "numerics/numerics.hpp"
#include "numerics/row.hpp"

namespace bnlab {

/// A block is a whole number of cache lines, one more holds its ghost cells, and its scratch columns stay in the
/// nearest caches.
inline constexpr Index block_span = 128;
inline constexpr Index block_cells = block_span - cache_line;

/// Two rows of this many cells no longer fit a core's own cache, so the way to memory counts.
constexpr bool outgrows_cache(Index cells) { return cells > 16384; }

class Duct;

struct Method {
  FluxSettings flux;
  Scheme scheme;
  int order;
  Limiter limiter;
  Sources sources{};  ///< For the second-order predictor, with `dx`.
  double dx = 0;
  const Duct* duct = nullptr;  ///< Null for a plain tube in which gravity is a source.
  bool sharpen = false;
  Index columns = cell_columns;  ///< `plane_columns` for a line of a plane.

  /// How many cells on each side a cell's step depends on. With two, its residual needs the time step.
  [[nodiscard]] Index reach() const { return order == 2 || sharpen ? 2 : 1; }
};

struct SourceStep {
  const Laws& laws;
  const Sources& sources;
  double dt;
  Index columns;
  bool settled = false;  ///< The cells come straight from the same sources, all of which are instant.
};

/// A plane's columns are copied out of its rows this many at a time: a cache line of each.
inline constexpr std::size_t tile_columns = cache_line;

/// In place of a fraction: the sweep has left this cell as it was.
inline constexpr double unchanged = -1;

/// One step from `state` to `next`.
struct Sweep {
  const Method& method;
  Columns state;
  Columns next;
  double ratio;                          ///< dt/dx. First-order residuals do not need it.
  const std::uint8_t* first_order_face;  ///< Per face, whether it must stay at first order; null if none must.
  const double* facing = nullptr;        ///< Per cell of a sharpened plane: see solver/facing.hpp.
};

/// What the faces of a block report. A face is counted by the cell on its right; the block's last one apart.
struct FaceSummary {
  double speed = 0;
  int fallback_faces = 0;
  bool last_face_fell_back = false;
  int flattened_cells = 0;  ///< Whose predicted face states were not admissible.
  double push = 0;          ///< The force of the walls and of gravity on the block, in a duct.
  Totals inflow, outflow;   ///< The fluxes through the first face and the last.
};

/// Each function takes at most `block_cells` cells and writes to no others.
struct Kernel {
  std::string_view name;
  /// Whether the cells, which here may include the ghosts, are all the same.
  bool (*is_uniform)(Columns state, Index columns, Range cells);
  /// Leaves in `next` the residual F-(j + 1/2) - F+(j - 1/2), with the products inside the cell at second order.
  FaceSummary (*residuals)(const Sweep& sweep, Range cells);
  /// Turns the residuals in `next` into the new cells: state - ratio residual.
  void (*update)(const Sweep& sweep, Range cells);
  bool (*all_admissible)(const Laws& laws, Columns state, Range cells);
  /// `from` may be `to`.
  void (*apply_sources)(const SourceStep& step, Columns from, Columns to, Range cells);

  // These take whole lines of a plane.

  /// Makes each cell `turned`.
  void (*turn)(Columns line, Index cells);
  /// The same for `after`, but marks as `unchanged` the cells that equal those `before`: two turns would round them.
  void (*turn_back)(Columns before, Columns after, Index cells);
  /// Copies the columns from `first` on into `lines`, of which there are `tile_columns`.
  void (*gather)(std::span<const Row> rows, Index first, std::span<Row> lines);
  /// The way back. A cell that is marked as `unchanged` is taken from `before`, which may be `rows`.
  void (*scatter)(std::span<const Row> lines, Index first, std::span<const Row> before, std::span<Row> rows);
};

/// Those that this machine can run, fastest first.
const std::vector<const Kernel*>& available_kernels();

}  // namespace bnlab
