// A failed allocation throws, so that a run too large for the module's memory is an error and not a crash.
#include "wasm/memory.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <new>
#include <string>
#include <utility>

// NOLINTBEGIN(*-no-malloc, *-new-delete-*, cert-dcl54-cpp): the library's operator delete is free()
namespace {

void* reserve = nullptr;

void* or_throw(void* memory) {
  if (memory != nullptr) return memory;
  std::free(std::exchange(reserve, nullptr));
  throw std::bad_alloc();
}

}  // namespace

void* operator new(std::size_t bytes) { return or_throw(std::malloc(std::max<std::size_t>(bytes, 1))); }

void* operator new(std::size_t bytes, std::align_val_t alignment) {
  return or_throw(std::aligned_alloc(static_cast<std::size_t>(alignment), bytes));
}

void bnlab::wasm::keep_reserve() {
  if (reserve == nullptr) reserve = std::malloc(16384);
}
// NOLINTEND(*-no-malloc, *-new-delete-*, cert-dcl54-cpp)

void bnlab::wasm::require_room(double bytes) {
  constexpr double slack = 4096;
  constexpr double most = 0x1p30;  // two of which never fit
  std::array<std::string, 2> room;
  for (std::string& copy : room) copy.reserve(static_cast<std::size_t>(std::min(bytes + slack, most)));
  asm volatile("" : : "r"(room.data()) : "memory");  // or the trial would be optimised away
}
