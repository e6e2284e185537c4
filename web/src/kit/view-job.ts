/** Keeps the result of a view's long job in step with its input. A result is never shown for another input. */
import { messageOf } from "../engine/messages.ts";
import { isCancelled } from "../session/session.ts";

/** While a value is dragged, the job waits for a pause. */
const settleMilliseconds = 120;

interface Call<T> {
  signal: AbortSignal;
  onProgress: (interim: Partial<Pick<ViewJob<T>, "data" | "progress" | "secondsLeft">>) => void;
  /** The last interim result, if the job goes on after it was cancelled. */
  from: T | undefined;
  /** Whether a click started it. Otherwise it may decline work that is long. */
  asked: boolean;
}

export class ViewJob<T> {
  data: T | undefined;
  failure: string | undefined;
  state: "busy" | "cancelled" | "ended" = "ended";
  /** The fraction done. */
  progress = 0;
  secondsLeft = 0;
  private input: readonly unknown[] | undefined;
  private work: ((call: Call<T>) => Promise<T | undefined>) | undefined;
  private controller = new AbortController();

  constructor(private readonly update: () => void) {}

  /** Starts `work`, unless it has been started for this input. */
  want(input: readonly unknown[], work: NonNullable<ViewJob<T>["work"]>): void {
    if (this.input?.every((part, i) => part === input[i])) return;
    [this.input, this.work, this.data, this.failure, this.secondsLeft] = [input, work, undefined, undefined, 0];
    void this.start(false);
  }

  async start(asked = true): Promise<void> {
    this.controller.abort();
    const { signal } = (this.controller = new AbortController());
    const take = (news: Partial<ViewJob<T>>): void => {
      if (signal.aborted) return;
      Object.assign(this, news);
      this.update();
    };
    take({ state: "busy", progress: 0 });
    await new Promise((resolve) => setTimeout(resolve, settleMilliseconds));
    try {
      signal.throwIfAborted();
      take({ data: await this.work?.({ signal, onProgress: take, from: this.data, asked }), state: "ended" });
    } catch (error) {
      take({ failure: isCancelled(error) ? undefined : messageOf(error), state: "ended" });
    }
  }

  /** Keeps what has been shown. */
  cancel(): void {
    this.controller.abort();
    this.state = "cancelled";
    this.update();
  }

  /** Drops unfinished work, which the next `want` starts again. */
  suspend(): void {
    if (this.state === "busy") this.input = undefined;
    this.controller.abort();
  }
}
