/** The page's end of one worker. If the worker cannot start, the same jobs run on this thread in short turns. */
import type { JobInput, JobName, JobProgress, JobResult } from "./jobs/index.ts";
import { meshBytes, meshFileOf } from "./mesh-files.ts";
import type { FromWorker, JobReply, JobRequest } from "./messages.ts";
import type { Lab } from "./types.ts";
import { Runner } from "./worker-runner.ts";

export interface WorkerSource {
  module: WebAssembly.Module;
  spawn(): Worker;
}

export interface JobOptions<N extends JobName> {
  onProgress?: (progress: JobProgress<N>) => void;
  /** Cancels the job; its promise then rejects with an error for which `isCancelled` holds. */
  signal?: AbortSignal;
}

export const cancelled = (): DOMException => new DOMException("Cancelled", "AbortError");

export function isCancelled(error: unknown): boolean {
  return error instanceof DOMException && error.name === "AbortError";
}

const portsOf = (request: JobRequest): MessagePort[] =>
  ("input" in request && (request.input as { ports?: MessagePort[] }).ports) || [];

interface Pending {
  resolve(value: unknown): void;
  reject(error: Error): void;
  onProgress?(progress: unknown): void;
}

/** A blocked worker usually fires `error`; one that says nothing for this long is given up too. */
const patienceMilliseconds = 15_000;

export class Channel {
  private worker: Worker | undefined;
  private readonly pending = new Map<number, Pending>();
  private readonly connection: Promise<(request: JobRequest) => void>;
  private readonly sentMeshes = new Set<string>();
  private lastId = 0;
  private ended: Error | undefined;

  constructor(lab: Lab, source?: WorkerSource) {
    this.connection = this.connect(source).catch(() => {
      this.worker?.terminate();
      this.worker = undefined;
      const runner = new Runner(lab, (reply) => this.receive(reply));
      return (request: JobRequest) => runner.receive(request);
    });
  }

  /** False if its jobs run on this thread. */
  async hasWorker(): Promise<boolean> {
    await this.connection;
    return this.worker !== undefined;
  }

  get closed(): boolean {
    return this.ended !== undefined;
  }

  run<N extends JobName>(name: N, input: JobInput<N>, options: JobOptions<N> = {}): Promise<JobResult<N>> {
    const { signal, onProgress } = options;
    if (this.ended || signal?.aborted) return Promise.reject(this.ended ?? cancelled());
    const id = ++this.lastId;
    const cancel = () => this.cancel(id, cancelled());
    signal?.addEventListener("abort", cancel);
    return new Promise<JobResult<N>>((resolve, reject) => {
      this.pending.set(id, { resolve, reject, onProgress });
      this.post({ type: "run", id, name, input });
    }).finally(() => signal?.removeEventListener("abort", cancel));
  }

  close(reason: Error = cancelled()): void {
    this.ended = reason;
    for (const id of [...this.pending.keys()]) this.cancel(id, reason);
    this.worker?.terminate();
  }

  private post(request: JobRequest): void {
    void this.connection.then((send) => send(request));
  }

  /** A job's input is a problem, or has one. The worker gets its mesh file once. */
  private sendMesh(worker: Worker, input: unknown): void {
    const file = meshFileOf((input as { problem?: unknown }).problem ?? input);
    if (file === undefined || this.sentMeshes.has(file)) return;
    this.sentMeshes.add(file);
    worker.postMessage({ type: "mesh", file, bytes: meshBytes(file) });
  }

  private cancel(id: number, reason: Error): void {
    this.pending.get(id)?.reject(reason);
    if (this.pending.delete(id)) this.post({ type: "cancel", id });
  }

  private connect(source?: WorkerSource): Promise<(request: JobRequest) => void> {
    return new Promise((resolve, reject) => {
      if (!source) return reject(new Error("No workers"));
      const worker = (this.worker = source.spawn());
      const timer = setTimeout(() => this.closed || reject(new Error("No answer")), patienceMilliseconds);
      worker.onerror = (event) => {
        event.preventDefault();
        reject(new Error("Blocked"));
      };
      worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
        if (data.type === "unable") return reject(new Error("No WebAssembly"));
        if (data.type !== "ready") return this.receive(data);
        clearTimeout(timer);
        worker.onerror = (event) => this.close(new Error(`The worker stopped: ${event.message}`));
        resolve((request) => {
          if ("input" in request) this.sendMesh(worker, request.input);
          worker.postMessage(request, portsOf(request));
        });
      };
      worker.postMessage({ type: "start", module: source.module });
    });
  }

  private receive(reply: JobReply): void {
    const job = this.pending.get(reply.id);
    if (reply.type === "progress") return job?.onProgress?.(reply.value);
    this.pending.delete(reply.id);
    if (reply.type === "result") job?.resolve(reply.value);
    else job?.reject(new Error(reply.message));
  }
}
