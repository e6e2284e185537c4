/** The parameters that Draw makes, so that a slider or `--set` can change what was drawn. */
import type { PlaneProblem } from "../../engine/types.ts";
import { setAt } from "../../session/json.ts";

export const isParameter = ({ parameters = {} }: PlaneProblem, given: unknown): given is string =>
  typeof given === "string" && Object.hasOwn(parameters, given);

/** The first of "angle", "angle2", ... that is not taken. */
export function freeName(plane: PlaneProblem, stem: string, count = 1): string {
  const name = count > 1 ? `${stem}${count}` : stem;
  return isParameter(plane, name) ? freeName(plane, stem, count + 1) : name;
}

export const withParameter = (plane: PlaneProblem, name: string, value: number | undefined): PlaneProblem =>
  setAt(plane, ["parameters", name], value) as PlaneProblem;

/** Without that parameter, unless a formula still needs it. */
export function withoutUnused(plane: PlaneProblem, name: string | undefined): PlaneProblem {
  if (!name) return plane;
  const rest = withParameter(plane, name, undefined);
  if (new RegExp(`\\b${name}\\b`).test(JSON.stringify({ ...rest, title: "", description: "" }))) return plane;
  return Object.keys(rest.parameters ?? {}).length > 0 ? rest : { ...rest, parameters: undefined };
}
