// The time and the x0 that a file's totals of mass, momentum and energy imply.
//
// Until a wave reaches an end of the interval [a, b], the total of a conserved quantity U, whose flux is F, is
//
//     U_L (x0 - a) + U_R (b - x0) + t (F_L - F_R).
//
// That holds for every conservative scheme, however it smears its waves. So it tells a wrong time from a coarse mesh,
// which a comparison of the profiles often cannot.
#pragma once

#include <optional>
#include <vector>

#include "study/check/fit.hpp"

namespace bnlab::check {

class Balance {
 public:
  /// Nothing if the file lacks a field that the totals need, or its first and last rows are not the initial states.
  static std::optional<Balance> of(const table::Samples& samples, const ExactSolution& exact, const Fit& stated);

  /// How far the totals are from those of that time and x0, in rows by which the waves would have to shift.
  [[nodiscard]] double residual(const Fit& fit) const;
  /// Whether that is no more than about half a row.
  [[nodiscard]] bool holds_at(const Fit& fit) const;
  /// The same for the problem as it is stated.
  [[nodiscard]] bool holds() const { return holds_at(stated_); }
  /// Another time, another x0, or failing those both, at which the totals are right. Its `misfit` is not set.
  [[nodiscard]] std::optional<Fit> solve() const;

 private:
  /// One total is right if `excess` = `per_time` (t - stated t) + `per_x0` (x0 - stated x0). All are scaled so that a
  /// shift of the waves by one row counts about 1.
  struct Equation {
    double excess, per_time, per_x0;
  };

  Fit stated_{};
  std::vector<Equation> equations_;
};

}  // namespace bnlab::check
