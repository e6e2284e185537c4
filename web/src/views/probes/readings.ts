/** The probes' readings as a file. */
import type { Readable } from "../../engine/jobs/run.ts";
import { dimensionsOf } from "../../engine/mesh.ts";
import { inertJson, writeCsv, type Column } from "../../kit/files/csv.ts";
import { fileStem, type Parcel } from "../../kit/files/delivery.ts";
import { provenance } from "../../kit/files/texts.ts";
import { isShown, resultFieldsOf } from "../../kit/quantities.ts";
import type { Run } from "../../session/run.ts";
import type { Session } from "../../session/session.ts";
import { columnName } from "./figures.ts";

interface Reading {
  run: number;
  t: number;
  x: number;
  y?: number;
  z?: number;
  values: (number | undefined)[];
}

/** Step by step, and in each step probe by probe. A field that this run's laws do not define is left blank. */
async function readingsOf(run: Run, index: number, names: readonly Readable[]): Promise<Reading[]> {
  const histories = await Promise.all(names.map((name) => run.history(name).catch(() => [])));
  // The first field is stored, and was asked for first: while the run plays, no other is shorter.
  return Array.from(histories[0][0]?.x ?? []).flatMap((t, step) =>
    (run.problem.probes ?? []).map(({ x, y, z }, probe) => {
      return { run: index + 1, t, x, y, z, values: histories.map((curves) => curves[probe]?.y[step]) };
    }),
  );
}

/** Every step up to the time shown, in the columns of `bnlab run --history`, and the `field` shown. Several runs follow each other. */
export async function readingsFile({ lab, preset, problem, runs }: Session, field: Readable): Promise<Parcel> {
  const names = [...new Set([...resultFieldsOf(problem).filter((name) => isShown(name, problem)), field])];
  const rows = (await Promise.all(runs.map((run, index) => readingsOf(run, index, names)))).flat();
  if (rows.length === 0) throw new Error(runs[0].failure ?? "The probes have read nothing yet.");
  const keys = (["run", "t", "x", "y", "z"] as const).slice(runs.length > 1 ? 0 : 1, 2 + dimensionsOf(problem));
  const columns = [
    ...keys.map((key): Column => [key, rows.map((row) => row[key])]),
    ...names.map((name, k): Column => [columnName(name, problem), rows.map(({ values }) => values[k])]),
  ];
  const others = runs.slice(1).map((run) => inertJson(run.problem));
  return {
    name: `${preset ?? fileStem(problem.title)}-probes.csv`,
    content: await writeCsv(columns, [...provenance(lab.version, problem, "the probes at every step"), ...others]),
  };
}
