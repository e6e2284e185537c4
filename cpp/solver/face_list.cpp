#include "solver/face_list.hpp"

#include <numeric>

#include "numerics/polygon.hpp"

namespace bnlab {
namespace {

Vertex step_between(Vertex from, Vertex to) { return {to[0] - from[0], to[1] - from[1]}; }
Vertex scaled_by(double factor, Vertex step) { return {factor * step[0], factor * step[1]}; }
double length_of(Vertex step) { return sqrt(dot(step, step)); }

/// A face as one of its cells sees it.
struct SideOfCell {
  Vertex normal, middle;
  double length;
};

/// Sides are numbered from faces: 2 f is the owner's side of face f, and 2 f + 1 the neighbour's.
SideOfCell side_of(const PolygonMesh& mesh, std::int32_t side) {
  const Vertex from = item(mesh.nodes, item(mesh.faces, side / 2).from);
  const Vertex to = item(mesh.nodes, item(mesh.faces, side / 2).to);
  const Vertex along = step_between(from, to);
  const double length = length_of(along);
  const double sign = side % 2 == 0 ? 1 : -1;
  return {{sign * along[1] / length, -sign * along[0] / length},
          {0.5 * (from[0] + to[0]), 0.5 * (from[1] + to[1])},
          length};
}

/// Each cell's sides, by the direction of their normals, so that a grid's whole cells all have them in one order.
Rings sides_by_cell(const PolygonMesh& mesh) {
  Rings sides;
  sides.starts.assign(mesh.cells.size() + 1, 0);
  const auto for_each_side = [&](const auto& act) {
    for (std::int32_t side = 0; const PolygonMesh::Face& face : mesh.faces) {
      act(face.owner, side);
      if (face.neighbour >= 0) act(face.neighbour, side + 1);
      side += 2;
    }
  };
  for_each_side([&](Index cell, std::int32_t) { ++item(sides.starts, cell); });
  std::partial_sum(sides.starts.begin(), sides.starts.end(), sides.starts.begin());
  sides.nodes.resize(sides.starts.back());
  for_each_side([&](Index cell, std::int32_t side) { sides.nodes[--item(sides.starts, cell)] = side; });
  const auto direction = [&](std::int32_t side) {
    const auto [x, y] = side_of(mesh, side).normal;
    return (y < 0 ? -1 : 1) * (1 - x / (abs(x) + abs(y)));
  };
  for (std::size_t cell = 0; cell < mesh.cells.size(); ++cell) {
    const std::span own = std::span(sides.nodes).subspan(sides.starts[cell], sides[cell].size());
    for (auto next = own.begin(); next != own.end(); ++next)
      std::iter_swap(next, std::ranges::min_element(next, own.end(), {}, direction));
  }
  return sides;
}

/// A straight piece of the boundary, which may be several faces.
struct Chord {
  Vertex normal, middle;
  double length;
  std::array<std::int32_t, 2> beyond;  ///< The faces before and after it.
};

/// It is followed no further than `reach`, since a longer one is a straight wall.
Chord chord_at(const PolygonMesh& mesh, const BoundaryLinks& links, std::int32_t face, double reach) {
  const SideOfCell own = side_of(mesh, 2 * face);
  Chord chord{own.normal, own.middle, own.length, item(links, face)};
  for (const std::size_t end : {0U, 1U}) {
    for (std::int32_t& next = chord.beyond[end]; chord.length < reach; next = item(links, next)[end]) {
      const SideOfCell more = side_of(mesh, 2 * next);
      if (abs(cross(own.normal, more.normal)) > 1e-7 || dot(own.normal, more.normal) < 0) break;
      const Vertex shift = from_face<double>({0, (end == 1 ? 0.5 : -0.5) * more.length}, own.normal);
      chord.middle = {chord.middle[0] + shift[0], chord.middle[1] + shift[1]};
      chord.length += more.length;
    }
  }
  return chord;
}

/// At each end of a chord the boundary turns by some angle over some length. The lesser curvature counts, so that a
/// kink has none. At a sharp corner the curve ends, and the far end of the other neighbour stands in.
double curvature_of(const PolygonMesh& mesh, const BoundaryLinks& links, const Chord& chord, double reach) {
  const auto after = [&](const Chord& own, std::size_t end) { return chord_at(mesh, links, own.beyond[end], reach); };
  const auto turning = [&](const Chord& own, std::size_t end) -> std::optional<double> {
    const Chord next = after(own, end);
    const double cosine = dot(own.normal, next.normal);
    if (cosine < 0.6) return std::nullopt;
    return (end == 1 ? 4 : -4) * cross(own.normal, next.normal) / ((1 + cosine) * (own.length + next.length));
  };
  const auto at = [&](std::size_t end) {
    const std::optional<double> own = turning(chord, end);
    return own ? *own : turning(after(chord, 1 - end), 1 - end).value_or(0);
  };
  const bool is_curved = chord.length < reach && (turning(chord, 0) || turning(chord, 1));
  return is_curved ? held_by(at(0), at(0), at(1)) : 0;
}

}  // namespace

struct FaceList::Builder {
  FaceList& list;
  const PolygonMesh& mesh = *list.mesh;
  const MeshSetting& setting = list.setting;
  Rings sides = sides_by_cell(mesh);
  std::vector<std::int32_t> slots = std::vector<std::int32_t>(2 * mesh.faces.size());  ///< Of each side in its cell.
  std::vector<std::int32_t> places = std::vector<std::int32_t>(mesh.faces.size());     ///< Of each face in its block.

  [[nodiscard]] std::int32_t side_number(Index cell, Index s) const {
    return item(sides, cell)[static_cast<std::size_t>(s)];
  }
  [[nodiscard]] Vertex centroid(Index cell) const { return item(mesh.cells, cell).centroid; }

  void find_neighbours() {
    for (std::size_t cell = 0; cell < mesh.cells.size(); ++cell, list.neighbours_.close()) {
      double perimeter = 0;
      for (std::int32_t slot = 0; const std::int32_t side : sides[cell]) {
        const PolygonMesh::Face& face = item(mesh.faces, side / 2);
        item(slots, side) = slot++;
        list.neighbours_.nodes.push_back(side % 2 == 1 || face.neighbour < 0 ? face.owner : face.neighbour);
        perimeter += side_of(mesh, side).length * setting.section.area_at(side_of(mesh, side).middle[1]);
      }
      list.perimeters_.push_back(perimeter * setting.spacing / volume_of(mesh.cells[cell], setting.section));
    }
  }

  /// In a grid, a corner is the one other cell that two neighbours share.
  void find_corners() {
    list.corners.assign(mesh.cells.size(), {-1, -1, -1, -1});
    for (Index cell = 0; cell < std::ssize(mesh.cells); ++cell) {
      const auto around = list.neighbours(cell);  // below, right, above, left
      for (std::size_t n = 0; n < 4 && around.size() == 4; ++n) {
        const Index a = around[(n + 1) % 4];
        const Index b = around[(n + 2) % 4];
        const Vertex step = step_between(centroid(cell), centroid(n % 2 == 0 ? a : b));
        const double tolerance = 1e-6 * abs(step[0]);
        for (const std::int32_t other : list.neighbours(a)) {
          const Vertex gap =
              step_between(step_between(centroid(cell), centroid(a)), step_between(centroid(b), centroid(other)));
          if (length_of(gap) + abs(step[1]) <= tolerance) item(list.corners, cell)[n] = other;
        }
      }
    }
  }

  /// Lists a block's faces side by side, so that in a grid those that follow each other have cells that do.
  void add_block(Range cells) {
    Block block{.cells = cells, .faces = {std::ssize(list.face_cells), 0}, .boundary = {std::ssize(list.boundary), 0}};
    const Index own = cells.first / list.width_;
    const auto add_near = [&](Index cell) {
      if (cell >= 0 && std::ranges::count(block.near, cell / list.width_) == 0)
        block.near.push_back(cell / list.width_);
    };
    add_near(cells.first);
    for (Index cell = cells.first; cell < cells.last; ++cell) {
      block.sides = std::max(block.sides, std::ssize(list.neighbours(cell)));
      for (const std::int32_t other : list.neighbours(cell)) {
        add_near(other);
        if (other / list.width_ != own) block.border.push_back(other);
      }
      if (!list.corners.empty()) std::ranges::for_each(item(list.corners, cell), add_near);
    }
    for (std::int32_t s = 0; s < block.sides; ++s) {
      for (Index cell = cells.first; cell < cells.last; ++cell) {
        if (s >= std::ssize(item(sides, cell)) || side_number(cell, s) % 2 == 1) continue;
        const Index f = side_number(cell, s) / 2;
        item(places, f) = static_cast<std::int32_t>(std::ssize(list.face_cells) - block.faces.first);
        list.face_cells.push_back({static_cast<std::int32_t>(cell), s});
        if (item(mesh.faces, f).neighbour < 0)
          list.boundary.push_back({.cell = cell, .side = s, .face = item(places, f)});
      }
    }
    block.faces.last = std::ssize(list.face_cells);
    block.boundary.last = std::ssize(list.boundary);
    while (list.face_cells.size() % widest_pack != 0) list.face_cells.push_back(list.face_cells.back());
    list.blocks.push_back(std::move(block));
  }

  /// A block's residuals need the states three neighbours away, and no two blocks within that reach share a place.
  void lay_out_ring() {
    Index reach = 0;
    for (Index b = 0; const Block& block : list.blocks) {
      for (const Index other : block.near) reach = std::max(reach, std::abs(other - b));
      ++b;
    }
    list.ring_blocks = std::min(6 * reach + 1, std::ssize(list.blocks));
    for (Index first = 0; first < list.ring_blocks; ++first) {
      Index parts = 0;
      for (Index b = first; b < std::ssize(list.blocks); b += list.ring_blocks) {
        Block& block = item(list.blocks, b);
        block.place = list.ring_parts;
        parts = std::max(parts, block.first_outflow() + 2 * block.groups());
      }
      list.ring_parts += parts;
    }
    for (Block& block : list.blocks) {
      for (std::int32_t& cell : block.border) cell = list.entry(cell);
    }
    for (std::array<std::int32_t, 4>& four : list.corners) {
      for (std::int32_t& cell : four) cell = cell < 0 ? cell : list.entry(cell);
    }
  }

  [[nodiscard]] std::int32_t entry_of_side(std::int32_t side) const {
    const PolygonMesh::Face& face = item(mesh.faces, side / 2);
    if (face.neighbour < 0) side -= side % 2;
    return list.entry(side % 2 == 0 ? face.owner : face.neighbour, first_side + item(slots, side));
  }

  [[nodiscard]] std::int32_t entry_of_outflow(std::int32_t side) const {
    const Block& block = item(list.blocks, item(mesh.faces, side / 2).owner / list.width_);
    const Index place = item(places, side / 2);
    return static_cast<std::int32_t>((block.place + block.first_outflow() + place / block_cells) * part_size +
                                     side % 2 * outflow_columns * BlockColumns::stride + place % block_cells);
  }

  /// To the neighbour's centroid, or on the boundary to the cell's mirror image. The cells beyond an open boundary
  /// have two sides, and are taken to lie in one line.
  [[nodiscard]] Vertex step_beyond(Index cell, Index s) const {
    const SideOfCell side = side_of(mesh, side_number(cell, s));
    const Index other = list.neighbour(cell, s);
    const Vertex step = other != cell ? step_between(centroid(cell), centroid(other))
                                      : scaled_by(2, step_between(centroid(cell), side.middle));
    const double least = 0.1 * sqrt(item(mesh.cells, cell).area);
    if (other != cell && item(sides, cell).size() > 2 && length_of(step) > 0.1 * least) return step;
    return scaled_by(max(dot(step, side.normal), least), side.normal);
  }

  /// A cell's width along an axis is the mean distance to its neighbours, each by how much its side faces that way.
  void find_shares(Index cell, CellSlice& slice, std::span<SideSlice> own, std::size_t lane) {
    std::vector<Link> links;
    for (Index s = 0; s < std::ssize(item(sides, cell)); ++s)
      links.push_back({step_beyond(cell, s), side_of(mesh, side_number(cell, s)).length});
    const std::vector<Vertex> gradient = gradient_shares(links);
    for (std::size_t a = 0; a < 2; ++a) {
      double sum = 0;
      double weights = 0;
      for (std::size_t s = 0; s < links.size(); ++s) {
        const double weight = links[s].length * abs(own[s].normal[a][lane]);
        sum += weight * length_of(links[s].step);
        weights += weight;
      }
      const double width = weights > 0 ? sum / weights : setting.spacing;
      slice.per_width[a][lane] = setting.spacing / width;
      list.largest_fall = max(list.largest_fall, abs(setting.borne[a]) * width);
      const auto [shares, lopsided] = shares_along(links, gradient, a, width);
      slice.lopsided[lane] = max(slice.lopsided[lane], lopsided);
      for (std::size_t s = 0; const auto& [behind, ahead] : shares) {
        own[s].shares[2 * a][lane] = static_cast<float>(behind);
        own[s++].shares[2 * a + 1][lane] = static_cast<float>(ahead);
      }
    }
    for (std::size_t s = 0; s < links.size(); ++s) {
      const Vertex to = scaled_by(setting.spacing, {own[s].offset[0][lane], own[s].offset[1][lane]});
      slice.overreach[lane] = max(slice.overreach[lane], overreach_at(links, to));
    }
  }

  void fill_lane(Index cell, CellSlice& slice, std::span<SideSlice> own, std::size_t lane) {
    const PolygonMesh::Polygon& polygon = item(mesh.cells, cell);
    const Vertex g = scaled_by(setting.spacing, setting.borne);
    const auto offset_between = [&](Vertex from, Vertex to) {
      return scaled_by(1 / setting.spacing, step_between(from, to));
    };
    for (Index s = 0; s < std::ssize(own); ++s) {
      SideSlice& to = item(own, s);
      const bool exists = s < std::ssize(item(sides, cell));
      const std::int32_t number = side_number(cell, exists ? s : 0);
      const Index other = exists ? list.neighbour(cell, s) : cell;
      const SideOfCell side = side_of(mesh, number);
      to.neighbour.at[lane] = list.entry(other);
      to.opposite.at[lane] = exists ? entry_of_side(number ^ 1) : list.entry(cell, first_side + s);
      to.outflow.at[lane] = entry_of_outflow(number);
      for (std::size_t d = 0; d < 2; ++d) to.normal[d][lane] = side.normal[d];
      if (!exists) continue;
      const Vertex offset = offset_between(polygon.centroid, side.middle);
      const double flat = side.length * setting.spacing / polygon.area;
      const double area =
          flat * (setting.section.area_at(side.middle[1]) / setting.section.area_at(polygon.centroid[1]));
      for (std::size_t d = 0; d < 2; ++d) to.offset[d][lane] = offset[d];
      to.area[lane] = area;
      to.hoop[lane] = (flat - area) * side.normal[1];
      to.fall_beyond[lane] = -dot(g, offset_between(centroid(other), side.middle));
      slice.spreading[lane] -= to.hoop[lane];
      slice.gravity[0][lane] += area * side.normal[0] * dot(g, offset);
      slice.gravity[1][lane] += flat * side.normal[1] * dot(g, offset);
    }
    find_shares(cell, slice, own, lane);
  }

  /// The spare lanes of the last slice repeat the last cell.
  void fill_cell_slices() {
    const Index cells = std::ssize(mesh.cells);
    std::vector<std::size_t> counts(static_cast<std::size_t>((cells + widest_pack - 1) / widest_pack));
    for (Index cell = 0; cell < cells; ++cell)
      item(counts, cell / widest_pack) = std::max(item(counts, cell / widest_pack), item(sides, cell).size());
    list.cell_slices.resize(counts.size());
    list.side_slices_.resize(std::accumulate(counts.begin(), counts.end(), std::size_t{0}));
    std::span<SideSlice> rest = list.side_slices_;
    for (std::size_t n = 0; n < counts.size(); ++n) {
      const std::span<SideSlice> own = rest.first(counts[n]);
      rest = rest.subspan(counts[n]);
      list.cell_slices[n].sides = own;
      for (std::size_t lane = 0; lane < widest_pack; ++lane)
        fill_lane(std::min(static_cast<Index>(n * widest_pack + lane), cells - 1), list.cell_slices[n], own, lane);
    }
  }

  void fill_face_slices() {
    list.face_slices.resize(list.face_cells.size() / widest_pack);
    for (std::size_t n = 0; n < list.face_cells.size(); ++n) {
      FaceSlice& to = list.face_slices[n / widest_pack];
      const std::int32_t side = side_number(list.face_cells[n][0], list.face_cells[n][1]);
      for (std::size_t d = 0; d < 2; ++d) to.normal[d][n % widest_pack] = side_of(mesh, side).normal[d];
      to.left.at[n % widest_pack] = entry_of_side(side);
      to.right.at[n % widest_pack] = entry_of_side(side + 1);
    }
  }

  void fill_boundary() {
    const BoundaryLinks links = boundary_links(mesh);
    list.facing.resize(setting.conditions.size());
    std::vector<std::int32_t> numbers(mesh.faces.size());
    std::vector<std::int32_t> counts(setting.conditions.size());
    for (std::size_t f = 0; f < mesh.faces.size(); ++f) {
      if (mesh.faces[f].neighbour < 0) numbers[f] = item(counts, -1 - mesh.faces[f].neighbour)++;
    }
    for (BoundaryFace& face : list.boundary) {
      const std::int32_t number = side_number(face.cell, face.side);
      const SideOfCell side = side_of(mesh, number);
      face.boundary = static_cast<std::size_t>(-1 - item(mesh.faces, number / 2).neighbour);
      face.normal = side.normal;
      face.middle = side.middle;
      face.depth = length_of(step_beyond(face.cell, face.side));
      const double reach = 2 * max(side.length, face.depth);
      const bool is_line = item(sides, face.cell).size() == 2;  // beyond an open boundary
      const Chord chord = chord_at(mesh, links, number / 2, is_line ? 0 : reach);
      face.foot = cross(side.normal, step_between(chord.middle, centroid(face.cell)));
      for (std::size_t d = 0; d < 2; ++d) list.facing[face.boundary][d] += side.length * side.normal[d];
      const double most = 0.5 / max(face.depth, abs(face.foot));  // or the cell cannot resolve it
      face.curvature = is_line ? 0 : clamped(curvature_of(mesh, links, chord, reach), -most, most);
      face.outside = item(numbers, number / 2);
    }
  }
};

FaceList::FaceList(std::shared_ptr<const PolygonMesh> polygons, MeshSetting given, Index block_width)
    : mesh(std::move(polygons)), setting(std::move(given)), width_(block_width) {
  Builder builder{*this};
  builder.find_neighbours();
  if (setting.needs_corners && setting.has_slices) builder.find_corners();
  const Index cells = std::ssize(mesh->cells);
  for (Index first = 0; first < cells; first += width_) builder.add_block({first, std::min(first + width_, cells)});
  builder.fill_boundary();
  if (!setting.has_slices) return;
  builder.lay_out_ring();
  builder.fill_cell_slices();
  builder.fill_face_slices();
}

void FaceList::add_slices() {
  setting.has_slices = true;
  FaceList full(mesh, setting, width_);
  full.boundary.swap(boundary);  // It is the same, and others point at this one.
  *this = std::move(full);
}

Index FaceList::towards(Index cell, std::size_t axis, Index step) const {
  const auto alignment = [&](Index other) {
    const Vertex way = step_between(item(mesh->cells, cell).centroid, item(mesh->cells, other).centroid);
    return other == cell ? 0.1 : static_cast<double>(step) * way[axis] / length_of(way);
  };
  return std::ranges::max(neighbours(cell), {}, alignment);
}

std::vector<std::size_t> metered_boundaries(const Problem& problem) {
  std::vector<std::size_t> metered;
  for (std::size_t k = 0; k < problem.conditions.size() && problem.bodies.empty(); ++k) {
    const Side& side = problem.conditions[k];
    if (std::ranges::count(side, Boundary::Kind::wall, &End::kind) < std::ssize(side)) metered.push_back(k);
  }
  if (metered.size() > 2 * problem.dimensions()) metered.clear();
  return metered;
}

std::size_t boundary_near(const PolygonMesh& mesh, Vertex point) {
  std::pair<double, std::int32_t> nearest{infinity, 0};
  for (std::int32_t f = 0; f < std::ssize(mesh.faces); ++f) {
    if (const std::int32_t code = item(mesh.faces, f).neighbour; code < 0)
      nearest = std::min(nearest, {length_of(step_between(point, side_of(mesh, 2 * f).middle)), -1 - code});
  }
  return static_cast<std::size_t>(nearest.second);
}

double volume_of(const PolygonMesh::Polygon& cell, const Geometry& section) {
  return cell.area * section.area_at(cell.centroid[1]);
}

double spacing_of(const PolygonMesh& mesh) {
  std::vector<double> perimeters(mesh.cells.size());
  for (std::int32_t side = 0; const PolygonMesh::Face& face : mesh.faces) {
    for (const std::int32_t cell : {face.owner, face.neighbour}) {
      if (cell >= 0) item(perimeters, cell) += side_of(mesh, side).length;
    }
    side += 2;
  }
  double least = infinity;
  for (std::size_t cell = 0; cell < perimeters.size(); ++cell)
    least = min(least, 4 * mesh.cells[cell].area / perimeters[cell]);
  return least;
}

BoundaryLinks boundary_links(const PolygonMesh& mesh) {
  std::vector<std::array<std::int32_t, 2>> at_nodes(mesh.nodes.size(), {-1, -1});
  for (std::int32_t f = 0; const PolygonMesh::Face& face : mesh.faces) {
    if (face.neighbour < 0) item(at_nodes, face.to)[0] = item(at_nodes, face.from)[1] = f;
    ++f;
  }
  BoundaryLinks links;
  for (const PolygonMesh::Face& face : mesh.faces) {
    links.push_back(face.neighbour < 0 ? std::array{item(at_nodes, face.from)[0], item(at_nodes, face.to)[1]}
                                       : std::array{-1, -1});
  }
  return links;
}

PolygonMesh line_beyond(const PolygonMesh& mesh, std::size_t boundary, const MeshSetting& setting) {
  const BoundaryLinks joined = boundary_links(mesh);
  const std::int32_t code = -1 - static_cast<std::int32_t>(boundary);
  std::vector<std::int32_t> faces;
  for (std::int32_t f = 0; f < std::ssize(mesh.faces); ++f) {
    if (item(mesh.faces, f).neighbour == code) faces.push_back(f);
  }
  PolygonMesh line;
  for (const std::int32_t f : faces) {
    const auto cell = static_cast<std::int32_t>(line.cells.size());
    const PolygonMesh::Face& face = item(mesh.faces, f);
    const SideOfCell side = side_of(mesh, 2 * f);
    // About an axis a slanted line would widen. Its cells there only hold the state outside.
    const bool can_flow = setting.section.is_plain() || abs(side.normal[0] * side.normal[1]) < 1e-9;
    const PolygonMesh::Polygon& inside = item(mesh.cells, face.owner);
    const double length = max(side.length, 0.7 * sqrt(inside.area));  // so that a sliver does not set the step
    line.cells.push_back({inside.centroid, length * setting.spacing});
    for (const std::size_t is_after : {0U, 1U}) {
      const std::int32_t next = item(joined, f)[is_after];
      const Vertex turned = side_of(mesh, 2 * next).normal;
      const double turn = (is_after == 1 ? 1 : -1) * cross(side.normal, turned);
      auto beyond = -1 - static_cast<std::int32_t>(setting.conditions.size() - 1);
      if (can_flow && turn > 1 - 1e-15) beyond = item(mesh.faces, next).neighbour;
      if (can_flow && item(mesh.faces, next).neighbour == code && abs(turn) < 1e-9 && dot(side.normal, turned) > 0)
        beyond = static_cast<std::int32_t>(std::ranges::lower_bound(faces, next) - faces.begin());
      if (beyond >= 0 && beyond < cell) continue;
      const Vertex node = can_flow ? item(mesh.nodes, is_after == 1 ? face.to : face.from) : inside.centroid;
      const Vertex half = scaled_by((is_after == 1 ? 0.5 : -0.5) * setting.spacing, side.normal);
      const auto first = static_cast<std::int32_t>(line.nodes.size());
      line.nodes.push_back({node[0] + half[0], node[1] + half[1]});
      line.nodes.push_back({node[0] - half[0], node[1] - half[1]});
      line.faces.push_back({first, first + 1, cell, beyond});
    }
  }
  return line;
}

}  // namespace bnlab
