import { asNumber, asText, inputError, unwrap, unwrapAs, type Core } from "./core.ts";
import type { Handles } from "./handles.ts";
import { hasMeshFile } from "./mesh.ts";
import type { FullProblem, LabError, MaterialsApi, Polygons, ProblemApi, ProblemInput, Validation } from "./types.ts";

/**
 * A problem on a mesh file tells its `domain`, which is the box round the mesh, and its `numerics.cells` like any plane.
 * A file may state neither, so they are not enumerable: a copy or a text of the problem is still valid.
 */
function addExtent(problem: FullProblem, { x, y, z, starts }: Polygons): void {
  const ends = (all: Float64Array) => [Math.min, Math.max].map((pick) => all.reduce((a, b) => pick(a, b)));
  Object.defineProperty(problem, "domain", { value: { x: ends(x), y: ends(y), ...(z && { z: ends(z) }) } });
  Object.defineProperty(problem.numerics, "cells", { value: starts.length - 1 });
}

export function problemApi(core: Core, handles: Handles): ProblemApi & MaterialsApi {
  function validate(input: ProblemInput, keep: boolean): Validation {
    try {
      const source = handles.sourceOf(input);
      const handle = handles.get(source);
      const problem = unwrapAs<FullProblem>(handle.document());
      if (hasMeshFile(problem)) addExtent(problem, unwrapAs(handle.polygons()));
      if (keep) handles.remember(problem, source);
      return { issues: [], notices: unwrapAs(handle.notices()), problem };
    } catch (error) {
      const { kind, issues } = error as LabError;
      if (kind !== "input") throw error;
      return { issues, notices: [] };
    }
  }
  return {
    ...unwrapAs<Pick<ProblemApi, "version" | "limits">>(core.about()),
    presets: () => unwrapAs(core.presets()),
    preset(name) {
      if (!/^[^{["\n]+$/.test(name)) throw inputError("", "unknown-preset", "that is not the name of a preset");
      return unwrapAs(handles.of(String(name)).document());
    },
    materials: (at = 373.15) => unwrapAs(core.materials(asNumber("at", at))),
    schema: () => unwrapAs(core.schema()),
    decode(bytes) {
      unwrap(core.requireRoom(bytes.byteLength));
      return unwrap(core.decodeText(bytes));
    },
    format(problem) {
      const text = asText(problem);
      unwrap(core.requireRoom(3 * text.length));
      return unwrap(core.format(text));
    },
    validate: (input) => validate(input, false),
    open: (input) => validate(input, true),
  };
}
