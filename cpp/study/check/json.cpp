// The report as JSON. Scripts rely on it: add keys, but never rename or remove one.
#include "problem/write.hpp"
#include "study/check/report.hpp"

namespace bnlab::check {
namespace {

Json norms(const FieldError& error) {
  return Json::Object{{"l1", error.l1}, {"l2", error.l2}, {"max", error.max}, {"relative", error.relative}};
}

Json scale_of(const Yardstick& yardstick, const FileReport& file) {
  Json errors = Json::Object{};
  for (std::size_t field = 0; field < field_count; ++field) {
    const auto& error = yardstick.errors[field];
    if (file.errors[field] && error) errors.set(file.samples.name(field), norms(*error));
  }
  const std::string scheme = name_of(yardstick.scheme);
  return Json::Object{{"scheme", scheme}, {"order", yardstick.order}, {"errors", errors}};
}

Json file_json(const FileReport& file) {
  Json errors = Json::Object{};
  Json rates = Json::Object{};
  for (std::size_t field = 0; field < field_count; ++field) {
    if (const auto& error = file.errors[field]) errors.set(file.samples.name(field), norms(*error));
    if (const auto& rate = file.rates[field]) rates.set(file.samples.name(field), *rate);
  }
  Json columns = Json::Array{};
  for (std::size_t k = 0; k < file.columns.size(); ++k) {
    const auto& [name, first, last] = file.columns[k];
    columns.push(Json::Object{{"name", name}, {"role", file.mapping.name(k)}, {"first", first}, {"last", last}});
  }
  Json causes = Json::Array{};
  for (const Cause& cause : file.causes) {
    causes.push(Json::Object{{"code", cause.code}, {"message", cause.message}, {"remedy", cause.remedy}});
  }
  Json json;
  json.set("name", file.name).set("format", file.format).set("columns", columns);
  json.set("cells", file.cells()).set("outside", file.samples.outside).set("errors", errors).set("rates", rates);
  json.set("solution", file.solution + 1);
  json.set("coarser", file.coarser ? Json(*file.coarser) : Json());
  json.set("schemes", Json::list(file.yardsticks, [&](const Yardstick& run) { return scale_of(run, file); }));
  json.set("causes", causes).set("notices", bnlab::to_json(file.notices));
  Json verdict;
  if (file.verdict) verdict.set("code", file.verdict->code).set("message", file.verdict->message);
  json.set("verdict", verdict);
  if (!file.faults.empty()) json.set("issues", bnlab::to_json(file.faults));
  return json;
}

}  // namespace

Json to_json(const Report& report) {
  Json json;
  json.set("format", 1).set("time", report.time).set("files", Json::list(report.files, file_json));
  json.set("notices", bnlab::to_json(report.notices)).set("misses", bnlab::to_json(report.misses));
  return json;
}

}  // namespace bnlab::check
