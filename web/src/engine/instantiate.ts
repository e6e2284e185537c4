import createCore from "../../generated/bnlab.mjs";
import { checkApi } from "./check.ts";
import type { Core } from "./core.ts";
import { exactApi } from "./exact.ts";
import { Handles } from "./handles.ts";
import { planeApi } from "./plane.ts";
import { problemApi } from "./problems.ts";
import { solverApi } from "./solver.ts";
import type { Lab } from "./types.ts";

function startCore(module: WebAssembly.Module): Promise<Core> {
  return new Promise((resolve, reject) => {
    const instantiateWasm = (imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void) => {
      WebAssembly.instantiate(module, imports).then(receive).catch(reject);
      return {};
    };
    createCore({ instantiateWasm }).then(resolve, reject);
  });
}

/** A lab with memory of its own. */
export async function instantiate(module: WebAssembly.Module): Promise<Lab> {
  const core = await startCore(module);
  const handles = new Handles(core);
  return {
    ...problemApi(core, handles),
    ...solverApi(core, handles),
    ...exactApi(core, handles),
    ...checkApi(core, handles),
    ...planeApi(handles),
  };
}
