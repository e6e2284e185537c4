// Planes made from tubes and from text, and ways to compare their results.
#pragma once

#include "problem/overlay.hpp"
#include "problem/parse.hpp"
#include "problem/read.hpp"
#include "problem/write.hpp"
#include "support/measures.hpp"
#include "support/runs.hpp"

namespace bnlab::testing {

inline Json json(std::string_view text) { return parse_json(text).value; }
inline Json pair(double first, double second) { return Json().push(first).push(second); }

/// A preset or a file, with `changes` as for `overlaid`.
inline Problem changed(std::string_view problem, std::string_view changes = "{}") {
  return resolve_problem(problem, json(changes));
}

inline Json state_json(const Primitive& state) { return to_json(state).set("v1", state.v1).set("v2", state.v2); }

inline Json all_sides(const char* kind) {
  return Json().set("left", kind).set("right", kind).set("bottom", kind).set("top", kind);
}

/// The velocities turned anticlockwise by the angle with this cosine and sine.
inline Primitive rotated(Primitive state, double cos, double sin) {
  std::tie(state.u1, state.v1) = std::pair(cos * state.u1 - sin * state.v1, sin * state.u1 + cos * state.v1);
  std::tie(state.u2, state.v2) = std::pair(cos * state.u2 - sin * state.v2, sin * state.u2 + cos * state.v2);
  return state;
}

/// The phases, sources and numerics of `tube`, in a plane with this domain, mesh and initial data.
inline Json plane_like(const Problem& tube, const Json& x, const Json& y, const Json& cells, const Json& initial) {
  Json file = to_json(tube);
  file.set("format", 2).set("domain", Json().set("x", x).set("y", y)).set("initial", initial);
  return overlaid(file, Json().set("numerics.cells", cells).set("probes", Json::Array{}));
}

inline Json painted(const Primitive& under, const char* kind, const Json& shape, const Primitive& over) {
  const Json layer = Json().set(kind, shape).set("state", state_json(over));
  return Json().set("state", state_json(under)).set("shapes", Json().push(layer));
}

/// The largest L1 difference of any field, where its phase is present, relative to that field; for a velocity, relative
/// to the phase's sound speed and all its components.
inline double plane_distance(const Laws& laws, const Snapshot& a, const std::function<Primitive(std::size_t)>& b) {
  std::array<double, slot_count> difference{};
  std::array<double, slot_count> size{};
  for (std::size_t j = 0; j < a.fields[0].size(); ++j) {
    const Primitive own = a.at(j);
    const Primitive other = b(j);
    const auto [one, two] = to_state(own, laws);
    const std::array speeds{abs(own.u1) + abs(own.v1) + abs(own.w1) + one.c,
                            abs(own.u2) + abs(own.v2) + abs(own.w2) + two.c};
    for (const Field& field : space_fields) {
      if (own.alpha1 == own.alpha1 && !is_present(field, own.alpha1, least_presence)) continue;  // NOLINT: NaN counts
      const std::size_t k = slot_of(field);
      const bool is_velocity = field.kind == Kind::velocity || k >= field_count;
      difference[k] += abs(own[k] - other[k]);
      size[k] += is_velocity ? speeds[static_cast<std::size_t>(field.phase - 1)] : abs(own[k]);
    }
  }
  double largest = 0;
  for (std::size_t k = 0; k < slot_count; ++k)
    largest = larger(largest, difference[k] == 0 ? 0 : difference[k] / size[k]);
  return largest;
}

inline Snapshot after_steps(const Problem& problem, std::int64_t steps, const Execution& execution = {}) {
  Solver solver(problem, execution);
  solver.step(steps);
  return solver.snapshot();
}

inline bool have_same_bits(const Snapshot& a, const Snapshot& b) {
  return a.fields == b.fields && a.transverse == b.transverse;
}

}  // namespace bnlab::testing
