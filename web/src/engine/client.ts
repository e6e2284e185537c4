/** The module and its workers, shared by every element of a page. */
import { cancelled, Channel, type JobOptions, type WorkerSource } from "./client-channel.ts";
import type { JobInput, JobName, JobResult } from "./jobs/index.ts";
import type { Lab } from "./types.ts";

export { isCancelled, type JobOptions } from "./client-channel.ts";

/** An idle worker is kept this long, since a dragged slider replaces the runs many times a second. */
const lingerMilliseconds = 2000;

/** What a worker takes for each cell of a plane or a box. */
const bytesPerCell = (dimensions: number): number => (dimensions === 3 ? 300 : 230);

/**
 * The bytes that a page's workers may take together: a quarter of the device's memory. Only Chromium tells that.
 * Elsewhere a device with a touch screen may run iOS, which ends a page at about 600 MB.
 */
function memoryAllowance(): number {
  const { deviceMemory, maxTouchPoints = 0 }: { deviceMemory?: number; maxTouchPoints?: number } =
    globalThis.navigator ?? {};
  return (1e9 * (deviceMemory ?? (maxTouchPoints > 0 ? 2 : 8))) / 4;
}

export interface Lease {
  channel: Channel;
  release(): void;
}

interface Shared {
  channel: Channel;
  users: number;
  timer?: ReturnType<typeof setTimeout>;
}

export class Engine {
  private readonly cores = globalThis.navigator?.hardwareConcurrency ?? 2;
  /** Workers for runs, and as many again for the jobs of views. */
  readonly width = Math.max(2, Math.min(4, this.cores));
  private shared: Shared[] = [];
  private readonly waiting: (() => void)[] = [];
  private running = 0;

  /** Without `workers`, everything runs on this thread. */
  constructor(
    readonly lab: Lab,
    private readonly workers?: WorkerSource,
  ) {}

  /** The least busy worker, for a run that keeps a solver there. */
  lease(): Lease {
    this.shared = this.shared.filter(({ channel }) => !channel.closed).sort((a, b) => a.users - b.users);
    if (this.shared.length < this.width && this.shared.at(0)?.users !== 0) {
      this.shared.unshift({ channel: new Channel(this.lab, this.workers), users: 0 });
    }
    const shared = this.shared[0];
    shared.users++;
    clearTimeout(shared.timer);
    const release = () => {
      if (--shared.users === 0) shared.timer = setTimeout(() => shared.channel.close(), lingerMilliseconds);
    };
    return { channel: shared.channel, release };
  }

  /** Workers that no run is using, as far as the computer has cores and memory for them beside one that is. */
  leaseIdle(cells: number, dimensions = 2): Lease[] {
    const busy = this.shared.filter(({ channel, users }) => users > 0 && !channel.closed).length;
    // A worker that holds a run needs as much again for its frames and checkpoints.
    const fitting = Math.floor(memoryAllowance() / (bytesPerCell(dimensions) * cells)) - busy;
    return Array.from({ length: Math.max(0, Math.min(this.width, this.cores, fitting) - busy) }, () => this.lease());
  }

  /** Runs a job on a worker of its own, so that cancelling stops it at once. Beyond `width` jobs, it waits its turn. */
  async run<N extends JobName>(name: N, input: JobInput<N>, options: JobOptions<N> = {}): Promise<JobResult<N>> {
    if (this.running < this.width) this.running++;
    else await this.turn(options.signal);
    const channel = options.signal?.aborted ? undefined : new Channel(this.lab, this.workers);
    try {
      if (!channel) throw cancelled();
      return await channel.run(name, input, options);
    } finally {
      channel?.close();
      const next = this.waiting.shift();
      if (next) next();
      else this.running--;
    }
  }

  private turn(signal?: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      this.waiting.push(resolve);
      signal?.addEventListener("abort", () => {
        const place = this.waiting.indexOf(resolve);
        if (place >= 0) this.waiting.splice(place, 1);
        reject(cancelled());
      });
    });
  }
}
