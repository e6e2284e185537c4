// A kernel is the loops over one block of cells, compiled for one instruction set.
#pragma once

#include <cstdint>
#include <string_view>
#include <tuple>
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
struct BlockColumns;
struct RankKernel;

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
  [[nodiscard]] bool is_of_plane() const { return columns == plane_columns; }
  /// Whether both faces of a cell see its own state.
  [[nodiscard]] bool is_flat() const { return reach() == 1 && duct == nullptr; }
};

struct SourceStep {
  const Laws& laws;
  const Sources& sources;
  double dt;
  Index columns;
  bool settled = false;  ///< The cells come straight from the same sources, all of which are instant.
};

/// The cells that later passes will touch. Where the caches cannot hold them all, the flux pass asks for them a little
/// at a time, so that they arrive while it computes.
struct Upcoming {
  Columns read{}, written{};  ///< Null if there is no need, as there may be none for `written` alone.
  bool in_plane = false;

  [[nodiscard]] Upcoming shifted(Index by) const {
    const auto moved = [by](Columns cells) { return cells.data == nullptr ? cells : cells.shifted(by); };
    return {moved(read), moved(written), in_plane};
  }

  // Inlined by force: as a function it has no effect that g++ can see, and the call is dropped.
  [[gnu::always_inline]] void prefetch(Index i, Index lanes) const {
    // Each cache line once, and not all at the same moment.
    if (i % cache_line == 0) prefetch(read, i);
    if ((i + cache_line / 2) % cache_line < lanes) prefetch(written, i);
  }

  /// WebAssembly has no prefetch. There a plain read of each cache line, in one tight loop, has many on their way at
  /// once.
  void fetch([[maybe_unused]] Index count) const {
#if defined(__wasm__)
    for (Index k = 0; in_plane && k < plane_columns; ++k) {
      const volatile double* const column = read[k];
#pragma unroll 4
      for (Index i = 0; i < count; i += cache_line) std::ignore = double{column[i]};
    }
#endif
  }

 private:
  [[gnu::always_inline]] void prefetch(Columns cells, Index i) const {
    if (cells.data == nullptr) return;
    for (Index k = 0; k < cell_columns; ++k) __builtin_prefetch(cells[k] + i, 0, 2);
    for (Index k = cell_columns; k < plane_columns && in_plane; ++k) __builtin_prefetch(cells[k] + i, 0, 2);
  }
};

/// One step from `state` to `next`.
struct Sweep {
  const Method& method;
  Columns state;
  Columns next;
  double ratio;                          ///< dt/dx. First-order residuals do not need it.
  const std::uint8_t* first_order_face;  ///< Per face, whether it must stay at first order; null if none must.
  const double* facing = nullptr;        ///< Per cell of a sharpened plane: see solver/facing.hpp.
  Upcoming upcoming{};                   ///< In a plane, the next row and the place for its results.
  Columns unturned{};                    ///< Of a rank: the cells of which `state` is the turned copy.
};

/// What the faces of a block report. A face is counted by the cell on its right; the block's last one apart.
struct FaceSummary {
  double speed = 0;
  int fallback_faces = 0;
  bool last_face_fell_back = false;
  int flattened_cells = 0;      ///< Whose predicted face states were not admissible.
  double push = 0;              ///< The force of the walls and of gravity on the block, in a duct.
  Totals inflow, outflow;       ///< The fluxes through the first face and the last.
  bool are_admissible = false;  ///< True only if the new cells of a plane are. They then need no other check.
};

/// Each function takes at most `block_cells` cells and writes to no others.
struct Kernel {
  std::string_view name;
  /// Whether the cells, which here may include the ghosts, are all the same.
  bool (*is_uniform)(Columns state, Index columns, Range cells);
  /// Of at most a block's cells.
  void (*states)(const Laws& laws, Columns state, Range cells, BlockColumns states);
  /// Leaves in `next` the residual F-(j + 1/2) - F+(j - 1/2), with the products inside the cell at second order.
  /// In a plane it leaves the new cells, which need no `update`, and may run over to the end of a pack.
  FaceSummary (*residuals)(const Sweep& sweep, Range cells);
  /// Turns the residuals in `next` into the new cells: state - ratio residual.
  void (*update)(const Sweep& sweep, Range cells);
  bool (*all_admissible)(const Laws& laws, Columns state, Range cells);
  /// `from` may be `to`.
  void (*apply_sources)(const SourceStep& step, Columns from, Columns to, Range cells);

  const RankKernel* ranks;  ///< The same passes, for the columns of a plane.
};

/// Those that this machine can run, fastest first.
const std::vector<const Kernel*>& available_kernels();

}  // namespace bnlab
