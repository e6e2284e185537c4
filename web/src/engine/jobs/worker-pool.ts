/** Other workers that sweep subdomains of a plane for the one that holds the run: see cpp/solver/subdomains.hpp. */
import { unwrap } from "../core.ts";
import { subdomainsOf } from "../solver.ts";
import type { FullProblem, Lab, Solver } from "../types.ts";

interface Message {
  bytes: Uint8Array<ArrayBuffer>;
  /** What the helper spent on it. */
  milliseconds?: number;
}

type CopyBytes = (piece: Uint8Array) => void;

function reader({ bytes }: Message): CopyBytes {
  let start = 0;
  return (piece) => piece.set(bytes.subarray(start, (start += piece.length)));
}

/** Writes over a `used` message. That goes to and fro, since making one costs more than filling it. */
function compose(writeAll: (write: CopyBytes) => void, used?: Message): Message {
  let [bytes, length] = [used?.bytes ?? new Uint8Array(), 0];
  writeAll((piece) => {
    if (length + piece.length > bytes.length) {
      const written = bytes.subarray(0, length);
      bytes = new Uint8Array(Math.ceil(1.5 * (length + piece.length)));
      bytes.set(written);
    }
    bytes.set(piece, length);
    length += piece.length;
  });
  return { bytes };
}

const post = (port: MessagePort, message: Message): void => port.postMessage(message, [message.bytes.buffer]);

/** Serves until it is cancelled. It sends null once it is ready, and again if it can serve no longer. */
export function* helpRun(
  lab: Lab,
  { problem, ports: [port] }: { problem: FullProblem; ports: MessagePort[] },
): Generator<Promise<never>, void> {
  const solver = lab.createSolver(problem);
  port.onmessage = ({ data }: MessageEvent<Message>) => {
    try {
      const start = performance.now();
      const reply = compose((write) => unwrap(subdomainsOf(solver).serve(reader(data), write)), data);
      post(port, { ...reply, milliseconds: performance.now() - start });
    } catch {
      port.postMessage(null);
    }
  };
  port.postMessage(null);
  try {
    yield new Promise(() => undefined);
  } finally {
    port.postMessage(null);
    port.close();
    solver.dispose();
  }
}

interface Helper {
  /** The leader knows by it which rows the helper has kept. */
  number: number;
  port: MessagePort;
  last?: Message;
  answer?: () => void;
}

/** The ends of the subdomains, moved part of the way to where all would have taken the same time. */
export function balanced(ends: readonly number[], milliseconds: readonly number[]): number[] {
  const least = 0.1 / milliseconds.length;
  const widths = milliseconds.map((spent, k) => (ends[k + 1] - ends[k]) / Math.max(spent, 0.1) ** 0.3);
  const total = widths.reduce((sum, width) => sum + width);
  const shares = widths.map((width) => Math.max(least, width / total));
  const whole = shares.reduce((sum, share) => sum + share);
  return [...shares.map((_, k) => shares.slice(0, k).reduce((sum, share) => sum + share, 0) / whole), 1];
}

export class WorkerPool {
  /** Spent on shared steps, which a solver's own clock does not see. */
  seconds = 0;
  private readonly helpers = new Set<Helper>();
  /** Of the subdomains, as shares of all the rows. The leader has the first subdomain. */
  private ends: number[] = [];
  /** The replies to the last requests. They outlast a step that is cancelled. */
  private replies: Promise<unknown> | undefined;

  constructor(private readonly ports: readonly MessagePort[]) {
    for (const [number, port] of ports.entries()) {
      const helper: Helper = { number, port };
      port.onmessage = ({ data }: MessageEvent<Message | null>) => {
        helper.last = data ?? undefined;
        if (!data && !this.helpers.delete(helper) && !helper.answer) this.helpers.add(helper);
        helper.answer?.();
      };
    }
  }

  /** Works out the solver's next step, unless it would pass `time`. The solver then takes that step at no cost. */
  *prepare(solver: Solver, time: number): Generator<Promise<unknown>, void> {
    if (this.replies) yield this.replies;
    const start = performance.now();
    if (this.helpers.size > 0 && unwrap(subdomainsOf(solver).begin(time))) yield* this.share(solver);
    this.seconds += (performance.now() - start) / 1000;
  }

  dispose(): void {
    for (const port of this.ports) port.close();
  }

  private *share(solver: Solver): Generator<Promise<unknown>, void> {
    const [subdomains, helpers] = [subdomainsOf(solver), [...this.helpers]];
    const count = helpers.length + 1;
    const ends = this.ends.length === count + 1 ? this.ends : Array.from({ length: count + 1 }, (_, k) => k / count);
    this.replies = Promise.all(
      helpers.map((helper, k) => {
        const ask = (write: CopyBytes) => unwrap(subdomains.request(helper.number, ends[k + 1], ends[k + 2], write));
        post(helper.port, compose(ask, helper.last));
        return new Promise<void>((resolve) => (helper.answer = resolve));
      }),
    );
    const start = performance.now();
    unwrap(subdomains.work(0, ends[1]));
    const spent = [performance.now() - start];
    yield this.replies;
    this.replies = undefined;
    for (const { last } of helpers) {
      if (!last) return;
      unwrap(subdomains.receive(reader(last)));
      spent.push(last.milliseconds ?? 0);
    }
    this.ends = balanced(ends, spent);
    unwrap(subdomains.finish());
  }
}
