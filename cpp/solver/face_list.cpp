#include "solver/face_list.hpp"

#include <numeric>

#include "mesh/assembly.hpp"
#include "numerics/polygon.hpp"

namespace bnlab {
namespace {

/// A face as one of its cells sees it. Sides are numbered from faces: 2 f is the owner's side of face f, and 2 f + 1
/// the neighbour's.
FaceShape side_of(const PolygonMesh& mesh, std::int32_t side) {
  FaceShape shape = shape_of(mesh.nodes, item(mesh.faces, side / 2).nodes());
  if (side % 2 == 1) shape.normal = scaled_by(-1, shape.normal);
  return shape;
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
    const auto [x, y, z] = side_of(mesh, side).normal;
    return (y < 0 ? -1 : 1) * (1 - x / (abs(x) + abs(y) + abs(z))) + 8 * z;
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
  std::array<std::int32_t, 4> beyond;  ///< The faces before and after it.
};

/// It is followed no further than `reach`, since a longer one is a straight wall.
Chord chord_at(const PolygonMesh& mesh, const BoundaryLinks& links, std::int32_t face, double reach) {
  const FaceShape own = side_of(mesh, 2 * face);
  Chord chord{own.normal, own.middle, own.area, item(links, face)};
  for (const std::size_t end : {0U, 1U}) {
    for (std::int32_t& next = chord.beyond[end]; chord.length < reach; next = item(links, next)[end]) {
      const FaceShape more = side_of(mesh, 2 * next);
      if (abs(cross(own.normal, more.normal)[2]) > 1e-7 || dot(own.normal, more.normal) < 0) break;
      chord.middle = moved(chord.middle, (end == 1 ? 0.5 : -0.5) * more.area, {-own.normal[1], own.normal[0], 0});
      chord.length += more.area;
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
    return (end == 1 ? 4 : -4) * cross(own.normal, next.normal)[2] / ((1 + cosine) * (own.length + next.length));
  };
  const auto at = [&](std::size_t end) {
    const std::optional<double> own = turning(chord, end);
    return own ? *own : turning(after(chord, 1 - end), 1 - end).value_or(0);
  };
  const bool is_curved = chord.length < reach && (turning(chord, 0) || turning(chord, 1));
  return is_curved ? held_by(at(0), at(0), at(1)) : 0;
}

/// Of the angle by which a boundary in space turns over edge k of a face: above 0 towards the fluid.
double sine_over(const PolygonMesh& mesh, std::int32_t face, std::size_t k, std::int32_t next) {
  const FaceNodes own = item(mesh.faces, face).nodes();
  const Vertex edge = step_between(item(mesh.nodes, own[k]), item(mesh.nodes, own[k + 1]));
  return dot(cross(side_of(mesh, 2 * face).normal, side_of(mesh, 2 * next).normal), edge) / length_of(edge);
}

/// The sum of a face's two curvatures. It has half of the turn over each of its edges, unless that is a corner.
double mean_curvature_of(const PolygonMesh& mesh, const BoundaryLinks& links, std::int32_t face) {
  const FaceNodes own = item(mesh.faces, face).nodes();
  const FaceShape shape = side_of(mesh, 2 * face);
  double sum = 0;
  for (std::size_t k = 0; k < own.size(); ++k) {
    const std::int32_t next = item(links, face)[k];
    if (next >= 0 && dot(shape.normal, side_of(mesh, 2 * next).normal) > 0.6)
      sum += sine_over(mesh, face, k, next) * distance(item(mesh.nodes, own[k]), item(mesh.nodes, own[k + 1]));
  }
  return 0.5 * sum / shape.area;
}

/// Appends the face of a cell beyond an open boundary that stands on end or edge k of the boundary's `face`. It is
/// `half` to either side of that, or of the point `instead`.
void add_layer_face(const PolygonMesh& mesh, const FaceNodes& face, std::size_t k, Vertex half, const Vertex* instead,
                    std::array<std::int32_t, 2> cells, PolygonMesh& layer) {
  const auto add_node = [&](std::size_t n, double sign) {
    layer.nodes.push_back(moved(instead != nullptr ? *instead : item(mesh.nodes, face[n]), sign, half));
    return static_cast<std::int32_t>(layer.nodes.size() - 1);
  };
  const double sign = face.size() == 2 && k == 0 ? -1 : 1;
  PolygonMesh::Face added{add_node(k, sign), add_node(k, -sign), cells[0], cells[1]};
  if (face.size() > 2) added.more = {add_node(k + 1, -1), add_node(k + 1, 1)};
  layer.faces.push_back(added);
}

}  // namespace

struct FaceList::Builder {
  FaceList& list;
  const PolygonMesh& mesh = *list.mesh;
  const MeshSetting& setting = list.setting;
  std::size_t dimensions = mesh.dimensions();
  bool is_layer = !mesh.layer_normals.empty();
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
        perimeter += side_of(mesh, side).area * setting.section.area_at(side_of(mesh, side).middle[1]);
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
    if (list.ring_parts > std::numeric_limits<std::int32_t>::max() / part_size)
      throw InputError("mesh", "too-large", "has cells so tightly knit that a step would need over 16 GiB; coarsen it");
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

  /// To the neighbour's centroid, or on the boundary to the cell's mirror image. The cells beyond an open boundary are
  /// taken to lie in one line or plane.
  [[nodiscard]] Vertex step_beyond(Index cell, Index s) const {
    const FaceShape side = side_of(mesh, side_number(cell, s));
    const Index other = list.neighbour(cell, s);
    Vertex step = other != cell ? step_between(centroid(cell), centroid(other))
                                : scaled_by(2, step_between(centroid(cell), side.middle));
    const double size = item(mesh.cells, cell).area;
    const double least = 0.1 * (dimensions == 2 ? sqrt(size) : size / side.area);
    if (is_layer) step = moved(step, -dot(step, item(mesh.layer_normals, cell)), item(mesh.layer_normals, cell));
    if (other != cell && (is_layer ? dot(step, side.normal) > least : length_of(step) > 0.1 * least)) return step;
    return scaled_by(max(dot(step, side.normal), least), side.normal);
  }

  /// Null in a plane.
  [[nodiscard]] SolidSlice* solid(const SideSlice& side) {
    return dimensions == 2 ? nullptr : &item(list.solid_slices_, &side - list.side_slices_.data());
  }

  [[nodiscard]] bool is_on_cut(Index cell) const {
    const auto is_cut = [&](std::int32_t side) {
      return item(mesh.faces, side / 2).neighbour == -std::ssize(setting.conditions);
    };
    return setting.is_part && std::ranges::any_of(item(sides, cell), is_cut);
  }

  /// A cell's width along an axis is the mean distance to its neighbours, each by how much its side faces that way.
  void find_shares(Index cell, CellSlice& slice, std::span<SideSlice> own, std::size_t lane) {
    std::vector<Link> links;
    std::vector<FaceShape> shapes;
    for (Index s = 0; s < std::ssize(item(sides, cell)); ++s)
      links.push_back({step_beyond(cell, s), shapes.emplace_back(side_of(mesh, side_number(cell, s))).area});
    const std::vector<Vertex> gradient = gradient_shares(links);
    for (std::size_t a = 0; a < dimensions; ++a) {
      double sum = 0;
      double weights = 0;
      for (std::size_t s = 0; s < links.size(); ++s) {
        const double weight = links[s].area * abs(shapes[s].normal[a]);
        sum += weight * length_of(links[s].step);
        weights += weight;
      }
      const double width = weights > 0 ? sum / weights : setting.spacing;
      slice.per_width[a][lane] = setting.spacing / width;
      if (!is_on_cut(cell)) list.largest_fall = max(list.largest_fall, abs(setting.borne[a]) * width);
      const auto [shares, lopsided] = shares_along(links, gradient, a, width);
      slice.lopsided[lane] = max(slice.lopsided[lane], lopsided);
      for (std::size_t s = 0; s < links.size(); ++s) {
        for (std::size_t end = 0; end < 2; ++end)
          (a < 2 ? own[s].shares[2 * a + end] : solid(own[s])->shares[end])[lane] = static_cast<float>(shares[s][end]);
      }
    }
    for (std::size_t s = 0; s < links.size() && !(is_layer && dimensions == 3); ++s) {
      const Vertex to = step_between(centroid(cell), shapes[s].middle);
      slice.overreach[lane] = max(slice.overreach[lane], overreach_at(links, to, dimensions));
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
      const FaceShape side = side_of(mesh, number);
      to.neighbour.at[lane] = list.entry(other);
      to.opposite.at[lane] = exists ? entry_of_side(number ^ 1) : list.entry(cell, first_side + s);
      to.outflow.at[lane] = entry_of_outflow(number);
      for (std::size_t d = 0; d < dimensions; ++d) (d < 2 ? to.normal[d] : solid(to)->normal)[lane] = side.normal[d];
      if (!exists) continue;
      const Vertex offset = offset_between(polygon.centroid, side.middle);
      const double flat = side.area * setting.spacing / polygon.area;
      const double area =
          flat * (setting.section.area_at(side.middle[1]) / setting.section.area_at(polygon.centroid[1]));
      to.area[lane] = area;
      to.hoop[lane] = (flat - area) * side.normal[1];
      to.fall_beyond[lane] = -dot(g, offset_between(centroid(other), side.middle));
      slice.spreading[lane] -= to.hoop[lane];
      for (std::size_t d = 0; d < dimensions; ++d) {
        (d < 2 ? to.offset[d] : solid(to)->offset)[lane] = offset[d];
        slice.gravity[d][lane] += (d == 1 ? flat : area) * side.normal[d] * dot(g, offset);
      }
    }
    find_shares(cell, slice, own, lane);
    const auto is_triangle = [&](std::int32_t side) { return item(mesh.faces, side / 2).nodes().size() == 3; };
    if (std::ranges::count_if(item(sides, cell), is_triangle) < 4) return;
    slice.averaging[lane] = 1 / static_cast<double>(item(sides, cell).size() + 1);
    item(list.blocks, cell / list.width_).is_averaged = true;
  }

  /// The spare lanes of the last slice repeat the last cell.
  void fill_cell_slices() {
    const Index cells = std::ssize(mesh.cells);
    std::vector<std::size_t> counts(static_cast<std::size_t>((cells + widest_pack - 1) / widest_pack));
    for (Index cell = 0; cell < cells; ++cell)
      item(counts, cell / widest_pack) = std::max(item(counts, cell / widest_pack), item(sides, cell).size());
    list.cell_slices.resize(counts.size());
    list.side_slices_.resize(std::accumulate(counts.begin(), counts.end(), std::size_t{0}));
    list.solid_slices_.resize(dimensions == 3 ? list.side_slices_.size() : 0);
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
      const Vertex normal = side_of(mesh, side).normal;
      for (std::size_t d = 0; d < 3; ++d) (d < 2 ? to.normal[d] : to.normal_z)[n % widest_pack] = normal[d];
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
      const FaceShape side = side_of(mesh, number);
      face.boundary = static_cast<std::size_t>(-1 - item(mesh.faces, number / 2).neighbour);
      face.normal = side.normal;
      face.middle = side.middle;
      face.depth = length_of(step_beyond(face.cell, face.side));
      face.outside = item(numbers, number / 2);
      list.facing[face.boundary] = moved(list.facing[face.boundary], side.area, side.normal);
      if (is_layer) continue;
      if (dimensions == 3) {
        face.curvature = mean_curvature_of(mesh, links, number / 2);
        continue;
      }
      const double reach = 2 * max(side.area, face.depth);
      const Chord chord = chord_at(mesh, links, number / 2, reach);
      face.foot = cross(side.normal, step_between(chord.middle, centroid(face.cell)))[2];
      const double most = 0.5 / max(face.depth, abs(face.foot));  // or the cell cannot resolve it
      face.curvature = clamped(curvature_of(mesh, links, chord, reach), -most, most);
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

Vertex FaceList::normal(Index cell, Index s) const {
  const SideSlice& own = side(cell, s);
  const auto lane = static_cast<std::size_t>(cell % widest_pack);
  return {own.normal[0][lane], own.normal[1][lane], solid(own) != nullptr ? solid(own)->normal[lane] : 0};
}

double FaceList::share(Index cell, Index s, std::size_t d) const {
  return item(d < 4 ? side(cell, s).shares[d] : solid(side(cell, s))->shares[d - 4], cell % widest_pack);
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
      if (cell >= 0) item(perimeters, cell) += side_of(mesh, side).area;
    }
    side += 2;
  }
  double least = infinity;
  for (std::size_t cell = 0; cell < perimeters.size(); ++cell)
    least = min(least, 2 * static_cast<double>(mesh.dimensions()) * mesh.cells[cell].area / perimeters[cell]);
  return least;
}

BoundaryLinks boundary_links(const PolygonMesh& mesh) {
  // Neighbours run along their edge in opposite ways. In a plane one ends on the node where the other starts.
  const auto key_of = [](const FaceNodes& face, std::size_t k, bool is_reversed) {
    if (face.size() == 2) return pair_key(face[k], (k == 1) == is_reversed ? 1 : 0);
    return is_reversed ? pair_key(face[k + 1], face[k]) : pair_key(face[k], face[k + 1]);
  };
  std::vector<Keyed> edges;  // with the face, so signed that the last comes first
  BoundaryLinks links(mesh.faces.size(), {-1, -1, -1, -1});
  for (const bool is_reversed : {false, true}) {
    for (std::int32_t f = 0; f < std::ssize(mesh.faces); ++f) {
      const FaceNodes face = item(mesh.faces, f).nodes();
      for (std::size_t k = 0; k < face.size() && item(mesh.faces, f).neighbour < 0; ++k) {
        if (!is_reversed) {
          edges.push_back({key_of(face, k, false), -f});
        } else if (const Keyed* const found = find_key(edges, key_of(face, k, true))) {
          item(links, f)[k] = -found->first;
        }
      }
    }
    sort_by_key(edges);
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
    const FaceShape side = side_of(mesh, 2 * f);
    // About an axis a slanted line would widen. Its cells there only hold the state outside.
    const bool can_flow = setting.section.is_plain() || abs(side.normal[0] * side.normal[1]) < 1e-9;
    const PolygonMesh::Polygon& inside = item(mesh.cells, face.owner);
    const FaceNodes nodes = face.nodes();
    // A sliver of a cut cell must not set the step.
    const double area = nodes.size() == 2 ? max(side.area, 0.7 * sqrt(inside.area)) : side.area;
    line.cells.push_back({inside.centroid, area * setting.spacing});
    line.layer_normals.push_back(side.normal);
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      const std::int32_t next = item(joined, f)[k];
      const Vertex turned = side_of(mesh, 2 * next).normal;
      const double turn =
          nodes.size() > 2 ? sine_over(mesh, f, k, next) : (k == 1 ? 1 : -1) * cross(side.normal, turned)[2];
      auto beyond = -1 - static_cast<std::int32_t>(setting.conditions.size() - 1);
      if (can_flow && turn > 1 - 1e-15) beyond = item(mesh.faces, next).neighbour;
      if (can_flow && item(mesh.faces, next).neighbour == code && abs(turn) < 1e-9 && dot(side.normal, turned) > 0)
        beyond = static_cast<std::int32_t>(std::ranges::lower_bound(faces, next) - faces.begin());
      if (beyond >= 0 && beyond < cell) continue;
      add_layer_face(mesh, nodes, k, scaled_by(0.5 * setting.spacing, side.normal),
                     can_flow ? nullptr : &inside.centroid, {cell, beyond}, line);
    }
  }
  return line;
}

}  // namespace bnlab
