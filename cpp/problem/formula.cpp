#include "problem/formula.hpp"

#include <algorithm>
#include <array>
#include <numbers>
#include <span>

#include "base/lanes.hpp"
#include "base/number.hpp"
#include "base/text.hpp"
#include "problem/limits.hpp"

namespace bnlab {

double Formula::Operation::raised(Values v) { return v[1] == 2 ? v[0] * v[0] : pow(v[0], v[1]); }

const Formula::Operation& Formula::Operation::named(std::string_view name) {
  return *std::ranges::find(all(), name, &Operation::name);
}

std::span<const Formula::Operation> Formula::Operation::all() {
  // An operator comes before those that it starts with. formula_bounds.cpp must know each that is not monotonic.
  static constexpr auto table = std::to_array<Operation>({
      {"||", 2, 1, [](Values v) { return v[0] != 0 || v[1] != 0 ? 1.0 : 0.0; }},
      {"&&", 2, 2, [](Values v) { return v[0] != 0 && v[1] != 0 ? 1.0 : 0.0; }},
      {"<=", 2, comparison, [](Values v) { return v[0] <= v[1] ? 1.0 : 0.0; }},
      {">=", 2, comparison, [](Values v) { return v[0] >= v[1] ? 1.0 : 0.0; }},
      {"==", 2, comparison, [](Values v) { return v[0] == v[1] ? 1.0 : 0.0; }},
      {"!=", 2, comparison, [](Values v) { return v[0] != v[1] ? 1.0 : 0.0; }},
      {"<", 2, comparison, [](Values v) { return v[0] < v[1] ? 1.0 : 0.0; }},
      {">", 2, comparison, [](Values v) { return v[0] > v[1] ? 1.0 : 0.0; }},
      {"+", 2, 4, [](Values v) { return v[0] + v[1]; }},
      {"-", 2, 4, [](Values v) { return v[0] - v[1]; }},
      {"**", 2, power, raised},
      {"^", 2, power, raised},
      {"*", 2, product, [](Values v) { return v[0] * v[1]; }},
      {"/", 2, product, [](Values v) { return v[0] / v[1]; }},
      {"(-)", 1, 0, [](Values v) { return -v[0]; }},
      {"?", 3, 0, [](Values v) { return v[0] != 0 ? v[1] : v[2]; }},
      {"sin", 1, 0, [](Values v) { return std::sin(v[0]); }},
      {"cos", 1, 0, [](Values v) { return std::cos(v[0]); }},
      {"tan", 1, 0, [](Values v) { return std::tan(v[0]); }},
      {"exp", 1, 0, [](Values v) { return exp(v[0]); }},
      {"log", 1, 0, [](Values v) { return log(v[0]); }},
      {"sqrt", 1, 0, [](Values v) { return sqrt(v[0]); }},
      {"abs", 1, 0, [](Values v) { return abs(v[0]); }},
      {"tanh", 1, 0, [](Values v) { return std::tanh(v[0]); }},
      {"min", 2, 0, [](Values v) { return min(v[0], v[1]); }},
      {"max", 2, 0, [](Values v) { return max(v[0], v[1]); }},
  });
  return table;
}

namespace {

bool is_name_character(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

bool starts_number(char c) { return (c >= '0' && c <= '9') || c == '.'; }

/// The signs that come with a formula copied from a document, each as one plain character.
std::string with_plain_signs(std::string_view typed) {
  std::string text(typed);
  for (const auto& [sign, plain] :
       {std::pair<std::string_view, const char*>("−", "-"), {"–", "-"}, {"×", "*"}, {"·", "*"}, {"\u00A0", " "}}) {
    for (std::size_t at = text.find(sign); at != std::string::npos; at = text.find(sign, at))
      text.replace(at, sign.size(), plain);
  }
  return text;
}

}  // namespace

// NOLINTBEGIN(misc-no-recursion): at most limits::formula_nesting deep

/// By precedence climbing.
class Formula::Parser {
 public:
  Parser(std::string_view text, const Parameters& parameters, Variables allowed)
      : text_(with_plain_signs(text)), parameters_(parameters), allowed_(allowed) {}

  std::vector<Step> parse() && {
    choice();
    if (peek() == ',') fail("a decimal number needs a point, not a comma");
    if (peek() == ')') fail("this bracket was never opened");
    if (at_ < text_.size()) fail("an operator such as * must come here; a value takes no unit");
    return std::move(steps_);
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw FormulaFault((at_ < text_.size() ? "at character " + std::to_string(at_ + 1) : "at its end") + ": " + cause);
  }

  char peek() {
    at_ = std::min(text_.find_first_not_of(" \t\r\n", at_), text_.size());
    return text_[at_];
  }

  bool take(char c) { return peek() == c && ++at_ > 0; }

  void expect(char c) {
    if (!take(c)) fail(std::string("a ") + c + " is missing");
  }

  void add(const Operation& operation, std::size_t at) {
    steps_.push_back({.operation = &operation, .column = at + 1});
  }

  void descend() {
    if (++depth_ > limits::formula_nesting)
      fail("it is nested more than " + std::to_string(limits::formula_nesting) + " deep");
  }

  void choice() {
    chain(1);
    const std::size_t at = at_;
    if (!take('?')) return;
    descend();
    choice();
    expect(':');
    choice();
    --depth_;
    add(Operation::named("?"), at);
  }

  /// Values joined by operators that bind at least so tightly.
  void chain(int least) {
    operand();
    for (bool compared = false; peek() != 0;) {
      const auto all = Operation::all();
      const auto found = std::ranges::find_if(all, [&](const Operation& candidate) {
        return candidate.binding > 0 && text_.compare(at_, candidate.name.size(), candidate.name) == 0;
      });
      if (found == all.end() || found->binding < least) return;
      if (std::exchange(compared, found->binding == Operation::comparison) && compared)
        fail("join two comparisons with &&");
      const std::size_t at = std::exchange(at_, at_ + found->name.size());
      const bool from_the_right = found->binding == Operation::power;
      if (from_the_right) descend();
      chain(found->binding + (from_the_right ? 0 : 1));
      if (from_the_right) --depth_;
      add(*found, at);
    }
  }

  void operand() {
    const char first = peek();
    const std::size_t at = at_;
    if (starts_number(first)) return number();
    descend();
    if (take('-') || take('+')) {
      chain(Operation::power);  // -x^2 is -(x^2)
      if (first == '-') add(Operation::named("(-)"), at);
    } else if (take('(')) {
      choice();
      expect(')');
    } else {
      name();
    }
    --depth_;
  }

  void number() {
    const LeadingNumber read = leading_number(std::string_view(text_).substr(at_));
    if (!read.is_in_range) fail("this is not a finite number");
    at_ += read.length;
    steps_.push_back({.number = read.value});
  }

  void name() {
    const std::string_view rest = std::string_view(text_).substr(at_);
    const std::string_view word(rest.begin(), std::ranges::find_if_not(rest, is_name_character));
    if (word.empty()) fail("a number, a name or a bracket must come here");
    const auto function = std::ranges::find(Operation::all(), word, &Operation::name);
    if (function != Operation::all().end()) return call(*function);
    steps_.push_back(value_named(word));
    at_ += word.size();
  }

  [[nodiscard]] Step value_named(std::string_view word) const {
    if (word == "pi") return {.number = std::numbers::pi};
    if (word == "x" && allowed_.x) return {.variable = &Point::x};
    if (word == "y" && allowed_.y) return {.variable = &Point::y};
    if (word == "z" && allowed_.z) return {.variable = &Point::z};
    if (word == "t" && allowed_.t) return {.variable = &Point::t};
    if (!is_free_name(word)) fail(std::string(word) + " has no meaning here");
    std::vector<std::string_view> known;
    for (const auto& [key, value] : parameters_) {
      if (key == word) return {.number = value};
      known.push_back(key);
    }
    if (word == "z") fail("z has no meaning here");
    known.emplace_back("pi");
    if (allowed_.x) known.emplace_back("x");
    if (allowed_.y) known.emplace_back("y");
    if (allowed_.z) known.emplace_back("z");
    if (allowed_.t) known.emplace_back("t");
    for (const Operation& operation : Operation::all()) {
      if (operation.is_function()) known.push_back(operation.name);
    }
    fail(in_quotes(word) + " is not known" + suggestion(word, known));
  }

  /// `min` and `max` take any number of values from two.
  void call(const Operation& function) {
    const std::size_t at = std::exchange(at_, at_ + function.name.size());
    expect('(');
    choice();
    if (function.arity == 2) expect(',');
    for (bool more = true; more; more = function.arity == 2 && take(',')) {
      if (function.arity == 2) choice();
      add(function, at);
    }
    expect(')');
  }

  std::string text_;
  const Parameters& parameters_;
  Variables allowed_;
  std::size_t at_ = 0, depth_ = 0;
  std::vector<Step> steps_;
};

// NOLINTEND(misc-no-recursion)

Formula::Formula(double constant) : steps_{{.number = constant}} {}

Formula::Formula(std::string_view text, const Parameters& parameters, Variables allowed) {
  if (text.size() > limits::formula_length) {
    throw FormulaFault("is too long: the limit is " + std::to_string(limits::formula_length) + " characters");
  }
  steps_ = Parser(text, parameters, allowed).parse();
}

/// A level of nesting can hold back one value for each binding, and two for a choice or a call.
constexpr std::size_t most_values = 10 * (limits::formula_nesting + 1);

std::pair<double, const Formula::Step*> Formula::evaluate(Point point) const {
  if (look_up_) return {look_up_(point), nullptr};
  std::array<double, most_values> values;        // NOLINT(*-member-init): a stack
  std::array<const Step*, most_values> origins;  // NOLINT(*-member-init): of each value that is not finite
  std::size_t top = 0;
  bool are_finite = true;
  for (const Step& step : steps_) {
    const Step* origin = &step;
    double value = step.variable != nullptr ? point.*step.variable : step.number;
    if (step.operation != nullptr) {
      top -= step.operation->arity;
      value = step.operation->apply(&values[top]);
      // The branch of a choice that is not taken does not count.
      const std::size_t unused = step.operation->arity == 3 ? top + (values[top] != 0 ? 2 : 1) : most_values;
      for (std::size_t i = top + step.operation->arity; !are_finite && i-- > top;) {
        if (i == unused || std::isfinite(values[i])) continue;
        origin = origins[i];
        if (std::isnan(values[i])) value = not_a_number;
      }
    }
    are_finite = are_finite && std::isfinite(value);
    origins[top] = origin;
    values[top++] = value;
  }
  return {values[0], origins[0]};
}

double Formula::at(Point point) const { return evaluate(point).first; }

std::string Formula::culprit(Point point) const {
  const auto [value, step] = evaluate(point);
  if (std::isfinite(value) || step->operation == nullptr) return "";
  return std::string(step->operation->name) + " at character " + std::to_string(step->column);
}

bool Formula::varies() const {
  return look_up_ || std::ranges::any_of(steps_, [](const Step& step) { return step.variable != nullptr; });
}

bool Formula::depends_on(double Point::* variable) const {
  if (look_up_) return variable != &Point::t;
  return std::ranges::find(steps_, variable, &Step::variable) != steps_.end();
}

bool Formula::is_free_name(std::string_view name) {
  if (name.empty() || starts_number(name[0]) || !std::ranges::all_of(name, is_name_character)) return false;
  if (name == "x" || name == "y" || name == "t" || name == "pi") return false;
  return std::ranges::find(Operation::all(), name, &Operation::name) == Operation::all().end();
}

}  // namespace bnlab
