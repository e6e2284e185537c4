#include "model/sources/splitting.hpp"

namespace bnlab {

Cell<double> with_tied_traces(const Cell<double>& cell, const Laws& laws) {
  const exchange::Flow<double> start(cell);
  exchange::Flow<double> flow = start;
  exchange::with_pair(laws, [&](const auto& pair) { tie_traces(flow, pair); });
  return equal(flow.cell(), start.cell()) ? cell : flow.cell();
}

Cell<double> apply_sources(const Cell<double>& start, const Laws& laws, const Sources& sources, double dt) {
  return exchange::with_pair(laws,
                             [&](const auto& pair) { return after_sources(start, pair, sources.within(dt), dt); });
}

}  // namespace bnlab
