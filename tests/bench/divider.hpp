// The bound that the divider sets: how many divisions and square roots a step takes, and how fast they can be.
#pragma once

#include <ctime>

#include "base/pack.hpp"
#include "riemann/relaxation.hpp"
#include "support/ends.hpp"

namespace bnlab::bench {

/// Of this thread, so that other work on the machine counts little.
inline double cpu_seconds() {
  timespec now{};
  static_cast<void>(clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now));  // fails only for an unknown clock
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

struct SlowOperations {
  double divisions = 0, roots = 0;
};

/// A lane that counts its divisions and square roots.
struct Counted {
  static inline SlowOperations count;
  double value;

  Counted(double from = 0) : value(from) {}  // NOLINT(*-explicit-*): formulas mix lanes and constants

  friend Counted operator-(Counted a) { return -a.value; }
  friend Counted operator+(Counted a, Counted b) { return a.value + b.value; }
  friend Counted operator-(Counted a, Counted b) { return a.value - b.value; }
  friend Counted operator*(Counted a, Counted b) { return a.value * b.value; }
  friend Counted operator/(Counted a, Counted b) {
    ++count.divisions;
    return a.value / b.value;
  }
  friend Counted sqrt(Counted a) {
    ++count.roots;
    return std::sqrt(a.value);
  }
  friend auto operator<=>(Counted a, Counted b) = default;
  friend Counted abs(Counted a) { return std::abs(a.value); }
  friend Counted min(Counted a, Counted b) { return b < a ? b : a; }
  friend Counted max(Counted a, Counted b) { return a < b ? b : a; }
  friend Counted select(bool mask, Counted a, Counted b) { return mask ? a : b; }
};

/// Per cell, in a first-order step from the present state of a run of two ideal gases that needs no raising of a1 or
/// a2.
inline SlowOperations slow_operations(const Solver& solver) {
  const auto& gas = std::get<Ideal>(solver.problem().laws.phase1);
  const auto counted = [&](const Conserved<double>& phase) {
    const Conserved<Counted> cell{phase.alpha, phase.mass, phase.momentum, phase.energy};
    return phase_state(gas, cell);
  };
  Counted::count = {};
  std::vector<State<Counted>> states;
  for (const auto& [one, two] : cells_of(solver)) states.push_back({counted(one), counted(two)});
  for (std::size_t j = 0; j < states.size(); ++j) {
    const State<Counted>& left = states[j];
    const State<Counted>& right = states[(j + 1) % states.size()];
    const Counted a1 = whitham_bound(left.phase1, right.phase1);
    const Counted a2 = whitham_bound(left.phase2, right.phase2);
    fan_flux(left, right, relaxation_fan(left, right, a1, a2));
  }
  const auto cells = static_cast<double>(states.size());
  return {Counted::count.divisions / cells, Counted::count.roots / cells};
}

/// Nanoseconds per lane of `operation`, when nothing waits for its result.
template <class Real, class Operation>
[[gnu::noinline]] double throughput(Operation operation) {
  constexpr std::size_t length = 1024;
  constexpr int rounds = 2000;
  alignas(64) static std::array<double, length> in;
  alignas(64) static std::array<double, length> out;
  for (std::size_t i = 0; i < length; ++i) in[i] = 1.1 + 0.0137 * static_cast<double>(i);
  double best = infinity;
  for (int repeat = 0; repeat < 9; ++repeat) {
    const double start = cpu_seconds();
    for (int round = 0; round < rounds; ++round) {
      for (std::size_t i = 0; i < length; i += lane_count<Real>) {
        store(out.data() + i, operation(load<Real>(in.data() + i)));
        asm volatile("" : : "r"(out.data()) : "memory");  // keeps the loop as it is written
      }
    }
    best = min(best, cpu_seconds() - start);
  }
  return 1e9 * best / (rounds * length);
}

template <class Real>
double divider_time(const SlowOperations& operations) {
  return operations.divisions * throughput<Real>([](const Real& x) { return 1.7 / x; }) +
         operations.roots * throughput<Real>([](const Real& x) { return sqrt(x); });
}

/// The least nanoseconds per cell and step for a kernel's register width.
inline double divider_bound(std::string_view kernel, const SlowOperations& operations) {
#if XSIMD_WITH_AVX512DQ
  if (kernel == "avx512") return divider_time<Pack<xsimd::avx512dq>>(operations);
#endif
#if XSIMD_WITH_AVX2
  if (kernel == "avx2") return divider_time<Pack<xsimd::avx2>>(operations);
#endif
#if XSIMD_WITH_SSE2
  if (kernel == "sse2") return divider_time<Pack<xsimd::sse2>>(operations);
#elif XSIMD_WITH_NEON64
  if (kernel == "neon") return divider_time<Pack<xsimd::neon64>>(operations);
#endif
  return divider_time<double>(operations);
}

}  // namespace bnlab::bench
