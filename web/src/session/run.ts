import { WARNINGS } from "../../generated/constants.ts";
import { isCancelled, type Engine, type Lease } from "../engine/client.ts";
import type { ExactSolution } from "../engine/exact-types.ts";
import { canPreview, type Preview } from "../engine/jobs/preview.ts";
import {
  closeRun,
  frameOfRun,
  openRun,
  type Extras,
  type Frame,
  type Question,
  type Readable,
  type TotalCurves,
} from "../engine/jobs/run.ts";
import {
  asPlane,
  cellCount,
  dimensionsOf,
  hasMeshFile,
  hasPolygons,
  isPlane,
  shapeOf,
  workOf,
} from "../engine/mesh.ts";
import { messageOf } from "../engine/messages.ts";
import type { Curve } from "../engine/jobs/check.ts";
import type { FullProblem, Notice, Pair, Scheme, Solver, SolverOptions } from "../engine/types.ts";

/** How a further run differs from the first. What is left out follows the first. */
export interface RunSpec extends SolverOptions {
  /** A problem of its own, which stays as it is while the first run's changes. */
  pinned?: FullProblem;
  /** A run on a much finer mesh that stands in for an exact solution. */
  finer?: boolean;
}

export const schemeNames: Record<Scheme, string> = {
  relaxation: "Relaxation",
  godunov: "Godunov",
  hllc: "HLLC",
  rusanov: "Rusanov",
  sided: "Sided",
};

const warningCodes: readonly string[] = WARNINGS;

/** Printing waits this long for a frame. */
const printMilliseconds = 1000;

/** A smaller plane would spend more on messages than other workers save it. */
const leastSharedCells = 30_000;
const counts = new Intl.NumberFormat("en");
let lastId = 0;

/** One problem under one choice of numerics. Its solver lives in a worker, from the first frame asked of it. */
export class Run {
  /** The solution at the session's time; null until it has been computed. */
  frame: Frame | null = null;
  /** A coarse run to the end. Null until `fetchPreview` has finished, and if that failed. */
  preview: Preview | null = null;
  previewState: "unasked" | "computing" | "ended" = "unasked";
  private readonly id = ++lastId;
  private lease: Lease | undefined;
  private hasPool = false;
  /** Jobs on one solver must not overlap. */
  private queue: Promise<unknown> = Promise.resolve();
  private readonly life = new AbortController();
  private startFailure: string | undefined;
  /** Up to `time`, which is infinite once the run has gone back and so repeated some steps. */
  private measured: { time: number; cost: number } | undefined;

  constructor(
    private readonly engine: Engine,
    /** With this run's numerics. */
    readonly problem: FullProblem,
    public spec: RunSpec,
    /** Of this run's problem, which for a pinned run is not the session's. */
    public exact: ExactSolution | undefined,
  ) {}

  get label(): string {
    const { scheme, order } = this.problem.numerics;
    const isGrid = isPlane(this.problem) && !hasMeshFile(this.problem);
    const mesh = isGrid ? shapeOf(this.problem).join(" × ") : counts.format(cellCount(this.problem));
    const numerics = `${schemeNames[scheme]}${order === 2 ? " order 2" : ""}, ${mesh} cells`;
    if (this.spec.finer) return `Finer run, not exact (${numerics})`;
    return this.spec.pinned ? `Pinned: ${this.problem.title ?? "untitled"} (${numerics})` : numerics;
  }

  /** The label, with the instant of the run's data where that is not `time`. */
  labelAt(time: number): string {
    const { frame, failure, label } = this;
    if (!frame || (failure === undefined && frame.time === time)) return label;
    return `${label} (${failure === undefined ? "ended" : "stopped"} at t = ${Number(frame.time.toPrecision(4))})`;
  }

  /** What a plane's run costs here for each unit of `workOf` its mesh: as the preview has it, and from a fifth of its way on, as measured. */
  get secondsPerWork(): number | undefined {
    return this.measured?.cost ?? this.preview?.secondsPerWork;
  }

  /** Why the run could not start, or could not reach the time shown. */
  get failure(): string | undefined {
    return this.startFailure ?? this.frame?.failure;
  }

  /** What the run has met, up to the frame shown, that may make its answer wrong. */
  get warnings(): Notice[] {
    return this.frame?.report.notices.filter(({ code }) => warningCodes.includes(code)) ?? [];
  }

  /** Calls a method of the solver, which stands on the last whole step at or before the frame shown. */
  ask<Q extends Question>(question: Q, ...args: Parameters<Solver[Q]>): Promise<ReturnType<Solver[Q]>> {
    const { id, life } = this;
    return this.enqueue(({ channel }) => {
      const input = { id, time: this.frame?.time ?? 0, question, args };
      return channel.run("askRun", input, { signal: life.signal }) as Promise<ReturnType<Solver[Q]>>;
    });
  }

  /** One field at each probe, up to the frame shown: at every step, or thinned to what a chart of the `drawn` times needs. */
  history(name: Readable, drawn?: Pair): Promise<Curve[]> {
    const { id, life } = this;
    return this.enqueue(({ channel }) =>
      channel.run("historyOfRun", { id, time: this.frame?.time ?? 0, name, drawn }, { signal: life.signal }),
    );
  }

  /** Up to the frame shown. */
  totals(rows: "all" | "drawn"): Promise<TotalCurves> {
    const { id, life } = this;
    return this.enqueue(({ channel }) =>
      channel.run("totalsOfRun", { id, time: this.frame?.time ?? 0, rows }, { signal: life.signal }),
    );
  }

  /** Computes a frame without showing it. Null if the run cannot be computed at all; rejects only if cancelled. */
  async fetch(time: number, extras: Extras, signal: AbortSignal, onProgress: (time: number) => void) {
    const input = this.request(time, extras);
    if (time > 0) this.startPool();
    try {
      const frame = await this.enqueue(({ channel }) => channel.run("frameOfRun", input, { signal, onProgress }));
      this.measure(frame);
      return frame;
    } catch (error) {
      if (isCancelled(error)) throw error;
      this.startFailure ??= messageOf(error);
      return null;
    }
  }

  /** Computes and shows a frame on this thread, for printing, which cannot wait for a worker. */
  fetchNow(time: number, extras: Extras): void {
    const finish = <T>(steps: Generator<unknown, T>): T | null => {
      for (const end = performance.now() + printMilliseconds; performance.now() < end;) {
        const { done, value } = steps.next();
        if (done) return value;
      }
      return null;
    };
    const [{ lab }, id] = [this.engine, ++lastId];
    finish(openRun(lab, { id, problem: this.problem }));
    this.frame = finish(frameOfRun(lab, { ...this.request(time, extras), id }));
    finish(closeRun(lab, { id }));
  }

  /** Views manage without a preview, so this never rejects. */
  async fetchPreview(): Promise<void> {
    this.previewState = "computing";
    const { problem, life } = this;
    this.preview = await this.enqueue(async ({ channel }) => channel)
      .then((channel) => (canPreview(problem) ? channel.run("previewOfRun", problem, { signal: life.signal }) : null))
      .catch(() => null);
    this.previewState = "ended";
  }

  nextStep(time: number): Promise<number> {
    const { id, life } = this;
    return this.enqueue(({ channel }) => channel.run("nextStepOfRun", { id, time }, { signal: life.signal }));
  }

  dispose(): void {
    this.life.abort();
    const { lease, id } = this;
    if (!lease) return;
    const closed = this.queue.then(() => lease.channel.run("closeRun", { id }));
    closed.then(lease.release, lease.release);
  }

  /** Has the idle workers sweep subdomains of a grid. Without them the run is slower, and no different. */
  private startPool(): void {
    const { id, problem, life } = this;
    if (this.hasPool || !asPlane(problem) || hasPolygons(problem) || cellCount(problem) < leastSharedCells) return;
    const connect = (helper: Lease): MessagePort => {
      const { port1, port2 } = new MessageChannel();
      helper.channel
        .run("helpRun", { problem, ports: [port2] }, { signal: life.signal })
        .then(helper.release, helper.release);
      return port1;
    };
    this.enqueue(async ({ channel }) => {
      const ports =
        (await channel.hasWorker()) && !this.hasPool
          ? this.engine.leaseIdle(cellCount(problem), dimensionsOf(problem)).map(connect)
          : [];
      this.hasPool ||= ports.length > 0;
      if (ports.length > 0) await channel.run("poolOfRun", { id, ports });
    }).catch(() => undefined);
  }

  private measure({ time, report }: Frame): void {
    const { measured, problem } = this;
    const share = time / problem.endTime;
    if (measured && time < measured.time) measured.time = Infinity;
    else if (share >= 0.2) this.measured = { time, cost: report.seconds / (share * workOf(problem)) };
  }

  private request(time: number, extras: Extras) {
    const possible = this.exact ? extras : { ...extras, exact: false, errors: false };
    return { ...possible, id: this.id, time: Math.min(time, this.problem.endTime) };
  }

  private enqueue<T>(job: (lease: Lease) => Promise<T>): Promise<T> {
    const result = this.queue.then(async () => {
      this.life.signal.throwIfAborted();
      if (this.startFailure !== undefined) throw new Error(this.startFailure);
      if (!this.lease) {
        this.lease = this.engine.lease();
        await this.lease.channel.run("openRun", { id: this.id, problem: this.problem }).catch((error: unknown) => {
          this.startFailure = messageOf(error);
          throw error;
        });
      }
      return job(this.lease);
    });
    this.queue = result.then(
      () => undefined,
      () => undefined,
    );
    return result;
  }
}
