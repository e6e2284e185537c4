// Every preset, as it is shipped, against values that no scheme has made.
#include <algorithm>
#include <catch2/catch_test_macros.hpp>
#include <functional>
#include <map>
#include <set>

#include "base/text.hpp"
#include "physics/pipes.hpp"
#include "study/errors.hpp"
#include "study/exact.hpp"
#include "support/measures.hpp"

namespace bnlab::test {
namespace {

using testing::is_near;

Primitive at_x(const Snapshot& snapshot, double x) {
  return snapshot.at(static_cast<std::size_t>(std::ranges::lower_bound(snapshot.x, x) - snapshot.x.begin()));
}

/// The integral of dp / (rho c) down to `p`, with Wood's sound speed and each stiffened phase on its own isentrope.
double expansion_speed(const Laws& laws, const Primitive& start, double p) {
  constexpr int parts = 2000;
  const double dp = (start.p1 - p) / parts;
  double speed = 0;
  for (int i = 0; i < parts; ++i) {
    double compliance = 0;  // -dv/dp of the mixture, per unit of its first volume
    for (const auto& [law, alpha] :
         {std::pair(as_nasg(laws.phase1), start.alpha1), {as_nasg(laws.phase2), 1 - start.alpha1}}) {
      const double stiff_p = p + (i + 0.5) * dp + law->p_inf;
      compliance += alpha * pow((start.p1 + law->p_inf) / stiff_p, 1 / law->gamma) / (law->gamma * stiff_p);
    }
    speed += dp * sqrt(compliance / std::lerp(start.rho2, start.rho1, start.alpha1));
  }
  return speed;
}

const Primitive& left_of(const Problem& problem) { return std::get<RiemannData>(problem.initial).left; }

/// Before they meet anything, the two blasts are Toro's tests 3 and 4.
void blast_waves(const Problem& problem, const Snapshot& /*end*/) {
  const Snapshot early = Solver(problem).snapshot_at(0.004);
  CHECK(is_near(at_x(early, 0.15).p1, 460.894, 0.01));
  CHECK(is_near(at_x(early, 0.89).p2, 46.0950, 0.01));
}

/// The pocket is as large as the water that has left through the two ends.
void cavitation_air(const Problem& problem, const Snapshot& end) {
  double air = 0;
  for (const double alpha1 : end.fields[0]) air += alpha1 * problem.mesh().dx();
  CHECK(is_near(air, 0.01 + 0.99 * 200 * problem.end_time, 0.01));
  CHECK(std::ranges::min(end.fields[3]) > 0);
}

/// The published plateau is about half a bar, and an expansion to it slows the mixture.
void cavitation_water(const Problem& problem, const Snapshot& end) {
  CHECK(is_near(at_x(end, 0.4).p2, 0.5e5, 0.05));
  CHECK(is_near(at_x(end, 0.5).p2, 0.5e5, 0.05));
  CHECK(at_x(end, 0.5).alpha1 > 10 * left_of(problem).alpha1);
}

/// A fan of pure liquid ends at saturation, where g1 = g2. A second expansion boils it.
void dodecane(const Problem& problem, const Snapshot& end) {
  CHECK(is_near(at_x(end, 0.002).p2, 1e8, 1e-3));
  const Primitive plateau = at_x(end, 0.5);
  CHECK(is_near(plateau.u2, expansion_speed(problem.laws, left_of(problem), plateau.p2), 0.005));
  const auto [vapour, liquid] = measure(to_cell(plateau, problem.laws), problem.laws);
  CHECK(abs(vapour.mu - liquid.mu) < 0.05 * 0.025 * 1956.45);  // R ln(p / p_sat)
  CHECK(vapour.rho < 0.1 * liquid.rho);
  const Primitive jet = at_x(end, 0.87);
  CHECK(jet.p2 < 0.5 * plateau.p2);
  CHECK(jet.u2 > 2 * plateau.u2);
}

/// The plateau lies on the mixture's isentrope, and on the Hugoniot of Saurel and others, on which each phase has its
/// own.
void epoxy_spinel(const Problem& problem, const Snapshot& end) {
  const Primitive plateau = at_x(end, 0.5);
  const Primitive& start = left_of(problem);
  CHECK(is_near(plateau.u2, expansion_speed(problem.laws, start, plateau.p2), 0.005));
  const auto shrinkage = [&](const Law& law) {
    const Nasg& eos = *as_nasg(law);
    return 2 * (plateau.p2 - 1e5) / ((eos.gamma + 1) * (plateau.p2 + eos.p_inf) + (eos.gamma - 1) * (1e5 + eos.p_inf));
  };
  const double strain = std::lerp(shrinkage(problem.laws.phase2), shrinkage(problem.laws.phase1), start.alpha1);
  CHECK(is_near(plateau.u2, sqrt((plateau.p2 - 1e5) * strain / std::lerp(start.rho2, start.rho1, start.alpha1)), 0.01));
}

/// Free fall.
void faucet(const Problem& /*problem*/, const Snapshot& end) {
  CHECK(is_near(at_x(end, 3).u2, sqrt(100 + 2 * 9.81 * 3.06), 0.01));
  CHECK(is_near(at_x(end, 11).u2, 10 + 9.81 * end.time, 0.01));
}

/// From the moment that the shock arrives, this is a Riemann problem.
void shock_meets_alpha(const Problem& problem, const Snapshot& end) {
  const auto& states = std::get<Regions>(problem.initial).states;
  Problem meeting = problem;
  meeting.initial = RiemannData{0.5, states[0], states[2]};
  meeting.end_time -= 0.25 / (1.5 * sqrt(1.4));
  const Errors errors = measure_errors(end, solve_exact(meeting).sample(end.x, meeting.end_time));
  for (const char* field : {"rho1", "u1", "p1"}) CHECK(errors[index_of("", field, field_names)].l1 < 0.02);
}

void smooth_wave(const Problem& problem, const Snapshot& end) {
  CHECK(largest_difference(end, Solver(problem).snapshot()) < 0.01);
}

void wall_reflection(const Problem& problem, const Snapshot& end) {
  const double p = left_of(problem).p1;
  CHECK(is_near(at_x(end, 0.9).p1, p * (3.2 * p - 0.4) / (0.4 * p + 2.4), 0.002));
}

/// The sum of the seven relative L1 errors. Each phase counts by its fraction, and a velocity against the larger one.
double total_error(const Problem& problem, const Snapshot& end) {
  const Snapshot exact = solve_exact(problem).sample(end.x, end.time);
  double total = 0;
  for (std::size_t field = 0; field < field_count; ++field) {
    const bool is_velocity = field % 3 == 2;
    double error = 0;
    double size = 0;
    for (std::size_t j = 0; j < end.x.size(); ++j) {
      const Primitive state = exact.at(j);
      const double weight = field == 0 ? 1 : field < 4 ? state.alpha1 : 1 - state.alpha1;
      error += weight * abs(end.fields[field][j] - state[field]);
      size += weight * (is_velocity ? max(max(abs(state.u1), abs(state.u2)), 1e-3) : abs(state[field]));
    }
    total += error / size;
  }
  return total;
}

/// The mean error is below a tenth, and falls with the mesh.
void riemann_problem(const Problem& problem, const Snapshot& end) {
  const double error = total_error(problem, end);
  CHECK(error < 0.1 * field_count);
  if (problem.title == preset("aw-5").title) return;  // on a finer mesh every scheme chokes, as its description says
  const Problem finer = on_mesh(problem, 3 * problem.numerics.cells, problem.numerics.order);
  CHECK(total_error(finer, final_state(finer)) < 0.8 * error + 1e-10);
}

const std::map<std::string_view, std::function<void(const Problem&, const Snapshot&)>> other_checks{
    {"blast-waves", blast_waves},
    {"cavitation-air", cavitation_air},
    {"cavitation-water-2", cavitation_water},
    {"dodecane", dodecane},
    {"epoxy-spinel", epoxy_spinel},
    {"faucet", faucet},
    {"shock-meets-alpha", shock_meets_alpha},
    {"smooth-wave", smooth_wave},
    {"wall-reflection", wall_reflection}};

/// tests/validation sets these beside their known values.
const std::set<std::string_view> validated_groups{"Pipes, nozzles and bubbles", "Boiling and broken pipes"};

/// Each is in the preset's description.
const std::map<std::string_view, std::string> foretold_warnings{{"nozzle-water-steam", "left-range tension "}};

std::string codes_of(const std::vector<Warning>& warnings) {
  std::string codes;
  for (const Warning& warning : warnings) codes += warning.issue.code + " ";
  return codes;
}

}  // namespace

TEST_CASE("Every preset meets its exact solution or another known value, with no warning", "[slow]") {
  for (const std::string_view name : preset_names()) {
    if (!preset(name).is_tube()) continue;  // tests/plane has those
    DYNAMIC_SECTION(name) {
      const Solver solver = finished(preset(name));
      if (validated_groups.contains(solver.problem().group)) {
        CHECK(codes_of(solver.warnings()) == (foretold_warnings.contains(name) ? foretold_warnings.at(name) : ""));
        continue;
      }
      const auto other = other_checks.find(name);
      (other == other_checks.end() ? riemann_problem : other->second)(solver.problem(), solver.snapshot());
      for (const Warning& warning : solver.warnings()) FAIL_CHECK(warning.issue.message);
    }
  }
}

TEST_CASE("In every preset, a state in equilibrium does not change before a wave can reach it") {
  constexpr std::size_t steps = 4;
  constexpr std::size_t reach = 2 * steps + 1;
  for (const std::string_view name : preset_names()) {
    const Problem problem = preset(name);
    if (!problem.is_tube() || problem.axes[0].gravity != 0 || std::holds_alternative<Profile>(problem.initial))
      continue;
    if (problem.heat) continue;
    if (!problem.axes[0].geometry.is_plain()) continue;  // a duct keeps rest to rounding only (ducts.cpp)
    Solver solver(problem);
    const Snapshot start = solver.snapshot();
    solver.step(steps);
    int still = 0;
    for (std::size_t j = reach; j + reach < start.x.size(); ++j) {
      if (start.at(j - reach) != start.at(j) || start.at(j) != start.at(j + reach)) continue;
      ++still;
      for (std::size_t field = 1; field < field_count; ++field) {
        const double alpha = field < 4 ? start.at(j).alpha1 : 1 - start.at(j).alpha1;
        // A trace need not start in equilibrium. Water then feels the 1e-6 of its volume that the trace gives up.
        if (alpha < least_presence ||
            abs(solver.at(j)[field] - start.fields[field][j]) <= 2e-5 * abs(start.fields[field][j]))
          continue;
        FAIL(name << ": " << field_names[field] << " changes in cell " << j << " to " << solver.at(j)[field]);
      }
    }
    CHECK(still > 40);
  }
}

}  // namespace bnlab::test
