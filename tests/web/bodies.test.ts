// Bodies and meshes: the library runs them, and so does the page.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { load, sliceOfMesh } from "../../web/src/engine/index.ts";
import { root, table } from "../cli/bnlab.ts";
import { onWedgeMesh } from "../cli/problems.ts";
import { finalState } from "./final-state.ts";
import { seek, sessionOf } from "./workbench/lab.ts";

const lab = await load();
const cwd = join(root, "tests/fuzz/corpus/mesh");

function expectSame({ x, y, z, fields }, native) {
  for (const [name, values] of Object.entries(native)) {
    const found = { x, y, z, ...fields }[name];
    const size = Math.max(...values.map(Math.abs));
    expect(found).toHaveLength(values.length);
    expect(Math.max(...values.map((value, j) => Math.abs(found[j] - value))), name).toBeLessThanOrEqual(1e-6 * size);
  }
}

test.for(lab.presets().filter(({ hasBodies }) => hasBodies))("$name gives the command line's result", ({ name }) => {
  expectSame(finalState(lab, name, { cells: 14 }), table(["run", name, "--cells", 14]));
});

test("a mesh runs once its bytes are given, and until they are taken away", () => {
  const faults = () => lab.validate(onWedgeMesh).issues.map(({ path }) => path);
  expect(faults()).toEqual(["mesh.file"]);
  lab.setMesh("wedge.msh", readFileSync(join(cwd, "wedge.msh")));
  const solver = lab.createSolver(onWedgeMesh);
  solver.step(5);
  const checkpoint = solver.checkpoint();
  solver.step(5);
  solver.restore(checkpoint);
  const end = solver.snapshotAt(1.5);
  expectSame(end, table(["run", "-"], { input: onWedgeMesh, cwd }));
  expect([solver.shape, lab.polygons(onWedgeMesh).starts.length]).toEqual([[end.x.length, 1], end.x.length + 1]);
  expect(new TextDecoder().decode(lab.vtk(onWedgeMesh, end))).toContain(`NumberOfCells="${end.x.length}"`);
  solver.dispose();
  lab.setMesh("wedge.msh");
  expect(faults()).toEqual(["mesh.file"]);
});

test("a binary mesh with counts of 8 bytes is read", () => {
  const boundaries = { "way in": "open", wall: "wall", "Hindernis ü": "wall", 7: "open" };
  const [text, binary] = ["mixed-2.2.msh", "mixed-4.1-binary.msh"].map((file) => {
    lab.setMesh(file, readFileSync(join(cwd, file)));
    return lab.polygons({ ...onWedgeMesh, mesh: { file }, boundaries });
  });
  expect(binary.corners).toEqual(text.corners);
  const { x, outline, boundaries: names } = binary;
  const inlet = [...outline.keys()].filter((k) => k % 3 === 2 && names[outline[k]] === "way in");
  expect(inlet.flatMap((k) => [x[outline[k - 2]], x[outline[k - 1]]])).toEqual([0, 0, 0, 0]);
});

const onSolids = {
  mesh: { file: "solids.msh" },
  endTime: 0.3,
  phase1: { eos: { type: "ideal", gamma: 1.4 } },
  initial: { state: { rho: 1, u: 0.1, v: 0.2, w: -0.3, p: "1 + x * z" } },
  boundaries: { floor: "wall", rest: "open" },
};

test("a mesh of solids gives the command line's result", () => {
  lab.setMesh("solids.msh", readFileSync(join(cwd, "solids.msh")));
  expect(lab.validate(onSolids).problem.domain).toEqual({ x: [0, 2], y: [0, 1], z: [0, 2] });
  expectSame(finalState(lab, onSolids), table(["run", "-"], { input: onSolids, cwd }));
});

test.for([
  ["x", 0.4, 2, 1],
  ["x", 1, 2, 1],
  ["y", 0, 4, 2],
  ["y", 0.7, 4, 2],
  ["z", 0.5, 2, 0],
  ["z", 1.1, 2, 0],
  ["z", 2, 2, 0],
])("the slice of solids at %s = %f fills its outline, counter-clockwise", ([axis, at, area, floor]) => {
  lab.setMesh("solids.msh", readFileSync(join(cwd, "solids.msh")));
  const solids = lab.polygons(onSolids);
  const { x, y, corners, starts, outline, boundaries, cells } = sliceOfMesh(solids, axis, at);
  const swept = (from, to) => (x[from] * y[to] - x[to] * y[from]) / 2;
  const sum = (values) => values.reduce((a, b) => a + b, 0);
  const areas = [...cells].map((cell, k) => {
    const heights = [...solids.corners.subarray(solids.starts[cell], solids.starts[cell + 1])].map(
      (n) => solids[axis][n],
    );
    expect(Math.min(...heights) <= at && at <= Math.max(...heights)).toBe(true);
    const ring = [...corners.subarray(starts[k], starts[k + 1])];
    return sum(ring.map((node, n) => swept(ring.at(n - 1), node)));
  });
  expect(Math.min(...areas)).toBeGreaterThan(0);
  expect(sum(areas)).toBeCloseTo(area, 12);
  const edges = Array.from({ length: outline.length / 3 }, (_, k) => outline.subarray(3 * k, 3 * k + 3));
  expect(sum(edges.map(([from, to]) => swept(from, to)))).toBeCloseTo(area, 12);
  const onFloor = edges.filter((edge) => boundaries[edge[2]] === "floor");
  expect(sum(onFloor.map(([from, to]) => x[to] - x[from]))).toBeCloseTo(floor, 12);
});

test("a session runs bodies to the library's result", async () => {
  const session = sessionOf("wedge", { cells: 14 });
  const frame = await seek(session, 1.5);
  expect(frame.fields).toEqual(finalState(lab, "wedge", { cells: 14 }).fields);
  expect(session.setComparisons([{ cells: 10 }])).toEqual([]);
});
