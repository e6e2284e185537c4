/** Time: which instant is shown, and how it moves. All runs are brought to one instant before any of them is shown. */
import { isCancelled } from "../engine/client.ts";
import type { Extras } from "../engine/jobs/run.ts";
import { asPlane, shapeOf } from "../engine/mesh.ts";
import { clamp } from "../engine/numbers.ts";
import type { Run } from "./run.ts";

export type Status = "ready" | "running" | "paused" | "done";

export interface PlaybackHost {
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
  private speedFactor = 1;
  private repeats = false;
  private offScreen = false;
  private isHeld = false;
  /** Whether the frames must be fetched again, even if time does not move. */
  private stale = true;
  /** The most time that one frame may cover while playing: what the solver has been able to keep up with. */
  private stride: number | undefined;
  /** The frames that are being computed. */
  private request: { controller: AbortController; start: number } | undefined;
  private answered: Promise<void> | undefined;
  private looping: Promise<void> | undefined;
  private stepping = Promise.resolve();
  /** Counts the seeks, each of which overtakes the steps asked for before it. */
  private seeks = 0;

  constructor(private readonly host: PlaybackHost) {}

  get endTime(): number {
    return this.host.runs()[0].problem.endTime;
  }

  get status(): Status {
    if (this.playing) return "running";
    if (this.time >= this.endTime && this.host.runs()[0].frame) return "done";
    return this.time === 0 ? "ready" : "paused";
  }

  /** A multiple of the usual pace; Infinity plays as fast as the solver goes. */
  get speed(): number {
    return this.speedFactor;
  }

  set speed(speed: number) {
    if (speed > 0) this.speedFactor = speed;
    this.host.emit("playback");
  }

  get loop(): boolean {
    return this.repeats;
  }

  set loop(loop: boolean) {
    this.repeats = loop;
    this.host.emit("playback");
  }

  /** While held, nothing at all is computed. Playing, stepping or seeking lets go. */
  get held(): boolean {
    return this.isHeld;
  }

  set held(held: boolean) {
    this.isHeld = held;
    this.startLoop();
  }

  /** While hidden, as when off screen, playing makes no progress. A seek is still carried out. */
  set hidden(hidden: boolean) {
    this.offScreen = hidden;
    if (!hidden && this.playing) this.startLoop();
  }

  /** From the start again if the end has been reached. */
  play(): void {
    if (this.playing) return;
    if (this.target >= this.endTime) this.seek(0);
    this.playing = true;
    this.isHeld = false;
    this.startLoop();
  }

  /** Stays on the frame shown, and drops the one being computed. */
  pause(): void {
    const complete = this.host.runs().some(({ frame }) => frame);
    if (complete && this.target !== this.time) {
      this.target = this.time;
      this.request?.controller.abort();
    } else if (!complete && this.reached !== null) {
      this.restart(0);
    }
    this.playing = false;
    this.host.emit("playback");
  }

  seek(time: number): void {
    if (Number.isNaN(time)) return;
    this.seeks++;
    this.goTo(time);
  }

  private goTo(time: number): void {
    this.target = clamp(time, 0, this.endTime);
    // A quick frame is let through, or a steady drag would never show one.
    if (this.request && performance.now() - this.request.start > frameMilliseconds) this.request.controller.abort();
    this.isHeld = false;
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
      const next = await this.host
        .runs()[0]
        .nextStep(from)
        .catch(() => from);
      if (this.target === from && this.seeks === seeks && !this.playing) this.goTo(next);
    });
    return this.settled();
  }

  /** The runs were replaced: show them at `time`. Until they get there they have no frame. */
  restart(time: number): void {
    this.request?.controller.abort();
    this.stride = undefined;
    if (time !== this.time) for (const run of this.host.runs()) run.frame = null;
    this.time = this.target = time;
    this.refresh();
  }

  /** Computes the frames anew, as when more is wanted of them. */
  refresh(): void {
    this.stale = true;
    this.startLoop();
  }

  stop(): void {
    this.playing = false;
    this.isHeld = true;
    this.request?.controller.abort();
  }

  /** Resolves when every step and seek asked for so far is shown. While playing, that is with the next frame. */
  async settled(): Promise<void> {
    await this.stepping;
    while (this.looping && (this.stale || this.request) && !(this.playing && this.host.runs()[0].frame)) {
      // Asking for animation frames all through a slow seek would keep the browser busy.
      await Promise.race([this.looping, this.request ? this.answered : this.host.nextFrame()]);
    }
  }

  private startLoop(): void {
    // Starting later lets several changes in a row cost one computation.
    this.looping ??= Promise.resolve().then(() => this.runLoop());
    this.host.emit("playback");
  }

  /** The one loop that fetches frames: for as long as they are stale, or time is playing. */
  private async runLoop(): Promise<void> {
    let last = performance.now();
    try {
      while (!this.isHeld && (this.stale || (this.playing && !this.offScreen))) {
        const now = performance.now();
        const advancing = !this.stale;
        const lags = advancing && this.advance(now - last);
        last = now;
        const paced = this.playing ? this.host.nextFrame() : undefined;
        await (this.answered = this.fetchFrames(advancing, lags));
        await paced;
        if (this.playing && this.time >= this.endTime && !this.stale) {
          await new Promise((resolve) => setTimeout(resolve, loopPauseMilliseconds));
          if (this.playing && !this.stale) this.seek(0);
        }
      }
    } finally {
      this.looping = undefined;
    }
  }

  private get isPlane(): boolean {
    return asPlane(this.host.runs()[0].problem) !== undefined;
  }

  /** About the length of a step on the finest mesh: less than that would only repeat work. Planes side by side take a few. */
  private get leastStride(): number {
    const runs = this.host.runs();
    if (this.isPlane && runs.length > 1 && this.time > 0)
      return (4 * this.time) / Math.max(4, ...runs.map(({ frame }) => frame?.steps ?? 0));
    return this.endTime / (4 * Math.max(...runs.flatMap(({ problem }) => shapeOf(problem))));
  }

  /** Moves `target` on by what `milliseconds` of playing cover. Returns whether the solver holds it back. */
  private advance(milliseconds: number): boolean {
    const wanted = (this.endTime * this.speedFactor * clamp(milliseconds, 1, 250)) / (1000 * playSeconds);
    this.stride ??= 16 * this.leastStride;
    this.target = Math.min(this.endTime, this.time + Math.min(wanted, this.stride));
    return this.stride < wanted;
  }

  /** Asks every run for its frame at `target`, and shows them together. */
  private async fetchFrames(advancing: boolean, lags: boolean): Promise<void> {
    const [runs, asked] = [this.host.runs(), this.target];
    // An instant between two steps costs two more, which a plane that lags cannot spare.
    const extras = { ...this.host.extras(), orLater: lags && this.isPlane && runs.length === 1 };
    const { controller, start } = (this.request = { controller: new AbortController(), start: performance.now() });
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
        this.host.emit("progress");
      });
      reached[index] = asked;
      // A run that catches up with the instant on screen need not wait for a slower one.
      if (asked === this.time && runs.length > 1 && !controller.signal.aborted) {
        run.frame = frame;
        this.host.emit("frame");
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
      this.host.emit("frame");
    } catch (error) {
      if (!isCancelled(error)) throw error;
      // Only a frame that merely went on playing can be done without.
      if (!advancing) this.stale = true;
    } finally {
      this.request = undefined;
      this.reached = null;
      this.host.emit("playback");
    }
  }

  private adaptStride(covered: number, milliseconds: number): void {
    const allowed = this.isPlane ? planeFrameMilliseconds : frameMilliseconds;
    this.stride = Math.max(this.leastStride, covered * Math.min(3, allowed / Math.max(milliseconds, 1)));
  }
}
