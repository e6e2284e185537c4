import { readFileSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { describe, expect, test } from "vitest";
import { compileModule, DERIVED, FIELDS, load } from "../../web/src/engine/index.ts";
import { asTwoPhases } from "../../web/src/engine/one-fluid.ts";
import { bnlab, root, table } from "../cli/bnlab.ts";
import { crawling } from "../cli/problems.ts";
import { finalState } from "./final-state.ts";

const lab = await load();

function thrownBy(action) {
  try {
    action();
  } catch (error) {
    expect(error).toBeInstanceOf(Error);
    return error;
  }
  throw new Error("nothing was thrown");
}

/** The largest relative L1 difference of a field, over the cells where its phase is present. */
function difference(fields, reference) {
  const ofField = (name) => {
    let [error, size] = [0, 0];
    reference[name].forEach((value, j) => {
      const alpha = name.endsWith("1") ? reference.alpha1[j] : 1 - reference.alpha1[j];
      if (alpha <= 1e-3 && name !== "alpha1") return;
      error += Math.abs(fields[name][j] - value);
      size += Math.abs(value);
    });
    return size > 0 ? error / size : error;
  };
  return Math.max(...FIELDS.map(ofField));
}

describe("WebAssembly agrees with the native one-lane kernel", () => {
  function expectAgreement(name, numerics) {
    const options = Object.entries(numerics).flatMap(([key, value]) => [`--${key}`, value]);
    const native = table(["run", name, "--kernel", "scalar", ...options]);
    const { x, fields } = finalState(lab, name, numerics);
    if (native.rho) Object.assign(native, asTwoPhases(native));
    expect([...x]).toEqual(native.x);
    // exp, log and pow come from each platform's own library. Without them the bits are the same.
    const { phase1, phase2 = phase1, sources, geometry } = lab.preset(name);
    const isGas = ({ eos }) => eos?.type === "ideal" || eos?.type === "stiffened";
    const isAlgebraic =
      !geometry &&
      isGas(phase1) &&
      isGas(phase2) &&
      Object.keys(sources).length === 0 &&
      !["godunov", "hllc"].includes(numerics.scheme);
    if (isAlgebraic)
      for (const field of FIELDS) expect([...fields[field]], `${name} ${options.join(" ")}`).toEqual(native[field]);
    expect(difference(fields, native), `${name} ${options.join(" ")}`).toBeLessThan(1e-9);
  }

  // Every remainder of the lanes, and both sides of the sizes that a block might have.
  const meshes = [1, 2, 3, 4, 5, 6, 7, 8, 9, 15, 17, 31, 33, 63, 64, 65, 127, 128, 129, 255, 257, 1000];
  test.each(["chs-1", "chs-2", "chs-3", "chs-4", "chs-5"])("on %s, from one cell up", (name) => {
    for (const cells of meshes) for (const order of [1, 2]) expectAgreement(name, { cells, order });
  });

  test.each(["godunov", "hllc", "rusanov"])("with the %s scheme", (scheme) => {
    for (const cells of [1, 7, 101]) expectAgreement("chs-1", { cells, scheme });
  });

  test.each(lab.presets().flatMap(({ name, dimensions }) => (dimensions === 1 ? name : [])))(
    "on the preset %s",
    (name) => {
      expectAgreement(name, { cells: 51 });
    },
  );
});

describe("a solver", () => {
  test("counts its steps, lands on a time, and stops at the end", () => {
    const solver = lab.createSolver("chs-1", { cells: 50 });
    expect([solver.step(), solver.step(3), solver.step(0), solver.steps]).toEqual([1, 3, 0, 4]);
    solver.stepToward(0.05);
    expect(solver.time).toBeLessThanOrEqual(0.05);
    solver.advanceTo(0.1);
    expect([solver.time, solver.done]).toEqual([0.1, false]);
    for (const time of [0.05, 0.2, NaN, "0.12"]) expect(thrownBy(() => solver.advanceTo(time)).kind).toBe("input");
    for (const count of [-1, 1.5, NaN]) expect(thrownBy(() => solver.step(count)).issues[0].path).toBe("count");
    expect(solver.step(1000)).toBeLessThan(1000);
    expect([solver.time, solver.done, solver.step()]).toEqual([0.15, true, 0]);
    expect(solver.report()).toMatchObject({ steps: solver.steps, time: 0.15, kernel: "simd128" });
  });

  test("lends views that can be held together, and gives snapshots that are copies", async () => {
    const solver = (await load()).createSolver("chs-1", { cells: 200_000 });
    const views = [solver.x, ...FIELDS.map((name) => solver.field(name))];
    expect(views.map((view) => view[0])).toEqual([-0.4999975, ...FIELDS.map(() => expect.any(Number))]);
    expect(new Set(views.map((view) => view.buffer)).size).toBe(1);
    const { fields } = solver.snapshot();
    solver.dispose();
    expect(fields.rho1.buffer.byteLength).toBe(8 * 200_000);
    expect(fields.rho1[0]).toBeCloseTo(0.2143, 14);
  });

  test("ends on the same numbers whatever is looked at on the way", () => {
    const solver = lab.createSolver("chs-2", { order: 2 });
    const landed = lab.createSolver("chs-2", { order: 2 });
    landed.advanceTo(0.002);
    expect(solver.snapshotAt(0.002)).toEqual(landed.snapshot());
    const checkpoint = structuredClone(solver.checkpoint());
    solver.step(20);
    solver.guarantees();
    solver.entropyProduction();
    solver.inspectFace(80);
    solver.restore(checkpoint);
    expect([solver.time, solver.steps]).toEqual([checkpoint.time, checkpoint.steps]);
    solver.step(Infinity);
    expect(solver.snapshot()).toEqual(finalState(lab, "chs-2", { order: 2 }));
    expect(thrownBy(() => lab.createSolver("chs-3").restore(checkpoint)).message).toMatch(/same problem/);
  });

  test("shows the theorems on a run", () => {
    const solver = lab.createSolver("chs-1", { whitham: "fan" });
    const face = solver.inspectFace(50);
    expect([face.x, face.left.alpha1, face.right.alpha1]).toEqual([0, 0.2, expect.closeTo(0.7, 15)]);
    expect(face.phase2.speeds[1]).toBe(face.u2Star);
    expect(face.phase1.states).toHaveLength(face.phase1.speeds.length + 1);
    expect(thrownBy(() => solver.inspectFace(2 ** 32)).kind).toBe("input");
    solver.step(30);
    const { drift, minima, outside } = solver.guarantees();
    expect(Math.max(...Object.values(drift).map(Math.abs))).toBeLessThan(1e-13);
    expect(minima.alpha1).toBeCloseTo(0.2, 12);
    expect(outside).toEqual([]);
    const { phase1 } = solver.entropyProduction();
    expect(Math.min(...phase1)).toBeGreaterThan(-1e-10);
    expect(Math.max(...phase1)).toBeGreaterThan(1e-3);
  });

  test("throws once disposed of, and can be disposed of twice", () => {
    const solver = lab.createSolver("chs-1");
    solver.dispose();
    solver.dispose();
    for (const use of [() => solver.step(), () => solver.time, () => solver.x, () => solver.snapshot()]) {
      expect(thrownBy(use).message).toMatch(/disposed/);
    }
  });

  test.each([
    ["fails", "chs-5", { scheme: "rusanov" }, /t = \S+, in cell \d+ .*not above/],
    ["crawls", crawling, {}, /t = \S+, in cell \d+ .*thousandth/],
    ["could never end", { ...lab.preset("chs-1"), endTime: 1e300 }, {}, /would take about/],
  ])("that %s says so, and keeps its last good state", (_, problem, options, message) => {
    const solver = lab.createSolver(problem, options);
    const error = thrownBy(() => solver.step(Infinity));
    expect(error).toMatchObject({ kind: "computation", issues: [], message: expect.stringMatching(message) });
    for (const name of FIELDS) expect(solver.field(name).every(Number.isFinite)).toBe(true);
  });
});

test("a solver keeps its totals when asked, also across a checkpoint", () => {
  const solver = lab.createSolver("heated-duct", { cells: 20 });
  expect(thrownBy(() => solver.totals()).issues[0].path).toBe("totals");
  solver.keepTotals();
  solver.step(3);
  const early = solver.checkpoint();
  solver.step(4);
  const totals = solver.totals();
  expect(totals.t).toHaveLength(8);
  expect(totals.mass1[0]).toBeCloseTo(1e5 / (287 * 300), 12);
  expect(totals.flowLeft[7]).toBeCloseTo(120, 10);
  expect(totals.heat[7] / 6e7).toBeCloseTo(1, 12);
  solver.restore(early);
  expect(solver.totals().t).toHaveLength(4);
  solver.step(4);
  expect(solver.totals()).toEqual(totals);
  solver.dispose();
});

test("derived fields follow their definitions", () => {
  const problem = lab.preset("chs-2");
  Object.assign(problem.phase1.eos, { cv: 5 });
  const fields = { alpha1: [0.25], rho1: [2], u1: [3], p1: [70], rho2: [4], u2: [-4], p2: [8] };
  const expected = { c1: 7, c2: 9, T1: 17.5, e1: 87.5, e2: 38.5, mach: 1, rho: 3.5, u: -3, p: 23.5, quality: 1 / 7 };
  for (const [name, value] of Object.entries(expected)) {
    expect(lab.derive(problem, fields, name)[0], name).toBeCloseTo(value, 12);
  }
  for (const name of DERIVED.filter((name) => name !== "T2" && name !== "T"))
    expect(lab.derive(problem, fields, name)).toHaveLength(1);
  expect(thrownBy(() => lab.derive(problem, fields, "T2")).message).toMatch(/phase 2 does not define T2/);
  expect(thrownBy(() => lab.derive(problem, { ...fields, p2: [] }, "p")).issues[0].path).toBe("p2");
});

describe("bad input", () => {
  test("has the command line's issues", () => {
    const problem = lab.preset("chs-2");
    Object.assign(problem.initial.left, { rho1: -1, p2: -200, U1: 0 });
    const { issues, message } = thrownBy(() => lab.createSolver(problem));
    expect(issues.map(({ code }) => code)).toEqual(["unknown-key", "out-of-range", "inadmissible"]);
    expect(lab.validate(problem)).toEqual({ issues, notices: [] });
    expect(bnlab(["run", "-"], { input: problem }).stderr.replaceAll("bnlab: error: standard input: ", "")).toBe(
      `${message}\n`,
    );
  });

  test("of any kind is an Error with issues", () => {
    const loop = {};
    loop.loop = loop;
    const deep = `${"[".repeat(1e6)}`;
    const huge = `{${" ".repeat(lab.limits.fileBytes)}}`;
    for (const input of [undefined, null, 3, 1n, "", "chs1", "{", "\uD800{", [], loop, deep, huge, () => {}]) {
      expect(thrownBy(() => lab.createSolver(input)).issues.length).toBeGreaterThan(0);
      expect(lab.validate(input).issues.length).toBeGreaterThan(0);
    }
    for (const options of [400, null, { cells: NaN }, { cells: lab.limits.cells + 1 }, { cels: 3 }, { order: "2" }]) {
      expect(thrownBy(() => lab.createSolver("chs-1", options)).issues[0].path).toMatch(/^numerics/);
    }
    expect(lab.validate('{\n"a" 1}').issues[0]).toMatchObject({ code: "syntax", line: 2, column: 5 });
  });

  test("that is valid but extreme ends in finite numbers or in an Error", () => {
    const values = [0, -1, 5e-324, 1e-300, 1e-30, 1 - 1e-16, 1e30, 1e150, 1e300, -1e300];
    const places = (p) => [
      ...FIELDS.map((name) => [p.initial.left, name]),
      [p.phase2.eos, "gamma"],
      [p.phase2.eos, "pInf"],
      [p.domain, 1],
      [p, "endTime"],
      [p.numerics, "cfl"],
      [p.sources, "pressure"],
      [p.sources, "gravity"],
    ];
    let finished = 0;
    for (const index of places(lab.preset("chs-2")).keys()) {
      for (const [i, value] of values.entries()) {
        const problem = lab.preset("chs-2");
        const [owner, key] = places(problem)[index];
        owner[key] = value;
        let solver;
        try {
          solver = lab.createSolver(problem, { cells: 9, order: 1 + (i % 2) });
          solver.step(50);
          finished++;
        } catch (error) {
          expect(error.kind, `${key} = ${value}: ${error}`).toMatch(/input|computation/);
        }
        for (const name of solver ? FIELDS : []) {
          expect(solver.field(name).every(Number.isFinite), `${key} = ${value}`).toBe(true);
        }
        solver?.dispose();
      }
    }
    expect(finished).toBeGreaterThan(30);
  });

  test("costs no memory and no stack, however often it comes", async () => {
    const own = await load();
    const witness = own.createSolver("chs-1");
    const round = () => {
      thrownBy(() => own.createSolver("chs-1", { cells: 0 }));
      for (let i = 0; i < 20; i++) thrownBy(() => witness.advanceTo(-1));
      own.createSolver("chs-1", { cells: 1000 }).dispose();
    };
    round();
    const bytes = witness.x.buffer.byteLength;
    for (let i = 0; i < 1000; i++) round();
    expect(witness.x.buffer.byteLength).toBe(bytes);
    expect(witness.step()).toBe(1);
  });

  test("that fills the memory is an Error, after which the lab still works", async () => {
    const own = await load();
    const solvers = [];
    const error = thrownBy(() => {
      for (;;) solvers.push(own.createSolver("chs-1", { cells: own.limits.cells }));
    });
    expect(error.message).toMatch(/out of memory/);
    solvers.pop().dispose();
    expect(own.createSolver("chs-1").step()).toBe(1);
    expect(solvers[0].step()).toBe(1);
  });
});

test("the built library runs in a worker, on a module compiled elsewhere", async () => {
  const code = `
    const { parentPort, workerData: { file, module } } = require("node:worker_threads");
    import(file).then(async ({ load }) => {
      const solver = (await load({ module })).createSolver("chs-1");
      solver.step(Infinity);
      parentPort.postMessage(solver.snapshot());
    });`;
  const workerData = { file: `${root}/dist/lib/index.js`, module: await compileModule() };
  const worker = new Worker(code, { eval: true, workerData });
  const snapshot = await new Promise((resolve, reject) => worker.on("message", resolve).on("error", reject));
  expect(snapshot).toEqual(finalState(lab, "chs-1"));
});

test("the manual names every key that the reader knows, and the version is the package's", () => {
  const manual = readFileSync(`${root}/docs/problem-file.md`, "utf8");
  const { fields, laws, sources, boundaries, schemes, limiters, whitham, defaults } = lab.schema();
  const keys = [...fields, ...sources, ...laws.flatMap((law) => law.parameters)].map(({ key }) => key);
  const names = [laws.map(({ type }) => type), boundaries, schemes, limiters, whitham, Object.keys(defaults)].flat();
  for (const word of [...keys, ...names]) expect(manual).toMatch(new RegExp(`\`"?${word}"?\``));
  expect(lab.version).toBe(JSON.parse(readFileSync(`${root}/package.json`, "utf8")).version);
});

describe("what a program may get slightly wrong", () => {
  test("an unknown option is refused", () => {
    const files = [{ name: "mine", data: "x,rho1\n0,1\n0.1,1\n" }];
    expect(thrownBy(() => lab.check("chs-1", files, { max_error: 0.1 })).message).toMatch(/max_error.*maxError/);
    expect(thrownBy(() => lab.exact("chs-1", { second: 1 })).message).toMatch(/second.*seconds/);
  });

  test("a time that is the end but for rounding is the end", () => {
    const solver = lab.createSolver("chs-1");
    solver.advanceTo(3 * 0.05);
    expect(solver.snapshot().time).toBe(0.15);
    expect(thrownBy(() => solver.advanceTo(0.1501)).message).toMatch(/end/);
    solver.dispose();
  });

  test("a table for which there is no room is an Error, after which the lab still works", async () => {
    const crowded = await load();
    const solvers = [];
    thrownBy(() => {
      for (;;) solvers.push(crowded.createSolver("chs-1", { cells: 1e6 }));
    });
    expect(thrownBy(() => crowded.readTable(new Uint8Array(2e8).fill(49))).message).toMatch(/out of memory/);
    for (const solver of solvers) solver.dispose();
    expect(crowded.readTable("x,p\n0,1\n1,2\n").rows).toBe(2);
  });
});
