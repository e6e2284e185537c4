import { DEFAULTS } from "../../generated/constants.ts";
import type { FullProblem, SolverOptions } from "../engine/types.ts";

export const defaultCfl = (order: unknown): number => DEFAULTS.cfl[(order ?? DEFAULTS.order) === 2 ? 1 : 0];

/** As in the module's overrides, a CFL number that is the default of its order follows a change of order. */
export function changedNumerics<Old extends { order?: unknown; cfl?: unknown }>(old: Old, changes: SolverOptions): Old {
  const follows = changes.order !== undefined && old.cfl === defaultCfl(old.order);
  return { ...old, ...(follows && { cfl: defaultCfl(changes.order) }), ...changes };
}

/** Whether the changes suit the problem, as two counts of cells do not in a tube, is for the module to say. */
export const withNumerics = (problem: FullProblem, changes: SolverOptions): FullProblem =>
  ({ ...problem, numerics: changedNumerics(problem.numerics, changes) }) as FullProblem;
