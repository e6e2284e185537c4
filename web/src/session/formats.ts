import { FORMAT_DEFAULTS } from "../../generated/constants.ts";
import type { FullProblem, SolverOptions } from "../engine/types.ts";

/** What a problem of this format gets for the keys that it leaves out, where the formats differ. */
export const defaultsOf = (format: unknown) => FORMAT_DEFAULTS[format === 2 ? 2 : 1];

export const defaultCfl = (format: unknown, order: unknown): number =>
  defaultsOf(format).cfl[(order ?? defaultsOf(format).order) === 2 ? 1 : 0];

/** As in the module's overrides, a CFL number that is the default of its order follows a change of order. */
export function changedNumerics<Old extends { order?: unknown; cfl?: unknown }>(
  format: unknown,
  old: Old,
  changes: SolverOptions,
): Old {
  const follows = changes.order !== undefined && old.cfl === defaultCfl(format, old.order);
  return { ...old, ...(follows && { cfl: defaultCfl(format, changes.order) }), ...changes };
}

export const withNumerics = (problem: FullProblem, changes: SolverOptions): FullProblem => ({
  ...problem,
  numerics: changedNumerics(problem.format, problem.numerics, changes),
});
