#include "solver/given_ends.hpp"

#include "solver/mesh_ends.hpp"
#include "solver/sides.hpp"

namespace bnlab {

void for_each_given_end(const Domain& domain, const Method& method, double time,
                        const std::function<void(const GivenEnd&)>& act) {
  const auto is_given = [](const Boundary& end) {
    return end.kind == Boundary::Kind::fixed || end.kind == Boundary::Kind::reservoir;
  };
  for (std::size_t side = 0; side < 2 * domain.sides.size(); ++side) {
    SideView view(domain, method, side, time);
    const std::size_t named = 2 * domain.grid.axes[side / 2].direction + side % 2;
    if (std::ranges::none_of(domain.sides[side / 2][side % 2], is_given)) continue;
    for_each_on_side(domain, side, [&](const Place& line) {
      if (!is_given(view.end_at(line))) return;
      const FullState ghost = view.beyond(line);
      act({named, named, view.place(line), view.end_at(line), ghost, view.outward(), 0});
    });
  }
  if (!domain.faces) return;
  MeshEnds ends(domain, method, time);
  for (const BoundaryFace& face : domain.faces->boundary) {
    if (!domain.is_active(face.cell, 0) || !is_given(ends.stated_at(face))) continue;
    const FullState inside = ends.inside(face);
    const Boundary& end = ends.end_at(face, inside);
    act({face.boundary, side_facing(face.normal), ends.place(face), end, ends.beyond(face, end, inside), 1, face.cell});
  }
}

}  // namespace bnlab
