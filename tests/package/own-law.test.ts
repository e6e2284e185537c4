// The manual's van der Waals gas, added to a copy of the laws as the manual says, and put through the exchanges.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { root, scratch } from "../cli/bnlab.ts";
import { shell, writeFiles } from "./outside.ts";

const read = (path: string) => readFileSync(join(root, path), "utf8");

test("the manual's van der Waals gas exchanges heat and mass, and boils as Maxwell's construction says", async () => {
  const folder = scratch(onTestFinished);
  const [law] = read("docs/laws.md").match(/struct VanDerWaals \{[^]*?\n\};/) ?? [];
  const list = read("cpp/eos/law.hpp").replace(
    /using Law = std::variant<(.*)>;/,
    `${law}\nusing Law = std::variant<$1, VanDerWaals>;`,
  );
  writeFiles(folder, { "eos/law.hpp": list });
  const sources = ["base/error.cpp", "eos/*.cpp", "model/sources.cpp", "model/sources/stiff.cpp"];
  const printed = await shell(
    `cat ${sources.map((files) => `'${root}'/cpp/${files}`).join(" ")} '${root}/tests/package/own_law.cpp' > all.cpp
     c++ -std=c++20 -I. -I'${root}/cpp' all.cpp && ./a.out`,
    folder,
  );
  const { heat, instant, finite } = JSON.parse(printed);

  // Heat alone, at fixed volumes and with one cv: the mean of the temperatures by mass.
  for (const T of heat) expect(T).toBeCloseTo((0.2 * 1.2 + 0.8 * 0.85) / (0.2 + 0.8), 9);
  // Maxwell's equal areas: along the isotherm, p = 8 T/(3 v - 1) - 3/v^2 has the boiling pressure as its mean.
  for (const [[T, p, vapour, liquid], digits] of [
    [instant, 7],
    [finite, 4],
  ]) {
    const area = (rho: number) => ((8 * T) / 3) * Math.log(3 / rho - 1) + 3 * rho;
    expect(liquid / vapour).toBeGreaterThan(2);
    expect((area(vapour) - area(liquid)) / (1 / vapour - 1 / liquid)).toBeCloseTo(p, digits);
    expect((8 * T) / (3 / vapour - 1) - 3 * vapour ** 2).toBeCloseTo(p, digits);
  }
});
