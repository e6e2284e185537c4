#include "ranks/mesh_part.hpp"

#include <numeric>

#include "problem/painting.hpp"
#include "ranks/replicas.hpp"
#include "ranks/stream.hpp"
#include "ranks/submesh.hpp"

namespace bnlab {
namespace {

/// With fewer, METIS may leave a rank without any.
constexpr std::size_t least_cells_per_rank = 16;

Graph graph_of(const FaceList& list) {
  Graph graph;
  for (Index cell = 0; cell < std::ssize(list.mesh->cells); ++cell) {
    for (const std::int32_t other : list.neighbours(cell)) {
      const bool is_listed =
          std::count(graph.neighbours.begin() + graph.starts.back(), graph.neighbours.end(), other) > 0;
      if (other != cell && !is_listed) graph.neighbours.push_back(other);
    }
    graph.starts.push_back(static_cast<std::int32_t>(graph.neighbours.size()));
  }
  return graph;
}

/// By cell. The leader finds them.
std::vector<std::int32_t> owners_of(const FaceList& list, Communicator& ranks, GraphCutter cut) {
  const std::size_t most = std::max<std::size_t>(list.mesh->cells.size() / least_cells_per_rank, 1);
  if (std::cmp_greater(ranks.size(), most)) {
    throw InputError("", "too-many-ranks",
                     "each rank needs " + std::to_string(least_cells_per_rank) + " cells, and the mesh has " +
                         std::to_string(list.mesh->cells.size()) + "; use fewer ranks");
  }
  auto owners = ranks.joined(ranks.leads() ? cut(graph_of(list), ranks.size()) : std::vector<std::int32_t>{});
  if (std::ranges::count(owners, ranks.rank()) == 0)
    throw InputError("", "too-many-ranks", "METIS has left a rank without cells; use fewer ranks");
  return owners;
}

/// A rank's own cells and all that their step reads, rising.
std::vector<std::int32_t> cells_held(const FaceList& list, const std::vector<std::int32_t>& owners, int rank) {
  std::vector<std::int32_t> cells;
  std::vector<bool> is_held(owners.size());
  const auto add = [&](std::int32_t cell) {
    if (!item(is_held, cell)) cells.push_back(cell);
    item(is_held, cell) = true;
  };
  for (std::int32_t cell = 0; cell < std::ssize(owners); ++cell) {
    if (item(owners, cell) == rank) add(cell);
  }
  // The cell at a corner, which sharpening reads, is two faces away.
  for (Index ring = 0, next = 0; ring < halo + (list.setting.needs_corners ? 1 : 0); ++ring) {
    for (const Index end = std::ssize(cells); next < end; ++next)
      std::ranges::for_each(list.neighbours(item(cells, next)), add);
  }
  // The flow beyond an open boundary reads the next cells along it, which may be many faces away.
  const PolygonMesh& mesh = *list.mesh;
  for (auto face = mesh.faces.begin(); const auto& links : boundary_links(mesh)) {
    const bool is_own = item(owners, face++->owner) == rank;
    for (const std::int32_t next : links) {
      if (is_own && next >= 0) add(item(mesh.faces, next).owner);
    }
  }
  std::ranges::sort(cells);
  return cells;
}

}  // namespace

MeshPart::MeshPart(const Problem& problem, Communicator& all, GraphCutter cut)
    : Partition(all), whole_(problem), setting_(setting_of(problem)), part_(problem) {
  MeshSetting outline = setting_;
  outline.has_slices = false;
  FaceList list(problem.polygons, outline, block_cells);
  const std::vector<std::int32_t> owners = owners_of(list, ranks, cut);
  held_ = cells_held(list, owners, ranks.rank());
  for (const std::int32_t cell : held_)
    roles_.push_back(item(owners, cell) == ranks.rank() ? Role::active : Role::copy);
  const auto edge = static_cast<std::int32_t>(setting_.conditions.size() - 1);
  part_.polygons = std::make_shared<PolygonMesh>(submesh(*problem.polygons, held_, edge));
  find_borders(owners);
  boundary_ = std::move(list.boundary);
  std::ranges::sort(boundary_, {}, &BoundaryFace::cell);
  facing_ = std::move(list.facing);
}

/// Each rank tells all of which cells it has copies.
void MeshPart::find_borders(const std::vector<std::int32_t>& owners) {
  struct Copy {
    std::int32_t rank, cell;
  };
  std::vector<Copy> copies;
  for (const std::int32_t cell : held_) {
    if (item(owners, cell) != ranks.rank()) copies.push_back({ranks.rank(), cell});
  }
  for (const auto& [rank, cell] : ranks.joined(copies)) {
    if (rank == ranks.rank()) borders_[item(owners, cell)].received.push_back(in_part(cell));
    if (item(owners, cell) == ranks.rank()) borders_[rank].sent.push_back(in_part(cell));
  }
}

/// For what depends on more of the boundary than the part has.
void MeshPart::take_boundary_from_whole(FaceList& list) const {
  list.facing = facing_;
  for (BoundaryFace& face : list.boundary) {
    for (const BoundaryFace& whole :
         std::ranges::equal_range(boundary_, in_whole(face.cell), {}, &BoundaryFace::cell)) {
      if (whole.middle == face.middle)
        std::tie(face.foot, face.curvature, face.outside) = std::tie(whole.foot, whole.curvature, whole.outside);
    }
  }
}

std::deque<Domain> MeshPart::domains(const Laws& laws) {
  std::deque<Domain> domains;
  MeshSetting setting = setting_;
  setting.is_part = true;
  Domain& own = domains.emplace_back(whole_, part_.polygons, setting);
  own.roles = roles_;
  own.holding = {.kind = Holding::Kind::cut, .partition = this};
  take_boundary_from_whole(*own.faces);
  own.faces->largest_fall = std::ranges::max(ranks.of_each(own.faces->largest_fall));
  for (Index i = 0; const FullCell& cell : paint_polygons(part_, laws)) own.set(i++, 0, cell);
  add_lines_beyond(domains, whole_, setting_);
  for (auto line = domains.begin() + 1; line != domains.end(); ++line) {
    line->holding.partition = this;
    share(std::array{&*line}, &Domain::cells);
  }
  return domains;
}

void MeshPart::share_copies(const Domain& domain, Columns cells) {
  const std::size_t dimensions = domain.grid.dimensions;
  std::deque<std::vector<FullCell>> outgoing;
  std::deque<std::vector<FullCell>> incoming;
  Communicator::Messages sent;
  Communicator::Messages received;
  for (const auto& [rank, border] : borders_) {
    std::vector<FullCell>& values = outgoing.emplace_back();
    values.reserve(border.sent.size());
    for (const Index cell : border.sent) values.push_back(full_cell(cells, cell, dimensions));
    sent.push_back({rank, std::as_writable_bytes(std::span(values))});
    received.push_back({rank, std::as_writable_bytes(std::span(incoming.emplace_back(border.received.size())))});
  }
  ranks.exchange(sent, received);
  for (auto values = incoming.begin(); const auto& [rank, border] : borders_) {
    for (auto value = values++->begin(); const Index cell : border.received)
      store_full_cell(cells, cell, dimensions, *value++);
  }
}

void MeshPart::share(std::span<Domain* const> domains, Rows Domain::* rows) {
  for (const Domain* const domain : domains) {
    if (domain->holding.kind == Holding::Kind::cut) share_copies(*domain, (domain->*rows)[0]);
  }
  share_replicas(*this, domains, rows);
}

/// A cell beyond an open boundary goes with the one inside.
bool MeshPart::owns(const Domain& domain, Index cell) const {
  if (domain.holding.kind == Holding::Kind::cut) return item(roles_, cell) == Role::active;
  const BoundaryFace* const face = item(domain.faces_inside, cell);
  return face != nullptr && item(roles_, face->cell) == Role::active;
}

Index MeshPart::in_part(Index cell) const {
  const auto found = std::ranges::lower_bound(held_, cell);
  return found != held_.end() && *found == cell ? found - held_.begin() : -1;
}

Runs MeshPart::own_cells() const {
  Runs runs;
  for (std::size_t n = 0; n < held_.size(); ++n) {
    if (roles_[n] == Role::active) add_to(runs, {held_[n], held_[n] + 1});
  }
  return runs;
}

std::vector<double> MeshPart::values(const Field& field, const States& at) const {
  // The volumes are worked out in units of the whole mesh's spacing.
  const bool is_of_whole = field.kind == Kind::volume;
  const Problem& problem = is_of_whole ? whole_ : part_;
  const std::vector<double> all = values_of(field, problem, problem.cell_count(),
                                            [&](std::size_t n) { return at(static_cast<std::size_t>(held_[n])); });
  std::vector<double> own;
  for (Index n = 0; n < std::ssize(held_); ++n) {
    if (item(roles_, n) == Role::active) own.push_back(item(all, is_of_whole ? in_whole(n) : n));
  }
  return own;
}

std::shared_ptr<const PolygonMesh> MeshPart::own_mesh() const {
  std::vector<std::int32_t> cells;
  for (std::int32_t n = 0; n < std::ssize(roles_); ++n) {
    if (item(roles_, n) == Role::active) cells.push_back(n);
  }
  return std::make_shared<PolygonMesh>(submesh(*part_.polygons, cells, 0));
}

}  // namespace bnlab
