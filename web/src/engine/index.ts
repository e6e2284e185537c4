/** The library, `import { load } from "bnlab"`: for browsers, workers and Node. */
import { compileModule } from "./compile.ts";
import { refuseUnknown } from "./core.ts";
import { instantiate } from "./instantiate.ts";
import type { Lab } from "./types.ts";

export { compileModule };
export { asPlane, dimensionsOf, isPlane } from "./mesh.ts";
export { sliceOfMesh, type MeshSlice } from "./mesh-slice.ts";
export * from "./types.ts";

export interface LoadOptions {
  /** The result of `compileModule()` on another thread, to save compiling again. */
  module?: WebAssembly.Module;
}

/** Each call gives a lab with memory of its own. Nothing is fetched: the module is inside this file. */
export async function load({ module, ...others }: LoadOptions = {}): Promise<Lab> {
  refuseUnknown(others, "module");
  return instantiate(module ?? (await compileModule()));
}
