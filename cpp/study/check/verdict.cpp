// A word for a file that draws no cause. Finding no cause does not make a file sound, so that needs evidence of its
// own.
#include <algorithm>

#include "study/check/causes.hpp"
#include "study/check/fit.hpp"

namespace bnlab::check {
namespace {

/// Codes of one kind differ by about this factor, with their CFL numbers and their estimates of the waves' speeds.
constexpr double margin = 1.25;

/// The largest L1 error of our own schemes in a field.
double largest_own_error(const FileReport& file, std::size_t field) {
  double largest = 0;
  for (const Yardstick& run : file.yardsticks) {
    if (const auto& error = run.errors[field]) largest = std::max(largest, error->l1);
  }
  return largest;
}

/// The names of the fields whose error is more than a file's digits explain, and for which `is_wanted` holds.
std::string fields_where(const FileReport& file, const auto& is_wanted) {
  std::string names;
  for (std::size_t field = 0; field < field_count; ++field) {
    const auto& error = file.errors[field];
    if (error && !(error->l1 <= printed_digits) && is_wanted(field, error->l1))
      names += (names.empty() ? "" : ", ") + std::string(file.samples.name(field));
  }
  return names;
}

}  // namespace

std::optional<Verdict> find_verdict(const FileReport& file) {
  if (!file.faults.empty() || !file.causes.empty()) return std::nullopt;
  if (fields_where(file, [](std::size_t, double) { return true; }).empty()) {
    return Verdict{"sound", "The file looks sound: it agrees with the exact solution to four digits."};
  }
  const auto unclear = [](const std::string& why) { return Verdict{"unclear", "No cause was found, but " + why}; };
  if (file.balance && !file.balance->holds()) {
    return unclear(
        "the totals of mass, momentum or energy are not the problem's at this time. Either the time or x0 "
        "differs, or the code does not conserve them.");
  }
  const std::string large = fields_where(file, [&](std::size_t field, double error) {
    return !file.yardsticks.empty() && error > margin * largest_own_error(file, field);
  });
  if (!large.empty()) {
    return unclear("the errors of " + large + " are above those of all our schemes on this mesh. A very diffusive " +
                   "scheme does that too, and its errors fall on finer meshes.");
  }
  const std::string slow =
      fields_where(file, [&](std::size_t field, double) { return file.rates[field].value_or(1) <= stalled_rate; });
  if (!slow.empty()) return unclear("the errors of " + slow + " hardly fall from the coarser mesh.");
  const bool converges = fields_where(file, [&](std::size_t field, double) { return !file.rates[field]; }).empty();
  if (converges) return Verdict{"sound", "The file looks sound: every error falls from the coarser mesh."};
  if (file.yardsticks.empty()) return unclear("it takes a second, coarser mesh to show that the code converges.");
  return Verdict{"sound", "The file looks sound: its errors are within the range of our own schemes on this mesh."};
}

}  // namespace bnlab::check
