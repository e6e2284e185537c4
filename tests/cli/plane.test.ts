// A plane on the command line: its tables, its VTK files, and what it refuses.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { bnlab, columns, scratch, table } from "./bnlab.ts";
import { readImage, readSeries } from "./vtk.ts";

/** Its density tells each cell's place, and it is carried along unchanged but for what enters at the sides. */
const input = {
  format: 2,
  domain: { x: [1, 4], y: [-2, 2] },
  endTime: 0.3,
  phase1: { eos: { type: "ideal", gamma: 1.4 } },
  initial: { state: { rho: "30 + x + 10 * y", u: 0.5, v: -0.25, p: 1 } },
  numerics: { cells: [3, 2] },
};
const small = ["cavity-collapse", "--cells", "12x7"];

test("the CSV has x and y, then the fields, with x varying fastest", () => {
  const { t, ...start } = table(["run", "-", "--times", 0], { input });
  expect(t).toEqual([0, 0, 0, 0, 0, 0]);
  expect(Object.keys(start)).toEqual(["x", "y", "rho", "u", "v", "p"]);
  expect(start).toMatchObject({
    x: [1.5, 2.5, 3.5, 1.5, 2.5, 3.5],
    y: [-1, -1, -1, 1, 1, 1],
    rho: [21.5, 22.5, 23.5, 41.5, 42.5, 43.5],
    v: Array(6).fill(-0.25),
  });
  expect(Object.keys(table(["run", ...small])).join()).toBe("x,y,alpha1,rho1,u1,v1,p1,rho2,u2,v2,p2");
});

test("a probe reads the cell that holds it, at every step", () => {
  const cwd = scratch(onTestFinished);
  const read = table(["run", "-", "--probe", "3.2,0.5", "--history", "-", "-o", "end.vti"], { input, cwd });
  expect([read.t[0], read.x[0], read.y[0], read.rho[0]]).toEqual([0, 3.2, 0.5, 43.5]);
  expect([read.t.at(-1), read.rho.at(-1)]).toEqual([0.3, readImage(join(cwd, "end.vti")).fields.rho[5]]);
});

test.for([[small], [[...small, "--fields", "schlieren,p,vorticity"]], [["chs-1", "--cells", "9"]]])(
  "Kitware's reader finds the numbers of the CSV in the image of %s",
  ([args]) => {
    const file = join(scratch(onTestFinished), "end.vti");
    expect(bnlab(["run", ...args, "-o", file]).status).toBe(0);
    const { x, y, ...fields } = table(["run", ...args]);
    const image = readImage(file);
    expect(image.fields).toEqual(fields);
    x.forEach((at, j) => expect(image.x[j % image.x.length]).toBeCloseTo(at, 14));
    y?.forEach((at, j) => expect(image.y[Math.floor(j / image.x.length)]).toBeCloseTo(at, 14));
  },
);

test.for([1, 2, 3, 7000])("an image of %i cells is plain XML, with each array as one stream of base64", (cells) => {
  const file = join(scratch(onTestFinished), "END.VTI");
  const args = ["exact", "chs-1", "--cells", cells, "--fields", "p1"];
  expect(bnlab([...args, "-o", file]).status).toBe(0);
  const values = Buffer.from(new Float64Array(table(args).p1).buffer);
  const bytes = Buffer.concat([Buffer.from(new BigUint64Array([BigInt(values.length)]).buffer), values]);
  const text = readFileSync(file, "latin1");
  expect(text).toMatch(/^[ -~\n]*$/);
  expect(text).toContain(`format="binary" Name="p1">${bytes.toString("base64")}</DataArray>`);
});

test("CSV under a name that promises another format gets a notice", () => {
  const cwd = scratch(onTestFinished);
  const said = (name: string) => bnlab(["run", "chs-1", "-o", name], { cwd }).stderr;
  expect(said("a.xlsx")).toContain("a.xlsx will hold CSV");
  expect(["a", "A.CSV", "a.dat", "cfl-0.45"].map(said)).toEqual(["", "", "", ""]);
});

test("a series lists an image for each instant, which equals the run that ends there", () => {
  const cwd = scratch(onTestFinished);
  expect(bnlab(["run", "-", "--frames", 3, "-o", "flow.pvd"], { input, cwd }).status).toBe(0);
  expect(readdirSync(cwd).sort()).toEqual(["flow.pvd", "flow_0000.vti", "flow_0001.vti", "flow_0002.vti"]);
  const series = readSeries(join(cwd, "flow.pvd"));
  expect(series.map(({ t }) => t)).toEqual([0, 0.15, 0.3]);
  for (const { t, fields } of series.slice(1)) {
    expect(table(["run", "-", "--end-time", t], { input })).toMatchObject(fields);
  }
});

test("exact prints the solution that a plane states, and converge measures against it or against a finer run", () => {
  const { x, y, p2 } = table(["exact", "vortex", "--cells", 5]);
  expect(p2[x.findIndex((at, j) => at === 4 && y[j] === 4)]).toBeCloseTo(1 - Math.E / 4, 14);
  const study = bnlab(["converge", "quadrants", "--cells", "12x8,24x16"]);
  expect(study.stderr).toContain("48x32");
  expect(study.stdout).toMatch(/^sided,2,24x16,/m);
  const [coarse, fine] = Object.entries(columns(study.stdout)).find(([name]) => name.includes("v2"))![1];
  expect(fine).toBeLessThan(0.7 * coarse);
});

test.for([
  [["exact", "explosion"], "has no meaning in a plane"],
  [["exact", "vortex", "--waves"], "has no meaning in a plane"],
  [["check", "explosion", "table.csv"], "has no meaning in a plane"],
  [["import", "explosion", "--profile", "table.csv"], "has no meaning in a plane"],
  [["run", "explosion", "--probe", "0.5", "--history", "h.csv"], "takes X,Y"],
  [["run", "explosion", "--probe", "0,0", "--history", "h.csv", "--fields", "vorticity"], "reads one cell"],
  [["run", "explosion", "--frames", "2", "-o", "a.vti"], "name a .pvd file"],
  [["run", "explosion", "-o", "a.vtk"], "name a .vti file"],
  [["exact", "chs-1", "-o", "a.VTU"], "name a .vti file"],
  [["exact", "chs-1", "--waves", "-o", "a.vti"], "names a VTK file"],
  [["converge", "chs-1", "-o", "a.pvd"], "names a VTK file"],
  [["run", "chs-1", "--probe", "0.5", "--history", "a.vti"], "names a VTK file"],
  [["run", "explosion", "--fields", "p,u,p", "-o", "a.vti"], 'lists "p" twice'],
  [["run", "chs-1", "--fields", "vorticity"], "--fields"],
  [["run", "chs-1", "--cells", "8x8"], "--cells"],
  [["run", "explosion", "--cells", "5000x5000"], "20000000 in all"],
  [["run", "explosion", "--cells", "20000x1"], "from 1 to 16384"],
  [["converge", "explosion", "--cells", "64,4096"], "beyond the limit"],
] as const)("%s is refused as bad input", ([args, words]) => {
  const cwd = scratch(onTestFinished);
  writeFileSync(join(cwd, "table.csv"), "x,rho1\n0,1\n0.5,1\n1,1\n");
  expect(bnlab([...args], { cwd })).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(words) });
  expect(readdirSync(cwd)).toEqual(["table.csv"]);
});
