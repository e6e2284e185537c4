#include "wasm/bridge.hpp"

#include <new>

#include "api/run.hpp"

namespace bnlab::wasm {

using emscripten::val;

std::vector<double> to_vector(const val& array) { return emscripten::convertJSArrayToNumberVector<double>(array); }

Snapshot to_snapshot(const Arrays& fields) {
  Snapshot snapshot;
  const std::size_t slots = slots_for(fields["v1"].isUndefined() ? 1 : (fields["w1"].isUndefined() ? 2 : 3));
  for (std::size_t i = 0; i < slots; ++i) {
    const std::string name(field_in(i).name);
    const val values = fields[name];
    if (values.isUndefined() || values.isNull() || !values["length"].isNumber()) {
      throw InputError(name, "missing", "must be an array of numbers");
    }
    snapshot.slot(i) = to_vector(values);
    if (snapshot.slot(i).size() != snapshot.fields[alpha_field].size()) {
      throw InputError(name, "wrong-length", "must have as many values as alpha1");
    }
  }
  return snapshot;
}

void set(val& object, const std::string& key, const val& value) { object.set(key, value); }

NumberResult to_js(double value) { return NumberResult(val(value)); }

TextResult to_js(const std::string& text) { return TextResult(val(text)); }

DataResult to_js(const Json& value) { return DataResult(val::global("JSON").call<val>("parse", value.dump())); }

DataResult to_js(const Snapshot& snapshot) {
  val fields = val::object();
  for (const Field& field : space_fields) {
    if (slot_of(field) < snapshot.slots()) set(fields, std::string(field.name), to_js(snapshot.slot(slot_of(field))));
  }
  val result = val::object();
  result.set("time", snapshot.time);
  set(result, "x", to_js(snapshot.x));
  if (!snapshot.y.empty()) set(result, "y", to_js(snapshot.y));
  if (!snapshot.z.empty()) set(result, "z", to_js(snapshot.z));
  result.set("fields", fields);
  return DataResult(result);
}

DataResult to_js(const val& value) { return DataResult(value); }

ArrayResult to_js(std::span<const double> view) {
  return ArrayResult(val(emscripten::typed_memory_view(view.size(), view.data())));
}

ArrayResult to_js(const std::vector<double>& values) {
  return ArrayResult(to_js(std::span(values)).call<val>("slice"));
}

val bytes_to_js(const std::function<void(const api::Sink&)>& produce) {
  std::string bytes;
  produce([&](std::string_view part) { bytes += part; });
  return val(emscripten::typed_memory_view(bytes.size(), std::bit_cast<unsigned char*>(bytes.data())))
      .call<val>("slice");
}

val to_error(const std::exception& error) {
  const auto* const input = dynamic_cast<const InputError*>(&error);
  const bool out_of_memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
  const std::string message =
      out_of_memory ? "out of memory: use fewer cells, and dispose of the solvers that are done" : error.what();
  val result = val::global("Error").new_(message);
  result.set("kind", std::string(input != nullptr ? "input" : "computation"));
  if (dynamic_cast<const exact::Overdue*>(&error) != nullptr) result.set("overdue", true);
  if (const auto* const stop = dynamic_cast<const Stop*>(&error); stop != nullptr && stop->cure) {
    set(result, "cure", to_js(to_json(*stop->cure)));
  }
  set(result, "issues", to_js(to_json(input != nullptr ? input->issues() : std::vector<Issue>{})));
  return result;
}

EMSCRIPTEN_BINDINGS(bridge) {
  using emscripten::register_type;
  register_type<Array>("ArrayLike<number>");
  register_type<Arrays>("Record<string, ArrayLike<number>>");
  register_type<ArrayResult>("Float64Array | Error");
  register_type<DataResult>("object | Error");
  register_type<NumberResult>("number | Error");
  register_type<TextResult>("string | Error");
  register_type<VoidResult>("undefined | Error");
}

}  // namespace bnlab::wasm
