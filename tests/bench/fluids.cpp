// How the seeded problems in SI units fare: bench_fluids [COUNT [CELLS [FIRST SEED]]].
// With a count of 0 it prints the first seed's problem file instead.
#include <algorithm>
#include <cstdio>

#include "problem/write.hpp"
#include "support/real_fluids.hpp"

using namespace bnlab;
using namespace bnlab::testing;

int main(int argc, char** argv) try {
  const auto argument = [&](int i, unsigned long otherwise) { return i < argc ? std::stoul(argv[i]) : otherwise; };
  const std::size_t count = argument(1, 420);
  const std::size_t cells = argument(2, 200);
  const std::uint64_t first = argument(3, 0);
  if (count == 0) return std::puts(to_json(real_fluid_problem(first, cells)).pretty().c_str()) < 0 ? 1 : 0;

  std::vector<double> ratios;
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    const Problem problem = real_fluid_problem(seed, cells);
    const Outcome outcome = outcome_of(problem);
    if (outcome.stop.empty()) ratios.push_back(outcome.steps_over_need);
    if (outcome.stop.empty() && outcome.steps_over_need <= 3) continue;
    std::printf("seed %s, %s, %s: %.1f times the steps. %s\n", std::to_string(seed).c_str(), problem.title.c_str(),
                to_json(problem)["sources"].dump().c_str(), outcome.steps_over_need, outcome.stop.c_str());
    static_cast<void>(std::fflush(stdout));
  }
  std::ranges::sort(ratios);
  const auto quick = std::ranges::count_if(ratios, [](double ratio) { return ratio <= 3; });
  std::printf("Of %zu problems %zu finish, and %td take at most three times the steps; the median is %.2f.\n", count,
              ratios.size(), quick, ratios.empty() ? not_a_number : ratios[ratios.size() / 2]);
} catch (const std::exception& error) {
  std::puts(error.what());
  return 1;
}
