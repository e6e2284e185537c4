// The stepper, its buffers and its diagnostics.
#include <algorithm>
#include <cstring>
#include <optional>

#include "problem/node.hpp"
#include "problem/parse.hpp"
#include "problem/presets.hpp"
#include "problem/write.hpp"
#include "solver/derived.hpp"
#include "solver/diagnostics.hpp"
#include "solver/report.hpp"
#include "wasm/bridge.hpp"

namespace bnlab::wasm {
namespace {

/// Made empty and then started, since a constructor could not return an error.
struct Run {
  std::optional<Solver> started;
  double fingerprint = 0;  ///< Of the problem: tells its checkpoints from those of others.

  Solver& solver() {
    if (!started) throw std::logic_error("the run was not started");
    return *started;
  }
};

std::int64_t whole_number(const char* name, double value) {
  constexpr Allowed counts{.low = 0, .whole = true};
  constexpr double most = 0x1p53;
  value = std::min(value, most);
  if (!counts.contains(value)) throw InputError(name, "out-of-range", "must be " + counts.words());
  return static_cast<std::int64_t>(value);
}

Json start(Run& run, const std::string& input, const std::string& numerics) {
  const Problem problem = resolve_problem(input, Json().set("numerics", parse_json(numerics).value));
  Json document = to_json(problem);
  run.started.emplace(problem);
  run.fingerprint = static_cast<double>(std::hash<std::string>{}(document.dump()));
  return document;
}

double time(Run& run) { return run.solver().time(); }
double steps(Run& run) { return static_cast<double>(run.solver().steps()); }
std::span<const double> x(Run& run) { return run.solver().x(); }
std::span<const double> field(Run& run, const std::string& name) {
  return run.solver().field(index_of("field", name, field_names));
}

double step(Run& run, double count) {
  // A caller who asks for every step must not wait for ever.
  if (count > 1e9) run.solver().require_reachable(run.solver().problem().end_time);
  return static_cast<double>(run.solver().step(whole_number("count", count)));
}
double step_toward(Run& run, double time, double count) {
  if (count > 1e9) run.solver().require_reachable(std::min(time, run.solver().problem().end_time));
  return static_cast<double>(run.solver().step_toward(time, whole_number("count", count)));
}
void advance_to(Run& run, double time) { run.solver().advance_to(time); }
Snapshot snapshot(Run& run) { return run.solver().snapshot(); }
Snapshot snapshot_at(Run& run, double time) { return run.solver().snapshot_at(time); }
Json report_json(Run& run) { return report(run.solver()); }

// A checkpoint crosses as the fingerprint, then the bytes of the progress, then those of the cells.
constexpr std::size_t header_size = 1 + (sizeof(Progress) / sizeof(double));
constexpr std::size_t cell_size = sizeof(Cell<double>) / sizeof(double);
static_assert(std::is_trivially_copyable_v<Progress> && sizeof(Progress) % sizeof(double) == 0);

std::vector<double> checkpoint(Run& run) {
  const auto [progress, cells] = run.solver().checkpoint();
  std::vector<double> data(header_size + (cells.size() * cell_size));
  data[0] = run.fingerprint;
  std::memcpy(&data[1], &progress, sizeof progress);
  std::memcpy(&data[header_size], cells.data(), cells.size() * sizeof(Cell<double>));
  return data;
}

void restore(Run& run, const Array& array) {
  const std::vector<double> data = to_vector(array);
  const std::size_t cells = run.solver().problem().numerics.cells;
  if (data.size() != header_size + (cells * cell_size) || data[0] != run.fingerprint) {
    throw InputError("checkpoint", "conflict", "must come from a solver with the same problem and numerics");
  }
  Checkpoint saved{.progress = {}, .cells = std::vector<Cell<double>>(cells)};
  std::memcpy(static_cast<void*>(&saved.progress), &data[1], sizeof(Progress));
  std::memcpy(saved.cells.data(), &data[header_size], cells * sizeof(Cell<double>));
  run.solver().restore(saved);
}

Json guarantees(Run& run) {
  const auto [drift, least, outside] = Diagnostics::guarantees(run.solver());
  Json drifts;
  drifts.set("mass1", drift.mass1).set("mass2", drift.mass2).set("momentum", drift.momentum);
  drifts.set("energy", drift.energy ? Json(*drift.energy) : Json());
  Json minima;
  minima.set("alpha1", least.alpha1).set("alpha2", least.alpha2).set("rho1", least.rho1).set("rho2", least.rho2);
  minima.set("e1", least.e1).set("e2", least.e2);
  return Json().set("drift", drifts).set("minima", minima).set("outside", Json::list(outside));
}

emscripten::val entropy_production(Run& run) {
  const auto [phase1, phase2, round_off, reason] = Diagnostics::entropy_production(run.solver());
  if (!reason.empty()) return to_js(Json().set("reason", reason));
  emscripten::val result = emscripten::val::object();
  set(result, "phase1", to_js(phase1));
  set(result, "phase2", to_js(phase2));
  set(result, "roundOff", to_js(Json(Json::Array{round_off[0], round_off[1]})));
  return result;
}

Json fan_json(const PhaseFan& fan) {
  const auto state_json = [](const FanState& state) -> Json {
    return Json().set("alpha", state.alpha).set("rho", state.rho).set("u", state.u).set("pi", state.p);
  };
  Json result;
  result.set("aLeft", fan.a_left).set("aRight", fan.a_right);
  return result.set("speeds", Json::list(fan.speeds)).set("states", Json::list(fan.states, state_json));
}

Json inspect_face(Run& run, double index) {
  const std::int64_t j = std::min<std::int64_t>(whole_number("index", index), std::numeric_limits<std::size_t>::max());
  const FaceInspection face = Diagnostics::inspect_face(run.solver(), static_cast<std::size_t>(j));
  Json result;
  result.set("x", face.x).set("left", to_json(face.left)).set("right", to_json(face.right));
  result.set("solver", scheme_names[static_cast<std::size_t>(face.solver)]);
  result.set("a1", max(face.phase1.a_left, face.phase1.a_right))
      .set("a2", max(face.phase2.a_left, face.phase2.a_right));
  result.set("u1Star", face.u1_star).set("u2Star", face.u2_star);
  result.set("dissipative", face.dissipative).set("supersonic", face.supersonic);
  return result.set("phase1", fan_json(face.phase1)).set("phase2", fan_json(face.phase2));
}

std::vector<double> derive(const std::string& input, const Arrays& fields, const std::string& name) {
  const Laws laws = resolve_problem(input).laws;
  const std::size_t index = index_of("name", name, derived_names);
  if (!has_derived(index, laws)) {
    throw InputError("name", "undefined", "the law of phase " + name.substr(1) + " does not define " + name);
  }
  const Snapshot states = to_snapshot(fields);
  std::vector<double> values(states.fields[0].size());
  for (std::size_t j = 0; j < values.size(); ++j) values[j] = derived(index, states.at(j), laws);
  return values;
}

}  // namespace

EMSCRIPTEN_BINDINGS(solver) {
  emscripten::class_<Run>("Run")
      .constructor<>()
      .function("start", guarded<start>)
      .function("time", guarded<time>)
      .function("steps", guarded<steps>)
      .function("x", guarded<x>)
      .function("field", guarded<field>)
      .function("step", guarded<step>)
      .function("stepToward", guarded<step_toward>)
      .function("advanceTo", guarded<advance_to>)
      .function("snapshot", guarded<snapshot>)
      .function("snapshotAt", guarded<snapshot_at>)
      .function("report", guarded<report_json>)
      .function("checkpoint", guarded<checkpoint>)
      .function("restore", guarded<restore>)
      .function("guarantees", guarded<guarantees>)
      .function("entropyProduction", guarded<entropy_production>)
      .function("inspectFace", guarded<inspect_face>);
  emscripten::function("derive", guarded<derive>);
}

}  // namespace bnlab::wasm
