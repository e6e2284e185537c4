#include "problem/law_format.hpp"

#include <array>
#include <utility>

#include "problem/keys.hpp"

namespace bnlab {
namespace {

constexpr std::array<Key, 3> table_keys{{
    {"rho", "Densities of the grid, rising", positive_numbers, true, "list"},
    {"e", "Specific internal energies of the grid, rising", {}, true, "list"},
    {"p", "Pressures: one row for each density, one column for each energy", {}, true, "matrix"},
}};

/// A parameter of one law, tied to where that law keeps it.
struct Slot {
  Key key;
  double* value;
};

std::vector<Slot> slots(Law& law) {
  std::vector<Slot> result;
  const auto collect = [&]<class Type>(Type& eos) {
    for (const auto& [name, member, bound, required, help] : Type::parameters()) {
      result.push_back({{name, help, {.low = bound.bound, .above_low = !bound.included}, required}, &(eos.*member)});
    }
  };
  std::visit(collect, law);
  return result;
}

/// One law of each type, with its defaults. Each real fluid is a type.
std::vector<Law> default_laws() {
  std::vector<Law> laws = []<std::size_t... Index>(std::index_sequence<Index...>) {
    return std::vector<Law>{Law(std::in_place_index<Index>)...};
  }(std::make_index_sequence<std::variant_size_v<Law>>{});
  for (const RealFluidFit* fit : real_fluid_fits().subspan(1)) laws.emplace_back(RealFluid(*fit));
  return laws;
}

std::optional<Law> read_parameters(const Node& node, Law law) {
  const std::vector<Slot> parameters = slots(law);
  std::vector<std::string_view> keys{"type"};
  for (const Slot& slot : parameters) keys.push_back(slot.key.name);
  bool valid = node.object(keys);
  for (const auto& [key, target] : parameters) {
    if (!key.required && !node[key.name].given()) continue;
    const std::optional<double> value = node[key.name].number(key.range);
    valid = valid && value.has_value();
    *target = value.value_or(0);
  }
  if (!valid) return std::nullopt;
  return law;
}

std::optional<Law> read_table(const Node& node) {
  static_cast<void>(node.object({"type", "rho", "e", "p"}));
  const auto rho = node["rho"].numbers(2);
  const auto e = node["e"].numbers(2);
  const std::size_t rows = node["p"].array(2, "lists of numbers").value_or(0);
  std::vector<std::vector<double>> p;
  for (std::size_t i = 0; i < rows; ++i) {
    if (auto row = node["p"].item(i).numbers(2)) p.push_back(std::move(*row));
  }
  if (!rho || !e || rows == 0 || p.size() < rows) return std::nullopt;
  TableData data{*rho, *e, std::move(p)};
  const std::vector<Issue> issues = table_issues(data);
  for (const Issue& issue : issues) node[issue.path].fault(issue.code, issue.message);
  if (!issues.empty()) return std::nullopt;
  return Table(std::move(data));
}

Json table_json(const TableData& data) {
  Json result;
  result.set("type", Table::type).set("rho", Json::list(data.rho)).set("e", Json::list(data.e));
  return result.set("p", Json::list(data.p, [](const std::vector<double>& row) { return Json::list(row); }));
}

Json describe_parameters(Law law) {
  if (!std::holds_alternative<Table>(law)) {
    return Json::list(slots(law), [](const Slot& slot) { return describe(slot.key, *slot.value); });
  }
  const Json example = to_json(law);
  return Json::list(table_keys, [&](const Key& key) { return describe(key).set("example", example[key.name]); });
}

}  // namespace

std::optional<Law> read_law(const Node& node) {
  if (!node.value().is_object()) {
    node.reject(R"(an object such as { "type": "ideal", "gamma": 1.4 })");
    return std::nullopt;
  }
  const std::vector<Law> laws = default_laws();
  std::vector<std::string_view> types;
  types.reserve(laws.size());
  for (const Law& law : laws) types.push_back(type_of(law));
  const std::optional<std::size_t> index = node["type"].choice(types);
  if (!index) return std::nullopt;
  return std::holds_alternative<Table>(laws[*index]) ? read_table(node) : read_parameters(node, laws[*index]);
}

Json to_json(const Law& law) {
  if (const auto* table = std::get_if<Table>(&law)) return table_json(table->data());
  Json result;
  result.set("type", type_of(law));
  Law own = law;
  Law standard = default_laws()[law.index()];
  const std::vector<Slot> values = slots(own);
  const std::vector<Slot> defaults = slots(standard);
  for (std::size_t i = 0; i < values.size(); ++i) {
    const auto& [key, value] = values[i];
    if (key.required || *value != *defaults[i].value) result.set(key.name, *value);
  }
  return result;
}

Json describe_laws() {
  return Json::list(default_laws(), [](const Law& law) {
    Json result;
    result.set("type", type_of(law));
    result.set("help", std::visit([]<class Type>(const Type&) { return Type::title; }, law));
    result.set("parameters", describe_parameters(law));
    return result;
  });
}

}  // namespace bnlab
