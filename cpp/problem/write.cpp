#include "problem/write.hpp"

#include <algorithm>

#include "problem/columns.hpp"
#include "problem/defaults.hpp"
#include "problem/keys.hpp"
#include "problem/law_format.hpp"
#include "problem/probes.hpp"
#include "problem/source_format.hpp"
#include "problem/upgrade.hpp"

namespace bnlab {
namespace {

void set_text(Json& object, std::string_view key, const std::string& text) {
  if (!text.empty()) object.set(key, text);
}

using Fields = std::span<const Field>;

Json with_fields(Json object, const Primitive& state, Fields fields) {
  for (const Field& field : fields) object.set(field.name, state[field_of(field.kind, field.phase)]);
  return object;
}

Json phase_json(const std::string& name, const Law& law) {
  Json phase;
  set_text(phase, "name", name);
  return phase.set("eos", to_json(law));
}

Json initial_json(const RiemannData& data, Fields fields) {
  return Json()
      .set("x0", data.x0)
      .set("left", with_fields({}, data.left, fields))
      .set("right", with_fields({}, data.right, fields));
}

Json initial_json(const Regions& regions, Fields fields) {
  Json list;
  for (std::size_t i = 0; i < regions.states.size(); ++i) {
    Json region;
    if (i < regions.until.size()) region.set("until", regions.until[i]);
    list.push(with_fields(region, regions.states[i], fields));
  }
  return Json().set("regions", list);
}

Json initial_json(const Formulas& formulas, Fields /*fields*/) { return formulas.given; }

Json initial_json(const Profile& profile, Fields fields) {
  Json columns;
  columns.set("x", Json::list(profile.x));
  for (const Field& field : fields) {
    const std::size_t index = field_of(field.kind, field.phase);
    columns.set(field.name, Json::list(profile.states, [&](const Primitive& state) { return state[index]; }));
  }
  return Json().set("profile", columns);
}

/// A side in parts is written as it was given.
Json boundary_json(const Problem& problem, std::size_t side) {
  if (problem.side(side).size() > 1) return problem.given["boundaries"][problem.side_name(side)];
  const Boundary& boundary = problem.side(side).back();
  if (boundary.kind == Boundary::Kind::reservoir) return reservoir_json(boundary.reservoir);
  if (boundary.kind != Boundary::Kind::fixed) return boundary_names[static_cast<std::size_t>(boundary.kind)];
  Json fixed = Json::Object{};
  if (boundary.mass_flux) fixed.set(mass_flux_key.name, *boundary.mass_flux);
  for (std::size_t field = 0; field < field_count; ++field) {
    if (const auto& value = boundary.fixed[field]) fixed.set(field_names[field], *value);
  }
  return Json().set("fixed", fixed);
}

/// The parts that a file may state in other ways than by numbers, as numbers, by their paths. One with a dot in
/// its path comes late in the file.
Json plain_parts(const Problem& problem) {
  const std::vector<Field> fields = result_fields(problem);
  Json parts;
  if (!problem.parameters.empty()) {
    Json values;
    for (const auto& [name, value] : problem.parameters) values.set(name, value);
    parts.set("parameters", values);
  }
  parts.set("phase1", phase_json(problem.name1, problem.laws.phase1));
  if (!problem.one_fluid) parts.set("phase2", phase_json(problem.name2, problem.laws.phase2));
  parts.set("sources.", sources_json(problem));
  if (!problem.is_tube()) {
    if (!problem.axes[1].geometry.is_plain()) parts.set("geometry", problem.axes[1].geometry.given);
    if (!problem.bodies.empty()) parts.set("bodies", problem.given["bodies"]);
    return parts.set("initial", problem.given["initial"]);
  }
  if (!problem.axes[0].geometry.is_plain()) parts.set("geometry", problem.axes[0].geometry.given);
  parts.set("initial", std::visit([&](const auto& data) { return initial_json(data, fields); }, problem.initial));
  return parts.set("boundaries.left", boundary_json(problem, 0)).set("boundaries.right", boundary_json(problem, 1));
}

Json pair_json(double first, double second) { return Json().push(first).push(second); }

/// Replaces those parts of a tube's file that a plane or a box has in another form.
void set_plane_parts(const Problem& problem, Json& file) {
  Json domain;
  for (std::size_t a = 0; a < problem.dimensions(); ++a)
    domain.set(axis_names[a], pair_json(problem.axes[a].low, problem.axes[a].high));
  file.set("domain", domain);
  Json sides;
  for (std::size_t side = 0; side < (problem.bodies.empty() ? problem.side_count() : plane_sides); ++side) {
    const Json& given = problem.given["boundaries"][problem.side_name(side)];
    sides.set(problem.side_name(side), given.is_null() || given.is_string() ? boundary_json(problem, side) : given);
  }
  file.set("boundaries", sides);
  if (problem.mesh_file.empty()) return;
  Json::Object members = file.members();
  *std::ranges::find(members, "domain", &Json::Member::key) = {"mesh", Json().set("file", problem.mesh_file)};
  Json::Object numerics = file["numerics"].members();
  std::erase_if(numerics, [](const Json::Member& member) { return member.key == "cells"; });
  file = Json(members).set("numerics", numerics);
}

}  // namespace

void keep_as_stated(const Json& document, Problem& problem) {
  const auto keep_if = [&](bool says_more, const char* path, const Json& given) {
    if (says_more) problem.stated.push_back({path, given, ""});
  };
  // The plain form leaves out a number that has its default, and a formula's number must keep its place.
  const auto has_formula = [&](std::string_view part) {
    return std::ranges::any_of(problem.formulas.members(),
                               [&](const Json::Member& known) { return known.key.starts_with(part); });
  };
  keep_if(has_formula("sources"), "sources.", document["sources"]);
  const Json& ends = document["boundaries"];
  keep_if(!problem.parameters.empty(), "parameters", document["parameters"]);
  keep_if(problem.materials[0] || has_formula("phase1"), "phase1", document["phase1"]);
  keep_if(problem.materials[1] || has_formula("phase2"), "phase2", document["phase2"]);
  keep_if(uses_shorthand(document["initial"]) || has_formula("initial"), "initial", document["initial"]);
  keep_if(!ends["left"].is_string() && uses_shorthand(ends["left"]), "boundaries.left", ends["left"]);
  keep_if(!ends["right"].is_string() && uses_shorthand(ends["right"]), "boundaries.right", ends["right"]);
  if (problem.stated.empty()) return;
  const Json parts = plain_parts(problem);
  for (Stated& part : problem.stated) part.as_read = parts[part.path].dump();
}

Json to_json(const Problem& problem) {
  Json result;
  result.set("format", current_format);
  set_text(result, "title", problem.title);
  set_text(result, "description", problem.description);
  set_text(result, "source", problem.source);
  set_text(result, "group", problem.group);
  Json view = problem.given["view"];
  if (problem.phases_apart) view.set("apart", true);
  if (problem.looks_single) view.set("oneFluid", true);
  if (!view.is_null()) result.set("view", view);
  if (problem.si_units) result.set("units", "SI");
  result.set("domain", pair_json(problem.axes[0].low, problem.axes[0].high)).set("endTime", problem.end_time);
  Json parts = plain_parts(problem);
  for (const auto& [path, given, as_read] : problem.stated) {
    if (parts[path].dump() == as_read) parts.set(path, given);
  }
  for (const auto& [path, part] : parts.members()) {
    if (path.find('.') == std::string::npos) result.set(path, part);
  }
  result.set("boundaries", Json().set("left", parts["boundaries.left"]).set("right", parts["boundaries.right"]));
  result.set("sources", parts["sources."]);
  if (!problem.probes.empty())
    result.set("probes",
               Json::list(problem.probes, [&](const Probe& probe) { return to_json(probe, problem.dimensions()); }));
  Json numerics = to_json(problem.numerics);
  if (implies_sharpening(problem)) numerics.set("sharpen", problem.numerics.sharpen);
  result.set("numerics", numerics);
  if (!problem.is_tube()) set_plane_parts(problem, result);
  if (!problem.formulas.is_null()) result.set("formulas", problem.formulas);
  return result;
}

Json cells_json(const Numerics& numerics) {
  if (numerics.polygons > 0) return numerics.polygons;
  if (numerics.rows == 0) return numerics.cells;
  Json counts = Json().push(numerics.cells).push(numerics.rows);
  return numerics.layers == 0 ? counts : counts.push(numerics.layers);
}

Json to_json(const Numerics& numerics) {
  Json result;
  result.set("scheme", name_of(numerics.scheme));
  result.set("order", numerics.order)
      .set("cells", numerics.square_cells ? Json(numerics.cells) : cells_json(numerics))
      .set("cfl", numerics.cfl);
  result.set("limiter", limiter_names[static_cast<std::size_t>(numerics.limiter)]);
  result.set("whitham", whitham_names[static_cast<std::size_t>(numerics.whitham)]);
  if (numerics.sharpen) result.set("sharpen", true);
  if (numerics.allow_crawl) result.set("allowCrawl", true);
  return result;
}

Json to_json(const Primitive& state) { return with_fields({}, state, state_fields); }

Json reservoir_json(const Primitive& vessel, bool one_fluid) {
  if (one_fluid) return Json().set("reservoir", Json().set("rho", vessel.rho1).set("p", vessel.p1));
  Json state;
  state.set("alpha1", vessel.alpha1).set("rho1", vessel.rho1).set("p1", vessel.p1);
  return Json().set("reservoir", state.set("rho2", vessel.rho2).set("p2", vessel.p2));
}

Json to_json(const std::vector<Issue>& issues) {
  return Json::list(issues, [](const Issue& issue) { return to_json(issue); });
}

Json to_json(const Issue& issue) {
  Json result;
  result.set("path", issue.path).set("code", issue.code).set("message", issue.message);
  if (issue.line > 0) result.set("line", issue.line).set("column", issue.column);
  return result;
}

}  // namespace bnlab
