// The module's memory, which a browser may cap at any size.
#pragma once

namespace bnlab::wasm {

/// Sets a little memory aside, if there is room. It is freed when an allocation fails, so that the error can be told.
void keep_reserve();

/// Throws `std::bad_alloc` unless a text of this size can be passed in. embind copies it twice, and would write the
/// first copy to address 0 if there were no room for it.
void require_room(double bytes);

}  // namespace bnlab::wasm
