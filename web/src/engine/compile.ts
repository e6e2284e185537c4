/** The only importer of the module's bytes. A worker is sent the compiled module instead, so bundles hold them once. */
import { layout, packed, packer } from "../../generated/wasm-bytes.ts";
import { fromBase64 } from "./base64.ts";
import { unpack } from "./unpack.ts";

let compiled: Promise<WebAssembly.Module> | undefined;

/** Compiles on the first call. The result can be posted to workers. */
export function compileModule(): Promise<WebAssembly.Module> {
  compiled ??= unpack(fromBase64(packer), fromBase64(packed), layout).then((bytes) => WebAssembly.compile(bytes));
  return compiled;
}
