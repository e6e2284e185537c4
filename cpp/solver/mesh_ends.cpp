#include "solver/mesh_ends.hpp"

#include "numerics/mass_flux.hpp"
#include "numerics/open_end.hpp"
#include "numerics/rotation.hpp"
#include "numerics/spreading.hpp"

namespace bnlab {

FullState MeshEnds::inside(const BoundaryFace& face) const {
  return to_face(to_state(domain_.cell(face.cell, 0), method_.flux.laws), face.normal, dimensions_);
}

const End& MeshEnds::stated_at(const BoundaryFace& face) const {
  return part_at(domain_.faces->setting.conditions[face.boundary], place(face));
}

const Boundary& MeshEnds::end_at(const BoundaryFace& face, const FullState& inside) {
  const End& end = stated_at(face);
  if (end.kind != Boundary::Kind::fixed && !end.variation) return end;
  rotated_ = end.at(place(face), method_.flux.laws);
  // As at a grid's sides, a mass flux counts towards greater x, y or z: whichever the boundary faces as a whole.
  if (end.mass_flux && side_facing(domain_.faces->facing[face.boundary]) % 2 == 0)
    rotated_.mass_flux = -*rotated_.mass_flux;
  for (std::size_t k = 0; k < 2; ++k) {
    Vertex velocity = from_face(inside.velocity(k), face.normal, dimensions_);
    Vertex parts{};  // of the given components, along the normal and the tangents
    for (std::size_t d = 0; d < dimensions_; ++d) {
      const std::optional<double> given = rotated_.fixed[velocity_slot(k, d)];
      if (!given) continue;
      velocity[d] = *given;
      Vertex axis{};
      axis[d] = 1;
      axis = to_face(axis, face.normal, dimensions_);
      for (std::size_t n = 0; n < dimensions_; ++n) parts[n] = max(parts[n], abs(axis[n]));
    }
    velocity = to_face(velocity, face.normal, dimensions_);
    for (std::size_t n = 0; n < dimensions_; ++n)
      rotated_.fixed[velocity_slot(k, n)] = parts[n] > 1e-6 ? std::optional(velocity[n]) : std::nullopt;
  }
  return rotated_;
}

FullState MeshEnds::beyond(const BoundaryFace& face, const Boundary& end, const FullState& inside) const {
  const Laws& laws = method_.flux.laws;
  if (end.mass_flux) return passing_state(end, inside, 1, laws, method_.sources, method_.presence);
  if (end.kind != Boundary::Kind::open || domain_.lines_beyond.empty())
    return bnlab::beyond(end, inside, 1, laws, method_.sources, method_.presence);
  const FullCell far = domain_.lines_beyond[face.boundary]->cell(face.outside, 0);
  if (same_bits(far, domain_.cell(face.cell, 0))) return inside;
  return bnlab::beyond(OpenEnd{this->inside(face), to_face(to_state(far, laws), face.normal, dimensions_), 1, time_},
                       inside, laws, method_.sources, method_.presence);
}

std::array<ImageChange, 2> MeshEnds::image(const BoundaryFace& face, const FullState& centre) {
  const Boundary& end = end_at(face, centre);
  if (end.kind == Boundary::Kind::wall) {
    const double curvature = dimensions_ == 2 ? face.curvature : 0;
    const double locked = curvature != 0 ? method_.acoustic_coupling(centre.state).drag : 0;
    const std::array<double, 2> densities = hydrostatic_densities(centre.state, 0, locked);
    return vector_of<2>([&](std::size_t k) {
      return image_in_wall(phase_of(centre.state, k), centre.tangential[k][0], densities[k], curvature * face.depth,
                           curvature * face.foot);
    });
  }
  return vector_of<2>([&](std::size_t k) {
    const double own = phase_of(centre.state, k).u;
    const double given = end.mass_flux ? beyond(face, end, centre).state.phase1.u : end.velocity(k).value_or(own);
    const auto along = [&](std::size_t n) {
      return 2 * (end.fixed[velocity_slot(k, n + 1)].value_or(centre.tangential[k][n]) - centre.tangential[k][n]);
    };
    return ImageChange{0, 2 * (given - own), along(0), 0, along(1)};
  });
}

void add_spreading_flow(const Domain& domain, Domain& line, const Laws& laws, double dt) {
  const FaceList& list = *line.faces;
  const MeshSetting& setting = list.setting;
  // Between two walls a wave cannot fan out.
  const bool can_fan = std::ranges::any_of(list.boundary, [&](const BoundaryFace& end) {
    return end.boundary + 1 == setting.conditions.size() || domain.lines_beyond[end.boundary] != nullptr;
  });
  const auto inside = [&](Index n) { return domain.cell(item(line.faces_inside, n)->cell, 0); };
  for (Index n = 0; n < line.grid.width(); ++n) {
    const BoundaryFace* const face = item(line.faces_inside, n);
    if (face == nullptr || !domain.is_active(face->cell, 0)) continue;
    const auto lane = static_cast<std::size_t>(n % widest_pack);
    const auto divergence = [&](std::size_t k) {
      double sum = 0;
      for (Index s = 0; s < std::ssize(list.neighbours(n)); ++s) {
        const SideSlice& side = list.side(n, s);
        for (const Index at : {n, list.neighbour(n, s)})
          sum += side.area[lane] * dot(velocity_in(inside(at), k), list.normal(n, s));
      }
      return 0.5 * sum / setting.spacing;
    };
    const bool is_round = !setting.section.is_plain() && face->normal[1] > 0;
    const double widening = face->curvature + (is_round ? face->normal[1] / domain.centre(face->cell, 0, 0).y : 0);
    const double across = abs(face->normal[0]) * setting.size[0] + abs(face->normal[1]) * setting.size[1] +
                          abs(face->normal[2]) * setting.size[2];
    const auto per_r = [&](std::size_t k, double u) {
      return min(0.5 * abs(widening + (can_fan && u != 0 ? divergence(k) / u : 0)), 4 / (across + 3 * face->depth));
    };
    if (can_fan || is_round)
      line.set(n, 0, with_spreading_flow(line.cell(n, 0), inside(n), face->normal, laws, dt, per_r));
  }
}

}  // namespace bnlab
