/** Tells an edit from another problem. It goes by the data alone, so that Undo and Redo count like any other change. */
import { dimensionsOf } from "../engine/mesh.ts";
import type { FullProblem } from "../engine/types.ts";
import { getAt, same } from "./json.ts";
import type { ProblemChange } from "./view-options.ts";

/** Whether two problems' results lie on the same axes of space and time. */
export const shareAxes = (a: FullProblem, b: FullProblem): boolean =>
  same([a.domain, a.endTime, a.units], [b.domain, b.endTime, b.units]);

export function changesBetween(old: FullProblem, next: FullProblem): ProblemChange[] {
  const differs = (key: string) => !same(getAt(old, [key]), getAt(next, [key]));
  // An edit changes one part at a time, unless it is of a parameter.
  const parts = (["domain", "initial", "endTime"] as const).filter(differs).length;
  const sharesParameter = Object.keys(old.parameters ?? {}).some((name) => name in (next.parameters ?? {}));
  if (dimensionsOf(old) !== dimensionsOf(next) || (differs("title") ? parts > 0 : parts === 3 && !sharesParameter))
    return ["problem", "domain", "flow"];
  if (differs("domain")) return ["domain", "flow"];
  const others = ["parameters", "phase1", "phase2", "boundaries", "sources", "geometry", "bodies", "mesh"];
  return parts > 0 || others.some(differs) ? ["flow"] : [];
}
