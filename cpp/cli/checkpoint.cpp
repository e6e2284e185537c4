#include "cli/checkpoint.hpp"

#include "api/catalogue.hpp"
#include "cli/input.hpp"
#include "cli/output.hpp"

namespace bnlab::cli {
namespace {

/// The checkpoint's problem in place of the text of its preset, which may have changed since. The end time and the
/// probes stay the preset's, since a resumed run may have others.
Json in_place_of(const Json& preset, const Json& saved) {
  return overlaid(saved, Json().set("endTime.", preset["endTime"]).set("probes.", preset["probes"]));
}

/// The overrides that give a problem the checkpoint's settings wherever its file and the options state none.
Json left_out(const Json& stated, const Json& as_read, const Json& saved) {
  Json taken;
  for (const std::string section : {"boundaries", "sources", "numerics"}) {
    for (const Json* keys : {&as_read[section], &saved[section]}) {
      for (const Json::Member& member : keys->members()) {
        if (stated[section][member.key].is_null()) taken.set(section + "." + member.key, saved[section][member.key]);
      }
    }
  }
  // One that has followed a change of order is not what was stated.
  const Json& cfl = stated["numerics"]["cfl"];
  if (cfl.is_number() && cfl.number() != as_read["numerics"]["cfl"].number())
    taken.set("numerics.cfl", saved["numerics"]["cfl"]);
  return taken;
}

}  // namespace

void save_checkpoint(const std::string& path, const api::RunHandle& run) {
  Output output(path);
  run.checkpoint([&](std::string_view bytes) { output.write(bytes); }, api::Kept::in_a_file);
  output.sync();
  output.commit();
}

api::CheckpointReader open_checkpoint(const std::string& path) { return {path, file_source(path)}; }

api::ProblemHandle resumed_problem(const std::string& path, const Arguments& arguments) {
  const Json saved = open_checkpoint(path).problem();
  ProblemText given = problem_text(arguments);
  if (given.is_preset) {
    const Json preset = parse_json(given.text).value;
    if (preset["title"].string() == saved["title"].string()) given.text = in_place_of(preset, saved).dump();
  }
  api::ProblemHandle problem = load_problem(given, arguments);
  const Json stated = overlaid(parse_json(given.text).value, overrides_of(arguments));
  try {
    return problem.with(left_out(stated, problem.document(), saved));
  } catch (const InputError&) {
    return problem;  // The settings are those of another problem, and restoring the run says where it differs.
  }
}

}  // namespace bnlab::cli
