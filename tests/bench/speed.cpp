// The native half of the speed benchmark. It prints JSON, which speed.mjs joins with the WebAssembly half.
// Each figure is the best of several rounds, and the figures of one ratio take turns, so that they meet the same
// machine.
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <future>
#include <new>

#include "base/json.hpp"
#include "bench/divider.hpp"
#include "study/errors.hpp"
#include "study/exact.hpp"
#include "support/printed_run.hpp"
#include "support/runs.hpp"

using namespace bnlab;
using namespace bnlab::bench;
using namespace bnlab::testing;

namespace {

std::size_t allocations = 0;
std::size_t allocated_bytes = 0;

constexpr double target_error = 2.7e-3;

/// A thing to time, which returns its seconds per unit of work.
struct Entry {
  std::string name;
  std::function<double()> measure;
  double best = infinity;
};

Json best_nanoseconds(std::vector<Entry> entries, int rounds) {
  for (int round = 0; round < rounds; ++round) {
    for (Entry& entry : entries) entry.best = min(entry.best, entry.measure());
  }
  Json result;
  for (const Entry& entry : entries) result.set(entry.name, 1e9 * entry.best);
  return result;
}

double wall_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

/// The same `steps` again and again, after two that warm the caches; per cell and step.
Entry stepping(std::string name, const Problem& problem, const Execution& execution, std::int64_t steps,
               double (*clock)() = cpu_seconds) {
  const auto solver = std::make_shared<Solver>(problem, execution);
  const auto start = std::make_shared<Checkpoint>(solver->checkpoint());
  return {std::move(name), [=] {
            solver->restore(*start);
            solver->step(2);
            const double before = clock();
            const std::int64_t taken = solver->step(steps);
            return (clock() - before) / static_cast<double>(taken) / static_cast<double>(start->cells.size());
          }};
}

Entry baseline(const Problem& problem, int steps) {
  return {"baseline", [=] {
            printed::Run run = printed_run(problem);
            const double before = cpu_seconds();
            int taken = 0;
            for (; taken < steps && run.time < problem.end_time; ++taken) run.step(problem.end_time);
            return (cpu_seconds() - before) / taken / static_cast<double>(run.cells.size());
          }};
}

Problem test_1(std::size_t cells, int order) {
  Problem problem = preset("chs-1");
  problem.numerics = {.order = order, .cells = cells};
  return problem;
}

Json workload(Problem (*make)(std::size_t, int), int steps, int baseline_steps, int rounds) {
  std::vector<Entry> entries{baseline(make(1600, 1), baseline_steps)};
  for (const int order : {1, 2}) {
    const std::string suffix = "/" + std::to_string(order);
    Problem problem = make(1600, order);
    for (const std::string_view name : kernel_names()) {
      entries.push_back(stepping(std::string(name) + suffix, problem, {std::string(name)}, steps));
    }
    for (const Scheme scheme : {Scheme::sided, Scheme::rusanov, Scheme::hllc, Scheme::godunov}) {
      problem.numerics.scheme = scheme;
      entries.push_back(
          stepping(std::string(scheme_names[static_cast<std::size_t>(scheme)]) + suffix, problem, {}, steps));
    }
  }
  return best_nanoseconds(std::move(entries), rounds);
}

double rho1_error(const Problem& problem, const std::vector<double>& x, const std::vector<double>& rho1) {
  return field_error(rho1, solve_exact(problem).sample(x, problem.end_time), 1).l1;
}

Json time_to_accuracy() {
  const Problem fine = test_1(6400, 1);
  printed::Run run = printed_run(fine);
  const double before = cpu_seconds();
  while (run.time < fine.end_time) run.step(fine.end_time);
  const double baseline_time = cpu_seconds() - before;
  Snapshot reached = Solver(fine).snapshot();
  for (std::size_t j = 0; j < reached.x.size(); ++j) reached.fields[1][j] = printed_state(run, j).rho1;

  const auto error_of = [](const Problem& problem) {
    const Snapshot result = result_of(problem);
    return rho1_error(problem, result.x, result.fields[1]);
  };
  const auto timed = [&](const Problem& problem, int rounds) {
    const auto whole_run = [&] {
      const double start = cpu_seconds();
      Solver(problem).advance_to(problem.end_time);
      return cpu_seconds() - start;
    };
    return best_nanoseconds({{"time", whole_run}}, rounds)
        .set("cells", problem.numerics.cells)
        .set("error", error_of(problem));
  };
  std::size_t cells = 100;
  while (error_of(test_1(cells, 2)) > target_error) cells += 50;
  return Json()
      .set("baseline", Json()
                           .set("time", 1e9 * baseline_time)
                           .set("cells", 6400)
                           .set("error", rho1_error(fine, reached.x, reached.fields[1])))
      .set("first", timed(fine, 3))
      .set("second", timed(test_1(cells, 2), 15));
}

/// Two virtual cores may be one real one. Two runs that share nothing, side by side, show what the machine gives.
Json threads() {
  constexpr int steps = 20;
  const Entry one = stepping("one", dense_problem(100000, 1), {"", 1}, steps, wall_seconds);
  const Entry other = stepping("other", dense_problem(100000, 1), {"", 1}, steps, wall_seconds);
  const auto side_by_side = [&] {
    std::future<double> beside = std::async(std::launch::async, other.measure);
    const double own = one.measure();
    return max(own, beside.get()) / 2;
  };
  return best_nanoseconds(
      {one, stepping("two", dense_problem(100000, 1), {"", 2}, steps, wall_seconds), {"apart", side_by_side}}, 100);
}

Json memory() {
  Json result;
  for (const int order : {1, 2}) {
    Problem problem = test_1(1000000, order);
    problem.sources.velocity = order - 1;  // second order with sources keeps the most
    const std::size_t before = allocated_bytes;
    Solver solver(problem);
    const std::size_t stepping_bytes = allocated_bytes - before;
    solver.field(0);
    const std::size_t viewing_bytes = allocated_bytes - before;
    solver.step();  // which makes the scratch columns
    const std::size_t count = allocations;
    solver.step(5);
    const std::size_t in_steps = allocations - count;
    result.set(std::to_string(order), Json()
                                          .set("bytes", 1e-6 * static_cast<double>(stepping_bytes))
                                          .set("withViews", 1e-6 * static_cast<double>(viewing_bytes))
                                          .set("allocations", in_steps));
  }
  Problem plane = preset("shock-bubble");
  plane.numerics.cells = plane.numerics.rows = 1000;
  const std::size_t before = allocated_bytes;
  Solver solver(plane);
  Json bytes = Json().set("bytes", 1e-6 * static_cast<double>(allocated_bytes - before));
  solver.field(0);
  return result.set("plane", bytes.set("withViews", 1e-6 * static_cast<double>(allocated_bytes - before)));
}

Json divider() {
  Solver solver(dense_problem(1600, 1));
  solver.step(20);
  const SlowOperations operations = slow_operations(solver);
  Json result = Json().set("divisions", operations.divisions).set("roots", operations.roots);
  for (const std::string_view name : kernel_names()) result.set(std::string(name), divider_bound(name, operations));
  return result;
}

/// Of each preset that has one.
Json exact_solutions() {
  std::vector<Entry> entries{baseline(dense_problem(1600, 1), 10)};
  for (const std::string_view name : preset_names()) {
    const Problem problem = preset(name);
    if (!find_exact(problem).solution) continue;
    entries.push_back({std::string(name), [problem] {
                         const double start = cpu_seconds();
                         for (int i = 0; i < 20; ++i) solve_exact(problem);
                         return (cpu_seconds() - start) / 20;
                       }});
  }
  return best_nanoseconds(std::move(entries), 9);
}

}  // namespace

void* operator new(std::size_t bytes) {
  ++allocations;
  allocated_bytes += bytes;
  if (void* memory = std::malloc(bytes)) return memory;  // NOLINT(*-no-malloc): this is the allocator
  throw std::bad_alloc();
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }  // NOLINT(*-no-malloc)
[[gnu::noinline]] void operator delete(void* memory, std::size_t) noexcept {
  std::free(memory);
}  // NOLINT(*-no-malloc)

int main() {  // NOLINT(*-exception-escape): a failure should end the benchmark
  const Json result =
      Json()
          .set("kernels", Json::list(kernel_names(), [](std::string_view name) { return Json(std::string(name)); }))
          .set("dense", workload(dense_problem, 50, 20, 15))
          .set("test1", workload(test_1, 10000, 10000, 2))
          .set("divider", divider())
          .set("sizes", best_nanoseconds({stepping("small", dense_problem(1600, 1), {}, 1000),
                                          stepping("large", dense_problem(1000000, 1), {}, 4)},
                                         9))
          .set("threads", threads())
          .set("accuracy", time_to_accuracy())
          .set("exact", exact_solutions())
          .set("memory", memory());
  std::puts(result.dump().c_str());
}
