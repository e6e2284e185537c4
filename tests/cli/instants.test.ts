import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { bnlab, columns, program, scratch, table } from "./bnlab.ts";

const SOD = {
  domain: [0, 1],
  endTime: 0.2,
  phase1: { eos: { type: "ideal", gamma: 1.4 } },
  initial: { x0: 0.5, left: { rho: 1, u: 0, p: 1 }, right: { rho: 0.125, u: 0, p: 0.1 } },
};
const rows = (args: (string | number)[]) => bnlab(args).stdout.trim().split("\n").slice(1);

test.for(["run", "exact"])("each block of %s --times is the result with that end time", (command) => {
  const times = [0.03, 0.1, 0.15];
  const blocks = times.flatMap((t) => rows([command, "chs-1", "--end-time", t]).map((row) => `${t},${row}`));
  expect(rows([command, "chs-1", "--times", times.join()])).toEqual(blocks);
});

test("asking for instants and probes changes no step", () => {
  const cwd = scratch(onTestFinished);
  const history = (...options: (string | number)[]) => {
    const end = table(["run", "valve", "--history", "h.csv", ...options], { cwd });
    return { last: end.p.slice(-100), read: readFileSync(join(cwd, "h.csv"), "utf8") };
  };
  expect(history("--frames", 37)).toEqual(history());
  expect(Object.keys(columns(history().read))).toEqual(["t", "x", "rho", "u", "p"]);
});

test("the time 0 gives the initial data, and --fields chooses the columns", () => {
  const { t, T, ...rest } = table(["run", "valve", "--times", 0, "--fields", "T,c"]);
  expect(Object.keys(rest)).toEqual(["x", "c"]);
  expect(new Set(t)).toEqual(new Set([0]));
  expect(T[50]).toBeCloseTo(293, 9);
});

test("a run stops at its last instant, unless another file tells of the whole run", () => {
  const endless = ["run", "chs-1", "--end-time", 1e300, "--times", "0,0.1"];
  expect(bnlab(endless)).toEqual(bnlab(["run", "chs-1", "--end-time", 0.1, "--frames", 2]));
  const { stdout } = bnlab(["run", "chs-1", "--times", 0, "-o", "/dev/null", "--report", "-"]);
  expect(JSON.parse(stdout).time).toBe(0.15);
});

test.runIf(process.platform === "linux")("what a series writes grows in proportion to its frames", () => {
  const cwd = scratch(onTestFinished);
  const bytesWritten = (frames: number) => {
    // A shell's count takes in that of its finished children.
    const script = `"$0" run chs-1 --cells 10 --frames ${frames} -o flow.pvd && cat /proc/$$/io && true`;
    return Number(
      /wchar: (\d+)/.exec(spawnSync("bash", ["-c", script, program], { cwd, encoding: "utf8" }).stdout)?.[1],
    );
  };
  expect(bytesWritten(200)).toBeGreaterThan(200 * 10 * 7 * 8);
  expect(bytesWritten(200) * 4.4).toBeGreaterThan(bytesWritten(800));
  expect(readFileSync(join(cwd, "flow.pvd"), "utf8").match(/<DataSet/g)).toHaveLength(800);
});

test("--set changes a key or a parameter, and names a path that does not exist", () => {
  expect(table(["run", "chs-1", "--times", 0, "--set", "initial.left.p1=2"]).p1[0]).toBeCloseTo(2, 12);
  expect(table(["run", "valve", "--times", 0, "--set", "parameters.speed=2*3"]).u[0]).toBeCloseTo(6, 12);
  for (const path of ["initial.left.p3", "parameters.sped"]) {
    const { status, stderr } = bnlab(["run", "valve", "--set", `${path}=2`]);
    expect(status).toBe(2);
    expect(stderr).toContain(path.split(".")[0]);
  }
});

test("memory does not grow with the frames or the steps that are written", () => {
  const cwd = scratch(onTestFinished);
  const kilobytes = (...options: (string | number)[]) => {
    const peak = `import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)`;
    const run = [program, "run", "valve", "-o", "p.csv", "--history", "h.csv", ...options.map(String)];
    return Number(spawnSync("python3", ["-c", peak, ...run], { cwd, encoding: "utf8" }).stdout);
  };
  const few = kilobytes("--frames", 10);
  expect(few).toBeGreaterThan(0);
  expect(kilobytes("--frames", 5000, "--end-time", 100) / few).toBeLessThan(1.2);
});

test("one fluid has three columns, and Toro's star values", () => {
  const exact = table(["exact", "-", "--cells", 100], { input: SOD });
  expect(Object.keys(exact)).toEqual(["x", "rho", "u", "p"]);
  const star = [exact.p[60], exact.u[60], exact.rho[60], exact.rho[75]];
  expect(star.map((value) => value.toFixed(5))).toEqual(["0.30313", "0.92745", "0.42632", "0.26557"]);
  expect(table(["run", "-", "--cells", 400], { input: SOD }).p[280]).toBeCloseTo(0.30313, 3);
  expect(Object.keys(table(["run", "sod"]))).toHaveLength(8);
});

test("the waves, the study and the check of one fluid speak of no second phase", () => {
  const cwd = scratch(onTestFinished);
  bnlab(["run", "-", "-o", "mine.csv"], { input: SOD, cwd });
  const { waves, states } = JSON.parse(bnlab(["exact", "-", "--waves"], { input: SOD }).stdout);
  expect(waves.map(({ kind }: { kind: string }) => kind)).toEqual(["rarefaction", "contact", "shock"]);
  expect(states[1].p).toBeCloseTo(0.30313, 5);
  for (const args of [
    ["converge", "-", "--cells", "50,100"],
    ["check", "-", "mine.csv"],
  ]) {
    const { status, stdout, stderr } = bnlab(args, { input: SOD, cwd });
    expect(status, stderr).toBe(0);
    expect(stdout).toContain("rho");
    expect(stdout + stderr).not.toMatch(/alpha|rho[12]|phase/);
  }
});
