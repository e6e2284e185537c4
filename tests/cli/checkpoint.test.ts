// A run that is interrupted leaves whole files, and goes on from its checkpoint to the same bits.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { bnlab, columns, program, scratch, table } from "./bnlab.ts";
import { readSeries } from "./vtk.ts";

/** Written by `bnlab run kept.json --end-time 0.25 --checkpoint kept.checkpoint`, and never to be written again. */
const [keptProblem, kept] = ["kept.json", "kept.checkpoint"].map((name) => join(import.meta.dirname, "files", name));

const plane = ["cavity-collapse", "--cells", "96", "--fields", "p,v"];
const tube = ["water-air", "--cells", "3000", "--fields", "p,u"];

test.for([
  ["SIGINT", plane],
  ["SIGTERM", tube],
  ["SIGHUP", tube],
  ["SIGKILL", plane],
] as const)("after %s, %s resumes to the files of a run that was left alone", async ([signal, problem]) => {
  const [cwd, alone] = [scratch(onTestFinished), scratch(onTestFinished)];
  const args = ["run", ...problem, "--frames", "6", "-o", "flow.pvd", "--report", "report.json"];
  args.push("--totals", "totals.csv", "--history", "history.csv", "--probe", problem === plane ? "0.001,0.001" : "0.5");
  const run = spawn(program, [...args, "--checkpoint", "state", "--checkpoint-every", "0"], { cwd });
  const exit = once(run, "exit");
  await vi.waitUntil(() => existsSync(join(cwd, "flow_0001.vti")), { timeout: 60_000, interval: 2 });
  run.kill(signal);
  expect(await exit).toEqual([null, signal]);
  expect(readSeries(join(cwd, "flow.pvd")).length).toBeLessThan(6);
  if (signal !== "SIGKILL")
    expect(readdirSync(cwd).filter((name) => !/^(state|history.csv|totals.csv|flow.*\.(vti|pvd))$/.test(name))).toEqual(
      [],
    );

  expect(bnlab([...args, "--resume", "state", "--threads", 2], { cwd }).status).toBe(0);
  expect(bnlab(args, { cwd: alone }).status).toBe(0);
  const [resumed, straight] = [cwd, alone].map((folder) => ({
    series: readSeries(join(folder, "flow.pvd")),
    history: readFileSync(join(folder, "history.csv"), "utf8"),
    totals: readFileSync(join(folder, "totals.csv"), "utf8"),
    report: { ...JSON.parse(readFileSync(join(folder, "report.json"), "utf8")), seconds: 0, threads: 0 },
  }));
  expect(resumed.series).toHaveLength(6);
  expect(resumed).toEqual(straight);
});

test("a checkpoint of format 1 is still read", () => {
  // Two uniform phases under gravity, whose slip decays as exp(-2 t) about a mean velocity of (1, -4 t).
  for (const time of [0.25, 0.5]) {
    const end = table(["run", keptProblem, "--end-time", time, "--resume", kept]);
    const left = Math.exp(-2 * time);
    const known = {
      alpha1: 0.5,
      rho1: 2,
      rho2: 6,
      u1: 1 + 3 * left,
      u2: 1 - left,
      v1: -3 * left - 4 * time,
      v2: left - 4 * time,
    };
    for (const [name, value] of Object.entries(known))
      expect(end[name]).toEqual(Array(6).fill(expect.closeTo(value, 12)));
  }
  const { stderr } = bnlab(["run", keptProblem, "--resume", kept, "--times", "0.1,0.5"]);
  expect(stderr).toContain("t = 0.1 lies before the checkpoint");
});

/** These too are of release 0.1.0, and stand before the end time. Their options are in the checkpoints alone. */
const keptFile = (name: string) => join(import.meta.dirname, "files", `kept-${name}`);
const resumed = (name: string) => ["run", keptFile(`${name}.json`), "--resume", keptFile(`${name}.checkpoint`)];
const reportOf = (args: unknown[]) =>
  JSON.parse(bnlab([...args, "--report", "-", "-o", "end.csv"], { cwd: scratch(onTestFinished) }).stdout);

test("a checkpoint of format 1 with one fluid, which it holds as two halves, goes on as one phase", () => {
  const { x, rho, u, p } = table(resumed("one-fluid"));
  // A stream at u = 2 carries the density 1 + x along.
  expect(rho.slice(4, 16)).toEqual(x.slice(4, 16).map((at) => expect.closeTo(0.6 + at, 1.8)));
  expect([...u, ...p]).toEqual([...Array(20).fill(expect.closeTo(2, 12)), ...Array(20).fill(expect.closeTo(1, 12))]);

  const cwd = scratch(onTestFinished);
  bnlab([...resumed("one-fluid"), "--checkpoint", "state"], { cwd });
  const state = readFileSync(join(cwd, "state"));
  const lastCell = Array.from({ length: 10 }, (_, k) => state.readDoubleLE(state.length - 80 + 8 * k));
  expect([lastCell[0], ...lastCell.slice(5)]).toEqual([1, 0, 0, 0, 0, 0]);
  const { suppliedMass1, suppliedMass2 } = JSON.parse(state.toString("latin1").split("\n")[1]);
  expect([suppliedMass1, suppliedMass2]).toEqual([expect.closeTo(-0.4, 1), undefined]);
});

test("a resumed run has the checkpoint's settings where its file states none, whatever the defaults are now", () => {
  expect(reportOf(resumed("one-fluid"))).toMatchObject({ scheme: "relaxation", order: 2, cells: 20, cfl: 0.45 });
  const report = reportOf(resumed("surface"));
  expect(report).toMatchObject({ time: 2e-4, cells: 10, cfl: 0.45 });
  expect([report.sources, report.sharpen]).toEqual([{ velocity: 0, pressure: 0 }, undefined]);
  expect(reportOf(["run", keptFile("surface.json")])).toMatchObject({
    sources: { velocity: "instant", pressure: "instant" },
    sharpen: true,
  });
});

test("a preset resumes although its text has changed since, and no other preset does", () => {
  const options = ["--resume", keptFile("shock-bubble.checkpoint"), "--end-time", 2e-5];
  expect(reportOf(["run", "shock-bubble", ...options])).toMatchObject({ time: 2e-5, cells: [12, 3] });
  expect(bnlab(["run", "shock-bubble", ...options, "--cells", 24]).stderr).toContain('differs in "numerics"');
  for (const other of ["water-column", "sod"])
    expect(bnlab(["run", other, ...options]).stderr).toContain('differs in "domain"');
});

test("a checkpoint keeps what was rounded off as phases vanished", () => {
  const cwd = scratch(onTestFinished);
  const roundedOff = (...options: string[]) => {
    bnlab(["run", "cavity-collapse", "--cells", 48, "--checkpoint", "state", ...options], { cwd });
    return JSON.parse(readFileSync(join(cwd, "state"), "latin1").split("\n")[1]).roundedOffMass1;
  };
  const first = roundedOff();
  expect(Math.abs(first)).toBeGreaterThan(0);
  expect(roundedOff("--resume", "state")).toBe(first);
});

test("a resumed run repeats the doubts of the run before it, once", () => {
  const cwd = scratch(onTestFinished);
  const args = [
    "run",
    "aw-1",
    "--scheme",
    "relaxation",
    "--cells",
    50,
    "--checkpoint",
    "state",
    "--report",
    "-",
    "-o",
    "end.csv",
  ];
  const first = bnlab(args, { cwd });
  expect(first.stderr).toContain("faster than sound");
  for (const later of [[], [], ["--end-time", 0.101]]) {
    const { stdout, stderr } = bnlab([...args, "--resume", "state", ...later], { cwd });
    expect(stderr.match(/passes a change of alpha/g)).toHaveLength(1);
    expect(stdout.match(/supersonic-slip/g)).toHaveLength(1);
  }
});

test("a resumed series keeps the instants that it has, and takes none for another", () => {
  const cwd = scratch(onTestFinished);
  expect(bnlab(["run", keptProblem, "--times", "0,0.2", "-o", "flow.pvd"], { cwd }).status).toBe(0);
  const { stderr } = bnlab(["run", keptProblem, "--times", "0,0.1,0.5", "-o", "flow.pvd", "--resume", kept], { cwd });
  expect(stderr).toContain("t = 0.1 lies before the checkpoint");
  expect(readSeries(join(cwd, "flow.pvd")).map(({ t }) => t)).toEqual([0, 0.2, 0.5]);
});

test.for(["flow.pvd", "a&b_1.PVD", "flow.csv"])("%s, extended with new times, keeps its first instants", (name) => {
  const cwd = scratch(onTestFinished);
  const run = (...options: string[]) => bnlab(["run", "chs-1", "-o", name, ...options], { cwd });
  const read = () => readFileSync(join(cwd, name), "utf8");
  const timesIn = () =>
    name.endsWith("csv") ? [...new Set(columns(read()).t)] : readSeries(join(cwd, name)).map(({ t }) => t);
  const firstOf = () => (name.endsWith("csv") ? read().split("\n", 301) : readSeries(join(cwd, name)).slice(0, 3));
  expect(run("--end-time", "0.1", "--frames", "3", "--checkpoint", "state").status).toBe(0);
  const first = firstOf();
  expect(run("--resume", "state", "--times", "0.12,0.15")).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(timesIn()).toEqual([0, 0.05, 0.1, 0.12, 0.15]);
  expect(run("--resume", "state", "--times", "0.05,0.1,0.12,0.15")).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(timesIn()).toEqual([0, 0.05, 0.1, 0.12, 0.15]);
  expect(firstOf()).toEqual(first);
});

test.for([
  ["has other columns", ["--end-time", "0.1", "--fields", "p"], "has the columns"],
  ["ends before the checkpoint", ["--end-time", "0.05"], "would leave a gap"],
] as const)("a resumed run leaves a history alone that %s", ([, options, words]) => {
  const cwd = scratch(onTestFinished);
  const run = ["run", "chs-1", "--probe", "0.5", "--history", "h.csv"];
  bnlab(["run", "chs-1", "--end-time", "0.1", "--checkpoint", "state"], { cwd });
  bnlab([...run, ...options], { cwd });
  const history = readFileSync(join(cwd, "h.csv"), "utf8");
  expect(bnlab([...run, "--resume", "state"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(words),
  });
  expect(readFileSync(join(cwd, "h.csv"), "utf8")).toBe(history);
});

const bytes = () => readFileSync(kept);
const edited = (from: string, to: string) => Buffer.from(bytes().toString("latin1").replace(from, to), "latin1");

test.for([
  ["that is cut short", () => bytes().subarray(0, -1), [], "cut short"],
  ["with a changed cell", () => Buffer.concat([bytes().subarray(0, -1), Buffer.from([0])]), [], "has been changed"],
  ["with a changed time", () => edited('"time":0.25', '"time":0.26'), [], "has been changed"],
  ["with Windows line ends", () => edited("\n", "\r\n"), [], "as a binary file"],
  ["of a later format", () => edited("checkpoint 1", "checkpoint 3"), [], "reads 1 and 2"],
  ["that is another file", () => readFileSync(keptProblem), [], "is not a checkpoint"],
  ["of another mesh", bytes, ["--cells", "4x2"], 'differs in "numerics"'],
  ["of other data", bytes, ["--set", "initial.state.p=2"], 'differs in "initial"'],
  ["from after the end", bytes, ["--end-time", "0.1"], "after the end time"],
] as const)("a checkpoint %s is refused", ([, contents, options, words]) => {
  const cwd = scratch(onTestFinished);
  writeFileSync(join(cwd, "state"), contents());
  const result = bnlab(["run", keptProblem, "--resume", "state", ...options], { cwd });
  expect(result).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(words) });
});
