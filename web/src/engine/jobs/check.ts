/** Reads result files and checks them. Only what can be drawn goes back to the page. */
import { extentAlongX } from "../mesh.ts";
import { CHECKED, type ByField, type CheckedFile, type CheckedName, type CheckReport } from "../check-types.ts";
import type { FullProblem, Lab } from "../types.ts";

export interface Upload {
  name: string;
  /** A blob crosses to the worker without being copied. */
  blob: Blob;
  columns?: string;
  /** The columns were set by "Swap them", which says nothing about the next file of this name. */
  swapped?: boolean;
}

export interface Curve {
  x: Float64Array;
  y: Float64Array;
}

export type ShownFile = Omit<CheckedFile, "x" | "fields"> & { curves: ByField<Curve> };

export interface Verdict extends Omit<CheckReport, "files"> {
  files: ShownFile[];
  exact: { x: Float64Array; fields: Record<CheckedName, Float64Array> };
}

const drawnPoints = 4000;

/** The lowest and the highest point of each of 2,000 stretches, so that no spike is lost. */
export function thin(x: Float64Array, y: Float64Array): Curve {
  if (x.length <= drawnPoints) return { x, y };
  const stride = Math.ceil((2 * x.length) / drawnPoints);
  const kept: number[] = [];
  for (let start = 0; start < x.length; start += stride) {
    const end = Math.min(start + stride, x.length);
    let [low, high] = [start, end - 1];
    for (let j = start; j < end; j++) {
      if (y[j] < y[low] || Number.isNaN(y[low])) low = j;
      if (y[j] > y[high] || Number.isNaN(y[high])) high = j;
    }
    kept.push(Math.min(low, high), Math.max(low, high));
  }
  return { x: Float64Array.from(kept, (j) => x[j]), y: Float64Array.from(kept, (j) => y[j]) };
}

function shown({ x, fields, ...rest }: CheckedFile): ShownFile {
  const curves: ByField<Curve> = {};
  for (const name of CHECKED) if (fields[name]) curves[name] = thin(x, fields[name]);
  return { ...rest, curves };
}

/** A job cannot await, so it yields until the bytes are there. */
function* bytesOf({ name, blob }: Upload): Generator<undefined, ArrayBuffer> {
  const reading: { bytes?: ArrayBuffer | null } = {};
  blob.arrayBuffer().then(
    (bytes) => (reading.bytes = bytes),
    () => (reading.bytes = null),
  );
  while (reading.bytes === undefined) yield;
  if (!reading.bytes) throw new Error(`${name} cannot be read. If it has changed since you added it, add it again.`);
  return reading.bytes;
}

export function* checkFiles(
  lab: Lab,
  input: { problem: FullProblem; uploads: Upload[] },
): Generator<undefined, Verdict> {
  const { problem, uploads } = input;
  const files = [];
  for (const upload of uploads) files.push({ ...upload, data: yield* bytesOf(upload) });
  const report = lab.check(problem, files, { partial: true });
  const [left, right] = extentAlongX(problem);
  const x = Float64Array.from({ length: 2001 }, (_, j) => left + ((right - left) * j) / 2000);
  const first = lab.exact(problem);
  const finest = report.files.reduce((a, b) => (b.cells > a.cells ? b : a), { cells: 0, solution: 1 });
  const fields = (first.others[finest.solution - 2] ?? first).sample(x, report.time);
  const [rho, u, p] = (["rho", "u", "p"] as const).map((name) => lab.derive(problem, fields, name));
  return { ...report, files: report.files.map(shown), exact: { x, fields: { ...fields, rho, u, p } } };
}
