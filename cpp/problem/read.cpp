#include "problem/read.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "problem/columns.hpp"
#include "problem/constants.hpp"
#include "problem/defaults.hpp"
#include "problem/keys.hpp"
#include "problem/law_format.hpp"
#include "problem/limits.hpp"
#include "problem/overlay.hpp"
#include "problem/parse.hpp"
#include "problem/probes.hpp"
#include "problem/read_mesh.hpp"
#include "problem/read_states.hpp"
#include "problem/saturation.hpp"
#include "problem/source_format.hpp"
#include "problem/upgrade.hpp"
#include "problem/write.hpp"

namespace bnlab {
namespace {

std::optional<Material> read_material(const Node& node) {
  std::vector<std::string_view> names;
  for (const Material& known : materials()) names.push_back(known.name);
  const std::optional<std::size_t> index = node["material"].choice(names);
  if (!index) return std::nullopt;
  const Material& chosen = materials()[*index];
  if (chosen.at == 0) {
    if (node["at"].given()) node["at"].fault("conflict", "only the saturated materials are fitted at a temperature");
    return chosen;
  }
  const std::optional<double> at = node["at"].number({.low = coldest_saturation, .high = hottest_saturation});
  return at ? std::optional(fitted_at(chosen, *at)) : std::nullopt;
}

std::optional<Law> read_phase(const Node& node, std::string& name, std::optional<Material>& material) {
  if (!node.object({"name", "eos", "material", "at"})) return std::nullopt;
  node["name"].read(name);
  if (!node["material"].given()) {
    if (node["at"].given()) node["at"].fault("conflict", R"(goes with a "material")");
    const std::optional<Law> law = read_law(node["eos"]);
    // A real fluid has its range and its units however it is named.
    if (law && std::holds_alternative<RealFluid>(*law)) material = bnlab::material(type_of(*law));
    return law;
  }
  if (node["eos"].given()) node["eos"].fault("conflict", R"(a phase has an "eos" or a "material"; keep one)");
  material = read_material(node);
  if (!material) return std::nullopt;
  if (name.empty()) name = material->name;
  return material->law;
}

/// States that speak of alpha show that phase 2 was forgotten.
bool has_one_fluid(const Node& root) {
  return !root["phase2"].given() && root["initial"].given() &&
         root["initial"].value().dump().find("\"alpha1\"") == std::string::npos;
}

KnownLaws read_phases(const Node& root, Problem& problem) {
  problem.one_fluid = has_one_fluid(root);
  KnownLaws laws{};
  laws[0] = read_phase(root["phase1"], problem.name1, problem.materials[0]);
  laws[1] = problem.one_fluid ? laws[0] : read_phase(root["phase2"], problem.name2, problem.materials[1]);
  laws.materials = problem.materials;
  problem.laws = {laws[0].value_or(Law{}), laws[1].value_or(Law{})};
  constexpr std::array<std::string_view, 1> systems{"SI"};
  problem.si_units =
      (root["units"].given() && root["units"].choice(systems)) || problem.materials[0] || problem.materials[1];
  return laws;
}

/// One coordinate, which the slice has throughout.
void check_slice(const Node& node, const Problem& problem) {
  if (!node.object(axis_names)) return;
  if (node.value().members().size() != 1) node.fault("conflict", R"(takes one coordinate, as in { "z": 0 })");
  double place = 0;
  for (std::size_t a = 0; a < most_dimensions; ++a)
    node[axis_names[a]].read(place, {.low = problem.axes[a].low, .high = problem.axes[a].high});
}

void read_view(const Node& view, Problem& problem) {
  constexpr std::array<std::string_view, 6> keys{"apart", "oneFluid", "field", "mirror", "fineCells", "slice"};
  if (!view.given() || !view.object(Names(keys).first(problem.is_tube() ? 2 : 3 + problem.dimensions()))) return;
  view["apart"].read(problem.phases_apart);
  view["oneFluid"].read(problem.looks_single);
  if (problem.is_tube()) return;
  bool mirror = false;
  double fine_cells = 0;
  view["mirror"].read(mirror);
  view["fineCells"].read(fine_cells, {.low = 1, .high = limits::plane_side, .whole = true});
  if (view["field"].given()) check_field_name(view["field"], problem);
  if (view["slice"].given() && problem.dimensions() == 3) check_slice(view["slice"], problem);
}

void read_tube(const Node& root, const KnownLaws& laws, Problem& problem) {
  const Mesh mesh = std::isfinite(problem.mesh().dx()) ? problem.mesh() : Mesh{};
  problem.axes[0].geometry = read_geometry(root["geometry"], problem.parameters, mesh);
  if (problem.axes[0].geometry.radial_power > 0 && mesh.left < 0)
    root["domain"].item(0).reject("at least 0, as x is the radius", "out-of-range");
  problem.initial = read_initial(root["initial"], {laws, problem.parameters, problem.one_fluid, {.x = true}},
                                 {.low = problem.axes[0].low, .high = problem.axes[0].high}, mesh);
  read_boundaries(root["boundaries"], {laws, problem.parameters, problem.one_fluid, {.t = true}}, problem);
}

/// Or a box.
void read_plane(const Node& root, const KnownLaws& laws, Problem& problem) {
  Axis& y = problem.axes[1];
  constexpr std::array<std::string_view, 1> symmetries{"axisymmetric"};
  if (root["geometry"].given() && problem.dimensions() == 3) {
    root["geometry"].fault("conflict",
                           "has no meaning in three dimensions; an axisymmetric flow is a plane, with no z");
  } else if (root["geometry"].given() && root["geometry"].choice(symmetries)) {
    y.geometry.given = root["geometry"].value();
    y.geometry.radial_power = 1;
    if (y.low < -1e-12 * y.high && root["mesh"].given())
      root["mesh"].fault("out-of-range", "reaches y = " + brief(y.low) + ", but y is the radius");
    if (y.low < 0 && !root["mesh"].given())
      root["domain"]["y"].item(0).reject("at least 0, as y is the radius", "out-of-range");
  }
  if (const Node z = root["parameters"]["z"]; z.given() && problem.dimensions() == 3)
    z.fault("conflict", "is a coordinate in three dimensions; give the parameter another name");
  root["initial"]["exact"].read(problem.is_exact);
  read_layers(root["initial"], {laws, problem.parameters, problem.one_fluid, problem.variables(problem.is_exact)},
              problem);
  read_boundaries(root["boundaries"], {laws, problem.parameters, problem.one_fluid, problem.variables(true)}, problem);
  for (const char* key : {"view", "initial", "bodies"}) problem.given.set(key, root[key].value());
}

void check_format(const Node& node) {
  if (node.given() && node.value().number() != current_format)
    node.reject("1 or 2, the formats that this version of bnlab reads", "unknown-format");
}

Problem read_document(const Node& root, const MeshSource& meshes) {
  Problem problem;
  check_format(root["format"]);
  if (!root.object({"format",  "title",      "description", "source",     "group",    "savedBy", "view",
                    "domain",  "endTime",    "units",       "parameters", "phase1",   "phase2",  "geometry",
                    "initial", "boundaries", "sources",     "probes",     "numerics", "bodies",  "mesh"})) {
    return problem;
  }
  std::string saved_by;  // A note for people, of no use once the file is read.
  root["savedBy"].read(saved_by);
  root["title"].read(problem.title);
  root["description"].read(problem.description);
  root["source"].read(problem.source);
  root["group"].read(problem.group);
  problem.parameters = read_parameter_values(root["parameters"]);
  if (!root["mesh"].given()) read_domain(root["domain"], problem);
  if (root["mesh"].given() && !read_mesh_file(root, meshes, problem)) return problem;
  problem.end_time = root["endTime"].number(positive_numbers).value_or(0);
  const KnownLaws laws = read_phases(root, problem);
  read_view(root["view"], problem);

  // Formulas are tried on the mesh. Its own faults are listed in their place, further down.
  std::vector<Issue> later;
  problem.numerics = read_numerics(Node(root.value().find("numerics"), "", later), problem);
  read_bodies(root, problem);
  !problem.is_tube() ? read_plane(root, laws, problem) : read_tube(root, laws, problem);
  read_sources(root["sources"], laws, problem);
  problem.probes = read_probes(root["probes"], problem);
  problem.numerics = read_numerics(root["numerics"], problem);
  check_resolution(root["domain"], problem);
  return problem;
}

/// A CFL number that is the default of its order follows a change of order, as a saved file spells it out.
Json overridden(Json document, const Json& overrides) {
  const auto default_in = [](const Json& file) {
    const Json& order = file["numerics"]["order"];
    return default_cfl(order.is_null() ? default_numerics.order : (order.number() == 2 ? 2 : 1));
  };
  const auto sets_cfl = [](const Json::Member& setting) {
    return setting.key.starts_with("numerics") &&
           (setting.key.find("cfl") != std::string::npos || setting.value.find("cfl") != nullptr);
  };
  const bool follows = document["numerics"]["cfl"].number() == default_in(document) &&
                       std::ranges::none_of(overrides.members(), sets_cfl);
  document = upgraded(overlaid(std::move(document), overrides));
  if (!follows || document["numerics"].find("cfl") == nullptr) return document;
  return document.set("numerics", Json(document["numerics"]).set("cfl", default_in(document)));
}

Problem checked(const Json& document, std::vector<Issue> issues, const MeshSource& meshes) {
  const WorkedOut numbers = worked_out(document);
  Problem problem = read_document(Node(&numbers.document, "", issues), meshes);
  numbers.explain(issues);
  if (!issues.empty()) throw InputError(std::move(issues));
  problem.formulas = numbers.formulas;
  keep_as_stated(numbers.document, problem);
  return problem;
}

}  // namespace

Problem read_problem(std::string_view text, const Json& overrides, const MeshSource& meshes) {
  return read_problem(parse_json(text), overrides, meshes);
}

Problem read_problem(Parsed parsed, const Json& overrides, const MeshSource& meshes) {
  return checked(overridden(upgraded(with_formulas(std::move(parsed.value))), overrides), std::move(parsed.issues),
                 meshes);
}

Problem revised(const Problem& problem, const Json& overrides) {
  const auto own_mesh = [&](const std::string& file) { return file == problem.mesh_file ? problem.polygons : nullptr; };
  return checked(overridden(with_formulas(to_json(problem)), overrides), {}, own_mesh);
}

Problem with_numerics(Problem problem, const Numerics& numerics) {
  if (!problem.bodies.empty() && numerics.mesh_name() != problem.numerics.mesh_name())
    problem = revised(problem, Json().set("numerics.cells", cells_json(numerics)));
  if (numerics.polygons > limits::polygons) {
    throw InputError("mesh", "too-large",
                     "would have " + numerics.mesh_name() + " cells when refined; start from a coarser one");
  }
  while (problem.numerics.polygons < numerics.polygons) {
    const auto finer = [&](const std::string&) { return std::make_shared<PolygonMesh>(quartered(*problem.polygons)); };
    problem = checked(with_formulas(to_json(problem)), {}, finer);
  }
  problem.numerics = numerics;
  return problem;
}

}  // namespace bnlab
