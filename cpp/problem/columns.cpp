#include "problem/columns.hpp"

namespace bnlab {
namespace {

/// One fluid is computed as phase 1. These follow from its state.
constexpr std::array one_fluid_fields{
    Field{"c", Kind::sound_speed, 1}, Field{"T", Kind::temperature, 1}, Field{"s", Kind::entropy, 1},
    Field{"e", Kind::energy, 1},      Field{"mach", Kind::mach, 1},
};

}  // namespace

std::vector<Field> result_fields(const Problem& problem) {
  std::vector<Field> fields;
  for (const Field& field : space_fields) {
    if (slot_of(field) >= slots_for(problem.dimensions())) continue;
    if (!problem.one_fluid) {
      fields.push_back(field);
    } else if (field.phase == 1 && field.kind != Kind::fraction) {
      fields.push_back({field.name.substr(0, field.name.size() - 1), field.kind, 1});
    }
  }
  return fields;
}

std::vector<Field> all_fields(const Problem& problem) {
  std::vector<Field> all = result_fields(problem);
  const auto add = [&](std::span<const Field> fields) { all.insert(all.end(), fields.begin(), fields.end()); };
  add(problem.one_fluid ? std::span<const Field>(one_fluid_fields) : derived_fields);
  all.push_back(volume_field);
  if (problem.is_tube()) return all;
  std::ranges::find(all, Kind::mach, &Field::kind)->kind = Kind::slip;
  if (problem.dimensions() == 3 && !problem.one_fluid) add(space_derived_fields);
  add(std::span(plane_derived_fields).subspan(problem.one_fluid ? 1 : 0));
  return all;
}

void check_field_name(const Node& node, const Problem& problem) {
  try {
    static_cast<void>(field_named(problem, node.value().string(), ""));
  } catch (const InputError& error) {
    node.fault(error.issues()[0].code, error.issues()[0].message);
  }
}

Field field_named(const Problem& problem, std::string_view name, const std::string& path) {
  const std::vector<Field> all = all_fields(problem);
  std::vector<std::string_view> names(all.size());
  std::ranges::transform(all, names.begin(), &Field::name);
  const Field field = all[index_of(path, name, names)];
  if (is_defined(field, problem.laws)) return field;
  throw InputError(path, "undefined",
                   (field.phase == 0 ? "one of the two laws" : "the law of phase " + std::to_string(field.phase)) +
                       " does not define " + std::string(name));
}

}  // namespace bnlab
