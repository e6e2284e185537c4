/** Time: which instant is shown, and how it moves. All runs are brought to one instant before any of them is shown. */
import { isCancelled } from "../engine/client.ts";
import type { Extras } from "../engine/jobs/run.ts";
import { asPlane, shapeOf } from "../engine/mesh.ts";
import type { Run } from "./run.ts";

export type Status = "ready" | "running" | "paused" | "done";

export interface Stage {
  /** The first run sets the end time and the length of a step. */
  runs(): readonly Run[];
  extras(): Extras;
  /** Resolves when the screen can take another frame. */
  nextFrame(): Promise<unknown>;
  emit(change: "frame" | "playback" | "progress"): void;
}

/** How long a whole run takes at speed 1, if the solver keeps up. */
const playSeconds = 6;
/** A frame that steps for longer makes the next one cover less time; a seek that takes longer can be overtaken. */
const frameMilliseconds = 120;
/** A plane always takes longer than it plays, so this sets its rate of frames. */
const planeFrameMilliseconds = 50;
const loopPauseMilliseconds = 700;

export class Playback {
  /** The instant of the frames shown. */
  time = 0;
  /** The instant asked for, which `time` follows. */
  target = 0;
  playing = false;
  /** How far a slow seek has come; null when there is none. */
  reached: number | null = null;
  private pace = 1;
  private repeats = false;
  private asleep = false;
  private waiting = false;
  private stale = true;
  private stride: number | undefined;
  private flight: { controller: AbortController; start: number } | undefined;
  private landing: Promise<void> | undefined;
  private working: Promise<void> | undefined;
  private stepping = Promise.resolve();
  /** Counts the seeks, each of which overtakes the steps asked for before it. */
  private seeks = 0;

  constructor(private readonly stage: Stage) {}

  get endTime(): number {
    return this.stage.runs()[0].problem.endTime;
  }

  get status(): Status {
    if (this.playing) return "running";
    if (this.time >= this.endTime && this.stage.runs()[0].frame) return "done";
    return this.time === 0 ? "ready" : "paused";
  }

  /** A multiple of the usual pace; Infinity plays as fast as the solver goes. */
  get speed(): number {
    return this.pace;
  }

  set speed(speed: number) {
    if (speed > 0) this.pace = speed;
    this.stage.emit("playback");
  }

  get loop(): boolean {
    return this.repeats;
  }

  set loop(loop: boolean) {
    this.repeats = loop;
    this.stage.emit("playback");
  }

  /** While held, nothing at all is computed. Playing, stepping or seeking lets go. */
  get held(): boolean {
    return this.waiting;
  }

  set held(held: boolean) {
    this.waiting = held;
    this.wake();
  }

  /** While resting, as when off screen, playing makes no progress. A seek is still carried out. */
  set resting(resting: boolean) {
    this.asleep = resting;
    if (!resting && this.playing) this.wake();
  }

  /** From the start again if the end has been reached. */
  play(): void {
    if (this.playing) return;
    if (this.target >= this.endTime) this.seek(0);
    this.playing = true;
    this.waiting = false;
    this.wake();
  }

  /** Stays on the frame shown, and drops the one being computed. */
  pause(): void {
    const complete = this.stage.runs().some(({ frame }) => frame);
    if (complete && this.target !== this.time) {
      this.target = this.time;
      this.flight?.controller.abort();
    } else if (!complete && this.reached !== null) {
      this.restart(0);
    }
    this.playing = false;
    this.stage.emit("playback");
  }

  seek(time: number): void {
    if (Number.isNaN(time)) return;
    this.seeks++;
    this.goTo(time);
  }

  private goTo(time: number): void {
    this.target = Math.max(0, Math.min(this.endTime, time));
    // A quick frame is let through, or a steady drag would never show one.
    if (this.flight && performance.now() - this.flight.start > frameMilliseconds) this.flight.controller.abort();
    this.waiting = false;
    this.refresh();
  }

  reset(time = 0): void {
    this.playing = false;
    this.seek(time);
  }

  /** Moves to the end of the first run's next step. */
  step(): Promise<void> {
    if (this.playing) this.pause();
    const { seeks } = this;
    this.stepping = this.stepping.then(async () => {
      const from = this.target;
      const next = await this.stage
        .runs()[0]
        .nextStep(from)
        .catch(() => from);
      if (this.target === from && this.seeks === seeks && !this.playing) this.goTo(next);
    });
    return this.settled();
  }

  /** The runs were replaced: show them at `time`. Until they get there they have no frame. */
  restart(time: number): void {
    this.flight?.controller.abort();
    this.stride = undefined;
    if (time !== this.time) for (const run of this.stage.runs()) run.frame = null;
    this.time = this.target = time;
    this.refresh();
  }

  /** Computes the frames anew, as when more is wanted of them. */
  refresh(): void {
    this.stale = true;
    this.wake();
  }

  stop(): void {
    this.playing = false;
    this.waiting = true;
    this.flight?.controller.abort();
  }

  /** Resolves when every step and seek asked for so far is shown. While playing, that is with the next frame. */
  async settled(): Promise<void> {
    await this.stepping;
    while (this.working && (this.stale || this.flight) && !(this.playing && this.stage.runs()[0].frame)) {
      // Asking for animation frames all through a slow seek would keep the browser busy.
      await Promise.race([this.working, this.flight ? this.landing : this.stage.nextFrame()]);
    }
  }

  private wake(): void {
    // Starting later lets several changes in a row cost one computation.
    this.working ??= Promise.resolve().then(() => this.work());
    this.stage.emit("playback");
  }

  private async work(): Promise<void> {
    let last = performance.now();
    try {
      while (!this.waiting && (this.stale || (this.playing && !this.asleep))) {
        const now = performance.now();
        const advancing = !this.stale;
        const lags = advancing && this.advance(now - last);
        last = now;
        const paced = this.playing ? this.stage.nextFrame() : undefined;
        await (this.landing = this.fetch(advancing, lags));
        await paced;
        if (this.playing && this.time >= this.endTime && !this.stale) {
          await new Promise((resolve) => setTimeout(resolve, loopPauseMilliseconds));
          if (this.playing && !this.stale) this.seek(0);
        }
      }
    } finally {
      this.working = undefined;
    }
  }

  private get isPlane(): boolean {
    return asPlane(this.stage.runs()[0].problem) !== undefined;
  }

  /** About the length of a step on the finest mesh: less than that would only repeat work. Planes side by side take a few. */
  private get leastStride(): number {
    const runs = this.stage.runs();
    if (this.isPlane && runs.length > 1 && this.time > 0)
      return (4 * this.time) / Math.max(4, ...runs.map(({ frame }) => frame?.steps ?? 0));
    return this.endTime / (4 * Math.max(...runs.flatMap(({ problem }) => shapeOf(problem))));
  }

  /** Whether the solver lags behind the pace. */
  private advance(milliseconds: number): boolean {
    const wanted = (this.endTime * this.pace * Math.max(1, Math.min(milliseconds, 250))) / (1000 * playSeconds);
    this.stride ??= 16 * this.leastStride;
    this.target = Math.min(this.endTime, this.time + Math.min(wanted, this.stride));
    return this.stride < wanted;
  }

  private async fetch(advancing: boolean, lags: boolean): Promise<void> {
    const [runs, asked] = [this.stage.runs(), this.target];
    // An instant between two steps costs two more, which a plane that lags cannot spare.
    const extras = { ...this.stage.extras(), orLater: lags && this.isPlane && runs.length === 1 };
    const { controller, start } = (this.flight = { controller: new AbortController(), start: performance.now() });
    const reached = runs.map(() => 0);
    let shown = start;
    this.stale = false;
    const frameOf = async (run: Run, index: number) => {
      const frame = await run.fetch(asked, extras, controller.signal, (progress) => {
        reached[index] = progress;
        // Drawing takes a core from the workers, so the progress is shown only a few times a second.
        if (advancing || performance.now() - shown < 2 * frameMilliseconds) return;
        shown = performance.now();
        this.reached = Math.min(...reached);
        this.stage.emit("progress");
      });
      reached[index] = asked;
      // A run that catches up with the instant on screen need not wait for a slower one.
      if (asked === this.time && runs.length > 1 && !controller.signal.aborted) {
        run.frame = frame;
        this.stage.emit("frame");
      }
      return frame;
    };
    try {
      const frames = await Promise.all(runs.map(frameOf));
      controller.signal.throwIfAborted();
      const time = extras.orLater ? Math.max(asked, frames[0]?.time ?? asked) : asked;
      if (this.target === asked) this.target = time;
      // Not the round trip: on a busy page that is long however little the frame covers.
      const stepping = frames.reduce((sum, frame) => sum + (frame?.milliseconds ?? 0), 0);
      if (advancing) this.adaptStride(time - this.time, stepping);
      runs.forEach((run, index) => (run.frame = frames[index]));
      this.time = time;
      const over = runs.every(({ failure }) => failure !== undefined) || (time >= this.endTime && !this.repeats);
      if (over && !this.stale) this.playing = false;
      this.stage.emit("frame");
    } catch (error) {
      if (!isCancelled(error)) throw error;
      // Only a frame that merely went on playing can be done without.
      if (!advancing) this.stale = true;
    } finally {
      this.flight = undefined;
      this.reached = null;
      this.stage.emit("playback");
    }
  }

  private adaptStride(covered: number, milliseconds: number): void {
    const allowed = this.isPlane ? planeFrameMilliseconds : frameMilliseconds;
    this.stride = Math.max(this.leastStride, covered * Math.min(3, allowed / Math.max(milliseconds, 1)));
  }
}
