/** Runs jobs in turns of a few milliseconds: in a worker, or on the main thread where workers are blocked. */
import { jobs, type JobName } from "./jobs/index.ts";
import { messageOf, type JobReply, type JobRequest } from "./messages.ts";
import type { Lab } from "./types.ts";

type Steps = Generator<unknown, unknown>;

interface Job {
  steps: Steps;
  reported: number;
  waiting?: boolean;
}

const turnMilliseconds = 8;
const progressMilliseconds = 50;

/** Lets messages and input through. Unlike a timer, a message is neither delayed nor slowed in a background tab. */
function yieldToEvents(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

export class Runner {
  /** In the order of their next turns. */
  private readonly active = new Map<number, Job>();
  private working = false;

  constructor(
    private readonly lab: Lab,
    private readonly reply: (reply: JobReply) => void,
  ) {}

  receive(request: JobRequest): void {
    if (request.type === "cancel") {
      this.active.get(request.id)?.steps.return(undefined);
      this.active.delete(request.id);
      return;
    }
    const job = jobs[request.name as JobName] as (lab: Lab, input: unknown) => Steps;
    this.active.set(request.id, { steps: job(this.lab, request.input), reported: -Infinity });
    void this.work();
  }

  private get next(): number | undefined {
    return [...this.active].find(([, { waiting }]) => !waiting)?.[0];
  }

  private async work(): Promise<void> {
    if (this.working) return;
    this.working = true;
    while (this.next !== undefined) {
      await yieldToEvents();
      const id = this.next;
      if (id !== undefined) this.takeTurn(id);
    }
    this.working = false;
  }

  /** Takes the next turn as soon as `until` is settled. Waiting for it has let other messages through already. */
  private async resumeAfter(id: number, job: Job, until: Promise<unknown>): Promise<void> {
    job.waiting = true;
    await until;
    job.waiting = false;
    this.takeTurn(id);
    void this.work();
  }

  private takeTurn(id: number): void {
    const job = this.active.get(id);
    if (!job) return;
    this.active.delete(id);
    const end = performance.now() + turnMilliseconds;
    let progress: unknown;
    try {
      do {
        const { done, value } = job.steps.next();
        if (done) return this.reply({ type: "result", id, value });
        if (value instanceof Promise) void this.resumeAfter(id, job, value);
        else progress = value ?? progress;
      } while (performance.now() < end && !job.waiting);
    } catch (error) {
      return this.reply({ type: "error", id, message: messageOf(error) });
    }
    this.active.set(id, job);
    if (progress === undefined || end - job.reported < progressMilliseconds) return;
    job.reported = end;
    this.reply({ type: "progress", id, value: progress });
  }
}
