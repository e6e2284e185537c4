// Prints what the exchanges make of a van der Waals vapour and its liquid, for own-law.test.ts. The law is the
// manual's, in units of its critical point.
#include <cstdio>

#include "model/sources.hpp"

int main() {
  using namespace bnlab;
  const auto law = std::variant_alternative_t<std::variant_size_v<Law> - 1, Law>{};
  const Laws laws{law, law};
  const auto phase = [&](double alpha, double rho, double T) {
    const double p = 8 * T / (3 / rho - 1) - 3 * rho * rho;
    return Conserved<double>{alpha, alpha * rho, 0, alpha * rho * energy(law, rho, p)};
  };
  const auto density = [](const Conserved<double>& of) { return of.mass / of.alpha; };
  const auto T = [&](const Conserved<double>& of) { return temperature(law, density(of), of.energy / of.mass); };
  const auto print = [&](const char* name, const Cell<double>& cell) {
    const auto& [one, two] = cell;
    const double p = pressure(law, density(two), two.energy / two.mass);
    std::printf(R"(, "%s": [%.17g, %.17g, %.17g, %.17g])", name, T(one), p, density(one), density(two));
  };

  const Cell<double> warmed =
      apply_sources({phase(0.6, 1. / 3, 1.2), phase(0.4, 2, 0.85)}, laws, {.temperature = instant}, 1);
  std::printf(R"({"heat": [%.17g, %.17g])", T(warmed.phase1), T(warmed.phase2));
  const Cell<double> start{phase(0.6, 0.25, 0.9), phase(0.4, 1.8, 0.86)};
  print("instant", apply_sources(start, laws, {instant, instant, instant, instant}, 1));
  print("finite", apply_sources(start, laws, {0, 300, 300, 30}, 1));
  std::puts("}");
}
