// How values and errors cross to JavaScript.
//
// A binding is a plain function that may throw, registered as `guarded<function>`. It takes numbers, strings, `Array`s
// and `Slot`s. It returns nothing, a number, a string, a `Json`, a `std::vector<double>` (copied) or a
// `std::span<const double>` (a view). In TypeScript, `unwrap` turns a returned Error into a thrown one.
#pragma once

#include <emscripten/bind.h>
#include <emscripten/val.h>

#include <exception>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "api/vtk.hpp"
#include "wasm/memory.hpp"

namespace bnlab::wasm {

/// Holds a handle for JavaScript. It is made empty and then filled, since a constructor could not return an error.
template <class Handle>
struct Slot : std::optional<Handle> {};

using ProblemSlot = Slot<api::ProblemHandle>;

// The names under which the generated declarations show these values are in bridge.cpp.
EMSCRIPTEN_DECLARE_VAL_TYPE(Array);
EMSCRIPTEN_DECLARE_VAL_TYPE(Arrays);  ///< The fields of the state, by name.
EMSCRIPTEN_DECLARE_VAL_TYPE(ArrayResult);
EMSCRIPTEN_DECLARE_VAL_TYPE(DataResult);
EMSCRIPTEN_DECLARE_VAL_TYPE(NumberResult);
EMSCRIPTEN_DECLARE_VAL_TYPE(TextResult);
EMSCRIPTEN_DECLARE_VAL_TYPE(VoidResult);

std::vector<double> to_vector(const emscripten::val& array);
/// Without x or time. Throws `InputError` unless all have the same length.
Snapshot to_snapshot(const Arrays& fields);

NumberResult to_js(double value);
TextResult to_js(const std::string& text);
DataResult to_js(const Json& value);
DataResult to_js(const Snapshot& snapshot);
DataResult to_js(const emscripten::val& value);
ArrayResult to_js(std::span<const double> view);
ArrayResult to_js(const std::vector<double>& values);

/// A Uint8Array of all that `produce` writes.
emscripten::val bytes_to_js(const std::function<void(const api::Sink&)>& produce);

/// For an object that holds typed arrays. `val::set` does not take the declared types above.
void set(emscripten::val& object, const std::string& key, const emscripten::val& value);

/// An Error with `kind` and `issues`.
emscripten::val to_error(const std::exception& error);

template <class Value>
struct ResultOf {
  using Type = decltype(to_js(std::declval<Value>()));
};
template <>
struct ResultOf<void> {
  using Type = VoidResult;
};

template <auto function>
struct Guard;

/// Errors are returned, not thrown: an exception that left the module would not give back its stack.
template <class Value, class... Arguments, Value (*function)(Arguments...)>
struct Guard<function> {
  using Result = typename ResultOf<Value>::Type;

  static Result call(Arguments... arguments) {
    keep_reserve();
    try {
      if constexpr (std::is_void_v<Value>) {
        function(std::forward<Arguments>(arguments)...);
        return Result(emscripten::val::undefined());
      } else {
        return to_js(function(std::forward<Arguments>(arguments)...));
      }
    } catch (const std::exception& error) {
      return Result(to_error(error));
    }
  }
};

template <auto function>
inline constexpr auto guarded = &Guard<function>::call;

}  // namespace bnlab::wasm
