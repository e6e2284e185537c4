/** The only importer of the module's bytes. A worker is sent the compiled module instead, so bundles hold them once. */
import { XzReadableStream } from "xz-decompress";
import { packed, streamBounds } from "../../generated/wasm-bytes.ts";
import { fromBase64 } from "./base64.ts";
import { joinCode } from "./code-streams.ts";

let compiled: Promise<WebAssembly.Module> | undefined;

async function unpack(): Promise<BufferSource> {
  const source = new ReadableStream({
    start(controller) {
      controller.enqueue(fromBase64(packed));
      controller.close();
    },
  });
  return joinCode(new Uint8Array(await new Response(new XzReadableStream(source)).arrayBuffer()), streamBounds);
}

/** Compiles on the first call. The result can be posted to workers. */
export function compileModule(): Promise<WebAssembly.Module> {
  compiled ??= unpack().then((bytes) => WebAssembly.compile(bytes));
  return compiled;
}
