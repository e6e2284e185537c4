import { expect, test } from "vitest";
import { load } from "../../../web/src/engine/index.ts";
import { spaceTime } from "../../../web/src/engine/jobs/space-time.ts";
import { theorems } from "../../../web/src/views/guarantees/theorems.ts";

const lab = await load();

function finish(job) {
  for (;;) {
    const { done, value } = job.next();
    if (done) return value;
  }
}

function withNumerics(name, numerics) {
  const problem = lab.preset(name);
  return { ...problem, numerics: { ...problem.numerics, ...numerics } };
}

test("each theorem is reported as broken when its measurement is", () => {
  const solver = lab.createSolver("chs-1", { whitham: "fan" });
  solver.step(10);
  const [measured, entropy] = [solver.guarantees(), solver.entropyProduction()];
  solver.dispose();
  const verdicts = (change, production = entropy) =>
    theorems({ ...measured, ...change }, production).map(({ holds }) => holds);
  expect(verdicts({})).toEqual([true, true, true]);
  expect(verdicts({ drift: { ...measured.drift, energy: null } })).toEqual([true, true, true]);
  expect(verdicts({ drift: { ...measured.drift, mass2: -1e-8 } })).toEqual([false, true, true]);
  expect(verdicts({ minima: { ...measured.minima, e1: 0 } })).toEqual([true, false, true]);
  expect(verdicts({ minima: { ...measured.minima, alpha1: 0 } })).toEqual([true, true, true]);
  expect(verdicts({ minima: { ...measured.minima, alpha1: -1e-20 } })).toEqual([true, false, true]);
  expect(verdicts({}, { ...entropy, phase2: entropy.phase2.with(3, -1e-6) })).toEqual([true, true, false]);
  expect(verdicts({}, { reason: "none" })).toEqual([true, true, undefined]);
});

test("the guarantees say what was rounded off, and ask nothing of a phase that is nowhere", () => {
  const state = { alpha1: 1, rho1: 1, u: 0, p: 1 };
  const solver = lab.createSolver({ ...lab.preset("chs-1"), initial: { state } });
  solver.step(3);
  const [measured, entropy] = [solver.guarantees(), solver.entropyProduction()];
  solver.dispose();
  const [conservation, positivity] = theorems(measured, entropy);
  expect(conservation.explanation).not.toContain("vanished");
  expect([positivity.holds, positivity.checks.map(({ name }) => name)]).toEqual([true, ["α₁", "ρ₁", "e₁"]]);
  const [rounded] = theorems({ ...measured, roundedOff: { mass1: -2e-9, mass2: 3e-12, energy: -4e-5 } }, entropy);
  expect(rounded.holds).toBe(true);
  expect(rounded.explanation).toMatch(/phase 1 has lost 2e.9 and phase 2 has gained 3e.12 of the whole mass/);
  expect(rounded.explanation).toMatch(/energy has lost 4e.5/);
});

test("one fluid is phase 1 alone, in a run and in its exact solution", () => {
  const { phase1, domain, endTime } = lab.preset("sod");
  const initial = { x0: 0.5, left: { rho: 1, u: 0, p: 1 }, right: { rho: 0.125, u: 0, p: 0.1 } };
  const problem = { phase1, domain, endTime, initial };
  const solver = lab.createSolver(problem);
  const [computed] = solver.snapshot().fields.alpha1;
  solver.dispose();
  expect([computed, lab.exact(problem).states[0].alpha1]).toEqual([1, 1]);
});

test("the last row of a fine run's grid is the run's own end, at the cells kept", () => {
  const problem = withNumerics("chs-1", { cells: 730 });
  const { x, t, fields } = finish(spaceTime(lab, { problem }));
  const solver = lab.createSolver(problem);
  solver.advanceTo(problem.endTime);
  const end = solver.snapshot();
  solver.dispose();
  expect([x.length, t.at(-1)]).toEqual([500, problem.endTime]);
  const cells = Array.from(x, (place) => end.x.findIndex((centre) => Math.abs(centre - place) < 1e-12));
  expect([...fields.p1.slice(-500)]).toEqual(cells.map((cell) => end.fields.p1[cell]));
});

test("a grid keeps the rows before a failure, and a run past its budget is given up", () => {
  const failed = finish(spaceTime(lab, { problem: withNumerics("chs-5", { scheme: "rusanov" }) }));
  expect(failed.failure).toMatch(/cell/);
  expect(failed.t.length).toBeLessThan(201);
  expect(failed.fields.p1).toHaveLength(failed.t.length * failed.x.length);
  const problem = { ...lab.preset("chs-1"), endTime: 5000 };
  expect(finish(spaceTime(lab, { problem, budget: 5e7 }))).toBeNull();
});
