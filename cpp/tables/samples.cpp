#include "tables/samples.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "mesh/mesh.hpp"
#include "tables/text.hpp"

namespace bnlab::table {
namespace {

using Values = std::vector<double>;

/// Whether x falls along the file. Throws unless it keeps one direction and no value comes three times.
bool is_descending(const Values& x, const Table& table) {
  double direction = 0;
  for (std::size_t j = 1; j < x.size(); ++j) {
    if (j >= 2 && x[j] == x[j - 1] && x[j] == x[j - 2]) {
      refuse(table.lines[j], "repeated-x",
             "x = " + brief(x[j]) + " comes a third time: the file has two dimensions, or x has too few digits");
    }
    if (x[j] == x[j - 1]) continue;
    const double step = x[j] > x[j - 1] ? 1 : -1;
    if (step == -direction) {
      refuse(table.lines[j], "several-tables",
             "x turns back from " + brief(x[j - 1]) + " to " + brief(x[j]) +
                 ": if the file holds several snapshots, keep one; if its rows are out of order, sort them by x");
    }
    direction = step;
  }
  return direction < 0;
}

/// Two rows on the sides of a jump may come out of order by a little. They are given one x.
Values without_small_steps_back(Values x, const Table& table, std::vector<Issue>& notices) {
  const double mean_step = (x.back() - x.front()) / static_cast<double>(x.size());
  for (std::size_t j = 1, told = 0; j < x.size(); ++j) {
    const double share = (x[j] - x[j - 1]) / mean_step;
    if (!(share < 0 && share > -0.05)) continue;
    if (told++ == 0) {
      notices.push_back(at_line(table.lines[j], "x-steps-back",
                                "x steps back from " + brief(x[j - 1]) + " to " + brief(x[j]) +
                                    "; such rows are taken for the two sides of a jump"));
    }
    x[j] = x[j - 1] = 0.5 * (x[j] + x[j - 1]);
  }
  return x;
}

/// The x of each row. A table with none is taken for equal cells, if there is a domain for them to fill.
Values positions(const Table& table, const Mapping& mapping, double left, double right, std::vector<Issue>& notices) {
  if (const auto k = mapping.column_of({Quantity::x, 0})) {
    return without_small_steps_back(table.columns[*k].values, table, notices);
  }
  if (std::isinf(right - left)) throw InputError("", "columns", "no column is known to be x");
  notices.push_back({"", "no-x",
                     "with no column for x, the rows are taken for " + counted(table.rows(), "equal cell") + " from " +
                         brief(left) + " to " + brief(right)});
  return Mesh{left, right, table.rows()}.centres();
}

double constant_time(const Values& time, const Table& table) {
  for (std::size_t j = 1; j < time.size(); ++j) {
    if (time[j] == time[0]) continue;
    refuse(table.lines[j], "several-tables",
           "the time changes from " + brief(time[0]) + " to " + brief(time[j]) +
               ": the file holds several snapshots; keep one");
  }
  return time[0];
}

/// The rows inside the interval, in the order of rising x.
class Window {
 public:
  Window(const Table& table, const Mapping& mapping, const Values& x, double left, double right)
      : table_(table), mapping_(mapping), reversed_(is_descending(x, table)) {
    // An end of the domain that was rounded on its way to the file still counts as inside.
    const double spacing = std::abs(x.back() - x.front()) / static_cast<double>(x.size());
    const double slack = std::min(1e-6 * (right - left), 1e-2 * spacing);
    const auto inside = [&](double at) { return at >= left - slack && at <= right + slack; };
    first_ = static_cast<std::size_t>(std::ranges::find_if(x, inside) - x.begin());
    size_ = static_cast<std::size_t>(std::ranges::count_if(x, inside));
  }

  /// Empty if no column has the role.
  [[nodiscard]] Values column(Quantity quantity, int phase) const {
    const auto k = mapping_.column_of({quantity, phase});
    return k ? of(table_.columns[*k].values) : Values();
  }

  [[nodiscard]] Values of(const Values& all) const {
    Values values(size_);
    for (std::size_t j = 0; j < size_; ++j) values[j] = all[row(j)];
    return values;
  }

  [[nodiscard]] std::size_t line(std::size_t j) const { return table_.lines[row(j)]; }

 private:
  [[nodiscard]] std::size_t row(std::size_t j) const { return first_ + (reversed_ ? size_ - 1 - j : j); }

  const Table& table_;
  const Mapping& mapping_;
  bool reversed_;
  std::size_t first_ = 0, size_ = 0;
};

/// Sets `target` to f(a, b), unless it is known already or one of the two is not.
template <class Function>
void derive(Values& target, const Values& a, const Values& b, Function f) {
  if (!target.empty() || a.empty() || b.empty()) return;
  target.resize(a.size());
  for (std::size_t j = 0; j < a.size(); ++j) target[j] = f(a[j], b[j]);
}

Values fraction(const Window& window, int phase) {
  Values alpha = window.column(Quantity::alpha, phase);
  if (!alpha.empty()) return alpha;
  alpha = window.column(Quantity::alpha, 3 - phase);
  for (double& value : alpha) value = 1 - value;
  return alpha;
}

/// Density, velocity and pressure of a phase, as far as its columns determine them. A mixture has no law.
std::array<Values, 3> primitives(const Window& window, int phase, const Law* law) {
  const auto column = [&](Quantity quantity) { return window.column(quantity, phase); };
  const Values alpha = fraction(window, phase);
  Values rho = column(Quantity::rho);
  Values u = column(Quantity::u);
  Values p = column(Quantity::p);
  Values mass = column(Quantity::mass);
  derive(rho, mass, alpha, std::divides());
  if (!u.empty() && !p.empty()) return {std::move(rho), std::move(u), std::move(p)};

  derive(mass, alpha, rho, std::multiplies());
  derive(u, column(Quantity::rho_u), rho, std::divides());
  derive(u, column(Quantity::momentum), mass, std::divides());
  Values total = column(Quantity::e_total);
  derive(total, column(Quantity::rho_e_total), rho, std::divides());
  derive(total, column(Quantity::energy), mass, std::divides());
  Values e = column(Quantity::e);
  derive(e, column(Quantity::e_volume), rho, std::divides());
  derive(e, total, u, [](double e_total, double speed) { return e_total - 0.5 * speed * speed; });
  if (law != nullptr)
    derive(p, rho, e, [&](double density, double internal) { return pressure(*law, density, internal); });
  return {std::move(rho), std::move(u), std::move(p)};
}

void require_finite(const Samples& samples, const Window& window) {
  for (std::size_t field = 0; field < field_count; ++field) {
    for (std::size_t j = 0; j < samples.fields[field].size(); ++j) {
      if (std::isfinite(samples.fields[field][j])) continue;
      refuse(
          window.line(j), "not-a-number",
          std::string(field_names[field]) +
              " does not follow from this row: a fraction or a density is 0, or the state is outside the phase's law");
    }
  }
}

void tell_unused(const Table& table, const Mapping& mapping, Samples& samples) {
  for (std::size_t k = 0; k < table.columns.size(); ++k) {
    const Role role = mapping.roles[k];
    const std::optional<Issue>& fault = table.columns[k].fault;
    const bool has_numbers = std::ranges::any_of(table.columns[k].values, [](double v) { return !std::isnan(v); });
    if (fault && has_numbers) {
      samples.notices.push_back({fault->path, "unused-column", fault->message + "; the column is not used"});
    }
    const auto pass_over = [&](const std::string& reason) {
      samples.unused.push_back(table.label(k));
      samples.notices.push_back({"", "unused-column", table.label(k) + " is not used: " + reason});
    };
    if (std::ranges::count(mapping.strays, k) > 0) pass_over("it names neither of the two phases, as other columns do");
    if (role.phase != 0 && samples.fields[field_of(role)].empty()) {
      pass_over("the other columns do not suffice to turn " + name_of(role) + " into " +
                std::string(field_names[field_of(role)]));
    }
  }
}

}  // namespace

void require_numbers(const Table& table, const std::vector<std::size_t>& columns) {
  std::vector<Issue> faults;
  std::array<std::string, 2> marked;  // A column with decimal points, and one with decimal commas.
  for (const std::size_t k : columns) {
    const Column& column = table.columns[k];
    if (column.fault) faults.push_back(*column.fault);
    if (column.style.decimal != 0) marked[column.style.decimal == ',' ? 1 : 0] = table.label(k);
  }
  if (!faults.empty()) throw InputError(std::move(faults));
  if (marked[0].empty() || marked[1].empty()) return;
  throw InputError(
      "", "decimal-mark",
      marked[0] + " has decimal points but " + marked[1] + " has commas; use one mark, and none for thousands");
}

Samples samples_of(const Table& table, const Mapping& mapping, const Laws& laws, double left, double right) {
  if (!mapping.question.empty()) throw InputError("", "columns", mapping.question);
  std::vector<std::size_t> used;
  for (std::size_t k = 0; k < mapping.roles.size(); ++k) {
    if (mapping.roles[k].quantity != Quantity::none) used.push_back(k);
  }
  require_numbers(table, used);

  Samples samples;
  samples.notices = table.notices;
  samples.time = table.time;
  if (const auto k = mapping.column_of({Quantity::time, 0}))
    samples.time = constant_time(table.columns[*k].values, table);
  samples.mixture = mapping.mixture;
  samples.one_fluid = mapping.one_fluid;
  const Values x = positions(table, mapping, left, right, samples.notices);
  const Window window(table, mapping, x, left, right);
  samples.x = window.of(x);
  samples.outside = table.rows() - samples.x.size();
  if (samples.x.empty()) {
    throw InputError("", "outside-domain",
                     "no row lies in the domain [" + brief(left) + ", " + brief(right) + "]: x goes from " +
                         brief(x.front()) + " to " + brief(x.back()));
  }

  samples.fields[alpha_field] = fraction(window, 1);
  std::ranges::move(primitives(window, 1, mapping.mixture ? nullptr : &laws.phase1), samples.fields.begin() + 1);
  std::ranges::move(primitives(window, 2, &laws.phase2), samples.fields.begin() + 4);
  require_finite(samples, window);
  tell_unused(table, mapping, samples);
  if (std::ranges::all_of(samples.fields, [](const Values& values) { return values.empty(); })) {
    throw InputError("", "columns", "no field follows from the columns " + mapping.list());
  }
  return samples;
}

}  // namespace bnlab::table
