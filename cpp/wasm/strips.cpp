// A run's part in steps that several workers share.
#include "api/strips.hpp"

#include "wasm/bridge.hpp"

namespace bnlab::wasm {
namespace {

using StripsSlot = Slot<api::StripsHandle>;

void attach(StripsSlot& strips, Slot<api::RunHandle>& run) { strips.emplace(run.value()); }
double begin_step(StripsSlot& strips, double time) { return static_cast<double>(strips.value().begin(time)); }
double kind_of_pass(StripsSlot& strips) { return strips.value().kind(); }
std::span<const double> request(StripsSlot& strips, double from, double to) { return strips.value().request(from, to); }
void work(StripsSlot& strips, double from, double to) { strips.value().work(from, to); }
void receive(StripsSlot& strips) { strips.value().receive(); }
double finish_pass(StripsSlot& strips) { return strips.value().finish_pass() ? 1 : 0; }
std::span<const double> serve(StripsSlot& strips) { return strips.value().serve(); }
std::span<const double> mailbox(StripsSlot& strips, unsigned size) { return strips.value().mailbox(size); }

}  // namespace

EMSCRIPTEN_BINDINGS(strips) {
  emscripten::class_<StripsSlot>("Strips")
      .constructor<>()
      .function("attach", guarded<attach>)
      .function("begin", guarded<begin_step>)
      .function("kind", guarded<kind_of_pass>)
      .function("request", guarded<request>)
      .function("work", guarded<work>)
      .function("receive", guarded<receive>)
      .function("finishPass", guarded<finish_pass>)
      .function("serve", guarded<serve>)
      .function("mailbox", guarded<mailbox>);
}

}  // namespace bnlab::wasm
