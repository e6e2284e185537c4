#include "solver/diagnostics.hpp"

#include "riemann/relaxation.hpp"
#include "riemann/sided.hpp"
#include "solver/stepper.hpp"

namespace bnlab {
namespace {

Minima minima_of(const Domain& domain, const Laws& laws) {
  const auto reference = [](const Law& law) { return as_nasg(law) != nullptr ? as_nasg(law)->q : 0; };
  Minima least{infinity, infinity, infinity, infinity, infinity, infinity};
  for (Index j = 0; j < domain.grid.height(); ++j) {
    for (Index i = 0; i < domain.grid.width(); ++i) {
      const auto [one, two] = to_state(domain.cell(i, j), laws).state;
      least.alpha1 = min(least.alpha1, one.alpha);
      least.alpha2 = min(least.alpha2, two.alpha);
      if (one.alpha != 0) std::tie(least.rho1, least.e1) = std::pair(min(least.rho1, one.rho), min(least.e1, one.e));
      if (two.alpha != 0) std::tie(least.rho2, least.e2) = std::pair(min(least.rho2, two.rho), min(least.e2, two.e));
    }
  }
  least.e1 -= reference(laws.phase1);
  least.e2 -= reference(laws.phase2);
  return least;
}

std::vector<std::string> hypotheses_not_met(const Problem& problem) {
  const Numerics& numerics = problem.numerics;
  std::vector<std::string> outside;
  if (!is_relaxation(numerics.scheme)) {
    outside.emplace_back(
        "The theorems are about the relaxation scheme and the sided one. This one conserves, but promises no more.");
  } else if (numerics.whitham != Whitham::fan) {
    outside.emplace_back(
        "As in the paper's own runs, the scheme's waves outrun sound in the two cells beside each face. The proof of "
        "the "
        "entropy inequality needs them to outrun it in the states between, too (Whitham's condition).");
  }
  if (numerics.order != 1) outside.emplace_back("The entropy inequality is proved at first order only.");
  if (numerics.sharpen) outside.emplace_back("The entropy inequality is not proved for a sharpened interface.");
  if (std::ranges::any_of(problem.axes, [](const Axis& axis) { return !axis.geometry.is_plain(); }))
    outside.emplace_back("The theorems are about a tube of one cross-section.");
  if (problem.sources.any() || problem.heat || problem.has_gravity())
    outside.emplace_back("The theorems cover convection; the source terms are a separate step.");
  return outside;
}

std::string why_no_entropy(const Problem& problem) {
  if (!problem.is_tube()) return "The discrete entropy balance is that of a tube.";
  if (problem.numerics.sharpen) return "A sharpened interface has no discrete entropy flux.";
  if (!is_relaxation(problem.numerics.scheme) || problem.numerics.order != 1) {
    return "Only the first-order relaxation and sided schemes have a discrete entropy flux.";
  }
  if (!problem.axes[0].geometry.is_plain())
    return "The discrete entropy balance is that of a tube of one cross-section.";
  for (const Law* law : {&problem.laws.phase1, &problem.laws.phase2}) {
    if (!has_entropy(*law)) return "The " + std::string(type_of(*law)) + " law gives no entropy.";
  }
  return "";
}

/// One phase of a cell between two faces, as the entropy balance sees it.
struct PhaseBalance {
  double mass, s;
  double s_behind, s_ahead;
  double flux_in, flux_out;  ///< Of mass, through the left face and the right.

  /// (m s)' - m s + ratio (flux of m s), the entropy at a face being that of the side that the mass comes from.
  /// With the balance of mass taken out, the rest is differences of entropies.
  [[nodiscard]] double production(double new_s, double ratio) const {
    const double new_mass = mass - ratio * (flux_out - flux_in);
    return new_mass * (new_s - s) + ratio * (min(flux_out, 0.0) * (s_ahead - s) - max(flux_in, 0.0) * (s_behind - s));
  }
};

/// The states of some cells of a tube. One beyond an end is the state that the end gives. An absent phase is shown as a
/// trace.
std::vector<State<double>> states_and_ends(const Solver& solver, Range cells) {
  const Domain& domain = solver.stepper().domain();
  const Method& method = solver.stepper().method();
  std::vector<State<double>> states;
  for (Index i = cells.first; i < cells.last; ++i) {
    const bool is_inside = i >= 0 && i < domain.grid.width();
    const FullState full = is_inside ? to_state(domain.cell(i, 0), method.flux.laws)
                                     : SideView(domain, method, i < 0 ? 0 : 1, solver.time()).beyond({});
    states.push_back(with_both_phases(full, method.flux.laws, method.presence, trace_fraction).state);
  }
  return states;
}

std::vector<double> phase_production(const std::vector<State<double>>& states,
                                     const std::vector<FaceFlux<double>>& faces, const Law& law, std::size_t k,
                                     double dt, double dx) {
  const auto s = [&](const PhaseState<double>& phase) { return entropy(law, phase.rho, phase.e); };
  std::vector<double> production(faces.size() - 1);
  for (std::size_t i = 0; i < production.size(); ++i) {
    const Conserved<double> cell = conserved(phase_of(states[i + 1], k));
    const Conserved<double>& in = phase_of(faces[i].plus, k);
    const Conserved<double>& out = phase_of(faces[i + 1].minus, k);
    const PhaseBalance balance{
        cell.mass, s(phase_of(states[i + 1], k)), s(phase_of(states[i], k)), s(phase_of(states[i + 2], k)), in.mass,
        out.mass};
    production[i] =
        balance.production(s(without_law(difference(cell, dt / dx, difference(out, 1.0, in)))), dt / dx) / dt;
  }
  return production;
}

/// What an error in the eleventh digit of a cell's energy, or of its entropy, would show as.
double production_noise(const PhaseState<double>& phase, const Law& law, double dt) {
  constexpr double error = 1e-11;
  const double s = entropy(law, phase.rho, phase.e);
  const double disturbed = entropy(law, phase.rho, phase.e + error * (abs(phase.e) + phase.u * phase.u));
  return phase.alpha * phase.rho * (abs(disturbed - s) + error * abs(s)) / dt;
}

}  // namespace

Guarantees Diagnostics::guarantees(const Solver& solver) {
  const Stepper& stepper = solver.stepper();
  auto [change, size] = stepper.domain().sums();
  change.add(solver.initial_totals(), -1);
  // A phase that has been flushed out still has the rounding of what there was. One that was absent has that of the
  // whole.
  const double mass = size.mass1 + size.mass2;
  for (double Totals::* part : {&Totals::mass1, &Totals::mass2})
    size.*part = solver.initial_totals().*part > 0 ? max(size.*part, solver.initial_totals().*part) : mass;
  change.add(solver.progress().supplied, -1 / solver.problem().mesh().dx());
  change.add(solver.progress().rounded_off, -1 / solver.problem().mesh().dx());
  Drift drift{change.mass1 / size.mass1, change.mass2 / size.mass2, change.momentum / size.momentum, std::nullopt};
  if (!is_barotropic(stepper.laws().phase1) && !is_barotropic(stepper.laws().phase2)) {
    drift.energy = change.energy / size.energy;
  }
  if (!solver.problem().is_tube() && solver.problem().axes[1].geometry.is_plain())
    drift.momentum_y = change.momentum_y / size.momentum;
  if (solver.problem().dimensions() > 2) drift.momentum_z = change.momentum_z / size.momentum;
  const Totals& rounded_off = solver.progress().rounded_off;
  const double whole = mass * solver.problem().mesh().dx();
  return {drift,
          minima_of(stepper.domain(), stepper.laws()),
          hypotheses_not_met(solver.problem()),
          {rounded_off.mass1 / whole, rounded_off.mass2 / whole,
           rounded_off.energy / (size.energy * solver.problem().mesh().dx())}};
}

EntropyProduction Diagnostics::entropy_production(const Solver& solver) {
  if (std::string reason = why_no_entropy(solver.problem()); !reason.empty()) return {{}, {}, {}, std::move(reason)};
  const std::vector<State<double>> states = states_and_ends(solver, {-1, solver.stepper().domain().grid.width() + 1});
  const FluxSettings& settings = solver.stepper().method().flux;
  std::vector<FaceFlux<double>> faces;
  const auto flux = solver.problem().numerics.scheme == Scheme::sided ? sided_flux<double> : relaxation_flux<double>;
  double speed = 0;
  for (std::size_t j = 0; j + 1 < states.size(); ++j) {
    faces.push_back(flux(states[j], states[j + 1], settings));
    speed = max(speed, faces.back().speed);
  }
  const double dx = solver.problem().mesh().dx();
  const double dt = solver.problem().numerics.cfl * dx / speed;
  EntropyProduction production{phase_production(states, faces, settings.laws.phase1, 0, dt, dx),
                               phase_production(states, faces, settings.laws.phase2, 1, dt, dx),
                               {},
                               ""};
  for (std::size_t j = 0; j < production.phase1.size(); ++j) {
    const auto& [one, two] = states[j + 1];
    production.round_off = {max(production.round_off[0], production_noise(one, settings.laws.phase1, dt)),
                            max(production.round_off[1], production_noise(two, settings.laws.phase2, dt))};
    if (!std::isfinite(production.phase1[j] + production.phase2[j])) {
      return {
          {}, {}, {}, "Near cell " + std::to_string(j + 1) + " a state has no entropy, now or after the next step."};
    }
  }
  return production;
}

FaceInspection Diagnostics::inspect_face(const Solver& solver, std::size_t j) {
  solver.problem().require_tube("a face's fan");
  const Mesh mesh = solver.problem().mesh();
  if (j > mesh.cells) {
    throw InputError("face", "out-of-range", "the faces are numbered from 0 to " + std::to_string(mesh.cells));
  }
  const FluxSettings& settings = solver.stepper().method().flux;
  const std::vector<State<double>> states =
      states_and_ends(solver, {static_cast<Index>(j) - 1, static_cast<Index>(j) + 1});
  const State<double>& left = states[0];
  const State<double>& right = states[1];
  const std::optional<FaceFan> fan = face_fan(solver.problem().numerics.scheme, left, right, settings);
  if (!fan) throw ComputationError("The solver finds no fan at the face x = " + brief(mesh.face(j)) + ".");
  return {*fan, mesh.face(j), to_primitive(left), to_primitive(right)};
}

}  // namespace bnlab
