// A run's part in steps that several workers share.
#include "api/subdomains.hpp"

#include "wasm/bridge.hpp"

namespace bnlab::wasm {
namespace {

using SubdomainsSlot = Slot<api::SubdomainsHandle>;

EMSCRIPTEN_DECLARE_VAL_TYPE(Callback);

api::SubdomainsHandle::Carrier carrier(const emscripten::val& callback) {
  return [&callback](std::span<std::byte> piece) {
    callback(emscripten::typed_memory_view(piece.size(), std::bit_cast<unsigned char*>(piece.data())));
  };
}

void attach(SubdomainsSlot& subdomains, Slot<api::RunHandle>& run) { subdomains.emplace(run.value()); }
double begin_step(SubdomainsSlot& subdomains, double time) { return subdomains.value().begin(time) ? 1 : 0; }
void request(SubdomainsSlot& subdomains, unsigned helper, double from, double to, const Callback& write) {
  subdomains.value().request(helper, from, to, carrier(write));
}
void work(SubdomainsSlot& subdomains, double from, double to) { subdomains.value().work(from, to); }
void receive(SubdomainsSlot& subdomains, const Callback& read) { subdomains.value().receive(carrier(read)); }
void finish(SubdomainsSlot& subdomains) { subdomains.value().finish(); }
void serve(SubdomainsSlot& subdomains, const Callback& read, const Callback& write) {
  subdomains.value().serve(carrier(read), carrier(write));
}

}  // namespace

EMSCRIPTEN_BINDINGS(subdomains) {
  emscripten::register_type<Callback>("(piece: Uint8Array) => void");
  emscripten::class_<SubdomainsSlot>("Subdomains")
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
