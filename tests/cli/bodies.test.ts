// Bodies and meshes on the command line.
import { copyFileSync, mkdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { bnlab, columns, root, scratch, table } from "./bnlab.ts";
import { onWedgeMesh } from "./problems.ts";

const cwd = scratch(afterAll);
const read = (name: string) => readFileSync(join(cwd, name), "utf8");
const mesh = join(cwd, "case/wedge.msh");
mkdirSync(join(cwd, "case"));
copyFileSync(join(root, "tests/fuzz/corpus/mesh/wedge.msh"), mesh);
writeFileSync(join(cwd, "case/wedge.json"), JSON.stringify(onWedgeMesh));

const ways = [
  ["bodies", ["wedge", "--cells", 12]],
  ["a mesh beside its problem", ["case/wedge.json"]],
] as const;
const sum = (values: number[]) => values.reduce((a, b) => a + b);

test.for(ways)("with %s, the rows, totals and a probe tell the same", ([, problem]) => {
  const files = ["--totals", "totals.csv", "--probe", "1.01,0.26", "--history", "history.csv"];
  const { x, y, rho, p } = table(["run", ...problem, ...files], { cwd });
  const { volume } = table(["run", ...problem, "--fields", "volume"], { cwd });
  expect(sum(volume)).toBeCloseTo(1.2 - Math.tan(Math.PI / 18) / 2, 12);
  const totals = columns(read("totals.csv"));
  expect(totals.mass1.at(-1)).toBeCloseTo(sum(rho.map((value, j) => value * volume[j])), 12);
  expect(totals.forceX.at(-1)).toBeCloseTo(1.70658 * Math.tan(Math.PI / 18), 2);
  const cell = p.indexOf(columns(read("history.csv")).p.at(-1)!);
  expect(Math.hypot(x[cell] - 1.01, y[cell] - 0.26)).toBeLessThan(0.1);
});

test.for(ways)("with %s, a run is resumed on any threads, and a series is of .vtu files", ([name, problem]) => {
  const run = (...args: (string | number)[]) => bnlab(["run", ...problem, ...args], { cwd });
  const series = `${name.length}.pvd`;
  expect(run("--end-time", 1e-9, "--checkpoint", "state", "--frames", 2, "-o", series).status).toBe(0);
  expect(read(series)).toContain("_0001.vtu");
  const first = run("--resume", "state", "--threads", 2);
  expect([first.stderr, first.stdout]).toEqual(["", run("--resume", "state").stdout]);
  const whole = table(["run", ...problem], { cwd });
  columns(first.stdout).p.forEach((p, j) => expect(p).toBeCloseTo(whole.p[j], 2));
});

test("a checkpoint knows its mesh by the cells, and not by the name", () => {
  bnlab(["run", "case/wedge.json", "--end-time", 0.1, "--checkpoint", "early"], { cwd });
  const resumed = (text: string) => {
    writeFileSync(join(cwd, "case/other.msh"), text);
    return bnlab(["run", "case/wedge.json", "--set", "mesh.file=other.msh", "--resume", "early"], { cwd }).stderr;
  };
  expect(resumed(read("case/wedge.msh").replaceAll("\n", "\r\n"))).toBe("");
  expect(resumed(read("case/wedge.msh").replace("\n1.2 1 0\n", "\n1.21 1 0\n"))).toContain('differs in "mesh"');
});

test("a boundary's name with a comma stays one column of the totals", () => {
  writeFileSync(join(cwd, "comma.msh"), read("case/wedge.msh").replace('"far"', '"in, out"'));
  const input = { ...onWedgeMesh, mesh: { file: "comma.msh" }, boundaries: { floor: "wall", "in, out": "open" } };
  table(["run", "-", "--totals", "comma.csv"], { input, cwd });
  expect(read("comma.csv")).toContain(',pMax,"flow:in, out",forceX,');
});

test("converge quarters a mesh twice, and a report counts its cells", () => {
  const { x } = table(["run", "case/wedge.json", "--report", "report.json"], { cwd });
  expect(JSON.parse(read("report.json")).cells).toBe(x.length);
  const { cells, p } = table(["converge", "case/wedge.json", "--end-time", 0.3], { cwd });
  expect(cells).toEqual([1, 4, 16].map((factor) => factor * x.length));
  expect(p[2]).toBeLessThan(p[0] / 2);
});

test.for([
  [["wedge", "-o", "a.vti"], /name a \.vtu file/],
  [["explosion", "-o", "a.vtu"], /name a \.vti file/],
  [["case/wedge.json", "--cells", 50], /--cells: cannot go with a "mesh"/],
  [["case/wedge.json", "--set", "mesh.file=none.msh"], /mesh\.file: "none\.msh": /],
  [["case/wedge.json", "--totals", "case/wedge.msh"], /would replace .*wedge\.msh/],
  [["wedge", "--cells", "4000x4000"], /bodies: a grid with bodies may have 8000000 cells/],
] as const)("run %j is refused", ([args, message]) => {
  const { status, stderr } = bnlab(["run", ...args], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test("a mesh's file beyond the limit is refused unread", () => {
  const huge = join(cwd, "huge.msh");
  writeFileSync(huge, "");
  truncateSync(huge, 2 ** 31);
  const { stderr } = bnlab(["run", "case/wedge.json", "--set", `mesh.file=${huge}`], { cwd });
  expect(stderr).toContain("larger than the limit of 1024 MiB");
});
