/** Keeps the result of a job in step with its input. A result is never shown for another input. */
import type { Interim } from "../../engine/jobs/regimes.ts";
import { messageOf } from "../../engine/messages.ts";
import { isCancelled } from "../../session/session.ts";

/** While a value is dragged, the job waits for a pause. */
const SETTLE_MILLISECONDS = 120;

/** It may report interim results, and is given the last of them if it goes on after it was cancelled. */
type Work<T> = (options: { signal: AbortSignal; onProgress: (interim: Interim<T>) => void }, from?: T) => Promise<T>;

export class Survey<T> {
  data: T | undefined;
  failure: string | undefined;
  state: "busy" | "cancelled" | "ended" = "ended";
  secondsLeft = 0;
  private subject: string | undefined;
  private work: Work<T> | undefined;
  private controller = new AbortController();

  constructor(private readonly update: () => void) {}

  /** Starts `work` unless it has been started for this subject. */
  want(subject: string, work: Work<T>): void {
    if (subject === this.subject) return;
    [this.subject, this.work, this.data, this.failure, this.secondsLeft] = [subject, work, undefined, undefined, 0];
    this.start();
  }

  /** Cancels the work and keeps what it has shown, or goes on from there. */
  toggle(): void {
    if (this.state === "cancelled") this.start();
    else {
      this.controller.abort();
      this.state = "cancelled";
    }
    this.update();
  }

  private start(): void {
    this.controller.abort();
    const { signal } = (this.controller = new AbortController());
    this.state = "busy";
    const onProgress = (interim: Partial<Interim<T>>): void => {
      if (signal.aborted) return;
      Object.assign(this, interim);
      this.update();
    };
    const run = async (): Promise<void> => {
      try {
        signal.throwIfAborted();
        onProgress({ data: await this.work?.({ signal, onProgress }, this.data) });
      } catch (error) {
        if (!signal.aborted && !isCancelled(error)) this.failure = messageOf(error);
      }
      if (signal.aborted) return;
      this.state = "ended";
      this.update();
    };
    setTimeout(() => void run(), SETTLE_MILLISECONDS);
  }

  /** Drops unfinished work, which the next `want` starts again. */
  rest(): void {
    if (this.state === "busy") this.subject = undefined;
    this.controller.abort();
  }
}
