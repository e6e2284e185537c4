/** Keeps the grid behind the x-t diagram in step with the problem. A grid is never shown for another problem. */
import { cellCount } from "../../engine/mesh.ts";
import type { SpaceTime } from "../../engine/jobs/space-time.ts";
import { messageOf } from "../../engine/messages.ts";
import type { FullProblem } from "../../engine/types.ts";
import { isCancelled, type Session } from "../../session/session.ts";

/** The map needs the whole run. One that takes seconds waits for a click. */
const unasked = { cells: 4000, cellSteps: 5e7 };
/** While a value is dragged, the map waits for a pause. */
const SETTLE_MILLISECONDS = 120;

export class Source {
  data: SpaceTime | undefined;
  failure: string | undefined;
  /** The fraction done, while computing. */
  progress: number | undefined;
  private wanted: { problem: FullProblem; solution?: number } | undefined;
  private controller = new AbortController();
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly session: Session,
    private readonly update: () => void,
  ) {}

  want(problem: FullProblem, solution?: number): void {
    if (this.wanted?.problem === problem && this.wanted.solution === solution) return;
    this.stop();
    this.wanted = { problem, solution };
    this.data = this.failure = undefined;
    if (solution === undefined && cellCount(problem) > unasked.cells) return;
    this.progress = 0;
    this.timer = setTimeout(() => void this.start(unasked.cellSteps), SETTLE_MILLISECONDS);
  }

  async start(budget?: number): Promise<void> {
    if (!this.wanted) return;
    const { signal } = (this.controller = new AbortController());
    const onProgress = (fraction: number): void => {
      if (!signal.aborted) this.progress = fraction;
      this.update();
    };
    onProgress(0);
    try {
      const data = await this.session.job("spaceTime", { ...this.wanted, budget }, { signal, onProgress });
      signal.throwIfAborted();
      [this.data, this.failure] = [data ?? undefined, data?.failure];
    } catch (error) {
      if (signal.aborted || isCancelled(error)) return;
      this.failure = messageOf(error);
    }
    this.progress = undefined;
    this.update();
  }

  stop(): void {
    clearTimeout(this.timer);
    this.controller.abort();
    this.progress = undefined;
    this.update();
  }

  /** Drops unfinished work, which the next `want` starts again. */
  rest(): void {
    if (this.progress !== undefined) this.wanted = undefined;
    this.stop();
  }
}
