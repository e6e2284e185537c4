/** A problem's mesh, in a tube or in a plane. */
import type { Cells, Pair, PlaneProblem } from "./plane-types.ts";

interface Meshed {
  domain: unknown;
  numerics: { cells: Cells };
}

/**
 * The problem if it is a plane. The functions that return a problem declare a tube, as callers that know only tubes
 * expect, so this is the way to a plane's keys.
 */
export function asPlane(problem: { domain: unknown }): PlaneProblem | undefined {
  return Array.isArray(problem.domain) ? undefined : (problem as PlaneProblem);
}

export const lengthOf = (ends: readonly number[]): number => ends[1] - ends[0];

/** The cells along x and along y; a tube has one row. */
export function shapeOf(problem: Meshed, cells: Cells = problem.numerics.cells): Pair {
  if (typeof cells !== "number") return cells;
  const domain = asPlane(problem)?.domain;
  return [cells, domain ? Math.max(1, Math.round((cells * lengthOf(domain.y)) / lengthOf(domain.x))) : 1];
}

export function cellCount(problem: Meshed, cells?: Cells): number {
  const [nx, ny] = shapeOf(problem, cells);
  return nx * ny;
}

/** In proportion to the cost of a run: the cells, times the steps, which grow with the longer side. */
export const workOf = (problem: Meshed, cells?: Cells): number =>
  cellCount(problem, cells) * Math.max(...shapeOf(problem, cells));

/** The problem's mesh with `nx` cells along x, and cells of the same proportions. */
export function withWidth(problem: Meshed, nx: number): Cells {
  const { cells } = problem.numerics;
  return typeof cells === "number" ? nx : [nx, Math.max(1, Math.round((cells[1] * nx) / cells[0]))];
}

/** A plane's mesh, coarsened until it takes no more than `work`. */
export function coarsened(problem: Meshed, work: number): Cells {
  const factor = Math.min(1, (work / workOf(problem)) ** (1 / 3));
  return withWidth(problem, Math.ceil(factor * shapeOf(problem)[0]));
}

/** As an attribute or a flag takes them: 400, or 256x128. */
export const cellsText = (cells: Cells): string => [cells].flat().join("x");
