#include "problem/columns.hpp"

namespace bnlab {
namespace {

/// One fluid is computed as phase 1, and the first three are its state.
constexpr std::array one_fluid_fields{
    Field{"rho", Kind::density, 1},   Field{"u", Kind::velocity, 1},    Field{"p", Kind::pressure, 1},
    Field{"c", Kind::sound_speed, 1}, Field{"T", Kind::temperature, 1}, Field{"s", Kind::entropy, 1},
    Field{"e", Kind::energy, 1},      Field{"mach", Kind::mach, 1},
};

}  // namespace

std::vector<Field> result_fields(const Problem& problem) {
  const auto& own = one_fluid_fields;
  if (problem.one_fluid && !problem.is_tube()) return {own[0], own[1], {"v", Kind::transverse, 1}, own[2]};
  if (problem.one_fluid) return {own[0], own[1], own[2]};
  if (!problem.is_tube()) return {plane_fields.begin(), plane_fields.end()};
  return {state_fields.begin(), state_fields.end()};
}

std::vector<Field> all_fields(const Problem& problem) {
  std::vector<Field> all = result_fields(problem);
  const auto add = [&](std::span<const Field> fields) { all.insert(all.end(), fields.begin(), fields.end()); };
  add(problem.one_fluid ? std::span<const Field>(one_fluid_fields).subspan(3) : derived_fields);
  all.push_back(volume_field);
  if (problem.is_tube()) return all;
  std::ranges::find(all, Kind::mach, &Field::kind)->kind = Kind::slip;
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
