/** The jobs behind a run on screen. Its solver stays in the worker from one job to the next. */
import type { Errors, ExactSolution } from "../exact-types.ts";
import { messageOf } from "../messages.ts";
import { wherePresent } from "../presence.ts";
import { reductionOf } from "../reduction.ts";
import { thin, type Curve } from "./check.ts";
import type {
  DerivedName,
  Fields,
  FullProblem,
  Lab,
  LabError,
  Pair,
  PlaneDerivedName,
  Report,
  Snapshot,
  Solver,
  TotalName,
} from "../types.ts";
import { WorkerPool } from "./worker-pool.ts";
import { SeekableSolver, type Pause, type Stop } from "./seekable.ts";

export type Derivable = DerivedName | PlaneDerivedName;
export type Readable = keyof Fields | Derivable;

/** What to compute besides the seven fields. */
export interface Extras {
  derived?: readonly Derivable[];
  /** The exact solution at the cell centres. */
  exact?: boolean;
  errors?: boolean;
  /** A fine run of the problem in one dimension to which a plane reduces. */
  reduced?: boolean;
  /** The frame may be that of the first whole step from the time asked for on. */
  orLater?: boolean;
}

type Reasons = Partial<Record<Derivable, string>>;
export type Derived = Partial<Record<Derivable, Float64Array>>;

/** A run at one instant. After a failure, `time` is that of its last good state. */
export interface Frame extends Snapshot, Stop {
  steps: number;
  report: Report;
  /** Those asked for that the laws define. */
  derived: Derived;
  /** Why each of the others is missing. */
  undefinedBecause: Reasons;
  exact?: Fields & Derived;
  errors?: Errors;
  reduced?: Snapshot;
  /** What the worker spent stepping to this frame, without its waits. */
  milliseconds: number;
}

/** The methods of a solver that only look at it. */
export type Question = "guarantees" | "entropyProduction" | "inspectFace" | "report" | "snapshot";

interface Instant {
  id: number;
  time: number;
}

const openRuns = new Map<number, SeekableSolver>();
const solutions = new WeakMap<SeekableSolver, ExactSolution>();
const reductions = new WeakMap<SeekableSolver, SeekableSolver | undefined>();

function runOf(id: number): SeekableSolver {
  const run = openRuns.get(id);
  if (!run) throw new Error("This run has been closed.");
  return run;
}

/** Leaves out a field that a law does not define, and notes why in `reasons`. */
export function deriveAll(
  lab: Lab,
  problem: FullProblem,
  fields: Fields,
  names: readonly Derivable[],
  reasons: Reasons = {},
): Derived {
  const derived: Derived = {};
  for (const name of names) {
    try {
      derived[name] = lab.derive(problem, fields, name);
    } catch (error) {
      reasons[name] = (error as Partial<LabError>).issues?.[0]?.message ?? messageOf(error);
    }
  }
  return derived;
}

/** Passes on what `steps` yields, and returns the time spent inside it. */
function* timed<T>(steps: Generator<T, void>): Generator<T, number> {
  for (let spent = 0; ;) {
    const start = performance.now();
    const { done, value } = steps.next();
    spent += performance.now() - start;
    if (done) return spent;
    yield value;
  }
}

/** Undefined where the plane has no reduction, or that run stops short. */
function* reducedAt(lab: Lab, run: SeekableSolver, time: number): Generator<undefined, Snapshot | undefined> {
  if (!reductions.has(run)) {
    const problem = reductionOf(lab, run.problem)?.problem;
    const valid = problem && lab.open(problem).problem;
    reductions.set(run, valid && new SeekableSolver(lab, valid));
  }
  const reduced = reductions.get(run);
  if (!reduced) return undefined;
  for (const slices = reduced.seek(time); !slices.next().done;) yield;
  const { snapshot, failure } = reduced.snapshot(time);
  return failure === undefined ? snapshot : undefined;
}

export function* openRun(lab: Lab, { id, problem }: { id: number; problem: FullProblem }): Generator<undefined, void> {
  yield;
  openRuns.set(id, new SeekableSolver(lab, problem));
}

/** At the other end of each port is a `helpRun`. */
export function* poolOfRun(_lab: Lab, { id, ports }: { id: number; ports: MessagePort[] }): Generator<undefined, void> {
  yield;
  runOf(id).pool = new WorkerPool(ports);
}

export function* frameOfRun(lab: Lab, { id, time, ...extras }: Instant & Extras): Generator<Pause | undefined, Frame> {
  const run = runOf(id);
  const milliseconds = yield* timed(extras.orLater ? run.seekPast(time) : run.seek(time));
  const { problem, solver } = run;
  const { snapshot, ...stop } = run.snapshot(time);
  const names = extras.derived ?? [];
  const undefinedBecause: Reasons = {};
  const derived = deriveAll(lab, problem, snapshot.fields, names, undefinedBecause);
  const report = solver.report();
  report.seconds += run.pool?.seconds ?? 0;
  const frame: Frame = { ...snapshot, steps: solver.steps, report, ...stop, derived, undefinedBecause, milliseconds };
  if (extras.exact) {
    yield;
    const solution = solutions.get(run) ?? lab.exact(problem);
    solutions.set(run, solution);
    const fields = solution.sample(snapshot.x, snapshot.time);
    frame.exact = { ...fields, ...deriveAll(lab, problem, fields, names) };
  }
  if (extras.reduced) frame.reduced = yield* reducedAt(lab, run, snapshot.time);
  if (extras.errors) {
    yield;
    try {
      frame.errors = lab.errors(problem, snapshot).errors;
    } catch (error) {
      frame.failure ??= messageOf(error);
    }
  }
  return frame;
}

/** When the run's first step after `time` ends. */
export function* nextStepOfRun(_lab: Lab, { id, time }: Instant): Generator<Pause, number> {
  const run = runOf(id);
  yield* run.seek(time);
  return run.stepPast(time);
}

export function* askRun(
  _lab: Lab,
  { id, time, question, args }: Instant & { question: Question; args: unknown[] },
): Generator<Pause, unknown> {
  const run = runOf(id);
  yield* run.seek(time);
  const methods: Pick<Solver, Question> = run.solver;
  return Reflect.apply(methods[question], methods, args);
}

/** One field at each of the run's probes, at every whole step up to `time`; with `drawn`, only what a chart of those times needs. */
export function* historyOfRun(
  lab: Lab,
  { id, time, name, drawn }: Instant & { name: Readable; drawn?: Pair },
): Generator<Pause, Curve[]> {
  const run = runOf(id);
  yield* run.seek(time);
  const { problem, solver } = run;
  return (problem.probes ?? []).map((_, probe) => {
    const { t, fields } = solver.history(probe);
    const values = fields[name as keyof Fields] ?? lab.derive(problem, fields, name as Derivable);
    if (!drawn) return { x: t, y: values };
    // With one step beyond each end, so that the curve reaches the frame.
    const [first, last] = drawn.map((end) => t.findLastIndex((instant) => instant <= end));
    const part = (all: Float64Array) => all.slice(Math.max(0, first), last + 2);
    return thin(part(t), part(wherePresent(name, values, fields.alpha1, 0)));
  });
}

/** Only a chart has `mass`, of both phases. */
export type TotalCurves = Partial<Record<TotalName | "mass", Curve>>;

/** At every whole step up to `time`, or only what a chart needs. That leaves out the first row's flows, heat and forces, which no step has made. */
export function* totalsOfRun(
  _lab: Lab,
  { id, time, rows }: Instant & { rows: "all" | "drawn" },
): Generator<Pause, TotalCurves> {
  const run = runOf(id);
  run.keepTotals();
  yield* run.seek(time);
  const totals = run.solver.totals();
  const curve = (name: string, y: Float64Array): Curve => {
    const first = /^(flow|heat|force)/.test(name) ? 1 : 0;
    return rows === "all" ? { x: totals.t, y } : thin(totals.t.slice(first), y.slice(first));
  };
  const both = rows === "drawn" && { mass: totals.mass1.map((mass, i) => mass + totals.mass2[i]) };
  return Object.fromEntries(Object.entries({ ...totals, ...both }).map(([name, y]) => [name, curve(name, y)]));
}

export function* closeRun(_lab: Lab, { id }: { id: number }): Generator<undefined, void> {
  yield;
  const run = openRuns.get(id);
  if (run) reductions.get(run)?.dispose();
  run?.dispose();
  openRuns.delete(id);
}
