// The verdict on another program's result files.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/json.hpp"
#include "study/check/balance.hpp"
#include "study/errors.hpp"
#include "study/exact.hpp"
#include "tables/samples.hpp"

namespace bnlab::check {

template <class Value>
using ByField = std::array<std::optional<Value>, field_count>;

/// A likely reason for a large error.
struct Cause {
  std::string code;
  std::string message;
  Json remedy;  ///< What fits better, as an object with `columns`, `endTime` or `x0`; null if there is nothing to set.
};

/// The word on a file that draws no cause: its `code` is "sound" or "unclear".
struct Verdict {
  std::string code;
  std::string message;
};

/// One of our schemes on as many equal cells as the file has rows.
struct Yardstick {
  Scheme scheme;
  int order;
  ByField<FieldError> errors;
};

/// Enough of a column for a person to tell what it holds.
struct ColumnSketch {
  std::string name;
  double first, last;
};

struct FileReport {
  std::string name;
  std::string format;
  std::vector<ColumnSketch> columns;
  table::Mapping mapping;
  table::Samples samples;
  std::size_t solution = 0;  ///< The index of the exact solution that the errors refer to.
  ByField<FieldError> errors;
  ByField<double> rates;               ///< Of the L1 error, from the next coarser file.
  std::optional<std::size_t> coarser;  ///< That file's index.
  std::vector<Yardstick> yardsticks;
  std::optional<Balance> balance;
  std::vector<Cause> causes;
  std::optional<Verdict> verdict;
  std::vector<Issue> notices;
  std::vector<Issue> faults;  ///< Why the file could not be judged. It then has no samples.

  [[nodiscard]] std::size_t cells() const { return samples.x.size(); }
};

struct Thresholds {
  std::optional<double> max_error;  ///< For the L1 error of every field of every file.
  std::optional<double> min_rate;   ///< For every field between each two successive meshes.
};

struct Report {
  double time = 0;
  std::vector<FileReport> files;
  std::vector<Issue> notices;
  std::vector<Issue> misses;  ///< Of the thresholds.
};

class Checker {
 public:
  /// Throws `ComputationError` if the problem has no exact solution.
  Checker(Problem problem, bool with_yardsticks);

  /// `columns` may be empty. A file that cannot be judged is kept, with its faults.
  void add(std::string_view name, std::string_view bytes, std::string_view columns);
  /// Adds the rates and applies the thresholds. Throws `InputError` if a rate is required of a single mesh.
  Report finish(const Thresholds& thresholds) &&;

 private:
  void judge(const table::Table& table, FileReport& file) const;
  void settle_solution(FileReport& file) const;

  Problem problem_;
  std::vector<ExactSolution> solutions_;
  bool with_yardsticks_;
  Report report_;
};

/// The issues with the file's name before their place.
std::vector<Issue> in_file(std::string_view name, std::vector<Issue> issues);

/// What `bnlab check --json` prints.
Json to_json(const Report& report);

}  // namespace bnlab::check
