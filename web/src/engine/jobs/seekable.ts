/** A solver that can be asked for any instant, in any order, without its steps ever changing. */
import { asPlane, cellCount, dimensionsOf } from "../mesh.ts";
import { messageOf } from "../messages.ts";
import type { WorkerPool } from "./worker-pool.ts";
import type { Checkpoint, Cure, FullProblem, Lab, LabError, Snapshot, Solver } from "../types.ts";

/** What one run may keep for going back in time. Beyond its checkpoints it recomputes. */
export const historyLimit = { bytes: 32 * 2 ** 20, planeBytes: 128 * 2 ** 20, checkpoints: 64 };

const sliceMilliseconds = 2;
/** A pool waits while a checkpoint is made, for about half a step, so it takes at least this many between two. */
const poolStepsApart = 24;

/** Steps `solver` by whole steps as far as `time` allows, yielding the time reached after each short slice. */
export function* stepInSlices(solver: Solver, time: number): Generator<number, void> {
  // The cost of a step varies a hundredfold with the scheme, the laws and the sources, so it is measured.
  for (let count = 1; ;) {
    const start = performance.now();
    if (solver.stepToward(time, count) < count) return;
    count = performance.now() - start < sliceMilliseconds ? 2 * count : Math.ceil(count / 2);
    yield solver.time;
  }
}

/** The time reached, or what the work is waiting for. */
export type Pause = number | Promise<unknown>;

/** Why a run could not go on. */
export interface Stop {
  failure?: string;
  cure?: Cure;
}

const stopOf = (error: unknown): Stop => ({ failure: messageOf(error), cure: (error as Partial<LabError>).cure });

export class SeekableSolver {
  readonly problem: FullProblem;
  solver: Solver;
  pool: WorkerPool | undefined;
  /** In order of time, at least `spacing` apart. */
  private readonly checkpoints: Checkpoint[] = [];
  private readonly spacing: number;
  /** Those of the last frames. The solver runs a frame ahead of the screen, so this is the commonest way back. */
  private recent: Checkpoint[] = [];
  private readonly recentRoom: number;
  private keepsTotals = false;
  /** The last good state of a run that failed, and why it could not go on. */
  private failure: { time: number; steps: number; stop: Stop } | undefined;

  constructor(
    private readonly lab: Lab,
    problem: FullProblem,
  ) {
    this.problem = lab.open(problem).problem ?? problem;
    this.solver = lab.createSolver(this.problem);
    // A checkpoint holds eight numbers a cell, ten in a plane or twelve in a box, and a few totals.
    const bytes = asPlane(problem) ? historyLimit.planeBytes : historyLimit.bytes;
    const numbers = 6 + 2 * dimensionsOf(this.problem);
    const fitting = Math.floor(bytes / (8 * (numbers * cellCount(this.problem) + 256)));
    const room = Math.min(fitting, historyLimit.checkpoints);
    this.recentRoom = Math.min(2, room);
    // A new solver would have lost the probes' readings, and could not jump ahead without a gap in them.
    if (problem.probes && room > 0) this.checkpoints.push(this.solver.checkpoint());
    this.spacing = problem.endTime / (room - this.recentRoom);
  }

  get historyBytes(): number {
    return [...this.checkpoints, ...this.recent].reduce((sum, { data }) => sum + data.byteLength, 0);
  }

  /** Totals cost time, so they are kept only once they are asked for. The run then starts again, to have them all. */
  keepTotals(): void {
    if (this.keepsTotals) return;
    this.keepsTotals = true;
    this.restart();
    this.recent = [];
    this.checkpoints.length = 0;
    if (this.recentRoom > 0) this.checkpoints.push(this.solver.checkpoint());
  }

  /** Leaves the solver on the last whole step that does not pass `time`, or on its last good state. */
  *seek(time: number): Generator<Pause, void> {
    this.rewind(time);
    if (this.solver.steps === this.failure?.steps) return;
    try {
      const until = Math.min(time, this.failure?.time ?? time);
      while (this.pool && this.solver.time < until) if (!(yield* this.step(until))) return;
      for (const reached of stepInSlices(this.solver, until)) {
        this.remember();
        yield reached;
      }
      this.remember();
    } catch (error) {
      this.fail(error);
    }
  }

  /** The same, but on the first step that reaches `time`. That wastes no step on finding the last one before it. */
  *seekPast(time: number): Generator<Pause, void> {
    this.rewind(time);
    try {
      while (this.solver.time < time && this.solver.steps !== this.failure?.steps)
        if (!(yield* this.step(Infinity))) return;
    } catch (error) {
      this.fail(error);
    }
  }

  /** The solution at `time`, or the last good state with the reason for the failure. Call `seek(time)` first. */
  snapshot(time: number): { snapshot: Snapshot } & Stop {
    const { solver } = this;
    if (this.recentRoom > 0 && solver.steps !== this.recent[0]?.steps) {
      this.recent = [solver.checkpoint(), ...this.recent].slice(0, this.recentRoom);
    }
    if (time > solver.time && solver.steps !== this.failure?.steps) {
      try {
        return { snapshot: solver.snapshotAt(time) };
      } catch (error) {
        // Only the shortened step on a copy failed, which says nothing certain about the run itself.
        return { snapshot: solver.snapshot(), ...stopOf(error) };
      }
    }
    return { snapshot: solver.snapshot(), ...(time > solver.time ? this.failure?.stop : {}) };
  }

  /** Takes the step that passes `time` and returns its end; the end time if the run cannot go on. */
  stepPast(time: number): number {
    try {
      while (this.solver.time <= time && this.solver.step() > 0);
      return this.solver.time;
    } catch (error) {
      this.fail(error);
      return this.problem.endTime;
    }
  }

  dispose(): void {
    this.pool?.dispose();
    this.solver.dispose();
  }

  /** One step, unless it would pass `time`. */
  private *step(time: number): Generator<Pause, boolean> {
    if (this.pool) yield* this.pool.prepare(this.solver, time);
    const taken = this.solver.stepToward(time, 1) > 0;
    this.remember();
    yield this.solver.time;
    return taken;
  }

  private fail(error: unknown): void {
    this.failure = { time: this.solver.time, steps: this.solver.steps, stop: stopOf(error) };
  }

  /** Moves to the latest known state at or before `time`. */
  private rewind(time: number): void {
    const known = [...this.checkpoints, ...this.recent].sort((a, b) => a.time - b.time);
    const checkpoint = known.findLast((candidate) => candidate.time <= time);
    const passed = this.solver.time > time;
    if (checkpoint && (passed || checkpoint.time > this.solver.time)) {
      this.solver.restore(checkpoint);
    } else if (passed) {
      this.restart();
    }
  }

  private restart(): void {
    this.solver.dispose();
    this.solver = this.lab.createSolver(this.problem);
    if (this.keepsTotals) this.solver.keepTotals();
  }

  private remember(): void {
    const { time, steps } = this.checkpoints.at(-1) ?? { time: 0, steps: 0 };
    if (this.solver.time >= time + this.spacing && (!this.pool || this.solver.steps >= steps + poolStepsApart)) {
      this.checkpoints.push(this.solver.checkpoint());
    }
  }
}
