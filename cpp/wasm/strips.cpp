// A run's part in steps that several workers share.
#include "api/strips.hpp"

#include "wasm/bridge.hpp"

namespace bnlab::wasm {
namespace {

using StripsSlot = Slot<api::StripsHandle>;

EMSCRIPTEN_DECLARE_VAL_TYPE(Callback);

api::StripsHandle::Carrier carrier(const emscripten::val& callback) {
  return [&callback](std::span<std::byte> piece) {
    callback(emscripten::typed_memory_view(piece.size(), std::bit_cast<unsigned char*>(piece.data())));
  };
}

void attach(StripsSlot& strips, Slot<api::RunHandle>& run) { strips.emplace(run.value()); }
double begin_step(StripsSlot& strips, double time) { return strips.value().begin(time) ? 1 : 0; }
void request(StripsSlot& strips, unsigned helper, double from, double to, const Callback& write) {
  strips.value().request(helper, from, to, carrier(write));
}
void work(StripsSlot& strips, double from, double to) { strips.value().work(from, to); }
void receive(StripsSlot& strips, const Callback& read) { strips.value().receive(carrier(read)); }
double finish(StripsSlot& strips) { return strips.value().finish() ? 1 : 0; }
void serve(StripsSlot& strips, const Callback& read, const Callback& write) {
  strips.value().serve(carrier(read), carrier(write));
}

}  // namespace

EMSCRIPTEN_BINDINGS(strips) {
  emscripten::register_type<Callback>("(piece: Uint8Array) => void");
  emscripten::class_<StripsSlot>("Strips")
      .constructor<>()
      .function("attach", guarded<attach>)
      .function("begin", guarded<begin_step>)
      .function("request", guarded<request>)
      .function("work", guarded<work>)
      .function("receive", guarded<receive>)
      .function("finish", guarded<finish>)
      .function("serve", guarded<serve>);
}

}  // namespace bnlab::wasm
