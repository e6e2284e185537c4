#include "problem/presets.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "problem/parse.hpp"
#include "problem/read.hpp"

namespace bnlab {
namespace {

struct PresetFile {
  std::string_view name;
  std::string_view text;
};

constexpr std::array preset_files{
#include "preset_files.inc"  // Written by cpp/toolchain/presets.cmake.
};

}  // namespace

std::vector<std::string_view> preset_names() {
  std::vector<std::string_view> names;
  names.reserve(preset_files.size());
  for (const PresetFile& file : preset_files) names.push_back(file.name);
  return names;
}

std::string_view preset_text(std::string_view name) {
  for (const PresetFile& file : preset_files) {
    if (file.name == name) return file.text;
  }
  throw InputError("", "unknown-preset", "there is no preset " + in_quotes(name) + suggestion(name, preset_names()));
}

Problem preset(std::string_view name) { return read_problem(preset_text(name)); }

Json preset_catalogue() {
  return Json::list(preset_files, [](const PresetFile& file) {
    const Json document = parse_json(file.text).value;
    Json entry;
    entry.set("name", file.name);
    for (const char* key : {"title", "description", "source", "group"}) entry.set(key, document[key].string());
    entry.set("hasBodies", document.find("bodies") != nullptr);
    return entry.set("dimensions", std::max<std::size_t>(document["domain"].members().size(), 1));
  });
}

Problem resolve_problem(std::string_view input, const Json& overrides, const MeshSource& meshes) {
  const bool is_name = !input.empty() && input.find_first_of("{[\"\n") == std::string_view::npos;
  return read_problem(is_name ? preset_text(input) : input, overrides, meshes);
}

}  // namespace bnlab
