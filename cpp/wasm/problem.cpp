// A problem, its exact solutions and its studies; and what the library knows without one.
#include "api/catalogue.hpp"
#include "api/vtk.hpp"
#include "wasm/bridge.hpp"

namespace bnlab::wasm {
namespace {

Json parsed(const std::string& text) { return parse_json(text).value; }
std::string decode_text(const std::string& bytes) { return to_utf8(bytes); }
std::string format(const std::string& text) { return parsed(text).pretty(); }
double rate(const Array& sizes, const Array& errors) { return fitted_rate(to_vector(sizes), to_vector(errors)); }

/// `meshes` has the bytes of each file under its name.
void open(ProblemSlot& slot, const std::string& input, const std::string& overrides, const Arrays& meshes) {
  slot.emplace(api::ProblemHandle::open(input, parsed(overrides), [&](const std::string& name) {
    const emscripten::val bytes = meshes[name];
    if (bytes.isUndefined()) return std::optional<std::string>();
    const auto size = bytes["length"].as<double>();
    if (size > limits::mesh_bytes)
      throw InputError("", "too-large",
                       "is larger than the limit of " + std::to_string(limits::mesh_bytes >> 20U) + " MiB");
    require_room(size);
    return std::optional(bytes.as<std::string>());
  }));
}
Json document(ProblemSlot& slot) { return slot.value().document(); }
Json problem_notices(ProblemSlot& slot) { return to_json(slot.value().notices()); }
std::vector<double> derive(ProblemSlot& slot, const Arrays& fields, const std::string& name) {
  return slot.value().derive(to_snapshot(fields), name);
}

Json behind_shock(ProblemSlot& slot, const Array& place, double mach) {
  return slot.value().behind_shock(to_vector(place), mach);
}
/// The solution that the formulas state, at each point (x[j], y[j]), or in a box (x[j], y[j], z[j]).
Snapshot stated(ProblemSlot& slot, const Array& x, const Array& y, const Array& z, double time) {
  const Problem& problem = slot.value().problem();
  if (!problem.is_exact) throw InputError("initial.exact", "missing", "the problem states no exact solution");
  Snapshot states{.time = time, .x = to_vector(x), .fields = {}, .y = to_vector(y), .z = to_vector(z)};
  for (std::size_t a = 1; a < problem.dimensions(); ++a) {
    if (states.centres(a).size() != states.x.size())
      throw InputError(std::string(axis_names[a]), "wrong-length", "must have one value for each x");
  }
  for (std::size_t j = 0; j < states.x.size(); ++j) {
    Point point{.t = time};
    for (std::size_t a = 0; a < problem.dimensions(); ++a) point.along(a) = states.centres(a)[j];
    const Primitive state = problem.layers.front().state.at(point, problem.laws);
    for (std::size_t k = 0; k < slots_for(problem.dimensions()); ++k) states.slot(k).push_back(state[k]);
  }
  return states;
}

/// The shapes as numbers, with each box cut to the domain.
Json shapes(ProblemSlot& slot) {
  const Problem& problem = slot.value().problem();
  problem.require_plane();
  return Json::list(std::span(problem.layers).subspan(1), [&](const Layer& layer) {
    if (const auto* const disc = std::get_if<Disc>(&layer.shape)) {
      Json centre = Json().push(disc->x).push(disc->y);
      if (disc->z) centre.push(*disc->z);
      return Json().set(disc->z ? "ball" : "disc", Json().set("centre", centre).set("radius", disc->radius));
    }
    const auto* const box = std::get_if<Box>(&layer.shape);
    if (box == nullptr) return Json(Json::Object{});
    Json sides;
    for (std::size_t a = 0; a < problem.dimensions(); ++a) {
      const auto [from, to] = box->along(a);
      sides.set(axis_names[a], Json().push(max(from, problem.axes[a].low)).push(min(to, problem.axes[a].high)));
    }
    return Json().set("box", sides);
  });
}

emscripten::val polygons(ProblemSlot& slot) {
  const PolygonMesh& mesh = slot.value().polygons();
  const Rings rings = rings_of(mesh);
  const auto copy = [](const auto& values) {
    return emscripten::val(
               emscripten::typed_memory_view(values.size(), std::bit_cast<const std::int32_t*>(values.data())))
        .template call<emscripten::val>("slice");
  };
  static_assert(sizeof rings.starts[0] == sizeof rings.nodes[0]);
  emscripten::val result = emscripten::val::object();
  set(result, "x", to_js(coordinates(mesh.nodes, 0)));
  set(result, "y", to_js(coordinates(mesh.nodes, 1)));
  if (mesh.dimensions() == 3) set(result, "z", to_js(coordinates(mesh.nodes, 2)));
  set(result, "corners", copy(rings.nodes));
  set(result, "starts", copy(rings.starts));
  std::vector<std::int32_t> outline;
  for (const auto& [from, to, owner, neighbour, more] : mesh.faces) {
    if (neighbour >= 0) continue;
    outline.insert(outline.end(), {from, to});
    if (more[0] >= 0) outline.insert(outline.end(), {more[0], more[1]});
    outline.push_back(-1 - neighbour);
  }
  set(result, "outline", copy(outline));
  emscripten::val names = emscripten::val::array();
  for (const std::string& name : mesh.boundaries) names.call<void>("push", name);
  set(result, "boundaries", names);
  return result;
}

emscripten::val vtk(ProblemSlot& slot, const Arrays& fields, double time) {
  const Problem& problem = slot.value().problem();
  const Snapshot states = to_snapshot(fields);
  if (states.fields[alpha_field].size() != problem.cell_count() || states.slots() < slots_for(problem.dimensions()))
    throw InputError("snapshot", "conflict", "must be on the problem's mesh");
  std::vector<Field> all = result_fields(problem);
  if (!problem.is_tube()) all.insert(all.end(), plane_derived_fields.end() - 2, plane_derived_fields.end());
  return bytes_to_js([&](const api::Sink& write) {
    api::write_vtk(write, problem, time, all, [&](std::size_t j) { return states.at(j); });
  });
}

Json exact_waves(ProblemSlot& slot, double seconds) { return slot.value().exact(0, seconds).waves(); }
Snapshot exact_sample(ProblemSlot& slot, unsigned index, const Array& x, double time) {
  return slot.value().exact(index).sample(to_vector(x), time);
}
Json exact_curves(ProblemSlot& slot, unsigned index) { return slot.value().exact(index).wave_curves(); }

Snapshot placed(const Array& x, const Arrays& fields, double time) {
  Snapshot snapshot = to_snapshot(fields);
  snapshot.time = time;
  snapshot.x = to_vector(x);
  return snapshot;
}

Json exact_errors(ProblemSlot& slot, const Array& x, const Arrays& fields, double time) {
  return to_json(slot.value().errors(placed(x, fields, time)));
}
Json finer_errors(const Array& finer_x, const Arrays& finer_fields, double finer_time, const Array& x,
                  const Arrays& fields, double time) {
  return to_json(api::errors_against(placed(finer_x, finer_fields, finer_time), placed(x, fields, time)));
}
Json plan(ProblemSlot& slot, const std::string& lists) {
  return to_json(plan_study(slot.value().problem(), slot.value().study_request(parsed(lists))));
}
Json study(ProblemSlot& slot, const std::string& lists) {
  return to_json(converge(slot.value().problem(), slot.value().study_request(parsed(lists))));
}

}  // namespace

EMSCRIPTEN_BINDINGS(problem) {
  using emscripten::function;
  function("about", guarded<api::about>);
  function("constants", guarded<api::constants>);
  function("presets", guarded<preset_catalogue>);
  function("materials", guarded<api::material_catalogue>);
  function("schema", guarded<schema>);
  function("requireRoom", guarded<require_room>);
  function("decodeText", guarded<decode_text>);
  function("format", guarded<format>);
  function("finerErrors", guarded<finer_errors>);
  function("rate", guarded<rate>);
  emscripten::class_<ProblemSlot>("Problem")
      .constructor<>()
      .function("open", guarded<open>)
      .function("document", guarded<document>)
      .function("notices", guarded<problem_notices>)
      .function("derive", guarded<derive>)
      .function("behindShock", guarded<behind_shock>)
      .function("statedSolution", guarded<stated>)
      .function("shapes", guarded<shapes>)
      .function("polygons", guarded<polygons>)
      .function("vtk", guarded<vtk>)
      .function("exactWaves", guarded<exact_waves>)
      .function("exactSample", guarded<exact_sample>)
      .function("exactCurves", guarded<exact_curves>)
      .function("exactErrors", guarded<exact_errors>)
      .function("planStudy", guarded<plan>)
      .function("converge", guarded<study>);
}

}  // namespace bnlab::wasm
