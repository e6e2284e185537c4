// The command line loses nothing.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { bnlab, columns, program, scratch } from "./bnlab.ts";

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
  expect(await once(study, "exit")).toEqual([1, null]);
  expect(columns(await printed).cells).toEqual([10, 20]);
});

test("a list too long for any problem is refused as such", () => {
  const { status, stderr } = bnlab(["run", "-"], { input: `{"domain":[${"0,".repeat(8e6)}0]}` });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/1,?398,?101/)]);
});
