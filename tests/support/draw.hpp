// Seeded random numbers.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <random>

namespace bnlab::testing {

/// Built on the engine's raw bits: the standard distributions differ between libraries.
class Draw {
 public:
  explicit Draw(std::uint64_t seed) : engine_(seed) {}

  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
  }
  double decades(double low, double high) { return std::pow(10, between(low, high)); }
  bool chance(double share) { return between(0, 1) < share; }
  template <class Value, std::size_t Count>
  Value one_of(const std::array<Value, Count>& values) {
    return values[static_cast<std::size_t>(between(0, Count))];
  }

  /// Half are within 1e-9 to 1e-1 of an end.
  double fraction() {
    if (chance(0.5)) return between(0.05, 0.95);
    const double trace = chance(0.25) ? 1e-9 : decades(-9, -1);
    return chance(0.5) ? trace : 1 - trace;
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace bnlab::testing
