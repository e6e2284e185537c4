// A kernel is the passes over one block of cells, compiled for one instruction set. solver/tile.cpp calls them in
// order.
//
// A pass takes `count` entries from the start of its views, and runs on to the end of a pack. The spare lanes hold no
// meaning. A block starts on a whole pack, so they reach into the cells of a grid only beyond the end of a row.
#pragma once

#include <string_view>
#include <vector>

#include "kernels/block.hpp"
#include "mesh/grid.hpp"
#include "numerics/coupling.hpp"
#include "numerics/numerics.hpp"

namespace bnlab {

struct Method {
  FluxSettings flux;
  Scheme scheme;
  int order;
  Limiter limiter;
  bool sharpen = false;
  Sources sources{};
  double spacing = 1;              ///< The grid's.
  double largest_fall = 0;         ///< |g h| along any hydrostatic axis.
  std::array<double, 2> gammas{};  ///< Each law's `stiffening`, for ducts.
  /// The model moves an interface with phase 2, and its faces suit a phase 2 that is the heavier. One mixture is the
  /// same either way round, so at second order its faces are solved with the phases exchanged, if phase 1 is heavier.
  std::optional<FluxSettings> exchanged{};

  [[nodiscard]] std::size_t carrier() const { return exchanged ? 0 : 1; }  ///< The phase that moves an interface.
  /// Whether the cells have slopes. The faces then need the time step.
  [[nodiscard]] bool has_slopes() const { return order == 2 || sharpen; }
  /// Whether the phases have one velocity and one pressure at all times.
  [[nodiscard]] bool is_one_mixture() const { return sources.velocity == instant && sources.pressure == instant; }

  template <class Real>
  [[nodiscard]] Coupling<Real> lock(const State<Real>& state) const {
    return lock_of(state, sources, spacing);
  }
};

/// An axis as the cells of one block see it. Its metric varies from lane to lane along the rows, and is the same in all
/// lanes across them.
struct AxisView : AxisTraits {
  Columns metrics{};  ///< At entry 0; null if there is none.
  bool is_along_rows = true;

  /// `step` cells further along the axis.
  template <class Real>
  [[nodiscard]] Real metric(Index column, Index i, Index step = 0) const {
    const double* const at = metrics[column] + step;
    return is_along_rows ? load<Real>(at + i) : Real(*at);
  }
};

/// The cells of a block, with their neighbours and their slopes along each axis.
struct Stencil {
  struct Along {
    AxisView axis;
    BlockColumns behind, ahead, slopes;
  };

  BlockColumns centre;
  std::array<Along, most_dimensions> along;
  std::size_t axes;
  Index count;
  double dt;
  bool has_shifts;  ///< Of slow flow.
};

/// The states at the lower and the upper face of each cell, along one axis.
struct FaceStates {
  BlockColumns lower, upper;

  [[nodiscard]] FaceStates shifted(Index entries) const { return {lower.shifted(entries), upper.shifted(entries)}; }
};

/// The cells on one side of some faces.
struct FaceNeighbours {
  AxisView axis;
  BlockColumns centre, slopes;
  BlockColumns other_slopes;  ///< Along the faces; null in a tube.
};

/// The slopes along some faces, in the cells on their two sides, which say where a strong shock runs.
struct ShockSensors {
  BlockColumns left, right;
  const double* unmarked;  ///< By face: 0 where it has been returned to first order, and else 1. Null if none has.
};

/// What one axis adds to the residuals of a block.
struct Balance {
  AxisView axis;
  FaceStates states;
  BlockColumns lower, upper;  ///< The fluxes.
  Columns residuals;
  double* speeds;  ///< Of each cell's fastest wave, summed over the axes.
  double* pushes;  ///< The force of the walls and of gravity on each cell, if the axis has a metric.
  Index count;
  bool is_first;  ///< Of the axes: it sets what the others add to.
};

struct SourceStep {
  const Laws& laws;
  const Sources& sources;
  double dt;
};

/// For velocities of one number of components.
struct Passes {
  /// The cells before it are all the same, and so are those after it. If all are, it is {count, 0}.
  Range (*varying)(Columns cells, Index count);
  void (*states)(const Laws& laws, Columns cells, Index count, BlockColumns states);
  /// Adds the bearing densities to the states.
  void (*weigh)(const Method& method, BlockColumns states, Index count);
  void (*slopes)(const Method& method, const Stencil& cells);
  /// Writes the shifts of slow flow among the slopes.
  void (*slow_flow)(const Method& method, const FaceNeighbours& left, const FaceNeighbours& right, Index count);
  void (*half_step)(const Method& method, const Stencil& cells, BlockColumns predicted);
  /// Returns true only if all are admissible.
  bool (*face_states)(const Method& method, const Stencil& cells, std::size_t axis, BlockColumns predicted,
                      FaceStates states);
  /// From a duct's pieces to its faces. `unmarked` is as in `ShockSensors`, from the first cell's lower face on.
  void (*lead)(const Method& method, const AxisView& axis, FaceStates own, FaceStates led, Index count,
               const double* unmarked);
  /// Adds the `impedance_kicks` to the pieces of `count` cells, at the faces between them. Returns whether there are
  /// any.
  bool (*match_impedances)(std::size_t carrier, FaceStates own, FaceStates led, Index count);
  /// Adds the `mixture_shifts`. `unmarked` is as in `ShockSensors`.
  void (*soften)(const Method& method, const Faces& faces, const double* unmarked);
  /// Returns true only if the scheme has solved all.
  bool (*fluxes)(Scheme scheme, const FluxSettings& settings, const Faces& faces);
  void (*tangential_fluxes)(const Faces& faces, const ShockSensors* sensors);
  void (*residuals)(const Method& method, const Balance& balance);
  double (*highest)(BlockColumns values, Index count);
  /// Turns the residuals in `next` into the new cells: start - ratio residual.
  void (*update)(const Laws& laws, Columns start, double ratio, Columns next, Index count);
  bool (*all_admissible)(const Laws& laws, Columns cells, Index count);
  /// `from` may be `to`.
  void (*apply_sources)(const SourceStep& step, Columns from, Columns to, Index count);
};

struct Kernel {
  std::string_view name;
  std::array<Passes, most_dimensions> by_dimensions;

  [[nodiscard]] const Passes& passes(std::size_t dimensions) const { return by_dimensions[dimensions - 1]; }
};

/// Those that this machine can run, fastest first.
const std::vector<const Kernel*>& available_kernels();

}  // namespace bnlab
