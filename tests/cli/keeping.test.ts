// The command line loses nothing.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, lstatSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { bnlab, columns, program, scratch } from "./bnlab.ts";

const onLinux = process.platform === "linux";

/** Runs a script in which "$0" is the program. */
const shell = (script: string, cwd: string) => spawnSync("bash", ["-c", script, program], { cwd, encoding: "utf8" });

test.each([
  ["run", "in.json", "-o", "./in.json"],
  ["run", "in.json", "--report", "in.json"],
  ["exact", "in.json", "-o", "in.json"],
  ["check", "chs-1", "in.json", "-o", "in.json"],
])("%s %s %s %s does not replace its input", (...args) => {
  const cwd = scratch(onTestFinished);
  const problem = bnlab(["presets", "chs-1"]).stdout;
  writeFileSync(join(cwd, "in.json"), problem);
  expect(bnlab(args, { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining("would replace") });
  expect(readFileSync(join(cwd, "in.json"), "utf8")).toBe(problem);
});

test("an interrupted study keeps its finished rows", async () => {
  const study = spawn(program, ["converge", "chs-1", "--cells", "10,20,1000000"]);
  const printed = text(study.stdout);
  await setTimeout(2000);
  study.kill("SIGINT");
  expect(await once(study, "exit")).toEqual([null, "SIGINT"]);
  expect(columns(await printed).cells).toEqual([10, 20]);
});

test("a list too long for any problem is refused as such", () => {
  const { status, stderr } = bnlab(["run", "-"], { input: `{"domain":[${"0,".repeat(8e6)}0]}` });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/1,?398,?101/)]);
});

test.for([
  ["-o /dev/fd/1 >> log", "x,alpha1"],
  ["-o /dev/fd/3 3>> log", "x,alpha1"],
  ["-o link 2>> log", "x,alpha1"],
  ["--report /dev/stderr 2>> log", "{"],
])("%s adds to the log", ([options, start]) => {
  const cwd = scratch(onTestFinished);
  writeFileSync(join(cwd, "log"), "earlier\n");
  symlinkSync("/dev/stderr", join(cwd, "link"));
  expect(shell(`"$0" run chs-1 ${options}`, cwd).status).toBe(0);
  expect(readFileSync(join(cwd, "log"), "utf8").slice(0, 8 + start.length)).toBe(`earlier\n${start}`);
});

test("a link to a file that does not exist yet stays a link, and a circle of links is refused", () => {
  const cwd = scratch(onTestFinished);
  symlinkSync("real.csv", join(cwd, "link.csv"));
  expect(bnlab(["run", "chs-1", "-o", "link.csv"], { cwd }).status).toBe(0);
  expect(lstatSync(join(cwd, "link.csv")).isSymbolicLink()).toBe(true);
  expect(readFileSync(join(cwd, "real.csv"), "utf8")).toMatch(/^x,/);
  symlinkSync("circle", join(cwd, "circle"));
  expect(bnlab(["run", "chs-1", "-o", "circle"], { cwd }).status).toBe(2);
});

test("a draft that another process of the same id left is neither in the way nor touched", () => {
  const cwd = scratch(onTestFinished);
  const { status, pid } = shell(`echo stale > a.csv.$$.part; exec "$0" run chs-1 -o a.csv`, cwd);
  expect([status, readdirSync(cwd)]).toEqual([0, ["a.csv", `a.csv.${pid}.part`]]);
});

test.runIf(onLinux).for(["--checkpoint", "--output", "--history", "--report"])(
  "%s on a full disk costs no other file",
  (full) => {
    const cwd = scratch(onTestFinished);
    const options = ["--checkpoint", "--history", "--output", "--report"];
    const files = options.flatMap((option) => [option, option === full ? "/dev/full" : option.slice(2)]);
    const run = ["run", "chs-1", "--cells", 2000, "--probe", 0.5, "--checkpoint-every", 0, ...files];
    const { status, stderr } = bnlab(run, { cwd });
    expect([status, stderr.match(/error: .*No space left/g)?.length]).toEqual([1, 1]);
    expect(readdirSync(cwd).map((name) => `--${name}`)).toEqual(options.filter((option) => option !== full));
    if (full !== "--output") expect(columns(readFileSync(join(cwd, "output"), "utf8")).x).toHaveLength(2000);
  },
);

/** Starts a run of hours, and returns once it has written its first instant. */
async function longRun(cwd: string, prefix = "") {
  const options = "--cells 200000 --frames 2 --fields p1 -o flow.pvd --probe 0.5 --history h.csv";
  const run = spawn("bash", ["-c", `${prefix}exec "$0" run chs-1 ${options}`, program], { cwd });
  onTestFinished(() => void run.kill("SIGKILL"));
  await vi.waitUntil(() => existsSync(join(cwd, "flow.pvd")), { timeout: 60_000 });
  return run;
}

test("an interrupted run keeps its history, with no checkpoint too", async () => {
  const cwd = scratch(onTestFinished);
  const run = await longRun(cwd);
  run.kill("SIGINT");
  const [said, exit] = await Promise.all([text(run.stderr), once(run, "exit")]);
  expect(exit).toEqual([null, "SIGINT"]);
  const { t } = columns(readFileSync(join(cwd, "h.csv"), "utf8"));
  expect([t[0], Number(t.at(-1)?.toPrecision(6))]).toEqual([0, Number(/interrupted at t = (\S+)/.exec(said)?.[1])]);
});

test("a signal that the caller ignores, as nohup does, stays ignored", async () => {
  const run = await longRun(scratch(onTestFinished), "trap '' HUP INT; ");
  for (const signal of ["SIGHUP", "SIGINT", "SIGTERM"] as const) run.kill(signal);
  expect(await once(run, "exit")).toEqual([null, "SIGTERM"]);
});

test("a closed pipe ends a run in silence, and leaves whole files", () => {
  const cwd = scratch(onTestFinished);
  const { stdout, stderr } = shell(`"$0" run chs-1 --frames 1000 --probe 0.5 --history h.csv | head -c 3`, cwd);
  expect([stdout, stderr, readdirSync(cwd)]).toEqual(["t,x", "", ["h.csv"]]);
});

test("a failed run keeps its history up to the last good step", () => {
  const cwd = scratch(onTestFinished);
  const { status, stderr } = bnlab(["run", "chs-5", "--scheme", "rusanov", "--probe", 0.5, "--history", "h.csv"], {
    cwd,
  });
  const { t } = columns(readFileSync(join(cwd, "h.csv"), "utf8"));
  expect([status, Number(t.at(-1)?.toPrecision(6))]).toEqual([1, Number(/t = ([^ ,]+)/.exec(stderr)?.[1])]);
});
