/** A problem's mesh, in a tube, a plane or a box. */
import type { Cells, Pair, Problem, Triple } from "./plane-types.ts";

type Meshed = Problem & { numerics: { cells: Cells } };

type Planes<P> = P extends { domain: { x: unknown } } ? P : never;

/** It has a y. So this holds for a box too, which has all the keys of a plane. */
export const isPlane = <P extends Problem>(problem: P): problem is Planes<P> => !Array.isArray(problem.domain);

/** The problem if it is a plane or a box. */
export const asPlane = <P extends Problem>(problem: P): Planes<P> | undefined =>
  isPlane(problem) ? problem : undefined;

export const dimensionsOf = ({ domain }: Problem): 1 | 2 | 3 => (Array.isArray(domain) ? 1 : domain.z ? 3 : 2);

/** The ends of a tube, or the left and the right side of a plane. */
export const extentAlongX = ({ domain }: Problem): Pair => (Array.isArray(domain) ? domain : domain.x);

/** Its cells are those of a Gmsh file, so that their number cannot be chosen. */
export const hasMeshFile = (problem: object): boolean => "mesh" in problem;

/** Its cells are a list, and not rows and columns. */
export const hasPolygons = (problem: object): boolean => hasMeshFile(problem) || "bodies" in problem;

export const lengthOf = (ends: readonly number[]): number => ends[1] - ends[0];

/** The cells along x, y, and in a box z; a tube has one row. For a mesh file, those of a grid about as fine. */
export function shapeOf(problem: Meshed, cells: Cells = problem.numerics.cells): Pair | Triple {
  if (typeof cells !== "number") return cells;
  const domain = asPlane(problem)?.domain;
  if (!domain) return [cells, 1];
  const [width, others] = [lengthOf(domain.x), (domain.z ? [domain.y, domain.z] : [domain.y]).map(lengthOf)];
  const ofCube = others.reduce((count, length) => (count * width) / length, cells);
  const nx = hasMeshFile(problem) ? Math.ceil(domain.z ? Math.cbrt(ofCube) : Math.sqrt(ofCube)) : cells;
  return [nx, ...others.map((length) => Math.max(1, Math.round((nx * length) / width)))] as Pair | Triple;
}

export function cellCount(problem: Meshed, cells?: Cells): number {
  const [nx, ny, nz = 1] = shapeOf(problem, cells);
  return hasMeshFile(problem) ? Number(problem.numerics.cells) : nx * ny * nz;
}

/** In proportion to the cost of a run: the cells, times the steps, which grow with the longer side. */
export const workOf = (problem: Meshed, cells?: Cells): number =>
  cellCount(problem, cells) * Math.max(...shapeOf(problem, cells));

/** The problem's mesh with `nx` cells along x, and cells of the same proportions. */
export function withWidth(problem: Meshed, nx: number): Cells {
  const { cells } = problem.numerics;
  return typeof cells === "number" ? nx : (cells.map((n) => Math.max(1, Math.round((n * nx) / cells[0]))) as Cells);
}

/** The grid of a plane or a box, coarsened until it takes no more than `work`. A mesh file has none. */
export function coarsened(problem: Meshed, work: number): Cells | undefined {
  if (hasMeshFile(problem)) return undefined;
  const factor = Math.min(1, (work / workOf(problem)) ** (dimensionsOf(problem) === 3 ? 1 / 4 : 1 / 3));
  return withWidth(problem, Math.ceil(factor * shapeOf(problem)[0]));
}

/** As an attribute or a flag takes them: 400, 256x128 or 64x32x32. */
export const cellsText = (cells: Cells): string => [cells].flat().join("x");
