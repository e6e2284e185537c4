// The five schemes against exact solutions.
#include <catch2/catch_test_macros.hpp>
#include <catch2/matchers/catch_matchers_floating_point.hpp>
#include <catch2/matchers/catch_matchers_string.hpp>

#include "base/text.hpp"
#include "helpers.hpp"
#include "problem/presets.hpp"
#include "problem/read.hpp"
#include "properties/harsh.hpp"
#include "reference_errors.hpp"
#include "solver/solver.hpp"
#include "study/convergence.hpp"

using namespace bnlab;
using Catch::Matchers::ContainsSubstring;
using Catch::Matchers::WithinAbs;
using Catch::Matchers::WithinRel;

namespace {

const std::vector<Scheme> upwind_schemes{Scheme::relaxation, Scheme::godunov, Scheme::hllc, Scheme::sided};

std::vector<ConvergenceRow> rows_of(const Problem& problem, Scheme scheme, const std::vector<std::size_t>& meshes) {
  const Convergence study = converge(problem, {.schemes = {scheme}, .meshes = meshes});
  REQUIRE((study.failures.empty() ? "" : study.failures[0].message).empty());
  return study.rows;
}

void check_reference_runs(bool fine) {
  for (const ReferenceRun& reference : reference_runs) {
    if ((reference.cells > 400) != fine) continue;
    const ConvergenceRow row = rows_of(preset(reference.preset), reference.scheme, {reference.cells})[0];
    CAPTURE(reference.preset, reference.scheme, reference.cells);
    CHECK(static_cast<double>(row.steps) <= 1.1 * reference.steps);
    for (std::size_t field = 0; field < field_count; ++field) {
      CAPTURE(field_names[field]);
      if (reference.scheme == Scheme::rusanov) {
        CHECK_THAT(row.errors[field].l1, WithinRel(reference.errors[field], 0.02));
      } else {
        CHECK(row.errors[field].l1 <= 1.1 * reference.errors[field] + 1e-14);
      }
    }
  }
}

}  // namespace

TEST_CASE("Relaxation and Rusanov have the reference errors on 100 and 400 cells") { check_reference_runs(false); }

TEST_CASE("Relaxation and Rusanov have the reference errors on 1,600 and 6,400 cells", "[slow]") {
  check_reference_runs(true);
}

TEST_CASE("On Test 5 Rusanov's scheme stops, and names the cell and the quantity") {
  const Convergence study =
      converge(preset("chs-5"), {.schemes = {Scheme::rusanov, Scheme::relaxation}, .meshes = {100}});
  REQUIRE(study.failures.size() == 1);
  CHECK_THAT(study.failures[0].message,
             ContainsSubstring("cell ") && (ContainsSubstring("p1 = ") || ContainsSubstring("p2 = ")));
  CHECK(study.rows.size() == 1);
}

TEST_CASE("Godunov and HLLC finish the five tests, with falling errors near the relaxation scheme's") {
  for (const char* name : {"chs-1", "chs-2", "chs-3", "chs-4", "chs-5"}) {
    for (const int order : {1, 2}) {
      Problem problem = preset(name);
      problem.numerics.order = order;
      const auto relaxation = rows_of(problem, Scheme::relaxation, {100, 400});
      for (const Scheme scheme : {Scheme::godunov, Scheme::hllc}) {
        const auto rows = rows_of(problem, scheme, {100, 400});
        for (std::size_t field = 0; field < field_count; ++field) {
          CAPTURE(name, order, scheme, field_names[field]);
          CHECK(rows[1].errors[field].l1 <= rows[0].errors[field].l1 + 1e-14);
          CHECK(rows[1].errors[field].l1 <= (order == 1 ? 1.15 : 2) * relaxation[1].errors[field].l1 + 1e-14);
        }
      }
    }
  }
}

TEST_CASE("On the five tests the sided scheme's errors are within 10 % of the paper's scheme's, 20 % at second order") {
  for (const char* name : {"chs-1", "chs-2", "chs-3", "chs-4", "chs-5"}) {
    for (const int order : {1, 2}) {
      Problem problem = preset(name);
      problem.numerics.order = order;
      const Errors paper = rows_of(problem, Scheme::relaxation, {400})[0].errors;
      const Errors sided = rows_of(problem, Scheme::sided, {400})[0].errors;
      for (std::size_t field = 0; field < field_count; ++field) {
        CAPTURE(name, order, field_names[field]);
        CHECK(sided[field].l1 <= (order == 1 ? 1.1 : 1.2) * paper[field].l1 + 1e-14);
      }
    }
  }
}

TEST_CASE("The sided scheme converges across a supersonic contact", "[slow]") {
  Problem problem = preset("aw-1");
  problem.numerics.order = 1;
  const ConvergenceRow fine = rows_of(problem, Scheme::sided, {1600, 6400})[1];
  CHECK(fine.errors[index_of("", "u2", field_names)].l1 < 1e-2);
  for (const double rate : std::span(fine.rates).first(field_count)) CHECK(rate > 0.45);
}

TEST_CASE("The upwind schemes keep a contact at rest sharp, and Rusanov's does not") {
  for (const char* name : {"chs-3", "tt-5"}) {
    for (const Scheme scheme : upwind_schemes) CHECK(rows_of(preset(name), scheme, {200})[0].errors[0].max < 1e-13);
    CHECK(rows_of(preset(name), Scheme::rusanov, {200})[0].errors[0].max > 0.1);
  }
}

TEST_CASE("Where its own solver fails, a scheme takes the relaxation flux and counts the face") {
  for (const Scheme scheme : {Scheme::godunov, Scheme::hllc}) {
    const auto fallbacks = [scheme](Problem problem) {
      problem.numerics.scheme = scheme;
      Solver solver(problem);
      solver.step();
      return solver.progress().fallback_faces;
    };
    const Problem choked = tube({0.1, 10, 0, 100, 1000, 0, 1000}, {0.9, 0.1, 0, 0.1, 1000, 0, 1000});
    CHECK(fallbacks(choked) == (scheme == Scheme::hllc ? 1 : 0));
    CHECK(fallbacks(tube({0.4, 1, 0, 1, 1, -9, 1}, {0.6, 1, 0, 1, 1, 9, 1})) == 1);  // A vacuum at the jump.
    CHECK(fallbacks(preset("chs-1")) == 0);
  }
}

TEST_CASE("Godunov's scheme counts a face of one phase that has no exact solution") {
  // An ideal gas, tabulated up to a density of 2. The exact shocks between streams at Mach 1.3 compress it threefold.
  const auto fallbacks = [](const std::string& speed) {
    Solver solver(read_problem(R"({"domain": [0, 1], "endTime": 1e-4,
      "phase1": {"eos": {"type": "table", "rho": [0.5, 1, 1.5, 2], "e": [1, 2, 4, 8],
        "p": [[0.2, 0.4, 0.8, 1.6], [0.4, 0.8, 1.6, 3.2], [0.6, 1.2, 2.4, 4.8], [0.8, 1.6, 3.2, 6.4]]}},
      "numerics": {"scheme": "godunov", "cells": 40},
      "initial": {"x0": 0.5, "left": {"rho": 1, "p": 1, "u": )" +
                               speed + R"(}, "right": {"rho": 1, "p": 1, "u": -)" + speed + "}}}"));
    solver.step();
    return solver.progress().fallback_faces;
  };
  CHECK(fallbacks("0.1") == 0);
  CHECK(fallbacks("1.5") == 1);
}

TEST_CASE("Godunov and HLLC stay admissible on harsh data, at both orders", "[slow]") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Problem problem = testing::harsh_problem(seed, 1 + static_cast<int>(seed % 2));
    problem.numerics.scheme = seed < 40 ? Scheme::godunov : Scheme::hllc;
    CAPTURE(seed);
    CHECK_NOTHROW(Solver(problem).step(60));
  }
}

TEST_CASE("Godunov's scheme converges across a supersonic contact, of which the study warns") {
  Problem problem = preset("aw-1");
  problem.numerics.order = 1;
  const Convergence study = converge(problem, {.schemes = {Scheme::godunov}, .meshes = {50, 200}});
  for (const double rate : std::span(study.rows[1].rates).first(field_count)) CHECK(rate > 0.25);
  CHECK(has_notice(study.notices, "supersonic-contact"));
}

TEST_CASE("On Test 1 the rate is 1/2 in alpha1, close to it in phase 1, and above it in phase 2", "[slow]") {
  const auto rates = rows_of(preset("chs-1"), Scheme::relaxation, {1600, 12800})[1].rates;
  CHECK_THAT(rates[0], WithinAbs(0.5, 0.005));
  for (std::size_t field = 1; field < field_count; ++field) {
    CHECK(rates[field] > 0.5);
    CHECK(rates[field] < (field < 4 ? 0.6 : 0.7));
  }
}

TEST_CASE("On Test 1 the error around the contacts falls at the rate 1/2 in every field, and takes over", "[slow]") {
  const auto split_error = [](std::size_t cells) {
    Problem problem = preset("chs-1");
    problem.numerics.cells = cells;
    Solver solver(problem);
    const Snapshot result = solver.snapshot_at(problem.end_time);
    const Snapshot reference = solve_exact(problem).sample(result.x, problem.end_time);
    std::array<std::array<double, 2>, field_count> error{};  // Elsewhere, and around the contacts.
    for (std::size_t j = 0; j < cells; ++j) {
      const std::size_t part = result.x[j] > -0.135 && result.x[j] < 0.12 ? 1 : 0;
      for (std::size_t field = 0; field < field_count; ++field) {
        error[field][part] += abs(result.fields[field][j] - reference.fields[field][j]) / static_cast<double>(cells);
      }
    }
    return error;
  };
  const auto coarse = split_error(6400);
  const auto fine = split_error(12800);
  for (std::size_t field = 0; field < field_count; ++field) {
    CAPTURE(field_names[field]);
    CHECK_THAT(std::log2(coarse[field][1] / fine[field][1]), WithinAbs(0.5, 0.06));
    if (field > 0) CHECK(std::log2(coarse[field][0] / fine[field][0]) > 0.6);
  }
}

TEST_CASE("Under each law the upwind schemes converge to the exact solution across a jump of alpha", "[slow]") {
  for (auto [law, problem] : one_problem_per_law()) {
    problem.axes[0].low = -0.4;
    problem.axes[0].high = 0.6;
    auto& data = std::get<RiemannData>(problem.initial);
    for (double* u : {&data.left.u1, &data.left.u2, &data.right.u1, &data.right.u2}) *u += 0.5;  // Moves the contact.
    for (const Scheme scheme : upwind_schemes) {
      for (const int order : {1, 2}) {
        // Godunov's solver integrates isentropes at every face, so it gets coarser meshes.
        const std::size_t coarse = scheme == Scheme::godunov ? 30 : 100;
        problem.numerics.order = order;
        const ConvergenceRow fine = rows_of(problem, scheme, {coarse, 8 * coarse})[1];
        for (std::size_t field = 0; field < field_count; ++field) {
          CAPTURE(law, scheme, order, field_names[field]);
          CHECK(fine.rates[field] > (order == 1 ? 0.35 : 0.5));  // A contact allows 1/2 and 2/3.
        }
      }
    }
  }
}

TEST_CASE("Without an exact solution a study measures against a finer run, and says so") {
  Problem problem = preset("chs-1");
  const ConvergenceRow exact = rows_of(problem, Scheme::relaxation, {100, 200})[0];
  problem.axes[0].gravity = 1e-12;  // Changes nothing but what is known.
  const Convergence study = converge(problem, {.schemes = {Scheme::relaxation}, .meshes = {200, 100}});
  CHECK_FALSE(study.against_exact);
  CHECK(has_notice(study.notices, "finer-run"));
  for (std::size_t field = 0; field < field_count; ++field) {
    CHECK_THAT(study.rows[0].errors[field].l1, WithinRel(exact.errors[field].l1, 0.2));
  }
}

TEST_CASE("Errors are relative, absolute where the reference is zero, and leave an absent phase out") {
  const Snapshot reference{0, {0, 1}, {{{0.5, 1}, {1, 3}, {0, 1e-17}, {1, 1}, {2, 7}, {1, 1}, {1, 1}}}};
  const Snapshot result{0, {0, 1}, {{{0.5, 1}, {2, 3}, {0.1, -0.3}, {1, 1}, {3, 1e9}, {1, 1}, {1, 1}}}};
  const Errors errors = measure_errors(result, reference);
  CHECK(errors[1].l1 == 0.25);
  CHECK_THAT(errors[1].l2, WithinRel(1 / std::sqrt(10.0), 1e-15));
  CHECK_THAT(errors[2].l1, WithinRel(0.2, 1e-15));
  CHECK_FALSE(errors[2].relative);
  CHECK(errors[4].l1 == 0.5);
  CHECK_THAT(convergence_rate(0.4, 100, 0.1, 200), WithinRel(2.0, 1e-15));
  CHECK(std::isnan(convergence_rate(1e-16, 100, 1e-17, 200)));
}
