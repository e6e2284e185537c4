// One small table, saved in every way that the reader promises to take.
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#include <catch2/matchers/catch_matchers_string.hpp>

#include "check/reading.hpp"

using namespace bnlab;
using namespace bnlab::testing;
using Catch::Matchers::ContainsSubstring;

namespace {

void require_the_table(const table::Samples& samples) {
  CHECK(samples.x == Values{0.25, 0.5, 0.75});
  CHECK(samples.fields[1] == Values{1.5, 1, 0.125});
  CHECK(samples.fields[2] == Values{-0.5, 0, 2});
  CHECK(samples.fields[3] == Values{1234.5, 2000, 0.1});
}

constexpr std::string_view spaced_rows = "0.25 1.5 -0.5 1234.5\n0.5 1 0 2000\n0.75 0.125 2 0.1\n";

}  // namespace

TEST_CASE("separators, numbers and line ends do not change the values") {
  const std::string_view text = GENERATE(
      as<std::string_view>(), "x,rho,u,p\n0.25,1.5,-0.5,1234.5\n0.5,1,0,2000\n0.75,0.125,2,0.1",
      "\xEF\xBB\xBFx,rho,u,p\r\n0.25,1.5,-0.5,1234.5\r\n\r\n0.5,1,0,2000\r0.75,0.125,2,0.1\r\n",
      "x, rho, u, p,\n0.25, 1.5, -0.5, 1234.5,\n  \n0.5, 1, 0, 2000,\n0.75, 0.125, +2, .1,\n,,,,\n",
      "sep=;\nx;rho;u;p\n0,25;1,5;-0,5;1234,5\n0,5;1;0;2000\n0,75;0,125;2;1,0E-01\n",
      "x;rho;u;p\n0,25;1,5;-0,5;1.234,5\n0,5;1;0;2.000\n0,75;0,125;2;0,1\n",
      "x\trho\tu\tp\n0,25\t1,5\t\u22120,5\t1\u00A0234,5\n0,5\t1\t0\t2\u00A0000\n0,75\t0,125\t2\t0,1\n",
      "x rho u p\n0,25 1,5 -0,5 1234,5\n0,5 1 0 2000\n0,75 0,125 2 0,1\n",
      "\"x\",\"rho\",\"u\",\"p\"\n\"0,25\",\"1,5\",\"-0,5\",\"1234,5\"\n\"0,5\",1,0,2000\n\"0,75\",\"0,125\",2,\"0,"
      "1\"\n",
      "x,rho,u,p\n0.25,1.5,-0.5,\"1,234.5\"\n0.5,1,0,\"2,000\"\n0.75,0.125,2,0.1\n",
      "x\t\trho\tu\tp\n0.25\t\t1.5\t-0.5\t1234.5\n0.5\t\t1\t0\t\t2000\n0.75\t0.125\t2\t0.1\n",
      "x\trho\tu\tp\n0.25\t 1.5\t -0.5\t 1234.5\t \n0.5 1 0 2000\n0.75\t 0.125\t 2\t 0.1 # last\n",
      "x\tnote\trho\tu\tp\n0.25\t\t1.5\t-0.5\t1234.5\n0.5\ta jump\t1\t0\t2000\n0.75\t\t0.125\t2\t0.1\n",
      "x,rho,u,p,note\n0.25,1.5,-0.5,1234.5,\n0.5,1,0,2000,\n0.75,0.125,2,0.1,\"end, at last\"\n",
      "x rho u p\n2.5D-01 1.5d0-5.0D-01 1.2345Q+03\n5.0-001 1. 0. 2.0+003\n7.5E-001 .125 2 1.0e-1\n",
      ",x,rho,u,p\n0,0.25,1.5,-0.5,1234.5\n1,0.5,1,0,2000\n2,0.75,0.125,2,0.1\n",
      "```\n| x | rho | u | p |\n|---|---|---|---|\n| 0.25 | 1.5 | -0.5 | 1234.5 |\n| 0.5 | 1 | 0 | 2000 |\n"
      "| 0.75 | 0.125 | 2 | 0.1 |\n```\n",
      "p u rho x\n0.1 2 0.125 0.75\n2000 0 1 0.5\n1234.5 -0.5 1.5 0.25\n",
      "t x rho u p\n0.2 -0.25 9 9 9\n0.2 0.25 1.5 -0.5 1234.5\n0.2 0.5 1 0 2000\n0.2 0.75 0.125 2 0.1\n0.2 1.25 9 9 "
      "9\n",
      "TITLE = \"a, b\"\nVARIABLES = \"x\" \"rho\"\n\"u\"\n\"p\"\nZONE T=\"I=9\", I=3, J=1\n DATAPACKING=BLOCK\n"
      "DT=(DOUBLE DOUBLE)\n0.25 0.5\n0.75 1.5 1 0.125 -0.5 1*0 2\n# p\n1234.5, 2000, 0.1\n",
      "variables=x,rho,u,p\nzone i=3\n0.25 0.5 0.75\n1.5 1 0.125\n-0.5 0 2\n1234.5 2000 0.1\n",
      "VARIABLES = x rho u p\nZONE I=3 F=POINT\n0.25 1.5 -0.5\n1234.5\n0.5 1 0 2000\n0.75 0.125 2 0.1\n");
  CAPTURE(text);
  require_the_table(samples_in(text));
}

TEST_CASE("the header is found among titles, comments and units") {
  const std::string header = GENERATE(
      as<std::string>(), "# x rho u p", "%x,rho,u,p\n%m,kg/m3,m/s,Pa", "! X RHO U P\n!", "// x rho u p",
      "x rho u p\nm kg/m3 m/s Pa", "x rho u p\n[m] 1 [m/s] [Pa]\n-----------", "Results of run 12\n\n3 0.2\nx rho u p",
      "A B C D\nx rho u p", "# made by my own code\n# x rho u p\n# one more small remark", "Fields: (x,rho,u,p)",
      "# columns: x rho u p", "# 1:x 2:rho 3:u 4:p", "# [1]=x [2]=rho [3]=u [4]=p",
      "# (1) x (2) mass density (3) u (4) p", "#1 x 2 rho 3 u 4 p", "# x(1) rho(2) u(3) p(4)",
      "# Column 1: x\n# Column 2: density\n# Column 3: u\n# Column 4: p", "x [m] rho [kg / m3] u (m/s) p (Pa)",
      "x/m rho/(kg/m3) u/(m/s) p/Pa", "#  Position   Mass density   X velocity   Pressure",
      "x gas density gas velocity gas pressure", "\"x\" \"rho 1\" \"u 1\" \"p 1\"", "x ρ₁ u₁ p₁",
      "x\u00A0rho\u00A0\u00A0u p", "$x$ $\\rho_1$ $u_1$ $p_1$", "x[\xB5m] rho u p",
      "VARIABLES = \"x\", \"rho\", \"u\", \"p\"", "# VARIABLES = \"x\", \"rho\", \"u\", \"p\"");
  CAPTURE(header);
  require_the_table(samples_in(header + '\n' + std::string(spaced_rows)));
}

TEST_CASE("UTF-16 is read in both byte orders, with or without its mark") {
  const bool big_endian = GENERATE(false, true);
  const bool marked = GENERATE(false, true);
  std::string bytes;
  if (marked) bytes = big_endian ? "\xFE\xFF" : "\xFF\xFE";
  for (const char c : "x rho u p\r\n" + std::string(spaced_rows)) {
    bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  }
  require_the_table(samples_in(bytes));
}

TEST_CASE("a file with no header is read by a list of columns") {
  CHECK_THROWS_WITH(samples_in(spaced_rows), "the file has no header");
  require_the_table(samples_in(spaced_rows, "x, RHO1, u, p1"));
  require_the_table(samples_in("3 0.2\n" + std::string(spaced_rows), "x,rho1,u1,p1"));
  CHECK(samples_in(spaced_rows, "x,-,-,alpha2").fields[0][2] == 0.9);
  CHECK_THROWS_WITH(samples_in(spaced_rows, "x,rho1"), ContainsSubstring("2 names but the file has 4 columns"));
  CHECK_THROWS_WITH(samples_in(spaced_rows, "x,p1,p1,-"), ContainsSubstring("p1 is given twice"));
  CHECK_THROWS_WITH(samples_in(spaced_rows, "x,rh0,-,-"), ContainsSubstring("\"rh0\" is none of"));
  CHECK_THAT(all_of(samples_in(spaced_rows, "-,rho1,-,-").notices), ContainsSubstring("3 equal cells"));
}

TEST_CASE("numbers at the edges of the range") {
  CHECK(table::read_number("1.0-100").value == 1e-100);
  CHECK(table::read_number("-2.5+100").value == -2.5e100);
  CHECK(table::read_number("1e-400").value == 0);
  CHECK(table::read_number("1e400").kind == table::Number::Kind::not_finite);
  for (const char* text : {"1-100", "1.0-10", "2024-01-02", "1.2.3", "1e", "+-1", "0x10", "1,23.5", "-", "+", "1 2"}) {
    CAPTURE(text);
    CHECK_FALSE(table::read_number(text).is_numeric());
  }
}

TEST_CASE("the time is taken from a column, a title or a zone") {
  CHECK(samples_in("time x rho\n0.2 0 1\n0.2 1 2\n").time == 0.2);
  CHECK(samples_in("# Sod's tube at t = 0.25 s, dt = 1\nx rho\n0 1\n1 2\n").time == 0.25);
  CHECK(samples_in("VARIABLES = x rho\nZONE SOLUTIONTIME=3e-2\n0 1\n1 2\n").time == 0.03);
  CHECK_FALSE(samples_in("# T = 300, dt = 1\nx rho T\n0 1 300\n1 2 300\n").time);
}
