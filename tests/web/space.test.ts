// The library in three dimensions.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { dimensionsOf, load } from "../../web/src/engine/index.ts";
import { coarsened, shapeOf, workOf } from "../../web/src/engine/mesh.ts";
import { bnlab, scratch, table } from "../cli/bnlab.ts";
import { finalState } from "./final-state.ts";

const lab = await load();
const box = {
  domain: { x: [0, 2], y: [0, 1], z: [0, 3] },
  endTime: 0.1,
  phase1: { eos: { type: "ideal", gamma: 1.4 } },
  initial: { exact: true, state: { rho: "1 + z - t / 2", u: 0, w: 0.5, p: 1 } },
};

test("a box has the command line's numbers and its VTK file", () => {
  const [cells, fields] = [[7, 6, 5], "rho,u,v,w,p,vorticity,schlieren"];
  const end = finalState(lab, "explosion-3d", { cells });
  const native = table(["run", "explosion-3d", "--cells", "7x6x5"]);
  expect([...end.z]).toEqual(native.z.filter((_, j) => j % 42 === 0));
  for (const name of ["rho", "u", "v", "w", "p"]) expect([...end.fields[name]], name).toEqual(native[name]);
  const file = join(scratch(onTestFinished), "end.vti");
  bnlab(["run", "explosion-3d", "--cells", "7x6x5", "--fields", fields, "-o", file]);
  const problem = { ...lab.preset("explosion-3d"), numerics: { cells } };
  expect(Buffer.from(lab.vtk(problem, end)).equals(readFileSync(file))).toBe(true);
});

test("it has the shape that the module gives it", () => {
  for (const cells of [1, 7, [5, 9, 2]]) {
    const solver = lab.createSolver(box, { cells });
    expect(solver.shape).toEqual([solver.x.length, solver.y.length, solver.z.length]);
    expect([...solver.field("w")]).toEqual(Array(solver.shape.reduce((a, b) => a * b)).fill(expect.closeTo(0.5, 14)));
    solver.dispose();
  }
  const fine = { ...box, numerics: { cells: [40, 20, 60] } };
  expect(shapeOf(fine, coarsened(fine, workOf(fine) / 16))).toEqual([20, 10, 30]);
  expect(["sod", "explosion", "explosion-3d"].map((name) => dimensionsOf(lab.preset(name)))).toEqual([1, 2, 3]);
});

test("its formulas, shapes and derived fields take z and w", () => {
  const fields = lab.statedSolution(box, [0, 0], [0, 0], 1, [1, 2]);
  expect([...fields.rho1, ...lab.derive(box, fields, "speed")]).toEqual([1.5, 2.5, 0.5, 0.5]);
  expect(() => lab.statedSolution(box, [0], [0], 1)).toThrow("z: must have one value for each x");
  expect(() => lab.derive(box, { ...fields, w1: undefined }, "speed")).toThrow("w1");
  // Across a Mach 2 shock in this gas the density rises by 8/3, and the velocity along the front stays.
  expect(lab.behindShock(box, [1, 0.5, 2], 2)).toMatchObject({ rho: expect.closeTo(8, 9), w: 0.5 });
  expect(lab.outlines("explosion-3d")).toEqual([{ ball: { centre: [0, 0, 0], radius: 0.4 } }]);
});

test("a box beyond the limit is refused", () => {
  const { issues } = lab.validate({ ...box, numerics: { cells: [128, 128, 65] } });
  expect(issues).toMatchObject([{ code: "too-large", message: expect.stringContaining(`${lab.limits.boxCells}`) }]);
});
