#include "problem/upgrade.hpp"

#include "problem/overlay.hpp"

namespace bnlab {
namespace {

bool is_loose(const Json& end) {
  return end.is_null() || end.string() == "transmissive" || end.find("fixed") != nullptr;
}

}  // namespace

Json upgraded(Json document) {
  if (document["format"].number() != 1) return document;
  document.set("format", current_format);
  fill_in(document, "numerics", Json().set("scheme", "relaxation").set("order", 1).set("cfl", 0.45));
  fill_in(document, "numerics", Json().set("sharpen", false));
  fill_in(document, "sources", Json().set("velocity", 0).set("pressure", 0).set("traces", "free"));

  const Json gravity = document["sources"]["gravity"];
  if (gravity.number() == 0 && !gravity.is_string()) return document;
  // An open end, with its outside at rest, would stop the fall.
  fill_in(document, "boundaries", Json().set("left", "transmissive").set("right", "transmissive"));
  const Json& ends = document["boundaries"];
  if (document["geometry"].is_null() && is_loose(ends["left"]) && is_loose(ends["right"]))
    fill_in(document, "sources", Json().set("freeFall", true));
  return document;
}

}  // namespace bnlab
