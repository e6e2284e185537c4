// The jobs behind the map of regimes, against what a nozzle's formulas say.
import { expect, onTestFinished, test, vi } from "vitest";
import { load } from "../../web/src/engine/index.ts";
import { regimeMap, starValues, varied } from "../../web/src/engine/jobs/regimes.ts";
import { valueAt } from "../../web/src/engine/numbers.ts";

const lab = await load();

function finish(job) {
  let step = job.next();
  while (!step.done) step = job.next();
  return step.value;
}

const sweep = (side, field, min, max) => ({ side, field, min, max, log: false });
const areaRatio = (mach) => ((1 + 0.2 * mach ** 2) / 1.2) ** 3 / mach;
const behindShock = (mach) => Math.sqrt((1 + 0.2 * mach ** 2) / (1.4 * mach ** 2 - 0.2));

test("the map has three solutions between the isentropic limit and Kantrowitz's", () => {
  const [x, y, size] = [sweep("left", "u1", 2, 3.5), sweep("right", "alpha1", 0.1, 0.78), 33];
  const problem = structuredClone(lab.preset("three-solutions"));
  problem.initial.right.p1 = 0.1;
  const { spots } = finish(regimeMap(lab, { problem, x, y, size }));
  const seen = new Set();
  spots.forEach((spot, index) => {
    const mach = valueAt(x, ((index % size) + 0.5) / size) / Math.sqrt(1.4);
    const alpha = valueAt(y, (Math.floor(index / size) + 0.5) / size);
    const [least, starting] = [mach, behindShock(mach)].map((m) => 0.8 / areaRatio(m));
    if (Math.min(Math.abs(alpha - least), Math.abs(alpha - starting)) < 0.005) return;
    const count = alpha > least && alpha < starting ? 3 : 1;
    expect(spot).toEqual({ outcome: alpha < least ? "choked-outlet" : "supersonic", count });
    seen.add(spot.outcome + count);
  });
  expect(seen.size).toBe(3);
});

/** A lab on whose clock each solution takes a second. */
function slowLab() {
  const slow = { ...lab, exact: vi.fn(lab.exact) };
  const clock = vi.spyOn(performance, "now").mockImplementation(() => 1000 * slow.exact.mock.calls.length);
  onTestFinished(() => clock.mockRestore());
  return slow;
}

test.for([
  ["map", regimeMap, { y: sweep("right", "alpha1", 0.02, 0.98), size: 65 }, 100],
  ["plot of a star value", starValues, { count: 40 }, 10],
] as const)("a slow %s foresees its time, and goes on from what it has shown", ([, job, options, taken]) => {
  const input = { problem: lab.preset("chs-1"), x: sweep("left", "u1", -2, 2), ...options };
  const slow = slowLab();
  const interims = [...job(slow, input)];
  const { data, secondsLeft } = interims[taken - 1];
  expect(Math.abs(secondsLeft / (interims.length - taken) - 1)).toBeLessThan(0.3);
  expect(interims.at(-1).secondsLeft).toBe(0);
  slow.exact.mockClear();
  expect(finish(job(slow, { ...input, from: data }))).toEqual(finish(job(lab, input)));
  expect(slow.exact.mock.calls.length).toBeLessThan(interims.length - 0.8 * taken);
});

test("a slow map is all drawn after nine solutions", () => {
  const [x, y] = [sweep("left", "u1", -2, 2), sweep("right", "alpha1", 0.02, 0.98)];
  const job = regimeMap(slowLab(), { problem: lab.preset("chs-1"), x, y, size: 129 });
  const gaps = Array.from({ length: 9 }, () =>
    job.next().value.data.spots.some(({ outcome }) => outcome === "pending"),
  );
  expect(gaps.indexOf(false)).toBe(8);
});

test("the map tells a vacuum from data that are not valid", () => {
  const [x, y] = [sweep("left", "u2", -30, 0), sweep("left", "rho1", -1, 2)];
  const { spots } = finish(regimeMap(lab, { problem: lab.preset("rp-1"), x, y, size: 9 }));
  expect([spots[0].outcome, spots[72].outcome, spots[80].count]).toEqual(["invalid", "vacuum", 1]);
});

test("where alpha does not jump, the star values are Sod's", () => {
  const problem = lab.preset("sod");
  const [point] = finish(starValues(lab, { problem, x: sweep("left", "p1", 1, 2), count: 2 }));
  expect(point.left.p1).toBeCloseTo(0.30313, 5);
  expect(point.left.rho2).toBeCloseTo(0.42632, 5);
  expect(point.right.rho2).toBeCloseTo(0.26557, 5);
});

test("a slider through choking always has a solution, within a frame's time", () => {
  const u2 = sweep("left", "u2", 0.5, 2.5);
  const steps = Array.from({ length: 101 }, (_, step) => {
    const start = performance.now();
    const { pattern } = lab.exact(varied(lab.preset("rp-3"), u2, valueAt(u2, step / 100)));
    return { pattern, milliseconds: performance.now() - start };
  });
  const choked = steps.filter(({ pattern }) => pattern === "choked-outlet").map(({ milliseconds }) => milliseconds);
  expect(choked.length).toBeGreaterThan(40);
  expect(choked.sort((a, b) => a - b)[choked.length >> 1]).toBeLessThan(16);
});
