#include "solver/mesh_ends.hpp"

#include "numerics/mass_flux.hpp"
#include "numerics/open_end.hpp"
#include "numerics/rotation.hpp"
#include "numerics/spreading.hpp"

namespace bnlab {

FullState MeshEnds::inside(const BoundaryFace& face) const {
  return to_face(to_state(domain_.cell(face.cell, 0), method_.flux.laws), face.normal);
}

const End& MeshEnds::stated_at(const BoundaryFace& face) const {
  return part_at(domain_.faces->setting.conditions[face.boundary], place(face));
}

const Boundary& MeshEnds::end_at(const BoundaryFace& face, const FullState& inside) {
  const End& end = stated_at(face);
  if (end.kind != Boundary::Kind::fixed && !end.variation) return end;
  rotated_ = end.at(place(face), method_.flux.laws);
  // As at a grid's sides, a mass flux counts towards greater x or y: whichever the boundary faces as a whole.
  if (end.mass_flux && side_facing(domain_.faces->facing[face.boundary]) % 2 == 0)
    rotated_.mass_flux = -*rotated_.mass_flux;
  for (std::size_t k = 0; k < 2; ++k) {
    std::optional<double>& u = rotated_.fixed[field_of(Kind::velocity, static_cast<int>(k) + 1)];
    std::optional<double>& v = rotated_.fixed[field_count + k];
    const Vertex own = from_face<double>({phase_of(inside.state, k).u, inside.tangential[k][0]}, face.normal);
    const Vertex given = to_face<double>({u.value_or(own[0]), v.value_or(own[1])}, face.normal);
    const auto has_part = [&](std::size_t d) {
      return (u && abs(face.normal[d]) > 1e-6) || (v && abs(face.normal[1 - d]) > 1e-6);
    };
    std::tie(u, v) = std::pair(has_part(0) ? std::optional(given[0]) : std::nullopt,
                               has_part(1) ? std::optional(given[1]) : std::nullopt);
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
  return bnlab::beyond(OpenEnd{this->inside(face), to_face(to_state(far, laws), face.normal), 1, time_}, inside, laws,
                       method_.sources, method_.presence);
}

std::array<ImageChange, 2> MeshEnds::image(const BoundaryFace& face, const FullState& centre) {
  const Boundary& end = end_at(face, centre);
  if (end.kind == Boundary::Kind::wall) {
    const double locked = face.curvature != 0 ? method_.acoustic_coupling(centre.state).drag : 0;
    const std::array<double, 2> densities = hydrostatic_densities(centre.state, 0, locked);
    return vector_of<2>([&](std::size_t k) {
      return image_in_wall(phase_of(centre.state, k), centre.tangential[k][0], densities[k],
                           face.curvature * face.depth, face.curvature * face.foot);
    });
  }
  return vector_of<2>([&](std::size_t k) {
    const double own = phase_of(centre.state, k).u;
    const double given = end.mass_flux ? beyond(face, end, centre).state.phase1.u : end.velocity(k).value_or(own);
    const double along = end.fixed[field_count + k].value_or(centre.tangential[k][0]);
    return ImageChange{0, 2 * (given - own), 2 * (along - centre.tangential[k][0]), 0};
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
  for (Index n = 0; const BoundaryFace* const face : line.faces_inside) {
    const auto lane = static_cast<std::size_t>(n % widest_pack);
    const auto divergence = [&](std::size_t k) {
      double sum = 0;
      for (Index s = 0; s < 2; ++s) {
        const SideSlice& side = list.side(n, s);
        for (const Index at : {n, list.neighbour(n, s)})
          sum += side.area[lane] * dot(velocity_in(inside(at), k), {side.normal[0][lane], side.normal[1][lane], 0});
      }
      return 0.5 * sum / setting.spacing;
    };
    const bool is_round = !setting.section.is_plain() && face->normal[1] > 0;
    const double widening = face->curvature + (is_round ? face->normal[1] / domain.centre(face->cell, 0, 0).y : 0);
    const double across = abs(face->normal[0]) * setting.size[0] + abs(face->normal[1]) * setting.size[1];
    const auto per_r = [&](std::size_t k, double u) {
      return min(0.5 * abs(widening + (can_fan && u != 0 ? divergence(k) / u : 0)), 4 / (across + 3 * face->depth));
    };
    if (can_fan || is_round)
      line.set(n, 0,
               with_spreading_flow(line.cell(n, 0), inside(n), {face->normal[0], face->normal[1], 0}, laws, dt, per_r));
    ++n;
  }
}

}  // namespace bnlab
