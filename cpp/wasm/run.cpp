// A run: its steps, its buffers and its diagnostics.
#include "api/run.hpp"

#include "wasm/bridge.hpp"

namespace bnlab::wasm {
namespace {

using RunSlot = Slot<api::RunHandle>;

void start(RunSlot& run, ProblemSlot& problem) { run.emplace(problem.value()); }
double time(RunSlot& run) { return run.value().time(); }
double steps(RunSlot& run) { return static_cast<double>(run.value().steps()); }
std::span<const double> centres(RunSlot& run) { return run.value().x(); }
std::span<const double> rows(RunSlot& run) { return run.value().y(); }
std::span<const double> field(RunSlot& run, const std::string& name) { return run.value().field(name); }
double step_toward(RunSlot& run, double time, double count) {
  return static_cast<double>(run.value().take_steps(count, time));
}
void advance_to(RunSlot& run, double time) { run.value().advance_to(time); }
Snapshot snapshot(RunSlot& run) { return run.value().snapshot(); }
Snapshot snapshot_at(RunSlot& run, double time) { return run.value().snapshot_at(time); }
Json report_json(RunSlot& run) { return run.value().report(); }
std::vector<double> checkpoint(RunSlot& run) { return run.value().packed(); }
void restore(RunSlot& run, const Array& data) { run.value().unpack(to_vector(data)); }
Snapshot history(RunSlot& run, unsigned probe) { return run.value().probe_history(probe); }
void clear_history(RunSlot& run) { run.value().clear_history(); }
std::vector<double> areas(RunSlot& run) { return run.value().areas(); }
Json guarantees(RunSlot& run) { return run.value().guarantees(); }
Json inspect_face(RunSlot& run, double index) { return run.value().inspect_face(index); }

emscripten::val entropy_production(RunSlot& run) {
  const auto [phase1, phase2, round_off, reason] = run.value().entropy_production();
  if (!reason.empty()) return to_js(Json().set("reason", reason));
  emscripten::val result = to_js(Json().set("roundOff", Json::list(round_off)));
  set(result, "phase1", to_js(phase1));
  set(result, "phase2", to_js(phase2));
  return result;
}

}  // namespace

EMSCRIPTEN_BINDINGS(run) {
  emscripten::class_<RunSlot>("Run")
      .constructor<>()
      .function("start", guarded<start>)
      .function("time", guarded<time>)
      .function("steps", guarded<steps>)
      .function("x", guarded<centres>)
      .function("y", guarded<rows>)
      .function("field", guarded<field>)
      .function("stepToward", guarded<step_toward>)
      .function("advanceTo", guarded<advance_to>)
      .function("snapshot", guarded<snapshot>)
      .function("snapshotAt", guarded<snapshot_at>)
      .function("report", guarded<report_json>)
      .function("checkpoint", guarded<checkpoint>)
      .function("restore", guarded<restore>)
      .function("history", guarded<history>)
      .function("clearHistory", guarded<clear_history>)
      .function("areas", guarded<areas>)
      .function("guarantees", guarded<guarantees>)
      .function("entropyProduction", guarded<entropy_production>)
      .function("inspectFace", guarded<inspect_face>);
}

}  // namespace bnlab::wasm
