import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { FIELDS, load } from "../../web/src/engine/index.ts";
import { bnlab, columns, presetFile, scratch, table } from "./bnlab.ts";

const lab = await load();
const dragged = { ...presetFile("chs-1"), sources: { velocity: 5 } };
const sum = (values) => values.reduce((a, b) => a + b);

describe("bnlab exact", () => {
  test("prints the columns and points of run, from which converge's errors follow", () => {
    const exact = table(["exact", "chs-1", "--cells", 80]);
    const run = table(["run", "chs-1", "--cells", 80]);
    const study = table(["converge", "chs-1", "--cells", 80]);
    expect(Object.keys(exact)).toEqual(["x", ...FIELDS]);
    expect(exact.x).toEqual(run.x);
    for (const field of FIELDS) {
      const distance = sum(run[field].map((value, j) => Math.abs(value - exact[field][j])));
      expect(study[field][0]).toBeCloseTo(distance / sum(exact[field].map(Math.abs)), 14);
    }
  });

  test("--waves lists Test 1's waves as the paper describes them", () => {
    const { waves, states } = JSON.parse(bnlab(["exact", "chs-1", "--waves"]).stdout);
    const kinds = (phase) => waves.filter((wave) => wave.phase === phase).map((wave) => wave.kind);
    expect(kinds(1)).toEqual(["shock", "contact", "rarefaction"]);
    expect(kinds(2)).toEqual(["rarefaction", "alpha-contact", "shock"]);
    expect(states).toHaveLength(7);
    expect(states[3].rho1).toBeCloseTo(0.698, 4);
  });

  test("says when there are several solutions, and gives each", () => {
    const first = bnlab(["exact", "chs-2", "--waves"]);
    expect(first.stderr).toContain("3 solutions");
    expect(JSON.parse(first.stdout).regime).toBe("subsonic");
    expect(JSON.parse(bnlab(["exact", "chs-2", "--waves", "--solution", 2]).stdout).regime).toBe("supersonic");
    expect(bnlab(["exact", "chs-2", "--solution", 4]).status).toBe(2);
  });

  test("gives the reason and no numbers where there is none", () => {
    const { status, stdout, stderr } = bnlab(["exact", "-"], { input: dragged });
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toContain("source terms");
  });
});

describe("bnlab converge", () => {
  test("prints a row for each scheme and mesh, with rates from the second on", () => {
    const { stdout } = bnlab(["converge", "chs-1", "--cells", "200,100", "--scheme", "hllc,rusanov", "--order", 2]);
    const [header, first] = stdout.split("\n");
    expect(header.split(",")).toEqual([
      ...["scheme", "order", "cells", "steps", "seconds"],
      ...FIELDS,
      ...FIELDS.map((field) => `rate_${field}`),
    ]);
    expect(first).toMatch(/^hllc,2,100,.*\d,{7}$/);
    const { cells, rho1, rate_rho1 } = columns(stdout);
    expect(cells).toEqual([100, 200, 100, 200]);
    expect(rate_rho1[3]).toBeCloseTo(Math.log2(rho1[2] / rho1[3]), 5);
  });

  test("says when a wave has left the domain, or the reference is a finer run", () => {
    expect(bnlab(["converge", "chs-1", "--cells", 20]).stderr).toBe("");
    expect(bnlab(["converge", "chs-1", "--cells", 20, "--end-time", 0.3]).stderr).toContain("reaches an end");
    expect(bnlab(["converge", "-", "--cells", 20], { input: dragged }).stderr).toContain("finer run");
  });

  test("a failed run leaves the output file alone, and the other rows are printed", () => {
    const file = join(scratch(onTestFinished), "errors.csv");
    writeFileSync(file, "kept");
    const result = bnlab(["converge", "chs-5", "--cells", 50, "--scheme", "rusanov,hllc", "-o", file]);
    expect(result.status).toBe(1);
    expect(result.stderr).toMatch(/rusanov on 50 cells.*cell \d+/);
    expect(result.stdout).toContain("\nhllc,1,50,");
    expect(readFileSync(file, "utf8")).toBe("kept");
  });

  test.each([
    ["--cells=100,x"],
    ["--cells=0"],
    ["--cells=,"],
    ["--scheme=roe"],
    ["--scheme=hllc,relaxation", "--cfl=0.9"],
  ])("refuses %s", (...options) => expect(bnlab(["converge", "chs-1", ...options]).status).toBe(2));
});

describe("the library", () => {
  test.each(["chs-2", "aw-1", "jwl-shyue"])("has the command line's exact solution of %s", (name) => {
    const printed = table(["exact", name, "--cells", 50]);
    const sampled = lab.exact(name).sample(printed.x, lab.preset(name).endTime);
    for (const field of FIELDS) printed[field].forEach((value, j) => expect(sampled[field][j]).toBeCloseTo(value, 9));
  });

  test("keeps solutions apart when they are sampled in turn", () => {
    const [one, two] = [lab.exact("chs-1"), lab.exact("chs-2")];
    const u2 = (solution, x) => solution.sample([x], 1e-6).u2[0];
    expect(u2(two, 0.8)).toBeCloseTo(-6.3084913, 6);
    expect(u2(one, 0)).toBeCloseTo(0.068399795, 8);
    expect(u2(two.others[0], 0.8)).toBe(two.others[0].waves.find((wave) => wave.kind === "alpha-contact").speeds[0]);
  });

  test("Sod's wave curves cross at the star state", () => {
    const { left, right } = lab.exact("sod").waveCurves().phase1;
    for (const { u, p } of [left, right]) {
      const i = p.findIndex((value) => value > 0.30313);
      expect(u[i - 1] + ((u[i] - u[i - 1]) * (0.30313 - p[i - 1])) / (p[i] - p[i - 1])).toBeCloseTo(0.92745, 3);
    }
  });

  test("a study's CFL number follows the order, unless it is asked for", () => {
    const steps = (...options: unknown[]) =>
      table(["converge", "chs-1", "--cells", 100, "--order", 2, ...options]).steps[0];
    expect(steps("--cfl", 0.45) / steps()).toBeCloseTo(2, 0.5);
    const planned = (options: object) => lab.planStudy("chs-1", { cells: [100], orders: [2], ...options }).runs[0].cfl;
    expect([planned({}), planned({ cfl: 0.45 })]).toEqual([0.9, 0.45]);
  });

  test("errors and converge agree with the command line", () => {
    const solver = lab.createSolver("chs-4", { cells: 60, scheme: "godunov" });
    const { errors } = lab.errors("chs-4", solver.snapshotAt(0.15));
    solver.dispose();
    const { rows, reference } = lab.converge("chs-4", { cells: [30, 60], schemes: ["godunov"] });
    const printed = table(["converge", "chs-4", "--cells", "30,60", "--scheme", "godunov"]);
    expect(reference).toBe("exact");
    expect(rows[0].rates.p1).toBeNull();
    expect(rows[1].errors).toEqual(errors);
    for (const field of FIELDS) expect(errors[field].l1).toBeCloseTo(printed[field][1], 9);
  });

  test("refuses what it cannot measure", () => {
    const exact = lab.exact("chs-1");
    const snapshot = { time: 0.1, x: [0, 0.1], fields: exact.sample([0, 0.1], 0.1) };
    expect(lab.errors("chs-1", snapshot).errors.p1.l1).toBe(0);
    expect(() => lab.exact(dragged)).toThrow(/source terms/);
    expect(() => lab.errors(dragged, snapshot)).toThrow(/source terms/);
    expect(() => lab.errors("chs-1", { ...snapshot, x: [0] })).toThrow(/one x for each value/);
    expect(() => lab.errors("chs-1", snapshot, snapshot)).toThrow(/more cells/);
    expect(() => exact.sample([NaN], 0.1)).toThrow(/finite/);
    expect(() => exact.sample([0], -1)).toThrow(/time/);
    expect(() => exact.sample(0, 1)).toThrow(/array/);
    expect(() => lab.converge("chs-1", {})).toThrow(/cells/);
    expect(() => lab.converge("chs-1", { cells: [10], schemes: ["roe"] })).toThrow(/scheme/);
    expect(lab.converge(dragged, { cells: [20] }).reference).toBe("finer");
  });
});
