// A box on the command line: its tables, its VTK files, its checkpoints and its studies.
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { bnlab, scratch, table } from "./bnlab.ts";
import { readImage, readSeries } from "./vtk.ts";

/** Its density tells each cell's place. */
const input = {
  domain: { x: [1, 4], y: [-2, 2], z: [5, 6] },
  endTime: 0.3,
  phase1: { eos: { type: "ideal", gamma: 1.4 } },
  initial: { state: { rho: "x + 10 * y + 100 * z", u: 0.5, v: -0.25, w: 0.125, p: 1 } },
  numerics: { cells: [3, 2, 2] },
};
const small = ["two-bubbles", "--cells", "10x6x5"];

test("the CSV has x, y and z, then the fields, with x varying fastest", () => {
  const start = table(["run", "-", "--times", 0], { input });
  expect(Object.keys(start).join()).toBe("t,x,y,z,rho,u,v,w,p");
  expect(start.z).toEqual([...Array(6).fill(5.25), ...Array(6).fill(5.75)]);
  expect(start.rho).toEqual([516.5, 517.5, 518.5, 536.5, 537.5, 538.5, 566.5, 567.5, 568.5, 586.5, 587.5, 588.5]);
  expect(Object.keys(table(["run", ...small])).join()).toBe("x,y,z,alpha1,rho1,u1,v1,w1,p1,rho2,u2,v2,w2,p2");
});

test("a probe takes three coordinates, and the totals have the flows along z", () => {
  const [cwd, run] = [scratch(onTestFinished), ["run", "-", "-o", "end.csv"]];
  const read = table([...run, "--probe", "3.2,0.5,5.1", "--history", "-"], { input, cwd });
  expect([read.x[0], read.y[0], read.z[0], read.rho[0]]).toEqual([3.2, 0.5, 5.1, 538.5]);
  expect(bnlab([...run, "--probe", "3.2,0.5", "--history", "-"], { input, cwd }).stderr).toContain("X,Y,Z");
  const totals = table([...run, "--set", "initial.state.rho=2", "--totals", "-"], { input, cwd });
  for (const flow of [totals.flowBack, totals.flowFront]) expect(flow[1]).toBeCloseTo(2 * 0.125 * 12, 12);
});

test("Kitware's reader finds the numbers of the CSV, and each velocity as a vector", () => {
  const cwd = scratch(onTestFinished);
  expect(bnlab(["run", ...small, "--frames", 2, "-o", "flow.pvd"], { cwd }).status).toBe(0);
  const { x, y, z, ...fields } = table(["run", ...small]);
  const image = readSeries(join(cwd, "flow.pvd"))[1];
  const vector = (k: number) => x.flatMap((_, j) => ["u", "v", "w"].map((letter) => fields[letter + k][j]));
  expect(image.fields).toEqual({ ...fields, velocity1: vector(1), velocity2: vector(2) });
  const errors = x.flatMap((_, j) => [
    image.x[j % 10] - x[j],
    image.y[Math.floor(j / 10) % 6] - y[j],
    image.z[Math.floor(j / 60)] - z[j],
  ]);
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1e-15);
  bnlab(["run", ...small, "--fields", "u,v,w,u1", "-o", "end.vti"], { cwd });
  expect(Object.keys(readImage(join(cwd, "end.vti")).fields)).toEqual(["u", "v", "w", "u1", "velocity"]);
});

test("a run goes on from its checkpoint's file", () => {
  const cwd = scratch(onTestFinished);
  const first = table(["run", ...small, "--checkpoint", "state"], { cwd });
  expect(table(["run", "two-bubbles", "--resume", "state"], { cwd })).toEqual(first);
});

test.for([true, false])("a wave that crosses a box converges at second order (exact: %s)", (exact) => {
  const sides = ["left", "right", "bottom", "top", "back", "front"];
  const wave = {
    ...input,
    domain: { x: [0, 1], y: [0, 1], z: [0, 1] },
    initial: { exact, state: { rho: `2 + sin(2 * pi * (x + y - z${exact ? " - t" : ""}))`, u: 1, v: 1, w: 1, p: 1 } },
    boundaries: Object.fromEntries(sides.map((side) => [side, "periodic"])),
  };
  const study = table(["converge", "-", "--cells", "8x9x10,16x18x20", "--end-time", 0.1], { input: wave });
  expect(study.rate_rho[1]).toBeGreaterThan(1.6);
  expect(study.w[1]).toBeLessThan(1e-12);
});

test("more cells than one process may hold are refused", () => {
  const { status, stderr } = bnlab(["run", "explosion-3d", "--cells", 1000]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("one process would hold 1000000000 cells")]);
});
