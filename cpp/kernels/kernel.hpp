// A kernel is the passes over one block of cells, compiled for one instruction set. solver/tile.cpp calls them in
// order.
//
// A pass takes `count` entries from the start of its views, and runs on to the end of a pack. The spare lanes hold no
// meaning. A block starts on a whole pack, so they reach into the cells of a grid only beyond the end of a row.
#pragma once

#include <string_view>
#include <vector>

#include "kernels/mesh_block.hpp"
#include "mesh/grid.hpp"
#include "model/presence.hpp"
#include "numerics/coupling.hpp"
#include "numerics/numerics.hpp"

namespace bnlab {

/// The numerical method of a run: all that the passes need to know of the problem.
struct Method {
  FluxSettings flux;
  Scheme scheme;
  int order;
  Limiter limiter;
  bool sharpen = false;
  Sources sources{};
  Presence presence{};
  std::array<bool, 2> keeps_pressure{};  ///< By phase: see numerics/density_jump.hpp.
  double spacing = 1;                    ///< The grid's.
  double largest_g_dx = 0;               ///< |g h| along any hydrostatic axis.
  std::array<double, 2> gammas{};        ///< Each law's `stiffening`, for ducts.
  /// The model moves an interface with phase 2, and its faces suit a phase 2 that is the heavier. One mixture is the
  /// same either way round, so at second order its faces are solved with the phases swapped, if phase 1 is heavier.
  std::optional<FluxSettings> swapped{};

  [[nodiscard]] std::size_t interface_phase() const { return swapped ? 0 : 1; }  ///< The phase that moves an interface.
  /// Whether the cells have slopes. The faces then need the time step.
  [[nodiscard]] bool has_slopes() const { return order == 2 || sharpen; }
  /// Whether the phases have one velocity and one pressure at all times.
  [[nodiscard]] bool is_one_mixture() const { return sources.velocity == instant && sources.pressure == instant; }

  template <class Real>
  [[nodiscard]] Coupling<Real> acoustic_coupling(const State<Real>& state) const {
    return bnlab::acoustic_coupling(state, sources, spacing);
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

    [[nodiscard]] Along of_phase(std::size_t k) const {
      return {axis, behind.of_phase(k), ahead.of_phase(k), slopes.of_phase(k)};
    }
  };

  BlockColumns centre;
  std::array<Along, most_dimensions> along;
  std::size_t axes;
  Index count;
  double dt;
  bool has_shifts;  ///< Whether the slopes come with the shifts of numerics/slow_flow.hpp.
  Paths* paths;
  /// For sharpening, the four neighbours across the corners of the last two axes: anticlockwise from that ahead along
  /// both. A grid with two axes needs none, and a mesh of solids has none.
  const std::array<BlockColumns, 4>* corners = nullptr;
  /// On a mesh, a column for each axis: its `width` over each cell's own.
  BlockColumns per_width{};
  /// On a mesh the shifts along the axes after the first hold a part of the divergence, even without `has_shifts`.
  bool has_expansion = true;

  [[nodiscard]] Packs coupled() const { return paths->coupled.packs(); }
  [[nodiscard]] Packs single(std::size_t k) const { return paths->single[k].packs(); }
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
  BlockColumns other_slopes;  ///< Along the faces; null in a tube. See `Passes::join_sensors`.
};

/// The slopes along some faces, in the cells on their two sides, which say where a strong shock runs.
struct ShockSensors {
  BlockColumns left, right;
  const double* second_order;  ///< By face: 0 where it has been returned to first order, and else 1. Null if none has.
};

/// What one axis adds to the residuals of a block.
struct Balance {
  AxisView axis;
  FaceStates states;
  BlockColumns lower, upper;  ///< The fluxes.
  Columns residuals;
  double* speeds;  ///< Of each cell's fastest wave, summed over the axes.
  double* forces;  ///< The force of the walls and of gravity on each cell, if the axis has a metric.
  Index count;
  bool is_first;  ///< Of the axes: it sets what the others add to.
  CommonContent common;
};

struct SourceStep {
  const Laws& laws;
  const Sources& sources;
  double dt;
};

/// The passes for one number of velocity components, in the order of a step.
struct Passes {
  Index lanes;
  /// The range before and after which the cells are uniform; {count, 0} if all are.
  Range (*varying)(Columns cells, Index count);
  /// Conserved quantities to states. Of an absent phase it gives only a fraction.
  CommonContent (*states)(const Method& method, Columns cells, Index count, BlockColumns states);
  void (*hydrostatic_densities)(const Method& method, BlockColumns states, Index count);
  /// Finds the cells' paths, which the next four passes take.
  void (*sort_cells)(const Method& method, const Stencil& cells, CommonContent common);
  void (*slopes)(const Method& method, const Stencil& cells);
  /// A box's faces extend along two axes, but look only at the slopes along the next one. So this gives each axis's
  /// variation and shock sensor those of the axis after it too.
  void (*join_sensors)(const Stencil& cells);
  /// Writes the shifts of slow flow among the slopes. `paths` are those of the cells on either side.
  void (*slow_flow)(const Method& method, const FaceNeighbours& left, const FaceNeighbours& right, const Paths& paths);
  void (*half_step)(const Method& method, const Stencil& cells, BlockColumns predicted);
  /// Extrapolates the predicted states to the faces. Returns true only if all are admissible.
  bool (*face_states)(const Method& method, const Stencil& cells, std::size_t axis, BlockColumns predicted,
                      FaceStates states);
  void (*stand_in)(BlockColumns states, Packs packs);
  /// Takes a duct's states to the areas of the faces. `second_order` is as in `ShockSensors`.
  void (*change_area)(const Method& method, const AxisView& axis, FaceStates own, FaceStates at_face_area, Index count,
                      const double* second_order);
  /// Adds the `impedance_kicks` to the `own` states, at the faces between `count` cells. Returns whether there are
  /// any.
  bool (*match_impedances)(std::size_t interface_phase, FaceStates own, FaceStates at_face_area, Index count);
  /// Lists a pack for each path that any of its faces takes, and writes their contents among the fluxes.
  void (*sort_faces)(const Faces& faces, CommonContent common, Paths& paths);
  /// At the faces that have only this phase. Under Godunov's scheme it is the fall-back, Suliciu's flux.
  void (*single_fluxes)(const Method& method, std::size_t phase, const Faces& faces, Packs packs);
  /// Adds the `mixture_shifts`. `second_order` is as in `ShockSensors`.
  void (*correct_mixture)(const Method& method, const Faces& faces, Packs packs, const double* second_order);
  /// Poses the two-phase Riemann problems: copies the states, swaps the phases if need be, and fills in absent ones.
  void (*pose)(const Method& method, const Faces& faces, const Faces& posed, Packs packs);
  /// Returns true only if the scheme has solved all.
  bool (*fluxes)(Scheme scheme, const FluxSettings& settings, const Faces& faces, Packs packs);
  /// Gives the exact flux to the faces that `may_choke`.
  void (*choke)(const FluxSettings& settings, const Faces& faces, Packs packs);
  void (*swap_fluxes)(BlockColumns fluxes, Packs packs);
  void (*tangential_fluxes)(const Faces& faces, const Paths& paths, const ShockSensors* sensors);
  void (*residuals)(const Method& method, const Balance& balance);
  // The next three keep the pressure at a jump of density: see numerics/density_jump.hpp.
  /// Writes what the solved `faces` carry of one phase into `centres.fluxes`.
  void (*carry)(Scheme scheme, std::size_t phase, const Faces& faces, const Faces& centres, std::size_t direction);
  /// Sets or adds what leaves each cell along one axis. The fluxes of `cells` are what the faces carry.
  void (*sum_carried)(std::size_t phase, const Balance& cells, BlockColumns sums);
  /// Corrects the residuals of the energy. It lists the cells, and puts their gains into `forces`. `heat` is
  /// each cell's power per volume times the grid's spacing, or null if there is none.
  void (*keep_pressure)(const Law& law, std::size_t phase, const Balance& cells, BlockColumns centre, BlockColumns sums,
                        const double* heat, double ratio, PackList& found);
  double (*highest)(BlockColumns values, Index count);
  /// Turns the residuals in `next` into the new cells: start - ratio residual. Returns true only if all are admissible,
  /// and no phase is about to vanish.
  bool (*update)(const Method& method, Columns start, double ratio, Columns next, Index count);
  /// Lists the cells in which phase k vanishes, over a step from `start` to `next`.
  void (*find_vanishing)(const Presence& presence, std::size_t k, Columns start, Columns next, Index count,
                         PackList& found);
  /// Lists those in which it needs a nucleus.
  void (*find_nucleating)(const Method& method, std::size_t k, Columns cells, Index count, PackList& found);
  bool (*all_admissible)(const Laws& laws, Columns cells, Index count);
  /// In place. Returns false only if it has changed no cell.
  bool (*apply_sources)(const SourceStep& step, Columns cells, Index count);
};

/// What a mesh needs beside those, in the order of a step. solver/mesh_tile.cpp calls them.
struct MeshPasses {
  void (*surroundings)(const MeshBlock& block, const Surroundings& to);
  void (*smoothing)(const MeshBlock& block, const Surroundings& around);
  void (*gradients)(const Method& method, const MeshBlock& block, const Surroundings& around);
  /// Null for polygons.
  void (*averages)(const Method& method, const MeshBlock& block, const MeshBlock& mean, const Surroundings& around);
  void (*shifts)(const Method& method, const MeshBlock& block);
  bool (*side_states)(const Method& method, const MeshBlock& block, Index side);
  void (*gather_faces)(const FaceSlice* slices, BlockColumns ring, std::size_t phases, const Faces& faces);
  void (*outflows)(const FaceSlice* slices, const Faces& faces, std::size_t phases, BlockColumns to);
  void (*residuals)(const Method& method, const MeshBlock& block, Range flowing, Columns residuals, BlockColumns sums);
};

struct Kernel {
  std::string_view name;
  std::array<Passes, most_dimensions> by_dimensions;
  std::array<MeshPasses, 2> mesh;  ///< For polygons and for solids.

  [[nodiscard]] const Passes& passes(std::size_t dimensions) const { return by_dimensions[dimensions - 1]; }
};

/// Those that this machine can run, fastest first.
const std::vector<const Kernel*>& available_kernels();

}  // namespace bnlab
