/** Reading a plane's fields between the centres of its cells. Below a wall at its bottom lies its mirror image. */
import type { CoarseSnapshot } from "../../engine/jobs/preview.ts";
import type { Frame, Readable } from "../../engine/jobs/run.ts";
import { hasMeshFile, hasPolygons, lengthOf, shapeOf } from "../../engine/mesh.ts";
import { clamp } from "../../engine/numbers.ts";
import type { Cells, Fields, FullPlane, Lab, Pair, PlaneProblem } from "../../engine/types.ts";
import { withNumerics } from "../../session/numerics.ts";
import { axesIn, sliceText, type Slice } from "../../session/slice.ts";
import { kindOf, type AnyQuantity } from "../quantities.ts";
import { sectionOf, type Section } from "./section.ts";
import { Tiling } from "./tiling.ts";

export interface Grid {
  x: Pair;
  y: Pair;
  nx: number;
  ny: number;
  mirrors?: boolean;
  /** With bodies or a mesh: the cells. Then nx and ny only tell how fine they are. */
  tiling?: Tiling;
  /** In three dimensions: what is shown of them. Then x and y are the axes of its slice. */
  section?: Section;
}

/** A wall is a mirror, and so is an axis. */
export function canMirror(plane: PlaneProblem, slice?: Slice): boolean {
  const isUpright = axesIn(slice)[1] === "y";
  return hasMeshFile(plane)
    ? isUpright && (plane.view?.mirror === true || (plane.geometry !== undefined && plane.domain.y[0] === 0))
    : plane.boundaries?.[isUpright ? "bottom" : "back"] === "wall";
}

/** The rectangle that a map of the problem covers. */
export function boxOf(plane: PlaneProblem, slice?: Slice): Pick<Grid, "x" | "y" | "mirrors"> {
  const [x, y] = axesIn(slice).map((name) => plane.domain[name] as Pair);
  return { x, y, mirrors: canMirror(plane, slice) };
}

/** That of a frame, or of an instant on other `cells`. A problem in three dimensions needs a `slice`. */
export function gridOf(
  lab: Lab,
  plane: FullPlane,
  instant: Pick<CoarseSnapshot, "x" | "y" | "cells">,
  slice?: Slice,
): Grid {
  const { x, y, cells } = instant;
  if (slice) return slicedGrid(lab, plane, slice, cells);
  return hasPolygons(plane) ? tiledGrid(lab, plane, cells) : { ...boxOf(plane), nx: x.length, ny: y?.length ?? 1 };
}

/** Only the last is kept, since a slider passes many. */
const sliced = new WeakMap<FullPlane, { key: string; grid: Grid }>();

function slicedGrid(lab: Lab, problem: FullPlane, slice: Slice, cells?: Cells): Grid {
  const [key, last] = [String([sliceText(slice), cells]), sliced.get(problem)];
  if (last?.key === key) return last.grid;
  const [box, section] = [boxOf(problem, slice), sectionOf(lab, problem, slice, cells)];
  const [nx, ny] = section.counts;
  const grid = { ...box, nx, ny, section, tiling: section.polygons && new Tiling(section.polygons, box, true) };
  sliced.set(problem, { key, grid });
  return grid;
}

const tiled = new WeakMap<FullPlane, Map<string, Grid>>();

/** Of a plane with bodies or a mesh. */
export function tiledGrid(lab: Lab, plane: FullPlane, cells?: Cells): Grid {
  const box = boxOf(plane);
  const grids = tiled.get(plane) ?? new Map<string, Grid>();
  const [nx, ny] = shapeOf(plane, cells);
  const polygons = () => lab.polygons(cells ? withNumerics(plane, { cells }) : plane);
  const grid = grids.get(String([nx, ny])) ?? { ...box, nx, ny, tiling: new Tiling(polygons(), box) };
  tiled.set(plane, grids.set(String([nx, ny]), grid));
  return grid;
}

/** What a mirror in the bottom of a map does to a quantity. In three dimensions the vorticity is a magnitude. */
export function parityOf(name: AnyQuantity, slice?: Slice): number {
  const upward = axesIn(slice)[1] === "y" ? "transverse" : "spanwise";
  return kindOf(name) === upward || (name === "vorticity" && !slice) ? -1 : 1;
}

export const valuesIn = (frame: Frame, name: Readable): Float64Array | undefined =>
  frame.fields[name as keyof Fields] ?? frame.derived[name as keyof Frame["derived"]];

const isShare = (share: number): boolean => Math.abs(share - 0.5) <= 0.5 + 1e-9;

export function holds({ x, y, mirrors }: Pick<Grid, "x" | "y" | "mirrors">, [a, b]: Pair): boolean {
  return isShare((a - x[0]) / lengthOf(x)) && isShare((mirrors ? Math.abs(b - y[0]) : b - y[0]) / lengthOf(y));
}

/** In cells, from the first centre; NaN outside the domain, and so is whatever is read there. */
function placeIn(grid: Grid, [a, b]: Pair): Pair {
  const { x, y, nx, ny } = grid;
  if (!holds(grid, [a, b])) return [NaN, NaN];
  return [
    clamp((nx * (a - x[0])) / lengthOf(x) - 0.5, 0, nx - 1),
    clamp((ny * Math.abs(b - y[0])) / lengthOf(y) - 0.5, 0, ny - 1),
  ];
}

/** The point itself, or the one whose mirror image it is. */
const folded = ({ y }: Grid, [a, b]: Pair): Pair => [a, Math.max(b, 2 * y[0] - b)];

/** NaN where there is no fluid. */
export function cellAt(grid: Grid, point: Pair): number {
  if (grid.tiling) return holds(grid, point) ? grid.tiling.cellAt(folded(grid, point)) : NaN;
  const [i, j] = placeIn(grid, point).map(Math.round);
  return j * grid.nx + i;
}

export function centreOf({ x, y, nx, ny, tiling }: Grid, cell: number): Pair {
  if (tiling) return [tiling.centreX[cell], tiling.centreY[cell]];
  return [x[0] + (((cell % nx) + 0.5) * lengthOf(x)) / nx, y[0] + ((Math.floor(cell / nx) + 0.5) * lengthOf(y)) / ny];
}

type Reader = (values: ArrayLike<number>, parity?: number) => number;

function polygonReader(grid: Grid, tiling: Tiling, point: Pair, isVoid?: (cell: number) => boolean): Reader {
  const all = holds(grid, point) ? tiling.weightsAt(folded(grid, point)) : [];
  const own = all.filter(([cell, weight]) => weight > 0 && !isVoid?.(cell));
  const weights = own.length > 0 ? own : all;
  const total = weights.reduce((sum, [, weight]) => sum + weight, 0);
  const mirrored = point[1] < grid.y[0];
  // By differences from one cell, so that a uniform field is read exactly.
  return (values, parity = 1) => {
    const base = values[weights[0]?.[0]];
    let change = 0;
    for (const entry of weights) change += entry[1] * (values[entry[0]] - base);
    return (base + change / total) * (mirrored ? parity : 1);
  };
}

/** Reads any field at a point. On a grid it is bilinear between the centres, and level beyond the last of them. */
export function readerAt(grid: Grid, point: Pair, isVoid?: (cell: number) => boolean): Reader {
  if (grid.tiling) return polygonReader(grid, grid.tiling, point, isVoid);
  const [a, b] = placeIn(grid, point);
  const [i, j, mirrored] = [Math.floor(a), Math.floor(b), point[1] < grid.y[0]];
  const [first, right, up] = [j * grid.nx + i, Math.ceil(a) - i, (Math.ceil(b) - j) * grid.nx];
  const around = [first, first + right, first + up, first + up + right];
  // A cell with no value of its own takes that of another.
  const other = around.find((cell) => !isVoid?.(cell)) ?? first;
  const [sw, se, nw, ne] = around.map((cell) => (isVoid?.(cell) ? other : cell));
  return (values, parity = 1) => {
    const lower = values[sw] + (a - i) * (values[se] - values[sw]);
    const upper = values[nw] + (a - i) * (values[ne] - values[nw]);
    return (lower + (b - j) * (upper - lower)) * (mirrored ? parity : 1);
  };
}
