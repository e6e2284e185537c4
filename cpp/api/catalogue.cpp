#include "api/catalogue.hpp"

#include "problem/defaults.hpp"
#include "problem/law_format.hpp"
#include "problem/materials.hpp"
#include "problem/saturation.hpp"
#include "problem/write.hpp"
#include "solver/warnings.hpp"

namespace bnlab::api {
namespace {

Json field_table(std::span<const Field> stored, std::span<const Field> derived) {
  Json table;
  const auto add = [&](const Field& field) {
    table.set(field.name,
              Json().set("kind", kinds[static_cast<std::size_t>(field.kind)].name).set("phase", field.phase));
  };
  std::ranges::for_each(stored, add);
  std::ranges::for_each(derived, add);
  return table;
}

Json kind_table() {
  Json table;
  for (const auto& [name, title, symbol, unit, positive] : kinds) {
    table.set(name, Json().set("title", title).set("symbol", symbol).set("unit", unit).set("positive", positive));
  }
  return table;
}

Json defaults() {
  Json table = Json().set("scheme", name_of(default_numerics.scheme)).set("order", default_numerics.order);
  table.set("traces", traces_names[static_cast<std::size_t>(default_sources.traces)]);
  return table.set("cfl", Json().push(default_cfl(1)).push(default_cfl(2)));
}

}  // namespace

Json about() {
  Json bounds;
  bounds.set("cells", limits::cells).set("fileBytes", limits::file_bytes).set("nesting", limits::nesting);
  bounds.set("planeCells", limits::plane_cells).set("planeSide", limits::plane_side).set("boxCells", limits::box_cells);
  bounds.set("polygons", limits::polygons).set("meshBytes", limits::mesh_bytes);
  return Json().set("version", BNLAB_VERSION).set("limits", bounds);
}

Json material_catalogue(double at) {
  constexpr Allowed temperatures{.low = coldest_saturation, .high = hottest_saturation};
  if (!temperatures.contains(at)) throw InputError("at", "out-of-range", "must be " + temperatures.words());
  return Json::list(materials(), [at](const Material& known) {
    const Material material = known.at > 0 ? fitted_at(known, at) : known;
    Json json;
    json.set("name", material.name).set("title", material.title).set("source", material.source);
    json.set("eos", to_json(material.law)).set("rho", material.rho).set("p", material.p);
    if (material.at > 0) json.set("at", material.at);
    Json range;
    for (const auto& [key, good] :
         {std::pair("p", material.good.p), {"T", material.good.temperature}, {"rho", material.good.rho}}) {
      if (good.high < infinity) range.set(key, Json().push(good.low).push(good.high));
    }
    json.set("range", range);
    if (material.good.ceiling.p < infinity) json.set("narrowsWhenCold", true);
    if (!material.partner.empty()) json.set("partner", material.partner);
    return json;
  });
}

Json constants() {
  Json all;
  all.set("FIELDS", Json::list(field_names)).set("DERIVED", Json::list(derived_names));
  all.set("QUANTITIES", field_table(state_fields, derived_fields))
      .set("KINDS", kind_table())
      .set("DEFAULTS", defaults());
  all.set("PLANE_FIELDS", Json::list(names_of(plane_fields)))
      .set("PLANE_QUANTITIES", field_table(plane_fields, plane_derived_fields));
  all.set("BOX_FIELDS", Json::list(names_of(space_fields)))
      .set("BOX_QUANTITIES", field_table(space_fields, space_derived_fields));
  all.set("SCHEMES", Json::list(scheme_names)).set("LIMITERS", Json::list(limiter_names));
  all.set("WHITHAM", Json::list(whitham_names)).set("TRACES", Json::list(traces_names));
  Json without_cv;
  for (const Material& material : materials()) {
    if (!has_temperature(material.law)) without_cv.push(material.name);
  }
  all.set("MATERIALS_WITHOUT_CV", without_cv);
  return all.set("BOUNDARIES", Json::list(boundary_names)).set("WARNINGS", Json::list(warning_codes));
}

}  // namespace bnlab::api
