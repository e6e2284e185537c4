#include "problem/keys.hpp"

#include <cmath>

#include "problem/defaults.hpp"
#include "problem/law_format.hpp"
#include "problem/write.hpp"

namespace bnlab {

Json describe(const Key& key, std::optional<double> example) {
  Json result;
  result.set("key", key.name).set("help", key.help).set("shape", key.shape).set("required", key.required);
  result.set("range", key.range.bounds());
  if (std::isfinite(key.range.low)) result.set("min", key.range.low);
  if (std::isfinite(key.range.high)) result.set("max", key.range.high);
  if (example && key.range.contains(*example)) result.set(key.required ? "example" : "default", *example);
  return result;
}

Json schema() {
  Json sources = Json::list(exchanges, [](const Exchange& exchange) { return describe(exchange.key, 0); });
  sources.push(describe(gravity_key, 0));
  Json result;
  result.set("fields", Json::list(field_keys, [](const Key& key) { return describe(key); }));
  result.set("laws", describe_laws()).set("sources", sources).set("boundaries", Json::list(boundary_names));
  result.set("heat", describe(heat_key, 0)).set("massFlux", describe(mass_flux_key));
  result.set("schemes", Json::list(scheme_names)).set("limiters", Json::list(limiter_names));
  result.set("whitham", Json::list(whitham_names)).set("traces", Json::list(traces_names));
  result.set("defaults", to_json(default_numerics));
  return result;
}

}  // namespace bnlab
