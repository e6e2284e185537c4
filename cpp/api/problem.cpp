#include "api/problem.hpp"

#include <algorithm>

#include "mesh/gmsh.hpp"
#include "model/derived.hpp"
#include "problem/limits.hpp"
#include "problem/presets.hpp"
#include "problem/read.hpp"
#include "problem/shock.hpp"

namespace bnlab::api {
namespace {

void require_finite(const char* name, std::span<const double> values) {
  if (!std::ranges::all_of(values, [](double value) { return std::isfinite(value); })) {
    throw InputError(name, "not-finite", "must hold finite numbers only");
  }
}

void require_time(double time) {
  if (!(time >= 0 && time < infinity)) throw InputError("time", "out-of-range", "must be finite and at least 0");
}

void require_whole(const char* name, const Snapshot& snapshot) {
  require_time(snapshot.time);
  require_finite(name, snapshot.x);
  for (const std::vector<double>& field : snapshot.fields) {
    require_finite(name, field);
    if (snapshot.x.empty() || snapshot.x.size() != field.size()) {
      throw InputError(name, "conflict", "must have one x for each value of a field, and at least one");
    }
  }
}

MeshSource meshes_in(const MeshFiles& files) {
  return [&files](const std::string& name) {
    const std::optional<std::string> bytes = files ? files(name) : std::nullopt;
    return bytes ? std::make_shared<PolygonMesh>(read_gmsh(*bytes, limits::polygons, limits::solids)) : nullptr;
  };
}

}  // namespace

Snapshot ExactHandle::sample(std::span<const double> x, double time) const {
  require_time(time);
  if (time > solution_.valid_until) {
    throw ComputationError("No exact solution after t = " + brief(solution_.valid_until) +
                           ", when a wave meets an end.");
  }
  require_finite("x", x);
  return solution_.sample(x, time);
}

ProblemHandle ProblemHandle::read(std::string_view text, const Json& overrides, const MeshFiles& files) {
  return ProblemHandle(read_problem(text, overrides, meshes_in(files)));
}

ProblemHandle ProblemHandle::read(Parsed parsed, const Json& overrides, const MeshFiles& files) {
  return ProblemHandle(read_problem(std::move(parsed), overrides, meshes_in(files)));
}

ProblemHandle ProblemHandle::open(std::string_view name_or_text, const Json& overrides, const MeshFiles& files) {
  return ProblemHandle(resolve_problem(name_or_text, overrides, meshes_in(files)));
}

ProblemHandle ProblemHandle::with(const Json& overrides) const { return ProblemHandle(revised(problem_, overrides)); }

std::vector<Issue> ProblemHandle::notices() const { return bnlab::notices(problem_); }

const ExactHandle& ProblemHandle::exact(std::size_t index, double seconds) {
  if (index < solutions_.size() && solutions_[index]) return *solutions_[index];  // NOLINT(*-optional-access)
  const exact::Deadline deadline(seconds);
  ExactSolution solution = solve_exact(problem_, index);
  solutions_.resize(std::max(solutions_.size(), 1 + solution.others.size()));
  return solutions_[index].emplace(std::move(solution), problem_.end_time);
}

Snapshot ProblemHandle::exact_states(double time, std::size_t index) {
  require_time(time);
  return !problem_.is_tube() ? stated_solution(problem_, time) : exact(index).sample(problem_.mesh().centres(), time);
}

std::vector<double> ProblemHandle::derive(const Snapshot& states, std::string_view name) const {
  const bool is_of_the_fluid = problem_.one_fluid && !name.ends_with('1') && !name.ends_with('2');
  const Field field = is_of_the_fluid || (!problem_.is_tube() && !problem_.one_fluid)
                          ? field_named(problem_, name, "name")
                          : derived_fields[index_of("name", name, derived_names)];
  if (!is_defined(field, problem_.laws)) {
    throw InputError("name", "undefined",
                     "the law of phase " + std::to_string(field.phase) + " does not define " + std::string(name));
  }
  if (states.slots() < slots_for(problem_.dimensions()))
    throw InputError(std::string(field_in(states.slots()).name), "missing", "must be an array of numbers");
  return values_of(field, problem_, states.fields[alpha_field].size(), [&](std::size_t j) { return states.at(j); });
}

const PolygonMesh& ProblemHandle::polygons() const {
  if (!problem_.polygons) throw InputError("", "conflict", "the problem has neither bodies nor a mesh");
  return *problem_.polygons;
}

Json ProblemHandle::behind_shock(std::span<const double> place, double mach) const {
  problem_.require_plane();
  if (place.size() != problem_.dimensions()) throw InputError("at", "wrong-length", "must have a number for each axis");
  Point point;
  for (std::size_t a = 0; a < place.size(); ++a) point.along(a) = place[a];
  const auto& layers = problem_.layers;
  const auto top =
      std::find_if(layers.rbegin(), layers.rend(), [&](const Layer& layer) { return contains(layer.shape, point); });
  const Primitive state =
      bnlab::behind_shock(top->state.at(point, problem_.laws), mach, problem_.laws, problem_.one_fluid);
  Json fields;
  for (const Field& field : result_fields(problem_)) fields.set(field.name, state[slot_of(field)]);
  return fields;
}

ErrorReport ProblemHandle::errors(const Snapshot& result) {
  problem_.require_tube("the error of one result");
  require_whole("snapshot", result);
  const auto lets_waves_out = [](const Side& side) {
    return side.back().kind == Boundary::Kind::transmissive || side.back().kind == Boundary::Kind::open;
  };
  if (std::ranges::all_of(problem_.axes[0].sides, lets_waves_out)) {
    std::vector<ExactSolution> all(exact().count());
    for (std::size_t index = 0; index < all.size(); ++index) all[index] = exact(index).solution();
    return errors_against_exact(all, result);
  }
  // A solution that an end spoils before the end time may still hold at the result's.
  Problem until_then = problem_;
  until_then.end_time = result.time;
  return errors_against_exact(solve_all_exact(until_then), result);
}

StudyRequest ProblemHandle::study_request(const Json& lists) const {
  const auto checked = [&](const char* list, const char* key, auto member) {
    if (lists.find(list) != nullptr && lists[list].items().empty() && std::string_view(list) != "cells") {
      throw InputError(list, "wrong-type", std::string("must be a list of at least one ") + key);
    }
    std::vector<std::decay_t<decltype(Numerics().*member)>> values;
    for (const Json& value : lists[list].items()) {
      values.push_back(revised(problem_, Json().set("numerics", Json().set(key, value))).numerics.*member);
    }
    return values;
  };
  return {.schemes = checked("schemes", "scheme", &Numerics::scheme),
          .orders = checked("orders", "order", &Numerics::order),
          .meshes = checked("cells", "cells", &Numerics::cells),
          .rows = checked("cells", "cells", &Numerics::rows),
          .layers = checked("cells", "cells", &Numerics::layers),
          .keeps_cfl = lists["keepsCfl"].boolean()};
}

ErrorReport errors_against(const Snapshot& finer, const Snapshot& result) {
  require_whole("finer", finer);
  require_whole("snapshot", result);
  return errors_against_finer(finer, result);
}

}  // namespace bnlab::api
