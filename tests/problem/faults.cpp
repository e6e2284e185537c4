// Bad input gives the place, the cause and what is allowed.
#include <catch2/catch_test_macros.hpp>

#include "problem/documents.hpp"
#include "problem/limits.hpp"

namespace bnlab::test {
namespace {

void expect_fault(const std::string& text, const char* path, const char* code, const char* words) {
  const std::vector<Issue> issues = issues_of(text);
  INFO(text.substr(0, 1000) << "\n" << InputError(issues).what());
  REQUIRE(issues.size() == 1);
  CHECK(issues[0].path == path);
  CHECK(issues[0].code == code);
  CHECK(issues[0].message.find(words) != std::string::npos);
}

constexpr const char* state = R"("alpha1": 0.5, "rho1": 1, "u1": 0, "p1": 1, "rho2": 1, "u2": 0, "p2": 1)";

}  // namespace

TEST_CASE("A value out of range is named with its range") {
  expect_fault(edited(R"("rho1": 1)", R"("rho1": -1)"), "initial.left.rho1", "out-of-range",
               "greater than 0, but is -1");
  expect_fault(edited("0.8", "1.2"), "initial.right.alpha1", "out-of-range", "from 0 to 1");
  expect_fault(edited("1.4", "1"), "phase1.eos.gamma", "out-of-range", "greater than 1");
  expect_fault(edited("0.5", "1.5"), "initial.x0", "out-of-range", "from 0 to 1, but is 1.5");
  expect_fault(edited("0.1", "0"), "endTime", "out-of-range", "greater than 0");
  expect_fault(edited("[0, 1]", "[1, 1]"), "domain[1]", "out-of-range", "greater than 1");
  expect_fault(edited("[0, 1]", "[-1e308, 1e308]"), "domain", "out-of-range", "too large");
  expect_fault(edited("[0, 1]", "[0.5, 0.5000000000000002]"), "domain", "out-of-range", "too short");
  expect_fault(with(R"("numerics": {"order": 1, "cfl": 0.6})"), "numerics.cfl", "out-of-range", "at most 0.5");
  expect_fault(with(R"("numerics": {"scheme": "hllc", "cfl": 1.1})"), "numerics.cfl", "out-of-range", "at most 1,");
  expect_fault(with(R"("numerics": {"cells": 10.5})"), "numerics.cells", "out-of-range", "whole number from 1");
  expect_fault(with(R"("numerics": {"cells": 1e30})"), "numerics.cells", "out-of-range", "to 20000000");
  expect_fault(with(R"("sources": {"velocity": -1})"), "sources.velocity", "out-of-range", R"(or "instant")");
  const auto reservoir = [](const std::string& state) {
    return with(R"("boundaries": { "left": { "reservoir": { "alpha1": 0.5, "rho1": 1, "p1": 1, )" + state + " } } }");
  };
  expect_fault(reservoir(R"("rho2": 1)"), "boundaries.left.reservoir.p2", "missing", "missing");
  expect_fault(reservoir(R"("rho2": 1, "p2": 1, "u2": 3)"), "boundaries.left.reservoir.u2", "conflict", "at rest");
  expect_fault(with(R"("format": 3)"), "format", "unknown-format", "must be 1 or 2");
}

TEST_CASE("A state must suit its law") {
  expect_fault(edited(R"("p2": 6)", R"("p2": -100)"), "initial.left.p2", "inadmissible", "above -pInf = -100");
  expect_fault(edited(R"("p1": 9)", R"("p1": 0)"), "initial.right.p1", "inadmissible", "not above 0");
  expect_fault(edited(R"("ideal")", R"("nasg", "pInf": 0, "b": 0.5)"), "initial.right.rho1", "inadmissible", "1/b = 2");
  expect_fault(edited(R"("u1": 2)", R"("u1": 1e200)"), "initial.left.rho1", "inadmissible", "overflows");
  expect_fault(with(R"("boundaries": {"right": {"fixed": {"p1": -1}}})"), "boundaries.right.fixed.p1", "inadmissible",
               "not above 0");
  const std::string isentropic = edited(R"("ideal", "gamma": 1.4)", R"("isentropic", "kappa": 3, "gamma": 2)");
  expect_fault(isentropic, "initial.right.p1", "inadmissible", "must be 147");
  CHECK(issues_of(edited(R"("p2": 6)", R"("p2": -99)")).empty());
}

TEST_CASE("A number that is not finite is named like any other fault") {
  for (const char* word : {"NaN", "Infinity", "-Infinity", "inf", "1e999", "-1e999", "null", R"("NaN")"}) {
    expect_fault(edited(R"("u1": 2)", std::string(R"("u1": )") + word), "initial.left.u1", "wrong-type",
                 "finite number");
  }
}

TEST_CASE("A number in quotes is told to drop them") {
  expect_fault(edited("1.4", R"("1.4")"), "phase1.eos.gamma", "wrong-type", "without quotes");
}

TEST_CASE("Keys are known, given once, and not missing") {
  expect_fault(with(R"("numeric": {})"), "numeric", "unknown-key", R"(did you mean "numerics"?)");
  expect_fault(with(R"("numerics": {"CFL": 0.4})"), "numerics.CFL", "unknown-key", R"(did you mean "cfl"?)");
  expect_fault(with(R"("numerics": {"xyzzy": 1})"), "numerics.xyzzy", "unknown-key", R"(use "scheme", "order")");
  expect_fault(edited("1.4", R"(1.4, "pInf": 1)"), "phase1.eos.pInf", "unknown-key", "not a known key");
  expect_fault(edited(R"("ideal")", R"("idael")"), "phase1.eos.type", "unknown-name", R"(did you mean "ideal"?)");
  expect_fault(edited(R"("u2": 11)", R"("u2": 11, "u2": 11)"), "initial.right.u2", "repeated-key", "more than once");
  expect_fault(edited(R"(, "pInf": 100)", ""), "phase2.eos.pInf", "missing", "not below 0");
  expect_fault(edited(R"("u2": 5, )", ""), "initial.left.u2", "missing", "finite number");
  expect_fault(with(R"("a\nb": 1)"), R"(a\nb)", "unknown-key", "not a known key");
}

TEST_CASE("Parts that contradict each other are refused") {
  expect_fault(with(R"("boundaries": {"left": "periodic"})"), "boundaries.right", "conflict", "periodic");
  const std::string one_cv = edited("1.4", R"(1.4, "cv": 700)", with(R"("sources": {"temperature": 1})"));
  expect_fault(one_cv, "sources.temperature", "conflict", "phase 2's stiffened law has none");
  const std::string s = state;
  expect_fault(with_initial(R"({"x0": 0.5, "regions": [{)" + s + "}]}"), "initial", "conflict", "only one");
  expect_fault(with_initial(R"({"regions": [{"until": 1, )" + s + "}]}"), "initial.regions[0].until", "conflict",
               "last");
  expect_fault(with_initial(R"({"regions": [{"until": 0.5, )" + s + R"(}, {"until": 0.4, )" + s + "}, {" + s + "}]}"),
               "initial.regions[1].until", "out-of-range", "greater than 0.5 and at most 1");
}

TEST_CASE("A profile's columns match its points") {
  const std::string profile = with_initial(R"({"profile": {"x": [0, 1], "alpha1": [0.5, 0.5], "rho1": [1, 2],
    "u1": [0, 0], "p1": [1, 1], "rho2": [1, 1], "u2": [0, 0], "p2": [1, 1]}})");
  expect_fault(edited("[1, 2]", "[1]", profile), "initial.profile.rho1", "wrong-type", "2 numbers");
  expect_fault(edited("[1, 2]", "[1, 0]", profile), "initial.profile.rho1[1]", "out-of-range", "greater than 0");
  expect_fault(edited(R"("x": [0)", R"("x": [2)", profile), "initial.profile.x[1]", "out-of-range", "before it, 2");
}

TEST_CASE("Broken JSON is placed by line and column") {
  expect_fault(edited("0.1,", "0.1"), "", "syntax", "line 4, column 10: a comma is missing");
  expect_fault(edited("1.4", "1,4"), "", "syntax", "line 4, column 52: a number stands where a key should");
  expect_fault(edited("[0, 1]", "[0, 1,]"), "", "syntax", "line 2, column 19: remove the comma");
  expect_fault("{\r\n\r\n \"é\": 'a'}", "", "syntax", "line 3, column 7");
  expect_fault(std::string(plain_problem.substr(0, 40)), "", "syntax", "ends before");
  expect_fault(" \n", "", "syntax", "empty");
  for (const auto& [text, words] : {std::pair(R"({"a" 1})", "column 6: a colon is missing"),
                                    {R"({"a": })", "a value is missing"},
                                    {R"({"a": [1 22]})", "a comma is missing"},
                                    {R"({"a": 1 "inf": 2})", "a comma is missing"},
                                    {R"({"a": 1,25})", "needs a point"},
                                    {R"({"a": 1, {}})", "a key is missing"},
                                    {R"({"a": [1}})", "this } is out of place"},
                                    {R"({"a": 1}})", "this } is out of place"},
                                    {R"({"a": .5})", R"(".5" is not JSON)"},
                                    {R"({"a": True})", R"("True" is not JSON)"},
                                    {R"({"a": "C:\data"})", "write a backslash"},
                                    {"{\"a\": \"b,\n\"c\": 1}", "line 1, column 10: a closing quote is missing"}})
    expect_fault(text, "", "syntax", words);
  expect_fault("[]", "", "wrong-type", "must be an object");
}

TEST_CASE("All the faults of a file that parses are listed at once") {
  std::string text = with(R"("endTime": 1, "numerics": {"cfl": 2, "cels": 1})");
  text = edited("1.4", "0.5", edited(R"("u2": 5)", R"("u2": "NaN")", edited("0.5", "7", edited("12", "-200", text))));
  std::vector<std::string> paths;
  for (const Issue& issue : issues_of(text)) paths.push_back(issue.path);
  CHECK(paths == std::vector<std::string>{"endTime", "phase1.eos.gamma", "initial.x0", "initial.left.u2",
                                          "initial.right.p2", "numerics.cels", "numerics.cfl"});
}

TEST_CASE("Input beyond the limits is refused") {
  expect_fault(std::string(limits::file_bytes + 1, ' '), "", "too-large", "16 MiB");
  CHECK(issues_of(std::string(1'000'000, '[')).at(0).code == "too-deep");

  std::string keys = "{";
  std::string regions = R"({"regions": [)";
  for (int i = 0; i < 1000; ++i) {
    keys += "\"" + std::to_string(i) + "\": 0,";
    regions += "{},";
  }
  CHECK(issues_of(keys).at(0).code == "too-large");
  const std::vector<Issue> many = issues_of(with_initial(regions + "{}]}"));
  CHECK(many.size() == limits::listed_issues + 1);
  CHECK(many.back().code == "too-many");
}

}  // namespace bnlab::test
