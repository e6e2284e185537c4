/** Runs the native command line: build/bnlab, or the program named in BNLAB. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

export const root = resolve(import.meta.dirname, "../..");
export const program = process.env.BNLAB ?? join(root, "build/bnlab");

/** `input` goes to standard input; an object goes as JSON. */
export function bnlab(args: (string | number)[], options: { input?: string | Buffer | object; cwd?: string } = {}) {
  const { input = "", cwd } = options;
  const result = spawnSync(program, args.map(String), {
    input: typeof input === "string" || Buffer.isBuffer(input) ? input : JSON.stringify(input),
    cwd,
    encoding: "utf8",
    maxBuffer: 1 << 30,
  });
  if (result.status === null) throw result.error ?? new Error(`bnlab ${args.join(" ")} died of ${result.signal}`);
  return { status: result.status, stdout: result.stdout, stderr: result.stderr };
}

/** The columns of a CSV of numbers, by name. */
export function columns(csv: string): Record<string, number[]> {
  const [names, ...rows] = csv
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return Object.fromEntries(names.map((name, i) => [name, rows.map((row) => Number(row[i]))]));
}

/** The columns that a command prints. Throws unless it succeeds. */
export function table(...call: Parameters<typeof bnlab>): Record<string, number[]> {
  const { status, stdout, stderr } = bnlab(...call);
  if (status !== 0) throw new Error(`bnlab ${call[0].join(" ")} exited with ${status}: ${stderr}`);
  return columns(stdout);
}

export const presetFile = (name: string) => JSON.parse(bnlab(["presets", name]).stdout);

/** An empty folder outside the checkout. Pass the test runner's `afterAll` or `onTestFinished` to remove it. */
export function scratch(later: (cleanUp: () => void) => void): string {
  const folder = mkdtempSync(join(tmpdir(), "bnlab-"));
  later(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The same for as long as `work` lasts. */
export function inScratch<Value>(work: (folder: string) => Value): Value {
  let cleanUp = () => {};
  try {
    return work(scratch((later) => (cleanUp = later)));
  } finally {
    cleanUp();
  }
}
