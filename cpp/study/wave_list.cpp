#include "study/wave_list.hpp"

#include <algorithm>

#include "riemann/exact/wave_curve.hpp"

namespace bnlab {
namespace {

using exact::Fluid;
using exact::WaveKind;

constexpr double no_strength = 1e-10;

double strength(const Fluid& a, const Fluid& b) {
  return max(abs(a.rho - b.rho) / max(a.rho, b.rho), min(1.0, abs(a.u - b.u) / (a.c + b.c)));
}

struct PatternWords {
  std::string_view name, clause;
};

PatternWords words_for(const exact::Solution& solution) {
  const auto& [sonic_inlet, sonic_outlet, shock] = solution.choking;
  if (solution.regime == exact::Regime::decoupled) return {"decoupled", "is decoupled"};
  if (solution.regime == exact::Regime::subsonic) return {"subsonic", "is subsonic"};
  if (solution.regime == exact::Regime::supersonic) return {"supersonic", "is supersonic"};
  if (!shock && sonic_inlet) return {"choked-inlet", "has a choked inlet"};
  if (!shock) return {"choked-outlet", "has a choked outlet"};
  if (sonic_inlet) return {"choked-inlet-and-shock", "has a choked inlet and a standing shock"};
  if (sonic_outlet) return {"shock-and-choked-outlet", "has a standing shock and a choked outlet"};
  return {"standing-shock", "has a standing shock"};
}

}  // namespace

std::string_view pattern_name(const exact::Solution& solution) { return words_for(solution).name; }

std::string pattern_clause(const exact::Solution& solution) {
  return std::string(words_for(solution).clause) + (solution.is_unstable() ? " and is unstable" : "");
}

WaveList list_waves(const exact::Solution& solution) {
  const exact::PhaseWaves& one = solution.phase1;
  const exact::PhaseWaves& two = solution.phase2;
  std::size_t i = 0;
  std::size_t j = 0;
  WaveList list{{}, {to_primitive(State<double>{one.states[0], two.states[0]})}};
  const auto add = [&](const exact::Wave& wave, int phase, double size) {
    if (size > no_strength || wave.kind == WaveKind::alpha_contact) {
      list.waves.push_back({wave, phase, size});
      list.states.push_back(to_primitive(State<double>{one.states[i], two.states[j]}));
    }
  };
  // Merge the two lists by speed. Both hold the alpha contact, and cross it together.
  while (i < one.count || j < two.count) {
    const bool free1 = i < one.count && one.waves[i].kind != WaveKind::alpha_contact;
    const bool free2 = j < two.count && two.waves[j].kind != WaveKind::alpha_contact;
    if (free1 && (!free2 || one.waves[i].left <= two.waves[j].left)) {
      ++i;
      add(one.waves[i - 1], 1, strength(one.states[i - 1], one.states[i]));
    } else if (free2) {
      ++j;
      add(two.waves[j - 1], 2, strength(two.states[j - 1], two.states[j]));
    } else {
      ++i;
      ++j;
      add(two.waves[j - 1], 2, abs(solution.plus1.alpha - solution.minus1.alpha));
    }
  }
  list.states.back() =
      list.waves.empty() ? list.states.front() : to_primitive(State<double>{one.states[i], two.states[j]});
  return list;
}

std::vector<Fluid> trace_wave_curve(const exact::PhaseWaves& phase, const Law& law, int side) {
  const exact::WaveCurve curve(law, phase.states[side < 0 ? 0 : phase.count], side);
  if (!curve.present()) return {};
  double low = curve.ahead().p;
  double high = low;
  for (std::size_t i = 0; i <= phase.count; ++i) {
    if (phase.states[i].alpha == 0) continue;
    low = min(low, phase.states[i].p);
    high = max(high, phase.states[i].p);
  }
  const double room = max(0.4 * (high - low), max(0.1 * abs(high), 1e-6 * exact::bulk(curve.ahead())));
  const Nasg* gas = as_nasg(law);
  const double from = gas != nullptr ? max(low - room, -gas->p_inf) : low - room;

  // The points crowd towards low pressure, where a rarefaction's curve bends most.
  constexpr int count = 96;
  std::vector<Fluid> points;
  bool has_datum = false;
  for (int i = 1; i <= count; ++i) {
    const double share = static_cast<double>(i) / count;
    const double p = from + (high + room - from) * share * share * share;
    if (!has_datum && p >= curve.ahead().p) points.push_back(curve.ahead());
    has_datum = p >= curve.ahead().p;
    const exact::Behind behind = curve.at(p);
    if (exact::reached(behind)) points.push_back(behind);
  }
  return points;
}

}  // namespace bnlab
