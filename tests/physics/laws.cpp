// The laws against thermodynamic identities, against each other, and in whole runs.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#include <catch2/matchers/catch_matchers_string.hpp>

#include "kernels/kernel.hpp"
#include "physics/runs.hpp"
#include "support/draw.hpp"
#include "support/extremes.hpp"

namespace bnlab::test {
namespace {

using Catch::Matchers::ContainsSubstring;

/// Unevenly spaced.
std::vector<double> axis(double low, double high, int count) {
  std::vector<double> points(static_cast<std::size_t>(count), high);
  for (int i = 0; i + 1 < count; ++i)
    points[static_cast<std::size_t>(i)] = low + (high - low) * square(i / (count - 1.0));
  return points;
}

Table sampled(const Law& law, std::vector<double> rho, std::vector<double> e) {
  TableData data{std::move(rho), std::move(e), {}};
  for (const double r : data.rho) {
    data.p.emplace_back();
    for (const double x : data.e) data.p.back().push_back(pressure(law, r, x));
  }
  return Table(std::move(data));
}

Nasg as_noble_abel(const Law& law) { return *as_nasg(law); }

}  // namespace

TEST_CASE("Each law's functions are consistent with its p(rho, e)") {
  const Law law = GENERATE(Law(Nasg{1.8, 2, 0.1, 1, 0.3, 0}), Law(Jwl{}), Law(Isentropic{2, 1.5}),
                           Law(sampled(Jwl{}, axis(0.5, 4, 14), axis(1, 60, 5))));
  for (const double rho : {0.9, 1.7, 2.6}) {
    CAPTURE(type_of(law), rho);
    const double e = energy(law, rho, 10);
    const double p = pressure(law, rho, e);
    if (!is_barotropic(law)) CHECK(abs(p - 10) < 1e-13);

    constexpr double h = 1e-5;
    const double dp_drho = (pressure(law, rho + h, e) - pressure(law, rho - h, e)) / (2 * h);
    const double dp_de = (pressure(law, rho, e + h) - pressure(law, rho, e - h)) / (2 * h);
    CHECK(abs(gruneisen(law, rho, e) - dp_de / rho) < 1e-8);
    CHECK(abs(square(sound_speed(law, rho, e)) / (dp_drho + p / (rho * rho) * dp_de) - 1) < 1e-8);

    // de = p/rho^2 drho, some way along the isentrope.
    const auto along = [&](double r) { return energy_on_isentrope(law, rho, e, r); };
    const double far = 1.2 * rho;
    CHECK(abs(along(rho) / e - 1) < 1e-14);
    CHECK(abs((along(far + h) - along(far - h)) / (2 * h) * far * far / pressure(law, far, along(far)) - 1) < 1e-7);
  }
}

TEST_CASE("A table passes through its nodes, with a sound speed that is continuous across them") {
  const Table table = sampled(Jwl{}, axis(0.5, 4, 6), axis(1, 60, 5));
  const TableData& data = table.data();
  for (std::size_t i = 0; i < data.rho.size(); ++i) {
    for (std::size_t j = 0; j < data.e.size(); ++j) {
      const double rho = data.rho[i];
      const double e = data.e[j];
      CAPTURE(i, j);
      CHECK(abs(table.pressure(rho, e) / data.p[i][j] - 1) < 1e-13);
      CHECK(abs(table.energy(rho, data.p[i][j]) / e - 1) < 1e-12);
      if (i == 0 || j == 0 || i + 1 == data.rho.size() || j + 1 == data.e.size()) continue;
      CHECK(abs(sound_speed(table, rho + 1e-9, e + 1e-9) / sound_speed(table, rho - 1e-9, e - 1e-9) - 1) < 1e-7);
    }
  }
}

TEST_CASE("A table's interpolation error falls with the cube of its spacing") {
  const auto error = [](int nodes) {
    const Table table = sampled(Jwl{}, axis(0.5, 4, nodes), {1, 60});
    double largest = 0;
    for (const double rho : axis(0.5, 4, 997)) {
      largest = testing::larger(largest, abs(table.pressure(rho, 20.0) - Jwl{}.pressure(rho, 20.0)));
    }
    return largest;
  };
  CHECK(std::log2(error(41) / error(81)) > 2.7);
}

TEST_CASE("In every kernel a table gives each cell its own state, wherever its neighbours lie in the grid") {
  const Table table = sampled(Jwl{}, axis(0.5, 4, 12), axis(1, 60, 9));
  const Method method{{{table, table}}, Scheme::relaxation, 1, Limiter::mc};
  testing::Draw draw(GENERATE(1U, 2U, 3U));
  // A run of neighbours alike, then a leap: anywhere, onto a node or an edge of the grid, or off it.
  const auto next = [&](const std::vector<double>& nodes, double last) {
    if (draw.chance(0.7)) return last;
    const double node = nodes[static_cast<std::size_t>(draw.between(0, static_cast<double>(nodes.size())))];
    return draw.one_of(std::array{node, nodes.back(), node * draw.between(0.9, 1.1), 0.5 * (node + last)});
  };
  const Rows rows(block_cells, 1, cell_columns);
  double rho = 1;
  double e = 10;
  for (Index i = 0; i < block_cells; ++i) {
    rho = next(table.data().rho, rho);
    e = next(table.data().e, e);
    const VectorPhase<double, 1> phase{0.5, 0.5 * rho, {0}, 0.5 * rho * e};
    store_cell<double, 1>(rows[0], i, {phase, phase});
  }
  for (const Kernel* kernel : available_kernels()) {
    std::array<Scratch<most_columns>, 4> blocks{};
    Paths paths;
    const Stencil states{blocks[0].columns(), {{{{}, {}, {}, blocks[1].columns()}}}, 1, block_cells, 0, false, &paths};
    const FaceStates faces{blocks[2].columns(), blocks[3].columns()};
    kernel->passes(1).states(method, rows[0], block_cells, states.centre);
    kernel->passes(1).sort_cells(method, states, 0);
    std::vector<PhaseState<double>> alone;
    for (Index i = 0; i < block_cells; ++i) {
      CAPTURE(kernel->name, i);
      const PhaseState<double> got = load_phase<double>(states.centre, i);
      alone.push_back(to_state(full_cell(rows[0], i, 1), method.flux.laws).state.phase1);
      CHECK(admissible(got) == admissible(alone.back()));
      if (admissible(got)) CHECK((got.p == alone.back().p && got.c == alone.back().c));
      states.centre[e_column][i] = draw.between(1, 60);  // the energy at the faces is sought from here
    }
    kernel->passes(1).face_states(method, states, 0, states.centre, faces);
    for (Index i = 0; i < block_cells; ++i) {
      CAPTURE(kernel->name, i);
      if (admissible(item(alone, i))) CHECK(abs(faces.lower[e_column][i] / item(alone, i).e - 1) < 1e-10);
    }
  }
}

TEST_CASE("A table never extrapolates, and says what it covers") {
  const Table table = sampled(ideal_gas(1.4), {1, 2}, {1, 4});
  CHECK(std::isnan(table.pressure(2.001, 2.0)));
  CHECK(std::isnan(table.pressure(1.5, 0.999)));
  CHECK(std::isnan(table.energy(1.5, 2.401)));
  CHECK(std::isnan(table.energy_on_isentrope(1.0, 3.9, 2.0)));
  CHECK_THAT(state_fault(table, 3, 1).value_or(Fault{}).clause,
             ContainsSubstring("density 3 is outside the table, which covers 1 to 2"));
  CHECK_THAT(state_fault(table, 1.5, 3).value_or(Fault{}).clause,
             ContainsSubstring("p from 0.6 to 2.4 at the density 1.5"));

  const Table unstable({{1, 2}, {1, 2}, {{5, 5.1}, {1, 1.1}}});
  CHECK_THAT(state_fault(unstable, 1.5, 3.05).value_or(Fault{}).clause, ContainsSubstring("no real sound speed"));
}

TEST_CASE("A malformed table is refused with the place of each fault") {
  const auto paths = [](const TableData& data) {
    std::string all;
    for (const Issue& issue : table_issues(data)) all += issue.path + " ";
    return all;
  };
  CHECK(paths({{0, 2}, {1, 2}, {{0, 0}, {1, 2}}}).empty());
  CHECK(paths({}) == "rho e ");
  CHECK(paths({{-1, 2, 2}, {2, 1}, {{1, 2}}}) == "rho[0] rho[2] e[1] p ");
  CHECK(paths({{1, 2}, {1, 2}, {{1}, {2, 2}}}) == "p[0] p[1][1] ");
  CHECK_THROWS_AS(Table(TableData{}), InputError);
}

TEST_CASE("A run that leaves its table stops and names the state") {
  Problem problem = on_mesh(preset("tabulated"), 50, GENERATE(1, 2));
  auto& data = std::get<RiemannData>(problem.initial);
  data.left.u1 = 4;
  data.right = mirrored(data.left);
  CHECK_THROWS_WITH(final_state(problem), ContainsSubstring("rho1 = ") && ContainsSubstring("outside the table"));
}

TEST_CASE("nasg with b = 0 reproduces stiffened to rounding") {
  const Problem stiffened = on_mesh(preset(GENERATE("chs-2", "epoxy-spinel")), 200, GENERATE(1, 2));
  Problem nasg = stiffened;
  nasg.laws = {as_noble_abel(stiffened.laws.phase1), as_noble_abel(stiffened.laws.phase2)};
  CHECK(largest_difference(final_state(nasg), final_state(stiffened)) < 1e-11);
}

TEST_CASE("Tables sampled from the two gases reproduce Test 2") {
  const Problem formula = on_mesh(preset("chs-2"), 200, GENERATE(1, 2));
  Problem tabulated = formula;
  tabulated.laws = {sampled(formula.laws.phase1, axis(0.05, 12, 9), axis(1e-3, 1e4, 7)),
                    sampled(formula.laws.phase2, axis(0.05, 12, 9), axis(1, 1e4, 7))};
  CHECK(largest_difference(final_state(tabulated), final_state(formula)) < 1e-8);
}

TEST_CASE("Every kernel gives the one-lane result for every law") {
  const Problem problem = on_mesh(preset(GENERATE("jwl-shyue", "chss-1", "tabulated")), 67, GENERATE(1, 2));
  const auto with = [&](std::string_view kernel) {
    return Solver(problem, {std::string(kernel)}).snapshot_at(problem.end_time);
  };
  const Snapshot scalar = with("scalar");
  for (const std::string_view kernel : kernel_names()) CHECK(largest_difference(with(kernel), scalar) < 1e-9);
}

TEST_CASE("The JWL shock tube reaches the published star state") {
  const Snapshot end = final_state(on_mesh(preset("jwl-shyue"), 400, 2));
  const Primitive left = end.at(220);   // x = 55, between the fan and the contact
  const Primitive right = end.at(298);  // x = 74.6, between the contact and the shock
  CHECK(abs(left.p1 / 4.407101735576622 - 1) < 2e-3);
  CHECK(abs(left.u1 / 1.6952362789470772 - 1) < 2e-3);
  CHECK(abs(left.rho1 / 0.8880765637317387 - 1) < 2e-3);
  CHECK(abs(right.rho2 / 3.781280243757399 - 1) < 5e-3);
}

TEST_CASE("Isentropic laws give the published states beside the contact") {
  const Snapshot end = final_state(on_mesh(preset("chss-1"), 800, 2));
  const Primitive left{0.1, 1, 0.2, 1, 0.8, 0.3, 0.7155417527999328};
  const Primitive right{0.6, 1.001619209, 0.2833602765, 1.0048654967586603, 0.5011319701, 0.3, 0.3547547054796003};
  for (std::size_t field = 0; field < field_count; ++field) {
    CAPTURE(field_names[field]);
    CHECK(abs(end.at(390)[field] - left[field]) < 3e-3);
    CHECK(abs(end.at(475)[field] - right[field]) < 3e-3);
  }
}

}  // namespace bnlab::test
