// A run: its steps, its buffers, its diagnostics, and its part in steps that several workers share.
#include "api/run.hpp"

#include "wasm/bridge.hpp"

namespace bnlab::wasm {
namespace {

using RunSlot = Slot<api::RunHandle>;

void start(RunSlot& run, ProblemSlot& problem) { run.emplace(problem.value()); }
double time(RunSlot& run) { return run.value().time(); }
double steps(RunSlot& run) { return static_cast<double>(run.value().steps()); }
std::span<const double> centres(RunSlot& run, unsigned axis) { return run.value().centres(axis); }
std::span<const double> field(RunSlot& run, const std::string& name) { return run.value().field(name); }
double step_toward(RunSlot& run, double time, double count) {
  return static_cast<double>(run.value().step(count, time));
}
void advance_to(RunSlot& run, double time) { run.value().advance_to(time); }
Snapshot snapshot(RunSlot& run) { return run.value().snapshot(); }
Snapshot snapshot_at(RunSlot& run, double time) { return run.value().snapshot_at(time); }
Json report_json(RunSlot& run) { return run.value().report(); }
Snapshot history(RunSlot& run, unsigned probe) { return run.value().probe_history(probe); }
void keep_totals(RunSlot& run) { run.value().keep_totals(); }
void clear_history(RunSlot& run) { run.value().clear_history(); }
std::vector<double> areas(RunSlot& run) { return run.value().areas(); }
Json guarantees(RunSlot& run) { return run.value().guarantees(); }
Json inspect_face(RunSlot& run, double index) { return run.value().inspect_face(index); }

emscripten::val totals(RunSlot& run) {
  emscripten::val result = emscripten::val::object();
  for (const InventoryColumn& column : inventory_columns(run.value().problem()))
    set(result, std::string(column.name), to_js(run.value().totals(column.name)));
  return result;
}

emscripten::val entropy_production(RunSlot& run) {
  const auto [phase1, phase2, round_off, reason] = run.value().entropy_production();
  if (!reason.empty()) return to_js(Json().set("reason", reason));
  emscripten::val result = to_js(Json().set("roundOff", Json::list(round_off)));
  set(result, "phase1", to_js(phase1));
  set(result, "phase2", to_js(phase2));
  return result;
}

emscripten::val checkpoint(RunSlot& run) {
  return bytes_to_js([&](const api::Sink& write) { run.value().checkpoint(write, api::Kept::in_memory); });
}
void restore(RunSlot& run, const Array& data) {
  const auto bytes = emscripten::convertJSArrayToNumberVector<unsigned char>(data);
  run.value().restore({"checkpoint", api::source_of(api::bytes_of(bytes.data(), bytes.size()))});
}

EMSCRIPTEN_DECLARE_VAL_TYPE(Callback);

Subdomains::Carrier carrier(const emscripten::val& callback) {
  return [&callback](std::span<std::byte> piece) {
    callback(emscripten::typed_memory_view(piece.size(), std::bit_cast<unsigned char*>(piece.data())));
  };
}

double begin_step(RunSlot& run, double time) { return run.value().subdomains().begin(time) ? 1 : 0; }
void request(RunSlot& run, unsigned helper, double from, double to, const Callback& write) {
  run.value().subdomains().request(helper, from, to, carrier(write));
}
void work(RunSlot& run, double from, double to) { run.value().subdomains().work(from, to); }
void receive(RunSlot& run, const Callback& read) { run.value().subdomains().receive(carrier(read)); }
void finish(RunSlot& run) { run.value().subdomains().finish(); }
void serve(RunSlot& run, const Callback& read, const Callback& write) {
  run.value().subdomains().serve(carrier(read), carrier(write));
}

}  // namespace

EMSCRIPTEN_BINDINGS(run) {
  emscripten::register_type<Callback>("(piece: Uint8Array) => void");
  emscripten::class_<RunSlot>("Run")
      .constructor<>()
      .function("start", guarded<start>)
      .function("time", guarded<time>)
      .function("steps", guarded<steps>)
      .function("centres", guarded<centres>)
      .function("field", guarded<field>)
      .function("stepToward", guarded<step_toward>)
      .function("advanceTo", guarded<advance_to>)
      .function("snapshot", guarded<snapshot>)
      .function("snapshotAt", guarded<snapshot_at>)
      .function("report", guarded<report_json>)
      .function("checkpoint", guarded<checkpoint>)
      .function("restore", guarded<restore>)
      .function("history", guarded<history>)
      .function("keepTotals", guarded<keep_totals>)
      .function("totals", guarded<totals>)
      .function("clearHistory", guarded<clear_history>)
      .function("areas", guarded<areas>)
      .function("guarantees", guarded<guarantees>)
      .function("entropyProduction", guarded<entropy_production>)
      .function("inspectFace", guarded<inspect_face>)
      .function("begin", guarded<begin_step>)
      .function("request", guarded<request>)
      .function("work", guarded<work>)
      .function("receive", guarded<receive>)
      .function("finish", guarded<finish>)
      .function("serve", guarded<serve>);
}

}  // namespace bnlab::wasm
