// The problem files of cpp/problem/presets/, built into the library.
#pragma once

#include <string_view>
#include <vector>

#include "base/json.hpp"
#include "problem/read_polygons.hpp"

namespace bnlab {

/// The paper's tests first, then the others by name.
std::vector<std::string_view> preset_names();

/// The file as it is written. Throws `InputError` for an unknown name.
std::string_view preset_text(std::string_view name);

Problem preset(std::string_view name);

/// The name, title, description, source and group of each preset.
Json preset_catalogue();

/// Reads the preset of this name if `input` looks like a name, and otherwise `input` as the text of a problem file.
Problem resolve_problem(std::string_view input, const Json& overrides = {}, const MeshSource& meshes = {});

}  // namespace bnlab
