// Times problems for targets.mjs: bench_time ROUNDS < JOBS. A job is { problem, steps, threads }, and without `steps`
// it is a whole run. The jobs take turns. Prints, by round, each one's seconds for a step or for the run.
#include <ctime>
#include <functional>
#include <iostream>
#include <iterator>

#include "problem/parse.hpp"
#include "problem/read.hpp"
#include "solver/solver.hpp"

using namespace bnlab;

namespace {

/// One thread is held to its CPU time, so that other work on the machine counts little.
double seconds(bool wall) {
  timespec now{};
  static_cast<void>(clock_gettime(wall ? CLOCK_MONOTONIC : CLOCK_THREAD_CPUTIME_ID, &now));
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

std::function<double()> timer(const Json& job) {
  const Problem problem = read_problem(job["problem"].dump());
  const auto steps = static_cast<std::int64_t>(job["steps"].number());
  if (steps == 0) {
    return [problem] {
      const double before = seconds(false);
      Solver(problem).advance_to(problem.end_time);
      return seconds(false) - before;
    };
  }
  const bool wall = job["threads"].is_number();
  const Execution execution{job["kernel"].string(), wall ? static_cast<int>(job["threads"].number()) : 1};
  const auto solver = std::make_shared<Solver>(problem, execution);
  solver->step(2);  // past the first relaxation
  const auto start = std::make_shared<Checkpoint>(solver->checkpoint());
  return [=] {
    solver->restore(*start);
    const double before = seconds(wall);
    const std::int64_t taken = solver->step(steps);
    return (seconds(wall) - before) / static_cast<double>(taken);
  };
}

}  // namespace

int main(int argc, char** argv) try {
  const Json jobs = parse_json(std::string(std::istreambuf_iterator<char>(std::cin), {})).value;
  std::vector<std::function<double()>> timers;
  for (const Json& job : jobs.items()) timers.push_back(timer(job));
  Json rounds;
  for (int round = argc > 1 ? std::stoi(argv[1]) : 1; round > 0; --round) {
    rounds.push(Json::list(timers, [](const auto& measure) { return Json(measure()); }));
  }
  std::cout << rounds.dump() << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
