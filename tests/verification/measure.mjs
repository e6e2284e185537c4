// The runs of the paper's Section 5, through the command line.
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";

export const ROOT = resolve(import.meta.dirname, "../..");
export const FIELDS = ["alpha1", "rho1", "u1", "p1", "rho2", "u2", "p2"];
export const SCHEMES = ["relaxation", "godunov", "hllc", "rusanov", "sided"];
export const TESTS = [1, 2, 3, 4, 5];

const program = process.env.BNLAB ?? resolve(ROOT, "build/bnlab");

/** A failed computation is a result here: Rusanov's scheme is expected to stop on Test 5. */
function bnlab(...args) {
  const { status, stdout, stderr, error } = spawnSync(program, args.map(String), {
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  if (error) throw new Error(`cannot run ${program} (${error.code}): build it first, or name it in BNLAB`);
  if (status !== 0 && status !== 1) throw new Error(`bnlab ${args.join(" ")}: ${stderr}`);
  return { stdout, stderr, failed: status === 1 };
}

export function parseCsv(text) {
  const [names, ...lines] = text
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const value = (cell, name) => (name === "scheme" ? cell : cell === "" ? NaN : Number(cell));
  return lines.map((cells) => Object.fromEntries(names.map((name, i) => [name, value(cells[i], name)])));
}

export function toCsv(rows) {
  const names = Object.keys(rows[0]);
  const cell = (value) => (typeof value === "string" ? value : Number.isNaN(value) ? "" : Number(value.toPrecision(6)));
  return [names, ...rows.map((row) => names.map((name) => cell(row[name])))].join("\n") + "\n";
}

/** Each scheme on the paper's mesh, and the exact solution. */
export function profiles(test) {
  const name = `chs-${test}`;
  const result = {
    test,
    problem: JSON.parse(bnlab("presets", name).stdout),
    waves: JSON.parse(bnlab("exact", name, "--waves").stdout).waves,
    exact: parseCsv(bnlab("exact", name, "--cells", 2000).stdout),
    runs: {},
    stops: {},
  };
  for (const scheme of SCHEMES) {
    const { stdout, stderr, failed } = bnlab("run", name, "--scheme", scheme);
    if (failed) result.stops[scheme] = stderr.trim();
    else result.runs[scheme] = parseCsv(stdout);
  }
  return result;
}

/** Errors on 100 * 2^n cells up to n = `finest`. */
export function series(test, scheme, order, finest) {
  const cells = Array.from({ length: finest + 1 }, (_, n) => 100 * 2 ** n).join();
  const options = ["--scheme", scheme, "--order", order, "--cfl", 0.45, "--cells", cells];
  const { stdout } = bnlab("converge", `chs-${test}`, ...options);
  return parseCsv(stdout).map((row) => ({ test, ...row }));
}

export const select = (rows, test, scheme, order = 1) =>
  rows.filter((row) => row.test === test && row.scheme === scheme && row.order === order);

/** The `quantity` (cells or seconds) at which a series first reaches `error`, by interpolation in logarithms. */
export function costOf(rows, field, error, quantity) {
  const i = rows.findIndex((row) => row[field] <= error);
  if (i < 1) return NaN;
  const [coarse, fine] = [rows[i - 1], rows[i]];
  const share = Math.log(error / coarse[field]) / Math.log(fine[field] / coarse[field]);
  return coarse[quantity] * (fine[quantity] / coarse[quantity]) ** share;
}

/** How many times more Rusanov's scheme spends than `rival` to reach the error of its own finest run. */
export function gain(rows, test, field, quantity = "seconds", rival = ["relaxation", 1]) {
  const finest = select(rows, test, "rusanov").at(-1);
  return finest[quantity] / costOf(select(rows, test, ...rival), field, finest[field], quantity);
}
