// The library in two dimensions.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { asPlane, load } from "../../web/src/engine/index.ts";
import { balanced, WorkerPool, helpRun } from "../../web/src/engine/jobs/worker-pool.ts";
import { SeekableSolver } from "../../web/src/engine/jobs/seekable.ts";
import { coarsened, shapeOf, workOf } from "../../web/src/engine/mesh.ts";
import { bnlab, scratch, table } from "../cli/bnlab.ts";
import { finalState } from "./final-state.ts";

const lab = await load();
const planes = lab.presets().flatMap(({ name, dimensions, hasBodies }) => (dimensions === 2 && !hasBodies ? name : []));
const gas = { eos: { type: "ideal", gamma: 1.4 } };
const air = {
  format: 2,
  domain: { x: [0, 2], y: [0, 1] },
  endTime: 1e-3,
  phase1: gas,
  initial: { state: { rho: 1.2, u: 0, p: 1e5 } },
};

describe("a plane", () => {
  test.each(planes)("%s has the command line's columns, in its order", (name) => {
    const { x, y, fields } = finalState(lab, name, { cells: [18, 11] });
    const { x: xs, y: ys, ...native } = table(["run", name, "--cells", "18x11"]);
    expect([[...x], [...y]]).toEqual([xs.slice(0, 18), ys.filter((_, j) => j % 18 === 0)]);
    expect(Object.keys(fields)).toEqual(Object.keys(native));
    const mixed = ({ alpha1, p1, p2 }, j) => alpha1[j] * p1[j] + (1 - alpha1[j]) * p2[j];
    const greatest = Math.max(...native.alpha1.map((_, j) => mixed(native, j)));
    native.alpha1.forEach((alpha, j) => {
      expect(fields.alpha1[j]).toBeCloseTo(alpha, 6);
      expect((mixed(fields, j) - mixed(native, j)) / greatest).toBeCloseTo(0, 6);
    });
  });

  test("has the shape that the module gives it, with square cells unless both counts are given", () => {
    for (const cells of [1, 7, 33, [5, 9]]) {
      const solver = lab.createSolver("water-column", { cells });
      expect(solver.shape).toEqual([solver.x.length, solver.y.length]);
      expect(solver.field("v2")).toHaveLength(solver.shape[0] * solver.shape[1]);
      solver.dispose();
    }
    const tube = lab.createSolver("chs-1", { cells: 9 });
    expect([tube.shape, tube.y.length, tube.snapshot().y]).toEqual([[9, 1], 0, undefined]);
    expect([asPlane(tube.problem), asPlane(lab.preset("explosion")).domain.y]).toEqual([undefined, [-1, 1]]);
  });

  test("is coarsened in proportion, and never refined", () => {
    const problem = { ...air, numerics: { cells: [400, 100] } };
    expect(coarsened(problem, workOf(problem) / 8)).toEqual([200, 50]);
    expect(shapeOf(problem, coarsened(problem, Infinity))).toEqual([400, 100]);
  });

  test("of one fluid has rho, u, v and p, and a rigid rotation has twice its rate as vorticity", () => {
    const turning = {
      ...air,
      initial: { state: { rho: "1 + 2*x", u: "-3*y", v: "3*x", p: 1e5 } },
      numerics: { cells: 8 },
    };
    const { rho, u, v, p } = lab.createSolver(turning).snapshot().fields;
    expect(v[1]).toBeCloseTo(3 * 0.375, 12);
    for (const value of lab.derive(turning, { rho, u, v, p }, "vorticity")) expect(value).toBeCloseTo(6, 9);
    for (const value of lab.derive(turning, { rho, u, v, p }, "schlieren")) expect(value).toBeCloseTo(2, 9);
  });

  test("returns from a checkpoint to the same bits", () => {
    const solver = lab.createSolver("shock-bubble", { cells: 40 });
    solver.step(7);
    const checkpoint = solver.checkpoint();
    solver.step(10);
    const first = solver.snapshot();
    solver.restore(checkpoint);
    solver.step(10);
    expect(solver.snapshot()).toEqual(first);
  });

  test("is refused beyond 1,024 by 1,024 cells, and runs at that size", () => {
    expect(lab.validate({ ...air, numerics: { cells: [1025, 1024] } }).issues).toMatchObject([
      { path: "numerics.cells", code: "too-large" },
    ]);
    const solver = lab.createSolver(air, { cells: [1024, 1024] });
    expect(solver.step()).toBe(1);
    solver.dispose();
  });

  test("says what has no meaning in it", () => {
    expect(() => lab.exact("explosion")).toThrow(/plane/);
    expect(() => lab.createSolver("explosion", { cells: 4 }).inspectFace(1)).toThrow(/plane/);
    expect(() => lab.outlines("chs-1")).toThrow(/must be a plane/);
    expect(() => lab.statedSolution("explosion", [0], [0], 0)).toThrow(/no exact solution/);
  });
});

test("the state behind a shock is that of Rankine and Hugoniot, in air and in water", () => {
  const { rho, u, p } = lab.behindShock(air, [1, 0.5], 2);
  expect([rho / 1.2, p / 1e5, u / Math.sqrt(1.4e5 / 1.2)].map((ratio) => Number(ratio.toFixed(9)))).toEqual([
    2.666666667, 4.5, 1.25,
  ]);
  // A stiffened gas is an ideal one in p + pInf.
  const water = lab.behindShock("cavity-collapse", [0.02, 0.01], 1.5);
  expect((water.p2 + 6e8) / (1e5 + 6e8)).toBeCloseTo(1 + (8.8 / 5.4) * (1.5 ** 2 - 1), 9);
  expect(() => lab.behindShock(air, [1, 0.5], 1)).toThrow(/greater than 1/);
  expect(() => lab.behindShock("explosion", [0, 0], 2)).toThrow(/both phases/);
});

test("the stated solution of the vortex has its published swirl", () => {
  const { u1, v1, v2 } = lab.statedSolution("vortex", [3], [2], 1);
  expect(u1[0]).toBeCloseTo(2, 12);
  expect(v1[0] - 2).toBeCloseTo(0.5587859, 7);
  expect(v2[0] - 2).toBeCloseTo(0.6881305, 7);
});

test("a VTK file has the command line's bytes", () => {
  const path = join(scratch(onTestFinished), "quadrants.vti");
  const fields = "alpha1,rho1,u1,v1,p1,rho2,u2,v2,p2,vorticity,schlieren";
  expect(bnlab(["run", "quadrants", "--cells", 12, "--fields", fields, "-o", path]).status).toBe(0);
  const problem = { ...lab.preset("quadrants"), numerics: { cells: 12 } };
  expect(Buffer.from(lab.vtk(problem, finalState(lab, problem))).equals(readFileSync(path))).toBe(true);
  expect(() => lab.vtk("quadrants", finalState(lab, problem))).toThrow(/mesh/);
});

describe("a pool", () => {
  /** A run with helpers that each have a module of their own. */
  async function pooled(problem, count) {
    const channels = Array.from({ length: count }, () => new MessageChannel());
    const track = new SeekableSolver(lab, problem);
    track.pool = new WorkerPool(channels.map(({ port1 }) => port1));
    const helpers = await Promise.all(
      channels.map(async ({ port2 }) => helpRun(await load(), { problem, ports: [port2] })),
    );
    for (const helper of helpers) helper.next();
    await new Promise((resolve) => setTimeout(resolve, 20));
    onTestFinished(() => [...helpers.map((helper) => helper.return()), track.dispose()]);
    return { track, helpers };
  }

  /** Returns how often it waited for the helpers. */
  async function drive(steps, limit = Infinity) {
    let waits = 0;
    for (const pause of steps) {
      if (pause instanceof Promise && ++waits === limit) break;
      await pause;
    }
    return waits;
  }
  const problem = lab.validate({ ...lab.preset("cavity-collapse"), numerics: { cells: 44, sharpen: true } }).problem;

  test("gives the bits of one solver, though a step is called off, time goes back and a helper leaves", async () => {
    const { track, helpers } = await pooled(problem, 2);
    expect(await drive(track.seek(2e-6), 15)).toBe(15);
    await drive(track.seek(3e-6));
    await drive(track.seek(1e-6));
    helpers[0].return();
    // It waits once a step, and the last third of the run is new.
    expect(await drive(track.seek(problem.endTime))).toBeGreaterThan(track.solver.steps / 3);
    expect(track.solver.snapshot()).toEqual(finalState(lab, problem));
  });

  test("shares a box by its layers", async () => {
    const box = lab.validate({ ...lab.preset("explosion-3d"), numerics: { cells: [6, 8, 20] } }).problem;
    const { track } = await pooled(box, 2);
    expect(await drive(track.seek(box.endTime))).toBeGreaterThanOrEqual(track.solver.steps - 1);
    expect(track.solver.snapshot()).toEqual(finalState(lab, box));
  });

  test("moves its cuts to where the work is even", () => {
    // The work up to a share s of the lines is s squared.
    let ends = [0, 1 / 3, 2 / 3, 1];
    for (let round = 0; round < 40; round++)
      ends = balanced(
        ends,
        [0, 1, 2].map((k) => 30 * (ends[k + 1] ** 2 - ends[k] ** 2)),
      );
    expect(ends).toEqual([0, expect.closeTo(Math.sqrt(1 / 3), 3), expect.closeTo(Math.sqrt(2 / 3), 3), 1]);
  });
});
