/** The worker's entry. It is sent the compiled module, so its bundle does not carry the bytes. */
import { instantiate } from "./instantiate.ts";
import type { FromWorker, ToWorker } from "./messages.ts";
import type { Lab } from "./types.ts";
import { Runner } from "./worker-runner.ts";

let lab: Lab | undefined;
let runner: Runner | undefined;

/** The buffers of the typed arrays in a result, which can be handed over instead of copied. */
function buffersIn(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    // A view of part of a buffer may be one of the module's memory, which must stay.
    if (value.byteLength === value.buffer.byteLength) found.add(value.buffer as ArrayBuffer);
  } else if (typeof value === "object" && value !== null) {
    for (const item of Object.values(value)) buffersIn(item, found);
  }
  return found;
}

function send(message: FromWorker): void {
  self.postMessage(message, { transfer: message.type === "result" ? [...buffersIn(message.value)] : [] });
}

self.onmessage = async ({ data }: MessageEvent<ToWorker>) => {
  if (data.type === "mesh") return lab?.setMesh(data.file, data.bytes);
  if (data.type !== "start") return runner?.receive(data);
  try {
    lab = await instantiate(data.module);
    runner = new Runner(lab, send);
    send({ type: "ready" });
  } catch {
    send({ type: "unable" });
  }
};
self.onmessageerror = () => send({ type: "unable" });
