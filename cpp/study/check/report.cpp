#include "study/check/report.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "problem/read_states.hpp"
#include "study/check/causes.hpp"
#include "study/check/fit.hpp"
#include "study/check/reference.hpp"
#include "tables/text.hpp"

namespace bnlab::check {
namespace {

using table::counted;

bool has_one_fluid(const Problem& problem) {
  const auto* data = std::get_if<RiemannData>(&problem.initial);
  const auto alike = [](const Primitive& s) { return s.rho1 == s.rho2 && s.u1 == s.u2 && s.p1 == s.p2; };
  return problem.one_fluid || (data != nullptr && alike(data->left) && alike(data->right));
}

/// Whether each side holds another pure fluid. A code for that has one density, velocity and pressure for both.
bool has_two_pure_fluids(const Problem& problem) {
  const std::vector<Primitive> states = states_of(problem.initial);
  return abs(states.front().alpha1 - states.back().alpha1) > 1 - 2 * trace;
}

/// Many codes call the internal energy per volume what others call that per mass. Takes the reading that fits.
void settle_internal_energy(const table::Table& table, const Problem& problem, const ExactSolution& exact,
                            FileReport& file) {
  table::Mapping other = file.mapping;
  for (std::size_t k = 0; k < other.roles.size(); ++k) {
    const std::string name = table::plain_name(table.columns[k].name);
    const bool says_per_mass = name.find("spec") != std::string::npos || name.starts_with("sie");
    if (other.roles[k].quantity == table::Quantity::e && !says_per_mass)
      other.roles[k].quantity = table::Quantity::e_volume;
  }
  if (other.roles == file.mapping.roles) return;
  const auto misfit_of = [&](const table::Samples& samples) {
    return misfit(thinned(samples), exact, problem.end_time, exact.x0);
  };
  table::Samples samples = table::samples_of(table, other, problem.laws, problem.axes[0].low, problem.axes[0].high);
  if (!(misfit_of(samples) < far_better * misfit_of(file.samples))) return;
  samples.notices.push_back(
      {"", "energy-per-volume", "the internal energy is read per volume, which fits far better than per mass"});
  file.mapping = std::move(other);
  file.samples = std::move(samples);
}

/// Where the file and the problem may not be about the same thing.
void tell_mismatches(const Problem& problem, FileReport& file) {
  const table::Samples& samples = file.samples;
  const auto tell = [&](std::string code, std::string message) {
    file.notices.push_back({"", std::move(code), std::move(message)});
  };
  if (samples.outside > 0) {
    tell("outside-domain", "left out " + counted(samples.outside, "row") + " outside the domain [" +
                               brief(problem.axes[0].low) + ", " + brief(problem.axes[0].high) + "]");
  }
  const double length = problem.axes[0].high - problem.axes[0].low;
  const double uncovered = length - (samples.x.back() - samples.x.front());
  if (uncovered > length * std::max(0.01, 2.5 / static_cast<double>(file.cells()))) {
    tell("part-of-domain", "the rows cover only x from " + brief(samples.x.front()) + " to " + brief(samples.x.back()));
  }
  if (samples.time && std::abs(*samples.time - problem.end_time) > 1e-5 * problem.end_time) {
    tell("other-time", "the file states the time " + brief(*samples.time) + " but is compared at the end time, " +
                           brief(problem.end_time));
  }
  if (file.mapping.mixture) {
    tell("mixture", "the columns name no phase, so they are compared with the mixture of the two fluids");
  } else if (file.mapping.single_phase && !has_one_fluid(problem)) {
    tell("single-phase", "the columns name no phase, so they are compared with phase 1");
  }
}

void add_rates(FileReport& file, const std::vector<FileReport>& files) {
  for (std::size_t i = 0; i < files.size(); ++i) {
    const std::size_t finest = file.coarser ? files[*file.coarser].cells() : 0;
    if (files[i].samples.mixture != file.samples.mixture) continue;
    if (files[i].cells() < file.cells() && files[i].cells() > finest) file.coarser = i;
  }
  if (!file.coarser) return;
  const FileReport& coarse = files[*file.coarser];
  for (std::size_t field = 0; field < field_count; ++field) {
    const auto& before = coarse.errors[field];
    const auto& after = file.errors[field];
    if (!before || !after || after->l1 < negligible_error) continue;
    file.rates[field] = convergence_rate(std::max(before->l1, negligible_error), static_cast<double>(coarse.cells()),
                                         after->l1, static_cast<double>(file.cells()));
  }
  if (file.causes.empty() && 2 * file.cells() >= 3 * coarse.cells()) file.causes = find_stall(file);
}

void add_misses(const FileReport& file, const Thresholds& thresholds, std::vector<Issue>& misses) {
  if (thresholds.max_error || thresholds.min_rate) {
    for (const std::string& label : file.samples.unused) {
      misses.push_back({file.name, "unused-column",
                        label + " looks like a field but is not checked; list the columns, with - to skip it"});
    }
  }
  for (std::size_t field = 0; field < field_count; ++field) {
    const std::string of_field = " of " + std::string(file.samples.name(field)) + " is ";
    const auto& error = file.errors[field];
    const auto& rate = file.rates[field];
    if (error && thresholds.max_error && !(error->l1 <= *thresholds.max_error)) {
      misses.push_back({file.name, "max-error",
                        "the L1 error" + of_field + brief(error->l1) + ", above " + brief(*thresholds.max_error)});
    }
    if (rate && thresholds.min_rate && !(*rate >= *thresholds.min_rate)) {
      misses.push_back(
          {file.name, "min-rate", "the rate" + of_field + brief(*rate) + ", below " + brief(*thresholds.min_rate)});
    }
  }
}

/// Whether two meshes have a field in common, without which a threshold on the rate could not fail.
bool can_have_rate(const FileReport& file, const std::vector<FileReport>& files) {
  for (std::size_t field = 0; file.coarser && field < field_count; ++field) {
    if (file.errors[field] && files[*file.coarser].errors[field]) return true;
  }
  return false;
}

std::vector<ExactSolution> solutions_to_check_by(const Problem& problem) {
  problem.require_tube("checking a result");
  return solve_all_exact(problem);
}

}  // namespace

Checker::Checker(Problem problem, bool with_yardsticks)
    : problem_(std::move(problem)), solutions_(solutions_to_check_by(problem_)), with_yardsticks_(with_yardsticks) {
  report_.time = problem_.end_time;
  report_.notices = solutions_.front().notices_at(problem_.end_time);
}

void Checker::add(std::string_view name, std::string_view bytes, std::string_view columns) {
  FileReport& file = report_.files.emplace_back();
  file.name = table::printable(name, name.size());
  try {
    const table::Table table = table::read_table(bytes);
    file.format = table.format;
    for (const table::Column& column : table.columns) {
      file.columns.push_back({column.name, column.values.front(), column.values.back()});
    }
    file.mapping.roles.resize(table.columns.size());
    file.mapping = table::mapping_of(table, columns, {problem_.name1, problem_.name2});
    file.mapping.mixture = file.mapping.single_phase && has_two_pure_fluids(problem_);
    file.mapping.one_fluid = file.mapping.single_phase && problem_.one_fluid;
    file.samples = table::samples_of(table, file.mapping, problem_.laws, problem_.axes[0].low, problem_.axes[0].high);
    if (columns.empty()) {
      settle_internal_energy(table, problem_, nearest_solution(file.samples, solutions_, problem_.end_time), file);
    }
    judge(table, file);
  } catch (const InputError& error) {
    file.faults = error.issues();
    file.samples = {};
  }
}

void Checker::judge(const table::Table& table, FileReport& file) const {
  file.notices = file.samples.notices;
  tell_mismatches(problem_, file);
  const ExactSolution& exact = nearest_solution(file.samples, solutions_, problem_.end_time);
  file.solution = exact.index;
  file.errors = errors_of(file.samples, exact, problem_.end_time);
  if (std::ranges::none_of(file.errors, [](const auto& error) { return error.has_value(); })) {
    throw InputError("", "columns", "the columns " + file.mapping.list() + " give only a phase that is absent");
  }
  file.balance = Balance::of(file.samples, exact, {problem_.end_time, exact.x0, 0});
  file.causes = find_causes(table, file, problem_, exact);
  if (with_yardsticks_) file.yardsticks = yardsticks(problem_, solutions_, file.samples, file.notices);
}

/// Rates need one reference, and the finest mesh tells best which solution a scheme tends to.
void Checker::settle_solution(FileReport& file) const {
  if (solutions_.size() < 2 || !file.faults.empty()) return;
  const FileReport* finest = &file;
  for (const FileReport& other : report_.files) {
    if (other.cells() > finest->cells()) finest = &other;
  }
  const ExactSolution& exact = *std::ranges::find(solutions_, finest->solution, &ExactSolution::index);
  if (file.solution != exact.index) file.errors = errors_of(file.samples, exact, problem_.end_time);
  file.solution = exact.index;
  file.notices.push_back(nearest_notice(finest == &file ? "the file" : "the finest file", exact));
}

Report Checker::finish(const Thresholds& thresholds) && {
  std::vector<FileReport>& files = report_.files;
  for (FileReport& file : files) settle_solution(file);
  for (FileReport& file : files) {
    add_rates(file, files);
    file.verdict = find_verdict(file);
    add_misses(file, thresholds, report_.misses);
  }
  if (thresholds.min_rate && std::ranges::all_of(files, [](const FileReport& file) { return file.faults.empty(); }) &&
      std::ranges::none_of(files, [&](const FileReport& file) { return can_have_rate(file, files); })) {
    throw InputError("", "min-rate", "a rate needs two files of the same fields with different numbers of rows");
  }
  return std::move(report_);
}

std::vector<Issue> in_file(std::string_view name, std::vector<Issue> issues) {
  for (Issue& issue : issues) issue.path = std::string(name) + (issue.path.empty() ? "" : ", " + issue.path);
  return issues;
}

}  // namespace bnlab::check
