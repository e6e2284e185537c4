import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { load } from "../../web/src/engine/index.ts";
import { quantityAxis, valueText } from "../../web/src/kit/units.ts";

const lab = await load();

function atRest(first, second, sources) {
  const state = { alpha1: 0.5, rho1: first.rho, u1: 0, p1: first.p, rho2: second.rho, u2: 0, p2: second.p };
  const initial = { x0: 0.5, left: state, right: state };
  return { domain: [0, 1], endTime: 1e-4, phase1: { eos: first.eos }, phase2: { eos: second.eos }, initial, sources };
}

test("every material is a valid phase at its typical state", () => {
  const materials = lab.materials();
  expect(materials.map(({ name }) => name)).toEqual(expect.arrayContaining(["air", "helium", "liquid-water", "steam"]));
  for (const material of materials) expect(lab.validate(atRest(material, material, {})).issues).toEqual([]);
});

test("a liquid and its vapour are at their boiling point", () => {
  const materials = lab.materials();
  const pairs = materials.filter(({ partner }) => partner);
  expect(pairs).toHaveLength(12);
  for (const material of pairs) {
    const partner = materials.find(({ name }) => name === material.partner);
    const sources = { pressure: "instant", temperature: "instant", chemical: "instant" };
    const solver = lab.createSolver(atRest(material, partner, sources), { cells: 1 });
    solver.step();
    expect(solver.field("p1")[0] / material.p).toBeCloseTo(1, 2);
    solver.dispose();
  }
});

test("heat and mass transfer are refused for a material without a temperature", () => {
  const [air, epoxy] = ["air", "epoxy"].map((name) => lab.materials().find((material) => material.name === name));
  for (const key of ["temperature", "chemical"]) {
    const { issues } = lab.validate(atRest(air, epoxy, { [key]: 1 }));
    expect(issues).toHaveLength(1);
    expect(issues[0].message).toContain("cv");
  }
});

test("a preset's Noble-Abel water is the material, with no figure rounded", () => {
  const { eos } = lab.materials().find(({ name }) => name === "liquid-water-nasg");
  expect(lab.preset("water-air-nasg").phase2.eos).toEqual(eos);
});

const realStates = readFileSync(new URL("real-densities.csv", import.meta.url), "utf8")
  .split("\n")
  .map((line) => line.split(","))
  .map(([fluid, ...numbers]) => ({ fluid, T: Number(numbers[0]), p: Number(numbers[1]), rho: Number(numbers[2]) }));

/** The density that a phase is given and what is said of its range, or why it is refused. */
function filled(phase1, state) {
  const problem = { format: 2, domain: [0, 1], endTime: 1, phase1, initial: { state: { u: 0, ...state } } };
  const [refusal] = lab.validate(problem).issues;
  if (refusal?.code === "material-range") return { refusal: refusal.message };
  const solver = lab.createSolver(problem, { cells: 1 });
  const [rho] = solver.field("rho");
  solver.dispose();
  return { rho, notice: lab.validate(problem).notices.find(({ code }) => code === "material-range")?.message };
}

const fitted = [275, 300, 400, 460, 480, 500, 520, 550, 580, 590, 600, 610, 625].flatMap((at) => [
  [{ material: "saturated-water", at }, "water-liquid", 4],
  [{ material: "saturated-steam", at }, "water-gas", 2],
]);

test.for([
  [{ material: "air" }, "air", 25],
  [{ material: "helium" }, "helium", 6],
  [{ material: "liquid-water" }, "water-liquid", 20],
  [{ material: "liquid-water-nasg" }, "water-liquid", 40],
  [{ material: "steam" }, "water-gas", 50],
  [{ material: "steam-nasg" }, "water-gas", 50],
  [{ material: "liquid-dodecane" }, "dodecane-liquid", 15],
  [{ material: "dodecane-vapour" }, "dodecane-gas", 10],
  ...fitted,
])("%j has the density of %s to a tenth, wherever it gets no notice", ([phase, fluid, least]) => {
  const inside = realStates
    .filter((real) => real.fluid === fluid && !(Math.abs(real.T - phase.at) > 30))
    .map((real) => ({ real, ...filled(phase, { p: real.p, T: real.T }) }))
    .filter(({ notice, refusal }) => !notice && !refusal);
  expect(inside.filter(({ real, rho }) => Math.abs(rho / real.rho - 1) > 0.1)).toEqual([]);
  expect(inside.length).toBeGreaterThanOrEqual(least);
});

test("water for shocks follows real water as it is compressed, and is refused where it would be too dense", () => {
  const states = realStates.filter(({ fluid }) => fluid === "water-compressed");
  expect(states).toHaveLength(8);
  for (const { p, T, rho: real } of states) {
    const isentropic = 1000 * ((p + 6e8) / 6.001e8) ** (1 / 4.4);
    expect(Math.abs(isentropic / real - 1)).toBeLessThan(0.1);
    expect(filled({ material: "water" }, { p, rho: isentropic }).notice).toBeUndefined();
    const byTemperature = (p + 6e8) / (3.4 * 602.1 * T);
    expect(filled({ material: "water" }, { p, T }).refusal !== undefined).toBe(byTemperature > 1.1 * real);
  }
});

test.for([
  [{ material: "water" }, "water-liquid"],
  [{ material: "liquid-water" }, "water-liquid"],
  [{ material: "liquid-water-nasg" }, "water-liquid"],
  [{ material: "saturated-water", at: 300 }, "water-liquid"],
  [{ material: "saturated-water", at: 550 }, "water-liquid"],
  [{ material: "liquid-dodecane" }, "dodecane-liquid"],
])("%j by pressure and temperature has the density of %s to a tenth, or is refused", ([phase, fluid]) => {
  const accepted = realStates
    .filter((real) => real.fluid === fluid)
    .map((real) => ({ real, ...filled(phase, { p: real.p, T: real.T }) }))
    .filter(({ refusal }) => !refusal);
  expect(accepted.filter(({ real, rho }) => Math.abs(rho / real.rho - 1) > 0.1)).toEqual([]);
  expect(accepted.length).toBeGreaterThan(3);
});

test("water that would be too dense is refused wherever it is stated, with the material to take", () => {
  const hot = { u: 0, p: 1e6, T: 440 };
  const tube = { format: 2, domain: [0, 1], endTime: 1, phase1: { material: "liquid-water" }, initial: { state: hot } };
  const issues = (change) => lab.validate({ ...tube, ...change }).issues;
  const cold = { p: 1e5, T: 300 };
  expect(issues({})).toEqual([]);
  expect(issues({ initial: { state: { ...hot, ...cold } } })).toEqual([
    {
      path: "initial.state.T",
      code: "material-range",
      message: expect.stringMatching(/1360 kg\/m³, where water has about 997.*"iapws-water"/),
    },
  ]);
  expect(issues({ initial: { state: { ...hot, T: "x < 0.9 ? 440 : 300" } } })).toHaveLength(1);
  expect(issues({ boundaries: { left: { reservoir: cold } } })).toHaveLength(1);
  expect(issues({ boundaries: { left: { fixed: cold } } })).toHaveLength(1);
});

test("a notice of range names the bound that is broken, and a material that does better", () => {
  const cold = filled({ material: "liquid-water" }, { p: 1e5, rho: 1360 });
  expect(cold.notice).toMatch(/temperature 299.95\d* K .* 400 to 570 K .*"iapws-water"/);
  expect(filled({ material: "saturated-water", at: 300 }, { p: 1e5, T: 300 }).rho / 996.6).toBeCloseTo(1, 2);
  expect(filled({ material: "air" }, { p: 1e6, T: 125 }).notice).toMatch(/0 to 625000 Pa at its temperature$/);
});

function mixture(first, second, sources = {}) {
  const initial = { state: { alpha1: 0.5, u: 0, p: 1e5, rho1: 1, rho2: 1000 } };
  return { format: 2, domain: [0, 1], endTime: 1, units: "SI", phase1: first, phase2: second, initial, sources };
}

test.for([
  ["steam", "water", '"steam" goes with "liquid-water"'],
  ["steam", "liquid-water-nasg", '"liquid-water-nasg" goes with "steam-nasg"'],
  ["air", "liquid-water", '"liquid-water" goes with "steam"'],
  ["air", "water", '"iapws-water"'],
])("%s and %s may exchange heat, but not mass", ([first, second, words]) => {
  const issues = (sources) => lab.validate(mixture({ material: first }, { material: second }, sources)).issues;
  expect(issues({ temperature: "instant", chemical: 0 })).toEqual([]);
  for (const chemical of ["instant", 1, { time: 1e-3 }])
    expect(issues({ chemical })).toEqual([
      { path: "sources.chemical", code: "conflict", message: expect.stringContaining(words) },
    ]);
});

test.for([
  [{ material: "water" }, "J/(kg K)"],
  [{ material: "epoxy" }, undefined],
  [{ eos: { type: "ideal", gamma: 1.4, cv: 718 } }, "J/(kg K)"],
  [{ eos: { type: "ideal", gamma: 1.4 } }, undefined],
])("the entropy of %j has the unit %s", ([phase, unit]) => {
  const { problem } = lab.validate(mixture({ material: "air" }, phase));
  expect(["s1", "s2", "p2"].map((name) => quantityAxis(problem, name).unit)).toEqual(["J/(kg K)", unit, "Pa"]);
  expect(valueText(problem, "s2", 2).includes("J")).toBe(unit !== undefined);
});
