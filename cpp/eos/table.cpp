#include "eos/table.hpp"

#include <algorithm>
#include <utility>

#include "base/roots.hpp"

namespace bnlab {
namespace {

using Axis = std::vector<double>;

std::string indexed(const std::string& name, std::size_t i) { return name + "[" + std::to_string(i) + "]"; }

void require_rising(const Axis& values, const std::string& name, const char* why, std::vector<Issue>& issues) {
  for (std::size_t i = 1; i < values.size(); ++i) {
    if (values[i] > values[i - 1]) continue;
    const std::string cause = brief(values[i]) + " is not above the value before it, " + brief(values[i - 1]);
    issues.push_back({indexed(name, i), "not-increasing", cause + ": " + why});
    return;
  }
}

bool require_size(std::size_t size, std::size_t needed, const std::string& name, const char* what,
                  std::vector<Issue>& issues) {
  if (size == needed) return true;
  issues.push_back(
      {name, "wrong-length", "needs " + std::to_string(needed) + " " + what + ", not " + std::to_string(size)});
  return false;
}

}  // namespace

std::vector<Issue> table_issues(const TableData& data) {
  std::vector<Issue> issues;
  if (data.rho.size() < 2) issues.push_back({"rho", "wrong-length", "needs at least 2 densities"});
  if (data.e.size() < 2) issues.push_back({"e", "wrong-length", "needs at least 2 energies"});
  if (!data.rho.empty() && data.rho[0] < 0) {
    issues.push_back({"rho[0]", "out-of-range", "must be at least 0, not " + brief(data.rho[0])});
  }
  require_rising(data.rho, "rho", "the densities must rise", issues);
  require_rising(data.e, "e", "the energies must rise", issues);
  if (!require_size(data.p.size(), data.rho.size(), "p", "rows, one for each density", issues)) return issues;
  constexpr std::size_t enough = 10;
  for (std::size_t i = 0; i < data.p.size() && issues.size() < enough; ++i) {
    const std::string row = indexed("p", i);
    if (!require_size(data.p[i].size(), data.e.size(), row, "pressures, one for each energy", issues)) continue;
    if (data.rho[i] > 0) require_rising(data.p[i], row, "at a given density, pressure must rise with energy", issues);
  }
  return issues;
}

Table::Table() : Table({.rho = {0.01, 100}, .e = {0.01, 100}, .p = {{4e-5, 0.4}, {0.4, 4000}}}) {}

Table::Table(TableData data) {
  if (std::vector<Issue> issues = table_issues(data); !issues.empty()) throw InputError(std::move(issues));
  Spline spline(data.rho, data.e, data.p);
  grid_ = std::make_shared<const Grid>(Grid{std::move(data), std::move(spline)});
}

double Table::invert(double rho, double p) const {
  const Spline& spline = grid_->spline;
  if (!spline.densities().covers(rho)) return not_a_number;
  const std::size_t i = spline.densities().find(rho);
  std::size_t j = 0;
  for (std::size_t above = spline.energies().size(); above - j > 1;) {
    const std::size_t middle = (j + above) / 2;
    (spline.on_line(i, middle, rho) > p ? above : j) = middle;
  }
  const Slice<double> slice = spline.slice(rho, data().e[j]);
  const auto excess = [&](double e) {
    const PressurePoint<double> point = slice.at(e);
    return ValueAndSlope{point.p - p, point.dp_de};
  };
  const double low = excess(slice.start).value;
  const double high = excess(slice.end).value;
  const double guess = slice.start + (slice.end - slice.start) * low / (low - high);
  if (!(low < 0 && high > 0)) return spline.energies().covers(guess) ? guess : not_a_number;
  return rising_root(excess, slice.start, slice.end, guess);
}

/// de/drho = p/rho^2, by the classical Runge-Kutta method. Whole steps come first, so the result is continuous in rho.
double Table::follow_isentrope(double rho0, double e0, double rho) const {
  if (!grid_->spline.densities().covers(rho) || !(rho > 0 && rho0 > 0)) return not_a_number;
  constexpr double stride = 1.005;
  const auto slope = [&](double r, double e) { return pressure(r, e) / (r * r); };
  double e = e0;
  for (double from = rho0; from != rho && !std::isnan(e);) {
    const double to = std::clamp(rho, from / stride, from * stride);
    const double h = to - from;
    const double k1 = slope(from, e);
    const double k2 = slope(from + h / 2, e + h / 2 * k1);
    const double k3 = slope(from + h / 2, e + h / 2 * k2);
    e += h / 6 * (k1 + 2 * (k2 + k3) + slope(to, e + h * k3));
    from = to;
  }
  return e;
}

Fault Table::fault(double rho, double p) const {
  const TableData& grid = data();
  const auto range = [](double low, double high) { return brief(low) + " to " + brief(high); };
  if (!grid_->spline.densities().covers(rho)) {
    return {
        "the density " + brief(rho) + " is outside the table, which covers " + range(grid.rho.front(), grid.rho.back()),
        true};
  }
  if (!std::isnan(invert(rho, p))) {
    return {"the table gives no real sound speed at the density " + brief(rho) + " and the pressure " + brief(p)};
  }
  return {(std::isnan(p) ? "the energy" : "the pressure " + brief(p)) + " is outside the table, which covers e from " +
          range(grid.e.front(), grid.e.back()) + ", or p from " +
          range(pressure(rho, grid.e.front()), pressure(rho, grid.e.back())) + " at the density " + brief(rho)};
}

}  // namespace bnlab
