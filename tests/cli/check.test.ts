import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { bnlab, columns, presetFile, scratch } from "./bnlab.ts";

const cwd = scratch(afterAll);
const run = (args, input = "") => bnlab(args, { input, cwd });
const check = (args, input = "") => run(["check", ...args, "--no-schemes"], input);

function save(name, content) {
  writeFileSync(join(cwd, name), content);
  return name;
}

const meshes = [100, 400].map((cells) => save(`${cells}.csv`, run(["run", "chs-1", "--cells", cells]).stdout));

describe("bnlab check", () => {
  test.each(["chs-1", "chs-2", "chs-3", "chs-4", "chs-5", "aw-1", "sod"])(
    "the exact solution of %s has no error",
    (name) => {
      const { status, stdout } = check([name, "-", "--json", "--max-error", 0], run(["exact", name]).stdout);
      const [{ errors, causes }] = JSON.parse(stdout).files;
      expect(status).toBe(0);
      expect(causes).toEqual([]);
      expect(Object.values(errors).flatMap(({ l1, l2, max }) => [l1, l2, max])).toEqual(Array(21).fill(0));
    },
  );

  test("the JSON keeps its keys, and its figures follow from the two tables", () => {
    const report = JSON.parse(run(["check", "chs-1", ...meshes, "--json"]).stdout);
    const [coarse, fine] = [100, 400].map((cells) => {
      const [mine, exact] = ["run", "exact"].map(
        (command) => columns(run([command, "chs-1", "--cells", cells]).stdout).p2,
      );
      const sum = (values) => values.reduce((total, value) => total + Math.abs(value), 0);
      return sum(mine.map((p, j) => p - exact[j])) / sum(exact);
    });
    expect(Object.keys(report)).toEqual(["format", "time", "files", "notices", "misses"]);
    expect(report.files[1]).toMatchObject({
      name: "400.csv",
      cells: 400,
      outside: 0,
      coarser: 0,
      causes: [],
      notices: [],
    });
    expect(report.files[1].columns[7]).toMatchObject({ name: "p2", role: "p2" });
    expect(report.files[1].errors.p2.l1).toBeCloseTo(fine, 12);
    expect(report.files[1].rates.p2).toBeCloseTo(Math.log(coarse / fine) / Math.log(4), 10);
    expect(report.files[1].schemes[0]).toEqual({ scheme: "relaxation", order: 1, errors: report.files[1].errors });
  });

  test("thresholds set the exit status, and the report is printed either way", () => {
    expect(check(["chs-1", ...meshes, "--max-error", 0.5, "--min-rate", 0.3]).status).toBe(0);
    const missed = check(["chs-1", ...meshes, "--min-rate", 1.5]);
    expect(missed.status).toBe(3);
    expect(missed.stdout).toMatch(/L1 rate from 100[^]*FAILED 400.csv: the rate of rho1 is 0\.\d+, below 1.5/);
    expect(check(["chs-1", meshes[0], "--max-error", 1e-4]).status).toBe(3);
    expect(check(["chs-1", meshes[0], "--min-rate", 0.3]).status).toBe(2);
    expect(check(["chs-1", meshes[0], "--max-error", "nan"]).status).toBe(2);
  });

  test("the mapping is printed, and asked for where there is no header", () => {
    expect(check(["chs-1", "-"], "X;Density_g;T\n0,1;1;2\n").stdout).toContain(
      'columns: x = "X", rho1 = "Density_g"\n  ignored: "T"',
    );
    const asked = check(["chs-1", "-"], "1 0.1 0.5\n");
    expect(asked.status).toBe(2);
    expect(asked.stderr).toMatch(/no header.*--columns.*3 columns/);
    expect(check(["chs-1", "-", "--columns", "-,x,alpha2"], "1 0.1 0.5\n").stdout).toContain("alpha2 = column 3");
  });

  test("the option that is suggested removes the cause", () => {
    const early = run(["run", "chs-1", "--end-time", 0.1, "--cells", 200]).stdout;
    expect(check(["chs-1", "-"], early).stdout).toContain("Try --end-time 0.1\n");
    expect(check(["chs-1", "-", "--end-time", 0.1], early).stdout).toContain("No cause was found");
  });

  test("every bad file is named, and nothing is printed", () => {
    const files = [save("nan.dat", "x p\n0 1\n0.1 NaN\n"), meshes[0], save("empty.dat", "")];
    const { status, stdout, stderr } = check(["chs-1", ...files]);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(/nan.dat, line 3: .*not a finite number\n.*empty.dat, line 1: the file is empty/);
    expect(check(["chs-1", "missing.dat"]).status).toBe(2);
    expect(check(["-", "-"]).stderr).toContain("only one");
  });

  test("a file past the limit is refused unread", () => {
    truncateSync(join(cwd, save("huge.dat", "")), 2 ** 34);
    expect(check(["chs-1", "huge.dat"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("limit of 256 MiB"),
    });
  });

  test("a problem with no exact solution is a failed computation", () => {
    const problem = { ...presetFile("chs-1"), sources: { velocity: 10 } };
    expect(check(["-", meshes[0]], JSON.stringify(problem)).status).toBe(1);
  });
});

describe("bnlab import", () => {
  test("a profile is the run's initial data", () => {
    const profile = save("start.dat", "# x  rho_g  u_g\n-0.5 1 0\n0.5 2 0\n");
    const problem = run(["import", "chs-1", "--profile", profile]);
    expect(problem.stderr).toContain("columns x,rho1,u1");
    const { rho1 } = columns(run(["run", "-", "--cells", 2, "--end-time", 1e-12], problem.stdout).stdout);
    expect(rho1).toEqual([expect.closeTo(1.25, 9), expect.closeTo(1.75, 9)]);
  });

  test("a table of an ideal gas gives that gas's results", () => {
    const rows = [0.05, 0.5, 2].flatMap((rho) => [1, 3, 9].map((e) => `${rho},${e},${0.4 * rho * e}\n`));
    const problem = run(["import", "chs-1", "--law1", "-"], `rho,e,p\n${rows.join("")}`).stdout;
    expect(JSON.parse(problem).phase1.eos.type).toBe("table");
    // At second order, where both choose their time steps in the same way.
    const expected = columns(run(["run", "chs-1", "--order", "2"]).stdout).p1.map((p) => expect.closeTo(p, 9));
    expect(columns(run(["run", "-", "--order", "2"], problem).stdout).p1).toEqual(expected);
  });

  test("a table that makes the problem invalid is refused", () => {
    const refused = run(["import", "chs-1", "--profile", "-"], "x,rho1\n0,1\n0.1,-1\n");
    expect(refused).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("rho1[1]") });
    expect(run(["import", "chs-1"]).status).toBe(2);
  });
});
