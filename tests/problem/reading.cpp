// Good input, however it was saved, means what it says.
#include <catch2/catch_test_macros.hpp>

#include "problem/documents.hpp"
#include "problem/keys.hpp"
#include "problem/law_format.hpp"
#include "problem/parse.hpp"
#include "problem/presets.hpp"
#include "problem/write.hpp"
#include "support/ends.hpp"

namespace bnlab::test {
namespace {

std::string canonical(std::string_view text) { return to_json(read_problem(text)).dump(); }

/// Whether every value of `part` stands unchanged in `whole`, apart from zeros and falses that are defaults.
bool contains(const Json& whole, const Json& part) {
  if (!part.is_object() && !part.is_array()) return whole.number() == part.number() && whole.string() == part.string();
  bool result = whole.items().size() == part.items().size();
  for (std::size_t i = 0; result && i < part.items().size(); ++i) result = contains(whole.items()[i], part.items()[i]);
  for (const auto& [key, value] : part.members()) result = result && contains(whole[key], value);
  return result;
}

}  // namespace

TEST_CASE("Each value lands in its place, and the defaults are the documented ones") {
  const Problem problem = read_problem(plain_problem);
  const auto& data = std::get<RiemannData>(problem.initial);
  CHECK(data.x0 == 0.5);
  CHECK(data.left == Primitive{0.3, 1, 2, 3, 4, 5, 6});
  CHECK(data.right == Primitive{0.8, 7, 8, 9, 10, 11, 12});
  CHECK(std::get<Stiffened>(problem.laws.phase2).p_inf == 100);
  const Json written = to_json(problem);
  CHECK(written["boundaries"].dump() == R"({"left":"open","right":"open"})");
  CHECK(written["sources"].dump() == "{}");
  CHECK(written["numerics"].dump() ==
        R"({"scheme":"sided","order":2,"cells":100,"cfl":0.9,"limiter":"mc","whitham":"initial"})");
  CHECK(notices(problem).empty());
}

TEST_CASE("A reservoir is at rest, and takes an absent phase from the state beside it") {
  const std::string text =
      with(R"("boundaries": {"right": {"reservoir": {"alpha1": 0, "rho2": 2, "u2": 0, "p2": 3}}})");
  CHECK(read_problem(canonical(text)).side(1).back().reservoir == Primitive{0, 7, 0, 9, 2, 0, 3});
}

TEST_CASE("Boundaries, sources and numerics are read and written back") {
  const std::string text = with(R"("boundaries": {"left": "wall", "right": {"fixed": {"u1": -2, "p2": 3}}},
    "sources": {"velocity": "instant", "pressure": 2.5, "gravity": -9.81, "evaporationOnly": true},
    "numerics": {"scheme": "rusanov", "order": 2, "cells": 1e3, "cfl": 0.9, "limiter": "vanLeer", "whitham": "fan",
                 "allowCrawl": true})");
  const Problem problem = read_problem(text);
  CHECK(left_end(problem).kind == Boundary::Kind::wall);
  CHECK(right_end(problem).fixed[6] == 3);
  CHECK(!right_end(problem).fixed[0]);
  CHECK(problem.sources.velocity == instant);
  CHECK(problem.sources.pressure == 2.5);
  CHECK(problem.numerics.scheme == Scheme::rusanov);
  CHECK(problem.numerics.limiter == Limiter::van_leer);
  CHECK(problem.numerics.whitham == Whitham::fan);
  CHECK(contains(to_json(problem), parse_json(text).value));
}

TEST_CASE("A byte order mark, line ends, comments and the encoding change nothing") {
  const std::string text = with(R"("title": "Hérard – 1 €")");
  const std::string expected = canonical(text);
  std::string crlf;
  for (const char c : text) crlf += c == '\n' ? std::string("\r\n") : std::string(1, c);
  CHECK(canonical("\xEF\xBB\xBF" + crlf) == expected);
  CHECK(canonical("// first\n" + edited("0.1,", "/* s */ 0.1, // end\n", text) + "// last") == expected);
  CHECK(canonical(with("\"title\": \"H\xE9rard \x96 1 \x80\"")) == expected);
  CHECK(canonical(edited("{", R"({"savedBy": "bnlab", "description": null,)", text)) == expected);

  std::u16string wide = u"\uFEFF{\"title\": \"Hérard – 𝛼\",";
  wide.append(plain_problem.begin() + 1, plain_problem.end());
  std::string little_endian;
  std::string big_endian;
  for (const char16_t unit : wide) {
    little_endian += {static_cast<char>(unit), static_cast<char>(unit >> 8U)};
    big_endian += {static_cast<char>(unit >> 8U), static_cast<char>(unit)};
  }
  CHECK(read_problem(little_endian).title == "Hérard – 𝛼");
  CHECK(read_problem(big_endian).title == "Hérard – 𝛼");
}

TEST_CASE("An absent phase takes the values of the nearest state that has it") {
  const Problem problem = read_problem(with_initial(R"({"regions": [
    {"until": 0.1, "alpha1": 0, "rho2": 2, "u2": 3, "p2": 4},
    {"until": 0.2, "alpha1": 1, "rho1": 5, "u1": 6, "p1": 7},
    {"until": 0.3, "alpha1": 1, "rho1": 8, "u1": 9, "p1": 10, "u2": -1},
    {"alpha1": 0.5, "rho1": 11, "u1": 12, "p1": 13, "rho2": 14, "u2": 15, "p2": 16}]})"));
  const std::vector<Primitive>& states = std::get<Regions>(problem.initial).states;
  CHECK(states[0] == Primitive{0, 5, 6, 7, 2, 3, 4});
  CHECK(states[1] == Primitive{1, 5, 6, 7, 2, 3, 4});
  CHECK(states[2] == Primitive{1, 8, 9, 10, 14, -1, 16});
  CHECK(notices(problem).empty());

  const Problem nowhere = read_problem(with_initial(R"({"regions": [{"alpha1": 1, "rho1": 2, "u1": 3, "p1": 4}]})"));
  CHECK(std::get<Regions>(nowhere.initial).states[0] == Primitive{1, 2, 3, 4, 2, 3, 4});
}

TEST_CASE("An isentropic phase's pressure follows from its density") {
  std::string text = edited(R"("ideal", "gamma": 1.4)", R"("isentropic", "kappa": 3, "gamma": 2)");
  text = edited(R"("p1": 9, )", "", text);
  CHECK(std::abs(std::get<RiemannData>(read_problem(text).initial).right.p1 - 147) < 1e-12);
}

TEST_CASE("Overrides are checked with the file, and replace its faults") {
  const Json hllc = parse_json(R"({"endTime": 2, "numerics": {"scheme": "hllc"}})").value;
  const Problem problem = read_problem(with(R"("numerics": {"order": 1, "cfl": 0.9, "cells": 7})"), hllc);
  CHECK(problem.end_time == 2);
  CHECK(problem.numerics.cells == 7);
  CHECK_THROWS_AS(revised(problem, parse_json(R"({"numerics": {"scheme": "relaxation"}})").value), InputError);
}

TEST_CASE("Every preset is valid, described, and survives being written") {
  CHECK(preset_names().at(0) == "chs-1");
  for (const std::string_view name : preset_names()) {
    INFO(std::string(name));
    const Problem problem = preset(name);
    for (const std::string& text : {problem.title, problem.description, problem.group}) CHECK(!text.empty());
    CHECK(canonical(to_json(problem).pretty()) == to_json(problem).dump());
  }
}

TEST_CASE("Numbers are written so that they read back exactly") {
  for (const double value : {0.1, 1.0 / 3, 5e-324, 1.7976931348623157e308, 1e22, 123456789012345678.0, -1e-9}) {
    CHECK(parse_json(Json(value).dump()).value.number() == value);
  }
}

TEST_CASE("The schema's examples make a valid law of each type") {
  const Json described = schema()["laws"];
  CHECK(described.items().size() == std::variant_size_v<Law> + 3);  // The four real fluids are one type.
  for (const Json& law : described.items()) {
    Json eos = Json().set("type", law["type"]);
    for (const Json& key : law["parameters"].items()) {
      if (key["required"].boolean()) eos.set(key["key"].string(), key["example"]);
    }
    std::vector<Issue> issues;
    const std::optional<Law> read = read_law(Node(&eos, "eos", issues));
    INFO(eos.dump() << InputError(issues).what());
    REQUIRE(read);
    CHECK(to_json(*read).dump() == eos.dump());
  }
}

}  // namespace bnlab::test
