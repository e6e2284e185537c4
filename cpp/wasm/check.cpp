// Other programs' tables: reading them, checking them, and taking parts of a problem from them.
#include <cmath>
#include <utility>

#include "api/tables.hpp"
#include "wasm/bridge.hpp"

namespace bnlab::wasm {
namespace {

using emscripten::val;

val copy_of(const std::vector<double>& values) { return to_js(values); }

void require_table_size(double bytes) {
  table::require_readable_size(static_cast<std::uintmax_t>(bytes));
  require_room(bytes);
}

val read_table(const std::string& bytes) {
  const table::Table table = table::read_table(bytes);
  const val result = to_js(api::describe_table(table));
  for (std::size_t k = 0; k < table.columns.size(); ++k)
    result["columns"][k].set("values", copy_of(table.columns[k].values));
  return result;
}

std::optional<double> unless_nan(double value) { return std::isnan(value) ? std::nullopt : std::optional(value); }

/// `files` is an array of { name, data, columns }.
val check_files(ProblemSlot& problem, const val& files, bool with_schemes, double max_error, double min_rate) {
  check::Checker checker(problem.value().problem(), with_schemes);
  for (std::size_t i = 0; i < files["length"].as<std::size_t>(); ++i) {
    const auto text = [&](const char* key) { return files[i][key].as<std::string>(); };
    require_table_size(files[i]["data"]["length"].as<double>());
    checker.add(text("name"), text("data"), text("columns"));
  }
  const check::Report report = std::move(checker).finish({unless_nan(max_error), unless_nan(min_rate)});
  const val result = to_js(to_json(report));
  for (std::size_t i = 0; i < report.files.size(); ++i) {
    const table::Samples& samples = report.files[i].samples;
    val fields = val::object();
    for (std::size_t field = 0; field < field_count; ++field) {
      if (!samples.fields[field].empty()) fields.set(std::string(samples.name(field)), copy_of(samples.fields[field]));
    }
    result["files"][i].set("x", copy_of(samples.x));
    result["files"][i].set("fields", fields);
  }
  return result;
}

Json read_profile(ProblemSlot& slot, const std::string& bytes, const std::string& columns) {
  Problem problem = slot.value().problem();
  const std::vector<Issue> notices = check::import_profile(problem, bytes, columns);
  return Json().set("initial", to_json(problem)["initial"]).set("notices", to_json(notices));
}

Json read_tabulated_law(const std::string& bytes, const std::string& columns) {
  Law law;
  const std::vector<Issue> notices = check::import_law(law, bytes, columns);
  return Json().set("eos", to_json(law)).set("notices", to_json(notices));
}

}  // namespace

EMSCRIPTEN_BINDINGS(check) {
  using emscripten::function;
  function("tableFacts", guarded<api::table_facts>);
  function("requireTableSize", guarded<require_table_size>);
  function("readTable", guarded<read_table>);
  function("check", guarded<check_files>);
  function("readProfile", guarded<read_profile>);
  function("readLaw", guarded<read_tabulated_law>);
}

}  // namespace bnlab::wasm
