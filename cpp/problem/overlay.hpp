// Changes to a problem file, made before it is checked.
#pragma once

#include "base/json.hpp"

namespace bnlab {

/// Objects are merged, and any other value replaces the one in `base`. A key may be a path, as in
/// "initial.regions[1].p1": its value replaces what is there, and a null removes the key. Throws `InputError` for a
/// path that leads into a number or past the end of a list.
Json overlaid(Json base, const Json& overrides);

/// Gives a section of the document those of the `values` that it leaves out. One that is no object stays as it is.
void fill_in(Json& document, std::string_view section, const Json& values);

/// Adds one path to `overrides`. The value is JSON if it reads as that, and otherwise text, such as a formula.
void add_setting(Json& overrides, std::string_view path, std::string_view value);

}  // namespace bnlab
