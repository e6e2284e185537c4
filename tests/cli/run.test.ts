import { spawnSync } from "node:child_process";
import { lstatSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { bnlab, columns, presetFile, program, root, scratch, table } from "./bnlab.ts";
import { crawling } from "./problems.ts";

describe("bnlab run", () => {
  test("prints one row a cell, with Test 1's star state between the waves", () => {
    const { status, stdout, stderr } = bnlab(["run", "chs-1", "--cells", 400]);
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout.split("\n")[0]).toBe("x,alpha1,rho1,u1,p1,rho2,u2,p2");
    const { x, p2, u2 } = columns(stdout);
    expect(x).toHaveLength(400);
    expect(x[160]).toBeCloseTo(-0.09875, 14);
    expect(p2[160]).toBeCloseTo(0.92189803, 2);
    expect(u2[160]).toBeCloseTo(0.068399795, 2);
  });

  test("warns where the scheme cannot follow a supersonic contact", () => {
    expect(bnlab(["run", "aw-1", "--scheme", "relaxation"]).stderr).toMatch(/faster than sound.*"sided"/);
    expect(bnlab(["run", "aw-1"]).stderr).toBe("");
    expect(bnlab(["run", "aw-1", "--scheme", "rusanov"]).stderr).toBe("");
  });

  test("takes a preset, a file and standard input alike, however the file was saved", () => {
    const cwd = scratch(onTestFinished);
    const text = bnlab(["presets", "chs-2"]).stdout;
    writeFileSync(join(cwd, "windows.json"), `\uFEFF// mine\r\n${text.replaceAll("\n", "\r\n")}`);
    writeFileSync(join(cwd, "powershell"), `\uFEFF${text}`, "utf16le");
    mkdirSync(join(cwd, "chs-2"));
    const expected = table(["run", "chs-2"]);
    for (const name of ["windows.json", "powershell", "chs-2", "-"]) {
      expect(table(["run", name], { cwd, input: text })).toEqual(expected);
    }
  });

  test("gives each option the effect of its key", () => {
    const numerics = { cells: 37, scheme: "relaxation", order: 2, cfl: 0.3, limiter: "minmod", whitham: "fan" };
    const options = Object.entries(numerics).flatMap(([key, value]) => [`--${key}`, value]);
    const input = { ...presetFile("chs-2"), numerics, endTime: 0.001 };
    expect(table(["run", "chs-2", ...options, "--end-time", "1e-3"])).toEqual(table(["run", "-"], { input }));
  });

  test("writes the data and the report to files", () => {
    const cwd = scratch(onTestFinished);
    const options = ["-o", "a.csv", "--report", "a.json", "--kernel", "scalar", "--threads", 2];
    expect(bnlab(["run", "chs-1", ...options], { cwd })).toEqual({ status: 0, stdout: "", stderr: "" });
    expect(readFileSync(join(cwd, "a.csv"), "utf8")).toBe(bnlab(["run", "chs-1", "--kernel", "scalar"]).stdout);
    const report = JSON.parse(readFileSync(join(cwd, "a.json"), "utf8"));
    expect(report).toMatchObject({ time: 0.15, kernel: "scalar", cells: 100, seconds: expect.any(Number) });
    expect(report.steps).toBeGreaterThan(50);
    expect(readdirSync(cwd)).toEqual(["a.csv", "a.json"]);
  });

  test("replaces the file behind a link, and keeps its permissions", () => {
    const cwd = scratch(onTestFinished);
    writeFileSync(join(cwd, "real.csv"), "old", { mode: 0o600 });
    symlinkSync("real.csv", join(cwd, "link.csv"));
    bnlab(["run", "chs-1", "-o", "link.csv"], { cwd });
    expect(lstatSync(join(cwd, "link.csv")).isSymbolicLink()).toBe(true);
    expect(readFileSync(join(cwd, "real.csv"), "utf8")).toMatch(/^x,/);
    expect(statSync(join(cwd, "real.csv")).mode & 0o777).toBe(0o600);
  });

  test("keeps an absent phase absent, and says nothing of it", () => {
    const input = presetFile("chs-5");
    input.initial.left = { alpha1: 1, rho1: 1.6, u1: 1.79057, p1: 5 };
    const { status, stdout, stderr } = bnlab(["run", "-"], { input });
    expect(status).toBe(0);
    expect(stderr).toBe("");
    expect(columns(stdout).alpha1[0]).toBe(1);
  });

  test("counts the faces that return to first order in its report, and gives no notice of them", () => {
    const { stdout, stderr } = bnlab(["run", "simpson", "-o", "/dev/null", "--report", "-"]);
    expect(JSON.parse(stdout).firstOrderFaces).toBeGreaterThan(0);
    expect(stderr).toBe("");
  });

  test("says once that a layer is thinner than a cell", () => {
    const { stderr } = bnlab(["run", "particle-bed", "--cells", "30"]);
    expect(stderr.match(/notice: initial: the layer .* Set numerics.cells to/g)).toHaveLength(1);
  });

  // `script` of util-linux lends the program a terminal. The run would take hours, so it is ended once the bar shows.
  test.runIf(process.platform === "linux")("draws a progress bar on a terminal", () => {
    const command = `timeout 3 '${program}' run chs-1 --cells 1e6 --kernel scalar`;
    const { stdout } = spawnSync("script", ["--quiet", "--command", command, "/dev/null"], { encoding: "utf8" });
    expect(stdout).toMatch(/\[[#.]{30}\] +\d+% .*left/);
  });
});

describe("a failed computation", () => {
  function expectFailure(args: (string | number)[], input: object | undefined, message: RegExp) {
    const cwd = scratch(onTestFinished);
    writeFileSync(join(cwd, "out.csv"), "kept");
    const { status, stdout, stderr } = bnlab(["run", ...args, "-o", "out.csv", "--report", "r.json"], { cwd, input });
    expect(stderr).toMatch(message);
    expect([status, stdout]).toEqual([1, ""]);
    expect(readdirSync(cwd)).toEqual(["out.csv"]);
    expect(readFileSync(join(cwd, "out.csv"), "utf8")).toBe("kept");
  }

  test("says where, when and why, exits 1, and leaves the output file as it was", () => {
    expectFailure(["chs-5", "--scheme", "rusanov"], undefined, /t = \S+, in cell \d+ of 1000 \(x = \S+\): .*not above/);
  });

  test("includes a crawl, which the user can allow", () => {
    expectFailure(["-"], crawling, /t = \S+, in cell \d+ .*thousandth.*"sided"/);
    expect(bnlab(["run", "-", "--allow-crawl"], { input: crawling }).status).toBe(0);
  });

  test("includes an end time that could never be reached", () => {
    expectFailure(["chs-1", "--end-time", 1e300], undefined, /would take about .* steps/);
  });

  test.runIf(process.platform === "linux")("includes a full disk", () => {
    const { status, stderr } = bnlab(["run", "chs-1", "-o", "/dev/full"]);
    expect(status).toBe(1);
    expect(stderr).toMatch(/No space left/);
  });
});

describe("bad input", () => {
  test.each([
    [["run"], /PROBLEM is required/],
    [["rum", "chs-1"], /did you mean "run"/],
    [["run", "chs-1", "extra"], /too many: extra/],
    [["run", "chs1"], /no file or preset "chs1"; did you mean "chs-1"/],
    [["run", "missing.json"], /missing.json: cannot be read: No such file/],
    [["run", "."], /cannot be read: Is a directory/],
    [["run", "chs-1", "--cels", 5], /did you mean "--cells"/],
    [["run", "chs-1", "--cells"], /--cells/],
    [["run", "chs-1", "--cells", "ten"], /--cells: must be a whole number from 1 to 20000000, but is "ten"/],
    [["run", "chs-1", "--cells", -5], /--cells: .* but is -5/],
    [["run", "chs-1", "--cells", 1e12], /--cells: must be a whole number from 1 to 20000000/],
    [["run", "chs-1", "--cfl", 0.9], /--cfl: .*at most 0.5/],
    [["run", "chs-1", "--cfl", "0,4"], /--cfl: .*but is "0,4"/],
    [["run", "chs-1", "--end-time", "nan"], /--end-time: must be a finite number greater than 0/],
    [["run", "chs-1", "--scheme", "hlc"], /--scheme: .*did you mean "hllc"/],
    [["run", "chs-1", "--threads", 0], /--threads: .*from 1 to 256/],
    [["run", "chs-1", "--kernel", "fast"], /--kernel: .*"scalar"/],
    [["run", "chs-1", "-o", "no/such/folder.csv"], /folder.csv: cannot be written/],
    [["run", "chs-1", "-o", "a", "--report", "./a"], /same file/],
    [["presets", "chs-9"], /no preset "chs-9"/],
    [[], /run +Compute/],
  ])("%j exits 2", (args, message) => {
    const { status, stdout, stderr } = bnlab(args, { cwd: scratch(onTestFinished) });
    expect(stderr).toMatch(message);
    expect([status, stdout]).toEqual([2, ""]);
  });

  test("in a file is listed all at once, under the file's name", () => {
    const cwd = scratch(onTestFinished);
    const problem = presetFile("chs-2");
    problem.phase1.eos.gamma = 1;
    problem.initial.x0 = 2;
    problem.initial.right.p2 = -100;
    writeFileSync(join(cwd, "bad.json"), JSON.stringify(problem));
    const { status, stderr } = bnlab(["run", "bad.json"], { cwd });
    expect(status).toBe(2);
    expect(stderr.trim().split("\n")).toEqual([
      "bnlab: error: bad.json: phase1.eos.gamma: must be a finite number greater than 1, but is 1",
      "bnlab: error: bad.json: initial.x0: must be a finite number from 0 to 1, but is 2",
      expect.stringMatching(/bad.json: initial.right.p2: .*the pressure -100 is not above -pInf = -100/),
    ]);
  });

  test("that never ends is refused at the size limit", () => {
    const { status, stderr } = bnlab(["run", "/dev/zero"]);
    expect(status).toBe(2);
    expect(stderr).toMatch(/limit of 16 MiB/);
  });
});

test("bnlab presets lists each file of the repository, and prints it as it is", () => {
  const folder = join(root, "cpp/problem/presets");
  const names = bnlab(["presets"]).stdout.match(/^\S+/gm)!;
  expect(names.map((name) => `${name}.json`).sort()).toEqual(readdirSync(folder).sort());
  for (const name of names) {
    expect(bnlab(["presets", name]).stdout).toBe(readFileSync(join(folder, `${name}.json`), "utf8"));
  }
});

test("--version is the package's, and the manual has every option that --help has", () => {
  const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  expect(bnlab(["--version"])).toEqual({ status: 0, stdout: `bnlab ${version}\n`, stderr: "" });
  const manual = readFileSync(join(root, "docs/command-line.md"), "utf8");
  const commands = bnlab(["--help"]).stdout.match(/(?<=^ {2})[a-z]+/gm)!;
  expect(commands).toContain("run");
  for (const command of commands) {
    const { status, stdout } = bnlab([command, "--help"]);
    expect(status).toBe(0);
    for (const word of [`bnlab ${command}`, ...stdout.match(/--[a-z-]+/g)!]) expect(manual).toContain(word);
  }
});
