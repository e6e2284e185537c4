#include "solver/warnings.hpp"

#include "problem/limits.hpp"
#include "problem/read.hpp"
#include "problem/read_states.hpp"
#include "problem/thinnest.hpp"
#include "problem/write.hpp"
#include "solver/face_list.hpp"

namespace bnlab {
namespace {

/// A run is slow from this many times the steps that sound needs.
constexpr double slowness = 4;
/// A trace may start hot and be cooled at once, so its speed must be seen more than once.
constexpr std::int64_t lasting_samples = 2;

Warning warning(std::string path, std::string code, const std::string& message, std::optional<Cure> cure) {
  return {{std::move(path), std::move(code), message + (cure ? " " + cure->sentence() : "")}, std::move(cure)};
}

std::string place(const Problem& problem, const Occurrence& seen) {
  return " at " + problem.coordinates({.x = seen.x, .y = seen.y, .z = seen.z}) +
         ", t = " + problem.with_unit(seen.time, "s");
}
std::string rounded(double value) { return brief(std::round(100 * value) / 100); }

/// The sided scheme and following traces, as far as the problem lacks them and can have them.
std::optional<Cure> robust_numerics(const Problem& problem) {
  const bool needs_scheme = problem.numerics.scheme != Scheme::sided;
  const bool needs_traces = problem.sources.pressure > 0 && problem.sources.traces == Traces::free;
  if (!needs_scheme && !needs_traces) return std::nullopt;
  Cure cure{needs_scheme ? "Use the sided scheme" : "Let traces follow", {}};
  if (needs_scheme) cure.set.set("numerics.scheme", "sided");
  if (problem.numerics.cfl > largest_cfl(Scheme::sided, problem.numerics.order))
    cure.set.set("numerics.cfl", Numerics{}.cfl);
  if (needs_traces) cure.set.set("sources.traces", "follow");
  return cure;
}

/// Whether the scheme's own waves, more than a trace's sound, make the steps short.
bool blames_scheme(const Monitor& monitor) {
  return square(monitor.pace_of_all) < monitor.pace * static_cast<double>(monitor.samples);
}

Warning short_steps(const Problem& problem, const Monitor& monitor) {
  const std::string factor = brief(std::round(static_cast<double>(monitor.samples) / monitor.pace));
  const std::string start = "the steps are " + factor + " times as short as the flow's sound speeds need, because ";
  const std::optional<Cure> cure = cure_for_short_steps(problem, monitor);
  if (blames_scheme(monitor)) {
    return warning("numerics.scheme", "short-steps", start + "this scheme's waves are faster than sound.", cure);
  }
  const char* advice = cure ? "" : " Give it a denser state, or tie it to its host by pressure relaxation.";
  return warning("sources.traces", "short-steps", start + "a trace of a phase is far faster than its host." + advice,
                 cure);
}

Warning supersonic_slip(const Problem& problem, const Occurrence& seen) {
  return warning("numerics.scheme", "supersonic-slip",
                 "phase 1 passes a change of alpha faster than sound (Mach " + rounded(seen.size) +
                     place(problem, seen) + "). This scheme assumes that it does not, and may tend to a wrong answer.",
                 robust_numerics(problem));
}

/// A cavity opens where the other phase is a gas, and swells until the pressures are equal.
Warning tension(const Problem& problem, std::size_t phase, const Occurrence& seen) {
  const std::string k = std::to_string(phase + 1);
  const std::string message = "p" + (problem.one_fluid ? "" : k) + " falls to " + problem.with_unit(-seen.size, "Pa") +
                              place(problem, seen) + ": " + (problem.one_fluid ? "the fluid" : "phase " + k) +
                              " is in tension, where a real liquid would cavitate.";
  if (!is_gas(problem.laws[1 - phase])) {
    return warning("phase" + k, "tension", message + " A cavity needs an ideal gas as the other phase.", {});
  }
  if (problem.sources.pressure == instant) return warning("phase" + k, "tension", message, {});
  Problem relaxed = problem;
  relaxed.sources.pressure = instant;
  Cure cure{"Let it cavitate", robust_numerics(relaxed).value_or(Cure{}).set};
  if (problem.sources.velocity != instant) cure.set.set("sources.velocity", "instant");
  cure.set.set("sources.pressure", "instant");
  return warning("sources.pressure", "tension", message, cure);
}

Warning superheated(const Problem& problem, std::size_t phase, const Occurrence& seen) {
  Cure cure{"Let it boil", {}};
  for (const std::string key : {"velocity", "pressure", "temperature", "chemical"})
    cure.set.set("sources." + key, "instant");
  return warning("sources.chemical", "superheated",
                 "phase " + std::to_string(phase + 1) + " falls " + problem.with_unit(seen.size, "Pa") +
                     " below its boiling pressure" + place(problem, seen) + ", and cannot boil without mass transfer.",
                 cure);
}

/// A mesh that is `factor` times as fine, if there may be one.
std::optional<Cure> finer_mesh(const Problem& problem, double factor) {
  Numerics finer = problem.numerics;
  const auto count = [&](std::size_t axis) {  // Those that follow from the domain are rounded.
    const std::size_t cells = finer.cells_along(axis);
    return cells == 0 ? 0 : factor * static_cast<double>(cells + (axis > 0 && finer.square_cells ? 1 : 0));
  };
  if (!limits::admit_grid(count(0), count(1), count(2)) || count(0) * count(1) * count(2) > limits::plane_cells ||
      !problem.mesh_file.empty())
    return std::nullopt;
  for (std::size_t* cells : {&finer.cells, &finer.rows, &finer.layers}) *cells *= static_cast<std::size_t>(factor);
  return Cure{"Refine the mesh", Json().set("numerics.cells", to_json(finer)["cells"])};
}

Warning unresolved(const Problem& problem, const Feature& feature) {
  const double cell = problem.mesh(feature.axis).dx();
  return warning(feature.path, "unresolved", unresolved_text(problem, feature, cell),
                 finer_mesh(problem, std::ceil(2 * cell / feature.size)));
}

/// The reservoir holds what the end fixes, and otherwise the state beside it at the start.
Warning loose_inflow(const Problem& problem, std::size_t side, const Occurrence& seen) {
  const bool left = side % 2 == 0;
  if (problem.polygons) side = boundary_near(*problem.polygons, {seen.x, seen.y, seen.z});
  const Boundary& end = part_at(problem.side(side), {seen.x, seen.time, seen.y, seen.z});
  const std::vector<Primitive> states = states_of(problem.initial);
  Primitive vessel = left ? states.front() : states.back();
  for (std::size_t field = 0; field < field_count; ++field) vessel[field] = end.fixed[field].value_or(vessel[field]);
  vessel = with_densities(vessel, end.by_temperature, problem.laws);
  const auto own_pressure = [](const Law& law, double rho, double p) {
    return is_barotropic(law) ? pressure(law, rho, 0) : p;
  };
  vessel.p1 = own_pressure(problem.laws.phase1, vessel.rho1, vessel.p1);
  vessel.p2 = own_pressure(problem.laws.phase2, vessel.rho2, vessel.p2);
  const std::string path = "boundaries." + std::string(problem.side_name(side));
  const Cure cure{"Make it a reservoir", Json().set(path, reservoir_json(vessel, problem.one_fluid))};
  return {{path, "underdetermined-inflow",
           "the flow enters faster than sound (Mach " + rounded(seen.size) +
               "), so this end is underdetermined: the values that it leaves free come from the scheme, not from the "
               R"(problem. Fix the density, the velocity and the pressure, or make the end a "reservoir".)"},
          problem.side(side).size() > 1 ? std::nullopt : std::optional(cure)};
}

}  // namespace

std::string Cure::sentence() const {
  std::string text = "Set ";
  const Json::Object& changes = set.members();
  for (std::size_t i = 0; i < changes.size(); ++i) {
    if (i > 0) text += i + 1 < changes.size() ? ", " : " and ";
    text += changes[i].key + " to " + changes[i].value.dump();
  }
  return text + ".";
}

std::vector<Warning> warnings(const Problem& problem, const Monitor& monitor) {
  std::vector<Warning> all;
  if (const std::optional<Feature> feature = thinnest_unresolved(problem)) all.push_back(unresolved(problem, *feature));
  const bool is_slow = slowness * monitor.pace < static_cast<double>(monitor.samples);
  if (is_slow && (blames_scheme(monitor) || monitor.samples >= lasting_samples))
    all.push_back(short_steps(problem, monitor));
  const Scheme scheme = problem.numerics.scheme;
  if ((scheme == Scheme::relaxation || scheme == Scheme::hllc) && monitor.supersonic_slip.samples > 0) {
    all.push_back(supersonic_slip(problem, monitor.supersonic_slip));
  }
  for (std::size_t k = 0; k < 2; ++k) {
    // A law cannot tell a solid, which bears tension, from a liquid. The phase's name can.
    const bool is_solid = (k == 0 ? problem.name1 : problem.name2).find("solid") != std::string::npos;
    if (monitor.tension[k].samples > 0 && !is_solid)
      all.push_back((may_not_boil(problem, k) ? superheated : tension)(problem, k, monitor.tension[k]));
    const std::optional<Material>& material = problem.materials[k];
    if (material && monitor.out_of_range[k].samples > 0 && !range_notice(problem, static_cast<int>(k) + 1)) {
      const std::string text = excursion_text(*material, monitor.excursions[k]);
      all.push_back(warning("phase" + std::to_string(k + 1) + ".material", "left-range",
                            text + "," + place(problem, monitor.out_of_range[k]) + ".", {}));
    }
  }
  for (std::size_t side = 0; side < side_names.size(); ++side) {
    if (monitor.loose_inflow[side].samples > 0) all.push_back(loose_inflow(problem, side, monitor.loose_inflow[side]));
  }
  return all;
}

std::optional<Cure> cure_for_short_steps(const Problem& problem, const Monitor& monitor) {
  const bool can_tie_traces = problem.sources.pressure > 0;
  const bool scheme_is_slow = 2 * monitor.pace_of_all < static_cast<double>(monitor.samples);
  const bool sound_is_fast = 2 * monitor.pace > static_cast<double>(monitor.samples) && 2 * monitor.last_pace > 1;
  return !sound_is_fast && (can_tie_traces || scheme_is_slow) ? robust_numerics(problem) : std::nullopt;
}

std::optional<Cure> cure_for_failure(const Problem& problem) {
  const bool bounded_laws = !are_noble_abel(problem.laws);
  return bounded_laws && is_relaxation(problem.numerics.scheme) ? std::nullopt : robust_numerics(problem);
}

Json to_json(const Cure& cure) { return Json().set("label", cure.label).set("set", cure.set); }

Json to_json(const Warning& warning) {
  Json result = to_json(warning.issue);
  return warning.cure ? result.set("cure", to_json(*warning.cure)) : result;
}

}  // namespace bnlab
