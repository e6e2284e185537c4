#include "solver/overset.hpp"

#include "mesh/bands.hpp"

namespace bnlab {
namespace {

/// Whether each polygon is a whole cell of the grid, as are all within its stencil.
std::vector<bool> far_cells(const Problem& problem) {
  const auto width = static_cast<Index>(problem.numerics.cells);
  const auto height = static_cast<Index>(problem.numerics.rows);
  std::vector<std::uint8_t> is_clear(problem.numerics.all_cells());
  for (const PolygonMesh::Polygon& cell : problem.polygons->cells) {
    if (cell.grid_cell >= 0) item(is_clear, cell.grid_cell) = 1;
  }
  for (const bool along_x : {true, false}) {
    const std::vector<std::uint8_t> before = is_clear;
    for (Index cell = 0; cell < width * height; ++cell) {
      const Index at = along_x ? cell % width : cell / width;
      for (Index step = -std::min(halo, at); step <= std::min(halo, (along_x ? width : height) - 1 - at); ++step)
        item(is_clear, cell) &= item(before, cell + step * (along_x ? 1 : width));
    }
  }
  std::vector<bool> is_far;
  for (const PolygonMesh::Polygon& cell : problem.polygons->cells)
    is_far.push_back(cell.grid_cell >= 0 && item(is_clear, cell.grid_cell) != 0);
  return is_far;
}

/// As a grid's bottom and top have it, with u and v exchanged.
Side turned_upright(Side side) {
  for (End& end : side) {
    for (std::size_t k = 0; k < 2; ++k) {
      const std::size_t u = field_of(Kind::velocity, static_cast<int>(k) + 1);
      std::swap(end.fixed[u], end.fixed[field_count + k]);
      if (end.variation) std::swap(end.variation->fields[u], end.variation->fields[field_count + k]);
    }
  }
  return side;
}

MeshSetting with_slices(MeshSetting setting) {
  setting.has_slices = true;
  return setting;
}

}  // namespace

std::unique_ptr<Overset> Overset::over(const Problem& problem, Domain& whole) {
  if (problem.bodies.empty()) return nullptr;
  const std::vector<bool> is_far = far_cells(problem);
  // A polygon costs about two of the grid's cells, and the band has half as many again that are passive.
  const auto near = static_cast<std::size_t>(std::ranges::count(is_far, false));
  if (near > 0 && problem.numerics.all_cells() + 3 * near < 2 * is_far.size())
    return std::make_unique<Overset>(problem, whole, is_far);
  whole.faces->add_slices();
  return nullptr;
}

Overset::Overset(const Problem& problem, Domain& whole, const std::vector<bool>& is_far)
    : grid(problem, {0, 1}, Point{}),
      whole_(whole),
      band(problem, cut_band(is_far), with_slices(whole.faces->setting)) {
  for (std::size_t k = 0; k < whole.faces->setting.phases; ++k) {
    for (Index n = 0; n < conserved_columns; ++n) columns_.push_back(first_column_of(k) + n);
    columns_.push_back(momentum_column_of(k, 1));
  }
  for (const std::int32_t cell : of_band_) band.roles.push_back(item(is_far, cell) ? Role::copy : Role::active);
  lay_out_grid(is_far);
  join_sides(problem);
  sew_seam();
}

/// The near cells, and two layers of far ones for their slopes. It ends on the setting's last boundary.
std::shared_ptr<const PolygonMesh> Overset::cut_band(const std::vector<bool>& is_far) {
  const FaceList& list = *whole_.faces;
  std::vector<std::int32_t> cells;
  in_band_.assign(is_far.size(), -1);
  const auto add = [&](std::int32_t cell) {
    if (item(in_band_, cell) >= 0) return;
    item(in_band_, cell) = static_cast<std::int32_t>(cells.size());
    cells.push_back(cell);
  };
  for (std::int32_t cell = 0; cell < std::ssize(is_far); ++cell) {
    if (!item(is_far, cell)) add(cell);
  }
  for (int layer = 0; layer < 2; ++layer) {
    for (const std::int32_t cell : std::vector(cells)) std::ranges::for_each(list.neighbours(cell), add);
  }
  const std::int32_t edge = -static_cast<std::int32_t>(list.setting.conditions.size());
  MeshFaces faces;
  for (const auto& [from, to, owner, neighbour, more] : list.mesh->faces) {
    const std::int32_t one = item(in_band_, owner);
    const std::int32_t other = neighbour < 0 ? -1 : item(in_band_, neighbour);
    if (one >= 0) faces.push_back({from, to, one, neighbour < 0 ? neighbour : (other < 0 ? edge : other)});
    if (one < 0 && other >= 0) faces.push_back({to, from, other, edge});
  }
  const MeshFaces ordered = in_bands(faces, cells.size());
  of_band_.resize(cells.size());
  for (std::size_t f = 0; f < faces.size(); ++f) {
    item(of_band_, ordered[f].owner) = item(cells, faces[f].owner);
    if (faces[f].neighbour >= 0) item(of_band_, ordered[f].neighbour) = item(cells, faces[f].neighbour);
  }
  for (std::int32_t i = 0; const std::int32_t cell : of_band_) item(in_band_, cell) = i++;
  return std::make_shared<PolygonMesh>(assembled(list.mesh->nodes, by_owner(ordered), cells.size()));
}

/// Where the grid has no whole cell, any admissible state will do.
void Overset::lay_out_grid(const std::vector<bool>& is_far) {
  const Index width = grid.grid.width();
  grid.roles.assign(grid.first_order.size(), Role::filler);
  of_grid_.assign(grid.roles.size(), 0);
  for (std::int32_t cell = 0; cell < std::ssize(is_far); ++cell) {
    const Index at = grid_cell(cell);
    if (at < 0) continue;
    item(of_grid_, at) = cell;
    item(grid.roles, at) = item(is_far, cell) ? Role::active : Role::copy;
    if (!item(is_far, cell)) continue;
    if (runs_.empty() || runs_.back().first + runs_.back().count != cell || runs_.back().j != at / width ||
        runs_.back().i + runs_.back().count != at % width)
      runs_.push_back({cell, at % width, at / width, 0});
    ++runs_.back().count;
  }
  for (Index at = 0; at < std::ssize(of_grid_); ++at) {
    if (item(grid.roles, at) == Role::filler && at > 0) item(of_grid_, at) = item(of_grid_, at - 1);
    for (const Rows* const rows : {&grid.cells, &grid.next})
      copy_cell(whole_.cells[0], item(of_grid_, at), (*rows)[at / width], at % width);
  }
}

void Overset::join_sides(const Problem& problem) {
  for (std::size_t side = 0; side < plane_sides; ++side) {
    const Side& given = problem.conditions[side];
    grid.sides[side / 2][side % 2] = side < 2 ? given : turned_upright(given);
    if (std::ranges::count(given, Boundary::Kind::open, &End::kind) == 0) continue;
    Domain& outside = outsides_.emplace_back(problem, std::vector{1 - side / 2}, Point{});
    grid.outsides[side / 2][side % 2] = &outside;
    for (Index line = 0; line < outside.grid.width(); ++line) outside.set(line, 0, whole_.cell(0, 0));
  }
  band.lines_beyond = whole_.lines_beyond;
  for (BoundaryFace& face : band.faces->boundary) {
    const Domain* const line = face.boundary < plane_sides ? band.lines_beyond[face.boundary] : nullptr;
    if (line == nullptr) continue;
    const auto is_same = [&](const BoundaryFace* other) { return other->middle == face.middle; };
    face.outside = std::ranges::find_if(line->faces_inside, is_same) - line->faces_inside.begin();
  }
}

void Overset::sew_seam() {
  const Index width = grid.grid.width();
  for (Domain* const part : {&grid, &band}) part->seam.resize(part->reports.size());
  for (Index cell = 0; cell < std::ssize(of_band_); ++cell) {
    for (Index s = 0; s < std::ssize(band.faces->neighbours(cell)) && band.is_active(cell, 0); ++s) {
      if (band.is_active(band.faces->neighbour(cell, s), 0)) continue;
      const Index near = grid_cell(item(of_band_, cell));
      const Index far = grid_cell(item(of_band_, band.faces->neighbour(cell, s)));
      SeamFace& face = seam_.emplace_back(SeamFace{.i = far % width,
                                                   .axis = near / width == far / width ? 0U : 1U,
                                                   .is_upper = near > far,
                                                   .cell = cell,
                                                   .side = s});
      item(grid.seam, far / width * grid.blocks_in_row + face.i / grid.block_width).push_back(&face);
      item(band.seam, cell / band.block_width).push_back(&face);
    }
  }
}

void Overset::copy_cell(Columns from, Index i, Columns to, Index at) const {
  for (const Index k : columns_) to[k][at] = from[k][i];
}

void Overset::hand_out() {
  const Columns all = whole_.cells[0];
  const Index width = grid.grid.width();
  if (!std::exchange(has_far_cells_, true)) {
    for (const auto& [first, i, j, count] : runs_)
      copy_cells(all.shifted(first), grid.cells[j].shifted(i), grid.grid.columns(), count);
  }
  for (Index i = 0; const std::int32_t cell : of_band_) {
    const Index at = band.is_active(i, 0) ? grid_cell(cell) : -1;
    if (at >= 0) copy_cell(all, cell, grid.cells[at / width], at % width);
    copy_cell(all, cell, band.cells[0], i++);
  }
  for (std::size_t side = 0; side < plane_sides; ++side) {
    const Domain* const line = whole_.lines_beyond[side];
    for (Index n = 0; line != nullptr && n < line->grid.width(); ++n) {
      const Index at = grid_cell(item(line->faces_inside, n)->cell);
      if (at >= 0)
        copy_cell(line->cells[0], n, grid.outsides[side / 2][side % 2]->cells[0], side < 2 ? at / width : at % width);
    }
  }
}

/// A cell that both parts have returns to first order in both.
std::int64_t Overset::repair(BlockWorker on_grid, BlockWorker on_band, const Laws& laws) {
  Repair of_grid(grid, std::move(on_grid));
  Repair of_band(band, std::move(on_band));
  std::int64_t faces = 0;
  for (bool goes_on = true; goes_on;) {
    for (const Index cell : of_grid.failed_cells(laws)) {
      faces += of_grid.mark(cell);
      if (const Index twin = item(in_band_, item(of_grid_, cell)); twin >= 0) of_band.mark(twin);
    }
    for (const Index cell : of_band.failed_cells(laws)) {
      faces += of_band.mark(cell);
      if (const Index twin = grid_cell(item(of_band_, cell)); twin >= 0) of_grid.mark(twin);
    }
    goes_on = of_grid.redo();
    goes_on |= of_band.redo();
  }
  return faces;
}

void Overset::collect(int thread, int threads) {
  const Columns all = whole_.next[0];
  const auto share_of = [&](Index count) { return Range{count * thread / threads, count * (thread + 1) / threads}; };
  const Range runs = share_of(std::ssize(runs_));
  for (const auto& [first, i, j, count] : std::span(runs_.begin() + runs.first, runs_.begin() + runs.last)) {
    for (const Index k : columns_) std::copy_n(grid.next[j][k] + i, count, all[k] + first);
  }
  const Range cells = share_of(std::ssize(of_band_));
  for (Index i = cells.first; i < cells.last; ++i) {
    if (band.is_active(i, 0)) copy_cell(band.next[0], i, all, item(of_band_, i));
  }
}

}  // namespace bnlab
