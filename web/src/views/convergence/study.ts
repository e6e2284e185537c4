/** A convergence study in progress: each mesh is a job of its own, and results count as they arrive. No DOM. */
import type { Measurement } from "../../engine/jobs/study.ts";
import { messageOf } from "../../engine/messages.ts";
import {
  FIELDS,
  type FieldName,
  type ConvergenceOptions,
  type FullProblem,
  type Numerics,
  type Scheme,
  type Snapshot,
} from "../../engine/types.ts";
import { fingerprint } from "../../kit/fingerprint.ts";
import { defaultCfl, withNumerics } from "../../session/numerics.ts";
import { getAt } from "../../session/json.ts";
import { keptStudy } from "../../session/page-options.ts";
import { schemeNames } from "../../session/run.ts";
import type { Session } from "../../session/session.ts";

export interface Method {
  scheme: Scheme;
  order: 1 | 2;
}

export interface Row extends Method {
  cells: number;
  /** From 0 to 1. */
  done: number;
  result?: Measurement;
  failure?: string;
}

/** All that the results depend on, besides what the study itself varies. Probes and names change no number. */
export function subjectOf({
  title,
  description,
  source,
  group,
  view,
  probes,
  formulas,
  numerics,
  ...physics
}: FullProblem): string {
  const { cells, scheme, order, ...rest } = numerics;
  const [phase1, phase2] = [physics.phase1, physics.phase2].map((phase) => phase && { ...phase, name: undefined });
  return JSON.stringify([{ ...physics, phase1, phase2 }, rest]);
}

/** A link has the subject's fingerprint. Some saved pages have its text, with the probes and the names. */
function isSubjectOf(stored: unknown, problem: FullProblem): boolean {
  if (typeof stored === "number") return stored === fingerprint(subjectOf(problem));
  try {
    const [physics, numerics] = JSON.parse(String(stored)) as [FullProblem, Numerics];
    return subjectOf({ ...physics, numerics } as FullProblem) === subjectOf(problem);
  } catch {
    return false;
  }
}

/** No more than is shown, since it goes into a link. */
function writeRow({ scheme, order, cells, failure, result }: Row): unknown {
  if (!result) return { scheme, order, cells, failure };
  const { steps, seconds, fallbackFaces, notices } = result;
  const errors = Object.entries(result.errors).map(([field, error]) => [
    field,
    error && { l1: error.l1, relative: error.relative },
  ]);
  return {
    scheme,
    order,
    cells,
    result: { steps, seconds, fallbackFaces, notices, errors: Object.fromEntries(errors) },
  };
}

function readRow(row: unknown): Row | undefined {
  const number = (...path: string[]): number => Number(getAt(row, path) ?? NaN);
  const [scheme, failure] = [String(getAt(row, ["scheme"])), getAt(row, ["failure"])];
  if (!Object.hasOwn(schemeNames, scheme) || !(number("cells") >= 1)) return undefined;
  const error = (field: string) => {
    const [l1, l2, max] = ["l1", "l2", "max"].map((norm) => number("result", "errors", field, norm));
    return [field, { l1, l2, max, relative: number("result", "errors", field, "relative") !== 0 }];
  };
  const [steps, seconds, fallbackFaces] = ["steps", "seconds", "fallbackFaces"].map((key) => number("result", key));
  const errors = Object.fromEntries(
    FIELDS.filter((field) => getAt(row, ["result", "errors", field])).map(error),
  ) as Measurement["errors"];
  const notices = [getAt(row, ["result", "notices"]) ?? []].flat().map((notice) => ({
    path: "",
    code: String(getAt(notice, ["code"])),
    message: String(getAt(notice, ["message"])),
  }));
  return {
    scheme: scheme as Scheme,
    order: number("order") === 2 ? 2 : 1,
    cells: number("cells"),
    done: steps >= 0 || failure ? 1 : 0,
    result: steps >= 0 ? { steps, seconds, fallbackFaces, errors, notices, solution: null, bySolution: [] } : undefined,
    failure: failure ? String(failure) : undefined,
  };
}

export class Study {
  readonly problem: FullProblem;
  readonly rows: Row[];
  /** The run that stands in for an exact solution, where there is none. */
  readonly finer: Row | undefined;
  state: "running" | "finished" | "cancelled" = "running";
  private readonly reference: Numerics;
  private readonly controller = new AbortController();

  constructor(
    private readonly session: Session,
    options: ConvergenceOptions,
    private readonly update: () => void,
  ) {
    this.problem = session.problem;
    // A CFL number that one of the schemes refuses fails its rows, not the plan.
    const { numerics } = this.problem;
    const isDefault = numerics.cfl === defaultCfl(numerics.order);
    const { runs, reference } = session.lab.planStudy(this.problem, {
      ...options,
      ...(!isDefault && { cfl: Math.min(numerics.cfl, defaultCfl(1)) }),
    });
    const rowOf = ({ scheme, order, cells }: Numerics): Row => ({ scheme, order, cells, done: 0 });
    // The coarse meshes go first, so that every curve starts at once.
    this.rows = runs.map(rowOf).sort((a, b) => a.cells - b.cells);
    this.reference = reference;
    this.finer = session.exact ? undefined : rowOf(reference);
  }

  get methods(): Method[] {
    return [...new Map(this.rows.map(({ scheme, order }) => [scheme + order, { scheme, order }])).values()];
  }

  /** The exponent of the error against the mesh size, or against what is `along` the axis. */
  rate(rows: Row[], field: FieldName, along = (row: Row): number => 1 / row.cells): number | undefined {
    const rate = this.session.lab.rate(
      rows.map(along),
      rows.map(({ result }) => result?.errors[field]?.l1 ?? NaN),
    );
    return Number.isNaN(rate) ? undefined : rate;
  }

  /** The study that a link or a saved page holds, if it is of the present problem. Its data may come from anyone. */
  static restored(session: Session, update: () => void): Study | undefined {
    const { study: kept } = session.options.of(keptStudy).value;
    if (!kept || !isSubjectOf(kept.subject, session.problem)) return undefined;
    const rows = [kept.rows]
      .flat()
      .slice(0, 200)
      .map(readRow)
      .filter((row) => row !== undefined);
    if (rows.length === 0) return undefined;
    const finest = Math.min(Math.round(Math.max(...rows.map(({ cells }) => cells))), session.lab.limits.cells);
    const study = new Study(session, { cells: [finest] }, update);
    study.rows.splice(0, Infinity, ...rows);
    study.state = rows.every(({ done }) => done === 1) ? "finished" : "cancelled";
    return study;
  }

  /** Puts the results so far among the options, unless the problem has changed since. */
  keep(): void {
    const [{ options, problem }, subject] = [this.session, subjectOf(this.problem)];
    if (subject === subjectOf(problem))
      options.of(keptStudy).set({ study: { subject: fingerprint(subject), rows: this.rows.map(writeRow) } });
  }

  /** By work, which grows as the square of the cells. */
  get progress(): number {
    const all = this.finer ? [this.finer, ...this.rows] : this.rows;
    const work = (share: (row: Row) => number): number =>
      all.reduce((sum, row) => sum + share(row) * row.cells ** 2, 0);
    return work(({ done }) => done) / work(() => 1);
  }

  rowsOf({ scheme, order }: Method): Row[] {
    return this.rows.filter((row) => row.scheme === scheme && row.order === order);
  }

  async run(): Promise<void> {
    const { session, finer } = this;
    let reference: Snapshot | undefined;
    if (finer) {
      await this.attempt(finer, async (problem, options) => {
        reference = (await session.job("runToEnd", { ...problem, numerics: this.reference }, options)).snapshot;
      });
    }
    const measure = (row: Row) =>
      this.attempt(row, async (problem, options) => {
        row.result = await session.job("measureMesh", { problem, finer: reference }, options);
        this.settleSolution(row);
      });
    if (!finer || reference) await Promise.all(this.rows.map(measure));
    if (this.state === "running") this.state = "finished";
    this.update();
  }

  cancel(): void {
    if (this.state === "running") this.state = "cancelled";
    this.controller.abort();
    this.update();
  }

  /** Of several exact solutions, all meshes of a method take that which the finest so far is nearest to. */
  private settleSolution(method: Method): void {
    const results = this.rowsOf(method).flatMap(({ result }) => (result ? [result] : []));
    const solution = results.at(-1)?.solution ?? 1;
    for (const result of results) result.errors = result.bySolution[solution - 1] ?? result.errors;
  }

  /** A run that fails keeps its reason, and the others go on. */
  private async attempt(
    row: Row,
    job: (problem: FullProblem, options: { signal: AbortSignal; onProgress: (done: number) => void }) => Promise<void>,
  ): Promise<void> {
    const { signal } = this.controller;
    const problem = withNumerics(this.problem, { scheme: row.scheme, order: row.order, cells: row.cells });
    const onProgress = (done: number): void => {
      row.done = done;
      this.update();
    };
    try {
      await job(problem, { signal, onProgress });
    } catch (error) {
      if (signal.aborted) return;
      row.failure = messageOf(error);
    }
    onProgress(1);
    this.keep();
  }
}
