#include "study/check/import.hpp"

#include <utility>

#include "problem/initial.hpp"
#include "tables/law.hpp"
#include "tables/samples.hpp"
#include "tables/text.hpp"

namespace bnlab::check {
namespace {

std::vector<Issue> with_mapping(const table::Table& table, const table::Mapping& mapping, std::vector<Issue> notices) {
  const std::string message = "read " + table::counted(table.rows(), "row") + " with the columns " + mapping.list();
  notices.insert(notices.begin(), {"", "mapping", message});
  return notices;
}

}  // namespace

std::vector<Issue> import_profile(Problem& problem, std::string_view bytes, std::string_view columns) {
  problem.require_tube("a profile");
  constexpr std::size_t most_rows = 50'000;  // More would not fit a problem file.
  const table::Table table = table::read_table(bytes);
  if (table.rows() > most_rows) {
    table::refuse(table.lines[most_rows], "too-large",
                  "a profile may have at most " + table::counted(most_rows, "row"));
  }
  const table::Mapping mapping = table::mapping_of(table, columns, {problem.name1, problem.name2});
  table::Samples samples = table::samples_of(table, mapping, problem.laws, -infinity, infinity);

  Profile profile{samples.x, {}};
  for (std::size_t j = 0; j < samples.x.size(); ++j) {
    // The second of two rows at one x is the right side of a jump.
    const double side =
        j > 0 && samples.x[j] == samples.x[j - 1] ? 1e-12 * (problem.axes[0].high - problem.axes[0].low) : 0;
    Primitive& state = profile.states.emplace_back(initial_state(problem.initial, samples.x[j] + side));
    for (std::size_t field = 0; field < field_count; ++field) {
      if (!samples.fields[field].empty()) state[field] = samples.fields[field][j];
    }
  }
  std::string kept;
  for (std::size_t field = 0; field < field_count; ++field) {
    if (samples.fields[field].empty()) kept.append(kept.empty() ? "" : ", ").append(field_names[field]);
  }
  if (!kept.empty()) {
    samples.notices.push_back(
        {"", "missing-fields", "the problem's own initial data supply " + kept + " at the file's x"});
  }
  problem.initial = std::move(profile);
  return with_mapping(table, mapping, std::move(samples.notices));
}

std::vector<Issue> import_law(Law& law, std::string_view bytes, std::string_view columns) {
  const table::Table table = table::read_table(bytes);
  const table::Mapping mapping = table::law_mapping(table, columns);
  law = Table(table::law_of(table, mapping));
  return with_mapping(table, mapping, table.notices);
}

}  // namespace bnlab::check
