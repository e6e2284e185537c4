#include "api/run.hpp"

#include <algorithm>

namespace bnlab::api {
namespace {

std::int64_t whole_number(const char* name, double value) {
  constexpr Allowed counts{.low = 0, .whole = true};
  constexpr double most = 0x1p53;
  value = std::min(value, most);
  if (!counts.contains(value)) throw InputError(name, "out-of-range", "must be " + counts.words());
  return static_cast<std::int64_t>(value);
}

}  // namespace

Field field_at_probe(const Problem& problem, std::string_view name) {
  const Field field = field_named(problem, name, "field");
  if (needs_neighbours(field))
    throw InputError("field", "undefined", "a probe reads one cell, and so no " + std::string(name));
  return field;
}

std::span<const double> RunHandle::field(std::string_view name) {
  for (const Field& own : result_fields(problem())) {
    if (own.name == name) return solver_.field(slot_of(own));
  }
  std::vector<std::string_view> names(slots_for(problem().dimensions()));
  for (std::size_t slot = 0; slot < names.size(); ++slot) names[slot] = field_in(slot).name;
  return solver_.field(index_of("field", name, names));
}

std::vector<double> RunHandle::values(std::string_view name) const {
  return values_of(field_named(problem(), name, "field"), problem(), problem().cell_count(),
                   [&](std::size_t j) { return at(j); });
}

Snapshot RunHandle::probe_history(std::size_t probe) const {
  const std::size_t probes = problem().probes.size();
  if (probe >= probes)
    throw InputError("probe", "out-of-range", "the problem has " + std::to_string(probes) + " probes, counted from 0");
  const std::span<const Reading> readings = history();
  Snapshot series{.time = time(), .x = {}, .fields = {}};
  for (std::size_t i = probe; i < readings.size(); i += probes) {
    series.x.push_back(readings[i].time);
    for (std::size_t field = 0; field < slots_for(problem().dimensions()); ++field)
      series.slot(field).push_back(readings[i].state[field]);
  }
  return series;
}

std::vector<double> RunHandle::values_at_probe(std::size_t probe, std::string_view name) const {
  const Snapshot series = probe_history(probe);
  if (name == "t") return series.x;
  const Field field = field_at_probe(problem(), name);
  return values_of(field, problem(), series.x.size(), [&](std::size_t i) { return series.at(i); });
}

std::vector<double> RunHandle::totals(std::string_view name) const {
  const std::vector<InventoryColumn> columns = inventory_columns(problem());
  std::vector<std::string_view> names(columns.size());
  std::ranges::transform(columns, names.begin(), &InventoryColumn::name);
  std::vector<double> values(totals().size());
  std::ranges::transform(totals(), values.begin(), columns[index_of("total", name, names)].of);
  return values;
}

std::vector<double> RunHandle::areas() const {
  const Mesh mesh = problem().mesh();
  std::vector<double> areas(mesh.cells);
  for (std::size_t j = 0; j < mesh.cells; ++j) areas[j] = problem().axes[0].geometry.area_at(mesh.centre(j));
  return areas;
}

std::int64_t RunHandle::step(double count, double time) {
  // A caller who asks for every step must not wait for ever.
  if (count > 1e9) require_reachable(std::min(time, problem().end_time));
  return solver_.step_toward(time, whole_number("count", count));
}

double RunHandle::steps_in_a_moment() const {
  constexpr double cell_steps = 500'000;
  return std::ceil(cell_steps / static_cast<double>(problem().cell_count() + 100 * problem().probes.size()));
}

Json RunHandle::inspect_face(double index) const {
  const std::int64_t j = std::min<std::int64_t>(whole_number("index", index), std::numeric_limits<std::int32_t>::max());
  return to_json(Diagnostics::inspect_face(solver_, static_cast<std::size_t>(j)));
}

Json RunHandle::identity(Kept kept) const {
  if (kept == Kept::in_a_file) return problem_as_run(problem());
  if (problem_hash_.empty()) problem_hash_ = hash_of(problem_as_run(problem()).dump());
  return problem_hash_;
}

void RunHandle::restore(CheckpointReader saved) {
  solver_.restore(saved.read_for(solver_, identity(saved.problem().is_string() ? Kept::in_memory : Kept::in_a_file)));
}

}  // namespace bnlab::api
