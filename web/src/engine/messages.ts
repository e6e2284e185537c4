/** What the page and a worker say to each other. */

export type JobRequest = { type: "run"; id: number; name: string; input: unknown } | { type: "cancel"; id: number };

export type JobReply =
  | { type: "progress"; id: number; value: unknown }
  | { type: "result"; id: number; value: unknown }
  | { type: "error"; id: number; message: string };

/** A worker gets the compiled module first, and answers `ready` or `unable`. */
export type ToWorker =
  { type: "start"; module: WebAssembly.Module } | { type: "mesh"; file: string; bytes?: Uint8Array } | JobRequest;
export type FromWorker = { type: "ready" } | { type: "unable" } | JobReply;

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
