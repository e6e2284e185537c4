// A run's part in steps that several workers share.
#include "api/strips.hpp"

#include "wasm/bridge.hpp"

namespace bnlab::wasm {
namespace {

using StripsSlot = Slot<api::StripsHandle>;

void attach(StripsSlot& strips, Slot<api::RunHandle>& run) { strips.emplace(run.value()); }
double begin_step(StripsSlot& strips, double time) { return strips.value().begin(time) ? 1 : 0; }
std::span<const double> request(StripsSlot& strips, unsigned helper, double from, double to) {
  return strips.value().request(helper, from, to);
}
void work(StripsSlot& strips, double from, double to) { strips.value().work(from, to); }
void receive(StripsSlot& strips) { strips.value().receive(); }
double finish(StripsSlot& strips) { return strips.value().finish() ? 1 : 0; }
std::span<const double> serve(StripsSlot& strips) { return strips.value().serve(); }
std::span<const double> mailbox(StripsSlot& strips, unsigned size) { return strips.value().mailbox(size); }

}  // namespace

EMSCRIPTEN_BINDINGS(strips) {
  emscripten::class_<StripsSlot>("Strips")
      .constructor<>()
      .function("attach", guarded<attach>)
      .function("begin", guarded<begin_step>)
      .function("request", guarded<request>)
      .function("work", guarded<work>)
      .function("receive", guarded<receive>)
      .function("finish", guarded<finish>)
      .function("serve", guarded<serve>)
      .function("mailbox", guarded<mailbox>);
}

}  // namespace bnlab::wasm
