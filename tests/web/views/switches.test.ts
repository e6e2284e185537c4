// The editor's ends, new problems and switches give what people mean, and lose nothing.
import { describe, expect, test } from "vitest";
import { setProbes } from "../../../web/src/kit/probes.ts";
import { anyUnit, readQuantity } from "../../../web/src/kit/typed-quantity.ts";
import { withFormulas } from "../../../web/src/session/formulas.ts";
import { setAt } from "../../../web/src/session/json.ts";
import { newPipe, newProblems, newTube } from "../../../web/src/views/editor/new-problem.ts";
import { newEnd, purposeOf, purposes } from "../../../web/src/kit/purposes.ts";
import { asOneFluid, asTwoPhases, givenBy, withMaterial } from "../../../web/src/views/editor/restate.ts";
import { switched } from "../../../web/src/views/editor/switches.ts";
import { lab, plainRun, sessionOf } from "../workbench/lab.ts";

/** A switch that is flipped and a form that is typed in, as the editor does both. */
function bench(value, from, convert) {
  let asides = new Map();
  return {
    flip(to) {
      ({ value, asides } = switched(value, asides, { name: "it", from, to, convert }));
      from = to;
      return value;
    },
    type: (path, number) => (value = setAt(value, path, number)),
  };
}
const fluids = (problem, option, before) => (option === "one" ? asOneFluid(problem) : asTwoPhases(problem, before));
const faults = (problem) => lab.validate(problem).issues;
const airDensity = (p, T) => p / (287 * T);

describe("an end", () => {
  const { state } = newPipe.initial;

  test("that is a valve gives Joukowsky's surge, rho c u", () => {
    const right = newEnd("valve", "right", "open", state);
    const { fields } = plainRun({ ...newPipe, boundaries: { right } }, { cells: 50 }, 0.03);
    expect((fields.p1.at(-1) - state.p) / (998.2 * 1482)).toBeCloseTo(1, 1);
  });

  test("takes from the state beside it only what its purpose gives", () => {
    const beside = { alpha1: 0.5, u: 3, v: 4, p: 1e5, T: 300 };
    expect(
      ["valve", "outlet", "inlet", "reservoir", "fixed"].map((name) => newEnd(name, "top", "open", beside)),
    ).toEqual([
      { fixed: { v: 0 } },
      { fixed: { p: 1e5 } },
      { fixed: { alpha1: 0.5, T: 300, u: 3, v: 4 } },
      { reservoir: { alpha1: 0.5, T: 300, p: 1e5 } },
      { fixed: {} },
    ]);
  });

  test("of every purpose is valid, and is shown as what was chosen", () => {
    for (const problem of [newTube, newPipe, lab.preset("chs-1")]) {
      for (const name of Object.keys(purposes)) {
        const end = newEnd(name, "left", "open", problem.initial.left ?? problem.initial.state);
        expect(faults({ ...problem, boundaries: { left: end, right: end } }), name).toEqual([]);
        expect(purposeOf(end, "left")).toBe(name);
      }
    }
    expect(purposeOf({ fixed: { u: 0, p: 1 } }, "left")).toBe("fixed");
  });
});

test.each(newProblems)("a new $name is in named materials, and runs with no warning", ({ problem }) => {
  const solver = lab.createSolver(problem, { cells: 20 });
  solver.advanceTo(problem.endTime);
  expect([solver.notices, problem.phase1.eos, problem.phase2?.eos]).toEqual([[], undefined, undefined]);
  solver.dispose();
});

describe("By temperature", () => {
  test("gives real densities, and the temperature back", () => {
    const byDensity = givenBy(lab, newTube, newTube.initial.left, "rho");
    expect(byDensity).toEqual({
      ...{ alpha1: 0.5, u: 0, p: 1e6 },
      ...{ rho1: expect.closeTo(airDensity(1e6, 293.15), 4), rho2: expect.closeTo(1000, -1) },
    });
    const { T, T1 = T, T2 = T } = givenBy(lab, newTube, byDensity, "T");
    expect([T1, T2]).toEqual([expect.closeTo(293.15, 3), expect.closeTo(293.15, 3)]);
  });

  test("leaves alone a phase that has no temperature", () => {
    const problem = { ...newTube, phase2: { material: "epoxy" } };
    const state = { alpha1: 0.5, u: 0, p: 1e5, rho1: airDensity(1e5, 400), rho2: 1185 };
    expect(givenBy(lab, problem, state, "T")).toEqual({ alpha1: 0.5, u: 0, p: 1e5, T1: 400, rho2: 1185 });
  });
});

describe("One fluid", () => {
  test("is valid for every preset, there and back, and with an edit between changes nothing else", () => {
    for (const { name } of lab.presets().filter(({ hasBodies }) => !hasBodies)) {
      const problem = withFormulas(lab.preset(name));
      const [from, to] = problem.phase2 ? ["two", "one"] : ["one", "two"];
      const { flip, type } = bench(problem, from, fluids);
      expect(faults(flip(to)), name).toEqual([]);
      type(["title"], "Mine");
      expect(flip(from), name).toEqual({ ...problem, title: "Mine" });
    }
  });

  test("brings water back at its own density, beside the air as it was edited", () => {
    const problem = withFormulas(lab.preset("water-air"));
    const { flip, type } = bench(problem, "two", fluids);
    flip("one");
    type(["initial", "right", "rho"], 7);
    type(["initial", "right", "p"], 3e5);
    const { rho1, rho2, p, p1 = p, p2 = p } = flip("two").initial.right;
    expect([rho1, rho2, p1, p2]).toEqual([7, problem.initial.right.rho2, 3e5, 3e5]);
  });

  test("keeps the water of a pipe that has a trace of air, and a valve stays a valve", () => {
    const one = asOneFluid(lab.preset("simpson"));
    expect([one.phase1.name, one.initial.state.rho]).toEqual(["water", 998.2]);
    expect(asTwoPhases(one).boundaries.right).toEqual({ fixed: { u: "speed * max(0, 1 - t / closing)" } });
  });
});

describe("a change of material", () => {
  const gas = {
    ...{ domain: [0, 1], endTime: 1e-3, phase1: { material: "air" } },
    initial: {
      x0: 0.5,
      left: { rho: airDensity(5e5, 320), u: 0, p: 5e5 },
      right: { rho: "1.2 * (1 + x / 50)", u: 0, p: 1e5 },
    },
    boundaries: { left: { fixed: { rho: airDensity(5e5, 320), u: 1 } } },
  };

  test("gives water its density in every state and end, and keeps a formula", () => {
    const water = withMaterial(lab, gas, 1, "saturated-water");
    expect(water.phase1.at).toBeCloseTo(320, 3);
    // Water at 320 K has 989.4 kg/m³.
    for (const { rho } of [water.initial.left, water.boundaries.left.fixed]) expect(rho).toBeCloseTo(989.6, 0);
    expect(water.initial.right.rho).toMatch(/ \* \(1.2 \* \(1 \+ x \/ 50\)\)$/);
    expect(plainRun(water, { cells: 4 }, 0).fields.rho1[2] / 1000).toBeCloseTo(1, 1);
  });

  test("gives a law of one's own back, after other materials and an edit", () => {
    const problem = withFormulas(lab.preset("jwl-shyue"));
    const { flip, type } = bench(problem, "", (version, name) => withMaterial(lab, version, 1, name));
    flip("helium");
    type(["endTime"], 1e-6);
    flip("water");
    expect(flip("")).toEqual({ ...problem, endTime: 1e-6 });
  });

  test("is valid for every material, and a way through all of them leads back to the start", () => {
    for (const [problem, phase] of [
      [gas, 1],
      [newTube, 2],
      [lab.preset("water-column"), 2],
    ]) {
      const from = problem[`phase${phase}`].material ?? "";
      const { flip } = bench(problem, from, (version, name) => withMaterial(lab, version, phase, name));
      for (const { name } of lab.materials()) if (name !== from) expect(faults(flip(name)), name).toEqual([]);
      expect(flip(from)).toEqual(problem);
    }
  });
});

test.each([
  ["50 ms", 0.05],
  ["2.5e1 bar", 2.5e6],
  ["20 °C", 293.15],
  ["3 m/s", 3],
  ["3 mm", 0.003],
  ["7", 7],
  ["5k", undefined],
  ["4 apples", undefined],
])("a parameter reads %s", (text, value) => {
  expect(readQuantity(text, anyUnit).value).toBe(value);
});

test("a probe is added on the screen beside a fault, and Undo takes it from there", () => {
  const session = sessionOf("chs-1");
  const rho = ["initial", "left", "rho1"];
  session.draft.set(rho, -1);
  expect(setProbes(session, [{ x: 0.25 }])).toEqual([]);
  expect([session.problem.probes, session.draft.get(rho)]).toEqual([[{ x: 0.25 }], -1]);
  session.draft.undo();
  expect([session.problem.probes, session.draft.get(rho)]).toEqual([undefined, -1]);
  session.draft.redo();
  session.draft.set(rho, 2);
  expect(session.problem).toMatchObject({ probes: [{ x: 0.25 }], initial: { left: { rho1: 2 } } });
});
